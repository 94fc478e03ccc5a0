"""Sending messages: what the keyer, the rig and fldigi have in common."""

import re
import unicodedata
from abc import abstractmethod

from .link import Link

MIN_WPM = 5
MAX_WPM = 60
MAX_WAITING = 500  # characters; about four minutes of CW


def sendable_speed(wpm: int) -> int:
    return max(MIN_WPM, min(MAX_WPM, wpm))


def plain_words(text: str, unwanted: re.Pattern[str]) -> str:
    """The text on one line, with accents and unwanted characters taken off."""
    letters = unicodedata.normalize("NFKD", text.replace("Ø", "0").replace("ø", "0"))
    return " ".join(unwanted.sub("", " ".join(letters.split())).split())


class SendingLink(Link):
    """A link that can key the transmitter.

    No subclass turns PTT on. Each hands over a message that ends by itself, so even `kill -9` leaves no carrier.
    """

    _outbox = ""
    _on_air = False  # set before the device is told to send, so that a link lost half way still owes a stop
    _stop_wanted = False

    @property
    def sending(self) -> bool:
        with self._lock:
            return bool(self._outbox) or (self._on_air and not self._stop_wanted)

    def send(self, text: str) -> None:
        """Send the text after whatever is already waiting."""
        if len(text) + len(self._outbox) > MAX_WAITING:
            self._warn(f"not sent: at most {MAX_WAITING} characters can wait")
            return
        words = self._sendable(text)
        with self._lock:
            if words and self._takes_orders():
                self._outbox = f"{self._outbox} {words}" if self._outbox else words
                self._wake.set()

    def stop(self) -> None:
        """Stop at once, ahead of every other order, and drop what is waiting."""
        with self._lock:
            self._outbox = ""
            # With no link and nothing of ours on the air, a stop kept for later would cut off someone else.
            self._stop_wanted = self._on_air or self.state.ok
            self._wake.set()

    @abstractmethod
    def _sendable(self, text: str) -> str: ...

    @abstractmethod
    def _halt(self) -> None:
        """Make the device stop sending."""

    @abstractmethod
    def _feed(self) -> None:
        """Hand the device as much of the outbox as it is ready for."""

    def _take(self, count: int) -> str:
        """Call under the lock. Text typed after a stop waits until that stop is carried out."""
        if self._stop_wanted:
            return ""
        text, self._outbox = self._outbox[:count], self._outbox[count:]
        self._on_air = self._on_air or bool(text)
        return text

    def _obey(self) -> None:
        while True:
            if self._closing.is_set():
                with self._lock:
                    self._forget()
            if self._stop_wanted:
                self._halt()
                with self._lock:
                    self._stop_wanted = self._on_air = False
            if (order := self._next_order()) is None:
                break
            order()
        self._feed()

    def _forget(self) -> None:
        super()._forget()
        self._outbox = ""
        self._stop_wanted = self._on_air

    def _has_last_word(self) -> bool:
        return self._on_air
