"""Compares the grid that each QSO sent with the GPS fix stored beside it."""

from collections.abc import Iterator

from ..contests.distances import outside_m
from ..contests.log import Log
from ..contests.qso import Qso
from ..gps.locator import is_grid, locator_at
from ..gps.tracker import MOVE_M
from .findings import Finding, about


def own_grid_findings(log: Log) -> Iterator[Finding]:
    length = log.rules.grid_length
    remarks = (
        (qso, f"sent {_sent(qso, length)} from {locator_at(qso.position)[:length]}, {metres / 1000:,.1f} km outside it")
        for qso in log.qsos
        if qso.position and not qso.excluded and (metres := clearly_outside_m(qso, length))
    )
    yield from about("the QSO's own fix is outside the grid it sent; change that only if you sent another", remarks)


def _sent(qso: Qso, length: int) -> str:
    return qso.sent.get("grid", "")[:length]


def clearly_outside_m(qso: Qso, length: int = 4) -> float:
    """How far its fix lies outside the grid that it sent. 0 within the rules' 100 m and the fix's own error."""
    sent = _sent(qso, length)
    if qso.position is None or not is_grid(sent):
        return 0.0
    metres = outside_m(sent, qso.position)
    return metres if metres > MOVE_M + (qso.error_m or 0.0) else 0.0
