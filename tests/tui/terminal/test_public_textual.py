"""We use only what Textual promises to keep, and its own driver where ours can't run."""

import ast
import inspect
import re
import sys

import pytest
from textual.app import App
from textual.driver import Driver
from textual.events import Key
from textual.widget import Widget

from support.machine import ROOT
from support.stations import new_log, stored_calls
from support.terminal import Terminal

FILES = [path for folder in ("tui", "cli", "examples", "benchmarks", "tests") for path in (ROOT / folder).rglob("*.py")]
USERS = [path for path in FILES if re.search(r"^\s*(from|import) textual|terminal\.app", path.read_text("utf-8"), re.M)]


@pytest.fixture(scope="module")
def private_names():
    """Of the classes that we build on. One of ours with the same name would replace Textual's."""
    classes = {base for each in (App, Driver, Widget, Key) for base in each.__mro__ if "textual" in base.__module__}
    names = {name for each in classes for name in re.findall(r"self\.(\w+)", inspect.getsource(each))}
    return {name for name in names.union(*map(vars, classes)) if is_private(name)}


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def private_uses(source, private_names):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                parts = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                if parts[0] == "textual" and any(is_private(part) or part == "drivers" for part in parts):
                    yield ".".join(parts)
        elif isinstance(node, ast.Attribute) and is_private(node.attr):
            if node.attr in private_names or ast.unparse(node.value) != "self":
                yield node.attr
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and node.name in private_names:
            yield node.name
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "setattr", "hasattr"):
            yield from (each.value for each in node.args if getattr(each, "value", None) in private_names)


def test_no_private_name_of_textuals_is_used(private_names):
    assert {"app.py", "driver.py", "make_examples.py"} <= {path.name for path in USERS}
    assert [(path.name, use) for path in USERS for use in private_uses(path.read_text("utf-8"), private_names)] == []


@pytest.mark.parametrize(
    "source",
    [
        "from textual._xterm_parser import XTermParser",
        "import textual.drivers.linux_driver",
        "self._driver.write('')",
        "driver._writer_thread",
        "getattr(app, '_driver')",
        "def _handle_exception(self): pass",
    ],
)
def test_a_private_name_would_be_found(source, private_names):
    assert list(private_uses(source, private_names))


def test_with_the_stock_driver_a_qso_is_logged(tmp_path):
    """Textual's driver for Unix stands in for the one for Windows."""
    log = new_log(tmp_path / "rove.gridhop")
    program = (
        "import gridhop.tui.terminal.app as app, gridhop.cli.main as cli, sys; app.find_spec = lambda _: None;"
        "sys.exit(cli.main() or 'gridhop.tui.terminal.driver' in sys.modules)"
    )
    with Terminal("run", log, "--gps", "none", command=(sys.executable, "-c", program)) as terminal:
        terminal.wait_for("Enter log")
        terminal.resize(100, 30)
        terminal.type("w1xx \x1b[<64;10;5M\x1b[200~fn42\x1b[201~\r")
        terminal.wait_for("Logged W1XX")
        terminal.wait_until(lambda: "Enter log" in terminal.emulator.display[29])
        terminal.type("\x03")
        assert terminal.wait_for_exit() == 0
    assert stored_calls(log) == ["W1XX"]
