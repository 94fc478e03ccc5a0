"""What the last few fixes prove about a grid line. docs/development/grid-tracking.md explains each threshold."""

from collections import Counter, deque
from itertools import pairwise, takewhile
from statistics import median_low

from .fix import Fix
from .lines import distance_outside_m
from .locator import Position, distance_m
from .outliers import TimedFix
from .standstill import Standstill

_PARKED_MARGIN_M = 40.0
_UNSEEN_ARRIVAL_MARGIN_M = 50.0
_WIDEST_MARGIN_M = 250.0
_PARKED_S = 15.0
_DRIVING_MARGIN_M = 25.0
_DRIVING_M, _DRIVING_S = 100.0, 10.0
_DRIVING_STEP_MS = 5.0
_WALKING_MS = 1.2
_FAR_M, _FAR_FIXES = 400.0, 5
_SPACING_S = 0.5  # ten fixes in one second share one error, and prove no more than two


def margin_m(fix: Fix, least_m: float = _PARKED_MARGIN_M) -> float:
    """How near a line this fix cannot tell the sides apart. It has a limit, whatever error the receiver claims."""
    return max(least_m, min((fix.error_m or 0.0) / 3, _WIDEST_MARGIN_M))


def are_far_outside(grid: str, sightings: list[TimedFix]) -> bool:
    return all(distance_outside_m(grid, each.position, len(grid)) >= _FAR_M for each in sightings)


class RecentFixes:
    """The believed fixes of the last quarter minute, and never fewer than two once it has them."""

    def __init__(self) -> None:
        self._sightings: deque[TimedFix] = deque()
        self._standstill = Standstill()

    def add(self, sighting: TimedFix) -> None:
        recent = self._sightings
        if recent and sighting.at_s - recent[-1].at_s < _SPACING_S:
            return
        recent.append(sighting)
        self._standstill.add(sighting)
        while len(recent) > 2 and sighting.at_s - recent[1].at_s >= _PARKED_S:
            recent.popleft()

    @property
    def middle(self) -> Position:
        """Where a parked station is, with the wander taken out."""
        return (self._is_still and self._standstill.place) or middle_of(list(self._sightings))

    @property
    def _is_still(self) -> bool:
        return not any(each.fix.speed_ms is None or each.fix.speed_ms >= _DRIVING_STEP_MS for each in self._sightings)

    @property
    def driving(self) -> bool:
        """Judged by positions: not every receiver gives a speed, and a parked one may invent it."""
        last = self._sightings[-1]
        earlier = [each for each in self._sightings if last.at_s - each.at_s <= _DRIVING_S]
        return distance_m(earlier[0].position, last.position) >= _DRIVING_M

    @property
    def parked(self) -> bool:
        """For a whole quarter minute."""
        first, last = self._sightings[0], self._sightings[-1]
        is_slow = all((each.fix.speed_ms or 0) < _WALKING_MS for each in self._sightings)
        return (
            is_slow
            and last.at_s - first.at_s >= _PARKED_S
            and distance_m(first.position, last.position) < _PARKED_MARGIN_M
        )

    def proof_of_leaving(self, grid: str) -> list[TimedFix]:
        """The fixes which prove that the station is now in the grid of the last of them, not this one; or none."""
        outside = list(takewhile(lambda each: not each.grid.startswith(grid), reversed(self._sightings)))[::-1]
        if len(outside) < 2 or outside[-1].grid != outside[-2].grid:
            return []
        depths_m = [distance_outside_m(grid, each.position, len(grid)) for each in outside]
        last = outside[-1]
        if len(outside) >= 3 and min(depths_m[-2:]) >= margin_m(last.fix, _DRIVING_MARGIN_M):
            # A fix that leaps over the line and stays there has made one long step, not a series.
            rolling = all(_speed_ms(*step) >= _DRIVING_STEP_MS for step in pairwise(outside[-3:]))
            if rolling and self.driving and depths_m[-3] < depths_m[-2] < depths_m[-1]:
                return outside[-2:]
        if len(outside) >= _FAR_FIXES and are_far_outside(grid, outside[-_FAR_FIXES:]):
            return outside[-_FAR_FIXES:]
        settled = last.at_s - outside[0].at_s >= _PARKED_S and last.grid == commonest_grid(outside)
        return (
            outside if settled and median_low(depths_m) >= margin_m(last.fix) and not self._may_be_drift(grid) else []
        )

    def _may_be_drift(self, grid: str) -> bool:
        still = self._standstill
        least_m = _PARKED_MARGIN_M if still.saw_arrival else _UNSEEN_ARRIVAL_MARGIN_M
        return still.place is not None and distance_outside_m(grid, still.place, len(grid)) < least_m


def middle_of(sightings: list[TimedFix]) -> Position:
    positions = [each.position for each in sightings]
    return Position(median_low(each.lat for each in positions), median_low(each.lon for each in positions))


def commonest_grid(sightings: list[TimedFix]) -> str:
    return Counter(each.grid for each in sightings).most_common(1)[0][0]


def _speed_ms(start: TimedFix, end: TimedFix) -> float:
    return distance_m(start.position, end.position) / (end.at_s - start.at_s)
