"""When a contest runs."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise

from ...errors import GridhopError
from ..amateur.bands import BANDS, band_label
from ..table import Table

YEARS = range(1900, 3000)
_STILL_CURRENT = timedelta(days=14)  # time to import and type up what was worked
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, slots=True)
class Period:
    """It may have gaps, as between two weekends: whatever counts its days or hours goes through `parts`."""

    start: datetime
    end: datetime  # the first moment after the contest
    bands: tuple[str, ...] = ()  # where each band has a day of its own
    gaps: tuple["Period", ...] = ()  # in order

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end and not (self.gaps and any(moment in gap for gap in self.gaps))

    @property
    def parts(self) -> tuple["Period", ...]:
        """Its unbroken stretches, in order. Most contests have one."""
        starts, ends = (self.start, *(gap.end for gap in self.gaps)), (*(gap.start for gap in self.gaps), self.end)
        return tuple(Period(start, end, self.bands) for start, end in zip(starts, ends, strict=True))

    def part_at(self, moment: datetime) -> "Period":
        """The part that is on, or next; once all are over, the last."""
        *earlier, last = self.parts
        return next((part for part in earlier if moment < part.end), last)

    def time_between(self, start: datetime, end: datetime) -> timedelta:
        """How much of the contest lies between two moments."""
        return sum((max(timedelta(), min(end, part.end) - max(start, part.start)) for part in self.parts), timedelta())

    @property
    def last_minute(self) -> datetime:
        return self.end - timedelta(minutes=1)

    def __str__(self) -> str:
        on = f" on {', '.join(map(band_label, self.bands))}" if self.bands else ""
        parts = (f"{part.start:%Y-%m-%d %H%M} to {part.last_minute:%Y-%m-%d %H%M}" for part in self.parts)
        return f"{' and '.join(parts)} UTC{on}"


def _joined(parts: Sequence[Period]) -> Period:
    gaps = tuple(Period(part.end, following.start) for part, following in pairwise(parts))
    return Period(parts[0].start, parts[-1].end, gaps=gaps)


@dataclass(frozen=True, slots=True)
class Schedule:
    """The so-manieth weekday of one or several months, unless the sponsor has announced a date."""

    months: tuple[int, ...]
    weekday: int
    weeks: tuple[tuple[int, tuple[str, ...]], ...]  # each with its bands; with none if it is for all
    start: time
    length: timedelta
    announced: tuple[date, ...]
    formula_is_guess: bool
    follows_file: bool = False  # a file that is read has the period of its own dates
    zone: tzinfo = UTC  # of `start`, and of the days
    is_one_log: bool = False  # the months' dates are the parts of one running, each of `length`

    @property
    def runs_several_times(self) -> bool:
        """In one year."""
        return len(self.months) * len(self.weeks) > 1 and not self.is_one_log

    def runnings(self, year: int) -> list[Period]:
        """All of the year's, in order. An announced date takes the place of the nearest."""
        return list(_runnings(self, year))

    def in_year(self, year: int, times: Iterable[datetime] = ()) -> Period:
        """The year's running; of several, the one that holds most of the times, or else the nearest to them."""
        runnings = self.runnings(year)
        if len(runnings) == 1 or not (counts := Counter(times)):
            return runnings[0]
        commonest = counts.most_common(1)[0][0]

        def merit(period: Period) -> tuple[int, timedelta]:
            held = sum(count for time, count in counts.items() if time in period)
            return held, timedelta() if held else -abs(period.start - commonest)

        return max(runnings, key=merit)

    def current(self, year: int, now: datetime) -> Period | None:
        """Of the year's runnings, the one that is on, just over, or next. None once the year's last is long over."""
        for period, following in pairwise([*self.runnings(year), self.runnings(year + 1)[0]]):
            # With a running every week, a log that is made days before one must not be taken for the last.
            share = (following.start - period.end) / 3 if self.runs_several_times else _STILL_CURRENT
            if now < period.end + min(_STILL_CURRENT, share):
                return period
        return None

    def chosen_start(self, year: int, times: Iterable[datetime]) -> datetime | None:
        """What an entry must note to say which running it is of; None if the year says that, or the times don't."""
        if not self.runs_several_times:
            return None
        times = list(times)
        running = self.in_year(year, times)
        return running.start if any(time in running for time in times) else None

    def is_one_of_several(self, start: datetime) -> bool:
        """Whether this start only picks a running of a contest that has several in a year."""
        return self._picked_by(start) is not None

    def starting(self, start: datetime) -> Period:
        """Where a running has parts, a start near them moves the nearest, and the QSOs of the others still count."""
        whole = start.replace(second=0, microsecond=0)
        moved = Period(whole, whole + self.length)
        if self.is_one_log:
            usual = self.runnings(start.year)[0]
            if usual.start - _STILL_CURRENT <= whole <= usual.end + _STILL_CURRENT:
                nearest = min(usual.parts, key=lambda part: abs(part.start - whole))
                return _joined([moved if part == nearest else part for part in usual.parts])
        return self._picked_by(start) or moved

    def _picked_by(self, start: datetime) -> Period | None:
        """A day alone, which reads as midnight, picks its running, unless a start at midnight would reach into that."""
        for period in self.runnings(start.year) if self.runs_several_times else ():
            is_its_day = start == datetime.combine(period.start.date(), time(), UTC)
            if start == period.start or (is_its_day and start + self.length <= period.start):
                return period
        return None

    def is_guess(self, year: int) -> bool:
        return self.formula_is_guess and all(day.year != year for day in self.announced)


@lru_cache(maxsize=256)
def _runnings(schedule: Schedule, year: int) -> tuple[Period, ...]:
    firsts = (date(year, month, 1) for month in schedule.months)
    usual = [
        (first + timedelta(days=(schedule.weekday - first.weekday()) % 7, weeks=week - 1), bands)
        for first in firsts
        for week, bands in schedule.weeks
    ]
    announced = (day for day in schedule.announced if day.year == year)
    moved = {min((old for old, _ in usual), key=lambda old: abs(old - day)): day for day in announced}
    starts = ((datetime.combine(moved.get(day, day), schedule.start, schedule.zone), bands) for day, bands in usual)
    periods = tuple(Period(at := start.astimezone(UTC), at + schedule.length, bands) for start, bands in starts)
    return (_joined(periods),) if schedule.is_one_log else periods


ALWAYS = Period(datetime(YEARS.start, 1, 1, tzinfo=UTC), datetime(YEARS.stop, 1, 1, tzinfo=UTC))


class Endless(Schedule):
    """That of a log which is no contest: whatever the year or the start, every QSO is in its period."""

    def __init__(self) -> None:
        super().__init__((1,), 0, ((1, ()),), time(), ALWAYS.end - ALWAYS.start, (), False)

    def runnings(self, year: int) -> list[Period]:
        return [ALWAYS]

    def starting(self, start: datetime) -> Period:
        return ALWAYS


def midnight_notice(schedule: Schedule, period: Period) -> str:
    """For a period that was moved, perhaps by a date alone. Empty unless that has lost it the usual hour."""
    start = next((part.start for part in period.parts if part.start.time() == time()), None)
    if start is None:
        return ""
    starts = (part.start for running in schedule.runnings(start.year) for part in running.parts)
    usual = min(starts, key=lambda each: abs(each - start))
    if usual.time() == time():
        return ""
    return (
        f"the start is 0000 UTC, not the usual {usual:%H%M}; for that hour, give it as {start:%Y-%m-%d}T{usual:%H:%M}"
    )


def read_time_zone(table: Table) -> tzinfo | None:
    if "time_zone" not in table:
        return None
    from zoneinfo import ZoneInfo  # few contests have a zone, and the others start sooner without

    try:
        return ZoneInfo(table.get("time_zone", str))
    except (KeyError, ValueError, OSError, ImportError):
        table.refuse("time_zone", 'the name of a time zone that this computer knows, such as "Europe/Stockholm"')


def read_schedule(table: Table, bands: Collection[str], time_zone: tzinfo | None) -> Schedule:
    start = table.get("start", str)
    if not re.fullmatch(r"([01][0-9]|2[0-3]):?[0-5][0-9]", start):
        table.refuse("start", 'a time such as "1800"')
    is_local = table.get("local", bool, False)
    if is_local and not time_zone:
        table.refuse("local", "a time_zone as well, at the top of the file")
    try:
        dates = [date.fromisoformat(word) for word in table.words("dates", default=())]
    except ValueError:
        table.refuse("dates", 'dates such as "2026-07-04"')
    hours = table.get("hours", float)
    if not 0 < hours <= 8784:
        table.refuse("hours", "more than 0, and a year at most")
    is_one_log = table.get("one_log", bool, False)
    if is_one_log and (hours > 168 or isinstance(table.peek("week"), dict)):
        table.refuse("one_log", "one week for all bands, and 168 hours at most in each month")
    return Schedule(
        months=_read_months(table),
        weekday=_WEEKDAYS.index(table.one_of("weekday", _WEEKDAYS)),
        weeks=_read_weeks(table, bands),
        start=time(int(start[:2]), int(start[-2:])),
        length=timedelta(hours=hours),
        announced=tuple(dates),
        formula_is_guess=table.get("guess", bool, False),
        follows_file=table.get("follows_file", bool, False),
        zone=time_zone if is_local and time_zone else UTC,
        is_one_log=is_one_log,
    )


def _read_weeks(table: Table, bands: Collection[str]) -> tuple[tuple[int, tuple[str, ...]], ...]:
    if not isinstance(table.peek("week"), dict):
        return ((table.number("week", 1, 5), ()),)
    by_band = table.table("week")
    weeks = {band: by_band.number(band, 1, 4) for band in bands}
    for band in by_band:  # a file that extends another may have dropped a band, and can't drop its week
        if band in BANDS:
            by_band.number(band, 1, 4)
    return tuple((week, tuple(band for band in weeks if weeks[band] == week)) for week in sorted({*weeks.values()}))


def _read_months(table: Table) -> tuple[int, ...]:
    months = table.peek("month")
    if not isinstance(months, list):
        return (table.number("month", 1, 12),)
    if not months or not all(type(month) is int and 1 <= month <= 12 for month in months):
        table.refuse("month", "a whole number from 1 to 12, or a list of them")
    return tuple(sorted(set(months)))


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
