"""That a log has shown other people's spots, which its category may have to say."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from ..check.findings import Finding
from ..contests.assistance import options_with_spots, rulings
from ..contests.log import Log
from ..contests.rulebook.spotting import Aid
from .records import SpotsSeen
from .store import LogFile

_NOTED_WITHIN = timedelta(minutes=5)


def note_spots_seen(file: LogFile, now: datetime) -> None:
    """Spots seen in practice, days before, are forgotten: they say nothing of the contest."""
    seen = file.notes.get(SpotsSeen)
    start = Log(file.rules, file.entry).expected_period.start
    file.notes.put(SpotsSeen(seen.time if seen and not seen.time < start <= now else now, now))


def assistance_findings(log: Log, seen: SpotsSeen | None) -> Iterator[Finding]:
    if not seen or seen.time > log.period.end or (seen.latest or seen.time) + _NOTED_WITHIN < log.period.start:
        return
    shown, ruling = f"this log showed spots from {seen.time:%Y-%m-%d %H%M}", rulings(log).get(Aid.SEE, True)
    if ruling is not True:
        yield Finding(f"{shown}, but {ruling or 'its category allows none'}: change it with :headers", True)
    elif wanted := options_with_spots(log):
        yield Finding(f"{shown}, so it must be entered as {' and '.join(wanted.values())}: type :headers", True)
