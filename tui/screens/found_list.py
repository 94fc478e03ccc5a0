"""The Logbook's list of QSOs. It draws only the rows in sight, so its length costs nothing."""

import os
from collections.abc import Callable
from typing import ClassVar, NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ...contests.amateur.bands import band_label
from ...logbook.browsing import Matches
from ...logbook.searching import FoundQso
from ...text import plain


class _Column(NamedTuple):
    heading: str
    width: int
    least_room: int  # on a narrower screen it is left to the line of details
    text: Callable[[FoundQso], str]
    part: str = "text"


_COLUMNS = (
    _Column("Date", 10, 0, lambda qso: f"{qso.time:%Y-%m-%d}", "dim"),
    _Column("UTC", 4, 50, lambda qso: f"{qso.time:%H%M}", "dim"),
    _Column("Call", 11, 0, lambda qso: qso.call, "call"),
    _Column("Band", 5, 0, lambda qso: band_label(qso.band)),
    _Column("Mode", 5, 50, lambda qso: qso.mode),
    _Column("Grid", 6, 0, lambda qso: qso.grid),
    _Column("From", 6, 60, lambda qso: qso.my_grid, "dim"),
    _Column("Name", 10, 76, lambda qso: qso.name),
    _Column("Reference", 12, 76, lambda qso: qso.places),
    _Column("Operator", 10, 110, lambda qso: qso.operator, "dim"),
    _Column("Log", 0, 110, lambda qso: os.path.basename(qso.log), "dim"),
)


def in_full(qso: FoundQso) -> str:
    own = " ".join(filter(None, [qso.my_grid, qso.my_places]))
    words = [f"{qso.call} {qso.time:%H%M}z", qso.mode, qso.grid, qso.name, qso.places, own and f"from {own}"]
    return plain(
        " ".join(filter(None, [*words, qso.operator and f"by {qso.operator}", f"in {os.path.basename(qso.log)}"]))
    )


class FoundList(Widget):
    """Textual's tables hold every row as objects, which for a lifetime's QSOs takes many seconds."""

    COMPONENT_CLASSES: ClassVar = {f"found--{part}" for part in ("heading", "text", "dim", "call", "cursor")}

    def __init__(self) -> None:
        super().__init__()
        self.cursor = self._top = 0
        self._matches: Matches | None = None
        self._rows: tuple[int, list[FoundQso]] = 0, []  # the place of the first, and those in sight

    @property
    def chosen(self) -> FoundQso | None:
        return self._qso(self.cursor)

    @property
    def page(self) -> int:
        return max(1, self.size.height - 1)

    def show(self, matches: Matches | None, cursor: int = 0) -> None:
        if matches is not self._matches:
            self._matches, self._rows, self._top = matches, (0, []), 0
            self.go_to(cursor)
            self.refresh()

    def go_to(self, cursor: int) -> None:
        """Past the edge it turns a page: to move every row by one would cost a slow link as much."""
        before, count = self.cursor, self._matches.count if self._matches else 0
        self.cursor = max(0, min(cursor, count - 1))
        if (top := self.cursor - self.cursor % self.page) != self._top:
            self._top = top
            self.refresh()
        else:
            self.refresh(*(Region(0, at - top + 1, self.size.width, 1) for at in (before, self.cursor)))

    def on_resize(self) -> None:
        self.go_to(self.cursor)

    def render_line(self, y: int) -> Strip:
        width, at = self.size.width, self._top + y - 1
        qso = self._qso(at) if y else None
        if y and not qso:
            return Strip.blank(width, self.rich_style)
        whole = "heading" if not y else "cursor" if at == self.cursor else ""
        cells, room = [(" ", whole or "text")], width - 1
        for column in (column for column in _COLUMNS if column.least_room <= width):
            text = plain(column.text(qso)) if qso else column.heading
            cells.append((_fitted(text, column.width or room - 1) + " ", whole or column.part))
            room -= (column.width or room - 1) + 1
        cells.append((" " * room, whole or "text"))
        return Strip(Segment(text, self.get_component_rich_style(f"found--{part}")) for text, part in cells).crop(
            0, width
        )

    def _qso(self, at: int) -> FoundQso | None:
        if not self._matches or at >= self._matches.count:
            return None
        if not 0 <= at - self._rows[0] < len(self._rows[1]):
            start = at - at % self.page
            self._rows = start, self._matches.at(start, self.page)
        return self._rows[1][at - self._rows[0]]


def _fitted(text: str, width: int) -> str:
    return set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"
