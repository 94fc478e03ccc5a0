"""The diagnostic file: a trace of each error that gridhop passed over or did not expect."""

import os
import threading
import time
from pathlib import Path
from types import TracebackType

from .folders import data_folder
from .text import plain

LARGEST_BYTES = 200_000  # a full file is set aside as `.old`, so the two hold at most twice this
_LONGEST_TRACE = 8_000
_REPEAT_AFTER_S = 600.0  # a fault that comes back at every tick must not wear out an SD card
_MOST_REMEMBERED = 200

_recorded_s: dict[tuple[Path, str, str], float] = {}
_writing = threading.Lock()


def diagnostics_path() -> Path:
    return data_folder() / "diagnostics.log"


def record(doing: str, error: BaseException) -> None:
    """Note the error and its traceback. It never raises, and any thread may call it."""
    import traceback

    path, now_s = diagnostics_path(), time.monotonic()
    fault = (path, doing, repr(error))
    with _writing:
        if now_s < _recorded_s.get(fault, float("-inf")) + _REPEAT_AFTER_S:
            return
        if len(_recorded_s) >= _MOST_REMEMBERED:
            _recorded_s.clear()
        _recorded_s[fault] = now_s
    lines = "".join(traceback.format_exception(error))[-_LONGEST_TRACE:].splitlines()
    title = f"{time.strftime('%Y-%m-%d %H:%M:%SZ', time.gmtime())} process {os.getpid()}, {doing[:200]}"
    _append(path, "\n".join([*map(plain, (title, *lines)), "", ""]).encode())


def unexpected(doing: str, error: BaseException) -> str:
    """Record an error that is a bug of ours, and give the one line that the operator reads."""
    record(f"unexpected error while {doing}", error)
    return f"A bug ({type(error).__name__}) while {doing}. Logging goes on; gridhop doctor names the trace"


def trace_thread_errors() -> None:
    """Python would print a dying thread's traceback across the screen."""

    def hook(dying: threading.ExceptHookArgs) -> None:
        if dying.exc_value:
            unexpected(f"running the thread {dying.thread.name if dying.thread else ''}", dying.exc_value)

    threading.excepthook = hook


class traced:
    """Like `contextlib.suppress`, but each error that it passes over goes in the diagnostic file."""

    def __init__(self, doing: str, *errors: type[BaseException]) -> None:
        self._doing, self._errors = doing, errors

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> bool:
        if error is None or not isinstance(error, self._errors):
            return False
        record(self._doing, error)
        return True


def _append(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size + len(data) > LARGEST_BYTES:
            path.replace(path.with_suffix(".old"))
        with path.open("ab") as file:
            file.write(data)
    except OSError:
        pass  # a full or read-only disk leaves nowhere to say so
