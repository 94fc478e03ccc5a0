"""What every client shares: an address, a state to show, and a thread that reconnects by itself."""

import re
import socket
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from ..diagnostics import record, traced
from ..errors import GridhopError

RETRY_S = 1.0
CLOSE_S = 2.5
WARNING_S = 10.0
MAX_DETAIL = 69
MAX_ORDERS = 64

_ADDRESS = re.compile(r"(?:\[(?P<ipv6>[0-9A-Fa-f:.]+)\]|(?P<name>[A-Za-z0-9_.@-]*))(?::(?P<port>[0-9]{1,9}))?")


@dataclass(frozen=True, slots=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(text: str, default_port: int) -> Address:
    """HOST:PORT, HOST or PORT. With no host it is this computer."""
    text = text.strip()
    match = _ADDRESS.fullmatch(f":{text}" if text.isdigit() else text)
    if not text or match is None:
        raise GridhopError(f"{text[:60]!r} is not an address: write HOST:PORT, as in 127.0.0.1:{default_port}")
    port = int(match["port"] or default_port)
    if not 0 < port < 65536:
        raise GridhopError(f"{text[:60]!r} is not an address: the port must be from 1 to 65535")
    return Address(match["ipv6"] or match["name"] or "127.0.0.1", port)


@dataclass(frozen=True, slots=True)
class LinkState:
    """`detail` says what is wrong and what to fix. `settled` is false until the first attempt has a result."""

    ok: bool
    detail: str
    settled: bool = True


class LinkError(Exception):
    """The link is of no use until it is made again. The text is for the operator."""


def connection_trouble(error: Exception, program: str, address: Address) -> LinkError:
    """A network failure in the operator's words."""
    if isinstance(error, ConnectionRefusedError):
        return LinkError(f"start {program}: nothing listens at {address}")
    if isinstance(error, TimeoutError):
        return LinkError(f"restart {program}: no answer from {address}")
    if isinstance(error, socket.gaierror | UnicodeError):
        return LinkError(f"check the host name: cannot find {address.host}")
    if isinstance(error, ConnectionError):
        return LinkError(f"{program} hung up: is it still running at {address}?")
    if isinstance(error, OSError):
        return LinkError(f"check the network: cannot reach {address}")
    return LinkError(f"check the port: that is not {program} at {address}")


class Link(ABC):
    """A device served by its own thread. Public methods only leave orders, so they never wait for the device.

    A subclass calls `__init__` last, since it starts the thread. `_lock` is never held while talking to the device.
    """

    def __init__(self, name: str, first_detail: str = "connecting") -> None:
        self.state = LinkState(False, first_detail, settled=False)
        self._name, self._no_link = name, f"no link to {name}"
        self._lock = threading.RLock()
        self._orders: deque[Callable[[], object]] = deque(maxlen=MAX_ORDERS)
        self._warning = ("", 0.0)
        self._wake = threading.Event()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)
        self._thread.start()

    @property
    def settled(self) -> bool:
        return self.state.settled

    @property
    def warning(self) -> str:
        """Why a recent order was not carried out, or ""."""
        text, until_s = self._warning
        is_over = text == self._no_link and self.state.ok
        return text if time.monotonic() < until_s and not is_over else ""

    def close(self) -> None:
        self._closing.set()
        self._wake.set()
        self._thread.join(CLOSE_S)

    @abstractmethod
    def _connect(self) -> None: ...

    @abstractmethod
    def _poll(self) -> float:
        """Read the device and set `state`. Returns the seconds until the next poll is due."""

    @abstractmethod
    def _disconnect(self) -> None:
        """Let go of the device, whether or not `_connect` succeeded."""

    def _obey(self) -> None:
        while order := self._next_order():
            order()

    def _next_order(self) -> Callable[[], object] | None:
        with self._lock:
            return self._orders.popleft() if self._orders else None

    def _forget(self) -> None:
        """Called under the lock when the link is lost: an order carried out minutes late would be a surprise."""
        self._orders.clear()

    def _has_last_word(self) -> bool:
        """Whether a lost link deserves one more try before closing."""
        return False

    def _ask(self, order: Callable[[], object]) -> None:
        with self._lock:
            if self._takes_orders():
                self._orders.append(order)
                self._wake.set()

    def _takes_orders(self) -> bool:
        if self.state.settled and not self.state.ok:
            self._warn(self._no_link)
            return False
        return not self._closing.is_set()

    def _warn(self, text: str) -> None:
        self._warning = (text, time.monotonic() + WARNING_S)

    def _report(self, ok: bool, detail: str) -> None:
        plain = "".join(filter(str.isprintable, detail))
        self.state = LinkState(ok, plain if len(plain) <= MAX_DETAIL else plain[: MAX_DETAIL - 3] + "...")

    def _run(self) -> None:
        self._serve()
        while not self._closing.wait(RETRY_S):
            self._serve()
        if self._has_last_word():
            self._serve()

    def _serve(self) -> None:
        detail = "closed"
        try:
            self._connect()
            while True:
                self._wake.clear()
                closing = self._closing.is_set()
                self._obey()
                if closing:
                    break
                self._wake.wait(self._poll())
        except LinkError as error:
            detail = str(error)
        except Exception as error:  # a dead thread would go on showing its last good state
            record(f"serving {self._name}", error)
            detail = f"the link to {self._name} failed: {error!r}"
        with self._lock:
            self._report(False, detail)
            self._forget()
        with traced(f"letting go of {self._name}", OSError):
            self._disconnect()
