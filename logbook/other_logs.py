"""The logbook as a running logger sees it: every log but its own. Nothing here makes the screen wait."""

import os
import sqlite3
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..contests.amateur.calls import home_call, is_call
from ..diagnostics import record, traced
from ..errors import GridhopError
from ..folders import is_demo
from .call_book import CallBook
from .cards import GRID_BANDS, EarlierQso, earlier_qsos, told_bands
from .index import DamagedIndexError, LogbookError, discard, index_path, opened
from .listing import listed_files
from .searching import FoundQso, find_qsos
from .updating import is_little, mending, stale_files, take_in, update, update_apart

_LOOK_EVERY_S = 5.0
_UPDATE_EVERY_S = 15.0  # a log that is open elsewhere tells the index nothing until it is closed


@dataclass(frozen=True, slots=True, eq=False)
class Overview:
    """What is asked about too often, or too widely, to ask the index each time."""

    stations: CallBook = field(default_factory=CallBook)
    rovers: CallBook = field(default_factory=CallBook)
    squares: Mapping[str, str] = field(default_factory=dict)  # those worked on each band above 30 MHz, with commas
    calls_in: Mapping[str, str] = field(default_factory=dict)  # those worked there in each square, with commas


class OtherLogs:
    """Empty until `load`. A thread then keeps `overview` in step with the index."""

    def __init__(self, own_path: Path, own_id: str, contest_id: str) -> None:
        self.overview = Overview()
        self._own_path, self._own_id, self._contest_id = own_path, own_id, contest_id
        self._thread: threading.Thread | None = None
        self._stamp: object = None  # of the index that the overview is of
        self._looked_s = self._updated_s = 0.0
        self._is_damaged = False

    def load(self, *, wait: bool = False) -> None:
        """Call it once the screen is up, which the thread would otherwise slow. Further calls start nothing."""
        if self._thread is None and not is_demo(str(self._own_path)):
            self._start(updates=True)
        if wait and self._thread:
            self._thread.join()

    def tick(self) -> None:
        """Notices what another terminal has logged or edited, and an index that has gone."""
        if self._thread and not self._thread.is_alive() and time.monotonic() >= self._looked_s + _LOOK_EVERY_S:
            self._looked_s = time.monotonic()
            if self._looked_s >= self._updated_s + _UPDATE_EVERY_S:
                self._start(updates=True)
            elif (stamp := _index_stamp()) != self._stamp or self._is_damaged:
                self._start(updates=self._is_damaged or not (stamp and self._stamp))

    def close(self) -> None:
        """Once the own log is closed."""
        if self._thread:
            take_in(self._own_path)

    def about(self, call: str) -> tuple[tuple[str, ...], list[EarlierQso]] | None:
        """The bands that the operator typed for the station, and its QSOs. None if the index can't say at once."""
        if home_call(call) not in self.overview.stations:
            return (), []
        try:
            with opened(wait_s=0) as index:
                return told_bands(index, call, self._own_id), earlier_qsos(index, call, self._own_id, self._contest_id)
        except LogbookError as error:
            self._is_damaged |= isinstance(error, DamagedIndexError)
            return None

    def search(self, words: Sequence[str], most: int) -> list[FoundQso]:
        """In the own log too. It may take a while, so call it in a thread."""

        def work() -> list[FoundQso]:
            self._update(with_own=True)
            with opened() as index:
                return find_qsos(index, words, most=most)

        return mending(work)

    def _start(self, *, updates: bool) -> None:
        self._looked_s = time.monotonic()
        self._updated_s = self._looked_s if updates else self._updated_s
        self._thread = threading.Thread(target=self._load, args=[updates], name="logbook", daemon=True)
        self._thread.start()

    def _load(self, updates: bool) -> None:
        try:
            if self._is_damaged:
                self._is_damaged = False
                discard()
            if updates:
                if not self._stamp:  # later on it is listed already, or was forgotten on purpose
                    take_in(self._own_path, reads=False)
                mending(self._update)
            self._look()
        except (GridhopError, OSError) as error:
            self._is_damaged, self._stamp = isinstance(error, DamagedIndexError), ()
            record("reading the logbook", error)

    def _update(self, *, with_own: bool = False) -> None:
        with opened() as index:
            stale = stale_files(index, listed_files())
        own = str(self._own_path)
        # Under another name, the open log would be peeked at, and that drops this process's locks on it.
        others = [path for path in stale if not _is_same_file(path, own)]
        stale = [*others, own] if with_own and own in stale else others
        if is_little(stale):
            with traced("updating the logbook", OSError):
                update(stale)
        else:
            self._look()  # what is known already need not wait for the rest
            update_apart(stale)

    def _look(self) -> None:
        if (stamp := _index_stamp()) != self._stamp or not stamp:
            with opened() as index:
                self.overview, self._stamp = _overview(index, self._own_id), stamp


def _overview(index: sqlite3.Connection, own_id: str) -> Overview:
    """SQLite does the gathering, since it leaves the interpreter to the screen meanwhile."""
    theirs = "+file IN (SELECT id FROM files WHERE log_id != :own)"
    qsos = f"FROM qsos NOT INDEXED WHERE shown AND {theirs}"
    with_grids = f"{qsos} AND grid != '' AND NOT is_guess AND NOT is_relayed AND band IN ({GRID_BANDS})"

    def rows(query: str) -> sqlite3.Cursor:
        return index.execute(query, {"own": own_id})

    def book(query: str) -> CallBook:
        shelves = rows(f"SELECT group_concat(station) FROM ({query}) GROUP BY substr(station, 1, 1)").fetchall()
        return CallBook(call for (shelf,) in shelves for call in shelf.split(",") if is_call(call))

    def grouped(pairs: str) -> dict[str, str]:
        query = f"WITH pairs (name, value) AS ({pairs}) SELECT name, group_concat(value) FROM pairs GROUP BY name"
        return dict(rows(query).fetchall())

    return Overview(
        stations=book(f"SELECT station {qsos} UNION SELECT station FROM bands WHERE {theirs}"),
        rovers=book(f"SELECT DISTINCT station {qsos} AND (call GLOB '*/R' OR call GLOB '*/ROVER')"),
        squares=grouped(f"SELECT DISTINCT band, substr(grid, 1, 4) {with_grids}"),
        calls_in=grouped(f"SELECT DISTINCT substr(grid, 1, 4), call {with_grids} AND places = ''"),
    )


def _index_stamp() -> tuple[int, ...] | None:
    try:
        found = os.stat(index_path())
    except OSError:
        return None
    return found.st_ino, found.st_size, found.st_mtime_ns


def _is_same_file(path: str, other: str) -> bool:
    try:
        return path == other or os.path.samefile(path, other)
    except OSError:
        return False
