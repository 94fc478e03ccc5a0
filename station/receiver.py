"""This process's own GPS source, while it is open."""

from collections import deque
from collections.abc import Iterator

from ..gps.fix import GpsState, Reading
from ..gps.reporter import STALE_S
from ..gps.sources import open_source
from .clock import StationClock

_MOST_WAITING = 100_000


class Receiver:
    def __init__(self, spec: str, clock: StationClock) -> None:
        self.reading: Reading | None = None  # the last one taken
        self.reading_s = clock.uptime_s()
        self._clock = clock
        self._waiting: deque[Reading] = deque(maxlen=_MOST_WAITING)
        self._source = open_source(spec, self._waiting.append)
        self.is_live = self._source.live

    @property
    def is_working(self) -> bool:
        """By the age of its last fix too, since a thread that hangs can't say that it has."""
        is_fix = self.reading is not None and self.reading.state is GpsState.FIX
        return is_fix and self._clock.uptime_s() - self.reading_s <= STALE_S + 1

    def take(self) -> Iterator[Reading]:
        while self._waiting:
            self.reading = self._waiting.popleft()
            self.reading_s = self._clock.uptime_of(self.reading)
            yield self.reading

    def close(self) -> None:
        self._source.close()
