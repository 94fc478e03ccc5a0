"""What `check` has to say about a log."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..contests.amateur.bands import band_label
from ..contests.log import Log
from ..contests.qso import Qso
from ..text import counted

_NAMED_IN_ONE_LINE = 3


@dataclass(frozen=True, slots=True)
class Finding:
    text: str
    is_fault: bool = False  # a robot would refuse the log for it, or it costs points
    qsos: tuple[str, ...] = ()  # a line for each QSO that it is about

    def __str__(self) -> str:
        more = ["..."] if len(self.qsos) > _NAMED_IN_ONE_LINE else []
        return f"{self.text}: {'; '.join([*self.qsos[:_NAMED_IN_ONE_LINE], *more])}" if self.qsos else self.text


def about(text: str, qsos: Iterable[tuple[Qso, str]], *, is_fault: bool = False) -> Iterator[Finding]:
    """One finding for all these QSOs, each with its own remark; none if there are none."""
    if lines := tuple(f"{describe(qso)} {remark}".rstrip() for qso, remark in qsos):
        yield Finding(f"{text} ({counted(len(lines), 'QSO')})", is_fault, lines)


def describe(qso: Qso) -> str:
    place = f"line {qso.line}: " if qso.line and not qso.id else ""
    return f"{place}{qso.time:%Y-%m-%d %H%M} {band_label(qso.band)} {qso.mode} {qso.call}"


def period_findings(log: Log) -> Iterator[Finding]:
    expected, period = log.expected_period, log.period
    if period != expected:
        yield Finding(
            f"no QSO falls in the contest period, {expected}, so it is taken to start at the first QSO, "
            f"{period.start:%Y-%m-%d %H%M}; :start in the logger, or --start, sets another",
            is_fault=True,
        )
    elif not log.is_moved and log.rules.schedule.is_guess(log.entry.year):
        yield Finding(
            f"the date for {log.entry.year} is a guess ({period}); check the sponsor's, "
            "and correct it with :start in the logger, or --start"
        )
