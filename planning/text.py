"""A whole plan as text, as it is typed, posted and quoted in mail."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from ..contests.amateur.references import programme_of
from ..errors import GridhopError
from ..formats.decoding import decode, limited_lines, read_file
from ..gps.locator import is_grid
from ..storage.records import Plan, PlannedStop, Sked, Tuning
from ..text import some_of
from .days import DAY, IN_UTC, WEEKDAY, at_clock, local_time_in
from .entries import HOURS, PlanLines, call_in, only_text, refuse_two_stations, tidied, with_plain_dashes
from .sites import POSITION, site_text

MOST_STOPS, MOST_LINES = 200, 2000
_ALL_IN_UTC = "Times are UTC."
_LONG_NIGHT = timedelta(hours=16)
_BULLET = re.compile(r"(?:(?:[-*•·\u2013]|[0-9]{1,3}[.)]) )*")
_TITLE = re.compile(r"(?:call:?|plan of) (\S+)(?: for (.+?)(?:, ([0-9]{4}-[0-9]{2}-[0-9]{2}))?)?", re.I)
_MAIL_HEADER = re.compile(r"(?:date|sent): |on .*wrote:$", re.I)
_TIME = r"\b(?:[01][0-9]|2[0-3]):?[0-5][0-9]z?\b"
_LIKE_AN_ENTRY = re.compile(
    rf"{HOURS}|^sked\b.*[0-9]|\b{WEEKDAY},? {_TIME}|^{DAY}[,: ].*[0-9]|^{_TIME}"
    rf"|^[0-9]{{1,2}}[/.][0-9]{{1,2}}[/. ].*{_TIME}",
    re.I,
)


@dataclass(frozen=True, slots=True)
class PlanReading:
    plan: Plan
    skeds: tuple[Sked, ...] = ()
    notes: tuple[str, ...] = ()  # what the reader must be told of how it was read
    heading: tuple[str, ...] = ()  # the remarks above the first stop or sked


def read_plan_file(path: Path, lines: PlanLines) -> PlanReading:
    return read_plan(decode(read_file(path))[0], path.name, lines)


def read_plan(text: str, name: str, lines: PlanLines) -> PlanReading:
    """Every line is taken, or the whole is refused."""
    reader, faults = _Reader(lines), dict[int, GridhopError]()
    rows = limited_lines(text, name)
    if len(rows) > MOST_LINES:
        raise GridhopError(f"{name} has more than the limit of {MOST_LINES:,} lines for a plan")
    for number, row in enumerate(rows, 1):
        try:
            reader.take(number, tidied(row))
        except GridhopError as error:
            faults[number] = error
    if reader.loose_heading and not faults:
        faults[reader.loose_heading] = GridhopError("nothing of that day follows. If it ends the line above, join them")
    if faults:
        first, *others = faults
        more = f" (see also line {some_of([*map(str, others)], 8)})" * bool(others)
        raise GridhopError(f"{name} line {first}: {faults[first]}{more}")
    if not (reader.stops or reader.skeds):
        raise GridhopError(f"{name} has no stops; a stop is a line such as Sat 1800-2030 FN32JP Mount Greylock")
    plan = Plan(reader.call, in_order(reader.stops), tuple(reader.remarks), reader.bands)
    skeds = tuple(sorted(reader.skeds, key=lambda sked: sked.time))
    notes = tuple(f"{name} line {number}: {note}" for number, note in reader.notes)
    return PlanReading(plan, skeds, notes, reader.heading)


def write_plan(plan: Plan, skeds: Sequence[Sked], lines: PlanLines, contest: str) -> str:
    days = lines.calendar.contest_days
    head = [f"Plan of {plan.call}" + (f" for {contest}, {days[0]}" if days else "")]
    head += [f"Bands: {' '.join(map(lines.tuning_text, plan.bands))}"] * bool(plan.bands)
    stops = [stop for stop in plan.stops if not stop.is_skipped]
    width = max((len(site_text(stop)) for stop in stops), default=0)
    entries = [lines.stop_text(stop, width) for stop in stops], [lines.sked_text(sked) for sked in skeds]
    return "\n".join(
        "".join(f"{row}\n" for row in part) for part in ([*head, _ALL_IN_UTC], plan.remarks, *entries) if part
    )


def in_order(stops: Sequence[PlannedStop]) -> tuple[PlannedStop, ...]:
    if len(stops) > MOST_STOPS:
        raise GridhopError(f"the plan has more than the limit of {MOST_STOPS} stops")
    return tuple(sorted(stops, key=lambda stop: stop.start))


@dataclass(slots=True)
class _Reader:
    lines: PlanLines
    call: str = ""
    bands: tuple[Tuning, ...] = ()
    stops: list[PlannedStop] = field(default_factory=list)
    skeds: list[Sked] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)
    heading: tuple[str, ...] = ()
    loose_heading: int = 0  # the line of a day that heads no stop yet, and so may be the end of the line above
    _number: int = 0
    _last_entry: int = -1  # the number of its line
    _quotes: int | None = None  # before the stops and skeds
    _not_before: datetime | None = None  # under a day's heading
    _above: datetime | None = None  # the start of the last stop, while it can lend its day to the next line
    _sked_span: tuple[datetime, datetime] | None = None  # in which a sked with no day may fall
    _is_under_skeds: bool = False  # that heading
    _is_signature: bool = False

    def take(self, number: int, row: str) -> None:
        line = row.lstrip("> ")
        quotes, self._number = row[: len(row) - len(line)].count(">"), number
        line = _BULLET.sub("", line, count=1)
        is_under_an_entry = self._last_entry == number - 1
        self._above = self._above if is_under_an_entry else None
        if line == "--":
            self._is_signature = True
            self._note("the signature below it is left out")
        elif line.startswith("#") and not (is_under_an_entry and line[1:2].isdigit()):
            self._mind_the_zone(line)
            self._sked_span = None  # it may name another day
        elif not re.search(r"\w", line) or line == _ALL_IN_UTC:
            return
        elif re.fullmatch(r"skeds:?", line, re.I) and (line[-1] == ":" or not is_under_an_entry):
            self._is_under_skeds = True
        elif self.lines.is_sked(line):
            if not self._is_under_skeds:
                refuse_two_stations(line)
                raise GridhopError("if it is a sked, begin it with the word sked. A # before a line leaves it out")
            self._take_entry(f"sked {line}", quotes)
        elif re.match(r"sked\b.*[0-9]", line, re.I) or self.lines.is_stop(line):
            self._take_entry(line, quotes)
        elif heading := re.fullmatch(rf"({DAY})(?: \(?{IN_UTC}\)?)?:?", with_plain_dashes(line), re.I):
            self._not_before = at_clock(self.lines.calendar.day(heading[1]), "0000")
            self._sked_span = self._not_before, self._not_before + timedelta(days=1)
            self.loose_heading = number if is_under_an_entry else self.loose_heading
        elif not (self._take_bands(line) or (not is_under_an_entry and self._take_title(line))):
            self._take_remark(line, is_under_an_entry)

    def _take_entry(self, line: str, quotes: int) -> None:
        self._last_entry = self._number
        if self._quotes not in (None, quotes):
            raise GridhopError("it is not quoted like the stops above, so it may be of another version of the plan")
        if self._quotes is None:
            self._quotes, self.heading = quotes, tuple(self.remarks)
        is_cut = re.search(rf"\b{DAY}\W*$", line, re.I)  # a mail program may have left the next stop's day here
        if line[:4].lower() == "sked":
            sked, span = self.lines.sked(line, *self._sked_span or ()), self._sked_span
            if said := only_text(sked):
                self._note(said)
            self._sked_span = None if is_cut else (sked.time, sked.time + _LONG_NIGHT)
            if span and span[0].date() != sked.time.date() and not re.search(rf"\b{DAY}", line, re.I):
                self._note(f"it has no day, and is read as {self.lines.calendar.moment(sked.time)}")
            if self._not_before and self._not_before.date() == sked.time.date():
                self.loose_heading = 0
            if self._above and (is_cut or not self._above <= sked.time < self._above + _LONG_NIGHT):
                self._above = None
            if not (twins := [each for each in self.skeds if is_same_sked(each, sked)]):
                return self.skeds.append(sked)
            if twins != [sked]:
                raise GridhopError(f"there is a sked with {sked.call} at that time and on that band already")
            return self._note("it repeats a sked, which is taken once")
        stop = self.lines.stop(line, self._not_before or self._above)
        self._above, self._sked_span = None if is_cut else stop.start, None
        if said := only_text(stop):
            self._note(said)
        if stop in self.stops:
            return self._note("it repeats a stop, which is taken once")
        if self.stops and stop.start < self.stops[-1].start:
            self._note("it is earlier than the stop above, and goes before it. The day changes at 0000 UTC")
        if stop.end.time() < stop.start.time() and _LONG_NIGHT < stop.end - stop.start < timedelta(days=1):
            self._note(f"it is read as a stop until {stop.end:%H%M} on the next day")
        if self._not_before and self._not_before.date() == stop.start.date():
            self.loose_heading = 0
        self._not_before = self._not_before and stop.start
        return self.stops.append(stop)

    def _take_title(self, line: str) -> bool:
        found = _TITLE.fullmatch(line)
        if not (call := call_in(found[1] if found else line)) or is_grid(call):
            return False
        if self.call not in ("", call):
            if not found:  # a sign-off
                return False
            raise GridhopError(f"the plan of {self.call} is above it; give each plan a file of its own")
        self.call, days = call, self.lines.calendar.contest_days
        if found and found[2]:
            self._mind_the_zone(line)
        if found and found[3] and days and found[3] != str(days[0]):
            self._note(f"it was written for {found[3]}; its weekdays are read as those of the contest on {days[0]}")
        return True

    def _take_bands(self, line: str) -> bool:
        """A line that says more than bands and frequencies is a remark."""
        if not (found := re.fullmatch(r"(?:bands?|freqs?|frequency|frequencies):? (.+)", line, re.I)):
            return False
        words = re.sub(r" (?=[kmg]hz\b)|\band ", "", found[1], flags=re.I).split()
        tunings = [self.lines.tuning(word.rstrip(",;")) for word in words]
        if all(tunings):
            self.bands = tuple(dict.fromkeys([*self.bands, *filter(None, tunings)]))
        return all(tunings)

    def _take_remark(self, line: str, is_under_an_entry: bool) -> None:
        """Only what can't be a mistyped stop, nor the end of one that a mail program has wrapped."""
        text, self._sked_span = with_plain_dashes(line), None
        if not _MAIL_HEADER.match(text):
            if is_under_an_entry and not _is_like_an_entry(text):
                raise GridhopError(
                    f'"{line[:30]}" is no stop or sked. If it is the end of the line above, join them; '
                    "if it is a remark, leave a blank line before it"
                )
            if _is_like_an_entry(text) or (_has_place(text.split()[0]) and not self._is_signature):
                self._last_entry = self._number
                try:
                    if self._is_under_skeds and not _has_place(text):
                        self.lines.sked(f"sked {line}")
                    self.lines.stop(line)
                except GridhopError as error:
                    raise GridhopError(f"{error}. A # before a line leaves it out") from None
            self._mind_the_zone(line)
        if not self._is_signature:
            self.remarks.append(line)

    def _mind_the_zone(self, line: str) -> None:
        if not (words := local_time_in(line)):
            return
        is_of_the_plan = re.search(r"\btimes\b|^\W*\w*\W*$", line, re.I) or len(line) < len(words) + 12
        if is_of_the_plan and not re.search(r"\b(?:utc|gmt|zulu)\b(?! ?[-+] ?[0-9])", line, re.I):
            raise GridhopError(f'"{words}" speaks of local time, and a plan is in UTC. Change the times, and this line')
        self._note(f'it says "{words}", but every time in the plan is read as UTC')

    def _note(self, text: str) -> None:
        self.notes.append((self._number, text))


def is_same_sked(one: Sked, other: Sked) -> bool:
    """Earlier releases kept a sked's seconds."""
    return (one.call, one.band, one.time.replace(second=0)) == (other.call, other.band, other.time.replace(second=0))


def _is_like_an_entry(text: str) -> bool:
    return bool(_LIKE_AN_ENTRY.search(text) or (_has_place(text) and re.search(rf"{_TIME}|\b{WEEKDAY}", text, re.I)))


def _has_place(text: str) -> bool:
    words = re.findall(r"[-/A-Z0-9]+", text.upper())
    return bool(POSITION.search(text)) or any(is_grid(word) or programme_of(word) for word in words)
