"""Finds the time among the words, on paper and in the editor."""

from datetime import time
from itertools import pairwise, takewhile

from ...contests.amateur.bands import band_at
from ...contests.amateur.frequencies import MHZ
from ...contests.boxes import CALLS, SENT_REPORT, SENT_SERIAL, TIME
from ...contests.qso import Qso
from ...storage.records import Hold
from .numbers import is_report, is_usual_report
from .parts import Part
from .slots import DraftForm
from .tuning import names_a_band_of
from .words import CLOCK, is_number, is_surely_a_call


def find_time(parts: list[Part], form: DraftForm) -> None:
    """Four digits are a time, unless they may be the only serial."""
    if form.is_paper:
        _find_sent_report(parts, form)
    free = [part for part in parts if part.is_free or (part.box == SENT_SERIAL and part.word.hold is Hold.AIMED)]
    clocks = [part for part in free if len(part.text) > 3 and CLOCK.fullmatch(part.text)]
    if form.rules.field("serial"):
        first = None if form.editing else _time_among_serials(parts, clocks)
        later = (part for part in clocks if first and part.index > first.index and part.text[:2] == first.text[:2])
        clocks = [first, *later] if first else []  # a later one of the same hour corrects it
    for part in clocks:
        part.box = TIME
        if form.editing and _may_be_a_band(part.text, form.editing, form.rules.bands):
            part.reason = f"{part.text} could be a band or a time: type {part.text}MHz, or Tab to UTC first"
    if form.is_paper:
        _read_numbers_before_the_call(parts, form)


def _may_be_a_band(clock: str, qso: Qso, bands: tuple[str, ...]) -> bool:
    """2304 is one in megahertz. But a time that is mended seldom moves by over an hour."""
    if not (clock.isdigit() and band_at(int(clock) * MHZ) in bands):
        return False
    return abs(int(clock[:-2]) * 60 + int(clock[-2:]) - qso.time.hour * 60 - qso.time.minute) > 60


def _read_numbers_before_the_call(parts: list[Part], form: DraftForm) -> None:
    """Such a number is never a band. With no other time, it is the minutes, or their last digit."""
    has_serials = form.rules.field("serial")
    leading = list(takewhile(lambda part: part.box not in CALLS and not is_surely_a_call(part.text, form.rules), parts))
    are_reports = len(leading) > 1 and all(is_report(part.text, form.mode) for part in leading[:2])
    for part in leading:
        text, has_time = part.text, any(each.box == TIME for each in parts)
        could_be_theirs = has_serials or is_report(text, form.mode)
        if not (part.is_free and text.isdigit() and len(text) < 5) or (
            could_be_theirs and (has_time or are_reports or len(text) > 2)
        ):
            continue
        part.box, is_band = TIME, names_a_band_of(text, form.rules.bands)
        if has_time or len(text) > 2 or int(text) > 59:
            if has_time or is_band or not CLOCK.fullmatch(text):
                part.reason = f"before the call, {text} must be a time, as in 0915{'; type a band after it' * is_band}"
        elif form.after is None:
            part.reason = f"no QSO came before {text}, so type its whole time, as in 1826"
        else:
            part.value = _next_time_ending_in(text, form.after)


def _next_time_ending_in(digits: str, after: time) -> str:
    minutes = after.hour * 60 + after.minute
    minutes += (int(digits) - minutes) % (10 if len(digits) == 1 else 60)
    return f"{minutes // 60 % 24:02}{minutes % 60:02}"


def _time_among_serials(parts: list[Part], clocks: list[Part]) -> Part | None:
    if aimed := next((part for part in parts if part.box == TIME), None):
        return aimed
    if clocks and clocks[0] is parts[0]:
        return clocks[0]
    return clocks[-1] if clocks and sum(is_number(part.text) for part in parts) > 1 else None


def _find_sent_report(parts: list[Part], form: DraftForm) -> None:
    """In 599 001 599 012, Space has put the second report where the sent serial goes."""
    for part, following in pairwise(parts):
        is_by_space = part.box == SENT_SERIAL and part.word.hold is Hold.AIMED
        if (
            is_by_space
            and is_usual_report(part.text, form.mode)
            and following.text.isdigit()
            and len(following.text) < 4
        ):
            part.box, following.box = SENT_REPORT, SENT_SERIAL
