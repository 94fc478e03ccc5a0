"""What the keyboard is doing: typing a QSO, editing one, searching the log, or answering a prompt."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from ...contests.qso import Qso
from ..drawing.line import Line
from ..drawing.look import Look
from ..drawing.view import Host


@dataclass(frozen=True, slots=True)
class Footer:
    """A mode's rows at the foot of the screen."""

    boxes: list[Line]
    keys: list[str]  # each a key, a blank and what it does
    verdict: list[Line] = field(default_factory=list)
    hint: list[Line] = field(default_factory=list)  # it gives way to what the last key had to say
    prompt: Line | None = None  # in place of the keys
    card: Line | None = None  # likewise, so that it needs no row of its own


class Mode(ABC):
    """Modes are stacked, with typing at the bottom. Only the top one gets keys."""

    @abstractmethod
    def takes(self, key: str, command: str) -> bool:
        """Whether the key is this mode's. If not, it gives `command`, the one that it is bound to."""

    @abstractmethod
    def press(self, key: str, command: str, host: Host) -> None: ...

    @abstractmethod
    def paste(self, text: str) -> None:
        """One line. It is never a key that gives a command."""

    @abstractmethod
    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer: ...

    def changes_only_footer(self, key: str) -> bool:
        """Then the echo need not wait for the rest of the screen, which is drawn at the next tick."""
        return False

    def body(self, width: int, height: int, look: Look) -> list[Line] | None:
        """What it shows in place of the log and the panels, if anything."""
        return None

    @property
    def title(self) -> str:
        """Shown across the screen, so that the mode can't be missed."""
        return ""

    @property
    def qso(self) -> Qso | None:
        """The logged QSO that it is on: the one that a command without numbers means."""
        return None

    @property
    def has_unsaved_typing(self) -> bool:
        return False

    def drop_typing(self) -> None:  # noqa: B027
        """For Esc and undo."""

    def leave(self) -> str:
        """It is closed unfinished. Gives what the operator must be told of lines that were typed in it."""
        return ""

    def move(self, rows: int) -> bool:
        """Go up or down its list. False if it has none."""
        return False
