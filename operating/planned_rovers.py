"""Where other rovers' posted plans have them."""

from collections.abc import Iterator
from datetime import timedelta

from .session import OperatorSession
from .sighting import Sighting

_AROUND = timedelta(hours=36)  # a plan for another weekend says nothing of today


def planned_sightings(session: OperatorSession) -> Iterator[Sighting]:
    for plan in session.plans.theirs.values():
        now = session.now()
        for stop in plan.stops:
            if stop.start - _AROUND <= now <= stop.end + _AROUND:
                yield Sighting(plan.call, stop.locator[:6], stop.start, "planned", stop.end)
