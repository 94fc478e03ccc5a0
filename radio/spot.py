"""A station that somebody has heard, and a spot that we send. Every link speaks of these two."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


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
