"""Runs the open view on the event loop: its keys, ticks, long jobs and drawing. No error of a view's ends it."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress
from contextvars import Context, copy_context
from typing import Any, Protocol

from ... import diagnostics
from ..drawing.line import Frame, Ink, Line, filled, span, wrapped
from ..drawing.look import Look, in_ascii
from ..drawing.view import Paste, View

_BUG_SHOWN_S = 20.0


class Display(Protocol):
    """Where the frames go."""

    @property
    def size(self) -> tuple[int, int]: ...

    def show(self, frame: Frame) -> None: ...

    def forget(self) -> None:
        """Paint the next frame whole."""

    def ring(self) -> None: ...

    def copy(self, text: str) -> None: ...


class Surroundings(Protocol):
    """The app, as the host sees it."""

    def cover(self, screen: Any) -> None: ...

    def tell(self, text: str) -> None: ...

    def put_back(self, keys: Sequence[str | Paste]) -> None:
        """Keys that came after the one that covered the view, or left it."""

    def view_left(self) -> None: ...


class ViewHost:
    def __init__(self, view: View, look: Look, app: Surroundings) -> None:
        self.look = look
        self.is_covered = False
        self.last_words = self.refusal = ""
        self.display: Display | None = None
        self._view, self._app = view, app
        self._context: Context | None = None
        self._loop: asyncio.AbstractEventLoop | None = None
        self._is_leaving = self._is_working = self._cannot_draw = False
        self._bug, self._bug_until_s = "", 0.0
        self._next_tick: asyncio.TimerHandle | None = None

    def start(self, display: Display) -> None:
        self.display, self._loop, self._context = display, asyncio.get_running_loop(), copy_context()
        self.paint()
        self._tick()

    def type(self, keys: Sequence[str | Paste]) -> None:
        """Keys that came together are painted together, but each Enter's result is shown."""
        for at, key in enumerate(keys, 1):
            if self.is_covered or self._is_leaving:
                self._app.put_back(keys[at - 1 :])
                break
            self.press(key)
            if key == "enter" or at == len(keys):
                self.paint()
        self._start_work()

    def press(self, key: str | Paste) -> None:
        if self._is_leaving:
            return
        try:
            self._view.take(key, self)
        except Exception as error:
            self._report("handling a key", error, rings_again=True)
            if isinstance(key, str) and self.look.keys.get(key) == "quit":
                self.leave()

    def show(self, view: View) -> None:
        self._view = view

    def cover(self, screen: Any) -> None:
        if self._is_leaving:
            self.is_covered = True
        else:
            self._app.cover(screen)

    def tell(self, text: str) -> None:
        self._app.tell(text)

    def wake(self) -> None:
        if self._loop:
            with suppress(RuntimeError):  # the loop has ended, and so there is nothing left to tick
                self._loop.call_soon_threadsafe(self._tick, context=self._context)

    def ring(self) -> None:
        if self.look.bell and self.display:
            self.display.ring()

    def copy(self, text: str) -> None:
        if self.display:
            self.display.copy(text)

    def redraw(self) -> None:
        if self.display:
            self.display.forget()

    def leave(self, refusal: str = "") -> None:
        if not self._is_leaving:
            self.refusal = refusal
            self.close()
            self._app.view_left()

    def close(self) -> None:
        if self._is_leaving:
            return
        self._is_leaving = True
        if self._next_tick:
            self._next_tick.cancel()
        self.redraw()  # so that no part of a frame is still owed
        try:
            self.last_words = self._view.close()
        except Exception as error:
            diagnostics.record("unexpected error while closing", error)
            bug = f"a bug ({type(error).__name__}) while closing; the trace is in {diagnostics.diagnostics_path()}"
            self.refusal = self.refusal or bug

    def paint(self) -> None:
        if self._is_leaving or self.is_covered or not (display := self.display):
            return
        width, height = display.size
        try:
            display.show(self._finished(self._view.draw(width, height, self.look), width, height))
            self._cannot_draw = False
        except Exception as error:
            self._report("drawing", error)
            if not self._cannot_draw:
                display.forget()
            self._cannot_draw = True
            notice = wrapped(span(f"Keys still work, unseen. {self.look.key_for('quit')} quits."), width)
            lines = filled([], width, height - len(notice)) + notice
            display.show(self._finished(Frame(tuple(lines)), width, height))

    def _finished(self, frame: Frame, width: int, height: int) -> Frame:
        """Of the screen's size, in signs that it has, and with any bug told over the top of the body."""
        lines, can_wait = list(frame.lines), frame.can_wait
        if self._bug:
            told = [row.fit(width, Ink.DANGER) for row in wrapped(span(self._bug, Ink.DANGER), width, Ink.DANGER)]
            told = told[: len(can_wait) or None]
            lines[can_wait.start : can_wait.start + len(told)] = told
            can_wait = can_wait[len(told) :]
        lines = filled(lines, width, height)
        if self.look.ascii:
            lines = [line if line.text.isascii() else Line(in_ascii(line.text), line.inks) for line in lines]
        return Frame(tuple(lines), frame.scrolling, can_wait)

    def _tick(self, *, must_paint: bool = False) -> None:
        """Uses asyncio's timer, because a Textual timer costs more CPU than the idle tick itself."""
        if self._is_leaving:
            return
        if self._next_tick:
            self._next_tick.cancel()
        try:
            must_paint = self._view.tick(self) or must_paint
        except Exception as error:
            self._report("updating", error)
            must_paint = True
        self._next_tick = asyncio.get_running_loop().call_later(self._view.tick_s, self._tick)
        if self._bug and time.monotonic() > self._bug_until_s:
            self._bug, must_paint = "", True
        if must_paint or self._cannot_draw:
            self.paint()
        self._start_work()

    def _start_work(self) -> None:
        if not self._is_working:
            self._work()

    def _work(self) -> None:
        if self._is_leaving:
            return
        try:
            has_more = self._view.work()
        except Exception as error:
            self._report("working", error)
            self._is_working = False
            self.paint()
            return
        if has_more:
            self._is_working = True
            asyncio.get_running_loop().call_later(0, self._work)  # unlike call_soon, it runs after waiting keys
        elif self._is_working:
            self._is_working = False
            self._tick(must_paint=True)

    def _report(self, doing: str, error: Exception, *, rings_again: bool = False) -> None:
        """A bug that comes back at every tick rings once. One that costs the operator a key rings each time."""
        if rings_again or not self._bug:
            self.ring()
        self._bug, self._bug_until_s = diagnostics.unexpected(doing, error), time.monotonic() + _BUG_SHOWN_S
