"""The way that a rover took: the recorded road where there is one, and straight lines across the gaps."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from ...gps.fix import Fix
from ...gps.locator import Position, distance_m
from ...gps.outliers import within_reach
from ...gps.track import GAP_S

_SHORTEST_STEP_M = 40.0  # a parked receiver wanders less than this


class Visit(NamedTuple):
    position: Position
    start: datetime
    end: datetime
    by_gps: bool


@dataclass(frozen=True, slots=True)
class Leg:
    positions: Sequence[Position]
    recorded: bool

    @property
    def length_m(self) -> float:
        return sum(distance_m(*step) for step in pairwise(self.positions))


class _Point(NamedTuple):
    time: datetime
    position: Position
    by_gps: bool


def route_of(visits: Sequence[Visit], track: Sequence[Fix], crossings: Sequence[Fix]) -> list[Leg]:
    """Empty if the station never moved."""
    points = sorted((_Point(fix.time, fix.position, True) for fix in track if fix.time), key=lambda point: point.time)
    times, gap = [point.time for point in points], timedelta(seconds=GAP_S)

    def is_tracked(start: datetime, end: datetime) -> bool:
        return bisect_left(times, start) < bisect_left(times, end)

    points += (
        _Point(fix.time, fix.position, False)
        for fix in crossings
        if fix.time and not is_tracked(fix.time - gap, fix.time + gap)
    )
    for visit in visits:
        slack = gap if visit.by_gps else timedelta()
        if not is_tracked(visit.start - slack, visit.end + slack):
            points.append(_Point(visit.start, visit.position, False))
    points.sort(key=lambda point: point.time)
    legs = []
    for recorded, run in groupby(_steps(points), key=lambda step: step[2]):
        steps = list(run)
        legs.append(Leg([steps[0][0], *(step[1] for step in steps)], recorded))
    return legs


def _steps(points: Sequence[_Point]) -> list[tuple[Position, Position, bool]]:
    """From where to where, and whether the road between was recorded."""
    steps: list[tuple[Position, Position, bool]] = []
    for before, point in pairwise(points):
        here = steps[-1][1] if steps else points[0].position
        if distance_m(here, point.position) >= _SHORTEST_STEP_M:
            seconds = (point.time - before.time).total_seconds()
            followed = seconds <= GAP_S and within_reach(before.position, point.position, seconds)
            steps.append((here, point.position, before.by_gps and point.by_gps and followed))
    return steps
