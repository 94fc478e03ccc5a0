"""A QSO while it is being typed or edited: named slots of text, and how they become a QSO."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time
from enum import StrEnum

from ..contests.bands import band_at, band_label, parse_band, parse_frequency_hz
from ..contests.calls import LONGEST_CALL, parse_call
from ..contests.category import Terms
from ..contests.exchange import Field, Kind
from ..contests.modes import parse_mode
from ..contests.period import YEARS
from ..contests.qso import Qso
from ..contests.rules import Rules
from ..errors import GridhopError

SENT = "sent."  # before a field's name: the slot for what was sent. The name alone is what was received.


class Offer(StrEnum):
    """Where a value came from that the operator did not type. Typing replaces it."""

    KNOWN = "known"
    GUESS = "guess"


@dataclass(frozen=True, slots=True)
class Slot:
    key: str
    label: str
    width: int
    longest: int
    skipped: bool = False  # Space passes over it; Tab does not
    field: Field | None = None


class SlotError(GridhopError):
    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


@dataclass(slots=True)
class Draft:
    values: dict[str, str] = field(default_factory=dict)
    offers: dict[str, str] = field(default_factory=dict)  # slot -> Offer
    grid: str = ""  # the own grid that it began with

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "")

    @property
    def is_begun(self) -> bool:
        return any(value and key not in self.offers for key, value in self.values.items())

    def type(self, key: str, text: str) -> None:
        self.values[key] = text
        self.offers.pop(key, None)

    def offer(self, key: str, text: str, kind: Offer = Offer.KNOWN) -> None:
        """Prefill a slot, or take an earlier offer back, unless the operator has typed there."""
        if key in self.offers or not self[key]:
            self.type(key, text)
            if text:
                self.offers[key] = kind


CALL = Slot("call", "Call", 12, LONGEST_CALL)
TIME = Slot("time", "UTC", 5, 5)


def exchange_slots(rules: Rules, side: str = "") -> list[Slot]:
    widths = {Kind.REPORT: (4, 3), Kind.SERIAL: (6, 8), Kind.GRID: (7, 10), Kind.CODE: (6, 20)}
    return [
        Slot(side + each.name, each.label, *widths[each.kind], skipped=each.kind is Kind.REPORT, field=each)
        for each in rules.exchange
    ]


def sent_slots(rules: Rules, kinds: tuple[Kind, ...] = tuple(Kind)) -> list[Slot]:
    slots = (slot for slot in exchange_slots(rules, SENT) if slot.field and slot.field.kind in kinds)
    return [replace(slot, label="From" if slot.key == f"{SENT}grid" else f"My {slot.label}") for slot in slots]


def station_slots(rules: Rules, terms: Terms) -> list[Slot]:
    """The other station and its exchange; for a listener, both stations."""
    theirs = [CALL, *exchange_slots(rules)]
    if not terms.listener:
        return theirs
    return [
        replace(CALL, key="my_call", label="Heard"),
        *exchange_slots(rules, SENT),
        replace(CALL, label="With"),
        *theirs[1:],
    ]


def editing_slots(rules: Rules, terms: Terms) -> list[Slot]:
    return [
        *station_slots(rules, terms),
        *([] if terms.listener else sent_slots(rules)),
        Slot("band", "Band", 9, 16),
        Slot("mode", "Mode", 7, 12),
        TIME,
        Slot("date", "Date", 11, 10),
        *([Slot("transmitter", "TX", 2, 1)] if terms.transmitters > 1 else []),
    ]


def draft_of(qso: Qso) -> Draft:
    """Every value is an offer, so that typing replaces it and only what was typed is read back."""
    values = {
        **qso.received,
        **{SENT + name: value for name, value in qso.sent.items()},
        "call": qso.call,
        "my_call": qso.my_call,
        "band": f"{qso.frequency_hz / 1000:.2f}".rstrip("0").rstrip(".") if qso.frequency_hz else band_label(qso.band),
        "mode": qso.mode,
        "time": f"{qso.time:%H%M}",
        "date": f"{qso.time:%Y-%m-%d}",
        "transmitter": str(qso.transmitter or 0),
    }
    return Draft(values, dict.fromkeys(values, Offer.KNOWN))


def edited(qso: Qso, draft: Draft, rules: Rules) -> Qso:
    """The QSO with whatever was typed over it."""
    typed = {key for key in draft.values if key not in draft.offers}
    for key in typed & {"call", "my_call"}:
        qso = replace(qso, **{key: read_call(draft, key)})
    sides = {"sent": (SENT, qso.my_call, qso.sent), "received": ("", qso.call, qso.received)}
    for name, (side, call, old) in sides.items():
        kept = {each: value for each, value in old.items() if side + each not in typed}
        fresh = Draft({key: draft[key] for key in typed})
        qso = replace(qso, **{name: kept | read_exchange(fresh, rules, side, call, needed=False)})
    if "band" in typed:
        tuned = read_tuning(draft["band"], rules.bands)
        if tuned is None:
            raise SlotError("band", f'"{draft["band"]}" is not a band or a frequency')
        qso = replace(qso, band=tuned[0], frequency_hz=tuned[1])
    if "mode" in typed:
        if (mode := parse_mode(draft["mode"])) is None:
            raise SlotError("mode", f'"{draft["mode"]}" is not a mode')
        qso = replace(qso, mode=mode)
    if typed & {"time", "date"}:
        qso = replace(qso, time=read_time(draft, read_date(draft["date"])))
    if "transmitter" in typed:
        if not re.fullmatch("[0-9]", draft["transmitter"]):
            raise SlotError("transmitter", "the transmitter is a digit")
        qso = replace(qso, transmitter=int(draft["transmitter"]))
    confirmed = any(each.kind is Kind.CODE and each.name in typed for each in rules.exchange)
    return replace(qso, guessed=qso.guessed and not confirmed)


def read_call(draft: Draft, key: str) -> str:
    try:
        return parse_call(draft[key])
    except GridhopError as error:
        raise SlotError(key, str(error) if draft[key] else "type the call") from error


def read_exchange(draft: Draft, rules: Rules, side: str, call: str, *, needed: bool) -> dict[str, str]:
    """One side's values. An invalid one is refused; if `needed`, so is a missing one that the score needs."""
    exchange, texts = {}, _texts(draft, rules, side)
    for each in rules.exchange:
        if text := texts[each.name]:
            try:
                exchange[each.name] = each.parse(text, call)
            except GridhopError as error:
                raise SlotError(side + each.name, str(error)) from error
        elif needed and not each.optional:
            raise SlotError(side + each.name, f"type the {each.name} that {call} sent")
    return exchange


def usable_exchange(draft: Draft, rules: Rules, side: str, call: str) -> dict[str, str]:
    """Only the values that are whole and valid so far."""
    texts = _texts(draft, rules, side)
    cleaned = ((each, each.clean(texts[each.name])) for each in rules.exchange if texts[each.name])
    return {each.name: value for each, value in cleaned if each.accepts(value, call)}


def read_tuning(word: str, bands: tuple[str, ...]) -> tuple[str, int | None] | None:
    """A band, or a frequency and its band: `144`, `2m`, `20`, `144200`, `144.200`."""
    if band := parse_band(word):
        return band, None
    if f"{word}m" in bands:
        return f"{word}m", None
    frequency_hz = parse_frequency_hz(word, bands)
    band = frequency_hz and band_at(frequency_hz)
    if not band:
        return None
    # A whole number of megahertz, such as 1296, names the band.
    return band, None if frequency_hz == float(word) * 1e6 and "." not in word else frequency_hz


def read_date(text: str) -> date:
    try:
        if (day := date.fromisoformat(text)).year in YEARS:
            return day
    except ValueError:
        pass
    raise SlotError("date", f'"{text}" is not a date: write it as 2026-07-04')


def read_clock(text: str) -> time:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]):?([0-5][0-9])", text)
    if not found:
        raise SlotError("time", f'"{text}" is not a time: write it as 1826' if text else "type the time, as in 1826")
    return time(int(found[1]), int(found[2]))


def read_time(draft: Draft, day: date) -> datetime:
    return datetime.combine(day, read_clock(draft["time"]), UTC)


def _texts(draft: Draft, rules: Rules, side: str) -> Mapping[str, str]:
    """What stands in each field's slot. A joined serial typed whole, as 57012, carries its report."""
    texts = {each.name: draft[side + each.name] for each in rules.exchange}
    if any(each.joined for each in rules.exchange) and len(texts["serial"]) >= 5:
        texts["report"], texts["serial"] = texts["serial"][:2], texts["serial"][2:]
    return texts
