"""What shows while a log is being read and scored. A large one takes a Pi some seconds, and typing need not wait."""

import gc
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from ... import diagnostics
from ...errors import GridhopError
from ..drawing.line import BLANK, Frame, Ink, filled, span
from ..drawing.look import Look
from ..drawing.typing_box import TypingBox
from ..drawing.view import Host, Paste, View

_M_MMAP_THRESHOLD, _GLIBC_DEFAULT_BYTES = -3, 128 * 1024
_SELDOM = 1000  # for a full collection, which holds up a key for 0.1 s after a change to 50,000 QSOs


class Opening(View):
    """Echoes keys, and hands them all to the logger as soon as there is one."""

    def __init__(self, name: str, open_view: Callable[[], View]) -> None:
        self._name, self._open_view = name, open_view
        self._keys: list[str | Paste] = []
        self._box = TypingBox(longest=sys.maxsize)
        self._opened: View | Exception | None = None
        self._thread = threading.Thread(target=self._open, name="opening")
        self._host: Host | None = None

    def press(self, key: str, host: Host) -> None:
        self._keys.append(key)
        self._box.press(key.upper() if len(key) == 1 else " " if key in ("enter", "tab") else key)

    def paste(self, paste: Paste, host: Host) -> None:
        self._keys.append(paste)
        self._box.insert(paste.text[:80])

    def draw(self, width: int, height: int, look: Look) -> Frame:
        entry = span(" Call ", Ink.DIM) + self._box.draw(max(1, min(max(12, self._box.at + 1), width - 7)))
        title = span(f" Opening {self._name}", Ink.BAR_STRONG).fit(width, Ink.BAR)
        lines = (*filled([title], width, height - 4), entry, BLANK, BLANK, BLANK.fit(width, Ink.BAR))
        return Frame(lines, can_wait=range(1, height - 4))

    def tick(self, host: Host) -> bool:
        if self._host is None:
            self._host = host
            self._thread.start()
            return False  # the thread wakes us, however soon it is done
        if self._opened is None:
            return False
        opened, self._opened = self._opened, None
        lost = f". What you typed was not logged: {typed[:200]}" if (typed := self._box.text.strip()) else ""
        if isinstance(opened, View):
            host.show(opened)
            host.type(self._keys)
        elif isinstance(opened, GridhopError | OSError):
            host.leave(f"{opened}{lost}")
        else:
            diagnostics.record(f"unexpected error while opening {self._name}", opened)
            bug = f"a bug ({type(opened).__name__}) while opening {self._name}"
            host.leave(f"{bug}; the trace is in {diagnostics.diagnostics_path()}{lost}")
        return True

    def close(self) -> str:
        """A QSO that was typed ahead is logged even so."""
        if self._host is None:
            return ""
        self._thread.join()
        if not isinstance(view := self._opened, View):
            return ""
        for key in self._keys:
            if self._host.is_covered:  # the rest was meant for a form
                break
            with diagnostics.traced("handling a key that was typed ahead", Exception):
                view.take(key, self._host)
        return view.close()

    def _open(self) -> None:
        _keep_no_freed_blocks()
        if gc.get_freeze_count():  # by the log before this one, which has been closed since
            gc.unfreeze()
            gc.collect()
        gc.disable()
        try:
            opened = self._open_view()
        except Exception as error:  # the screen's own thread reports it
            opened = error
        finally:
            gc.freeze()  # or collections walk every QSO: at once, and later in the middle of a key
            gc.set_threshold(*gc.get_threshold()[:2], _SELDOM)
            gc.enable()
        self._opened = opened
        if self._host:
            self._host.wake()  # frequent ticks would do too, but each takes the interpreter from this thread


def _keep_no_freed_blocks() -> None:
    """Reading a log and the call files takes megabytes for a moment. Left to tune itself, glibc keeps them for good."""
    with suppress(ImportError, OSError, TypeError, AttributeError):  # any other system needs nothing
        import ctypes

        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _GLIBC_DEFAULT_BYTES)
