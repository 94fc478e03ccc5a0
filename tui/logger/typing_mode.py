"""Typing a QSO, and what Enter then does: tune, send or log."""

from dataclasses import replace

from ...check.doubts import has_call_shape
from ...contests.boxes import SENT_REPORT, THEIR_REPORT
from ...contests.rulebook.exchange import Field, Kind
from ...errors import GridhopError
from ...gps.locator import is_grid
from ...operating.current import NoOwnValueError
from ...operating.draft.reading import SlotError
from ...operating.preview import preview, typed_path
from ...station.notifications import Level
from ...storage.records import Unlogged
from ...text import counted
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
            state.modes.append(OwnValuePrompt(state, error.field))
            return
        if isinstance(error, SlotError):
            state.session.drafting.refused(error)
        raise


def _enter(state: LoggerState, *, force: bool) -> None:
    session, transmitting = state.session, state.transmitting
    leaves = not force and session.drafting.leaves_the_spot()
    if session.drafting.end_words():
        return
    if leaves:
        raise GridhopError(
            f"{session.draft.call} is NOT logged: Enter again logs it on this frequency, and Esc wipes it"
        )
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


_NOT_YET = "nothing is logged until you give your own"


class OwnValuePrompt(Prompt):
    """Lines that were typed ahead wait in `:restore`, and are typed again once the question is answered.

    The GPS may answer first. It stays open even so, or a grid that is being typed would become the other's.
    """

    def __init__(self, state: LoggerState, field: Field) -> None:
        super().__init__(state, f"Your own {field.name}? ", self._read)
        self._field, self._session = field, state.session
        self._waiting: list[tuple[str, Unlogged | None]] = []  # a change of band or mode is not set aside

    def takes(self, key: str, command: str) -> bool:
        return super().takes(key, command) and (key != ":" or bool(self._box.text))

    def press(self, key: str, command: str, host: Host) -> None:
        if key == "enter":
            text = self._box.text.strip()
            self._box.set("")
            self._read(text, host)
        else:
            super().press(key, command, host)

    def leave(self) -> str:
        if self._session.drafting.has_a_call(text := self._box.text.strip()):
            self._keep(text)
        lines = ", ".join(line for line, unlogged in self._waiting if unlogged)
        return f"NOT logged, for want of your own {self._field.name}, and now in :restore: {lines}" * bool(lines)

    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer:
        if grid := self._found_grid:
            self._label = f"Now in {grid}. Enter logs it: "
            if self._state.messages.refusal.startswith(_NOT_YET):
                self._state.messages.refusal = ""
        return super().footer(width, look, has_cursor=has_cursor)

    @property
    def _found_grid(self) -> str:
        return self._session.current.own_grid if self._field.kind is Kind.GRID else ""

    def _read(self, text: str, host: Host) -> None:
        session, drafting = self._session, self._session.drafting
        try:
            value = self._field.parse(text, session.entry.call) if text else ""
        except GridhopError as error:
            value, is_ahead = "", drafting.has_a_call(text) or drafting.only_tunes(text)
            if not (is_ahead or self._found_grid):
                host.ring()
                drafting.keep_line(text, [line for line, _ in self._waiting])
                raise GridhopError(f"{error}. It is in :restore") from error
            self._keep(text)
        if value:
            self._give(value)
        elif not self._found_grid:
            host.ring()
            waiting = f". {counted(len(self._waiting), 'line')} typed ahead will follow" * bool(self._waiting)
            raise GridhopError(f"{_NOT_YET} {self._field.name}{waiting}")
        self._state.close_mode()
        self._go_on(host)

    def _keep(self, line: str) -> None:
        drafting, earlier = self._session.drafting, [each for each, _ in self._waiting]
        self._waiting.append((line, None if drafting.only_tunes(line) else drafting.keep_line(line, earlier)))

    def _give(self, value: str) -> None:
        session, origin = self._session, self._session.current.origin
        if self._field.kind is not Kind.GRID:
            session.repairs.set_own_code(self._field.name, value)
            return
        if not (origin and session.own_grid.grid):  # a restored QSO says nothing of where the station is now
            session.grid_orders.start_in(value)
        if origin:
            session.current.origin = replace(origin, sent={**origin.sent, self._field.name: value})

    def _go_on(self, host: Host) -> None:
        state = self._state
        try:
            enter(state, host)
        except GridhopError as error:
            raise GridhopError(". ".join(filter(None, [str(error), self.leave()]))) from error
        if state.transmitting.enter_sends:  # each Enter would go on the air, long after its time
            state.messages.say(". ".join(filter(None, [state.messages.said, self.leave()])), lasting=True)
            return
        for line, unlogged in self._waiting:
            host.type([*line, "enter"])
            if unlogged:
                self._session.drafting.drop_kept_line(unlogged)
