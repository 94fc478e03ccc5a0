"""A view's bugs end nothing, and its long jobs go between the keys."""

import asyncio
import os
import sys
import termios
from unittest.mock import Mock

import pytest

from gridhop.cli.main import main
from gridhop.diagnostics import diagnostics_path, record
from gridhop.tui.drawing.line import Frame, span
from gridhop.tui.drawing.look import Look
from gridhop.tui.drawing.view import View
from gridhop.tui.terminal.host import ViewHost
from support.stations import new_log, stored_calls
from support.terminal import Terminal

pytestmark = pytest.mark.plants_a_bug


class Notebook(View):
    """Notes each call, and fails in those that it is told to."""

    tick_s = 0.005

    def __init__(self, *failing, slices=0):
        self.calls, self.failing, self.slices = [], set(failing), slices

    def note(self, call):
        self.calls.append(call)
        if call in self.failing:
            raise ZeroDivisionError(f"in {call}")

    def press(self, key, host):
        self.note("press")

    def draw(self, width, height, look):
        self.note("draw")
        return Frame(tuple(map(span, ("top", "body", "body", "body", f"{self.slices} left"))), can_wait=range(1, 4))

    def tick(self, host):
        self.note("tick")
        return False

    def work(self):
        self.note("work")
        self.slices = max(0, self.slices - 1)
        return self.slices > 0


class Display:
    size, bells, rows = (120, 5), 0, ()

    def show(self, frame):
        self.rows = [line.text.strip() for line in frame.lines]

    def forget(self):
        pass

    def ring(self):
        self.bells += 1


def hosted(view):
    host, display = ViewHost(view, Look(), Mock(view_left=lambda: view.calls.append("left"))), Display()
    host.start(display)
    return host, display


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.001)


@pytest.mark.parametrize("failing", ["press", "tick", "work", "draw"])
def test_a_bug_is_one_line_one_bell_and_one_trace(failing):
    async def run():
        view = Notebook(failing)
        host, display = hosted(view)
        host.type(["k"])
        await until(lambda: view.calls.count("tick") > 5)
        assert sum("A bug (ZeroDivisionError)" in row for row in display.rows) == display.bells == 1
        assert diagnostics_path().read_text().count(f"ZeroDivisionError: in {failing}") == 1
        view.failing.clear()
        host.type(["k"])
        assert view.calls.count("press") == 2 and (display.rows[0], display.rows[-1]) == ("top", "0 left")

    asyncio.run(run())


def test_the_quit_key_quits_even_if_every_key_fails():
    async def run():
        view = Notebook("press")
        host, display = hosted(view)
        host.type(["k", "enter"])
        assert "left" not in view.calls and display.bells == 2
        host.type(["ctrl+c"])
        assert view.calls[-1] == "left"

    asyncio.run(run())


def test_a_long_job_gives_way_to_a_key_and_ends_in_a_tick_and_a_paint():
    async def run():
        view, (reading, writing) = Notebook(), os.pipe()
        view.tick_s = 60
        host, display = hosted(view)
        asyncio.get_running_loop().add_reader(reading, lambda: host.type([os.read(reading, 1).decode()]))
        view.calls, view.slices = [], 4
        os.write(writing, b"k")
        host.type(["enter"])
        await until(lambda: display.rows[-1] == "0 left")
        assert " ".join(view.calls) == "press draw work press draw work work work tick draw work"
        for descriptor in (reading, writing):
            os.close(descriptor)

    asyncio.run(run())


def test_with_no_long_job_a_key_is_one_draw_and_no_tick():
    async def run():
        view = Notebook()
        view.tick_s = 60
        host, _ = hosted(view)
        view.calls.clear()
        host.type(["k"])
        await asyncio.sleep(0.02)
        assert view.calls == ["press", "draw", "work"]

    asyncio.run(run())


def broken(log, method, when="True"):
    """The real program, with a bug put into one of the logger's methods."""
    program = f"""
import sys
from gridhop.cli.main import main
from gridhop.tui.logger.logger import Logger
sound = Logger.{method}
def method(*args, **keywords):
    return 1 / 0 if {when} else sound(*args, **keywords)
Logger.{method} = method
sys.exit(main())
"""
    return Terminal("run", log, "--gps", "none", command=(sys.executable, "-c", program), answers=True)


@pytest.fixture
def log(tmp_path):
    return new_log(tmp_path / "rove.gridhop")


@pytest.mark.parametrize(
    ("method", "when"), [("press", "args[1] == '%'"), ("tick", "True"), ("work", "True"), ("draw", "True")]
)
def test_the_real_logger_logs_and_quits_in_spite_of_a_bug(log, method, when):
    with broken(log, method, when) as terminal:
        terminal.wait_for("Keys still work" if method == "draw" else "Enter log")
        terminal.type("%" if method == "press" else "")
        terminal.wait_for("A bug (ZeroDivisionError)")
        terminal.type("W1XX FN42\r:quit\r")
        assert terminal.wait_for_exit() == 0
    assert b"\a" in terminal.output and b"Traceback" not in terminal.output
    assert stored_calls(log) == ["W1XX"] and "in method" in diagnostics_path().read_text()


@pytest.mark.parametrize(("method", "doing"), [("close", "closing"), ("__init__", "opening rove.gridhop")])
def test_a_bug_in_opening_or_closing_restores_the_terminal_and_names_the_trace(log, method, doing):
    with broken(log, method) as terminal:
        if method == "close":
            terminal.wait_for("Enter log")
            terminal.type(":quit\r")
        assert terminal.wait_for_exit() == 1 and terminal.attributes[3] & termios.ECHO
    said = terminal.output.partition(b"\x1b[?1049l")[2].decode()
    assert said == f"gridhop: a bug (ZeroDivisionError) while {doing}; the trace is in {diagnostics_path()}\r\n"
    assert "in method" in diagnostics_path().read_text()


def test_a_dying_thread_leaves_a_trace(log):
    with broken(log, "press", "__import__('threading').Thread(target=lambda: [][0]).start()") as terminal:
        terminal.wait_for("Enter log")
        terminal.type("k")
        terminal.wait_until(lambda: diagnostics_path().exists() and "IndexError" in diagnostics_path().read_text())


def test_doctor_names_the_diagnostic_file_and_does_not_fail_for_it(capsys):
    assert main(["doctor", "--gps", "none"]) == 0
    assert f"{diagnostics_path()} (no errors recorded)" in capsys.readouterr().out
    record("testing", ValueError())
    assert main(["doctor", "--gps", "none"]) == 0
    assert f"{diagnostics_path()} (has entries" in capsys.readouterr().out
