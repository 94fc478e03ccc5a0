"""Typing in a paper log, where each QSO brings its own time."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta


@dataclass(frozen=True, slots=True)
class PaperLog:
    day: date
    last: datetime | None = None  # the time of the QSO typed before

    def moment(self, clock: time) -> datetime:
        """On the day nearest to the QSO before: 0001 after 2358 is tomorrow, and 2359 after that is not."""
        moment, last = datetime.combine(self.day, clock, UTC), self.last
        if last is None:
            return moment
        return min((moment + timedelta(days=days) for days in (0, 1, -1)), key=lambda each: abs(each - last))
