"""What is known of stations before they are worked: N1MM call history and MASTER.SCP."""

from pathlib import Path
from typing import NamedTuple

from ..contests.calls import is_call
from ..contests.spelling import plain_call
from ..errors import GridhopError
from ..gps.locator import is_grid
from .decoding import decode, limited_lines, read_file

_USUAL_ORDER = ["CALL", "NAME", "LOC1", "LOC2"]
_CODE_COLUMNS = ("EXCH1", "STATE", "SECT")


class KnownStation(NamedTuple):
    grid: str
    code: str
    name: str


def read_call_history(path: Path) -> dict[str, KnownStation]:
    """A later row fills in or corrects an earlier one. A bad grid is left out, and its row kept."""
    stations: dict[str, KnownStation] = {}
    call_at, name_at, grids_at, codes_at = _columns(_USUAL_ORDER)
    for line in _lines(path):
        if line.startswith("#"):
            continue
        cells = _cells(line.replace('"', ""))
        if cells[0].upper() in ("!!ORDER!!", "CALL"):
            names = [cell.upper() for cell in cells]
            call_at, name_at, grids_at, codes_at = _columns(names[names[0] != "CALL" :])
            continue
        cells += [""] * (max(call_at, name_at, *grids_at, *codes_at) + 1 - len(cells)) + [""]
        if not is_call(call := plain_call(cells[call_at])):
            continue
        grid = code = ""
        for at in grids_at:
            if not grid and is_grid(cells[at].upper()):
                grid = cells[at].upper()
        for at in codes_at:
            code = code or cells[at].upper()
        name = cells[name_at]
        if old := stations.get(call):
            grid, code, name = grid or old.grid, code or old.code, name or old.name
        stations[call] = KnownStation(grid, code, name)
    if not stations:
        raise GridhopError(f"{path.name} holds no calls; a call history has lines such as W1XX,Ann,FN42")
    return stations


def read_call_list(path: Path) -> list[str]:
    calls = [call for line in _lines(path) if is_call(call := plain_call(line))]
    if not calls:
        raise GridhopError(f"{path.name} holds no calls; a call list has one on each line")
    return list(dict.fromkeys(calls))


def _lines(path: Path) -> list[str]:
    return [line.strip() for line in limited_lines(decode(read_file(path))[0], path.name)]


def _cells(line: str) -> list[str]:
    cells = line.split("," if "," in line and ";" not in line.partition(",")[0] else ";" if ";" in line else "\t")
    return [cell.strip() for cell in cells] if " " in line or not line.isascii() else cells


def _columns(names: list[str]) -> tuple[int, int, list[int], list[int]]:
    """Where the call, the name, grids and codes stand. A column that isn't there is the empty one added last."""

    def places(*wanted: str) -> list[int]:
        return [names.index(name) for name in wanted if name in names]

    return [*places("CALL"), -1][0], [*places("NAME"), -1][0], places("LOC1", "LOC2"), places(*_CODE_COLUMNS)
