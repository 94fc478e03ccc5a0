"""Tells a parked receiver's slow drift from a move, by the speed that it reports.

A receiver measures speed from the Doppler shift, so that stays near zero while its position wanders by tens of metres.
"""

from .lines import between
from .locator import Position, distance_m
from .outliers import TimedFix

_MOVING_MS = 0.8  # slower than a walk
_MOVE_M = 15.0  # covered in one go; less is noise
_PAST_ANY_DRIFT_M = 100.0
_UNWATCHED_S = 10.0  # in a longer gap between fixes, the station may have moved unseen
_MEMORY_FIXES = 1800


class Standstill:
    """Where the station has stood since it last moved: the mean of its fixes, in which drift cancels out."""

    def __init__(self) -> None:
        self.place: Position | None = None  # None for a receiver that gives no speed
        self.saw_arrival = False
        self._count = 0
        self._moved_m = 0.0
        self._last_s = float("-inf")

    def add(self, sighting: TimedFix) -> None:
        speed_ms, seconds = sighting.fix.speed_ms, sighting.at_s - self._last_s
        self._last_s = sighting.at_s
        if speed_ms is None:
            self.place = None
            return
        self._moved_m = self._moved_m + speed_ms * min(seconds, _UNWATCHED_S) if speed_ms >= _MOVING_MS else 0.0
        has_moved = self._moved_m >= _MOVE_M
        if self.place and not (has_moved or seconds > _UNWATCHED_S or self._is_far(self.place, sighting)):
            self._count = min(self._count + 1, _MEMORY_FIXES)
            self.place = between(self.place, sighting.position, 1 / self._count)
        else:
            self.place, self._count, self.saw_arrival = sighting.position, 1, has_moved

    @staticmethod
    def _is_far(place: Position, sighting: TimedFix) -> bool:
        return distance_m(place, sighting.position) > _PAST_ANY_DRIFT_M
