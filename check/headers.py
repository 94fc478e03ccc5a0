"""Findings about the entry: its headers, its category and its call."""

import re
from collections.abc import Iterator, Mapping
from itertools import combinations

from ..contests.amateur.calls import signs_rover, station_of
from ..contests.details import leading_watts
from ..contests.log import Log
from ..contests.scorer import Scorer
from ..formats.cabrillo.tags import LEGAL_VALUES, LINE_WIDTHS
from ..formats.cabrillo.writer import header_lines
from ..formats.edi.keys import key_of
from ..formats.headers import entry_headers, listed_operators, states_too_much_power
from ..formats.raw_log import quoted
from ..formats.reading import LogReading
from ..gps.locator import is_grid
from .assumptions import assumptions
from .edi import named
from .findings import Finding, about
from .soapbox import soapbox_findings


def header_findings(log: Log, scorer: Scorer, file: LogReading | None) -> Iterator[Finding]:
    """Of a Cabrillo or EDI file as it stands; with none, of the file that `export` would write."""
    headers = file.headers if file else entry_headers(log)
    yield from _missing(log, headers)
    yield from _illegal(log, headers)
    yield from _operators(log, headers)
    yield from clashing_options(log)
    yield from soapbox_findings(log, headers.get("SOAPBOX", ""), scorer.period)
    call, terms = log.entry.call, scorer.terms
    if not call:
        yield Finding("the log has no call of its own; give --call, or name the file after the call", is_fault=True)
    if states_too_much_power(log, headers):
        text = f"CATEGORY-POWER is HIGH, and {terms.max_watts} W is the most that this category allows"
        yield Finding(text, is_fault=True)
    for power in headers.get("X-SPOWE", "").split("\n"):  # a line for each band that differs
        if 0 < terms.max_watts < leading_watts(power.rpartition(":")[2]):
            text = f"SPowe is {quoted(power)}, and {terms.max_watts} W is the most that this category allows"
            yield Finding(text, is_fault=True)
    if terms.rover and not (signs_rover(call) or log.rules.anyone_moves):
        yield Finding(f"a rover signs /R, and CALLSIGN is {call}: make it {call}/R", is_fault=True)
    if signs_rover(call) and not (terms.rover or terms.checklog or log.rules.by_home_call) and log.rules.has_grids:
        yield Finding(f"{call} signs /R, but is entered and scored as {log.category.name}, not as a rover")
    if terms.checklog:
        yield Finding("this is a checklog: it helps to check the others, and is not ranked")
    if file and file.format == "cabrillo":
        yield from _of_a_file(log, scorer, headers)


def _missing(log: Log, headers: Mapping[str, str]) -> Iterator[Finding]:
    for tag in log.required_headers:
        if tag == "SOAPBOX" and log.terms.soapbox_date:
            continue  # soapbox_findings says which date
        if not headers.get(tag):
            name = named(key_of(tag)) if log.rules.submission.wants_edi else tag
            yield Finding(f"{name} is missing, and the sponsor requires it", is_fault=True)
        elif tag == "LOCATION" and headers[tag].upper() == "DX":
            yield Finding("LOCATION is DX, but from your country it is the state or section", is_fault=True)


def _illegal(log: Log, headers: Mapping[str, str]) -> Iterator[Finding]:
    rules = log.rules
    options = [*rules.categories.values(), *(o for choice in rules.choices.values() for o in choice.options.values())]
    for tag, legal in {**LEGAL_VALUES, **rules.submission.legal}.items():
        the_sponsors = (source.get(tag) for source in (rules.submission.headers, *(o.headers for o in options)))
        if (value := headers.get(tag, "").upper()) and value not in (*legal, *the_sponsors):
            yield Finding(f"{tag} can't be {quoted(value)}; it is one of {', '.join(legal)}", is_fault=True)
    if (email := headers.get("EMAIL")) and not re.search(r"[^@\s]@[^@\s]+\.\w", email[:300]):
        yield Finding(f"EMAIL {quoted(email)} is not a mail address", is_fault="EMAIL" in log.required_headers)
    if (grid := headers.get("GRID-LOCATOR")) and not is_grid(grid.upper()):
        yield Finding(f"GRID-LOCATOR {quoted(grid)} is not a grid", is_fault=True)
    lines, most = len(list(header_lines({"ADDRESS": headers.get("ADDRESS", "")}))), rules.submission.address_lines
    if lines > most and not rules.submission.wants_edi:
        width = LINE_WIDTHS["ADDRESS"]
        yield Finding(
            f"ADDRESS takes {lines} lines of {width} characters, and the sponsor allows {most}", is_fault=True
        )


def _operators(log: Log, headers: Mapping[str, str]) -> Iterator[Finding]:
    listed = listed_operators(headers)
    logged = {station_of(qso.operator) for qso in log.qsos if qso.operator}
    operators, most = sorted(max(listed, logged, key=len)), log.terms.max_operators
    found = f"the log has {len(operators)} operators ({' '.join(operators[:8])})"
    if most and len(operators) > most:
        yield Finding(f"{found}, and {log.category.name} allows {most}", is_fault=True)
    elif len(operators) > 1 and headers.get("CATEGORY-OPERATOR", "").upper() == "SINGLE-OP":
        yield Finding(f"{found}, but CATEGORY-OPERATOR is SINGLE-OP; :headers in the logger changes either")
    elif len(logged) == 1 and listed == logged - {station_of(log.entry.call)}:
        unnamed = ((qso, "") for qso in log.qsos if not (qso.operator or qso.excluded))
        yield from about(f"no operator is named, and the entry lists only {operators[0]}", unnamed)
    # Where only some QSOs name their operator, the rest are the licence holder's.
    known = listed | logged | {station_of(log.entry.call) for qso in log.qsos if logged and not qso.operator}
    if len(known) < (least := log.terms.min_operators):
        needs = f"{log.category.name} needs {least} operators or more"
        if known:
            yield Finding(f"{needs}, and the log names only {' '.join(sorted(known))}", is_fault=True)
        elif "OPERATORS" not in log.required_headers:
            yield Finding(f"{needs}; name them in OPERATORS")


def clashing_options(log: Log) -> Iterator[Finding]:
    """An option may settle another's header, as an unassisted overlay does."""
    for (name, first), (_, later) in combinations(log.options.items(), 2):
        for tag, value in later.headers.items():
            if tag != "SOAPBOX" and first.headers.get(tag, value) != value:
                text = f"{later.name} is only for {tag}: {value}"
                if name in log.entry.choices:
                    yield Finding(f"{text}, and the entry says {first.headers[tag]}", is_fault=True)
                else:
                    yield Finding(f"{text}; enter it only if that is true")


def _of_a_file(log: Log, scorer: Scorer, headers: Mapping[str, str]) -> Iterator[Finding]:
    """What our own writer always gets right."""
    for tag, wanted in (("CONTEST", log.rules.submission.contest), ("CALLSIGN", log.entry.call)):
        if (value := headers.get(tag, "")).upper() != wanted.upper():
            yield Finding(f"{tag} is {quoted(value) if value else 'missing'}; it must be {wanted}", is_fault=True)
    category = log.category
    yield from assumptions(log, headers)
    for tag, wanted in category.headers.items():
        if tag != "SOAPBOX" and wanted and headers.get(tag) and headers[tag].upper() != wanted.upper():
            yield Finding(f"for {category.name} the sponsor wants {tag}: {wanted}, not {quoted(headers[tag])}")
    for tag, width in LINE_WIDTHS.items():
        if max(map(len, headers.get(tag, "").split("\n"))) > width:
            yield Finding(f"a line of {tag} is longer than {width} characters")
    claimed = re.sub(r"[\s,.]", "", headers.get("CLAIMED-SCORE", ""))
    if claimed not in ("", "0", str(scorer.score)):
        yield Finding(f"CLAIMED-SCORE is {quoted(headers['CLAIMED-SCORE'])}, and the QSOs score {scorer.score}")
