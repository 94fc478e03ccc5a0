"""A QSO's band and frequency, from a file that may give either or both, in any unit."""

import re
from functools import lru_cache

from ..contests.bands import band_at, band_label, parse_band
from ..contests.rules import Rules
from .raw_log import quoted

UNITS_HZ = {"HZ": 1, "KHZ": 1_000, "MHZ": 1_000_000, "GHZ": 1_000_000_000}
_EXPONENT_FORM = re.compile(r"[0-9]\.[0-9]{1,12}E\+[0-9]{1,2}")
_QUANTITY = re.compile(r"([0-9][0-9.,']{0,24}|\.[0-9]{1,9})([KMG]?HZ)?")


@lru_cache(maxsize=8192)
def band_and_frequency(band_text: str, frequency_text: str, unit_hz: int, rules: Rules) -> tuple[str, int | None, str]:
    """Takes upper-case text, and the unit that the file states (0 for none). The last result is a complaint."""
    band_word, frequency_word = "".join(band_text.split()), "".join(frequency_text.split())
    band = _named_band(band_word, rules) or (None if band_word else _band_by_name(frequency_word))
    if not frequency_word or (not band_word and band):
        if band:  # a column of bands may hold a frequency
            is_frequency = not _band_by_name(band_word) and len(re.sub("[^0-9]", "", band_word)) > 3
            found = [hz for hz in _frequencies(band_word, 0) if band_at(hz) == band] if is_frequency else []
            return band, next(iter(found), None), ""
        return band_text, None, f"{quoted(band_text)} is not a band" if band_word else "it has no band or frequency"
    readings = _frequencies(frequency_word, unit_hz)
    wanted = (band,) if band else rules.bands
    fitting = [hz for hz in readings if band_at(hz) in wanted]
    if fitting or (readings and not band):
        frequency_hz = (fitting or readings)[0]
        return band_at(frequency_hz) or "", frequency_hz, ""
    if band:
        same = _band_by_name(frequency_word) == band
        return band, None, "" if same else f"{quoted(frequency_text)} is not on {band_label(band)}; the band is kept"
    return band_text or frequency_text, None, f"{quoted(frequency_text)} is not a frequency in a band"


def _band_by_name(word: str) -> str | None:
    return parse_band(re.sub(r"(?<=[0-9])(MTS?|METROS|METERS|METRES)\.?$", "M", word).replace(",", "."))


def _named_band(word: str, rules: Rules) -> str | None:
    """`2m`, `144`, `1296 MHz`, or a bare `40` for 40 m."""
    if band := _band_by_name(word):
        return band
    readings = [parse_band(word + "M"), *map(band_at, _frequencies(word, 0))]
    return next((band for band in readings if band in rules.bands), None) or next(filter(None, readings), None)


def _frequencies(word: str, unit_hz: int) -> list[int]:
    """Every reading that lies in a band, the stated unit's first. Marks between digits may be decimal or not."""
    found = _QUANTITY.fullmatch(f"{float(word):f}" if _EXPONENT_FORM.fullmatch(word) else word)
    if not found:
        return []
    whole, mark, fraction = found[1].replace(",", ".").replace("'", "").rpartition(".")
    numbers = [float(f"0{whole.replace('.', '')}.{fraction}")] if mark else []
    if not mark or len(fraction) == 3:
        numbers.append(float((whole + fraction).replace(".", "")))
    units = [UNITS_HZ[found[2]]] if found[2] else [unit_hz, 1_000, 1_000_000, 1]
    readings = [(round(number * unit), unit) for unit in units for number in numbers]
    # Light is so wide a band that any large number falls in it.
    return [hz for hz, unit in readings if (band := band_at(hz)) and (band != "submm" or unit == units[0])]
