"""The grids along a route."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..gps.lines import between, distance_outside_m
from ..gps.locator import Position, distance_m, square_at
from ..storage.records import GridOnRoute, PlannedRoute

_MOST_DRAWN = 1500
_WANDER_M = 30.0  # of a receiver that is parked on a line


def route_through(positions: Sequence[Position]) -> PlannedRoute:
    """The road is taken to be straight between two points, so the grids between them are found however far apart."""
    crossings = [GridOnRoute(square_at(positions[0]), 0.0)]
    along_m, is_well_in = 0.0, True
    cell = _cell(positions[0])
    for start, end in pairwise(positions):
        length_m = distance_m(start, end)
        if _cell(end) != cell or not is_well_in:
            for share, middle, last in _pieces(start, end):
                if (grid := square_at(middle)) != crossings[-1].grid:
                    if not is_well_in and grid == crossings[-2].grid:
                        del crossings[-1]
                        is_well_in = True
                    else:
                        crossings.append(GridOnRoute(grid, along_m + share * length_m))
                        is_well_in = False
                is_well_in = is_well_in or distance_outside_m(crossings[-2].grid, last) > _WANDER_M
                cell = _cell(middle)
        along_m += length_m
    drawn = [*positions[: -1 : len(positions) // _MOST_DRAWN + 1], positions[-1]]
    rounded = tuple(Position(round(each.lat, 4), round(each.lon, 4)) for each in drawn)
    return PlannedRoute(rounded, tuple(crossings), along_m)


def _cell(position: Position) -> tuple[float, float]:
    """Tells squares apart far more quickly than their names do."""
    return position.lat // 1, position.lon // 2


def _pieces(start: Position, end: Position) -> Iterator[tuple[float, Position, Position]]:
    """For each square on the way: the share of the way at which it is entered, a point in it, and where it is left."""
    east = (end.lon - start.lon + 180) % 360 - 180
    shares = {0.0, 1.0, *_lines(start.lat, end.lat - start.lat), *_lines(start.lon / 2, east / 2)}
    for first, last in pairwise(sorted({round(share, 12) for share in shares})):
        yield first, between(start, end, (first + last) / 2), between(start, end, last)


def _lines(start: float, change: float) -> Iterator[float]:
    """The shares of the change at which a whole number is passed."""
    low, high = sorted((start, start + change))
    return ((line - start) / change for line in range(math.floor(low) + 1, math.ceil(high)))
