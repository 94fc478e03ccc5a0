"""A made-up drive, as a receiver would report it."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from .fix import Fix
from .lines import DEGREE_M, between
from .locator import KNOT_MS, Position, bearing_deg, distance_m
from .nmea import ERROR_PER_HDOP_M, checksum

_JITTER_M = 2.0
_ERROR_M = 4.0


@dataclass(frozen=True, slots=True)
class Waypoint:
    position: Position
    speed_ms: float = 25.0  # on the way to it; a drive starts at its first waypoint
    stay_s: float = 0.0


def generated_drive(waypoints: Iterable[Waypoint], start: datetime) -> Iterator[Fix]:
    """A fix a second along straight roads, the same on every run."""
    chance = random.Random(0)
    for second, (position, speed_ms, heading_deg) in enumerate(_route(waypoints)):
        north, east = (chance.uniform(-_JITTER_M, _JITTER_M) / DEGREE_M for _ in range(2))
        lon = position.lon + east / math.cos(math.radians(position.lat))
        jittered = Position(position.lat + north, (lon + 180) % 360 - 180)
        yield Fix(jittered, start + timedelta(seconds=second), 3, _ERROR_M, speed_ms, heading_deg)


def _route(waypoints: Iterable[Waypoint]) -> Iterator[tuple[Position, float, float | None]]:
    here = None
    for waypoint in waypoints:
        there = waypoint.position
        if here is None:
            yield there, 0.0, None
        elif here != there:
            seconds = math.ceil(distance_m(here, there) / waypoint.speed_ms)
            for second in range(1, seconds + 1):
                yield between(here, there, second / seconds), waypoint.speed_ms, bearing_deg(here, there)
        for _ in range(round(waypoint.stay_s)):
            yield there, 0.0, None
        here = there


def to_nmea(fix: Fix) -> str:
    """The RMC, GGA and GSA sentences of one fix, each with its line end."""
    time = fix.time and fix.time.astimezone(UTC)
    clock, date = (f"{time:%H%M%S}.{time.microsecond // 10_000:02}", f"{time:%d%m%y}") if time else ("", "")
    place = f"{_angle(fix.position.lat, 2, 'NS')},{_angle(fix.position.lon, 3, 'EW')}"
    knots = "" if fix.speed_ms is None else f"{fix.speed_ms / KNOT_MS:.2f}"
    heading = "" if fix.heading_deg is None else f"{fix.heading_deg:.1f}"
    hdop = "" if fix.error_m is None else f"{fix.error_m / ERROR_PER_HDOP_M:.1f}"
    altitude = "100.0" if fix.mode == 3 else ""
    sentences = (
        f"GPRMC,{clock},A,{place},{knots},{heading},{date},,,A",
        f"GPGGA,{clock},{place},1,08,{hdop},{altitude},M,0.0,M,,",
        f"GPGSA,A,{fix.mode},02,05,07,09,13,16,20,27,,,,,{hdop},{hdop},{hdop}",
    )
    return "".join(f"${sentence}*{checksum(sentence):02X}\r\n" for sentence in sentences)


def _angle(degrees: float, digits: int, hemispheres: str) -> str:
    # Rounded before it is split, or 41.9999999 would be written as 41 degrees and 60 minutes.
    whole, minutes = divmod(round(abs(degrees) * 6_000_000), 6_000_000)
    return f"{whole:0{digits}}{minutes / 100_000:08.5f},{hemispheres[degrees < 0]}"
