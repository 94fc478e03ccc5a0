"""Editing one line of text, and drawing it."""

from .line import Ink, Line, span


def typed(text: str, at: int, key: str, longest: int) -> tuple[str, int] | None:
    """The text and the cursor after the key. None if the key does no editing."""
    match key:
        case "backspace":
            return text[: max(0, at - 1)] + text[at:], max(0, at - 1)
        case "delete":
            return text[:at] + text[at + 1 :], at
        case "left" | "right":
            return text, min(len(text), max(0, at + (1 if key == "right" else -1)))
        case "home" | "end":
            return text, len(text) if key == "end" else 0
        case "ctrl+u":
            return "", 0
    if len(key) != 1:
        return None
    return (text[:at] + key + text[at:], at + 1) if len(text) < longest else (text, at)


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
        result = typed(self.text, self.at, key, self._longest)
        self.text, self.at = result or (self.text, self.at)
        return result is not None

    def draw(self, width: int) -> Line:
        return box(self.text, width, self.at)
