"""Reads a log from any file that we can import, told apart by its content."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cached_property
from pathlib import Path

from ..contests.amateur.calls import is_call, listener_number, parse_call
from ..contests.amateur.spelling import plain_call
from ..contests.catalogue import Contest, all_contests, any_distance, everyday_log, find_contest
from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.rulebook.exchange import Kind
from ..contests.rulebook.period import parse_when
from ..contests.rulebook.rules import Rules
from ..errors import GridhopError
from .cabrillo.tags import CONTEST_TAG, EDITION_TAG, START_TAG
from .dates import timed_rows
from .decoding import read_file, split_lines
from .detect import take_apart
from .entry_notes import entry_notes
from .file_names import call_in_name
from .headers import constant_exchange, entry_from
from .identify import fields_lacking, fitting_qsos, is_held_in, named_contests, year_of
from .left_out import own_rows, owner_of
from .local_time import in_utc
from .raw_log import Problems, RawLog, RawQso, quoted


@dataclass(frozen=True, slots=True)
class Hints:
    """What the operator says about a file. Each overrules the file itself."""

    contest: str | None = None
    edition: int | None = None
    start: datetime | None = None
    call: str | None = None
    category: str | None = None


@dataclass(frozen=True)
class LogReading:
    log: Log
    problems: tuple[str, ...]  # each a line for the operator
    faults: frozenset[str]  # those of them that lose a QSO, or that a sponsor's robot would refuse
    name: str
    format: str  # cabrillo, edi, adif (also for ADX), xlsx (also for .xls), ods, csv, fle or sota
    headers: Mapping[str, str]  # as the file has them, with version 2's also under version 3's tags
    text: str = field(repr=False)
    left_out: Mapping[str, int] = field(default_factory=dict)  # QSOs that are not the station's to claim, by the reason
    changes: tuple[str, ...] = ()  # values that are not kept as the file has them

    def source_line(self, number: int) -> str:
        """The line that `Qso.line` names; a workbook's row has commas between its cells."""
        return self._lines[number - 1].rstrip() if 0 < number <= len(self._lines) else ""

    @cached_property
    def _lines(self) -> list[str]:
        return split_lines(self.text)


_NO_HINTS = Hints()
_MAY_HAVE_REFERENCES = re.compile("[SP]OTA|WWFF|SIG_INFO|REF|SUMMIT|PARK|S2S|P2P", re.I)  # spares others a reading
_ROWS_TRIED = 1_000  # under each contest that a file may be of


def read_log(path: Path, hints: Hints = _NO_HINTS) -> LogReading:
    return read_bytes(read_file(path), path.name, hints)


def read_bytes(data: bytes, name: str, hints: Hints = _NO_HINTS) -> LogReading:
    problems = Problems(name)
    raw = take_apart(data, problems)
    hints = _with_our_tags(hints, raw.headers, name)
    ours = raw.headers.get(CONTEST_TAG, "")
    stated = (ours or raw.headers.get("X-TNAME" if raw.format == "edi" else "CONTEST", "")).partition("\n")[0]
    is_adif = raw.format == "adif" and not ours
    contests = [find_contest(hints.contest)] if hints.contest else named_contests(stated, is_adif=is_adif)
    contest = contests[0] if len(contests) == 1 else _likeliest(contests, raw, hints) if contests else None
    contest = contest or _contest_by_content(raw, stated, hints, problems)
    log = _log_of(contest, raw, raw.rows, hints, problems)
    for note in () if hints.category else entry_notes(log, raw.headers):
        problems.note(0, note)
    return _reading(log, raw, problems)


def read_for(log: Log, path: Path, other_calls: Sequence[str] = ()) -> LogReading:
    """A file's QSOs under the rules of the log that they are to join. The entry is the log's, with the file's call.

    A QSO that says who made it is kept only if that is the log's call or one of `other_calls`.
    """
    problems = Problems(path.name)
    raw = take_apart(read_file(path), problems)
    timed = timed_rows(raw.rows, _contest_days(lambda _: log.rules, log.entry.start), problems)
    timed = in_utc(timed, log.rules, log.entry.start if log.is_moved else None, raw, problems)
    calls = (log.entry.call, *other_calls)
    timed = own_rows(timed, calls, problems, listener=log.terms.listener, keeps_relayed=not log.rules.is_contest)
    qsos = raw.qsos(timed, log.rules, problems)
    for row, _ in () if log.terms.listener else timed:
        if row.origin and row.origin.station not in ("", log.entry.call):
            problems.change(row.line, f"the own call {quoted(row.origin.station)} becomes the log's, {log.entry.call}")
    call = (_stated_listener if log.terms.listener else _stated_call)(raw, qsos) or log.entry.call
    return _reading(Log(log.rules, replace(log.entry, call=call), qsos), raw, problems)


def _reading(log: Log, raw: RawLog, problems: Problems) -> LogReading:
    lines = problems.lines()
    if problems.faults and not log.qsos:
        raise GridhopError(next(line for line in lines if line in problems.faults) + ", and no QSO can be read")
    faults = problems.all_faults()
    return LogReading(
        log, lines, faults, problems.name, raw.format, raw.headers, raw.text, problems.left_out, problems.changes()
    )


def _log_of(contest: Contest, raw: RawLog, rows: Sequence[RawQso], hints: Hints, problems: Problems) -> Log:
    def rules_in(year: int) -> Rules:
        return contest.rules(hints.edition or year)

    timed = timed_rows(rows, _contest_days(rules_in, hints.start), problems)
    if timed:
        timed = in_utc(timed, rules_in(timed[0][1].year), hints.start, raw, problems)
    year = hints.start.year if hints.start else year_of([time for _, time in timed], rules_in)
    year = year or datetime.now(UTC).year
    rules = rules_in(year)
    listener = Log(rules, entry_from(rules, raw.headers, "", hints.category, rules.edition, None)).terms.listener
    start = hints.start or rules.schedule.chosen_start(year, (time for _, time in timed))
    if rules.schedule.follows_file:
        from .edi.contest import over_its_dates

        rules, start = over_its_dates(rules, raw, [time for _, time in timed], start, problems)
    period = rules.schedule.starting(start) if start else rules.schedule.in_year(year)
    stated = plain_call(hints.call or raw.headers.get("CALLSIGN", "")) or call_in_name(problems.name)
    owner = owner_of(timed, stated, period)
    timed = own_rows(timed, (owner,), problems, listener=listener, keeps_relayed=not rules.is_contest)
    qsos = raw.qsos(timed, rules, problems)
    call = _entrant(raw, qsos, hints, owner, problems, listener=listener)
    entry = entry_from(rules, raw.headers, call, hints.category, year, start)
    qsos = [qso if qso.my_call else replace(qso, my_call=call) for qso in qsos]
    return Log(rules, replace(entry, sent=constant_exchange(Log(rules, entry), qsos)), qsos)


def _entrant(raw: RawLog, qsos: Sequence[Qso], hints: Hints, owner: str, problems: Problems, *, listener: bool) -> str:
    if listener:
        call = listener_number(hints.call or "") or _stated_listener(raw, qsos)
    else:
        call = parse_call(hints.call) if hints.call else _stated_call(raw, qsos)
    call = call or (owner if is_call(owner) else call_in_name(problems.name))
    if not call:
        problems.note(0, "it doesn't say whose log it is; give --call")
    elif (stated := raw.headers.get("CALLSIGN", "")) and not hints.call and call not in plain_call(stated):
        tag = "PCall" if raw.format == "edi" else "CALLSIGN"
        problems.note(0, f"{tag} is {quoted(stated)}; the log is taken as that of {call}")
    return call


def _contest_by_content(raw: RawLog, stated: str, hints: Hints, problems: Problems) -> Contest:
    """For a file that names no contest that we know. It is told which rules it gets, unless it is an activation."""
    if raw.format == "sota":
        return everyday_log()
    if raw.format == "edi":
        from .edi.contest import contest_of

        if CONTEST_TAG not in raw.headers and (contest := contest_of(raw, problems)):
            return contest
    elif _is_an_activation(raw, hints, problems.name):
        if stated:
            problems.note(0, f"gridhop has no rules for {quoted(stated)}, so only its summits and parks are counted")
        return everyday_log()
    elif not stated and (contest := _likeliest((), raw, hints)):
        problems.note(0, f"it names no contest; its dates, bands and modes are those of {contest.id}")
        return contest
    if raw.format == "edi" or _exchanges_locators(raw, stated, hints):
        contest, outcome = any_distance(), "scored at a point per km over the file's dates"
    else:
        contest, outcome = everyday_log(), "read as an everyday log, with no score"
    what = f"gridhop has no rules for the contest {quoted(stated)}" if stated else "it names no contest"
    # Cabrillo is only ever for a sponsor, so `check` must not call it ready when it has applied no sponsor's rules.
    is_fault = raw.format == "cabrillo"
    problems.note(0, f"{what}, so it is {outcome} ({contest.id}); --contest gives other rules", fault=is_fault)
    return contest


def _tried(contest: Contest, raw: RawLog, rows: Sequence[RawQso], hints: Hints, name: str = "") -> Log | None:
    """None if the file can't be read under these rules, as when their period doesn't settle its dates."""
    try:
        return _log_of(contest, raw, rows, replace(hints, category=None), Problems(name))
    except GridhopError:
        return None


def _sample(raw: RawLog) -> Sequence[RawQso]:
    return raw.rows[:: len(raw.rows) // _ROWS_TRIED + 1]


def _is_an_activation(raw: RawLog, hints: Hints, name: str) -> bool:
    if not _MAY_HAVE_REFERENCES.search(raw.text) and "@" not in name:
        return False
    log = _tried(everyday_log(), raw, raw.rows, hints, name)
    return log is not None and any(qso.my_references for qso in log.qsos)


def _exchanges_locators(raw: RawLog, stated: str, hints: Hints) -> bool:
    """An everyday log may have locators too, so the file must also name a contest or have serials."""
    if not (log := _tried(any_distance(), raw, _sample(raw), hints)):
        return False
    measured = (qso for qso in log.qsos if qso.band in log.rules.bands and log.rules.km_of(qso) is not None)
    return sum(bool(stated or Kind.SERIAL in qso.received) for qso in measured) > len(log.qsos) / 2


def _likeliest(named: Sequence[Contest], raw: RawLog, hints: Hints) -> Contest | None:
    """Of several contests with the file's name. With none, the only one whose period and exchange most QSOs fit."""
    merits: dict[Contest, tuple[bool, int, int, int]] = {}
    for contest in named or [each for each in all_contests()[0] if each.rules().is_contest]:
        if not (log := _tried(contest, raw, _sample(raw), hints)):
            continue
        on_time, lacking = fitting_qsos(log, on_time=True), fields_lacking(log)
        if named or (on_time > len(log.qsos) / 2 and not lacking):
            held = is_held_in(contest, hints.edition or log.entry.year)
            merits[contest] = held, -lacking, on_time, fitting_qsos(log, on_time=False)
    best = [contest for contest in merits if merits[contest] == max(merits.values())]
    return (best or named)[0] if named or len(best) == 1 else None


def _with_our_tags(hints: Hints, headers: Mapping[str, str], name: str) -> Hints:
    start, edition = headers.get(START_TAG, ""), headers.get(EDITION_TAG, "")
    if edition and not re.fullmatch("[0-9]{4}", edition):
        raise GridhopError(f"{name}: its edition {quoted(edition)} is not a year")
    try:
        moved = hints.start or (parse_when(start, datetime.now(UTC)) if start else None)
    except GridhopError:
        raise GridhopError(f"{name}: its start {quoted(start)} is not a time such as 2026-07-04 1400") from None
    return replace(hints, start=moved, edition=hints.edition or (int(edition) if edition else None))


def _contest_days(rules_in: Callable[[int], Rules], start: datetime | None) -> Callable[[date], bool]:
    def is_contest_day(day: date) -> bool:
        if start and not rules_in(day.year).is_contest:  # it has no period, so the start only settles dates
            return 0 <= (day - start.date()).days < 7
        schedule = rules_in(day.year).schedule
        periods = [schedule.starting(start)] if start else schedule.runnings(day.year)
        return any(part.start.date() <= day <= part.last_minute.date() for period in periods for part in period.parts)

    return is_contest_day


def _stated_call(raw: RawLog, qsos: Sequence[Qso]) -> str:
    header = plain_call(raw.headers.get("CALLSIGN", "")).split()
    if header and is_call(header[0]):
        return header[0]
    return next((call for call, _ in Counter(qso.my_call for qso in qsos).most_common() if is_call(call)), "")


def _stated_listener(raw: RawLog, qsos: Sequence[Qso]) -> str:
    """The calls on a listener's lines are other people's. Only ADIF has the logging station in every record."""
    stated = listener_number(raw.headers.get("CALLSIGN", "").partition("\n")[0])
    return stated or (_stated_call(raw, qsos) if raw.format == "adif" else "")
