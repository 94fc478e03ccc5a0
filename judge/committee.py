"""The committee's file: what people decide about a log, which no program can."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from enum import StrEnum
from pathlib import Path

from ..contests.calls import station_of
from ..contests.log import Log, parse_choice
from ..contests.rules import Rules
from ..contests.table import Table, read_toml
from ..errors import GridhopError

FILE_NAME = "committee.toml"
_LONGEST_SHIFT_MINUTES = 50 * 366 * 1440  # a clock with no battery starts decades back


class Standing(StrEnum):
    ENTRY = "entry"
    LATE = "late"
    CHECKLOG = "checklog"
    DISQUALIFIED = "disqualified"


@dataclass(frozen=True, slots=True)
class Ruling:
    standing: Standing = Standing.ENTRY
    category: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    club: str | None = None
    file: str = ""  # the one to use, of several from this call
    shift_minutes: int = 0
    note: str = ""

    def applied_to(self, log: Log) -> Log:
        entry = log.entry
        category = self.category or entry.category
        try:
            choices = dict(parse_choice(log.rules, category, name, answer) for name, answer in self.choices.items())
        except GridhopError as error:
            raise GridhopError(f"{FILE_NAME}: {entry.call}: {error}") from error
        headers = entry.headers if self.club is None else {**entry.headers, "CLUB": self.club}
        log = replace(
            log, entry=replace(entry, category=category, choices={**entry.choices, **choices}, headers=headers)
        )
        if not self.shift_minutes:
            return log
        shift = timedelta(minutes=self.shift_minutes)
        return log.with_qsos([replace(qso, time=qso.time + shift) for qso in log.qsos])


def ruling_key(call: str) -> str:
    """The station. A listener's number may be written with a hyphen or a slash."""
    return station_of(call).replace("-", "/")


def read_rulings(path: Path, rules: Rules) -> dict[str, Ruling]:
    """The rulings by station; none if there is no file."""
    if not path.exists():
        return {}
    table = Table(read_toml(path), str(path))
    rulings = {}
    for call in table:
        station = ruling_key(call.strip().upper())
        if station in rulings:
            raise GridhopError(f"{path}: {station} has two tables; join them")
        rulings[station] = _read_ruling(table.table(call), rules)
    table.finish()
    return rulings


def _read_ruling(table: Table, rules: Rules) -> Ruling:
    return Ruling(
        standing=Standing(table.one_of("status", list(Standing), Standing.ENTRY)),
        category=table.one_of("category", rules.categories, ""),
        choices=table.texts("choices"),
        club=table.get("club", str) if "club" in table else None,
        file=table.get("file", str, ""),
        shift_minutes=table.number("shift_minutes", -_LONGEST_SHIFT_MINUTES, _LONGEST_SHIFT_MINUTES, 0),
        note=table.get("note", str, ""),
    )
