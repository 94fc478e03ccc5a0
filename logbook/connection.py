"""Opens a log's SQLite file, having first made sure that doing so can't harm it."""

import os
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path

from ..errors import GridhopError
from .schema import APPLICATION_ID, FORMAT, TABLES

_SQLITE_MAGIC = b"SQLite format 3\0"
_OPENING_WAIT_S = 3

# Closing any descriptor of a file drops all of the process's locks on it, so an open log must never be peeked at.
_open_here: Counter[Path] = Counter()


class NotSavedError(GridhopError):
    """The log can't be written just now. Its text is the cause alone."""


class Connection(sqlite3.Connection):
    path: Path
    writable: bool

    def close(self) -> None:
        super().close()
        _open_here[self.path] -= 1


def is_log_file(path: Path) -> bool:
    """Whether the file is meant to be one of our logs, sound or not."""
    try:
        header = None if _open_here[path.resolve()] or not path.is_file() else _header(path)
    except OSError:
        return False
    return path.is_file() if header is None else header.startswith(_SQLITE_MAGIC) or backups_of(path) != []


def backup_folder(path: Path) -> Path:
    return path.with_name(f"{path.name}-backups")


def backups_of(path: Path, folder: Path | None = None) -> list[Path]:
    """Oldest first. They are numbered, not dated, because a Pi's clock may be anything."""
    found = (folder or backup_folder(path)).glob("backup-" + "[0-9]" * 6 + ".gridhop")
    return sorted(found)


def create(path: Path, notes: dict[str, str]) -> None:
    """Make a new log file, whole or not at all."""
    if os.path.lexists(path):
        raise GridhopError(f"{path} already exists; choose another name, or open it with: gridhop run {path}")
    draft = path.with_name(f".{path.name}.{os.getpid()}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(draft)) as database:
            database.executescript(
                f"BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT}; {TABLES}"
            )
            database.executemany("INSERT INTO notes VALUES (?, ?)", notes.items())
            database.commit()
            database.execute("PRAGMA journal_mode = WAL")
        for leftover in ("-wal", "-shm"):  # of a deleted log: SQLite would take them for this one's
            Path(f"{path}{leftover}").unlink(missing_ok=True)
        draft.replace(path)
        sync_folder(path.parent)
    except (OSError, sqlite3.Error) as error:
        if draft.exists():
            draft.unlink()
        raise GridhopError(f"{path} can't be made: {cause_of(error)}") from error


def sync_folder(folder: Path) -> None:
    """Make a new name survive a power cut, where the system can."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def connect(path: Path) -> Connection:
    """A connection to a sound log of a format that we know. On a read-only card it can only read."""
    path = path.resolve()
    try:
        if not _open_here[path]:
            _inspect(path)
        try:
            return _connect(path, "mode=rw")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            return _connect(path, _reading_mode(path))
    except (sqlite3.OperationalError, OSError) as error:
        raise GridhopError(f"{path} can't be opened: {cause_of(error)}") from error
    except sqlite3.DatabaseError as error:
        raise damaged(path) from error


def damaged(path: Path) -> GridhopError:
    if backups := backups_of(path):
        advice = f"To restore it, copy {backups[-1]} to a new name and open that"
    else:
        advice = "It has no backup beside it; restore it from your second backup folder or from an exported file"
    return GridhopError(f"{path} is damaged, and was left untouched. {advice}")


def cause_of(error: sqlite3.Error | OSError) -> str:
    if isinstance(error, OSError):
        return error.strerror or str(error)
    causes = {
        "SQLITE_BUSY": "another program has locked the log",
        "SQLITE_FULL": "the disk is full",
        "SQLITE_READONLY": "the disk or file is read-only",
        "SQLITE_CANTOPEN": "its folder is missing or read-only",
        "SQLITE_IOERR": "the disk is full or failing",
        "SQLITE_CORRUPT": "the log file is damaged",
    }
    name = getattr(error, "sqlite_errorname", "")
    return next((cause for start, cause in causes.items() if name.startswith(start)), str(error))


def _header(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(100)


def _reading_mode(path: Path) -> str:
    """A way to read that leaves the file as it is. With no write-ahead file it needs none of SQLite's side files."""
    return "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"


def _inspect(path: Path) -> None:
    if not path.exists():
        raise GridhopError(f"there is no log {path}; make one with: gridhop new")
    if not is_log_file(path):
        raise GridhopError(f"{path} is not a gridhop log, or its start is damaged; to take in another file, use import")
    with closing(sqlite3.connect(f"{path.as_uri()}?{_reading_mode(path)}", uri=True, timeout=_OPENING_WAIT_S)) as look:
        if look.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise damaged(path) if backups_of(path) else GridhopError(f"{path} is a database, but not a gridhop log")
        if (found := look.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise GridhopError(f"{path} was written by a newer gridhop (format {found}); upgrade to open it")
        if look.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise damaged(path)


def _connect(path: Path, mode: str) -> Connection:
    database = sqlite3.connect(
        f"{path.as_uri()}?{mode}", uri=True, timeout=_OPENING_WAIT_S, isolation_level=None, factory=Connection
    )
    database.path, database.writable = path, mode == "mode=rw" and os.access(path, os.W_OK)
    _open_here[path] += 1
    try:
        database.execute("PRAGMA cache_size = -256")  # KiB: the QSOs are in memory already
        database.execute("PRAGMA fullfsync = ON")  # on macOS, a plain sync stops short of the disk
        database.execute("SELECT 1 FROM notes")
    except sqlite3.Error:
        database.close()
        raise
    return database
