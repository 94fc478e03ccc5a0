"""What the programmes for summits and parks would say about a log, and the checks of a log that is no contest."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby

from ..contests.amateur.calls import home_call
from ..contests.amateur.references import Programme, Within, plain_reference, programme_of, programmes, reference_words
from ..contests.log import Log
from ..contests.qso import NOTE, Qso, in_time_order
from ..contests.scoring.activations import (
    Activation,
    activations_of,
    activator_of,
    programme_qsos,
    why_no_qso,
    why_not_for,
)
from ..formats.reading import LogReading
from ..gps.locator import is_grid
from .doubts import doubt_findings
from .findings import Finding, about
from .own_grid import own_grid_findings
from .park_prefixes import prefix_findings

_LONGEST_PAUSE = timedelta(hours=2)  # within one outing
_SEVERAL_STATIONS = 3  # two often share a summit


def everyday_findings(log: Log) -> Iterator[Finding]:
    """In place of a sponsor's checks."""
    if not log.qsos:
        yield Finding("the log has no QSOs", is_fault=True)
    elif not log.entry.call:
        yield Finding("the station's call is missing", is_fault=True)
    yield from own_grid_findings(log)
    if any(qso.my_grid for qso in log.qsos):
        without = ((qso, "") for qso in log.qsos if not (qso.my_grid or qso.excluded))
        yield from about("no own grid, though other QSOs have one; :setgrid in the logger gives it", without)
    qsos = in_time_order(log.qsos)
    broken = ((qso, f"({why})") for qso in qsos if (why := why_no_qso(qso)))
    yield from about("no programme or logbook takes such a QSO", broken, is_fault=True)
    yield from doubt_findings(log, (qso for qso in qsos if not why_no_qso(qso)))
    grids = ((qso, side["grid"]) for qso in qsos for side in (qso.sent, qso.received) if "grid" in side)
    yield from about("this is not a grid", ((qso, f'"{grid}"') for qso, grid in grids if not is_grid(grid)))


def activation_findings(
    log: Log, reading: LogReading | None = None, only: Programme | None = None
) -> Iterator[Finding]:
    """All are notes: a short activation is still sent in, and none of this bears on a contest."""
    wanted = [only] if only else list(programmes().values())
    if any(each.by_country for each in wanted):
        yield from prefix_findings(log)
    yield from _perhaps_own(log.qsos, wanted)
    if not (activations := [each for each in activations_of(log) if each.programme in wanted]):
        return
    yield from (Finding(_shortfall(activation)) for activation in activations if not activation.valid)
    qsos = in_time_order(log.qsos)
    yield from _not_taken(qsos, wanted)
    nowhere = ((qso, "") for qso in _around_activations(qsos, wanted) if not qso.my_references)
    yield from about("made around the time of an activation, but from no summit or park", nowhere)
    hinted = ((qso, " ".join(named)) for qso in qsos if (named := _only_in_note(qso, wanted)))
    yield from about("the note names a summit or park that is not logged as theirs", hinted)
    kept = {"", log.entry.call, *(qso.my_call for qso in programme_qsos(log))}
    other_calls = ((qso, f"as {qso.my_call}") for qso in qsos if _is_from(qso, wanted) and qso.my_call not in kept)
    yield from about(f"the programmes' files give your call as {log.entry.call}, but these say otherwise", other_calls)
    yield from _assumptions(activations)
    if reading and reading.format == "sota":
        yield from _order_findings(log.qsos, activations)


def findings_of_part(findings: Sequence[Finding], part: Log, whole: Log, only: Programme | None) -> list[Finding]:
    """An activation that the part cuts is said to be cut, in place of being called short."""

    def keys(activation: Activation) -> list[tuple[object, ...]]:
        return [(activation.reference, activation.operator, qso.time, qso.call) for qso in activation.made]

    whole_of = {key: each for each in activations_of(whole) for key in keys(each)}
    pairs = [
        (each, whole_of.get(keys(each)[0], each))
        for each in activations_of(part)
        if each.made and only in (None, each.programme)
    ]
    cut = [(each, full) for each, full in pairs if len(each.made) < len(full.made)]
    untrue = [Finding(_shortfall(each)) for each, _ in cut]
    return [
        *(
            Finding(
                f"this has only {len(each.made):,} of the {len(full.made):,} QSOs of the activation of {each.title}; "
                "to send it whole, widen --since or --until"
            )
            for each, full in cut
        ),
        *(finding for finding in findings if finding not in untrue),
    ]


def how_to_upload(log: Log) -> list[str]:
    """For each programme that the log has a file for."""
    return list(map(_advice, dict.fromkeys([*(each.programme for each in activations_of(log)), *chased_in(log)])))


def chased_in(log: Log) -> list[Programme]:
    """Those that take a chaser's file, and have one in this log."""
    theirs = {reference for qso in programme_qsos(log) for reference in qso.references}
    return [each for each in programmes().values() if each.chaser_file_name and each.among(theirs)]


def _advice(programme: Programme) -> str:
    ways = f"e at Home, :export {programme.id} or --format {programme.id}"
    return f"For {programme.name}, export its own file ({ways}). {programme.send}"


def _shortfall(activation: Activation) -> str:
    programme = activation.programme
    is_open = programme.within is Within.ANY_TIME
    when = "" if is_open else f" on {activation.date}"
    counts = "QSOs" if programme.again_per else "different stations"
    over = " over all visits" if is_open else " in one stay" if programme.within is Within.STAY else ""
    return (
        f"{activation.title} has {activation.qsos}{when}, and {programme.name} needs "
        f"{activation.needed} {counts}{over}; send it in all the same"
    )


def _assumptions(activations: Sequence[Activation]) -> Iterator[Finding]:
    """What the counts take for granted about whose QSOs they are, and from which state."""
    made = [qso for each in activations for qso in each.made]
    people = set(map(activator_of, made))
    for host, guest in dict.fromkeys((home_call(qso.my_call), activator_of(qso)) for qso in made):
        if host != guest and host in people:
            yield Finding(
                f"{guest}'s QSOs count for {guest} alone, and are sent under that call; "
                f"if {host} is a club's call, give every QSO its operator"
            )
    with_state = {(each.reference, each.date) for each in activations if each.state}
    without = (each for each in activations if not each.state and (each.reference, each.date) in with_state)
    apart = {id(qso): qso for each in without for qso in each.made}
    yield from about(
        "these name no own state, so they count apart from those that do", ((qso, "") for qso in apart.values())
    )


def _is_from(qso: Qso, wanted: Sequence[Programme]) -> bool:
    return any(programme_of(each) in wanted for each in qso.my_references)


def _around_activations(qsos: Sequence[Qso], wanted: Sequence[Programme]) -> Iterator[Qso]:
    """Those of an activation's day, and those that run on from it or up to it across midnight."""
    days = {qso.time.date() for qso in qsos if _is_from(qso, wanted)}
    runs: list[list[Qso]] = []
    for qso in qsos:
        if not runs or qso.time - runs[-1][-1].time > _LONGEST_PAUSE:
            runs.append([])
        runs[-1].append(qso)
    for run in runs:
        is_outing = any(_is_from(qso, wanted) for qso in run)
        yield from (qso for qso in run if is_outing or qso.time.date() in days)


def _perhaps_own(qsos: Sequence[Qso], wanted: Sequence[Programme]) -> Iterator[Finding]:
    """A column headed SOTA is read as theirs, though an activator may have meant their own."""
    activated = {programme_of(each) for qso in qsos for each in qso.my_references}
    calls = defaultdict[tuple[str, date], list[str]](list)
    for qso in qsos:
        for reference in qso.references:
            calls[reference, qso.time.date()].append(home_call(qso.call))
    in_day = Counter(qso.time.date() for qso in qsos)
    for (reference, day), worked in calls.items():
        programme, stations = programme_of(reference), len(set(worked))
        is_most = stations >= _SEVERAL_STATIONS and 2 * len(worked) >= in_day[day]
        if is_most and programme and programme in wanted and programme not in activated:
            yield Finding(
                f"{stations} stations are logged at {reference} on {day}, and you at no {programme.place}; if it is "
                f'your own, head its column "My {programme.place}" (in ADIF, MY_{programme.name}_REF)'
            )


def _not_taken(qsos: Sequence[Qso], wanted: Sequence[Programme]) -> Iterator[Finding]:
    for programme in wanted:
        from_there = (qso for qso in qsos if programme.among(qso.my_references))
        reasons = ((qso, f"({why})") for qso in from_there if (why := why_not_for(programme, qso)))
        yield from about(f"left out of the count and the files for {programme.name}", reasons)


def _only_in_note(qso: Qso, wanted: Sequence[Programme]) -> list[str]:
    words = (plain_reference(word.strip(".:()")) for word in reference_words(qso.received.get(NOTE, "")))
    return [
        word
        for word in words
        if word and programme_of(word) in wanted and word not in (*qso.references, *qso.my_references)
    ]


def _order_findings(qsos: Sequence[Qso], activations: Sequence[Activation]) -> Iterator[Finding]:
    """SOTA takes an activation to last until the summit changes, whatever the times."""
    stay_of = {qso.line: number for number, each in enumerate(activations) for qso in each.made}
    seen, apart = set[int](), []
    for summit, run in groupby((qso for qso in qsos if qso.line in stay_of), key=lambda qso: qso.my_references):
        stays = {stay_of[qso.line]: qso for qso in reversed(list(run))}
        if len(stays) > 1:
            yield Finding(
                f"{summit[0]} is in the file for {len(stays)} stays, and SOTA wants a file for each; export does so"
            )
        apart += [(first, f"from {summit[0]}") for stay, first in stays.items() if stay in seen]
        seen.update(stays)
    yield from about("SOTA wants an activation's lines together, and export puts them so; it goes on here", apart)
