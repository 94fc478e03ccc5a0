"""What each contest allows, from the sponsors' rules."""

import pytest

from gridhop.contests.rulebook.spotting import Aid
from gridhop.errors import GridhopError
from gridhop.station.equipment import Equipment
from gridhop.station.station import Station
from support.operating import new_log

ASKS = None


def open_station(folder, *arguments):
    return Station(new_log(folder, *arguments), Equipment())


@pytest.mark.parametrize(
    ("arguments", "see", "self_spot", "beacon"),
    [
        ("cq-vhf K1ABC/R --edition 2005", ASKS, ASKS, ASKS),
        ("cq-vhf K1ABC/R --edition 2024", True, False, True),
        ("cq-vhf W1XX --edition 2024", True, False, False),
        ("cq-vhf-ssbcw K1ABC/R", True, True, True),
        ("cq-vhf-digi W1XX", True, True, True),
        ("arrl-vhf-jan K1ABC/R", True, True, True),
        ("arrl-222 W1XX", True, True, True),
        ("cq-wpx-rtty W1XX --edition 2009", True, False, False),
        ("cq-wpx-rtty W1XX --choose assisted=assisted", True, False, False),
        ("cq-wpx-rtty W1XX --category multi-two", True, False, False),
        ("cq-wpx-rtty W1XX", ASKS, False, False),
        ("cq-wpx-rtty W1XX --choose overlay=classic", False, False, False),
        ("iaru-r1-145 OK1XX", ASKS, ASKS, ASKS),
    ],
)
def test_each_edition_and_category_has_its_rulings(tmp_path, arguments, see, self_spot, beacon):
    with open_station(tmp_path, *arguments.split()) as station:
        assert [station.permissions.verdict(aid) for aid in Aid] == [see, self_spot, beacon]


def test_a_refusal_names_the_rule_and_no_answer_overrules_it(tmp_path):
    with open_station(tmp_path, "cq-wpx-rtty", "W1XX") as station:
        station.permissions.answer(Aid.SELF_SPOT, True)
        with pytest.raises(GridhopError, match=r"CQ WPX RTTY bars spotting yourself: rule X\.D"):
            station.permissions.require(Aid.SELF_SPOT)


def test_an_answer_holds_for_every_terminal_of_the_log(tmp_path):
    with open_station(tmp_path, "iaru-r1-145", "OK1XX") as first, Station(first.file.path, Equipment()) as second:
        assert second.permissions.verdict(Aid.SEE) is ASKS
        first.permissions.answer(Aid.SEE, True)
        first.permissions.answer(Aid.SELF_SPOT, False)
        second.tick()
        assert [second.permissions.verdict(aid) for aid in Aid] == [True, False, ASKS]


def test_a_yes_to_spots_makes_the_entry_assisted(tmp_path):
    with open_station(tmp_path, "cq-wpx-rtty", "W1XX") as station:
        station.permissions.answer(Aid.SEE, True)
        assert station.live_log.entry.choices["assisted"] == "ASSISTED" and station.permissions.allows(Aid.SEE)
