"""Which planned stop each QSO was made at. The rove is played back to the rules that the logger follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from ..formats.html.outing import Contact, Outing, Stop
from ..storage.records import PlannedStop, StopVisit
from .progress import Progress, RoverNow

_TOLD_WITHIN, _SEEN_WITHIN = timedelta(hours=1), timedelta(seconds=5)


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
        if progress.present is None and arrivals:  # the QSO may be what led to the next arrival
            number, visit = arrivals[0]
            is_soon = visit.arrived - seen.now <= (_TOLD_WITHIN if visit.is_told else _SEEN_WITHIN)
            return number if is_soon and seen.locator[:4] == (visit.own_locator or visit.locator)[:4] else None
        return progress.present

    sites = {id(contact): site for site in outing.stops for contact in site.contacts}
    parked = {id(contact) for site in outing.stops for contact in site.parked}
    others: dict[int, list[Contact]] = {site.number: [] for site in outing.stops}
    for contact in outing.contacts:
        qso, site = contact.qso, sites.get(id(contact))
        if site and id(contact) not in parked:
            outcome.driving.append(contact)
        elif site or qso.my_references:
            position = (qso.position or site.position) if site and site.by_gps else None
            seen = RoverNow(qso.time, position, False, site.locator if site else "", True, True, qso.my_references)
            number = stop_at(seen, has_come=bool(site and contact is site.parked[0])) if stops else None
            if number is not None:
                outcome.planned[number].append(contact)
            elif site:
                others[site.number].append(contact)
    for site in outing.stops:
        if made := others[site.number]:
            outcome.unplanned.append(replace(site, contacts=made, parked=made))
    return outcome
