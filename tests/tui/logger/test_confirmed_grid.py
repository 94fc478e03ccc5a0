"""The own grid has a source and an age: no grid goes out unconfirmed without the screen saying so."""

from datetime import timedelta

import pytest

from gridhop.cli.main import main
from gridhop.gps.fix import GpsState
from support.operating import START
from support.places import place
from support.stations import stored_qsos

FN31, FN32, FN42 = place(-1000), place(1000), place(55_000, 55_000)
UNDO = "<ctrl+z>"


@pytest.fixture
def rover(operate):
    return operate().be_at(FN31)


def reopened(operator, sit_at, after=None, **keywords):
    operator.close()
    return sit_at(operator.path, now=operator.now + timedelta(**after or {}), **keywords)


def stay(operator, position, seconds=20):
    for _ in range(seconds):
        operator.fix(position)
    return operator


def is_flagged(operator, grid="FN31"):
    in_bar, at_send = f"{grid}?" in operator.lines[0], operator.shows(f"Send {grid}?")
    assert in_bar == at_send and operator.shows(f"Send {grid}")
    return in_bar


def test_reopened_with_no_fix_the_grid_shows_its_age_and_logging_goes_on(rover, sit_at):
    assert not is_flagged(rover)
    again = reopened(rover, sit_at, {"hours": 9}).lose_gps()
    assert "FN31? 9 h" in again.lines[0] and again.shows("Send FN31? 9 h")
    assert again.shows("FN31 was last confirmed 9 h ago") and again.bells == 0
    assert again.type("w1xx fn42\n").qsos[0].my_grid == "FN31" and is_flagged(again)
    assert not is_flagged(stay(again, FN31)) and not again.shows(":setgrid")


def test_after_a_power_cut_an_unchecked_clock_gives_the_grid_no_age(rover, sit_at):
    again = reopened(rover, sit_at, {"minutes": 3}, boot="second", synchronised=False).lose_gps()
    assert is_flagged(again) and again.shows("FN31 is not confirmed") and "Z?" in again.lines[0]


def test_a_lost_fix_rings_at_once_and_puts_the_grid_in_doubt_after_two_minutes(rover):
    bells = rover.bells
    assert rover.lose_gps(GpsState.NO_LINK, "gpsd is not running").shows("gpsd is not running")
    assert rover.bells == bells + 1 and not is_flagged(rover.wait(seconds=115))
    assert is_flagged(rover.wait(seconds=5)) and "FN31? 2 min" in rover.lines[0] and rover.bells == bells + 1


def test_a_fix_lost_while_driving_at_a_line_puts_the_grid_in_doubt_when_the_line_is_within_reach(rover):
    rover.drive(place(-500)).lose_gps()
    assert not is_flagged(rover.wait(seconds=15))  # 25 m/s
    assert is_flagged(rover.wait(seconds=10))


def test_a_fix_that_comes_and_goes_rings_once(rover):
    bells = rover.bells
    for _ in range(5):
        stay(rover.lose_gps().wait(seconds=3), FN31, 5)
    assert rover.bells == bells + 1


def test_a_reader_that_hangs_does_not_leave_the_fix_green(rover):
    assert "GPS stale 8 s" in rover.wait(seconds=7).lines[0] and rover.type("w1xx fn42\n").qsos[0].position is None


def test_with_no_gps_a_log_reopened_after_half_an_hour_is_in_doubt_until_the_grid_is_typed(operate, sit_at):
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", gps="none").wait(minutes=20).type("w1xx fn42\n")
    soon = reopened(rover.tick(), sit_at, {"minutes": 29}, gps="none")
    assert not is_flagged(soon)
    late = reopened(soon, sit_at, {"minutes": 1}, gps="none")
    assert is_flagged(late) and late.shows("Send FN31? 30 min")
    assert is_flagged(late.type("n2yy fn30\n").tick())
    assert not is_flagged(late.type(":grid fn31\n").tick())


def test_a_station_that_does_not_move_is_never_in_doubt(operate, sit_at):
    fixed = operate("cq-vhf-ssbcw", "W1XX", "--grid", "FN31")
    assert not is_flagged(reopened(fixed, sit_at, {"hours": 9}).lose_gps())


@pytest.mark.parametrize(("position", "grid"), [(FN42, "FN42"), (place(500), "FN32")])
def test_reopened_in_another_grid_the_grid_has_changed_by_the_time_a_fix_shows(rover, sit_at, position, grid):
    again = reopened(rover, sit_at, {"hours": 1})
    while "GPS 3D" not in again.fix(position).lines[0]:
        assert is_flagged(again)
    assert again.type("w1xx fn42\n").qsos[0].my_grid == grid and not is_flagged(again, grid)


@pytest.fixture
def named(rover):
    """Two QSOs went out as FN31 with no fix, after one with a fix, and the fix is now back in FN32."""
    rover.type("w1xx fn42\n").lose_gps().wait(minutes=10).type("n2yy fn30\nk1qq fn43\n")
    return stay(rover, FN32).type("w3zz fn20\n")


def test_when_the_fix_returns_in_another_grid_the_qsos_are_named_with_the_command_that_moves_them(named):
    assert named.shows("QSOs 2-3 (N2YY K1QQ) went out as FN31 with no fix, and you are now in FN32")
    assert named.shows(":setgrid FN32 2-3 moves them. But what you sent is what counts")
    named.type(":setgrid FN32 2-3\n").tick()
    assert [qso.my_grid for qso in named.qsos] == ["FN31", "FN32", "FN32", "FN32"] and not named.shows("went out as")
    assert named.type(UNDO).tick().shows(":setgrid FN32 2-3")


def test_named_qsos_stay_named_over_a_restart_at_every_terminal_and_under_their_present_numbers(named, sit_at):
    again = reopened(named, sit_at)
    other = sit_at(named.path, now=named.now, gps="none").type(":delete 1\n").tick()
    assert other.shows(":setgrid FN32 1-2") and again.tick().shows(":setgrid FN32 1-2")
    assert other.type(":keep\n").shows("Kept the grid of 2 QSOs as logged") and not again.tick().shows(":setgrid")
    assert other.type(UNDO).shows(":setgrid FN32 1-2")


def test_qsos_made_with_no_fix_before_a_power_cut_are_named_after_it(rover, sit_at):
    rover.lose_gps().wait(minutes=10).type("n2yy fn30\n")
    assert stay(reopened(rover, sit_at, boot="second"), FN42).shows(":setgrid FN42 1")


def test_qsos_from_paper_are_not_named(rover):
    rover.lose_gps().type(":paper\nn2yy fn30 1401\n:paper\n").wait(minutes=10)
    assert not stay(rover, FN32).shows(":setgrid")


def test_a_grid_typed_with_a_dead_gps_stands_until_the_gps_proves_another(rover):
    rover.lose_gps().wait(hours=2).type(":grid fn32\n").wait(minutes=5)
    assert not is_flagged(rover, "FN32") and not rover.shows("The GPS says")
    assert is_flagged(rover.wait(minutes=25), "FN32")
    assert not is_flagged(stay(rover, FN32), "FN32")
    assert rover.drive(place(-100)).shows("Send FN31")


def test_a_rove_by_typed_grids_with_a_dead_gps_is_not_put_in_question_when_it_recovers(rover):
    rover.lose_gps()
    for grid in ("FN32", "FN33", "FN42"):
        rover.wait(hours=1).type(f":grid {grid}\nw1xx fn43\n")
    assert not stay(rover, FN42).shows(":setgrid")


def test_typing_the_next_grid_names_the_qsos_that_went_out_unconfirmed_or_just_before(rover):
    rover.lose_gps().wait(hours=1).type("w1xx fn43\n:grid fn32\n")
    assert rover.tick().shows(":setgrid FN32 1")
    rover.type(":keep\nw1xx\n").wait(minutes=20).type("n2yy fn30\n").wait(minutes=2).type(":grid fn42\n")
    assert rover.tick().shows(":setgrid FN42 3 ")


def test_qsos_made_before_the_follower_starts_are_named_when_it_has_a_fix(rover, sit_at):
    early = reopened(rover, sit_at, {"hours": 3}, gps="none").type("w1xx fn43\nn2yy fn30\n")
    stay(sit_at(early.path, now=early.now), FN32)
    assert early.wait(seconds=20).shows(":setgrid FN32 1-2")


def test_confirming_a_held_grid_keeps_the_hold(rover):
    rover.type(":hold\n").lose_gps().wait(minutes=3).type(":grid fn31\n")
    assert not is_flagged(rover) and stay(rover, FN32).shows("you are holding FN31")


def test_a_typed_grid_gives_way_when_the_log_is_reopened_in_a_third(rover, sit_at):
    assert stay(reopened(rover.type(":grid fn32\n"), sit_at), FN42, 3).shows("Send FN42")


def test_undo_leaves_another_terminals_later_order(rover, sit_at):
    rover.type(":grid fn31\n")
    sit_at(rover.path, now=rover.now, gps="none").type(":hold\n")
    assert rover.tick().type(UNDO).shows("Another terminal has changed the grid since") and "held" in rover.lines[0]


def test_undoing_a_typed_grid_brings_back_the_old_one_as_confirmed_as_it_was(operate):
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", gps="none").type("w1xx fn42\n").tick()
    assert not is_flagged(rover.type(f":grid fn33\n{UNDO}"))


def test_a_terminal_with_a_working_source_stands_in_for_a_suspended_one(rover, sit_at):
    other = sit_at(rover.path, now=rover.now)
    for _ in range(8):
        other.wait(seconds=1)
    assert stay(other, FN32).shows("Send FN32") and "GPS 3D" in other.lines[0]
    stay(rover.wait(seconds=28), FN32, 15)
    assert [event.grid for event in other.tick().session.grid_changes] == ["FN31", "FN32"]


def test_a_grid_typed_at_another_terminal_is_confirmed_at_this_one_too(rover, sit_at):
    rover.lose_gps().wait(hours=2)
    sit_at(rover.path, now=rover.now, gps="none").type(":grid fn32\n")
    assert not is_flagged(rover.tick(), "FN32")


def test_a_grid_typed_against_a_fix_stands_until_the_station_has_been_there_and_driven_on(rover, sit_at):
    stay(rover.type(":grid fn32\n"), FN31)
    assert rover.shows("The GPS says FN31, but you are giving out FN32") and is_flagged(rover, "FN32")
    rover.drive(place(-2000), place(-90), place(-450), stay_s=20)
    again = stay(reopened(rover, sit_at), place(-450))
    assert again.shows("Send FN32")
    assert again.drive(place(-560)).shows("Send FN31") and not again.shows("The GPS says")


def test_picking_the_other_side_of_a_line_needs_no_auto_afterwards(rover):
    rover.drive(place(-10), stay_s=30).type(":grid fn32\n")
    assert not is_flagged(stay(rover, place(-10), 60), "FN32")
    assert rover.drive(FN31).shows("Send FN31")


def test_hold_stands_until_auto_and_each_crossing_rings(rover):
    rover.type(":hold\n")
    rings = []
    for position in (FN32, FN31, FN32):
        bells = rover.bells
        rings.append(rover.drive(position).bells - bells)
    assert rings == [1, 1, 1] and rover.shows("The GPS says FN32, but you are holding FN31")
    assert stay(rover.type(":auto\n"), FN32, 2).shows("Send FN32")


def test_auto_confirms_nothing(rover):
    assert is_flagged(rover.lose_gps().wait(hours=1).type(":hold\n:auto\n").tick())


def test_undoing_a_typed_grid_lets_the_gps_lead_at_once(rover):
    assert rover.type(f":grid fn13\n{UNDO}").drive(place(150)).shows("Send FN32")


def test_a_half_typed_qso_that_lies_for_five_minutes_takes_the_present_grid(rover):
    rover.type("w1xx").drive(FN32, stay_s=200)
    assert rover.shows("This QSO keeps FN31")
    assert stay(rover, FN32, 25).shows("The half-typed QSO now takes FN32, not FN31")
    assert rover.type(" fn42\n").qsos[0].my_grid == "FN32"


@pytest.mark.parametrize("types_before_the_fix", [False, True])
def test_a_half_typed_qso_takes_the_present_grid_over_a_restart(rover, sit_at, types_before_the_fix):
    rover.type("w1xx fn42\nw")
    again = reopened(rover, sit_at, {"minutes": 2}).type("1" * types_before_the_fix)
    assert stay(again, FN42, 5).shows("The half-typed QSO now takes FN42, not FN31")
    again.type("1" * (not types_before_the_fix) + "xx\n")
    assert [qso.my_grid for qso in again.qsos] == ["FN31", "FN42"] and again.statuses == ["ok", "ok"]


@pytest.fixture
def slow_clock(operate):
    """Five QSOs by a clock that is three hours slow, with no fix yet."""
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", synchronised=False)
    rover.slow_by = timedelta(hours=3)
    for letter in "abcde":
        rover.type(f"w1x{letter} fn42\n").wait(minutes=1)
    return rover


def test_qsos_logged_by_a_clock_that_is_then_corrected_are_named_with_the_exact_shift(slow_clock, sit_at):
    assert "14:05Z?" in slow_clock.lines[0]
    stay(slow_clock, FN31).type("n2yy fn30\n")
    assert "17:05Z " in slow_clock.lines[0] and slow_clock.shows(":shift +3h 1-5 mends them")
    again = reopened(slow_clock, sit_at, synchronised=False)
    assert "17:05Z " in again.lines[0]
    again.type(":shift +3h 1-5\n").tick()
    assert [f"{qso.time:%H%M}" for qso in again.qsos] == ["1700", "1701", "1702", "1703", "1704", "1705"]
    assert not again.shows(":shift")


def test_keeping_the_grid_leaves_the_time_in_question_and_check_names_both(slow_clock, capsys):
    stay(slow_clock, FN32)
    main(["check", str(slow_clock.path)])
    said = " ".join(capsys.readouterr().out.split())
    assert "type :setgrid FN32 1-5 or :keep" in said and "type :shift +3h 1-5 or :keep" in said
    assert slow_clock.type(":keep\n").shows(":shift +3h 1-5 mends") and not slow_clock.shows(":setgrid")
    slow_clock.size = (132, 43)
    assert slow_clock.type(":check\n").shows("a clock that was later corrected")


def test_a_qso_that_was_set_aside_gets_the_correction_of_the_clock_too(slow_clock):
    stay(slow_clock.type("n2yy fn30<escape>"), FN31).type(":restore 1\n\n")
    assert f"{slow_clock.qsos[-1].time:%H%M}" == "1705" and slow_clock.shows(":shift +3h 1-5 ")


def test_a_clock_that_proves_right_names_nothing(slow_clock):
    slow_clock.slow_by = timedelta(seconds=20)
    assert not stay(slow_clock, FN31).shows(":shift")


def test_qsos_by_a_clock_that_was_never_checked_are_named_if_it_is_wrong_after_a_power_cut(slow_clock, sit_at):
    again = reopened(slow_clock, sit_at, boot="second", synchronised=False)
    again.slow_by = timedelta(hours=4)
    assert stay(again, FN31).shows("If it was as wrong then, type :shift +4h 1-5")


def test_check_and_export_list_a_qso_whose_own_fix_lies_outside_the_grid_that_it_sent(rover, capsys, tmp_path):
    rover.type(":hold\n").drive(place(90), stay_s=5).type("w1xx fn42\n").drive(place(2000)).type("n2yy fn30\n")
    assert [qso.time > START for qso in stored_qsos(rover.path)] == [True, True]
    capsys.readouterr()
    for command in (["check"], ["export", "-o", str(tmp_path / "out.cbr")]):
        main([*command, str(rover.path)])
        said = " ".join("".join(capsys.readouterr()).split())
        assert "N2YY" in said and "sent FN31 from FN32, 2.0 km outside it" in said and "W1XX" not in said


@pytest.fixture
def old_outing(operate):
    return operate("portable", "K1ABC/P", "--grid", "FN31", "--summit", "W1/HH-001", start=None, gps="none").type(
        "W1XX\n"
    )


def test_a_qso_that_is_made_in_doubt_vouches_for_neither_its_grid_nor_its_summit(old_outing, sit_at):
    again = reopened(old_outing, sit_at, {"days": 20}, gps="none").type("N2YY\n").tick()
    for _ in range(2):
        assert "FN31?" in again.lines[0] and again.shows("last confirmed 20 days ago") and again.shows("earlier outing")
        again = reopened(again, sit_at, {"minutes": 1}, gps="none").tick()
    again.type(":grid FN31\n:summit\nK1QQ\n").tick()
    assert "FN31?" not in again.lines[0] and not again.shows("earlier outing")


@pytest.mark.parametrize("gap_s", [1, 30, 600])
@pytest.mark.parametrize("fixes", [1, 2, 3, 5])
def test_a_qso_between_the_return_of_the_fix_and_the_change_of_grid_is_named_too(rover, gap_s, fixes):
    stay(rover, FN31).lose_gps().wait(seconds=gap_s).type("n2yy fn30\nk1qq fn43\n")
    stay(rover, place(2000), fixes).type("w3zz fn20\n")
    last = 3 if rover.qsos[2].my_grid == "FN31" else 2
    assert stay(rover, place(2000)).shows(f":setgrid FN32 1-{last} ")


@pytest.mark.parametrize("fixes", [0, 2])
def test_a_qso_whose_grid_was_keyed_before_the_returning_fix_changes_the_grid_is_named_too(rover, fixes):
    rover.lose_gps().wait(minutes=10).type("n2yy fn30\nk1qq fn43\n")
    stay(rover, place(2000), fixes).type("w3zz fn2").session.current.grid_was_sent()
    stay(rover, place(2000)).type("0\n")
    assert rover.qsos[2].my_grid == "FN31" and rover.tick().shows(":setgrid FN32 1-3 ")


def test_the_own_grid_keeps_its_place_in_the_bar_whatever_the_dial_shows(operate):
    rover = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", size=(76, 24)).be_at(place(-15_000))
    bars = [rover.type(f"{dial}\n").lines[0] for dial in ("50", "144.2", "1296.1\ncw", "10368.1\nssb")]
    assert len({bar.index("FN31") for bar in bars}) == 1 and len({"ARRL" in bar for bar in bars}) == 2


def test_a_fix_says_nothing_of_the_qsos_of_an_earlier_outing(old_outing, sit_at):
    again = reopened(old_outing, sit_at, {"days": 20}).type("N2YY\n")
    assert stay(again, FN42).shows("QSO 2 (N2YY) went out as FN31") and not again.shows(" 1-2")


def test_fixes_that_queued_while_the_logger_was_stopped_bear_out_no_qso(rover):
    rover.now += timedelta(seconds=40)
    rover._uptime_s += 40
    rover.type("w1xx fn4").fix(FN31).type("2\n")
    assert rover.qsos[0].my_grid == "FN31" and stay(rover, place(490)).shows(":setgrid FN32 1")


def test_a_qso_that_keeps_its_grid_keeps_its_fix_and_check_has_no_objection(operate, capsys):
    rover = operate().be_at(place(-150)).type("w1xx fn4").drive(place(170), stay_s=40)
    assert rover.shows("This QSO keeps FN31")
    rover.type("2\n").fix(place(170)).type("n2yy fn30\n")
    assert [qso.my_grid for qso in rover.qsos] == ["FN31", "FN32"] and rover.qsos[0].position.lat < 42
    main(["check", str(rover.path)])
    assert "W1XX" not in (said := capsys.readouterr().out) and "N2YY" not in said
