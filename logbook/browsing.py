"""Searches for a screen: each in a thread, given up when a newer one comes, and with a result of any length."""

import os
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..diagnostics import traced, unexpected
from ..errors import GridhopError
from ..gps.locator import is_grid
from ..text import counted
from .index import LogbookError, opened
from .listing import listed_files
from .searching import FOUND_COLUMNS, FoundQso, found_qso, search_query
from .updating import mending, stale_files, update_apart

_READING = "still reading the logs, so some QSOs may be lacking"
_STEPS_BETWEEN_LOOKS = 50_000  # of SQLite's: some milliseconds


class Matches:
    """Newest first. They are a copy, so the index may change meanwhile, and stay in SQLite until they are looked at."""

    def __init__(self, index: sqlite3.Connection, words: Sequence[str]) -> None:
        columns = f"{FOUND_COLUMNS.replace('path', 'file')}, is_guess OR is_relayed AS is_unsure"
        index.execute("ATTACH ':memory:' AS copy")
        index.execute("BEGIN")
        query, values = search_query(index, words, None, None, columns)
        index.execute(f"CREATE TABLE copy.found AS {query}", values)
        self._paths = dict(index.execute("SELECT id, path FROM files"))
        index.execute("COMMIT")
        self.count: int = index.execute("SELECT count(*) FROM found").fetchone()[0]
        self.squares: Mapping[str, frozenset[str]] = _squares(index)  # by band
        self._copy = sqlite3.connect(":memory:", check_same_thread=False)
        index.backup(self._copy, name="copy")

    def __del__(self) -> None:
        if hasattr(self, "_copy"):
            self._copy.close()

    def at(self, start: int, count: int) -> list[FoundQso]:
        rows = self._copy.execute("SELECT * FROM found WHERE rowid > ? ORDER BY rowid LIMIT ?", (start, count))
        return [found_qso([*row[:8], self._paths[row[8]], *row[9:-1]]) for row in rows]


def _squares(index: sqlite3.Connection) -> dict[str, frozenset[str]]:
    """As for `never worked`, a guessed grid is none, and nor is one by satellite or repeater."""
    squares = defaultdict(set)
    for band, square in index.execute("SELECT DISTINCT band, substr(grid, 1, 4) FROM found WHERE NOT is_unsure"):
        if is_grid(square):
            squares[band].add(square)
    return {band: frozenset(each) for band, each in squares.items()}


@dataclass(frozen=True, slots=True)
class SearchOutcome:
    text: str  # that was searched for
    matches: Matches | None
    remark: str  # why there are none, or why some may be lacking


class Searcher:
    """It leaves `outcome`, and then calls `tell` from its own thread."""

    def __init__(self, tell: Callable[[], object]) -> None:
        self.outcome: SearchOutcome | None = None
        self._tell, self._text = tell, ""
        self._is_closed = self._is_reading = False
        self._asked = threading.Event()
        self._asked.set()
        threading.Thread(target=self._serve, name="searching the logbook", daemon=True).start()

    def ask(self, text: str) -> None:
        self._text = text
        self._asked.set()

    def close(self) -> None:
        self._is_closed = True
        self._asked.set()

    def _serve(self) -> None:
        with traced("updating the logbook", GridhopError, OSError):
            mending(self._catch_up)
        while self._asked.wait():
            self._asked.clear()
            if self._is_closed:
                return
            outcome = self._outcome(self._text)
            if not self._asked.is_set():
                self.outcome = outcome
                self._tell()

    def _catch_up(self) -> None:
        with opened() as index:
            stale = stale_files(index, listed_files())
        if stale:
            self._is_reading = True
            threading.Thread(target=self._read, args=[stale], name="updating the logbook", daemon=True).start()

    def _read(self, paths: Sequence[str]) -> None:
        """Always in another process: reading a log here would drop the locks of a logger beneath this screen."""
        with traced("updating the logbook", OSError):
            update_apart(paths)
        self._is_reading = False
        self._asked.set()

    def _outcome(self, text: str) -> SearchOutcome:
        is_reading = self._is_reading
        try:
            with opened() as index:
                remark = _READING if is_reading else _unread(index)
                index.set_progress_handler(self._asked.is_set, _STEPS_BETWEEN_LOOKS)
                try:
                    return SearchOutcome(text, Matches(index, [text]), remark)
                except sqlite3.OperationalError:
                    if not self._asked.is_set():
                        raise
                    return SearchOutcome(text, None, "given up for a newer search")
        except (GridhopError, OSError) as error:
            return SearchOutcome(text, None, _READING if is_reading and isinstance(error, LogbookError) else str(error))
        except Exception as error:  # a dead thread would leave the screen searching for ever
            return SearchOutcome(text, None, unexpected("searching the logbook", error))


def _unread(index: sqlite3.Connection) -> str:
    rows = index.execute("SELECT path FROM files WHERE trouble = '' AND NOT (is_missing AND call = '' AND log_id = '')")
    unread = listed_files().keys() - {os.fsdecode(path) for (path,) in rows}
    return f"{counted(len(unread), 'file')} could not be read: gridhop logs says why" if unread else ""
