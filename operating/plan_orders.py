"""What the operator says about the plan and its skeds. Undo is told of each order."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from ..contests.amateur.calls import home_call, parse_call
from ..errors import GridhopError
from ..planning.checks import Length, plan_warnings
from ..planning.days import DAY, at_clock, local_time_in
from ..planning.entries import SKED_CLOCK, SKED_GRID, PlanLines, refuse_two_stations, sked_note, tidied
from ..planning.keeping import as_ours, with_posted_times
from ..planning.sites import title
from ..planning.text import in_order, is_same_sked
from ..storage.records import PlannedStop, Sked
from .acts import Desk, PlanChanged, SkedsChanged, VisitsChanged
from .history import History

_WHEN = rf"(?:(?P<day>{DAY}) )?{SKED_CLOCK}|\+(?P<minutes>[0-9]{{1,4}})"
_TUNING = rf"(?:{SKED_GRID} )?(?P<tuning>\S+(?: [kmg]hz\b)?)"
_SKED_FORMS = (
    re.compile(rf"(?P<call>\S+) {_TUNING} (?:{_WHEN})(?: (?P<note>.*))?", re.I),
    re.compile(rf"(?:{_WHEN}) (?P<call>\S+) {_TUNING}(?: (?P<note>.*))?", re.I),  # as in a plan
)
_NO_PLAN = "there is no plan; :plan add Sat 1800-2030 FN32JP starts one"
_JUST_MISSED = timedelta(minutes=10)


class PlanOrders:
    """A stop's `number` counts from 1, as the panel does."""

    def __init__(self, desk: Desk, history: History) -> None:
        self._station, self._plans, self._history = desk.station, desk.station.plans, history
        self._log = desk.station.live_log.without_qsos
        self.lines = PlanLines.of(self._log, desk.station.now())

    def stop(self, number: int) -> PlannedStop:
        stops = self._plans.ours.stops
        if not 1 <= number <= len(stops):
            raise GridhopError(f"there is no stop {number}; :plan lists them" if stops else _NO_PLAN)
        return stops[number - 1]

    def warnings(self, length: Length) -> list[str]:
        skeds, now = self._station.skeds, self._station.now()
        coming = [sked for sked in skeds.all if not skeds.is_over(sked, now)]
        return plan_warnings(self._plans.ours, coming, None, self._log, self.lines.calendar, length)

    def add(self, line: str) -> PlannedStop:
        if (stop := self.lines.stop(tidied(line))) in self._plans.ours.stops:
            raise GridhopError("the plan has that stop already")
        self._set([*self._plans.ours.stops, stop], f"the stop {title(stop)}")
        return stop

    def edit(self, number: int, line: str) -> PlannedStop:
        stop = with_posted_times(self.lines.stop(tidied(line)), self.stop(number))
        self._replace(number, [stop], f"the change to stop {number}")
        return stop

    def drop(self, number: int) -> None:
        self._replace(number, [], f"the dropping of stop {number}")

    def drop_all(self) -> None:
        self.stop(1)
        self._set([], "the dropping of the plan")

    def drop_theirs(self, call: str) -> None:
        if (plan := self._plans.theirs.get(home_call(call))) is None:
            raise GridhopError(f"this log has no plan of {call}")
        self._history.do(PlanChanged(home_call(call), plan, None), f"the dropping of the plan of {call}")

    def skip(self, number: int | None) -> PlannedStop:
        """With no number, the next."""
        if number is None:
            if (coming := self._plans.state.next) is None:
                raise GridhopError("no stop is still to come")
            number = self._plans.ours.stops.index(coming) + 1
        self._replace(number, [replace(self.stop(number), is_skipped=True)], f"the skipping of stop {number}")
        return self.stop(number)

    def reopen(self, number: int) -> None:
        """A stop that was skipped, or was taken for done, is to come after all."""
        stop, progress = self.stop(number), self._plans.progress()
        if stop.is_skipped:
            self._replace(number, [replace(stop, is_skipped=False)], f"the return of stop {number}")
        elif visit := progress.visits.get(number - 1):
            self._history.do(VisitsChanged((visit,), ()), f"the return of stop {number}")
        elif number - 1 in progress.pending(self._station.now()):
            raise GridhopError(f"stop {number} is still to come")
        else:
            raise GridhopError(f"the time of stop {number} is over; :plan edit {number} gives it another")

    def arrive(self, number: int) -> None:
        if self.stop(number).is_skipped:
            self.reopen(number)
        progress, seen = self._plans.progress(), self._plans.seen
        before = set(progress.visits.values())
        if seen:
            progress.arrive(number - 1, seen, is_told=True)
        after = set(progress.visits.values())
        self._history.do(VisitsChanged((*(before - after),), (*(after - before),)), f"the arrival at stop {number}")

    def slip(self, minutes: int) -> None:
        """The end of the present stop, and all that are still to come. Skeds are promises, and stay."""
        self.stop(1)
        progress, now, by = self._plans.progress(), self._station.now(), timedelta(minutes=minutes)
        present, moved = progress.present, []
        rest = set(progress.pending(now))
        if minutes > 0:  # a rover who is hours late has not given up the stops whose time is over
            furthest = max(progress.visits, default=-1)
            rest |= {n for n, stop in enumerate(progress.stops) if n > furthest and now < stop.end + by}
        if present is None and not rest:
            raise GridhopError("no stop is still to come")
        for n, stop in enumerate(progress.stops):
            if n == present or (n in rest and not stop.is_skipped):
                first = stop.before_slip or (stop.start, stop.end)
                times = stop.start + by * (n != present or now < stop.start), stop.end + by
                if times[1] <= times[0]:
                    raise GridhopError(f"{title(stop)} would end before it starts")
                stop = replace(stop, start=times[0], end=times[1], before_slip=None if times == first else first)
            moved.append(stop)
        self._set(moved, f"the plan's slip of {minutes:+} min")

    def add_sked(self, text: str) -> Sked | None:
        """None if the text has not the form of one."""
        found = next(filter(None, (form.fullmatch(tidied(text)) for form in _SKED_FORMS)), None)
        if found is None:
            refuse_two_stations(text)
            return None
        now = self._station.now().replace(second=0)
        if found["minutes"]:
            time = now + timedelta(minutes=int(found["minutes"]))
        elif found["day"]:
            time = at_clock(self.lines.calendar.day_ahead(found["day"]), found["clock"])
        else:
            time = at_clock(now.date(), found["clock"])
            time += timedelta(days=time < now - _JUST_MISSED)
        if (tuned := self.lines.tuning(found["tuning"])) is None:
            refuse_two_stations(text)
            raise GridhopError(f"{found['tuning']} is not a band")
        note = sked_note(found, tidied(found["note"] or ""), is_utc=True)
        if re.match(rf"{DAY}$|-", found["note"] or "", re.I):
            raise GridhopError("the day goes before the time, and then any note: :sked W1XX 144 Sun 1930 beam east")
        if found["clock"] and not found["utc"] and (words := local_time_in(f"{found['clock']} {note}")):
            raise GridhopError(f'"{words}" speaks of local time. Give the time in UTC, with a z after it: 1830z')
        sked = Sked(time, parse_call(found["call"]), tuned.band, tuned.frequency_hz, note)
        old = tuple(each for each in self._station.skeds.all if is_same_sked(each, sked))
        self._history.do(SkedsChanged(old, (sked,)), f"the sked with {sked.call}")
        return sked

    def drop_skeds(self, call: str, when: str) -> int:
        """All of the station's, or only those at that time."""
        skeds = self._station.skeds.with_call(call)
        if when:
            if not ((found := re.fullmatch(_WHEN, when, re.I)) and found["clock"]):
                raise GridhopError(f'"{when[:30]}" is not a time such as 1930 or Sun 1930')
            day = found["day"] and self.lines.calendar.day_ahead(found["day"])
            skeds = tuple(
                each
                for each in skeds
                if each.time.replace(second=0) == at_clock(day or each.time.date(), found["clock"])
            )
        if not skeds:
            raise GridhopError(f"there is no sked with {call}{f' at {when}' * bool(when)}; :skeds lists them")
        self._history.do(SkedsChanged(skeds, ()), f"the dropping of the skeds with {call}")
        return len(skeds)

    def _replace(self, number: int, new: Sequence[PlannedStop], label: str) -> None:
        stops = self._plans.ours.stops
        self.stop(number)
        self._set([*stops[: number - 1], *new, *stops[number:]], label)

    def _set(self, stops: Sequence[PlannedStop], label: str) -> None:
        before = self._plans.ours
        self._history.do(PlanChanged("", before, as_ours(replace(before, stops=in_order(stops)), self._log)), label)
