"""The open log with its running score. A QSO that the disk refuses stays here until it can be saved."""

import os
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime

from ..contests.calls import station_of
from ..contests.category import Serials
from ..contests.log import Entry, Log
from ..contests.period import Period
from ..contests.qso import Qso, in_time_order
from ..contests.rules import Rules
from ..contests.scorer import Scorer
from ..errors import GridhopError
from ..logbook.rescue import Rescue, Waiting
from ..logbook.store import LogFile, NotSavedError, SerialsLogged

PATIENCE_S = 0.5
_RETRY_S = 1.0


class LiveLog:
    """`revision` rises with every change, so whatever is derived from the log can tell when it is out of date."""

    def __init__(self, file: LogFile, seat: int, now: Callable[[], datetime]) -> None:
        self.file, self.seat, self._now = file, seat, now
        self.rescue = Rescue(file)
        self.trouble = ""  # why QSOs are not saved
        self.revision = 0
        self._waiting = self.rescue.waiting()
        self._retry_s = 0.0
        self._is_behind = False  # the last look at the log failed
        file.limit_waiting(PATIENCE_S)
        self._rescore()

    @property
    def rules(self) -> Rules:
        return self.without_qsos.rules

    @property
    def entry(self) -> Entry:
        return self.without_qsos.entry

    @property
    def unsaved(self) -> list[Qso]:
        """These have no id."""
        return [waiting.qso for waiting in self._waiting]

    @property
    def log(self) -> Log:
        return self.without_qsos.with_qsos([qso for qso, _ in self.scorer.scored])

    @property
    def is_practice(self) -> bool:
        """Whether the contest is not on, and QSOs are scored as though it began with the first of them."""
        return self.scorer.period != self._expected

    def qsos_with(self, call: str) -> list[Qso]:
        """Oldest first."""
        return self.by_station.get(station_of(call), [])

    def add(self, qso: Qso, *, seat: int | None = None) -> bool:
        """Log a QSO. True once it is on disk; False if it has to wait in `unsaved`."""
        waiting = Waiting(qso, self.seat if seat is None else seat, os.urandom(8).hex())
        if not self._waiting and self._save(waiting, is_retry=False):
            self._catch_up()
            return True
        self._waiting.append(waiting)
        self.rescue.keep(self._waiting)
        self._absorb([qso], False)
        return False

    def amend(
        self, label: str, *, change: Sequence[Qso] = (), delete: Sequence[Qso] = (), entry: Entry | None = None
    ) -> None:
        """Edit or delete QSOs, or change what the entrant declares, as one step that can be undone."""
        if any(not qso.id for qso in (*change, *delete)):
            raise GridhopError("that QSO is not saved yet, so it can't be changed yet")
        self._absorb(*self.file.apply(label, change=change, delete=delete, entry=entry, seat=self.seat))

    def undo(self) -> str | None:
        return self._reverted(self.file.undo)

    def redo(self) -> str | None:
        return self._reverted(self.file.redo)

    def sequence(self, band: str, transmitter: int | None) -> str:
        """The sequence of serials that a QSO takes its number from."""
        by = self.scorer.terms.serials
        return band if by is Serials.BAND else f"transmitter {transmitter or 0}" if by is Serials.TRANSMITTER else ""

    def next_serial(self, sequence: str, *, reserve: bool) -> int:
        return self.file.next_serial(sequence, self.seat, self.serials[sequence], reserve=reserve)

    def tick(self, *, others_wrote: bool) -> None:
        if self._waiting and time.monotonic() >= self._retry_s:
            with self.file.without_waiting():
                self.save_unsaved()
        if others_wrote or self._is_behind:
            self._catch_up()
        if self._period() != self.scorer.period:
            self._rescore()

    def save_unsaved(self) -> None:
        self._retry_s = time.monotonic() + _RETRY_S
        count = len(self._waiting)
        while self._waiting and self._save(self._waiting[0], is_retry=True):
            self.rescue.release(self._waiting.pop(0))
        self.rescue.keep(self._waiting)
        if len(self._waiting) != count:
            self._catch_up(altered=True)

    def _save(self, waiting: Waiting, *, is_retry: bool) -> bool:
        qso = waiting.qso
        try:
            self.file.add_once(qso, waiting.token, waiting.seat, self._serial_of(qso), is_retry=is_retry)
        except NotSavedError as error:
            self.trouble = str(error)
            return False
        self.trouble = ""
        return True

    def _catch_up(self, *, altered: bool = False) -> None:
        altered, self._is_behind = altered or self._is_behind, True
        with suppress(NotSavedError):
            added, changed = self.file.refresh()
            self._is_behind = False
            self._absorb(added, altered or changed)

    def _reverted(self, revert: Callable[[int], str | None]) -> str | None:
        if self.unsaved:
            raise NotSavedError(self.trouble)
        label = revert(self.seat)
        self._catch_up()
        return label

    def _absorb(self, added: list[Qso], altered: bool) -> None:
        """QSOs that come in time order are scored in constant time. Anything else is scored afresh."""
        for qso in added:
            scored = self.scorer.scored
            if altered or (scored and qso.time < scored[-1][0].time) or self._period(qso) != self.scorer.period:
                altered = True
                break
            self._take(qso)
            self.revision += 1
        if altered:
            self._rescore()

    def _rescore(self) -> None:
        qsos = in_time_order([*self.file.log.qsos, *self.unsaved])
        self.without_qsos = Log(self.file.rules, self.file.entry)
        self._expected = self.without_qsos.expected_period
        self._was_on = bool(self.entry.start) or any(qso.time in self._expected for qso in qsos)
        self._first = qsos[0].time if qsos else None
        self.scorer = Scorer(self.without_qsos, self._period())
        self.by_station: dict[str, list[Qso]] = {}  # the one worked last comes last
        self.serials: defaultdict[str, SerialsLogged] = defaultdict(SerialsLogged)
        for qso in qsos:
            self._take(qso)
        self.revision += 1

    def _take(self, qso: Qso) -> None:
        self.scorer.add(qso)
        self._first = self._first or qso.time
        self._was_on = self._was_on or qso.time in self._expected
        station = station_of(qso.call)
        self.by_station[station] = qsos = self.by_station.pop(station, [])
        qsos.append(qso)
        if serial := self._serial_of(qso):
            logged = self.serials[serial[0]]
            logged.numbers.add(serial[1])
            logged.highest = max(logged.highest, serial[1])

    def _serial_of(self, qso: Qso) -> tuple[str, int] | None:
        serial = qso.sent.get("serial", "")
        if self.scorer.terms.listener or not (serial.isascii() and serial.isdigit() and len(serial) < 7):
            return None
        return self.sequence(qso.band, qso.transmitter), int(serial)

    def _period(self, coming: Qso | None = None) -> Period:
        """As `Log.period`, and also the real contest as soon as that is on."""
        now = self._now()
        if self._was_on or now in self._expected or (coming and coming.time in self._expected):
            return self._expected
        return self.rules.schedule.starting(self._first or (coming.time if coming else now))
