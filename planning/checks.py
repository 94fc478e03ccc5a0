"""What is wrong with a plan that can be seen at home."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from ..contests.amateur.bands import band_label
from ..contests.log import Log
from ..formats.html.squares import bounds_of
from ..gps.lines import nearest_line
from ..gps.locator import Position, centre_of, distance_m
from ..storage.records import Plan, PlannedRoute, PlannedStop, Sked
from .days import Calendar
from .sites import exact_point, title

NEAR_A_LINE_M = 100.0
FASTEST_MS = 25.0  # as the crow flies, which no road does
_NEXT_DOOR_M = 2000.0  # round a corner of four grids, one stop may start as the last one ends

Length = Callable[[float], str]  # words a distance in metres


def plan_warnings(
    plan: Plan,
    skeds: Sequence[Sked],
    route: PlannedRoute | None,
    log: Log,
    calendar: Calendar,
    length: Length,
    over: Sequence[Sked] = (),
) -> list[str]:
    """It no longer matters where the rover is for the skeds that are `over`."""
    named = [(f"Stop {n} ({title(stop)})", stop) for n, stop in enumerate(plan.stops, 1) if not stop.is_skipped]
    warnings = [f"{name} {fault}" for name, stop in named for fault in _of_stop(stop, route, log, calendar, length)]
    for (_, before), (name, stop) in pairwise(named):
        gap_s, apart_m = (stop.start - before.end).total_seconds(), least_distance_m(before, stop)
        if gap_s < 0:
            warnings.append(f"{name} starts at {stop.start:%H%M}, before the stop before it ends at {before.end:%H%M}")
        elif apart_m > max(_NEXT_DOOR_M, gap_s * FASTEST_MS):
            warnings.append(
                f"{name} is too far for the {gap_s // 60:.0f} min allowed: "
                f"at least {length(apart_m)} in a straight line from {title(before)}"
            )
    for sked in skeds:
        name = f"The sked with {sked.call} at {calendar.moment(sked.time)}"
        if calendar.period and sked.time not in calendar.period:
            warnings.append(f"{name} is outside the contest period")
        if named and sked not in over and not any(stop.start <= sked.time < stop.end for _, stop in named):
            warnings.append(f"{name} comes when you are not parked at a stop")
        if log.rules.is_contest and sked.band not in log.terms.bands:
            warnings.append(f"{name} is on {band_label(sked.band)}, which does not count in this entry")
    return warnings


def least_distance_m(one: PlannedStop, other: PlannedStop) -> float:
    """A locator is an area, so it counts from its nearest edge."""
    there = _nearest_in(other, one.position or centre_of(one.locator))
    here = _nearest_in(one, there)
    return distance_m(here, _nearest_in(other, here))


def _of_stop(
    stop: PlannedStop, route: PlannedRoute | None, log: Log, calendar: Calendar, length: Length
) -> Iterator[str]:
    if point := exact_point(stop):
        line = nearest_line(point, 6 if log.rules.grid_length == 6 else 4)
        if line.distance_m <= NEAR_A_LINE_M:
            yield f"is only {length(line.distance_m)} from the line with {line.grid}"
    if (period := calendar.period) is not None:
        last_minute = stop.end - (period.end - period.last_minute)
        inside = [stop.start in period, last_minute in period]
        if not all(inside):
            yield f"is {'partly ' * any(inside)}outside the contest period, {period}"
    if route and all(each.grid != stop.locator[:4] for each in route.crossings):
        yield "is in a grid that the route does not enter"


def _nearest_in(stop: PlannedStop, position: Position) -> Position:
    if stop.position:
        return stop.position
    bounds = bounds_of(stop.locator[:6])
    lon = bounds.west + (position.lon - bounds.west + 180) % 360 - 180
    return Position(min(max(position.lat, bounds.south), bounds.north), min(max(lon, bounds.west), bounds.east))
