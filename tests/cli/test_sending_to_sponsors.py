"""What `export` writes for each sponsor, and what `check` makes of it."""

import io

import openpyxl
import pytest

from gridhop.formats.sheets.writer import write_xlsx
from support.log_files import AM, BUCURESTI, cabrillo, gridhop, log_of, read, saved, store, with_entry

ARRL = "CONTEST: ARRL-VHF-JUN\nCALLSIGN: K1ABC\nLOCATION: CT\nCATEGORY-OPERATOR: "
TWO_MODES = [
    "3520 CW 2012-03-19 1600 YO3AAA 599 001 XA HA7A 599 001 HU",
    "3700 PH 2012-03-19 1601 YO3AAA 59 002 XA HA7A 59 002 HU",
]


@pytest.fixture
def exported(tmp_path, capsys):
    def export(log):
        path = saved(tmp_path / "in.cbr", log) if isinstance(log, str) else store(tmp_path / "in.gridhop", log)
        return gridhop(capsys, "export", path, "-o", "-")

    return export


@pytest.mark.parametrize(
    ("soapbox", "mode", "score"), [("Poor location - G.P. antenna only", "MIXED", 8), ("LPI CW", "CW", 4)]
)
def test_a_declaration_chooses_the_mode_and_chat_does_not(exported, soapbox, mode, score):
    done = exported(cabrillo(f"{BUCURESTI}\nCATEGORY-MODE: MIXED\nSOAPBOX: {soapbox}", *TWO_MODES))
    assert {f"CATEGORY-MODE: {mode}", f"CLAIMED-SCORE: {score}"} <= set(done.out.splitlines())
    assert ("SOAPBOX says" in done.err, "feno3jw@yahoo.com" in done.err) == (mode == "CW", True)


def test_high_power_is_not_exported_as_low(exported):
    done = exported(cabrillo(BUCURESTI + "\nCATEGORY-POWER: HIGH", *TWO_MODES))
    assert "CATEGORY-POWER: HIGH" in done.out and "FAULT  CATEGORY-POWER is HIGH" in done.err


@pytest.mark.parametrize("suffix", ["cabrillo", "adif", "csv", "xlsx"])
def test_a_listeners_number_is_kept_in_every_format(tmp_path, capsys, suffix):
    headers = BUCURESTI.replace("YO3AAA", "YO9-123") + "\nCATEGORY-TRANSMITTER: SWL"
    sent = saved(tmp_path / "in.cbr", cabrillo(headers, *TWO_MODES))
    gridhop(capsys, "export", sent, "--format", suffix, "-o", tmp_path)
    [written] = tmp_path.glob("YO9-123.*")
    assert gridhop(capsys, "score", written, "--json").json["call"] == "YO9-123"


def test_a_uruguayan_qso_with_no_frequency_is_written_inside_the_segment_and_export_says_so(exported):
    done = exported(cabrillo(AM, "7000 PH 2023-11-18 1701 CX2DA 59001 CA CX1AA 59004 MO"))
    assert "QSO:  7100 PH" in done.out and "is exported on 7100 kHz" in done.err


def test_a_uruguayan_sheet_is_not_ready_until_its_repeat_is_marked(tmp_path, capsys):
    lines = (f"7150 PH 2023-11-18 170{n} CX2DA 5900{n} CA CX1AA 59004 MO" for n in (1, 2))
    workbook, path = openpyxl.load_workbook(io.BytesIO(write_xlsx(log_of(AM, *lines)))), tmp_path / "CX2DA.xlsx"
    workbook.save(path)
    assert gridhop(capsys, "check", path).status == 0
    next(cell for cell in workbook.active[3] if cell.value == "DUPLICADO").value = None
    workbook.save(path)
    done = gridhop(capsys, "check", path)
    assert done.status == 1 and "must be marked DUPLICADO" in done.out


def test_a_sheet_of_nobodys_is_not_ready(tmp_path, capsys):
    text = "Fecha,Hora,Frecuencia,Indicativo,Intercambio TX,Intercambio RX,Departamento TX\n"
    path = saved(tmp_path / "planilla.csv", text + "2023-11-18,17:00,7150,CX2DA,59001,59001,Montevideo\n")
    faults = [line for line in gridhop(capsys, "check", path).out.splitlines() if line.startswith("FAULT")]
    assert len(faults) == 1 and "give --call" in faults[0]
    assert gridhop(capsys, "check", path, "--call", "CX1AA").status == 0


def test_analog_only_invents_no_header_and_tells_the_entrant_to_choose_it(exported):
    log = log_of(ARRL + "SINGLE-OP", *(f"{band} 2026-06-13 1900 K1ABC FN31 W1XX FN42" for band in ("50 DG", "144 CW")))
    done = exported(with_entry(log, choices={"modes": "ANALOG"}))
    naming = [line for line in done.out.splitlines() if "ANALOG" in line]
    assert naming == ["X-GRIDHOP-CATEGORY: single-op modes=ANALOG"] and "choose that when you upload" in done.err
    assert "CLAIMED-SCORE: 1\n" in done.out and read(done.out).log.options["modes"].id == "ANALOG"


@pytest.mark.parametrize(("bands", "withheld"), [("FIRST", "432"), ("LOWEST", "902")])
def test_a_limited_multi_ops_fifth_band_is_withheld(exported, bands, withheld):
    lines = (f"{band} CW 2026-06-13 1900 K1ABC FN31 W1XX FN42" for band in (902, 50, 144, 222, 432))
    log = log_of(ARRL + "MULTI-OP\nCATEGORY-TRANSMITTER: LIMITED", *lines)
    done = exported(with_entry(log, choices={"four-bands": bands}))
    assert [line.split()[1] for line in done.out.splitlines() if line.startswith("X-QSO")] == [withheld]
    assert "it scores 4 at most" in done.err


@pytest.mark.parametrize(("call", "location"), [("KP4XX", []), ("EA8XX", ["LOCATION: DX"])])
def test_only_a_station_outside_the_us_and_canada_is_given_the_location_dx(exported, call, location):
    done = exported(
        cabrillo(f"CONTEST: ARRL-VHF-JUN\nCALLSIGN: {call}", f"50 CW 2026-06-13 1900 {call} FK68 W1XX FN42")
    )
    assert [line for line in done.out.splitlines() if line.startswith("LOCATION")] == location
