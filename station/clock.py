"""The station's time. The process with the GPS learns it, and the others, and a restart, take it from that one."""

import os
from datetime import datetime

from ..diagnostics import traced
from ..errors import GridhopError
from ..gps.clock import Clock
from ..gps.fix import Reading
from ..storage.codec import to_time
from ..storage.records import AcceptedClock, ClockOrigin
from ..storage.store import LogFile, NotSavedError

_STEP_S = 2.0


class StationClock:
    def __init__(self, file: LogFile, clock: Clock) -> None:
        self.now, self.uptime_s, self.uptime_of = clock.now, clock.uptime_s, clock.uptime_of
        self.boot = clock.boot
        self.run = clock.boot or os.urandom(4).hex()  # within one, uptimes can be compared
        self._file, self._clock = file, clock
        self._origin_s = self._kept_origin_s = float("-inf")

    @property
    def is_checked(self) -> bool:
        return self._clock.is_checked

    @property
    def offset_s(self) -> float:
        """How far the time in use is ahead of the system clock."""
        return self._clock.offset_s

    @property
    def disbelieved(self) -> datetime | None:
        return self._clock.disbelieved

    @property
    def question_s(self) -> float:
        """A difference so large that it waits for the operator's yes; else 0."""
        return round(question.total_seconds()) if (question := self._clock.question) else 0.0

    @property
    def gps_origin_s(self) -> float | None:
        """GPS time, as the UTC at which uptime was zero."""
        return self._clock.origin and round(self._clock.origin.timestamp(), 1)

    @property
    def origin_s(self) -> int:
        """The same for the time in use. It changes only when that is set or corrected."""
        origin_s = self.now().timestamp() - self.uptime_s()
        if abs(origin_s - self._origin_s) > _STEP_S:
            self._origin_s = origin_s
        return round(self._origin_s)

    def uptime_at(self, time: datetime) -> float:
        return self.uptime_s() - (self.now() - time).total_seconds()

    def observe(self, reading: Reading) -> None:
        self._clock.observe(reading)

    def borrow(self, gps_origin_s: float | None) -> None:
        if gps_origin_s is not None:
            self._clock.origin = to_time(gps_origin_s)

    def recall(self) -> None:
        """Take up the GPS time that an earlier run found, if the machine has stayed on since."""
        with traced("reading the GPS time", NotSavedError):
            if self.boot and (kept := self._file.notes.get(ClockOrigin)) and kept.run == self.boot:
                self.borrow(kept.origin_s)

    def accept(self, question_s: float) -> None:
        """The yes goes in the log, so that it reaches the process with the GPS and is not asked for again."""
        if not question_s:
            raise GridhopError("the clock has no question waiting")
        self._clock.accept()
        self._file.notes.put(AcceptedClock(question_s))

    def tick(self) -> None:
        """For the process with the GPS."""
        with traced("keeping the GPS time", NotSavedError), self._file.without_waiting():
            accepted = self._file.notes.get(AcceptedClock) if self.question_s else None
            if accepted and abs(accepted.difference_s - self.question_s) < 60:
                self._clock.accept()
            if (origin_s := self.gps_origin_s) is not None and abs(origin_s - self._kept_origin_s) > _STEP_S:
                self._file.notes.put(ClockOrigin(self.boot, origin_s))
                self._kept_origin_s = origin_s
