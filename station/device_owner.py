"""A job that one process does for all that share a log, such as following the GPS."""

from collections.abc import Callable
from typing import Generic, TypeVar

from ..diagnostics import traced
from ..storage.codec import UNREADABLE, decoded, encoded
from ..storage.locks import Locks
from ..storage.records import DeviceReport
from ..storage.store import LogFile, NotSavedError

_LOOK_EVERY_S = 0.5
_REPEAT_EVERY_S = 2.0
_SILENT_AFTER_S = 6.0


T = TypeVar("T")


class DeviceOwner(Generic[T]):
    """The holder reports through a note in the log, but only while somebody listens: SD cards wear."""

    def __init__(
        self, name: str, kind: type[T], file: LogFile, locks: Locks, uptime_s: Callable[[], float], *, able: bool
    ) -> None:
        self.is_mine = False
        self.is_anothers = False
        self.is_able = able
        self.has_offer = False  # of another process, to take the job from us
        self._name, self._file, self._locks, self._uptime_s = name, file, locks, uptime_s
        self._kind = kind  # of the state that is reported
        self._ready = f"ready for {name}"
        self._is_offering = False
        self.has_listener = False
        self._looked_s = self._reported_s = float("-inf")
        self._reported: T | None = None
        self._heard = file.notes.get(DeviceReport, name)  # left from earlier, so not to be believed
        self._heard_s = 0.0

    @property
    def is_silent(self) -> bool:
        """Whether its holder has stopped reporting: it is suspended, or the log takes no writes."""
        return self.is_anothers and self._uptime_s() > self._heard_s + _SILENT_AFTER_S

    def take_if_free(self) -> bool:
        """True at the moment when the job becomes ours: at the start, or when its holder has gone away."""
        if self._uptime_s() < self._looked_s + _LOOK_EVERY_S:
            return False
        self._looked_s = self._uptime_s()
        listening = f"listening to {self._name}"
        self.has_offer = self._locks.is_held_elsewhere(self._ready)
        if self.is_mine:
            self.has_listener = self._locks.is_held_elsewhere(listening)
            return False
        if not self.is_anothers:
            self._heard_s = self._looked_s
        self.is_mine = self.is_able and not self.has_offer and self._locks.take(self._name)
        self.is_anothers = not self.is_mine and (self.has_offer or self._locks.is_held_elsewhere(self._name))
        if self.is_anothers:
            self._locks.take(listening)
        else:
            self._locks.release(listening)
            self.offer(False)
        return self.is_mine

    def offer(self, can_do_better: bool) -> None:
        """Tell the holder whether this process could do the job."""
        if can_do_better and not self._is_offering:
            self._is_offering = self._locks.take(self._ready)
        elif not can_do_better:
            self._locks.release(self._ready)
            self._is_offering = False

    def give_up(self) -> None:
        self._locks.release(self._name)
        self.is_mine, self.is_anothers, self._heard_s = False, True, self._uptime_s()
        with traced(f"reading the report on {self._name}", NotSavedError):
            self._heard = self._file.notes.get(DeviceReport, self._name)

    def report(self, state: T) -> None:
        if self.has_listener and (state != self._reported or self._uptime_s() > self._reported_s + _REPEAT_EVERY_S):
            with traced(f"reporting on {self._name}", NotSavedError), self._file.without_waiting():
                self._file.notes.put(DeviceReport(self._uptime_s(), encoded(state)), self._name)
                self._reported, self._reported_s = state, self._uptime_s()

    def hear(self) -> T | None:
        """The holder's report, if there is a new one."""
        with traced(f"reading the report on {self._name}", NotSavedError, *UNREADABLE):
            if self.is_anothers and (note := self._file.notes.get(DeviceReport, self._name)) != self._heard:
                self._heard, self._heard_s = note, self._uptime_s()
                return note and decoded(self._kind, note.state)
        return None
