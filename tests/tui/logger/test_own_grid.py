"""The own grid on screen. 42 N is the line between FN31 and FN32, and 0.001 degrees north is 111 m."""

import re

import pytest

from gridhop.gps.fix import GpsState
from gridhop.gps.locator import Position

FN31, FN32 = Position(41.99, -72.5), Position(42.01, -72.5)


@pytest.fixture
def rover(operate):
    return operate().be_at(FN31)


def test_a_new_grid_comes_with_a_banner_a_bell_and_a_row(rover):
    bells = rover.bells
    rover.drive(Position(42.003, -72.5))
    assert rover.shows("NEW GRID FN32") and rover.bells == bells + 1
    assert re.search(r"entered FN32 42.000. N 72.5000 W ±4 m", rover.text)
    assert "FN32" in rover.lines[0] and "GPS 3D ±4 m  FN31 330 m S" in rover.lines[0]


def test_a_qso_is_stored_with_its_fix(rover):
    qso = rover.type("w1xx fn42\n").qsos[0]
    assert (qso.position, qso.error_m) == (FN31, 4.0)


def test_dupes_start_afresh_in_a_new_grid_and_resume_in_an_old_one(rover):
    rover.type("w1xx fn42\n").be_at(FN32).type("w1xx\n").be_at(FN31, seconds=15)
    assert rover.shows("BACK IN FN31") and rover.type("w1xx\n").statuses == ["ok", "ok", "dupe"]
    assert rover.row("│ FN32").endswith("FN32 1/1 0/0 1") and rover.shows("2 x 2 = 4")


@pytest.mark.parametrize(("key", "grid"), [("", "FN31"), ("=", "FN32"), (":here\n", "FN32")])
def test_a_half_typed_qso_keeps_its_grid_until_told(rover, key, grid):
    rover.type("w1xx fn").drive(FN32)
    assert rover.shows("This QSO keeps FN31") and rover.shows("Send FN31")
    rover.type(f"{key}42\nn2yy fn30\n")
    assert [qso.my_grid for qso in rover.qsos] == [grid, "FN32"]


def test_on_the_line_the_screen_says_so(rover):
    assert rover.be_at(Position(42.00005, -72.5)).shows("On the line: giving out FN31. For the other side, :grid FN32")


def test_without_a_fix_nothing_is_said_of_the_line(rover):
    rover.be_at(Position(42.00005, -72.5)).lose_gps(GpsState.NO_LINK, "Start gpsd")
    assert rover.tick().shows("Start gpsd") and not rover.shows("On the line")


def test_the_screen_says_how_much_further_to_move(rover):
    rover.be_at(Position(41.99991, -72.5)).type("w1xx fn42\n").be_at(Position(42.00054, -72.5))
    assert rover.shows("Still FN31: move 30 m further to give out FN32")


def test_a_qso_just_after_crossing_brings_no_word_of_moving_further(rover):
    rover.wait(hours=1)
    for step in range(-12, 7):
        rover.fix(Position(42 + step * 0.00025, -72.5), 27.8, 0.0)
    rover.type("w1xx fn42\n").tick().fix(Position(42.00175, -72.5), 27.8, 0.0)
    assert rover.qsos[0].my_grid == "FN32" and not rover.shows("further")


def test_with_no_grid_typing_works_and_logging_asks(operate):
    rover = operate(gps="none").type("w1xx fn42\n")
    assert rover.shows("Your own grid?") and not rover.qsos
    assert rover.type("zz00\n").shows("is not a grid")
    assert rover.type("fn31\n").qsos[0].my_grid == "FN31"


def test_a_grid_given_for_want_of_a_fix_yields_to_the_gps(operate):
    rover = operate().type("w1xx fn42\nfn31\n").be_at(FN32)
    assert rover.session.current.own_grid == "FN32"


def test_a_fixed_station_keeps_its_first_grid_and_is_warned_on_leaving(operate, sit_at):
    fixed = operate("cq-vhf-ssbcw", "W1XX").be_at(FN31, seconds=15)
    assert fixed.shows("The GPS puts you in FN31")
    fixed.close()
    fixed = sit_at(fixed.path).be_at(Position(41.985, -72.5))
    assert fixed.shows("this category stays within a 500 m circle")
    assert fixed.be_at(FN32).session.current.own_grid == "FN31"


def test_a_silent_receiver_shows_as_stale_with_its_age(rover):
    rover.lose_gps(GpsState.STALE, "Check the cable").wait(seconds=200)
    assert rover.tick().shows("GPS stale 3 min") and rover.shows("Check the cable")
    qso = rover.type("w1xx fn42\n").qsos[0]
    assert (qso.my_grid, qso.position) == ("FN31", None)


@pytest.mark.plants_a_bug
def test_a_bug_in_following_the_gps_is_told_once_and_costs_no_qso(rover, monkeypatch):
    rover.bells = 0
    monkeypatch.setattr("gridhop.gps.tracker.GridTracker.feed", lambda *_: 1 / 0)
    rover.fix(FN31).fix(FN31)
    assert rover.shows("A bug (ZeroDivisionError) while following the GPS") and rover.bells == 1
    assert rover.type("W1XX FN42\n").calls == ["W1XX"]


def test_a_terminal_that_hears_of_a_new_grid_and_its_first_qso_at_once_calls_the_grid_new(operate, sit_at):
    rover = operate().be_at(FN31)
    other = sit_at(rover.path, now=rover.now, gps="none")
    rover.drive(FN32).type("w1xx fn42\n")
    assert other.tick().shows("NEW GRID FN32")


@pytest.mark.parametrize(("keys", "calls"), [("\n", ["W2AA"]), ("xx fn42\n", ["W2AA", "K1XX"])])
def test_a_fix_answers_the_question_for_the_own_grid(operate, keys, calls):
    rover = operate().type("144 w2aa fn32\n" + "k1" * (len(calls) - 1)).be_at(FN31)
    assert rover.shows("Now in FN31. Enter logs it") and not rover.shows("Your own grid?")
    assert rover.type(keys).calls == calls and {qso.my_grid for qso in rover.qsos} == {"FN31"}
    assert rover.qsos[0].grid == "FN32"


def test_qsos_from_before_the_first_fix_are_named_when_it_comes(operate):
    day = operate("portable", "K1ABC/P", start=None).type("w1xx\nn2yy\n")
    assert not day.type(":check\n").shows("own grid")
    day.be_at(Position(42.51, -72.46)).type("k3zz\n")  # FN32: 18.5 steps of 5' east, and 12.2 of 2.5' north
    assert day.shows("QSOs 1-2 (W1XX N2YY). :setgrid FN32SM 1-2 gives them")
    assert day.type(":setgrid FN32SM 1-2\n").tick().qsos[0].sent["grid"] == "FN32SM" and not day.shows("gives them")
    assert day.type(":undo\n").tick().shows("gives them") and not day.type(":keep\n").tick().shows("gives them")
    for command in (":check\n", ":export\n"):
        assert day.type(command).shows("no own grid, though other QSOs have one")


def test_a_fix_ends_the_refusal_for_want_of_the_own_grid(operate):
    rover = operate().type("144 w2aa fn32\n\n")
    assert rover.shows("until you give your own grid")
    assert rover.be_at(FN31).shows("Now in FN31") and not rover.shows("until you give")
