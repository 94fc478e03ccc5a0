"""Writes a log in another format: a whole file or none, never over a gridhop log, nor unasked over another's file."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path
from typing import TYPE_CHECKING

from ..contests.amateur.bands import band_label
from ..contests.amateur.references import programmes
from ..contests.log import Log
from ..contests.qso import Qso
from ..errors import GridhopError
from ..formats.activations.uploads import one_upload_file, upload_files, uploads
from ..formats.adif.names import ASSUMED
from ..formats.adif.unused import unused_fields
from ..formats.adif.writer import write_adif
from ..formats.cabrillo.writer import write_cabrillo
from ..formats.edi.writer import write_edi
from ..formats.file_names import SUFFIXES, file_name
from ..formats.gpx_writer import GpxPoint, write_gpx
from ..formats.html.whereabouts import FindListed
from ..formats.sheets.writer import write_csv, write_xlsx
from ..gps.fix import Fix
from ..gps.track import Track
from ..saving import write_whole
from ..text import some_of
from .exported import is_export_of, record_export
from .schema import GridEvent
from .store import is_log_file

if TYPE_CHECKING:
    from ..formats.html.writer import PlanCard

FORMATS = (*SUFFIXES, *programmes())
_MOST_NAMED = 30


@dataclass(frozen=True, slots=True)
class LogPart:
    """Says that only some of a log is exported."""

    whole: Log
    in_file_name: str  # so that it doesn't take the place of the whole log's export


def export(
    log: Log,
    format: str,
    path: Path | None,
    *,
    folder: Path,
    track: Sequence[Fix] = (),
    grid_changes: Sequence[GridEvent] = (),
    find_place: FindListed | None = None,
    per_grid: bool = False,
    log_id: str = "",
    force: bool = False,
    part: LogPart | None = None,
    planned: "PlanCard | None" = None,
    made: bytes = b"",
) -> list[Path]:
    """The files written. With no path, or a folder for one, they get the name that the sponsor asks for.

    A file that `path` names is replaced whatever it holds. `log_id` is a stored log's own. `made` is the file, for
    a format that is made from more than the log: the plan's.
    """
    format = format or usual_format(log)

    def is_taken(file: Path, data: bytes) -> bool:
        is_asked = force or file == path
        return not is_asked and _holds_other_than(file, data) and not is_export_of(file, log, log_id, data)

    if is_split(format) and not per_grid:
        files = split_files(log, format, path, folder, part)
        if path and next(iter(files)).parent == path:
            make_folder(path)
    else:
        target = target_of(log, format, path, folder, part)
        if per_grid:
            by_grid = _by_grid(log, format)
        else:
            by_grid = {"": made or contents(log, format, track, grid_changes, find_place, planned)}
        choices = [
            {target.with_stem(target.stem + when + grid): data for grid, data in by_grid.items()}
            for when in ("", *(() if force or target == path else _outing_marks(log, format)))
        ]
        free = [each for each in choices if not any(starmap(is_taken, each.items()))]
        # A log keeps to the name that it has, or its older export would stay beside the new one.
        files = next((each for each in free if any(map(os.path.exists, each))), (free or choices)[0])
    for file, data in files.items():
        refuse_a_log(file)
        if is_taken(file, data):
            word, what = "lotw" if per_grid else format, "FOLDER" if is_split(format) else "NAME"
            raise GridhopError(
                f"{file} is there already, and does not seem to be an export of this log; nothing was written. "
                f"Give another {what.lower()}: -o {what}, under To at Home, or in the logger :export {word} {what}"
            )
    write_whole(files)
    record_export(files, log, log_id)
    return list(files)


def _by_grid(log: Log, format: str) -> dict[str, bytes]:
    """By what each adds to the file's name."""
    if format != "adif":
        raise GridhopError("only ADIF is written one file per grid, for LoTW")
    if not log.qsos:
        raise GridhopError("the log has no QSOs, so there is no grid to write a file for")
    by_grid: defaultdict[str, list[Qso]] = defaultdict(list)
    for qso in log.qsos:
        by_grid[re.sub("[^A-Z0-9]", "", qso.my_grid.upper()) or "no-grid"].append(qso)
    return {f"-{grid}": write_adif(log, qsos).encode("ascii") for grid, qsos in by_grid.items()}


def _outing_marks(log: Log, format: str) -> list[str]:
    """What may follow the call in a name, if another file has the usual one. A sponsor's file has no choice."""
    if not log.qsos or (log.rules.is_contest and format in ("cabrillo", *log.rules.submission.formats)):
        return []
    first = min(qso.time for qso in log.qsos)
    return [f"-{first:%Y%m%d}", f"-{first:%Y%m%d-%H%M}"]


def not_exported(log: Log, format: str) -> list[str]:
    """A line about the kept ADIF fields, for a format that looks as if it held the whole log."""
    tags = sorted({tag for qso in log.qsos for tag in unused_fields(qso)}) if format in ("csv", "xlsx") else []
    tags = [tag for tag in tags if not tag.startswith(ASSUMED)]
    return [f"The table has no column for {some_of(tags, _MOST_NAMED)}; an ADIF export has them"] * bool(tags)


def usual_format(log: Log) -> str:
    if not log.rules.is_contest:
        return "adif"
    return "edi" if log.rules.submission.wants_edi else "cabrillo"


def is_split(format: str) -> bool:
    """Whether a log may make several files, which take their names from what they hold."""
    return format == "edi" or format in programmes()


def split_files(
    log: Log, format: str, path: Path | None, folder: Path, part: LogPart | None = None
) -> dict[Path, bytes]:
    _refuse_without_a_contest(log, format)
    return edi_files(log, path, folder) if format == "edi" else _upload_files(log, format, path, folder, part)


def _upload_files(log: Log, format: str, path: Path | None, folder: Path, part: LogPart | None) -> dict[Path, bytes]:
    """The path is a folder, unless it is named like such a file."""
    is_a_file = path and path.suffix.lower() in (".adi", ".adif", ".csv") and not os.path.isdir(path)
    if path and is_a_file:
        return {path: contents(log, format)}
    programme = programmes()[format]
    files = {(path or folder) / name: data for name, data in upload_files(log, programme).items()}
    if not part:
        return files
    whole, taken = uploads(part.whole, programme), uploads(log, programme)
    cut = {name for name in whole.keys() & taken.keys() if len(taken[name].qsos) != len(whole[name].qsos)}
    return {
        file.with_stem(f"{file.stem}-{part.in_file_name}") if file.name in cut else file: data
        for file, data in files.items()
    }


def _refuse_without_a_contest(log: Log, format: str) -> None:
    if format in ("cabrillo", "edi") and not log.rules.is_contest:
        name = "Cabrillo" if format == "cabrillo" else "EDI"
        raise GridhopError(f"{name} is for contests, and this log is none; export adif, {', '.join(programmes())}")


def edi_files(log: Log, path: Path | None, folder: Path) -> dict[Path, bytes]:
    """One for each band, which its name says; but a log of one band takes a name that was given as it is."""
    target, texts = target_of(log, "edi", path, folder), write_edi(log)
    if len(texts) == 1 and target == path:
        return {target: next(iter(texts.values())).encode("ascii")}
    if target == path and not (target.suffix or os.path.lexists(target)):  # a folder that is yet to be made
        target /= file_name(log.entry.call, "edi")
    suffix = target.suffix or SUFFIXES["edi"]
    return {target.with_name(f"{target.stem}-{label}{suffix}"): text.encode("ascii") for label, text in texts.items()}


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise GridhopError(f"the folder {path} can't be made: {error.strerror}") from None


def target_of(log: Log, format: str, path: Path | None, folder: Path, part: LogPart | None = None) -> Path:
    if format not in SUFFIXES:
        raise GridhopError(f'"{format}" is not a format; choose from {", ".join(FORMATS)}')
    path, name = path or folder, Path(file_name(log.entry.call, format))
    if part and format not in ("cabrillo", "edi"):  # the sponsor names those
        name = name.with_stem(f"{name.stem}-{part.in_file_name}")
    return path / name if path == folder or os.path.isdir(path) else path


def contents(
    log: Log,
    format: str,
    track: Sequence[Fix] = (),
    grid_changes: Sequence[GridEvent] = (),
    find_place: FindListed | None = None,
    planned: "PlanCard | None" = None,
) -> bytes:
    _refuse_without_a_contest(log, format)
    if programme := programmes().get(format):
        return one_upload_file(log, programme)
    match format:
        case "cabrillo":
            return write_cabrillo(log).encode("ascii")
        case "adif":
            return write_adif(log, log.qsos).encode("ascii")
        case "edi":
            first, *others = write_edi(log).values()
            if others:
                raise GridhopError(f"this log makes {len(others) + 1} EDI files, one for each band; give -o a folder")
            return first.encode("ascii")
        case "xlsx":
            return write_xlsx(log)
        case "csv":
            return write_csv(log)
        case "summary":
            from ..formats.summary import write_summary

            return write_summary(log).encode("utf-8")
        case "html":
            from ..formats.html.writer import write_html

            crossings = [Fix(change.position, change.time) for change in grid_changes if change.position]
            references = {reference for qso in log.qsos for reference in (*qso.my_references, *qso.references)}
            listed = {each: place for each in references if find_place and (place := find_place(each))}
            return write_html(log, track, crossings, listed, planned).encode("utf-8")
        case _:
            name = f"{log.entry.call} {log.rules.name}"
            return write_gpx(name, _waypoints(log, Track(track), grid_changes), track).encode("ascii")


def _waypoints(log: Log, track: Track, grid_changes: Sequence[GridEvent]) -> Iterator[GpxPoint]:
    for change in grid_changes:
        if position := change.position or track.position_at(change.time):
            yield GpxPoint(position, change.time, change.grid, f"Entered {change.grid}", "grid change")
    for qso in log.qsos:
        if position := qso.position or track.position_at(qso.time):
            words = [band_label(qso.band), qso.mode, *qso.received.values(), f"from {qso.my_grid}" * bool(qso.my_grid)]
            yield GpxPoint(position, qso.time, qso.call, " ".join(words).strip(), "QSO")


def _holds_other_than(path: Path, data: bytes) -> bool:
    try:
        size = path.stat().st_size if path.is_file() else 0
        return size > 0 and (size != len(data) or path.read_bytes() != data)
    except OSError:
        return os.path.lexists(path)


def refuse_a_log(path: Path) -> None:
    target = Path(os.path.realpath(path))
    owner = Path(re.sub(r"-(wal|shm)$", "", str(target)))  # SQLite keeps the newest QSOs beside the log
    if any(file.is_file() and is_log_file(file) for file in (target, owner)):
        raise GridhopError(f"{path} is a gridhop log, and is never written over; choose another name")
