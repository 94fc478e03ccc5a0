"""gpsd reports a fix as each sentence comes in, so its heading or error may follow in a later report."""

from dataclasses import replace

from .fix import Fix

_LONGEST_WAIT_S = 0.8  # at 4800 baud, the sentences of one second take most of it


class EpochMerger:
    """Gives one fix for each moment, with all that the reports of that moment said.

    It waits only for as many reports as the moment before had, so a receiver that needs just one is not delayed.
    """

    def __init__(self) -> None:
        self.due_s = float("inf")  # when to call `flush`
        self._fix: Fix | None = None
        self._count = 0
        self._usual_count: int | None = None

    def add(self, fix: Fix, now_s: float) -> list[Fix]:
        """The fixes that are now whole."""
        whole = []
        if self._fix and fix.time and fix.time == self._fix.time:
            self._fix, self._count = _merged(self._fix, fix), self._count + 1
        else:
            whole = self.flush()
            self._usual_count = self._count or None
            self._fix, self._count, self.due_s = fix, 1, now_s + _LONGEST_WAIT_S
        has_all = None not in (self._fix.error_m, self._fix.speed_ms, self._fix.heading_deg)
        if has_all or fix.time is None or self._count == self._usual_count:
            whole += self.flush()
        return whole

    def flush(self) -> list[Fix]:
        """The fix that is waiting, as far as it has come."""
        is_waiting, self.due_s = self.due_s != float("inf"), float("inf")
        return [self._fix] if is_waiting and self._fix else []


def _merged(earlier: Fix, later: Fix) -> Fix:
    missing = (name for name in ("error_m", "speed_ms", "heading_deg") if getattr(later, name) is None)
    return replace(later, mode=max(earlier.mode, later.mode), **{name: getattr(earlier, name) for name in missing})
