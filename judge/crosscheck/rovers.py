"""A rover that was logged without its /R is still a rover, if its own log says so."""

from collections.abc import Sequence
from dataclasses import replace

from ...contests.amateur.calls import signs_rover
from ...contests.qso import Qso
from ...contests.scoring.verdict import Status
from ...text import some_of
from ..entrant import Entrant, QsoSide


def with_rovers_marked(entrant: Entrant, kept: Sequence[QsoSide]) -> dict[QsoSide, Qso]:
    """Those of the kept QSOs that were dupes only for want of a /R. The entrant's notes name the stations."""
    marked, grids = {}, set()
    for side in () if entrant.log.rules.anyone_moves else kept:
        if not (side.partner and side.partner.entrant.is_rover):
            continue
        where = side.worked, side.channel, side.qso.my_grid if entrant.is_rover else "", side.qso.grid
        if side.claimed.status is Status.DUPE and where not in grids and not signs_rover(side.qso.call):
            marked[side] = replace(side.qso, call=f"{side.qso.call}/R")
        grids.add(where)
    if calls := sorted({side.qso.call for side in marked}):
        entrant.notes.append(
            f"Logged without /R, but a rover by its own log, so it counts from each grid: {some_of(calls)}."
        )
    return marked
