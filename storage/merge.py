"""Works out what importing QSOs would do to a log: which are new, which it has, and which don't belong."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import attrgetter

from ..check.findings import Finding, about
from ..contests.amateur.calls import home_call, signs_rover, station_of
from ..contests.amateur.modes import allowed_mode, mode_class
from ..contests.amateur.origin import relay_of
from ..contests.details import Side, details_of
from ..contests.log import Entry, Log
from ..contests.qso import GRID, MY_STATE, REPORT, Qso, in_time_order
from ..contests.rulebook.period import Period
from ..contests.scoring.verdict import Status
from ..formats.adif.unused import unused_fields, with_unused
from ..formats.headers import constant_exchange
from ..formats.identify import year_of
from ..gps.locator import is_grid
from ..gps.track import Track
from ..text import counted
from .merge_apart import has_other_person, has_other_state, is_same_time, person_of, why_apart
from .merge_facts import differences, filled, without_assumed
from .merge_references import lacking_their_state, qsos_beside, with_own_references, with_own_state

_MINUTES_APART = (0, 1, -1, 2, -2)  # one program logs a QSO's start and another its end
_MOST_CANDIDATES = 50  # in one minute with one station on one band; it keeps a freak file from taking for ever
_FAMILIES = {"FM": "PH", "RY": "DG"}  # loggers disagree about these
_AS_LOGGED = attrgetter("time", "sent", "received", "operator")

_Pairs = list[tuple[Qso, Qso]]  # the log's QSO and the file's


@dataclass(frozen=True, slots=True)
class ImportPlan:
    add: tuple[Qso, ...]
    change: tuple[Qso, ...]  # of the log's own, filled in
    entry: Entry | None  # if that changes too
    known: int  # how many the log has already
    left_out: Mapping[Status, int]
    notes: tuple[Finding, ...]
    not_ours: Mapping[str, int] = field(default_factory=dict)  # left out as the file was read, by the reason

    @property
    def summary(self) -> str:
        parts = [f"{counted(len(self.add), 'QSO')} added", f"{self.known:,} already in the log"]
        parts += [f"{len(self.change):,} of those filled in"] if self.change else []
        left_out = {**self.not_ours, **{why.reason: count for why, count in self.left_out.items()}}
        return ", ".join([*parts, *(f"{count:,} left out ({why})" for why, count in left_out.items())])


def plan_import(log: Log, incoming: Sequence[Qso], track: Track | None = None) -> ImportPlan:
    """The log's `track` helps to tell a rover's own grid where the file has none."""
    incoming, notes = in_time_order(incoming), []
    entry = _entry_of_another_year(log, incoming)
    if entry:
        log = replace(log, entry=entry)
        notes.append(Finding(f"the QSOs are of {entry.year}, so the empty log now is too: {log.period}"))
    expected = log.expected_period
    period = expected if any(qso.time in expected for qso in incoming) else log.period
    pairs, new, apart = _match(log, incoming)
    # Two people who pass the microphone work a station in the same minute as often as in the next.
    if 0 < _of_two_people(log, pairs) <= _of_two_people(log, apart):
        pairs, new, apart = _match(log, incoming, is_another_persons=True)
    repeats = ((theirs, why_apart(log, ours, theirs)) for ours, theirs in apart)
    notes += about("taken as another QSO, though the log has that station within two minutes", repeats)
    reasons = [_why_outside(qso, log, period) for qso in new]
    left_out = Counter(filter(None, reasons))
    if incoming and left_out[Status.OUTSIDE_PERIOD] == len(incoming):
        notes.append(Finding(f"no QSO falls in the log's period, {period}; for another date, make a log with --start"))
    for why in (why for why, count in left_out.items() if count < len(incoming) or why is not Status.OUTSIDE_PERIOD):
        notes += about(
            f"left out: {why.reason}", ((qso, "") for qso, its in zip(new, reasons, strict=True) if its is why)
        )
    kept = [qso for qso, reason in zip(new, reasons, strict=True) if not reason]
    add = with_own_references(log, _completed(log, kept, track), incoming)
    add = with_own_state(log, add, incoming)
    taken = (after for before, after in zip(kept, add, strict=True) if after.my_references != before.my_references)
    notes += about("the file names no own summit or park, so the log's are taken", map(_from_where, taken))
    stated = (after for before, after in zip(kept, add, strict=True) if MY_STATE not in before.sent)
    states = ((qso, f"from {qso.sent[MY_STATE]}") for qso in stated if MY_STATE in qso.sent)
    notes += about("the file names no own state, so the log's is taken", states)
    if log.terms.rover and log.rules.has_grids and log.rules.is_contest:
        gridless = [after for before, after in zip(kept, add, strict=True) if not before.my_grid]
        found = ((qso, f"from {qso.sent[GRID]}") for qso in gridless if qso.my_grid)
        notes += about("the file has no own grid, so the log's grid of that time is taken", found)
        notes += about("no own grid is known; regrid can set it", ((qso, "") for qso in gridless if not qso.my_grid))
    heard = ((ours, *without_assumed(ours, theirs)) for ours, theirs in pairs)
    merged = [(ours, filled(sure, theirs, log.rules), theirs) for ours, sure, theirs in heard]
    reports = ((after, _reports_replaced(ours, after)) for ours, after, _ in merged)
    notes += about("the file's reports replace assumed ones", ((qso, remark) for qso, remark in reports if remark))
    differing = ((theirs, remark) for _, ours, theirs in merged if (remark := differences(ours, theirs, log.rules)))
    notes += about("the file differs from the log, which is kept", differing)
    guesses = ((after, differences(after, before, log.rules)) for before, after, _ in merged if before.guessed)
    notes += about("the file corrects a guess", ((qso, f"had {remark}") for qso, remark in guesses if remark))
    gained = (after for ours, after, _ in merged if ours.my_references and after.my_references != ours.my_references)
    notes += about("the file adds an own summit or park to those in the log", map(_from_where, gained))
    unsigned = (after for ours, after, theirs in merged if has_other_person(log, ours, theirs))
    people = ((qso, f"by {person_of(log, qso)}") for qso in unsigned)
    notes += about("only the file or only the log names the operator; at the same time, it is taken as one QSO", people)
    relayed = ((after, relay_of(after.propagation)) for ours, after, _ in merged if not ours.propagation)
    notes += about("the file adds that a QSO in the log was not direct", ((qso, how) for qso, how in relayed if how))
    if add:
        now = {id(ours): after for ours, after, _ in merged}
        stateless = lacking_their_state([*(now.get(id(qso), qso) for qso in log.qsos), *add])
        why = "no own state, unlike others from that park, so they count apart; export --state gives them one"
        notes += about(why, map(_from_where, stateless))
    change = tuple(after for ours, after, _ in merged if after != ours)
    # What was filled in from the log is no edit, so the file's other fields still hold.
    add = (with_unused(replace(qso, line=0), unused_fields(read)) for read, qso in zip(kept, add, strict=True))
    return ImportPlan(tuple(add), change, entry, len(pairs), +left_out, tuple(notes))


def _of_two_people(log: Log, pairs: _Pairs) -> int:
    return sum(has_other_person(log, ours, theirs) for ours, theirs in pairs)


def _reports_replaced(before: Qso, after: Qso) -> str:
    sides = (side for side in Side if REPORT in side.of(before) and side.of(before)[REPORT] != side.of(after)[REPORT])
    return ", ".join(f"{side} {side.of(after)[REPORT]}" for side in sides)


def _from_where(qso: Qso) -> tuple[Qso, str]:
    return qso, f"from {' '.join(qso.my_references)}"


def _entry_of_another_year(log: Log, incoming: Sequence[Qso]) -> Entry | None:
    expected = log.expected_period
    if log.qsos or log.is_moved or not incoming or any(qso.time in expected for qso in incoming):
        return None
    year = year_of([qso.time for qso in incoming], lambda _: log.rules) or log.entry.year
    schedule, times = log.rules.schedule, [qso.time for qso in incoming]
    running = schedule.in_year(year, times)
    entry = replace(log.entry, year=year, start=schedule.chosen_start(year, times))
    return entry if sum(time in running for time in times) > len(times) / 2 else None


def _why_outside(qso: Qso, log: Log, period: Period) -> Status | None:
    if not log.rules.is_contest:
        return None
    if qso.time not in period:
        return Status.OUTSIDE_PERIOD
    if qso.band not in log.rules.bands:
        return Status.WRONG_BAND
    return None if allowed_mode(qso.mode, log.rules.modes) else Status.WRONG_MODE


def _match(log: Log, incoming: Sequence[Qso], *, is_another_persons: bool = False) -> tuple[_Pairs, list[Qso], _Pairs]:
    """The pairs that are one QSO, the surest first; the rest of the file's; and the pairs that only look like one."""
    terms = log.terms
    waiting: defaultdict[Hashable, list[Qso]] = defaultdict(list)

    def contact(qso: Qso) -> Hashable:
        family = mode_class(qso.mode)
        first = station_of(qso.my_call) if terms.listener else ""
        return first, log.rules.station_of(qso.call), qso.band, _FAMILIES.get(family, family)

    def is_alike(ours: Qso, theirs: Qso) -> bool:
        has_moved = terms.rover and _differ(ours.my_grid, theirs.my_grid)
        they_moved = (signs_rover(ours.call) or signs_rover(theirs.call)) and _differ(ours.grid, theirs.grid)
        if log.rules.anyone_moves:
            has_moved, they_moved = _is_move(log, ours.sent, theirs.sent), _is_move(log, ours.received, theirs.received)
        is_sure = not (ours.guessed or theirs.guessed)
        return not (has_moved or (they_moved and is_sure) or is_another(ours, theirs))

    def is_another(ours: Qso, theirs: Qso) -> bool:
        """Outside a contest, operators who pass the microphone each have the QSO."""
        are_both_named = not log.rules.is_contest and _differ(home_call(ours.operator), home_call(theirs.operator))
        is_anothers = are_both_named or (is_another_persons and has_other_person(log, ours, theirs))
        return is_anothers or _has_other_serial(ours, theirs)

    def is_one(ours: Qso, theirs: Qso) -> bool:
        return is_alike(ours, theirs) and not why_apart(log, ours, theirs)

    def is_told_otherwise(ours: Qso, theirs: Qso) -> bool:
        return is_same_time(ours, theirs) and is_alike(ours, theirs) and not has_other_state(log, ours, theirs)

    def is_apart(ours: Qso, theirs: Qso) -> bool:
        is_plain = ours.operator and theirs.operator and is_another(ours, theirs)
        return not is_plain and bool(why_apart(log, ours, theirs))

    def is_copy(ours: Qso, theirs: Qso) -> bool:
        return _AS_LOGGED(ours) == _AS_LOGGED(theirs)

    def is_repaired(ours: Qso, theirs: Qso) -> bool:
        """Imported before, and given another grid since."""
        return ours.time == theirs.time and not (is_another(ours, theirs) or has_other_state(log, ours, theirs))

    for qso in in_time_order(log.qsos):
        waiting[contact(qso), qso.minute].append(qso)
    pairs, alike, rest = _Pairs(), _Pairs(), [(qso, contact(qso), qso.minute) for qso in incoming]
    rounds: list[tuple[int, Callable[[Qso, Qso], bool]]] = [(0, is_copy), (0, is_one), (0, is_told_otherwise)]
    rounds += [*((apart, is_one) for apart in _MINUTES_APART if apart), (0, is_repaired)]
    for apart, is_same in rounds:
        unmatched = []
        for item in rest:
            qso, key, minute = item
            candidates = waiting.get((key, minute + apart), [])
            found = (at for at, ours in enumerate(islice(candidates, _MOST_CANDIDATES)) if is_same(ours, qso))
            if candidates and (at := next(found, None)) is not None:
                pairs.append((candidates.pop(at), qso))
            else:
                unmatched.append(item)
        rest = unmatched
    for qso, key, minute in () if log.rules.is_contest else rest:
        near = (ours for apart in _MINUTES_APART for ours in waiting.get((key, minute + apart), [])[:_MOST_CANDIDATES])
        alike += islice(((ours, qso) for ours in near if is_apart(ours, qso)), 1)
    return pairs, [qso for qso, _, _ in rest], alike


def _is_move(log: Log, ours: Mapping[str, str], theirs: Mapping[str, str]) -> bool:
    places = [place for each in (ours, theirs) if len(place := each.get("grid", "")[:6]) == 6 and is_grid(place)]
    return len(places) == 2 and log.rules.distance is not None and log.rules.distance.is_move(*places)


def _differ(one: str | None, other: str | None) -> bool:
    return bool(one and other and one != other)


def _has_other_serial(ours: Qso, theirs: Qso) -> bool:
    """The sent serial decides, since a received one may be miscopied."""
    if "serial" in ours.sent and "serial" in theirs.sent:
        return ours.sent["serial"] != theirs.sent["serial"]
    return _differ(ours.received.get("serial"), theirs.received.get("serial"))


def _completed(log: Log, qsos: Sequence[Qso], track: Track | None) -> list[Qso]:
    """With the log's call, and what the station always sends where the file leaves that out."""
    terms = log.terms
    if terms.listener:
        return list(qsos)
    constant = {**constant_exchange(log, log.qsos), **log.entry.sent}
    for detail in details_of(log.rules):
        if detail.is_held:  # it says how things are now, not how they were
            constant.pop(detail.name, None)
    if terms.rover:
        constant.pop("grid", None)
    placed = [qso for qso in in_time_order(log.qsos) if qso.my_grid]

    def grid_of(qso: Qso) -> str:
        if track and (grid := track.grid_at(qso.time, log.rules.grid_length)):
            return grid
        grids = {other.sent["grid"][: log.rules.grid_length] for other in qsos_beside(placed, qso)}
        return grids.pop() if len(grids) == 1 else ""

    def completed(qso: Qso) -> Qso:
        grid = grid_of(qso) if terms.rover and log.rules.has_grids and not qso.my_grid else ""
        return replace(qso, my_call=log.entry.call, sent={**constant, **qso.sent, **({"grid": grid} if grid else {})})

    return [completed(qso) for qso in qsos]
