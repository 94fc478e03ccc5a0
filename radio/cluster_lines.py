"""The lines of a DX cluster: spots as they come, spots as `sh/dx` lists them, and the one that we send."""

import re
from datetime import datetime, timedelta

from ..contests.amateur.bands import band_at
from ..contests.amateur.calls import home_call, is_call
from ..contests.amateur.spelling import is_whole_call
from ..gps.locator import is_grid
from .spot import Posting, Spot, SpotSource, mode_in, references_in, says_qrt

LONGEST_COMMENT = 30

_KHZ_AND_CALL = r"(?P<khz>[0-9]{2,9}(?:\.[0-9]{1,3})?) +(?P<call>[A-Z0-9/]{3,20})"
_TIME = r"(?P<hour>[01][0-9]|2[0-3])(?P<minute>[0-5][0-9])Z"
_DATE = r"[0-9]{1,2}-[A-Z]{3}-[0-9]{4}"
# A prompt that has no line end is still in front of the next line.
_AFTER_PROMPT = r"(?:\S+ de [^<>:]*> *)*"
_LIVE = re.compile(
    rf"{_AFTER_PROMPT}DX de +(?P<spotter>[^\s:]{{1,20}})(?:: *| +){_KHZ_AND_CALL}(?P<comment>(?: .*)?) ?{_TIME}"
    r"(?P<after>(?: +[A-Z0-9]{1,6}){0,2})",
    re.IGNORECASE,
)
_LISTED = re.compile(
    rf"{_AFTER_PROMPT}{_KHZ_AND_CALL} +(?P<date>{_DATE}) +{_TIME}(?P<comment>.*)<(?P<spotter>[^\s<>]{{1,20}})>",
    re.IGNORECASE,
)
_PROMPT_TIME = re.compile(rf"\S+ de \S+ +(?P<date>{_DATE}) +{_TIME}[^<>]*>", re.IGNORECASE)
_MONTHS: str = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
_LOCATOR = r"\b(?!RR73)([A-R]{2}[0-9]{2}(?:[A-X]{2})?)\b"
_LOCATORS = re.compile(_LOCATOR)
_PATH = re.compile(rf"{_LOCATOR} ?(?:<[^<>]*>|-?>) ?{_LOCATOR}")
_HEARD = (
    r"HEARD|HRD|HERE|HR|LOUD|STRONG|WEAK|COPY|COPIED|SIGS?|SIGNALS?|[1-5][1-9]{1,2}\+?|S[1-9]\+?|[0-9]*DB|I AM|I'?M"
)
_NOT_THERE = re.compile(
    r"\b(?:(?:HEADING|HEADED|GOING|MOVING|ROUTE)(?: TO| FOR)?|NOT(?: IN)?|NEXT|LEFT|HEARD FROM) [A-R]{2}[0-9]{2}\w*"
)
_SPOTTERS_OWN = re.compile(
    rf"\b(?:(?:{_HEARD}) (?:IN|AT)|INTO|(?:TNX|TKS|THANKS|TU|73|QSO) FROM|MY(?: GRID| LOC| QTH)?(?: IS)?) {_LOCATOR}"
)
_SQUARE_AT_THE_END = re.compile(r" [A-R]{2}[0-9]{2} ?$")


def node_time(prompt: str, now: datetime) -> datetime | None:
    """The node's own clock, to the minute."""
    found = _PROMPT_TIME.search(prompt)
    return _stated_time(found, now) if found else None


def read_spot(line: str, now: datetime, node_ahead: timedelta = timedelta()) -> tuple[Spot, bool] | None:
    """The spot, and whether it is from a listing. Its age is taken by the node's clock, since ours may be wrong."""
    if not (found := _LIVE.fullmatch(line) or _LISTED.fullmatch(line)):
        return None
    is_listed, call, frequency_hz = found.re is _LISTED, found["call"].upper(), round(float(found["khz"]) * 1000)
    band, time = band_at(frequency_hz), _stated_time(found, now + node_ahead)
    if not (band and time and is_call(call) and is_whole_call(call)):
        return None
    spotter, comment = found["spotter"].upper(), found["comment"]
    after = "" if is_listed else next(filter(is_grid, found["after"].upper().split()), "")
    is_full = len(comment.strip()) >= LONGEST_COMMENT - 1
    if not is_listed and (after or len(comment) >= LONGEST_COMMENT):
        comment = _SQUARE_AT_THE_END.sub("", comment)  # the node adds the home square, which is wrong for a rover
    comment = " ".join(comment.split())
    whole_words = (comment.rpartition(" ")[0] if is_full else comment).upper()
    is_own_spot = home_call(spotter.partition("-")[0]) == home_call(call)
    locator, spotter_locator = _locators(comment.upper(), after, is_own_spot=is_own_spot)
    spot = Spot(
        call=call,
        time=min(time - node_ahead, now),
        source=SpotSource.CLUSTER,
        band=band,
        frequency_hz=frequency_hz,
        mode=mode_in(comment),
        locator=locator,
        references=references_in(whole_words) if "-" in comment else (),
        spotter=spotter,
        spotter_locator=spotter_locator,
        comment=comment,
        may_be_swapped=bool(
            not is_own_spot and _PATH.search(comment.upper()) and locator[:4] != spotter_locator[:4] != after[:4]
        ),
    )
    return spot, is_listed


def comment_for(posting: Posting) -> tuple[str, str]:
    """As much as a node keeps, in whole words, and what is left off. Without its QRT or QSY, a spot invites callers."""
    place, said = [*posting.references[:1], posting.locator, *posting.references[1:]], posting.comment.split()
    signs = ("QSY", *["QRT"] * says_qrt(posting.comment))
    if (at := next((at for at, word in enumerate(said) if any(sign in word.upper() for sign in signs)), None)) is None:
        words = [*place, *said]
    else:
        words = [*said, *place] if len(posting.comment) <= LONGEST_COMMENT else [*said[at:], *place, *said[:at]]
    words, count = list(filter(None, words)), 0
    while count < len(words) and len(" ".join(words[: count + 1])) <= LONGEST_COMMENT:
        count += 1
    return " ".join(words[:count]), " ".join(words[count:])


def spot_command(posting: Posting) -> str:
    return f"DX {posting.frequency_hz / 1000:.1f} {posting.call} {comment_for(posting)[0]}".strip()


def _stated_time(found: re.Match[str], now: datetime) -> datetime | None:
    time = now.replace(hour=int(found["hour"]), minute=int(found["minute"]), second=0, microsecond=0)
    if "date" not in found.re.groupindex:  # the nearest day: 2359Z, read at 0001, was yesterday
        return time + timedelta(days=round((now - time) / timedelta(days=1)))
    day, month, year = found["date"].upper().split("-")
    try:
        time = time.replace(int(year), _MONTHS.split().index(month) + 1, int(day))
    except ValueError:
        return None
    return time if 1970 < time.year < 3000 else None


def _locators(comment: str, spotters: str, *, is_own_spot: bool) -> tuple[str, str]:
    """The station's and the spotter's. `spotters` is what the node has on file."""
    named = _LOCATORS.findall(comment := _NOT_THERE.sub("", comment))
    if is_own_spot:
        return (named[0],) * 2 if named and "NEXT" not in comment.partition(named[0])[0] else ("", spotters)
    if path := _PATH.search(comment):
        first, second = path.groups()
        return (first, second) if second[:4] == spotters[:4] != first[:4] else (second, first)
    if own := _SPOTTERS_OWN.search(comment):
        others = [each for each in named if each[:4] != own[1][:4]]
        return others[0] if len(others) == 1 else "", own[1]
    if len(named) != 1 or named[0][:4] == spotters[:4]:
        return "", spotters
    return ("", named[0]) if f"{named[0]}<" in comment else (named[0], spotters)
