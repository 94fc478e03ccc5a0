"""Takes a log in: its claimed score, its category and standing, and what the committee should know about it."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ...check.assumptions import assumptions
from ...check.findings import Finding
from ...check.headers import clashing_options, header_findings
from ...check.limits import sharing_a_band
from ...check.serials import wrong_numbering
from ...check.soapbox import too_old_date, unheeded_wishes
from ...contests.amateur.modes import allowed_mode, mode_class
from ...contests.log import Log
from ...contests.qso import Qso
from ...contests.rulebook.exchange import Kind
from ...contests.rulebook.period import Period
from ...contests.rulebook.policy import CATEGORY, MissingSerials
from ...contests.rulebook.rules import Rules
from ...contests.scorer import Scorer, score
from ...contests.scoring.verdict import Status
from ...formats.headers import listed_operators
from ...text import counted, some_of
from ..committee import FILE_NAME, Ruling, Standing
from ..entrant import Entrant, QsoSide, Received
from .own_code import with_one_own_code


def admit(received: Received, period: Period) -> Entrant:
    ruling = received.ruling
    log = ruling.applied_to(received.log)
    log, of_codes = with_one_own_code(log)
    policy = log.rules.judging
    settled = [*map(str.lower, ruling.choices), *([CATEGORY] if ruling.category else ())]
    notes, assumed = [*received.notes, *of_codes], list(assumptions(log, received.headers, settled))
    if (overlay := log.overlay) and (barred := _overlay_barred(log, period, ruling)):
        notes += (*(f"{finding}." for finding in barred), f"It is left out of the {overlay.name} overlay.")
        kept = {name: id_ for name, id_ in log.entry.choices.items() if log.options.get(name) is not overlay}
        log = replace(log, entry=replace(log.entry, choices=kept))
    scorer = score(log, period)
    checklog = scorer.terms.checklog
    if any(verdict.too_many_band_changes for _, verdict in scorer.scored):
        if names_no_transmitter(log):
            notes.append("No QSO names its transmitter, so the band changes could not be checked.")
        elif policy.band_changes_reclassify and not ruling.category:
            was, log = log.category, replace(log, entry=replace(log.entry, category=policy.band_changes_reclassify))
            notes.append(f"Moved from {was.name} to {log.category.name} for too many band changes in an hour.")
            scorer = score(log, period)
    if _lacks_serials(log):
        checklog |= policy.missing_serials is MissingSerials.CHECKLOG and not ruling.category
        notes.append("Most QSOs lack a serial number, which is a ground for making the log a checklog.")
    if not (ruling.category or ruling.choices):
        notes += (f"{finding}." for finding in unheeded_wishes(log, log.entry.headers.get("SOAPBOX", "")))
    notes += (*_warnings(log, scorer), *(f"{finding}." for finding in assumed))

    standing = Standing.CHECKLOG if checklog else ruling.standing
    if is_of_another_date := not any(qso.time in period for qso in log.qsos):
        standing = Standing.OTHER_DATE
        notes = [
            f"No QSO is in the contest period, {period}. The period is the same for every log, so this one is not "
            "ranked, and the others are checked as if it had not come. "
            f"If only its date or clock is wrong, `shift_minutes` in {FILE_NAME} moves its times."
        ]
    if ruling.standing is Standing.DISQUALIFIED:
        standing = ruling.standing
    station_of = log.rules.station_of
    entrant = Entrant(
        received,
        log,
        station_of(log.entry.call),
        standing,
        scorer.terms.listener,
        scorer.terms.rover,
        scorer.score,
        is_of_another_date,
        notes=notes,
    )
    entrant.sides = [
        QsoSide(
            entrant, qso, verdict, station_of(qso.call), qso.minute, _channel(qso, log.rules), _copied(qso, log.rules)
        )
        for qso, verdict in scorer.scored
    ]
    if scorer.overlay:
        entrant.overlay_claims = [verdict for _, verdict in scorer.overlay.scored]
    return entrant


def note_shared_operators(entrants: Iterable[Entrant]) -> None:
    by_operator: defaultdict[str, list[Entrant]] = defaultdict(list)
    for entrant in entrants:
        for operator in sorted(listed_operators(entrant.log.entry.headers)) or [entrant.station]:
            by_operator[operator].append(entrant)
    for operator, logs in by_operator.items():
        calls = some_of([entrant.call for entrant in logs])
        for entrant in logs if logs[1:] else ():
            entrant.notes.append(f"{operator} operated as {calls}, and the rules allow an operator one call.")


def names_no_transmitter(log: Log) -> bool:
    """Two transmitters in one unmarked list look like one that changes band all the time."""
    return log.terms.transmitters > 1 and all(qso.transmitter is None for qso in log.qsos)


def _overlay_barred(log: Log, period: Period, ruling: Ruling) -> list[Finding]:
    """What the entry itself says that rules its overlay out, unless the committee has chosen that overlay."""
    if any(log.options.get(name.lower()) is log.overlay for name in ruling.choices):
        return []
    clashes = (finding for finding in clashing_options(log) if finding.is_fault)
    return [*clashes, *too_old_date(log, log.entry.headers.get("SOAPBOX", ""), period)]


def _channel(qso: Qso, rules: Rules) -> str:
    # Where a station counts once whatever the mode, the two may differ: one logs FM as PH, or answers SSB in CW.
    if "mode" not in rules.dupes_per:
        return qso.band
    return sys.intern(f"{qso.band} {mode_class(allowed_mode(qso.mode, rules.modes) or qso.mode)}")


def _copied(qso: Qso, rules: Rules) -> Mapping[str, str]:
    if not qso.guessed:
        return qso.received
    codes = {field.name for field in rules.exchange if field.kind is Kind.CODE}
    return {name: value for name, value in qso.received.items() if name not in codes}


def _lacks_serials(log: Log) -> bool:
    if not log.rules.field("serial"):
        return False
    return 2 * sum("serial" not in qso.sent or "serial" not in qso.received for qso in log.qsos) > len(log.qsos)


def _warnings(log: Log, scorer: Scorer) -> Iterator[str]:
    """What the rules frown on without saying what it costs."""
    terms = scorer.terms
    statuses = Counter(verdict.status for _, verdict in scorer.scored)
    if unplaced := statuses[Status.NO_OWN_GRID] if log.rules.distance else 0:
        yield f"{counted(unplaced, 'QSO')} can't be measured, as the own locator is missing or too short."
    if strays := statuses[Status.OUTSIDE_SEGMENT]:
        yield f"{counted(strays, 'QSO')} outside the mode's segment."
    outside = statuses[Status.OUTSIDE_PERIOD]
    if 2 * outside > len(log.qsos):
        yield (
            f"{outside:,} of {counted(len(log.qsos), 'QSO')} are outside the contest period, {scorer.period}. "
            "The period is the same for every log, so one with a wrong date or clock loses those QSOs, "
            "unless the committee moves its times."
        )
    yield from (f"{finding}." for finding in header_findings(log, scorer, None) if finding.is_fault)
    for field in () if terms.listener else log.rules.exchange:
        code = log.entry.sent.get(field.name)
        if code and field.code_sets and not field.accepts(code, log.entry.call):
            yield f"It sent the {field.name} {code}, which {log.entry.call} can't send."
    if log.rules.field("serial") and not terms.listener:
        yield from (f"{finding}." for finding in wrong_numbering(log))
    if len(grids := {grid for grid, _ in scorer.tallies}) < terms.min_grids:
        yield f"QSOs count from {counted(len(grids), 'grid')}; the category needs {terms.min_grids}."
    counting = (qso for qso, verdict in scorer.scored if verdict.status is Status.OK and qso.my_grid)
    sent = {qso.sent["grid"][: log.rules.grid_length] for qso in counting}
    if len(sent) > 1 and not (terms.rover or terms.may_move or terms.listener or terms.checklog):
        yield f"QSOs were made from {len(sent):,} grids, and only a rover may change grid."
    if shared := len(list(sharing_a_band(log.qsos))) if terms.transmitters > 1 else 0:
        yield f"{counted(shared, 'QSO')} in the same minute and on the same band as the other transmitter's."
    for rover, qsos in scorer.rover_qsos.items():
        if qsos > terms.max_with_one_rover:
            yield f"{qsos} QSOs are with the rover {rover}; the category allows {terms.max_with_one_rover}."
    if log.rules.barred:
        for channel, qsos in Counter(filter(None, map(log.rules.barred_channel, log.qsos))).items():
            yield f"{counted(qsos, 'QSO')} on {channel}, which the rules bar."
