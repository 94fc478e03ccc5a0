"""Logging through SSH over a thin link: how far the screen falls behind a typist who never waits for it."""

import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain
from pathlib import Path
from statistics import median
from typing import NamedTuple

from figures import Figure
from flood import flooding_node
from loggers import LARGE, SMALL, Entry, Logger
from made_up import DISTANCE, ROVER, WPX, Contact, Contest, callers
from relay import thin_link
from shack import Shack, devices, make_shack
from ssh_server import ssh_command, ssh_server
from timed_terminal import Piece, Size, TimedTerminal
from typist import keys_of

_QSOS = 10  # so that the log has to make room at least once
_KEYS_PER_S = 5
_STARTS_APART_S = 4
_MOST_WAITS = 60  # of a second each, for the screen to catch up after the last key
_AFTER_ENTER = ("sh", "-c", 'echo connected && read _ && exec "$@"', "sh")


class _Case(NamedTuple):
    name: str
    contest: Contest
    qsos: int
    size: Size
    starts_fast: bool = False  # and turns thin, with no warning, just before the first key
    has_spots: bool = False


CASES = {
    "wpx": _Case("WPX, 80x24", WPX, 10_000, SMALL),
    "rover": _Case("rover, 80x24", ROVER, 1000, SMALL),
    "large": _Case("rover, 132x43", ROVER, 1000, LARGE),
    "distance": _Case("distance, 80x24", DISTANCE, 1000, SMALL),
    "spots": _Case("rover, 132x43, 100 spots a second", ROVER, 1000, LARGE, has_spots=True),
    "fading": _Case("rover, 132x43, fast at first", ROVER, 1000, LARGE, starts_fast=True),
}


class _Press(NamedTuple):
    at_s: float
    contact: Contact
    entry: Entry  # empty for Enter


def measure(scratch: Path, cases: Sequence[str] = tuple(CASES)) -> Iterator[Figure]:
    """The cases mostly wait, so they overlap. Only their starts, which are work, are kept apart."""
    shacks = [make_shack(scratch, CASES[case].contest, CASES[case].qsos) for case in cases]
    with ssh_server(scratch) as server_port, ProcessPoolExecutor(len(cases)) as pool:
        running = []
        for case, shack in zip(cases, shacks, strict=True):
            running.append(pool.submit(_figures_of, scratch, server_port, CASES[case], shack))
            time.sleep(_STARTS_APART_S)
        for each in running:
            yield from each.result()


def _figures_of(scratch: Path, server_port: int, case: _Case, shack: Shack) -> list[Figure]:
    if not case.has_spots:
        return list(_measure_case(scratch, server_port, case, shack))
    with flooding_node() as node:
        return list(_measure_case(scratch, server_port, case, replace(shack, cluster=node.address)))


def _measure_case(scratch: Path, server_port: int, case: _Case, shack: Shack) -> Iterator[Figure]:
    narrowed = threading.Event()
    remote = [*_AFTER_ENTER, *shack.command("run", shack.log)]
    with (
        devices(shack),
        thin_link(server_port, narrowed) as port,
        TimedTerminal(ssh_command(scratch, port, remote), case.size) as terminal,
    ):
        terminal.expect("connected")
        if not case.starts_fast:
            narrowed.set()
        started_s = time.perf_counter()
        terminal.type("\r")
        usable_s = terminal.first(lambda rows: any(" Send " in row for row in rows))[0] - started_s
        if case.starts_fast:
            terminal.catch_up(2)
            narrowed.set()
        entry_lags_s, log_lags_s = _lags_s(
            Logger(terminal), *_type(terminal, callers(case.contest, shack.contacts, _QSOS))
        )
        terminal.type(":quit\r")
        terminal.wait_for_exit()
    most_s = None if case.starts_fast else 1  # what is already on its way can't be called back
    yield Figure(f"Thin link, worst lag: {case.name}", "s", max(entry_lags_s), median(entry_lags_s), "median", most_s)
    yield Figure(f"Thin link, the log's worst lag: {case.name}", "s", max(log_lags_s), median(log_lags_s), "median")
    if not case.starts_fast:
        yield Figure(f"Thin link, start to the entry: {case.name}", "s", usable_s)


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


def _lags_s(logger: Logger, presses: list[_Press], pieces: list[Piece]) -> tuple[list[float], list[float]]:
    """For each key, the time until the entry showed it, or a later one that overtook it.

    And for each Enter, the time until the log showed that QSO or a later one.
    """
    entry_lags_s: list[float] = []
    log_lags_s: list[float] = []
    enters, before = [press for press in presses if not press.entry.call], Entry()
    later = (piece for _ in range(_MOST_WAITS) for piece in logger.terminal.listen(1))
    for piece in chain(pieces, later):
        logger.terminal.show(piece)
        rows = logger.terminal.rows
        entry = logger.entry(rows)
        waiting = [press for press in presses[len(entry_lags_s) :] if press.at_s < piece.at_s]
        for count, press in enumerate(waiting, 1):
            # An entry that has not changed is no echo, even if a later call begins the same way.
            if press.entry == entry != before:
                entry_lags_s += (piece.at_s - each.at_s for each in waiting[:count])
                before = press.entry
                break
        for count, press in enumerate(enters, 1):
            if press.at_s < piece.at_s and logger.lists(rows, press.contact):
                log_lags_s += (piece.at_s - each.at_s for each in enters[len(log_lags_s) : count])
        if len(entry_lags_s) == len(presses) and len(log_lags_s) == len(enters):
            return entry_lags_s, log_lags_s
    raise logger.terminal.failure("the screen never caught up")
