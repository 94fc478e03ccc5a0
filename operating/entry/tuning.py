"""Words that name a band or a frequency."""

from ...contests.frequencies import read_tuning

__all__ = ["names_a_band_of", "read_tuning"]


def names_a_band_of(word: str, bands: tuple[str, ...]) -> bool:
    """007 is a serial, though 7 MHz is a band."""
    tuned = None if word.startswith("0") else read_tuning(word, bands)
    return tuned is not None and tuned[0] in bands
