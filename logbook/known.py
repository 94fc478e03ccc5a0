"""Calls that are known from elsewhere: earlier logs, call history files and MASTER.SCP."""

import string
import threading
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from pathlib import Path

from ..contests.calls import signs_rover, station_of
from ..errors import GridhopError
from ..gps.locator import is_grid
from .equipment import Equipment
from .store import LogFile

_SHELF = 3  # calls that begin with the same so many characters are kept together
_CHARACTERS = string.ascii_uppercase + string.digits


class _Book:
    """Tens of thousands of calls in a few long strings: a tenth of a dictionary's memory, and quicker to search."""

    def __init__(self, stations: Mapping[str, str]) -> None:
        """For each station, its grid and code with a comma between; or "" if nothing is known."""
        self.size = len(stations)
        self.calls = "\n".join(stations) + "\n"
        shelves: defaultdict[str, list[str]] = defaultdict(list)
        for station, known in stations.items():
            shelves[station[:_SHELF]].append(f"\n{station} {known}")
        self._shelves = {start: "".join(lines) for start, lines in shelves.items()}

    def __contains__(self, station: object) -> bool:
        return f"\n{station} " in self._shelves.get(str(station)[:_SHELF], "")

    def grid_and_code(self, station: str) -> tuple[str, str]:
        line = self._shelves.get(station[:_SHELF], "").partition(f"\n{station} ")[2].partition("\n")[0]
        grid, _, code = line.partition(",")
        return grid, code


class KnownCalls:
    """Empty at first, and filled by a thread, so that the logger opens at once."""

    def __init__(self, equipment: Equipment, own_log: Path, contest_id: str) -> None:
        self.problems: list[str] = []
        self._book = _Book({})
        self._rovers: set[str] = set()
        self.loader = threading.Thread(
            target=self._load, args=(equipment, own_log, contest_id), name="calls", daemon=True
        )
        self.loader.start()

    @property
    def stations(self) -> Container[str]:
        return self._book

    def __len__(self) -> int:
        return self._book.size

    def grid(self, station: str) -> str:
        return self._book.grid_and_code(station)[0]

    def code(self, station: str) -> str:
        return self._book.grid_and_code(station)[1]

    def has_roved(self, station: str) -> bool:
        return station in self._rovers

    def containing(self, fragment: str) -> Iterator[str]:
        return lines_containing(self._book.calls, fragment)

    def _load(self, equipment: Equipment, own_log: Path, contest_id: str) -> None:
        """What is learnt first stands, except that a longer locator refines a square."""
        stations: dict[str, str] = {}
        for call, grid, code in self._sightings(equipment, own_log, contest_id):
            station = station_of(call)
            if signs_rover(call):
                self._rovers.add(station)
                grid = ""
            if grid or code:
                old_grid, _, old_code = stations.get(station, "").partition(",")
                grid = grid if grid.startswith(old_grid) and is_grid(grid) else old_grid
                stations[station] = f"{grid},{old_code or code}"
            else:
                stations.setdefault(station, "")
        self._book = _Book(stations)

    def _sightings(self, equipment: Equipment, own_log: Path, contest_id: str) -> Iterator[tuple[str, str, str]]:
        """Each a call, a grid and a code."""
        for path in equipment.earlier_logs:
            if path.resolve() != own_log:
                yield from _in_log(path, contest_id)
        for path in (*equipment.call_histories, *equipment.call_lists):
            from ..formats.history import read_call_history, read_call_list

            try:
                if path in equipment.call_histories:
                    yield from ((call, known.grid, known.code) for call, known in read_call_history(path).items())
                else:
                    yield from ((call, "", "") for call in read_call_list(path))
            except (GridhopError, OSError) as error:
                self.problems.append(f"No call help from {path.name}: {error}")


def _in_log(path: Path, contest_id: str) -> Iterator[tuple[str, str, str]]:
    try:
        with LogFile.open(path, read_only=True) as file:
            same_contest = file.rules.id == contest_id  # another contest's codes mean something else
            for qso in reversed(file.qsos.values()):
                codes = (value for name, value in qso.received.items() if name not in ("report", "serial", "grid"))
                code = next(codes, "") if same_contest and not qso.guessed else ""
                yield qso.call, qso.received.get("grid", ""), code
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
