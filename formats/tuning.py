"""A QSO's band and frequency, from a file or a datagram that may give either or both."""

import re
from functools import lru_cache

from ..contests.amateur.bands import BANDS, band_label, parse_band
from ..contests.amateur.frequencies import UNITS_HZ, band_in_metres, frequencies, likeliest, read_tuning
from .raw_log import quoted

_UNIT_NAMES = {hz: name.replace("K", "k").replace("Z", "z") for name, hz in UNITS_HZ.items()}
# These bands are known by a whole number that lies below their lower edge.
_NAMED_FROM_BELOW = {"5MHZ": "60m", "10MHZ": "30m", "18MHZ": "17m", "24MHZ": "12m"}


@lru_cache(maxsize=8192)
def band_and_frequency(
    band_text: str, frequency_text: str, unit_hz: int, bands: tuple[str, ...]
) -> tuple[str, int | None, str]:
    """Takes the unit that the file states (0 for none), and the contest's bands. The last result is a complaint.

    Where the two disagree, the band wins.
    """
    band_text, frequency_text = _whole_metres(band_text.strip(), bands), frequency_text.strip()
    frequency_text = frequency_text if unit_hz else _whole_metres(frequency_text, bands)
    named = _in_a_band_field(band_text, bands)
    if not frequency_text:
        complaint = f"{quoted(band_text)} is not a band" if band_text else "it has no band or frequency"
        first, comma, second = band_text.partition(",")
        if named and comma and parse_band(first) and parse_band(second):
            return *named, f"{quoted(band_text)} is taken as one frequency; for several bands, give each a row"
        return (*named, "") if named else (band_text, None, complaint)
    readings, tuned = frequencies(frequency_text, unit_hz), read_tuning(frequency_text, bands, unit_hz)
    if tuned and tuned[1] is None and (not named or named[0] == tuned[0]):
        return tuned[0], None, ""
    if named:
        found = next((reading for reading in readings if reading.band == named[0]), None)
        if found is None:
            return named[0], None, f"{quoted(frequency_text)} is not on {band_label(named[0])}; the band is kept"
    elif (found := likeliest(readings, bands, unit_hz)) is None:
        return band_text or frequency_text, None, f"{quoted(frequency_text)} is not a frequency in a band"
    if unit_hz in (0, found.unit_hz) or frequency_text[-1].isalpha():
        return found.band, found.hz, ""
    stated, taken = _UNIT_NAMES[unit_hz], _UNIT_NAMES[found.unit_hz]
    return found.band, found.hz, f"the frequency should be in {stated}, but is read as {taken}"


def _whole_metres(text: str, bands: tuple[str, ...]) -> str:
    """A spreadsheet makes 40.0 of the band 40."""
    whole = re.sub("[.,]00?$", "", text)
    if whole == text or not band_in_metres(whole, bands):
        return text
    tuned = read_tuning(text, bands)
    return text if tuned and tuned[0] in bands else whole


def _in_a_band_field(text: str, bands: tuple[str, ...]) -> tuple[str, int | None] | None:
    """A column of bands may hold a frequency, but `3.5` there only names its band."""
    if band := _NAMED_FROM_BELOW.get("".join(text.upper().split())):
        return band, None
    tuned = read_tuning(text, bands)
    if not (parse_band(text) or (tuned and tuned[0] in bands)) and (band := band_in_metres(text, tuple(BANDS))):
        return band, None
    return (tuned[0], None) if tuned and len(re.sub("[^0-9]", "", text)) <= 3 else tuned
