"""The time for QSOs: the system's, unless the GPS shows it to be wrong. The system clock is never set."""

import sys
import time
from collections import deque
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

from .fix import GpsState, Reading

RELEASE_DATE = datetime(2026, 12, 1, tzinfo=UTC)

_YEAR = timedelta(days=365)
_ROLLOVER = timedelta(weeks=1024)
_WRONG_S, _RIGHT_AGAIN_S = 2.0, 1.0  # two limits, so that a clock just 2 s off does not flip with every fix
_FIXES_TO_AGREE = 5
_AGREEMENT = timedelta(seconds=1)
_SPACING_S = 0.7  # a frozen or racing clock takes seconds to show, however many fixes they hold
_TIME_ERROR = 5  # the kernel's word for "not synchronised"


def _system_now() -> datetime:
    return datetime.now(UTC)


@cache
def _kernel_clock_state() -> Callable[[], int]:
    import ctypes

    try:
        ask = getattr(ctypes.CDLL(None), "adjtimex" if sys.platform == "linux" else "ntp_adjtime")
    except (OSError, AttributeError, TypeError):
        return lambda: _TIME_ERROR
    return lambda: ask(ctypes.create_string_buffer(512))  # a request of all zeros only reads


def _is_synchronised() -> bool:
    return 0 <= _kernel_clock_state()() < _TIME_ERROR


def _asleep_s() -> float:
    """How long the machine has been suspended, which time.monotonic() leaves out."""
    if sys.platform == "win32":
        return 0.0
    return round(time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC)) - time.monotonic(), 1)


def _boot_id() -> str:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()[:8]
    except OSError:  # not Linux
        return ""


class Clock:
    """GPS time is kept as an origin, the UTC at which uptime was zero, so it needs neither fix nor system clock."""

    def __init__(
        self,
        system_now: Callable[[], datetime] = _system_now,
        monotonic: Callable[[], float] = time.monotonic,
        is_synchronised: Callable[[], bool] = _is_synchronised,
        asleep_s: Callable[[], float] = _asleep_s,
        boot_id: Callable[[], str] = _boot_id,
    ) -> None:
        self.boot = boot_id()  # uptimes can be compared only within one boot; "" where that can't be told
        self.origin: datetime | None = None
        self.disbelieved: datetime | None = None  # the GPS's time, while it can't be right
        self._system_now = system_now
        self._monotonic = monotonic
        self._is_synchronised = is_synchronised
        self._asleep_s = asleep_s
        self._origins: deque[datetime] = deque(maxlen=_FIXES_TO_AGREE)
        self._observed_s = float("-inf")
        self._questioned: datetime | None = None
        self._correcting = False

    def observe(self, reading: Reading) -> None:
        """Learn from a live reading. A recording's time is never to be shown to the clock."""
        if reading.state is not GpsState.FIX or reading.fix is None or reading.fix.time is None:
            return
        if reading.at_s - self._observed_s < _SPACING_S:
            return
        self._observed_s = reading.at_s
        self.disbelieved = None if self._credible(reading.fix.time) else reading.fix.time
        if self.disbelieved:
            self._origins.clear()
            return
        self._origins.append(reading.fix.time - timedelta(seconds=self.uptime_of(reading)))
        origin = max(self._origins)  # a fix can only arrive late, so the latest origin is the truest
        if len(self._origins) < _FIXES_TO_AGREE or origin - min(self._origins) > _AGREEMENT:
            return
        if abs(self._ahead_of_system(origin)) <= _YEAR or (self.origin and abs(origin - self.origin) <= _YEAR):
            self.origin, self._questioned = origin, None
        else:
            self._questioned = origin

    def now(self) -> datetime:
        if self.origin and self.offset_s:
            return self.origin + self._uptime()
        return self._system_now().astimezone(UTC)

    def uptime_s(self) -> float:
        """For ages and waits: unlike `now`, it never steps. It counts a laptop's sleep too."""
        return self._monotonic() + self._asleep_s()

    def uptime_of(self, reading: Reading) -> float:
        return reading.at_s + self._asleep_s()

    @property
    def is_checked(self) -> bool:
        """Whether the GPS or the network vouches for `now`."""
        return self.origin is not None or self._is_synchronised()

    @property
    def offset_s(self) -> float:
        """How far the time in use is ahead of the system clock."""
        offset_s = self._ahead_of_system(self.origin).total_seconds() if self.origin else 0.0
        wrong = abs(offset_s) > (_RIGHT_AGAIN_S if self._correcting else _WRONG_S)
        self._correcting = wrong and not self._is_synchronised()
        return offset_s if self._correcting else 0.0

    @property
    def question(self) -> timedelta | None:
        """How far the GPS is ahead of the system clock, when that is too much to believe unasked."""
        if self._questioned is None or self._is_synchronised():
            return None
        return self._ahead_of_system(self._questioned)

    def accept(self) -> None:
        """The operator's yes to the question."""
        if self._questioned:
            self.origin, self._questioned = self._questioned, None

    def _credible(self, gps_time: datetime) -> bool:
        # A system clock that says 1970 is no guide to a rollover, but the release date is.
        known = self.origin + self._uptime() if self.origin else max(self._system_now(), RELEASE_DATE)
        return gps_time >= RELEASE_DATE and abs(gps_time - known) < _ROLLOVER - _YEAR

    def _uptime(self) -> timedelta:
        return timedelta(seconds=self.uptime_s())

    def _ahead_of_system(self, origin: datetime) -> timedelta:
        return origin + self._uptime() - self._system_now()
