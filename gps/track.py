"""The route as the log keeps it, and what it proves about where the station was."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from .evidence import margin_m
from .fix import Fix
from .lines import between, nearest_line
from .locator import Position, distance_m, grid_at
from .outliers import within_reach

GAP_S = 300.0
_PARKED_STEP_S = 120.0
_DRIVING_MS = 5.0  # more than the last step before a halt seems to be, with its wait
_SHORTEST_STEP_M, _LONGEST_STEP_M = 50.0, 500.0


class Thinner:
    """Picks the live fixes worth keeping: the nearer a line, the more."""

    def __init__(self, length: int = 4) -> None:
        self._length = length
        self._kept: tuple[Position, datetime] | None = None
        self._step_m = _SHORTEST_STEP_M

    def keep(self, fix: Fix, time: datetime) -> bool:
        if self._kept:
            position, kept_time = self._kept
            recent = 0 <= (time - kept_time).total_seconds() < _PARKED_STEP_S
            if recent and distance_m(position, fix.position) < self._step_m:
                return False
        self._kept = (fix.position, time)
        self._step_m = min(
            max(nearest_line(fix.position, self._length).distance_m / 3, _SHORTEST_STEP_M), _LONGEST_STEP_M
        )
        return True


@dataclass(frozen=True, slots=True)
class _Leg:
    """A moment between two neighbouring fixes."""

    start: Fix
    end: Fix
    share: float
    speed_ms: float

    @property
    def position(self) -> Position:
        return between(self.start.position, self.end.position, self.share)

    @property
    def doubt_m(self) -> float:
        """The road may bend, and the vehicle may have stood for a while and hurried for the rest."""
        slack_m = min(self.share, 1 - self.share) * distance_m(self.start.position, self.end.position)
        return slack_m + max(margin_m(self.start), margin_m(self.end))


class Track:
    """Fixes in any order; those with no time are of no use here. Answers are None where they would be guesses."""

    def __init__(self, fixes: Iterable[Fix]) -> None:
        self._fixes = {fix.time: fix for fix in fixes if fix.time}
        self._times = sorted(self._fixes)

    def position_at(self, time: datetime) -> Position | None:
        return next((leg.position for leg in self._legs_at(time)), None)

    def is_driving_at(self, time: datetime) -> bool:
        """False if unknown. The step before counts too, since the first step away holds the end of the halt."""
        legs = [*self._legs_at(time)]
        legs += [before for leg in legs if leg.start.time for before in self._legs_at(leg.start.time)]
        return bool(legs) and all(leg.speed_ms >= _DRIVING_MS for leg in legs)

    def grid_at(self, time: datetime, length: int = 4) -> str | None:
        for leg in self._legs_at(time):
            grid = grid_at(leg.start.position, length)
            if (
                grid == grid_at(leg.end.position, length)
                and nearest_line(leg.position, length).distance_m > leg.doubt_m
            ):
                return grid
        return None

    def _legs_at(self, time: datetime) -> Iterator[_Leg]:
        """The leg that holds the time, or the two that meet at it, less any that is a gap or ends in a wild fix."""
        times = self._times
        for index in range(max(1, bisect_left(times, time)), min(len(times), bisect_right(times, time) + 1)):
            start, end = times[index - 1], times[index]
            first, last, seconds = self._fixes[start], self._fixes[end], (end - start).total_seconds()
            if seconds <= GAP_S and within_reach(first.position, last.position, seconds):
                speed_ms = distance_m(first.position, last.position) / seconds
                yield _Leg(first, last, (time - start) / (end - start), speed_ms)
