"""Changes to many QSOs at once. Each is one step that can be undone."""

import re
from dataclasses import replace
from datetime import timedelta

from ..contests.period import YEARS
from ..contests.qso import Qso
from ..errors import GridhopError
from ..gps.locator import parse_grid
from ..text import counted
from .live_log import LiveLog

_MINUTES = {"": 1, "m": 1, "h": 60, "d": 1440}


def numbered(live_log: LiveLog, which: str) -> list[Qso]:
    """QSOs by their numbers in the log browser: `7`, `12-20`, `12-` or `all`."""
    scored = live_log.scorer.scored
    found = re.fullmatch(r"([0-9]{1,9})(-([0-9]{1,9})?)?", "1-" if which.lower() == "all" else which)
    if not found:
        raise GridhopError("say which QSOs: 7, 12-20, 12- or all. :log shows their numbers")
    first = int(found[1])
    last = int(found[3]) if found[3] else len(scored) if found[2] else first
    if not 1 <= first <= last <= len(scored):
        raise GridhopError(f"there is no QSO {which}: the log has {counted(len(scored), 'QSO')}")
    return [qso for qso, _ in scored[first - 1 : last]]


def set_own_grid(live_log: LiveLog, qsos: list[Qso], grid: str) -> str:
    grid = parse_grid(grid)
    label = f"own grid {grid} for {counted(len(qsos), 'QSO')}"
    live_log.amend(label, change=[replace(qso, sent={**qso.sent, "grid": grid}) for qso in qsos])
    return label


def shift_time(live_log: LiveLog, qsos: list[Qso], amount: str) -> str:
    """By minutes, hours or days: `+15`, `-1h`, `+1d`."""
    found = re.fullmatch(r"([-+][0-9]{1,5})([mhd]?)", amount.lower())
    if not found:
        raise GridhopError(f'"{amount}" is no shift: write +15 for minutes, -1h or +1d')
    shift = timedelta(minutes=int(found[1]) * _MINUTES[found[2]])
    shifted = [replace(qso, time=qso.time + shift) for qso in qsos]
    if any(qso.time.year not in YEARS for qso in shifted):
        raise GridhopError(f"a shift of {amount} would take QSOs out of the calendar")
    label = f"time {amount} for {counted(len(qsos), 'QSO')}"
    live_log.amend(label, change=shifted)
    return label
