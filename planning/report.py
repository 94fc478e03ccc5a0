"""All that is said of a plan at home: on the terminal, as JSON and on the printed page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from ..contests.log import Log
from ..contests.qso import iso_time
from ..storage.records import GridOnRoute, PlannedStop, Sked, Tuning
from .briefing import Briefing
from .checks import Length, plan_warnings
from .entries import PlanLines
from .keeping import StoredPlan
from .skeds import keeping_qso_in
from .text import write_plan

_MOST_SHOWN = 8


@dataclass(frozen=True, slots=True)
class PlanReport:
    stored: StoredPlan
    log: Log
    lines: PlanLines
    length: Length
    briefings: Sequence[Briefing]  # one for each stop
    miles: bool  # as `length` has it
    now: datetime

    @property
    def warnings(self) -> list[str]:
        stored = self.stored
        over = [sked for sked in stored.skeds if sked.time < self.now or keeping_qso_in(self.log, sked, stored.plan)]
        return plan_warnings(stored.plan, stored.skeds, stored.route, self.log, self.lines.calendar, self.length, over)

    @property
    def stops(self) -> list[tuple[int, PlannedStop, Briefing]]:
        """With their numbers, and without those that were skipped."""
        both = enumerate(zip(self.stored.plan.stops, self.briefings, strict=True), 1)
        return [(number, stop, briefing) for number, (stop, briefing) in both if not stop.is_skipped]

    def skeds_at(self, stop: PlannedStop | None) -> list[Sked]:
        """With None, those that are at no stop."""
        stops = [each for _, each, _ in self.stops]

        def stop_at(time: datetime) -> PlannedStop | None:
            return next((each for each in stops if each.start <= time < each.end), None)

        return [sked for sked in self.stored.skeds if stop_at(sked.time) is stop]

    def along(self, crossing: GridOnRoute) -> str:
        return self.length(crossing.along_m) if crossing.along_m else "start"

    def to_post(self) -> str:
        return write_plan(self.stored.plan, self.stored.skeds, self.lines, self.log.rules.name)

    def shown(self) -> Iterator[str]:
        plan, lines = self.stored.plan, self.lines
        bands = f" on {' '.join(map(lines.tuning_text, plan.bands))}" * bool(plan.bands)
        yield f"Plan of {plan.call}{bands}. Times are UTC."
        yield from (f"Remark: {remark}" for remark in plan.remarks)
        for number, stop, briefing in self.stops:
            yield from ("", f"{number:<2} {lines.stop_text(stop)}")
            yield from (f"   {lines.sked_text(sked)}" for sked in self.skeds_at(stop))
            yield from (f"   {stay}" for stay in briefing.before)
            for station in briefing.clockwise(_MOST_SHOWN):
                bearing, distance = station.way(self.length)
                way = f"{bearing:>5} {distance:>8}"
                yield f"   {station.card.call:10} {station.locator:6} {way}  {station.bands}".rstrip()
            if len(briefing.stations) > _MOST_SHOWN:
                yield "   and more stations, which export --format plan-html lists"
        if loose := self.skeds_at(None):
            yield from ("", *map(lines.sked_text, loose))
        if route := self.stored.route:
            yield from ("", f"The route is {self.length(route.length_m)} long, and enters")
            yield from (f"   {each.grid} {self.along(each):>9}" for each in route.crossings)
        for theirs in self.stored.theirs:
            yield from ("", f"{theirs.call} is due")
            yield from (f"   {lines.stop_text(stop)}" for stop in theirs.stops)

    def as_json(self, notes: Sequence[str]) -> dict[str, object]:
        stored = self.stored
        crossings = stored.route.crossings if stored.route else ()
        return {
            "stops": [_stop(stop) | _briefing(briefing) for _, stop, briefing in self.stops],
            "crossings": [{"grid": each.grid, "km": round(each.along_m / 1000, 3)} for each in crossings],
            "skeds": [
                {"time": iso_time(sked.time), "call": sked.call, **_tuning(sked), "note": sked.note}
                for sked in stored.skeds
            ],
            "warnings": self.warnings,
            "notes": list(notes),
            "bands": list(map(_tuning, stored.plan.bands)),
            "remarks": stored.plan.remarks,
            "theirs": [{"call": plan.call, "stops": list(map(_stop, plan.stops))} for plan in stored.theirs],
        }


def _stop(stop: PlannedStop) -> dict[str, object]:
    return {
        "name": stop.name,
        "locator": stop.locator,
        "start": iso_time(stop.start),
        "end": iso_time(stop.end),
        "lat": stop.position and stop.position.lat,
        "lon": stop.position and stop.position.lon,
        "reference": stop.reference or None,
    }


def _tuning(tuned: Tuning | Sked) -> dict[str, object]:
    return {"band": tuned.band, "frequency_hz": tuned.frequency_hz}


def _briefing(briefing: Briefing) -> dict[str, object]:
    stations = [
        {
            "call": each.card.call,
            "locator": each.card.sure_locator or None,
            "bearing": None if each.bearing_deg is None else round(each.bearing_deg) % 360,
            "km": None if each.distance_m is None else round(each.distance_m / 1000),
            "bands": each.card.bands,
        }
        for each in briefing.clockwise()
    ]
    return {"stations": stations, "before": [{"date": str(each.day), "qsos": each.qsos} for each in briefing.before]}
