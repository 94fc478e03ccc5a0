"""gridhop import: merge a file into a log."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from ..contests.calls import station_of
from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.scorer import score
from ..formats.reading import read_for
from ..gps.track import Track
from ..logbook.merge import plan_import
from ..logbook.store import LogFile
from ..text import plain
from .files import is_our_log, print_findings, warn, without_garbage_collection


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", type=Path, help="the gridhop log to add to")
    parser.add_argument("file", metavar="FILE", type=Path, help="a Cabrillo, ADIF, Excel or CSV file, or another log")


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    is_ours = is_our_log(args.file)  # before the log is open: closing a file drops the process's locks on it
    with LogFile.open(args.log) as stored:
        incoming = _incoming(args.file, is_ours, stored.log)
        stored.refresh()  # a logger may have gone on while the file was read
        log = stored.log
        plan = plan_import(log, incoming, Track(stored.track()))
        if plan.add or plan.change:
            stored.apply(f"import of {args.file.name}", add=plan.add, change=plan.change, entry=plan.entry)
        print_findings(plan.notes, sys.stderr)
        print(plain(f"{args.file.name}: {plan.summary}."))
        if plan.add or plan.change:
            before, after = score(log).score, score(stored.log).score
            print(f"Score: {before:,} before, {after:,} now. :undo in the logger takes the import back.")
    return 0


def _incoming(path: Path, is_ours: bool, log: Log) -> Sequence[Qso]:
    if is_ours:
        with LogFile.open(path, read_only=True) as other:
            source = other.log
    else:
        reading = read_for(log, path)
        warn(reading.problems)
        source = reading.log
    if station_of(source.entry.call) != station_of(log.entry.call) and not log.terms.listener:
        warn([f"{path.name} is the log of {source.entry.call}; its QSOs become {log.entry.call}'s"])
    return source.qsos
