"""Tells the operator, with the bell, of each line that the GPS sees the station cross."""

from ..storage.schema import Cause
from .grid_history import GridHistory
from .live_log import LiveLog
from .notifications import Level, Notifications
from .own_grid import OwnGrid


class Announcer:
    def __init__(self, history: GridHistory, live_log: LiveLog, notifications: Notifications) -> None:
        self._history, self._live_log, self._tell = history, live_log, notifications.tell
        self._events, self._grid = len(history.events), history.grid[: history.length]
        self._gps_says, self._has_left_a_note = "", False
        self._worked_from = self._grids_worked_from()

    def tick(self, own: OwnGrid, *, has_fix: bool) -> None:
        events = self._history.events[self._events :]
        self._events += len(events)
        if not self._live_log.rules.has_grids:
            return
        for event in events:
            before, self._grid = self._grid, event.grid[: self._history.length]
            if self._grid != before and event.cause is Cause.GPS:
                text, level = self._of_change(before)
                if self._has_left_a_note and level is not Level.NOTE:  # it would outlast the banner, and be wrong
                    self._tell(f"You are now in {self._grid}", Level.NOTE)
                self._tell(text, level)
                self._has_left_a_note = level is Level.NOTE
        # Only now, since another terminal's first QSO from a new grid can arrive together with the change.
        self._worked_from = self._grids_worked_from()
        if (has_fix or events) and own.gps_says != self._gps_says:
            before, self._gps_says = self._gps_says, own.gps_says
            if own.gps_says:
                is_news = not before or before[:4] != own.gps_says[:4]
                self._tell(f"The GPS puts you in {own.gps_says}", Level.BANNER if is_news else Level.NOTE)
            elif not events:
                self._tell(f"The GPS puts you in {self._grid}, the grid that you are giving out", Level.BANNER)

    def _of_change(self, before: str) -> tuple[str, Level]:
        """Subsquares come every few minutes on the road, so only a change that brings new QSOs rings."""
        grid, scorer = self._grid, self._live_log.scorer
        if not scorer.terms.rover and len(grid) > 4:
            return f"Your locator is {'now ' * bool(before)}{grid}", Level.NOTE if before else Level.BANNER
        if not scorer.terms.rover:
            return f"The GPS puts you in {grid}. It stays your grid; :grid changes it", Level.BANNER
        if not before:
            return f"You are in {grid}", Level.BANNER
        if not scorer.new_grid_brings_qsos(before, grid) and (len(grid) > 4 or not scorer.rules.is_contest):
            return f"You are now in {grid}", Level.NOTE
        if scorer.sites is not None:
            return f"{grid} is far enough: everyone counts again", Level.BANNER
        if grid[:4] in self._worked_from:
            return f"BACK IN {grid}: its dupes count again", Level.BANNER
        return f"NEW GRID {grid}: everyone is new again", Level.BANNER

    def _grids_worked_from(self) -> set[str]:
        return {grid for grid, _ in self._live_log.scorer.tallies}
