"""Reads a recorded drive, NMEA or GPX, or a planned route, however it was saved."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ..errors import GridhopError
from .fix import Fix
from .locator import Position
from .nmea import LONGEST_LINE, NmeaDecoder

LARGEST_FILE_MB = 250  # a talkative receiver writes about 100 MB in 48 hours
MOST_FIXES = 1_000_000
_CHUNK = 65_536
_GPX_START = re.compile(r"<(?:\w+:)?gpx[\s>]")


def read_track(path: Path) -> list[Fix]:
    """The fixes of a recording; there is always at least one."""
    if not (fixes := _read_named(path)):
        raise GridhopError(f"{path}: the GPX has no track points; export the recorded track, not a route or waypoints")
    return fixes


def read_route(path: Path) -> list[Position]:
    """A map program that writes both gives the road as a track, and only the turns as a route."""
    if not (fixes := _read_named(path) or _read_named(path, of_routes=True)):
        raise GridhopError(f"{path}: the GPX has no route and no track; waypoints alone do not say which way you go")
    return [fix.position for fix in fixes]


def _read_named(path: Path, *, of_routes: bool = False) -> list[Fix]:
    try:
        return _read(path, of_routes)
    except OSError as error:
        raise GridhopError(f"{path}: {error.strerror}") from None
    except GridhopError as error:
        raise GridhopError(f"{path}: {error}") from None


def _read(path: Path, of_routes: bool) -> list[Fix]:
    if path.stat().st_size > LARGEST_FILE_MB * 1_000_000:
        raise GridhopError(f"it is larger than the limit of {LARGEST_FILE_MB} MB for a track")
    if not path.is_file():
        raise GridhopError("it is not a file")
    with path.open("rb") as raw:
        encoding = _encoding(raw.read(4))
        raw.seek(0)
        # Everything that we read is ASCII, so a name in some legacy code page may safely come out wrong.
        text = io.TextIOWrapper(raw, encoding, errors="replace")
        head = text.read(_CHUNK)
        if _GPX_START.search(head):
            return _read_gpx(chain([head[head.index("<") :]], iter(lambda: text.read(_CHUNK), "")), of_routes)
        text.seek(0)
        return _limited(_nmea_fixes(text))


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.count(0) == 2:  # UTF-16 with no mark
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def _read_gpx(chunks: Iterator[str], of_routes: bool) -> list[Fix]:
    from .gpx import gpx_fixes

    fixes = _limited(gpx_fixes(chunks, of_routes=of_routes))
    if not of_routes and all(fix.time for fix in fixes):
        fixes.sort(key=lambda fix: fix.time.timestamp() if fix.time else 0)  # some programs put the newest track first
    return fixes


def _nmea_fixes(text: io.TextIOWrapper) -> Iterator[Fix]:
    decoder, found = NmeaDecoder(), False
    for line in iter(lambda: text.readline(LONGEST_LINE), ""):
        if isinstance(fix := decoder.feed(line), Fix):
            found = True
            yield fix
    if not found:
        raise GridhopError(
            "the receiver never had a fix" if decoder.sentences else "it is neither an NMEA recording nor a GPX track"
        )


def _limited(fixes: Iterator[Fix]) -> list[Fix]:
    kept = list(islice(fixes, MOST_FIXES + 1))
    if len(kept) > MOST_FIXES:
        raise GridhopError(f"it has more than the limit of {MOST_FIXES:,} fixes")
    return kept
