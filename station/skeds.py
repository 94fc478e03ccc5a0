"""Skeds: a station, a band and a time, shared by every terminal."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ..storage.records import Sked, sked_key
from .live_log import LiveLog
from .plans import Plans

_AHEAD, _AFTER = timedelta(minutes=5), timedelta(minutes=10)


class Skeds:
    def __init__(self, live_log: LiveLog, plans: Plans) -> None:
        self._live_log, self._file, self._plans = live_log, live_log.file, plans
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
        return bool(self.how_kept(sked))

    def how_kept(self, sked: Sked) -> str:
        """Either `worked` or `worked from FN32`; "" if it was not."""
        from ..planning.skeds import from_elsewhere, keeping_qso

        log, plan = self._live_log, self._plans.ours
        qso = keeping_qso(sked, log.qsos_with(sked.call), plan, log.rules.bands)
        return f"worked{from_elsewhere(sked, qso, plan)}" if qso else ""

    def is_over(self, sked: Sked, now: datetime) -> bool:
        return now - sked.time >= _AFTER or self.is_kept(sked)

    def due(self, now: datetime) -> list[Sked]:
        return [sked for sked in self.all if sked.time - now <= _AHEAD and not self.is_over(sked, now)]
