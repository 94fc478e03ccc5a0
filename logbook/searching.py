"""Questions to the index: which files it holds, and which QSOs fit some words."""

import os
import re
import sqlite3
import unicodedata
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from ..contests.amateur.bands import BANDS, band_label, parse_band
from ..contests.amateur.calls import home_call
from ..contests.amateur.modes import mode_class, parse_mode
from ..errors import GridhopError
from ..text import plain
from .index import FileKind

FOUND_COLUMNS = (
    "time, qsos.call, band, mode, my_grid, grid, name, places, path, number, coalesce(operator, ''), my_places"
)
_MOST_WORDS = 20
_DAY_S = 86_400
_NUMBER = re.compile("[1-9][0-9]{0,2}([.,][0-9]{1,2})?")
_GRID = re.compile("[A-R]{2}[0-9]{2}([A-X]{2})?")
_GRID_BEGUN = re.compile("[A-R]{2}[0-9]([0-9][A-X])?")


class IndexedFile(NamedTuple):
    path: str
    call: str
    contest: str
    first: datetime | None
    last: datetime | None
    qsos: int
    is_missing: bool
    trouble: str  # why it could not be read
    is_export: bool
    counted: int  # its other QSOs are counted in another file, or were changed or deleted there


class FoundQso(NamedTuple):
    time: datetime
    call: str
    band: str
    mode: str
    my_grid: str
    grid: str
    name: str
    places: str  # the summit and parks that the other station was in
    log: str
    number: int  # its place among the QSOs that were read from that file
    operator: str
    my_places: str


def folded(text: str) -> str:
    """In capitals and without accents, so that jose finds José."""
    if text.isascii():
        return text.upper()
    letters = unicodedata.normalize("NFKD", text.upper())
    return plain("".join(letter for letter in letters if not unicodedata.combining(letter)))


def indexed_files(index: sqlite3.Connection) -> list[IndexedFile]:
    """Newest first. The place that a log has moved from is left out."""
    rows = index.execute(
        "SELECT path, call, contest, first, last, qsos, is_missing, trouble, kind, "
        "(SELECT count(*) FROM qsos WHERE file = own.id AND shown) FROM files AS own "
        "WHERE NOT (is_missing AND call = '' AND log_id != '' "
        "AND EXISTS (SELECT 1 FROM files WHERE log_id = own.log_id AND call != '')) "
        "ORDER BY last IS NULL, last DESC, path"
    )
    return [
        IndexedFile(
            os.fsdecode(path),
            call,
            contest,
            _time(first),
            _time(last),
            qsos,
            bool(gone),
            trouble,
            kind == FileKind.EXPORT,
            n,
        )
        for path, call, contest, first, last, qsos, gone, trouble, kind, n in rows
    ]


def find_qsos(
    index: sqlite3.Connection,
    words: Sequence[str],
    since: date | None = None,
    until: date | None = None,
    most: int = -1,
) -> list[FoundQso]:
    """Those that fit every word, newest first. Both days are included."""
    query, values = search_query(index, words, since, until, FOUND_COLUMNS)
    return list(map(found_qso, index.execute(f"{query} LIMIT ?", [*values, most])))


def search_query(
    index: sqlite3.Connection, words: Sequence[str], since: date | None, until: date | None, columns: str
) -> tuple[str, list[object]]:
    """The SQL of a search, and the values for its question marks."""
    words = [each for word in words for each in folded(word.replace("ø", "0").replace("Ø", "0")).split()]
    if len(words) > _MOST_WORDS:
        raise GridhopError(f"a search takes {_MOST_WORDS} words at most")
    tests = [_test(index, word) for word in words]
    tests += [("time >= ?", [_midnight_s(since)])] if since else []
    tests += [("time < ?", [_midnight_s(until) + _DAY_S])] if until else []
    query = (
        f"SELECT {columns} FROM qsos JOIN files ON files.id = file "
        f"WHERE shown {''.join(f' AND ({test})' for test, _ in tests)} ORDER BY time DESC, path, number DESC"
    )
    return query, [value for _, values in tests for value in values]


def found_qso(row: Sequence[Any]) -> FoundQso:
    """From a row of `FOUND_COLUMNS`."""
    time_s, call, band, mode, my_grid, grid, name, places, path, *rest = row
    time = datetime.fromtimestamp(time_s, UTC)
    return FoundQso(time, call, band, mode, my_grid, grid, name, places, os.fsdecode(path), *rest)


def _test(index: sqlite3.Connection, word: str) -> tuple[str, Sequence[object]]:
    """A word is the first of these that it can be: a station or operator, band, grid, reference, mode, or any text."""
    station = home_call(word)
    if index.execute("SELECT 1 FROM qsos WHERE station = ? OR operator = ?", [station] * 2).fetchone():
        if word == station:
            return "station = ? OR operator = ?", [word] * 2
        return "station = ? AND qsos.call = ?", [station, word]
    if band := parse_band({"1296": "1.2G", "2304": "2.3G", "903": "902"}.get(word, word)):
        return "band = ?", [band]
    if _GRID.fullmatch(word):
        return "grid LIKE ? OR my_grid LIKE ?", [f"{word}%"] * 2
    whole = "instr(' ' || words || ' ', ?)"
    if bands := _bands_of_number(word):  # it may be a zone, too
        return f"band IN ({', '.join('?' * len(bands))}) OR {whole}", [*bands, f" {word} "]
    if word[-1].isdigit():
        from ..contests.amateur.references import plain_reference

        if reference := plain_reference(word):
            return whole, [f" {reference} "]
    if mode := parse_mode(word):  # SAM is a mode to a rig, and a name to anyone else
        modes = [] if word == "SAM" else _modes_like(index, mode)
        return f"mode IN ({', '.join('?' * len(modes))}) OR {whole}", [*modes, f" {word} "]
    if _GRID_BEGUN.fullmatch(word):  # or a call's prefix
        return "instr(words, ?) OR grid LIKE ? OR my_grid LIKE ?", [word, f"{word}%", f"{word}%"]
    return "instr(words, ?) OR mode = ?", [word, word]


def _bands_of_number(word: str) -> list[str]:
    """With its unit left out: 20 is metres, 23 centimetres and 14 megahertz. 10 is both metres and gigahertz."""
    if not _NUMBER.fullmatch(word):
        return []
    from ..contests.amateur.frequencies import read_tuning

    tuned = read_tuning(word, tuple(BANDS))
    band = parse_band(f"{word}M") or parse_band(f"{word}CM") or (tuned and tuned[0])
    return [name for name in BANDS if name == band or band_label(name) == f"{word.replace(',', '.')}G"]


def _modes_like(index: sqlite3.Connection, mode: str) -> list[str]:
    """Cabrillo's PH and DG stand for a whole class, in the question or in the log."""
    if mode not in ("PH", "DG"):
        return [mode, mode_class(mode)]
    logged = index.execute("SELECT DISTINCT mode FROM qsos WHERE mode != ''")
    return [each for (each,) in logged if mode_class(each) == mode]


def _time(seconds: int | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def _midnight_s(day: date) -> int:
    return (day - date(1970, 1, 1)).days * _DAY_S
