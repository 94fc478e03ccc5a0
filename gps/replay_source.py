"""Fixes from a recording, at the pace at which they were made."""

import time
from pathlib import Path

from ..errors import GridhopError
from .fix import GpsState, seconds_between
from .recording import read_track
from .reporter import Reporter

_LONGEST_PAUSE_S = 120.0  # nobody wants to sit through the night that a recording spent switched off


def follow_replay(path: Path, speed: float, reporter: Reporter) -> None:
    try:
        fixes = read_track(path)
    except GridhopError as error:
        cause = str(error).removeprefix(f"{path}: ")
        reporter.trouble(GpsState.NO_RECEIVER, f"Can't replay: {cause}"[:69])
        return
    due_s = time.monotonic()
    for index, fix in enumerate(fixes):
        if index:
            pause_s = seconds_between(fixes[index - 1], fix)
            due_s += (1.0 if pause_s is None or pause_s < 0 else min(pause_s, _LONGEST_PAUSE_S)) / speed
        while (wait_s := due_s - time.monotonic()) > 0 and not reporter.closed.wait(min(wait_s, 1.0)):
            reporter.check_age("The recording has a gap here")
        if reporter.closed.is_set():
            return
        reporter.fix(fix)
    reporter.stale("The recording has ended")
