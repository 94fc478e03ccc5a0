"""Call signs: their shape, the station behind them, and their WPX prefix."""

import re

from ..errors import GridhopError

LONGEST_CALL = 20

_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9]+(?:/[A-Z0-9]+)*")
_PREFIX = re.compile(r"(.[A-Z]*)([0-9]+)")
_ROVER_ENDINGS = ("/R", "/ROVER")
_SAME_STATION = re.compile(r"(?:/(?:R|ROVER|P|M|QRP))+$")
# After a slash these say how a station operates or is licensed, not where it is.
_NO_PLACE = {"MM", "AM", "AE", "AG", "AA", "KT", "LH", "QRP", "QRPP", "ROVER", *"ABEJMNPRT"}


def is_call(text: str) -> bool:
    """Whether upper-case text could be a call. Special calls take any shape, so this asks little."""
    return 3 <= len(text) <= LONGEST_CALL and _CALL.fullmatch(text) is not None


def parse_call(text: str) -> str:
    call = text.strip().upper()
    if not is_call(call):
        raise GridhopError(f'"{call}" is not a call: it takes 3 to {LONGEST_CALL} letters, digits and slashes')
    return call


def signs_rover(call: str) -> bool:
    return call.endswith(_ROVER_ENDINGS)


def is_maritime(call: str) -> bool:
    return call.endswith("/MM")


def station_of(call: str) -> str:
    """The call without /R, /P, /M or /QRP: K1ABC and K1ABC/R are one station."""
    return _SAME_STATION.sub("", call) if "/" in call else call


def place_of(call: str) -> str:
    """The part that says where the station is: its portable designator, or the call in its present call area."""
    parts = [part for part in call.split("/") if part] or [call]
    while len(parts) > 1 and parts[-1] in _NO_PLACE:
        parts.pop()
    area = parts.pop() if len(parts) > 1 and parts[-1].isdigit() else ""
    place = min(parts, key=lambda part: (len(part), not part[-1:].isdigit()))
    if not area:
        return place
    found = _PREFIX.match(place)
    return found[1] + area + place[found.end() :] if found else place[:2] + area


def wpx_prefix(call: str) -> str:
    """Up to the end of the first group of digits, not counting one that begins the call; else two letters and 0."""
    place = place_of(call) if "/" in call else call
    found = _PREFIX.match(place)
    return found[0] if found else place[:2] + "0"
