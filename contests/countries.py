"""Country and continent from a call, by cty.dat."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from ..errors import GridhopError
from ..folders import data_folder
from .calls import is_maritime, place_of, station_of

_SHIPPED = Path(__file__).parent / "data" / "cty.dat"
_LONGEST_PREFIX = 8
_LARGEST_FILE_BYTES = 10_000_000
_ZONE_AND_POSITION_OVERRIDES = re.compile(r"\([0-9]+\)|\[[0-9]+\]|<[^>\n]*>|~[^~\n]*~")
_US_CALL_IN_A_MAINLAND_AREA = re.compile(r"(?:A[A-L]|[KNW])[A-Z0-9]+/([0-9])")
_NOT_GUANTANAMO = re.compile(r"KG4(?:[A-Z]|[A-Z]{3})")  # only two-letter suffixes are issued there


@dataclass(frozen=True, slots=True)
class Country:
    name: str  # always a DXCC entity: Sicily is Italy
    continent: str  # of the place itself: IG9 is in Africa


class CountryFile:
    """One cty.dat. Keys are prefixes, and whole calls behind `=`."""

    def __init__(self, text: str) -> None:
        self._dxcc: dict[str, Country] = {}
        self._other: dict[str, Country] = {}
        for record in text.split(";"):
            if not record.strip():
                continue
            name, _, _, continent, _, _, _, main_prefix, aliases = (
                " ".join(part.split()) for part in record.split(":")
            )
            # The file names the DXCC entity after its larger part.
            country = Country("Turkey" if name == "Asiatic Turkey" else name, continent)
            table = self._other if main_prefix.startswith("*") else self._dxcc
            keys = _ZONE_AND_POSITION_OVERRIDES.sub("", aliases).replace(",", " ").split()
            table.update(dict.fromkeys(keys, country))
            if "{" in aliases:
                moved = (key.partition("{") for key in keys if "{" in key)
                table.update((key, Country(country.name, rest[:2])) for key, _, rest in moved)
        if not self._dxcc:
            raise ValueError("no countries")

    def find(self, call: str) -> Country | None:
        part = None  # of an entity, if the nearest match is no DXCC entity itself
        for key in _keys(call):
            part = part or self._other.get(key)
            if entity := self._dxcc.get(key):
                return Country(entity.name, part.continent) if part else entity
        return part


def _keys(call: str) -> Iterator[str]:
    """The nearest match first."""
    yield f"={call}"
    if "/" in call or call.startswith("KG4"):
        yield f"={station_of(call)}"
        call = "" if is_maritime(call) else _place_prefix(call)
    for length in range(min(len(call), _LONGEST_PREFIX), 0, -1):
        yield call[:length]


def _place_prefix(call: str) -> str:
    if found := _US_CALL_IN_A_MAINLAND_AREA.fullmatch(station_of(call)):
        return f"K{found[1]}"
    place = place_of(call)
    return "K4" if _NOT_GUANTANAMO.fullmatch(place) else place


@lru_cache(maxsize=131072)
def country_of(call: str) -> Country | None:
    """None for a ship at sea, or a prefix that no country holds."""
    return _country_file().find(call)


@cache
def _country_file() -> CountryFile:
    path, text = _SHIPPED, _SHIPPED.read_text("latin-1")
    own = data_folder() / "cty.dat"
    try:
        if own.is_file():
            path = own
            if own.stat().st_size > _LARGEST_FILE_BYTES:
                raise ValueError("too large")
            data = own.read_bytes()
            own_text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
            text = max(own_text, text, key=_release)
        return CountryFile(text)
    except (OSError, ValueError) as error:
        raise GridhopError(f"{path} is not a country file that gridhop can read; replace or remove it") from error


def _release(text: str) -> str:
    """The file's date, which it carries as a made-up call. A file without one is the user's own work, and wins."""
    found = re.search(r"=VER([0-9]{8})", text)
    return found[1] if found else "99999999"
