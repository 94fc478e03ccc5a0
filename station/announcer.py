"""Tells the operator, with the bell, of each line that the GPS sees the station cross."""

from ..logbook.schema import Cause
from .grid_history import GridHistory
from .live_log import LiveLog
from .notifications import Level, Notifications
from .own_grid import OwnGrid


class Announcer:
    def __init__(self, history: GridHistory, live_log: LiveLog, notifications: Notifications) -> None:
        self._history, self._live_log, self._tell = history, live_log, notifications.tell
        self._events, self._grid = len(history.events), history.grid[:4]
        self._gps_says = ""

    def tick(self, own: OwnGrid, *, has_fix: bool) -> None:
        events = self._history.events[self._events :]
        self._events += len(events)
        if not self._live_log.rules.has_grids:
            return
        for event in events:
            before, self._grid = self._grid, event.grid[:4]
            if self._grid != before and event.cause is Cause.GPS:
                self._tell(self._of_change(before), Level.BANNER)
        if (has_fix or events) and own.gps_says != self._gps_says:
            self._gps_says = own.gps_says
            if own.gps_says:
                self._tell(f"The GPS puts you in {own.gps_says}", Level.BANNER)
            elif not events:
                self._tell(f"The GPS puts you in {self._grid}, the grid that you are giving out", Level.BANNER)

    def _of_change(self, before: str) -> str:
        grid, scorer = self._grid, self._live_log.scorer
        if not scorer.terms.rover:
            return f"The GPS puts you in {grid}. It stays your grid; :grid changes it"
        if not before:
            return f"You are in {grid}"
        if any(grid == worked_from for worked_from, _ in scorer.tallies):
            return f"BACK IN {grid}: its dupes count again"
        return f"NEW GRID {grid}: everyone is new again"
