"""A log in each format, saved again as editors, mail programs and spreadsheets do, reads as the clean one."""

import csv
import io
import unicodedata
from datetime import UTC, date, datetime, time

import pytest

from gridhop.errors import GridhopError
from support.log_files import AM, adif, adx, cabrillo, edi, facts, read
from support.workbooks import ods, xls, xlsx

QSOS = [("1701", "7130", "CX1AA", "1", "12", "Montevideo"), ("1713", "7135", "CX7TT", "2", "3", "San José")]
EXPECTED = [
    (
        datetime(2023, 11, 18, 17, minute, tzinfo=UTC),
        "40m",
        call,
        {"report": "59", "serial": sent},
        {"report": "57", "serial": received, "department": department},
    )
    for minute, call, sent, received, department in ((1, "CX1AA", "1", "12", "MO"), (13, "CX7TT", "2", "3", "SJ"))
]
RECORDS = [
    {"call": call, "qso_date": "20231118", "time_on": clock, "freq": f"7.{khz[1:]}", "band": "40m", "mode": "AM"}
    | {"rst_sent": "59", "stx": sent, "rst_rcvd": "57", "srx": received, "srx_string": department}
    for clock, khz, call, sent, received, department in QSOS
]
HEADINGS = [
    "Fecha",
    "Hora",
    "kHz",
    "Estación",
    "RS enviado",
    "Nr enviado",
    "RS recibido",
    "Nr recibido",
    "Departamento",
]
ROWS = [["2023-11-18", clock, khz, call, "59", sent, "57", *rest] for clock, khz, call, sent, *rest in QSOS]


def as_csv(rows, **dialect):
    csv.writer(text := io.StringIO(), **{"lineterminator": "\n"} | dialect).writerows(rows)
    return text.getvalue()


TEXTS = {
    "cabrillo": cabrillo(AM, *(f"{q[1]} PH 2023-11-18 {q[0]} CX2DA 59 {q[3]} {q[2]} 57 {q[4]} {q[5]}" for q in QSOS)),
    "adif": "".join(adif(**record) for record in RECORDS),
    "adx": adx(*RECORDS),
    "csv": as_csv([HEADINGS, *ROWS]),
}
EDITORS = {
    "clean": str.encode,
    "Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "old Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old Mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "accents apart": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blank lines and trailing blanks": lambda text: ("\n\n" + text.replace("\n", "  \n\n")).encode(),
    "in a mail": lambda text: f"Hola,\nva mi planilla.\n\n{text}".encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "lower case": lambda text: text.lower().encode(),
}


def column(index, change):
    return lambda rows: [rows[0], *([*row[:index], change(row[index]), *row[index + 1 :]] for row in rows[1:])]


SPREADSHEETS = {
    "clean": lambda rows: rows,
    "a title and gaps": lambda rows: [["Concurso AM"], [], rows[0], [], rows[1], [], rows[2], ["Total", 2]],
    "begun at B2": lambda rows: [[], *([None, *row] for row in rows)],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "a column of notes": lambda rows: [[*rows[0], "Antena"], *([*row, 'dipolo, "V"; 10 m'] for row in rows[1:])],
    "date cells": column(0, date.fromisoformat),
    "day first": column(0, lambda _: "18/11/23"),
    "a date as its number": column(0, lambda _: 45248),
    "time cells": column(1, time.fromisoformat),
    "a time as a fraction": column(1, lambda clock: (int(clock[:2]) * 60 + int(clock[2:])) / 1440),
    "a thousands mark": column(2, lambda khz: f"7.{khz[1:]}"),
    "a decimal comma": column(2, lambda khz: f"{khz},0"),
    "no frequency": column(2, lambda _: "#DIV/0!"),
    "numbers": lambda rows: [[float(cell) if cell.isdigit() else cell for cell in row] for row in rows],
    "padded calls": column(3, lambda call: f"\xa0{call[:2]} {call[2]} {call[3:].lower()} "),
    "a name with the call": column(3, lambda call: f"{call}\nJuan"),
}
KINDS = {"xlsx": xlsx, "xls": xls, "ods": ods, "csv": as_csv, "semicolons": lambda rows: as_csv(rows, delimiter=";")}


@pytest.mark.parametrize("editor", EDITORS)
@pytest.mark.parametrize("format", TEXTS)
def test_text_saved_again(format, editor):
    assert facts(read(EDITORS[editor](TEXTS[format]), "CX2DA.txt", contest="rcu-am").log) == EXPECTED


EDI = edi(
    "260905;1401;OZ2XX;1;59;001;57;012;;JO65ER;6;;N;N;",
    "260906;0905;DL1XX/P;2;53A;002;559;103;;JO42LT;396;;N;N;",
    RName="José Müller",
)
EDI_EXPECTED = [
    (
        datetime(2026, 9, day, hour, minute, tzinfo=UTC),
        "2m",
        call,
        {"report": sent[0], "serial": sent[1], "grid": "JO65FR"},
        dict(zip(("report", "serial", "grid"), received, strict=True)),
    )
    for day, hour, minute, call, sent, received in (
        (5, 14, 1, "OZ2XX", ("59", "1"), ("57", "12", "JO65ER")),
        (6, 9, 5, "DL1XX/P", ("53A", "2"), ("559", "103", "JO42LT")),
    )
]


def through_a_spreadsheet(delimiter, **dialect):
    def saved(text):
        rows = [[cell.lstrip("0") if cell.isdigit() else cell for cell in line.split(";")] for line in text.split("\n")]
        return as_csv([row + [""] * (15 - len(row)) for row in rows], delimiter=delimiter, **dialect).encode()

    return saved


EDI_HABITS = {
    **EDITORS,
    "quoted in a reply": lambda text: "".join(f"> {line}\n" for line in text.split("\n")).encode(),
    "a signature below": lambda text: f"{text}\n73, Ole\n-- \nSent from my phone\n".encode(),
    "each line in quotes": lambda text: as_csv([[line] for line in text.split("\n")], quoting=csv.QUOTE_ALL).encode(),
    "a spreadsheet's semicolons": through_a_spreadsheet(";"),
    "a spreadsheet's commas": through_a_spreadsheet(","),
    "a spreadsheet's tabs": through_a_spreadsheet("\t"),
    "a spreadsheet's quotes": through_a_spreadsheet(";", quoting=csv.QUOTE_ALL),
    "blanks around the marks": lambda text: text.replace(";", " ; ").replace("=", " = ").encode(),
    "a misspelt start": lambda text: text.replace("REG1TEST", "REGITEST").encode(),
    "no start": lambda text: text.partition("\n")[2].encode(),
    "no line before the records": lambda text: text.replace("[QSORecords;2]\n", "").encode(),
    "a wrong count": lambda text: text.replace("QSORecords;2", "QSORecords;1").encode(),
    "a last line": lambda text: f"{text}[END;Logger 1.0]\n".encode(),
    "14 fields": lambda text: text.replace("N;N;", "N;N").encode(),
    "16 fields": lambda text: text.replace("N;N;", "N;N;;").encode(),
    "no field for the exchange": lambda text: text.replace(";;JO", ";JO").encode(),
    "a field too many before the locator": lambda text: text.replace(";;JO", ";;;JO").encode(),
    "whole years": lambda text: text.replace("\n2609", "\n202609").encode(),
    "serials in the reports": lambda text: text.replace("59;001;57;012", "59001;;57012;").encode(),
    "four-digit serials": lambda text: text.replace(";001;", ";0001;").encode(),
    "unknown keys": lambda text: text.replace("PSect", "LSoft=x\nPSect").encode(),
}


@pytest.mark.parametrize("habit", EDI_HABITS)
def test_edi_saved_again(habit):
    reading = read(EDI_HABITS[habit](EDI))
    log = reading.log
    assert facts(log) == EDI_EXPECTED and not reading.faults
    assert (log.rules.id, log.entry.call, [qso.mode for qso in log.qsos]) == ("iaru-r1-145", "OZ1ABC", ["SSB", "CW"])
    assert unicodedata.normalize("NFC", log.entry.headers["NAME"]).title() == "José Müller"


@pytest.mark.parametrize("habit", SPREADSHEETS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_sheet_saved_again(kind, habit):
    saved = KINDS[kind](SPREADSHEETS[habit]([HEADINGS, *ROWS]))
    assert facts(read(saved, "CX2DA.txt", contest="rcu-am").log) == EXPECTED


@pytest.mark.parametrize("kind", KINDS)
def test_a_sheet_that_cannot_be_read_says_why(kind):
    with pytest.raises(GridhopError, match="headings such as"):
        read(KINDS[kind](ROWS), contest="rcu-am")
    with pytest.raises(GridhopError, match='line 2: "03/04/2023" could be 2023-04-03 or 2023-03-04'):
        read(KINDS[kind](column(0, lambda _: "03/04/2023")([HEADINGS, *ROWS])), contest="rcu-am")


def test_what_is_put_right_is_reported():
    rows = SPREADSHEETS["a name with the call"](SPREADSHEETS["no frequency"]([HEADINGS, ROWS[0]]))
    assert set(read(xlsx(rows), "CX2DA.xlsx", contest="rcu-am").problems) == {
        'CX2DA.xlsx line 2: "CX1AA JUAN" is more than a call; it is read as CX1AA',
        'CX2DA.xlsx line 2: "#DIV/0!" is not on 40m; the band is kept',
    }
    assert '"SSV" is no mode that we know' in read(adif(mode="SSV"), "W1AW.adi", contest="cq-vhf-digi").problems[0]
