"""What the fixes stored with the QSOs say about where the station stood."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low

from ..contests.log import Log
from ..contests.qso import Qso, in_time_order
from ..gps.locator import Position, distance_m
from ..gps.tracker import MOVE_M
from .findings import Finding, about

_Fixed = tuple[Qso, Position]


def site_findings(log: Log) -> Iterator[Finding]:
    terms, site_m = log.terms, log.rules.site_m
    fixed = [(qso, qso.position) for qso in in_time_order(log.qsos) if qso.position and not qso.excluded]
    if terms.rover:
        yield from about(f"a new grid needs a move of {MOVE_M:.0f} m, and the fixes show less", _short_moves(fixed))
    elif fixed and site_m and not (terms.may_move or terms.listener or terms.checklog):
        text = f"the station must stay on one site, {site_m:,} m across, and these fixes are far from most"
        yield from about(text, _strays(fixed, site_m))


def _short_moves(fixed: list[_Fixed]) -> Iterator[tuple[Qso, str]]:
    for (earlier, there), (later, here) in pairwise(fixed):
        if earlier.my_grid and later.my_grid not in ("", earlier.my_grid):
            moved_m = distance_m(there, here)
            if moved_m + (earlier.error_m or 0) + (later.error_m or 0) < MOVE_M:
                yield later, f"sent {later.my_grid}, {moved_m:.0f} m from where {earlier.my_grid} was sent"


def _strays(fixed: list[_Fixed], site_m: int) -> Iterator[tuple[Qso, str]]:
    usual = Position(median_low(place.lat for _, place in fixed), median_low(place.lon for _, place in fixed))
    for qso, place in fixed:
        if (away_m := distance_m(usual, place)) > site_m + (qso.error_m or 0):
            yield qso, f"{away_m / 1000:,.1f} km away"
