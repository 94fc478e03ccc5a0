"""Reads and writes the records of `records.py`. Each is a row of `notes`, named by its kind and perhaps a key."""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import TypeVar

from ..diagnostics import traced
from .codec import UNREADABLE, decoded, encoded
from .database import Database
from .records import NOTE_NAMES

T = TypeVar("T")
_READ = "SELECT json FROM notes WHERE name = ?"


class Notes:
    """A record that can't be read is passed over, with a trace: it must not keep the log shut."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, kind: type[T], key: object = "") -> T | None:
        rows = self._database.rows(_READ, note_name(kind, key))
        return _read(kind, rows[0][0]) if rows else None

    def all(self, kind: type[T]) -> dict[str, T]:
        """By their keys, oldest first."""
        start, query = f"{note_name(kind)} ", "SELECT name, json FROM notes WHERE name > ? AND name < ? ORDER BY rowid"
        rows = self._database.rows(query, start, f"{start}\U0010ffff")
        return {name[len(start) :]: record for name, text in rows if (record := _read(kind, text))}

    def put(self, record: object, key: object = "", *, durable: bool = False) -> None:
        self.change(type(record), [(key, record)], durable=durable)

    def change(self, kind: type[T], records: Iterable[tuple[object, T | None]], *, durable: bool = False) -> None:
        """All or none of them, each with its key. None removes a record."""
        with self._database.writing(durable=durable) as connection:
            for key, record in records:
                write_note(connection, kind, key, record)

    def writing(self) -> AbstractContextManager[sqlite3.Connection]:
        """One durable transaction, for a change to several kinds that depends on what is stored."""
        return self._database.writing()


def note_name(kind: type, key: object = "") -> str:
    return f"{NOTE_NAMES[kind]} {key}".strip()


def read_note(connection: sqlite3.Connection, kind: type[T], key: object = "") -> T | None:
    """For a change that reads and then writes, inside its transaction."""
    row = connection.execute(_READ, [note_name(kind, key)]).fetchone()
    return row and _read(kind, row[0])


def write_note(connection: sqlite3.Connection, kind: type[T], key: object, record: T | None) -> None:
    name, stored = note_name(kind, key), None
    if record is None:
        connection.execute("DELETE FROM notes WHERE name = ?", [name])
        return
    if row := connection.execute(_READ, [name]).fetchone():
        with traced(f"reading the note {name}", ValueError):
            stored = json.loads(row[0])
    connection.execute("INSERT OR REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(encoded(record, stored))))


def _read(kind: type[T], text: str) -> T | None:
    with traced(f"reading the note {note_name(kind)}", *UNREADABLE):
        return decoded(kind, json.loads(text))
    return None
