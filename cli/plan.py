"""gridhop plan: store the plan of a rove, and show it."""

import argparse
import json
import sys
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from ..errors import GridhopError
from ..gps.recording import read_route
from ..logbook.histories import CallHistories
from ..planning.briefing import Briefing, briefings
from ..planning.entries import PlanLines
from ..planning.exports import plan_contents
from ..planning.keeping import StoredPlan, our_plan, store_plan, their_plan
from ..planning.report import PlanReport
from ..planning.route import route_through
from ..planning.text import PlanReading, read_plan_file
from ..storage.export import export, make_folder
from ..storage.store import LogFile
from ..text import plain
from ..tui.drawing.look import Look
from .files import is_our_log, warn, without_garbage_collection
from .logbook import answer
from .settings import load_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", type=Path, help="a gridhop log")
    parser.add_argument(
        "file", metavar="FILE", type=Path, nargs="?", help="the plan as text, or the log of an earlier rove"
    )
    parser.add_argument("--route", metavar="ROUTE", type=Path, help="a GPX route or track, for the grids on the way")
    parser.add_argument(
        "--theirs", metavar="FILE", type=Path, action="append", default=[], help="another rover's plan; may be repeated"
    )
    parser.add_argument("--json", action="store_true", help="print the plan as JSON")


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    is_storing = bool(args.file or args.route or args.theirs)
    with LogFile.open(args.log, read_only=not is_storing) as file:
        notes = _store(file, args) if is_storing else []
        report = _report(file)
    stored = report.stored
    if args.json:
        print(json.dumps(report.as_json(notes), indent=2))
    elif stored.plan.stops or stored.skeds or stored.route or stored.theirs:
        said = [*(f"note     {note}" for note in notes), *(f"WARNING  {each}" for each in report.warnings)]
        print(*map(plain, [*report.shown(), *[""] * bool(said), *said]), sep="\n")
    else:
        print("This log has no plan. Write lines such as Sat 1800-2030 FN32JP Mount Greylock in a file, and give that")
    return 0


def export_plan(args: argparse.Namespace) -> int:
    """For `gridhop export`."""
    with LogFile.open(args.file, read_only=True) as file:
        report = _report(file, with_stations=args.format == "plan-html")
    data, said = plan_contents(report, args.format)
    if args.output == "-":
        sys.stdout.buffer.write(data)
    else:
        path = Path(args.output) if args.output else None
        if path and args.output.endswith("/"):
            make_folder(path)
        [written] = export(report.log, args.format, path, folder=Path(), log_id=file.id, force=args.force, made=data)
        print(plain(f"Wrote {written}"), flush=True)
    warn(said)
    return 0


def _report(file: LogFile, *, with_stations: bool = True) -> PlanReport:
    """Trouble with the settings or the logbook is no reason to keep the plan back."""
    log, stored, look = file.log, StoredPlan.of(file), Look()
    stops = stored.plan.stops
    found = [Briefing()] * len(stops)
    try:
        settings = load_settings()
        look = settings.look
        if stops and with_stations:
            histories = CallHistories(settings.equipment.call_histories)
            warn(histories.problems)
            found = answer(partial(briefings, stops, log, file.id, histories=histories))
    except (GridhopError, OSError) as error:
        warn([f"No known stations: {error}"])
    now = datetime.now(UTC)
    return PlanReport(stored, log, PlanLines.of(log, now), look.length, found, look.miles, now)


def _store(file: LogFile, args: argparse.Namespace) -> list[str]:
    """Everything is read before anything is written, so that a refusal leaves the log as it was."""
    lines = PlanLines.of(file.log, datetime.now(UTC))
    ours = our_plan(_ours(args.file, args.log, lines), args.file, file.entry.call) if args.file else None
    route = route_through(read_route(args.route)) if args.route else None
    theirs = [their_plan(read_plan_file(path, lines), path, file.entry.call, lines.calendar) for path in args.theirs]
    changes = store_plan(file, ours, route, [each.plan for each in theirs], lines.calendar)
    return [*(note for each in (ours, *theirs) if each for note in each.notes), *changes]


def _ours(path: Path, log: Path, lines: PlanLines) -> PlanReading:
    if path.exists() and path.samefile(log):
        raise GridhopError(f"{path} is this log itself; give a plan as text, or the log of an earlier rove")
    if path.suffix.lower() == ".gpx":
        raise GridhopError(f"{path.name} is not a plan as text; give a route as --route {path}")
    if not is_our_log(path):
        return read_plan_file(path, lines)
    from ..planning.earlier import plan_from_log

    return plan_from_log(path, lines.calendar)
