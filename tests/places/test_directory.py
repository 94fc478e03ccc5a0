"""Finding places by reference and by position."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from gridhop.diagnostics import diagnostics_path
from gridhop.gps.locator import Position
from gridhop.places.directory import Directory, Place
from gridhop.places.index import index_path
from support.lists import install_places

DAY = date(2026, 6, 1)
HERE = Position(45, 10)
DEGREE_M = 111_195
SUMMIT = Place("sota", "I/LO-001", "Cima", Position(46, 10), 8, 2100, (), date(2010, 3, 1), date(2026, 6, 1))
PARK = Place("pota", "US-0001", "Two States", Position(43, 10), areas=("US-NC", "US-TN"))
RESERVE = Place("wwff", "IFF-0001", "Riserva", Position(44.5, 10))


def references(found):
    return [near.place.reference for near in found]


def test_a_place_comes_back_whole_by_its_reference_however_typed():
    install_places(SUMMIT, PARK, RESERVE)
    found = map(Directory().find, ("i/lo-001", "US-0001", " k-0001", "IFF-0001", "US-0002", "", "' OR 1 --", "\ud800"))
    assert list(found) == [SUMMIT, PARK, PARK, RESERVE, None, None, None, None]


def test_the_nearest_come_first_with_distance_and_bearing():
    install_places(SUMMIT, PARK, RESERVE)
    found = Directory().nearby(HERE, DAY, 5)
    assert references(found) == ["IFF-0001", "I/LO-001", "US-0001"]
    assert [near.distance_m for near in found] == pytest.approx([DEGREE_M / 2, DEGREE_M, 2 * DEGREE_M], abs=1)
    assert [near.bearing_deg for near in found] == pytest.approx([180, 0, 180])
    assert references(Directory().nearby(HERE, DAY, 1)) == ["IFF-0001"]
    assert references(Directory().nearby(HERE, DAY, 5, programme="pota")) == ["US-0001"]
    assert Directory().nearby(HERE, DAY, 0) == []


@pytest.mark.parametrize(
    ("day", "active"),
    [(date(2010, 2, 28), False), (date(2010, 3, 1), True), (date(2026, 6, 1), True), (date(2026, 6, 2), False)],
)
def test_a_summit_is_offered_from_its_first_day_to_its_last(day, active):
    install_places(SUMMIT)
    assert SUMMIT.is_active(day) is active
    assert bool(Directory().nearby(HERE, day, 1)) is active


def test_a_park_that_is_retired_or_has_no_position_is_found_but_not_offered():
    retired, nowhere = Place("pota", "US-0002", "Gone", HERE, retired=True), Place("pota", "US-0003", "Lost", None)
    install_places(retired, nowhere)
    assert Directory().nearby(HERE, DAY, 5) == []
    assert [Directory().find("US-0002"), Directory().find("US-0003")] == [retired, nowhere]
    assert not retired.is_active(DAY) and nowhere.is_active(DAY)


def test_the_search_agrees_with_trying_every_place_anywhere_on_earth():
    dice = random.Random(17)

    def around(lat, lon, spread):
        return Position(max(-90, min(90, dice.gauss(lat, spread))), (dice.gauss(lon, 3 * spread) + 180) % 360 - 180)

    def cosine(one, other):
        a, b, across = map(math.radians, (one.lat, other.lat, one.lon - other.lon))
        return math.sin(a) * math.sin(b) + math.cos(a) * math.cos(b) * math.cos(across)

    centres = [(-17, 180, 1), (86, 0, 1), (75, 90, 4), (47, 11, 0.1), (-80, -170, 3)]
    last_days = [date(2020, 1, 1), date.max, date.max]
    places = [
        Place("sota", f"X/AA-{number}", "", around(*dice.choice(centres)), valid_to=dice.choice(last_days))
        for number in range(3000)
    ]
    install_places(*places)
    corners = [Position(*pair) for pair in ((90, 0), (-90, 0), (-17, 180), (-17, -180), (-49, -123), (-47, -169))]
    for here in [*corners, *(around(*centre) for centre in [*centres, (0, 0, 60)] * 6)]:
        active = (place for place in places if place.valid_to > DAY)
        expected = sorted(active, key=lambda place: -cosine(here, place.position))[:12]
        assert [near.place for near in Directory().nearby(here, DAY, 12)] == expected


def test_a_new_index_is_used_at_once_from_any_thread():
    directory = Directory()
    assert not directory.has("pota") and directory.find("US-0001") is None and directory.nearby(HERE, DAY, 3) == []
    install_places(PARK)
    assert directory.has("pota") and not directory.has("sota")
    install_places(Place("pota", "US-0001", "Renamed", None))
    with ThreadPoolExecutor() as pool:
        assert pool.submit(directory.find, "US-0001").result().name == "Renamed"
    assert not diagnostics_path().exists()


@pytest.mark.parametrize("damage", [lambda _: b"", lambda _: b"<html>" * 999, lambda data: data[:5000]])
def test_a_damaged_index_is_traced_and_the_other_lists_still_answer(damage):
    install_places(SUMMIT, PARK)
    index_path("sota").write_bytes(damage(index_path("sota").read_bytes()))
    assert not Directory().has("sota") and Directory().find("I/LO-001") is None
    assert references(Directory().nearby(HERE, DAY, 5)) == ["US-0001"]
    assert "reading sota.index" in diagnostics_path().read_text()
