"""What the painter shows: the logger, or a log that is being opened."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from ...errors import GridhopError
from ...text import plain
from .line import Frame
from .look import Look

if TYPE_CHECKING:
    from textual.screen import Screen

LONGEST_PASTE = 10_000


@dataclass(frozen=True, slots=True)
class Paste:
    """Text, and never keys: it presses no Enter and gives no command."""

    text: str  # of one that is past the limit, only enough to tell that

    def on_one_line(self, line_break: str = " ") -> str:
        if len(self.text) > LONGEST_PASTE:
            raise GridhopError(f"nothing was pasted: the limit is {LONGEST_PASTE:,} characters")
        lines = (plain(line).strip() for line in self.text.splitlines())
        edges = (" " * (edge.isspace() and edge not in "\r\n") for edge in (self.text[:1], self.text[-1:]))
        return line_break.join(filter(None, lines)).join(edges)


class Host(Protocol):
    """What a view may ask of the program around it."""

    look: Look
    is_covered: bool

    def show(self, view: "View") -> None: ...

    def cover(self, screen: "Screen[Any]") -> None:
        """Put one of Textual's screens on top. The view still ticks, and is back when that is dismissed."""

    def tell(self, text: str) -> None:
        """News for an operator who is looking at the screen on top."""

    def ring(self) -> None: ...

    def copy(self, text: str) -> None:
        """Offer it to the terminal's clipboard. No terminal says whether it took it."""

    def redraw(self) -> None: ...

    def type(self, keys: Sequence[str | Paste]) -> None: ...

    def wake(self) -> None:
        """Tick now. Of all these, only this one may be called from another thread."""

    def leave(self, refusal: str = "") -> None: ...


class View(ABC):
    tick_s = 0.25

    @abstractmethod
    def press(self, key: str, host: Host) -> None:
        """Handle a key at once and in full, so that keys in a burst can't overtake each other."""

    def paste(self, paste: Paste, host: Host) -> None:
        """A view with nowhere to put text only rings."""
        host.ring()

    def take(self, key: str | Paste, host: Host) -> None:
        self.paste(key, host) if isinstance(key, Paste) else self.press(key, host)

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
