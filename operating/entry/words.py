"""A typed word, and the shapes that it may have."""

import re
from dataclasses import dataclass
from enum import IntEnum

from ...check.doubts import has_call_shape
from ...contests.exchange import Field, Kind
from ...contests.references import programme_of
from ...contests.rules import Rules

WILDCARD = "?"

SUFFIX = re.compile(r"(?:/[A-Z0-9]{1,5})+")
GRID_START = re.compile(r"[A-Z]{2}[0-9]{1,2}(?:[A-Z]{1,2}[0-9]{0,2})?")
CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):?([0-5][0-9])")
DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_NUMBER = re.compile(r"[0-9NTOA]{1,9}")  # CW operators cut 9, 0 and 1 to N, T or O, and A
_LOCATOR_OR_CALL = re.compile(r"[A-R]{2}[0-9]{2}[A-Z]{1,2}")


class Hold(IntEnum):
    """How firmly a word belongs in the box where it was typed."""

    LOOSE = 0  # it goes where its shape fits
    AIMED = 1  # the operator went to that box for it, so it stays there if it fits
    PINNED = 2  # it was edited in that box, and stays whatever its shape


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: str = ""
    hold: Hold = Hold.LOOSE
    was_refused: bool = False  # Enter has named it as fitting nowhere


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_surely_a_call(text: str, rules: Rules) -> bool:
    """Whether it can be nothing else. GB75RD is also a locator, FN42A is one half typed, and 5NN1A is 599 11."""
    return has_call_shape(text) and not could_be_locator(text, rules) and not text.startswith("5NN")


def could_be_locator(text: str, rules: Rules) -> bool:
    return _LOCATOR_OR_CALL.fullmatch(text) is not None and rules.has_grids


def is_reference(text: str) -> bool:
    """Of a summit or a park. 599-1234 has a park's shape, and is a report and a serial."""
    return programme_of(text) is not None and not re.match("[0-9]+-|5[1-9N]N-", text)


def is_listed_code(text: str, field: Field) -> bool:
    """Whether any station can send it, by its code or its name."""
    return field.kind is Kind.CODE and any(field.clean(text) in codes.codes for codes in field.code_sets)


def is_whole(text: str, rules: Rules) -> bool:
    """Whether it is a call or a value as it stands, and not just the start of one."""
    is_code = any(is_listed_code(text, field) for field in rules.exchange)
    is_locator = any(field.kind is Kind.GRID and field.accepts(text, "") for field in rules.exchange)
    return is_code or is_locator or is_reference(text) or text.isdigit() or has_call_shape(text)
