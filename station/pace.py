"""How the rove is going: rates, and what each own grid has brought."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from ..contests.scorer import Scorer
from .station import Station


@dataclass(slots=True)
class Stay:
    grid: str
    time: timedelta = timedelta()
    qsos: int = 0
    multipliers: int = 0
    km: int = 0


def counts(scorer: Scorer, now: datetime, minutes: int, periods: int = 1) -> list[int]:
    """The QSOs that count in each of the last periods of so many minutes, oldest first."""
    edges = [bisect_right(scorer.times, now - timedelta(minutes=minutes * back)) for back in range(periods, -1, -1)]
    return [end - start for start, end in pairwise(edges)]


def hourly_rate(scorer: Scorer, now: datetime, minutes: int) -> int:
    return round(counts(scorer, now, minutes)[0] * 60 / minutes)


def stays(station: Station) -> list[Stay]:
    """Each own grid, in the order of first arrival. Only time within the contest period counts."""
    scorer, first_grid = station.live_log.scorer, station.live_log.entry.sent.get("grid", "")
    end = min(scorer.period.end, station.now())
    arrivals = [(event.time, event.grid[:4]) for event in station.grid_history.events]
    if first_grid:
        arrivals.insert(0, (scorer.scored[0][0].time if scorer.scored else end, first_grid[:4]))
    found: dict[str, Stay] = {}
    for (arrived, grid), (left, _) in zip(arrivals, [*arrivals[1:], (end, "")], strict=False):
        found.setdefault(grid, Stay(grid)).time += scorer.period.time_between(arrived, min(left, end))
    for (grid, _), tally in scorer.tallies.items():
        if grid := grid or station.own_grid.grid[:4]:
            stay = found.setdefault(grid, Stay(grid))
            stay.qsos += tally.qsos
            stay.multipliers += tally.multipliers
            stay.km += tally.km
    return list(found.values())
