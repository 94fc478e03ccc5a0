"""Writes a log as one table, for Excel or as CSV, with headings in the sponsor's language."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping

from ...contests.bands import BANDS, band_at
from ...contests.exchange import Field, Kind
from ...contests.log import Log
from ...contests.qso import Qso
from ...contests.scorer import score
from ...contests.verdict import Status, Verdict
from ...text import plain
from ..exchanges import MISSING, written_words
from ..headers import own_headers
from .column_names import HEADER_COLUMNS
from .row import GUESSED

Cell = str | int | float | None

_SPANISH = {
    "Date": "Fecha",
    "Time UTC": "Hora UTC",
    "Band": "Banda",
    "Frequency kHz": "Frecuencia kHz",
    "Mode": "Modo",
    "My call": "Mi indicativo",
    "Call": "Indicativo",
    "Exchange": "Intercambio",
    "Department": "Departamento",
    "Code": "Código",
    "Grid": "Cuadrícula",
    "Serial": "Número",
    "Points": "Puntos",
    "Status": "Observaciones",
    "Transmitter": "Transmisor",
    "Operator": "Operador",
    "Latitude": "Latitud",
    "Longitude": "Longitud",
    "Entrant": "Participante",
    "Contest": "Concurso",
    "Category": "Categoría",
    "Edition": "Edición",
    "Start": "Inicio",
    "sent": "TX",
    "received": "RX",
}
_FORMULA = re.compile(r"[=@']|[-+](?![0-9]+$)")


def write_csv(log: Log) -> bytes:
    return csv_of(_table(log))


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    """A cell that a spreadsheet would run as a formula is marked as text."""
    text = io.StringIO()
    guarded = ([f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row] for row in rows)
    csv.writer(text).writerows(guarded)
    # Excel takes a file for UTF-8 only if it has the mark, and scripts are better off without it.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def write_xlsx(log: Log) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Log")
    table = _table(log)
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*table[:100], strict=True), 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(len(str(cell or "")) for cell in column) + 3

    def text_cell(value: str, *, bold: bool = False) -> object:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type, cell.quotePrefix = "s", not bold  # openpyxl takes =... for a formula and #N/A for an error
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.append([text_cell(str(column_name), bold=True) for column_name in table[0]])
    for row in table[1:]:
        sheet.append([text_cell(cell) if isinstance(cell, str) and cell[0] in "=#" else cell for cell in row])
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _table(log: Log) -> list[list[Cell]]:
    rules, qsos, is_listener = log.rules, log.qsos, log.terms.listener
    spanish = rules.submission.language == "es"

    def said(english: str) -> str:
        return _SPANISH.get(english, english) if spanish else english

    def my_call(qso: Qso) -> str:
        return qso.my_call if is_listener else log.entry.call

    def side(name: str, exchange_of: Callable[[Qso], Mapping[str, str]]) -> dict[str, Callable[[Qso, Verdict], Cell]]:
        fields = rules.exchange
        parts = [
            fields[at : at + 2] if _next_is_joined(fields, at) else fields[at : at + 1] for at in range(len(fields))
        ]
        return {
            f"{said(_title(part))} {said(name)}": lambda qso, _, part=part: _exchange_cell(part, exchange_of(qso), qso)
            for part in parts
            if not part[0].joined
        }

    clock = "%H:%M:%S" if any(qso.time.second for qso in qsos) else "%H:%M"
    columns: dict[str, Callable[[Qso, Verdict], Cell]] = {
        "Date": lambda qso, _: f"{qso.time:%Y-%m-%d}",
        "Time UTC": lambda qso, _: qso.time.strftime(clock),
        "Band": lambda qso, _: qso.band,
        "Frequency kHz": lambda qso, _: _khz(qso),
        "Mode": lambda qso, _: qso.mode,
        "My call": lambda qso, _: my_call(qso),
        **side("sent", lambda qso: qso.sent),
        "Call": lambda qso, _: qso.call,
        **side("received", lambda qso: qso.received),
        "Points": lambda _, verdict: verdict.points,
        "Status": lambda qso, verdict: _remark(qso, verdict, rules.submission.dupe_mark),
    }
    if any(qso.transmitter is not None for qso in qsos):
        columns["Transmitter"] = lambda qso, _: qso.transmitter
    if any(qso.operator for qso in qsos):
        columns["Operator"] = lambda qso, _: qso.operator
    if any(qso.position for qso in qsos):
        columns["Latitude"] = lambda qso, _: qso.position and round(qso.position.lat, 6)
        columns["Longitude"] = lambda qso, _: qso.position and round(qso.position.lon, 6)
    # On every row, not in a title: the table stays one that any program can sort and filter.
    entry = {"Entrant": log.entry.call} if is_listener else {}
    for tag, value in own_headers(log, {}).items():
        entry[HEADER_COLUMNS[tag].title()] = value
    rows = ([*(cell(qso, verdict) for cell in columns.values()), *entry.values()] for qso, verdict in score(log).scored)
    column_names: list[Cell] = [said(column_name) for column_name in (*columns, *entry)]
    return [column_names, *([plain(cell) or None if isinstance(cell, str) else cell for cell in row] for row in rows)]


def _next_is_joined(fields: tuple[Field, ...], at: int) -> bool:
    return at + 1 < len(fields) and fields[at + 1].joined


def _title(part: tuple[Field, ...]) -> str:
    field = part[0]
    return "Exchange" if len(part) > 1 else "RST" if field.kind is Kind.REPORT else field.name.title()


def _exchange_cell(part: tuple[Field, ...], exchange: Mapping[str, str], qso: Qso) -> str:
    words = written_words(part, exchange, qso.mode, 3)
    return "" if set(words) == {MISSING} else " ".join(words).strip()


def _khz(qso: Qso) -> Cell:
    if not qso.frequency_hz or qso.band not in BANDS or band_at(qso.frequency_hz) != qso.band:
        return None
    return qso.frequency_hz / 1000 if qso.frequency_hz % 1000 else qso.frequency_hz // 1000


def _remark(qso: Qso, verdict: Verdict, dupe_mark: str) -> str:
    words = (
        [] if verdict.status is Status.OK else [(verdict.status is Status.DUPE and dupe_mark) or verdict.status.value]
    )
    return " ".join([*words, GUESSED] if qso.guessed else words)
