"""What the links to a cluster and to the parks' services share: spots in, postings out, and a patient reconnection."""

import time
from abc import abstractmethod
from collections import deque
from dataclasses import dataclass
from enum import StrEnum

from .link import Link, LinkError
from .spot import Posting, Spot

MOST_SPOTS = 5000
LONGEST_PAUSE_S = 120.0
_STEADY_AFTER_S = 60.0
_CLOSE_S = 0.3  # a thread that waits for a dead network must not hold up quitting


class Arrival(StrEnum):
    TAKEN = "taken"
    FAILED = "failed"  # or may have: either way it is never sent again
    UNSENT = "unsent"  # nothing left this computer


@dataclass(frozen=True, slots=True)
class Receipt:
    token: str
    arrival: Arrival
    text: str = ""


class SpotFeed(Link):
    """Every posting gets one receipt. Its deques are filled by its thread, and emptied by the station's."""

    def __init__(self, name: str, first_pause_s: float) -> None:
        self.spots: deque[Spot] = deque(maxlen=MOST_SPOTS)
        self.receipts: deque[Receipt] = deque()
        self._postings: deque[tuple[str, Posting]] = deque()
        self._first_pause_s, self._pause_s = first_pause_s, 0.0
        self._opened_s = time.monotonic()
        super().__init__(name)

    def post(self, token: str, posting: Posting) -> None:
        with self._lock:
            if self.state.ok:
                self._postings.append((token, posting))
                self._wake.set()
            else:
                self.receipts.append(Receipt(token, Arrival.UNSENT))

    def close(self) -> None:
        self._closing.set()
        self._wake.set()
        self._thread.join(_CLOSE_S)

    @abstractmethod
    def _open(self) -> None: ...

    def _connect(self) -> None:
        if self._closing.wait(self._pause_s):
            raise LinkError("closed")
        self._opened_s = time.monotonic()
        self._pause_s = min(max(2 * self._pause_s, self._first_pause_s), LONGEST_PAUSE_S)
        self._open()

    def _is_working(self, detail: str) -> None:
        """A server that lets us in and then throws us out is tried ever more seldom, too."""
        self._report(True, detail)
        if time.monotonic() > self._opened_s + _STEADY_AFTER_S:
            self._pause_s = self._first_pause_s

    def _forget(self) -> None:
        while self._postings:
            self.receipts.append(Receipt(self._postings.popleft()[0], Arrival.UNSENT))
