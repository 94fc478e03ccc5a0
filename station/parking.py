"""Where the station stands, and which way the car points. Both outlive a restart, and all terminals share them."""

from dataclasses import dataclass

from ..diagnostics import traced
from ..gps.lines import distance_outside_m
from ..gps.locator import Position, centre_of, distance_m, locator_at, square_at
from ..storage.records import CarHeading, LastPosition
from ..storage.schema import GridEvent
from ..storage.store import LogFile, NotSavedError
from .clock import StationClock
from .gps import Gps
from .grid_history import GridHistory
from .own_grid import NEVER, OUTSIDE_M, OwnGrid

_WORTH_KEEPING_M = 25.0
_KEEP_EVERY_S = 15.0  # on the move
_SAME_SPOT_M = 100.0  # any further from where a heading was taken, and the car has been moved unseen


@dataclass(frozen=True, slots=True)
class OwnPlace:
    position: Position  # the best one to measure from
    locator: str  # of six characters; "" if only the square is known
    is_sure: bool  # by a fix of this moment, or by the operator's word for all six characters


class Parking:
    def __init__(self, file: LogFile, clock: StationClock, history: GridHistory, gps: Gps) -> None:
        self._file, self._clock, self._history, self._gps = file, clock, history, gps
        self._last: LastPosition | None = None
        self._heading: CarHeading | None = None
        self._kept_last: LastPosition | None = None  # these two are as the log has them
        self._kept_heading: CarHeading | None = None
        self._kept_s = NEVER
        self._was_moving = False
        self._track_deg: float | None = None  # the GPS's heading at the last tick
        self.refresh()

    def place(self, own: OwnGrid) -> OwnPlace | None:
        """The fix; else the last one, unless a grid has been given since that does not hold it; else that grid."""
        if fix := self._gps.status.fresh_fix:
            return OwnPlace(fix.position, locator_at(fix.position), own.is_confirmed)
        is_given = len(own.locator) >= 6
        if (last := self._last) and all(_holds(each, last.position) for each in self._since(last.grid_changes)):
            six = locator_at(last.position)
            if not (is_given and six != own.locator[:6] and self._since(last.grid_changes)):
                return OwnPlace(last.position, six, own.is_confirmed and six == own.locator[:6])
        if not own.locator:
            return None
        return OwnPlace(centre_of(own.locator), own.locator[:6] * is_given, is_given and own.is_confirmed)

    @property
    def heading(self) -> CarHeading | None:
        """None if the car may have been turned since that was known."""
        status, heading = self._gps.status, self._heading
        if status.is_moving and status.heading_deg is not None:
            return CarHeading(status.heading_deg)
        if heading is None:
            return None
        if heading.position and status.fresh_fix:
            return heading if distance_m(heading.position, status.fresh_fix.position) <= _SAME_SPOT_M else None
        if heading.position:
            is_there = all(_holds(each, heading.position) for each in self._since(heading.grid_changes))
        else:
            grids = [heading.locator, *(each.grid for each in self._since(heading.grid_changes))]
            grids += [square_at(status.fresh_fix.position)] if status.fresh_fix else []
            is_there = all(max(grids, key=len).startswith(grid) for grid in grids)
        return heading if is_there else None

    def heading_here(self, degrees: float, *, is_typed: bool = True) -> CarHeading:
        fix, history = self._gps.status.fresh_fix, self._history
        return CarHeading(degrees % 360, is_typed, fix and fix.position, history.grid, len(history.events))

    def set_heading(self, heading: CarHeading | None) -> None:
        """It holds at once, even if the disk takes it only later."""
        self._heading = heading
        self._keep_heading(durable=True)

    def refresh(self) -> None:
        """Take what another terminal has kept."""
        with traced("reading where the car is parked", NotSavedError):
            if (last := self._file.notes.get(LastPosition)) != self._kept_last:
                self._last = self._kept_last = last
            if (heading := self._file.notes.get(CarHeading)) != self._kept_heading:
                self._heading = self._kept_heading = heading

    def tick(self) -> None:
        status, is_ours = self._gps.status, not self._gps.is_anothers
        track_deg, self._track_deg = self._track_deg, status.heading_deg
        if fix := status.fresh_fix:
            self._last = LastPosition(fix.position, len(self._history.events))
        if fix and is_ours:
            self._keep_position(LastPosition(fix.position, len(self._history.events)), is_moving=status.is_moving)
            if status.is_moving:  # so that none is left if the power or the fix goes before the car has stopped
                self._heading = None
            elif status.heading_deg is not None and (self._was_moving or status.heading_deg != track_deg):
                self._heading = self.heading_here(status.heading_deg, is_typed=False)
            elif (heading := self.heading) and not heading.position:  # the first fix since it was typed
                self._heading = self.heading_here(heading.degrees)
        self._was_moving = status.is_moving
        self._keep_heading()

    def _since(self, grid_changes: int) -> list[GridEvent]:
        return self._history.events[grid_changes:]

    def _keep_position(self, last: LastPosition, *, is_moving: bool) -> None:
        kept, now_s = self._kept_last, self._clock.uptime_s()
        if kept and last.grid_changes == kept.grid_changes:
            is_soon = is_moving and now_s < self._kept_s + _KEEP_EVERY_S
            if is_soon or distance_m(kept.position, last.position) < _WORTH_KEEPING_M:
                return
        with traced("keeping the last position", NotSavedError), self._file.without_waiting():
            self._file.notes.put(last)
            self._kept_last, self._kept_s = last, now_s

    def _keep_heading(self, *, durable: bool = False) -> None:
        if self._heading != self._kept_heading:
            with traced("keeping the car's heading", NotSavedError), self._file.without_waiting():
                self._file.notes.change(CarHeading, [("", self._heading)], durable=durable)
                self._kept_heading = self._heading


def _holds(event: GridEvent, position: Position) -> bool:
    return distance_outside_m(event.grid, position, 6) <= OUTSIDE_M
