"""What the page shows, worked out from a log: the QSOs that count, the stops and the route."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import compress, groupby, pairwise

from ...contests.amateur.countries import country_of
from ...contests.log import Log
from ...contests.qso import Qso
from ...contests.rulebook.period import Period
from ...contests.scorer import Scorer, score
from ...contests.scoring.verdict import Status, Verdict
from ...gps.fix import Fix
from ...gps.locator import Position, centre_of, distance_m, is_grid, locator_at
from ...gps.track import Track
from .route import Leg, Visit, route_of
from .squares import bounds_of
from .whereabouts import COUNTRY, Landmark, Listed, country_landmark, listed_landmark, named

_BEYOND_LINE_DEG = 0.01  # the own grid changes a little after the line
_MINUTE = timedelta(minutes=1)
_SETTLED_QSOS, _SETTLED_M, _OTHER_SITE_M, _FAR_SITE_M = 3, 200.0, 2000.0, 10_000.0

centre = lru_cache(maxsize=32768)(centre_of)


@dataclass(frozen=True, slots=True)
class Contact:
    """A QSO that counts. A locator has four or six characters, or none if nothing says where the station was."""

    qso: Qso
    my_locator: str
    locator: str
    km: int | None
    landmark: Landmark | None = None  # what gives the locator, if the station gave none
    is_rough: bool = False  # either end is only placed by its park or its country

    @property
    def grid(self) -> str:
        """Only one that the station gave."""
        return "" if self.landmark else self.locator[:4]


@dataclass(frozen=True, slots=True)
class Stop:
    """A run of QSOs from one own locator and one site."""

    number: int
    locator: str
    position: Position
    by_gps: bool  # otherwise the position is the middle of the locator
    contacts: Sequence[Contact]
    parked: Sequence[Contact]  # without those that the track shows were made while driving

    @property
    def start(self) -> datetime:
        return self.contacts[0].qso.time

    @property
    def end(self) -> datetime:
        return self.contacts[-1].qso.time


@dataclass(frozen=True, slots=True)
class Outing:
    log: Log
    scorer: Scorer
    contacts: Sequence[Contact]  # in time order
    bands: Sequence[str]  # those worked, lowest first
    stops: Sequence[Stop]
    route: Sequence[Leg]
    listed: Mapping[str, Listed]  # by reference

    @property
    def has_moved(self) -> bool:
        if self.scorer.period.gaps and len({stop.locator for stop in self.stops}) == 1:
            return bool(self.route)  # each weekend has a stop of its own
        return len(self.stops) > 1 or bool(self.route)

    @property
    def weekends(self) -> list[list[Contact]]:
        """The contacts of each part of the period that has any."""
        parts = self.scorer.period.parts
        return [made for part in parts if (made := [each for each in self.contacts if each.qso.time in part])]

    @property
    def day_form(self) -> str:
        """For strftime: a weekday alone can't tell two weekends apart."""
        return "%a %d %b" if self.scorer.period.gaps else "%a"

    @property
    def not_counted(self) -> Counter[Status]:
        return Counter(verdict.status for _, verdict in self.scorer.scored if verdict.status is not Status.OK)

    def band_class(self, band: str) -> str:
        """The style that gives a band its colour."""
        return f"b{self.bands.index(band)}"


def outing_of(
    log: Log, track: Sequence[Fix] = (), crossings: Sequence[Fix] = (), listed: Mapping[str, Listed] | None = None
) -> Outing:
    """`crossings` are where and when the own grid changed."""
    scorer, listed = score(log), listed or {}
    contacts = [_contact(log, qso, verdict, listed) for qso, verdict in scorer.scored if verdict.status is Status.OK]
    worked = {contact.qso.band for contact in contacts}
    # A log that was opened at home the day before must not show the way from the front door.
    shown = scorer.period
    if not log.rules.is_contest:
        shown = (
            Period(contacts[0].qso.time, contacts[-1].qso.time + _MINUTE)
            if contacts
            else Period(shown.start, shown.start)
        )
    stops: list[Stop] = []
    route: list[Leg] = []
    for part in shown.parts:  # no stop lasts, and no road leads, from one weekend to the next
        fixes, changes = ([fix for fix in each if fix.time and fix.time in part] for each in (track, crossings))
        made = _stops([each for each in contacts if each.qso.time in part], Track(fixes), len(stops) + 1)
        visits = [Visit(stop.position, stop.start, stop.end, stop.by_gps) for stop in made]
        stops += made
        route += route_of(visits, fixes, changes) if scorer.terms.rover else []
    return Outing(log, scorer, contacts, [band for band in log.rules.bands if band in worked], stops, route, listed)


def longest_first(contacts: Sequence[Contact]) -> list[Contact]:
    """Those of known length. Of equals, the earlier comes first."""
    return sorted((contact for contact in contacts if contact.km is not None), key=lambda contact: -(contact.km or 0))


def references_of(outing: Outing, contacts: Sequence[Contact]) -> list[str]:
    """The summits and parks that they were made from, with their names."""
    references = dict.fromkeys(reference for contact in contacts for reference in contact.qso.my_references)
    return [named(reference, outing.listed) for reference in references]


def _contact(log: Log, qso: Qso, verdict: Verdict, listed: Mapping[str, Listed]) -> Contact:
    mine, theirs = (_locator(exchange.get("grid", "")) for exchange in (qso.sent, qso.received))
    if mine and theirs:
        return Contact(qso, mine, theirs, verdict.km if log.rules.distance else _km(mine, theirs))
    mine = mine or (locator_at(qso.position)[:6] if qso.position else "")
    here = None if mine else listed_landmark(qso.my_references, listed)
    there = None if theirs else listed_landmark(qso.references, listed) or country_landmark(qso.call)
    mine, theirs = here.locator if here else mine, there.locator if there else theirs
    is_rough = any(each.is_rough for each in (here, there) if each)
    # The way to the middle of one's own country says nothing of how far the signal went.
    is_at_home = there and there.kind == COUNTRY and there.name == getattr(country_of(qso.my_call), "name", "")
    return Contact(
        qso, mine, theirs, _km(mine, theirs) if mine and theirs and not is_at_home else None, there, is_rough
    )


def _km(one: str, other: str) -> int:
    return round(distance_m(centre(one), centre(other)) / 1000)


def _locator(text: str) -> str:
    return next((text[:length] for length in (6, 4) if is_grid(text[:length])), "")


def _stops(contacts: Sequence[Contact], track: Track, first_number: int) -> list[Stop]:
    stops: list[Stop] = []
    for locator, run in groupby((each for each in contacts if each.my_locator), lambda each: each.my_locator):
        made, bounds = list(run), bounds_of(locator)
        fixes = (each.qso.position or track.position_at(each.qso.time) for each in made)
        # A fix in another locator says nothing of where in this one the station was.
        positions = [fix if fix and bounds.holds(fix, _BEYOND_LINE_DEG) else None for fix in fixes]
        is_parked = [not track.is_driving_at(each.qso.time) for each in made]
        halts = [position if parked else None for position, parked in zip(positions, is_parked, strict=True)]
        for start, end in pairwise([0, *_new_sites(halts), len(made)]):
            site, number = _site(halts[start:end]) or _site(positions[start:end]), first_number + len(stops)
            parked = list(compress(made[start:end], is_parked[start:end]))
            stops.append(Stop(number, locator, site or centre(locator), site is not None, made[start:end], parked))
    return stops


def _new_sites(halts: Sequence[Position | None]) -> Iterator[int]:
    """Which QSOs were the first from another site. QSOs made on the way stay with the site before."""
    site = None
    for index, here in enumerate(halts):
        if here is None:
            continue
        run = halts[index : index + _SETTLED_QSOS]
        is_settled = sum(bool(other and distance_m(here, other) < _SETTLED_M) for other in run) == _SETTLED_QSOS
        is_new = bool(site and distance_m(site, here) > (_OTHER_SITE_M if is_settled else _FAR_SITE_M))
        if is_new:
            yield index
        if is_new or is_settled or not site:
            site = here


def _site(positions: Sequence[Position | None]) -> Position | None:
    """Where most of the QSOs were made, to about a kilometre."""
    near: defaultdict[tuple[float, float], list[Position]] = defaultdict(list)
    for position in filter(None, positions):
        near[round(position.lat, 2), round(position.lon, 2)].append(position)
    most = max(near.values(), key=len, default=None)
    return most[len(most) // 2] if most else None
