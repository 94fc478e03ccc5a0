"""A locator as an area."""

from functools import lru_cache
from typing import NamedTuple

from ...gps.locator import Position, centre_of


class Bounds(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def corners(self) -> tuple[Position, Position]:
        return Position(self.south, self.west), Position(self.north, self.east)

    def holds(self, position: Position, margin_deg: float) -> bool:
        eastward = (position.lon - self.west + margin_deg) % 360
        across = self.east - self.west + 2 * margin_deg
        return eastward <= across and self.south - margin_deg <= position.lat <= self.north + margin_deg


@lru_cache(maxsize=32768)
def bounds_of(locator: str) -> Bounds:
    """Of a valid locator of four or six characters."""
    middle, half_deg = centre_of(locator), 1 if len(locator) == 4 else 1 / 24
    return Bounds(middle.lon - half_deg, middle.lat - half_deg / 2, middle.lon + half_deg, middle.lat + half_deg / 2)
