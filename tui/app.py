"""The Textual app: one widget that shows whichever view is open, and hands it every key."""

import asyncio
import gc
import os
import signal
import sys
from functools import cache
from typing import Any, ClassVar

from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.app import App, ComposeResult
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ..logbook.station import TICK_S
from .keyboard import key_name
from .line import Frame, Line, filled
from .look import Look, in_ascii
from .painter import Painter, runs
from .themes import Pen
from .view import View

_MOST_BACKLOG = 6


class Canvas(Widget):
    """Shows the frame that the terminal was last brought to. Textual asks for it at the start and after a resize."""

    def __init__(self, painter: Painter) -> None:
        super().__init__()
        self.frame = Frame(())
        self._painter = painter

    def render_lines(self, crop: Region) -> list[Strip]:
        # Not `render_line`: Textual would cache its answers, and the painter changes the screen behind its back.
        lines = filled(list(self.frame.lines), crop.right, crop.bottom)[crop.y :]
        return [
            Strip([Segment(text, style_of(self._painter.theme[ink])) for text, ink in runs(line[crop.x :])], crop.width)
            for line in lines
        ]


@cache
def style_of(pen: Pen) -> Style:
    colour, background = (None if number is None else Color.from_ansi(number) for number in pen[:2])
    return Style(color=colour, bgcolor=background, bold=pen.bold, reverse=pen.reverse, underline=pen.underline)


class Gridhop(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[Any]] = []
    CSS = "Screen { overflow: hidden; background: ansi_default; }"

    def __init__(self, view: View, look: Look) -> None:
        self.look = look
        self.last_words = ""
        self._view = view
        self._is_leaving = False
        self._painter = Painter(look.pens(basic_colours=False))
        self._canvas = Canvas(self._painter)
        super().__init__(driver_class=_driver_class(), ansi_color=True)

    def compose(self) -> ComposeResult:
        yield self._canvas

    def on_mount(self) -> None:
        self.redraw()
        self.set_interval(TICK_S, self._tick)
        if os.name == "posix" and not self.is_headless:
            for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
                asyncio.get_running_loop().add_signal_handler(number, self.leave)
        gc.freeze()  # or a collection walks every QSO and every module in the middle of a key

    async def on_event(self, event: events.Event) -> None:
        """Keys go straight to the view, past Textual's focus and bindings, whose queues would add to every echo."""
        if not isinstance(event, events.Key):
            await super().on_event(event)
        elif not self._is_leaving:
            self._view.press(key_name(event), self)
            if not self.message_queue_size or event.key == "enter":
                self._paint()

    def on_resize(self) -> None:
        self.call_later(self._paint)

    def on_terminal_lost(self) -> None:
        self.leave()

    def post_display_hook(self) -> None:
        self._painter.forget_pen()

    def show(self, view: View) -> None:
        self._view = view

    def ring(self) -> None:
        if self.look.bell and not self._is_backed_up:
            self.bell()

    def redraw(self) -> None:
        self._painter.theme = self.look.pens(basic_colours=self.console.color_system in ("standard", "windows", None))
        self._canvas.frame = self._draw()
        self._canvas.refresh()

    def leave(self, last_words: str = "") -> None:
        """The log is closed first: restoring the terminal may wait for a link that never comes back."""
        if not self._is_leaving:
            self.close_view(last_words)
            self.exit()

    def close_view(self, last_words: str = "") -> None:
        if not self._is_leaving:
            self._is_leaving = True
            self.last_words = "\n".join(filter(None, [self._view.close(), last_words]))

    @property
    def _is_backed_up(self) -> bool:
        return getattr(self._driver, "backlog", 0) > _MOST_BACKLOG

    def _tick(self) -> None:
        if not self._is_leaving:
            self._view.tick(self)
            self._paint()

    def _draw(self) -> Frame:
        width, height = self.size
        frame = self._view.draw(width, height, self.look)
        lines = filled(list(frame.lines), width, height)
        if self.look.ascii:
            lines = [line if line.text.isascii() else Line(in_ascii(line.text), line.inks) for line in lines]
        return Frame(tuple(lines), frame.scrolling)

    def _paint(self) -> None:
        if self._is_leaving or self._is_backed_up:  # the next tick shows all that was missed, in one go
            return
        old, new = self._canvas.frame, self._draw()
        self._canvas.frame = new
        if self._driver is None or self.is_headless or _size(old) != _size(new):
            self._canvas.refresh()
        elif update := self._painter.update(old, new):
            self._driver.write(update)


def _size(frame: Frame) -> tuple[int, int]:
    return len(frame.lines), len(frame.lines[0]) if frame.lines else 0


def _driver_class() -> Any:
    if os.name != "posix":
        return None
    from .driver import TerminalDriver

    return TerminalDriver


def run_app(view: View, look: Look) -> int:
    app = Gridhop(view, look)
    try:
        app.run(mouse=False)
    finally:
        app.close_view()
        if app.last_words:
            print(app.last_words, file=sys.stderr)
    return app.return_code or 0
