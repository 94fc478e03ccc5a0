"""Whether a position may be beaconed, and when the next beacon is due. docs/development/devices.md has the reasons."""

from dataclasses import dataclass

from ..gps.locator import Position, distance_m, locator_at
from .gps_status import GpsStatus
from .own_grid import OwnGrid

LEAST_GAP_S = 30.0  # digipeaters drop a repeat within this
MOVING_GAP_S, RETUNED_GAP_S, PARKED_GAP_S = 120.0, 300.0, 1800.0
EVERY_M, MOVED_M = 5000.0, 300.0
STOPPED_S = 60.0  # longer than most red lights
FRESH_S = 10.0


@dataclass(frozen=True, slots=True)
class Said:
    """What a beacon says, or would say now."""

    at_s: float
    grid: str
    position: Position
    is_moving: bool
    frequency_hz: int | None


def why_no_source(gps: GpsStatus) -> str:
    """What no waiting will mend."""
    if not gps.is_in_use:
        return "a beacon needs a GPS: a typed grid is no position"
    return "a replayed position is never sent" if gps.is_replay else ""


def why_unsure(gps: GpsStatus, own: OwnGrid, now_s: float, *, needs_grid: bool) -> str:
    """Empty only if a live fix of this moment lies inside the log's grid."""
    if why := why_no_source(gps):
        return why
    if gps.fresh_fix is None or not 0 <= now_s - gps.fix_at_s <= FRESH_S:
        return "the GPS has no fix"
    here = locator_at(gps.fresh_fix.position)
    if not here.startswith(own.grid):
        return f"the GPS is in {here[: len(own.grid)]}, and the log in {own.grid}"
    return "" if own.is_confirmed and (own.grid or not needs_grid) else "the grid is not confirmed yet"


def is_due(last: Said | None, now: Said, parked_s: float, *, is_tuning: bool) -> bool:
    if last is None:
        return True
    gap_s, moved_m = now.at_s - last.at_s, distance_m(last.position, now.position)
    has_stopped = parked_s >= STOPPED_S and (last.is_moving or moved_m >= MOVED_M)
    return (
        (gap_s >= LEAST_GAP_S and now.grid != last.grid)
        or (gap_s >= MOVING_GAP_S and (moved_m >= EVERY_M or has_stopped))
        or (gap_s >= RETUNED_GAP_S and now.frequency_hz != last.frequency_hz and not is_tuning)
        or gap_s >= PARKED_GAP_S
    )
