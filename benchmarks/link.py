"""Logging through SSH over a thin link: how far the screen falls behind a typist who never waits for it."""

import threading
import time
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from statistics import median
from typing import NamedTuple

from figures import Figure
from loggers import ALL_DEVICES_UP, LARGE, SMALL, Entry, Logger
from made_up import ROVER, WPX, Contact, callers
from relay import BITS_PER_S, thin_link
from shack import devices, make_shack
from ssh_server import ssh_command, ssh_server
from timed_terminal import Piece, TimedTerminal
from typist import keys_of

_QSOS = 8
_KEYS_PER_S = 5
_MOST_WAITS = 60  # of a second each, for the screen to catch up after the last key


class _Press(NamedTuple):
    at_s: float
    contact: Contact
    entry: Entry  # empty for Enter


def measure(scratch: Path) -> Iterator[Figure]:
    cases = (("WPX", WPX, 10_000, SMALL), ("rover", ROVER, 1000, SMALL), ("rover", ROVER, 1000, LARGE))
    with ssh_server(scratch) as server_port:
        for case, contest, qsos, size in cases:
            shack, narrowed = make_shack(scratch, contest, qsos), threading.Event()
            with (
                devices(shack),
                thin_link(server_port, narrowed) as port,
                TimedTerminal(ssh_command(scratch, port, shack.command("run", shack.log)), size) as terminal,
            ):
                terminal.expect(*ALL_DEVICES_UP, "? help")
                terminal.catch_up(1)
                opening_s = 8 * terminal.received_bytes / BITS_PER_S
                narrowed.set()
                lags_s = _lags_s(Logger(terminal), *_type(terminal, callers(contest, shack.contacts, _QSOS)))
                terminal.type(":quit\r")
                terminal.wait_for_exit()
            name = f"{case}, {size[0]}x{size[1]}"
            yield Figure(f"Thin link, worst lag: {name}", "s", max(lags_s), median(lags_s), "median", most=1)
            yield Figure(f"Thin link, opening screen: {name}", "s", opening_s)


def _type(terminal: TimedTerminal, contacts: Sequence[Contact]) -> tuple[list[_Press], list[Piece]]:
    presses, pieces, due_s = [], [], time.perf_counter()
    for contact in contacts:
        for key, entry in (*keys_of(contact), ("\r", Entry())):
            if key != " ":  # it has no echo
                presses.append(_Press(time.perf_counter(), contact, entry))
            terminal.type(key)
            due_s += 1 / _KEYS_PER_S
            pieces += terminal.listen(due_s - time.perf_counter())
    return presses, pieces + terminal.listen(2)


def _lags_s(logger: Logger, presses: list[_Press], pieces: list[Piece]) -> list[float]:
    """For each key, the time until the screen showed it, or a later one that overtook it."""
    lags_s: list[float] = []
    before = Entry()
    later = (piece for _ in range(_MOST_WAITS) for piece in logger.terminal.listen(1))
    for piece in chain(pieces, later):
        logger.terminal.show(piece)
        rows = logger.terminal.rows
        entry, waiting = logger.entry(rows), [press for press in presses[len(lags_s) :] if press.at_s < piece.at_s]
        for count, press in enumerate(waiting, 1):
            # An entry that has not changed is no echo, even if a later call begins the same way.
            if press.entry == entry != before and (press.entry.call or logger.has_logged(rows, press.contact)):
                lags_s += (piece.at_s - each.at_s for each in waiting[:count])
                before = press.entry
                break
        if len(lags_s) == len(presses):
            return lags_s
    raise logger.terminal.failure("the screen never caught up")
