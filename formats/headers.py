"""An entry as header tags, and back."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from ..contests.amateur.calls import home_call, station_of
from ..contests.amateur.countries import country_of
from ..contests.catalogue import find_contest
from ..contests.log import Entry, Log, parse_choice, stated_category, stated_choices
from ..contests.qso import Qso
from ..contests.rulebook.category import SECTION
from ..contests.rulebook.exchange import Kind
from ..contests.rulebook.rules import Rules
from ..errors import GridhopError
from .cabrillo.tags import (
    CATEGORY_TAG,
    CONTEST_TAG,
    EDITION_TAG,
    FREE_TAGS,
    LEGAL_VALUES,
    OWN_TAGS,
    START_TAG,
    WRITERS_TAGS,
)
from .identify import named_contests, year_of

_MOST_WATTS_OF_LOW_POWER = 200  # no sponsor's low power is more


def entry_headers(log: Log) -> dict[str, str]:
    """Every tag that describes the entry, the entrant's own last. A repeated tag is several lines."""
    from .edi.keys import tag_of  # here, because reading a file needs none of it

    headers = derived_headers(log)
    countries = log.rules.submission.location_countries
    if countries and not ((country := country_of(log.entry.call)) and country.name in countries):
        headers["LOCATION"] = "DX"
    own = {re.sub(r"[^A-Z0-9-]+", "-", tag.upper()).strip("-"): value for tag, value in log.entry.headers.items()}
    _overlay(
        headers, {tag_of(tag): value for tag, value in own.items() if tag and tag not in (*WRITERS_TAGS, *OWN_TAGS)}
    )
    headers["OPERATORS"] = _operators(log, headers)
    return {tag: value for tag, value in headers.items() if value.strip()}


def listed_operators(headers: Mapping[str, str]) -> set[str]:
    """A call after an @ is the host's, who did not operate."""
    words = re.split(r"[\s,;]+", headers.get("OPERATORS", "").upper())
    return {station_of(word) for word in words if re.search("[0-9]", word) and not word.startswith("@")}


def _operators(log: Log, headers: Mapping[str, str]) -> str:
    """Those that the entrant has listed, after any others that the QSOs name."""
    stated = headers.get("OPERATORS", "")
    logged = dict.fromkeys(qso.operator for qso in log.qsos if not qso.excluded)
    # With no list, the QSOs from before the first `:op` were made by the station's owner.
    # But a single operator who is a guest may have typed it a few QSOs late.
    is_single = headers.get("CATEGORY-OPERATOR", "").upper() == "SINGLE-OP"
    named = [bool(qso.operator) for qso in log.qsos if not qso.excluded] if is_single and any(logged) else []
    was_only_late = named == sorted(named) and 2 * sum(named) > len(named)
    is_owner_one = any(logged) and not stated.strip() and not was_only_late
    calls = {home_call(call or log.entry.call): call for call in logged if call or is_owner_one}
    listed = {home_call(word) for word in re.split(r"[\s,;]+", stated.upper())}
    return " ".join([*(call or home for home, call in calls.items() if home not in listed), stated]).strip()


def own_headers(log: Log, stated: Mapping[str, str]) -> dict[str, str]:
    """Our tags, for whatever a reader would get wrong from the QSOs' dates and the `stated` headers alone."""
    rules, entry, headers = log.rules, log.entry, {}
    if not stated or any(other.id != rules.id for other in named_contests(rules.submission.contest, is_adif=False)):
        headers[CONTEST_TAG] = rules.id
    year = year_of([qso.time for qso in log.qsos], lambda _: rules) or entry.year
    is_moved = log.is_moved or replace(log, entry=replace(entry, year=year, start=None)).period != log.period
    might_pass_for_local = rules.time_zone is not None and log.period != log.expected_period
    if (is_moved or might_pass_for_local) and rules.is_contest:
        starts = (part.start for part in log.period.parts)  # of two weekends, it may be the second that was moved
        start = next((each for each in starts if rules.schedule.starting(each) == log.period), log.period.start)
        headers[START_TAG] = f"{start:%Y-%m-%d %H%M}"
    if _edition_in(rules.id, year if log.qsos else None) not in (None, rules.edition):
        headers[EDITION_TAG] = str(rules.edition)
    options = {name: option.id for name, option in log.declared_options.items()}
    category = stated_category(rules, entry.call, stated)
    read_back = replace(entry, category=category, choices=stated_choices(rules, category, stated))
    alike = replace(log, entry=read_back)
    if not stated or alike.overlay != log.overlay or _scoring_terms(alike) != _scoring_terms(log):
        chosen = (f"{name}={option}" for name, option in options.items() if option != rules.choices[name].default)
        headers[CATEGORY_TAG] = " ".join([entry.category, *chosen])
    return headers


def entry_from(
    rules: Rules, headers: Mapping[str, str], call: str, category: str | None, year: int, start: datetime | None
) -> Entry:
    """The entry that a file's headers state; `category` overrules them."""
    ours, *answers = headers.get(CATEGORY_TAG, "").lower().split() or [""]
    if category:
        category = rules.category(category).id
    else:
        category = ours if ours in rules.categories else stated_category(rules, call, headers)
    choices = stated_choices(rules, category, headers)
    for name, _, answer in (answer.partition("=") for answer in answers):
        if name in rules.category(category).choices:
            choices.update([parse_choice(rules, category, name, answer)])
    entry = Entry(call, category, year, start, choices)
    return replace(entry, headers=_free_headers(Log(rules, entry), headers))


def constant_exchange(log: Log, qsos: Sequence[Qso]) -> dict[str, str]:
    """What the station sends in every QSO, by majority: its code, and its grid unless it moves."""
    terms = log.terms
    kinds = () if terms.listener else (Kind.CODE,) if terms.rover else (Kind.CODE, Kind.GRID)
    sent = {}
    for name in (field.name for field in log.rules.exchange if field.kind in kinds):
        if values := Counter(qso.sent[name] for qso in qsos if name in qso.sent):
            sent[name] = values.most_common(1)[0][0]
    return sent


def derived_headers(log: Log) -> dict[str, str]:
    """Those that follow from the category and its options."""
    headers = dict(log.rules.submission.headers)
    for option in (log.category, *log.declared_options.values()):
        _overlay(headers, option.headers)
    return headers


def states_too_much_power(log: Log, headers: Mapping[str, str]) -> bool:
    return 0 < log.terms.max_watts <= _MOST_WATTS_OF_LOW_POWER and headers.get("CATEGORY-POWER", "").upper() == "HIGH"


def _overlay(headers: dict[str, str], later: Mapping[str, str]) -> None:
    for tag, value in later.items():
        headers[tag] = f"{headers[tag]}\n{value}".strip() if tag == "SOAPBOX" and tag in headers else value


def _free_headers(log: Log, headers: Mapping[str, str]) -> dict[str, str]:
    derived = derived_headers(log)
    chosen = {
        tag for name in log.options for option in log.rules.choices[name].options.values() for tag in option.headers
    }
    wanted = {*FREE_TAGS, *LEGAL_VALUES, *log.required_headers} - {*derived, *chosen}
    if states_too_much_power(log, headers):
        wanted.add("CATEGORY-POWER")  # an export must not declare less than the entrant did
    free = {
        tag: value for tag, value in headers.items() if tag in wanted or (tag.startswith("X-") and tag not in OWN_TAGS)
    }
    if derived.get(SECTION):
        free.pop(SECTION, "")  # the category says it, in the sponsor's word
    if free.get("X-TNAME") == log.rules.name:
        del free["X-TNAME"]
    ours = derived.get("SOAPBOX", "").split("\n")
    free["SOAPBOX"] = "\n".join(line for line in headers.get("SOAPBOX", "").split("\n") if line.upper() not in ours)
    return {tag: value for tag, value in free.items() if value}


def _edition_in(contest: str, year: int | None) -> int | None:
    try:
        return find_contest(contest).rules(year).edition
    except GridhopError:
        return None  # a rules file given by its path, which the reader will need to be given too


def _scoring_terms(log: Log) -> tuple[object, ...]:
    terms = log.terms
    bands = {qso.band for qso in log.qsos} & set(terms.bands)
    return bands, terms.modes, terms.rover, terms.listener, terms.continuous_hours, terms.operating_hours
