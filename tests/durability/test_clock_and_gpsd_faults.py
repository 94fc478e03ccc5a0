import random
import time
import tracemalloc
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.gps import clock as gps_clock
from gridhop.gps.clock import Clock
from gridhop.operating.alerts import session_alerts
from support.places import place
from support.scripted_gpsd import ScriptedGpsd
from support.stations import logger, new_log, open_session, stored_qsos, tick_until, type_qso, work

DAY, CLOSE = timedelta(days=1), timedelta(seconds=3)
START = datetime(2027, 7, 3, 14, tzinfo=UTC)


class Times:
    """The true time, an hour into the contest, and a system clock that is `wrong` by so much."""

    def __init__(self):
        self.wrong = timedelta()
        self._began_s = time.monotonic()

    def true(self):
        return START + timedelta(hours=1, seconds=time.monotonic() - self._began_s)

    def clock(self):
        return Clock(lambda: self.true() + self.wrong, is_synchronised=lambda: False)

    def is_right(self, session):
        return abs(session.station.now() - self.true()) < CLOSE


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.setattr(gps_clock, "_SPACING_S", 0.05)
    return new_log(tmp_path / "rove.gridhop", year=2027, start=START)


@pytest.mark.parametrize("days", [1, -1])
def test_with_no_gps_a_jump_is_told_and_its_qsos_are_kept_and_can_be_shifted_back(log, days):
    times = Times()
    with open_session(log, times.clock()) as session:
        work(session, "W1XX")
        times.wrong = days * DAY
        assert work(session, "N2YY")[1]
        assert any("A QSO now scores nothing" in alert.text for alert in session_alerts(session, str))
        times.wrong = timedelta()
        work(session, "W3ZZ")
        assert session.live_log.scorer.points == 2
        session.repairs.shift_time(session.repairs.numbered("3" if days > 0 else "1"), f"{-days:+}d")
        assert [qso.call for qso in session.live_log.log.qsos] == ["W1XX", "N2YY", "W3ZZ"]
        assert session.live_log.scorer.points == 3


def test_with_a_gps_no_terminal_follows_a_jump_either_way(log):
    times = Times()
    times.wrong = DAY / 2
    with (
        ScriptedGpsd(place(-5000), times.true) as gpsd,
        open_session(log, times.clock(), gps=gpsd.spec) as follower,
        open_session(log, times.clock()) as other,
    ):
        tick_until(lambda: times.is_right(follower), follower, other)
        for call, days in (("W1XX", 1), ("N2YY", -1), ("W3ZZ", 0)):
            times.wrong = days * DAY
            assert times.is_right(follower)
            tick_until(lambda: times.is_right(other), follower, other)
            work(follower, call)
            work(other, f"{call}X")
        assert other.live_log.scorer.points == 6
    assert all(timedelta(minutes=59) < qso.time - START < timedelta(minutes=63) for qso in stored_qsos(log))


def test_a_borrowed_correction_outlives_its_lender_but_not_the_setting_of_the_clock(log):
    times = Times()
    times.wrong = -DAY
    with ScriptedGpsd(place(-5000), times.true) as gpsd, open_session(log, times.clock()) as other:
        with open_session(log, times.clock(), gps=gpsd.spec) as follower:
            tick_until(lambda: times.is_right(other), follower, other)
        tick_until(lambda: other.gps.has_no_follower, other)
        assert times.is_right(other)
        times.wrong = timedelta()
        assert times.is_right(other)


def test_cut_lines_from_gpsd_change_no_grid_and_stop_no_logging(tmp_path):
    path, chance = new_log(tmp_path / "rove.gridhop", sent={}), random.Random(1)
    with ScriptedGpsd(place(-5000)) as gpsd, logger(path, gps=gpsd.spec) as terminal:
        terminal.wait_for("You are in FN31", "GPS 3D")

        def cut_line():
            line = gpsd.report().rstrip()
            return line[: chance.randrange(len(line))] + chance.choice([b"", b"\n", b"\xff\0\n"])

        gpsd.noise = cut_line
        terminal.wait_until(lambda: "GPS 3D" not in terminal.screen)
        type_qso(terminal, "W1XX")
        gpsd.noise = None
        terminal.wait_for("GPS 3D")
    assert [(qso.my_grid, qso.position) for qso in stored_qsos(path)] == [("FN31", None)]


def test_an_endless_line_from_gpsd_takes_no_memory_and_stops_no_logging(tmp_path):
    endless = b'{"class":"TPV","lat":4' + b"1" * 1_000_000
    with ScriptedGpsd(place(-5000)) as gpsd, open_session(new_log(tmp_path / "rove.gridhop"), gps=gpsd.spec) as session:
        tick_until(lambda: session.station.gps.fix, session)
        tracemalloc.start()
        try:
            gpsd.noise = lambda: endless
            tick_until(lambda: gpsd.noise_bytes > 50_000_000, session)
            peak_bytes = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert peak_bytes < 5_000_000
        qso, is_saved = work(session, "W1XX")
        assert (qso.my_grid, is_saved) == ("FN31", True)
        gpsd.position, gpsd.noise = (moved := place(-5020)), None
        tick_until(lambda: (fix := session.station.gps.fix) and fix.position == moved, session)
