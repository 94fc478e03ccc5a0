"""Changes the settings file: whole or not at all, and never into something that says other than what was meant."""

import copy
import os
import tomllib
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from ..contests.table import LARGEST_FILE_BYTES, Table, parse_toml, toml_text
from ..diagnostics import record
from ..errors import GridhopError
from ..saving import write_whole
from .reading import read_equipment, read_values
from .sections import SECTIONS, settings_path

Tables = dict[str, Any]  # a file, as tomllib gives it


class UnreadableSettingsError(GridhopError):
    """The file can't be read as TOML, so nothing in it can be changed."""


def read_settings() -> tuple[str, Tables]:
    path = settings_path()
    try:
        text = toml_text(path) if os.path.exists(path) else ""
        return text and f"{text}\n", parse_toml(text, path)
    except GridhopError as error:
        raise UnreadableSettingsError(str(error)) from None


def check_settings() -> None:
    """Refuses a mistake in any setting that Set-up has."""
    if refusal := _refusal(read_settings()[1]):
        raise GridhopError(refusal)


def spare_path() -> Path:
    """A free name for the copy of a file that can't be read."""
    paths = (settings_path().with_name(f"settings-unreadable-{number}.toml") for number in count(1))
    return next(path for path in paths if not os.path.lexists(path))


def change_settings(change: Callable[[Tables], None], spare: Path | None = None) -> None:
    """`change` is made to the file as it is now. One that can't be read is replaced only if it can go to `spare`."""
    path, is_replaced = settings_path(), False
    try:
        text, before = read_settings()
    except UnreadableSettingsError:
        if not spare:
            raise
        text, before, is_replaced = "", {}, True
    change(after := copy.deepcopy(before))
    meant = {
        name: [row for row in value if row is not None] if isinstance(value, list) else value
        for name, value in after.items()
    }
    if (refusal := _refusal(meant)) and not _refusal(before):
        raise GridhopError(refusal)
    text = _rewritten(text, before, after, meant)
    try:
        old = path.read_bytes() if path.exists() else b""
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise GridhopError(f"{path} was not written: {error.strerror}") from None
    if path.exists() and not os.access(path, os.W_OK):
        raise GridhopError(f"{path} was not written: it is read-only")
    if is_replaced and spare:
        write_whole({spare: old}, private=True)  # there is no telling whether it holds a password
    ending = "\r\n" if b"\r\n" in old.replace(b"\0", b"") else "\n"
    write_whole({path: text.replace("\n", ending).encode()}, private=_has_secret(meant))


def _rewritten(text: str, before: Tables, after: Tables, meant: Tables) -> str:
    """It is read back by the reader that gridhop uses, which is not the library that wrote it."""
    from .writing import rewritten

    try:
        text = rewritten(text, before, after)
        if _filled(tomllib.loads("\n".join(text.splitlines()))) == _filled(meant):
            if len(text.encode()) > LARGEST_FILE_BYTES:
                raise GridhopError(f"the settings would be larger than the limit of {LARGEST_FILE_BYTES:,} bytes")
            return text
    except GridhopError:
        raise
    except Exception as error:  # TOML has layouts that tomlkit can't change. Its message may quote a password
        record("rewriting the settings", RuntimeError(type(error).__name__))
    raise GridhopError(f"{settings_path()} is laid out in a way that Set-up can't change safely: use an editor")


def _filled(tables: Tables) -> Tables:
    return {name: value for name, value in tables.items() if value not in ({}, [])}


def _refusal(tables: Tables) -> str:
    file = Table(tables, settings_path().name)
    try:
        read_equipment(file, read_values(file))
    except GridhopError as error:
        return str(error)
    return ""


def _has_secret(tables: Tables) -> bool:
    for setting in (setting for section in SECTIONS for setting in section.settings if setting.secret):
        rows = found if isinstance(found := tables.get(setting.table), list) else [found]
        if any(isinstance(row, dict) and row.get(setting.key) not in (None, "") for row in rows):
            return True
    return False
