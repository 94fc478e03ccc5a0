"""A station that somebody has heard, and a spot that we send. Every link speaks of these two."""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from ..contests.amateur.modes import parse_mode
from ..contests.amateur.references import joined_references, plain_reference, programme_of

# Not all that `parse_mode` knows: in a comment, AM, SAM and DATA are only words.
_MODE = re.compile(r"\b(CW|[SUL]SB|FM|RTTY|FT[248]|MSK144|Q65|JT65|JS8|B?PSK(31|63))\b", re.IGNORECASE)
# A mode that is denied, asked for, past or to come is not the one in use.
_NO_MODE_OF_ITS = re.compile(
    r"\b(?:NO|NOT|NON|WAS|FROM|PSE|PLS|PLEASE|TRY|ALSO|THEN|NEXT|QSY)[ -](?:(?:ON|IN|TO) )?"
    rf"{_MODE.pattern}(?:(?:/| N?OR ){_MODE.pattern})*|{_MODE.pattern}(?:\?| (?:LATER|NEXT|SOON|QRM)\b)",
    re.IGNORECASE,
)
_ANOTHERS_PLACES = re.compile(r"\b(?:(?:FROM|FRM)\b|DE[ :]).*?(?=\b(?:TO|NOW)\b|>|$)")
_NOT_YET = re.compile(r"(?:\bNOT|N'T|\bBEFORE|\bUNTIL|\bTILL?) (?:YET |GOING )?QRT|QRT(?:\?| SOON| IN [0-9])")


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
    may_be_swapped: bool = False  # it named two locators, and only their order says which is the spotter's

    @property
    def is_qrt(self) -> bool:
        return says_qrt(self.comment)


@dataclass(frozen=True, slots=True)
class Posting:
    """By the time that a link gets one, the rules have allowed it, and its frequency, grid and references hold."""

    call: str
    spotter: str  # our own call as we sign it
    frequency_hz: int
    mode: str  # "" if it could only be guessed
    locator: str = ""
    references: tuple[str, ...] = ()
    comment: str = ""  # the operator's own words: printable ASCII, on one line
    is_own: bool = True

    def comment_beside(self, mode: str) -> str:
        """For a link that is given the mode apart, and need not have it twice."""
        words = self.comment.split()
        for end in (0, -1):
            if words and parse_mode(words[end]) == parse_mode(mode) is not None:
                del words[end]
                break
        return " ".join(words)


def mode_in(comment: str) -> str:
    """Only if it plainly states one."""
    plain = _NO_MODE_OF_ITS.sub("", comment) if _MODE.search(comment) else ""
    modes = {parse_mode(found[0]) or "" for found in _MODE.finditer(plain)}
    return modes.pop() if len(modes) == 1 else ""


def says_qrt(comment: str) -> bool:
    return "QRT" in (comment := comment.upper()) and "QRT" in _NOT_YET.sub("", comment)


def references_in(comment: str) -> tuple[str, ...]:
    """IC-7300 has the shape of a park, so one is believed only if its country is known or its programme is named.

    One that follows FROM or DE is the spotter's, or has been left.
    """
    found = [
        plain_reference(word)
        for word in re.findall(r"[A-Z0-9/-]+", _ANOTHERS_PLACES.sub(" ", comment))
        if (programme := programme_of(word))
        and (not programme.by_country or programme.name in comment or plain_reference(word.replace("-", "")))
    ]
    return joined_references(found, ()) or ()
