"""When a contest runs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from ..errors import GridhopError
from .table import Table

YEARS = range(1900, 3000)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, slots=True)
class Period:
    start: datetime
    end: datetime  # the first moment after the contest

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end

    @property
    def last_minute(self) -> datetime:
        return self.end - timedelta(minutes=1)

    def __str__(self) -> str:
        return f"{self.start:%Y-%m-%d %H%M} to {self.last_minute:%Y-%m-%d %H%M} UTC"


@dataclass(frozen=True, slots=True)
class Schedule:
    """The so-manieth weekday of a month, unless the sponsor has announced that year's date."""

    month: int
    weekday: int
    week: int
    start: time
    length: timedelta
    announced: Mapping[int, date]
    formula_is_guess: bool

    def in_year(self, year: int) -> Period:
        first = date(year, self.month, 1)
        day = first + timedelta(days=(self.weekday - first.weekday()) % 7, weeks=self.week - 1)
        return self.starting(datetime.combine(self.announced.get(year, day), self.start, UTC))

    def starting(self, start: datetime) -> Period:
        start = start.replace(second=0, microsecond=0)
        return Period(start, start + self.length)

    def is_guess(self, year: int) -> bool:
        return self.formula_is_guess and year not in self.announced


def read_schedule(table: Table) -> Schedule:
    start = table.get("start", str)
    if not re.fullmatch(r"([01][0-9]|2[0-3]):?[0-5][0-9]", start):
        table.refuse("start", 'a UTC time such as "1800"')
    try:
        dates = [date.fromisoformat(word) for word in table.words("dates", default=())]
    except ValueError:
        table.refuse("dates", 'dates such as "2026-07-04"')
    hours = table.get("hours", float)
    if not 0 < hours <= 8784:
        table.refuse("hours", "more than 0, and a year at most")
    return Schedule(
        month=table.number("month", 1, 12),
        weekday=_WEEKDAYS.index(table.one_of("weekday", _WEEKDAYS)),
        week=table.number("week", 1, 5),
        start=time(int(start[:2]), int(start[-2:])),
        length=timedelta(hours=hours),
        announced={day.year: day for day in dates},
        formula_is_guess=table.get("guess", bool, False),
    )


def parse_when(text: str, now: datetime) -> datetime:
    """`now`, or a time such as `2026-07-04 1400` or `2026-07-04T14:00Z`. With no zone it is UTC."""
    if text.strip().lower() == "now":
        return now.replace(second=0, microsecond=0)
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        moment = None
    if moment is None or moment.year not in YEARS:
        raise GridhopError(f'"{text}" is not a time: write it as 2026-07-04T14:00, in UTC, or as now')
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
