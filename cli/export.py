"""gridhop export: write a log in another format."""

import argparse
import sys
from functools import partial
from pathlib import Path

from ..check.activations import findings_of_part
from ..check.log import check_export, how_to_send
from ..contests.amateur.references import Programme, programmes
from ..contests.log import Log
from ..errors import GridhopError
from ..formats.activations.uploads import state_notes, uploads, with_state
from ..formats.file_names import PLAN_FORMATS
from ..places.directory import Directory
from ..storage.export import (
    FORMATS,
    LogPart,
    contents,
    export,
    is_split,
    make_folder,
    not_exported,
    split_files,
    target_of,
    usual_format,
)
from ..storage.records import Plan, Sked, StopVisit
from ..storage.store import LogFile
from ..text import counted, plain
from .files import add_file_arguments, open_with_doubts, print_findings, warn, without_garbage_collection
from .selection import Selection, add_selection_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, "LOG")
    parser.add_argument(
        "--format", type=str.lower, choices=FORMATS, help="default: the sponsor's; adif if it is no contest"
    )
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="a file, a folder, or - for standard output; default: the call, here"
    )
    parser.add_argument("--per-grid", action="store_true", help="one ADIF file for each own grid, for LoTW")
    parser.add_argument("--force", action="store_true", help="replace a file of that name, even another log's")
    parser.add_argument("--state", help="the state or province that you were in, for a park that crosses a border")
    add_selection_arguments(parser)


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    selection = Selection.asked_for(args)
    log, reading, doubts = open_with_doubts(args)
    warn([*reading.problems, *reading.changes] if reading else ())
    args.format = args.format or usual_format(log)
    if args.format in PLAN_FORMATS:
        if reading or selection or args.per_grid or args.state:
            raise GridhopError("a plan is exported whole, and from the gridhop log that holds it")
        from .plan import export_plan

        return export_plan(args)
    whole, part = log, LogPart(log, selection.in_file_name) if selection else None
    log = selection.of(log, args.format) if selection else log
    if args.state:
        logged, log = log, with_state(log, args.state)
        warn(state_notes(logged, log))
    track, grid_changes, log_id, planned = [], [], "", None
    if not reading:
        with LogFile.open(args.file, read_only=True) as stored:
            log_id = stored.id
            if args.format in ("gpx", "html"):
                track, grid_changes = stored.track(), stored.grid_changes()
            if args.format == "html" and not selection and (plan := stored.notes.get(Plan)) and plan.stops:
                from ..planning.page import plan_beside

                visits, skeds = [*stored.notes.all(StopVisit).values()], [*stored.notes.all(Sked).values()]
                planned = partial(plan_beside, plan, visits, skeds)
    if selection:
        track = [fix for fix in track if selection.covers(fix.time, log.qsos)]
        grid_changes = [change for change in grid_changes if selection.covers(change.time, log.qsos)]
    if args.output == "-":
        if args.per_grid:
            raise GridhopError("--per-grid writes several files, so it can't go to standard output")
        if args.format == "xlsx" and sys.stdout.isatty():
            raise GridhopError("a workbook can't be shown on a terminal; give -o a file")
        sys.stdout.buffer.write(contents(log, args.format, track, grid_changes, Directory().find, planned))
    else:
        path = Path(args.output) if args.output else None
        if path and args.output.endswith("/"):
            make_folder(path)
        targets = (
            split_files(log, args.format, path, Path(), part)
            if is_split(args.format)
            else [target_of(log, args.format, path, Path(), part)]
        )
        for target in targets if reading and not args.per_grid else ():
            if target.exists() and target.samefile(args.file):
                raise GridhopError(f"{target} is the file being read; give -o another name")
        written = export(
            log,
            args.format,
            path,
            folder=Path(),
            track=track,
            grid_changes=grid_changes,
            find_place=Directory().find,
            per_grid=args.per_grid,
            log_id=log_id,
            force=args.force,
            part=part,
            planned=planned,
        )
        print(*(plain(f"Wrote {file}") for file in written), sep="\n", flush=True)
    programme = programmes().get(args.format)
    if is_cut := len(log.qsos) < len(whole.qsos):
        kept = f"{_qsos_written(log, programme):,} of {counted(len(whole.qsos), 'QSO')}"
        warn([f"This is not the whole log: only {kept}, made {selection}"])
    warn(not_exported(log, args.format))
    if args.format == "gpx" and not track:
        warn(["the log has no track, so the GPX has no route"])
    findings = check_export(log, args.format)
    print_findings([*(findings_of_part(findings, log, whole, programme) if is_cut else findings), *doubts], sys.stderr)
    if programme:
        warn([programme.send])
    elif args.format in log.rules.submission.formats and (not is_cut or args.format in ("cabrillo", "edi")):
        warn(how_to_send(log))
    return 0


def _qsos_written(log: Log, programme: Programme | None) -> int:
    """A QSO from two parks is in two files, and counts once."""
    if not programme:
        return len(log.qsos)
    made = (qso for upload in uploads(log, programme).values() for qso in upload.qsos)
    return len({(qso.id, qso.line, qso.time, qso.call, qso.band, qso.mode) for qso in made})
