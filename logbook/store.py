"""The stored log. Every change is one action, is on disk when the call returns, and can be undone."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any, Self

from ..contests.catalogue import Contest, find_contest
from ..contests.log import Entry, Log
from ..contests.qso import Qso, in_time_order
from ..contests.rules import Rules
from ..errors import GridhopError
from ..gps.fix import Fix
from ..gps.locator import Position
from . import connection
from .connection import NotSavedError, cause_of, is_log_file
from .schema import (
    QSO_COLUMNS,
    Cause,
    GridEvent,
    Sked,
    entry_note,
    position_columns,
    qso_row,
    to_entry,
    to_position,
    to_qso,
    to_time,
)

__all__ = ["ANY_SEAT", "NO_SEAT", "LogFile", "NotSavedError", "SerialsLogged", "is_log_file"]

ANY_SEAT = 0  # an action from the command line: any terminal may undo it
NO_SEAT = -1  # one that no operator typed: undo passes over it

_ONE_TRY_MS = 5
_ADD_VERSION = f"INSERT INTO versions (action, qso, deleted, {QSO_COLUMNS}) VALUES ({', '.join('?' * 18)})"
_COPY_VERSION = (
    f"INSERT INTO versions (action, qso, deleted, {QSO_COLUMNS}) SELECT ?, qso, {{}}, {QSO_COLUMNS} FROM versions"
)


@dataclass(slots=True)
class SerialsLogged:
    """The sent serials of one sequence that stand in the log."""

    numbers: set[int] = field(default_factory=set)
    highest: int = 0


class LogFile:
    """One open log. `refresh` takes in what was written since, by this or any other process."""

    def __init__(self, path: Path, read_only: bool) -> None:
        self._database = connection.connect(path)
        self.path = self._database.path
        self.qsos: dict[int, Qso] = {}
        self.patience_s = 10.0  # how long a write waits for a lock whose holder gets nothing done
        self._read_only = read_only
        self._newest_version = 0
        self._data_version = -1
        try:
            self.entry = to_entry(self.note("entry"))
            self.rules = self._rules()
            self.refresh()
            self._database.execute(f"PRAGMA busy_timeout = {_ONE_TRY_MS}")
        except (ValueError, TypeError, KeyError, OverflowError) as error:
            self._database.close()
            raise connection.damaged(self.path) from error
        except GridhopError:
            self._database.close()
            raise

    @classmethod
    def create(cls, path: Path, contest: Contest, edition: int, entry: Entry) -> None:
        notes = {"entry": entry_note(entry), "contest": _contest_note(contest, edition)}
        connection.create(path, {name: json.dumps(value) for name, value in notes.items()})

    @classmethod
    def open(cls, path: Path, read_only: bool = False) -> Self:
        return cls(path, read_only)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Fold the write-ahead file in, so that the log file alone holds everything."""
        if not self._read_only:
            with suppress(sqlite3.Error):
                self._database.execute("PRAGMA busy_timeout = 500")
                self._database.execute("PRAGMA wal_checkpoint(FULL)")
        self._database.close()

    @property
    def log(self) -> Log:
        return Log(self.rules, self.entry, in_time_order(self.qsos[id_] for id_ in sorted(self.qsos)))

    @property
    def is_writable(self) -> bool:
        return self._database.writable

    @contextmanager
    def without_waiting(self) -> Iterator[None]:
        """For writes that can as well be tried again in a moment."""
        patience_s, self.patience_s = self.patience_s, 0.0
        try:
            yield
        finally:
            self.patience_s = patience_s

    def written_by_others(self) -> bool:
        """Whether another connection has written since this was last asked."""
        before, self._data_version = self._data_version, self._rows("PRAGMA data_version")[0][0]
        return before != self._data_version

    def refresh(self) -> tuple[list[Qso], bool]:
        """The QSOs that are new since the last call, and whether anything else about the log changed."""
        added, altered = [], False
        query = f"SELECT id, qso, deleted, {QSO_COLUMNS} FROM versions WHERE id > ? ORDER BY id"
        with _translated():
            for version, id_, deleted, *row in self._database.execute(query, [self._newest_version]):
                self._newest_version = version
                altered = altered or id_ in self.qsos
                if deleted:
                    self.qsos.pop(id_, None)
                else:
                    self.qsos[id_] = to_qso(id_, row)
                    added.append(self.qsos[id_])
        before, self.entry = self.entry, to_entry(self.note("entry"))
        return added, altered or before != self.entry

    def apply(
        self,
        label: str,
        add: Sequence[Qso] = (),
        change: Sequence[Qso] = (),
        delete: Sequence[Qso] = (),
        entry: Entry | None = None,
        *,
        seat: int = ANY_SEAT,
        serial: tuple[str, int] | None = None,
    ) -> tuple[list[Qso], bool]:
        """Write one action, and answer as `refresh` does. `serial` names a sequence and a number now used."""
        with self._writing() as database:
            action = self._begin_action("do", label, seat, entry and entry_note(entry))
            first_id = database.execute("SELECT coalesce(max(qso), 0) + 1 FROM versions").fetchone()[0]
            database.executemany(
                _ADD_VERSION, ((action, id_, 0, *qso_row(qso)) for id_, qso in enumerate(add, first_id))
            )
            for deleted, qsos in enumerate((change, delete)):
                database.executemany(_ADD_VERSION, ((action, qso.id, deleted, *qso_row(qso)) for qso in qsos))
            if serial:
                database.execute("INSERT OR REPLACE INTO serials VALUES (?, ?, NULL)", serial)
        return self.refresh()

    def undo(self, seat: int = ANY_SEAT) -> str | None:
        """Take back the seat's last action, and give its label. Call `refresh` next."""
        return self._revert("undo", "kind != 'undo'", seat)

    def redo(self, seat: int = ANY_SEAT) -> str | None:
        since = "(SELECT max(id) FROM actions WHERE kind = 'do' AND seat IN (0, :seat))"
        return self._revert("redo", f"kind = 'undo' AND id > {since}", seat)

    def next_serial(self, sequence: str, seat: int, logged: SerialsLogged, *, reserve: bool) -> int:
        """The serial that the seat holds, or else the first past all that were ever given out or imported."""

        def look() -> tuple[int, bool]:
            held = self._rows("SELECT serial FROM serials WHERE seat = ? AND sequence = ?", seat, sequence)
            if unused := [serial for (serial,) in held if serial not in logged.numbers]:
                return unused[0], True
            given = self._rows("SELECT coalesce(max(serial), 0) FROM serials WHERE sequence = ?", sequence)[0][0]
            return max(given, logged.highest) + 1, False

        serial, is_held = look()
        if reserve and not is_held:
            with self._writing(durable=False) as database:
                serial, _ = look()
                database.execute("INSERT OR REPLACE INTO serials VALUES (?, ?, ?)", (sequence, serial, seat))
        return serial

    def note(self, name: str) -> Any:
        """A value kept by name, such as a terminal's half-typed QSO; None if there is none."""
        rows = self._rows("SELECT json FROM notes WHERE name = ?", name)
        return json.loads(rows[0][0]) if rows else None

    def keep_note(self, name: str, value: Any) -> None:
        with self._writing(durable=False):
            self._put_note(name, value)

    def grid_changes(self, skip: int = 0) -> list[GridEvent]:
        """In the order they were made."""
        rows = self._rows(
            "SELECT time, grid, lat, lon, error_m, cause FROM grid_changes WHERE id > ? ORDER BY id", skip
        )
        return [
            GridEvent(to_time(time), grid, to_position(lat, lon), error_m, Cause(cause))
            for time, grid, lat, lon, error_m, cause in rows
        ]

    def add_grid_change(self, event: GridEvent) -> None:
        with self._writing() as database:
            row = (event.time.timestamp(), event.grid, *position_columns(event.position), event.error_m, event.cause)
            database.execute("INSERT INTO grid_changes VALUES (NULL, ?, ?, ?, ?, ?, ?)", row)

    def track(self) -> list[Fix]:
        rows = self._rows("SELECT time, lat, lon, error_m FROM track ORDER BY time")
        return [Fix(Position(lat, lon), to_time(time), error_m=error_m) for time, lat, lon, error_m in rows]

    def add_track(self, fixes: Sequence[Fix]) -> None:
        with self._writing(durable=False) as database:
            rows = [(fix.time.timestamp(), *position_columns(fix.position), fix.error_m) for fix in fixes if fix.time]
            database.executemany("INSERT INTO track VALUES (?, ?, ?, ?)", rows)

    def skeds(self) -> list[Sked]:
        rows = self._rows("SELECT time, call, band, id FROM skeds ORDER BY time")
        return [Sked(to_time(time), *rest) for time, *rest in rows]

    def add_sked(self, sked: Sked) -> None:
        with self._writing() as database:
            database.execute("INSERT INTO skeds VALUES (NULL, ?, ?, ?)", (sked.time.timestamp(), sked.call, sked.band))

    def drop_sked(self, sked: Sked) -> None:
        with self._writing() as database:
            database.execute("DELETE FROM skeds WHERE id = ?", [sked.id])

    def _rows(self, query: str, *values: Any) -> list[Any]:
        with _translated():
            return self._database.execute(query, values).fetchall()

    def _put_note(self, name: str, value: Any) -> None:
        self._database.execute("INSERT OR REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(value, default=str)))

    @contextmanager
    def _writing(self, *, durable: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction. One that isn't `durable` survives a crash but not a power cut, and waits for no disk."""
        if not self._database.writable:
            self._reconnect()
        database = self._database
        try:
            with _translated():
                database.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
                self._take_turn()
                yield database
                database.execute("COMMIT")
        finally:
            if database.in_transaction:
                with suppress(sqlite3.Error):
                    database.execute("ROLLBACK")

    def _take_turn(self) -> None:
        """Wait for the write lock. Other terminals that are busy writing are no reason to give up."""
        seen, deadline_s = None, 0.0
        while True:
            try:
                self._database.execute("BEGIN IMMEDIATE")
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY") or not self.patience_s:
                    raise
                if (version := self._rows("PRAGMA data_version")) != seen:
                    seen, deadline_s = version, monotonic() + self.patience_s
                if monotonic() > deadline_s:
                    raise

    def _reconnect(self) -> None:
        """The card may have been made writable since."""
        try:
            fresh = connection.connect(self.path)
        except GridhopError as error:
            raise NotSavedError("the disk or file is read-only") from error
        self._database.close()
        self._database = fresh
        fresh.execute(f"PRAGMA busy_timeout = {_ONE_TRY_MS}")

    def _begin_action(self, kind: str, label: str, seat: int, entry: Any) -> int:
        before = json.dumps(self.note("entry")) if entry else None
        if entry:
            self._put_note("entry", entry)
        query = "INSERT INTO actions (kind, label, seat, entry_before) VALUES (?, ?, ?, ?)"
        return self._database.execute(query, (kind, label, seat, before)).lastrowid or 0

    def _revert(self, kind: str, which: str, seat: int) -> str | None:
        with self._writing() as database:
            query = f"SELECT id, label, entry_before FROM actions WHERE {which} AND seat IN (0, :seat) AND NOT reverted"
            found = database.execute(f"{query} ORDER BY id DESC LIMIT 1", {"seat": seat}).fetchone()
            if found is None:
                return None
            old, label, entry = found
            new = self._begin_action(kind, label, seat, entry and json.loads(entry))
            database.execute("UPDATE actions SET reverted = 1 WHERE id = ?", [old])
            for version, id_ in self._rows("SELECT id, qso FROM versions WHERE action = ?", old):
                before = self._rows("SELECT max(id) FROM versions WHERE qso = ? AND id < ?", id_, version)[0][0]
                copy = _COPY_VERSION.format("deleted" if before else "1")
                database.execute(f"{copy} WHERE id = ?", (new, before or version))
        return label

    def _rules(self) -> Rules:
        """A user's rules file is followed while it can be read and still fits, and the log's own copy after that."""
        note = self.note("contest")
        edition = note["edition"]
        if "values" not in note:
            return find_contest(note["id"]).rules(edition)
        try:
            contest = find_contest(note["path"])
            contest.rules(edition).category(self.entry.category)
        except GridhopError:
            return Contest(Path(note["path"]), note["values"]).rules(edition)
        if not self._read_only and contest.values != note["values"]:
            with suppress(NotSavedError):
                self.keep_note("contest", _contest_note(contest, edition))
        return contest.rules(edition)


@contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise NotSavedError(cause_of(error)) from error


def _contest_note(contest: Contest, edition: int) -> dict[str, Any]:
    note = {"id": contest.id, "edition": edition}
    return note if contest.is_built_in else note | {"path": str(contest.path), "values": contest.values}
