"""Puts a plan in a log, and takes it out with all that belongs to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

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
from .sites import title
from .text import MOST_STOPS, PlanReading, is_same_sked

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
    with file.notes.writing() as database:
        before, said = StoredPlan.of(file), []
        if ours:
            write_note(database, Plan, "", as_ours(ours.plan, file.log))
            gone = [old for old in before.skeds if old.is_planned or any(is_same_sked(old, new) for new in ours.skeds)]
            for sked in gone:
                write_note(database, Sked, sked_key(sked), None)
            for sked in ours.skeds:
                write_note(database, Sked, sked_key(sked), _with_what_was_typed(sked, before.skeds))
            said = _changes(before, ours, file.entry.call, calendar)
        if route:
            write_note(database, PlannedRoute, "", route)
        for plan in theirs:
            write_note(database, Plan, home_call(plan.call), plan)
    return said


def their_plan(reading: PlanReading, path: Path, own_call: str, calendar: Calendar) -> PlanReading:
    """With the call that its title, its only rover or the file's name gives, and without its skeds."""
    words = (word.strip(".,:;()<>").removesuffix("'s") for line in reading.plan.remarks for word in line.split())
    calls = {call for call in map(call_in, words) if signs_rover(call) and home_call(call) != home_call(own_call)}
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


def _with_what_was_typed(sked: Sked, before: Sequence[Sked]) -> Sked:
    """A line that names only the band does not erase the frequency or the note that was typed in the logger."""
    typed = next((old for old in before if not old.is_planned and is_same_sked(old, sked)), sked)
    merged = replace(sked, frequency_hz=sked.frequency_hz or typed.frequency_hz, note=sked.note or typed.note)
    return replace(merged, is_planned=merged == sked)


def _changes(before: StoredPlan, new: PlanReading, own_call: str, calendar: Calendar) -> list[str]:
    def listed(skeds: Sequence[Sked]) -> str:
        return some_of([f"{each.call} {calendar.moment(each.time)} on {band_label(each.band)}" for each in skeds])

    said, old_stops = [], before.plan.stops
    if new.plan.call and home_call(new.plan.call) != home_call(own_call):
        said.append(f"This was the plan of {new.plan.call}, and is now yours. --theirs takes another rover's")
    if old_stops and old_stops != new.plan.stops:
        was_changed = any(stop.before_slip or stop.is_skipped for stop in old_stops)
        changes = ", and what was slipped or skipped in the logger" * was_changed
        said.append(f"It replaces the plan of {counted(len(old_stops), 'stop')}{changes}")
    if gone := _stops_gone(old_stops, new.plan.stops):
        named = [f"{title(stop)} {calendar.hours(stop.start, stop.end)}" for stop in gone]
        said.append(f"Dropped, since the plan no longer has them: the stops {some_of(named, MOST_STOPS)}")
    absent = [old for old in before.skeds if not any(is_same_sked(old, each) for each in new.skeds)]
    if dropped := [sked for sked in absent if sked.is_planned]:
        said.append(f"Dropped, since the plan no longer has them: the skeds with {listed(dropped)}")
    if kept := [sked for sked in absent if not sked.is_planned]:
        said.append(
            f"Kept, since they were typed in the logger, where :unsked drops them: the skeds with {listed(kept)}"
        )
    return said


def _stops_gone(old: Sequence[PlannedStop], new: Sequence[PlannedStop]) -> list[PlannedStop]:
    """Each new stop stands for one old one in its locator, the likest first."""
    pairs = sorted(
        (one.name != other.name, abs(one.start - other.start), was, now)
        for was, one in enumerate(old)
        for now, other in enumerate(new)
        if one.locator == other.locator and (one.name == other.name or one.start == other.start)
    )
    gone, taken = dict(enumerate(old)), set[int]()
    for *_, was, now in pairs:
        if was in gone and now not in taken:
            del gone[was]
            taken.add(now)
    return list(gone.values())
