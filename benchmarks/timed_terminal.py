"""A terminal that notes when each piece of output arrives, and emulates it only once the clock has stopped."""

import os
import select
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import pyte
from figures import BenchmarkError

from support.terminal import Terminal

Size = tuple[int, int]
PATIENCE_S = 60.0

_STATUS_QUERY, _STATUS = b"\x1b[5n", b"\x1b[0n"


class Piece(NamedTuple):
    at_s: float
    data: bytes


class _Screen(pyte.Screen):
    """ncurses uses three of xterm's controls that pyte lacks."""

    _last = " "

    def draw(self, data: str) -> None:
        self._last = data[-1:]
        super().draw(data)

    def repeat(self, count: int = 1) -> None:
        self.draw(self._last * count)

    def scroll_up(self, count: int = 1) -> None:
        self._at_top_margin(self.delete_lines, count)

    def scroll_down(self, count: int = 1) -> None:
        self._at_top_margin(self.insert_lines, count)

    def _at_top_margin(self, action: Callable[[int], None], count: int) -> None:
        x, y = self.cursor.x, self.cursor.y
        self.cursor.y = self.margins.top if self.margins else 0
        action(count)
        self.cursor.x, self.cursor.y = x, y


class _Stream(pyte.ByteStream):
    csi: ClassVar[dict[str, str]] = {**pyte.ByteStream.csi, "b": "repeat", "S": "scroll_up", "T": "scroll_down"}
    events = pyte.ByteStream.events | frozenset(csi.values())


class TimedTerminal(Terminal):
    def __init__(self, command: Sequence[str | Path], size: Size, **options: Any) -> None:
        self.started_s = time.perf_counter()
        super().__init__(command=command, size=size, **options)
        self.emulator = _Screen(*size)
        self._stream = _Stream(self.emulator)
        self.received_bytes = 0
        self._tail = b""  # may be the start of a status query

    @property
    def rows(self) -> list[str]:
        columns, buffer = range(self.emulator.columns), self.emulator.buffer
        return ["".join([buffer[y][x].data for x in columns]) for y in range(self.emulator.lines)]

    def listen(self, seconds: float) -> list[Piece]:
        """All that arrives within this time. It is not on the screen until it is given to `show`."""
        pieces, end_s, master = [], time.perf_counter() + seconds, self._master
        while master and select.select([master], [], [], max(0.0, end_s - time.perf_counter()))[0]:
            try:
                data = os.read(master, 65536)
            except OSError:
                raise self.failure("the program has exited") from None
            pieces.append(Piece(time.perf_counter(), data))
            self.received_bytes += len(data)
            self._answer_queries(data)
            if pieces[-1].at_s > end_s:
                break
        return pieces

    def _answer_queries(self, data: bytes) -> None:
        """On arrival, as a real terminal does."""
        data = self._tail + data
        self._tail = data[1 - len(_STATUS_QUERY) :]
        if count := data.count(_STATUS_QUERY):
            self.type(_STATUS * count)

    def show(self, piece: Piece) -> None:
        self._stream.feed(piece.data)

    def catch_up(self, seconds: float = 0.0) -> None:
        for piece in self.listen(seconds):
            self.show(piece)

    def first(self, wanted: Callable[[list[str]], bool], window_s: float = 0.05) -> tuple[float, list[str]]:
        """When the output arrived that made the screen as wanted, and that screen. It listens for a whole window."""
        deadline_s, found = time.perf_counter() + PATIENCE_S, None
        while found is None:
            if time.perf_counter() > deadline_s:
                raise self.failure("the screen never got there")
            for piece in self.listen(window_s):
                self.show(piece)
                if found is None and wanted(rows := self.rows):
                    found = piece.at_s, rows
        return found

    def expect(self, *texts: str) -> None:
        def wanted(rows: list[str]) -> bool:
            return all(any(text in row for row in rows) for text in texts)

        if not wanted(self.rows):
            self.first(wanted)

    def failure(self, cause: str) -> BenchmarkError:
        return BenchmarkError(f"{cause}:\n{self.screen}")

    @property
    def cpu_s(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    @property
    def resident_mb(self) -> float:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6
