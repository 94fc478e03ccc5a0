"""What fills the screen: the start screen, a form, or the logger."""

from abc import ABC, abstractmethod
from typing import Protocol

from .line import Frame
from .look import Look


class Host(Protocol):
    """What a view may ask of the program around it."""

    look: Look

    def show(self, view: "View") -> None: ...

    def ring(self) -> None: ...

    def redraw(self) -> None: ...

    def leave(self, last_words: str = "") -> None: ...


class View(ABC):
    @abstractmethod
    def press(self, key: str, host: Host) -> None:
        """Handle a key at once and in full, so that keys in a burst can't overtake each other."""

    @abstractmethod
    def draw(self, width: int, height: int, look: Look) -> Frame: ...

    def tick(self, host: Host) -> None:  # noqa: B027
        """Called a few times a second."""

    def close(self) -> str:
        """Let go of everything. Gives what the operator must still be told, if anything."""
        return ""
