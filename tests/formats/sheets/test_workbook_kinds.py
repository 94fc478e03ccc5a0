"""Excel's old format and OpenDocument read as .xlsx does, within the same limits."""

import io
import subprocess
import sys
import zipfile
from datetime import UTC, date, datetime, time

import pytest

from gridhop.check.log import check
from gridhop.errors import GridhopError
from gridhop.formats.sheets import tables
from support.log_files import facts, read
from support.workbooks import ods, xls, xlsx

HEADINGS = ["Fecha", "Hora", "Frecuencia", "Estación", "RS enviado", "Nr enviado", "RS recibido", "Nr recibido"]
ROWS = [
    ["Indicativo:", "CX2DA"],
    [],
    HEADINGS,
    [date(2023, 11, 18), time(17, 1), 7130.5, "cx1aa", 59, 1, 57, 12],
    [datetime.combine(date(2023, 11, 18), time()), 1705, "40 mts", "CXØBB", "59", "002", "59", "003"],
]
EXPECTED = [
    (
        datetime(2023, 11, 18, 17, 1, tzinfo=UTC),
        "40m",
        "CX1AA",
        {"report": "59", "serial": "1"},
        {"report": "57", "serial": "12"},
    ),
    (
        datetime(2023, 11, 18, 17, 5, tzinfo=UTC),
        "40m",
        "CX0BB",
        {"report": "59", "serial": "2"},
        {"report": "59", "serial": "3"},
    ),
]


@pytest.mark.parametrize("saved_as", [xlsx, xls, ods])
def test_dates_times_and_numbers_in_their_own_kinds_of_cell(saved_as):
    reading = read(saved_as([], [["Notas"]], [[], [], *([None, *row] for row in ROWS)]), contest="rcu-am")
    assert (reading.log.entry.call, facts(reading.log)) == ("CX2DA", EXPECTED)
    assert [(qso.line, qso.frequency_hz) for qso in reading.log.qsos] == [(6, 7_130_500), (7, None)]


@pytest.mark.parametrize(("saved_as", "objections"), [(xls, 0), (ods, 1)])
def test_a_sponsor_that_takes_excel_takes_the_old_kind_too(saved_as, objections):
    reading = read(saved_as(ROWS), contest="rcu-am")
    assert sum("doesn't take" in finding.text for finding in check(reading.log, reading)) == objections


def test_the_empty_rows_that_pad_a_sheet_count_for_nothing():
    assert facts(read(ods([*ROWS, 1_048_571]), contest="rcu-am").log) == EXPECTED


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*ROWS, 1_000_000, ["x"]], "1,000,000 rows"),
        ([*ROWS, [*[None] * 300, "x"]], "256 columns"),
        ([*ROWS, ["x" * 10_001]], "row 6 is longer than the limit"),
        ([*ROWS, 1_000_000, [*[None] * 300, "x"]], "limit"),
    ],
    ids=["rows", "columns", "characters", "a far corner"],
)
def test_a_sheet_past_a_limit_is_refused(rows, cause):
    with pytest.raises(GridhopError, match=cause):
        read(ods(rows), contest="rcu-am")


def test_the_limit_on_unpacking_holds(monkeypatch):
    monkeypatch.setattr(tables, "LARGEST_UNPACKED_MB", 0)
    with pytest.raises(GridhopError, match="unpacks to more than the limit"):
        read(ods(ROWS))


def test_a_workbook_that_is_cut_short_is_called_damaged():
    with zipfile.ZipFile(io.BytesIO(ods(ROWS))) as old, zipfile.ZipFile(cut := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name)[:-300] if name == "content.xml" else old.read(name))
    for data in (cut.getvalue(), xls(ROWS)[:2000], ods(ROWS)[:-100]):
        with pytest.raises(GridhopError, match="damaged"):
            read(data, contest="rcu-am")


def test_a_broken_installation_is_not_blamed_on_the_file(tmp_path, monkeypatch):
    (tmp_path / "python_calamine.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(GridhopError, match="without the package python-calamine"):
        read(xls(ROWS))
    (tmp_path / "subprocess.py").write_text("raise SystemExit('no subprocess')")
    with pytest.raises(GridhopError, match="its reader failed: no subprocess"):
        read(xls(ROWS))


def test_a_web_page_named_as_a_workbook_is_called_what_it_is():
    with pytest.raises(GridhopError, match="is a web page"):
        read("<html><table><tr><td>Fecha</td></tr></table></html>", "CX2DA.xls")


def test_the_library_is_not_loaded_for_other_files(tmp_path):
    (path := tmp_path / "CX2DA.xlsx").write_bytes(xlsx(ROWS))
    command = [sys.executable, "-X", "importtime", "-m", "gridhop", "score", path]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "openpyxl" in imported and "calamine" not in imported
