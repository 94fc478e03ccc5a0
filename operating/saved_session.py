"""Where a terminal's operator left off, as the log keeps it."""

from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Self

from ..contests.bands import BANDS
from .draft import Draft


@dataclass(frozen=True, slots=True)
class SavedSession:
    band: str = ""
    mode: str = ""
    frequency_hz: int | None = None
    operator: str = ""
    transmitter: int | None = None
    paper_day: date | None = None
    draft: Draft = field(default_factory=Draft)
    qsos_with_call: int = 0  # in the log, with the draft's call

    def to_note(self) -> dict[str, Any]:
        return asdict(self) | {"paper_day": self.paper_day and self.paper_day.isoformat()}

    @classmethod
    def from_note(cls, note: Any) -> Self:
        """It is only a convenience, so one that can't be read must not keep the log shut."""
        try:
            draft = note["draft"] or {"values": {}, "offers": {}, "grid": ""}
            values = {key: str(text) for key, text in draft["values"].items()}
            return cls(
                band=BANDS[note["band"]].name,
                mode=str(note["mode"]),
                frequency_hz=int(note["frequency_hz"] or 0) or None,
                operator=str(note["operator"]),
                transmitter=int(note["transmitter"]),
                paper_day=date.fromisoformat(note["paper_day"]) if note["paper_day"] else None,
                draft=Draft(values, dict(draft["offers"]), str(draft["grid"])),
                qsos_with_call=int(note["qsos_with_call"]),
            )
        except (TypeError, ValueError, KeyError, AttributeError, OverflowError):
            return cls()
