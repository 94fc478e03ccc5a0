"""ARRL 10 GHz and Up at the keyboard. A row of locators is 4.63 km, so a move of 16 km takes four."""

import random
from datetime import timedelta

import pytest

from gridhop.cli.main import main
from gridhop.gps.locator import Position
from gridhop.operating.rovers import RoverList
from support.ten_ghz import AUGUST, SEPTEMBER, made_up_locator, recount

HOUR = timedelta(hours=1)


def north(rows):
    """Of the middle of FN31MA."""
    return Position(41 + (rows + 0.5) / 24, -74 + 12.5 / 12)


@pytest.fixture
def enter(operate):
    def enter(*flags, now=AUGUST + HOUR, **keywords):
        return operate("arrl-10g", "K1ABC", "--edition", "2026", *flags, start=None, now=now, **keywords)

    return enter


def test_the_screen_counts_down_the_drive_and_rings_once_everyone_counts(enter):
    rover = enter().be_at(north(0))
    assert not rover.shows("Everyone counts")
    rover.type("W1XX FN32MA\n").drive(north(2.1), stay_s=5)
    assert rover.shows("Everyone counts again in 6.5 km N, at FN31ME")  # 1.4 rows
    assert rover.type("W1XX FN32MA").shows("DUPE") and rover.shows("once you are 16 km from FN31MA")
    bells = rover.type("<escape>").bells
    assert rover.drive(north(3)).bells == bells
    assert rover.drive(north(3.6)).shows("FN31ME is far enough") and rover.bells == bells + 1
    assert not rover.shows("now in FN31MD")
    assert rover.shows("Everyone counts from here") and rover.type("W1XX FN32MA").shows("+93 pts")
    assert rover.type("\n").shows("Everyone counts again in") and rover.score == (304, 1)


def test_a_station_may_have_moved_so_its_old_locator_is_a_guess_and_a_new_one_no_doubt(enter):
    home = enter("--grid", "FN31MA", gps="none").type("W1XX FN32MA\n+\n")
    assert [(qso.band, qso.guessed) for qso in home.qsos] == [("3cm", False), ("1.25cm", False)]
    assert home.wait(hours=1).type("47G\nW1XX\n").qsos[-1].guessed
    assert home.wait(hours=1).type("10G\nW1XX FN32ME").shows("+130 pts") and not home.shows("CHECK")


def test_august_still_counts_in_september_and_the_weeks_between_do_not(enter, sit_at):
    august = enter("--grid", "FN31MA", gps="none").type("W1XX FN32MA\n")
    august.close()
    between = sit_at(august.path, now=AUGUST + 240 * HOUR, gps="none")
    assert between.shows("It goes on at 2026-09-19 0900") and not between.shows("PRACTICE")
    between.close()
    september = sit_at(august.path, now=SEPTEMBER + HOUR, gps="none")
    assert september.type("W1XX FN32MA").shows("DUPE worked at 1000 on 15 Aug") and september.shows("211 points")
    assert september.session.stays()[0].time == 47 * HOUR  # from 1000 in August, and one hour of September


def test_practice_between_the_weekends_does_not_hide_september(enter, sit_at):
    early = enter("--grid", "FN31MA", gps="none", now=SEPTEMBER - 48 * HOUR).type("W1XX FN32MA\n")
    assert early.shows("PRACTICE contest 2026-09-19 0900")
    early.wait(hours=49).type("W2XX FN31MA\n").close()
    assert sit_at(early.path, now=SEPTEMBER + 100 * HOUR, gps="none").statuses == ["outside-period", "ok"]


@pytest.mark.parametrize("seed", range(3))
def test_the_score_is_the_recount_after_every_edit_and_in_the_file(seed, enter, tmp_path, capsys):
    chance, rover = random.Random(seed), enter("--grid", "FN31XX", gps="none")
    for step in range(40):
        number = chance.choice([qso.id for qso in rover.qsos] or [1])
        if step < 12 or chance.random() < 0.4:
            rover.wait(minutes=10).type(f":grid {made_up_locator(chance)}\n{chance.choice(['10G', '10G', '24G'])}\n")
            before = recount(rover.qsos)
            rover.type(f"{chance.choice(['W1XX', 'K2YY'])} {made_up_locator(chance)}")
            shown = rover.text
            gain = recount(rover.type("\n").qsos) - before
            assert (f"+{gain} pt" if gain else "DUPE") in shown
        else:
            edits = [f":delete {number}", f":exclude {number}", f":setgrid {made_up_locator(chance)} {number}", ":undo"]
            rover.type(f"{chance.choice(edits)}\n")
        rover.type("<escape>")
        assert rover.session.scorer.score == recount(rover.qsos)
    assert "dupe" in rover.statuses
    assert main(["export", str(rover.path), "-o", str(tmp_path / "out.cbr")]) == 0
    capsys.readouterr()
    assert main(["score", str(tmp_path / "out.cbr")]) == 0
    assert f"Score: {recount(rover.qsos):,}\n" in capsys.readouterr().out


@pytest.mark.parametrize("word", ["144", "145", "144.1", "2m"])
def test_the_liaison_band_is_not_taken_for_gigahertz(enter, word):
    home = enter("--grid", "FN31MA", gps="none").type(f"{word}\n")
    assert home.session.tuner.band == "2m" and home.shows("not a band of this contest")
    assert home.type("122\n").session.tuner.band == "2.5mm"


def test_a_station_in_a_second_locator_is_a_rover_and_a_doubt_leaves_the_bearing(enter):
    home = enter("--grid", "FN31MA", gps="none").type("N2YY FN30MA\nW1XX FN32MA\n24G\nW1XX FN32MB")
    assert home.shows("CHECK") and home.shows("116 km 000° back 180°")  # 25 rows
    home.type("\n:rovers\n")
    assert [rover.call for rover in RoverList(home.session).rows] == ["W1XX"]


def test_paper_asks_for_its_weekend_and_doubts_a_time_that_is_still_to_come(enter):
    home = enter("--grid", "FN31MA", gps="none", now=SEPTEMBER + HOUR).type(":paper\n")
    assert home.shows("Type :paper 2026-08-15 or :paper 2026-09-19") and not home.session.current.paper
    assert not home.type("<escape>:paper 2026-09-19\n0930 W1XX FN32MA\n").shows("still to come")
    assert home.type("1600 N2YY FN30MA\n").shows("2026-09-19 1600 is still to come")


def test_on_paper_too_the_next_band_keeps_the_locator_that_was_just_typed(enter):
    home = enter("--grid", "FN31MA", gps="none", now=SEPTEMBER + HOUR)
    home.type(":paper 2026-08-15\n1420 K2DH FN22AA\n+1425\n")
    assert [(qso.band, qso.guessed) for qso in home.qsos] == [("3cm", False), ("1.25cm", False)]
