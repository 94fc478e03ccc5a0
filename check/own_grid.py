"""Compares the grid that each QSO sent with the GPS fix stored beside it."""

from collections.abc import Iterator

from ..contests.log import Log
from ..contests.qso import Qso
from ..gps.lines import distance_outside_m
from ..gps.locator import grid_at, is_grid
from ..gps.tracker import MOVE_M
from .findings import Finding, about


def own_grid_findings(log: Log) -> Iterator[Finding]:
    length = log.rules.grid_length
    remarks = (
        (qso, f"sent {qso.sent['grid'][:length]} from {grid_at(qso.position, length)}, {km:,.1f} km outside it")
        for qso in log.qsos
        if qso.position and not qso.excluded and (km := clearly_outside_m(qso, length) / 1000)
    )
    yield from about("the QSO's own fix is outside the grid it sent; change that only if you sent another", remarks)


def clearly_outside_m(qso: Qso, length: int = 4) -> float:
    """How far its fix lies outside the grid that it sent. 0 within the rules' 100 m and the fix's own error."""
    if qso.position is None or not is_grid(sent := qso.sent.get("grid", "")[:length]):
        return 0.0
    outside_m = distance_outside_m(sent, qso.position, length)
    return outside_m if outside_m > MOVE_M + (qso.error_m or 0.0) else 0.0
