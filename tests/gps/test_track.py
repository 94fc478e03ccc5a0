from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from gridhop.gps.drive import Waypoint, generated_drive
from gridhop.gps.fix import Fix
from gridhop.gps.lines import nearest_line
from gridhop.gps.locator import Position, distance_m, square_at
from gridhop.gps.recording import read_track
from gridhop.gps.track import Thinner, Track
from support.machine import real_data
from support.places import DEGREE_M, NOON, place


def at(seconds):
    return NOON + timedelta(seconds=seconds)


def track(*points):
    return Track(Fix(place(north_m), at(seconds)) for seconds, north_m in points)


def thinned(fixes):
    thinner = Thinner()
    return [fix for fix in fixes if thinner.keep(fix, fix.time)]


def test_between_two_fixes_in_any_order():
    route = track((100, 3000), (0, 1000))
    assert distance_m(route.position_at(at(25)), place(1500)) < 0.01
    assert [route.grid_at(at(seconds)) for seconds in (0, 25, 100)] == ["FN32"] * 3


@pytest.mark.parametrize("seconds", [-1, 11, 200, 399, 411])
def test_nothing_is_said_outside_the_track_or_in_a_gap(seconds):
    route = track((0, 5000), (10, 5000), (400, 5000), (410, 5000))
    assert (route.position_at(at(seconds)), route.grid_at(at(seconds))) == (None, None)
    assert route.grid_at(at(10)) == route.grid_at(at(400)) == "FN32"


def test_an_empty_or_untimed_track_says_nothing():
    assert Track([]).grid_at(NOON) is Track([Fix(place(900))] * 3).position_at(NOON) is None


def test_too_near_a_line_has_a_position_but_no_grid():
    route = track((0, 20), (60, 25))
    assert route.position_at(at(30)) is not None
    assert route.grid_at(at(30)) is None
    assert track((0, 60), (60, 62)).grid_at(at(30)) == "FN32"


def test_the_moment_of_a_crossing_is_not_guessed():
    assert {track((0, -1000), (200, 1000)).grid_at(at(seconds)) for seconds in range(1, 200)} == {None}


def test_a_road_beside_the_line_may_have_crossed_it_between_distant_fixes():
    route = Track([Fix(place(200, -40_000), at(0)), Fix(place(200, -36_000), at(200))])
    assert [route.grid_at(at(seconds)) for seconds in (2, 100)] == ["FN32", None]


def test_a_wild_fix_is_never_the_answer():
    route = track((0, -900), (1, -900), (2, 50_000), (3, -900), (4, -900))
    assert [route.grid_at(at(seconds)) for seconds in range(5)] == ["FN31", "FN31", None, "FN31", "FN31"]


def test_across_the_date_line_the_short_way():
    route = Track([Fix(Position(-16.5, 179.999), at(0)), Fix(Position(-16.5, -179.997), at(20))])
    assert route.position_at(at(10)).lon == pytest.approx(-179.999)


@pytest.mark.parametrize("north_m", [0, 20_000])
def test_a_parked_hour_is_few_fixes_and_no_gap(north_m):
    kept = thinned(generated_drive([Waypoint(place(north_m), 0, 3600)], NOON))
    assert len(kept) == 31
    assert all(Track(kept).position_at(at(seconds)) for seconds in range(0, 3600, 37))


def test_a_clock_that_jumps_back_does_not_stop_the_track():
    thinner, fix = Thinner(), Fix(place(900))
    assert [thinner.keep(fix, at(seconds)) for seconds in (0, 1, -86_400, -86_399)] == [True, False, True, False]


def test_a_thinned_drive_proves_the_grid_from_150_m_either_side_of_the_line():
    drive = list(generated_drive([Waypoint(place(-20_000), 0, 300), Waypoint(place(20_000), 28, 300)], NOON))
    kept = thinned(drive)
    assert len(kept) < len(drive) / 15
    route = Track(kept)
    for fix in drive:
        if abs(fix.position.lat - 42) * DEGREE_M > 150 and fix.time <= kept[-1].time:
            assert route.grid_at(fix.time) == ("FN32" if fix.position.lat > 42 else "FN31")


@pytest.mark.parametrize("thin", [list, thinned])
def test_moments_along_a_real_drive_get_the_right_grid(thin):
    fixes = read_track(real_data("gps/ontario-dg100.gpx"))
    route = Track(thin(fixes))
    pauses = [one.time for one, two in pairwise(fixes) if two.time - one.time > timedelta(minutes=3)]
    for fix in fixes[::10]:
        # A thinned track may lack the last two minutes before the receiver was switched off.
        ending = any(timedelta(0) <= end - fix.time < timedelta(minutes=2) for end in [*pauses, fixes[-1].time])
        excused = ending or nearest_line(fix.position).distance_m < 150
        assert route.grid_at(fix.time) in ({square_at(fix.position), None} if excused else {square_at(fix.position)})
    day = fixes[0].time
    times = [day.replace(hour=hour, minute=minute) for hour, minute in [(18, 24), (18, 27), (21, 30), (21, 33)]]
    assert [route.grid_at(time) for time in times] == ["FN15", "FN05", "FN05", "FN04"]


def test_a_generated_drive_keeps_its_speed_and_its_stays():
    waypoints = [Waypoint(place(0), 0, 10), Waypoint(place(995), 20, 5)]
    drive = list(generated_drive(waypoints, NOON))
    assert [fix.time for fix in drive] == [at(second) for second in range(1 + 10 + 50 + 5)]
    assert all(15 < distance_m(one.position, two.position) < 25 for one, two in pairwise(drive[10:61]))
    assert 0 < distance_m(drive[-1].position, place(995)) < 3
    assert [replace(fix, time=None) for fix in generated_drive(waypoints, at(9))] == [
        replace(fix, time=None) for fix in drive
    ]
