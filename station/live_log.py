"""The open log with its running score. A QSO that the disk refuses stays here until it can be saved."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from operator import attrgetter

from ..contests.log import Entry, Log
from ..contests.qso import Qso, in_time_order
from ..contests.rulebook.period import Period
from ..contests.rulebook.rules import Rules
from ..contests.scorer import Scorer
from ..contests.scoring.activations import Activations
from ..diagnostics import traced
from ..errors import GridhopError
from ..storage.actions import LARGE, Amendment
from ..storage.database import LargeChangeError
from ..storage.records import Mark, Waiting, new_token
from ..storage.store import LogFile, NotSavedError
from .backlog import Backlog
from .large_change import LargeChange
from .notifications import Level, Notifications
from .scored_log import ScoredLog

PATIENCE_S = 0.5
_SLICE = 60


class LiveLog:
    """`revision` rises with every change, so whatever is derived from the log can tell when it is out of date."""

    def __init__(self, file: LogFile, seat: int, now: Callable[[], datetime], notifications: Notifications) -> None:
        self.file, self.seat, self._now, self._notifications = file, seat, now, notifications
        self.backlog = Backlog(file, lambda qso: self._scored.serial_of(qso))
        self.revision = 0
        self.own_changes = 0  # QSOs and repairs made at this terminal
        self.works_in_slices = False  # whoever sets it must call `work`
        self._rescoring: tuple[ScoredLog, list[Qso]] | None = None  # the next score, and the QSOs that it needs
        self._large_change: LargeChange | None = None
        self._is_behind = False  # the last look at the log failed, or did not reach its end
        self._last_logged: tuple[int, Qso | None] = -1, None  # and the revision that it is of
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
        return self.backlog.qsos

    @property
    def is_busy(self) -> bool:
        """Whether a large change is still being written or read, so that the QSOs here may be out of date."""
        return bool(self._large_change) or self.file.is_behind

    @property
    def scorer(self) -> Scorer:
        """After a change to a large log, it is the one from before until `work` has finished the new one."""
        return self._scored.scorer

    @property
    def by_station(self) -> dict[str, list[Qso]]:
        return self._scored.by_station

    @property
    def operators(self) -> set[str]:
        return self._scored.operators

    @property
    def activations(self) -> Activations:
        return self._scored.activations

    @property
    def qsos(self) -> list[Qso]:
        """In time order, which gives them their numbers. Never out of date."""
        return list(self._rescoring[1]) if self._rescoring else [qso for qso, _ in self.scorer.scored]

    @property
    def log(self) -> Log:
        return self.without_qsos.with_qsos(self.qsos)

    @property
    def last_logged(self) -> Qso | None:
        """The last QSO that was typed at this terminal and is still in the log, as it now stands."""
        if self._last_logged[0] != self.revision:
            with traced("looking for the last QSO", NotSavedError):
                unsaved = [waiting.qsos[-1] for waiting in self.backlog.waiting if waiting.seat == self.seat]
                self._last_logged = self.revision, unsaved[-1] if unsaved else self.file.last_logged(self.seat)
        return self._last_logged[1]

    @property
    def is_practice(self) -> bool:
        """Whether the contest is not on, and QSOs are scored as though it began with the first of them."""
        return self.scorer.period != self._expected

    def qsos_with(self, call: str) -> list[Qso]:
        """Oldest first."""
        return self.by_station.get(self.rules.station_of(call), [])

    def has_taken(self, token: str) -> bool:
        return any(waiting.token == token for waiting in self.backlog.waiting) or self.file.has_taken(token)

    def add(self, qsos: Sequence[Qso], token: str = "", *, seat: int | None = None, marks: Sequence[Mark] = ()) -> bool:
        """Log QSOs as one step. True once they are on disk; False if they have to wait in `unsaved`."""
        self.own_changes += seat is None
        if self.backlog.add(
            Waiting(tuple(qsos), self.seat if seat is None else seat, token or new_token(), tuple(marks))
        ):
            self._catch_up()
        else:
            self._absorb(list(qsos), False)
        return self.backlog.is_safe

    def amend(self, amendment: Amendment) -> None:
        """Edit or delete QSOs, or change what the entrant declares, as one step that can be undone."""
        self.refuse_while_busy()
        if not all(qso.id for qso in amendment.qsos):
            raise GridhopError("that QSO is not saved yet, so it can't be changed yet")
        if self.works_in_slices and len(amendment.qsos) > LARGE:
            self._large_change = LargeChange(amendment.label, self.file.amending_apart(amendment, self.seat))
        else:
            self.file.amend(amendment, self.seat)
            self._catch_up()
        self.own_changes += 1

    def hold(self, label: str, values: Mapping[str, str]) -> None:
        """Set details, such as the summit, for the QSOs from now on."""
        self.backlog.hold(label, values, self.seat)
        self.own_changes += 1
        self._catch_up(altered=True)

    def revert(self, kind: str, *, overwrite: bool = False) -> str | None:
        """An "undo" or a "redo". Without `overwrite`, it is refused if another has changed the same QSO since."""
        self.refuse_while_busy()
        if self.unsaved:
            raise NotSavedError(self.backlog.trouble)
        if (wanted := self.file.reversal(kind, self.seat)) is None:
            return None
        if self.works_in_slices and (job := self.file.reverting_apart(wanted, overwrite=overwrite)):
            self._large_change = LargeChange(f"the {kind} of {wanted.label}", job)
        else:
            self.file.revert(wanted, overwrite=overwrite)
            self._catch_up()
        return wanted.label

    def refuse_while_busy(self) -> None:
        if self.is_busy:
            raise LargeChangeError

    def next_serial(self, band: str, transmitter: int, *, reserve: bool) -> int:
        sequence = self._scored.sequence(band, transmitter)
        return self.file.next_serial(sequence, self.seat, self._scored.serials[sequence], reserve=reserve)

    def release_serials(self, band: str, transmitter: int) -> None:
        self.file.release_serials(self.seat, but_sequence=self._scored.sequence(band, transmitter))

    def is_serial_used(self, qso: Qso) -> bool:
        """Whether the serial that it would send is in the log, or is held by another terminal."""
        if (found := self._scored.serial_of(qso)) is None:
            return False
        return found[1] in self._scored.serials[found[0]].numbers or self.file.is_serial_anothers(*found, self.seat)

    def highest_serial(self, band: str, transmitter: int) -> int:
        return self._scored.serials[self._scored.sequence(band, transmitter)].highest

    def work(self, count: int = _SLICE) -> bool:
        """Read or score a few more QSOs of a changed log. False if there was nothing to do."""
        if self.file.is_behind:
            return self._catch_up()
        return self._score(count)

    def _score(self, count: int) -> bool:
        if self._rescoring is None:
            return False
        scored, qsos = self._rescoring
        done = len(scored.scorer.scored)
        scored.take(qsos[done : done + count])
        if done + count >= len(qsos):
            self._scored, self._rescoring = scored, None
            self.revision += 1
        return True

    def tick(self, *, others_wrote: bool) -> None:
        if (change := self._large_change) and not change.thread.is_alive():
            self._large_change, others_wrote = None, True
            self._notifications.tell(change.outcome.text, change.outcome.level)
        if self.backlog.is_due:
            with self.file.without_waiting():
                self.save_unsaved()
        if others_wrote or self._is_behind:
            self._catch_up()
        if self._period() != self._scored_period:
            self._rescore()

    def save_unsaved(self) -> None:
        if self.backlog.retry(self.seat):
            self._catch_up(altered=True)

    def close(self) -> str:
        """Gives what went wrong with a large change, which the screen never showed."""
        if change := self._large_change:
            change.thread.join()
        self.save_unsaved()
        return change.outcome.text if change and change.outcome.level is Level.WARNING else ""

    def _catch_up(self, *, altered: bool = False) -> bool:
        """False if the log could not be read."""
        altered, self._is_behind = altered or self._is_behind, True
        with traced("reading the log", NotSavedError):
            added, changed = self.file.refresh(LARGE + 1 if self.works_in_slices else -1)
            self._is_behind = self.file.is_behind
            if self._is_behind:
                self.without_qsos = replace(self.without_qsos, entry=replace(self.entry, sent=self.backlog.entry.sent))
            else:
                self._absorb(added, altered or changed)
            return True
        return False

    def _absorb(self, added: list[Qso], altered: bool) -> None:
        """QSOs that come in time order are scored in constant time. Anything else is scored afresh."""
        if not altered and len(added) <= LARGE:
            for qso in added:
                altered = (
                    altered
                    or bool(self._latest and qso.time < self._latest)
                    or self._period(qso) != self._scored_period
                )
                self._first, self._latest = self._first or qso.time, qso.time
                self._was_on = self._was_on or qso.time in self._expected
                self._scored.take([qso])  # even out of order: it must make dupes until the new score is ready
                if self._rescoring:
                    self._rescoring[1].append(qso)
                self.revision += 1
        if altered or len(added) > LARGE:
            self._rescore()

    def _rescore(self) -> None:
        qsos = in_time_order([*map(self.file.qsos.__getitem__, sorted(self.file.qsos)), *self.unsaved])
        entry = self.backlog.entry
        in_slices = self.works_in_slices and len(qsos) > LARGE and replace(self.entry, sent=entry.sent) == entry
        self.without_qsos = Log(self.file.rules, entry)
        self._expected = expected = self.without_qsos.expected_period
        before = partial(bisect_left, qsos, key=attrgetter("time"))
        self._was_on = self.without_qsos.is_moved or any(before(at.start) < before(at.end) for at in expected.parts)
        self._first, self._latest = (qsos[0].time, qsos[-1].time) if qsos else (None, None)
        self._scored_period = self._period()
        self._rescoring = ScoredLog(self.without_qsos, self._scored_period), qsos
        self.revision += 1
        if not in_slices:
            self._score(len(qsos))

    def _period(self, coming: Qso | None = None) -> Period:
        """As `Log.period`, and also the real contest as soon as that is on."""
        now = self._now()
        if self._was_on or now in self._expected or (coming and coming.time in self._expected):
            return self._expected
        return self.rules.schedule.starting(self._first or (coming.time if coming else now))
