"""What the terminal that follows the GPS knows, in a form that it can pass to the others."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from ..gps.fix import Fix, GpsState
from ..gps.locator import Position
from ..gps.tracker import Notice, NoticeKind


@dataclass(frozen=True, slots=True)
class GpsStatus:
    state: GpsState = GpsState.NO_FIX
    detail: str = ""  # what is wrong and what to do
    fix: Fix | None = None  # the last one believed, without its time
    age_s: int = 0  # of a stale fix
    notice: Notice | None = None
    heading_deg: float | None = None  # when last on the move, so the way the car is parked
    clock_offset_s: float = 0.0
    clock_question_s: float = 0.0  # a difference so large that it waits for the operator's yes

    @property
    def fresh_fix(self) -> Fix | None:
        return self.fix if self.state is GpsState.FIX else None

    @property
    def gist(self) -> tuple[object, ...]:
        """What must show at once when it changes. The rest is figures that wander."""
        notice = self.notice and (self.notice.kind, self.notice.grid)
        return self.state, self.detail, self.fix and self.fix.mode, notice, bool(self.clock_question_s)

    def to_note(self) -> dict[str, Any]:
        notice = self.notice and asdict(self.notice) | {"kind": self.notice.kind.value}
        return asdict(self) | {"state": self.state.value, "notice": notice}

    @classmethod
    def from_note(cls, note: dict[str, Any]) -> Self:
        fix, notice = note["fix"], note["notice"]
        return replace(
            cls(**note),
            state=GpsState(note["state"]),
            fix=fix and replace(Fix(**fix), position=Position(**fix["position"])),
            notice=notice and replace(Notice(**notice), kind=NoticeKind(notice["kind"])),
        )
