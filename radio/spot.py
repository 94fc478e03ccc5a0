"""A station that somebody has heard, and a spot that we send. Every link speaks of these two."""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from ..contests.amateur.modes import parse_mode

# Not all that `parse_mode` knows: in a comment, AM, SAM and DATA are only words.
_MODE = re.compile(r"\b(CW|[SUL]SB|FM|RTTY|FT[248]|MSK144|Q65|JT65|JS8|B?PSK(31|63))\b", re.IGNORECASE)


class SpotSource(StrEnum):
    CLUSTER = "cluster"
    POTA = "POTA"
    WWFF = "WWFF"
    WSJTX = "WSJT-X"
    APRS = "APRS"
    TUNED = "tuned"  # a call that was typed here, and left for another frequency


@dataclass(frozen=True, slots=True)
class Spot:
    """All of it is somebody else's word, so none of it is logged as if it had been copied."""

    call: str
    time: datetime  # when it was heard, by the station's clock
    source: SpotSource
    band: str = ""  # none for a rover that gave only its place
    frequency_hz: int | None = None
    mode: str = ""
    locator: str = ""
    references: tuple[str, ...] = ()
    spotter: str = ""
    spotter_locator: str = ""
    comment: str = ""  # printable, on one line
    is_withdrawn: bool = False  # its source no longer lists it

    @property
    def is_qrt(self) -> bool:
        return "QRT" in self.comment.upper()


@dataclass(frozen=True, slots=True)
class Posting:
    """By the time that a link gets one, the rules have allowed it, and its frequency, grid and references hold."""

    call: str
    spotter: str  # our own call as we sign it
    frequency_hz: int
    mode: str
    locator: str = ""
    references: tuple[str, ...] = ()
    comment: str = ""  # the operator's own words: printable ASCII, on one line
    is_own: bool = True


def mode_in(comment: str) -> str:
    return (parse_mode(found[0]) or "") if (found := _MODE.search(comment)) else ""
