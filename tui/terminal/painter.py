"""Turns one frame into the next with the fewest bytes we can cheaply find.

Textual's own updates restate each cell's colours and wait for its frame timer. On a 9,600 bit/s link that is the
difference between keeping up with a typist and not.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..drawing.line import Frame, Line
from ..drawing.themes import Pen, Theme

_RUNS = re.compile(r"(.)\1*")
_MANY_BLANKS = re.compile(" {11,}")
_WORTH_A_JUMP = 5  # unchanged cells; fewer are cheaper to write again
_SCROLL_FROM_ROWS = 4


def runs(line: Line) -> Iterator[tuple[str, str]]:
    """The text in stretches of one ink."""
    return ((line.text[run.start() : run.end()], run[1]) for run in _RUNS.finditer(line.inks))


class Painter:
    """`can_erase` is for a terminal that erases with the present background colour, as most do."""

    def __init__(self, theme: Theme, *, can_erase: bool) -> None:
        self._theme, self._can_erase = theme, can_erase
        self._pen: Pen | None = None
        self._shown: Frame | None = None
        self._out: list[str] = []

    def update(self, frame: Frame) -> str:
        """What to write to the terminal. The first frame, and one of a new size, is painted whole."""
        old, self._shown = self._shown, frame
        if not frame.lines:
            return ""
        width, height = len(frame.lines[0]), len(frame.lines)
        if old is None or not old.lines or (len(old.lines[0]), len(old.lines)) != (width, height):
            self._pen = None
            return self._attempt("", [_unknown(width)] * height, frame.lines)
        pen, rows = self._pen, frame.scrolling
        best = self._attempt("", old.lines, frame.lines)
        if sum(old.lines[row] != frame.lines[row] for row in rows) >= _SCROLL_FROM_ROWS:
            best_pen, self._pen = self._pen, pen
            step = max(range(1, len(rows) // 2 + 1), key=lambda step: _likeness(old.lines, frame.lines, rows, step))
            moved = list(old.lines)
            moved[rows.start : rows.stop] = [*old.lines[rows.start + step : rows.stop], *[_unknown(width)] * step]
            scroll = f"\x1b[{rows.start + 1};{rows.stop}r\x1b[{rows.stop}H" + "\x1bD" * step + "\x1b[r"
            if len(scrolled := self._attempt(scroll, moved, frame.lines)) < len(best):
                return scrolled
            self._pen = best_pen
        return best

    def _attempt(self, start: str, old: Sequence[Line], new: Sequence[Line]) -> str:
        self._out = [start]
        for row, (was, line) in enumerate(zip(old, new, strict=True), 1):
            if was is not line and was != line:
                self._paint_row(row, was, line)
        return "".join(self._out)

    def _paint_row(self, row: int, was: Line, line: Line) -> None:
        stretches = self._stretches(was, line)
        blank_from = max(len(line.text.rstrip(" ")), len(line.inks.rstrip(line.inks[-1:])))
        last_pen = self._theme[line.inks[-1]]
        erases_rest = (
            self._erases(last_pen) and sum(max(0, end - max(start, blank_from)) for start, end in stretches) > 3
        )
        at = -1
        for start, end in stretches:
            self._out.append(
                f"\x1b[{start - at}C" if at >= 0 else f"\x1b[{row};{start + 1}H" if start else f"\x1b[{row}H"
            )
            at = min(end, blank_from) if erases_rest else end
            for text, ink in runs(line[start:at]):
                pen = self._theme[ink]
                self._take_pen(pen, for_blanks=text.isspace())
                self._out.append(_MANY_BLANKS.sub(_erase_and_pass, text) if self._erases(pen) else text)
            if erases_rest and end > blank_from:
                self._take_pen(last_pen, for_blanks=True)
                self._out.append("\x1b[K")
                return

    def _erases(self, pen: Pen) -> bool:
        return self._can_erase and not (pen.reverse or pen.underline)

    def _take_pen(self, pen: Pen, *, for_blanks: bool) -> None:
        if not (for_blanks and self._pen and _blanks_alike(pen, self._pen)):
            self._out.append(_change_pen(self._pen, pen))
            self._pen = pen

    def _stretches(self, was: Line, line: Line) -> list[list[int]]:
        stretches: list[list[int]] = []
        for at, (old, new, old_ink, ink) in enumerate(zip(was.text, line.text, was.inks, line.inks, strict=True)):
            if old == new and (
                old_ink == ink or (new == " " and _blanks_alike(self._theme[old_ink], self._theme[ink]))
            ):
                continue
            if stretches and at - stretches[-1][1] < _WORTH_A_JUMP:
                stretches[-1][1] = at + 1
            else:
                stretches.append([at, at + 1])
        return stretches


def _unknown(width: int) -> Line:
    """A row that differs from every other. Terminals disagree on the colour of what they scroll in."""
    return Line("\0" * width, "\0" * width)


def _likeness(old: Sequence[Line], new: Sequence[Line], rows: range, step: int) -> int:
    """How many rows begin as the one so far below did. Their ends may belong to a panel that stays put."""
    return sum(old[row + step].text[:32] == new[row].text[:32] for row in rows[:-step])


def _erase_and_pass(blanks: re.Match[str]) -> str:
    return f"\x1b[{len(blanks[0])}X\x1b[{len(blanks[0])}C"


@lru_cache(maxsize=1024)
def _blanks_alike(one: Pen, other: Pen) -> bool:
    plain = not (one.reverse or other.reverse or one.underline or other.underline)
    return one == other or (plain and one.background == other.background)


@lru_cache(maxsize=1024)
def _change_pen(old: Pen | None, new: Pen) -> str:
    codes = ["0"] if old is None else []
    old = old or Pen()
    for was, now, on, off in zip(old[2:], new[2:], ("1", "7", "4"), ("22", "27", "24"), strict=True):
        if was != now:
            codes.append(on if now else off)
    for was, now, base in ((old.colour, new.colour, 30), (old.background, new.background, 40)):
        if was != now:
            codes.append(str(base + 9) if now is None else str(base + now) if now < 8 else f"{base + 8};5;{now}")
    return f"\x1b[{';'.join(codes)}m" if codes else ""
