"""What a command is, and what it is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NoReturn

from ...errors import GridhopError
from ...operating.session import OperatorSession
from ..drawing.view import Host

if TYPE_CHECKING:
    from ..logger.logger import Logger


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    arguments: str
    summary: str  # with none, help leaves it out
    run: Callable[["Context"], None]

    @property
    def usage(self) -> str:
        return f":{self.name} {self.arguments}".strip()


@dataclass(frozen=True, slots=True)
class Context:
    logger: "Logger"
    host: Host
    command: Command
    text: str  # what was typed after the name

    @property
    def session(self) -> OperatorSession:
        return self.logger.session

    def say(self, text: str) -> None:
        self.logger.say(text)

    def words(self, least: int, most: int) -> list[str]:
        """Always `most` of them; the missing ones are empty."""
        words = self.text.split()
        if not least <= len(words) <= most:
            self.refuse()
        return words + [""] * (most - len(words))

    def number(self, low: int, high: int) -> int:
        if not (self.text.isascii() and self.text.isdigit() and low <= int(self.text) <= high):
            raise GridhopError(f"{self.command.usage} takes a number from {low} to {high}")
        return int(self.text)

    def refuse(self) -> NoReturn:
        raise GridhopError(f"type it as {self.command.usage}")
