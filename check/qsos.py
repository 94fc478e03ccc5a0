"""Findings about single QSOs: those that score nothing, and those that look wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from ..contests.amateur.bands import BANDS, band_label, whole_khz
from ..contests.amateur.modes import CLASSES
from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.rulebook.exchange import Field
from ..contests.scorer import Scorer
from ..contests.scoring.verdict import Status
from ..formats.edi.record import SPOILT
from ..formats.reading import LogReading
from ..gps.locator import is_grid
from ..text import counted
from .contradictions import has_rovers
from .doubts import doubt_findings
from .findings import Finding, about

_MOST_CALLS_NAMED = 10
# The entrant meant these, or the sponsor wants them left in.
_HARMLESS = (Status.DUPE, Status.EXCLUDED, Status.OTHER_BAND, Status.OTHER_MODE)


def qso_findings(log: Log, scorer: Scorer, reading: LogReading | None) -> Iterator[Finding]:
    rules = log.rules
    by_status: defaultdict[Status, list[Qso]] = defaultdict(list)
    for qso, verdict in scorer.scored:
        by_status[verdict.status].append(qso)
    if not log.qsos:
        yield Finding("the log has no QSOs", is_fault=True)
    counting = by_status.pop(Status.OK, [])
    for status, qsos in by_status.items():
        remarks = ((qso, _remark(qso, status, log)) for qso in qsos)
        is_fault = status not in _HARMLESS or (status is Status.DUPE and _repeats_cost_both(scorer))
        yield from about(_why_nothing(status, scorer), remarks, is_fault=is_fault)
    for name, qsos in _by_barred_channel(log, counting).items():
        yield from about(f"on {name}, which the rules bar", ((qso, _khz(qso)) for qso in qsos))
    yield from _band_only_findings(log, counting)
    worked = [*counting, *by_status[Status.DUPE]]
    yield from doubt_findings(log, worked)
    if rules.has_grids:
        yield from _grid_findings(log, scorer, worked)
    if reading and reading.format == "cabrillo":
        yield from _line_findings(log, reading)
    if reading and reading.format in rules.submission.formats and (mark := rules.submission.dupe_mark):
        unmarked = ((qso, "") for qso in by_status[Status.DUPE] if mark not in reading.source_line(qso.line).upper())
        yield from about(f"a repeat must be marked {mark}, as export does", unmarked, is_fault=True)


def _repeats_cost_both(scorer: Scorer) -> bool:
    policy = scorer.rules.judging
    return policy.cancel_repeats and policy.cancel_both and not scorer.terms.listener


def _band_only_findings(log: Log, counting: list[Qso]) -> Iterator[Finding]:
    rules = log.rules
    band_only = (qso for qso in counting if rules.names_band_only(qso))
    if rules.segments:
        edges = ((qso, rules.frequency_inside_segment(qso)) for qso in band_only)
        remarks = ((qso, f"is exported on {khz} kHz" if khz and BANDS[qso.band].is_hf else "") for qso, khz in edges)
        yield from about("the frequency only names the band, so the segment can't be checked", remarks)
    elif purpose := rules.submission.exact_frequencies:
        text = f"the frequency only names the band, and the sponsor wants exact ones {purpose}"
        yield from about(text, ((qso, "") for qso in band_only))


def _why_nothing(status: Status, scorer: Scorer) -> str:
    terms = scorer.terms
    bands = ", ".join(dict.fromkeys(band_label(band) for _, band in scorer.tallies))
    distance = scorer.rules.distance
    how = ", as far away or further" if distance and distance.longest_counts else ""
    how += f", and neither end has moved {distance.again_km} km" if distance and distance.again_km else ""
    detail = {
        Status.DUPE: ", and the sponsor cancels a repeat for both stations"
        if _repeats_cost_both(scorer)
        else f"{how}, which is no fault: leave dupes in",
        Status.OTHER_BAND: f"; it scores {terms.max_bands} at most ({bands}), and export marks the rest X-QSO"
        if terms.max_bands
        else "",
        Status.OUTSIDE_PERIOD: f", {scorer.period}",
        Status.OVER_TIME: f" of {terms.continuous_hours or terms.operating_hours} hours",
        Status.TOO_MANY_IN_A_ROW: f"; the limit is {terms.max_in_a_row}",
    }
    return f"no points: {status.reason}{detail.get(status, '')}"


def _remark(qso: Qso, status: Status, log: Log) -> str:
    if status is Status.OUTSIDE_SEGMENT:
        return _khz(qso)
    if status is Status.NOT_ELIGIBLE:
        return f"({log.rules.unmet_requirement(qso if log.terms.listener else replace(qso, my_call=log.entry.call))})"
    if status is Status.NO_OWN_GRID and (own := qso.sent.get("grid")):
        return f'sent "{own}"{_too_short(own, log)}'
    if status is Status.EXCLUDED and qso.call == SPOILT:
        return "(a spoilt serial)"
    if status not in (Status.NO_EXCHANGE, Status.BAD_EXCHANGE):
        return ""
    values = ((field, qso.received.get(field.name, "")) for field in log.rules.exchange if not field.optional)
    return ", ".join(
        f'has the {field.name} "{value}"{_too_short(value, log)}{_countrys(field, qso)}'
        if value
        else f"has no {field.name}"
        for field, value in values
        if not field.accepts(value, qso.call)
    )


def _countrys(field: Field, qso: Qso) -> str:
    return f", and its country's is {codes[0]}" if (codes := field.country_codes(qso.call)) else ""


def _too_short(value: str, log: Log) -> str:
    return ", where six characters are needed" if is_grid(value) and len(value) < log.rules.grid_length else ""


def _khz(qso: Qso) -> str:
    return f"on {whole_khz(qso.frequency_hz or 0)} kHz"


def _by_barred_channel(log: Log, qsos: list[Qso]) -> dict[str, list[Qso]]:
    barred: defaultdict[str, list[Qso]] = defaultdict(list)
    for qso in qsos if log.rules.barred else ():
        if qso.frequency_hz and (name := log.rules.barred_channel(qso)):
            barred[name].append(qso)
    return barred


def _grid_findings(log: Log, scorer: Scorer, worked: list[Qso]) -> Iterator[Finding]:
    terms = scorer.terms
    grids = Counter(qso.my_grid for qso in worked if is_grid(qso.my_grid))
    places = [(qso, qso.sent.get("grid", "")[: log.rules.grid_length]) for qso in worked]
    sent = Counter(place for _, place in places if is_grid(place))
    if len(sent) > 1 and not (terms.rover or terms.listener):
        home = sent.most_common(1)[0][0]
        elsewhere = ((qso, f"from {place}") for qso, place in places if place not in (home, ""))
        rule = "only a rover scores afresh in another grid" if terms.may_move else "only a rover may change grid"
        if not has_rovers(log.rules):
            rule = "a station keeps one locator"
        text = f"{rule}: most QSOs were made from {home}, but these were not"
        yield from about(text, elsewhere, is_fault=not terms.may_move)
    if 0 < len(grids) < terms.min_grids:
        yield Finding(f"{log.category.name} needs QSOs from {terms.min_grids} grids, and has only {', '.join(grids)}")


def _line_findings(log: Log, cabrillo: LogReading) -> Iterator[Finding]:
    """What our own writer always gets right."""
    call, qsos = log.entry.call, [qso for qso in log.qsos if not qso.excluded]

    def words(qso: Qso) -> list[str]:
        return cabrillo.source_line(qso.line).upper().split()

    if not log.terms.listener:
        others: defaultdict[str, list[int]] = defaultdict(list)
        for qso in (qso for qso in qsos if qso.my_call != call):
            others[qso.my_call].append(qso.line)
        for other, lines in islice(others.items(), _MOST_CALLS_NAMED):
            where = f"{counted(len(lines), 'line')}, from line {lines[0]}" if lines[1:] else f"line {lines[0]}"
            yield Finding(f"CALLSIGN is {call}, but the own call is {other} on {where}", is_fault=True)
    modes = ((qso, "") for qso in qsos if qso.mode in words(qso) and qso.mode not in CLASSES)
    yield from about(f"the mode is written out, and Cabrillo has only {', '.join(CLASSES)}", modes)
    if late := next((later for earlier, later in pairwise(log.qsos) if later.time < earlier.time), None):
        yield Finding(f"the QSOs are not in time order, first at line {late.line}; export sorts them")
