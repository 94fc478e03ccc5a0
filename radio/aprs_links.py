"""The two ways to APRS: a KISS TNC, by TCP or a serial port, and an APRS-IS server."""

import os
import re
import select
import socket
import struct
import time
from abc import abstractmethod
from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from .. import __version__
from ..gps.locator import Position
from .aprs_packets import LONGEST_PACKET, KissReader, Packet, Splitter, kiss_bytes, read_line
from .aprs_setup import AX25_ADDRESS, LONGEST_NAME, AprsSetup, SerialTnc
from .link import Address, Link, LinkError, connection_trouble
from .serial_port import serial_trouble

if TYPE_CHECKING:
    import serial

POLL_S = 0.25
LATE_S = 20.0  # what has not left this computer by then never does
LOGIN_S = 20.0
SILENT_S = 90.0  # a server sends a comment every 20 s
FIRST_WAIT_S, LONGEST_WAIT_S = 5.0, 300.0

_SOFTWARE = "APZGHP"  # APZ is for experimental programs
_MOST_PER_POLL = 16_384  # bytes, so that a flood takes little from the keys
_MOST_WAITING = 500
_CONNECT_S = 5.0
_LOGIN_ANSWER = re.compile(r"# logresp \S+ (un)?verified", re.IGNORECASE)


class _Socket:
    def __init__(self, address: Address) -> None:
        self._socket = socket.create_connection((address.host, address.port), _CONNECT_S)
        if hasattr(socket, "TCP_USER_TIMEOUT"):  # or Linux would go on trying to deliver a beacon for 15 minutes
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, round(LATE_S * 1000))

    def read(self, most: int) -> bytes:
        if not select.select([self._socket], [], [], 0)[0]:
            return b""
        if data := self._socket.recv(most):
            return data
        raise ConnectionResetError

    def write(self, data: bytes) -> None:
        self._socket.sendall(data)

    def reset_output_buffer(self) -> None:
        self._socket.setsockopt(
            socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("HH" if os.name == "nt" else "ii", 1, 0)
        )

    def close(self) -> None:
        self._socket.close()


class AprsLink(Link):
    """It writes only what it is given while it is up, and only at once."""

    label: str  # in the status row
    taker: str  # all that is known of a packet is that it was given to this

    def __init__(self) -> None:
        self._wire: _Socket | serial.Serial | None = None
        self._heard: deque[Packet] = deque(maxlen=_MOST_WAITING)
        super().__init__(self.taker)

    @abstractmethod
    def why_mute(self, source: str) -> str:
        """What the user must change before it can send under that name; "" if nothing."""

    def can_send(self, source: str) -> bool:
        return self.state.ok and not self.why_mute(source)

    def send(self, source: str, text: str) -> None:
        self._ask(partial(self._write, self._wrapped(source, text), time.monotonic() + LATE_S))

    def take(self) -> list[Packet]:
        return [self._heard.popleft() for _ in range(len(self._heard))]

    @abstractmethod
    def _wrapped(self, source: str, text: str) -> bytes: ...

    @abstractmethod
    def _trouble(self, error: Exception) -> LinkError: ...

    def _read(self) -> bytes:
        try:
            return self._wire.read(_MOST_PER_POLL) if self._wire else b""
        except OSError as error:
            raise self._trouble(error) from error

    def _write(self, data: bytes, until_s: float = float("inf")) -> None:
        try:
            if self._wire and time.monotonic() < until_s:
                self._wire.write(data)
        except OSError as error:
            raise self._trouble(error) from None  # the frames above may be those of a login

    def _hear(self, packets: Iterable[Packet | None]) -> None:
        self._heard.extend(filter(None, packets))

    def _disconnect(self) -> None:
        wire, self._wire = self._wire, None
        if isinstance(wire, _Socket) and not self._closing.is_set():
            wire.reset_output_buffer()
        if wire:
            wire.close()


class KissTnc(AprsLink):
    """KISS has no greeting and no receipts, so only a frame that is heard shows that a TNC is there."""

    label, taker = "TNC", "the TNC"

    def __init__(self, where: Address | SerialTnc, path: tuple[str, ...] = ()) -> None:
        self._where, self._path, self._reader = where, path, KissReader()
        super().__init__()

    def why_mute(self, source: str) -> str:
        fits = AX25_ADDRESS.fullmatch(source)
        return "" if fits else f"{source} is too long for a TNC: set call under [aprs], of up to 6 characters"

    def _wrapped(self, source: str, text: str) -> bytes:
        return kiss_bytes(Packet(source, _SOFTWARE, self._path, text))

    def _trouble(self, error: Exception) -> LinkError:
        if isinstance(self._where, Address):
            return connection_trouble(error, "the TNC", self._where)
        return LinkError(f"the TNC was unplugged from {self._where}, or takes no data")

    def _connect(self) -> None:
        if isinstance(where := self._where, SerialTnc):
            import serial

            try:
                self._wire = serial.Serial(where.device, where.baud, timeout=0, write_timeout=2, exclusive=True)
            except (OSError, ValueError) as error:
                raise serial_trouble(error, "the TNC", where.device) from error
        else:
            try:
                self._wire = _Socket(where)
            except (OSError, UnicodeError) as error:
                raise self._trouble(error) from error
        self._reader = KissReader()
        self._report(True, f"connected to {where}; no packet heard yet")

    def _poll(self) -> float:
        if packets := list(self._reader.feed(self._read())):
            self._hear(packets)
            self._report(True, f"connected to {self._where}, and hearing packets")
        return POLL_S


class AprsIs(AprsLink):
    """Its own words are never shown, since a server might quote the login."""

    label = taker = "APRS-IS"

    def __init__(self, address: Address, setup: AprsSetup, name: str) -> None:
        self.name = name  # a change to it means a new login
        self.around: Position | None = None  # where to hear stations; nowhere if None
        self._address, self._setup = address, setup
        self._lines = Splitter(b"\n", LONGEST_PACKET)
        self._name_given = self._filter_given = ""
        self._is_verified: bool | None = None
        self._wait_s = self._opened_s = self._heard_s = 0.0
        super().__init__()

    def why_mute(self, source: str) -> str:
        if not self._setup.passcode:
            return "APRS-IS only receives: set passcode under [aprs]"
        if self._is_verified is False:
            return f"APRS-IS only receives: the passcode is not {self._name_given.partition('-')[0]}'s"
        return ""

    def can_send(self, source: str) -> bool:
        return super().can_send(source) and source == self._name_given

    def _wrapped(self, source: str, text: str) -> bytes:
        return f"{Packet(source, _SOFTWARE, ('TCPIP*',), text).line}\r\n".encode("latin-1")

    def _trouble(self, error: Exception) -> LinkError:
        if isinstance(error, ConnectionError | TimeoutError):  # the server is not the user's to start
            return LinkError(f"no link to {self._address}; trying again")
        return connection_trouble(error, "APRS-IS", self._address)

    @property
    def _filter(self) -> str:
        """Without objects, items, status, telemetry and weather."""
        around, radius_km = self.around, self._setup.radius_km
        return f"filter r/{around.lat:.1f}/{around.lon:.1f}/{radius_km} -t/oistw" if around and radius_km else ""

    def _connect(self) -> None:
        if self._closing.wait(self._wait_s):
            raise LinkError("closed")
        self._wait_s = min(LONGEST_WAIT_S, 2 * self._wait_s or FIRST_WAIT_S)
        if len(name := self.name) > LONGEST_NAME:
            raise LinkError(f"{name} is too long: set call under [aprs]")
        try:
            self._wire = _Socket(self._address)
        except (OSError, UnicodeError) as error:
            raise self._trouble(error) from error
        self._lines = Splitter(b"\n", LONGEST_PACKET)
        self._name_given, self._filter_given, self._is_verified = name, self._filter, None
        self._opened_s = self._heard_s = time.monotonic()
        login = f"user {name} pass {self._setup.passcode or -1} vers gridhop {__version__} {self._filter_given}"
        self._write(f"{login.strip()}\r\n".encode())

    def _poll(self) -> float:
        now_s = time.monotonic()
        if data := self._read():
            self._heard_s = now_s
        lines = [line.decode("latin-1").rstrip("\r") for line in self._lines.feed(data)]
        self._hear(map(read_line, lines))
        if self._is_verified is None:
            self._await_login(lines, now_s)
        elif now_s > self._heard_s + SILENT_S:
            raise LinkError(f"{self._address} has gone quiet; trying again")
        elif now_s > self._opened_s + LONGEST_WAIT_S:  # a server that takes us and drops us is given ever longer
            self._wait_s = 0.0
        if self.name != self._name_given or (self._filter_given and not self._filter):
            self._wait_s = 0.0
            raise LinkError("logging in again")
        if self.state.ok and (wanted := self._filter) != self._filter_given:
            self._filter_given = wanted
            self._write(f"#{wanted}\r\n".encode())
        return POLL_S

    def _await_login(self, lines: list[str], now_s: float) -> None:
        if answer := next(filter(None, map(_LOGIN_ANSWER.match, lines)), None):
            self._is_verified = not answer[1]
            mute = self.why_mute(self._name_given).removeprefix("APRS-IS ")
            self._report(True, mute or f"logged in as {self._name_given}")
        elif now_s > self._opened_s + LOGIN_S:
            raise LinkError(f"check the port: {self._address} did not answer the login")
