"""What a command is, what it is given, and how one is found by its first letters."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

from ...errors import GridhopError
from ...operating.session import OperatorSession
from ..drawing.view import Host
from .state import LoggerState

QSO_NUMBERS = re.compile(r"all|[0-9][-,0-9]*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    arguments: str
    summary: str  # with none, help leaves it out
    run: Callable[["Context"], None]
    gives_way: bool = False  # to an older command, whose first letters must stay enough

    @property
    def usage(self) -> str:
        return f":{self.name} {self.arguments}".strip()


class CommandTable:
    def __init__(self, groups: Mapping[str, Sequence[Command]]) -> None:
        self.groups = groups
        self.by_name = {command.name: command for group in groups.values() for command in group}

    def fitting(self, word: str) -> list[Command]:
        word = word.lower()
        if word in self.by_name:
            return [self.by_name[word]]
        return [command for name, command in sorted(self.by_name.items()) if name.startswith(word)]

    def find(self, word: str) -> Command:
        found = self._meant({"q": "quit", "?": "help"}.get(word.lower(), word))
        if len(found) == 1:
            return found[0]
        if found:
            raise GridhopError(f":{word} could be {' '.join(f':{command.name}' for command in found)}")
        raise GridhopError(f"there is no command :{word}; :help lists them")

    def completed(self, text: str) -> str:
        names = [command.name for command in self._meant(text)]
        return f"{names[0]} " if len(names) == 1 else os.path.commonprefix(names) or text  # noqa: RUF071

    def _meant(self, word: str) -> list[Command]:
        found = self.fitting(word)
        return [command for command in found if not command.gives_way] or found


@dataclass(frozen=True, slots=True)
class Context:
    state: LoggerState
    table: CommandTable
    host: Host
    command: Command
    text: str  # what was typed after the name

    @property
    def session(self) -> OperatorSession:
        return self.state.session

    def say(self, text: str, *, lasting: bool = False) -> None:
        self.state.messages.say(text, lasting=lasting)

    def did(self, text: str) -> None:
        """A change to the log. A large one is still being written, and says so itself when it is done."""
        self.say("Working on it. You can go on logging" if self.session.is_busy else f"{text}. :undo takes it back")

    def holds(self, text: str) -> None:
        until = "until the paper log ends" if self.session.current.paper else "from the next QSO on"
        self.say(f"{text}, {until}", lasting=True)

    def words(self, least: int, most: int) -> list[str]:
        """Always `most` of them; the missing ones are empty."""
        words = self.text.split()
        if not least <= len(words) <= most:
            self.refuse()
        return words + [""] * (most - len(words))

    def words_and_numbers(self) -> tuple[list[str], str]:
        """The words, and apart from them any QSO numbers that end the line, such as 12-20."""
        words = self.text.split()
        has_numbers = len(words) > 1 and QSO_NUMBERS.fullmatch(words[-1])
        return (words[:-1], words[-1]) if has_numbers else (words, "")

    def number(self, low: int, high: int) -> int:
        if not (self.text.isascii() and self.text.isdigit() and low <= int(self.text) <= high):
            raise GridhopError(f"{self.command.usage} takes a number from {low} to {high}")
        return int(self.text)

    def refuse(self) -> NoReturn:
        raise GridhopError(f"type it as {self.command.usage}")
