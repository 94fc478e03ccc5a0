"""One line for a chat page: who we are, where, until when, on what frequency, and where next."""

from datetime import datetime, timedelta

from ..errors import GridhopError
from ..planning.days import WEEKDAYS
from .session import OperatorSession

_NEEDS_NO_DAY = timedelta(hours=12)


def announcement(session: OperatorSession, tuning: str, remark: str) -> str:
    """It is held to what a spot is: no grid, summit or park that is in doubt."""
    if session.current.paper:
        raise GridhopError("nothing is announced from a paper log: :paper ends it")
    try:
        grid, references = session.use_spots().outbox.own_place()
    except GridhopError as refusal:
        raise GridhopError(str(refusal).replace("not spotted", "not announced", 1)) from refusal
    now, plan, place = session.now(), session.plans.state, session.own_place
    is_parked = not session.gps.is_moving
    if place and place.is_sure and is_parked and place.locator.startswith(grid):
        grid = place.locator or grid
    stay = plan.present if plan.present and is_parked and plan.present.locator[:4] == grid[:4] else None
    until = f"until {_time(stay.end, now)}" if stay and stay.end > now else ""
    parts = [" ".join(filter(None, [session.entry.call, grid, *references, until, tuning]))]
    if coming := plan.next:
        length = 6 if coming.locator[:4] == grid[:4] else max(4, session.rules.grid_length)
        due = f" at {_time(coming.start, now)}" if not stay and coming.start > now else ""
        parts.append(f"next {coming.reference or coming.locator[:length]}{due}")
    return ", ".join(filter(None, [*parts, remark]))


def _time(moment: datetime, now: datetime) -> str:
    return f"{'' if moment - now < _NEEDS_NO_DAY else f'{WEEKDAYS[moment.weekday()]} '}{moment:%H%M}z"
