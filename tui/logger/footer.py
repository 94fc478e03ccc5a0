"""The foot of the logging screen: what is being typed, a note on it, and the keys."""

from typing import TYPE_CHECKING

from ...operating.preview import preview
from ..commands import table as commands
from ..drawing.line import BLANK, Ink, Line, packed, span, wrapped
from ..drawing.look import Look
from .body import WIDTH_FOR_SIDE
from .draft_rows import to_send, worth

if TYPE_CHECKING:
    from .logger import Logger


def footer(logger: "Logger", width: int, look: Look) -> list[Line]:
    """The slots, the verdict, a note, and the keys. Rows are kept even when empty, so that nothing jumps."""
    session = logger.session
    verdict, hint, matches = [], "", []
    if logger.editor:
        editor = logger.editor
        slots = packed(editor.cursor.draw(editor.slots, editor.draft, active=not logger.prompt), width)
        keys = ["Enter save", "Space next", f"{look.key_for('wipe')} cancel", "Up/Down other QSO", ":delete"]
    elif logger.browser:
        slots = [span(" Find ", Ink.DIM) + logger.browser.search.draw(max(1, min(40, width - 7)))]
        verdict = wrapped(span("a call, band, mode, FROM FN31, DUPE, MULT or ZERO", Ink.DIM), width)
        keys = [
            "Enter edit",
            f"{look.key_for('previous')} {look.key_for('next')} move",
            f"{look.key_for('log')} close",
        ]
    else:
        boxes = logger.cursor.draw(session.slots, session.draft, active=not logger.prompt)
        slots = packed([*boxes, *to_send(session)], width)
        if seen := preview(session):
            verdict, hint = packed(worth(seen, session, look), width), seen.hint
        if (focus := logger.cursor.slot(session.slots)).key in ("call", "my_call"):
            matches = logger.matcher.matches(session.draft[focus.key])
        keys = _entry_keys(logger, look)
    notes = _note(logger, width, look, hint, matches)
    spare = (2 if width >= WIDTH_FOR_SIDE else 3) - len(verdict) - len(notes)
    return [*slots, *verdict, *[BLANK] * spare, *notes, _foot(logger, keys, width, look)]


def _entry_keys(logger: "Logger", look: Look) -> list[str]:
    key = look.key_for
    if logger.panel and not logger.session.draft.is_begun:
        return ["Enter close", f"{key('panel')} next panel", "Typing still logs"]
    keys = ["Enter log", "Space next", f"{key('wipe')} wipe", f"{key('edit')} edit"]
    return [*keys, f"{key('needed')} needed", f"{key('map')} map", f"{key('panel')} more"]


def _note(logger: "Logger", width: int, look: Look, hint: str, matches: list[str]) -> list[Line]:
    if logger.refusal:
        text = logger.refusal
        return wrapped(span(text[0].upper() + text[1:], Ink.BAD), width)
    if logger.prompt:
        return commands.prompt_help(logger.prompt.box.text, width) if logger.prompt.label == ":" else []
    if hint and not logger.said:
        return wrapped(span(hint, Ink.ACCENT), width)
    if matches and not logger.said:
        return packed([span(f"{look.key_for('match')} {matches[0]}"), *map(span, matches[1:])], width)[:1]
    return wrapped(span(logger.said, Ink.DIM), width) if logger.said else []


def _foot(logger: "Logger", keys: list[str], width: int, look: Look) -> Line:
    if prompt := logger.prompt:
        return span(f" {prompt.label}", Ink.BAR_STRONG) + prompt.box.draw(max(1, width - 1 - len(prompt.label)))
    help_key = _key_hint(f"{look.key_for('help')} help ")
    shown = packed(map(_key_hint, keys), max(1, width - len(help_key) - 2), ink=Ink.BAR)[0]
    return shown.fit(width - len(help_key), Ink.BAR) + help_key


def _key_hint(text: str) -> Line:
    key, _, meaning = text.partition(" ")
    return span(key, Ink.BAR_STRONG) + span(f" {meaning}", Ink.BAR)
