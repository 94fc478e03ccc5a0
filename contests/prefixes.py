"""A call's WPX prefix, and its call area."""

from .calls import PREFIX
from .countries import place_of


def wpx_prefix(call: str) -> str:
    """Up to the end of the first group of digits, not counting one that begins the call; else two letters and 0."""
    place = place_of(call) if "/" in call else call
    found = PREFIX.match(place)
    return found[0] if found else place[:2] + "0"


def call_area(call: str) -> str:
    """The last digit of the prefix. VE/K1ABC has none, whatever WPX counts it as."""
    found = PREFIX.match(place_of(call))
    return found[2][-1] if found else ""
