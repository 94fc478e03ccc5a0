"""Textual's screens through SSH over a thin link: until Home is usable, and until a key in a form shows."""

import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from figures import Figure
from loggers import SMALL
from made_up import ROVER
from relay import thin_link
from shack import make_shack
from ssh_server import ssh_command, ssh_server
from timed_terminal import TimedTerminal

_AFTER_ENTER = ("sh", "-c", 'echo connected && read _ && exec "$@"', "sh")
# Keys for the New log form, each with what shows that it has arrived.
_FORM_KEYS = (
    ("\r", "A rover adds /R"),
    ("\x7f", "Single-op"),  # with no /R, the category and the rows after it change
    ("\x7f", "K1ABC "),
    ("/", "K1ABC/ "),
    ("R", "Rover"),
    ("\r", "Space List"),
    (" ", "Hilltopper"),
    ("\r", "Ctrl+S"),
)


def measure(scratch: Path) -> Iterator[Figure]:
    shack, narrowed = make_shack(scratch, ROVER, 1000), threading.Event()
    with (
        ssh_server(scratch) as server_port,
        thin_link(server_port, narrowed) as port,
        TimedTerminal(ssh_command(scratch, port, [*_AFTER_ENTER, *shack.command()]), SMALL) as terminal,
    ):
        terminal.expect("connected")
        narrowed.set()
        home_s = _shown_s(terminal, "\r", _has("1,000", "q Quit"))
        form_s = _shown_s(terminal, "n", _has("Make the log", "Esc Cancel"))
        keys_s = [_shown_s(terminal, key, _has(text)) for key, text in _FORM_KEYS]
        terminal.type("\x03\x03\x03")  # the form asks before it drops its answers
        terminal.wait_for_exit()
    yield Figure("Thin link, start to Home with its scores, 80x24", "s", home_s, most=6)
    yield Figure("Thin link, Home to the New log form", "s", form_s)
    yield Figure("Thin link, the slowest key in a form", "s", max(keys_s), median(keys_s), "median", 1.5)


def _has(*texts: str) -> Callable[[list[str]], bool]:
    return lambda rows: all(any(text in row for row in rows) for text in texts)


def _shown_s(terminal: TimedTerminal, key: str, wanted: Callable[[list[str]], bool]) -> float:
    if wanted(terminal.rows):
        raise terminal.failure(f"the screen already is as {key!r} should make it")
    typed_s = time.perf_counter()
    terminal.type(key)
    shown_s = terminal.first(wanted)[0]
    terminal.catch_up(1.5)
    return shown_s - typed_s
