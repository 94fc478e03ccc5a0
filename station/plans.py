"""The plan on the road, and other rovers' plans. Every terminal shares them, and none of it sets the own grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from ..contests.qso import Qso
from ..contests.scoring.verdict import Status, Verdict
from ..diagnostics import traced
from ..errors import GridhopError
from ..storage.notes import read_note, write_note
from ..storage.records import Plan, PlannedStop, StopVisit
from ..storage.store import LogFile, NotSavedError
from .gps_status import GpsStatus
from .own_grid import GridSource, OwnGrid

if TYPE_CHECKING:
    from ..planning.progress import Progress, RoverNow

_NONE = Plan("")
_JUST_NOW, _ASKS_FOR = timedelta(minutes=1), timedelta(minutes=5)


@dataclass(frozen=True, slots=True)
class OnThePlan:
    """With no plan, or none of it left, there is neither stop."""

    present: PlannedStop | None = None  # the one that the rover is at
    next: PlannedStop | None = None
    visit: StopVisit | None = None  # to the present one
    settling_since: datetime | None = None  # when the rover parked there, until it makes a QSO
    asks_about: int | None = None  # the number, from 1, of a stop that the rover may be at


class Plans:
    def __init__(self, file: LogFile) -> None:
        self.state = OnThePlan()
        self.seen: RoverNow | None = None  # there is one as long as the plan has stops
        self._file = file
        self._moved: datetime | None = None
        self._halted: datetime | None = None  # the first fix at rest since then
        self._saved = self.visits = list[StopVisit]()
        self._asked: dict[tuple[str, datetime], datetime] = {}
        self.refresh()

    def refresh(self) -> None:
        notes = self._file.notes
        self.ours, self.theirs = notes.get(Plan) or _NONE, notes.all(Plan)
        if not self.ours.stops:
            self.state, self.seen = OnThePlan(), None
        if (saved := list(notes.all(StopVisit).values())) != self._saved:
            self._saved = self.visits = saved
        self._followed: object = None

    def progress(self) -> "Progress":
        from ..planning.progress import Progress

        return Progress(self.ours.stops, self.visits)

    def change(self, whose: str, old: Plan | None, new: Plan | None) -> None:
        with self._file.notes.writing() as database:
            if (read_note(database, Plan, whose) or _NONE) != (old or _NONE):
                raise GridhopError("the plan has been changed elsewhere since, so it stays")
            write_note(database, Plan, whose, new)
        self.refresh()

    def change_visits(self, old: Sequence[StopVisit], new: Sequence[StopVisit]) -> None:
        changes = [*((_key(visit), None) for visit in old), *((_key(visit), visit) for visit in new)]
        self._file.notes.change(StopVisit, changes, durable=True)
        self.refresh()

    def follow(
        self, now: datetime, gps: GpsStatus, own: OwnGrid, references: tuple[str, ...], last: tuple[Qso, Verdict] | None
    ) -> None:
        """Call it at each tick while the plan has stops."""
        last_qso = last[0] if last else None
        if (inputs := (now, gps.fresh_fix, own.locator, references, last_qso)) != self._followed:
            counted = last_qso if last and last[1].status is Status.OK else None
            self._follow(self._rover_now(now, gps, own, references, counted), last_qso)
            self._followed = inputs

    def _rover_now(
        self, now: datetime, gps: GpsStatus, own: OwnGrid, references: tuple[str, ...], last_qso: Qso | None
    ) -> "RoverNow":
        from ..planning.progress import RoverNow

        self._moved = now if gps.is_moving else self._moved
        if gps.fresh_fix:
            self._halted = None if gps.is_moving else self._halted or now
        is_here = last_qso and last_qso.my_grid[:4] == own.locator[:4] and abs(now - last_qso.time) <= _JUST_NOW
        is_here = is_here and last_qso and set(last_qso.my_references) == set(references)
        return RoverNow(
            references=references,
            now=now,
            position=gps.fresh_fix.position if gps.fresh_fix else None,
            is_moving=gps.is_moving,
            locator=own.locator,
            is_typed=not gps.is_in_use or (own.source is not GridSource.GPS and own.is_confirmed),
            has_worked=bool(last_qso and is_here and not (self._moved and last_qso.time <= self._moved <= now)),
        )

    def _follow(self, seen: "RoverNow", last_qso: Qso | None) -> None:
        progress, stops = self.progress(), self.ours.stops
        progress.follow(seen)
        present, pending = progress.present, progress.pending(seen.now)
        self.seen, self.visits = seen, list(progress.visits.values())
        visit = None if present is None else progress.visits[present]
        parked = visit and max(visit.arrived, self._halted or visit.arrived)
        self.state = OnThePlan(
            None if present is None else stops[present],
            stops[pending[0]] if pending else None,
            visit,
            None if seen.is_moving or (parked and last_qso and parked <= last_qso.time <= seen.now) else parked,
            self._question(progress, seen),
        )
        if new := set(self.visits) ^ set(self._saved):
            with traced("keeping the stops that were reached", NotSavedError), self._file.without_waiting():
                self.change_visits([*new.intersection(self._saved)], [*new.intersection(self.visits)])

    def _question(self, progress: "Progress", seen: "RoverNow") -> int | None:
        """Once for each stop, after a QSO or a typed grid: a halt alone may be a red light."""
        if (number := progress.doubtful(seen)) is None:
            return None
        stop = progress.stops[number]
        key = stop.locator, stop.before_slip[0] if stop.before_slip else stop.start
        if seen.has_worked or (seen.is_typed and not seen.position):
            self._asked.setdefault(key, seen.now)
        return number + 1 if key in self._asked and seen.now - self._asked[key] < _ASKS_FOR else None


def _key(visit: StopVisit) -> str:
    return f"{visit.locator} {round(visit.start.timestamp())}"
