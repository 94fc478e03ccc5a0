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

    def press(self, key: str) -> None: ...

    def wake(self) -> None:
        """Tick now. Of all these, only this one may be called from another thread."""

    def leave(self, refusal: str = "") -> None: ...


class View(ABC):
    tick_s = 0.25

    @abstractmethod
    def press(self, key: str, host: Host) -> None:
        """Handle a key at once and in full, so that keys in a burst can't overtake each other."""

    @abstractmethod
    def draw(self, width: int, height: int, look: Look) -> Frame: ...

    def tick(self, host: Host) -> bool:
        """Called every `tick_s`. True if the screen may have changed."""
        return False

    def work(self) -> bool:
        """Do a millisecond or two of a long job. True while more is left: it is called again between keys."""
        return False

    def close(self) -> str:
        """Let go of everything. Gives what the operator must still be told, if anything."""
        return ""
