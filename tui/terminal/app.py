"""The Textual app: it shows whichever view is open, and hands it every key."""

import asyncio
import os
import signal
import sys
from contextlib import ExitStack, suppress
from typing import Any

from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.app import App, ComposeResult
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from ...errors import GridhopError
from ..drawing.line import Frame, Line, filled
from ..drawing.look import Look, in_ascii
from ..drawing.themes import Pen, Theme
from ..drawing.view import View
from .keyboard import key_name
from .painter import Painter, runs

_MOST_BACKLOG = 6


class Canvas(Widget):
    """The frame as Textual sees it, for its headless mode and screenshots. On a terminal, the painter draws."""

    def __init__(self, pens: Theme) -> None:
        super().__init__()
        self.frame, self.pens = Frame(()), pens

    def render_lines(self, crop: Region) -> list[Strip]:
        lines = filled(list(self.frame.lines), crop.right, crop.bottom)[crop.y :]
        return [Strip(Segment(text, _style(self.pens[ink])) for text, ink in runs(line[crop.x :])) for line in lines]


class Gridhop(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, view: View, look: Look) -> None:
        self.look = look
        self.last_words = self.refusal = ""
        self._view = view
        self._is_leaving = False
        self._terminal_size = Size(0, 0)
        self._canvas = Canvas(look.pens(basic_colours=False))
        self._painter: Painter | None = None  # None: nothing is known of what the terminal shows
        self._is_behind = False
        self._holding_back = ExitStack()
        super().__init__(driver_class=_driver_class(), ansi_color=True)

    def compose(self) -> ComposeResult:
        yield self._canvas

    def on_mount(self) -> None:
        if not self.is_headless:
            self._holding_back.enter_context(self.batch_update())  # for good, so that Textual itself never draws
            for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT) if os.name == "posix" else ():
                asyncio.get_running_loop().add_signal_handler(number, self.leave)
        self._terminal_size = self.size
        self._paint()
        self._tick()

    async def on_event(self, event: events.Event) -> None:
        """Keys go straight to the view, past Textual's focus and bindings, whose queues would add to every echo."""
        if isinstance(event, events.Key):
            self.press(key_name(event))
            self._is_behind = bool(self.message_queue_size) and event.key != "enter"
            if not self._is_behind:
                self._paint()
            return
        if isinstance(event, events.Resize) and event.size != self._terminal_size:
            self._terminal_size, self._painter = event.size, None
            self._paint()
        await super().on_event(event)

    def on_terminal_lost(self) -> None:
        self.leave()

    def press(self, key: str) -> None:
        if not self._is_leaving:
            self._view.press(key, self)

    def show(self, view: View) -> None:
        self._view = view

    def ring(self) -> None:
        if self.look.bell and not self._is_backed_up:
            self.bell()

    def redraw(self) -> None:
        self._painter = None

    def leave(self, refusal: str = "") -> None:
        """The log is closed first: restoring the terminal may wait for a link that never comes back."""
        if not self._is_leaving:
            self.close_view()
            self._write("\x1b[0m")
            self.refusal = refusal
            self.exit()

    def close_view(self) -> None:
        if not self._is_leaving:
            self._is_leaving = True
            self.last_words = self._view.close()

    @property
    def _is_backed_up(self) -> bool:
        return getattr(self._driver, "backlog", 0) > _MOST_BACKLOG

    def _tick(self) -> None:
        """On the event loop's own timer: one of Textual's costs more than all that an idle tick does."""
        if self._is_leaving:
            return
        try:
            if self._view.tick(self) or self._is_behind:
                self._paint()
        except Exception as error:
            self._handle_exception(error)
        asyncio.get_running_loop().call_later(self._view.tick_s, self._tick)

    def _paint(self) -> None:
        self._is_behind = self._is_backed_up  # a later tick then shows all that was missed, in one go
        if self._is_leaving or self._is_behind:
            return
        width, height = self._terminal_size
        frame = self._view.draw(width, height, self.look)
        lines = filled(list(frame.lines), width, height)
        if self.look.ascii:
            lines = [line if line.text.isascii() else Line(in_ascii(line.text), line.inks) for line in lines]
        self._canvas.frame = frame = Frame(tuple(lines), frame.scrolling)
        if self._painter is None:
            is_basic = not self.is_headless and self.console.color_system in ("standard", "windows", None)
            self._canvas.pens = self.look.pens(basic_colours=is_basic)
            self._painter = Painter(self._canvas.pens, can_erase=_erases_in_colour())
        if self.is_headless:
            self._canvas.refresh()
        else:
            self._write(self._painter.update(frame))

    def _write(self, text: str) -> None:
        if text and self._driver:
            self._driver.write(text)
            self._driver.flush()


def _style(pen: Pen) -> Style:
    colour, background = (None if number is None else Color.from_ansi(number) for number in pen[:2])
    return Style(color=colour, bgcolor=background, bold=pen.bold, reverse=pen.reverse, underline=pen.underline)


def _erases_in_colour() -> bool:
    """tmux does, whatever its terminal description says. GNU screen by default does not."""
    return "TMUX" in os.environ or os.environ.get("TERM", "").startswith(
        ("xterm", "linux", "tmux", "putty", "alacritty", "foot")
    )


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
            with suppress(OSError):  # the terminal may be gone
                print(app.last_words, file=sys.stderr)
    if app.refusal:
        raise GridhopError(app.refusal)
    return app.return_code or 0
