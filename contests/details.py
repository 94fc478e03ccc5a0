"""What any QSO may have beside its contest's exchange.

The entry, the editor, the log's rows, the readers, the writers and the merge all go by `DETAILS`, so a new fact about
a QSO is one row of it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from functools import lru_cache

from ..errors import GridhopError
from ..gps.locator import parse_grid
from .amateur.origin import SATELLITE
from .amateur.references import parse_references
from .qso import (
    GRID,
    MY_STATE,
    NAME,
    NOTE,
    POWER,
    PROPAGATION,
    QTH,
    REFERENCES,
    REPORT,
    SATELLITE_MODE,
    SATELLITE_NAME,
    STATE,
    Qso,
)
from .rulebook.rules import Rules

LONGEST_TEXT = 1_000

_REPORT = re.compile(r"[1-5][1-9][1-9]?[A-MO-Z]?|[-+][0-9]{1,2}")
_STATE = re.compile(r"(?:[A-Z0-9]{1,4}-)?([A-Z0-9]{1,3})")  # POTA writes US-WY
_POWER = re.compile(r"([0-9]{1,5}(?:[.,][0-9]{1,6})?|\.[0-9]{1,6}) ?(?:(W|MW|KW)|$)")
_WATTS_IN = {None: 1, "W": 1, "MW": 0.001, "KW": 1000}
_TOKEN = re.compile(r"[A-Z0-9][A-Z0-9/+-]{0,19}")


def leading_watts(text: str) -> float:
    """Zero unless the text starts with a power, as `100 W, PA` does: an amplifier's name has digits too."""
    found = _POWER.match(text.strip().upper())
    return float(found[1].replace(",", ".")) * _WATTS_IN[found[2]] if found else 0


class Side(StrEnum):
    """Each is also the name of a QSO's attribute."""

    SENT = "sent"
    RECEIVED = "received"

    def of(self, qso: Qso) -> Mapping[str, str]:
        return qso.sent if self is Side.SENT else qso.received


class Shape(Enum):
    """What a value looks like. The entry places a word by it, and the readers check a file's values by it."""

    REPORT = auto()
    GRID = auto()
    REFERENCES = auto()
    STATE = auto()
    NAME = auto()  # any text; one word of letters goes there unaided
    TEXT = auto()
    WATTS = auto()
    TOKEN = auto()  # one upper-case word, such as SO-50

    @property
    def is_text(self) -> bool:
        return self in (Shape.NAME, Shape.TEXT)


@dataclass(frozen=True, slots=True)
class Detail:
    side: Side
    name: str  # its key in that side of a QSO
    label: str  # on the screen
    shape: Shape
    adif: tuple[str, ...]  # it is read from the first that a record has. References have a tag for each programme
    headings: tuple[str, ...]  # of a sheet's column; we write the first
    is_held: bool = False  # the operator says it once, and it holds from the next QSO on
    is_everyday: bool = False  # the everyday log always has a box for it

    def of(self, qso: Qso) -> str:
        return self.side.of(qso).get(self.name, "")

    def on(self, qso: Qso, value: str) -> Qso:
        """The QSO with this value; with "", without any."""
        values = {**self.side.of(qso), self.name: value}
        if self is SATELLITE_DETAIL and value != self.of(qso):  # LoTW takes neither without the other
            values[PROPAGATION] = SATELLITE if value else "" if qso.propagation == SATELLITE else qso.propagation
        return replace(qso, **{self.side.value: {name: text for name, text in values.items() if text}})

    def parse(self, text: str) -> str:
        """The value as it is stored, or a refusal that says what is wrong."""
        word = text.strip().upper()
        match self.shape:
            case Shape.NAME | Shape.TEXT:
                if len(text) > LONGEST_TEXT:
                    raise GridhopError(f"a {self.name} takes at most {LONGEST_TEXT:,} characters")
                return text.strip()
            case Shape.GRID:
                return parse_grid(word)
            case Shape.REFERENCES:
                return " ".join(parse_references(word))
            case Shape.REPORT if _REPORT.fullmatch(report := word.replace("N", "9")):
                return report
            case Shape.STATE if found := _STATE.fullmatch(word):
                return found[1]
            case Shape.WATTS if _POWER.fullmatch(word) and (watts := leading_watts(word)):
                return f"{watts:.9f}".rstrip("0").rstrip(".")
            case Shape.TOKEN if _TOKEN.fullmatch(word):
                return word
        raise GridhopError(f'"{text[:30]}" is not {_WANTED[self.shape]}')


_WANTED = {
    Shape.REPORT: "a report",
    Shape.STATE: "a state's code, such as WY or ON",
    Shape.WATTS: "a power in watts, such as 5 or 0.5",
    Shape.TOKEN: "one word of letters and digits, such as SO-50",
}
_SENT, _GOT = Side.SENT, Side.RECEIVED

SATELLITE_DETAIL = Detail(_GOT, SATELLITE_NAME, "Sat", Shape.TOKEN, ("SAT_NAME",), ("Satellite",), is_held=True)
DETAILS = (
    Detail(_SENT, REPORT, "My RST", Shape.REPORT, ("RST_SENT",), ("RST sent",)),
    Detail(_GOT, REPORT, "RST", Shape.REPORT, ("RST_RCVD",), ("RST received",)),
    Detail(_SENT, GRID, "From", Shape.GRID, ("MY_GRIDSQUARE",), ("Grid sent",)),
    Detail(_GOT, GRID, "Grid", Shape.GRID, ("GRIDSQUARE",), ("Grid received",)),
    Detail(_SENT, REFERENCES, "My ref", Shape.REFERENCES, (), ("My references",), is_held=True),
    Detail(_GOT, REFERENCES, "Ref", Shape.REFERENCES, (), ("References",), is_everyday=True),
    Detail(_GOT, NAME, "Name", Shape.NAME, ("NAME_INTL", "NAME"), ("Name", "Their name", "Nombre"), is_everyday=True),
    Detail(_GOT, STATE, "State", Shape.STATE, ("STATE",), ("State", "Their state", "Province")),
    Detail(_GOT, QTH, "QTH", Shape.TEXT, ("QTH_INTL", "QTH"), ("QTH", "Their QTH")),
    Detail(
        _GOT,
        NOTE,
        "Note",
        Shape.TEXT,
        ("COMMENT_INTL", "COMMENT"),  # not NOTES, which people keep to themselves: a note goes into the uploads
        ("Note", "Notes", "Comment", "Comments", "Remarks", "Notas"),
        is_everyday=True,
    ),
    Detail(_SENT, MY_STATE, "My state", Shape.STATE, ("MY_STATE",), ("My state",), is_held=True),
    Detail(_SENT, POWER, "Watts", Shape.WATTS, ("TX_PWR",), ("Power", "My power", "Watts"), is_held=True),
    Detail(_GOT, PROPAGATION, "Via", Shape.TOKEN, ("PROP_MODE",), ("Propagation",)),
    SATELLITE_DETAIL,
    Detail(_GOT, SATELLITE_MODE, "Sat mode", Shape.TOKEN, ("SAT_MODE",), ("Satellite mode",), is_held=True),
)


def detail(side: Side, name: str) -> Detail:
    return next(each for each in DETAILS if (each.side, each.name) == (side, name))


@lru_cache(maxsize=64)
def details_of(rules: Rules) -> tuple[Detail, ...]:
    """A field of the contest's own exchange with the same name is left to the contest."""
    return tuple(each for each in DETAILS if not rules.field(each.name))


def with_details(qso: Qso, values: Mapping[Detail, str]) -> Qso:
    for each, value in values.items():
        qso = each.on(qso, value)
    return qso
