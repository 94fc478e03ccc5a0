"""The Textual app. Textual draws every screen but the logging one, which lends the terminal to the painter."""

import asyncio
import sys
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from contextvars import Context, copy_context
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from textual import events
from textual.app import App
from textual.binding import Binding
from textual.dom import DOMNode
from textual.driver import Driver
from textual.filter import LineFilter
from textual.screen import Screen

from ... import diagnostics
from ...errors import GridhopError
from ..drawing.look import Look, key_title
from ..drawing.view import Paste, View
from .canvas import CanvasDisplay
from .display import TerminalDisplay
from .host import ViewHost
from .keyboard import key_event, key_name
from .painted_screen import PaintedScreen
from .settling import Objection, Pasted, settle

if TYPE_CHECKING:
    from .driver import TerminalDriver
    from .thrift import Thrift

# How long a busy thread may keep the interpreter. A key waits this long again after each system call that it makes.
_THREAD_TURN_S = 0.001


class Gridhop(App[None], inherit_bindings=False):
    """Begun with a view, it ends when that is left. Begun with a screen, it opens views over it with `open_view`."""

    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, first: View | Screen[Any], look: Look) -> None:
        self.look = look
        self.last_words = self.refusal = ""  # for the shell, once the app has ended
        self._first = first
        self._on_return: Callable[[str, str], None] | None = None
        self._terminal: TerminalDriver | None = None
        self._thrift: Thrift | None = None  # while Textual has the terminal
        self._painted: PaintedScreen | None = None  # on top or not
        self._keys: deque[str | Paste] = deque()  # that wait their turn
        self._handing: asyncio.Task[None] | None = None
        self._own_context: Context | None = None
        self._recolouring: list[LineFilter] = []
        super().__init__(driver_class=_driver_class(), ansi_color=False)
        self.animation_level = "none"
        self.no_color = look.has_no_colour

    @property
    def has_basic_colours(self) -> bool:
        return not self.is_headless and self.console.color_system in ("standard", "windows", None)

    def get_default_screen(self) -> Screen[Any]:
        return self._painted_screen(self._first) if isinstance(self._first, View) else Screen()

    def on_mount(self) -> None:
        self._own_context = copy_context()
        if self._terminal:
            asyncio.get_running_loop().set_exception_handler(_trace_loop_error)
        self.screen_change_signal.subscribe(self, self._follow_screen, immediate=True)
        if isinstance(self._first, Screen):
            self.cover(self._first)
        else:
            self._follow_screen(self.screen)
            self.take_keys([])

    def cover(self, screen: Screen[Any]) -> None:
        """Put one of Textual's screens on top. Keys wait until it is ready for them."""
        self.follow_look()
        self.push_screen(screen)

    def tell(self, text: str) -> None:
        self.screen.post_message(Objection(text))

    def open_view(self, view: View, on_return: Callable[[str, str], None]) -> None:
        """`on_return` gets the refusal with which the view was left, and its last words."""
        self._on_return = on_return
        painted = self._painted_screen(view)
        self._type_into_view()  # before it can be refused, and the keys that were meant for it reach the screen beneath
        self.push_screen(painted)

    def follow_look(self) -> None:
        """Have Textual's screens show the look as it now is."""
        from .styling import recolouring, wear_theme

        self._recolouring = [recolouring(self.look, basic_colours=self.has_basic_colours)]
        wear_theme(self, self.look.theme)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return self._recolouring

    def get_key_display(self, binding: Binding) -> str:
        return binding.key_display or key_title(binding.key)

    def bell(self) -> None:
        if self.look.bell:
            super().bell()

    async def run_action(
        self, action: Any, default_namespace: DOMNode | None = None, namespaces: Mapping[str, DOMNode] | None = None
    ) -> bool:
        """What a key's action raises is told on its screen, and ends nothing: a log may be open beneath."""
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except Exception as error:
            self.screen.post_message(Objection.by(error))
            return True

    async def on_event(self, event: events.Event) -> None:
        """Input from Textual's own drivers takes its turn like any other."""
        if isinstance(event, events.Key) and not event.is_forwarded:
            self.take_keys([key_name(event)])
        elif isinstance(event, events.Paste) and not event.is_forwarded:
            self.take_keys([Paste(event.text)])
        elif not isinstance(event, events.MouseEvent):
            await super().on_event(event)

    def use_terminal(self, terminal: "TerminalDriver") -> None:
        self._terminal = terminal

    def take_keys(self, keys: Sequence[str | Paste]) -> None:
        """A view takes its keys at once. Textual gets each only when the one before it has had all its effects."""
        self._keys += keys
        if self._own_context and not self._handing:
            self._type_into_view()
            if self._keys:
                self._hand_over_keys()

    async def settled(self) -> None:
        """Until every key so far has had its effects."""
        self._hand_over_keys()
        while self._handing:
            await asyncio.wait([self._handing])

    def show_anew(self) -> None:
        self._tell_size()
        if host := self._host_on_top:
            host.redraw()
            host.paint()
        elif self._thrift:
            self._thrift.forget()
            self.screen.refresh()

    def catch_up(self) -> None:
        if (host := self._host_on_top) and isinstance(host.display, TerminalDisplay):
            host.display.catch_up()
        elif self._thrift:
            self._thrift.send()

    def take_drawing(self, text: str) -> None:
        """What Textual writes. While the painter has the terminal, that is only an empty screen."""
        if self._thrift:
            self._thrift.take(text)

    def leave(self) -> None:
        """The log is closed first: restoring the terminal may wait for a link that never comes back."""
        self.close_view()
        self.exit()

    def close_view(self) -> None:
        if self._painted:
            host, self._painted = self._painted.host, None
            host.close()
            self.last_words = "\n".join(filter(None, [self.last_words, host.last_words]))
            self.refusal = host.refusal

    @property
    def _host_on_top(self) -> ViewHost | None:
        return self._painted.host if self._painted and not self._painted.host.is_covered else None

    def _painted_screen(self, view: View) -> PaintedScreen:
        host = ViewHost(view, self.look, self)
        self._painted = PaintedScreen(host, has_canvas=not self._terminal)
        return self._painted

    def view_left(self) -> None:
        if not (self._on_return and self._painted):
            self.leave()
            return
        host = self._painted.host
        self.close_view()
        self.refusal = ""
        self.pop_screen()
        self._on_return(host.refusal, host.last_words)

    def _follow_screen(self, screen: Screen[Any]) -> None:
        """Whoever draws the top screen has the terminal, and starts by knowing nothing of what it shows."""
        painted = self._painted
        if screen is not painted:
            self._hand_over_keys()
            if self._terminal and not self._thrift:
                from .thrift import Thrift

                self._thrift = Thrift(self._terminal)
                self._tell_size()
        elif self._thrift:
            self._thrift.forget()
            self._thrift = None
        if not painted or not self._own_context:
            return
        painted.host.is_covered = screen is not painted
        if painted.host.display:
            painted.host.redraw()
            painted.host.paint()
        else:
            self._own_context.copy().run(painted.host.start, self._display_for(painted))

    def _tell_size(self) -> None:
        """Textual's own idea of it may come from a stale COLUMNS."""
        if self._terminal:
            self.post_message(events.Resize.from_dimensions(self._terminal.terminal_size, None))

    def _display_for(self, painted: PaintedScreen) -> TerminalDisplay | CanvasDisplay:
        if self._terminal:
            return TerminalDisplay(self._terminal, self.look, basic_colours=self.has_basic_colours)
        return CanvasDisplay(painted.canvas, self.look, basic_colours=self.has_basic_colours)

    def put_back(self, keys: Sequence[str | Paste]) -> None:
        self._keys.extendleft(reversed(keys))
        self._hand_over_keys()

    def drop_waiting_keys(self) -> list[str | Paste]:
        keys = list(self._keys)
        self._keys.clear()
        return keys

    def _type_into_view(self) -> None:
        if self._keys and (host := self._host_on_top):
            host.type(self.drop_waiting_keys())

    def _hand_over_keys(self) -> None:
        if self._own_context and not self._handing:
            self._handing = asyncio.create_task(self._hand_over(), context=self._own_context.copy())

    async def _hand_over(self) -> None:
        try:
            await settle(self, after_layout=True)
            while self._keys and self.return_code is None:
                if self._host_on_top:
                    self._type_into_view()
                elif isinstance(key := self._keys.popleft(), Paste):
                    self.screen.post_message(Pasted(key))
                else:
                    self.call_later(partial(App.on_event, self, key_event(key)))
                await settle(self)
        finally:
            self._handing = None


def _driver_class() -> type[Driver] | None:
    """None is Textual's stock driver."""
    if not find_spec("termios"):
        return None
    from .driver import TerminalDriver

    return TerminalDriver


def _trace_loop_error(_: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    diagnostics.unexpected("running the screen", context.get("exception") or RuntimeError(context["message"]))


def run_app(first: View | Screen[Any], look: Look) -> int:
    diagnostics.trace_thread_errors()
    sys.setswitchinterval(_THREAD_TURN_S)
    app = Gridhop(first, look)
    try:
        app.run()
    finally:
        app.close_view()
        if app.last_words:
            with suppress(OSError):  # the terminal may be gone
                print(app.last_words, file=sys.stderr)
    if app.refusal:
        raise GridhopError(app.refusal)
    return app.return_code or 0
