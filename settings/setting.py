"""One key of the settings file: what it is called, what it may hold, and how it is read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..contests.table import Table
from ..errors import GridhopError

Written = str | int | bool | tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Setting:
    table: str
    key: str
    label: str
    default: Written = ""  # as the file would have it. Its type is the setting's
    expected: str = ""  # what to write there, in a few words
    parse: Callable[[str], Any] = str  # the text, or each text of a list
    choices: tuple[str, ...] = ()
    limits: tuple[int, int] = (0, 0)  # of a number
    finding: str = ""  # the name under which `doctor` gives its verdict
    flag: str = ""  # if a flag of the same name can take its place, the word for its value

    def read(self, table: Table) -> Any:
        """`table` is the one that holds the key."""
        key, default = self.key, self.default
        if isinstance(default, bool):
            return table.get(key, bool, default)
        if isinstance(default, int):
            return table.number(key, *self.limits, default)
        if isinstance(default, tuple):
            return tuple(self._parsed(table, text) for text in table.words(key, default=default))
        if self.choices:
            return table.one_of(key, self.choices, default)
        return self._parsed(table, table.get(key, str, default))

    def _parsed(self, table: Table, text: str) -> Any:
        try:
            return self.parse(text)
        except GridhopError as error:
            table.refuse(self.key, f"{self.expected} ({error})")


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    settings: tuple[Setting, ...]
