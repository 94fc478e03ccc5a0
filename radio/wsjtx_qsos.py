"""WSJT-X announces each QSO twice, in two forms. This lets each one through once."""

from dataclasses import dataclass, fields, replace

from ..contests.bands import band_at
from .wsjtx_codec import LoggedQso, QsoNotice

TWIN_WAIT_S = 1.0


@dataclass(slots=True)
class _Entry:
    notice: QsoNotice
    due_s: float


def _same_qso(one: QsoNotice, other: QsoNotice) -> bool:
    if len({(band_at(notice.qso.frequency_hz), notice.qso.grid[:4].upper()) for notice in (one, other)}) > 1:
        return False
    return one.ended == other.ended if one.ended and other.ended else one.qso.time == other.qso.time


def _merged(first: QsoNotice, second: QsoNotice) -> QsoNotice:
    best, other = (second, first) if second.whole else (first, second)
    gaps = {field.name: getattr(other.qso, field.name) for field in fields(LoggedQso)}
    gaps = {name: value for name, value in gaps.items() if not getattr(best.qso, name)}
    return replace(best, qso=replace(best.qso, time=min(first.qso.time, second.qso.time), **gaps))


class QsoInbox:
    def __init__(self) -> None:
        self._seen: dict[str, list[_Entry]] = {}  # by call
        self._waiting: list[_Entry] = []

    def add(self, notice: QsoNotice, now_s: float) -> None:
        """A notice that is not whole waits a moment, in case its twin says more."""
        earlier = self._seen.setdefault(notice.qso.call, [])
        entry = next((entry for entry in earlier if _same_qso(entry.notice, notice)), None)
        if entry is None:
            entry = _Entry(notice, now_s + TWIN_WAIT_S)
            earlier.append(entry)
            self._waiting.append(entry)
        elif not entry.notice.whole:
            entry.notice = _merged(entry.notice, notice)
        if entry.notice.whole:
            entry.due_s = now_s

    def take(self, now_s: float) -> list[LoggedQso]:
        due = [entry.notice.qso for entry in self._waiting if entry.due_s <= now_s]
        self._waiting = [entry for entry in self._waiting if entry.due_s > now_s]
        return due
