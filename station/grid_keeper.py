"""Keeps the `OwnGrid` value up to date, from the GPS, the operator's orders and the log."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..contests.qso import Qso
from ..diagnostics import traced
from ..gps.locator import Position
from ..storage.records import GridConfirmed, GridTyped
from ..storage.schema import Cause, GridEvent
from ..storage.store import LogFile, NotSavedError
from .clock import StationClock
from .gps import Gps
from .grid_history import GridHistory
from .own_grid import NEVER, Confirmations, OwnGrid, gps_confirms, own_grid
from .parking import Parking

_KEEP_EVERY_S = 120.0
_STALL_S = 3.0  # with no tick for so long, the process was suspended
_WAKING_S = 15.0  # for the receiver to catch up, or to reconnect and have a jump believed


class GridKeeper:
    def __init__(
        self, file: LogFile, clock: StationClock, history: GridHistory, gps: Gps, last_qso: Qso | None
    ) -> None:
        self.own = OwnGrid(history.grid, history.grid[: history.length])
        self.is_rover = False
        self.may_move = False  # a rover, or a fixed station that is still looking for its site
        self._file, self._clock, self._history, self._gps = file, clock, history, gps
        self.parking = Parking(file, clock, history, gps)
        self._last = Confirmations()
        self._before: tuple[str, Confirmations, datetime | None] = "", self._last, None  # of the grid before, for undo
        self._seen_events, self._seen_qso = len(history.events), last_qso and last_qso.id
        self._kept_s = self._awake_s = NEVER
        self._ticked_s = clock.uptime_s()
        self._typed: datetime | None = None  # the time of the last event that was typed here
        self._earlier, self._has_rebooted = self._recall(last_qso)

    @property
    def position(self) -> Position | None:
        """The best place to measure from."""
        return place.position if (place := self.parking.place(self.own)) else None

    @property
    def is_waking(self) -> bool:
        """Just after the process was suspended, the fixes that arrive may be old ones that have been queueing."""
        now_s = self._clock.uptime_s()
        return self._gps.status.is_in_use and (now_s < self._awake_s or now_s > self._ticked_s + _STALL_S)

    def give(self, grid: str, cause: Cause, *, against_fix: bool = True, vouches: bool = True) -> None:
        """The operator's word. A GIVEN grid with a fix stands against the GPS for a while; without, it does not.

        It `vouches` for the grid if it says where the station is, which `:auto` and undo do not.
        """
        fix = self._gps.fix if against_fix else None
        event = GridEvent(
            self._clock.now(), self._file.rules.parse_own_grid(grid), fix and fix.position, fix and fix.error_m, cause
        )
        if vouches:
            self._typed = event.time
            with traced("keeping the grid's age", NotSavedError), self._file.without_waiting():
                self._file.notes.put(GridTyped(event.time))
            self._gps.do_without()
        self._history.events.append(event)
        self._history.save()
        self._gps.tick(others_wrote=False)
        self.tick()

    def note_qso(self, qso: Qso | None) -> None:
        """The latest in the log. One that was made with a grid in doubt can't vouch for that grid."""
        is_new, self._seen_qso = qso and qso.id != self._seen_qso, qso and qso.id
        if qso and is_new and self.own.is_confirmed and self._is_from_here(qso):
            self._last = replace(self._last, by_qso_s=max(self._last.by_qso_s, self._clock.uptime_at(qso.time)))

    def tick(self) -> None:
        history, clock, status = self._history, self._clock, self._gps.status
        grid, now_s = history.grid[: history.length], clock.uptime_s()
        if now_s > self._ticked_s + _STALL_S:
            self._awake_s = now_s + _WAKING_S
        self._ticked_s = now_s
        self.may_move = self.is_rover or (history.is_settling and status.is_in_use)
        if grid != self.own.grid:
            is_taken_back = grid == self._before[0] and history.last and history.last.cause is not Cause.GPS
            before, self._before = self._before, (self.own.grid, self._last, self._earlier)
            self._last, self._earlier = before[1:] if is_taken_back else (Confirmations(), None)
            self._kept_s = NEVER
        if any(event.grid == history.grid and self._vouches(event) for event in history.events[self._seen_events :]):
            self._last = replace(self._last, by_typing_s=now_s)
        self._seen_events = len(history.events)
        if gps_confirms(grid, status):
            self._last = replace(self._last, by_gps_s=status.fix_at_s)
        # A Pi with no clock chip wakes at the time when it went off, however long ago that was.
        is_dated = self._earlier and (clock.is_checked or not self._has_rebooted) and self._earlier <= clock.now()
        last = replace(self._last, earlier_s=clock.uptime_at(self._earlier) if self._earlier and is_dated else NEVER)
        self.own = own_grid(history, status, last, now_s, may_move=self.may_move)
        self.save(every_s=_KEEP_EVERY_S)
        self.parking.tick()

    def save(self, every_s: float = 1.0) -> None:
        """So that the next run knows the grid's age."""
        age_s, now_s = self.own.age_s, self._clock.uptime_s()
        if self.may_move and self.own.grid and age_s is not None and now_s - age_s >= self._kept_s + every_s:
            with traced("keeping the grid's age", NotSavedError), self._file.without_waiting():
                then = self._clock.now() - timedelta(seconds=age_s)
                self._file.notes.put(GridConfirmed(self.own.locator, then, self._clock.boot))
                self._kept_s = now_s - age_s

    def _vouches(self, event: GridEvent) -> bool:
        with traced("reading the grid's age", NotSavedError):
            return event.time == self._typed or GridTyped(event.time) == self._file.notes.get(GridTyped)
        return False

    def _is_from_here(self, qso: Qso) -> bool:
        return self._history.is_sent_in(qso) and qso.time <= self._clock.now()

    def _recall(self, last_qso: Qso | None) -> tuple[datetime | None, bool]:
        """When the grid was last confirmed before this run, and whether the machine has been off since."""
        history = self._history
        with traced("reading the grid's age", NotSavedError):
            if (kept := self._file.notes.get(GridConfirmed)) and kept.locator == history.grid:
                return kept.time, kept.boot != self._clock.boot
        times = [event.time for event in history.events[-1:]]
        times += [last_qso.time] if last_qso and self._is_from_here(last_qso) else []
        return max(times, default=None if last_qso else self._clock.now()), False  # a new log's grid was just typed
