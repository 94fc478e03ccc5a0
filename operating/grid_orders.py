"""What the operator says about the own grid and the clock. Undo is told of each order."""

from ..errors import GridhopError
from ..storage.schema import Cause
from ..text import counted
from .acts import Desk, GridOrder, GridOrdered, SuspectsKept
from .history import History


class GridOrders:
    def __init__(self, desk: Desk, history: History) -> None:
        self._station, self._keeper = desk.station, desk.station.grid_keeper
        self._current, self._history = desk.current, history

    def give(self, grid: str) -> None:
        """A rover's typed grid gives way to the GPS in time. Anyone else's stands, as does a hold that it confirms."""
        before = GridOrder.standing_at(self._station)
        is_still_held = before.is_held and grid.strip().upper().startswith(self._keeper.own.grid)
        self._keeper.give(grid, Cause.GIVEN if self._keeper.is_rover and not is_still_held else Cause.HELD)
        self._current.adopt_present_grid()
        self._did(f"the grid {self._keeper.own.grid}", before)

    def start_in(self, grid: str) -> None:
        """For want of a first fix. It gives way to the GPS."""
        self._keeper.give(grid, Cause.GIVEN, against_fix=False)
        self._current.adopt_present_grid()

    def hold(self) -> None:
        if not self._keeper.own.grid:
            raise GridhopError("there is no grid to hold yet; type :grid and your grid")
        before = GridOrder.standing_at(self._station)
        self._keeper.give(before.locator, Cause.HELD, vouches=False)
        self._did(":hold", before)

    def auto(self) -> None:
        if (before := GridOrder.standing_at(self._station)).locator:
            self._keeper.give(before.locator, Cause.GIVEN, against_fix=False, vouches=False)
            self._did(":auto", before)

    def accept_gps_time(self) -> None:
        self._station.clock.accept(self._station.gps.status.clock_question_s)

    def keep_suspects(self) -> str:
        """The QSOs that the first alert names are right as they are. Grids and times are kept one at a time."""
        unproven = self._station.unproven
        if not unproven.suspects:
            raise GridhopError("no QSO's grid or time is in question")
        grids = unproven.suspects[0].fault.is_of_grids
        ids = {qso.id for each in unproven.suspects if each.fault.is_of_grids == grids for qso in each.qsos}
        what = f"the {'grid' if grids else 'time'} of {counted(len(ids), 'QSO')}"
        self._history.do(SuspectsKept(unproven.naming(grids=grids), ()), f"the keeping of {what}")
        return what

    def _did(self, label: str, before: GridOrder) -> None:
        self._history.did(GridOrdered(before, GridOrder.standing_at(self._station)), label)
