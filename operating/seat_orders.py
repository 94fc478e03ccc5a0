"""What the operator says about this terminal and about stations' bands. Undo is told of each order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from ..contests.amateur.calls import home_call
from ..contests.boxes import SENT_GRID
from ..errors import GridhopError
from ..logbook.cards import in_band_order
from ..storage.records import PaperLog, StationBands
from .acts import (
    BandsTold,
    Desk,
    HeadingTold,
    OperatorsChanged,
    PaperChanged,
    Retuned,
    TransmitterChanged,
)
from .history import History

_MOST_OPERATORS = 12


class SeatOrders:
    def __init__(self, desk: Desk, history: History) -> None:
        self._current, self._live_log = desk.current, desk.station.live_log
        self._station, self._tuner, self._history = desk.station, desk.tuner, history

    def set_operators(self, calls: Sequence[str]) -> None:
        operators = tuple(dict.fromkeys(calls))
        if len(operators) > 1 and self._live_log.rules.field("serial"):
            raise GridhopError("each QSO here has its own serial, and so one operator: type :op and one call")
        if len(operators) > _MOST_OPERATORS:
            raise GridhopError(f"the microphone can be passed among {_MOST_OPERATORS} at most")
        self._history.do(OperatorsChanged(self._current.settings.operators, operators), "the change of operator")

    def set_transmitter(self, number: int) -> None:
        transmitters = self._live_log.scorer.terms.transmitters
        if transmitters < 2:
            raise GridhopError("this category doesn't number its transmitters")
        if not 0 <= number < transmitters:
            raise GridhopError(f"the transmitters are numbered from 0 to {transmitters - 1}")
        self._history.do(TransmitterChanged(self._current.transmitter, number), "the change of transmitter")

    def set_paper(self, day: date | None) -> None:
        """With a day, QSOs are typed from paper. With none, the band and the operators are again as before that."""
        current, paper = self._current, self._current.paper
        if day and paper:
            paper = self._from(replace(paper, day=day, last=None), current.draft.offered(SENT_GRID))
        elif day:
            paper = PaperLog(day, live_tuning=self._tuner.tuning, live_operators=current.settings.operators)
        if paper and paper.live_tuning and not day:  # while still off the air, where no rig is tuned
            self._history.do(Retuned(self._tuner.tuning, paper.live_tuning), "the return to the live band")
        self._history.do(
            PaperChanged(current.paper, day and paper), f"the {'start' if day else 'end'} of the paper log"
        )
        if paper and paper.live_tuning and not day:
            self.set_operators(paper.live_operators)

    def set_paper_grid(self, paper: PaperLog, text: str) -> str:
        grid = self._live_log.rules.parse_own_grid(text)
        self._history.do(PaperChanged(paper, self._from(paper, grid)), f"the paper log's grid {grid}")
        return grid

    def hold(self, label: str, values: Mapping[str, str]) -> None:
        """Set details for the QSOs from now on: the whole station's, or only those of the paper log in hand."""
        if paper := self._current.paper:
            self._history.do(PaperChanged(paper, replace(paper, held={**paper.held, **values})), label)
        else:
            self._live_log.hold(label, values)

    def reset_serials(self) -> None:
        self._current.serial.reset()
        self._current.find_serial(may_wait=True)

    def set_bands(self, call: str, bands: Sequence[str]) -> tuple[str, ...]:
        """Gives them in order. With none, the station's card goes by the call history and its QSOs again."""
        old = self._station.memory.told.get(home_call(call))
        new = StationBands(call, in_band_order(bands), self._station.now())
        self._history.do(BandsTold((old,) if old else (), (new,)), f"the bands of {call}")
        return new.bands

    def set_heading(self, degrees: float | None) -> None:
        """With none, it is not known until the car next moves."""
        parking = self._station.grid_keeper.parking
        if self._station.gps.status.is_moving:
            raise GridhopError("the car is moving, so the GPS gives its heading. Type :heading once you have parked")
        told = None if degrees is None else parking.heading_here(degrees)
        self._history.do(HeadingTold(parking.heading, told), "the car's heading")

    def _from(self, paper: PaperLog, grid: str) -> PaperLog:
        last = self._live_log.last_logged
        return replace(paper, grid=grid, grid_after=last.id if last else 0)
