"""Typing QSOs."""

from datetime import timedelta

import pytest

from gridhop.contests.boxes import THEIR_GRID


def facts(qso):
    return qso.band, qso.mode, qso.my_grid, qso.call, dict(qso.received)


def test_a_qso_is_logged_with_the_own_grid_on_the_lowest_band(rover):
    rover.type("w1xx fn42\n")
    assert [facts(qso) for qso in rover.qsos] == [("6m", "SSB", "FN31", "W1XX", {"grid": "FN42"})]
    assert rover.row("W1XX  ").startswith("1400 50 SSB FN31 W1XX FN42 1 MULT")
    assert rover.shows("Logged W1XX") and rover.shows("1 x 1 = 1")


def test_each_key_brings_the_verdict_up_to_date(rover):
    rover.type("w1xx fn42\n144\nw1xx")
    # The centres, 41.5 N 73 W and 42.5 N 71 W, are 111 km north and 165 km east of each other.
    assert rover.shows("+2 pts NEW MULT FN42 199 km ~055° back 237° from here: 50 done, 144 needed")
    rover.type("<escape>50\nw1x")
    assert not rover.shows("DUPE")
    assert rover.type("x").shows("DUPE worked at 1400")


def test_a_dupe_is_never_refused(rover):
    rover.type("w1xx fn42\nw1xx\n")
    assert rover.statuses == ["ok", "dupe"]


@pytest.mark.parametrize("end", ["\n", " "])
@pytest.mark.parametrize(
    ("word", "shown"),
    [("144200", "144.200 SSB"), ("144.200", "144.200 SSB"), ("144", "144 SSB"), ("2m", "144 SSB"), ("cw", "50 CW")],
)
def test_a_frequency_band_or_mode_in_the_call_field_logs_nothing(rover, word, shown, end):
    rover.type(word + end)
    assert shown in rover.lines[0]
    assert not rover.qsos and not rover.session.draft.is_begun


def test_a_number_outside_every_band_is_refused(rover):
    assert rover.type("161000\n").shows("161000 is not a band")


def test_arrows_change_band_only_while_nothing_is_typed(rover):
    assert rover.type("<right>").session.tuner.band == "2m"
    rover.type("w1x<left><left>a fn42\n")
    assert facts(rover.qsos[0])[::3] == ("2m", "WA1X")


@pytest.mark.parametrize(("grid", "reason"), [("1234", "two letters"), ("fn31zz", "A to X"), ("zz00", "A to R")])
def test_a_bad_grid_is_refused_with_the_reason_and_the_qso_is_kept(rover, grid, reason):
    assert rover.type(f"w1xx {grid}\n").shows(reason)
    rover.type("<ctrl+u>fn42\n")
    assert [qso.call for qso in rover.qsos] == ["W1XX"]


def test_enter_with_no_exchange_goes_to_it_and_force_logs_without(rover):
    assert rover.type("w1xx\n").shows("Type the grid that W1XX sent")
    rover.type("fn42\nn2yy:force\n")
    assert rover.statuses == ["ok", "no-exchange"]


def test_a_grid_is_prefilled_and_typing_replaces_it(rover):
    rover.type("w1xx fn42\n144\nw1xx")
    assert rover.shows("Grid FN42")
    assert rover.type(" fn43").shows("CHECK  FN43, but FN42 at 1400. Is /R missing?")
    assert rover.type("\n").qsos[1].grid == "FN43"


def test_a_rovers_grid_is_not_prefilled_even_without_its_r(rover):
    rover.type("n2yy/r fn30\n144\nn2yy/r")
    assert rover.session.draft[THEIR_GRID] == ""
    assert rover.type("<backspace><backspace>").session.draft[THEIR_GRID] == ""
    assert rover.type(" ").shows("CHECK  logged as N2YY/R at 1400")


def test_a_rover_counts_again_from_its_new_grid(rover):
    rover.type("n2yy/r fn30\nn2yy/r")
    assert rover.shows("a dupe on this band if still in FN30")
    rover.type(" fn20\nn2yy/r fn30\n")
    assert rover.statuses == ["ok", "ok", "dupe"]


@pytest.mark.parametrize("clear", ["<escape>", "<ctrl+w>", ":wipe\n", "<backspace>" * 4])
def test_a_prefilled_exchange_goes_with_its_call(rover, clear):
    rover.type(f"w1xx fn42\nw1xx{clear}n2yy")
    assert (rover.session.draft.call, rover.session.draft[THEIR_GRID]) == ("N2YY", "")


def test_a_wipe_can_be_undone(rover):
    rover.type("n2yy fn30\nw1xx fn4<escape>:undo\n2\n")
    assert [qso.call for qso in rover.qsos] == ["N2YY", "W1XX"]


def test_undo_takes_back_a_change_made_after_a_wipe(rover):
    rover.type("n2yy fn30\nw1<escape>:delete\n:undo\n")
    assert [qso.call for qso in rover.qsos] == ["N2YY"]


def test_plus_takes_the_last_station_to_its_next_band(operate):
    rover = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31")
    rover.type("222\nn2yy/r fn30\n+\n+\n+\n+")
    assert [(qso.band, qso.grid) for qso in rover.qsos] == [(band, "FN30") for band in ("1.25m", "70cm", "6m", "2m")]
    assert rover.shows("N2YY/R is not needed on any other band")


@pytest.mark.parametrize("slip", "+.")
def test_a_slip_of_the_finger_leaves_a_qso_alone(rover, slip):
    rover.type(f"w1xx fn42\nn2yy fn{slip}30\n")
    assert facts(rover.qsos[1]) == ("6m", "SSB", "FN31", "N2YY", {"grid": "FN30"})


def test_a_command_can_be_given_in_the_middle_of_a_qso(rover):
    rover.type("w1xx fn:band 144\n42\n")
    assert facts(rover.qsos[0]) == ("2m", "SSB", "FN31", "W1XX", {"grid": "FN42"})


def test_commands_complete_and_a_wrong_one_is_named(rover):
    assert rover.type(":se").shows("send serial setgrid")
    assert rover.type("t\t").shows(":setgrid GRID [N-M]")
    assert rover.type("<escape>:s\n").shows(":s could be :score")
    assert rover.type(":frob\n").shows("There is no command :frob")
    assert rover.type(":q\n").has_left


def test_reopening_resumes_grid_band_mode_and_a_half_typed_qso(rover, sit_at):
    rover.type(":grid fn32\n:hold\n144250\ncw\nw1xx fn4").close()
    again = sit_at(rover.path)
    assert "FN32? held" in again.lines[0] and "144.250 CW" in again.lines[0]
    again.type("2\n")
    assert facts(again.qsos[0]) == ("2m", "CW", "FN32", "W1XX", {"grid": "FN42"})


def test_outside_the_contest_qsos_are_practice_until_it_begins(operate):
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", "--edition", "2028", start=None)
    rover.type("w1xx fn42\n")
    assert rover.shows("PRACTICE contest 2028-07-01 1400, a guess") and rover.score == (1, 1)
    rover.wait(days=364).type("w1xx fn42\n")
    assert not rover.shows("PRACTICE")
    assert rover.statuses == ["outside-period", "ok"]


def test_after_the_contest_a_qso_is_kept_and_marked(rover):
    assert rover.wait(hours=24).shows("A QSO now scores nothing: outside the contest period")
    assert "PERIOD" in rover.type("w1xx fn42\n").row("FN42")
    assert rover.type(":start now\n").statuses == ["ok"]


def test_at_rest_the_screen_is_drawn_at_once_for_news_and_every_few_seconds_for_anything_else(operate, sit_at):
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", gps="none")

    def is_drawn(seconds):
        rover.now += timedelta(seconds=seconds)
        rover._uptime_s += seconds
        if has_changed := rover.view.tick(rover):
            rover.view.draw(*rover.size, rover.look)
        return has_changed

    assert [is_drawn(0.5) for _ in range(28)][4:].count(True) == 2
    sit_at(rover.path, gps="none").type("w1xx fn42\n")
    assert is_drawn(0)
