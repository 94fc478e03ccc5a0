"""A plan that starts from an earlier rove."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from ..errors import GridhopError
from ..formats.html.outing import Stop, outing_of
from ..gps.locator import Position, locator_at
from ..storage.records import Plan, PlannedStop, StopVisit
from ..storage.store import LogFile
from ..text import counted, some_of
from .days import Calendar
from .keeping import StoredPlan
from .outcome import PlanOutcome, outcome_of
from .sites import title
from .text import MOST_STOPS, PlanReading, in_order

_LEAST_QSOS = 3  # for a halt that was not in the plan to join it


def plan_from_log(path: Path, calendar: Calendar) -> PlanReading:
    """Its plan, and where else it worked from. Each stop is as long after the start as it was then."""
    with LogFile.open(path, read_only=True) as file:
        log, old, track = file.log, StoredPlan.of(file), file.track()
        visits = list(file.notes.all(StopVisit).values())
    outing = outing_of(log, track)
    outcome = outcome_of(old.plan.stops, visits, outing if log.rules.has_grids else replace(outing, stops=()))
    kept = [_as_planned(stop) for stop in old.plan.stops if not stop.is_skipped]
    added = [_as_made(stop) for stop in outcome.unplanned if not kept or len(stop.contacts) >= _LEAST_QSOS]
    if not (stops := in_order([*kept, *added])):
        raise GridhopError(f"{path.name} has no stops to start from: no QSO parked in an own grid, and no plan")
    if calendar.period and log.rules.is_contest:
        shift = calendar.period.start - (log.period if outing.contacts else log.expected_period).start
    elif calendar.period:
        shift = calendar.period.start - stops[0].start
    else:
        shift = calendar.today + timedelta(days=1) - stops[0].start.date()
    moved = tuple(replace(stop, start=stop.start + shift, end=stop.end + shift) for stop in stops)
    source = "of its plan" if kept else "from first QSO to last"
    note = (
        f"{counted(len(moved), 'stop')} of {path.name}, with the times {source}, moved to {moved[0].start.date()}. "
        "To change them, export --format plan, edit that, and store it"
    )
    said = _differences(old, outcome, added, has_plan=bool(kept))
    return PlanReading(Plan("", moved, bands=old.plan.bands), (), (note, *said))


def _differences(old: StoredPlan, outcome: PlanOutcome, added: list[PlannedStop], *, has_plan: bool) -> Iterator[str]:
    stops, has_qsos = old.plan.stops, any(outcome.planned) or bool(outcome.unplanned)
    unused = [stop for stop, made in zip(stops, outcome.planned, strict=True) if not (made or stop.is_skipped)]
    brief = [stop for stop in map(_as_made, outcome.unplanned) if stop not in added]
    for words, which in (
        ("Added, from first QSO to last, since you worked from there unplanned", added * has_plan),
        ("Kept, though you made no QSO there", unused * has_qsos),
        ("Left out, since you skipped them", [stop for stop in stops if stop.is_skipped]),
        (f"Left out, as unplanned halts with fewer than {_LEAST_QSOS} QSOs", brief),
    ):
        if which:
            yield f"{words}: {some_of([*map(title, which)], MOST_STOPS)}"
    if outcome.driving:
        yield f"No stop is made of {counted(len(outcome.driving), 'QSO')} made while driving"
    counts = {"sked": len(old.skeds), "remark": len(old.plan.remarks)}
    if others := [counted(count, name) for name, count in counts.items() if count]:
        yield f"Left out: its {' and '.join(others)}"


def _as_planned(stop: PlannedStop) -> PlannedStop:
    start, end = stop.before_slip or (stop.start, stop.end)
    return replace(stop, start=start, end=end, before_slip=None)


def _as_made(stop: Stop) -> PlannedStop:
    start, end = stop.start.replace(second=0), stop.end.replace(second=0) + timedelta(minutes=1)
    point = Position(round(stop.position.lat, 5), round(stop.position.lon, 5))
    is_exact = stop.by_gps and locator_at(point).startswith(stop.locator)
    return PlannedStop(start, end, locator_at(point), point) if is_exact else PlannedStop(start, end, stop.locator)
