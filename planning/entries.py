"""One line of a plan, read and written: a stop, a sked, or the bands."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from ..contests.amateur.bands import band_label
from ..contests.amateur.calls import home_call, is_call
from ..contests.amateur.frequencies import typed_tuning
from ..contests.amateur.spelling import is_whole_call, plain_call
from ..contests.log import Log
from ..errors import GridhopError
from ..gps.locator import is_grid
from ..places.directory import Directory
from ..storage.records import PlannedStop, Sked, Tuning
from ..text import plain
from .days import CLOCK, DAY, IN_UTC, WEEKDAY, Calendar, at_clock, local_time_in
from .sites import POSITION, FindPlace, grids_in, site_text, starts_with_place, with_site

LONGEST_NAME = 200
_LONGEST_STOP = timedelta(days=31)
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-"))
_GAP = r"[,;:| ]+"
_TO = r"(?: ?-{1,2} ?| (?:to|until|till) )"
_STOP = re.compile(
    rf"(?:(?P<day>{DAY}){_GAP})?(?P<start>{CLOCK})(?P<z>{IN_UTC})?{_TO}(?:(?P<last>{DAY}) )?(?P<end>{CLOCK})"
    rf"(?P<utc>{IN_UTC})?(?:{_GAP}(?:- )?|$)",
    re.I,
)
SKED_CLOCK = rf"(?P<clock>{CLOCK})(?:{IN_UTC}?{_TO}(?P<until>{CLOCK}))?(?P<utc>{IN_UTC})?"
SKED_GRID = r"(?:in )?(?P<grid>[A-R]{2}[0-9]{2}(?:[A-X]{2})?)"
_WHEN, _WHO = rf"(?P<day>{DAY}){_GAP}{SKED_CLOCK}", rf"(?:with )?(?P<call>[^,;| ]+)(?:{_GAP}{SKED_GRID})?"
_NO_DAY = rf"(?P<day>)(?=[0-9]{{4}}|[0-9]{{1,2}}:){SKED_CLOCK}"
_SKEDS = [
    re.compile(rf"sked{_GAP}{one}{_GAP}{other}{_GAP}(?:on )?(?P<tuning>[^;| ]*[^,;| ](?: [kmg]hz\b)?)", re.I)
    for one, other in ((_WHEN, _WHO), (_WHO, _WHEN), (_NO_DAY, _WHO))
]
_TIMES_AFTER = re.compile(rf"(?<=[,;:| ])(?={DAY}{_GAP}[0-9]){_STOP.pattern}", re.I)
HOURS = rf"(?<![-0-9:.])(?:[0-2][0-9]:?|[0-9]:)[0-5][0-9]{IN_UTC}?{_TO}[0-2][0-9]:?[0-5][0-9](?![-0-9.])"
_ANOTHER_LINE = re.compile(rf"\b{DAY}{_GAP}{HOURS}|\bsked{_GAP}{DAY}|{HOURS}{IN_UTC}? [A-R]{{2}}[0-9]{{2}}", re.I)
_LIKE_A_SKED = re.compile(rf"\b{DAY}{_GAP}(?:at )?{CLOCK}|\bskeds?\b", re.I)
_TWO_WORDS = re.compile(r"(?<![/\w])(?=([/\w]+)(?: ?[,&+] ?| and | or | )([/\w]+))", re.I)
_AROUND_NAME = ",;:|-\u2013\u2014 "


def tidied(line: str) -> str:
    return " ".join(plain(line).split())


def with_plain_dashes(line: str) -> str:
    """Letter for letter, so that a name can be cut from the line as it was typed."""
    return line.translate(_DASHES)


def call_in(word: str) -> str:
    """The call that the word is; "" if it is none."""
    call = plain_call(word)
    return call if is_call(call) and is_whole_call(call) else ""


def only_text(entry: Sked | PlannedStop) -> str:
    """What to say of a note or a name that seems to hold a sked; "" if it does not."""
    if isinstance(entry, Sked):
        text, kind, partner = entry.note, "a note", home_call(entry.call)
    else:
        text, kind, partner = entry.name * (entry.name != entry.listed_name), "the stop's name", ""
    calls = (word for word in re.findall(r"[/\w]+", text) if _is_station(word) and home_call(call_in(word)) != partner)
    if not (any(calls) or _LIKE_A_SKED.search(with_plain_dashes(text))):
        return ""
    return f'"{text}" is kept only as {kind}. A sked in it needs a line of its own'


def refuse_two_stations(line: str) -> None:
    """For a sked that can't be read."""
    for one, other in _TWO_WORDS.findall(line):
        if _is_station(one) and _is_station(other):
            raise GridhopError(f"one station a line: give {call_in(one)} and {call_in(other)} a sked each")


def _is_station(word: str) -> bool:
    """Among other words, where FN32JP, Q65B and 10GHz are none."""
    return bool(
        call_in(word) and not is_grid(word.upper()) and re.search(r"[A-Z][0-9]+[A-Z]{2}|[A-Z][0-9][A-Z]", word, re.I)
    )


@dataclass(frozen=True, slots=True)
class PlanLines:
    """What the lines of a plan mean in one log. Each is `tidied` first."""

    calendar: Calendar
    bands: tuple[str, ...]
    find: FindPlace

    @classmethod
    def of(cls, log: Log, now: datetime) -> "PlanLines":
        return cls(Calendar.of(log, now), log.rules.bands, Directory().find)

    def is_stop(self, line: str) -> bool:
        """Whether it is meant as one. 555-1234 is a telephone number."""
        found = _STOP.match(with_plain_dashes(_times_first(line)))
        return bool(found and (found["day"] or len(found["start"]) > 3))

    def is_sked(self, line: str) -> bool:
        """Whether it would be one, with `sked` before it."""
        found = _sked_in(f"sked {line}")
        return bool(found and not grids_in(found["call"]))

    def stop(self, line: str, not_before: datetime | None = None) -> PlannedStop:
        """A stop with no day is the next at that time after `not_before`."""
        line = _times_first(line)
        text = with_plain_dashes(line)
        if not (found := _STOP.match(text)):
            _refuse_local_time(text)
            raise GridhopError("write a stop as Sat 1800-2030 FN32JP and its name; a date is written 2027-06-12")
        if found["day"]:
            start = at_clock(self.calendar.day(found["day"]), found["start"])
        elif not_before:
            start = _next_at(found["start"], not_before)
        else:
            raise GridhopError(f"which day? Write it before the times, as in {self._first_day} {found[0].strip()}")
        last_day = self.calendar.day_from(start.date(), found["last"]) if found["last"] else start.date()
        end = at_clock(last_day, found["end"])
        end += timedelta(days=end < start and not found["last"])
        if not start < end <= start + _LONGEST_STOP:
            raise GridhopError("a stop must end after it starts, and within a month")
        rest = text[found.end() :]
        try:
            stop, name_at = with_site(PlannedStop(start, end, ""), rest, self.find)
        except GridhopError:
            _refuse_local_time(f"{found['end']} {rest.partition(' ')[0]}")
            raise
        name = _free_text(line[found.end() + name_at :], is_utc=bool(found["z"] or found["utc"]))
        listed = tidied(stop.listed_name).strip(_AROUND_NAME)
        return replace(stop, name=name or listed, listed_name=listed)

    def sked(self, line: str, not_before: datetime | None = None, until: datetime | None = None) -> Sked:
        """A sked with no day is the next at that time after `not_before`, if that is before `until`."""
        if not (found := _sked_in(line)):
            _refuse_local_time(with_plain_dashes(line))
            refuse_two_stations(line)
            raise GridhopError(f"write a sked as sked {self._first_day} 1830 K3ZZ 432.110, and any note")
        if found["day"]:
            time = at_clock(self.calendar.day(found["day"]), found["clock"])
        elif not (not_before and until and (time := _next_at(found["clock"], not_before)) < until):
            raise GridhopError(f"the sked needs a day before its time, as in {self._first_day} {found['clock']}")
        if (tuned := self.tuning(found["tuning"])) is None:
            refuse_two_stations(line)
            raise GridhopError(f'"{found["tuning"][:30]}" is not a band or a frequency')
        note = sked_note(found, line[found.end() :], is_utc=bool(found["utc"]))
        return Sked(time, call_in(found["call"]), tuned.band, tuned.frequency_hz, note, is_planned=True)

    def tuning(self, word: str) -> Tuning | None:
        tuned = typed_tuning(word.upper().replace(" ", ""), self.bands)
        return tuned and Tuning(*tuned)

    def stop_text(self, stop: PlannedStop, site_width: int = 0) -> str:
        start = self.calendar.hours(stop.start, stop.end) + "z" * bool(local_time_in(stop.name))
        start = f"{start}  {site_text(stop):{site_width}}"
        is_plain = not re.search("[0-9]|^[Ww]\\b", stop.name.partition(" ")[0])  # or it might be read as a place
        return f"{start}  {'' if is_plain else '- '}{stop.name}".rstrip()

    def sked_text(self, sked: Sked) -> str:
        when = self.calendar.moment(sked.time) + "z" * bool(local_time_in(sked.note))
        note = f"- {sked.note}" if re.match(r"[kmg]hz\b", sked.note, re.I) else sked.note
        return f"sked {when} {sked.call} {self.tuning_text(Tuning(sked.band, sked.frequency_hz))} {note}".rstrip()

    def tuning_text(self, tuned: Tuning) -> str:
        if not tuned.frequency_hz:
            return label if self.tuning(label := band_label(tuned.band)) == tuned else tuned.band
        whole = f"{tuned.frequency_hz / 1e6:.6f}"
        return short if self.tuning(short := re.sub("0{1,3}$", "", whole)) == tuned else f"{whole}MHz"

    @property
    def _first_day(self) -> str:
        return self.calendar.name(next(iter(self.calendar.contest_days), self.calendar.today))


def sked_note(found: re.Match[str], rest: str, *, is_utc: bool) -> str:
    """A sked has no place for its end or for the partner's grid, so they go before its note."""
    until = found["until"] and f"until {at_clock(date.min, found['until']):%H%M}"
    parts = (found["grid"] or "").upper(), until, _free_text(rest, is_utc=is_utc)
    return _free_text(", ".join(filter(None, parts)), is_utc=True)


def _next_at(clock: str, not_before: datetime) -> datetime:
    time = at_clock(not_before.date(), clock)
    return time + timedelta(days=time < not_before)


def _sked_in(line: str) -> re.Match[str] | None:
    matches = (form.match(with_plain_dashes(line)) for form in _SKEDS)
    return next((found for found in matches if found and call_in(found["call"])), None)


def _times_first(line: str) -> str:
    """`FN42BL Wachusett Sat 2200-2330` in the usual order. A sentence with times in its middle is left as it is."""
    text = with_plain_dashes(line)
    if not (starts_with_place(text) and (found := _TIMES_AFTER.search(text))):
        return line
    before, after = line[: found.start()].rstrip(_AROUND_NAME), line[found.end() :]
    is_sentence = after and (" " in POSITION.sub("", before).strip() or local_time_in(text) or starts_with_place(after))
    if is_sentence or re.search(rf"\b{WEEKDAY}", before, re.I):
        return line
    return f"{found[0].rstrip(_AROUND_NAME)} {before} {after}".rstrip()


def _free_text(text: str, *, is_utc: bool) -> str:
    text = text.strip(_AROUND_NAME)
    if found := _ANOTHER_LINE.search(with_plain_dashes(text)):
        raise GridhopError(f'"{found[0]}" seems to begin another stop or sked; give each a line of its own')
    if len(text) > LONGEST_NAME:
        raise GridhopError(f"a name or a note is longer than the limit of {LONGEST_NAME} characters")
    if not is_utc:
        _refuse_local_time(text)
    return text


def _refuse_local_time(text: str) -> None:
    if words := local_time_in(text):
        raise GridhopError(f'"{words}" speaks of local time. Write the times in UTC, with a z after them: 1830z')
