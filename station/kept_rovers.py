"""The rovers heard by APRS are noted in the log, so that they outlive the process. Seldom, since SD cards wear."""

from dataclasses import replace

from ..diagnostics import traced
from ..storage.codec import UNREADABLE, decoded, encoded
from ..storage.records import RoversHeard
from ..storage.store import LogFile, NotSavedError
from .aprs_state import HeardRover
from .clock import StationClock

_NEWS_GAP_S, _GAP_S = 10.0, 300.0


class KeptRovers:
    def __init__(self, file: LogFile, clock: StationClock) -> None:
        self._file, self._clock = file, clock
        self._left = file.notes.get(RoversHeard)
        self._kept: tuple[HeardRover, ...] = ()
        self._kept_s = float("-inf")

    def take_left(self) -> list[HeardRover]:
        """Once. After a reboot their age waits for a checked clock: a Pi wakes up on the day it was shut down."""
        left, clock = self._left, self._clock
        if left is None or not ((is_same_boot := clock.boot and left.boot == clock.boot) or clock.is_checked):
            return []
        self._left, shift_s = None, 0 if is_same_boot else left.origin_s - clock.origin_s
        with traced("reading the rovers heard", *UNREADABLE):
            self._kept = tuple(decoded(HeardRover, each) for each in left.rovers)
        rovers = (replace(rover, at_s=rover.at_s + shift_s) for rover in self._kept)
        return [rover for rover in rovers if rover.at_s <= clock.uptime_s() + _NEWS_GAP_S]

    def keep(self, rovers: tuple[HeardRover, ...], *, at_once: bool = False) -> None:
        """Soon for a new rover or a new grid. A write that fails is tried again at the next call."""
        if not set(rovers) - set(self._kept):
            return
        clock, known = self._clock, {(rover.call, rover.locator[:4]) for rover in self._kept}
        has_news = any((rover.call, rover.locator[:4]) not in known for rover in rovers)
        if at_once or clock.uptime_s() >= self._kept_s + (_NEWS_GAP_S if has_news else _GAP_S):
            with traced("noting the rovers heard", NotSavedError), self._file.without_waiting():
                self._file.notes.put(RoversHeard(clock.boot, clock.origin_s, [encoded(rover) for rover in rovers]))
                self._kept, self._kept_s = rovers, clock.uptime_s()
