"""What all of Textual's screens here have: a title, a line for what there is to say, and a footer of keys."""

from collections.abc import Awaitable, Callable
from functools import wraps
from inspect import isawaitable, isfunction
from pathlib import Path
from typing import Any, ClassVar, cast

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Footer, Input, Static
from textual.worker import Worker, WorkerState

from ...errors import GridhopError
from ...text import plain
from ..drawing.look import Look
from ..terminal.app import Gridhop
from ..terminal.settling import Objection, Pasted


class KeyFooter(Footer):
    """Takes more rows where one can't hold the keys, and is made again only when they change."""

    def __init__(self) -> None:
        super().__init__(compact=True, show_command_palette=False)
        self._texts: list[str] | None = None

    def compose(self) -> ComposeResult:
        yield from super().compose()
        self.on_resize()

    def bindings_changed(self, screen: Screen) -> None:
        shown = (each.binding for each in screen.active_bindings.values() if each.binding.show)
        texts = list({each.action: f"{self.app.get_key_display(each)} {each.description}" for each in shown}.values())
        if texts != self._texts:
            self._texts = texts
            super().bindings_changed(screen)

    def on_resize(self) -> None:
        widths = [len(text) + 2 for text in self._texts or ()]
        evenly = (-(-len(widths) // rows) for rows in range(1, len(widths) + 1))
        fitting = (
            columns
            for columns in evenly
            if sum(max(widths[at::columns]) for at in range(columns)) <= self.app.size.width
        )
        self.styles.grid_size_columns = next(fitting, 1)


def _shielded(page: "Page", call: Callable[..., object], *args: Any, **keywords: Any) -> object:
    """What the call raises, at once or when it is awaited, is told on the page. Textual would end the app."""

    async def finish(rest: Awaitable[object]) -> None:
        try:
            await rest
        except Exception as error:
            page.tell_of(error)

    try:
        result = call(*args, **keywords)
    except Exception as error:
        return page.tell_of(error)
    return finish(result) if isawaitable(result) else result


def _shielded_handler(handler: Callable[..., object]) -> Callable[..., object]:
    return wraps(handler)(lambda page, *args: _shielded(page, handler, page, *args))


class Page(Screen[None]):
    """Set TITLE and write `compose_body`. An action refuses by raising a GridhopError.

    Give widgets what comes from a log or a file as `Content` or `Text`: they take a plain string for markup.
    """

    CSS_PATH = Path(__file__).with_name("gridhop.tcss")
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (64, "-usual"), (110, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (30, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "back", "Back"),
        Binding("ctrl+c", "back", show=False, priority=True),
        Binding("ctrl+l", "redraw", show=False),
    ]

    def __init_subclass__(cls, **keywords: Any) -> None:
        """Only events pass through `on_event`, and a widget's messages do not."""
        super().__init_subclass__(**keywords)
        for name, handler in list(vars(cls).items()):
            if name.startswith("on_") and isfunction(handler):
                setattr(cls, name, _shielded_handler(handler))

    def __init__(self) -> None:
        super().__init__()
        self._note = Static(id="note")

    @property
    def gridhop(self) -> Gridhop:
        return cast(Gridhop, self.app)

    @property
    def look(self) -> Look:
        """After changing it, call `gridhop.follow_look`."""
        return self.gridhop.look

    def compose(self) -> ComposeResult:
        yield Static(Content(plain(self.title or "")), id="title")
        try:
            yield from self.compose_body()
        except Exception as error:
            self.post_message(Objection.by(error))
        yield self._note
        yield KeyFooter()

    def compose_body(self) -> ComposeResult:
        yield from ()

    async def on_event(self, event: events.Event) -> None:
        """A bug is told, and ends nothing: a log may be open beneath."""
        try:
            await super().on_event(event)
        except Exception as error:
            self.post_message(Objection.by(error))

    def call_next(self, callback: Callable[..., Any], *args: Any, **kwargs: Any) -> None:
        """`set_timer` comes through here."""
        super().call_next(_shielded, self, callback, *args, **kwargs)

    def call_after_refresh(self, callback: Callable[..., Any], *args: Any, **kwargs: Any) -> bool:
        return super().call_after_refresh(_shielded, self, callback, *args, **kwargs)

    def set_interval(self, interval: float, callback: Callable[[], Any] | None = None, **keywords: Any) -> Timer:
        return super().set_interval(interval, callback and (lambda: _shielded(self, callback)), **keywords)

    def run_worker(self, work: Any, *args: Any, **keywords: Any) -> Worker[Any]:
        return super().run_worker(work, *args, **{**keywords, "exit_on_error": False})

    def on_worker_state_changed(self, message: Worker.StateChanged) -> None:
        if message.state is WorkerState.ERROR and message.worker.error:
            self.tell_of(message.worker.error)

    def tell_of(self, error: BaseException) -> None:
        """On the page that is in sight. A bug that comes back at every tick rings once."""
        objection = Objection.by(error, "updating a screen")
        page = next((each for each in self.app.screen_stack[-1:] if isinstance(each, Page)), self)
        if objection.text != page.said:
            page.post_message(objection)

    @property
    def said(self) -> str:
        return str(self._note.content)

    def say(self, text: str, *, is_refusal: bool = False) -> None:
        """Over the footer, until the next thing is said."""
        content = Content(plain(text[:1].upper() + text[1:] if is_refusal else text))
        self._note.set_class(is_refusal, "-refusal")
        if content != self._note.content:
            self._note.update(content)

    def refuse(self, text: str) -> None:
        self.say(text, is_refusal=True)
        self.app.bell()

    def action_back(self) -> None:
        self.dismiss()

    def action_redraw(self) -> None:
        self.gridhop.show_anew()

    def on_objection(self, message: Objection) -> None:
        self.refuse(message.text)

    def on_pasted(self, message: Pasted) -> None:
        """A field's own paste would keep only the first line. `line_break` on a field says what stands for one."""
        field = self.focused
        try:
            if not isinstance(field, Input):
                raise GridhopError("nothing was pasted: this row takes no text")
            field.replace(message.paste.on_one_line(getattr(field, "line_break", " ")), *field.selection)
        except GridhopError as error:
            self.refuse(str(error))

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if isinstance(event.widget, Input):
            event.widget.cursor_blink = False  # each blink would cross the link
