"""What a receiver tells us, and what state it is in."""

from dataclasses import dataclass
from datetime import UTC, datetime
from enum import Enum

from .locator import Position


@dataclass(frozen=True, slots=True)
class Fix:
    """One position from a receiver. What the receiver did not say is None."""

    position: Position
    time: datetime | None = None
    mode: int = 3  # 2D or 3D
    error_m: float | None = None
    speed_ms: float | None = None
    heading_deg: float | None = None


class GpsState(Enum):
    FIX = "fix"
    NO_FIX = "no fix"
    STALE = "stale"
    NO_RECEIVER = "no receiver"
    NO_LINK = "no link"
    OFF = "off"


@dataclass(frozen=True, slots=True)
class Reading:
    """A new fix or a change of state. Only FIX and STALE carry a fix."""

    state: GpsState
    fix: Fix | None
    detail: str  # what is wrong and what to do
    at_s: float  # time.monotonic() when the fix was fresh; without a fix, when the state began


def parse_time(text: str) -> datetime | None:
    """An ISO 8601 time in UTC, which is also what gpsd and GPX mean when they name no zone."""
    try:
        time = datetime.fromisoformat(text.strip().upper())
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def parse_measure(value: object) -> float | None:
    """A speed, heading or error as a receiver wrote it; None unless it is a sane number."""
    try:
        number = float(str(value))
    except ValueError:
        return None
    return number if 0 <= number < 1e7 else None


def seconds_between(earlier: Fix, later: Fix) -> float | None:
    """By the receiver's own clock, if both fixes have a time."""
    return (later.time - earlier.time).total_seconds() if earlier.time and later.time else None
