"""fldigi, through its XML-RPC server: RTTY and PSK31."""

import re
import time
from typing import Any

from ..errors import GridhopError
from .link import Address, connection_trouble
from .sender import MAX_WAITING, SendingLink, plain_words

ANSWER_S = 3.0
IDLE_POLL_S = 0.3
BUSY_POLL_S = 0.1
KEPT_CHARACTERS = 4000
MAX_REPLY_BYTES = 1_000_000

_MODEMS = {"RTTY": "RTTY", "PSK31": "BPSK31"}
_NOT_TEXT = re.compile(r"[^ -~]|[\^<>]")  # to fldigi, ^ starts a command and <...> is a macro
_UNPRINTABLE = re.compile(r"[^\r\n -~]")
_LINE_ENDS = re.compile(r"[\r\n]+")
_BACK_TO_RECEIVE = "^r"
_START_S = 1.0  # fldigi may still say that it is receiving for this long
_TURNAROUND_S = 2.0
_SLOWEST_CHARACTER_S = 0.5
_OVERRUN_S = 10.0


class Fldigi(SendingLink):
    """`received` is the latest decoded text."""

    def __init__(self, address: Address) -> None:
        self.received = ""
        self._address = address
        self._modem: str | None = None
        self._started_s = self._overdue_s = 0.0
        self._waiting_since_s: float | None = None
        super().__init__("fldigi")

    def set_mode(self, mode: str) -> None:
        """RTTY or PSK31. It is set again whenever fldigi comes back."""
        if mode not in _MODEMS:
            raise GridhopError(f"fldigi is used for {' and '.join(_MODEMS)}, not {mode!r}")
        with self._lock:
            self._modem = _MODEMS[mode]
            if self.state.ok:
                self._ask(self._set_modem)

    def set_speed(self, wpm: int) -> None:
        """RTTY and PSK31 each have one speed."""

    def _call(self, method: str, *arguments: str) -> Any:
        import http.client
        import xmlrpc.client
        from xml.parsers.expat import ExpatError

        # Not ServerProxy: it has no timeout, and repeats a call whose connection drops, which could send twice.
        connection = http.client.HTTPConnection(self._address.host, self._address.port, timeout=ANSWER_S)
        try:
            request = xmlrpc.client.dumps(arguments, method).encode()
            connection.request("POST", "/RPC2", request, {"Content-Type": "text/xml"})
            reply = connection.getresponse().read(MAX_REPLY_BYTES)
            return xmlrpc.client.loads(reply, use_builtin_types=True)[0][0]
        except (OSError, ValueError, IndexError, ExpatError, http.client.HTTPException, xmlrpc.client.Error) as error:
            raise connection_trouble(error, "fldigi", self._address) from error
        finally:
            connection.close()

    def _receiving(self) -> bool:
        return self._call("main.get_trx_state") == "RX"

    def _set_modem(self) -> None:
        if self._modem is not None and self._call("modem.get_name") != self._modem:
            self._call("modem.set_by_name", self._modem)

    def _sendable(self, text: str) -> str:
        return plain_words(text, _NOT_TEXT)

    def _feed(self) -> None:
        if not self._outbox or self._on_air:
            self._waiting_since_s = None
            return
        if not self._receiving():  # for a moment after an abort, fldigi ignores an order to transmit
            self._waiting_since_s = self._waiting_since_s or time.monotonic()
            if time.monotonic() > self._waiting_since_s + _TURNAROUND_S:
                with self._lock:
                    self._outbox = ""
                self._warn("not sent: fldigi is already transmitting")
            return
        self._waiting_since_s = None
        self._call("text.clear_tx")
        with self._lock:
            text = self._take(MAX_WAITING + 1)
        if not text:
            return
        # The order to receive is in place before the order to transmit, so there is no bad moment to be killed.
        # The blanks keep noise from joining on to a call at the other end.
        self._call("text.add_tx", f" {text} {_BACK_TO_RECEIVE}")
        if not self._stop_wanted:
            self._call("main.tx")
        self._started_s = time.monotonic()
        self._overdue_s = self._started_s + len(text) * _SLOWEST_CHARACTER_S + _OVERRUN_S

    def _halt(self) -> None:
        self._call("main.abort")
        self._call("text.clear_tx")  # second, because it also takes away the order to receive

    def _connect(self) -> None:
        """Each call makes its own connection."""

    def _poll(self) -> float:
        if isinstance(data := self._call("rx.get_data"), bytes) and data:
            text = self.received + _UNPRINTABLE.sub("", data.decode("latin-1"))
            self.received = _LINE_ENDS.sub("\n", text)[-KEPT_CHARACTERS:]
        with self._lock:
            if not self.state.ok:
                self._report(True, "connected")
                self._ask(self._set_modem)
        if not self._on_air:
            return BUSY_POLL_S if self._outbox else IDLE_POLL_S
        now_s = time.monotonic()
        if now_s > self._started_s + _START_S and self._receiving():
            self._on_air = False
            return 0
        if now_s > self._overdue_s:
            self.stop()
            self._warn("fldigi was stopped: it went on transmitting after the message")
        return BUSY_POLL_S

    def _disconnect(self) -> None:
        """No connection is kept."""
