"""Reads a folder of logs as one contest: one edition, one period, one log from each station."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from ..contests.catalogue import find_contest
from ..contests.period import Period
from ..contests.rules import Rules
from ..errors import GridhopError
from ..formats.entry_notes import entry_notes
from ..formats.identify import year_of
from ..formats.reading import Hints, LogReading, read_log
from ..text import counted
from .committee import FILE_NAME, ClubHome, Ruling, Standing, read_committee, ruling_key
from .entrant import Received
from .results import Progress, tracked


@dataclass(frozen=True, slots=True)
class Intake:
    rules: Rules
    period: Period
    logs: Sequence[Received]
    problems: Sequence[str]  # for the committee; none of them stops the run
    clubs: Sequence[ClubHome] = ()


def read_folder(
    folder: Path, contest_name: str, edition: int | None, start: datetime | None, progress: Progress | None = None
) -> Intake:
    contest = find_contest(contest_name)
    hints = Hints(contest_name, edition, start)
    problems: list[str] = []
    files = tracked(_log_files(folder), "Reading", progress)
    readings = [reading for path in files if (reading := _read(path, hints, problems))]
    if not readings:
        raise GridhopError(f"{folder} holds no log that can be read" + "".join(f": {first}" for first in problems[:1]))

    times = [qso.time for reading in readings for qso in reading.log.qsos]
    year = start.year if start else year_of(times, lambda year: contest.rules(edition or year)) or times[0].year
    rules = contest.rules(edition or year)
    period = rules.schedule.starting(start) if start else _period(rules, year, Counter(times), problems)

    by_station: defaultdict[str, list[LogReading]] = defaultdict(list)
    for reading in readings:
        if reading.log.rules.edition != rules.edition:  # its dates are wrong, and categories differ by edition
            reading = _read(folder / reading.name, replace(hints, edition=rules.edition), problems)
        if reading:
            by_station[ruling_key(reading.log.entry.call)].append(reading)
    committee = read_committee(folder / FILE_NAME, rules)
    rulings = committee.rulings
    problems += [f"{FILE_NAME} names {call}, who has no log here" for call in rulings if call not in by_station]
    logs = [_receive(sent, rules, rulings, problems) for sent in by_station.values()]
    return Intake(rules, period, logs, problems, committee.clubs)


def _log_files(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise GridhopError(f"{folder}: {error.strerror}; give the folder that holds the logs") from None
    # A link to nowhere stays in, to be reported. A pipe or a device would block the run.
    files = (path for path in paths if path.is_file() or not path.exists())
    return [path for path in files if not path.name.startswith(".") and path.suffix.lower() != ".toml"]


def _read(path: Path, hints: Hints, problems: list[str]) -> LogReading | None:
    try:
        reading = read_log(path, hints)
        if not reading.log.qsos:
            raise GridhopError(f"{path.name} has no QSO")
        if not reading.log.entry.call:
            raise GridhopError(f"{path.name} doesn't say whose log it is; name the file after the call")
    except GridhopError as error:
        problems.append(f"not judged: {error}")
        return None
    return reading


def _period(rules: Rules, year: int, times: Counter[datetime], problems: list[str]) -> Period:
    expected = rules.schedule.in_year(year)
    outside = sum(count for time, count in times.items() if time not in expected)
    if outside == times.total():
        period = rules.schedule.starting(_busiest_start(times, rules))
        problems.append(f"no QSO falls in {expected}, so the period is taken as {period}; --start sets it")
        return period
    if 5 * outside > times.total():
        problems.append(f"{outside:,} of {counted(times.total(), 'QSO')} fall outside {expected}; --start moves it")
    return expected


def _busiest_start(times: Counter[datetime], rules: Rules) -> datetime:
    """The first QSO of the stretch that holds the most, so that one log's wrong date doesn't set the period."""
    ordered = sorted(times)
    held: dict[datetime, int] = {}
    end = inside = 0
    for start in ordered:
        while end < len(ordered) and ordered[end] - start < rules.schedule.length:
            inside += times[ordered[end]]
            end += 1
        held[start] = inside
        inside -= times[start]
    return max(held, key=held.__getitem__)


def _receive(sent: list[LogReading], rules: Rules, rulings: Mapping[str, Ruling], problems: list[str]) -> Received:
    """The one to use of a station's logs. File dates are left out of it: they change when a folder is copied."""
    call = sent[0].log.entry.call
    ruling = rulings.get(ruling_key(call), Ruling())
    names = ", ".join(reading.name for reading in sent)
    named = [reading for reading in sent if ruling.file in ("", reading.name)]
    if not named:
        raise GridhopError(f'{FILE_NAME}: {call}: "{ruling.file}" is no log of this call; there is {names}')
    used = max(named, key=lambda reading: (len(reading.log.qsos), reading.name))
    if len(named) > 1:
        problems.append(
            f"{call} sent {len(sent)} logs ({names}); {used.name} is used, unless {FILE_NAME} names another"
        )
    if faults := [problem for problem in used.problems if problem in used.faults]:
        problems.append(faults[0] + (f" (and {len(faults) - 1:,} more in its report)" if faults[1:] else ""))
    if ruling.standing is Standing.ENTRY and not ruling.category and _says_checklog(used):
        ruling = replace(ruling, standing=Standing.CHECKLOG)
    of_entry = list(entry_notes(used.log, used.headers))
    of_file = [problem for problem in used.problems if problem.removeprefix(f"{used.name}: ") not in of_entry]
    notes = () if ruling.category or ruling.choices else [f"{note}." for note in of_entry]
    return Received(replace(used.log, rules=rules), used.name, used.source_line, of_file, ruling, notes)


def _says_checklog(reading: LogReading) -> bool:
    """Cabrillo lets anyone send one, even where the rules file has no such category."""
    return reading.headers.get("CATEGORY-OPERATOR", "").upper() == "CHECKLOG"
