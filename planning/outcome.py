"""Which planned stop each QSO was made at. The rove is played back to the rules that the logger follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..formats.html.outing import Contact, Outing, Stop
from ..storage.records import PlannedStop, StopVisit
from .progress import Progress, RoverNow


@dataclass(frozen=True, slots=True)
class PlanOutcome:
    planned: list[list[Contact]]  # for each stop of the plan
    unplanned: list[Stop]  # each with only the QSOs that were made there and at no planned stop
    driving: list[Contact]


def outcome_of(stops: Sequence[PlannedStop], visits: Sequence[StopVisit], outing: Outing) -> PlanOutcome:
    """`visits` add what QSOs can't show: a stop with none, and what the operator said."""
    outcome, progress = PlanOutcome([[] for _ in stops], [], []), Progress(stops, ())
    arrivals = sorted(Progress(stops, visits).visits.items(), key=lambda each: each[1].arrived)

    def stop_at(seen: RoverNow, *, has_come: bool) -> int | None:
        while arrivals and arrivals[0][1].arrived <= seen.now:
            number, visit = arrivals.pop(0)
            progress.leave(visit.arrived)
            progress.visits[number] = replace(visit, has_left=False)
            has_come = False
        if has_come:
            progress.follow(replace(seen, is_moving=True, has_worked=False))
        progress.follow(seen)
        return progress.present

    for site in outing.stops:
        others: list[Contact] = []
        for count, contact in enumerate(site.parked):
            position = (contact.qso.position or site.position) if site.by_gps else None
            seen = RoverNow(contact.qso.time, position, locator=site.locator, is_typed=True, has_worked=True)
            number = stop_at(seen, has_come=not count) if stops else None
            (others if number is None else outcome.planned[number]).append(contact)
        if others:
            outcome.unplanned.append(replace(site, contacts=others, parked=others))
        parked = set(map(id, site.parked))
        outcome.driving.extend(each for each in site.contacts if id(each) not in parked)
    return outcome
