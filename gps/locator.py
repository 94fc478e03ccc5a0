"""Maidenhead locators, and distances and bearings on the globe."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import maidenhead

from ..errors import GridhopError

KNOT_MS = 1852 / 3600
EARTH_RADIUS_M = 6_371_000.0

_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2})?)?)?")
_SIGN_OFF = "RR73"  # a legal square in the Arctic Ocean, and what FT8 operators say for goodbye
_POLE_MARGIN_DEG = 1e-5


@dataclass(frozen=True, slots=True)
class Position:
    """Degrees, north and east positive."""

    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{abs(self.lat):.4f} {'S' if self.lat < 0 else 'N'} {abs(self.lon):.4f} {'W' if self.lon < 0 else 'E'}"


def checked_position(lat: float, lon: float) -> Position | None:
    """The position, or None where the numbers can't be one. Receivers say 0, 0 for "unknown"."""
    if not (abs(lat) <= 90 and abs(lon) <= 180) or (lat == 0 and lon == 0):
        return None
    return Position(lat, lon)


def is_grid(text: str) -> bool:
    """Whether upper-case text is a locator of 4, 6, 8 or 10 characters."""
    return _LOCATOR.fullmatch(text) is not None and text != _SIGN_OFF


def parse_grid(text: str) -> str:
    """A typed locator in upper case, or a refusal that says what is wrong with it."""
    grid = text.strip().upper()
    if is_grid(grid):
        return grid
    if grid == _SIGN_OFF:
        reason = "it is a sign-off"
    elif not re.match(r"[A-R]{2}", grid):
        reason = "it must start with two letters from A to R"
    elif not re.match(r"..[0-9]{2}", grid):
        reason = "two digits must follow the letters"
    else:
        reason = "characters 5 and 6 must be letters from A to X"
    raise GridhopError(f'"{grid}" is not a grid: {reason}')


@lru_cache(maxsize=256)  # every tick asks about the same few positions, and maidenhead is slow
def locator_at(position: Position) -> str:
    """The six-character locator that holds the position."""
    # maidenhead wraps latitude 90 to the south pole, and rounds at the precision asked for: at four characters
    # it is wrong up to 460 m from a line.
    lat = min(position.lat, 90 - _POLE_MARGIN_DEG)
    return maidenhead.to_maiden(lat, position.lon, precision=6)[:6].upper()


def grid_at(position: Position, length: int) -> str:
    """The square that holds the position, for a length of 4; the subsquare, for 6."""
    return locator_at(position)[:length]


def square_at(position: Position) -> str:
    """The four-character grid that holds the position."""
    return locator_at(position)[:4]


@lru_cache(maxsize=256)
def centre_of(grid: str) -> Position:
    """The middle of a valid locator, to six characters."""
    lat, lon = maidenhead.to_location(parse_grid(grid)[:6], center=True)
    return Position(lat, lon)


def size_deg(grid: str) -> tuple[float, float]:
    """The width and height of a square, or of a subsquare."""
    return (2.0, 1.0) if len(grid) == 4 else (2 / 24, 1 / 24)


def neighbour(grid: str, east: int, north: int, length: int = 4) -> str | None:
    """The grid so many columns east and rows north of this one; None beyond a pole."""
    centre, (width, height) = centre_of(grid[:length]), size_deg(grid[:length])
    lat, lon = centre.lat + height * north, centre.lon + width * east
    return grid_at(Position(lat, (lon + 180) % 360 - 180), length) if abs(lat) < 90 else None


def distance_m(start: Position, end: Position) -> float:
    """The great-circle distance."""
    lat1, lat2 = math.radians(start.lat), math.radians(end.lat)
    across = math.sin(math.radians(end.lon - start.lon) / 2)
    haversine = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * across**2
    return 2 * EARTH_RADIUS_M * math.asin(min(1.0, math.sqrt(haversine)))


def bearing_deg(start: Position, end: Position) -> float:
    """The initial great-circle bearing, clockwise from true north."""
    lat1, lat2 = math.radians(start.lat), math.radians(end.lat)
    across = math.radians(end.lon - start.lon)
    north = math.cos(lat1) * math.sin(lat2) - math.sin(lat1) * math.cos(lat2) * math.cos(across)
    return math.degrees(math.atan2(math.sin(across) * math.cos(lat2), north)) % 360


def compass_point(heading_deg: float) -> str:
    """The nearest of N, NE, E and so on."""
    return ("N", "NE", "E", "SE", "S", "SW", "W", "NW")[round(heading_deg / 45) % 8]
