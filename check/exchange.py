"""Findings about what was sent, and about received values that a QSO scores without."""

from collections import Counter
from collections.abc import Iterator

from ..contests.amateur.modes import usual_report
from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.rulebook.exchange import Field, Kind
from ..contests.scorer import Scorer
from ..contests.scoring.verdict import Status
from .findings import Finding, about
from .serials import serial_findings


def exchange_findings(log: Log, scorer: Scorer) -> Iterator[Finding]:
    counting = [qso for qso, verdict in scorer.scored if verdict.status is Status.OK]
    for field in log.rules.exchange:
        is_strict = log.rules.judging.reports_in_full if field.kind is Kind.REPORT else not field.optional
        yield from _sent(field, counting, log, is_strict or field.name in log.rules.submission.required_sent)
        if field.kind is Kind.REPORT:
            yield from _of_wrong_length(field, counting, is_strict)
        if field.optional:
            yield from _received(field, counting, is_strict)
        if field.kind is Kind.CODE:
            guessed = (
                (qso, f"taken as {field.value(qso.received, qso.call)}") for qso in counting if _is_guess(field, qso)
            )
            yield from about(f"the {field.name} is a guess from the call", guessed)
            yield from _own_guess(field, counting, log)
        if field.kind is Kind.SERIAL and not scorer.terms.listener:
            yield from serial_findings(log)


def _sent(field: Field, qsos: list[Qso], log: Log, is_strict: bool) -> Iterator[Finding]:
    is_listener = log.terms.listener
    whose = "the first station's" if is_listener else "the sent"
    missing, wrong, good = [], [], []
    for qso in qsos:
        call = qso.my_call if is_listener else log.entry.call
        if not (value := qso.sent.get(field.name) or field.implied(call)):
            missing.append((qso, ""))
        elif call or not field.code_sets:  # the call decides which codes are valid
            (good if field.accepts(value, call) else wrong).append((qso, f'has "{value}"'))
    yield from about(f"{whose} {field.name} is missing", missing, is_fault=is_strict)
    yield from about(_not_valid(f"{whose} {field.name}", field), wrong, is_fault=is_strict)
    if field.code_sets and not (is_listener or log.terms.rover) and len(codes := Counter(code for _, code in good)) > 1:
        usual = codes.most_common(1)[0][0]
        text = f"the sent {field.name} changes, though a station stays in one place and most of the log {usual}"
        yield from about(text, (pair for pair in good if pair[1] != usual), is_fault=True)


def _received(field: Field, qsos: list[Qso], is_strict: bool) -> Iterator[Finding]:
    missing = ((qso, "") for qso in qsos if not field.value(qso.received, qso.call))
    yield from about(f"the received {field.name} is missing", missing, is_fault=is_strict)
    values = ((qso, qso.received.get(field.name)) for qso in qsos)
    wrong = ((qso, f'has "{value}"') for qso, value in values if value and not field.accepts(value, qso.call))
    yield from about(_not_valid(f"the received {field.name}", field), wrong, is_fault=is_strict)


def _of_wrong_length(field: Field, qsos: list[Qso], is_strict: bool) -> Iterator[Finding]:
    """59 is a valid report, but not on CW; nor is 599 on phone."""
    wrong: dict[int, dict[int, tuple[Qso, str]]] = {2: {}, 3: {}}
    for qso in qsos:
        for report in (side.get(field.name, "") for side in (qso.sent, qso.received)):
            if len(report) in wrong and report.isdigit() and len(report) != len(usual_report(qso.mode)):
                wrong[len(report)][id(qso)] = qso, f'has "{report}"'
    short, long = (each.values() for each in wrong.values())
    yield from about("a report has two digits, where this mode needs three, as in 599", short, is_fault=is_strict)
    yield from about("a report has three digits, where this mode has two, as in 59", long)


def _own_guess(field: Field, qsos: list[Qso], log: Log) -> Iterator[Finding]:
    """The logger falls back on the entrant's call, where it was never told what is sent."""
    guess = "" if field.name in log.entry.sent or log.terms.listener else field.guess(log.entry.call)
    if guess and any(qso.sent.get(field.name) == guess for qso in qsos):
        yield Finding(f"the sent {field.name}, {guess}, is a guess from your call; confirm it with :headers")


def _not_valid(what: str, field: Field) -> str:
    return f"{what} is not written in full, as 599 is" if field.kind is Kind.REPORT else f"{what} is not valid"


def _is_guess(field: Field, qso: Qso) -> bool:
    return qso.guessed if field.name in qso.received else bool(field.guess(qso.call))
