"""The user's own logs, as Home lists them. Run as a program, it scores those that it is given."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path

from ..contests.log import Entry, Log
from ..contests.qso import REFERENCES
from ..contests.scorer import score
from ..diagnostics import traced, unexpected
from ..errors import GridhopError
from ..folders import is_demo
from ..storage.creating import recent_logs
from ..storage.database import Database
from ..storage.notes import Notes
from ..storage.records import KeptContest, Plan
from ..storage.store import LogFile, is_log_file
from .listing import listed_files


@dataclass(frozen=True, slots=True)
class OutingSummary:
    call: str = ""
    contest: str = ""  # its name; an everyday log's has its summits and parks too
    day: str = ""  # of the first QSO
    qsos: int = 0
    score: int | None = None  # an everyday log has none
    trouble: str = ""  # why it could not be read
    formats: Sequence[str] = ()  # that suit it, as `:export` names them; first what its sponsor or programmes want


def own_logs(log_folder: Path) -> list[Path]:
    """The last opened first, and then the last changed. One that has gone comes last, unless it has only moved."""
    listed = listed_files()
    paths = {os.path.realpath(path) for path in (*listed, *log_folder.glob("*.gridhop"))}
    present = {path for path in paths if os.path.isfile(path) and not is_demo(path)}
    logs = [path for path in present if path.endswith(".gridhop") or (listed.get(path) and is_log_file(Path(path)))]
    ids = {listed.get(path) for path in logs} - {""}
    gone = [path for path in listed if path.endswith(".gridhop") and path not in present and listed[path] not in ids]
    recent = (path for path in recent_logs() if not is_demo(str(path)))
    return list(dict.fromkeys([*recent, *map(Path, [*sorted(logs, key=_changed_s, reverse=True), *gone])]))


def _changed_s(path: str) -> float:
    try:
        return os.path.getmtime(path)
    except OSError:
        return 0.0


def last_entries() -> Iterator[tuple[str, Entry]]:
    """The contest and the entry of each log that was opened lately, the last first. No QSO is read."""
    for path in recent_logs():
        if not is_demo(str(path)):
            with traced(f"reading the entry of {path}", Exception), closing(Database(path, read_only=True)) as database:
                notes = Notes(database)
                if (contest := notes.get(KeptContest)) and (entry := notes.get(Entry)):
                    yield contest.id, entry


def read_outing(path: Path) -> OutingSummary:
    if not os.path.isfile(path):
        return OutingSummary(trouble=f"{path} is missing. gridhop remember --forget PATH drops it from this list")
    try:
        with LogFile.open(path, read_only=True) as stored:
            log, plan = stored.log, stored.notes.get(Plan)
        day = f"{log.qsos[0].time:%Y-%m-%d}" if log.qsos else ""
        points = score(log).score if log.rules.is_contest else None
        formats = _formats_for(log, has_plan=bool(plan and plan.stops))
        return OutingSummary(log.entry.call, _name_of(log), day, len(log.qsos), points, formats=formats)
    except (GridhopError, OSError) as error:
        return OutingSummary(trouble=str(error))
    except Exception as error:
        return OutingSummary(trouble=unexpected(f"scoring {path}", error))


def _name_of(log: Log) -> str:
    if log.rules.is_contest:
        return "Practice: " * (log.period != log.expected_period) + log.rules.name
    places = [each for qso in log.qsos for each in qso.my_references] or log.entry.sent.get(REFERENCES, "").split()
    return " ".join([log.rules.name, *dict.fromkeys(places)])


def _formats_for(log: Log, *, has_plan: bool) -> list[str]:
    from ..check.activations import chased_in
    from ..contests.scoring.activations import activations_of
    from ..formats.file_names import PLAN_FORMATS

    is_contest = log.rules.is_contest
    wanted = [*(log.rules.submission.formats * is_contest), *(each.programme.id for each in activations_of(log))]
    others = ["adif", *(each.id for each in chased_in(log)), "lotw", *["summary"] * is_contest, "html", "xlsx", "csv"]
    return list(dict.fromkeys([*wanted, *others, "gpx", *PLAN_FORMATS * has_plan]))


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    for name in json.load(sys.stdin):
        print(json.dumps(asdict(read_outing(Path(name)))), flush=True)
