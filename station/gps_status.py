"""What the process that follows the GPS knows, in a form that it can pass to the others."""

from dataclasses import dataclass, replace
from typing import Self

from ..gps.fix import Fix, GpsState
from ..gps.tracker import Notice

MOVING_MS = 2.0


@dataclass(frozen=True, slots=True)
class GpsStatus:
    state: GpsState = GpsState.NO_FIX
    detail: str = ""  # what is wrong and what to do
    fix: Fix | None = None  # the last one believed, without its time
    fix_at_s: float = float("-inf")  # the machine's uptime then
    notice: Notice | None = None
    heading_deg: float | None = None  # when last on the move, so the way the car is parked
    clock_origin_s: float | None = None  # GPS time, as the UTC at which uptime was zero
    clock_question_s: float = 0.0  # a difference so large that it waits for the operator's yes
    has_no_follower: bool = False  # the process that had the GPS has ended or fallen silent
    is_replay: bool = False

    @property
    def is_in_use(self) -> bool:
        return self.state is not GpsState.OFF

    @property
    def fresh_fix(self) -> Fix | None:
        return self.fix if self.state is GpsState.FIX else None

    @property
    def is_moving(self) -> bool:
        return self.fresh_fix is not None and (self.fresh_fix.speed_ms or 0) >= MOVING_MS

    @property
    def gist(self) -> tuple[object, ...]:
        """What must show at once when it changes. The rest is figures that wander."""
        notice = self.notice and (self.notice.kind, self.notice.grid)
        clock = bool(self.clock_question_s), self.clock_origin_s and round(self.clock_origin_s, -1)
        return self.state, self.detail, self.fix and self.fix.mode, self.is_moving, notice, clock

    def lost(self, why: str) -> Self:
        return replace(self, state=GpsState.NO_LINK, detail=why, notice=None, has_no_follower=True)
