"""A rove through a real pty and the real gpsd: out of a grid, back in, a SIGKILL, and the export."""

from datetime import UTC, datetime, timedelta

from cabrillo.parser import parse_log_text

from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.locator import Position
from support.gpsd import RealGpsd
from support.machine import real_data
from support.terminal import Terminal, gridhop


def drive_until(terminal, gpsd, seconds, shown):
    """Each item is what the receiver says in one second. They go faster than that, but not so that gpsd drops any."""
    for sentences in seconds:
        gpsd.write(sentences)
        for _ in range(3):
            terminal.read(0.01)
    terminal.wait_for(shown)


def rove(folder, legs, home, away):
    log = folder / "rove.gridhop"
    gridhop("new", log, "--contest", "cq-vhf", "--edition", "2005", "--call", "K7ABC/R", "--start", "now")
    with RealGpsd() as gpsd:
        with Terminal("run", log, "--gps", gpsd.spec) as terminal:
            terminal.wait_for("Call")
            terminal.wait_until(lambda: "GPS no link" not in terminal.screen and "gpsd" not in terminal.screen)
            drive_until(terminal, gpsd, legs[0], f"You are in {home}")
            terminal.type("144\rw6xx cm98\r")
            terminal.wait_for("2 x 1 = 2")
            drive_until(terminal, gpsd, legs[1], f"NEW GRID {away}")
            terminal.type("w6xx")
            terminal.wait_for("NEW MULT")
            terminal.type("\r")
            terminal.wait_for("4 x 2 = 8")
            drive_until(terminal, gpsd, legs[2], f"BACK IN {home}")
            terminal.type("w6xx")
            terminal.wait_for("DUPE")
            terminal.type("\r")
            terminal.wait_until(lambda: "Call W6XX" not in terminal.screen)
            terminal.kill()
        with Terminal("run", log, "--gps", gpsd.spec) as terminal:
            terminal.wait_for("4 x 2 = 8", "DUPE", f"entered {away}", f"Send {home}", "144 SSB")
            terminal.type(":export\r")
            terminal.wait_for("Wrote")
            terminal.type(":quit\r")
            assert terminal.wait_for_exit() == 0
    parsed = parse_log_text((folder / "K7ABC-R.cbr").read_text(), ignore_unknown_key=True)
    assert (parsed.contest, parsed.category_station, parsed.claimed_score) == ("CQ-VHF", "ROVER", 8)
    assert [(qso.freq, qso.de_exch, qso.dx_call, qso.dx_exch) for qso in parsed.qso] == [
        ("144", [own], "W6XX", ["CM98"]) for own in (home, away, home)
    ]
    assert all(abs(qso.date.replace(tzinfo=UTC) - datetime.now(UTC)).total_seconds() < 3600 for qso in parsed.qso)


def test_the_real_drive_from_nevada_into_california_and_back(tmp_path):
    seconds = {}
    for line in real_data("gps/nevada-california-drive.nmea").read_text("latin-1").splitlines():
        if line.startswith("$GPRMC"):
            sentences = seconds.setdefault(line.split(",")[1], [])
        if line.startswith("$"):
            sentences.append(f"{line}\r\n")

    def stretch(first, last):
        return ["".join(sentences) for time, sentences in seconds.items() if first <= time < last]

    # The first fixes over the line are at 01:09:26 and 02:29:16. The 75 minutes spent in CM99 are left out.
    legs = stretch("010730", "010900"), stretch("010900", "011100"), stretch("022800", "023100")
    rove(tmp_path, legs, "DM09", "CM99")


def test_a_generated_drive_over_a_line_and_back(tmp_path):
    south, north = Position(41.995, -72.5), Position(42.005, -72.5)  # 45 s apart
    route = [Waypoint(south, stay_s=30), Waypoint(north, stay_s=15), Waypoint(south, stay_s=15)]
    seconds = [to_nmea(fix) for fix in generated_drive(route, datetime(2026, 7, 4, 15, tzinfo=UTC))]
    rove(tmp_path, (seconds[:30], seconds[30:90], seconds[90:]), "FN31", "FN32")


def test_an_arrl_222_rove_has_the_right_subsquare_on_every_line(tmp_path):
    """Subsquares are 2.5 minutes of latitude high and 5 of longitude wide, lettered from the square's south-west."""
    stops = {
        "FN31XW": Position(41.9550, -72.0100),  # 41 57.3 N is in the 23rd row
        "FN31XX": Position(41.9620, -72.0100),
        "FN32XA": Position(42.0040, -72.0100),
        "FN42AA": Position(42.0040, -71.9950),
    }
    log, last, start = tmp_path / "rove.gridhop", None, datetime(2020, 8, 1, 18, tzinfo=UTC)
    gridhop("new", log, "--contest", "arrl-222", "--call", "K1ABC/R", "--start", "now")
    with RealGpsd() as gpsd, Terminal("run", log, "--gps", gpsd.spec) as terminal:
        terminal.wait_for("gpsd hears no receiver")
        for number, (locator, position) in enumerate(stops.items()):
            fixes = list(generated_drive([Waypoint(last or position), Waypoint(position, 60, stay_s=5)], start))
            drive_until(terminal, gpsd, map(to_nmea, fixes), f"Send {locator}")
            last, start = position, fixes[-1].time + timedelta(seconds=1)
            terminal.type(f"w{number}xx fn42av\r")
            terminal.wait_for(f"Logged W{number}XX")
        terminal.type(":export\r")
        terminal.wait_for("Wrote")
    lines = [line.split() for line in (tmp_path / "K1ABC-R.cbr").read_text().splitlines() if line.startswith("QSO:")]
    assert [line[6] for line in lines] == list(stops)
