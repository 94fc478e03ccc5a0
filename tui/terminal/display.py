"""Sends frames to a terminal no faster than its link carries them, so that a key's echo never waits in a queue."""

import asyncio
import os
import time
from binascii import b2a_base64
from typing import TYPE_CHECKING

from ..drawing.line import Frame
from ..drawing.look import Look
from .painter import Painter

if TYPE_CHECKING:
    from .driver import TerminalDriver

# How far the link may be put behind. With 0.3 s of delay each way, an echo then still takes under a second.
_FOR_ENTRY_S = 0.25
_FOR_BODY_S = 0.16
_LOOK_AGAIN_S = 0.03


class TerminalDisplay:
    def __init__(self, terminal: "TerminalDriver", look: Look, *, basic_colours: bool) -> None:
        self.size = terminal.terminal_size
        self._terminal, self._look, self._basic_colours = terminal, look, basic_colours
        self._painter: Painter | None = None  # None: nothing is known of what the terminal shows
        self._owed: Frame | None = None  # not yet sent, or not all of it
        self._timer: asyncio.TimerHandle | None = None

    def show(self, frame: Frame) -> None:
        self._owed = frame
        terminal, meter, now_s = self._terminal, self._terminal.meter, time.monotonic()
        if terminal.backlog:
            return  # all that was missed goes in one frame, when the terminal takes output again
        if self._painter is None:
            self._painter = Painter(self._look.pens(basic_colours=self._basic_colours), can_erase=erases_in_colour())
        room = meter.room(_FOR_ENTRY_S, now_s)
        text = self._painter.update(frame, room, 0 if meter.is_emptying else meter.room(_FOR_BODY_S, now_s))
        terminal.send(text, ask=self._painter.is_behind)
        if self._painter.is_behind:
            self._look_again()
        else:
            self._owed = None

    def catch_up(self) -> None:
        """Send more of the last frame, once the link has all but emptied."""
        if not self._owed or self._terminal.backlog:
            return
        meter, now_s = self._terminal.meter, time.monotonic()
        if meter.behind_s(now_s) < _LOOK_AGAIN_S or meter.is_silent(now_s):
            self.show(self._owed)
        else:
            self._look_again()

    def forget(self) -> None:
        self.size, self._painter, self._owed = self._terminal.terminal_size, None, None

    def ring(self) -> None:
        if not self._terminal.backlog:  # bells that come minutes late only confuse
            self._terminal.send("\a")

    def copy(self, text: str) -> None:
        """By OSC 52, which reaches the terminal at the far end of SSH."""
        self._terminal.send(f"\x1b]52;c;{b2a_base64(text.encode(), newline=False).decode()}\a")

    def _look_again(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_LOOK_AGAIN_S, self.catch_up)


def erases_in_colour() -> bool:
    """tmux does, whatever its terminal description says. GNU screen by default does not."""
    return "TMUX" in os.environ or os.environ.get("TERM", "").startswith(
        ("xterm", "linux", "tmux", "putty", "alacritty", "foot")
    )
