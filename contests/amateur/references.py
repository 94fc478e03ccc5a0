"""The programmes for summits and parks, and the references by which they name a place."""

import re
import threading
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path

from ...errors import GridhopError
from ..table import Table, read_toml

_READING = threading.Lock()
_FILE = Path(__file__).parents[1] / "data" / "programmes.toml"
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))  # as pasted from a web page
_BETWEEN = re.compile(r"[\s,;]+")


class Within(StrEnum):
    """Which QSOs from one place count together."""

    STAY = "stay"
    DAY = "day"  # the count starts again at 0000 UTC
    ANY_TIME = "any time"


@dataclass(frozen=True, slots=True, eq=False)
class Programme:
    id: str  # also the format of its upload
    name: str
    place: str  # summit or park
    pattern: re.Pattern[str]
    shortened: tuple[re.Pattern[str], ...]  # each has the area and the number as its groups
    renamed: Mapping[str, str]  # an old area's name today
    by_country: bool  # its areas are ISO's country codes
    example: str
    needed: int  # for a valid activation
    within: Within
    per_state: bool
    clubs: bool  # a club's call gets its operators' QSOs too
    again_per: tuple[str, ...]  # a station counts again for each band, mode, day or their_reference
    at_once: int  # how many of its references a station can be in
    repeaters: bool
    satellites: bool
    other_bands: tuple[str, ...]  # its own names for what is no one band
    file_name: str  # of an upload, with {call}, {reference} and {date}
    chaser_file_name: str  # empty if it wants no file of the QSOs made to its places from elsewhere
    needs_operator: bool  # in each record of an upload
    send: str

    @property
    def in_one_day(self) -> bool:
        return self.within is Within.DAY

    def among(self, references: Iterable[str]) -> tuple[str, ...]:
        """Those that are this programme's."""
        return tuple(reference for reference in references if programme_of(reference) is self)


def programmes() -> Mapping[str, Programme]:
    """By id. The file is read when a reference first turns up."""
    with _READING:  # two threads that both read it would each have their own programmes, and none would match
        return _read_programmes()


@cache
def _read_programmes() -> Mapping[str, Programme]:
    table = Table(read_toml(_FILE), str(_FILE))
    found = {id_: _read_programme(id_, table.table(id_)) for id_ in table}
    table.finish()
    return found


@lru_cache(maxsize=4096)
def plain_reference(text: str) -> str:
    """A reference's one stored form; "" if the word is none. `g/ld-1` is G/LD-001, and `K-0001` is US-0001."""
    word = text.strip().upper().translate(_DASHES)
    if not word[-1:].isdigit():
        return ""
    if programme := programme_of(word):
        area, number = word.split("-")
        return f"{programme.renamed.get(area, area)}-{number}"
    for programme in programmes().values():
        for shape in programme.shortened:
            if (found := shape.fullmatch(word)) and int(found[2]):
                digits = len(programme.example.partition("-")[2])
                return plain_reference(f"{found[1]}-{found[2]:0>{digits}}")
    return ""


@lru_cache(maxsize=4096)
def stored_references(text: str) -> tuple[str, ...]:
    """Those of a QSO or a log, each once. Earlier releases stored K-0001 as it was typed."""
    return tuple(dict.fromkeys(plain_reference(word) or word for word in text.split()))


def programme_of(text: str) -> Programme | None:
    """The programme whose references have this shape when they are written in full, in any letter case."""
    return _programme_of(text.upper()) if "-" in text else None


def reference_words(text: str) -> list[str]:
    """Upper case, with plain dashes. Blanks, commas or semicolons may stand between them."""
    return [word for word in _BETWEEN.split(text.upper().translate(_DASHES)) if word]


def parse_references(words: Iterable[str] | str, place: str = "") -> tuple[str, ...]:
    """The references of one station, each once and as stored; or a refusal. `place` takes only summits, or parks."""
    references = stored_references(" ".join(reference_words(words if isinstance(words, str) else " ".join(words))))
    wanted = [programme for programme in programmes().values() if place in ("", programme.place)]
    counts = Counter[Programme]()
    for reference in references:
        if (programme := programme_of(reference)) is None:
            examples = " or ".join(f"{each.example} ({each.name})" for each in wanted)
            raise GridhopError(f'"{reference[:30]}" is not a {place or "summit or park"}: write it as {examples}')
        if programme not in wanted:
            raise GridhopError(f"{reference} is a {programme.place}, not a {place}")
        counts[programme] += 1
    for programme, count in counts.items():
        if count > programme.at_once:
            raise GridhopError(_too_many(programme, programme.among(references)))
    return references


def joined_references(one: Sequence[str], other: Sequence[str]) -> tuple[str, ...] | None:
    """Both lists as one; None if no station can be in all of those at once."""
    references = stored_references(" ".join([*one, *other]))
    counts = Counter(map(programme_of, references))
    return None if any(each and count > each.at_once for each, count in counts.items()) else references


def _too_many(programme: Programme, references: tuple[str, ...]) -> str:
    kind = f"{programme.name} {programme.place}"
    if programme.at_once == 1:
        return f"only one {kind} counts at a time: choose {references[0]} or {references[1]}"
    return f"{len(references):,} {kind}s at once are more than the limit of {programme.at_once}"


@lru_cache(maxsize=4096)
def _programme_of(text: str) -> Programme | None:
    return next((programme for programme in programmes().values() if programme.pattern.fullmatch(text)), None)


def _read_programme(id_: str, table: Table) -> Programme:
    return Programme(
        id=id_,
        name=table.get("name", str),
        place=table.one_of("place", ("summit", "park")),
        pattern=re.compile(table.get("pattern", str)),
        shortened=tuple(map(re.compile, table.words("shortened"))),
        renamed=table.texts("renamed"),
        by_country=table.get("by_country", bool, False),
        example=table.get("example", str),
        needed=table.number("needed", 1, 10_000),
        within=Within(table.one_of("within", tuple(Within))),
        per_state=table.get("per_state", bool, False),
        clubs=table.get("clubs", bool, False),
        again_per=table.words("again_per", ("band", "mode", "day", "their_reference")),
        at_once=table.number("at_once", 1, 100),
        repeaters=table.get("repeaters", bool),
        satellites=table.get("satellites", bool),
        other_bands=table.words("other_bands", default=()),
        file_name=table.get("file_name", str),
        chaser_file_name=table.get("chaser_file_name", str, ""),
        needs_operator=table.get("needs_operator", bool, False),
        send=table.get("send", str),
    )
