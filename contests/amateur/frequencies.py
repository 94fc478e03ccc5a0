"""A band or a frequency as it is typed or written, in any unit. Every way into a log reads it here."""

import re
from functools import lru_cache
from typing import NamedTuple

from .bands import BANDS, band_at, parse_band

KHZ, MHZ = 1_000, 1_000_000
UNITS_HZ = {"HZ": 1, "KHZ": KHZ, "MHZ": MHZ, "GHZ": 1_000_000_000}

_EXPONENT_FORM = re.compile(r"[0-9]\.[0-9]{1,12}E\+[0-9]{1,2}")
_QUANTITY = re.compile(r"([0-9][0-9.,']{0,24}|\.[0-9]{1,9})([KMG]?HZ)?")
_TWO_NUMBERS = re.compile(r"\..*,.*\.|,.*\..*,")  # 144.200,432.100: no one number goes back to its first mark
_RARE_ABOVE_HZ = 100_000_000_000
_LOWEST_IN_BARE_HZ = 1_800_000


class Frequency(NamedTuple):
    """One way to read a number."""

    band: str
    hz: int
    unit_hz: int
    is_whole: bool  # it was written with no decimals


@lru_cache(maxsize=4096)
def read_tuning(word: str, bands: tuple[str, ...], unit_hz: int = 0) -> tuple[str, int | None] | None:
    """A band, or a frequency and its band: `144`, `2m`, `20`, `1296`, `144200`, `144,200`, `1296.1 MHz`.

    The contest's `bands`, and then the unit that a file states, settle a number that could be several.
    """
    if band := parse_band(word) or band_in_metres(word, bands):
        return band, None
    found = likeliest(frequencies(word, unit_hz), bands, unit_hz)
    if found is None:
        return None
    names_the_band = found.is_whole and found.unit_hz >= MHZ and found.unit_hz != unit_hz
    return found.band, None if names_the_band else found.hz


def typed_tuning(word: str, bands: tuple[str, ...]) -> tuple[str, int | None] | None:
    """As a file's are read, but an operator may also leave out the unit of a microwave band: 1.2, 10 or 23.

    144 is always 2 m, though as GHz it lies in a band too, and 1.2 is never 1.2 cm.
    """
    tuned = read_tuning(word, bands)
    if not (tuned and tuned[0] in bands) and word[-1:].isdigit():
        is_megahertz = tuned and not BANDS[tuned[0]].is_hf
        band = (not is_megahertz and parse_band(f"{word}G")) or parse_band(f"{word}CM")
        return (band, None) if band and band in bands else tuned
    return tuned


def band_in_metres(word: str, bands: tuple[str, ...]) -> str | None:
    """A bare `40` for 40 m."""
    band = parse_band(word + "M") if word[-1:].isdigit() else None
    return band if band in bands else None


def frequencies(text: str, unit_hz: int = 0) -> list[Frequency]:
    """Every reading that lies in a band, the stated unit's first. A mark between digits may be decimal or not."""
    word = "".join(text.upper().split())
    found = _QUANTITY.fullmatch(f"{float(word):f}" if _EXPONENT_FORM.fullmatch(word) else word)
    if not found or _TWO_NUMBERS.search(found[1]):
        return []
    whole, mark, fraction = found[1].replace(",", ".").replace("'", "").rpartition(".")
    numbers = [(float(f"0{whole.replace('.', '')}.{fraction}"), False)] if mark else []
    if not mark or len(fraction) == 3:
        numbers.append((float((whole + fraction).replace(".", "")), True))
    stated_hz = UNITS_HZ[found[2]] if found[2] else unit_hz
    readings = []
    for unit in [stated_hz] if found[2] else dict.fromkeys([stated_hz, KHZ, MHZ, 1]):
        for number, is_whole in numbers:
            band = band_at(hz := round(number * unit))
            # Light is so wide a band that any large number falls in it.
            is_far_fetched = band == "submm" or (unit == 1 and hz < _LOWEST_IN_BARE_HZ)
            if band and (unit == stated_hz or not is_far_fetched):
                readings.append(Frequency(band, hz, unit, is_whole))
    return readings


def likeliest(readings: list[Frequency], bands: tuple[str, ...], unit_hz: int = 0) -> Frequency | None:
    """144200 is 2 m in kHz, though as MHz it is in the 134 GHz band: a reading above 100 GHz comes last."""
    usual = [reading for reading in readings if reading.hz < _RARE_ABOVE_HZ] or readings
    if not usual:
        return None
    if usual[0].unit_hz == unit_hz and not usual[0].is_whole:  # 10.136 MHz is 30 m, also in a contest with 10136 MHz
        return usual[0]
    return next((reading for reading in usual if reading.band in bands), usual[0])
