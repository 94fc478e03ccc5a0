"""The Logbook screen with 200,000 QSOs: how long a key waits while it scrolls and searches."""

import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from figures import Figure
from made_up import ROVER, callers
from shack import make_shack
from timed_terminal import TimedTerminal

from logbook import make_log, rebuild_s

_LOGS, _COPIES, _QSOS = 25, 20, 200_000
_SIZE = 132, 43
_SEARCHES = ("k", "fn4", "joe 144", "ssb")  # the slow kind: each key reads every QSO, and finds very many
_SETTLING_S = 2.1  # a file that is fresher is read again
_DOWN, _PAGE_DOWN, _END, _HOME, _BACKSPACE = "\x1b[B", "\x1b[6~", "\x1b[F", "\x1b[H", "\x7f"


def measure(scratch: Path) -> Iterator[Figure]:
    shack = replace(make_shack(scratch, ROVER, 10), home=scratch / "browsing")
    logs = [make_log(scratch, number, callers(ROVER, shack.contacts, 5)) for number in range(_LOGS)]
    time.sleep(_SETTLING_S)
    rebuild_s(shack, logs)
    _multiply(shack.home / "logbook.sqlite")
    with TimedTerminal(shack.command(), _SIZE) as terminal:
        terminal.expect("Logbook")
        opening_ms = _wait_ms(terminal, "l", _shows(f" 1 of {_QSOS:,} QSOs"))
        terminal.catch_up(0.5)
        scrolling = list(_scroll(terminal))
        typing, results = _search(terminal)
        turning = [_wait_ms(terminal, "\t", _shows(f" on {band},")) for band in ("50", "144")]
    size = f"{_QSOS:,} QSOs"
    yield Figure(f"Logbook screen, {size}: the slowest key that scrolls", "ms", max(scrolling), most=100)
    yield Figure("The slowest key that searches", "ms", max(typing), most=100)
    yield Figure("The slowest key that shows a map", "ms", max(turning), most=100)
    yield Figure("From the last key to the slowest result", "s", max(results) / 1000)
    yield Figure("From Home to the whole list", "s", opening_ms / 1000)


def _multiply(path: Path) -> None:
    """As though each log had been made again every year. Making 500 real ones takes minutes."""
    with closing(sqlite3.connect(path)) as index, index:
        index.execute("CREATE TEMP TABLE first AS SELECT * FROM qsos")
        for _ in range(_COPIES - 1):
            index.execute("UPDATE first SET time = time - 365 * 86400, minute = minute - 365 * 1440")
            index.execute("INSERT INTO qsos SELECT * FROM first")


def _scroll(terminal: TimedTerminal) -> Iterator[float]:
    at, rows = 1, sum(row.startswith(" 20") for row in terminal.rows)
    for key, step in [*[(_DOWN, 1)] * 40, *[(_PAGE_DOWN, rows)] * 20, (_END, _QSOS), (_HOME, -_QSOS)]:
        at = max(1, min(_QSOS, at + step))
        yield _wait_ms(terminal, key, _shows(f" {at:,} of "))


def _search(terminal: TimedTerminal) -> tuple[list[float], list[float]]:
    """Each key but the first comes while the search for the one before is running."""
    typing, results = [], []
    for words in _SEARCHES:
        typed = ""
        for keys in (words, _BACKSPACE * len(words)):
            for key in keys:
                typed = typed[:-1] if key == _BACKSPACE else typed + key
                if typed.endswith(" "):  # it can't be seen
                    terminal.type(key)
                    continue
                started_s = time.perf_counter()
                typing.append(_wait_ms(terminal, key, _has_in_search(typed or "call, grid")))
            terminal.catch_up(0.05)
            terminal.expect(" 1 of ")
            results.append(1000 * (time.perf_counter() - started_s))
    return typing, results


def _shows(text: str) -> Callable[[list[str]], bool]:
    return lambda rows: any(text in row for row in rows)


def _has_in_search(text: str) -> Callable[[list[str]], bool]:
    def wanted(rows: list[str]) -> bool:
        found = next((row.split("Search", 1)[1].strip() for row in rows if "Search " in row), "")
        return found.startswith(text) if "," in text else found == text

    return wanted


def _wait_ms(terminal: TimedTerminal, key: str, wanted: Callable[[list[str]], bool]) -> float:
    started_s = time.perf_counter()
    terminal.type(key)
    return 1000 * (terminal.first(wanted, 0.1)[0] - started_s)
