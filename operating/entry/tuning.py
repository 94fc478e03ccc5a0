"""Words that name a band, a frequency or a mode."""

from ...contests.bands import band_at, parse_band, parse_frequency_hz


def read_tuning(word: str, bands: tuple[str, ...]) -> tuple[str, int | None] | None:
    """A band, or a frequency and its band: `144`, `2m`, `20`, `144200`, `144.200`."""
    if band := parse_band(word):
        return band, None
    if f"{word}m" in bands:
        return f"{word}m", None
    frequency_hz = parse_frequency_hz(word, bands)
    band = frequency_hz and band_at(frequency_hz)
    if not band:
        return None
    # A whole number of megahertz, such as 1296, names the band.
    return band, None if frequency_hz == float(word) * 1e6 and "." not in word else frequency_hz


def names_a_band_of(word: str, bands: tuple[str, ...]) -> bool:
    """007 is a serial, though 7 MHz is a band."""
    tuned = None if word.startswith("0") else read_tuning(word, bands)
    return tuned is not None and tuned[0] in bands
