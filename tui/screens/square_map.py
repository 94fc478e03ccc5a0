"""The Logbook's map: the grids worked on a band, among those around them."""

from statistics import median_low
from typing import ClassVar

from rich.segment import Segment
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

_CELL = 6
_SQUARES = 180  # each way, round the world


class SquareMap(Widget):
    COMPONENT_CLASSES: ClassVar = {"map--worked", "map--blank"}

    class Resized(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self._places: dict[tuple[int, int], str] = {}  # by the number of squares east and north of AA00
        self._centre = 0, 0
        self._visited = ""

    @property
    def hidden(self) -> list[str]:
        """The worked grids that are out of sight."""
        columns, rows = set(self._columns), self._rows
        return sorted(
            square for (east, north), square in self._places.items() if not (east in columns and north in rows)
        )

    def show(self, squares: frozenset[str]) -> None:
        """Where most of them are, unless some are in sight already: bands are easier to compare if it stays."""
        self._places = {_place(square): square for square in squares}
        if squares and len(self.hidden) == len(squares):
            east, north = (median_low(each) for each in zip(*self._places, strict=True))
            self._centre = min(self._places, key=lambda place: abs(place[0] - east) + abs(place[1] - north))
        self.refresh()

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def pan(self, east: int, north: int) -> None:
        """By half of what is in sight."""
        to_east, to_north = east * max(1, len(self._columns) // 2), north * max(1, self.size.height // 2)
        self._centre = (self._centre[0] + to_east) % _SQUARES, max(0, min(_SQUARES - 1, self._centre[1] + to_north))
        self.refresh()

    def visit_next(self) -> None:
        if hidden := self.hidden:
            self._visited = next((square for square in hidden if square > self._visited), hidden[0])
            self._centre = _place(self._visited)
            self.refresh()

    def render_line(self, y: int) -> Strip:
        width, rows = self.size.width, self._rows
        if not self._places or y >= len(rows) or not 0 <= rows[y] < _SQUARES:
            return Strip.blank(width, self.rich_style)
        worked, blank = (self.get_component_rich_style(name) for name in ("map--worked", "map--blank"))
        segments = [Segment(" " * (width % _CELL // 2), blank)]
        for east in self._columns:
            square = self._places.get((east, rows[y]))
            name = square or _square(east, rows[y])
            segments += [Segment(f"{name}*", worked) if square else Segment(f"{name} ", blank), Segment(" ", blank)]
        return Strip(segments).simplify().adjust_cell_length(width, blank)

    @property
    def _columns(self) -> list[int]:
        count = min(_SQUARES, self.size.width // _CELL)
        return [(self._centre[0] + at - count // 2) % _SQUARES for at in range(count)]

    @property
    def _rows(self) -> range:
        top = self._centre[1] + self.size.height // 2
        return range(top, top - self.size.height, -1)


def _square(east: int, north: int) -> str:
    return f"{chr(ord('A') + east // 10)}{chr(ord('A') + north // 10)}{east % 10}{north % 10}"


def _place(square: str) -> tuple[int, int]:
    return (ord(square[0]) - ord("A")) * 10 + int(square[2]), (ord(square[1]) - ord("A")) * 10 + int(square[3])
