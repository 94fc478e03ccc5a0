"""Puts each typed word in the box that its shape fits. `place` is pure, and runs at every key."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...contests.calls import is_call, station_of
from ...contests.exchange import Field, Kind, fold
from ...contests.modes import parse_mode
from ...errors import GridhopError
from ...gps.locator import is_grid
from .numbers import is_lettered_report, is_only_a_report, is_report, serial_among, unjoined
from .slots import SENT, Form
from .tuning import names_a_band_of, read_tuning
from .words import (
    CLOCK,
    DATE,
    GRID_START,
    SUFFIX,
    WILDCARD,
    Hold,
    Word,
    could_be_locator,
    is_listed_code,
    is_number,
    is_surely_a_call,
)

CALL_KEYS = ("my_call", "call")
_LONGEST_NAME = 3  # words: Treinta y Tres
_NUMBER_AND_CODE = re.compile(r"([0-9]+)/?([A-Z]+)")
_HOW_IT_OPERATES = re.compile(r"/[RPM]$")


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


@dataclass(slots=True)
class _Part:
    """A word, or a piece of one such as 599-001, and where it goes."""

    index: int
    text: str
    word: Word
    key: str = ""
    reason: str = ""  # why it can go nowhere


def place(words: Sequence[Word], form: Form) -> Placing:
    """A later word corrects an earlier one of the same shape, and no word is ever added to another."""
    parts = list(_parts(words, form))
    _find_time(parts, form)
    values: dict[str, str] = {}
    for call_key, its_parts in _by_station(parts, form).items():
        values |= _Station(its_parts, form, call_key).values()
    boxes = [""] * len(words)
    for part in parts:
        for index in range(part.index, part.index + len(part.text.split(" "))):
            boxes[index] = part.key
    strays = {part.index: part.reason for part in parts if not part.key and not _is_mended(part, parts)}
    return Placing(values, tuple(boxes), tuple(Stray(*stray) for stray in strays.items()))


def _parts(words: Sequence[Word], form: Form) -> Iterator[_Part]:
    fields, skip_to = form.rules.exchange, 0
    for index, word in enumerate(words):
        if index < skip_to or not (word.text or word.hold is Hold.PINNED):
            continue
        if word.hold is Hold.PINNED or (word.hold is Hold.AIMED and _fits(word.text, word.box, form)):
            yield _Part(index, word.text, word, word.box)
        elif DATE.fullmatch(word.text) and form.slot("date"):
            yield _Part(index, word.text, word, "date")
        elif name := _name_of_several(words[index : index + _LONGEST_NAME], fields):
            skip_to = index + len(name)
            yield _Part(index, " ".join(name), word)
        elif form.rules.has_grids and len(set(filter(is_grid, re.split("[,/-]", word.text)))) > 1:
            yield _Part(
                index, word.text, word, reason=f"{word.text} is more than one grid: a station on a line gives one"
            )
        else:
            yield from (_Part(index, piece, word) for piece in _pieces(word.text, form))


def _pieces(text: str, form: Form) -> Iterator[str]:
    """599-001-001, 599001 and 001IS are each several words."""
    fields, serial = form.rules.exchange, form.rules.field("serial")
    for piece in filter(None, re.split("[,-]" if is_number(text.partition("-")[0]) else ",", text)):
        glued = _NUMBER_AND_CODE.fullmatch(piece) if serial and not names_a_band_of(piece, form.rules.bands) else None
        is_code = glued and any(_takes_code(field, glued[2], is_cut=is_number(piece)) for field in fields)
        number, *code = glued.groups() if glued and is_code else (piece,)
        can_be_joined = serial and is_number(number) and not is_surely_a_call(number, form.rules)
        yield from (serial and can_be_joined and unjoined(number, form.mode, always_joined=serial.joined)) or (number,)
        yield from code


def _takes_code(field: Field, text: str, *, is_cut: bool) -> bool:
    return is_listed_code(text, field) or (field.kind is Kind.CODE and not field.code_sets and not is_cut)


def _name_of_several(words: Sequence[Word], fields: Sequence[Field]) -> list[str]:
    for count in range(len(words), 1, -1):
        texts = [word.text for word in words[:count]]
        if all(texts) and any(fold("".join(texts)) in field.spellings for field in fields if field.spellings):
            return texts
    return []


def _fits(text: str, key: str, form: Form) -> bool:
    slot = form.slot(key)
    if slot and (field := slot.field):
        if field.kind is Kind.CODE:
            return is_listed_code(text, field) or not field.code_sets
        is_joined = field.kind is Kind.SERIAL and unjoined(text, form.mode, always_joined=field.joined)
        return not _refusal(field, text, "") and not (is_joined and not key.startswith(SENT))
    is_own_band, is_clock = names_a_band_of(text, form.rules.bands), CLOCK.fullmatch(text) is not None
    match key:
        case "band":
            return is_own_band or not (is_clock or read_tuning(text, form.rules.bands) is None)
        case "mode":
            return parse_mode(text) is not None
        case "time":
            return is_clock and not (is_own_band and len(text) < 4)
        case "transmitter":
            return text.isdigit() and len(text) == 1
    return key in CALL_KEYS and is_surely_a_call(text, form.rules)


def _refusal(field: Field, text: str, call: str) -> str:
    try:
        field.parse(text, call)
    except GridhopError as error:
        return str(error)
    return ""


def _find_time(parts: list[_Part], form: Form) -> None:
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


def _by_station(parts: list[_Part], form: Form) -> dict[str, list[_Part]]:
    """A listener hears two stations. A word belongs to the call before it. A third call corrects the one like it."""
    if not form.is_listener:
        return {"call": parts}
    stations: dict[str, list[_Part]] = {key: [] for key in CALL_KEYS}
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


class _Station:
    """Places one station's words: its call first, since the codes that it can send depend on that."""

    def __init__(self, parts: list[_Part], form: Form, call_key: str) -> None:
        self._parts, self._form, self._call_key = parts, form, call_key
        self._rules, self._side = form.rules, SENT if call_key == "my_call" else ""
        self._codes = [field for field in form.rules.exchange if field.kind is Kind.CODE]

    def values(self) -> dict[str, str]:
        call = self._find_call()
        for part in self._free():
            part.key = self._key_by_shape(part.text, call)
        self._find_numbers(call)
        for part in self._free():
            part.reason = self._why_nowhere(part, call)
        values = {part.key: part.text for part in self._parts if part.key}
        return values | ({self._call_key: call} if self._call_key in values else {})

    def _free(self) -> list[_Part]:
        return [part for part in self._parts if not (part.key or part.reason)]

    def _find_call(self) -> str:
        key, call = self._call_key, getattr(self._form.editing, self._call_key, "")
        suffixes = []
        for part in self._parts:
            if not (part.key or part.reason) and self._is_call(part.text, call):
                part.key = key
            if part.key == key:
                call = part.text
            elif not part.key and SUFFIX.fullmatch(part.text):
                suffixes.append(part)
        if not call and (part := self._likeliest_call()):
            part.key, call = key, part.text
        for part in suffixes if call else ():
            part.key = key
        if call and suffixes and not call.endswith(suffix := suffixes[-1].text):
            call = (_HOW_IT_OPERATES.sub("", call) if _HOW_IT_OPERATES.fullmatch(suffix) else call) + suffix
        return call

    def _is_call(self, text: str, call_so_far: str) -> bool:
        if could_be_locator(text, self._rules):
            return bool(self._form.editing) and could_be_locator(call_so_far, self._rules)
        is_cut_serial = call_so_far and len(text) == 3 and is_number(text) and self._rules.field("serial")  # T1T
        return is_surely_a_call(text, self._rules) and not is_cut_serial

    def _likeliest_call(self) -> _Part | None:
        """With no sure call, an odd word is the call, so that a special or mistyped one can be logged."""
        free, rules = self._free(), self._rules
        odd = [part for part in free if part.text[0] != "/" and not self._has_a_shape(part.text)]
        retyped = [part for part in odd if part.word.box == self._call_key and re.search("[0-9?]", part.text)]
        grids = [part for part in free if rules.has_grids and is_grid(part.text)]
        for candidates in (
            [part for part in reversed(retyped) if not (rules.has_grids and GRID_START.fullmatch(part.text))],
            [part for part in odd if part.word.box == self._call_key],
            [part for part in free if could_be_locator(part.text, rules)],
            [part for part in odd if is_call(part.text)],
            grids[:-1],
        ):
            if candidates:
                return candidates[0]
        return None

    def _has_a_shape(self, text: str) -> bool:
        """Whether it is a value of some other kind than a call."""
        if text.isdigit() or is_only_a_report(text) or parse_mode(text) or read_tuning(text, self._rules.bands):
            return True
        if (self._rules.has_grids and is_grid(text)) or self._is_lettered_report(text):
            return True
        is_cut = is_number(text) and self._rules.field("serial") and not text.isalpha()
        return bool(is_cut or " " in text or any(is_listed_code(text, field) for field in self._codes))

    def _key_by_shape(self, text: str, call: str) -> str:
        """For all but plain numbers, which can be told apart only when they are seen together."""
        rules = self._rules
        if rules.has_grids and is_grid(text):
            return f"{self._side}grid"
        if self._is_lettered_report(text):
            return f"{self._side}report"
        if text.isdigit() or is_only_a_report(text):
            is_frequency = len(text) > 4 and names_a_band_of(text, rules.bands)
            return "band" if is_frequency else ""
        for field in self._codes:
            if is_listed_code(text, field) and (not call or field.accepts(field.clean(text), call)):
                return self._side + field.name
        open_fields = [field for field in self._codes if not field.codes_for(call) and field.accepts(text, call)]
        vacant = [field for field in open_fields if not self._has(field.name)]
        if names_a_band_of(text, rules.bands):
            return "band"
        if parse_mode(text) and not vacant:
            return "mode"
        is_cut = is_number(text) and rules.field("serial") and not text.isalpha()
        return self._side + (vacant[:1] or open_fields)[-1].name if open_fields and not is_cut else ""

    def _find_numbers(self, call: str) -> None:
        rules, side, mode = self._rules, self._side, self._form.mode
        numbers = [part for part in self._free() if is_number(part.text) or is_only_a_report(part.text)]
        if any(not part.text.isalpha() and not is_report(part.text, mode) for part in numbers):
            numbers = [part for part in numbers if not part.text.isalpha()]  # NO or AT is then no cut number
        codes = [each for each in self._codes if any(each.accepts(part.text, call) for part in numbers)]
        vacant = [each for each in codes if each.code_sets or not self._has(each.name)]
        serial = rules.field("serial")
        if serial and vacant and len(plain := [part for part in numbers if not is_report(part.text, mode)]) > 1:
            plain[-1].key = side + vacant[0].name
            numbers.remove(plain[-1])
        if counted := serial or next(iter(vacant), None):
            held = [part for part in self._parts if part.key == side + counted.name and part.text]
            in_order = sorted([*held, *numbers], key=lambda part: part.index)
            at = serial_among([part.text for part in in_order], mode)
            for place_, part in enumerate(in_order):
                if not part.key:
                    is_its_report = place_ != at and is_report(part.text, mode)
                    part.key = side + ("report" if is_its_report else counted.name)
            return
        for part in numbers:
            if is_report(part.text, mode):
                part.key = f"{side}report"
            elif names_a_band_of(part.text, rules.bands):
                part.key = "band"

    def _is_lettered_report(self, text: str) -> bool:
        return any(field.lettered for field in self._rules.exchange) and is_lettered_report(text)

    def _has(self, name: str) -> bool:
        return any(part.key == self._side + name for part in self._parts)

    def _why_nowhere(self, part: _Part, call: str) -> str:
        text, slot, rules = part.text, self._form.slot(part.word.box), self._rules
        if WILDCARD in text:
            return f"{text} is only part of a call"
        if text.startswith("/") and not call:
            return f"{text} has no call to end"
        if not text.isdigit() and read_tuning(text, rules.bands):
            return f"{text} is not on a band of this contest"
        meant = rules.field("grid") if GRID_START.fullmatch(text) else None
        meant = meant or (self._codes[0] if self._codes and text.isalpha() else slot and slot.field)
        if meant and (refusal := _refusal(meant, text, call)):
            return refusal
        if slot and slot.key in ("band", "mode", "time", "date", "transmitter"):
            return f'"{text}" is not a {slot.key}'
        names = ["call", *(field.name for field in rules.exchange if field.kind is not Kind.REPORT)]
        return f'"{text}" is no {", ".join(names[:-1])}{" or " * (len(names) > 1)}{names[-1]}'


def _is_mended(stray: _Part, parts: Sequence[_Part]) -> bool:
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
