"""Builds HTML and SVG in which every string is text, unless it was built here."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from ...text import plain

Content: TypeAlias = str | Iterable["Content"] | None

_VOID = frozenset(["input", "meta"])


class Markup(str):
    """Goes into a page as it is. Never make one from a log's text."""


def joined(*contents: Content) -> Markup:
    return Markup("".join(map(_written, contents)))


def tag(element: str, /, *contents: Content, **attributes: str | float | None) -> Markup:
    """`tag("td.wide.key", "x", aria_label="y")`: classes follow dots, and an attribute that is None is left out."""
    name, *classes = element.split(".")
    named = {"class": " ".join(filter(None, classes)) or None, **attributes}
    start = name + "".join(
        f' {key.replace("_", "-")}="{escape(plain(value)) if isinstance(value, str) else f"{round(value, 2):g}"}"'
        for key, value in named.items()
        if value is not None
    )
    return Markup(f"<{start}>" if name in _VOID else f"<{start}>{joined(*contents)}</{name}>")


def card(name: str, title: str, *contents: Content, note: str = "") -> Markup:
    """One titled part of the page."""
    return tag("section.card", tag("h2", title), tag("p.note", note) if note else None, contents, id=name)


def _written(content: Content) -> str:
    if isinstance(content, Markup):
        return content
    return escape(plain(content)) if isinstance(content, str) else joined(*content or ())
