"""A DX cluster's client: it logs in, reads spots, and posts ours."""

import re
import socket
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from .cluster_lines import comment_for, node_time, read_spot, spot_command
from .link import Address, LinkError, connection_trouble
from .spot import Posting, Spot
from .spot_feed import Arrival, Receipt, SpotFeed
from .telnet import TelnetText

FIRST_PAUSE_S = 2.0
LOGIN_S = 30.0
SILENCE_S = 300.0  # then an empty line is sent, which must be answered within LOGIN_S
RECEIPT_S = 10.0
POLL_S = 0.25

_UNWELCOME_PAUSE_S = 600.0
_PIECE_BYTES = 8192
_FLOOD_POLL_S = 0.02  # so a flood waits in the network, and leaves the processor to the keys
_ASKS_FOR_CALL = re.compile(r"(login|call|callsign) ?:$", re.IGNORECASE)
_ASKS_FOR_PASSWORD = re.compile(r"password ?:$", re.IGNORECASE)
_PROMPT = re.compile(r"(?!DX de )(login: *)?(\S+ de [^<>:]*|[^<>:]*(arc[0-9]?|CCC ?))>", re.IGNORECASE)
_SOMEBODYS_WORDS = re.compile(r"(DX|To|WWV|WCY|WX) |\S+ de \S+", re.IGNORECASE)
_REFUSAL = re.compile(r"sorry|duplicate|not in band|usage|error|invalid|unknown|not allowed|regist", re.IGNORECASE)
_THROWN_OFF = re.compile(r"Reconnected as ")


@dataclass(slots=True)
class _Sent:
    token: str
    posting: Posting
    time: datetime
    due_s: float
    is_echoed: bool = False


class Cluster(SpotFeed):
    """With no `login` it only waits to be asked for one, and so throws no other connection off the node."""

    def __init__(self, address: Address, login: str, password: str, now: Callable[[], datetime]) -> None:
        self._address, self._login, self._password, self._now = address, login, password, now
        self._socket: socket.socket | None = None
        self._sent: _Sent | None = None
        super().__init__("the cluster", FIRST_PAUSE_S)

    def _open(self) -> None:
        self._text, self._last_line = TelnetText(), ""
        self._has_given_call = self._has_given_password = self._is_in = self._has_nudged = False
        self._node_ahead = timedelta()
        try:
            self._socket = socket.create_connection((self._address.host, self._address.port), LOGIN_S)
        except (OSError, UnicodeError) as error:
            raise self._trouble(error) from None
        self._heard_s = self._connected_s = time.monotonic()

    def _disconnect(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None

    def _forget(self) -> None:
        self._settle(Arrival.FAILED, "the cluster was lost as the spot went, so it may not have arrived")
        super()._forget()

    def _poll(self) -> float:
        try:
            data = self._read()
            if not self._is_in:
                self._log_in(is_quiet=not data)
            if self._is_in:
                self._is_working(f"logged in to {self._address} as {self._login}")
                self._keep_alive()
                self._post()
        except OSError as error:
            raise self._trouble(error) from None
        return _FLOOD_POLL_S if len(data) == _PIECE_BYTES else POLL_S

    def _read(self) -> bytes:
        assert self._socket
        self._socket.setblocking(False)
        try:
            data = self._socket.recv(_PIECE_BYTES)
        except BlockingIOError:
            return b""
        if not data:
            raise ConnectionResetError
        self._heard_s, self._has_nudged = time.monotonic(), False
        lines, answer = self._text.take(data)
        if answer:
            self._send(answer)
        now = self._now()
        for line in lines:
            self._take(line, now)
        if _PROMPT.fullmatch(prompt := self._text.unended):
            self._take_prompt(prompt, now)
            self._text.take(b"\n")  # or its time would be read again with the next line
        return data

    def _take(self, line: str, now: datetime) -> None:
        self._last_line = line
        self._take_prompt(line, now)
        if found := read_spot(line, now, self._node_ahead):
            self.spots.append(found[0])
            self._enter()  # a node whose prompt we don't know
            self._look_for_ours(*found)
        elif _THROWN_OFF.match(line):
            self._pause_s = _UNWELCOME_PAUSE_S  # or the two would throw each other off for ever
            raise LinkError(f"{self._login} logged in elsewhere: set cluster_login, as in {self._login}-2")
        elif self._sent and _REFUSAL.search(line) and not _SOMEBODYS_WORDS.match(line):
            self._settle(Arrival.FAILED, f"the cluster refused it: {self._quoted(line)}")

    def _take_prompt(self, line: str, now: datetime) -> None:
        if self._has_given_call and _PROMPT.match(line):
            if stated := node_time(line, now):
                self._node_ahead = stated - now.replace(second=0, microsecond=0)
            self._enter()

    def _enter(self) -> None:
        if self._has_given_call and not self._is_in:
            self._is_in = True
            self._say("sh/dx 30")

    def _log_in(self, *, is_quiet: bool) -> None:
        """A banner may hold the words of a question, so only what the node stops at is answered."""
        asked = (self._text.unended or self._last_line) if is_quiet else ""
        if _ASKS_FOR_CALL.search(asked) and not self._login:
            self._report(True, f"{self._address} asks for a call; only the logger logs in")
        elif _ASKS_FOR_CALL.search(asked) and not self._has_given_call:
            self._has_given_call = True
            self._answer(self._login)
        elif _ASKS_FOR_PASSWORD.search(asked) and self._has_given_call:
            if self._has_given_password or not self._password:
                self._pause_s = _UNWELCOME_PAUSE_S
                raise LinkError(f"check cluster_password: the node asks for that of {self._login}")
            self._has_given_password = True
            self._answer(self._password)
        elif time.monotonic() > self._connected_s + LOGIN_S:
            raise self._trouble(TimeoutError())

    def _answer(self, text: str) -> None:
        self._text.take(b"\n")
        self._last_line = ""
        self._say(text)

    def _keep_alive(self) -> None:
        """A phone that has lost its signal closes no connection."""
        silent_s = time.monotonic() - self._heard_s
        if silent_s > SILENCE_S + LOGIN_S:
            raise TimeoutError
        if silent_s > SILENCE_S and not self._has_nudged:
            self._has_nudged = True
            self._say("")

    def _post(self) -> None:
        """One at a time, since the node's answers don't say which spot they are about."""
        if (sent := self._sent) and time.monotonic() > sent.due_s:
            dropped = "the cluster echoed it but does not list it: some nodes drop self-spots"
            self._settle(Arrival.FAILED, dropped if sent.is_echoed else "sent, but the cluster has not confirmed it")
        if self._postings and not self._sent:
            token, posting = self._postings.popleft()
            self._sent = _Sent(token, posting, self._now(), time.monotonic() + RECEIPT_S)
            self._say(spot_command(posting))
            if posting.is_own:
                self._say("sh/dx 20")

    def _look_for_ours(self, spot: Spot, is_listed: bool) -> None:
        """DXSpider echoes a self-spot that it then drops, so only the listing counts for one."""
        if not (sent := self._sent) or spot.spotter.partition("-")[0] != self._login.partition("-")[0]:
            return
        is_same = spot.call == sent.posting.call and abs((spot.frequency_hz or 0) - sent.posting.frequency_hz) <= 100
        if not is_same or spot.time < sent.time - timedelta(minutes=2):
            return
        sent.is_echoed = True
        if is_listed or not sent.posting.is_own:
            left_off = comment_for(sent.posting)[1]
            self._settle(Arrival.TAKEN, "the cluster has it" + f', with no room for "{left_off}"' * bool(left_off))

    def _settle(self, arrival: Arrival, text: str) -> None:
        if self._sent:
            self.receipts.append(Receipt(self._sent.token, arrival, text))
            self._sent = None

    def _say(self, line: str) -> None:
        if not line.isprintable():  # a line break would begin a second command
            raise LinkError("check cluster_login and cluster_password: they can't hold control characters")
        self._send(f"{line}\r\n".encode())

    def _send(self, data: bytes) -> None:
        assert self._socket
        self._socket.settimeout(LOGIN_S)
        self._socket.sendall(data)

    def _quoted(self, line: str) -> str:
        """A node may echo what it was sent."""
        return (line.replace(self._password, "***") if self._password else line)[:60]

    def _trouble(self, error: Exception) -> LinkError:
        if self._has_given_call and not self._is_in:
            if self._has_given_password:
                return LinkError(f"check cluster_password: the node did not let {self._login} in")
            return LinkError(f"no login as {self._login}: {self._quoted(self._last_line) or 'the node gave no answer'}")
        if isinstance(error, ConnectionRefusedError):
            return LinkError(f"check the address: nothing listens at {self._address}")
        if isinstance(error, TimeoutError | ConnectionError):
            return LinkError(f"{self._address} {'is silent' if isinstance(error, TimeoutError) else 'hung up'}")
        if isinstance(error, socket.gaierror):
            return LinkError(f"no internet, or a wrong name: cannot find {self._address.host}")
        return connection_trouble(error, "the cluster", self._address)
