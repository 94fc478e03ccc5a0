"""How a link's spots reach the other terminals: a file in memory that one adds to, and the others read on from.

They come too fast for the log, whose card wears. There is no such file while only one terminal is open.
"""

import json
import os
import tempfile
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from ..diagnostics import traced
from ..radio.spot import Spot, SpotSource
from ..storage.codec import UNREADABLE, to_time
from ..storage.locks import share_like

LARGEST_BYTES = 2_000_000  # then a new one begins, with only the spots that still stand
_MOST_READ_BYTES = 50_000
_IN_MEMORY = "/dev/shm"


class JournalWriter:
    def __init__(self, name: str, log_path: Path) -> None:
        self.path = ""
        self._prefix, self._log_path, self._size = f"gridhop-{name}-", log_path, 0
        self._folder = _IN_MEMORY if os.access(_IN_MEMORY, os.W_OK) else tempfile.gettempdir()
        for left in Path(self._folder).glob(f"{self._prefix}*"):  # by a holder that was killed
            _remove(str(left))

    def add(self, new: Collection[Spot], standing: Iterable[Spot]) -> None:
        with traced("passing spots to the other terminals", OSError):
            if not self.path or self._size > LARGEST_BYTES:
                self.close()
                handle, self.path = tempfile.mkstemp(prefix=self._prefix, dir=self._folder)
                os.close(handle)
                share_like(Path(self.path), self._log_path)
                self._append(standing)
            elif new:
                self._append(new)

    def close(self) -> None:
        if self.path:
            _remove(self.path)
        self.path, self._size = "", 0

    def _append(self, spots: Iterable[Spot]) -> None:
        data = "".join(map(_line, spots)).encode()
        self._size, size = LARGEST_BYTES + 1, self._size  # a write that fails begins a new file
        with open(self.path, "r+b") as file:
            file.seek(size)
            file.write(data)
        self._size = size + len(data)


class JournalReader:
    def __init__(self) -> None:
        self._path, self._at = "", 0

    def read(self, path: str) -> list[Spot]:
        """Some of those that are new since the last call."""
        if path != self._path:
            self._path, self._at = path, 0
        try:
            with open(path, "rb") as file:
                file.seek(self._at)
                lines = file.read(_MOST_READ_BYTES).rpartition(b"\n")[0]
        except OSError:  # its holder has just begun another, and is about to say so
            return []
        self._at += len(lines) + bool(lines)
        with traced("reading another terminal's spots", *UNREADABLE):
            return [_spot(*json.loads(line)) for line in lines.splitlines()]
        return []


def _line(spot: Spot) -> str:
    """Not by `storage/codec.py`, which takes ten times as long."""
    said = spot.band, spot.frequency_hz, spot.mode, spot.locator, spot.spotter, spot.spotter_locator, spot.comment
    flags = spot.is_withdrawn, spot.may_be_swapped
    return json.dumps([spot.call, spot.time.timestamp(), spot.source, spot.references, flags, said]) + "\n"


def _spot(call: str, time_s: float, source: str, references: list[str], flags: list[bool], said: list) -> Spot:
    band, frequency_hz, mode, locator, spotter, spotter_locator, comment = said
    heard = call, to_time(time_s), SpotSource(source), band, frequency_hz, mode, locator, tuple(references)
    return Spot(*heard, spotter, spotter_locator, comment, *map(bool, flags))


def _remove(path: str) -> None:
    with suppress(OSError):  # another user's, or on Windows being read just now
        os.unlink(path)
