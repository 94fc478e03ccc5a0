"""Which stop of the plan the rover is at, and which comes next. docs/development/plan.md has the reasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ..contests.amateur.references import programme_of
from ..gps.lines import distance_outside_m
from ..gps.locator import Position, centre_of, distance_m
from ..storage.records import PlannedStop, StopVisit
from .sites import exact_point, rough_point

_ARRIVED_M, _LEFT_M, _OTHER_SITE_M = 1000.0, 1500.0, 10_000.0
_OVER_THE_LINE_M, _MUCH_NEARER_M = 30.0, 150.0
_WAKES = timedelta(hours=3)  # before the first stop
_EARLY, _NEARLY_OVER = timedelta(hours=1), timedelta(minutes=15)
_LINGERS, _GIVEN_UP, _SAME_STOP = timedelta(hours=1), timedelta(hours=3), timedelta(hours=6)
_SAME_OUTING = timedelta(hours=36)


@dataclass(frozen=True, slots=True)
class RoverNow:
    """What is known of the rover just now."""

    now: datetime
    position: Position | None = None  # of a fresh fix
    is_moving: bool = False
    locator: str = ""  # the own one
    is_typed: bool = False  # and so says where the rover is, when there is no fix
    has_worked: bool = False  # a QSO that counts has just been made from here, and not on the move
    references: tuple[str, ...] = ()  # the own summit and parks


class Progress:
    """Stops are named by their place in the plan, from 0."""

    def __init__(self, stops: Sequence[PlannedStop], visits: Sequence[StopVisit]) -> None:
        self.stops = stops
        self.visits: dict[int, StopVisit] = {}
        for visit in visits:  # a visit outlasts a change to its stop's times or name, or to its place in the square
            alike = [
                (abs(stop.start - visit.start), n)
                for n, stop in enumerate(stops)
                if stop.locator == visit.locator or (stop.locator[:4], stop.start) == (visit.locator[:4], visit.start)
            ]
            if alike and min(alike)[0] <= _SAME_STOP:
                self.visits[min(alike)[1]] = visit

    @property
    def present(self) -> int | None:
        return next((n for n, visit in self.visits.items() if not (visit.has_left or self.stops[n].is_skipped)), None)

    def pending(self, now: datetime) -> list[int]:
        """Those still to come. One whose time is over is given up when a later one is reached, or after some hours."""

        def is_passed(number: int, stop: PlannedStop) -> bool:
            return any(n > number and visit.arrived >= stop.start for n, visit in self.visits.items())

        return [
            n
            for n, stop in enumerate(self.stops)
            if not (stop.is_skipped or n in self.visits)
            and (now < stop.end or (now < stop.end + _GIVEN_UP and not is_passed(n, stop)))
        ]

    def follow(self, seen: RoverNow) -> None:
        if seen.now < self.stops[0].start - _WAKES and not (self.visits or seen.has_worked):
            return
        if (present := self.present) is not None and self._has_left(present, seen):
            self.leave(seen.now)
            present = None
        if not seen.is_moving and (found := self._stop_here(present, seen)) is not None:
            self.arrive(found, seen)
        if (present := self.present) is not None:
            visit = self.visits[present]
            counts = seen.has_worked and (self._counts(present, seen.now) or _is_surely_at(self.stops[present], seen))
            self.visits[present] = replace(visit, has_qsos=visit.has_qsos or counts, references=seen.references)

    def doubtful(self, seen: RoverNow) -> int | None:
        """The stop that the rover may be at before its time, which only the operator can tell."""
        if (present := self.present) is None:
            fitting = [n for n in self.pending(seen.now) if _off_m(self.stops[n], seen) is not None]
        else:
            fitting = [present] * (not (self.visits[present].has_qsos or self._counts(present, seen.now)))
        is_on = seen.now >= self.stops[0].start - _EARLY or seen.position or seen.has_worked or self.visits
        unsure = (n for n in fitting if not _is_surely_at(self.stops[n], seen))
        number = next(unsure, None) if is_on and not seen.is_moving else None
        return number if number is not None and self.stops[number].start - seen.now <= _SAME_OUTING else None

    def arrive(self, number: int, seen: RoverNow, *, is_told: bool = False) -> None:
        self.leave(seen.now)
        stop, before = self.stops[number], self.visits.get(number)
        is_as_planned = _off_m(stop, seen) is not None
        self.visits[number] = StopVisit(
            locator=stop.locator,
            start=stop.start,
            arrived=seen.now,
            own_locator="" if is_as_planned else seen.locator,
            position=None if is_as_planned else seen.position,
            is_sure=bool(is_as_planned and seen.position and exact_point(stop)),
            has_qsos=bool(before and before.has_qsos),
            is_told=is_told,
            references=seen.references,
        )

    def leave(self, now: datetime) -> None:
        """A halt in a stop's locator before its time was a red light or a motel, and is forgotten."""
        if (number := self.present) is None:
            return
        stop, visit = self.stops[number], self.visits[number]
        if visit.has_qsos or visit.is_told or now >= stop.start or (visit.is_sure and self._counts(number, now)):
            self.visits[number] = replace(visit, has_left=True)
        else:
            del self.visits[number]

    def _counts(self, number: int, now: datetime) -> bool:
        """A point may be used up as soon as the rove is on, and an area only near its own time."""
        visit = self.visits[number]
        return visit.is_told or now >= self.stops[0 if visit.is_sure else number].start - _EARLY

    def _has_left(self, number: int, seen: RoverNow) -> bool:
        stop, visit = self.stops[number], self.visits[number]
        if not seen.position:
            if stop.reference in seen.references:
                return False
            if stop.reference in visit.references or (seen.references != visit.references and _is_other(stop, seen)):
                return True
            own = seen.locator if seen.is_typed else seen.locator[:4]
            return seen.locator not in ("", visit.own_locator) and _typed_off_m(stop, own) is None
        if point := visit.position or exact_point(stop):
            is_over_the_line = not visit.position and distance_outside_m(stop.locator, seen.position) > _MUCH_NEARER_M
            return is_over_the_line or distance_m(point, seen.position) > _LEFT_M
        return _off_m(stop, seen, _LEFT_M) is None or (seen.is_moving and seen.now >= stop.end - _NEARLY_OVER)

    def _stop_here(self, present: int | None, seen: RoverNow) -> int | None:
        """The one that the rover has just reached, if any."""
        now, pending, ranked = seen.now, self.pending(seen.now), []
        for n, stop in enumerate(self.stops):
            is_timely, is_sure = now >= stop.start - _EARLY, bool(seen.position and exact_point(stop))
            out_of_time = max(timedelta(), stop.start - now, now - stop.end)
            if n == present or stop.is_skipped or out_of_time > _SAME_OUTING:
                continue
            if (off_m := _off_m(stop, seen)) is None:
                if not (present is None and n in pending and is_timely and _is_another_site(stop, seen)):
                    continue
                off_m = _OTHER_SITE_M
            is_named = _is_named(stop, seen)
            is_news = is_named and not any(stop.reference in visit.references for visit in self.visits.values())
            if is_named and not (is_news or seen.is_typed or seen.has_worked):
                continue  # a name that was left standing, when the fix is lost on the road
            if present is not None:
                is_due = n in pending and self._takes_over(n, present, off_m, seen)
                is_shown = is_named and stop.reference not in self.visits[present].references
            else:
                is_shown = is_news or (seen.has_worked and _is_surely_at(stop, seen))
                if n in pending:
                    is_due = is_sure or is_timely or (n == pending[0] and now >= stop.start - _WAKES)
                else:
                    is_due = is_timely and now < stop.end + (_GIVEN_UP if is_sure else _LINGERS * seen.has_worked)
            if is_due or is_shown:
                likeness = (n not in pending, not is_timely, off_m // _MUCH_NEARER_M, not is_sure) if is_due else ()
                ranked.append((not is_named, not is_due, likeness, out_of_time, n))
        return min(ranked)[-1] if ranked else None

    def _takes_over(self, number: int, present: int, off_m: float, seen: RoverNow) -> bool:
        """Where two stops fit, a move to the nearer says which it is; failing that, the clock does."""
        stop, old = self.stops[number], self.stops[present]
        if _is_named(old, seen) and not _is_named(stop, seen):
            return False
        old_off_m = _off_m(old, seen, _LEFT_M)
        if (visit := self.visits[present]).is_told and seen.now < max(old.end, visit.arrived + (old.end - old.start)):
            return False  # the operator's word holds for as long as the stop was to last
        if old_off_m is not None and abs(old_off_m - off_m) > _MUCH_NEARER_M and _are_as_exact(stop, old):
            return off_m < old_off_m
        is_sure = bool(seen.position and exact_point(stop))
        return number > present and seen.now >= old.end and (is_sure or seen.now >= stop.start)


def _off_m(stop: PlannedStop, seen: RoverNow, most_m: float = _ARRIVED_M) -> float | None:
    """How far the rover is from the stop's point, or 0 in its locator. None if it is not there."""
    if _is_named(stop, seen):
        return 0.0
    if not seen.position:
        return _typed_off_m(stop, seen.locator) if seen.is_typed and not _is_other(stop, seen) else None
    if distance_outside_m(stop.locator, seen.position) > _OVER_THE_LINE_M:
        return None
    if point := exact_point(stop):
        off_m = distance_m(point, seen.position)
    else:
        off_m = distance_outside_m(stop.locator, seen.position, min(6, len(stop.locator)))
    return off_m if off_m <= most_m else None


def _is_named(stop: PlannedStop, seen: RoverNow) -> bool:
    """A fix outweighs a name, which may have been left standing since the last stop."""
    return not seen.position and stop.reference in seen.references


def _is_other(stop: PlannedStop, seen: RoverNow) -> bool:
    """Another summit is named, or another park of the same programme."""
    programme = programme_of(stop.reference)
    return bool(programme and programme.among(seen.references)) and stop.reference not in seen.references


def _is_surely_at(stop: PlannedStop, seen: RoverNow) -> bool:
    """Both the stop and the rover are placed more closely than by a square."""
    is_close = len(stop.locator) > 4 and bool(seen.position or seen.locator[:6] == stop.locator[:6])
    return (is_close or stop.reference in seen.references) and _off_m(stop, seen) is not None


def _typed_off_m(stop: PlannedStop, locator: str) -> float | None:
    if stop.locator[:4] != locator[:4]:
        return None
    if min(len(stop.locator), len(locator)) < 6:
        return 0.0
    return off_m if (off_m := distance_m(centre_of(stop.locator), centre_of(locator))) <= _OTHER_SITE_M else None


def _is_another_site(stop: PlannedStop, seen: RoverNow) -> bool:
    """The gate was shut, and the rover is working from a little way off. Or the park is a large one."""
    point = rough_point(stop)
    is_working = seen.has_worked and seen.locator[:4] == stop.locator[:4]
    is_near = bool(is_working and point and seen.position and distance_m(point, seen.position) <= _OTHER_SITE_M)
    return is_near or (seen.has_worked and stop.reference in seen.references)


def _are_as_exact(one: PlannedStop, other: PlannedStop) -> bool:
    return (exact_point(one) is None, len(one.locator) > 4) == (exact_point(other) is None, len(other.locator) > 4)
