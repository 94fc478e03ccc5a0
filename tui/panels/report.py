"""What `:check` or `:export` found."""

from ...operating.jobs import Report
from ...operating.session import OperatorSession
from ...text import counted
from ..drawing.line import BLANK, Ink, span
from .panel import TextPanel

_MOST_FINDINGS = 300


class ReportPanel(TextPanel):
    def __init__(self, session: OperatorSession, title: str, report: Report) -> None:
        files = [span("Wrote ", Ink.GOOD) + span(str(file)) for file in report.files]
        if report.findings is None:
            super().__init__(session, title, [*files, BLANK, *map(span, report.how_to_send)])
            return
        findings = [
            (span("FAULT ", Ink.BAD) if finding.is_fault else span("Note ", Ink.ACCENT)) + span(str(finding))
            for finding in report.findings[:_MOST_FINDINGS]
        ] or [span("Nothing that the sponsor would object to." if session.rules.is_contest else "No faults.", Ink.GOOD)]
        if (more := len(report.findings) - _MOST_FINDINGS) > 0:
            findings.append(span(f"gridhop check lists the other {counted(more, 'finding')}.", Ink.DIM))
        lines = [*files, *[BLANK] * bool(files), *findings, BLANK, *map(span, report.how_to_send)]
        super().__init__(session, title, lines)
