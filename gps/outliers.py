"""Tells the fixes that a vehicle could have made from the wild ones."""

from dataclasses import dataclass

from .fix import Fix, seconds_between
from .locator import Position, checked_position, distance_m, grid_at

_ROAD_SPEED_MS = 70.0
_AIR_SPEED_MS = 350.0  # doubted fixes may follow each other this fast, so that nothing real is doubted for ever
_SCATTER_M = 50.0
_BREAK_S = 5.0

# How many fixes in a row, over how many seconds, must agree before they are believed.
_AT_START = (3, 0.0)
_AFTER_BREAK = (2, 0.0)
_AFTER_JUMP = (3, 10.0)


@dataclass(frozen=True, slots=True)
class TimedFix:
    """A fix, with its grid and its place on a time line that never runs backwards."""

    fix: Fix
    grid: str
    at_s: float

    @property
    def position(self) -> Position:
        return self.fix.position


def within_reach(start: Position, end: Position, seconds: float, speed_ms: float = _ROAD_SPEED_MS) -> bool:
    return distance_m(start, end) <= _SCATTER_M + speed_ms * seconds


class OutlierFilter:
    """Passes a fix that follows from the last believed one, and holds any other back until more agree with it."""

    def __init__(self, length: int = 4) -> None:
        self._length = length
        self._last: TimedFix | None = None
        self._last_fed_s = 0.0
        self._interval_s = 0.0
        self._believed: TimedFix | None = None
        self._doubted: list[TimedFix] = []

    def feed(self, fix: Fix, at_s: float) -> list[TimedFix]:
        """The fixes that are believed as of this one, oldest first."""
        if fix.mode < 2 or checked_position(fix.position.lat, fix.position.lon) is None:
            return []
        last, interval_s = self._last, 0.0
        if last:
            if fix.time and fix == last.fix:
                return []  # a stale fix, told again
            # Fixes that queued on a slow link arrive together: their own times say how far apart they were.
            interval_s = max(0.0, at_s - self._last_fed_s, seconds_between(last.fix, fix) or 0.0)
        sighting = TimedFix(fix, grid_at(fix.position, self._length), last.at_s + interval_s if last else 0.0)
        after_break = interval_s > max(_BREAK_S, 3 * self._interval_s)
        self._last, self._last_fed_s, self._interval_s = sighting, at_s, interval_s

        believed = [sighting] if self._follows(sighting, after_break) else self._doubt(sighting)
        if believed:
            self._believed, self._doubted = sighting, []
        return believed

    def _follows(self, sighting: TimedFix, after_break: bool) -> bool:
        if self._believed is None:
            return False
        # After a long break almost anywhere is within reach, so being within reach proves nothing.
        seconds = 1.0 if after_break or self._doubted else sighting.at_s - self._believed.at_s
        return within_reach(self._believed.position, sighting.position, seconds)

    def _doubt(self, sighting: TimedFix) -> list[TimedFix]:
        if self._doubted and not self._agrees_with_doubted(sighting):
            self._doubted = []
        self._doubted.append(sighting)
        first = self._doubted[0]
        if self._believed is None:
            count, span_s = _AT_START
        else:
            count, span_s = _AFTER_BREAK if _reaches(self._believed, first, _ROAD_SPEED_MS) else _AFTER_JUMP
        return self._doubted if len(self._doubted) >= count and sighting.at_s - first.at_s >= span_s else []

    def _agrees_with_doubted(self, sighting: TimedFix) -> bool:
        previous = self._doubted[-1]
        if self._believed:
            back_m = distance_m(self._believed.position, sighting.position)
            if back_m < distance_m(previous.position, sighting.position):
                return False  # out and back again: the mark of a wild fix
        return _reaches(previous, sighting, _AIR_SPEED_MS)


def _reaches(start: TimedFix, end: TimedFix, speed_ms: float) -> bool:
    return within_reach(start.position, end.position, end.at_s - start.at_s, speed_ms)
