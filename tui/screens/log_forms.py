"""The forms for a new log and for its headers. They ask only for what the contest and category need."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from ...check.doubts import why_not_issued
from ...contests.amateur.calls import home_call, parse_call, signs_rover
from ...contests.amateur.countries import country_of
from ...contests.amateur.locations import LOCATIONS
from ...contests.amateur.references import parse_references
from ...contests.catalogue import Contest, all_contests, find_contest
from ...contests.log import Entry, Log, stated_category
from ...contests.qso import REFERENCES
from ...contests.rulebook.exchange import Kind
from ...contests.rulebook.period import parse_when
from ...contests.rulebook.rules import Rules
from ...contests.scorer import score
from ...formats.edi.keys import ENTRY_TAGS, OF_THE_STATION, key_of
from ...logbook.outings import last_entries
from ...storage.creating import current_running, current_year, entrant_call, free_path, new_entry
from ...storage.store import LogFile
from ...text import counted
from ..logger.state import LoggerState
from .beginnings import Beginnings
from .form import Form, Question, checked

FIRST_CONTEST = "cq-vhf-ssbcw"
_EVERYDAY = "portable"
_CHOOSING = "Space lists them all. A letter goes to the next that begins with it"
_WHERE = Question(
    "where", "Summit or park", hint="Such as G/LD-001 or US-0001, or several. It may stay empty", upper=True
)
_NEW_LINE = " | "
_PORTABLE_CALL = "As you sign it, perhaps with /P"
_UPPER = ("LOCATION", "OPERATORS", ENTRY_TAGS["RCall"])
_PROSE = ("OPERATORS", "ADDRESS", "SOAPBOX")
_HEADER_HINTS = {
    "NAME": "",
    "EMAIL": "",
    "LOCATION": "Your state, province or section",
    "OPERATORS": "Their calls, with blanks between",
    "CLUB": "Its full name",
    "ADDRESS": "A | starts a new line",
    "SOAPBOX": "A | starts a new line",
}
_EDI_ROWS = {  # the label and the hint
    "PAdr1": ("Site", "Where the station is"),
    "PAdr2": ("Site, more", "A second line for the site"),
    "PSect": ("Section", "As the sponsor writes it"),
    "RCall": ("Responsible", "The responsible operator's call"),
    "RPhon": ("Telephone", "The responsible operator's"),
    "STXEq": ("Transmitter", "Its make and model"),
    "SPowe": ("Power, W", "In watts"),
    "SRXEq": ("Receiver", "Its make and model"),
    "SAnte": ("Antenna", "Such as 9 el Yagi"),
    "SAntH": ("Height, m", "The antenna's, above ground and above sea, as in 10;450"),
    "TName": ("Contest name", "As the sponsor writes it"),
}
_EDI_TAGS = tuple(ENTRY_TAGS[key] for key in ("PAdr1", "RCall", *OF_THE_STATION))


class _EntryForm(Form):
    """`start` is the entry that the form begins with."""

    def _entry_rows(self, rules: Rules, start: Entry, tags: tuple[str, ...] = ()) -> list[Question]:
        hint = (
            "As you sign it" + ". A rover adds /R" * bool(_rover_categories(rules))
            if rules.is_contest
            else _PORTABLE_CALL
        )
        call_row = Question("call", "Call", start.call, hint=hint, upper=True)
        call = self.answer(call_row).strip()
        names = {category.id: category.name for category in reversed(list(rules.categories.values()))}
        usual = start.category if start.category in names else stated_category(rules, call, {})
        category_row = Question("category", "Category", usual, names)
        rows, chosen = [call_row, category_row], {}
        for choice in (rules.choices[name] for name in rules.category(self.answer(category_row)).choices):
            options = {option.id: option.name for option in choice.options.values()}
            old = start.choices.get(choice.id, "")
            rows.append(
                Question(f"choice {choice.id}", choice.name, old if old in options else choice.default, options)
            )
            chosen[choice.id] = self.answer(rows[-1])
        log = Log(rules, replace(start, call=call, category=self.answer(category_row), choices=chosen))
        for field in () if log.terms.listener else rules.exchange:
            if field.kind is Kind.GRID and not tags:
                where = "Where you start" if field.length == 4 else "All six characters"
                hint = f"{where}. Leave it empty and the GPS fills it in"
                rows.append(Question("sent grid", "Own grid", hint=hint, upper=True))
            elif field.kind is Kind.CODE and not field.implied(call):
                default = start.sent.get(field.name) or field.guess(call)
                rows.append(
                    Question(
                        f"sent {field.name}", f"Own {field.label.lower()}", default, hint="What you send", upper=True
                    )
                )
        for tag in dict.fromkeys((*log.required_headers, *tags)):
            name, hint = tag.capitalize(), _HEADER_HINTS.get(tag, "")
            if tag.startswith("X-") and (key := key_of(tag)) != tag:
                name, hint = _EDI_ROWS.get(key, (key, ""))
                hint += ". For one band, add | 432: and its own" * (key in OF_THE_STATION and len(rules.bands) > 1)
            if tag == "SOAPBOX" and log.terms.soapbox_date:
                hint = f"The {log.terms.soapbox_date}"
            if tag in log.required_headers:
                hint = (
                    f"{hint}{'. ' * bool(hint)}The sponsor needs this{'' if tags else '; :headers adds it later too'}"
                )
            text = start.headers.get(tag, "").replace("\n", _NEW_LINE)
            is_upper, line_break = tag in _UPPER, _NEW_LINE if tag in ("ADDRESS", "SOAPBOX") else " "
            text, is_prose = text.upper() if is_upper else text, tag in _PROSE or _NEW_LINE in text
            rows.append(Question(f"header {tag}", name, text, {}, hint, is_upper, line_break, is_prose))
        return rows

    def _entry(self, rules: Rules, start: Entry) -> Entry:
        answers = {row.key: self.answer(row).strip() for row in self.rows()}

        def group(kind: str) -> dict[str, str]:
            return {key.split()[1]: text for key, text in answers.items() if key.startswith(f"{kind} ")}

        call = checked("call", lambda text: entrant_call(rules, answers["category"], text), answers["call"])
        sent = {name: text for name, text in {**start.sent, **group("sent")}.items() if text}
        for field in rules.exchange:
            if field.name in sent:
                checked(f"sent {field.name}", lambda text, field=field: field.parse(text, call), sent[field.name])
        typed = {
            tag: "\n".join(line.strip() for line in text.split("|")).strip() for tag, text in group("header").items()
        }
        entry = new_entry(
            rules,
            call,
            start.year,
            category=answers["category"],
            start=start.start,
            choices=group("choice"),
            sent=sent,
            headers={**start.headers, **typed},
        )
        known = set(_doubts(Log(rules, start))) if start.call else set()
        for key, doubt in _doubts(Log(rules, entry)):
            if (key, doubt) not in known:
                self.ask_once(key, doubt)
        return entry

    def _typed_start(self, default: str = "") -> datetime | None:
        when = self.answer(Question("start", "", default)).strip()
        return checked("start", lambda text: parse_when(text, datetime.now(UTC)), when) if when else None


class NewLogForm(_EntryForm):
    """It begins as the last contest's log was, save where the settings say otherwise."""

    TITLE = "New log"
    finish = "Make the log"

    def __init__(self, beginnings: Beginnings, opener: Callable[[Path], None]) -> None:
        super().__init__()
        self._beginnings, self._open = beginnings, opener
        contests, problems = all_contests()
        contests = [contest for contest in contests if contest.rules().is_contest]
        self._contests = {contest.id: contest for contest in sorted(contests, key=lambda each: bool(each.successor))}
        self._problem = problems[0] if problems else ""
        self._call, self._earlier = _last_time(beginnings.call, self._contests)

    def rows(self) -> list[Question]:
        _, rules, year, rows = self._contest_rows()
        period = current_running(rules, year, datetime.now(UTC))
        hint = (
            f"Leave it empty for {period}{', a guess' * rules.schedule.is_guess(year)}. QSOs before that are practice"
        )
        hint += ". Another time in UTC, or now, moves the contest"
        return [*rows, *self._entry_rows(rules, self._as_before(rules)), Question("start", "Start", hint=hint)]

    def submit(self) -> None:
        contest, rules, year, _ = self._contest_rows()
        start = self._typed_start()
        headers, call = dict(self._beginnings.headers), self.answer(Question("call", "", self._offered_call(rules)))
        if (countries := rules.submission.location_countries) and (own := country_of(call.strip())):
            headers = {tag: text for tag, text in headers.items() if tag != "LOCATION" or own.name in countries}
        blank = Entry("", "", start.year if start else year, start, headers=headers)
        path = _created(self._beginnings.log_folder, contest, rules, self._entry(rules, blank))
        self.dismiss()
        self._open(path)

    def _as_before(self, rules: Rules) -> Entry:
        """Only what the form shows is taken from an earlier log, and only from one with the call that it shows."""
        offered = self._offered_call(rules)
        call = self.answer(Question("call", "", offered)).strip()
        own = [(id_, entry) for id_, entry in self._earlier if home_call(entry.call) == home_call(call)]
        same = next((entry for id_, entry in own if id_ == rules.id and entry.call == call), Entry(call, "", 0))
        headers = {tag: text for _, entry in reversed(own) for tag, text in entry.headers.items() if tag != "SOAPBOX"}
        return replace(same, call=offered, headers={**headers, **self._beginnings.headers})

    def _offered_call(self, rules: Rules) -> str:
        """It has /R only for a rover's category."""
        rovers, category = _rover_categories(rules), self.answer(Question("category", "", ""))
        is_rover = category in rovers if category in rules.categories else bool(rovers)
        return self._call if is_rover else _without_rover(self._call)

    def _contest_rows(self) -> tuple[Contest, Rules, int, list[Question]]:
        names = {id_: each.rules().name + " (old rules)" * bool(each.successor) for id_, each in self._contests.items()}
        usual = (*(id_ for id_, _ in self._earlier), FIRST_CONTEST)
        first = next((id_ for id_ in usual if id_ in names and not self._contests[id_].successor), next(iter(names)))
        rows = [Question("contest", "Contest", first, names, hint=self._problem or _CHOOSING)]
        contest = self._contests[self.answer(rows[0])]
        year = current_year(contest, datetime.now(UTC))
        rules = contest.rules(year)
        if len(contest.editions) > 1:
            rows.append(
                Question("edition", "Rules of", str(rules.edition), {str(each): str(each) for each in contest.editions})
            )
            rules = contest.rules(int(self.answer(rows[-1])))
        return contest, rules, year, rows


class PortableForm(Form):
    """The two questions before an everyday log."""

    TITLE = "Portable log"
    finish = "Start logging"

    def __init__(self, beginnings: Beginnings, opener: Callable[[Path], None]) -> None:
        super().__init__()
        self._beginnings, self._open = beginnings, opener
        call, _ = _last_time(beginnings.call, [_EVERYDAY])
        self._call = Question("call", "Call", _without_rover(call), hint=_PORTABLE_CALL, upper=True)

    def rows(self) -> list[Question]:
        return [self._call, _WHERE]

    def submit(self) -> None:
        call = checked("call", parse_call, self.answer(self._call).strip())
        references = " ".join(checked("where", parse_references, self.answer(_WHERE)))
        self.ask_once("call", why_not_issued(call))
        contest = find_contest(_EVERYDAY)
        rules, sent = contest.rules(), {REFERENCES: references} if references else {}
        entry = new_entry(rules, call, datetime.now(UTC).year, choices={}, sent=sent, headers=self._beginnings.headers)
        path = _created(self._beginnings.log_folder, contest, rules, entry)
        self.dismiss()
        self._open(path)


class HeadersForm(_EntryForm):
    """The station keeps running behind it."""

    TITLE = "Headers"
    finish = "Save"

    def __init__(self, state: LoggerState) -> None:
        super().__init__()
        self._logger_state = state

    def rows(self) -> list[Question]:
        log = self._logger_state.session.without_qsos
        of_edi = _EDI_TAGS if log.rules.submission.wants_edi else ()
        rows = self._entry_rows(log.rules, log.entry, (*_HEADER_HINTS, *of_edi, *log.entry.headers))
        hint = "In UTC, such as 2026-07-04T14:00, or now. Empty means the sponsor's date"
        return [*rows, Question("start", "Start", self._old_start, hint=hint)] if log.rules.is_contest else rows

    @property
    def _old_start(self) -> str:
        start = self._logger_state.session.entry.start
        return f"{start:%Y-%m-%dT%H:%M}" if start else ""

    def submit(self) -> None:
        session = self._logger_state.session
        entry = session.entry
        if self.answer(Question("start", "", self._old_start)) != self._old_start:
            entry = replace(entry, start=self._typed_start())
        entry = self._entry(session.rules, entry)
        effects = _effects(Log(session.rules, session.entry, session.qsos), entry)
        session.repairs.set_headers(entry)
        self._logger_state.messages.say(". ".join(["Saved the headers", *effects]), lasting=bool(effects))
        self.dismiss()


def _effects(log: Log, entry: Entry) -> list[str]:
    """How many QSOs stop counting with this entry, and how many begin."""
    if not log.rules.is_contest or replace(entry, headers=log.entry.headers) == log.entry:
        return []
    before, after = (Counter(score(each).times) for each in (log, replace(log, entry=entry)))
    changes = {"stopped": (before - after).total(), "began": (after - before).total()}
    return [f"{counted(count, 'QSO')} {verb} counting" for verb, count in changes.items() if count]


def _doubts(log: Log) -> Iterator[tuple[str, str]]:
    """What is probably wrong with the entry, each with its question's key. Some are empty."""
    call, terms, rules = log.entry.call, log.terms, log.rules
    yield "call", "" if terms.listener else why_not_issued(call)
    if rules.is_contest and terms.rover and not (signs_rover(call) or rules.anyone_moves):
        yield "call", f"a rover signs /R, and {call} lacks it"
    if signs_rover(call) and rules.is_contest and not (terms.rover or terms.checklog):
        key = "category" if _rover_categories(rules) else "call"
        yield key, f"{call} signs /R, and {log.category.name} is not for rovers"
    location = log.entry.headers.get("LOCATION", "").upper()
    if location and rules.submission.location_countries and "LOCATION" in log.required_headers:
        yield "header LOCATION", f"{location} is no state, province or section" * (location not in LOCATIONS)
    for operator in re.findall(r"[A-Z/]*[0-9][A-Z0-9/]*", log.entry.headers.get("OPERATORS", "").upper()):
        yield "header OPERATORS", why_not_issued(operator)


def _rover_categories(rules: Rules) -> list[str]:
    return [category.id for category in rules.categories.values() if category.terms.get("rover")]


def _without_rover(call: str) -> str:
    return call.rpartition("/")[0] if signs_rover(call) else call


def _last_time(call: str, contests: Collection[str]) -> tuple[str, list[tuple[str, Entry]]]:
    """The call to offer, and the latest entries in these contests. Any /R or /P comes only from one of those."""
    entries = list(last_entries())
    alike = [(id_, entry) for id_, entry in entries if id_ in contests]
    call = call or next((home_call(entry.call) for _, entry in entries), "")
    last = next((entry.call for _, entry in alike if home_call(entry.call) == call), call)
    return (last if last.startswith(call) else call), alike  # a prefix was for one trip


def _created(folder: Path, contest: Contest, rules: Rules, entry: Entry) -> Path:
    path = free_path(folder, Log(rules, entry))
    LogFile.create(path, contest, rules.edition, entry)
    return path
