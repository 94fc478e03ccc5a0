"""The line protocol that rigctld and rotctld share."""

import math
import re
import select
import socket
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .link import Address, LinkError, connection_trouble

ANSWER_S = 3.0
LATE_S = 20.0  # how long Hamlib may go on trying a device that is switched off
MAX_REPLY_BYTES = 8192
MAX_CAPABILITIES_BYTES = 500_000
INVALID_VALUE = 1
OUT_OF_RANGE = (INVALID_VALUE, 21)  # up to Hamlib 4.5, and from 4.6
MISSES_FORGIVEN = 2  # a busy rig or rotator fails the odd poll

_LAST_LINE = re.compile(rb"(?:^|\n)RPRT -?([0-9]{1,4})\r?\n")


@dataclass(frozen=True, slots=True)
class Reply:
    error: int
    lines: tuple[str, ...]

    @property
    def fields(self) -> Mapping[str, str]:
        pairs = (line.partition(":") for line in self.lines)
        return {} if self.error else {name: value.strip() for name, _, value in pairs}

    def number(self, name: str) -> float | None:
        """None after an error, and for a rig that is switched off, which answers "done" with no value."""
        try:
            value = float(self.fields[name])
        except (KeyError, ValueError):
            return None
        return value if math.isfinite(value) else None


class Daemon:
    """A connection to either. Any failure is a LinkError, since a late reply would answer the wrong question."""

    def __init__(self, program: str, address: Address, device: str = "device") -> None:
        self._program, self._device = program, device
        self._is_owed = False  # a reading
        self._address = address
        self._socket: socket.socket | None = None
        self._unread = b""

    def connect(self) -> None:
        self._unread = b""
        try:
            self._socket = socket.create_connection((self._address.host, self._address.port), ANSWER_S)
        except (OSError, UnicodeError) as error:
            raise connection_trouble(error, self._program, self._address) from error

    def disconnect(self, closing: threading.Event | None = None) -> None:
        """Until `closing`, wait for a reading that is owed: new questions would only queue up behind it."""
        if self._socket is None:
            return
        deadline_s = time.monotonic() + LATE_S
        with self._socket:
            while self._is_owed and closing and not closing.is_set() and time.monotonic() < deadline_s:
                self._is_owed = not select.select([self._socket], [], [], 0.1)[0]
        self._socket, self._is_owed = None, False

    def ask(self, command: str, extra_s: float = 0.0) -> Reply:
        return self._exchange([command], extra_s)

    def ask_if_known(self, command: str) -> Reply | None:
        """None if this rigctld is too old for the command. It then says nothing, so a sure question follows."""
        reply = self._exchange([command, "f"])
        if reply.lines[:1] == ("get_freq:",):
            return None
        self._exchange([])
        return reply

    def capabilities(self) -> Mapping[str, str]:
        return self._exchange(["\\dump_caps"], most_bytes=MAX_CAPABILITIES_BYTES).fields

    def _exchange(self, commands: Sequence[str], extra_s: float = 0.0, most_bytes: int = MAX_REPLY_BYTES) -> Reply:
        """Send the commands, and read one reply."""
        if self._socket is None:
            raise LinkError(f"not connected to {self._program}")
        deadline_s = time.monotonic() + ANSWER_S + extra_s
        received = b"" if commands else self._unread
        try:
            # With "+", every reply ends in an RPRT line.
            self._socket.sendall("".join(f"+{command}\n" for command in commands).encode("ascii"))
            while (end := _LAST_LINE.search(received)) is None:
                if len(received) > most_bytes:
                    raise ValueError("no end to the reply")
                if (left_s := deadline_s - time.monotonic()) <= 0:
                    raise TimeoutError
                self._socket.settimeout(left_s)
                if not (chunk := self._socket.recv(4096)):
                    raise ConnectionResetError
                received += chunk
        except TimeoutError as error:
            self._is_owed = list(commands) in (["f"], ["m"], ["p"])
            raise LinkError(
                f"no answer: switch the {self._device} on, check its cable, or restart {self._program}"
            ) from error
        except (OSError, ValueError) as error:
            raise connection_trouble(error, self._program, self._address) from error
        self._unread = received[end.end() :]
        return Reply(int(end[1]), tuple(received[: end.start()].decode("ascii", "replace").splitlines()))
