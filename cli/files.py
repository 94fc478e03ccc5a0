"""What the commands on log files share: the flags that describe a file, opening it, and printing findings."""

import argparse
import gc
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from ..check.findings import Finding
from ..contests.amateur.origin import relay_of
from ..contests.catalogue import find_contest
from ..contests.log import Log, stated_category
from ..contests.qso import Qso
from ..contests.rulebook.period import parse_when
from ..contests.rulebook.rules import Rules
from ..formats.reading import Hints, LogReading, read_log
from ..text import counted, plain

if TYPE_CHECKING:
    from ..storage.store import LogFile


def add_file_arguments(parser: argparse.ArgumentParser, metavar: str = "FILE") -> None:
    parser.add_argument(
        "file", metavar=metavar, type=Path, help="a gridhop log, or a Cabrillo, EDI, ADIF, FLE, spreadsheet or CSV file"
    )
    group = parser.add_argument_group("in place of what the file says")
    group.add_argument("--contest", metavar="ID", help="a contest's id, or the path of a rules file")
    group.add_argument("--edition", metavar="YEAR", type=int, help="the year of the rules")
    group.add_argument("--start", metavar="WHEN", help="when the contest began, in UTC: 2026-07-04T14:00, or now")
    group.add_argument("--call", help="the entrant's call")
    group.add_argument("--category", metavar="NAME", help="such as rover or single-op")


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """QSOs make no cycles, and searching them for some, during the command and at exit, only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def open_file(args: argparse.Namespace) -> tuple[Log, LogReading | None]:
    """The log in FILE; and how it was read, unless it is one of our own."""
    log, reading, _ = open_with_doubts(args)
    return log, reading


def open_with_doubts(args: argparse.Namespace) -> tuple[Log, LogReading | None, list[Finding]]:
    """As `open_file`, with our own log's QSOs that are set aside, or whose grid or time the GPS has put in question."""
    start = parse_when(args.start, datetime.now(UTC)) if args.start else None
    hints = Hints(args.contest, args.edition, start, args.call, args.category)
    if not is_our_log(args.file):
        reading = read_log(args.file, hints)
        return reading.log, reading, []
    from ..storage.assisted import assistance_findings
    from ..storage.records import SpotsSeen, Unlogged
    from ..storage.store import LogFile
    from ..storage.suspects import find_suspects, suspect_findings
    from ..storage.unlogged import unlogged_findings

    with LogFile.open(args.file, read_only=True) as stored:
        warn_of_waiting(stored)
        log = stored.log
        doubts = suspect_findings(find_suspects(stored, log.qsos, stored.marks()))
        set_aside = (each for each in stored.notes.all(Unlogged).values() if not stored.has_taken(each.token))
        hinted = _with_hints(log, hints)
        return (
            hinted,
            None,
            [*assistance_findings(hinted, stored.notes.get(SpotsSeen)), *doubts, *unlogged_findings(log, set_aside)],
        )


def warn_of_waiting(stored: "LogFile") -> None:
    from ..storage.records import Waiting
    from ..storage.rescue import Rescue, still_waiting

    if waiting := [qso for each in still_waiting(stored, Rescue(stored, Waiting)) for qso in each.qsos]:
        warn([f"left out: {counted(len(waiting), 'QSO')} that the log could not take; gridhop run takes them in"])


def is_our_log(path: Path) -> bool:
    """A look at the first bytes spares most files the import of SQLite. Text never holds a zero there."""
    if not os.path.isfile(path):
        return False
    try:
        with path.open("rb") as file:
            start = file.read(100)
    except OSError:
        return False
    if start and b"\0" not in start:
        return False
    from ..storage.store import is_log_file

    return is_log_file(path)


def without_relayed(qsos: Sequence[Qso], rules: Rules) -> tuple[Sequence[Qso], Mapping[str, int]]:
    """An everyday log's QSOs by repeater or satellite are no part of a contest. They are counted, by the reason."""
    relayed = Counter(why for qso in qsos if rules.is_contest and (why := relay_of(qso.propagation)))
    return ([qso for qso in qsos if not relay_of(qso.propagation)], relayed) if relayed else (qsos, {})


def title(log: Log) -> str:
    """Whose log it is, and by which rules it is judged."""
    rules, entry = log.rules, log.entry
    if not rules.is_contest:
        return plain(f"{entry.call}  {rules.name}".strip())
    edition = "" if rules.edition == entry.year else f" (rules of {rules.edition})"
    options = (option.name for name, option in log.declared_options.items() if option.id != rules.choices[name].default)
    return plain(
        f"{entry.call}  {rules.name} {entry.year}{edition}  {'; '.join([log.category.name, *options])}".strip()
    )


def warn(lines: Iterable[object]) -> None:
    for line in lines:
        print(plain(str(line)), file=sys.stderr)


def print_findings(findings: Iterable[Finding], stream: TextIO, most_qsos: int = 10) -> None:
    for finding in findings:
        print(plain(f"{'FAULT' if finding.is_fault else 'note '}  {finding.text}"), file=stream)
        for line in finding.qsos[:most_qsos]:
            print(plain(f"         {line}"), file=stream)
        if len(finding.qsos) > most_qsos:
            print(f"         and {len(finding.qsos) - most_qsos:,} more", file=stream)


def _with_hints(log: Log, hints: Hints) -> Log:
    rules, entry = log.rules, log.entry
    if hints.contest or hints.edition:
        rules = find_contest(hints.contest or rules.id).rules(hints.edition or entry.year)
    call = entry.call
    if hints.call:
        from ..storage.creating import entrant_call

        stated = hints.category or (entry.category if entry.category in rules.categories else None)
        call = entrant_call(rules, stated, hints.call)
    category = hints.category or (
        entry.category if entry.category in rules.categories else stated_category(rules, call, {})
    )
    entry = replace(entry, call=call, category=rules.category(category).id, start=hints.start or entry.start)
    qsos, relayed = without_relayed(log.qsos, rules)
    warn(f"{counted(count, 'QSO')} left out ({why})" for why, count in relayed.items())
    return Log(rules, entry, qsos)
