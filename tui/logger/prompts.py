"""A line being typed at the foot of the screen: a command, or the answer to a question."""

import re
from collections.abc import Callable
from dataclasses import replace

from ...errors import GridhopError
from ..drawing.line import Ink, Line, packed, span, wrapped
from ..drawing.look import Look
from ..drawing.typing_box import TypingBox
from ..drawing.view import Host
from .command import CommandTable
from .mode import Footer, Mode
from .state import LoggerState


class Prompt(Mode):
    def __init__(self, state: LoggerState, label: str, answer: Callable[[str, Host], None], first: str = "") -> None:
        self._state, self._label, self._answer, self._first = state, label, answer, first
        self._under, self._box = state.mode, TypingBox()
        self._box.insert(first)

    def takes(self, key: str, command: str) -> bool:
        return command != "quit" and not re.fullmatch("f[1-8]", command)

    def changes_only_footer(self, key: str) -> bool:
        return len(key) == 1

    def press(self, key: str, command: str, host: Host) -> None:
        text = self._box.text
        if key in ("enter", "escape", "ctrl+w") or (key == "backspace" and not text):
            self._state.close_mode()
            if key == "enter" and text.strip():
                try:
                    self._answer(text.strip(), host)
                except GridhopError as error:
                    if words := self.leave():
                        raise GridhopError(f"{error}. {words}") from error
                    raise
            elif words := self.leave():
                self._state.messages.say(words, lasting=True)
        elif key == "ctrl+z":
            self._box.set("")
        else:
            self._box.press(" " if key == "tab" else key)

    def leave(self) -> str:
        drafting, line = self._state.session.drafting, self._box.text.removeprefix(self._first).strip()
        if not drafting.has_a_call(line):
            return ""
        drafting.keep_line(line)
        return f'"{line[:40]}" was NOT logged: :restore brings it back'

    def paste(self, text: str) -> None:
        self._box.insert(text)

    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer:
        line = span(f" {self._label}", Ink.BAR_STRONG) + self._box.draw(max(1, width - 1 - len(self._label)))
        return replace(self._under.footer(width, look, has_cursor=False), hint=self._help(width), prompt=line)

    def _help(self, width: int) -> list[Line]:
        return []


class YesOrNo(Prompt):
    """It takes Enter as well, so that a call typed without looking can't answer it."""

    def __init__(self, state: LoggerState, question: str, answer: Callable[[bool, Host], None]) -> None:
        super().__init__(state, "yes or no? ", self._read)
        self._question, self._answered = question, answer

    def _read(self, text: str, host: Host) -> None:
        if text.lower() not in ("y", "yes", "n", "no"):
            host.ring()
            drafting, messages, outcome = self._state.session.drafting, self._state.messages, ""
            if text[0] == ":" or drafting.has_a_call(text) or drafting.only_tunes(text):  # it was typed ahead
                self._box.set("")
                host.type([*text, "enter"])
                outcome = messages.refusal or messages.said
            refusal = f'"{text[:30]}" is neither yes nor no, so the question was dropped'
            raise GridhopError(". ".join(filter(None, [refusal, outcome])))
        self._answered(text[0] in "yY", host)

    def _help(self, width: int) -> list[Line]:
        return wrapped(span(self._question, Ink.ACCENT), width)


class CommandPrompt(Prompt):
    def __init__(self, state: LoggerState, table: CommandTable, give: Callable[[str, Host], None]) -> None:
        super().__init__(state, ":", give)
        self._table = table

    def press(self, key: str, command: str, host: Host) -> None:
        if key == "tab":
            self._box.set(self._table.completed(self._box.text))
        else:
            super().press(key, command, host)

    def leave(self) -> str:
        return ""

    def _help(self, width: int) -> list[Line]:
        """The commands that the typing could be; once that is one, how to use it."""
        if not (word := self._box.text.strip().partition(" ")[0]):
            return [span(" Tab completes; :help lists the commands", Ink.DIM)]
        found = self._table.fitting(word)
        if len(found) == 1:
            return wrapped(span(found[0].usage, Ink.STRONG) + span(f"  {found[0].summary}", Ink.DIM), width)
        return packed((span(command.name) for command in found), width, gap=1)[:1]
