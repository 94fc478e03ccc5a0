"""The own six characters, the bearings, and the car's heading. Bearings were worked out apart, on a sphere."""

from datetime import timedelta

import pytest

from gridhop.gps.locator import Position

HILL = Position(41.729, -72.708)  # in FN31PR
JUNE = "arrl-vhf-jun", "K1ABC/R"


@pytest.fixture
def parked(operate):
    return operate(*JUNE).be_at(HILL)


def test_the_own_six_characters_show_and_only_the_square_is_sent(parked):
    assert " FN31PR " in parked.lines[0] and "~" not in parked.lines[0]
    assert parked.row("Send").endswith("Send FN31") and parked.type("w2zz fn32\n").qsos[0].sent["grid"] == "FN31"


def test_a_bearing_is_plain_only_between_two_sure_subsquares(parked, operate):
    assert parked.type("w2zz fn32jp").shows("km 338° back 158°")
    assert "km ~" in parked.type("<escape>w2zz fn32").text
    typed = operate(*JUNE, "--grid", "FN31", gps="none")
    assert "km ~" in typed.type("w2zz fn32jp").text
    assert typed.type(":grid fn31pr\n").shows("km 338° back 158°")
    assert typed.wait(minutes=31).shows("km ~338°")


def test_a_rovers_guessed_locator_gives_a_rough_bearing(parked):
    assert parked.type("w2zz/r fn32jp\n").wait(hours=1).type("+").shows("km ~338°")


@pytest.mark.parametrize("gps", ["none", "gpsd://127.0.0.1:1"])
def test_the_last_position_outlives_a_power_cut_and_is_marked(parked, sit_at, gps):
    parked.kill()
    again = sit_at(parked.path, now=parked.now, gps=gps, boot="second")
    assert "~FN31PR" in again.lines[0] and again.type("w2zz fn32jp").shows("km ~338° back 158°")


def test_a_grid_typed_elsewhere_ends_the_last_position(parked):
    assert "~FN31PR" in parked.lose_gps().type(":grid fn31\n").lines[0]
    assert "FN31PR" not in parked.type(":grid fn32\n").lines[0] + parked.type(":grid fn31\n").lines[0]
    assert " FN31AA " in parked.type(":grid fn31aa\n").lines[0] and "~" not in parked.lines[0]


def test_a_held_grid_does_not_hide_where_the_station_is(parked):
    assert parked.type(":grid fn32\n:hold\n").shows("held ~FN31PR")


def test_a_typed_heading_outlives_a_restart_reaches_a_second_terminal_and_is_undone(parked, sit_at):
    other = sit_at(parked.path, now=parked.now, gps="none")
    assert parked.type(":heading 200\n").shows("Car 200°") and other.tick().shows("Car 200°")
    other.type(":heading 210\n").close()
    assert parked.fix(HILL).shows("Car 210°")
    parked.type(":heading 220\n").tick().kill()
    again = sit_at(parked.path, now=parked.now)
    assert again.shows("Car 220°") and again.be_at(HILL).shows("Car 220°")
    assert again.type(":undo\n").shows("Car 210°") and not again.type(":heading off\n").shows("Car 2")


def test_the_way_that_the_car_drove_in_replaces_a_typed_heading_and_is_kept(parked, sit_at):
    parked.type(":heading 200\n").drive(Position(41.729, -72.700), speed_ms=10.0)  # due east
    assert parked.fix(Position(41.729, -72.700), 10.0, 90.0).type(":heading 5\n").shows("The car is moving")
    parked.fix(Position(41.729, -72.700)).kill()
    assert sit_at(parked.path, now=parked.now).type(":heading\n").shows("points to 090°")


def test_no_heading_is_claimed_for_a_car_that_was_moved_unseen(parked, operate, sit_at):
    parked.type(":heading 200\n").close()
    moved = sit_at(parked.path, now=parked.now).be_at(Position(41.74, -72.708))
    assert moved.type(":heading\n").shows("has not seen the car park here")
    moved.fix(Position(41.74, -72.708), 10.0, 45.0).lose_gps()
    assert moved.type(":heading\n").shows("has not seen the car park here")
    typed = operate(*JUNE, "--grid", "FN31", gps="none").type(":heading 200\n")
    assert typed.type(":grid fn31pr\n").shows("Car 200°") and not typed.type(":grid fn32\n").shows("Car 200°")


def test_a_rovers_six_characters_still_point_the_beam_for_a_while(parked):
    assert parked.type("n2rv/r fn32jp\n432 n2rv/r fn32").shows("km ~338°")
    assert not parked.wait(minutes=31).shows("338°")


def test_the_first_grid_is_timed_by_the_gps_though_the_clock_is_not_yet_corrected(operate):
    rover = operate(*JUNE, synchronised=False)
    rover.slow_by = timedelta(hours=3)
    (first,) = rover.be_at(HILL).session.grid_changes
    assert abs(rover.now + rover.slow_by - first.time) < timedelta(minutes=1)
