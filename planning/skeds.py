"""Whether a sked was kept."""

from collections.abc import Iterable
from datetime import timedelta

from ..contests.qso import Qso
from ..storage.records import Plan, Sked

_BEFORE, _AFTER = timedelta(minutes=30), timedelta(hours=1)


def keeping_qso(sked: Sked, qsos: Iterable[Qso], plan: Plan) -> Qso | None:
    """Of the QSOs with that station. An early one from another grid than the plan's for that time is not the sked."""
    grids = [stop.locator[:4] for stop in plan.stops if stop.start <= sked.time < stop.end and not stop.is_skipped]
    for qso in qsos:
        is_timely = qso.band == sked.band and -_BEFORE <= qso.time - sked.time <= _AFTER
        if is_timely and (qso.time >= sked.time or not (grids and qso.my_grid) or qso.my_grid in grids):
            return qso
    return None
