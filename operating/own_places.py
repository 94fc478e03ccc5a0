"""The summit and the parks that the station is at: how each activation stands, and whether it still holds."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime, time, timedelta
from functools import partial
from itertools import pairwise

from ..contests.amateur.calls import home_call
from ..contests.amateur.references import parse_references, programme_of, programmes, stored_references
from ..contests.qso import MY_STATE, REFERENCES, Qso
from ..contests.scoring.activations import Activation
from ..diagnostics import traced
from ..errors import GridhopError
from ..gps.locator import Position, bearing_deg, distance_m
from ..places.directory import Directory
from ..places.place import PROGRAMMES, Nearby, Place
from ..station.notifications import Level, Message
from ..station.repairs import Repairs
from ..station.station import Station
from ..storage.records import PlaceConfirmed
from ..storage.store import NotSavedError
from ..text import counted
from .current import CurrentQso
from .seat_orders import SeatOrders

WELL_AWAY_M = {"summit": 1000.0, "park": 3000.0}
_OUTING_LASTS = timedelta(hours=8)
_WARN_MINUTES = 30
_NEARBY_OF_EACH = 6


class OwnPlaces:
    def __init__(self, station: Station, current: CurrentQso, orders: SeatOrders) -> None:
        self._station, self._live_log, self._current, self._orders = station, station.live_log, current, orders
        self._directory = Directory()
        self._places: dict[str, Place | None] = {}
        self._confirmed: dict[str, PlaceConfirmed] = {}
        self._vouched: dict[tuple[str, PlaceConfirmed | None], datetime | None] = {}  # at this revision
        self._revision = -1
        self._valid: Counter[tuple[str, str, str]] | None = None

    @property
    def references(self) -> tuple[str, ...]:
        return stored_references(self._current.held.get(REFERENCES, ""))

    @property
    def doubted(self) -> list[str]:
        """Those that the station may have left."""
        self._read_confirmed()
        return [each for each in self.references if self._is_left(each) or self._is_old(each)]

    def progress(self) -> list[Activation]:
        """Of each present reference, for whoever is operating: now, or at the time that a paper log has reached."""
        entry, activations, paper = self._live_log.entry, self._live_log.activations, self._current.paper
        moment = (paper.last or datetime.combine(paper.day, time(), UTC)) if paper else self._station.now()
        people = [home_call(call or entry.call) for call in self._current.operators or ("",)]
        club = [call for call in [home_call(entry.call)] if activations.is_club(call) and call not in people]
        return [
            activations.counts(reference, moment, call, self._current.held.get(MY_STATE, ""))
            for reference in self.references
            if (programme := programme_of(reference))
            for call in (people + club if programme.clubs else people)
        ]

    def all(self) -> list[Activation]:
        return self._live_log.activations.all

    def be_at(self, words: list[str], place: str, *, alone: bool = False) -> list[str]:
        """Set the summit, or the parks, from the next QSO on, and give all that hold. The same again confirms it."""
        references = parse_references(words, place)
        for reference in () if self._current.paper else references:
            self._confirm(reference)
        placed = _placed(self.references, references, place, alone=alone)
        if set(placed) != set(self.references):
            self._orders.hold(f"being at {' '.join(references) or f'no {place}'}", {REFERENCES: " ".join(placed)})
        return self.of_kind(place)

    def were_at(self, words: list[str], place: str, qsos: list[Qso]) -> str:
        """Set the summit, or the parks, that these QSOs were made from. Gives the step's label."""
        references = parse_references(words, place)
        what = " ".join(references) or f"no {place}"
        return Repairs(self._live_log).set_references(qsos, what, partial(_placed, new=references, place=place))

    def take(self, reference: str) -> None:
        """One from the list. It joins any others that can count beside it."""
        if (programme := programme_of(reference)) is None:
            raise GridhopError(f"{reference} is not written as a summit or a park is")
        replaced = programme.among(self.references) if programme.at_once == 1 else ()
        others = [each for each in self.of_kind(programme.place) if each not in replaced and not self._is_left(each)]
        self.be_at([*others, reference], programme.place, alone=True)

    def of_kind(self, place: str) -> list[str]:
        return [each for each in self.references if (programme := programme_of(each)) and programme.place == place]

    def find(self, reference: str) -> Nearby | None:
        """Its distance is 0 if either position is unknown."""
        place, here = self._place(reference), self._station.grid_keeper.position
        if place and place.position and here:
            return Nearby(place, distance_m(here, place.position), bearing_deg(here, place.position))
        return place and Nearby(place, 0.0, 0.0)

    def has_list_for(self, reference: str) -> bool:
        return bool((programme := programme_of(reference)) and self._directory.has(programme.id))

    def nearby(self) -> list[Nearby]:
        """Some of each programme, since parks would crowd out the summits. The nearest comes first."""
        if not any(map(self._directory.has, PROGRAMMES)):
            raise GridhopError("there are no lists of summits and parks yet: run gridhop update, with the internet")
        if (here := self._station.grid_keeper.position) is None:
            raise GridhopError("that needs a GPS fix, or :grid and your locator")
        today = self._station.now().date()
        found = (near for each in PROGRAMMES for near in self._directory.nearby(here, today, _NEARBY_OF_EACH, each))
        return sorted(found, key=lambda near: near.distance_m)

    def tick(self) -> None:
        if self._revision == self._live_log.revision:
            return
        self._revision = self._live_log.revision
        self._vouched.clear()
        self._announce()
        self._read_confirmed()
        if (last := self._station.last_qso) and last.position:  # one that was set with no fix is where it is first used
            for reference in set(self.references) & set(last.my_references):
                if self._where_confirmed(reference) is None and self._station.gps.fix and not self._is_old(reference):
                    self._confirm(reference)

    def alerts(self, length: Callable[[float], str]) -> Iterator[Message]:
        if self._current.paper or not self.references:
            return
        self._read_confirmed()
        now = self._station.now()
        minutes = 24 * 60 - now.hour * 60 - now.minute
        for reference, place in ((each, kind) for kind in WELL_AWAY_M for each in self.of_kind(kind)):
            ask = f"Still there? :{place} says yes, :{place} off says no"
            if away_m := self._is_left(reference):
                yield Message(
                    f"You are {length(away_m)} from {reference}. {ask}", Level.WARNING, True, f"left {reference}"
                )
            elif self._is_old(reference):
                yield Message(f"{reference} is from an earlier outing. {ask}", Level.WARNING, True, f"old {reference}")
        state = self._live_log.entry.sent.get(MY_STATE, "")
        for each in self.all() if minutes <= _WARN_MINUTES else ():  # also of an operator who has handed over
            is_present = each.reference in self.references and (each.date, each.state) == (now.date(), state)
            if is_present and each.programme.in_one_day and each.qsos and not each.valid:
                short = f"{each.title} needs {each.needed - each.qsos} more in {counted(minutes, 'minute')}"
                yield Message(
                    f"{short}: its count starts again at 0000 UTC", Level.WARNING, True, f"short {each.title}"
                )

    def _announce(self) -> None:
        """Each activation of a present reference that has become valid since the last look."""
        valid, news = Counter[tuple[str, str, str]](), []
        for each in (each for each in self.all() if each.valid):
            valid[key := (each.reference, each.operator, each.state)] += 1
            if self._valid is not None and valid[key] > self._valid[key] and each.reference in self.references:
                news.append(f"{each.title} IS ACTIVATED: {each.qsos} of {each.needed}")
        self._valid = valid
        if news:
            self._station.notifications.tell(". ".join(news), Level.BANNER)

    def _place(self, reference: str) -> Place | None:
        if reference not in self._places:
            self._places[reference] = self._directory.find(reference) if programme_of(reference) else None
        return self._places[reference]

    def _read_confirmed(self) -> None:
        with traced("reading the references", NotSavedError):
            stored = self._station.file.notes.all(PlaceConfirmed) if self.references else {}
            for reference, confirmed in ((stored_references(key)[0], each) for key, each in stored.items()):
                if reference not in self._confirmed or self._confirmed[reference].time <= confirmed.time:
                    self._confirmed[reference] = confirmed

    def _where_confirmed(self, reference: str) -> Position | None:
        return self._confirmed[reference].position if reference in self._confirmed else None

    def _confirm(self, reference: str) -> None:
        fix = self._station.gps.fix
        self._confirmed[reference] = PlaceConfirmed(self._station.now(), fix and fix.position)
        with traced("keeping the references", NotSavedError), self._station.file.without_waiting():
            self._station.file.notes.put(self._confirmed[reference], reference)

    def _is_left(self, reference: str) -> float:
        """How far the station is from where it was said to be there, if that is well away; else 0.

        A park's listed point may be far from any given spot in it, so the list can only vouch, and never accuse.
        """
        fix, spot, programme = (
            self._station.gps.status.fresh_fix,
            self._where_confirmed(reference),
            programme_of(reference),
        )
        if not (fix and spot and programme):
            return 0.0
        place = self._place(reference)
        spots = [spot, *([place.position] if place and place.position else [])]
        away_m = min(distance_m(fix.position, each) for each in spots)
        return away_m if away_m > WELL_AWAY_M[programme.place] else 0.0

    def _is_old(self, reference: str) -> bool:
        if (key := (reference, self._confirmed.get(reference))) not in self._vouched:
            self._vouched[key] = self._last_vouched(*key)
        return (then := self._vouched[key]) is not None and self._station.now() - then > _OUTING_LASTS

    def _last_vouched(self, reference: str, confirmed: PlaceConfirmed | None) -> datetime | None:
        """By the operator's word, or by a QSO from there. One made while it was in doubt can't vouch for it."""
        times: list[datetime] = []
        for qso, _ in reversed(self._live_log.scorer.scored):
            if reference not in qso.my_references or (confirmed and times and times[-1] <= confirmed.time):
                break
            times.append(max(qso.time, confirmed.time) if confirmed else qso.time)
        before_gaps = (one for one, other in pairwise(reversed(times)) if other - one > _OUTING_LASTS)
        return next(before_gaps, next(iter(times), None))


def _placed(old: Sequence[str], new: Sequence[str], place: str, *, alone: bool = False) -> list[str]:
    """One programme leaves another alone. But with no new ones, or if they are `alone`, all of that place go."""
    whole_place = {each for each in programmes().values() if each.place == place}
    replaced = set(map(programme_of, new)) if new and not alone else whole_place
    return [*(each for each in old if programme_of(each) not in replaced), *new]


def both_ends(qso: Qso) -> list[str]:
    """S2S for summit to summit, and P2P for park to park."""
    shared = {programme_of(each) for each in qso.references} & {programme_of(each) for each in qso.my_references}
    return sorted({"S2S" if programme.place == "summit" else "P2P" for programme in shared if programme}, reverse=True)
