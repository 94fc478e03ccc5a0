"""What the operator wants to know about the QSO being typed. It is worked out at every key."""

import re
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import chain, islice

from ..contests.amateur.bands import band_label
from ..contests.amateur.calls import is_call, signs_rover, station_of
from ..contests.boxes import SENT_GRID, THEIR_GRID
from ..contests.qso import Qso
from ..contests.scoring.verdict import Status, Verdict
from ..gps.locator import bearing_deg, centre_of, distance_m, is_grid
from ..logbook.call_book import lines_containing
from ..logbook.cards import Card
from ..station.parking import OwnPlace
from .draft.draft import Offer
from .draft.words import WILDCARD
from .known import one_off
from .session import OperatorSession

_SHORTEST_FRAGMENT = 3
_MOST_MATCHES = 6
_ROVER_STAYS = timedelta(minutes=30)
_TOO_NEAR_M = 10_000  # a station may be 4 km from the centre of its subsquare


@dataclass(frozen=True, slots=True)
class BeamPath:
    distance_m: float
    bearing_deg: float
    back_deg: float  # the other station's bearing to us
    is_rough: bool  # one end is only a square, or is not confirmed
    is_counted: bool = False  # it is a whole number of kilometres, as the contest counts them


@dataclass(frozen=True, slots=True)
class QsoPreview:
    qso: Qso
    verdict: Verdict
    dupe_of: Qso | None
    path: BeamPath | None
    done: tuple[str, ...]  # bands, or modes where the rules count those, on which the station counts from here
    needed: tuple[str, ...]
    hint: str
    doubt: str
    worked_before: Qso | None  # the last time, in a log that has no dupes
    counts_for: tuple[str, ...]  # the own references whose activation it adds to
    card: Card | None
    is_new_grid: bool  # never worked on this band, in any log


def preview(session: OperatorSession) -> QsoPreview | None:
    """None until the call slot holds something that could be a call."""
    qso, scorer = session.current.so_far(), session.scorer
    if not is_call(qso.call) or qso.call.isalpha():
        return None
    verdict = scorer.preview(qso, unfinished=True)
    per = session.rules.dupes_per
    if not session.rules.is_contest:
        others = {}
    elif ("band" in per or session.rules.entry_per_band) and len(session.rules.bands) > 1:
        others = {band_label(band): replace(qso, band=band) for band in session.current.bands_of(qso.call)}
    else:
        others = {mode: replace(qso, mode=mode) for mode in scorer.terms.modes} if "mode" in per else {}
    is_done = {name: scorer.dupe_of(other) is not None for name, other in others.items()}
    # Every call passes through odd shapes while it is typed, but not once Enter would log it.
    is_unfinished = (
        session.draft.is_in_call and bool(session.draft.open_word) and scorer.preview(qso).status is Status.NO_EXCHANGE
    )
    return QsoPreview(
        qso=qso,
        verdict=verdict,
        dupe_of=scorer.dupe_of(qso) if verdict.status is Status.DUPE else None,
        path=typed_path(session),
        done=tuple(name for name, done in is_done.items() if done),
        needed=tuple(name for name, done in is_done.items() if not done),
        hint=_hint(session, qso, verdict) if session.rules.is_contest else "",
        worked_before=None if session.rules.is_contest else next(reversed(session.live_log.qsos_with(qso.call)), None),
        counts_for=session.live_log.activations.adds_to(qso),
        card=session.known.card(qso.call),
        is_new_grid=session.is_never_worked(qso.grid, qso.band),
        doubt="" if is_unfinished else session.doubt_about(qso),
    )


def typed_path(session: OperatorSession) -> BeamPath | None:
    """To the locator as far as it is typed, even before the call."""
    draft = session.draft
    word = (draft.open_word or "")[:6]
    word = word[: len(word) // 2 * 2]  # IO91W is as good as IO91
    is_being_typed = (
        is_grid(word) and draft.last_box not in (THEIR_GRID, SENT_GRID) and (not draft.is_in_call or draft.has_one_word)
    )
    grid, is_guess = (word, False) if is_being_typed else (draft[THEIR_GRID], draft.offer_in(THEIR_GRID) is Offer.GUESS)
    return path_to(session, draft.call, grid, is_guess=is_guess) if session.rules.has_grids else None


def path_to(session: OperatorSession, call: str, grid: str, *, is_guess: bool = False) -> BeamPath | None:
    """To the station's six-character locator, if one inside its square is known."""
    own, place = session.current.own_grid, session.own_place
    if session.current.paper and is_grid(own):
        place = OwnPlace(centre_of(own), own, is_sure=len(own) >= 6)
    if place is None or not is_grid(grid):
        return None
    if len(grid) == 4 and signs_rover(call):
        since = session.now() - _ROVER_STAYS
        lately = (
            qso.received.get("grid", "") for qso in reversed(session.live_log.qsos_with(call)) if qso.time > since
        )
        grid = next((each for each in lately if len(each) > 4 and each.startswith(grid) and is_grid(each)), grid)
        is_guess = True
    elif len(grid) == 4:
        earlier = ((qso.received.get("grid", ""), qso.guessed) for qso in reversed(session.live_log.qsos_with(call)))
        card = session.known.card(call)
        known = chain(earlier, ((locator, True) for locator in (card.locators if card else ())))
        finer = (each for each in known if len(each[0]) > 4 and each[0].startswith(grid) and is_grid(each[0]))
        grid, is_guess = next(finer, (grid, is_guess))
        is_guess = is_guess or session.rules.anyone_moves
    here, there, distance = place.position, centre_of(grid), session.rules.distance
    bearings = bearing_deg(here, there), bearing_deg(there, here)
    apart_m = distance_m(here, there)
    is_rough = is_guess or len(grid) < 6 or not place.is_sure or apart_m < _TOO_NEAR_M
    if distance and len(own) >= 6 and len(grid) >= 6:  # the kilometres that count are those between the two centres
        return BeamPath(distance.km(own[:6], grid[:6]) * 1000, *bearings, is_rough, is_counted=True)
    return BeamPath(apart_m, *bearings, is_rough) if here != there else None


def _hint(session: OperatorSession, qso: Qso, verdict: Verdict) -> str:
    scorer, station = session.scorer, station_of(qso.call)
    if verdict.too_many_band_changes:
        return "No band changes are left in this hour: the sponsor will act on this QSO"
    limit = scorer.terms.max_with_one_rover
    if limit and verdict.status is Status.OK and scorer.rover_qsos[station] >= limit:
        return f"You already have the {limit} QSOs allowed with this rover"
    distance = session.rules.distance
    if distance and distance.again_km and verdict.status is Status.DUPE and (earlier := scorer.dupe_of(qso)):
        mine, theirs = (side.get("grid", "")[:6] for side in (earlier.sent, earlier.received))
        return f"Counts again once you are {distance.again_km} km from {mine}, or {station} is from {theirs}"
    if not session.rules.has_grids or distance:
        return ""
    if signs_rover(qso.call):
        worked = " ".join(dict.fromkeys(old.grid for old in scorer.counted_like(qso)))
        return f"Rover: a dupe on this band if still in {worked}" if worked and not qso.grid else ""
    return f"Has been seen as {station}/R" if session.known.has_roved(station) else ""


class CallMatcher:
    """Calls that hold the typed fragment, and calls one character off. This log's own come first."""

    def __init__(self, session: OperatorSession) -> None:
        self._session = session
        self._text, self._stations = "", 0
        self._source: object = None

    def matches(self, typed: str) -> list[str]:
        """A question mark stands for one to three characters that were not heard."""
        known, worked, fragment = self._session.known, self._session.live_log.by_station, station_of(typed)
        longest = max(fragment.split(WILDCARD), key=len)
        if len(fragment) < _SHORTEST_FRAGMENT or len(longest) < 2 or fragment.isdigit():
            return []
        if worked is not self._source or len(worked) != self._stations:
            self._source, self._stations, self._text = worked, len(worked), "\n".join(reversed(worked)) + "\n"
        fits = (
            re.compile(".{1,3}".join(map(re.escape, fragment.split(WILDCARD)))).match if longest != fragment else None
        )
        is_close = not fits and len(fragment) > _SHORTEST_FRAGMENT
        near = list(one_off(fragment, worked, *known.books)) if is_close else []
        found = chain(
            islice(filter(fits, lines_containing(self._text, longest)), _MOST_MATCHES),
            (call for call in near if call in worked),
            islice(filter(fits, known.containing(longest)), _MOST_MATCHES),
            near,
        )
        calls = (worked[call][-1].call if call in worked else call for call in found)
        return [call for call in dict.fromkeys(calls) if call not in (typed, fragment)][:_MOST_MATCHES]
