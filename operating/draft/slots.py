"""The boxes that a QSO is typed into, for each contest and each way of typing one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import time
from functools import cached_property, lru_cache

from ...contests.boxes import (
    BAND,
    CALL,
    DATE,
    FIRST_CALL,
    MODE,
    OPERATOR,
    SENT_GRID,
    SENT_REPORT,
    THEIR_REPORT,
    TIME,
    TRANSMITTER,
    Box,
    box_of,
)
from ...contests.details import Detail, Shape, Side, details_of
from ...contests.qso import Qso
from ...contests.rulebook.category import Terms
from ...contests.rulebook.exchange import Field, Kind
from ...contests.rulebook.rules import Rules


@dataclass(frozen=True, slots=True)
class Slot:
    box: Box
    label: str
    width: int
    skipped: bool = False  # Space passes over it; Tab does not


@dataclass(frozen=True)
class DraftForm:
    """The boxes that show, and all else that decides which box a word goes in."""

    rules: Rules
    slots: tuple[Slot, ...]
    mode: str  # a report has two digits on phone, and three otherwise
    editing: Qso | None = None
    after: time | None = None  # on paper: the time of the QSO before
    has_roved: Callable[[str], bool] = field(default=lambda _: False, compare=False)  # of a call
    spotted: str = ""  # the other station's references, as a spot gave them

    def slot(self, box: Box | None) -> Slot | None:
        return self._slots.get(box)

    def field(self, box: Box | None) -> Field | None:
        """Of the contest's exchange."""
        return self.rules.field(box.name) if box and box.side else None

    def detail(self, box: Box | None) -> Detail | None:
        return self._details.get(box)

    def boxes_shaped(self, shape: Shape) -> list[Box]:
        """Of their details. A contest takes these by shape only where the editor shows one."""
        theirs = (box_of(each) for each in self._details.values() if each.shape is shape and each.side is Side.RECEIVED)
        return [box for box in theirs if not self.rules.is_contest or self.slot(box)]

    def is_text(self, box: Box | None) -> bool:
        """There every key is text, and its case is kept."""
        return bool((detail := self.detail(box)) and detail.shape.is_text)

    @property
    def is_listener(self) -> bool:
        return self.slots[0].box == FIRST_CALL

    @property
    def is_paper(self) -> bool:
        return TIME in self._slots and not self.editing

    @cached_property
    def _slots(self) -> dict[Box | None, Slot]:
        return {slot.box: slot for slot in self.slots}

    @cached_property
    def _details(self) -> dict[Box | None, Detail]:
        return {box_of(each): each for each in details_of(self.rules)}


_CALL = Slot(CALL, "Call", 12)
_TIME = Slot(TIME, "UTC", 5)
_WIDTHS = {Kind.REPORT: 4, Kind.SERIAL: 6, Kind.GRID: 7, Kind.CODE: 6}
_DETAIL_WIDTHS = {Shape.REFERENCES: 11, Shape.NAME: 10, Shape.TEXT: 20, Shape.GRID: 7, Shape.TOKEN: 6}


@lru_cache(maxsize=16)
def logging_slots(rules: Rules, terms: Terms, *, on_paper: bool) -> tuple[Slot, ...]:
    kinds = (Kind.REPORT, Kind.SERIAL, Kind.GRID) if on_paper else (Kind.REPORT,)
    slots = [*_station_slots(rules, terms), *_sent_slots(rules, terms, kinds), *[_TIME] * on_paper]
    return _with_details(
        slots, rules, (each for each in details_of(rules) if each.is_everyday and not rules.is_contest)
    )


def editing_slots(rules: Rules, terms: Terms, qso: Qso, *, has_operators: bool) -> tuple[Slot, ...]:
    """Every fact that the QSO has, and in the everyday log room for all that a station says of itself."""
    slots = [
        *_station_slots(rules, terms),
        *_sent_slots(rules, terms, tuple(Kind)),
        Slot(BAND, "Band", 9),
        Slot(MODE, "Mode", 7),
        _TIME,
        Slot(DATE, "Date", 11),
        *[Slot(TRANSMITTER, "TX", 2)] * (terms.transmitters > 1),
        *[Slot(OPERATOR, "Op", 8, skipped=True)] * has_operators,
    ]
    is_said = (Shape.REFERENCES, Shape.NAME, Shape.STATE, Shape.TEXT) if not rules.is_contest else ()
    shown = (
        each for each in details_of(rules) if each.of(qso) or (each.side is Side.RECEIVED and each.shape in is_said)
    )
    return _with_details(slots, rules, shown)


def _with_details(slots: list[Slot], rules: Rules, details: Iterable[Detail]) -> tuple[Slot, ...]:
    """The everyday log has its reports after the call, in the order in which they are typed."""
    more = [Slot(box_of(each), each.label, _DETAIL_WIDTHS.get(each.shape, 4), skipped=True) for each in details]
    if rules.is_contest:
        return (*slots, *more)
    labels = {SENT_REPORT: "Sent", THEIR_REPORT: "Got"}
    reports = [replace(slot, label=labels[slot.box]) for slot in reversed(slots) if slot.box in labels]
    call, *rest = (slot for slot in slots if slot.box not in labels)
    return (call, *reports, *rest, *more)


def _exchange_slots(rules: Rules, side: Side, kinds: tuple[Kind, ...] = tuple(Kind)) -> list[Slot]:
    fields = (each for each in rules.exchange if each.kind in kinds)
    return [Slot(Box(side, each.name), each.label, _WIDTHS[each.kind], each.kind is Kind.REPORT) for each in fields]


def _station_slots(rules: Rules, terms: Terms) -> list[Slot]:
    """The other station and its exchange; for a listener, both stations."""
    theirs = _exchange_slots(rules, Side.RECEIVED)
    if not terms.listener:
        return [_CALL, *theirs]
    return [Slot(FIRST_CALL, "Heard", 12), *_exchange_slots(rules, Side.SENT), replace(_CALL, label="With"), *theirs]


def _sent_slots(rules: Rules, terms: Terms, kinds: tuple[Kind, ...]) -> list[Slot]:
    slots = [] if terms.listener else _exchange_slots(rules, Side.SENT, kinds)
    return [replace(slot, label="From" if slot.box == SENT_GRID else f"My {slot.label}") for slot in slots]
