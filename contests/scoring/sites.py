"""The own locators from which QSOs count, where a move of so many kilometres lets a station count again."""

import math
from collections.abc import Iterator

from ...gps.lines import DEGREE_M, Crossing, way_into
from ...gps.locator import Position, centre_of, is_grid, locator_at, neighbour, size_deg
from ..rulebook.kilometres import Distance

_MOST_RINGS = 40  # of locators around one's own: 185 km to the north


class Sites:
    def __init__(self, distance: Distance) -> None:
        self._distance = distance
        self._used: dict[str, None] = {}  # in order of first use
        self._ways_out: tuple[object, list[str]] = None, []  # and what they were worked out for

    def __bool__(self) -> bool:
        return bool(self._used)

    def add(self, locator: str) -> None:
        if is_grid(locator[:6]):
            self._used[locator[:6]] = None

    def near(self, locator: str) -> str:
        """The latest site that this locator is no move from. Empty if everyone counts from it."""
        if len(locator) < 6 or not is_grid(locator):
            return ""
        return next((site for site in reversed(self._used) if not self._distance.is_move(site, locator[:6])), "")

    def way_out(self, position: Position) -> Crossing | None:
        """The straight line into the nearest locator from which everyone counts."""
        if (inputs := (locator_at(position), len(self._used))) != self._ways_out[0]:
            self._ways_out = inputs, self._nearest_free(inputs[0])
        ways = (way_into(locator, position) for locator in self._ways_out[1])
        return min(ways, key=lambda way: way.distance_m, default=None)

    def _nearest_free(self, here: str) -> list[str]:
        """Every free locator that could be the nearest to some place in this one."""
        centre, (side_m, diagonal_m) = centre_of(here), _size_m(here)
        found: dict[str, float] = {}
        reach_m = float("inf")
        for ring in range(_MOST_RINGS):
            if (ring - 1) * side_m > reach_m:
                break
            for locator in _ring(here, ring):
                if (away_m := way_into(locator, centre).distance_m) <= reach_m and not self.near(locator):
                    found[locator], reach_m = away_m, min(reach_m, away_m + diagonal_m)
        return [locator for locator, away_m in found.items() if away_m <= reach_m]


def _size_m(locator: str) -> tuple[float, float]:
    """Its shorter side, and its diagonal."""
    width_deg, height_deg = size_deg(locator)
    width_m, height_m = width_deg * DEGREE_M * math.cos(math.radians(centre_of(locator).lat)), height_deg * DEGREE_M
    return min(width_m, height_m), math.hypot(width_m, height_m)


def _ring(centre: str, ring: int) -> Iterator[str]:
    steps = range(-ring, ring + 1)
    edge = ((east, north) for east in steps for north in steps if ring in (abs(east), abs(north)))
    return filter(None, (neighbour(centre, east, north, 6) for east, north in edge))
