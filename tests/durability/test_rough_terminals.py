"""The link drops or stalls, and the window is any size."""

import os
import random
import signal
import sys
import termios
from pathlib import Path

import pytest

from gridhop.tui.drawing.look import Look
from gridhop.tui.screens.logging_screen import logging_screen
from support.machine import wait_for
from support.stations import (
    LONG,
    logger,
    new_wpx_log,
    nth_call,
    open_session,
    quit_logger,
    start_logger,
    stored_calls,
    type_qso,
    work,
)

# Passes no SIGHUP on, so that the logger can only tell from the terminal itself.
SHELTER = (
    *(sys.executable, "-c"),
    "import subprocess, sys, signal; signal.signal(signal.SIGHUP, signal.SIG_IGN);"
    "sys.exit(subprocess.call(sys.argv[1:], start_new_session=True))",
)


def stall(terminal, action=termios.TCOOFF):
    """Output blocks from now on, as it does once a dead link's buffers are full."""
    descriptor = os.open(f"/proc/{terminal.process.pid}/fd/1", os.O_RDWR | os.O_NOCTTY)
    termios.tcflow(descriptor, action)
    os.close(descriptor)


def is_closed_cleanly(log):
    return not Path(f"{log}-wal").exists()


@pytest.mark.parametrize("before", [(), SHELTER], ids=["with SIGHUP", "with no signal"])
def test_a_hang_up_ends_the_program_and_keeps_the_log_and_the_half_typed_qso(log, before):
    with logger(log, before=before) as terminal:
        type_qso(terminal, "W1XX")
        terminal.type("N2YY FN3")
        terminal.wait_for("N2YY")
        terminal.hang_up()
        assert terminal.process.wait(60) == 0
    assert is_closed_cleanly(log)
    with logger(log) as terminal:
        terminal.wait_for("W1XX", "N2YY")


def test_logging_goes_on_while_the_output_is_stalled_and_the_screen_catches_up(log):
    calls = [nth_call(number) for number in range(60)]
    with logger(log) as terminal:
        stall(terminal)
        for count, call in enumerate(calls, 1):
            terminal.type(f"{call} FN42\r")
            terminal.resize(80 + count % 2, 24)  # which asks for a whole new screen
            wait_for(lambda count=count: len(stored_calls(log)) == count)
        stall(terminal, termios.TCOON)
        terminal.wait_for(f"Logged {calls[-1]}")
    assert stored_calls(log) == calls


@pytest.mark.parametrize("ending", ["hang-up", "SIGTERM"])
def test_the_log_is_closed_even_though_the_output_is_stalled(log, ending):
    with logger(log) as terminal:
        stall(terminal)
        terminal.type("W1XX FN42\r")
        wait_for(lambda: stored_calls(log))
        terminal.hang_up() if ending == "hang-up" else terminal.process.send_signal(signal.SIGTERM)
        wait_for(lambda: is_closed_cleanly(log))
        terminal.hang_up()
        assert terminal.process.wait(60) == 0


def is_stopped(terminal):
    return Path(f"/proc/{terminal.process.pid}/stat").read_text().rpartition(")")[2].split()[0] == "T"


def is_cooked(terminal):
    return bool(terminal.attributes[3] & termios.ICANON)


@pytest.mark.parametrize("stop", [signal.SIGTSTP, signal.SIGSTOP])
def test_a_suspended_logger_comes_back_whole(log, stop):
    with logger(log, answers=True) as terminal:
        type_qso(terminal, "W1XX")
        terminal.process.send_signal(stop)
        terminal.wait_until(lambda: is_stopped(terminal) and not terminal.read(0))
        assert is_cooked(terminal) == terminal.output.endswith(b"\x1b[?1049l") == (stop == signal.SIGTSTP)
        terminal.emulator.reset()
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for("W1XX", "Enter log")
        type_qso(terminal, "N2YY")
        quit_logger(terminal)
        assert is_cooked(terminal)


def test_a_suspended_logger_can_be_ended(log):
    with logger(log) as terminal:
        terminal.process.send_signal(signal.SIGTSTP)
        terminal.wait_until(lambda: is_stopped(terminal))
        terminal.process.terminate()
        terminal.process.send_signal(signal.SIGCONT)
        assert terminal.wait_for_exit() == 0 and is_cooked(terminal) and is_closed_cleanly(log)


def test_the_real_program_logs_at_any_size_and_comes_back_whole(log):
    chance = random.Random(1)
    sizes = [(1, 1), (0, 0), (2, 1), (1, 50), (300, 2), (39, 5), (400, 120)]
    sizes += [(chance.randint(1, 200), chance.randint(1, 60)) for _ in range(200 if LONG else 5)]
    with logger(log) as terminal:
        for count, size in enumerate(sizes, 1):
            terminal.resize(*size)
            terminal.type(f"{nth_call(count)} FN42\r")
            terminal.wait_until(lambda count=count: len(stored_calls(log)) == count)
        terminal.resize(80, 24)
        type_qso(terminal, "N2YY")
        terminal.wait_for("K1ABC/R", "Enter log", nth_call(len(sizes)))
        assert "Traceback" not in quit_logger(terminal)


def test_an_exported_size_does_not_hide_a_resize(log):
    with logger(log, env={"COLUMNS": "80", "LINES": "24"}) as terminal:
        terminal.resize(100, 30)
        terminal.wait_until(lambda: terminal.emulator.display[29].endswith("? help "))


def test_it_starts_in_a_single_cell(log):
    with start_logger(log, size=(1, 1)) as terminal:
        terminal.wait_until(lambda: b"\x1b[?2004h" in terminal.output and terminal.read(0.5) == b"")
        terminal.resize(80, 24)
        terminal.wait_for("Enter log")


class Host:
    def __init__(self, view):
        self.look, self.view = Look(), view

    def show(self, view):
        self.view = view

    def ring(self):
        pass


VIEWS = [
    "",
    "W1AAB FN",
    ":",
    "W1XX ZZ\r",
    "*",
    "*QQ",
    *(f":{name}\r" for name in ("edit", "help", "check", "plan", "rovers")),
]


@pytest.mark.parametrize("contest", ["rover", "serials"])
def test_every_view_draws_at_every_size(log, tmp_path, contest):
    widths = range(1, 130) if LONG else [1, 2, 3, 7, 20, 39, 71, 72, 110]
    heights = range(1, 30) if LONG else [1, 2, 5, 8, 9, 10, 12, 24]
    with open_session(log if contest == "rover" else new_wpx_log(tmp_path / "wpx.gridhop")) as session:
        for number in range(5):
            work(session, nth_call(number))
        for keys in [*VIEWS, *(";" * count for count in range(1, 9))]:
            session.drafting.wipe()
            host = Host(logging_screen(session))
            for key in keys:
                host.view.press("enter" if key == "\r" else key, host)
            for width in widths:
                for height in heights:
                    assert host.view.draw(width, height, host.look).lines, (keys, width, height)
