"""QSOs whose own grid or time the GPS has since put in question, each group with the command that mends it.

They are found by their marks, which `station/unproven.py` sets and explains.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ..check.findings import Finding, about
from ..contests.qso import Qso
from .marks import merged
from .records import FoundElsewhere, Marked, WrongClock
from .store import LogFile

MINUTES_IN = {"d": 1440, "h": 60, "m": 1, "": 1}


class Fault(Enum):
    GRID = auto()
    NO_GRID = auto()
    TIME = auto()
    MAYBE_TIME = auto()

    @property
    def is_of_grids(self) -> bool:
        return self in (Fault.GRID, Fault.NO_GRID)


_DOUBTS = {
    Fault.GRID: "made with no fix, and the station was next known to be in {}",
    Fault.NO_GRID: "logged before the own grid was known, and the station was then in {}",
    Fault.TIME: "timed by a clock that was later corrected",
    Fault.MAYBE_TIME: "timed by an unchecked clock that was wrong after a restart",
}


@dataclass(frozen=True, slots=True)
class Suspects:
    fault: Fault
    qsos: tuple[Qso, ...]
    numbers: str  # as the commands take them
    remedy: str  # the grid, or the shift

    @property
    def command(self) -> str:
        return f":{'setgrid' if self.fault.is_of_grids else 'shift'} {self.remedy} {self.numbers}"


def find_suspects(file: LogFile, in_order: Sequence[Qso], marks: Iterable[Marked]) -> list[Suspects]:
    """Grids come first. A QSO that has been mended is no suspect, until that is undone."""
    found: defaultdict[tuple[Fault, str], set[int]] = defaultdict(set)
    for each in marks:
        ids = {id_ for first, last in each.runs for id_ in range(first, last + 1)} & file.qsos.keys()
        qsos = [file.qsos[id_] for id_ in ids]
        match each.mark:
            case FoundElsewhere(sent, here, since):
                recent = (qso for qso in qsos if not since or qso.time >= since)
                key = Fault.GRID if sent else Fault.NO_GRID, here
                found[key] |= {qso.id for qso in recent if qso.sent.get("grid", "") == sent}
            case WrongClock(minutes, is_sure) if ids:
                as_logged = file.times_as_logged(min(ids), max(ids))
                key = Fault.TIME if is_sure else Fault.MAYBE_TIME, _shift_amount(minutes)
                found[key] |= {qso.id for qso in qsos if qso.time == as_logged[qso.id]}
    suspects = []
    for (fault, remedy), ids in sorted(found.items(), key=lambda item: item[0][0].value):
        numbered = {number: qso for number, qso in enumerate(in_order if ids else (), 1) if qso.id in ids}
        if numbered:
            suspects.append(Suspects(fault, tuple(numbered.values()), _ranges(numbered), remedy))
    return suspects


def suspect_findings(suspects: Sequence[Suspects]) -> Iterator[Finding]:
    """For `check` and `export`, which are the last chance."""
    for each in suspects:
        yield from about(suspect_doubt(each), ((qso, "") for qso in each.qsos))


def suspect_doubt(suspects: Suspects) -> str:
    return f"{_DOUBTS[suspects.fault].format(suspects.remedy)}; in the logger, type {suspects.command} or :keep"


def _ranges(numbers: Iterable[int]) -> str:
    """Such as `7,12-20`."""
    runs = merged((number, number) for number in numbers)
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def _shift_amount(minutes: int) -> str:
    """In the largest unit that is exact."""
    unit, size = next((unit, size) for unit, size in MINUTES_IN.items() if minutes % size == 0)
    return f"{minutes // size:+}{unit.removesuffix('m')}"
