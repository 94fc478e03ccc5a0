"""WSJT-X, over UDP: its QSOs and decodes come in; our grid and colours go out."""

import contextlib
import errno
import ipaddress
import math
import select
import socket
import sys
import time
from collections.abc import Iterable
from typing import Any

from ..gps.locator import parse_grid
from .link import Address, Link, LinkError, connection_trouble
from .wsjtx_codec import DecodedLine, Goodbye, Logged, LoggedQso, WsjtxStatus, read_datagram
from .wsjtx_decodes import Decode, Heard, sender_of
from .wsjtx_instance import Instance, Mark, Marks
from .wsjtx_qsos import QsoInbox

__all__ = ["Decode", "LoggedQso", "Mark", "Wsjtx"]

POLL_S = 1.0  # a datagram, a new grid or new colours end the wait at once
BUSY_POLL_S = 0.2  # colours go a few at a time
HEARTBEAT_S = 16.0  # WSJT-X sends one every 15 s
SILENCE_S = 3 * HEARTBEAT_S
MAX_INSTANCES = 32

_DATAGRAMS_AT_ONCE = 1000
_RECEIVE_BUFFER_BYTES = 1 << 20


def _listen(address: Address) -> socket.socket:
    """A multicast group is joined on loopback, or, written GROUP@ADDRESS, on the interface with that address."""
    host, _, interface = address.host.partition("@")
    family, kind, _, _, where = socket.getaddrinfo(
        host, address.port, socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM
    )[0]
    listener = socket.socket(family, kind)
    try:
        listener.setblocking(False)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER_BYTES)
        if (group := ipaddress.ip_address(where[0])).is_multicast:
            # Only here: two programs sharing a unicast port would each get some of the QSOs.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            # Windows can't bind to a group's address, and joins a group only once bound.
            listener.bind(("", address.port) if sys.platform == "win32" else where)
            membership = group.packed + socket.inet_aton(interface or "127.0.0.1")
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        else:
            listener.bind(where)
    except OSError:
        listener.close()
        raise
    return listener


def _is_group(host: str) -> bool:
    """With no interface named."""
    with contextlib.suppress(ValueError):  # a name, and so no group
        return ipaddress.ip_address(host).is_multicast
    return False


class Wsjtx(Link):
    """Listens at the address for any number of instances. `decodes` has the newest first."""

    def __init__(self, address: Address) -> None:
        self.decodes: tuple[Decode, ...] = ()
        self.bands: tuple[str, ...] = ()  # those that the instances are on
        self._address = address
        self._socket: socket.socket | None = None
        self._listening_since_s, self._is_local = 0.0, False
        self._instances: dict[tuple[str, Any], Instance] = {}  # by name and source, to which replies go
        self._inbox = QsoInbox()
        self._heard = Heard()
        self._grid = self._grid_warning = ""
        self._marks: Marks = {}
        self._nudges = socket.socketpair()
        self._nudges[0].setblocking(False)
        super().__init__("WSJT-X", "listening for WSJT-X")

    @property
    def warning(self) -> str:
        """Why WSJT-X is not sending our grid, or ""."""
        return self._grid_warning

    def take_qsos(self) -> list[LoggedQso]:
        """The QSOs logged since the last call, usable or not. Call it once more after `close`."""
        with self._lock:
            return self._inbox.take(math.inf if self._closing.is_set() else time.monotonic())

    def set_grid(self, grid: str) -> None:
        if grid[:6].upper() != self._grid:
            self._grid = parse_grid(grid)[:6] if grid else ""
            self._nudge()

    def highlight(self, marks: Marks) -> None:
        """Colour these calls, keyed by call and band, and no others."""
        self._marks = dict(marks)
        self._nudge()

    def close(self) -> None:
        self._closing.set()
        self._nudge()
        super().close()
        for end in self._nudges:
            end.close()

    def _nudge(self) -> None:
        with contextlib.suppress(OSError):  # full, so it is awake anyway; or closed
            self._nudges[0].send(b"!")

    def _connect(self) -> None:
        try:
            self._socket = _listen(self._address)
        except (socket.gaierror, UnicodeError) as error:
            raise connection_trouble(error, "WSJT-X", self._address) from error
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise LinkError(f"another program has port {self._address.port}: close it, or use multicast") from error
            raise LinkError(f"use an address of this computer: cannot listen at {self._address}") from error
        self._listening_since_s = time.monotonic()
        # A socket that Windows made us bind to every address would also take QSOs from the network.
        self._is_local = self._socket.getsockname()[0] == "0.0.0.0" and _is_group(self._address.host)

    def _obey(self) -> None:
        for _ in range(_DATAGRAMS_AT_ONCE):
            if self._socket is None:
                return
            try:
                data, source = self._socket.recvfrom(65536)
            except (BlockingIOError, ConnectionError):
                return
            if not self._is_local or source[0].startswith("127."):
                self._receive(data, source, time.monotonic())

    def _receive(self, data: bytes, source: Any, now_s: float) -> None:
        if (datagram := read_datagram(data)) is None:
            return
        key, body = (datagram.sender, source), datagram.body
        instance = self._instances.pop(key, None) or self._meet(datagram.sender, source, now_s)
        if isinstance(body, Goodbye):
            return
        self._instances[key], instance.heard_s = instance, now_s
        if isinstance(body, WsjtxStatus):
            instance.note_status(body, now_s)
        elif isinstance(body, DecodedLine):
            self._note_decode(instance, body, now_s)
        elif isinstance(body, Logged):
            with self._lock:
                self._inbox.add([instance.as_sent(notice, now_s) for notice in body.notices], now_s)

    def _meet(self, name: str, source: Any, now_s: float) -> Instance:
        # The same name from a new port of the same computer is a restart: it has forgotten our grid and colours.
        others = [(key, known) for key, known in self._instances.items() if (key[0], key[1][0]) != (name, source[0])]
        self._instances = dict(others[1 - MAX_INSTANCES :])
        return Instance(name, now_s)

    def _note_decode(self, instance: Instance, line: DecodedLine, now_s: float) -> None:
        status, band, sender = instance.status, instance.band, sender_of(line.text)
        if line.new and not line.doubtful and status and band and sender and sender[0] != status.my_call:
            self._heard.add(*sender, band, status.mode, line.snr_db, now_s)

    def _tell(self, source: Any, requests: Iterable[bytes]) -> bool:
        told = False
        for request in requests:
            told = True
            with contextlib.suppress(OSError):  # like any datagram, it may be lost
                if self._socket is not None:
                    self._socket.sendto(request, source)
        return told

    def _poll(self) -> float:
        now_s, grid = time.monotonic(), self._grid
        self._instances = {key: known for key, known in self._instances.items() if now_s - known.heard_s < SILENCE_S}
        told = False
        for (_, source), instance in self._instances.items():
            told |= self._tell(source, instance.grid_requests(grid, now_s))
            told |= self._tell(source, instance.highlight_requests(self._marks))
        warnings = (instance.warning(grid, now_s) for instance in self._instances.values())
        self._grid_warning = next(filter(None, warnings), "")
        self.decodes = self._heard.recent(now_s)
        self.bands = tuple(sorted({band for instance in self._instances.values() if (band := instance.band)}))
        if count := len(self._instances):
            self._report(True, "connected" if count == 1 else f"{count} instances connected")
        elif self.state.settled or now_s > self._listening_since_s + HEARTBEAT_S:
            self._report(False, f"start WSJT-X, with its UDP Server set to {self._address}")
        waiting_for = [self._nudges[1], *([self._socket] if self._socket else [])]
        if self._nudges[1] in select.select(waiting_for, [], [], BUSY_POLL_S if told else POLL_S)[0]:
            self._nudges[1].recv(4096)
        return 0

    def _disconnect(self) -> None:
        for (_, source), instance in self._instances.items():
            while self._tell(source, instance.highlight_requests({})):  # nobody will keep them true now
                pass
        if self._socket is not None:
            self._socket.close()
