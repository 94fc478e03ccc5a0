"""Making a new log, and remembering the logs that were opened."""

import os
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path

from ..contests.amateur.calls import listener_number, parse_call
from ..contests.catalogue import Contest, find_contest
from ..contests.details import details_of
from ..contests.log import Entry, Log, parse_choice, stated_category
from ..contests.rulebook.period import YEARS, Period, midnight_notice
from ..contests.rulebook.rules import Rules
from ..diagnostics import traced
from ..errors import GridhopError
from ..folders import data_folder
from ..formats.edi.keys import tag_of

_MOST_RECENT = 12


def current_contest(contest: Contest, edition: int | None) -> Contest:
    """The contest that has taken this one's place, unless the edition asked for is from before that."""
    if contest.successor:
        successor = find_contest(contest.successor)
        if edition is None or edition >= successor.editions[0]:
            return successor
    return contest


def current_year(contest: Contest, now: datetime) -> int:
    """That of the running which is on, just over, or next."""
    return contest.current_running(now)[0]


def current_running(rules: Rules, year: int, now: datetime) -> Period:
    """Of the year's runnings, the one that is on, just over, or next; else the last."""
    return rules.schedule.current(year, now) or rules.schedule.runnings(year)[-1]


def entrant_call(rules: Rules, category: str | None, text: str) -> str:
    """The entrant's call as typed. A listener may have a number instead, such as YO9-123."""
    number = listener_number(text) if category and rules.category(category).terms.get("listener") else ""
    parsed = parse_call(number.replace("-", "/") or text)
    return number or parsed


def new_entry(
    rules: Rules,
    call: str,
    year: int,
    *,
    category: str | None = None,
    start: datetime | None = None,
    choices: Mapping[str, str],
    sent: Mapping[str, str],
    headers: Mapping[str, str],
    now: datetime | None = None,
) -> Entry:
    """An entry from typed text, or a refusal that names what is wrong. `now` picks one of several runnings."""
    if year not in YEARS:
        raise GridhopError(f"{year} is not a year")
    call = entrant_call(rules, category, call)
    category = rules.category(category).id if category else stated_category(rules, call, {})
    start = start or rules.schedule.chosen_start(year, [current_running(rules, year, now or datetime.now(UTC)).start])
    own = {}
    for name, text in sent.items():
        if field := rules.field(name):
            own[name] = field.parse(text, call)
        elif held := next((each for each in details_of(rules) if each.is_held and each.name == name), None):
            own[name] = held.parse(text)
        else:
            raise GridhopError(f"the exchange of {rules.id} has no {name}")
    chosen = dict(parse_choice(rules, category, name, answer) for name, answer in choices.items())
    tagged = {tag_of(tag): text.upper() if tag == "LOCATION" else text for tag, text in headers.items() if text}
    return Entry(call, category, year, start, chosen, own, tagged)


def period_notice(log: Log, now: datetime) -> str:
    """When the contest runs, and how sure that is."""
    if not log.rules.is_contest:
        return "It is no contest, so it has no period and no score"
    period = log.expected_period
    notice = f"The contest runs from {period}"
    if not log.is_moved and log.rules.schedule.is_guess(log.entry.year):
        notice += "; that date is a guess, which --start or :start corrects"
    if not log.is_moved and log.rules.schedule.runs_several_times:
        notice += "; --start or :start picks another of the year's dates"
    if log.is_moved and (hour := midnight_notice(log.rules.schedule, period)):
        notice += f"; {hour}"
    if not log.is_moved and now < period.start:
        notice += ". Until then, QSOs are scored as practice"
    return notice


def free_path(folder: Path, log: Log) -> Path:
    """A name from the call, the contest and the year that no file in the folder has yet."""
    stem = f"{log.entry.call.replace('/', '-')}-{log.rules.id}-{log.entry.year}".lower()
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.gridhop" for number in range(1, 10_000))
    return next(folder / name for name in names if not os.path.lexists(folder / name))


def recent_logs() -> list[Path]:
    """Those that still exist, the last opened first."""
    try:
        lines = (data_folder() / "recent-logs.txt").read_bytes().splitlines()
    except OSError:
        return []
    return [Path(os.fsdecode(line)) for line in lines if b"\0" not in line and os.path.isfile(line)]


def remember_log(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_logs()]))[:_MOST_RECENT]
    with traced("noting the recent logs", OSError):  # a convenience, and no reason to keep a log shut
        data_folder().mkdir(parents=True, exist_ok=True)
        (data_folder() / "recent-logs.txt").write_bytes(b"".join(os.fsencode(each) + b"\n" for each in paths))
