"""What the operator says about the own grid and the clock."""

from typing import Any

from ..errors import GridhopError
from ..logbook.schema import Cause
from ..station.station import Station
from .current import CurrentQso
from .history import Act, History


class GridOrders:
    def __init__(self, station: Station, current: CurrentQso, history: History) -> None:
        self._navigator, self._current, self._history = station.navigator, current, history
        history.reverters[Act.GRID] = self._revert

    def give(self, grid: str, cause: Cause = Cause.HELD) -> None:
        before = self._state()
        self._navigator.set_grid(grid, cause)
        self._current.adopt_present_grid()
        self._did(f"the grid {self._navigator.grid[:4]}", before)

    def start_in(self, grid: str) -> None:
        self.give(grid, Cause.GIVEN)

    def hold(self) -> None:
        before = self._state()
        self._navigator.hold()
        self._did(":hold", before)

    def auto(self) -> None:
        before = self._state()
        self._navigator.auto()
        self._did(":auto", before)

    def accept_gps_time(self) -> None:
        self._navigator.accept_gps_time()

    def _state(self) -> list[Any]:
        return [self._navigator.grid, self._navigator.is_held]

    def _did(self, label: str, before: list[Any]) -> None:
        self._history.did(Act.GRID, label, before, self._state(), in_qso=self._current.draft.is_begun)

    def _revert(self, present: list[Any], wanted: list[Any]) -> None:
        if present != self._state() or not wanted[0]:
            raise GridhopError("the grid has changed since, so it stays")
        self._navigator.set_grid(wanted[0], Cause.HELD if wanted[1] else Cause.GIVEN)
        self._current.adopt_present_grid()
