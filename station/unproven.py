"""QSOs that were logged while nothing vouched for the own grid or the clock, and what later came to light.

Each is marked in the log, in the same write as the QSO. `storage/records.py` has the kinds of mark.
"""

from collections.abc import Sequence
from datetime import timedelta

from ..contests.qso import Qso
from ..diagnostics import traced
from ..gps.lines import distance_outside_m
from ..gps.tracker import MOVE_M
from ..storage.records import FoundElsewhere, Mark, Marked, UncheckedClock, UnprovenGrid, WrongClock
from ..storage.store import NotSavedError
from ..storage.suspects import Suspects, find_suspects
from .clock import StationClock
from .gps import Gps
from .gps_status import GpsStatus
from .grid_keeper import GridKeeper
from .live_log import LiveLog
from .own_grid import GridSource, OwnGrid

_LEAST_SHIFT_S = 45.0
_LATE_WORD = timedelta(minutes=10)  # an operator who types the next grid may have been in it for this long
_OUTING = timedelta(hours=12)  # where the station is found says nothing of QSOs from longer ago


class Unproven:
    def __init__(self, live_log: LiveLog, clock: StationClock, gps: Gps, keeper: GridKeeper) -> None:
        self.suspects: list[Suspects] = []  # each stands until it is repaired or kept
        self._live_log, self._file, self._clock = live_log, live_log.file, clock
        self._gps, self._keeper = gps, keeper
        self._opened_at_s = None if clock.is_checked else clock.origin_s
        self._marks: list[Marked] = []
        self._named: dict[Marked, Mark] = {}  # a mark that names QSOs, and what it now comes to
        self._revision = -1

    def log(self, qsos: Sequence[Qso], token: str = "", *, seat: int | None = None, by_our_clock: bool = True) -> bool:
        """Log the QSOs of this moment, with the marks that they need. True once they are on disk."""
        keeper, own, clock, qso, marks = self._keeper, self._keeper.own, self._clock, qsos[0], list[Mark]()
        # One whose grid went out before a change keeps the old grid, of which a fix in the new one proves nothing.
        is_borne_out = qso.position and (own.gps_says or (own.is_confirmed and self._is_in_its_grid(qso)))
        is_borne_out = is_borne_out and not keeper.is_waking
        if keeper.may_move and qso.my_grid and not is_borne_out:
            is_on_word = own.is_confirmed and own.source is not GridSource.GPS
            marks.append(UnprovenGrid(qso.sent["grid"], is_on_word, clock.is_checked))
        if not qso.my_grid and not own.grid and self._gps.status.is_in_use and self._file.rules.has_grids:
            marks.append(UnprovenGrid("", is_timed_well=clock.is_checked))
        if by_our_clock and not clock.is_checked:
            marks.append(UncheckedClock(clock.run, clock.origin_s))
        return self._live_log.add(qsos, token, seat=seat, marks=marks)

    def tick(self, *, others_wrote: bool) -> None:
        if self._live_log.is_busy:
            return
        is_changed = others_wrote or self._revision != self._live_log.revision
        if is_changed:
            self._marks, self._revision = self._file.marks(), self._live_log.revision
        named = {}
        for marked in self._marks:
            outcome, is_final = self._outcome(marked.mark, self._keeper.own, self._gps.status)
            if is_final and outcome != marked.mark:
                with traced("naming doubtful QSOs", NotSavedError), self._file.without_waiting():
                    self._file.change_marks([(marked.mark, outcome)])
                    self._revision = -1
            if outcome:
                named[marked] = outcome
        if is_changed or named != self._named:
            marks = [Marked(outcome, marked.runs) for marked, outcome in named.items()]
            self._named, self.suspects = named, find_suspects(self._file, self._live_log.qsos, marks) if marks else []

    def naming(self, *, grids: bool) -> tuple[Marked, ...]:
        """The marks that put QSOs' grids in question, or else their times."""
        return tuple(each for each, outcome in self._named.items() if isinstance(outcome, FoundElsewhere) == grids)

    def change(self, old: Sequence[Marked], new: Sequence[Marked]) -> None:
        self._file.change_marks([(each.mark, None) for each in old], new)
        self._revision = -1

    def _is_in_its_grid(self, qso: Qso) -> bool:
        sent, length = qso.sent.get("grid"), self._file.rules.grid_length
        return bool(sent and qso.position and distance_outside_m(sent, qso.position, length) <= MOVE_M)

    def _outcome(self, mark: Mark, own: OwnGrid, gps: GpsStatus) -> tuple[Mark | None, bool]:
        """What the mark comes to (None if nothing is wrong, or not yet), and whether that is the last word."""
        clock = self._clock
        corrected_s = clock.origin_s - (self._opened_at_s or clock.origin_s)
        match mark:
            case UnprovenGrid() if self._keeper.is_waking and gps.fresh_fix:
                return None, False
            case UnprovenGrid(sent, is_on_word, is_timed_well):
                # A clock that was slow at this start may have been as slow for those QSOs.
                since = clock.now() - _OUTING - timedelta(seconds=0 if is_timed_well else max(0, corrected_s))
                if not sent:
                    found = FoundElsewhere("", own.locator, since) if own.grid else None
                    return found, bool(found) and (clock.is_checked or not is_timed_well)
                if gps.fresh_fix:
                    here, is_known = own.gps_says or own.grid, bool(own.is_confirmed or own.gps_says)
                    outside_m = distance_outside_m(sent, gps.fresh_fix.position, self._file.rules.grid_length)
                    if not is_known or outside_m <= MOVE_M or sent.startswith(here):
                        return None, is_known
                    return FoundElsewhere(sent, here, since), clock.is_checked or not is_timed_well
                if not (own.is_confirmed and own.source is not GridSource.GPS and not sent.startswith(own.grid)):
                    return None, False
                # The operator has typed the next grid, so a later fix would be compared with the wrong stop.
                since = clock.now() - _LATE_WORD if is_on_word else since
                return FoundElsewhere(sent, own.grid, since) if gps.is_in_use else None, True
            case UncheckedClock(run, origin_s):
                slow_s = clock.origin_s - origin_s if run == clock.run else corrected_s
                wrong = WrongClock(round(slow_s / 60), run == clock.run) if abs(slow_s) >= _LEAST_SHIFT_S else None
                return wrong, clock.is_checked
        return mark, True
