"""Turns one frame into the next with the fewest bytes we can cheaply find.

Textual's own partial updates restate each cell's colours and wait for its frame timer. On a 9,600 bit/s link
that is the difference between keeping up with a typist and not.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from .line import Frame, Line
from .themes import Pen, Theme

_RUNS = re.compile(r"(.)\1*")
_WORTH_A_JUMP = 6  # unchanged cells; fewer are cheaper to write again
_SCROLL_FROM_ROWS = 4


def runs(line: Line) -> Iterator[tuple[str, str]]:
    """The text in stretches of one ink."""
    return ((line.text[run.start() : run.end()], run[1]) for run in _RUNS.finditer(line.inks))


class Painter:
    def __init__(self, theme: Theme) -> None:
        self.theme = theme
        self._pen: Pen | None = None

    def forget_pen(self) -> None:
        """Somebody else has written to the terminal."""
        self._pen = None

    def update(self, old: Frame, new: Frame) -> str:
        """The frames must be of one size."""
        pen = self._pen
        best = self._changes(old.lines, new.lines)
        rows = new.scrolling
        if sum(old.lines[row] != new.lines[row] for row in rows) < _SCROLL_FROM_ROWS:
            return best
        for step in (1, 2):
            best_pen, self._pen = self._pen, pen
            # What a terminal scrolls in is of its own colour, so those rows count as unknown.
            unknown = [Line("\0" * len(old.lines[0]), "\0" * len(old.lines[0]))] * step
            moved = [
                *old.lines[: rows.start],
                *old.lines[rows.start + step : rows.stop],
                *unknown,
                *old.lines[rows.stop :],
            ]
            scroll = f"\x1b[{rows.start + 1};{rows.stop}r\x1b[{rows.stop}H" + "\x1bD" * step + "\x1b[r"
            other = scroll + self._changes(moved, new.lines)
            if len(other) < len(best):
                best = other
            else:
                self._pen = best_pen
        return best

    def _changes(self, old: Sequence[Line], new: Sequence[Line]) -> str:
        out = []
        for row, (was, line) in enumerate(zip(old, new, strict=True), 1):
            if was is not line and was != line:
                for start, end in self._stretches(was, line):
                    out.append(f"\x1b[{row};{start + 1}H")
                    for text, ink in runs(line[start:end]):
                        pen = self.theme[ink]
                        if not (self._pen and text.isspace() and _blanks_alike(pen, self._pen)):
                            out.append(_change_pen(self._pen, pen))
                            self._pen = pen
                        out.append(text)
        return "".join(out)

    def _stretches(self, was: Line, line: Line) -> list[list[int]]:
        stretches: list[list[int]] = []
        for at, (old, new, old_ink, ink) in enumerate(zip(was.text, line.text, was.inks, line.inks, strict=True)):
            if old == new and (old_ink == ink or (new == " " and _blanks_alike(self.theme[old_ink], self.theme[ink]))):
                continue
            if stretches and at - stretches[-1][1] < _WORTH_A_JUMP:
                stretches[-1][1] = at + 1
            else:
                stretches.append([at, at + 1])
        return stretches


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
