"""Whether a sked was kept."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from ..contests.qso import GRID, Qso
from ..storage.records import Sked
from ..storage.schema import GridEvent

_BEFORE, _AFTER = timedelta(minutes=30), timedelta(hours=1)


def keeping_qso(sked: Sked, qsos: Iterable[Qso], grid_changes: Sequence[GridEvent], grid_length: int) -> Qso | None:
    """Of the QSOs with that station. One from the grid before leaves the sked to be kept from this one."""
    for qso in qsos:
        if qso.band == sked.band and -_BEFORE <= qso.time - sked.time <= _AFTER:
            since = [change.grid for change in grid_changes if qso.time <= change.time <= sked.time]
            if not since or since[-1].startswith(qso.sent.get(GRID, "")[:grid_length]):
                return qso
    return None
