from dataclasses import replace

import pytest

from gridhop.storage.store import LogFile
from support.log_files import ROVER, facts, gridhop, log_of, saved, store, stored_log
from support.stations import take_back

TYPED = "144 PH 2026-07-04 1826 K1ABC/R FN31 W1XX FN42"
PAPER = """\
Date;Time;Band;Mode;From;Call;Grid
04/07/2026;1827;144;SSB;FN31pr;W1XX;FN42
04/07/2026;1900;50;CW;FN32;N2YY;FN30
04/07/2026;1901;432;CW;FN32;N2YY;FN30
04/07/2026;19O2;144;CW;FN32;N2YY;FN30
"""


@pytest.fixture
def log(tmp_path):
    return store(tmp_path / "rove.db", log_of(ROVER, TYPED))


def test_a_paper_sheet_is_merged_once_and_one_undo_takes_it_back(log, tmp_path, capsys):
    before, sheet = facts(stored_log(log)), saved(tmp_path / "paper.csv", PAPER)
    first = gridhop(capsys, "import", log, sheet)
    assert "1 QSO added, 1 already in the log, 1 of those filled in, 1 left out (not a band" in first.out
    assert 'paper.csv line 5: "19O2" is not a time' in first.err
    qsos = [(qso.my_call, qso.sent["grid"], qso.call) for qso in stored_log(log).qsos]
    assert qsos == [("K1ABC/R", "FN31PR", "W1XX"), ("K1ABC/R", "FN32", "N2YY")]
    assert "0 QSOs added, 2 already in the log, 1 left out" in gridhop(capsys, "import", log, sheet).out
    with LogFile.open(log) as stored:
        assert take_back(stored) == "import of paper.csv"
    assert facts(stored_log(log)) == before


@pytest.mark.parametrize("name", ["other.db", "other.cbr", "other.adi"])
def test_another_stations_log_is_left_out_unless_its_call_is_given(log, tmp_path, capsys, name):
    other = store(tmp_path / "other.db", log_of(ROVER, TYPED.replace("W1XX", "K3ZZ"), call="W9ZZ/R"))
    for format, suffix in (("cabrillo", ".cbr"), ("adif", ".adi")):
        gridhop(capsys, "export", other, "--format", format, "-o", other.with_suffix(suffix))
    result = gridhop(capsys, "import", log, tmp_path / name)
    assert "0 QSOs added, 0 already in the log, 1 left out (made by W9ZZ/R)" in result.out
    assert "give --also W9ZZ/R" in result.err
    gridhop(capsys, "import", log, tmp_path / name, "--also", "w9zz")
    assert [(qso.my_call, qso.call) for qso in stored_log(log).qsos] == [("K1ABC/R", "W1XX"), ("K1ABC/R", "K3ZZ")]


def test_a_file_that_is_no_log_changes_nothing(log, tmp_path, capsys):
    result = gridhop(capsys, "import", log, saved(tmp_path / "notes.txt", "buy coax"))
    assert (result.status, "not Cabrillo or ADIF" in result.err, len(stored_log(log).qsos)) == (1, True, 1)


@pytest.mark.parametrize(("writer", "is_guess"), [("gridhop", True), ("Other", False)])
def test_the_logs_own_cabrillo_confirms_no_guess(tmp_path, capsys, writer, is_guess):
    log = log_of(ROVER, TYPED)
    path, file = store(tmp_path / "a.gridhop", log.with_qsos([replace(log.qsos[0], guessed=True)])), tmp_path / "a.cbr"
    gridhop(capsys, "export", path, "-o", file)
    file.write_text(file.read_text().replace("CREATED-BY: gridhop", f"CREATED-BY: {writer}"))
    gridhop(capsys, "import", path, file)
    assert [qso.guessed for qso in stored_log(path).qsos] == [is_guess]


def test_two_bands_in_a_cell_are_not_taken_for_a_frequency_without_a_word(log, tmp_path, capsys):
    sheet = saved(tmp_path / "paper.csv", PAPER.replace(";1900;50;", ";1900;50,144;"))
    assert "for several bands, give each a row" in gridhop(capsys, "import", log, sheet).err


@pytest.fixture
def ten_ghz(tmp_path, capsys):
    gridhop(capsys, "new", path := tmp_path / "10g.db", "--contest", "arrl-10g", "--call", "K1ABC", "--edition", "2026")
    return path


def test_the_locator_that_was_sent_wins_over_the_grid_field(ten_ghz, tmp_path, capsys):
    pairs = {"W1AA": ("FN41EE", "FN41OR"), "W1BB": ("FN42", "FN42JG"), "W1CC": ("FN43AB", "FN43")}
    same = "<QSO_DATE:8>20260815<TIME_ON:4>1300<BAND:3>3cm<MODE:2>CW<MY_GRIDSQUARE:4>FN31<STX_STRING:6>FN31UW"
    records = (
        f"<CALL:4>{call}{same}<GRIDSQUARE:{len(grid)}>{grid}<SRX_STRING:{len(sent)}>{sent}<EOR>\n"
        for call, (grid, sent) in pairs.items()
    )
    said = str(gridhop(capsys, "import", ten_ghz, saved(tmp_path / "friend.adi", "".join(records))))
    qsos = stored_log(ten_ghz).qsos
    assert [qso.received["grid"] for qso in qsos] == ["FN41OR", "FN42JG", "FN43AB"]
    assert {qso.sent["grid"] for qso in qsos} == {"FN31UW"}
    assert "W1AA sent FN41OR by the exchange, so GRIDSQUARE FN41EE is not kept" in said
    assert said.count("by the exchange") == 1


def test_a_microwave_sheet_needs_no_units_and_what_is_left_out_is_named(ten_ghz, tmp_path, capsys):
    bands = ("10", "24", "47", "1.2cm", "144")
    rows = (f"2026-08-15,130{at},{band},SSB,FN31UW,W{at}XX,FN32AA\n" for at, band in enumerate(bands))
    sheet = saved(tmp_path / "august.csv", "Date,Time,Band,Mode,From,Call,Grid\n" + "".join(rows))
    said = str(gridhop(capsys, "import", ten_ghz, sheet))
    assert [qso.band for qso in stored_log(ten_ghz).qsos] == ["3cm", "1.25cm", "6mm", "1.25cm"]
    assert "left out: not a band of this contest" in said and "line 6: 2026-08-15 1304 144 SSB W4XX" in said
