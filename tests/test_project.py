"""The shape of the project: who imports whom, and what a wheel holds."""

import ast
import re
import shutil
import subprocess
import sys
import zipfile
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from gridhop.contests.catalogue import BUILT_IN
from support.machine import ROOT

MAY_IMPORT = {
    "gps": [],
    "contests": ["gps.locator"],
    "formats": ["contests", "gps"],
    "check": ["formats", "contests", "gps"],
    "radio": ["formats", "contests", "gps.locator"],
    "places": ["formats.decoding", "contests", "gps.locator"],
    "storage": ["check", "formats", "contests", "gps"],
    "logbook": ["storage", "check", "formats", "contests", "gps"],
    "planning": ["logbook", "storage", "places", "formats", "contests", "gps"],
    "station": ["planning", "logbook", "storage", "places", "radio", "check", "formats", "contests", "gps"],
    "judge": ["check", "formats", "contests"],
}
MAY_IMPORT["operating"] = ["station", *MAY_IMPORT["station"]]
MAY_IMPORT["settings"] = ["operating", *MAY_IMPORT["operating"]]
MAY_IMPORT["tui"] = ["settings", *MAY_IMPORT["settings"]]
MAY_IMPORT["cli"] = list(MAY_IMPORT)
SCREEN_ORDER = ["drawing", "terminal", "panels", "logger", "commands", "screens"]
EVERYONES = {path.stem for path in ROOT.glob("*.py")} | {"__version__"}
SOURCES = [path.relative_to(ROOT) for package in MAY_IMPORT for path in sorted((ROOT / package).rglob("*.py"))]


def imports(path):
    """Each name imported anywhere in the file, in full. Ours have a dot in front."""
    for node in ast.walk(ast.parse((ROOT / path).read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = ["", *path.parts[: -node.level]] if node.level else []
            yield from (".".join([*start, *filter(None, [node.module, alias.name])]) for alias in node.names)


def test_every_folder_of_source_is_looked_at():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(MAY_IMPORT)
    assert "tui/drawing/line.py" in {path.as_posix() for path in SOURCES}


def test_each_package_imports_only_those_below_it():
    def is_allowed(path, name):
        package = path.parts[0]
        if name.startswith("."):
            return any(f"{name}.".startswith(f".{other}.") for other in (package, *MAY_IMPORT[package], *EVERYONES))
        return not name.startswith("gridhop") and (package == "tui" or not name.startswith(("textual", "rich")))

    assert [(path, name) for path in SOURCES for name in imports(path) if not is_allowed(path, name)] == []


def module_of(name):
    """The file that one of our imported names comes from."""
    parts = name.split(".")[1:]
    found = (Path(*parts[:count]).with_suffix(".py") for count in range(len(parts), 0, -1))
    return next((path for path in found if (ROOT / path).is_file()), None)


def imported_files(path):
    return {module_of(name) for name in imports(path) if name.startswith(".")} - {None}


def test_the_folders_of_the_screen_import_only_those_below_them():
    assert {path.parent.name for path in ROOT.glob("tui/*/__init__.py")} == set(SCREEN_ORDER)
    on_screen = [path for path in SOURCES if path.parts[0] == "tui" and len(path.parts) > 2]
    pairs = [(path, other) for path in on_screen for other in imported_files(path) if other in on_screen]
    assert len(pairs) > 50
    assert [pair for pair in pairs if SCREEN_ORDER.index(pair[0].parts[1]) < SCREEN_ORDER.index(pair[1].parts[1])] == []


def test_no_files_import_each_other_in_a_circle_even_for_types():
    order = list(TopologicalSorter({path: imported_files(path) for path in SOURCES}).static_order())
    assert order.index(Path("tui/logger/state.py")) < order.index(Path("tui/logger/logger.py"))


def test_the_screen_asks_the_session_and_does_not_reach_through_it():
    reaching = [
        (path, node.attr)
        for path in SOURCES
        if path.parts[0] == "tui"
        for node in ast.walk(ast.parse((ROOT / path).read_text("utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in ("station", "live_log", "file")
    ]
    assert reaching == []


def test_an_error_that_is_passed_over_without_a_trace_has_its_reason_beside_it():
    paths = [*SOURCES, *(path.relative_to(ROOT) for path in ROOT.glob("*.py"))]
    lines = [(path, line) for path in paths for line in (ROOT / path).read_text("utf-8").splitlines()]
    assert [(path, line) for path, line in lines if "suppress(" in line and "  # " not in line] == []


def test_only_the_update_command_and_the_parks_spots_can_fetch_from_the_web():
    fetching = {path for path in SOURCES if any(name.startswith("urllib.request") for name in imports(path))}
    assert fetching == {Path("places/download.py")}
    users = {path.as_posix() for path in SOURCES if fetching & imported_files(path)}
    assert users == {"cli/update.py", "station/park_spots.py"}


def test_no_code_asks_which_contest_it_is():
    ids = "|".join(path.stem for path in BUILT_IN.glob("*.toml"))
    naming = {path.as_posix() for path in SOURCES if re.search(f'"({ids})"', (ROOT / path).read_text("utf-8"))}
    assert naming == {"operating/demo.py", "tui/screens/log_forms.py"}  # the ones offered


@pytest.mark.parametrize("command", [("score", "examples/K1ABC-R.cbr"), ("contests",), ("doctor", "--gps", "none")])
def test_commands_that_do_not_draw_do_not_load_textual(command):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gridhop", *command], capture_output=True, text=True, cwd=ROOT
    )
    assert done.returncode == 0 and "gridhop.contests" in done.stderr
    assert "textual" not in done.stderr and "shtab" not in done.stderr


def test_the_wheel_holds_every_file_and_runs_outside_the_checkout(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build"))
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source],
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        held = {name.removeprefix("gridhop/") for name in wheel.namelist() if name.startswith("gridhop/")}
        wheel.extractall(tmp_path / "site")
    files = [source / "py.typed", *source.glob("*.py")]
    files += (path for package in MAY_IMPORT for path in (source / package).rglob("*"))
    assert held == {
        path.relative_to(source).as_posix() for path in files if path.is_file() and "__pycache__" not in path.parts
    }
    program = "import gridhop.cli.main as m; print(m.__file__); m.main(['lookup', 'DL1XX']); m.main(['contests'])"
    out = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path / "site", text=True)
    assert str(tmp_path / "site") in out and "Germany" in out and "rcu-am" in out


def test_no_two_classes_have_one_name():
    trees = (ast.parse((ROOT / path).read_text("utf-8")) for path in SOURCES)
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert len(names) > 200 and [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
