"""What every source shares: turning what it hears into readings, once each, until it is closed."""

import threading
import time
from collections.abc import Callable

from .fix import Fix, GpsState, Reading

STALE_S = 5.0
RETRY_S = 1.0
_FLICKER_S = 1.5  # some receivers say "no fix" between the sentences of a good one


class Reporter:
    def __init__(self, deliver: Callable[[Reading], None]) -> None:
        self.closed = threading.Event()
        self._deliver = deliver
        self._last: Reading | None = None
        self._has_had_a_fix = False

    @property
    def state(self) -> GpsState | None:
        return self._last.state if self._last else None

    def fix(self, fix: Fix) -> None:
        self._has_had_a_fix = True
        self._send(Reading(GpsState.FIX, fix, "", time.monotonic()))

    def no_fix(self) -> None:
        if self._fix_age_s() > _FLICKER_S:
            what = "The fix is lost" if self._has_had_a_fix else "No fix yet"
            self.trouble(GpsState.NO_FIX, f"{what}: give the receiver a view of the sky")

    def trouble(self, state: GpsState, detail: str) -> None:
        if self._last is None or (self._last.state, self._last.detail) != (state, detail):
            self._send(Reading(state, None, detail, time.monotonic()))

    def stale(self, detail: str) -> None:
        if self._last and self._last.fix and self._last.detail != detail:
            self._send(Reading(GpsState.STALE, self._last.fix, detail, self._last.at_s))

    def check_age(self, detail: str = "The receiver has gone quiet: check its cable") -> None:
        if self.state is GpsState.FIX and self._fix_age_s() > STALE_S:
            self.stale(detail)

    def _fix_age_s(self) -> float:
        return time.monotonic() - self._last.at_s if self._last and self._last.fix else float("inf")

    def _send(self, reading: Reading) -> None:
        self._last = reading
        if not self.closed.is_set():
            self._deliver(reading)


class LineSplitter:
    """Whole lines from a stream of bytes. One that outgrows the limit is dropped, so memory stays bounded."""

    def __init__(self, longest: int) -> None:
        self._longest = longest
        self._rest = b""

    def feed(self, data: bytes) -> list[bytes]:
        *lines, rest = (self._rest + data).replace(b"\r", b"\n").split(b"\n")
        self._rest = rest if len(rest) <= self._longest else b""
        return [line for line in lines if line]
