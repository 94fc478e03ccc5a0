"""Passes on of Textual's drawing only what the terminal does not show already, no faster than the link carries it.

Textual writes whole widgets, restates the colours of each part, and draws a new screen two or three times as it
settles. At 9,600 bit/s, each of those would take five seconds.
"""

import asyncio
import re
import time
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING

from rich.cells import cell_len

from .display import erases_in_colour

if TYPE_CHECKING:
    from .driver import TerminalDriver

_Cell = tuple[str, str]  # its text, which is "" for the second half of a wide sign; and its SGR codes

_PARTS = re.compile(r"\x1b\[([0-9]+);([0-9]+)H|\x1b\[([0-9;]*)m|\x1b\[[0-?]*[ -/]*[@-~]|([^\0-\x1f]+)")
_CODE = re.compile("[34]8;5;[0-9]+|[34]8;2(?:;[0-9]+){3}|[0-9]+")
_MANY_BLANKS = re.compile(" {11,}")  # fewer are cheaper to write than to erase
_UNKNOWN: _Cell = ("\0", "")
_GATHER_S = 0.03  # a key's effects come in several writes
_AHEAD_S = 0.25
_LOOK_AGAIN_S = 0.03


class Thrift:
    def __init__(self, terminal: "TerminalDriver") -> None:
        self._terminal, self._can_erase = terminal, erases_in_colour()
        self._timer: asyncio.TimerHandle | None = None
        self.forget()

    def forget(self) -> None:
        """Nothing is known of what the terminal shows, and nothing is owed to it."""
        self._width, height = self._terminal.terminal_size
        self._wanted = [[_UNKNOWN] * self._width for _ in range(height)]
        self._shown = [list(row) for row in self._wanted]
        self._late: list[int] = []  # rows, the latest to change first
        self._pen: str | None = None

    def take(self, drawing: str) -> None:
        row = column = 0
        pen, before = "", [list(cells) for cells in self._wanted]
        for part in _PARTS.finditer(drawing):
            if part[1]:
                row, column = int(part[1]) - 1, int(part[2]) - 1
            elif part[3] is not None:
                pen = "" if part[3] == "0" else part[3]
            elif part[4] and row < len(self._wanted):
                cells = _cells(part[4], pen)[: max(0, self._width - column)]
                self._wanted[row][column : column + len(cells)] = cells
                column += len(cells)
        changed = [row for row, cells in enumerate(before) if cells != self._wanted[row]]
        self._late = list(dict.fromkeys([*changed, *self._late]))
        self._send_in(_GATHER_S)

    def send(self) -> None:
        if not self._late or self._terminal.backlog:
            return
        meter, now_s, text = self._terminal.meter, time.monotonic(), ""
        if meter.behind_s(now_s) < _LOOK_AGAIN_S or meter.is_silent(now_s):
            room = meter.room(_AHEAD_S, now_s)
            while self._late and len(text) < room:
                text += self._change(self._late.pop(0))
            self._terminal.send(text, ask=bool(self._late))
        if self._late:
            self._send_in(_LOOK_AGAIN_S)

    def _send_in(self, seconds: float) -> None:
        def send() -> None:
            self._timer = None
            self.send()

        self._timer = self._timer or asyncio.get_running_loop().call_later(seconds, send)

    def _change(self, row: int) -> str:
        old, new = self._shown[row], self._wanted[row]
        differing = [at for at, cell in enumerate(new) if cell != old[at]]
        if not differing:
            return ""
        start, stop = differing[0], differing[-1] + 1
        if not all(len(text) == 1 for text, _ in (*old, *new)):  # terminals disagree on the width of some signs
            start, stop = 0, len(new)
        self._shown[row], out = list(new), [f"\x1b[{row + 1};{start + 1}H"]
        for pen, cells in groupby(new[start:stop], itemgetter(1)):
            text, paper = "".join(text for text, _ in cells).replace("\0", " "), _paper(pen)
            is_unseen = paper is not None and text.isspace() and self._pen is not None and _paper(self._pen) == paper
            if (self._pen is None or _parts(pen) != _parts(self._pen)) and not is_unseen:
                out.append(_pen_change(self._pen, pen))
                self._pen = pen
            out.append(_MANY_BLANKS.sub(_erased, text) if self._can_erase and paper is not None else text)
        return "".join(out)


def _cells(text: str, pen: str) -> list[_Cell]:
    cells: list[_Cell] = []
    for letter in text:
        width = 1 if letter.isascii() else cell_len(letter)
        if width:
            cells += [(letter, pen), ("", pen)][:width]
        elif cells:  # an accent
            cells[-1] = (cells[-1][0] + letter, pen)
    return cells


@lru_cache(maxsize=256)
def _parts(pen: str) -> tuple[str, str, str]:
    """Its attributes, its colour and its background."""
    codes = _CODE.findall(pen)
    colour, background = ("".join(each for each in codes if re.match(kind, each)) for kind in ("[39].", "4.|10."))
    return ";".join(each for each in codes if each not in (colour, background)), colour or "39", background or "49"


def _paper(pen: str) -> str | None:
    """The background, if that is all that a blank shows of this pen."""
    attributes, _, background = _parts(pen)
    return background if attributes in ("", "1") else None


def _pen_change(old: str | None, new: str) -> str:
    if old is None or _parts(old)[0] != _parts(new)[0]:
        return f"\x1b[0;{new}m" if new else "\x1b[0m"
    return f"\x1b[{';'.join(now for was, now in zip(_parts(old), _parts(new), strict=True) if was != now)}m"


def _erased(blanks: re.Match[str]) -> str:
    return f"\x1b[{len(blanks[0])}X\x1b[{len(blanks[0])}C"
