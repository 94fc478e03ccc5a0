"""What an operator can undo, other than a change to the log. Each act takes the desk back to its `before`.

Their kinds and fields are stored, as `storage/records.py` says.
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

from ..errors import GridhopError
from ..station.own_grid import GridSource
from ..station.station import Station
from ..storage.records import CarHeading, Marked, PaperLog, Plan, Sked, StationBands, StopVisit, Tuning, Unlogged
from ..storage.schema import Cause
from .current import CurrentQso
from .draft.typed import Typing
from .tuner import Tuner


@dataclass(frozen=True, slots=True)
class Desk:
    station: Station
    tuner: Tuner
    current: CurrentQso


@dataclass(frozen=True, slots=True)
class Typed:
    """It lasts only until the QSO is logged or the logger is closed."""

    before: Typing
    after: Typing

    def revert(self, desk: Desk) -> None:
        desk.current.retype(self.before)


@dataclass(frozen=True, slots=True)
class InTheEntry:
    unlogged: Unlogged
    is_restored: bool  # and so keeps its old time


@dataclass(frozen=True, slots=True)
class Swapped:
    """A wipe, or a restore. None is an empty entry."""

    KIND: ClassVar = "entry"
    before: InTheEntry | None
    after: InTheEntry | None

    def revert(self, desk: Desk) -> None:
        current, wanted = desk.current, self.before
        found = [each for each in desk.station.set_aside.all() if wanted and _is_same(each, wanted.unlogged)]
        if wanted and not found:
            raise GridhopError(f"{name_of(wanted.unlogged)} has been brought back already")
        if current.draft.is_begun:
            current.set_aside(self.after.unlogged.why if self.after else "wiped")
        if wanted:
            current.bring_back(found[-1], as_it_was=wanted.is_restored)


@dataclass(frozen=True, slots=True)
class Retuned:
    KIND: ClassVar = "tuning"
    before: Tuning
    after: Tuning

    def revert(self, desk: Desk) -> None:
        tuner, wanted = desk.tuner, self.before
        if (wanted.band, wanted.frequency_hz) != (tuner.band, tuner.frequency_hz):
            tuner.set_band(wanted.band, wanted.frequency_hz, wanted.mode, is_typed=False)
        if wanted.mode != tuner.mode:
            tuner.set_mode(wanted.mode)
        desk.current.draft.orders.clear()


@dataclass(frozen=True, slots=True)
class GridOrder:
    locator: str
    is_held: bool
    is_against_fix: bool

    @classmethod
    def standing_at(cls, station: Station) -> Self:
        event = station.grid_history.last
        is_against_fix = bool(event and event.cause is Cause.GIVEN and event.position)
        return cls(station.own_grid.locator, bool(event and event.cause is Cause.HELD), is_against_fix)


@dataclass(frozen=True, slots=True)
class GridOrdered:
    KIND: ClassVar = "grid"
    before: GridOrder
    after: GridOrder

    def revert(self, desk: Desk) -> None:
        station, wanted = desk.station, self.before
        if not wanted.locator:
            raise GridhopError("there was no grid before that one; type :grid and the right one")
        is_by_gps = station.own_grid.source is GridSource.GPS
        is_overtaken = self.after != GridOrder.standing_at(station)
        if is_overtaken and not (is_by_gps and wanted.is_held):  # a hold comes back even after a crossing
            raise GridhopError(
                f"{'the GPS' if is_by_gps else 'another terminal'} has changed the grid since, so it stays"
            )
        cause, against_fix = Cause.HELD if wanted.is_held else Cause.GIVEN, wanted.is_held or wanted.is_against_fix
        station.grid_keeper.give(wanted.locator, cause, against_fix=against_fix, vouches=False)
        desk.current.adopt_present_grid()


@dataclass(frozen=True, slots=True)
class SuspectsKept:
    KIND: ClassVar = "keeping"
    before: tuple[Marked, ...]
    after: tuple[Marked, ...]

    def revert(self, desk: Desk) -> None:
        desk.station.unproven.change(self.after, self.before)
        desk.station.tick()


@dataclass(frozen=True, slots=True)
class SkedsChanged:
    KIND: ClassVar = "skeds"
    before: tuple[Sked, ...]
    after: tuple[Sked, ...]

    def revert(self, desk: Desk) -> None:
        desk.station.skeds.change(self.after, self.before)


@dataclass(frozen=True, slots=True)
class PlanChanged:
    KIND: ClassVar = "plan"
    whose: str  # another rover's home call; "" for our own
    before: Plan | None
    after: Plan | None

    def revert(self, desk: Desk) -> None:
        desk.station.plans.change(self.whose, self.after, self.before)
        desk.station.follow_plan()


@dataclass(frozen=True, slots=True)
class VisitsChanged:
    KIND: ClassVar = "visits"
    before: tuple[StopVisit, ...]
    after: tuple[StopVisit, ...]

    def revert(self, desk: Desk) -> None:
        desk.station.plans.change_visits(self.after, self.before)
        desk.station.follow_plan()


@dataclass(frozen=True, slots=True)
class BandsTold:
    KIND: ClassVar = "bands"
    before: tuple[StationBands, ...]
    after: tuple[StationBands, ...]

    def revert(self, desk: Desk) -> None:
        desk.station.memory.change_bands(self.after, self.before)


@dataclass(frozen=True, slots=True)
class HeadingTold:
    KIND: ClassVar = "heading"
    before: CarHeading | None
    after: CarHeading | None

    def revert(self, desk: Desk) -> None:
        desk.station.grid_keeper.parking.set_heading(self.before)


@dataclass(frozen=True, slots=True)
class OperatorsChanged:
    KIND: ClassVar = "operators"
    before: tuple[str, ...]
    after: tuple[str, ...]

    def revert(self, desk: Desk) -> None:
        desk.current.settings = replace(desk.current.settings, operators=self.before)


@dataclass(frozen=True, slots=True)
class TransmitterChanged:
    KIND: ClassVar = "transmitter"
    before: int
    after: int

    def revert(self, desk: Desk) -> None:
        desk.current.settings = replace(desk.current.settings, transmitter=self.before)


@dataclass(frozen=True, slots=True)
class PaperChanged:
    KIND: ClassVar = "paper"
    before: PaperLog | None
    after: PaperLog | None

    def revert(self, desk: Desk) -> None:
        desk.current.settings = replace(desk.current.settings, paper=self.before)
        desk.tuner.is_on_the_air = not self.before
        desk.current.strike_hidden_values()


@dataclass(frozen=True, slots=True)
class BeaconSwitched:
    KIND: ClassVar = "beacon"
    before: bool
    after: bool

    def revert(self, desk: Desk) -> None:
        if self.before:
            raise GridhopError("the beacon stays off, since undo and redo never transmit: :beacon on starts it")
        desk.station.join_aprs().stop_beacon()


StoredAct = (
    Swapped
    | Retuned
    | GridOrdered
    | SuspectsKept
    | SkedsChanged
    | PlanChanged
    | VisitsChanged
    | BandsTold
    | HeadingTold
    | OperatorsChanged
    | TransmitterChanged
    | PaperChanged
    | BeaconSwitched
)
Act = Typed | StoredAct


def perform(act: Act, desk: Desk) -> None:
    """Doing an act is undoing its opposite."""
    replace(act, before=act.after, after=act.before).revert(desk)


def name_of(unlogged: Unlogged) -> str:
    return unlogged.qso.call or unlogged.words[0].text


def _is_same(one: Unlogged, other: Unlogged) -> bool:
    """In a log of format 1, a QSO got a new token each time that it was set aside."""
    return one.token == other.token or (one.words, one.qso.time) == (other.words, other.qso.time)
