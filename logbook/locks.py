"""Locks that terminals sharing a log use to divide the work. The system frees them when their holder dies."""

import re
import sqlite3
from pathlib import Path

_MOST_SEATS = 64


class Locks:
    """Each lock is an empty SQLite file held exclusively, which works alike on every platform."""

    def __init__(self, log_path: Path) -> None:
        self._folder = log_path.with_name(f".{log_path.name}.locks")
        self._held: dict[str, sqlite3.Connection] = {}

    def take(self, name: str) -> bool:
        """False only if somebody else holds it. Where no lock can be made, as on a read-only card, it is ours."""
        if name in self._held:
            return True
        lock = None
        try:
            self._folder.mkdir(exist_ok=True)
            lock = sqlite3.connect(self._folder / re.sub(r"\W", "-", name), timeout=0, isolation_level=None)
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except (OSError, sqlite3.Error) as error:
            if lock:
                lock.close()
            return getattr(error, "sqlite_errorname", "") != "SQLITE_BUSY"
        self._held[name] = lock
        return True

    def is_held_elsewhere(self, name: str) -> bool:
        if name in self._held:
            return False
        free = self.take(name)
        self.release(name)
        return not free

    def take_seat(self) -> int:
        """The lowest free terminal number, so that a terminal that comes back finds its own half-typed QSO."""
        return next((seat for seat in range(1, _MOST_SEATS) if self.take(f"seat {seat}")), _MOST_SEATS)

    def release(self, name: str) -> None:
        if lock := self._held.pop(name, None):
            lock.close()

    def release_all(self) -> None:
        for name in list(self._held):
            self.release(name)
