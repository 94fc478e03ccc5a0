"""Makes changes to the text of the settings file, and leaves the rest of it as it is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import tomlkit
from tomlkit.container import OutOfOrderTableProxy
from tomlkit.items import AoT, Comment, Item, Table, Trivia

_DROPPED = "gridhop-dropped-table"


def rewritten(text: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
    """`before` is what the text says, and `after` what it should. There, a [[table]] that is to go is None."""
    document = tomlkit.parse(text)
    for name, new in after.items():
        old = before.get(name)
        if _is_same(old, new):
            continue
        if isinstance(new, dict):
            if old is None:
                document[name] = tomlkit.table()
            _change(document[name], old or {}, new)
        else:
            if not old:
                document.pop(name, None)
                document[name] = tomlkit.aot()
            _change_rows(document[name], old or [], new)
    return re.sub(rf"(?m)^.*# {_DROPPED}\n", "", tomlkit.dumps(document))


def _is_same(old: Any, new: Any) -> bool:
    """To Python, 1 is True and 24.0 is 24."""
    return repr(old) == repr(new)


def _change(table: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    with _without_tail(table):
        for key, value in new.items():
            if not _is_same(old.get(key), value):
                table[key] = value
        for key in old.keys() - new.keys():
            _remove(table, key)


def _change_rows(tables: Any, old: Sequence[Any], new: Sequence[Any]) -> None:
    for row in new[len(old) :]:
        _add_row(tables, row)
    for at in reversed(range(len(old))):
        if new[at] is not None:
            _change(tables[at], old[at], new[at])
        elif isinstance(tables, AoT):
            # tomlkit would take with it all comments up to the next heading. So it is emptied, and its heading cut.
            _change(tables[at], old[at], {})
            tables[at].comment(_DROPPED)
        else:
            del tables[at]


def _add_row(tables: Any, row: Mapping[str, Any]) -> None:
    table = tomlkit.table() if isinstance(tables, AoT) else tomlkit.inline_table()
    table.update(row)
    if isinstance(tables, AoT) and tables:
        table.trivia.indent = "\n"
        table.value.body.extend(_take_tail(tables[-1]))
    tables.append(table)


def _remove(table: Any, key: str) -> None:
    """Its comment stays, on a line of its own."""
    body = [] if isinstance(table, OutOfOrderTableProxy) else table.value.body
    places = [(at, item.trivia) for at, (name, item) in enumerate(body) if name and name.key == key]
    del table[key]
    for at, trivia in places:
        if trivia.comment:
            body[at] = None, Comment(Trivia(trivia.indent, comment=trivia.comment))


@contextmanager
def _without_tail(table: Any) -> Iterator[None]:
    """tomlkit counts a comment above the next heading as this table's, and would put a new key under it."""
    tail = _take_tail(table)
    yield
    if tail:
        table.value.body.extend(tail)


def _take_tail(table: Any) -> list[tuple[None, Item]]:
    tail: list[Any] = []
    while isinstance(table, Table) and table.value.body and table.value.body[-1][0] is None:
        tail.insert(0, table.value.body.pop())
    return tail
