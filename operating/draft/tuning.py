"""Words that name a band, a frequency or a mode."""

import re

from ...contests.amateur.bands import BANDS, parse_band
from ...contests.amateur.frequencies import band_in_metres, read_tuning, typed_tuning
from ...contests.amateur.modes import allowed_mode, mode_class, parse_mode
from ...contests.rulebook.rules import Rules

_REPORTS = re.compile("5|[45][1-9]9?|5[5-9][3-5][1-9]")


def names_a_band_of(word: str, bands: tuple[str, ...]) -> bool:
    """Among a QSO's words. 007 is a serial and 57 and 5755 are reports, though as megahertz they lie in bands."""
    if word.startswith("0") or _REPORTS.fullmatch(word):
        return False
    tuned = read_tuning(word, bands) if word.isdigit() else typed_tuning(word, bands)
    return tuned is not None and tuned[0] in bands


def listed_bands(word: str, bands: tuple[str, ...]) -> dict[str, int | None]:
    """Those of `222,432.1,902`, each with any frequency. 144,200 and 7,160 are no lists, and 1,3G is one band."""
    pieces = word.rstrip(",").split(",")
    if len(pieces) < 2 or parse_band(word):
        return {}
    named = (each for each in pieces if len(each) > 2 or parse_band(each) or band_in_metres(each, bands))
    tunings = ((each, typed_tuning(each, bands)) for each in named)
    found = [tuned for each, tuned in tunings if tuned and tuned[0] in bands and ("." in each or not tuned[1])]
    is_list = len(found) == len(pieces) and (len(pieces) > 2 or found[0][0] != found[1][0])
    return dict(found) if is_list else {}


def frequency_text(band: str, frequency_hz: int) -> tuple[str, str]:
    """To 10 Hz, and its unit: kHz on HF and MHz above, as in the top bar."""
    if band in BANDS and BANDS[band].is_hf:
        return f"{frequency_hz / 1e3:.2f}".rstrip("0").rstrip("."), "kHz"
    return f"{frequency_hz / 1e6:.5f}".removesuffix("0").removesuffix("0"), "MHz"


def names_a_mode_of(word: str, rules: Rules) -> bool:
    """Among a QSO's words. DATA is whichever digital mode the contest has. SAM is a rig's mode, but here a name."""
    if (mode := parse_mode(word)) is None or word == "SAM":
        return False
    return bool(allowed_mode(mode, rules.modes)) or (mode == "DG" and "RY" in map(mode_class, rules.modes))
