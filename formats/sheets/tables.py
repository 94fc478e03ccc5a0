"""The cells of a CSV file or a workbook, as text."""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta

from ...errors import GridhopError
from ..decoding import LONGEST_LINE, MOST_LINES, visible

LARGEST_UNPACKED_MB = 150
MOST_COLUMNS = 256
_MOST_LINES_IN_A_CELL = 20

Cells = list[str]
Sheet = tuple[str, list[Cells]]  # its title, and its rows


def csv_rows(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, Cells]]:
    """Rows with their line numbers. A stray quote spoils its own line only, where the csv module would read on."""
    index, widest = 0, 0
    while index < len(lines):
        line, first = lines[index], index
        index += 1
        if not line.strip(delimiter):
            continue
        if line.count('"') % 2:
            for later in range(index, min(len(lines), index + _MOST_LINES_IN_A_CELL)):
                if lines[later].count(delimiter) >= widest > 0:
                    break  # that is a row of its own
                if lines[later].count('"') % 2:
                    line, index = " ".join(lines[first : later + 1]), later + 1
                    break
        widest = max(widest, line.count(delimiter))
        yield first + 1, [_unguarded(cell.strip()) for cell in _cells(line, delimiter)]


def workbook_format(data: bytes, name: str) -> str:
    """`xlsx`, `xls` or `ods`."""
    if not data.startswith(b"PK"):
        streams = ("Workbook", "Book", "WORKBOOK")
        if any(f"{stream}\0".encode("utf-16-le") in data for stream in streams):
            return "xls"
        raise GridhopError(f"{name} is a Word file, or a workbook that is damaged or has a password; save it as .xlsx")
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {part.filename: part.file_size for part in archive.infolist()}
            if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_MB * 1_000_000:
                raise GridhopError(f"{name} unpacks to more than the limit of {LARGEST_UNPACKED_MB} MB")
            if "mimetype" in parts and b"opendocument.spreadsheet" in archive.open("mimetype").read(100):
                return "ods"
    except GridhopError:
        raise
    except Exception as error:  # zipfile lets through whatever its decompressors raise
        raise damaged(name, error) from None
    if not any(part.startswith("xl/") for part in parts):
        raise GridhopError(f"{name} is a zip file but no workbook; unpack it, or save it as .xlsx, .ods or CSV")
    return "xlsx"


def xlsx_sheets(data: bytes, name: str) -> list[Sheet]:
    from openpyxl import load_workbook

    def sheets() -> Iterator[tuple[str, Iterable[Sequence[object]]]]:
        for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False).worksheets:
            sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
            yield sheet.title, sheet.iter_rows(values_only=True)

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we don't read
            return limited_sheets(sheets(), name)
    except GridhopError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib or the XML parser raises
        raise damaged(name, error) from None


def damaged(name: str, error: BaseException) -> GridhopError:
    return GridhopError(f"{name} is a damaged workbook ({str(error)[:80] or type(error).__name__})")


def refuse_too_many_rows(count: int, name: str) -> None:
    if count > MOST_LINES:
        raise GridhopError(f"{name} has more than the limit of {MOST_LINES:,} rows")


def limited_sheets(workbook: Iterable[tuple[str, Iterable[Sequence[object]]]], name: str) -> list[Sheet]:
    """The values of any kind of workbook as text, if it is within the limits."""
    sheets, count = [], 0
    for title, values in workbook:
        rows = []
        for row in values:
            refuse_too_many_rows(count := count + 1, name)
            if any(row[MOST_COLUMNS:]):
                raise GridhopError(f"{name} has more than the limit of {MOST_COLUMNS} columns")
            is_empty = row.count("") == len(row)
            rows.append([] if is_empty else [_text(value) for value in row[:MOST_COLUMNS]])
            if sum(map(len, rows[-1])) > LONGEST_LINE:
                raise GridhopError(f"{name} row {len(rows)} is longer than the limit of {LONGEST_LINE:,} characters")
        sheets.append((title, rows))
    return sheets


def _text(value: object) -> str:
    if isinstance(value, datetime):  # a workbook keeps fractions of a day, so 17:01 may come back as 17:00:59.999
        return f"{value + timedelta(milliseconds=500):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, time):
        return _text(datetime.combine(date(2000, 1, 1), value))[-8:]
    if isinstance(value, float):
        return f"{value:.9f}".rstrip("0").rstrip(".")
    return "" if value is None else " ".join(visible(str(value)).split())


def _cells(line: str, delimiter: str) -> Cells:
    if '"' in line and not line.count('"') % 2:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != "\t"))
        except csv.Error:
            pass
    return line.split(delimiter, MOST_COLUMNS)


def _unguarded(cell: str) -> str:
    """Without the apostrophe, or the ="..." around it, that keeps a cell as text."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.removeprefix("'")
