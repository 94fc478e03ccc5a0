"""Skeds: a station, a band and a time, shared by every terminal."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ..storage.records import Sked, sked_key
from .live_log import LiveLog

AHEAD = timedelta(minutes=5)
_AFTER, _KEPT_WITHIN = timedelta(minutes=10), timedelta(hours=1)


class Skeds:
    def __init__(self, live_log: LiveLog) -> None:
        self._live_log, self._file = live_log, live_log.file
        self.refresh()

    def refresh(self) -> None:
        self.all = sorted(self._file.notes.all(Sked).values(), key=lambda sked: sked.time)

    def with_call(self, call: str) -> tuple[Sked, ...]:
        station_of = self._live_log.rules.station_of
        return tuple(sked for sked in self.all if station_of(sked.call) == station_of(call))

    def change(self, old: Sequence[Sked], new: Sequence[Sked]) -> None:
        changes = [*((sked_key(sked), None) for sked in old), *((sked_key(sked), sked) for sked in new)]
        self._file.notes.change(Sked, changes, durable=True)
        self.refresh()

    def is_kept(self, sked: Sked) -> bool:
        return any(
            qso.band == sked.band and -AHEAD <= qso.time - sked.time <= _KEPT_WITHIN
            for qso in self._live_log.qsos_with(sked.call)
        )

    def due(self, now: datetime) -> list[Sked]:
        return [sked for sked in self.all if -AHEAD <= now - sked.time < _AFTER and not self.is_kept(sked)]
