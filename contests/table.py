"""Reads a TOML table so that every mistake is named by its file, its key and what was expected."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from ..errors import GridhopError

T = TypeVar("T")

LARGEST_FILE_BYTES = 1_000_000
_REQUIRED: Any = object()
_KIND_NAMES = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false"}


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(toml_text(path), path)


def toml_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise GridhopError(f"{path}: {error.strerror}") from error
    if len(data) > LARGEST_FILE_BYTES:
        raise GridhopError(f"{path} is larger than the limit of {LARGEST_FILE_BYTES:,} bytes")
    return "\n".join(_decoded(data, path).replace("\xa0", " ").splitlines())


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise GridhopError(f"{path} is not valid TOML: {error}") from error


def _decoded(data: bytes, path: Path) -> str:
    """TOML is UTF-8. What Windows editors write is read too, unless it would be a guess."""
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        is_western = not re.search(rb"[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]", data)
        if is_western:
            return data.decode("cp1252")
        line = data.count(b"\n", 0, error.start) + 1
        raise GridhopError(f"{path} line {line} is not UTF-8; save the file as UTF-8") from error


def _shown(value: Any) -> str:
    """A table in the wrong place is known by its keys. Its values may hold a password."""
    if isinstance(value, dict):
        return f"a table of {', '.join(map(repr, value))}" if value else "an empty table"
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list) else repr(value)


class Table:
    """A table, and the keys that have been asked of it. `finish` refuses all others, here and in the tables below."""

    def __init__(self, values: Mapping[str, Any], file: str, path: str = "") -> None:
        self._values, self._file, self._path = values, file, path
        self._asked: set[str] = set()
        self._hidden: set[str] = set()
        self._below: dict[str, Table] = {}

    def __contains__(self, key: str) -> bool:
        self._asked.add(key)
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def refuse(self, key: str, expected: str) -> NoReturn:
        found = f"found {_shown(self._values[key]):.60}" if key in self._values else "it is missing"
        end = "" if key in self._hidden else f"; {found}"
        raise GridhopError(f"{self._file}: {self._path}{key}: expected {expected}{end}")

    def hide(self, key: str) -> None:
        """No refusal will quote its value."""
        self._hidden.add(key)

    def peek(self, key: str) -> Any:
        """The raw value, for a key that may take several shapes."""
        return self._values[key] if key in self else None

    def get(self, key: str, kind: type[T], default: T = _REQUIRED) -> T:
        if key not in self and default is not _REQUIRED:
            return default
        value = self._values.get(key)
        if type(value) is not kind and not (kind is float and type(value) is int):
            self.refuse(key, _KIND_NAMES[kind])
        return self._values[key]

    def number(self, key: str, low: int, high: int, default: int = _REQUIRED) -> int:
        value = self.get(key, int, default)
        if key in self and not low <= value <= high:
            self.refuse(key, f"a whole number from {low} to {high}")
        return value

    def one_of(self, key: str, allowed: Collection[str], default: str = _REQUIRED) -> str:
        value = self.get(key, str, default)
        if key in self and value not in allowed:
            self.refuse(key, f"one of {', '.join(allowed)}")
        return value

    def words(
        self, key: str, allowed: Collection[str] | None = None, default: tuple[str, ...] = _REQUIRED
    ) -> tuple[str, ...]:
        """A list of texts. One text alone stands for a list of one."""
        if key not in self and default is not _REQUIRED:
            return default
        value = self._values.get(key)
        words = [value] if isinstance(value, str) else value
        if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
            self.refuse(key, "a list of texts in quotes")
        if allowed is not None and not all(word in allowed for word in words):
            self.refuse(key, f"some of {', '.join(allowed)}")
        return tuple(words)

    def texts(self, key: str) -> dict[str, str]:
        """A table whose keys are free and whose values are all texts."""
        table = self.table(key)
        return {name: table.get(name, str) for name in table}

    def table(self, key: str) -> "Table":
        """The table under the key; an empty one if there is none."""
        value = self._values[key] if key in self else {}
        if not isinstance(value, dict):
            self.refuse(key, "a table")
        return self._adopt(value, key)

    def tables(self, key: str) -> list["Table"]:
        value = self._values[key] if key in self else []
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            self.refuse(key, f"a list of tables, as in [[{self._path}{key}]]")
        return [self._adopt(item, f"{key}[{number}]") for number, item in enumerate(value, 1)]

    def finish(self) -> None:
        for key in self._values:
            if key not in self._asked:
                known = ", ".join(sorted(self._asked))
                raise GridhopError(f"{self._file}: {self._path}{key}: unknown key; expected one of {known}")
        for table in self._below.values():
            table.finish()

    def _adopt(self, values: Mapping[str, Any], key: str) -> "Table":
        return self._below.setdefault(key, Table(values, self._file, f"{self._path}{key}."))
