"""Says what a sponsor's robot or log checker would, and how to send the log."""

from pathlib import Path

from ..contests.amateur.references import programmes
from ..contests.log import Log
from ..contests.scorer import score
from ..formats.edi.writer import part_labels
from ..formats.file_names import file_name
from ..formats.reading import LogReading
from .activations import activation_findings, everyday_findings, how_to_upload
from .assumptions import assumptions
from .edi import export_findings, file_findings
from .exchange import exchange_findings
from .findings import Finding, period_findings
from .headers import header_findings
from .limits import limit_findings
from .own_grid import own_grid_findings
from .qsos import qso_findings
from .site import site_findings

__all__ = ["Finding", "check", "check_export", "how_to_send"]


def check(log: Log, reading: LogReading | None = None) -> list[Finding]:
    """Faults first. Given the reading, it judges that file; without, the file that `export` would write."""
    findings = [
        *([Finding(line, line in reading.faults) for line in reading.problems] if reading else []),
        *(_contest_findings(log, reading) if log.rules.is_contest else everyday_findings(log)),
        *activation_findings(log, reading),
    ]
    return sorted(findings, key=lambda finding: not finding.is_fault)


def check_export(log: Log, format: str) -> list[Finding]:
    """A contest's faults, and another programme's, are nothing to a programme."""
    if not (programme := programmes().get(format)):
        return check(log)
    findings = [*(() if log.rules.is_contest else everyday_findings(log)), *activation_findings(log, only=programme)]
    return sorted(findings, key=lambda finding: not finding.is_fault)


def _contest_findings(log: Log, reading: LogReading | None) -> list[Finding]:
    scorer = score(log)
    as_sent = reading if reading and reading.format in ("cabrillo", "edi") else None
    findings = [
        *period_findings(log),
        *header_findings(log, scorer, as_sent),
        *qso_findings(log, scorer, reading),
        *own_grid_findings(log),
        *site_findings(log),
        *exchange_findings(log, scorer),
        *limit_findings(log, scorer),
    ]
    if reading and not as_sent:  # no fault, since `export` is yet to write the sponsor's file
        findings += (Finding(finding.text) for finding in assumptions(log, reading.headers))
    if reading and reading.format == "edi":
        findings += file_findings(log, scorer, reading)
    elif log.rules.submission.wants_edi:
        findings += export_findings(log)
    if reading and reading.format not in (formats := log.rules.submission.formats):
        findings.append(Finding(f"the sponsor doesn't take {reading.format}; export it with --format {formats[0]}"))
    return findings


def how_to_send(log: Log, format: str = "") -> list[str]:
    """The deadline, the file's name, and where it goes."""
    if programme := programmes().get(format):
        return [programme.send]
    if not log.rules.is_contest:
        return how_to_upload(log)
    submission = log.rules.submission
    deadline = submission.deadline(log.period)
    names = " or ".join(_file_names(log, format) for format in submission.formats)
    lines = [f"Deadline: {deadline:%Y-%m-%d %H%M} UTC" if deadline else "", f"File name: {names}", submission.send]
    lines += ["The deadline is counted from the start that you set"] * bool(deadline and log.is_moved)
    advice = (option.advice for option in (log.category, *log.options.values()))
    return [line for line in (*lines, *advice, *how_to_upload(log)) if line]


def _file_names(log: Log, format: str) -> str:
    name = Path(file_name(log.entry.call, format))
    if format != "edi":
        return name.name
    return ", ".join(f"{name.stem}-{label}{name.suffix}" for label in part_labels(log).values()) or "one for each band"
