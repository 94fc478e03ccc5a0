"""A K1EL WinKeyer on a serial port."""

import contextlib
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import morse
from .link import LinkError
from .sender import SendingLink, sendable_speed
from .serial_port import serial_trouble
from .winkeyer_setup import KeyerSetup

if TYPE_CHECKING:
    import serial

ANSWER_S = 3.0  # keyers built on an Arduino restart when the port is opened
IDLE_POLL_S = 0.25
BUSY_POLL_S = 0.05
CHECK_EVERY_S = 2.0

_OPEN, _CLOSE, _SPEED, _ABORT, _NOTHING, _ASK_STATUS = b"\x00\x02", b"\x00\x03", b"\x02", b"\x0a", b"\x13", b"\x15"
_KIND, _STATUS, _KNOB = 0xC0, 0xC0, 0x80
_FILLING, _BREAK_IN, _BUSY = 0x01, 0x02, 0x04
_BYTE_S = 11 / 1200
_PIECE = 4  # so few bytes are ever on their way that an abort is never stuck behind text
_START_S = 0.5  # the keyer may take this long to say that it is busy


class WinKeyer(SendingLink):
    """The keyer times the CW and works PTT by itself; we only hand it text."""

    def __init__(self, device: str, wpm: int, setup: KeyerSetup | None = None) -> None:
        self._device = device
        self._setup = setup or KeyerSetup()
        self._wpm = sendable_speed(wpm)
        self._port: serial.Serial | None = None
        self._greeted = False
        self._status = 0
        self._mid_message = False
        self._fed_s = self._asked_s = 0.0
        self._heard_s: float | None = None
        super().__init__("the WinKeyer")

    def set_speed(self, wpm: int) -> None:
        with self._lock:
            self._wpm = sendable_speed(wpm)
            if self.state.ok:
                self._ask(self._set_speed)

    @contextlib.contextmanager
    def _line(self) -> Iterator["serial.Serial"]:
        try:
            if self._port is None:
                raise OSError
            yield self._port
        except OSError as error:
            self._greeted = False
            raise LinkError(f"the WinKeyer was unplugged from {self._device}") from error

    def _write(self, data: bytes) -> None:
        with self._line() as port:
            port.write(data)

    def _read(self) -> bytes:
        with self._line() as port:
            return port.read(256)

    def _set_speed(self) -> None:
        self._write(_SPEED + bytes([self._wpm]))

    def _open_port(self) -> None:
        import serial

        port = serial.Serial(baudrate=1200, stopbits=2, timeout=0, write_timeout=1, exclusive=True)
        port.port, port.dtr, port.rts = self._device, True, False  # early models draw their power from these two
        try:
            port.open()
        except OSError as error:
            raise serial_trouble(error, "the WinKeyer", self._device) from error
        self._port = port

    def _connect(self) -> None:
        self._open_port()
        deadline_s = time.monotonic() + ANSWER_S
        while not self._greet():
            if time.monotonic() > deadline_s or self._closing.is_set():
                raise LinkError(f"check the device name: no WinKeyer answers on {self._device}")
        self._greeted, self._status, self._heard_s, self._asked_s = True, 0, None, time.monotonic()
        self._write(_ABORT)  # whoever had the keyer last may have left text in it
        self._write(self._setup.commands())
        with self._lock:
            self._report(True, "connected")
        self._set_speed()

    def _greet(self) -> bool:
        self._write(_NOTHING * 3 + _OPEN)  # the padding completes any command that was cut off
        for _ in range(20):
            time.sleep(BUSY_POLL_S)
            if any(byte < _KNOB for byte in self._read()):  # its version
                return True
        return False

    def _sendable(self, text: str) -> str:
        return morse.keyable(text)

    def _feed(self) -> None:
        self._read_status()
        if self._status & (_FILLING | _BREAK_IN) or time.monotonic() < self._fed_s + (_PIECE + 1) * _BYTE_S:
            return
        with self._lock:
            gap = " " if self._on_air and not self._mid_message else ""
            if not (piece := self._take(_PIECE)):
                return
            self._mid_message = bool(self._outbox)
        self._write((gap + piece).encode("ascii"))
        self._fed_s = time.monotonic()

    def _halt(self) -> None:
        self._write(_ABORT)
        self._status, self._mid_message = 0, False

    def _read_status(self) -> None:
        for byte in self._read():
            if byte & _KIND == _STATUS:
                self._status, self._heard_s = byte, time.monotonic()
                if byte & _BREAK_IN:  # the paddle wins, and the keyer has emptied its own buffer
                    with self._lock:
                        self._outbox, self._mid_message = "", False

    def _poll(self) -> float:
        now_s = time.monotonic()
        # A dip in power restarts the keyer with its port still there, and it ignores us until it is opened again.
        if self._heard_s is not None and self._asked_s > self._heard_s + 2 * CHECK_EVERY_S:
            raise LinkError("the WinKeyer stopped answering: check its cable")
        if now_s > self._asked_s + CHECK_EVERY_S:
            self._write(_ASK_STATUS)
            self._asked_s = now_s
        with self._lock:
            if not self._outbox and not self._status & _BUSY and now_s > self._fed_s + _START_S:
                self._on_air = False
            return BUSY_POLL_S if self._on_air or self._outbox else IDLE_POLL_S

    def _disconnect(self) -> None:
        if self._port is None:
            return
        with contextlib.suppress(LinkError):  # unplugged, which the state already says
            if self._greeted:
                self._write(_ABORT + _CLOSE)  # which gives the keyer back to its paddle and knob
        port, self._port, self._greeted = self._port, None, False
        port.close()
