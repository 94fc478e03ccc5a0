"""Editing one line of text, and drawing it."""

from ...text import edited_line
from .line import Ink, Line, span


def box(text: str, width: int, cursor: int | None, ink: Ink = Ink.FIELD) -> Line:
    """Text in a field, scrolled so that the cursor shows."""
    line = span(text, ink)
    if cursor is None:
        return line.fit(width, Ink.FIELD)
    cursor = min(cursor, len(line))
    start = max(0, cursor - width + 1)
    line, cursor = line[start:].fit(width, Ink.FIELD), cursor - start
    return line[:cursor] + line[cursor : cursor + 1].inked(Ink.CURSOR) + line[cursor + 1 :]


class TypingBox:
    """A line of text with its cursor."""

    def __init__(self, text: str = "", longest: int = 400) -> None:
        self._longest = longest
        self.set(text)

    def set(self, text: str) -> None:
        self.text, self.at = text, len(text)

    def press(self, key: str) -> bool:
        result = edited_line(self.text, self.at, key, self._longest)
        self.text, self.at = result or (self.text, self.at)
        return result is not None

    def draw(self, width: int) -> Line:
        return box(self.text, width, self.at)
