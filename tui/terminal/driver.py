"""Textual's Unix terminal driver, made to survive bad bytes, a stalled link and a terminal that goes away."""

import os
import select
import sys
from contextlib import suppress
from typing import IO, Any, cast

from textual import events
from textual.drivers.linux_driver import LinuxDriver

from .keyboard import ESCAPE_WAIT_S, Keyboard

_LOOK_FOR_EXIT_S = 0.5


class TerminalLost(events.Event):
    """Nothing more can be read from the terminal."""


class _Output:
    """Textual's writer thread dies on a closed terminal, and everything then waits for it for ever."""

    def __init__(self) -> None:
        self._descriptor = sys.stdout.fileno()

    def write(self, text: str) -> None:
        data = text.encode("utf-8", "replace")
        with suppress(OSError):
            while data:
                select.select([], [self._descriptor], [])
                with suppress(BlockingIOError):
                    data = data[os.write(self._descriptor, data) :]

    def flush(self) -> None:
        """Nothing is held back."""


class TerminalDriver(LinuxDriver):
    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(*args, **keywords)
        self._file = cast(IO[str], _Output())

    @property
    def backlog(self) -> int:
        """Writes that the terminal has not taken yet."""
        return self._writer_thread._queue.qsize() if self._writer_thread else 0

    def write(self, data: str) -> None:
        if self._writer_thread:
            self._writer_thread._queue.maxsize = 0  # a full queue would block the whole program on a stalled link
        super().write(data)

    def run_input_thread(self) -> None:
        keyboard = Keyboard()
        while not self.exit_event.is_set():
            data = b""
            if select.select([self.fileno], [], [], ESCAPE_WAIT_S if keyboard.is_waiting else _LOOK_FOR_EXIT_S)[0]:
                try:
                    data = os.read(self.fileno, 4096)
                except BlockingIOError:
                    continue
                except OSError:
                    pass
                if not data:
                    self.send_message(TerminalLost())
                    return
            for event in keyboard.feed(data):
                self.process_message(event)
