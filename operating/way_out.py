"""How far it is to drive until everyone counts again, where a move of so many kilometres does that."""

import math
from collections.abc import Iterator
from functools import lru_cache

from ..contests.scoring.sites import Sites
from ..gps.lines import DEGREE_M, Crossing, way_into
from ..gps.locator import Position, centre_of, locator_at, neighbour, size_deg

_MOST_RINGS = 40  # of locators around one's own: 185 km to the north


def way_out(sites: Sites, position: Position) -> Crossing | None:
    """The straight line into the nearest locator from which everyone counts."""
    ways = (way_into(locator, position) for locator in _nearest_free(sites, locator_at(position)))
    return min(ways, key=lambda way: way.distance_m, default=None)


@lru_cache(maxsize=2)
def _nearest_free(sites: Sites, here: str) -> list[str]:
    """Every free locator that could be the nearest to some place in this one."""
    centre, (side_m, diagonal_m) = centre_of(here), _size_m(here)
    found: dict[str, float] = {}
    reach_m = float("inf")
    for ring in range(_MOST_RINGS):
        if (ring - 1) * side_m > reach_m:
            break
        for locator in _ring(here, ring):
            if (away_m := way_into(locator, centre).distance_m) <= reach_m and not sites.near(locator):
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
