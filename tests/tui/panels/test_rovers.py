"""`:rovers`, and what word of a rover's place does to the needed list."""

from datetime import timedelta

import pytest

from gridhop.operating import rovers
from gridhop.operating.sighting import Sighting
from support.operating import START


def at(minutes):
    return START + timedelta(minutes=minutes)


@pytest.fixture
def june(operate):
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", bands=("6m", "2m", "70cm"))


@pytest.fixture
def word(monkeypatch):
    sightings = []
    monkeypatch.setattr(rovers, "SOURCES", (lambda _: sightings,))
    return sightings


def test_each_rover_has_its_last_grid_its_age_its_count_and_its_bands_left(june):
    assert june.type(":rovers\n").shows("No rover is known yet")
    june.type("k2xx/r fn32 50,144,432\nk2xx/r fn32\nw1xx fn42\n").wait(minutes=10).type("n3yy/r fn20\n")
    june.wait(minutes=5)
    assert june.shows("N3YY/R 1/100 FN20 worked 5 min ago") and june.shows("left: 144? 432? K2XX/R")
    assert june.shows("K2XX/R 3/100 FN32 worked 15 min ago") and june.shows("none left")  # the dupe is not counted
    assert "W1XX" not in june.text
    assert june.type("k2xx/r fn33\n").shows("K2XX/R 4/100 FN33 worked 0 min ago") and june.shows("left: 144 432 N3YY")
    assert june.type(":undo\n:grid fn41\n").shows("left: 50 144 432")


def test_taking_a_rover_offers_its_last_grid_as_a_guess(june):
    june.type("k2xx/r fn32\n:rovers\n.\n")
    assert [(qso.band, qso.grid, qso.guessed) for qso in june.qsos] == [("6m", "FN32", False), ("2m", "FN32", True)]
    assert june.tick().shows("FN32? worked")


def test_later_word_moves_a_rover_and_makes_it_needed_again(june, word):
    june.type("k2xx/r fn32 50,144,432\n!").wait(minutes=25)
    word.append(Sighting("K2XX/R", "FN22AA", at(-5), "APRS"))
    assert june.tick().shows("No station in the log is needed")
    word.append(Sighting("K2XX/R", "FN33AB", at(20), "APRS"))
    # (4 + 4 points) x (3 + 3 grids + our own) - 4 x 4
    assert june.tick().row("K2XX").startswith("▸K2XX/R FN33? +40")
    assert june.type(":rovers\n").shows("FN33AB? APRS 5 min ago")
    assert june.type(".\n").qsos[-1].guessed and june.qsos[-1].grid == "FN33"


def test_a_rover_that_is_not_in_the_log_is_needed_only_in_range_and_while_there_is_word(june, word):
    word += [Sighting(call, grid, START, "APRS") for call, grid in [("K2XX/R", "FN32"), ("W6XX/R", "CM87")]]
    word.append(Sighting("K1ABC/R", "FN31", START, "APRS"))
    assert june.type("!").shows("K2XX/R FN32?") and "W6XX" not in june.text and june.text.count("K1ABC") == 1
    word.clear()
    assert "K2XX" not in june.tick().text


def test_a_plan_gives_way_to_where_the_rover_was_worked_lately(june, word):
    word += [Sighting("K2XX/R", "FN33", at(10), "plan", at(60)), Sighting("K2XX/R", "FN34", at(90), "plan", at(120))]
    assert june.type(":rovers\n").shows("K2XX/R 0/100 due FN33 1410")
    june.type("k2xx/r fn32\n").wait(minutes=15)
    assert june.shows("FN32 worked 15 min ago") and june.shows("due FN33 1410")
    assert june.wait(minutes=10).shows("FN33? plan until 1500") and june.shows("due FN34 1530")
    assert june.wait(minutes=45).shows("FN33? plan 10 min ago")
