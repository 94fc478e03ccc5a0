"""How a contest measures a QSO: the [distance] table of a rules file."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from ...gps.locator import EARTH_RADIUS_M, centre_of, distance_m
from ..table import Table


class Rounding(StrEnum):
    DOWN = "down"
    UP = "up"
    NEAREST = "nearest"


@dataclass(frozen=True, slots=True)
class Distance:
    radius_km: float
    rounding: Rounding
    add_km: int
    least_km: int
    longest_counts: bool  # a longer QSO takes the place of the one that it repeats
    again_km: int = 0  # anyone may move, and a station counts again once either end has moved so far

    def is_move(self, before: str, after: str) -> bool:
        """Between the centres of two valid locators, which is all that a file says, and with no rounding."""
        return before != after and _radians_between(before, after) * self.radius_km >= self.again_km

    def km(self, my_locator: str, their_locator: str) -> int:
        """Between the centres of two valid locators, as the contest counts it."""
        # To the millimetre first: KN12KR to KN13KX is exactly 139 km, which floating point makes 138.99999999999986.
        exact = round(_radians_between(my_locator, their_locator) * self.radius_km, 6)
        if self.rounding is Rounding.UP:
            whole = math.ceil(exact)
        else:
            whole = math.floor(exact + 0.5 if self.rounding is Rounding.NEAREST else exact)
        return max(self.least_km, whole + self.add_km)


_centre = lru_cache(maxsize=16384)(centre_of)


def _radians_between(one: str, other: str) -> float:
    return distance_m(_centre(one), _centre(other)) / EARTH_RADIUS_M


def rings_between(one: str, other: str) -> int:
    """0 within a square, 1 to the eight around it, and so on. Takes valid locators."""
    here, there = _centre(one[:4]), _centre(other[:4])
    east_deg = abs(here.lon - there.lon)
    return round(max(abs(here.lat - there.lat), min(east_deg, 360 - east_deg) / 2))


def read_distance(table: Table) -> Distance:
    if "km_per_degree" in table:
        if "radius_km" in table:
            table.refuse("radius_km", "either it or km_per_degree, not both")
        if not 110 <= (per_degree := table.get("km_per_degree", float)) <= 112:
            table.refuse("km_per_degree", "a number from 110 to 112")
        radius_km = math.degrees(per_degree)
    elif not 6300 <= (radius_km := table.get("radius_km", float, EARTH_RADIUS_M / 1000)) <= 6400:
        table.refuse("radius_km", "a number from 6300 to 6400")
    if table.number("again_km", 0, 100, 0) and table.get("longest_counts", bool, False):
        table.refuse("again_km", "either it or longest_counts, not both")
    return Distance(
        radius_km=radius_km,
        rounding=Rounding(table.one_of("rounding", list(Rounding), Rounding.NEAREST)),
        add_km=table.number("add_km", 0, 1000, 0),
        least_km=table.number("least_km", 0, 1000, 0),
        longest_counts=table.get("longest_counts", bool, False),
        again_km=table.number("again_km", 0, 100, 0),
    )
