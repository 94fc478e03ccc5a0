"""Rotating copies of the log, made in the background."""

import os
import sqlite3
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

from .connection import backup_folder, backups_of, cause_of, sync_folder
from .locks import Locks

EVERY_S = 300.0
KEPT = 10


class Backups:
    """Beside the log, and in a second folder if one is set. `trouble` says why the last attempt failed."""

    def __init__(self, log_path: Path, second_folder: Path | None, locks: Locks) -> None:
        self._locks = locks  # one terminal makes the copies for all
        self.trouble = ""
        self._log_path = log_path
        self._folders = [backup_folder(log_path)]
        if second_folder:
            self._folders.append(second_folder / self._folders[0].name)
        self._due_s = 0.0
        self._wanted = False
        self._thread: threading.Thread | None = None

    def note_change(self) -> None:
        self._wanted = True

    def tick(self) -> None:
        idle = not (self._thread and self._thread.is_alive())
        if self._wanted and idle and time.monotonic() >= self._due_s and self._locks.take("backups"):
            self._wanted, self._due_s = False, time.monotonic() + EVERY_S
            self._thread = threading.Thread(target=self._copy_to_all, name="backup", daemon=True)
            self._thread.start()

    def close(self) -> None:
        """Make a last copy, unless a stuck disk would hold up the exit."""
        for _ in range(2):
            if self._thread:
                self._thread.join(5)
            self._due_s = 0.0
            self.tick()

    def _copy_to_all(self) -> None:
        trouble = ""
        for folder in self._folders:
            try:
                self._copy_to(folder)
            except (OSError, sqlite3.Error) as error:
                trouble = f"No backup in {folder.parent}: {cause_of(error)}"
        self.trouble = trouble

    def _copy_to(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)  # but not its parent: that may be the mount point of a stick that is out
        older = backups_of(self._log_path, folder)
        draft = folder / "unfinished"
        try:
            draft.unlink(missing_ok=True)
            source = sqlite3.connect(f"{self._log_path.as_uri()}?mode=ro", uri=True)
            with closing(source), closing(sqlite3.connect(draft)) as copy:
                source.execute("BEGIN")
                source.execute("SELECT 1 FROM notes")  # fails on a locked log, where `backup` would wait for ever
                source.backup(copy)
                # A damaged copy must not push out a sound one.
                if copy.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                    raise sqlite3.DatabaseError("the log file is damaged")
            number = int(older[-1].stem.rpartition("-")[2]) + 1 if older else 1
            os.replace(draft, folder / f"backup-{number:06}.gridhop")
            sync_folder(folder)
        finally:
            with suppress(OSError):
                draft.unlink()
        for old in older[: 1 - KEPT]:
            old.unlink()
