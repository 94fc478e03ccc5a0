"""The open log with its running score. A QSO that the disk refuses stays here until it can be saved."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

from ..contests.calls import station_of
from ..contests.category import Serials
from ..contests.log import Entry, Log
from ..contests.period import Period
from ..contests.qso import Qso, in_time_order
from ..contests.scorer import Scorer
from ..errors import GridhopError
from .rescue import Rescue
from .store import LogFile, NotSavedError, SerialsLogged

PATIENCE_S = 0.5
_RETRY_S = 1.0


class Ledger:
    """`revision` rises with every change, so whatever is derived from the log can tell when it is out of date."""

    def __init__(self, file: LogFile, seat: int, now: Callable[[], datetime]) -> None:
        self.file, self.seat, self._now = file, seat, now
        self.rescue = Rescue(file.path, seat)
        self.unsaved = self.rescue.load()  # these have no id
        self.trouble = ""  # why they are not saved
        self.revision = 0
        self._retry_s = 0.0
        file.patience_s = PATIENCE_S
        self._rescore()

    @property
    def log(self) -> Log:
        return self.heading.with_qsos([qso for qso, _ in self.scorer.scored])

    @property
    def is_practice(self) -> bool:
        """Whether the contest is not on, and QSOs are scored as though it began with the first of them."""
        return self.scorer.period != self._expected

    def qsos_with(self, call: str) -> list[Qso]:
        """Oldest first."""
        return self.by_station.get(station_of(call), [])

    def add(self, qso: Qso, *, seat: int | None = None) -> bool:
        """Log a QSO. True once it is on disk; False if it has to wait in `unsaved`."""
        if not self.unsaved:
            try:
                self._absorb(*self._save(qso, self.seat if seat is None else seat))
                return True
            except NotSavedError as error:
                self.trouble = str(error)
        self.unsaved.append(qso)
        self.rescue.keep(self.unsaved)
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
        if self.unsaved and time.monotonic() >= self._retry_s:
            with self.file.without_waiting():
                self.save_unsaved()
        if others_wrote:
            self._absorb(*self.file.refresh())
        if self._period() != self.scorer.period:
            self._rescore()

    def save_unsaved(self) -> None:
        self._retry_s = time.monotonic() + _RETRY_S
        waiting = len(self.unsaved)
        news: list[tuple[list[Qso], bool]] = []
        try:
            news.append(self.file.refresh())
            while self.unsaved:
                # A write can reach the disk and still report failure, and a crash can leave a rescue file behind.
                qso = self.unsaved[0]
                if not any(replace(old, id=0) == qso for old in self.file.qsos.values() if old.time == qso.time):
                    self._save(qso, self.seat)
                del self.unsaved[0]
            self.trouble = ""
        except NotSavedError as error:
            self.trouble = str(error)
        if len(self.unsaved) != waiting:
            self.rescue.keep(self.unsaved)
            self._rescore()
        elif news:
            self._absorb(*news[0])

    def _save(self, qso: Qso, seat: int) -> tuple[list[Qso], bool]:
        return self.file.apply(f"the QSO with {qso.call}", add=[qso], seat=seat, serial=self._serial_of(qso))

    def _reverted(self, revert: Callable[[int], str | None]) -> str | None:
        if self.unsaved:
            raise NotSavedError(self.trouble)
        label = revert(self.seat)
        self._absorb(*self.file.refresh())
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
        self.heading = Log(self.file.rules, self.file.entry)  # the log without its QSOs
        self._expected = self.heading.expected_period
        self._was_on = bool(self.heading.entry.start) or any(qso.time in self._expected for qso in qsos)
        self._first = qsos[0].time if qsos else None
        self.scorer = Scorer(self.heading, self._period())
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
        return self.heading.rules.schedule.starting(self._first or (coming.time if coming else now))
