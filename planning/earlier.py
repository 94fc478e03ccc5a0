"""A plan that starts from an earlier rove."""

from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from pathlib import Path

from ..errors import GridhopError
from ..formats.html.outing import Stop, outing_of
from ..gps.locator import Position, distance_m, locator_at
from ..storage.records import Plan, PlannedStop
from ..storage.store import LogFile
from ..text import counted
from .days import Calendar
from .sites import rough_point
from .text import PlanReading, in_order

_SAME_SITE_M = 5000.0


def plan_from_log(path: Path, calendar: Calendar) -> PlanReading:
    """Where its QSOs were made; with no QSOs, its plan. Each stop is as long after the start as it was then."""
    with LogFile.open(path, read_only=True) as file:
        log, old, track = file.log, file.notes.get(Plan) or Plan(""), file.track()
    outing = outing_of(log, track) if log.rules.has_grids else None
    made = [_planned(stop, old) for stop in outing.stops] if outing else []
    if not (stops := made or [stop for stop in old.stops if not stop.is_skipped]):
        raise GridhopError(f"{path.name} has no stops to start from: no QSO with an own grid, and no plan")
    if calendar.period and log.rules.is_contest:
        shift = calendar.period.start - (log.period if made else log.expected_period).start
    elif calendar.period:
        shift = calendar.period.start - stops[0].start
    else:
        shift = datetime.combine(calendar.today + timedelta(days=1), time(), UTC) - _midnight(stops[0].start)
    moved = [replace(stop, start=stop.start + shift, end=stop.end + shift, before_slip=None) for stop in stops]
    source = "from first QSO to last" if made else "of its plan"
    note = (
        f"{counted(len(moved), 'stop')} of {path.name}, with the times {source}, moved to {moved[0].start.date()}. "
        "To change them, export --format plan, edit that, and store it"
    )
    return PlanReading(Plan("", in_order(moved), bands=old.bands), (), (note,))


def _planned(stop: Stop, old: Plan) -> PlannedStop:
    start, end = stop.start.replace(second=0), stop.end.replace(second=0) + timedelta(minutes=1)
    point = Position(round(stop.position.lat, 5), round(stop.position.lon, 5))
    is_exact = stop.by_gps and locator_at(point).startswith(stop.locator)
    planned = PlannedStop(start, end, locator_at(point), point) if is_exact else PlannedStop(start, end, stop.locator)

    def is_same(other: PlannedStop) -> bool:
        here, there = rough_point(planned), rough_point(other)
        is_near = distance_m(here, there) < _SAME_SITE_M if here and there else other.start < end and start < other.end
        return is_near and other.locator[:4] == planned.locator[:4]

    return replace(planned, name=next((other.name for other in old.stops if is_same(other)), ""))


def _midnight(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), time(), UTC)
