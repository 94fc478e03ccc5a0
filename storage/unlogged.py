"""QSOs that were set aside and are still not in the log. `check` and `export` are the last chance to say so."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from ..check.findings import Finding, about
from ..contests.log import Log
from .records import Unlogged

_MEANT = ("wiped", "undone", "replaced", "edited over")  # the operator took these back
_LOGGED_AFRESH_WITHIN = timedelta(minutes=30)


def unlogged_findings(log: Log, set_aside: Iterable[Unlogged]) -> Iterator[Finding]:
    station_of = log.rules.station_of
    left = [each for each in set_aside if each.why not in _MEANT]
    wanted = {station_of(each.qso.call) for each in left}
    logged = [qso for qso in log.qsos if station_of(qso.call) in wanted] if wanted else []

    def is_logged(each: Unlogged) -> bool:
        return any(
            (station_of(qso.call), qso.band) == (station_of(each.qso.call), each.qso.band)
            and abs(qso.time - each.qso.time) <= _LOGGED_AFRESH_WITHIN
            for qso in logged
        )

    remarks = ((each.qso, f"({each.why})") for each in left if not is_logged(each))
    yield from about("set aside, and not in the log; in the logger, :restore brings one back", remarks)
