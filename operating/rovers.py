"""The other rovers, and where each probably is: by the log, and by whatever else has word of them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from operator import attrgetter

from ..contests.amateur.calls import home_call, signs_rover
from ..contests.qso import GRID, Qso
from ..contests.rulebook.rules import Rules
from ..gps.locator import is_grid
from .planned_rovers import planned_sightings
from .session import OperatorSession
from .sighting import Sighting

WORKED = "worked"
# Each gives all that it knows now. It is asked at every tick while a list shows, so it must read no file.
SOURCES: tuple[Callable[[OperatorSession], Iterable[Sighting]], ...] = (
    planned_sightings,
    lambda session: session.beaconing.sightings(),
)

_OUTWEIGHS_A_PLAN_FOR = timedelta(minutes=20)  # a rover that was elsewhere so lately is running late
_OFF_ITS_PLAN = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Rover:
    call: str
    qsos: tuple[Qso, ...]
    place: Sighting | None  # where it most probably is
    due: Sighting | None  # the planned stop that it has yet to reach
    planned_site: str = ""  # six characters from its plan, where `place` is only that square

    @property
    def unlogged_locator(self) -> str:
        """Where it is said to be, unless that is by our own last QSO with it."""
        return self.place.locator if self.place and self.place.source != WORKED else ""


def reported_rovers(session: OperatorSession) -> dict[str, Rover]:
    """Those of which a source has word, by their stations."""
    by_station, own = defaultdict[str, list[Sighting]](list), home_call(session.entry.call)
    for sighting in (each for source in SOURCES for each in source(session)):
        if home_call(sighting.call) != own:
            by_station[session.rules.station_of(sighting.call)].append(sighting)
    worked, now = session.live_log.by_station, session.now()
    return {station: _weighed(worked.get(station, ()), its, now) for station, its in by_station.items()}


class RoverList:
    """Those of the log too. The one with the latest word comes first."""

    def __init__(self, session: OperatorSession) -> None:
        self._session = session
        self._for: object = None
        self._rows: list[Rover] = []

    @property
    def rows(self) -> list[Rover]:
        live_log, now, reported = self._session.live_log, self._session.now(), reported_rovers(self._session)
        if (inputs := (live_log.revision, reported)) != self._for:
            self._for, rovers = inputs, dict(reported)
            for station, qsos in reversed(live_log.by_station.items()):
                if station not in rovers and _has_moved(qsos, live_log.rules):
                    rovers[station] = _weighed(qsos, (), now)
            self._rows = sorted(
                rovers.values(), key=lambda each: now - each.place.time if each.place else timedelta.max
            )
        return self._rows


def _has_moved(qsos: Sequence[Qso], rules: Rules) -> bool:
    is_in_two_places = rules.anyone_moves and len({qso.received.get(GRID) for qso in qsos} - {None, ""}) > 1
    return is_in_two_places or any(signs_rover(qso.call) for qso in qsos)


def _weighed(qsos: Sequence[Qso], sightings: Sequence[Sighting], now: datetime) -> Rover:
    """The latest word counts. A planned stop counts from its start, and no longer once the rover is seen after that."""
    worked = (
        Sighting(qso.call, qso.received[GRID], qso.time, WORKED, is_copied=not qso.guessed)
        for qso in reversed(qsos)
        if is_grid(qso.grid)
    )
    heard = (each for each in sightings if not each.until)
    place = max(filter(None, [next(worked, None), *heard]), key=attrgetter("time"), default=None)
    stops = sorted((each for each in sightings if each.until), key=attrgetter("time"))
    begun = next((each for each in reversed(stops) if each.time <= now), None)
    if begun and not (place and place.time >= min(begun.time, now - _OUTWEIGHS_A_PLAN_FOR)):
        place = begun
    ahead = (
        each
        for each in stops
        if each.time > now or (each.until and each.until > now and place and each.locator[:4] != place.locator[:4])
    )
    calls = [*(qso.call for qso in reversed(qsos)), *(each.call for each in sightings)]
    site = _planned_site(place, stops) if place and not place.until else ""
    return Rover(next(filter(signs_rover, calls), calls[0]), tuple(qsos), place, next(ahead, None), site)


def _planned_site(place: Sighting, stops: Sequence[Sighting]) -> str:
    """Of the stop in that square that is nearest in time, since a rover is seldom on time."""
    off = [
        (max(timedelta(), each.time - place.time, place.time - each.until), each.locator)
        for each in stops
        if each.until and each.locator[:4] == place.locator
    ]
    gap, locator = min(off, default=(timedelta(), ""))
    return locator if gap <= _OFF_ITS_PLAN and len(locator) > 4 else ""
