"""What a panel is. A panel only shows things: the keyboard stays with the QSO."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

from ...errors import GridhopError
from ...operating.session import OperatorSession
from ..drawing.line import BLANK, Ink, Line, ruled, span, window, wrapped
from ..drawing.look import Look

T = TypeVar("T")
_INDENT = span("   ")


class Panel(ABC):
    title = ""
    can_take = False
    closes_when_taken = closes_with_a_qso = False

    def __init__(self, session: OperatorSession) -> None:
        self.session = session
        self.at = 0  # the selected row of a list, or the page of anything else

    @abstractmethod
    def content(self, width: int, height: int, look: Look) -> list[Line]:
        """Rows past the height go on further pages."""

    def open(self) -> None:
        self.at = 0

    def tick(self) -> None:  # noqa: B027
        """Called a few times a second while it shows."""

    def take(self) -> str | None:
        """Put the selected station in the entry. It may give a line that says what was done."""
        raise GridhopError("there is nothing to take here")

    def draw(self, width: int, height: int, look: Look) -> list[Line]:
        room = max(1, height - 1)
        lines, keys = self.content(width, room, look), f"{look.key_for('previous')} {look.key_for('next')}"
        remark = f"{keys} choose  {look.key_for('take')} take" if self.can_take else ""
        if len(lines) > room:
            pages = -(-len(lines) // room)
            self.at = min(max(self.at, 0), pages - 1)
            lines, remark = lines[self.at * room :][:room], f"{keys} page {self.at + 1} of {pages}"
        return [ruled(span(self.title, Ink.ACCENT), width, span(remark, Ink.DIM) if remark else BLANK), *lines]

    def _chosen(self, rows: Sequence[T], refusal: str) -> T:
        if not rows:
            raise GridhopError(refusal)
        return rows[min(max(self.at, 0), len(rows) - 1)]

    def _page(self, rows: Sequence[object], height: int) -> range:
        """The rows of a list that show, with the selection kept on one of them."""
        self.at = min(max(self.at, 0), max(0, len(rows) - 1))
        return range(len(rows))[window(len(rows), self.at, max(1, height))]

    def _tall_page(self, rows: Sequence[T], drawn: Callable[[T], list[Line]], width: int, height: int) -> list[Line]:
        """The page that holds the selection, of a list whose rows may each take several lines."""
        self.at, page = min(max(self.at, 0), len(rows) - 1), list[Line]()
        for number, row in enumerate(rows):
            first, *rest = drawn(row)
            if page and len(page) + 1 + len(rest) > height:
                if number > self.at:
                    break
                page = []
            page += [self._marked(number, first, width), *(span(" ") + line for line in rest)]
        return page[: max(0, height)]

    def _marked(self, number: int, line: Line, width: int) -> Line:
        return (span("▸") + line).fit(width).inked(Ink.SELECTED) if number == self.at else span(" ") + line


def hanging(parts: Sequence[Line], width: int) -> list[Line]:
    """Side by side, on as many lines as they need. Those after the first are indented."""
    rows: list[Line] = []
    for part in (part for part in parts if part.text):
        if rows and len(rows[-1]) + 1 + len(part) <= width:
            rows[-1] += span(" ") + part
        else:
            rows.append(_INDENT + part[len(part) - len(part.text.lstrip()) :] if rows else part)
    return rows


class TextPanel(Panel):
    """Shows what a command had to say."""

    closes_with_a_qso = True

    def __init__(self, session: OperatorSession, title: str, lines: Sequence[Line]) -> None:
        super().__init__(session)
        self.title, self._lines = title, lines

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        return [row for line in self._lines for row in wrapped(line, width)]
