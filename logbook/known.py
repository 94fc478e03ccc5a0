"""Calls that are known from elsewhere: earlier logs, call history files and MASTER.SCP."""

import string
import threading
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..contests.calls import signs_rover, station_of
from ..errors import GridhopError
from ..gps.locator import is_grid
from .equipment import Equipment
from .store import LogFile

_CHARACTERS = string.ascii_uppercase + string.digits


@dataclass(slots=True)
class _Book:
    grids: dict[str, str] = field(default_factory=dict)  # every known station has a key, if only for ""
    codes: dict[str, str] = field(default_factory=dict)
    rovers: set[str] = field(default_factory=set)
    text: str = ""  # the calls, a line each: searching one string is many times quicker than looping over them

    def learn(self, call: str, grid: str = "", code: str = "") -> None:
        """What is learnt first stands, except that a longer locator refines a square."""
        station = station_of(call)
        if signs_rover(call):
            self.rovers.add(station)
            grid = ""
        old = self.grids.get(station, "")
        self.grids[station] = grid if grid.startswith(old) and is_grid(grid) else old
        if code:
            self.codes.setdefault(station, code)


class KnownCalls:
    """Empty at first, and filled by a thread, so that the logger opens at once."""

    def __init__(self, equipment: Equipment, own_log: Path, contest_id: str) -> None:
        self.problems: list[str] = []
        self._book = _Book()
        self.loader = threading.Thread(
            target=self._load, args=(equipment, own_log, contest_id), name="calls", daemon=True
        )
        self.loader.start()

    @property
    def stations(self) -> Container[str]:
        return self._book.grids

    def __len__(self) -> int:
        return len(self._book.grids)

    def grid(self, station: str) -> str:
        return self._book.grids.get(station, "")

    def code(self, station: str) -> str:
        return self._book.codes.get(station, "")

    def has_roved(self, station: str) -> bool:
        return station in self._book.rovers

    def containing(self, fragment: str) -> Iterator[str]:
        return lines_containing(self._book.text, fragment)

    def _load(self, equipment: Equipment, own_log: Path, contest_id: str) -> None:
        book = _Book()
        for path in equipment.earlier_logs:
            if path.resolve() != own_log:
                _learn_log(book, path, contest_id)
        for path in (*equipment.call_histories, *equipment.call_lists):
            from ..formats.history import read_call_history, read_call_list

            try:
                if path in equipment.call_histories:
                    for call, known in read_call_history(path).items():
                        book.learn(call, known.grid, known.code)
                else:
                    for call in read_call_list(path):
                        book.learn(call)
            except (GridhopError, OSError) as error:
                self.problems.append(f"No call help from {path.name}: {error}")
        book.text = "\n".join(book.grids) + "\n"
        self._book = book


def _learn_log(book: _Book, path: Path, contest_id: str) -> None:
    try:
        with LogFile.open(path, read_only=True) as file:
            same_contest = file.rules.id == contest_id  # another contest's codes mean something else
            for qso in reversed(file.qsos.values()):
                codes = (value for name, value in qso.received.items() if name not in ("report", "serial", "grid"))
                code = next(codes, "") if same_contest and not qso.guessed else ""
                book.learn(qso.call, qso.received.get("grid", ""), code)
    except GridhopError:
        return  # an earlier log may have been moved or deleted, and is only a help


def lines_containing(text: str, fragment: str) -> Iterator[str]:
    """The lines of the text that hold the fragment. Each line must end in a newline."""
    at = text.find(fragment)
    while at >= 0:
        end = text.index("\n", at)
        yield text[text.rfind("\n", 0, at) + 1 : end]
        at = text.find(fragment, end)


def one_off(call: str, *books: Container[str]) -> Iterable[str]:
    """Known calls that differ by one character changed, added or dropped, or by two swapped."""
    near: list[str] = []
    for at in range(len(call) + 1):
        head, tail, rest = call[:at], call[at:], call[at + 1 :]
        near += [head + rest, head + rest[:1] + tail[:1] + rest[1:]]
        near += [head + character + end for end in (rest, tail) for character in _CHARACTERS]
    return (other for book in books for other in near if other in book and other != call)
