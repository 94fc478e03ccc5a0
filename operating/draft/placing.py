"""Gives each typed word its fate. `place` is pure, and runs at every key. Its rules, in order:

1. A word stays in the box that the operator went to, if it fits there.
2. On paper the time is found, and then the call, since what the other words can be depends on that.
3. Any other word takes the first box that it fits and that is empty; if none is, the last. Words that fit only one box
   choose first. A filler takes only an empty box, or one that lists it.
4. Numbers are read together. Two reports are the one sent and then the one received.
5. The last word in a box replaces the others. Only parks add up.
6. A word that fits nowhere is refused. A later word replaces it only if that is of the kind that it was meant to be, or
   was typed after Enter had named it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from operator import attrgetter

from ...contests.amateur.frequencies import band_in_metres
from ...contests.amateur.references import programme_of
from ...contests.boxes import BAND, CALL, CALLS, FIRST_CALL, SENT_REPORT, THEIR_REFERENCES, TIME, Box
from ...contests.details import Side
from ...contests.qso import GRID, REFERENCES, REPORT
from ...contests.rulebook.exchange import Kind
from ...errors import GridhopError
from ...storage.records import Hold, Word
from .fates import Fate, Filler, Placed, Placing, Refused, Replaced
from .kinds import kinds_of, why_nowhere
from .numbers import is_any_report, is_only_a_report, is_report, is_slip_for, is_usual_report, serial_among
from .parts import Part, split_words
from .slots import DraftForm
from .stations import by_station, find_call
from .times import find_time
from .tuning import names_a_band_of
from .words import FILLERS, is_listed_code, is_number

_OWN_REFERENCES = Box(Side.SENT, REFERENCES)


def place(words: Sequence[Word], form: DraftForm) -> Placing:
    parts, calls = list(split_words(words, form)), {}
    if form.slot(TIME):
        find_time(parts, form)
    for box, its_parts in by_station(parts, form).items():
        side = Side.SENT if box == FIRST_CALL else Side.RECEIVED
        calls[box] = call = find_call(its_parts, box, side, form)
        _place_by_kind(its_parts, call.rpartition(",")[2], side, form)
        _place_numbers(its_parts, call, side, form)
        for part in (part for part in its_parts if part.is_free):
            part.is_filler = part.text in FILLERS
            if not part.is_filler:
                part.box, part.reason = why_nowhere(part.text, part.word.box, call, side, form)
    placed = [part for part in parts if part.box and not part.reason]
    values = {part.box: calls.get(part.box) or part.value or part.text for part in placed if part.box}
    for box in values.keys() & {THEIR_REFERENCES, _OWN_REFERENCES}:
        values[box] = _references([part for part in placed if part.box == box], box, form)
    struck = (Replaced(index, word.text, word.box) for index, word in enumerate(words) if word.hold is Hold.STRUCK)
    return Placing((*struck, *(_fate(part, placed, values, form) for part in parts)), values)


def _place_by_kind(parts: list[Part], call: str, side: Side, form: DraftForm) -> None:
    call_at = next((part.index for part in parts if part.box in CALLS), 0)
    free = [part for part in parts if part.is_free and not (part.text == "DE" and part.index < call_at)]
    choices = [(part, kinds_of(part.text, call, side, form)) for part in free]
    for part, kinds in sorted(choices, key=lambda choice: (choice[0].text in FILLERS, len(choice[1]) > 1)):
        taken = {each.box for each in parts if each.text != part.text and not each.reason}
        is_weak = part.text in FILLERS and not any(is_listed_code(part.text, each) for each in form.rules.exchange)
        part.box = next((box for box in kinds if box not in taken), None if is_weak or not kinds else kinds[-1])
        part.value = part.text.title() if form.is_text(part.box) else ""


def _place_numbers(parts: list[Part], call: str, side: Side, form: DraftForm) -> None:
    rules, mode, report = form.rules, form.mode, Box(side, REPORT)
    for before, part in pairwise(parts):  # TU 73, once a serial has been typed
        if part.is_free and part.text.isdigit() and {before.text, part.text} <= FILLERS:
            earlier = (each.text for each in parts if each.index < before.index)
            part.is_filler = any(text.isdigit() and not is_usual_report(text, mode) for text in earlier)
    numbers = [part for part in parts if part.is_free and (is_number(part.text) or is_only_a_report(part.text))]
    if counted := _counted_box(parts, numbers, call, side, form):
        in_order = sorted(
            [*(part for part in parts if part.box == counted and part.text), *numbers], key=lambda part: part.index
        )
        at = serial_among([part.text for part in in_order], mode)
        is_optional = (field := form.field(counted)) and field.optional
        if is_optional and len(in_order) == 1 and in_order[0].is_free and is_usual_report(in_order[0].text, mode):
            at = None  # where a serial may be left out, 59 alone is the report
        serial = "" if at is None else in_order[at].text
        for place_, part in enumerate(in_order):
            is_miscopy = place_ and is_slip_for(part.text, serial) and not is_usual_report(part.text, mode)
            part.box = part.box or (
                report if place_ != at and is_report(part.text, mode) and not is_miscopy else counted
            )
    for part in (part for part in numbers if part.is_free):
        is_second = sum(each.box == report for each in numbers) == 1 and not band_in_metres(part.text, rules.bands)
        is_weak = is_any_report(part.text) and not rules.is_contest  # as 21 is, though it is a band in megahertz too
        is_band = names_a_band_of(part.text, rules.bands) and not (is_weak and is_second and len(part.text) == 2)
        part.box = report if is_report(part.text, mode) or (is_weak and not is_band) else BAND if is_band else None
    if not (form.is_listener or any(part.box == SENT_REPORT for part in parts)):
        # A report on each side of the serial is the exchange said twice.
        in_runs = groupby((part for part in parts if part.box and part.box in (report, counted)), key=attrgetter("box"))
        for run in ([part for part in run if part.word.hold is Hold.LOOSE] for box, run in in_runs if box == report):
            for sent in run[0 : len(run) // 2 * 2 : 2]:
                sent.box = SENT_REPORT


def _counted_box(parts: list[Part], numbers: list[Part], call: str, side: Side, form: DraftForm) -> Box | None:
    """That of the serial, or else of a code that is a number. Where there are both, the last number is the code."""
    plain = [part for part in numbers if not is_report(part.text, form.mode)]
    if any(not part.text.isalpha() for part in plain):  # NO or AT is then no cut number
        numbers[:], plain = ([part for part in some if not part.text.isalpha()] for some in (numbers, plain))
    codes = (each for each in form.rules.exchange if each.kind is Kind.CODE)
    taking = (each for each in codes if any(each.accepts(part.text, call) for part in numbers))
    vacant = (
        Box(side, each.name)
        for each in taking
        if each.code_sets or Box(side, each.name) not in [part.box for part in parts]
    )
    code, has_serial = next(vacant, None), form.rules.field("serial")
    if code and has_serial and len(plain) > 1:
        plain[-1].box = code
        numbers.remove(plain[-1])
    return Box(side, "serial") if has_serial else code


def _references(parts: list[Part], box: Box, form: DraftForm) -> str:
    """A station can be in several parks at once. But a later summit corrects an earlier one.

    Of a logged QSO's or a spot's references, a typed one replaces only its own programme's, unless the box was edited.
    """
    found: list[str] = []
    for text in (text for part in parts for text in (part.value or part.text).split()):
        programme = programme_of(text)
        corrected = programme.among(found) if programme and programme.at_once == 1 else (text,)
        found = [*(each for each in found if each not in corrected), text]
    if box.side and not any(part.word.hold is Hold.PINNED for part in parts):
        had = (
            box.side.of(form.editing).get(REFERENCES, "") if form.editing else form.spotted * (box == THEIR_REFERENCES)
        )
        typed = [programme_of(text) for text in found]
        found = [*(each for each in had.split() if programme_of(each) not in typed), *found]
    return " ".join(found)


def _fate(part: Part, placed: list[Part], values: Mapping[Box, str], form: DraftForm) -> Fate:
    if part.box and not part.reason:
        is_kept = not part.text or _is_in(part.value or part.text, values[part.box], part.box, form)
        return (Placed if is_kept else Replaced)(part.index, part.text, part.box)
    if not part.reason:
        return Filler(part.index, part.text)
    later = [each for each in placed if each.index > part.index and each.text]
    if any(each.box == part.box for each in later):
        return Replaced(part.index, part.text, part.box)
    has_stand_in = form.rules.is_contest and form.field(part.box)  # a prefill would be logged in its place
    if not has_stand_in and any(each.word.after_refusal >= part.word.refusal > 0 for each in later):
        return Replaced(part.index, part.text, None)
    return Refused(part.index, part.text, part.reason)


def _is_in(text: str, value: str, box: Box, form: DraftForm) -> bool:
    """Whether the box's value says all that the word did."""
    if text == value or (box.name == GRID and value.startswith(text)):
        return True
    if box in (CALL, FIRST_CALL):
        return all(any(f"/{each}/" in f"/{call}/" for call in value.split(",")) for each in text.strip("/").split(","))
    if box in (THEIR_REFERENCES, _OWN_REFERENCES):
        return set(text.split()) <= set(value.split())
    try:
        return bool((field := form.field(box)) and field.parse(text, "") == field.parse(value, ""))
    except GridhopError:
        return False


def pinned(placing: Placing, words: Sequence[Word]) -> list[Word]:
    """The same entry with one word for each box, so that one box can be edited alone."""
    struck = (Word(each.text, each.box, Hold.STRUCK) for each in placing.replaced)
    boxes = (Word(text, box, Hold.PINNED) for box, text in placing.values.items())
    strays = [replace(words[each.index], text=each.text, hold=Hold.LOOSE) for each in placing.refused]
    first = next((fate.index for fate in placing.fates if isinstance(fate, Placed)), 0)
    leading = sum(each.index < first for each in placing.refused)  # on paper, what a number is depends on that
    return [*struck, *strays[:leading], *boxes, *strays[leading:]]
