"""ARRL June through a real pty: the real gpsd, two real rigctld, a transverter, a band with no rig, and a SIGKILL."""

from datetime import UTC, datetime

from cabrillo.parser import parse_log_text

from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.locator import Position
from support.gpsd import RealGpsd
from support.hamlib import Rigctld
from support.terminal import Terminal, gridhop

SETTINGS = """
[[rigs]]
address = "{six.address}"
bands = ["50"]

[[rigs]]
address = "{two.address}"
bands = ["144", "432", "1.2G"]

[transverters]
"1.2G" = 1152
"""
STOPS = Position(41.995, -72.005), Position(42.005, -72.005), Position(42.005, -71.992)  # FN31, FN32, FN42


def test_every_line_has_the_band_and_grid_that_the_operator_meant(tmp_path):
    log, home, meant = tmp_path / "june.gridhop", tmp_path / "home", []
    gridhop("new", log, "--contest", "arrl-vhf-jun", "--call", "K1ABC/R", "--start", "now")
    route = [Waypoint(STOPS[0], stay_s=30), *(Waypoint(stop, stay_s=15) for stop in STOPS[1:])]
    seconds = [to_nmea(fix) for fix in generated_drive(route, datetime(2026, 6, 13, 19, tzinfo=UTC))]

    def drive(sentences, shown):
        for each in sentences:
            gpsd.write(each)
            for _ in range(3):
                terminal.read(0.01)
        terminal.wait_for(shown)

    def work(call, band, grid, keys="", shown=""):
        terminal.type(keys)
        terminal.wait_for(shown)
        terminal.type(f"{call} FN20\r")
        meant.append((band, grid, call))
        terminal.wait_for(f"Logged {call}")

    with RealGpsd() as gpsd, Rigctld() as six, Rigctld() as two:
        home.mkdir(exist_ok=True)
        (home / "settings.toml").write_text(SETTINGS.format(six=six, two=two))
        six.ask("F 50130000"), six.ask("M USB 0")
        command, env = ("run", log, "--gps", gpsd.spec), {"GRIDHOP_HOME": str(home)}
        with Terminal(*command, env=env) as terminal:
            terminal.wait_for("gpsd hears no receiver", "50.130 SSB", "rig 144 ok")
            drive(seconds[:30], "You are in FN31")
            work("W2AA", "50", "FN31")
            work("W2AB", "144", "FN31", "144.2\rssb\r")
            work("W2AC", "222", "FN31", "222\r")
            work("W2AD", "432", "FN31", "432\r", "432.100 SSB")
            work("W2AE", "1.2G", "FN31", "1296\r", "1296.100 SSB")
            assert two.frequency_hz == 144_100_000
            drive(seconds[30:90], "NEW GRID FN32")
            six.ask("F 50313000"), two.ask("F 144110000")
            work("W2AF", "1.2G", "FN32", shown="1296.110 SSB")
            terminal.kill()
        with Terminal(*command, env=env) as terminal:
            work("W2AG", "1.2G", "FN32", shown="1296.110 SSB")
            two.ask("F 432120000")
            work("W2AH", "432", "FN32", shown="432.120 SSB")
            drive(seconds[90:], "Send FN42")
            two.kill()
            work("W2AI", "432", "FN42", shown="rig 144 DOWN")
            two.start()
            work("W2AJ", "432", "FN42", shown="The rig is on 144")
            work("W2AK", "222", "FN42", "222\r")
            work("W2AL", "50", "FN42", "50\r", "50.313 SSB")
            terminal.type(":export\r")
            terminal.wait_for("Wrote")
    parsed = parse_log_text((tmp_path / "K1ABC-R.cbr").read_text(), ignore_unknown_key=True)
    assert [(qso.freq, *qso.de_exch, qso.dx_call) for qso in parsed.qso] == meant
