"""How far it is to the lines and corners of a grid. A `length` of 6 means those of a subsquare."""

import math
from dataclasses import dataclass
from functools import lru_cache

from .locator import (
    EARTH_RADIUS_M,
    Position,
    bearing_deg,
    centre_of,
    distance_m,
    grid_at,
    neighbour,
    size_deg,
    square_at,
)

DEGREE_M = math.radians(EARTH_RADIUS_M)

# Steps east and north to the grid beyond each side, by the bearing of that side.
_SIDES = {0.0: (0, 1), 90.0: (1, 0), 180.0: (0, -1), 270.0: (-1, 0)}
_centre_of = lru_cache(maxsize=64)(centre_of)


@dataclass(frozen=True, slots=True)
class Crossing:
    grid: str  # the one beyond the line
    distance_m: float
    bearing_deg: float


@dataclass(frozen=True, slots=True)
class Corner:
    grids: tuple[str, ...]  # the four that meet there, the present one first
    distance_m: float
    bearing_deg: float


def nearest_line(position: Position, length: int = 4) -> Crossing:
    """The shortest way into another grid."""
    grid = grid_at(position, length)
    inside_m = _inside_m(grid, position)
    return next(
        Crossing(beyond, max(0.0, inside_m[side]), side)
        for side in sorted(inside_m, key=inside_m.__getitem__)
        if (beyond := neighbour(grid, *_SIDES[side], length))
    )


def line_ahead(position: Position, heading_deg: float, length: int = 4) -> Crossing | None:
    """The first line met on this heading; None where that leads to a pole."""
    grid = grid_at(position, length)
    ahead = [
        (max(0.0, inside_m) / closing, side)
        for side, inside_m in _inside_m(grid, position).items()
        if (closing := math.cos(math.radians(heading_deg - side))) > 1e-9
    ]
    if not ahead:
        return None
    ahead_m, side = min(ahead)
    beyond = neighbour(grid, *_SIDES[side], length)
    return Crossing(beyond, ahead_m, heading_deg % 360) if beyond else None


def nearest_corner(position: Position) -> Corner:
    """The nearest place where four grids meet."""
    grid = square_at(position)
    centre = centre_of(grid)
    east = 1 if _degrees_east(centre, position) >= 0 else -1
    north = 1 if position.lat >= centre.lat else -1
    if neighbour(grid, 0, north) is None:
        north = -north
    corner = Position(centre.lat + north / 2, centre.lon + east)
    others = (neighbour(grid, east, 0), neighbour(grid, 0, north), neighbour(grid, east, north))
    return Corner((grid, *filter(None, others)), distance_m(position, corner), bearing_deg(position, corner))


def distance_outside_m(grid: str, position: Position, length: int = 4) -> float:
    """How far the position lies beyond the lines of a grid; 0 inside it."""
    return math.hypot(*(min(0.0, inside_m) for inside_m in _inside_m(grid[:length], position).values()))


def way_into(grid: str, position: Position) -> Crossing:
    """The straight line to the nearest edge of a grid, of either length."""
    beyond_m = {side: max(0.0, -inside_m) for side, inside_m in _inside_m(grid, position).items()}
    north_m, east_m = beyond_m[180.0] - beyond_m[0.0], beyond_m[270.0] - beyond_m[90.0]
    return Crossing(grid, math.hypot(north_m, east_m), math.degrees(math.atan2(east_m, north_m)) % 360)


def _inside_m(grid: str, position: Position) -> dict[float, float]:
    """The distance to each side, negative beyond it. A grid is small enough to be taken as flat."""
    centre, (width, height) = _centre_of(grid), size_deg(grid)
    north, east = position.lat - centre.lat, _degrees_east(centre, position)
    across_m = DEGREE_M * math.cos(math.radians(position.lat))
    return {
        0.0: (height / 2 - north) * DEGREE_M,
        90.0: (width / 2 - east) * across_m,
        180.0: (height / 2 + north) * DEGREE_M,
        270.0: (width / 2 + east) * across_m,
    }


def _degrees_east(start: Position, end: Position) -> float:
    return (end.lon - start.lon + 180) % 360 - 180


def between(start: Position, end: Position, share: float) -> Position:
    """The point this share of the way from start to end, the short way round the globe."""
    lon = start.lon + _degrees_east(start, end) * share
    return Position(start.lat + (end.lat - start.lat) * share, lon if abs(lon) <= 180 else (lon + 180) % 360 - 180)
