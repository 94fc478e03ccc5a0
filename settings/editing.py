"""The settings while Set-up changes them: a text for each, what is wrong with it, and what was changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any, NoReturn

from ..contests.table import Table
from ..errors import GridhopError
from .file import Tables, UnreadableSettingsError, read_settings
from .findings import Probe
from .form_text import as_text, as_value, choices_of
from .probes import probes
from .reading import clashes, log_folder, read_equipment, read_values
from .sections import SECTIONS, settings_path
from .setting import Section, Setting, TomlLayout


class SettingText:
    def __init__(self, setting: Setting, stored: Any) -> None:
        """`stored` is what the file has; None if it has no such key."""
        self.setting, self.stored = setting, stored
        text, choices = as_text(setting, stored), choices_of(setting)
        self._first = as_text(setting, None) if choices and text not in choices else text
        self.text = self._first
        self.finished = self._first  # the text when the user last said that it was whole. Only that is ever tried
        # The file has a mistake that the form's own text puts right: `wpm = "24"`, say.
        is_wrong = stored is not None and bool(_fault(setting, stored))
        self.mends = is_wrong and not _fault(setting, as_value(setting, self._first))

    @property
    def is_changed(self) -> bool:
        return self.text != self._first or self.mends

    @property
    def value(self) -> Any:
        """As it will be written."""
        return self.value_of(self.text)

    @property
    def fault(self) -> str:
        return _fault(self.setting, self.value)

    @property
    def parsed(self) -> Any:
        """As gridhop will use it. None if it has a fault."""
        given = {} if self.value is None else {self.setting.key: self.value}
        return None if self.fault else self.setting.read(Table(given, ""))

    def value_of(self, text: str) -> Any:
        return self.stored if text == self._first and not self.mends else as_value(self.setting, text)


@dataclass(slots=True, eq=False)
class SettingsRow:
    """A section's texts. A repeated section has any number of rows."""

    section: Section
    texts: tuple[SettingText, ...]
    stored: Mapping[str, Any] | None = None  # of a repeated section: the row in the file

    @property
    def values(self) -> dict[str, Any]:
        return {text.setting.key: text.value for text in self.texts if text.value is not None}

    @property
    def is_changed(self) -> bool:
        return any(text.is_changed for text in self.texts)

    @property
    def is_blank(self) -> bool:
        """It was added, and never filled in."""
        return self.section.layout is not TomlLayout.ONCE and self.stored is None and not self.is_changed


class SettingsDraft:
    def __init__(self) -> None:
        """No mistake in the file stops it. If it is not TOML at all, the texts are the defaults."""
        try:
            tables = read_settings()[1]
        except UnreadableSettingsError:
            tables = {}
        self.rows = {section: list(_rows_of(section, tables)) for section in SECTIONS}
        self._removed: list[SettingsRow] = []
        self._clashes: tuple[object, dict[SettingText, str]] = None, {}  # with the texts that they were found for
        self._old_clashes = self.clashes()

    @property
    def is_changed(self) -> bool:
        return bool(self._removed) or any(row.is_changed for row in self.all_rows)

    def add_row(self, section: Section) -> SettingsRow:
        self.rows[section].append(_row(section, None))
        return self.rows[section][-1]

    def remove_row(self, row: SettingsRow) -> None:
        self.rows[row.section].remove(row)
        self._removed += [row] if row.stored is not None else []

    def fault(self, row: SettingsRow, text: SettingText) -> str:
        """Its own, or else the one that it has among the others."""
        section = row.section
        if row.is_blank:
            return ""
        if section.layout is TomlLayout.ONCE or any(each.fault for each in row.texts):
            own = text.fault
        else:
            own = _row_fault(section, row.values) if text is row.texts[-1] else ""
        return own or (self.clashes().get(text, "") if text.text else "")

    def clashes(self) -> dict[SettingText, str]:
        """The faults between rows and between sections."""
        filled = [row for row in self.all_rows if not row.is_blank]
        if (state := [(text, text.text) for row in filled for text in row.texts]) != self._clashes[0]:
            self._clashes = state, dict(_clashes_among(filled))
        return self._clashes[1]

    def first_fault(self) -> SettingText | None:
        """Among what would be written, and then one that a change has brought on another setting."""
        faulty = [
            text
            for row in self.all_rows
            for text in row.texts
            if (text.is_changed or (row.section.layout is not TomlLayout.ONCE and row.is_changed))
            and self.fault(row, text)
        ]
        own = (text for text in faulty if text not in self.clashes())
        new = (text for text in self.clashes() if text not in self._old_clashes)
        return next(chain(own, (text for text in self.clashes() if text in faulty), new), None)

    def finish(self, chosen: SettingText) -> None:
        """That text is whole, and so are the others. But a device's address never is because another was entered."""
        for text in (text for row in self.all_rows for text in row.texts):
            if text is chosen or not (text.setting.finding and text.text):
                text.finished = text.text

    def probes(self) -> list[Probe]:
        """For the finished texts that have no fault."""
        tables: Tables = {}
        faulty = set()
        for row in self.all_rows:
            values = {text.setting: text.value_of(text.finished) for text in row.texts}
            given = {setting: value for setting, value in values.items() if value is not None}
            if row.section.layout is TomlLayout.ONCE:
                for setting, value in given.items():
                    if _fault(setting, value):
                        faulty.add(setting.finding)
                    else:
                        _table(tables, setting.table, dict)[setting.key] = value
            elif not _row_fault(row.section, by_key := {setting.key: value for setting, value in given.items()}):
                _add(tables, row.section, by_key)
        file = Table(tables, settings_path().name)
        read = read_values(file)
        return [probe for probe in probes(read_equipment(file, read), log_folder(read)) if probe.name not in faulty]

    def apply(self, tables: Tables) -> None:
        """Make the user's changes, and no others: the file may have been edited since it was read."""
        changed = [row for row in self.all_rows if row.is_changed]
        found = {
            row: _place_of(row, tables) for row in (*self._removed, *changed) if row.section.layout is TomlLayout.TABLES
        }
        for row in (*self._removed, *changed):
            section, is_removed, at = row.section, row in self._removed, found.get(row)
            texts = [text for text in row.texts if text.is_changed]
            if section.layout is TomlLayout.ONCE:
                for text in texts:
                    _put(_table(tables, text.setting.table, dict), text)
            elif section.layout is TomlLayout.PAIRS:
                if is_removed or row.texts[0].is_changed:
                    _table(tables, section.table, dict).pop(row.texts[0].stored, None)
            elif at is not None and is_removed:
                tables[section.table][at] = None
            elif at is not None:
                for text in texts:
                    _put(tables[section.table][at], text)
        for row in changed:
            if row.section.layout is not TomlLayout.ONCE and found.get(row) is None:
                _add(tables, row.section, row.values)

    @property
    def all_rows(self) -> list[SettingsRow]:
        return [row for rows in self.rows.values() for row in rows]


def _clashes_among(rows: list[SettingsRow]) -> Iterator[tuple[SettingText, str]]:
    once = [text for row in rows if row.section.layout is TomlLayout.ONCE for text in row.texts]
    rigs = [row.texts for row in rows if row.section.table == "rigs"]
    values = {
        "devices": {text.setting.key: text.parsed for text in once if text.setting.table == "devices"},
        "rigs": [{text.setting.key: text.parsed for text in texts} for texts in rigs],
    }
    for clash in clashes(values):
        texts = once if clash.row is None else rigs[clash.row]
        text = next(each for each in texts if (each.setting.table, each.setting.key) == (clash.table, clash.key))
        yield text, f"expected {clash.expected}".replace("[[rigs]]", "those under Rigs")
    names = set()
    for row in (row for row in rows if row.section.layout is TomlLayout.PAIRS and row.texts[0].parsed):
        if (name := (row.section, row.texts[0].parsed)) in names:
            yield row.texts[0], f"there is a {row.section.noun} for it already"
        names.add(name)


def _rows_of(section: Section, tables: Tables) -> Iterator[SettingsRow]:
    if section.layout is TomlLayout.ONCE:
        stored = (_existing(tables, setting.table, dict).get(setting.key) for setting in section.settings)
        yield SettingsRow(section, tuple(map(SettingText, section.settings, stored)))
    elif section.layout is TomlLayout.PAIRS:
        keys = [setting.key for setting in section.settings]
        for pair in _existing(tables, section.table, dict).items():
            yield _row(section, dict(zip(keys, pair, strict=True)))
    else:
        yield from (_row(section, row) for row in _existing(tables, section.table, list) if isinstance(row, dict))


def _row(section: Section, stored: Mapping[str, Any] | None) -> SettingsRow:
    return SettingsRow(
        section, tuple(SettingText(each, (stored or {}).get(each.key)) for each in section.settings), stored
    )


def _place_of(row: SettingsRow, tables: Tables) -> int | None:
    """Of the [[table]] that the row was read from: the same in every way, or else in its first setting."""
    rows, first = _existing(tables, row.section.table, list), row.texts[0]
    if row.stored is None:
        return None
    alike = (
        at for at, each in enumerate(rows) if isinstance(each, dict) and each.get(first.setting.key) == first.stored
    )
    return rows.index(row.stored) if row.stored in rows else next(alike, None)


def _existing(tables: Tables, name: str, kind: type) -> Any:
    return tables[name] if isinstance(tables.get(name), kind) else kind()


def _table(tables: Tables, name: str, kind: type) -> Any:
    """To write in. What the user wrote in its place is not ours to replace."""
    if not isinstance(tables.setdefault(name, kind()), kind):
        heading = f"[{name}]" if kind is dict else f"[[{name}]]"
        raise GridhopError(f"{settings_path()}: {name} should be headed {heading}; mend that in an editor first")
    return tables[name]


def _put(table: dict[str, Any], text: SettingText) -> None:
    if text.value is None:
        table.pop(text.setting.key, None)
    else:
        table[text.setting.key] = text.value


def _add(tables: Tables, section: Section, values: dict[str, Any]) -> None:
    if section.layout is TomlLayout.PAIRS:
        name, value = (values[setting.key] for setting in section.settings)
        _table(tables, section.table, dict)[name] = value
    else:
        _table(tables, section.table, list).append(values)


def _fault(setting: Setting, value: Any) -> str:
    try:
        setting.read(_FormTable({} if value is None else {setting.key: value}, ""))
    except GridhopError as error:
        return str(error)
    return ""


def _row_fault(section: Section, values: Mapping[str, Any]) -> str:
    try:
        section.read_row(_FormTable(values, ""))
    except GridhopError as error:
        return str(error)
    return ""


class _FormTable(Table):
    """Its refusal stands beside the value, and so need not name or quote it."""

    def refuse(self, key: str, expected: str) -> NoReturn:
        raise GridhopError(f"expected {expected}")
