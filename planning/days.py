"""The days and times of a plan, read and written. All are UTC."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property

from ..contests.log import Log
from ..contests.rulebook.period import YEARS, Period
from ..errors import GridhopError

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_LATELY = timedelta(days=30)  # a date with no year that is longer ago is next year's
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?)"
_MONTH = (
    r"(?:(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\b\.?)"
)
_NUMBER = r"[0-9]{1,2}(?:st|nd|rd|th)?"
_DATE = rf"(?:[0-9]{{4}}[-/.][0-9]{{1,2}}[-/.][0-9]{{1,2}}|(?:{_NUMBER} {_MONTH}|{_MONTH} {_NUMBER})(?:,? [0-9]{{4}})?)"
DAY = rf"(?:{WEEKDAY},? {_DATE}|{_DATE}|{WEEKDAY})"
CLOCK = r"(?:[0-9]{1,2}[:.h]?[0-9]{2}(?::00)?)"
IN_UTC = r"(?: ?(?:z|utc|gmt|zulu)\b(?![-+][0-9]{1,2}\b))"

_ZONES = re.compile(
    r"\b(?:(?:[ECMPA]|AK)[SD]T|[CEW]ES?T|BST|MES?Z|(?:AE|AC|AW|NZ)[SD]T"
    r"|(?i:[ecmp]dt|[cmp]st|cest|[0-9]{1,4} ?[ap]\.?m)\b"
    r"|(?i:(?:UTC|GMT) ?[-+] ?[0-9]{1,2}|(?:local|eastern|central|mountain|pacific|daylight|summer) times?"
    r"|times?\b.{0,20}\b(?:local|eastern|central|mountain|pacific|[ecmp]t|est)|local(?=\)|\.?$)))\b"
    r"|(?i:(?<=[0-9])[ap]m\b|^local\b(?! [a-z]))"
)


def local_time_in(text: str) -> str:
    """The words that speak of a time that is not UTC; "" if there are none."""
    return found[0] if (found := _ZONES.search(text)) else ""


@dataclass(frozen=True)
class Calendar:
    """What a day's name means in one log."""

    period: Period | None  # a log that is no contest has none
    today: date

    @classmethod
    def of(cls, log: Log, now: datetime) -> "Calendar":
        return cls(log.expected_period if log.rules.is_contest else None, now.date())

    @cached_property
    def contest_days(self) -> list[date]:
        if not (period := self.period):
            return []
        hours = (period.start + timedelta(hours=n) for n in range((period.end - period.start) // timedelta(hours=1)))
        return sorted({each.date() for each in (period.start, *hours, period.last_minute) if each in period})

    def day(self, text: str) -> date:
        """Of text that fits DAY."""
        named = re.match(WEEKDAY, text, re.I)
        weekday = WEEKDAYS.index(text[:3].title()) if named else None
        if not (rest := text[named.end() if named else 0 :].strip(", ")):
            return self._weekday(weekday or 0)
        day = self._date(rest.lower())
        if weekday not in (None, day.weekday()):
            raise GridhopError(f"{day} is a {day:%A}, not a {text[:3].title()}")
        return day

    def day_from(self, first: date, text: str) -> date:
        """As `day`, but a weekday alone is the first such from that day on."""
        if re.fullmatch(WEEKDAY, text, re.I):
            return first + timedelta(days=(WEEKDAYS.index(text[:3].title()) - first.weekday()) % 7)
        return self.day(text)

    def day_ahead(self, text: str) -> date:
        """As `day`, but on the road a weekday alone is the contest's next such, or failing that the calendar's."""
        coming = self.day_from(self.today, text)
        alike = (day for day in self.contest_days if day.weekday() == coming.weekday() and day >= self.today)
        return next(alike, coming) if re.fullmatch(WEEKDAY, text, re.I) else coming

    def name(self, day: date) -> str:
        """The weekday, with the date if that alone would not say which day it is."""
        alike = [each for each in self.contest_days if each.weekday() == day.weekday()]
        return WEEKDAYS[day.weekday()] + ("" if alike == [day] else f" {day}")

    def moment(self, moment: datetime) -> str:
        return f"{self.name(moment.date())} {moment:%H%M}"

    def hours(self, start: datetime, end: datetime) -> str:
        return f"{self.moment(start)}-{f'{end.date()} ' * (end - start >= timedelta(days=1))}{end:%H%M}"

    def _weekday(self, weekday: int) -> date:
        name, days = WEEKDAYS[weekday], self.contest_days
        if not days:
            example = self.day_from(self.today, name)
            raise GridhopError(f"this log is no contest, so {name} could be any; write the date, as in {example}")
        alike = [day for day in days if day.weekday() == weekday]
        if len(alike) > 1:
            raise GridhopError(f"{name} could be {alike[0]} or {alike[1]}; write the date")
        around = (day + timedelta(days=step) for step in (0, 1, -1, 2, -2, 3, -3) for day in days)
        return next(day for day in around if day.weekday() == weekday)

    def _date(self, text: str) -> date:
        numbers = [int(each) for each in re.findall("[0-9]+", text)]
        month = next((number for number, name in enumerate(_MONTHS, 1) if name in text), 0)
        near = self.period.start.date() if self.period else self.today
        years = numbers[1:] or range(near.year - 1, near.year + 2)
        days = []
        for parts in [(year, month, numbers[0]) for year in years] if month else [numbers]:
            try:
                days += [date(*parts)] * (parts[0] in YEARS)
            except ValueError:
                continue
        if not days:
            raise GridhopError(f'there is no such day as "{text}"')
        return min(days, key=lambda day: (not self.period and day < near - _LATELY, abs(day - near)))


def at_clock(day: date, clock: str) -> datetime:
    """Of text that fits CLOCK. 2400 is the end of the day."""
    hour, minute = divmod(int(re.sub("[^0-9]", "", clock[:-3] if len(clock) > 5 else clock)), 100)
    if minute > 59 or (hour, minute) > (24, 0):
        raise GridhopError(f'"{clock}" is not a time: write it as 1830, in UTC')
    return datetime.combine(day, time(), UTC) + timedelta(hours=hour, minutes=minute)
