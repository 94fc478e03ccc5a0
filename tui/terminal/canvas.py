"""Frames drawn by Textual itself: headless, for screenshots, and with its stock driver where there is no termios."""

from collections.abc import Sequence

from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual.filter import LineFilter
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ..drawing.line import Frame, filled
from ..drawing.look import Look
from ..drawing.themes import Pen
from .painter import runs


class Canvas(Widget):
    def __init__(self) -> None:
        super().__init__()
        self.frame, self.pens = Frame(()), Look().pens(basic_colours=False)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return ()

    def render_lines(self, crop: Region) -> list[Strip]:
        lines = filled(list(self.frame.lines), crop.right, crop.bottom)[crop.y :]
        return [Strip(Segment(text, _style(self.pens[ink])) for text, ink in runs(line[crop.x :])) for line in lines]


class CanvasDisplay:
    def __init__(self, canvas: Canvas, look: Look, *, basic_colours: bool) -> None:
        self._canvas, self._look, self._basic_colours = canvas, look, basic_colours

    @property
    def size(self) -> tuple[int, int]:
        return self._canvas.app.size

    def show(self, frame: Frame) -> None:
        self._canvas.frame, self._canvas.pens = frame, self._look.pens(basic_colours=self._basic_colours)
        self._canvas.refresh()

    def forget(self) -> None:
        """Textual draws the whole canvas each time."""

    def ring(self) -> None:
        self._canvas.app.bell()

    def copy(self, text: str) -> None:
        self._canvas.app.copy_to_clipboard(text)


def _style(pen: Pen) -> Style:
    colour, background = (None if number is None else Color.from_ansi(number) for number in pen[:2])
    return Style(
        color=colour, bgcolor=background, bold=pen.bold, reverse=pen.reverse, underline=pen.underline, strike=pen.strike
    )
