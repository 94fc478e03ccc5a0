"""Spots that are still on their way are noted in the log, so that one lost with its process is not lost unsaid."""

from collections.abc import Iterable

from ..diagnostics import traced
from ..storage.records import SpotsUnderWay
from ..storage.store import LogFile, NotSavedError

APRS_KEY = "aprs"


class UnsentSpots:
    def __init__(self, file: LogFile, key: object) -> None:
        self._file, self._key = file, key
        self._kept: tuple[str, ...] = ()

    def keep(self, fates: Iterable[str]) -> None:
        """A write that fails is tried again at the next call."""
        if (fates := tuple(fates)) != self._kept:
            with traced("noting the spots that wait", NotSavedError), self._file.without_waiting():
                note = SpotsUnderWay(fates) if fates else None
                self._file.notes.change(SpotsUnderWay, [(self._key, note)], durable=True)
                self._kept = fates

    def take_left(self) -> str:
        """What became of those that the last process with this key left; "" if it left none."""
        if (left := self._file.notes.get(SpotsUnderWay, self._key)) is None:
            return ""
        self._kept = left.fates
        self.keep(())
        return f"When gridhop stopped: {'. '.join(left.fates)}"
