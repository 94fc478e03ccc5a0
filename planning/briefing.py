"""For each stop: the stations that the logbook and the call histories know, and what was made there before."""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from ..contests.amateur.bands import band_label
from ..contests.amateur.calls import home_call, is_on_the_move
from ..contests.log import Log
from ..gps.locator import bearing_deg, centre_of, distance_m, is_grid
from ..logbook.cards import GRID_BANDS, Card, card_of, earlier_qsos, in_band_order, told_bands
from ..logbook.histories import CallHistories
from ..storage.codec import to_time
from ..storage.records import PlannedStop
from ..text import counted
from .checks import Length
from .sites import rough_point

RANGE_M = 500_000
MOST_STATIONS = 40
_HALF_A_SQUARE_M = 125_000
_MOST_LOOKED_UP, _MOST_OUTINGS = 200, 3
_NEXT_DOOR_M = 5000  # so near, the way to the middle of a subsquare is no bearing
_HEARD = "FROM qsos JOIN files ON files.id = file WHERE shown AND NOT is_relayed"


@dataclass(frozen=True, slots=True)
class StationInRange:
    card: Card
    distance_m: float | None  # None from a square, and to a station whose place is in doubt
    bearing_deg: float | None

    @property
    def locator(self) -> str:
        return " or ".join(self.card.locators)

    @property
    def bands(self) -> str:
        return " ".join(map(band_label, self.card.bands))

    def way(self, length: Length) -> tuple[str, str]:
        """The bearing and the distance, marked if they are to the middle of a square."""
        mark = "~" * (len(self.locator) == 4)
        bearing = "" if self.bearing_deg is None else f"{mark}{round(self.bearing_deg) % 360:03}°"
        return bearing, "" if self.distance_m is None else mark + length(self.distance_m)


@dataclass(frozen=True, slots=True)
class EarlierStay:
    day: date
    square: str
    qsos: int
    grids: int
    bands: tuple[str, ...]

    def __str__(self) -> str:
        made = f"{counted(self.qsos, 'QSO')} with {counted(self.grids, 'grid')}"
        return f"From anywhere in {self.square} on {self.day}: {made}, on {' '.join(map(band_label, self.bands))}"


@dataclass(frozen=True, slots=True)
class Briefing:
    stations: Sequence[StationInRange] = ()  # those that have been worked first, and then the nearest
    more_stations: bool = False
    before: Sequence[EarlierStay] = ()

    def clockwise(self, most: int = MOST_STATIONS) -> list[StationInRange]:
        """The first so many, in the order in which a beam passes them."""
        return sorted(self.stations[:most], key=lambda each: (each.bearing_deg is None, each.bearing_deg, each.locator))


def briefings(
    stops: Sequence[PlannedStop], log: Log, log_id: str, index: sqlite3.Connection, histories: CallHistories
) -> list[Briefing]:
    worked, listed = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    query = f"SELECT DISTINCT qsos.call, substr(grid, 1, 4) {_HEARD} AND places = '' AND band IN ({GRID_BANDS})"
    for calls_in, pairs in ((worked, index.execute(query)), (listed, histories.calls_and_grids())):
        for call, grid in pairs:
            if grid and is_grid(grid[:4]) and not is_on_the_move(call) and home_call(call) != home_call(log.entry.call):
                calls_in[grid[:4]].append(call)
    centre = cache(centre_of)

    @cache
    def card(call: str) -> Card:
        return card_of(call, told_bands(index, call), histories.rows_of(call), earlier_qsos(index, call))

    def briefing(stop: PlannedStop) -> Briefing:
        here, calls = rough_point(stop) or centre(stop.locator), dict[str, bool]()
        for calls_in in (worked, listed):
            for away_m, square in sorted((distance_m(here, centre(square)), square) for square in calls_in):
                if away_m <= RANGE_M + _HALF_A_SQUARE_M and len(calls) < _MOST_LOOKED_UP:
                    calls |= {call: calls_in is listed for call in calls_in[square] if call not in calls}
        near = sorted(
            (calls[call], away_m, call)
            for call in calls
            if card(call).locators
            and (away_m := min(distance_m(here, centre(each)) for each in card(call).locators)) <= RANGE_M
        )
        stations = [_seen_from(stop, card(call)) for *_, call in near[:MOST_STATIONS]]
        return Briefing(stations, len(near) > MOST_STATIONS, _earlier_stays(index, stop.locator[:4], log_id))

    return list(map(briefing, stops))


def _seen_from(stop: PlannedStop, card: Card) -> StationInRange:
    if not ((here := rough_point(stop)) and card.sure_locator):
        return StationInRange(card, None, None)
    there = centre_of(card.sure_locator)
    away_m, is_square = distance_m(here, there), len(card.sure_locator) == 4
    if is_square and card.sure_locator == stop.locator[:4]:
        return StationInRange(card, None, None)
    return StationInRange(card, away_m, bearing_deg(here, there) if away_m > _NEXT_DOOR_M else None)


def _earlier_stays(index: sqlite3.Connection, square: str, log_id: str) -> list[EarlierStay]:
    rows = index.execute(
        "SELECT min(time), count(*), count(DISTINCT nullif(substr(grid, 1, 4), '')), group_concat(DISTINCT band) "
        f"{_HEARD} AND log_id != ? AND substr(my_grid, 1, 4) = ? GROUP BY file ORDER BY 1 DESC LIMIT ?",
        (log_id, square, _MOST_OUTINGS),
    )
    return [
        EarlierStay(to_time(first_s).date(), square, qsos, grids, in_band_order(bands.split(",")))
        for first_s, qsos, grids, bands in rows
    ]
