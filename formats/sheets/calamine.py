"""Reads `.xls` and `.ods` workbooks with calamine, in a process of its own.

calamine is compiled code that holds a sheet as one full rectangle. A damaged file, or one cell in a far corner, can
make it abort, and that must not end a committee's whole run.
"""

import io
import json
import subprocess
import sys
from collections.abc import Iterator

from ...errors import GridhopError
from ..decoding import MOST_LINES
from .tables import MOST_COLUMNS, Sheet, damaged, limited_sheets, refuse_too_many_rows

MOST_MEMORY_MB = 1_500
MOST_SECONDS = 120


def calamine_sheets(data: bytes, name: str) -> list[Sheet]:
    # -P keeps the folder of strangers' files off the import path.
    command = [sys.executable, "-P", "-m", __name__, json.dumps(name)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise GridhopError(f"{name} takes longer to read than the limit of {MOST_SECONDS} s") from None
    except OSError as error:
        raise GridhopError(f"{name} can't be read: {error.strerror}") from None
    if done.returncode > 0 and b"MemoryError" not in done.stderr:  # Python's own failure, not the file's
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise GridhopError(f"{name} can't be read, because its reader failed: {cause[:200]}")
    if done.returncode:
        raise GridhopError(_damaged_or_vast(name))
    answer = json.loads(done.stdout)
    if isinstance(answer, str):
        raise GridhopError(answer)
    return [(title, rows) for title, rows in answer]


def _damaged_or_vast(name: str) -> str:
    """calamine doesn't tell the two apart."""
    return (
        f"{name} is damaged, or spreads past the limit of {MOST_LINES:,} rows of {MOST_COLUMNS} columns; "
        "delete any cells far from the log, or save it as .xlsx or CSV"
    )


def _sheets(data: bytes, name: str) -> Iterator[tuple[str, Iterator[list[object]]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and (sheet := workbook.get_sheet_by_name(about.name)).end:
            refuse_too_many_rows(sheet.end[0] + 1, name)
            yield about.name, (list(row) for row in sheet.iter_rows())


def _answer(name: str) -> list[Sheet] | str:
    """The sheets, or why there are none."""
    try:
        return limited_sheets(_sheets(sys.stdin.buffer.read(), name), name)
    except GridhopError as error:
        return str(error)
    except ImportError:
        return f"{name} can't be read without the package python-calamine; install it, or save the file as .xlsx"
    except MemoryError:
        raise
    except BaseException as error:  # a panic in compiled code is no Exception
        if "password" in str(error).lower():
            return f"{name} has a password; save it without one"
        return _damaged_or_vast(name) if "detect" in str(error) else str(damaged(name, error))


def _limit_memory() -> None:
    import resource

    for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, MOST_MEMORY_MB * 1_000_000)):
        _, hard = resource.getrlimit(kind)
        resource.setrlimit(kind, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard))


if __name__ == "__main__":
    if sys.platform == "linux":  # macOS refuses such a limit
        _limit_memory()
    json.dump(_answer(json.loads(sys.argv[1])), sys.stdout)
