"""Puts each typed word in the box that its shape fits. `place` is pure, and runs at every key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...contests.calls import station_of
from .parts import Part, split_words
from .slots import CALL_KEYS, SENT, Form
from .station_words import StationWords
from .words import (
    CLOCK,
    Hold,
    Word,
    is_number,
    is_surely_a_call,
)


@dataclass(frozen=True, slots=True)
class Stray:
    """A word that fits no box. While there is one, Enter is refused."""

    index: int
    reason: str


@dataclass(frozen=True, slots=True)
class Placing:
    values: Mapping[str, str]  # by slot. A report, band or mode is here even if the form has no box for it
    boxes: tuple[str, ...]  # where each word went; "" for nowhere
    strays: tuple[Stray, ...]


def place(words: Sequence[Word], form: Form) -> Placing:
    """A later word corrects an earlier one of the same shape, and no word is ever added to another."""
    parts = list(split_words(words, form))
    _find_time(parts, form)
    values: dict[str, str] = {}
    for call_key, its_parts in _by_station(parts, form).items():
        values |= StationWords(its_parts, form, call_key).values()
    boxes = [""] * len(words)
    for part in parts:
        for index in range(part.index, part.index + part.count):
            boxes[index] = part.key
    strays = {part.index: part.reason for part in parts if not part.key and not _is_mended(part, parts)}
    return Placing(values, tuple(boxes), tuple(Stray(*stray) for stray in strays.items()))


def _find_time(parts: list[Part], form: Form) -> None:
    """On paper and in the editor, four digits are a time, unless they may be the only serial."""
    if not form.slot("time"):
        return
    free = [part for part in parts if not part.key or (part.key == f"{SENT}serial" and part.word.hold is Hold.AIMED)]
    clocks = [part for part in free if len(part.text) == 4 and CLOCK.fullmatch(part.text)]
    if form.rules.field("serial"):
        if form.editing or any(part.key == "time" for part in parts):
            return
        clocks = clocks[:1] if clocks and clocks[0] is parts[0] else clocks[-1:]
        if sum(is_number(part.text) for part in parts) < 2 and clocks != parts[:1]:
            return
    for part in clocks:
        part.key = "time"


def _by_station(parts: list[Part], form: Form) -> dict[str, list[Part]]:
    """A listener hears two stations. A word belongs to the call before it. A third call corrects the one like it."""
    if not form.is_listener:
        return {"call": parts}
    stations: dict[str, list[Part]] = {key: [] for key in CALL_KEYS}
    calls = {key: getattr(form.editing, key, "") for key in CALL_KEYS}
    key = "my_call"
    for part in parts:
        if part.key or (form.editing and part.word.box):
            box = part.key or part.word.box
            key = "my_call" if box == "my_call" or box.startswith(SENT) else key if box == "time" else "call"
        elif is_surely_a_call(part.text, form.rules) or (
            part.word.box == "call" and not calls["call"] and not part.text.isdigit()
        ):
            vacant = next((each for each in CALL_KEYS if calls[each] in ("", part.text)), None)
            key = vacant or max(reversed(CALL_KEYS), key=lambda each: _likeness(calls[each], part.text))
        if part.key == key or (not part.key and is_surely_a_call(part.text, form.rules)):
            calls[key] = part.text
        stations[key].append(part)
    return stations


def _likeness(one: str, other: str) -> int:
    """How many characters the two have in common, counted from each end."""
    return sum(a == b for a, b in (*zip(one, other, strict=False), *zip(one[::-1], other[::-1], strict=False)))


def _is_mended(stray: Part, parts: Sequence[Part]) -> bool:
    """A later word takes its place. But FN4X may be a correction gone wrong, which a report or a band can't mend."""
    later = [part.key for part in parts if part.index > stray.index and part.key and part.text]
    if stray.word.was_refused or stray.text.isalpha():
        return bool(later)
    return any(key not in ("band", "mode", "time") and not key.endswith("report") for key in later)


def overtyped(words: Sequence[Word], form: Form) -> Mapping[str, str]:
    """The boxes of a whole QSO that a second whole one has replaced, as when Enter was forgotten between them."""
    needed = {"call", *(field.name for field in form.rules.exchange if not field.optional)}
    for at in range(len(needed), len(words) - len(needed) + 1):
        if not form.is_listener and is_surely_a_call(words[at].text, form.rules):
            first, second = place(words[:at], form).values, place(words[at:], form).values
            if needed <= first.keys() & second.keys() and not same_station(first["call"], second["call"]):
                return first
    return {}


def same_station(one: str, other: str) -> bool:
    return station_of(one) == station_of(other)


def pinned(placing: Placing, words: Sequence[Word]) -> list[Word]:
    """The same entry, as one word for each box and then the strays, so that one box can be edited alone."""
    boxes = [Word(text, key, Hold.PINNED) for key, text in placing.values.items()]
    return [*boxes, *(replace(words[stray.index], hold=Hold.LOOSE) for stray in placing.strays)]
