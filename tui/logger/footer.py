"""The foot of the logging screen: what is being typed, a note on it, and the keys."""

from functools import lru_cache

from ..drawing.line import BLANK, Ink, Line, packed, span, wrapped
from ..drawing.look import Look
from .body import WIDTH_FOR_SIDE
from .messages import Messages
from .mode import Footer
from .state import LoggerState

_BANDS_BESIDE_A_VERDICT = 2  # any more, done and needed, take a row of their own


def footer(state: LoggerState, width: int, look: Look) -> list[Line]:
    """The boxes, the verdict, a note, and the keys. Rows are kept even when empty, so that nothing jumps."""
    rows = state.mode.footer(width, look, has_cursor=True)
    notes = _note(state.messages, rows, width)
    rules = state.session.rules
    lists_bands = rules.is_contest and rules.has_grids and len(state.session.tuner.bands) > _BANDS_BESIDE_A_VERDICT
    spare = (2 if width >= WIDTH_FOR_SIDE else 3) + lists_bands - len(rows.verdict) - len(notes)
    last = rows.prompt or rows.card or _key_bar(tuple(rows.keys), look.key_for("help"), width)
    return [*rows.boxes, *rows.verdict, *[BLANK] * spare, *notes, last]


def _note(messages: Messages, rows: Footer, width: int) -> list[Line]:
    if text := messages.refusal:
        return wrapped(span(text[0].upper() + text[1:], Ink.BAD), width)
    if rows.prompt is None and (text := messages.lasting):
        return wrapped(span(text, Ink.ACCENT), width)
    if rows.prompt is None and messages.said:
        return wrapped(span(messages.said, Ink.DIM), width)
    return rows.hint


@lru_cache(maxsize=8)
def _key_bar(keys: tuple[str, ...], key_for_help: str, width: int) -> Line:
    help_key = _key_hint(f"{key_for_help} help ")
    shown = packed(map(_key_hint, keys), max(1, width - len(help_key) - 2), ink=Ink.BAR)[0]
    return shown.fit(width - len(help_key), Ink.BAR) + help_key


def _key_hint(text: str) -> Line:
    key, _, meaning = text.partition(" ")
    return span(key, Ink.BAR_STRONG) + span(f" {meaning}", Ink.BAR)
