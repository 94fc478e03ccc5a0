import math
import random
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from gridhop.gps.drive import Waypoint, generated_drive
from gridhop.gps.fix import Fix
from gridhop.gps.locator import Position, distance_m
from gridhop.gps.tracker import GridTracker, Notice, NoticeKind, grid_changes
from support.places import NOON, Drift, place
from support.stations import LONG

ROAD_MS = 100 / 3.6
any_error = pytest.mark.parametrize("error_m", [None, 4, 50, 120])


class Car:
    """Feeds a tracker from a place that is given in metres from the corner."""

    def __init__(self, north_m, east_m=-40_000, *, error_m=None, step_s=1, **tracker):
        self.tracker = GridTracker(**tracker)
        self.north_m, self.east_m, self.error_m, self.step_s = north_m, east_m, error_m, step_s
        self.chance = random.Random(1)
        self.now_s = 0
        self.changes = []
        self.park(4 * step_s)
        self.first, self.changes = self.changes, []

    def report(self, position, mode=3):
        self.now_s += self.step_s
        fix = Fix(position, NOON + timedelta(seconds=self.now_s), mode, self.error_m)
        if change := self.tracker.feed(fix, self.now_s):
            self.changes.append(change.grid)

    def park(self, seconds, wander_m=3):
        for _ in range(round(seconds / self.step_s)):
            angle, off_m = self.chance.uniform(0, math.tau), self.chance.uniform(0, wander_m)
            self.report(place(self.north_m + off_m * math.cos(angle), self.east_m + off_m * math.sin(angle)))

    def drive(self, north_m, east_m=None, speed_ms=10):
        north, east = north_m - self.north_m, 0 if east_m is None else east_m - self.east_m
        steps = math.ceil(math.hypot(north, east) / speed_ms / self.step_s)
        for _ in range(steps):
            self.north_m += north / steps
            self.east_m += east / steps
            self.park(self.step_s)

    def work(self):
        self.tracker.note_qso(self.tracker.fix.position)


def test_the_first_grid_comes_with_the_third_fix():
    tracker = GridTracker()
    changes = [tracker.feed(Fix(place(-5000)), second) for second in range(4)]
    assert [change and change.grid for change in changes] == [None, None, "FN31", None]


@any_error
@pytest.mark.parametrize("step_s", [0.1, 1])
@pytest.mark.parametrize("angle_deg", [90, 45, 30])
@pytest.mark.parametrize("phase_s", [0.05, 0.5, 0.95])
def test_driving_over_a_line_gives_the_new_grid_within_5_s(error_m, step_s, angle_deg, phase_s):
    north_ms, east_ms = ROAD_MS * math.sin(math.radians(angle_deg)), ROAD_MS * math.cos(math.radians(angle_deg))
    car = Car(-north_ms * (20 + phase_s), error_m=error_m, step_s=step_s)
    car.drive(car.north_m + 25 * north_ms, car.east_m + 25 * east_ms, ROAD_MS + 0.001)
    assert car.changes == ["FN32"]


@any_error
@pytest.mark.parametrize("speed_ms", [2, 10, 60])
def test_parked_60_m_past_the_line_gives_the_new_grid_within_30_s(error_m, speed_ms):
    car = Car(-300, error_m=error_m)
    car.drive(60, speed_ms=speed_ms)
    car.park(30, wander_m=15)
    assert car.changes == ["FN32"]


@any_error
@pytest.mark.parametrize(("north_m", "within_s"), [(60, 30), (30_000, 5)])
def test_switched_on_in_a_new_grid(error_m, north_m, within_s):
    car = Car(north_m, error_m=error_m, grid="FN31", last_qso=place(-2000))
    car.park(within_s - 4)
    assert car.first + car.changes == ["FN32"]


@pytest.mark.parametrize("silence_s", [0, 3600])
def test_turning_up_in_a_new_grid(silence_s):
    car = Car(-9000)
    car.north_m, car.now_s = 9000, car.now_s + silence_s
    car.park(15)
    assert car.changes == ["FN32"]


@any_error
def test_parked_200_m_short_of_the_line(error_m):
    car = Car(-2000, error_m=error_m)
    car.drive(-200, speed_ms=ROAD_MS)
    car.park(600, wander_m=15)
    assert (car.tracker.grid, car.changes, car.tracker.notice) == ("FN31", [], None)


@pytest.mark.parametrize(("error_m", "step_s"), [(None, 1), (4, 1), (300, 1), (None, 80)])
def test_an_hour_on_the_line_changes_nothing_and_says_so(error_m, step_s):
    car = Car(0, error_m=error_m, step_s=step_s, grid="FN31")
    car.work()
    notices = set()
    while car.now_s < 3600:
        car.park(step_s, wander_m=15)
        notices.add(car.tracker.notice)
    assert (car.changes, notices) == ([], {Notice(NoticeKind.ON_LINE, "FN32")})


def test_an_hour_on_the_line_with_a_standard_deviation_of_15_m():
    car = Car(0, grid="FN31")
    for _ in range(3600):
        car.report(place(car.chance.gauss(0, 15), car.chance.gauss(-40_000, 15)))
    assert car.changes == []


def test_a_road_along_the_line_changes_nothing():
    car = Car(0, grid="FN31")
    for second in range(600):
        car.report(place(18 * math.sin(second / 5), -40_000 + 25 * second))
    assert car.changes == []


def test_the_operator_picks_a_side_of_the_line():
    car = Car(0, grid="FN31")
    car.tracker.hold("FN32")
    car.park(120, wander_m=15)
    assert (car.tracker.grid, car.tracker.notice) == ("FN32", None)
    car.tracker.auto()
    car.park(120, wander_m=15)
    assert (car.tracker.grid, car.changes) == ("FN32", [])


def test_a_fix_too_poor_to_tell_the_sides_apart_says_so():
    car = Car(100, error_m=900, grid="FN31")
    car.park(120)
    assert (car.changes, car.tracker.notice) == ([], Notice(NoticeKind.ON_LINE, "FN32"))


@any_error
def test_a_new_grid_waits_until_100_m_from_the_last_qso(error_m):
    car = Car(-10, error_m=error_m, grid="FN31")
    car.work()
    car.drive(60)
    car.park(300)
    assert car.changes == []
    assert car.tracker.notice == Notice(NoticeKind.MOVE_FURTHER, "FN32", pytest.approx(30, abs=6))
    car.drive(105)
    car.park(20)
    assert (car.changes, car.tracker.notice) == (["FN32"], None)


def test_going_back_to_the_last_qso_goes_back_to_its_grid():
    car = Car(-60)
    car.work()
    car.drive(500)
    car.drive(-60)
    car.park(30)
    assert car.changes == ["FN32", "FN31"]


def test_a_qso_logged_with_a_stale_grid_does_not_pin_that_grid():
    car = Car(300, grid="FN31")
    car.work()
    car.park(15)
    assert car.changes == ["FN32"]


@given(st.floats(-90, 90), st.floats(-180, 180), st.sampled_from([1, 2, 80]), st.sampled_from([0, 3600]))
def test_one_wild_fix_changes_nothing(lat, lon, step_s, silence_s):
    assume(distance_m(Position(lat, lon), place(-200)) > 100 + 100 * step_s)  # nearer, a car could have got there
    car = Car(-200, step_s=step_s)
    car.now_s += silence_s
    car.report(Position(lat, lon))
    assert car.tracker.fix.position != Position(lat, lon)
    car.park(30 * step_s)
    assert car.changes == []


@pytest.mark.parametrize(("north_m", "count"), [(70, 10), (3000, 8)])
def test_a_burst_of_wild_fixes_changes_nothing(north_m, count):
    car = Car(-40)
    for _ in range(count):
        car.report(place(north_m + car.chance.uniform(-2, 2)))
    car.park(60)
    assert car.changes == []


def test_a_wild_fix_on_a_sparse_track_changes_nothing():
    car = Car(-1000, step_s=80)
    car.report(place(2000))
    car.park(400)
    assert car.changes == []


@pytest.mark.parametrize("wild", [Position(-33, 151), place(150)])
def test_a_wild_first_fix_is_not_the_first_grid(wild):
    fixes = [Fix(position, NOON + timedelta(seconds=n)) for n, position in enumerate([wild, *[place(-100)] * 30])]
    assert [change.grid for change in grid_changes(fixes)] == ["FN31"]


@pytest.mark.parametrize(("position", "mode"), [(Position(0, 0), 3), (Position(math.nan, 1), 3), (place(900), 1)])
def test_what_is_no_fix_changes_nothing_however_long(position, mode):
    car = Car(-200)
    for _ in range(60):
        car.report(position, mode)
    assert car.changes == []


def test_a_stale_fix_told_again_proves_nothing():
    car = Car(-30)
    stale = Fix(place(60), NOON + timedelta(seconds=5))
    assert not any(car.tracker.feed(stale, second) for second in range(5, 100))


def test_a_held_grid_wins_and_warns_until_auto():
    car = Car(-500)
    car.tracker.hold()
    car.drive(80, speed_ms=ROAD_MS)
    for _ in range(60):
        car.park(1)
        assert car.tracker.notice == Notice(NoticeKind.DISAGREES, "FN32")
    assert car.changes == []
    car.tracker.auto()
    car.park(1)
    assert (car.changes, car.tracker.held, car.tracker.notice) == (["FN32"], False, None)


def test_a_typed_grid_is_compared_at_once_by_its_first_four_characters():
    car = Car(-5000)
    car.park(5)
    car.tracker.hold("FN42")
    assert car.tracker.notice == Notice(NoticeKind.DISAGREES, "FN31")
    car.tracker.hold("fn31pr")
    assert car.tracker.notice is None
    car.tracker.auto()
    car.park(60)
    assert (car.tracker.grid, car.changes) == ("FN31PR", [])


def test_a_fixed_station_keeps_its_first_grid_and_is_warned():
    car = Car(-1000, rover=False)
    assert car.first == ["FN31"]
    car.drive(-800)
    assert car.tracker.notice is None
    car.drive(-400)
    assert car.tracker.notice == Notice(NoticeKind.LEFT_CIRCLE, "FN31", pytest.approx(600, abs=6))
    car.drive(1000)
    assert (car.changes, car.tracker.notice) == ([], Notice(NoticeKind.DISAGREES, "FN32"))


def test_a_fixed_station_resumes_its_circle_and_auto_draws_it_afresh():
    car = Car(5000, rover=False, grid="FN31", home=place(-1000))
    assert car.tracker.home == place(-1000)
    car.tracker.auto()
    car.park(10)
    assert (car.changes, car.tracker.notice) == (["FN32"], None)


def test_driving_through_a_corner_skips_the_grid_that_was_only_clipped():
    car = Car(-500, -510)
    car.drive(500, 490, ROAD_MS)
    assert car.changes == ["FN42"]


def test_parked_on_a_corner_changes_nothing():
    car = Car(0, 0, grid="FN31")
    car.park(1800, wander_m=15)
    assert (car.changes, car.tracker.notice.kind) == ([], NoticeKind.ON_LINE)


def test_switched_on_between_two_new_grids_takes_one_and_keeps_it():
    car = Car(5000, 0, grid="FN31")
    car.park(600, wander_m=15)
    assert car.first + car.changes in (["FN32"], ["FN42"])


@pytest.mark.parametrize("step_s", [5, 30, 80, 600])
def test_a_sparse_drive_out_and_back(step_s):
    car = Car(-75 * step_s, step_s=step_s)
    car.drive(75 * step_s, speed_ms=25)
    car.drive(-75 * step_s, speed_ms=25)
    assert car.changes == ["FN32", "FN31"]


def test_fixes_that_arrive_in_a_burst_go_by_their_own_times():
    tracker = GridTracker("FN31")
    for second in range(20):
        tracker.feed(Fix(place(-300 + 28 * second), NOON + timedelta(seconds=second)), at_s=7.0)
    assert tracker.grid == "FN32"


def test_the_date_line_is_a_line_like_any_other():
    lons = [(179.995 + 0.0003 * second + 180) % 360 - 180 for second in range(30)]
    fixes = [Fix(Position(-16.8, lon), NOON + timedelta(seconds=second)) for second, lon in enumerate(lons)]
    assert [change.grid for change in grid_changes(fixes)] == ["RH93", "AH03"]


def test_recordings_with_no_times_or_a_single_point():
    assert [change.grid for change in grid_changes(Fix(place(n * 900)) for n in range(-4, 4))] == ["FN31", "FN32"]
    assert [change.grid for change in grid_changes([Fix(place(900))])] == ["FN32"]
    assert grid_changes([]) == []


def test_switched_on_500_m_inside_another_grid_the_grid_changes_with_the_first_believed_fix():
    tracker = GridTracker("FN31")
    for second in range(3):
        assert (tracker.fix, tracker.grid) == (None, "FN31")
        tracker.feed(Fix(place(500)), second)
    assert tracker.fix and tracker.grid == "FN32"


def test_a_claimed_error_of_kilometres_delays_a_change_by_250_m_at_most():
    car = Car(-500, error_m=9000)
    car.drive(300, speed_ms=ROAD_MS)
    car.park(2)
    assert car.changes == ["FN32"]


def test_a_typed_grid_stands_until_the_station_has_been_there_and_is_500_m_outside():
    car = Car(-5000)
    car.tracker.take_typed("FN32", place(-5000), has_reached=False)
    car.drive(-3000)
    assert (car.changes, car.tracker.notice) == ([], Notice(NoticeKind.DISAGREES, "FN31"))
    car.drive(-90)
    car.drive(-480)
    assert car.changes == []
    car.drive(-520)
    assert (car.changes, car.tracker.is_typed) == (["FN31"], False)


def test_a_held_grid_does_not_flap_between_two_others():
    car = Car(5000, 0, grid="FN31", held=True)
    said = set()
    for _ in range(600):
        car.park(1, wander_m=15)
        said.add(car.tracker.notice.grid)
    assert len(said) == 1


def drifting(seed, tau_s, north_m, seconds, start_s=0):
    """Parked, with the speed that a receiver then reports: some tenths of a metre a second."""
    chance = random.Random(seed)
    drift = Drift(chance, tau_s)
    for second in range(start_s, start_s + seconds):
        north, east = drift.step()
        fix = Fix(
            place(north_m + north, east - 40_000), NOON + timedelta(seconds=second), 3, 8, abs(chance.gauss(0, 0.3))
        )
        yield fix, second


@pytest.mark.parametrize("tau_s", [60, 120, 300, 600])
def test_slow_drift_on_a_line_changes_nothing(tau_s):
    """`make soak` parks 25 times for two hours at each memory: 200 hours."""
    for seed in range(25 if LONG else 2):
        tracker = GridTracker("FN31")
        assert not any(tracker.feed(*each) for each in drifting(f"{tau_s} {seed}", tau_s, 0, 7200)), seed


@pytest.mark.parametrize("speed_ms", [1.4, 5, 25])
def test_after_an_hour_of_drift_on_the_line_a_move_of_60_m_changes_the_grid_within_30_s(speed_ms):
    tracker = GridTracker("FN31")
    assert not any(tracker.feed(*each) for each in drifting(1, 120, 0, 3600))
    route = [Waypoint(place(0)), Waypoint(place(60), speed_ms, stay_s=30)]
    for second, fix in enumerate(generated_drive(route, NOON + timedelta(hours=1)), 3600):
        tracker.feed(fix, second)
    assert tracker.grid == "FN32"


def test_a_receiver_that_always_says_it_is_still_does_not_hold_the_grid():
    route = [Waypoint(place(-60), stay_s=1800), Waypoint(place(90), 0.5, stay_s=30)]
    fixes = [replace(fix, speed_ms=0.0) for fix in generated_drive(route, NOON)]
    assert [change.grid for change in grid_changes(fixes)] == ["FN31", "FN32"]
