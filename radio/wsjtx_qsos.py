"""WSJT-X announces each QSO twice, in two forms. This lets each one through once."""

from collections.abc import Iterator
from datetime import datetime

from .wsjtx_codec import LoggedQso, QsoNotice

TWIN_WAIT_S = 1.0

_Key = tuple[str, str, int, str, datetime]


def _keys(notice: QsoNotice) -> Iterator[_Key]:
    """Two notices are of one QSO if they share a key. A short one may know only its start or only its end."""
    qso = notice.qso
    who = (qso.call, qso.grid[:4].upper(), round(qso.frequency_hz, -6))
    yield (*who, "began", qso.time)
    if notice.ended is not None:
        yield (*who, "ended", notice.ended)


class QsoInbox:
    def __init__(self) -> None:
        self._seen: set[_Key] = set()
        self._waiting: list[tuple[QsoNotice, float]] = []  # each with the time at which it may be taken

    def add(self, notice: QsoNotice, now_s: float) -> None:
        """A notice that is not whole waits a moment, in case its twin says more."""
        keys = set(_keys(notice))
        due_s = now_s if notice.whole else now_s + TWIN_WAIT_S
        if keys.isdisjoint(self._seen):
            self._waiting.append((notice, due_s))
        elif notice.whole:
            for index, (twin, _) in enumerate(self._waiting):
                if not twin.whole and not keys.isdisjoint(_keys(twin)):
                    self._waiting[index] = (notice, due_s)
        self._seen |= keys

    def take(self, now_s: float) -> list[LoggedQso]:
        due = [notice.qso for notice, due_s in self._waiting if due_s <= now_s]
        self._waiting = [(notice, due_s) for notice, due_s in self._waiting if due_s > now_s]
        return due
