"""What every format's reader hands on: a file taken apart, before its contest is known."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple, Protocol

from ..contests.qso import Qso
from ..contests.rules import Rules

MOST_PROBLEMS = 1_000


class RawQso(NamedTuple):
    """One QSO as the file has it."""

    line: int
    date: str
    time: str
    rest: Any  # whatever the format's own reader needs to finish it


class RawLog(Protocol):
    format: str
    headers: dict[str, str]  # by Cabrillo's tags
    rows: list[RawQso]
    text: str  # its lines are those that the rows' numbers count

    def qsos(self, timed: Sequence[tuple[RawQso, datetime]], rules: Rules, problems: "Problems") -> list[Qso]: ...


@dataclass(slots=True)
class Problems:
    """What a reader has to say about a file. A fault loses a QSO, or would make a sponsor's robot refuse the file."""

    name: str
    faults: set[str] = field(default_factory=set)
    _found: list[tuple[int, str]] = field(default_factory=list)
    _unlisted: int = 0

    def note(self, line: int, text: str, *, fault: bool = False) -> None:
        """Line 0 is the file as a whole."""
        # The first fault is always listed, however many lesser problems come before it.
        if line and len(self._found) >= MOST_PROBLEMS and (self.faults or not fault):
            self._unlisted += 1
            return
        message = f"{self.name} line {line}: {text}" if line else f"{self.name}: {text}"
        self._found.append((line, message))
        if fault:
            self.faults.add(message)

    def fault(self, line: int, text: str) -> None:
        self.note(line, text, fault=True)

    def lines(self) -> tuple[str, ...]:
        more = [f"{self.name}: and {self._unlisted:,} more problems"] if self._unlisted else []
        return (*(message for _, message in sorted(self._found, key=lambda found: found[0])), *more)


def quoted(text: str) -> str:
    """A piece of a file, short enough for a message."""
    words = " ".join(text[:200].split())
    return f'"{words[:57]}..."' if len(words) > 60 else f'"{words}"'
