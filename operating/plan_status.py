"""The plan in a few words: when to leave, what is next, and how late the rover is."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from ..contests.amateur.bands import band_label
from ..gps.locator import centre_of, distance_m, locator_at
from ..planning.days import WEEKDAYS
from ..planning.sites import exact_point, rough_point, title
from ..station.notifications import Level, Message
from ..storage.records import PlannedStop, Sked
from .session import OperatorSession

_SOON, _LONG_OVER = timedelta(minutes=10), timedelta(hours=3)
_COUNTS_DOWN = timedelta(hours=6)
_SKEDS_SHOW = timedelta(minutes=10)  # after parking, or until the first QSO
_PACKING, _SLOWEST_MS = timedelta(hours=1), 10.0  # as the crow flies
_LONGEST_TITLE, _MOST_SKEDS = 28, 4


class PlanStatus(NamedTuple):
    time: str
    then: str
    is_urgent: bool


def plan_status(session: OperatorSession, length: Callable[[float], str]) -> PlanStatus | None:
    now, state, seen = session.now().replace(second=0), session.plans.state, session.plans.seen
    present, coming = state.present, state.next
    if present and (coming or now < present.end + _LONG_OVER):
        to_go = present.end - now
        must_leave = coming and max(present.end, coming.start - _ample_time(present, coming))
        if coming and coming.start < present.start and now < present.start:
            time = f"{_short(present)} {_span(present.start - now)} early"
        elif to_go > timedelta():
            time = f"leave {_at(present.end, now)}"
        elif not must_leave or now < must_leave:
            time = f"planned until {present.end:%H%M}"
        elif to_go:
            time = f"{_span(-to_go)} late" + " if still here" * (not (seen and seen.position))
        else:
            time = "leave now"
        is_urgent = bool(must_leave and must_leave - now <= _SOON)
    elif coming:
        to_go = coming.start - now
        time = (
            f"due {_at(coming.start, now)}" if to_go > timedelta() else f"{_span(-to_go)} late" if to_go else "due now"
        )
        is_urgent = to_go < timedelta()
    else:
        return None
    then = f"next {_short(coming)} {_way(session, coming, length)}".rstrip() if coming else "last stop"
    return PlanStatus(time + "?" * session.is_clock_doubtful, then, is_urgent)


def skeds_here(session: OperatorSession) -> list[Sked]:
    """Those of the present stop that have not been kept."""
    stop, visit = session.plans.state.present, session.plans.state.visit
    if not (stop and visit):
        return []
    first = stop.before_slip[0] if stop.before_slip else stop.start
    start = min(first, stop.start, visit.arrived)
    return [sked for sked in session.skeds.all if start <= sked.time < stop.end and not session.skeds.is_kept(sked)]


def arrival_alerts(session: OperatorSession) -> list[Message]:
    """Not a banner, which would take the place of the one for the new grid."""
    if number := session.plans.state.asks_about:
        return [Message(f"Is this stop {number}? :plan at {number} says so", Level.BANNER)]
    stop, since = session.plans.state.present, session.plans.state.settling_since
    if not (stop and since and timedelta() <= session.now() - since < _SKEDS_SHOW):
        return []
    skeds = [f"{sked.time:%H%M} {sked.call} {band_label(sked.band)}" for sked in skeds_here(session)]
    text = (
        f"Skeds at {_short(stop)}: {', '.join(skeds[:_MOST_SKEDS])}{'. :skeds has more' * (len(skeds) > _MOST_SKEDS)}"
    )
    return [Message(text, Level.BANNER, rings=True, key=f"skeds at {stop.start}")] * bool(skeds)


def _ample_time(one: PlannedStop, other: PlannedStop) -> timedelta:
    """To move between them. The plan's own gap may hold a night, or a stop that was skipped."""
    here, there = (stop.position or centre_of(stop.locator) for stop in (one, other))
    return _PACKING + timedelta(seconds=distance_m(here, there) / _SLOWEST_MS)


def _way(session: OperatorSession, stop: PlannedStop, length: Callable[[float], str]) -> str:
    """In a straight line. Nothing to a square or from one, nor from a fix that is no longer fresh."""
    seen, present, there = session.plans.seen, session.plans.state.present, rough_point(stop)
    if not (seen and there):
        return ""
    typed = centre_of(seen.locator) if seen.is_typed and len(seen.locator) > 4 else None
    here = seen.position or typed or (present and seen.is_typed and rough_point(present))
    if not here or (locator_at(here) == stop.locator[:6] and not (seen.position and exact_point(stop))):
        return ""
    return length(distance_m(here, there))


def _short(stop: PlannedStop) -> str:
    return text if len(text := title(stop)) <= _LONGEST_TITLE else f"{text[: _LONGEST_TITLE - 1]}…"


def _at(moment: datetime, now: datetime) -> str:
    if moment - now <= _COUNTS_DOWN:
        return f"in {_span(moment - now)}"
    return f"{WEEKDAYS[moment.weekday()] if moment - now < timedelta(days=6) else moment.date()} {moment:%H%M}"


def _span(time: timedelta) -> str:
    hours, minutes = divmod(time // timedelta(minutes=1), 60)
    return f"{hours * 60 + minutes} min" if hours < 2 else f"{hours} h {minutes} min".removesuffix(" 0 min")
