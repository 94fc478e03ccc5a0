"""Typing a QSO, and what Enter then does: tune, send or log."""

from ...check.doubts import has_call_shape
from ...contests.boxes import SENT_REPORT, THEIR_REPORT
from ...contests.rulebook.exchange import Field, Kind
from ...errors import GridhopError
from ...gps.locator import is_grid
from ...operating.current import NoOwnValueError
from ...operating.draft.reading import SlotError
from ...operating.preview import preview, typed_path
from ...station.notifications import Level
from ..drawing.line import Ink, Line, packed, span, wrapped
from ..drawing.look import Look
from ..drawing.view import Host
from .boxes import boxes
from .card_row import card_row
from .draft_rows import beam_path, their_places, to_send, worth
from .mode import Footer, Mode
from .prompts import Prompt
from .state import LoggerState


class TypingMode(Mode):
    def __init__(self, state: LoggerState) -> None:
        self._state, self._session = state, state.session

    def takes(self, key: str, command: str) -> bool:
        if len(key) == 1 and self._session.draft.is_in_free_text:
            return True
        return key != ":" and (not command or self._is_text(key))

    def changes_only_footer(self, key: str) -> bool:
        return len(key) == 1 or key == "backspace"

    def press(self, key: str, command: str, host: Host) -> None:
        if key == "enter":
            enter(self._state, host)
        else:
            self._session.drafting.press(key)

    def paste(self, text: str) -> None:
        self._session.drafting.paste(text)

    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer:
        session, seen = self._session, preview(self._session)
        return Footer(
            boxes=packed([*boxes(session.draft, has_cursor=has_cursor), *to_send(session)], width),
            keys=self._keys(look),
            card=card_row(seen, width) if seen else None,
            verdict=packed(worth(seen, session, look) if seen else self._path(look), width),
            hint=their_places(session, width, look)
            or (wrapped(span(seen.hint, Ink.ACCENT), width) if seen and seen.hint else self._matches(width, look)),
        )

    def _is_text(self, key: str) -> bool:
        """Whether a key that gives a command has a plainer meaning just now."""
        draft = self._session.draft
        word = draft.open_word or ""
        if self._session.current.is_only_taken and key in ("+", "left", "right"):
            return False  # they go on to another band
        match key:
            case "+":  # a report in decibels, or 59+10
                return word.isdigit() if word else draft.is_begun or draft.focus in (SENT_REPORT, THEIR_REPORT)
            case ".":  # a frequency, or a band in a list
                return word.rpartition(",")[2].isdigit()
            case ",":  # FN42,FN43 or 144,200 or 222,432 or K9AA,K9BB
                return bool(word) and (not draft.is_in_call or not self._takes_a_suggestion(word))
            case "?":  # the part of a call that was not heard
                return bool(word) or bool(draft.call_in_hand)
        return key in ("left", "right", "up") and draft.is_begun

    def _takes_a_suggestion(self, word: str) -> bool:
        """In the everyday log, a comma after a whole call begins a list."""
        if "," in word or is_grid(word) or (has_call_shape(word) and not self._session.rules.is_contest):
            return False
        return bool(self._state.matcher.matches(self._session.draft.call_in_hand))

    def _path(self, look: Look) -> list[Line]:
        return [beam_path(path, look)] if (path := typed_path(self._session)) else []

    def _matches(self, width: int, look: Look) -> list[Line]:
        matches = self._state.matcher.matches(self._session.draft.call_in_hand)
        if not matches:
            return []
        key = look.key_for("match")
        key = ":match" if key == "," and self._is_text(key) else key
        return packed([span(f"{key} {matches[0]}"), *map(span, matches[1:])], width)[:1]

    def _keys(self, look: Look) -> list[str]:
        key = look.key_for
        if self._state.panel and not self._session.draft.is_begun:
            return ["Enter close", f"{key('panel')} next panel", "Typing still logs"]
        keys = ["Enter log", "Space next", f"{key('wipe')} wipe", f"{key('edit')} edit"]
        if not self._session.rules.is_contest:
            return ["Enter log", "Tab next", *keys[2:], ":summit", ":park", ":nearby"]
        return [*keys, f"{key('needed')} needed", f"{key('map')} map", f"{key('panel')} more"]


def enter(state: LoggerState, host: Host, *, force: bool = False) -> None:
    """Whenever a QSO is not logged after all, the bell tells an operator who is looking at the radio."""
    try:
        _enter(state, force=force)
    except GridhopError as error:
        host.ring()
        if isinstance(error, NoOwnValueError):
            _ask_for(state, error.field)
            return
        if isinstance(error, SlotError):
            state.session.drafting.refused(error)
        raise


def _enter(state: LoggerState, *, force: bool) -> None:
    session, transmitting = state.session, state.transmitting
    if session.drafting.end_words():
        return
    keys, logs = (), True
    if transmitting.enter_sends and not force and not session.current.paper:
        keys, logs = transmitting.enter()
    elif not session.draft.is_begun:
        state.show(None)
        return
    if logs:
        _send_and_log(state, keys, force=force)
        return
    state.messages.say(f"Sent {transmitting.send(*keys)}")
    if session.draft.call and session.draft.is_in_call:
        session.drafting.press(" ")


def _send_and_log(state: LoggerState, keys: tuple[int, ...], *, force: bool) -> None:
    if keys:
        try:
            state.transmitting.send(*keys)
        except GridhopError as error:  # the QSO is made, whether or not the last message goes out
            state.messages.refusal = str(error)
    logged = state.session.log(force=force)
    state.messages.drop_banners(Level.BANNER)
    if logged.is_saved or logged.account != logged.qsos[0].call:  # an alert tells of one that is not saved
        state.messages.say(f"{'Logged' if logged.is_saved else 'Kept'} {logged.account}")
    if state.panel and state.panel.closes_with_a_qso:
        state.panel = None


def _ask_for(state: LoggerState, field: Field) -> None:
    def answer(text: str, host: Host) -> None:
        session = state.session
        try:
            value = field.parse(text, session.entry.call)
        except GridhopError:
            host.ring()
            _ask_for(state, field)
            raise
        if field.kind is Kind.GRID:
            session.grid_orders.start_in(value)
        else:
            session.repairs.set_own_code(field.name, value)
        enter(state, host)

    prompt = OwnGridPrompt if field.kind is Kind.GRID else Prompt
    state.modes.append(prompt(state, f"Your own {field.name}? ", answer))


class OwnGridPrompt(Prompt):
    """The GPS may answer first. It stays open even so, or a grid that is being typed would become the other's."""

    def press(self, key: str, command: str, host: Host) -> None:
        state, text = self._state, self._box.text.strip()
        if key != "enter" or not state.session.current.own_grid or is_grid(text.upper()):
            super().press(key, command, host)
            return
        state.close_mode()
        try:
            enter(state, host)
        except GridhopError as error:
            raise GridhopError(f'{error}; "{text}" was not taken' if text else str(error)) from error
        if text:  # the next QSO, or a command
            host.type([*text, "enter"])

    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer:
        if grid := self._state.session.current.own_grid:
            self._label = f"Now in {grid}. Enter logs it: "
        return super().footer(width, look, has_cursor=has_cursor)
