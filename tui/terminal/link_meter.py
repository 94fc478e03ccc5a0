"""How far behind the link to the terminal is.

The kernel and sshd take many seconds of output at once, so a write that succeeds says nothing. Instead a larger write
ends in a question, which the terminal answers when it has shown all before it. The quickest answer gives the link's
delay, and the lateness of the others its speed.
"""

import math
from collections import deque
from typing import NamedTuple

_THIN_S_PER_BYTE = 1 / 1200  # 9,600 bit/s
_SLOWEST_S_PER_BYTE = 1 / 200
_PACKET_BYTES = 44  # what SSH and the question add to each write
_ASK_FROM_BYTES = 180  # more than a key's echo, so that plain typing asks nothing
_TELLING_BYTES = 1000  # an answer after this much would outweigh all that was known of the speed
_LEAST_ROOM_BYTES = 160  # on an empty link, however slow
_JITTER_S = 0.1
_LATE_S, _LATE_FOR_S = 0.06, 1.5  # answers this late, for this long, put the delay in doubt
_LONGEST_DELAY_S = 1.5  # anything more is a queue that the echoes alone keep up
_SPARE = 1.08  # the link is left idle now and then, so that a queue drains even if its speed is a little overrated
_PATIENCE_S = 3.0
_FIRST_PATIENCE_S = 1.5
_NEAR_PATIENCE_S = 0.1


class _Write(NamedTuple):
    at_s: float
    size: int
    asks: bool


class _RoundTrip(NamedTuple):
    seconds: float
    size: int


class LinkMeter:
    """A terminal that does not answer is asked no more, and gets everything at once, until it does.

    `may_be_far` says what to assume until the first answers: a thin link, or a fast one.
    """

    def __init__(self, *, may_be_far: bool) -> None:
        self._s_per_byte = _THIN_S_PER_BYTE if may_be_far else 0.0
        self._first_patience_s = _FIRST_PATIENCE_S if may_be_far else _NEAR_PATIENCE_S
        self._writes: deque[_Write] = deque()  # not yet known to have arrived
        self._quickest: _RoundTrip | None = None
        self._late_since_s = self._emptying_since_s = self._emptied_s = math.inf
        self._unasked_bytes = 0
        self._asked_s: deque[float] = deque()  # when each unanswered question went
        self._answered_s = -math.inf
        self._free_s = -math.inf  # when all that was written will have left
        self._has_given_up = False

    @property
    def give_up_s(self) -> float:
        """When to stop waiting for the answers that are owed."""
        if not self._asked_s:
            return -math.inf
        return max(self._asked_s[0], self._answered_s) + (_PATIENCE_S if self._quickest else self._first_patience_s)

    @property
    def is_emptying(self) -> bool:
        """Write only what can't wait: the delay is about to be measured afresh."""
        return self._emptying_since_s < self._emptied_s == math.inf and not self._has_given_up

    def wrote(self, size: int, now_s: float, *, ask: bool = False) -> bool:
        """Note a write. True if the question is to go at its end."""
        if self.is_silent(now_s):
            return False
        if now_s >= self._free_s and not self._asked_s:
            self._writes.clear()
            self._unasked_bytes = 0
        size += _PACKET_BYTES
        self._free_s = max(self._free_s, now_s) + size * self._s_per_byte * _SPARE
        self._unasked_bytes += size
        ask = (ask or self._unasked_bytes >= _ASK_FROM_BYTES) and bool(self._quickest or not self._asked_s)
        self._writes.append(_Write(now_s, size, ask))
        if ask:
            self._asked_s.append(now_s)
            self._unasked_bytes = 0
        return ask

    def answered(self, now_s: float) -> None:
        if not self._asked_s:
            return
        self._asked_s.popleft()
        arrived = [self._writes.popleft()]
        while not arrived[-1].asks:
            arrived.append(self._writes.popleft())
        self._learn(arrived, now_s)
        self._answered_s = now_s
        self._has_given_up = self._has_given_up and bool(self._asked_s)
        self._free_s = now_s - self._delay_s
        for write in self._writes:
            self._free_s = max(self._free_s, write.at_s) + write.size * self._s_per_byte * _SPARE

    def room(self, within_s: float, now_s: float) -> float:
        """How many bytes can be written now and have left within this time."""
        if not self._s_per_byte or self.is_silent(now_s):
            return math.inf
        behind_s = self.behind_s(now_s)
        room = (within_s - behind_s) / self._s_per_byte - _PACKET_BYTES
        return room if behind_s else max(room, _LEAST_ROOM_BYTES)

    def behind_s(self, now_s: float) -> float:
        """How long a byte written now would wait for those before it."""
        overdue_s = 0.0
        if self._asked_s and self._quickest:
            due_s = self._answered_s
            for write in self._writes:
                due_s = max(due_s, write.at_s + self._delay_s) + write.size * self._s_per_byte
                if write.asks:
                    break
            overdue_s = max(0.0, now_s - due_s - _JITTER_S)
        return max(0.0, self._free_s - now_s) + overdue_s

    def is_silent(self, now_s: float) -> bool:
        self._has_given_up = self._has_given_up or (bool(self._asked_s) and now_s > self.give_up_s)
        return self._has_given_up

    @property
    def _delay_s(self) -> float:
        """There and back, for a write of no size."""
        seconds, size = self._quickest or (0.0, 0)
        return max(0.0, seconds - size * self._s_per_byte)

    def _learn(self, arrived: list[_Write], now_s: float) -> None:
        last = arrived[-1]
        if self._quickest:
            # The link has been busy since the last answer, or since the first of these writes that found it idle.
            busy_from_s, size, delay_s = self._answered_s, 0, self._delay_s
            for write in arrived:
                if write.at_s + delay_s > busy_from_s + size * self._s_per_byte:
                    busy_from_s, size = write.at_s + delay_s, 0
                size += write.size
            seen = min(max(0.0, now_s - busy_from_s) / size, _SLOWEST_S_PER_BYTE)
            is_far_quicker = seen < self._s_per_byte / 4 and (self._s_per_byte - seen) * size > _JITTER_S
            weight = 0.5 if is_far_quicker else min(0.5, size / _TELLING_BYTES)
            self._s_per_byte += (seen - self._s_per_byte) * weight
        self._s_per_byte = min(self._s_per_byte, (now_s - last.at_s) / last.size)
        self._review_delay(_RoundTrip(now_s - last.at_s, last.size), now_s)

    def _review_delay(self, latest: _RoundTrip, now_s: float) -> None:
        """Answers that stay late mean a queue or a longer delay. Only a write to an empty link tells which."""
        quickest, s_per_byte = self._quickest or latest, min(self._s_per_byte, _THIN_S_PER_BYTE)
        is_late = latest.seconds - quickest.seconds > (latest.size - quickest.size) * s_per_byte + _LATE_S
        self._quickest = min(quickest, latest)
        if is_late and now_s - latest.seconds >= self._emptied_s and latest.seconds < _LONGEST_DELAY_S:
            self._quickest = latest
            self._s_per_byte = max(s_per_byte, self._s_per_byte * 0.7)  # the longer delay had passed for slowness
        elif is_late:
            self._late_since_s = min(self._late_since_s, now_s)
            if now_s > self._late_since_s + _LATE_FOR_S:
                self._emptying_since_s = min(self._emptying_since_s, now_s)
                if not self._asked_s or self._asked_s[0] > self._emptying_since_s:
                    self._emptied_s = min(self._emptied_s, now_s)
            return
        self._late_since_s = self._emptying_since_s = self._emptied_s = math.inf
