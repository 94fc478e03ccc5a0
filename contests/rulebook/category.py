"""Categories, and the further choices that an entrant makes within one: power, band, overlay."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from ..amateur.bands import BANDS
from ..amateur.modes import parse_mode
from ..table import Table
from .spotting import Rulings, read_rulings

SECTION = "X-PSECT"  # the header that holds EDI's PSect


class Serials(StrEnum):
    """What a sequence of serial numbers belongs to."""

    LOG = "log"
    BAND = "band"
    TRANSMITTER = "transmitter"


@dataclass(frozen=True, slots=True)
class Terms:
    """What a category allows and asks for. Zero, or an empty list, means no limit."""

    bands: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()
    rover: bool = False
    may_move: bool = False  # it is not held to one site, though it is no rover and nothing counts afresh
    listener: bool = False
    checklog: bool = False
    continuous_hours: int = 0  # counted from the first QSO
    operating_hours: int = 0  # breaks not counted
    max_breaks: int = 0  # later gaps count as operating
    band_changes: int = 0  # per transmitter and clock hour
    transmitters: int = 0  # above 1, each QSO names its transmitter
    serials: Serials = Serials.LOG
    min_operators: int = 0
    max_operators: int = 0
    max_with_one_rover: int = 0
    max_in_a_row: int = 0  # a listener's QSOs of the same station
    min_grids: int = 0
    max_bands: int = 0  # only the first so many that are worked score
    max_watts: int = 0
    required: tuple[str, ...] = ()  # Cabrillo tags, beyond those that the whole contest needs
    soapbox_date: str = ""  # what date SOAPBOX must give, such as "birth date"
    date_words: tuple[str, ...] = ()  # beginnings of words that mark that date among others
    date_within_years: int = 0  # it lies at most so long before the start
    max_age: int = 0  # it is a birth date, and this the highest age at the start


@dataclass(frozen=True, slots=True)
class Option:
    """A category, or one answer to a choice."""

    id: str
    name: str
    headers: Mapping[str, str]  # written to the Cabrillo file
    matches: tuple[Mapping[str, re.Pattern[str]], ...]  # a file states this option if any one of these fits
    terms: Mapping[str, Any]  # the fields of Terms that it sets
    choices: tuple[str, ...] = ()  # of a category: what else its entrants choose
    overlay: Mapping[str, Any] | None = None  # an overlay is scored apart, on all bands and with these terms
    soapbox: tuple[str, ...] = ()  # the words that declare it in SOAPBOX
    advice: str = ""  # what its entrant must do when sending the log
    spotting: Rulings = field(default_factory=dict)

    def is_stated_in(self, headers: Mapping[str, str]) -> bool:
        return any(
            all(pattern.search(headers.get(tag, "")) for tag, pattern in match.items()) for match in self.matches
        )

    def applied_to(self, terms: Terms) -> Terms:
        return replace(terms, **self.terms)


@dataclass(frozen=True, slots=True)
class Choice:
    id: str
    name: str
    default: str
    follows_log: bool  # a log with QSOs on one band only takes that band's option
    options: Mapping[str, Option]
    must_be_stated: bool  # a file that leaves it to the default is not ready to send
    with_spots: str = ""  # the option of a log that has shown spots


def read_modes(table: Table, key: str) -> tuple[str, ...]:
    modes = tuple(parse_mode(word) or "" for word in table.words(key))
    if not modes or not all(modes):
        table.refuse(key, "modes such as CW, SSB, FM, AM, RTTY, PSK31, FT8, or the classes PH and DG")
    return modes


def read_choices(table: Table) -> dict[str, Choice]:
    choices = {}
    for id_ in table:
        choice = table.table(id_)
        tag = choice.get("tag", str, "")
        listed = choice.table("options")
        options = {
            name: _read_option(listed.table(name), name, {tag: name} if tag and name != "none" else {})
            for name in listed
        }
        if not options:
            choice.refuse("options", "at least one option")
        choices[id_] = Choice(
            id_,
            choice.get("name", str, id_.title()),
            choice.one_of("default", options, next(iter(options))),
            choice.get("follows_log", bool, False),
            options,
            choice.get("must_be_stated", bool, False),
            choice.one_of("with_spots", options, ""),
        )
    return choices


def read_categories(table: Table, choices: Mapping[str, Choice]) -> dict[str, Option]:
    categories = {}
    for id_ in table:
        category = table.table(id_)
        categories[id_] = replace(_read_option(category, id_, {}), choices=category.words("choices", choices, ()))
    return categories or {"single-op": Option("single-op", "Single-op", {"CATEGORY-OPERATOR": "SINGLE-OP"}, (), {})}


def _read_option(table: Table, id_: str, implied_headers: Mapping[str, str]) -> Option:
    if "section" in table:
        implied_headers = {**implied_headers, SECTION: table.get("section", str)}
    headers = {**implied_headers, **table.texts("headers")}
    if "match" in table:
        matches = tuple({tag: read_pattern(match, tag) for tag in match} for match in table.tables("match"))
    else:
        exact = {tag: _pattern_of(value) for tag, value in (implied_headers or headers).items()}
        matches = (exact,) if exact and "soapbox" not in table else ()
    overlay = _read_terms(table.table("overlay")) if "overlay" in table else None
    return Option(
        id_,
        table.get("name", str, id_),
        headers,
        matches,
        _read_terms(table),
        overlay=overlay,
        soapbox=table.words("soapbox", default=()),
        advice=table.get("advice", str, ""),
        spotting=read_rulings(table.table("spotting")),
    )


def _pattern_of(value: str) -> re.Pattern[str]:
    """A band such as 20M is also written 20, 20 m or 20 meters."""
    if re.fullmatch("[0-9]+M", value, re.I):
        return re.compile(f"^{value[:-1]} ?(M|METERS?|METRES?|METROS)?$", re.I)
    return re.compile(f"^{re.escape(value)}$", re.I)


def read_pattern(table: Table, key: str) -> re.Pattern[str]:
    try:
        return re.compile(table.get(key, str), re.I | re.M)
    except re.error:
        table.refuse(key, "a regular expression")


def _read_terms(table: Table) -> dict[str, Any]:
    readers = {
        "bands": lambda key: table.words(key, BANDS),
        "modes": lambda key: read_modes(table, key),
        "serials": lambda key: Serials(table.one_of(key, list(Serials))),
        "required": table.words,
        "date_words": table.words,
        "soapbox_date": lambda key: table.get(key, str),
    }
    for name, spec in Terms.__dataclass_fields__.items():
        if spec.type is bool:
            readers[name] = lambda key: table.get(key, bool)
        elif spec.type is int:
            readers[name] = lambda key: table.number(key, 0, 10_000)
    return {key: read(key) for key, read in readers.items() if key in table}
