"""QSOs that were logged while nothing vouched for the own grid or the clock, and what later came to light.

Each is marked in the log, in the same write as the QSO. A mark is some words:

    grid FN31           it sent FN31, with no fix to bear that out
    grid FN31 FN32      and the GPS has since come back in FN32
    clock RUN ORIGIN    it was timed by an unchecked clock that stood at ORIGIN when that run's uptime was zero
    shift 180           and that clock has since proved 180 minutes slow
    guess 180           or the machine was restarted first, and then its clock proved so slow
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from ..contests.qso import Qso
from ..diagnostics import traced
from ..gps.lines import distance_outside_m
from ..gps.tracker import MOVE_M
from ..logbook.marks import Marks
from ..logbook.store import NotSavedError
from .clock import StationClock
from .gps import Gps
from .gps_status import GpsStatus
from .grid_keeper import GridKeeper
from .live_log import LiveLog
from .own_grid import OwnGrid
from .repairs import number_ranges, shift_amount

_LEAST_SHIFT_S = 45.0


class Fault(Enum):
    GRID = auto()
    TIME = auto()
    MAYBE_TIME = auto()


@dataclass(frozen=True, slots=True)
class Suspects:
    fault: Fault
    qsos: tuple[Qso, ...]
    numbers: str  # as the commands take them
    remedy: str  # the grid, or the shift

    @property
    def command(self) -> str:
        return f":{'setgrid' if self.fault is Fault.GRID else 'shift'} {self.remedy} {self.numbers}"


class Unproven:
    def __init__(self, live_log: LiveLog, clock: StationClock, gps: Gps, keeper: GridKeeper) -> None:
        self.suspects: list[Suspects] = []  # each stands until it is repaired or kept
        self._live_log, self._file, self._clock = live_log, live_log.file, clock
        self._gps, self._keeper = gps, keeper
        self._opened_at_s = None if clock.is_checked else clock.origin_s
        self._marks: Marks = {}
        self._named: dict[str, str] = {}  # a mark that names QSOs, and its words as they now stand
        self._times_as_logged: dict[int, datetime] = {}
        self._revision = -1

    def log(self, qso: Qso, *, seat: int | None = None) -> bool:
        """Log a QSO that is made now, with the marks that it needs. True once it is on disk."""
        return self._live_log.add(qso, seat=seat, marks=self._marks_for(qso, self._keeper.own, self._gps.status))

    def tick(self, *, others_wrote: bool) -> None:
        is_changed = others_wrote or self._revision != self._live_log.revision
        if is_changed:
            self._marks, self._revision = self._file.marks(), self._live_log.revision
        named = {}
        for mark in list(self._marks):
            outcome, is_final = self._outcome(mark, self._keeper.own, self._gps.status)
            if is_final and outcome != mark:
                with traced("naming doubtful QSOs", NotSavedError), self._file.without_waiting():
                    self._file.move_mark(mark, outcome)
                    self._revision = -1
            if outcome:
                named[mark] = outcome
        if is_changed or named != self._named:
            self._named, self.suspects = named, self._find_suspects(named)

    def keep(self) -> Marks:
        """The operator says that the named QSOs are right as they are. Gives the marks that this takes away."""
        gone = {mark: self._marks[mark] for mark in self._named}
        self.put_back(dict.fromkeys(gone))
        return gone

    def put_back(self, marks: Marks) -> None:
        self._file.set_marks(marks)
        self._revision = -1

    def _marks_for(self, qso: Qso, own: OwnGrid, gps: GpsStatus) -> tuple[str, ...]:
        is_borne_out = qso.position and (own.is_confirmed or own.gps_says)
        by_grid = self._live_log.scorer.terms.rover and gps.is_in_use and qso.my_grid and not is_borne_out
        clock = self._clock
        marks = [f"grid {qso.sent['grid']}"] if by_grid else []
        return (*marks, *([] if clock.is_checked else [f"clock {clock.run} {clock.origin_s}"]))

    def _outcome(self, mark: str, own: OwnGrid, gps: GpsStatus) -> tuple[str, bool]:
        """What the mark comes to ("" if nothing is wrong, or not yet), and whether that is the last word."""
        clock = self._clock
        match mark.split():
            case ["grid", sent]:
                if not (gps.fresh_fix and (own.is_confirmed or own.gps_says)):
                    return "", False
                here = own.gps_says or own.grid
                outside_m = distance_outside_m(sent, gps.fresh_fix.position, self._file.rules.grid_length)
                return f"{mark} {here}" if outside_m > MOVE_M and not sent.startswith(here) else "", True
            case ["clock", run, origin_s] if run == clock.run:
                return _shifted("shift", clock.origin_s - int(origin_s)), clock.is_checked
            case ["clock", _, _]:
                return _shifted("guess", clock.origin_s - (self._opened_at_s or clock.origin_s)), clock.is_checked
        return mark, True

    def _find_suspects(self, named: dict[str, str]) -> list[Suspects]:
        found: defaultdict[tuple[Fault, str], set[int]] = defaultdict(set)
        as_logged = self._times_as_logged
        for mark, outcome in named.items():
            ids = {id_ for first, last in self._marks[mark] or () for id_ in range(first, last + 1)}
            qsos = [self._file.qsos[id_] for id_ in ids & self._file.qsos.keys()]
            match outcome.split():
                case ["grid", sent, here]:
                    found[Fault.GRID, here] |= {qso.id for qso in qsos if qso.sent.get("grid") == sent}
                case [kind, minutes]:
                    if new := ids - as_logged.keys():
                        as_logged |= self._file.times_as_logged(min(new), max(new))
                    fault = Fault.TIME if kind == "shift" else Fault.MAYBE_TIME
                    found[fault, shift_amount(int(minutes))] |= {
                        qso.id for qso in qsos if qso.time == as_logged[qso.id]
                    }
        in_order = list(enumerate(self._live_log.qsos, 1)) if any(found.values()) else []
        groups = ((key, [(number, qso) for number, qso in in_order if qso.id in ids]) for key, ids in found.items())
        return [
            Suspects(fault, tuple(qso for _, qso in group), number_ranges(number for number, _ in group), remedy)
            for (fault, remedy), group in groups
            if group
        ]


def _shifted(kind: str, seconds: float) -> str:
    return f"{kind} {round(seconds / 60)}" if abs(seconds) >= _LEAST_SHIFT_S else ""
