"""Keys, bytes and GPS trouble, through a real pty."""

import json
import re
import statistics
import time
from datetime import UTC, datetime

import pytest

from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.locator import Position
from support.gpsd import RealGpsd
from support.machine import wait_for
from support.operating import new_log
from support.terminal import ESC, UP, Terminal, gridhop
from support.winkeyer import WinKeyerStandIn


@pytest.fixture
def log(tmp_path):
    return new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", start=datetime.now(UTC))


@pytest.fixture
def terminal(log):
    with Terminal("run", log, "--gps", "none") as terminal:
        terminal.wait_for("Send FN31")
        yield terminal


def logged(log):
    return [(qso["call"], qso["band"]) for qso in json.loads(gridhop("score", log, "--json").stdout)["qsos"]]


def parked():
    return map(to_nmea, generated_drive([Waypoint(Position(41.5, -72.5), stay_s=600)], datetime.now(UTC)))


@pytest.mark.parametrize(
    "keys",
    [
        b"K1AAA\tFN31\r144\rW1XX FN42\r",
        b"K1\xe4AAA FN31\r144\rW1XX FN42\r",
        b"N9\x1bK1AAA FN31\r144\rN9\x1bW1XX FN42\r",
        b"\x1b[200~K1AAA\r\nFN31\x1b[201~\r144\r\x1b[200~W1XX FN42\r\x1b[201~\r",
        b"K1A\x1b[99;99zAA FN31\r\x11\x1b[CW1XX FN42\r",
    ],
    ids=["burst", "bad byte", "esc and a letter", "paste", "unknown sequence and ctrl+q"],
)
def test_two_qsos_in_one_write(terminal, log, keys):
    terminal.type(keys)
    terminal.wait_for("FN31 K1AAA      FN31", "FN31 W1XX       FN42")
    assert logged(log) == [("K1AAA", "6m"), ("W1XX", "2m")]


def test_esc_alone_wipes_and_up_edits(terminal):
    terminal.type(f"w1xx fn42\rn2yy{ESC}")
    terminal.wait_for("Wiped")
    terminal.type(UP)
    terminal.wait_for("EDITING QSO 1")


def test_a_closed_terminal_ends_the_logger_with_the_log_whole(terminal, log):
    terminal.type("w1xx fn42\rn2y")
    terminal.wait_for("Call N2Y")
    terminal.hang_up()
    assert terminal.process.wait(60) == 0
    with Terminal("run", log, "--gps", "none") as again:
        again.wait_for("FN31 W1XX", "Call N2Y")


def test_a_closed_terminal_stops_the_keyer(log, tmp_path):
    with (
        WinKeyerStandIn(tmp_path, hold=True) as keyer,
        Terminal("run", log, "--gps", "none", "--winkeyer", keyer.device) as terminal,
    ):
        terminal.wait_for("keyer ok")
        terminal.type("cw\r\x1bOP")
        wait_for(lambda: keyer.buffer)
        terminal.hang_up()
        wait_for(lambda: not keyer.buffer)


@pytest.fixture
def fixed_station(tmp_path):
    """Its log scrolls with every QSO, and at no other time."""
    log = new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC", "--grid", "FN31", start=datetime.now(UTC))
    with Terminal("run", log, "--gps", "none") as terminal:
        terminal.wait_for("Send FN31")
        yield terminal


def test_a_full_log_beside_the_score_makes_room_by_itself(terminal):
    terminal.type("".join(f"w1x{letter} fn42\r" for letter in "abcdefghijklmnopqrst"))
    terminal.wait_for("Logged W1XT")
    terminal.wait_until(lambda: not terminal.emulator.display[18][:50].strip())
    assert "FN31 W1XT" in terminal.screen and "FN31   20/1" in terminal.screen


def test_keys_typed_while_the_log_opens_are_kept(log):
    with Terminal("run", log, "--gps", "none") as terminal:
        terminal.wait_until(lambda: b"Call" in terminal.output)
        terminal.type("w1xx fn42\r")
        terminal.wait_for("Logged W1XX")


def test_a_log_that_cannot_be_opened_is_refused_in_one_line(tmp_path):
    with Terminal("run", tmp_path / "nothing", "--gps", "none") as terminal:
        assert terminal.wait_for_exit() == 1
        assert b"gridhop: there is no log" in terminal.output and b"Traceback" not in terminal.output


def test_what_is_painted_in_steps_is_what_a_full_redraw_shows(fixed_station):
    terminal = fixed_station
    for number in range(22):
        terminal.type(f"w{number}xx fn{number:02}\r")
        terminal.wait_for(f"Logged W{number}XX")

    def cells():
        rows = (terminal.emulator.buffer[row] for row in range(1, 22))
        return [
            (cell.data, cell.bg, cell.data != " " and cell.fg) for row in rows for cell in (row[x] for x in range(80))
        ]

    terminal.type("k")
    terminal.wait_for("Call K")
    while terminal.read(0.3):  # the entry is painted first
        pass
    painted = cells()
    terminal.emulator.reset()
    terminal.type("\x0c")
    assert cells() != painted
    terminal.wait_until(lambda: cells() == painted)


def test_a_key_costs_at_most_150_bytes_and_a_qso_2500(terminal):
    keys, enters = [], []
    for number in range(20):
        call = f"KB{number % 10}X{'YZ'[number // 10]}"
        steps = [(letter, f"Call {call[: at + 1]}") for at, letter in enumerate(call)]
        steps += [(" F", "Grid F"), ("N", "Grid FN"), ("4", "Grid FN4"), ("2", "Grid FN42"), ("\r", f"Logged {call}")]
        for key, shown in steps:
            before = len(terminal.output)
            terminal.type(key)
            terminal.wait_for(shown)
            (enters if key == "\r" else keys).append(len(terminal.output) - before)
    assert statistics.median(keys) <= 150 and max(enters) <= 2500


def test_parked_it_writes_at_most_20_bytes_for_each_seconds_fix(log):
    with RealGpsd() as gpsd, Terminal("run", log, "--gps", gpsd.spec) as terminal:
        fixes = parked()
        terminal.wait_until(
            lambda: gpsd.write(next(fixes)) or terminal.read(0.2) is None or "GPS 3D ±" in terminal.screen
        )
        before = len(terminal.output)
        for _ in range(12):
            gpsd.write(next(fixes))
            time.sleep(0.5)
            terminal.read(0)
        assert len(terminal.output) - before <= 20 * 12


def test_with_gpsd_absent_silent_or_killed_it_says_so_logs_on_and_recovers(log):
    with RealGpsd() as gpsd:
        gpsd.kill()
        with Terminal("run", log, "--gps", gpsd.spec) as terminal:
            fixes = parked()

            def recover():
                terminal.wait_until(
                    lambda: gpsd.write(next(fixes)) or terminal.read(0.2) is None or "GPS 3D" in terminal.screen
                )

            def log_one(call, state):
                terminal.wait_for(state)
                terminal.type(f"{call} fn42\r")
                terminal.wait_for(f"FN31 {call}")

            log_one("W1AA", "GPS no link")
            assert "gpsd" in terminal.screen
            gpsd.start()
            recover()
            log_one("W1BB", "GPS stale")
            recover()
            gpsd.kill()
            log_one("W1CC", "GPS no link")
            gpsd.start()
            recover()


@pytest.mark.parametrize("env", [{"TERM": "linux"}, {"LC_ALL": "C", "LANG": "C"}, {"LC_ALL": "en_US.ISO-8859-1"}])
def test_a_plain_terminal_gets_only_ascii(log, env):
    with Terminal("run", log, "--gps", "none", env=env) as terminal:
        terminal.wait_for("Send FN31")
        terminal.type("w1xx fn42@")
        terminal.wait_for("Road and rate", "NEW MULT")
        assert terminal.output.isascii()


def test_no_color_sends_no_colours(log):
    with Terminal("run", log, "--gps", "none", env={"NO_COLOR": "1"}) as terminal:
        terminal.wait_for("Send FN31")
        terminal.type("w1xx fn42\rw1xx")
        terminal.wait_for("DUPE")
        codes = {int(code) for found in re.findall(rb"\x1b\[([0-9;]+)m", terminal.output) for code in found.split(b";")}
        assert 7 in codes and codes <= {0, 1, 4, 7, 22, 24, 27, 39, 49}


def test_a_key_is_remapped_in_the_settings(log, own_folders):
    (own_folders / "settings.toml").write_text('[keys]\nf9 = "road"\n"#" = ""\n[screen]\ntheme = "sunlight"\n')
    with Terminal("run", log, "--gps", "none") as terminal:
        terminal.wait_for(":map map")
        terminal.type("\x1b[20~")
        terminal.wait_for("Road and rate")
        assert terminal.emulator.buffer[10][40].bg == "ffffff"


def test_the_demo_opens_from_home():
    with Terminal() as terminal:
        terminal.wait_for("Demo")
        terminal.type("d")
        terminal.wait_for("Type W1XX Space FN42 Enter")
        terminal.type("w1xx fn42\r\x03\x03")
        assert terminal.wait_for_exit() == 0 and b"Logged W1XX" in terminal.output
