"""All that a log keeps beside its QSOs, grid changes and track, and all that a rescue file holds.

The names of these fields and kinds are the stored format. A field may be added if it has a default; any other change
needs a new format, and a step in `migration.py`.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import IntEnum
from typing import Any, ClassVar

from ..contests.boxes import Box
from ..contests.log import Entry
from ..contests.qso import Qso
from ..gps.locator import Position
from .schema import GridEvent


@dataclass(frozen=True, slots=True)
class KeptContest:
    """A built-in contest's id, or a whole copy of a user's rules file."""

    id: str
    edition: int
    path: str = ""
    values: Any = None


# Where a terminal's operator left off.


class Hold(IntEnum):
    """How firmly a word belongs in the box where it was typed."""

    LOOSE = 0  # it goes where its shape fits
    AIMED = 1  # the operator went to that box for it, so it stays there if it fits
    PINNED = 2  # it was edited in that box, and stays whatever its shape
    STRUCK = 3  # another has taken its place, and it waits to be named at Enter


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: Box | None = None
    hold: Hold = Hold.LOOSE
    refusal: int = 0  # the number of the one at which Enter named it as fitting nowhere
    after_refusal: int = 0  # the number of the last before it was typed


@dataclass(frozen=True, slots=True)
class HalfTyped:
    """A QSO keeps its token from its first key on, so it is in the log, set aside or in the entry, and never twice."""

    token: str
    words: tuple[Word, ...]
    box: Box | None = None  # where the cursor is
    is_in_word: bool = False
    by_tab: bool = False
    grid: str = ""  # the own grid that it had
    touched: datetime | None = None
    origin: Qso | None = None  # of one that was restored


@dataclass(frozen=True, slots=True)
class Tuning:
    band: str = ""
    frequency_hz: int | None = None
    mode: str = ""


@dataclass(frozen=True, slots=True)
class PaperLog:
    day: date  # the one that the operator named
    last: datetime | None = None  # the time of the QSO typed before
    held: Mapping[str, str] = field(default_factory=dict)  # such as the summit: no live QSO takes these
    grid: str = ""  # the own grid that was last given, which holds until a QSO is logged
    grid_after: int = 0  # the id of the last QSO before that
    live_tuning: Tuning | None = None  # to go back to
    live_operators: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class SeatSettings:
    operators: tuple[str, ...] = ()  # each QSO is logged once for each
    transmitter: int | None = None
    paper: PaperLog | None = None


@dataclass(frozen=True, slots=True)
class Seat:
    """By the terminal's number."""

    tuning: Tuning = Tuning()
    modes: Mapping[str, str] = field(default_factory=dict)  # the last on each band
    settings: SeatSettings = SeatSettings()
    half_typed: HalfTyped | None = None
    left_at_hz: tuple[int, ...] = ()  # where each band of a rig was left, the latest last
    got_its_rig: bool | None = None  # when it last asked for one
    rotator: str = ""  # the address, by which a terminal with none finds this one's


@dataclass(frozen=True, slots=True)
class StoredStep:
    act: Any  # one of `operating/acts.py`, encoded; kept so that one act that can't be read costs no other
    label: str
    after_action: int
    in_qso: bool


@dataclass(frozen=True, slots=True)
class StepsToUndo:
    """By the terminal's number."""

    steps: tuple[StoredStep, ...] = ()


# What all terminals share.


@dataclass(frozen=True, slots=True)
class ClockOrigin:
    """The UTC at which uptime was zero, by the clock in use. Uptimes can be compared only within one run."""

    run: str
    origin_s: float


@dataclass(frozen=True, slots=True)
class Unlogged:
    """A QSO that was begun and set aside. By its token."""

    KIND: ClassVar = "aside"
    why: str  # a word or two, such as "wiped"
    qso: Qso  # as far as it was known, with the time, band and own exchange of that moment
    words: tuple[Word, ...]
    after_action: int  # its place among the changes to the log
    token: str
    clock: ClockOrigin  # of the clock that timed it


@dataclass(frozen=True, slots=True)
class Sked:
    time: datetime
    call: str
    band: str
    frequency_hz: int | None = None
    note: str = ""
    is_planned: bool = False  # it came with the plan's text, and goes when a new text lacks it


@dataclass(frozen=True, slots=True)
class PlannedStop:
    start: datetime
    end: datetime
    locator: str
    position: Position | None = None  # a locator alone is an area, and has none
    reference: str = ""  # a summit or a park
    is_listed: bool = False  # the position is from that programme's list
    name: str = ""
    before_slip: tuple[datetime, datetime] | None = None  # the start and the end that were planned
    is_skipped: bool = False
    listed_name: str = ""  # of the summit or the park


@dataclass(frozen=True, slots=True)
class Plan:
    """Ours has no key, and its skeds are kept like any others. Another rover's is by its home call."""

    call: str
    stops: tuple[PlannedStop, ...] = ()  # by their starts
    remarks: tuple[str, ...] = ()  # the lines that are neither stops nor skeds
    bands: tuple[Tuning, ...] = ()  # each with the frequency to look on, if there is one


@dataclass(frozen=True, slots=True)
class GridOnRoute:
    grid: str
    along_m: float


@dataclass(frozen=True, slots=True)
class PlannedRoute:
    positions: tuple[Position, ...]  # thinned to what a map shows
    crossings: tuple[GridOnRoute, ...]  # from the whole route
    length_m: float


@dataclass(frozen=True, slots=True)
class StopVisit:
    """The rover has reached a planned stop. By that stop's locator and start."""

    locator: str
    start: datetime
    arrived: datetime
    own_locator: str = ""  # this and the position: where the rover was, if that is not where the stop was planned
    position: Position | None = None
    is_sure: bool = False  # the GPS had it at the stop's own point
    is_told: bool = False  # the operator said so
    has_qsos: bool = False
    has_left: bool = False
    references: tuple[str, ...] = ()  # the own summit and parks, as last named during it


@dataclass(frozen=True, slots=True)
class LastPosition:
    position: Position
    grid_changes: int  # how many there had been. Unlike a time, this needs no clock


@dataclass(frozen=True, slots=True)
class CarHeading:
    """The way that the car points, and where it stood then."""

    degrees: float
    is_typed: bool = False
    position: Position | None = None
    locator: str = ""
    grid_changes: int = 0


@dataclass(frozen=True, slots=True)
class SpotsSeen:
    """When this log first showed spots from others, which some sponsors call assistance."""

    time: datetime
    latest: datetime | None = None


@dataclass(frozen=True, slots=True)
class RoversHeard:
    """By APRS, for the process that next holds the links. Their times are uptimes."""

    boot: str
    origin_s: int  # the UTC at which uptime was zero
    rovers: Any


@dataclass(frozen=True, slots=True)
class SpotsUnderWay:
    """By the terminal's number, or by the link that holds them."""

    fates: tuple[str, ...]  # what to say of each if the process ends now


@dataclass(frozen=True, slots=True)
class Permission:
    """The operator's answer where the rules are silent. By what it is for, such as spotting oneself."""

    is_given: bool


@dataclass(frozen=True, slots=True)
class BeaconOn:
    """There is none while the APRS beacon is off."""

    seat: int  # the terminal that turned it on
    time: datetime  # when it was last known to be running


@dataclass(frozen=True, slots=True)
class StationBands:
    """The bands that another station has, by the operator's word. By its home call."""

    call: str
    bands: tuple[str, ...]  # none: what was said of it before, in any log, no longer holds
    time: datetime


@dataclass(frozen=True, slots=True)
class PlaceConfirmed:
    """When and where the operator last said that the station is at a summit or a park. By its reference."""

    time: datetime
    position: Position | None = None


@dataclass(frozen=True, slots=True)
class GridConfirmed:
    locator: str
    time: datetime
    boot: str


@dataclass(frozen=True, slots=True)
class GridTyped:
    time: datetime  # of the last grid change that was the operator's word for where the station is


@dataclass(frozen=True, slots=True)
class TrackerMemory:
    home: Position | None = None  # where a fixed station began
    typed_grid_reached: int = 0  # the number of the grid change whose typed grid the station has been in


@dataclass(frozen=True, slots=True)
class AcceptedClock:
    difference_s: float  # between GPS time and the system's


@dataclass(frozen=True, slots=True)
class DeviceReport:
    """From the process that has a device to the others. By the device's name."""

    uptime_s: float
    state: Any


@dataclass(frozen=True, slots=True)
class DeviceOrder:
    """To the process that has a device, from another. By the device's name and a token."""

    boot: str
    uptime_s: float
    order: Any


@dataclass(frozen=True, slots=True)
class SentToLotw:
    """One upload that TQSL said it had made. By a token."""

    time: datetime
    digests: Mapping[str, str]  # of what LoTW was told, by the QSO's id


# Marks on QSOs that were logged while nothing vouched for the own grid or the clock, and what later came to light.


@dataclass(frozen=True, slots=True)
class UnprovenGrid:
    KIND: ClassVar = "unproven grid"
    sent: str  # "" if there was no own grid yet
    is_on_word: bool = False  # the operator had typed it lately
    is_timed_well: bool = False  # by a clock that was checked


@dataclass(frozen=True, slots=True)
class FoundElsewhere:
    KIND: ClassVar = "found elsewhere"
    sent: str
    here: str  # where the station was next known to be
    since: datetime | None = None  # that says nothing of earlier QSOs


@dataclass(frozen=True, slots=True)
class UncheckedClock:
    KIND: ClassVar = "unchecked clock"
    run: str
    origin_s: int


@dataclass(frozen=True, slots=True)
class WrongClock:
    KIND: ClassVar = "wrong clock"
    slow_minutes: int
    is_sure: bool  # if not, the machine was restarted first, and then its clock proved so slow


Mark = UnprovenGrid | FoundElsewhere | UncheckedClock | WrongClock
Runs = tuple[tuple[int, int], ...]  # of QSOs' ids: each a first and a last


@dataclass(frozen=True, slots=True)
class Marked:
    mark: Mark
    runs: Runs


# What waits in a rescue file while the log takes no writes.


@dataclass(frozen=True, slots=True)
class Waiting:
    """What one Enter logged."""

    KIND: ClassVar = "qso"
    qsos: tuple[Qso, ...]
    seat: int
    token: str  # the log takes each token once, however many terminals bring it
    marks: tuple[Mark, ...] = ()
    place: int = 0  # among those that wait


@dataclass(frozen=True, slots=True)
class WaitingGrids:
    KIND: ClassVar = "grids"
    after: int  # they follow the log's first so many
    changes: tuple[GridEvent, ...]


@dataclass(frozen=True, slots=True)
class WaitingDetails:
    """What holds from now on, such as the summit; "" for what no longer does."""

    KIND: ClassVar = "details"
    label: str
    values: Mapping[str, str]
    after_action: int


@dataclass(frozen=True, slots=True)
class Rescued:
    log: str  # the path of the one that it was typed into
    content: Waiting | WaitingGrids | WaitingDetails | Unlogged


NOTE_NAMES: Mapping[type, str] = {
    KeptContest: "contest",
    Entry: "entry",
    Seat: "seat",
    StepsToUndo: "steps",
    Unlogged: "aside",
    Sked: "sked",
    Plan: "plan",
    PlannedRoute: "route",
    StopVisit: "visit",
    LastPosition: "last position",
    CarHeading: "heading",
    SpotsSeen: "spots seen",
    SpotsUnderWay: "spots under way",
    RoversHeard: "rovers heard",
    Permission: "permission",
    BeaconOn: "beacon",
    StationBands: "bands",
    PlaceConfirmed: "place",
    GridConfirmed: "grid confirmed",
    GridTyped: "grid typed",
    TrackerMemory: "tracker",
    ClockOrigin: "gps time",
    AcceptedClock: "accepted clock",
    DeviceReport: "report",
    DeviceOrder: "order",
    Marked: "mark",
    SentToLotw: "lotw",
}


def sked_key(sked: Sked) -> str:
    return f"{sked.call} {sked.band} {round(sked.time.timestamp())}"


def new_token() -> str:
    return os.urandom(8).hex()
