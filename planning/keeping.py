"""Puts a plan in a log, and takes it out with all that belongs to it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..contests.amateur.bands import band_label
from ..contests.amateur.calls import home_call, signs_rover
from ..contests.log import Log
from ..errors import GridhopError
from ..formats.file_names import call_in_name
from ..storage.notes import write_note
from ..storage.records import Plan, PlannedRoute, PlannedStop, Sked, Tuning, sked_key
from ..storage.store import LogFile
from ..text import counted, some_of
from .days import Calendar
from .entries import call_in
from .sites import site_text, title
from .skeds import keeping_qso_in
from .text import MOST_STOPS, PlanReading, in_order, is_same_sked

_FEW_BANDS = 4  # an entry that allows no more is taken to have them all


@dataclass(frozen=True, slots=True)
class StoredPlan:
    plan: Plan
    skeds: list[Sked]
    route: PlannedRoute | None
    theirs: list[Plan]

    @classmethod
    def of(cls, file: LogFile) -> "StoredPlan":
        notes = file.notes
        plan = replace(notes.get(Plan) or Plan(""), call=file.entry.call)  # the log's call may have been mended since
        skeds = sorted(notes.all(Sked).values(), key=lambda sked: sked.time)
        return cls(plan, skeds, notes.get(PlannedRoute), list(notes.all(Plan).values()))


def as_ours(plan: Plan, log: Log) -> Plan:
    bands = log.terms.bands
    return replace(
        plan, call=log.entry.call, bands=plan.bands or tuple(map(Tuning, bands)) * (len(bands) <= _FEW_BANDS)
    )


def store_plan(
    file: LogFile,
    ours: PlanReading | None,
    route: PlannedRoute | None,
    theirs: Sequence[Plan],
    calendar: Calendar,
) -> list[str]:
    """All of it or none. Gives what became of what was there."""
    log = file.log
    with file.notes.writing() as database:
        before, said = StoredPlan.of(file), []
        if ours:
            ours = replace(ours, plan=replace(ours.plan, stops=_with_what_is_known(ours.plan.stops, before.plan.stops)))
            write_note(database, Plan, "", as_ours(ours.plan, log))
            loose = [old for old in before.skeds if old.is_planned and not keeping_qso_in(log, old, before.plan)]
            for sked in before.skeds:
                if sked in loose or any(is_same_sked(sked, new) for new in ours.skeds):
                    write_note(database, Sked, sked_key(sked), None)
            for sked in ours.skeds:
                write_note(database, Sked, sked_key(sked), _with_what_was_typed(sked, before.skeds))
            said = _changes(before, ours, loose, calendar)
        if route:
            write_note(database, PlannedRoute, "", route)
        for plan in theirs:
            write_note(database, Plan, home_call(plan.call), plan)
    return said


def our_plan(reading: PlanReading, path: Path, own_call: str) -> PlanReading:
    """Another rover's is refused, since it would replace ours."""
    own, named = home_call(own_call), [reading.plan.call] if reading.plan.call else _calls_in(reading.heading)
    others = [call for call in named if reading.plan.call or signs_rover(call)]
    signs, mends = [], []
    if others and own not in map(home_call, named):
        signs.append(f"seems to be the plan of {others[0]}")
        mends.append(
            f"put {own_call} " + (f"in place of {others[0]}" if reading.plan.call else "alone on its first line")
        )
    if any(home_call(sked.call) == own for sked in reading.skeds):
        signs.append(f"has a sked with your own call, {own_call}")
        mends.append("take out that sked")
    if signs:
        raise GridhopError(
            f"{path.name} {' and '.join(signs)}, so nothing is stored. If it is another rover's, give it as "
            f"--theirs {path}. To make it yours, {' and '.join(mends)}"
        )
    return reading


def their_plan(reading: PlanReading, path: Path, own_call: str, calendar: Calendar) -> PlanReading:
    """With the call that its title, its only rover or the file's name gives, and without its skeds."""
    calls = {
        call for call in _calls_in(reading.plan.remarks) if signs_rover(call) and home_call(call) != home_call(own_call)
    }
    call = reading.plan.call or (calls.pop() if len(calls) == 1 else call_in_name(path.name.replace("-plan", "")))
    call += "/R" * (bool(call) and own_call.endswith("/R") and "/" not in call)  # as rovers sign in this contest
    if not call:
        raise GridhopError(f"{path.name} does not say whose plan it is; put the call alone on its first line")
    if home_call(call) == home_call(own_call):
        raise GridhopError(f"{path.name} is the plan of {call}, which is this log's own call; leave out --theirs")
    if not reading.plan.stops:
        raise GridhopError(f"{path.name} has no stops")
    notes = [
        f"{call} lists a sked with you at {calendar.moment(sked.time)} on {band_label(sked.band)}: "
        "it rings only if your own plan has it too"
        for sked in reading.skeds
        if home_call(sked.call) == home_call(own_call)
    ]
    if others := len(reading.skeds) - len(notes):
        notes.append(f"Left out: {counted(others, 'sked')} of {call} with other stations")
    return PlanReading(replace(reading.plan, call=call), (), (*reading.notes, *notes))


def with_posted_times(stop: PlannedStop, old: PlannedStop) -> PlannedStop:
    """Slipped times that are given again as they stood are still a slip."""
    return replace(stop, before_slip=old.before_slip) if (stop.start, stop.end) == (old.start, old.end) else stop


def _calls_in(lines: Iterable[str]) -> list[str]:
    return [call for line in lines for word in re.findall(r"[/\w]+", line) if (call := call_in(word))]


def _with_what_is_known(new: Sequence[PlannedStop], old: Sequence[PlannedStop]) -> tuple[PlannedStop, ...]:
    """An export has the slipped times and lacks the skipped stops, and storing it again changes neither."""
    stops, same = list(new), _same_stops(old, new)
    for was, now in same.items():
        stops[now] = with_posted_times(new[now], old[was])
    is_same_plan = any(stop in old for stop in stops)
    return in_order(stops + [stop for n, stop in enumerate(old) if is_same_plan and stop.is_skipped and n not in same])


def _with_what_was_typed(sked: Sked, before: Sequence[Sked]) -> Sked:
    """A line that names only the band does not erase the frequency or the note that was typed in the logger.

    A typed sked stays one, though an export has since put it in the text.
    """
    typed = next((old for old in before if not old.is_planned and is_same_sked(old, sked)), sked)
    merged = replace(sked, frequency_hz=sked.frequency_hz or typed.frequency_hz, note=sked.note or typed.note)
    return replace(merged, is_planned=typed.is_planned)


def _changes(before: StoredPlan, new: PlanReading, loose: Sequence[Sked], calendar: Calendar) -> list[str]:
    """The `loose` skeds are those that go if the text lacks them."""

    def listed(skeds: Sequence[Sked]) -> str:
        return some_of([f"{each.call} {calendar.moment(each.time)} on {band_label(each.band)}" for each in skeds])

    def named(stops: Sequence[PlannedStop]) -> str:
        return some_of([f"{title(stop)} {calendar.hours(stop.start, stop.end)}" for stop in stops], MOST_STOPS)

    said, old_stops = [], before.plan.stops
    new_stops, same = new.plan.stops, _same_stops(old_stops, new.plan.stops)
    if old_stops and old_stops != new_stops:
        said.append(f"It replaces the plan of {counted(len(old_stops), 'stop')}")
    if undone := [
        old_stops[was]
        for was, now in sorted(same.items())
        if (old_stops[was].before_slip or old_stops[was].is_skipped)
        and _marks(old_stops[was]) != _marks(new_stops[now])
    ]:
        said.append(f"No longer slipped or skipped: {named(undone)}")
    if changed := [
        new_stops[now] for was, now in sorted(same.items()) if _posted(old_stops[was]) != _posted(new_stops[now])
    ]:
        said.append(f"Changed: the stops {named(changed)}")
    if gone := [stop for n, stop in enumerate(old_stops) if n not in same]:
        said.append(f"Dropped, since the plan no longer has them: the stops {named(gone)}")
    absent = [old for old in before.skeds if not any(is_same_sked(old, each) for each in new.skeds)]
    added = [each for each in new.skeds if not any(is_same_sked(old, each) for old in before.skeds)]
    moved = _paired(
        (abs(one.time - other.time), was, now)
        for was, one in enumerate(absent)
        for now, other in enumerate(added)
        if one in loose and one.call == other.call and (one.band == other.band or one.time == other.time)
    )
    if moved:
        said.append(f"Changed: the skeds with {listed([added[now] for now in sorted(moved.values())])}")
    if dropped := [sked for n, sked in enumerate(absent) if sked in loose and n not in moved]:
        said.append(f"Dropped, since the plan no longer has them: the skeds with {listed(dropped)}")
    if worked := [sked for sked in absent if sked.is_planned and sked not in loose]:
        said.append(f"Kept, since they were worked: the skeds with {listed(worked)}")
    if kept := [sked for sked in absent if not sked.is_planned]:
        said.append(
            f"Kept, since they were typed in the logger, where :unsked drops them: the skeds with {listed(kept)}"
        )
    return said


def _marks(stop: PlannedStop) -> object:
    return stop.before_slip, stop.is_skipped


def _posted(stop: PlannedStop) -> object:
    return stop.before_slip or (stop.start, stop.end), site_text(stop), stop.name


def _same_stops(old: Sequence[PlannedStop], new: Sequence[PlannedStop]) -> dict[int, int]:
    """Which new stop each old one has become: one with two of its square, its name and its hours."""
    return _paired(
        ((one.locator != other.locator, one.name != other.name, abs(one.start - other.start)), was, now)
        for was, one in enumerate(old)
        for now, other in enumerate(new)
        if (is_in_square := one.locator[:4] == other.locator[:4])
        + (one.name == other.name and bool(one.name or is_in_square))
        + (one.start < other.end and other.start < one.end)
        > 1
    )


def _paired(candidates: Iterable[tuple[Any, int, int]]) -> dict[int, int]:
    """One to one, the least unlike first."""
    pairs: dict[int, int] = {}
    for _, was, now in sorted(candidates):
        if was not in pairs and now not in pairs.values():
            pairs[was] = now
    return pairs
