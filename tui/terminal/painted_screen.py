"""The logging screen's place among the app's screens."""

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen

from .canvas import Canvas
from .host import ViewHost


class PaintedScreen(Screen[None], inherit_bindings=False):
    """Empty where the painter has the terminal. Elsewhere Textual draws the view's frames on a canvas."""

    def __init__(self, host: ViewHost, *, has_canvas: bool) -> None:
        super().__init__()
        self.host, self.canvas, self._has_canvas = host, Canvas(), has_canvas

    def compose(self) -> ComposeResult:
        if self._has_canvas:
            yield self.canvas

    def on_resize(self, _: events.Resize) -> None:
        if self._has_canvas:
            self.host.paint()
