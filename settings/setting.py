"""One key of the settings file: what it is called, what it may hold, and how it is read."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from ..contests.table import Table
from ..errors import GridhopError

Written = str | int | float | bool | tuple[str, ...]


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
    secret: bool = False  # a text that is never shown, not even in a refusal
    when_true: str = ""  # for one that is true, false or a text: the text that true stands for. False stands for ""
    is_command: bool = False  # a list that is typed as a command line
    is_prose: bool = False  # too long to type again, so a form adds to it what is typed
    hint: str = ""  # for Set-up, where `expected` and the limits say too little
    required: bool = False  # in each row of a repeated section

    def read(self, table: Table) -> Any:
        """`table` is the one that holds the key."""
        key, default = self.key, self.default
        if self.secret:
            table.hide(key)
        value = table.peek(key)
        if self.required and value in (None, "", []):
            table.refuse(key, self.expected)
        if self.when_true:
            value = default if value is None else value
            if not isinstance(value, bool | str):
                table.refuse(key, f"true, false or {self.expected}")
            return self._parsed(table, self.when_true if value is True else value or "")
        if isinstance(default, bool):
            return table.get(key, bool, default)
        if isinstance(default, int):
            return table.number(key, *self.limits, default)
        if isinstance(default, float):
            return table.get(key, float, default)
        if isinstance(default, tuple):
            return tuple(self._parsed(table, text) for text in table.words(key, default=default))
        if self.choices:
            return table.one_of(key, self.choices, default)
        if self.secret and type(value) is int:  # nobody puts a passcode in quotes
            return self._parsed(table, str(value))
        return self._parsed(table, table.get(key, str, default))

    def _parsed(self, table: Table, text: str) -> Any:
        try:
            return self.parse(text)
        except GridhopError as error:
            expected = self.expected if self.secret else f"{self.expected} ({error})"
        table.refuse(self.key, expected)  # outside the handler, or a traceback would hold the secret


class TomlLayout(Enum):
    ONCE = auto()
    TABLES = auto()  # [[name]], once for each row. All the settings have that table
    PAIRS = auto()  # [name], with a line for each row: the first setting is its key, and the second its value


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    settings: tuple[Setting, ...]
    layout: TomlLayout = TomlLayout.ONCE
    noun: str = ""  # what one row is
    expected: str = ""  # what a line of PAIRS should be
    check: Callable[[dict[str, Any]], object] = dict  # raises a GridhopError if a row's values don't go together

    @property
    def table(self) -> str:
        return self.settings[0].table

    def read_rows(self, file: Table) -> tuple[dict[str, Any], ...]:
        """The values of each row, by key."""
        if self.layout is TomlLayout.PAIRS:
            pairs = file.table(self.table)
            return tuple(self._pair(pairs, word) for word in pairs)
        return tuple(map(self.read_row, file.tables(self.table)))

    def read_row(self, table: Table) -> dict[str, Any]:
        row = {setting.key: setting.read(table) for setting in self.settings}
        try:
            self.check(row)
        except GridhopError as error:
            table.refuse(self.settings[-1].key, f"{self.settings[-1].expected} ({error})")
        return row

    def _pair(self, pairs: Table, word: str) -> dict[str, Any]:
        name, value = self.settings
        try:
            return self.read_row(Table({name.key: word, value.key: pairs.peek(word)}, ""))
        except GridhopError:
            pairs.refuse(word, self.expected)
