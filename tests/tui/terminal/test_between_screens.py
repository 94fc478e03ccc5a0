"""Textual's screens and the painter's take turns at a real terminal."""

import os
import re
import signal
import sys

import pytest

from support.stations import new_log, stored_calls, stored_qsos
from support.terminal import ESC, Terminal


@pytest.fixture(autouse=True)
def no_devices(own_folders):
    (own_folders / "settings.toml").write_text('[devices]\ngps = "none"\n[files]\ncall_list = []\n')


def test_one_burst_goes_from_a_first_run_to_a_qso_and_back(own_folders):
    with Terminal(answers=True) as terminal:
        terminal.wait_for("New log for a contest")
        terminal.type(
            "n\rk1abc/r\r\r\rfn31\rme@example.org\r\rnow\r"
            f"w1xx fn42\rn2:headers\r{ESC}yy fn30\r:quit\r"
            "1w3zz fn20\r:quit\r"
        )
        terminal.wait_until(lambda: re.search(r"CQ VHF SSB/CW +K1ABC/R +3 +9\b", terminal.screen))  # 3 points, 3 grids
        assert "Call " not in terminal.screen.partition("Score")[2]
        terminal.type("q")
        assert terminal.wait_for_exit() == 0
    [log] = (own_folders / "logs").glob("*.gridhop")
    assert [(qso.call, qso.my_grid) for qso in stored_qsos(log)] == [
        (call, "FN31") for call in ("W1XX", "N2YY", "W3ZZ")
    ]


@pytest.mark.parametrize("ending", [signal.SIGHUP, signal.SIGTERM])
def test_a_form_over_a_log_is_resized_suspended_and_ended(tmp_path, ending):
    log = new_log(tmp_path / "rove.gridhop")
    with Terminal("run", log, answers=True) as terminal:
        terminal.wait_for("Enter log")
        terminal.type("w1xx fn42\rn2y:headers\r<<<日本語 wet")
        terminal.wait_for("Headers", "wet")
        terminal.resize(100, 40)
        terminal.wait_until(lambda: "Esc Cancel" in terminal.emulator.display[39])
        terminal.process.send_signal(signal.SIGTSTP)
        terminal.wait_until(lambda: b"\x1b[?1049l" in terminal.output)
        terminal.wait_until(lambda: os.waitpid(terminal.process.pid, os.WUNTRACED | os.WNOHANG)[0])
        terminal.emulator.reset()
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for("日本語 wet", "Esc Cancel")
        terminal.type(ESC)
        terminal.wait_for("Drop your answers?")
        terminal.type(ESC)
        terminal.wait_until(lambda: "Enter log" in terminal.emulator.display[39])
        assert "Soapbox" not in terminal.screen
        terminal.type(":headers\r")
        terminal.wait_for("Soapbox")
        terminal.process.send_signal(ending)
        assert terminal.wait_for_exit() == 0
    with Terminal("run", log) as terminal:
        terminal.wait_for("Call N2Y")
    assert stored_calls(log) == ["W1XX"]


@pytest.mark.parametrize(
    ("env", "codes"),
    [({"NO_COLOR": "1"}, rb"[0147]"), ({"TERM": "linux"}, rb"[017]|[34][0-7]"), ({}, rb"[017]|[34]8;5;[0-9]+")],
)
def test_home_uses_only_the_colours_and_signs_that_the_terminal_has(env, codes):
    with Terminal(env=env) as terminal:
        terminal.wait_for("q Quit")
        assert len(terminal.output) < 3000  # 2.5 s at 9,600 bit/s
        terminal.type("n ")
        terminal.wait_for("ARRL June")
        pens = set(re.findall(rb"\x1b\[([0-9;]+)m", terminal.output))
        assert [pen for pen in pens if not re.fullmatch(rb"((%s|39);)+" % codes, pen + b";")] == [] and len(pens) > 2
        assert terminal.output.isascii() == ("TERM" in env)


def test_running_a_log_loads_no_screen_or_widget_of_the_others(tmp_path):
    program = (
        "import gridhop.cli.main as cli, sys; cli.main();"
        "print(*(name for name in sys.modules if name.startswith(('gridhop.tui', 'textual.widgets'))))"
    )
    with Terminal("run", new_log(tmp_path / "rove.gridhop"), command=(sys.executable, "-c", program)) as terminal:
        terminal.wait_for("Enter log")
        terminal.type(":quit\r")
        assert terminal.wait_for_exit() == 0
    loaded = {name.rpartition(".")[2] for name in terminal.output.decode().rpartition("\x1b[?1049l")[2].split()}
    assert (
        "painter" in loaded
        and loaded & {"page", "home", "form", "styling", "thrift", "_data_table", "_footer"} == set()
    )
