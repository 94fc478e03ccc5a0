"""Our Textual driver for Unix terminals. It reads on the event loop and writes at once, so no key crosses a thread."""

import asyncio
import os
import select
import shutil
import signal
import termios
import time
import tty
from contextlib import ExitStack, suppress
from typing import Any, Protocol, cast

from textual.app import App
from textual.driver import Driver

from ..drawing.view import Paste
from .keyboard import QUESTION, Keyboard
from .link_meter import LinkMeter

# What we set, and what undoes it.
_MODES = (
    ("\x1b[?1049h", "\x1b[?1049l"),  # the alternate screen
    ("\x1b[?25l", "\x1b[?25h"),  # no cursor: the views draw their own
    ("\x1b[?7l", "\x1b[?7h"),  # no wrapping at the last column
    ("\x1b[?1l\x1b>", ""),  # plain arrows and keypad, which is also how a shell expects to find them
    ("\x1b[>0u", "\x1b[<u"),  # no keys in kitty's protocol
    # Mouse reports, which are dropped. Without them a terminal sends the wheel as Up, and tmux enters its copy mode.
    ("\x1b[?1000h\x1b[?1006h", "\x1b[?1006l\x1b[?1000l"),
    ("\x1b[?2004h", "\x1b[?2004l"),  # marks around a paste, so that it is not taken for keys
    ("", "\x1b[0m"),
)
_ESCAPE_WAIT_S = 0.05  # for the rest of a sequence, which a slow link may deliver in two parts
_SEQUENCE_WAIT_S = 0.5  # after `Esc [`, which is hardly ever the Esc key
_PASTE_WAIT_S = 3.0  # for more of a paste, in case the mark at its end never comes
_RESUME_AFTER_S = 0.05


class Listener(Protocol):
    """The app, as the driver sees it."""

    def use_terminal(self, terminal: "TerminalDriver") -> None: ...

    def take_keys(self, keys: list[str | Paste]) -> None: ...

    def take_drawing(self, text: str) -> None: ...

    def show_anew(self) -> None: ...

    def catch_up(self) -> None: ...

    def leave(self) -> None: ...


class TerminalDriver(Driver):
    """It survives a stalled link, and a terminal that goes away."""

    def __init__(self, app: App[Any], **options: Any) -> None:
        super().__init__(app, **options)
        self.meter = LinkMeter(may_be_far=_may_be_far())
        self.backlog = bytearray()  # what the terminal would not take yet
        self._listener = cast(Listener, app)
        self._events = asyncio.get_running_loop()
        self._keyboard = Keyboard(lambda: self.meter.answered(time.monotonic()))
        self._escape_timer: asyncio.TimerHandle | None = None
        self._resume_timer: asyncio.TimerHandle | None = None
        self._undo = ExitStack()
        self._input = self._output = -1
        self._listener.use_terminal(self)
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
            self._events.add_signal_handler(number, self._listener.leave)

    @property
    def terminal_size(self) -> tuple[int, int]:
        """An exported COLUMNS goes stale at a resize, so it counts only where the line has no size, as a serial one."""
        try:
            columns, rows = os.get_terminal_size(1)
        except OSError:  # the terminal is gone
            columns = rows = 0
        fallback = shutil.get_terminal_size()
        return columns or fallback.columns, rows or fallback.lines

    def start_application_mode(self) -> None:
        self._events.add_signal_handler(signal.SIGWINCH, self._listener.show_anew)
        self._events.add_signal_handler(signal.SIGTSTP, self._suspend)
        self._events.add_signal_handler(signal.SIGCONT, self._continue)
        with suppress(termios.error):  # the terminal is gone, which the first read finds out
            termios.tcflow(0, termios.TCOON)  # a background job stops here, until the terminal is its own
            before = termios.tcgetattr(0)
            termios.tcsetattr(0, termios.TCSANOW, _raw(before))
            self._undo.callback(_restore, before)
        self._input, self._output = self._unblocked(0, os.O_RDONLY), self._unblocked(1, os.O_WRONLY)
        self._events.add_reader(self._input, self._read)
        self.send("".join(on for on, _ in _MODES), ask=True)

    def disable_input(self) -> None:
        for timer in (self._escape_timer, self._resume_timer):
            if timer:
                timer.cancel()
        if self._input >= 0:
            self._events.remove_reader(self._input)

    def stop_application_mode(self) -> None:
        self.disable_input()
        if self._output < 0:
            return
        self._events.remove_writer(self._output)
        self.backlog += "".join(off for _, off in reversed(_MODES)).encode()
        with self._undo:
            while self._send():
                select.select([], [self._output], [])
            self._await_answers()
        self._input = self._output = -1

    def write(self, data: str) -> None:
        """From Textual. A bell or a text for the clipboard draws nothing."""
        if data.startswith("\x1b["):
            self._listener.take_drawing(data)
        else:
            self.send(data)

    def send(self, data: str, *, ask: bool = False) -> None:
        """Never waits. `ask` has the terminal say when this has arrived, however short it is."""
        if not data or self._output < 0:
            return
        was_stalled, encoded = bool(self.backlog), data.encode("utf-8", "replace")
        self.backlog += encoded + QUESTION if self.meter.wrote(len(encoded), time.monotonic(), ask=ask) else encoded
        if not was_stalled and self._send():
            self._events.add_writer(self._output, self._send_backlog)

    def _send(self) -> bool:
        """True if some is left."""
        try:
            del self.backlog[: os.write(self._output, self.backlog)]
        except BlockingIOError:
            pass
        except OSError:  # the terminal is gone, which the next read finds out
            self.backlog.clear()
        return bool(self.backlog)

    def _send_backlog(self) -> None:
        if not self._send():
            self._events.remove_writer(self._output)
            self._listener.catch_up()

    def _receive(self) -> bytes | None:
        """None if the terminal is gone."""
        try:
            return os.read(self._input, 4096) or None
        except BlockingIOError:
            return b""
        except OSError:
            return None

    def _read(self) -> None:
        data = self._receive()
        if data is None:
            self.disable_input()
            self._listener.leave()
        elif data:
            self._feed(data)

    def _feed(self, data: bytes) -> None:
        if self._escape_timer:
            self._escape_timer.cancel()
            self._escape_timer = None
        keys = self._keyboard.feed(data)
        if self._keyboard.is_in_paste:
            self._escape_timer = self._events.call_later(_PASTE_WAIT_S, self._feed, b"")
        elif unfinished := self._keyboard.unfinished:
            wait_s = _SEQUENCE_WAIT_S if unfinished.startswith(b"\x1b[") else _ESCAPE_WAIT_S
            self._escape_timer = self._events.call_later(wait_s, self._feed, b"")
        if keys:
            self._listener.take_keys(keys)
        else:
            self._listener.catch_up()

    def _await_answers(self) -> None:
        """Or the shell would get them, as if typed."""
        while (left_s := self.meter.give_up_s - time.monotonic()) > 0:
            if not select.select([self._input], [], [], left_s)[0] or (data := self._receive()) is None:
                return
            self._keyboard.feed(data)

    def _suspend(self) -> None:
        self.stop_application_mode()
        os.kill(os.getpid(), signal.SIGSTOP)

    def _continue(self) -> None:
        """Not at once: `kill %1` continues a stopped job only so that it can end, and it can't have the terminal."""
        self._resume_timer = self._events.call_later(_RESUME_AFTER_S, self._resume)

    def _resume(self) -> None:
        """Also after a SIGSTOP, which gave no warning: a shell may have had the terminal since."""
        self.stop_application_mode()
        self.start_application_mode()
        self._listener.show_anew()

    def _unblocked(self, standard: int, access: int) -> int:
        """Opened afresh if may be, because the shell shares the standard one, and a killed process restores nothing."""
        try:
            descriptor = os.open(os.ttyname(standard), access | os.O_NONBLOCK | os.O_NOCTTY)
        except OSError:  # after su, the terminal is another user's
            descriptor = os.dup(standard)
            self._undo.callback(os.set_blocking, standard, os.get_blocking(standard))
            os.set_blocking(descriptor, False)
        self._undo.callback(os.close, descriptor)
        return descriptor


def _may_be_far() -> bool:
    """Over SSH, or on a serial port."""
    try:
        return "SSH_TTY" in os.environ or os.ttyname(1).startswith(("/dev/ttyS", "/dev/ttyAMA", "/dev/ttyUSB"))
    except OSError:
        return False


def _raw(attributes: list[Any]) -> list[Any]:
    """Every key comes at once and as it is, Ctrl+C, Ctrl+S and Ctrl+Z too."""
    raw = [*attributes[: tty.CC], list(attributes[tty.CC])]
    raw[tty.IFLAG] &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR)
    raw[tty.LFLAG] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
    raw[tty.CC][termios.VMIN], raw[tty.CC][termios.VTIME] = 1, 0
    return raw


def _restore(attributes: list[Any]) -> None:
    with suppress(termios.error):  # the terminal is gone
        termios.tcflush(0, termios.TCIFLUSH)  # the rest of a QSO is no shell command
        termios.tcsetattr(0, termios.TCSANOW, attributes)
