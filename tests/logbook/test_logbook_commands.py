import json
import re
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import adif_io
import pytest

from gridhop.cli.main import main
from gridhop.contests.amateur.band_letters import bands_in_remark
from gridhop.logbook.index import index_path
from gridhop.storage.actions import Amendment
from gridhop.storage.store import Change, LogFile
from support.machine import real_data
from support.operating import new_log


def adif(path, *qsos):
    """Each is a call, a date and time, a band, and perhaps more fields."""
    lines = []
    for call, when, band, *more in qsos:
        fields = {"CALL": call, "QSO_DATE": when[:8], "TIME_ON": when[9:], "BAND": band, "MODE": "SSB"}
        fields |= {"STATION_CALLSIGN": "K1ABC/R", "MY_GRIDSQUARE": "FN31", **(more[0] if more else {})}
        lines.append("".join(f"<{tag}:{len(value)}>{value}" for tag, value in fields.items()) + "<EOR>")
    path.write_text("<EOH>\n" + "\n".join(lines))
    return path


@pytest.fixture
def ask(capsys):
    def run(*words):
        capsys.readouterr()
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def june(tmp_path):
    log = new_log(tmp_path)
    joe = {"GRIDSQUARE": "FN32jp", "NAME": "Joe"}
    qsos = ("W2ZZ", "20270703 140130", "6m", joe), ("W2ZZ", "20270703 140245", "2m", {**joe, "MODE": "FM"})
    source = adif(tmp_path / "in.adi", *qsos, ("N2YY/R", "20270704 000010", "2m", {"GRIDSQUARE": "FN30"}))
    assert main(["import", str(log), str(source)]) == 0
    source.unlink()
    return log


def test_a_log_that_is_made_is_listed_and_searched(june, ask):
    times = {"first": "2027-07-03T14:01:30Z", "last": "2027-07-04T00:00:10Z"}
    assert ask("logs") == [{"path": str(june), "call": "K1ABC/R", "contest": "cq-vhf-ssbcw", **times, "qsos": 3}]
    qso = {"time": times["last"], "call": "N2YY/R", "band": "2m", "mode": "SSB", "my_grid": "FN31", "grid": "FN30"}
    assert ask("find", "n2yy") == [{**qso, "log": str(june)}]
    counts = {"joe": 2, "144": 2, "w2zz 144": 1, "fm": 1, "fn32": 2, "fn31": 3, "2Z": 2, "W2ZZ/R": 0, "%": 0, "'": 0}
    assert {words: len(ask("find", *words.split())) for words in counts} == counts
    assert len(ask("find", "--until", "2027-07-03")) == 2 and len(ask("find", "--since", "2027-07-04")) == 1


@pytest.mark.parametrize("form", ["cabrillo", "adif"])
def test_an_export_adds_nothing_even_after_its_log_is_corrected(june, ask, tmp_path, form):
    assert main(["export", str(june), "--format", form, "-o", str(tmp_path / "a.log")]) == 0
    assert main(["remember", str(tmp_path)]) == 0
    assert [file["qsos"] for file in ask("logs")] == [3, 3]
    assert [qso["log"] for qso in ask("find")] == [str(june)] * 3
    shutil.copy(june, tmp_path / "a copy.gridhop")
    assert main(["remember", str(tmp_path)]) == 0
    with LogFile.open(june) as file:
        file.apply("an edit", lambda: Change(change=[replace(file.qsos[3], call="N2YX/R")]))
    assert [qso["call"] for qso in ask("find")] == ["N2YX/R", "W2ZZ", "W2ZZ"]


def test_a_missing_log_is_kept_until_it_is_found_or_forgotten(june, ask, tmp_path):
    moved = june.rename(tmp_path / "moved.gridhop")
    assert [(file["missing"], file["qsos"]) for file in ask("logs")] == [(True, 3)] and len(ask("find")) == 3
    assert main(["remember", str(moved)]) == 0
    assert [(file["path"], file["qsos"]) for file in ask("logs")] == [(str(moved), 3)]
    moved.unlink()
    assert main(["remember", "--forget", str(moved)]) == 0
    assert ask("logs") == ask("find") == []


@pytest.mark.parametrize("spoil", [lambda data: b"", lambda data: b"junk" * 999, lambda data: data[:4096] * 9])
def test_a_damaged_index_is_rebuilt(june, ask, spoil):
    index_path().write_bytes(spoil(index_path().read_bytes()))
    assert len(ask("find", "W2ZZ")) == 2


def test_a_locked_index_stops_no_log_from_being_made(june, ask, tmp_path):
    with closing(sqlite3.connect(index_path())) as other:
        other.execute("BEGIN EXCLUSIVE")
        new_log(tmp_path)
    assert len(ask("logs")) == 2


def test_the_released_list_of_recent_logs_is_taken_in(june, ask, own_folders):
    for path in own_folders.glob("logbook*"):
        path.unlink()
    assert (own_folders / "recent-logs.txt").read_text() == f"{june}\n" and len(ask("find")) == 3
    (own_folders / "recent-logs.txt").unlink()
    assert len(ask("find")) == 3


def test_what_is_no_log_is_named_and_not_listed(tmp_path, ask, capsys):
    (tmp_path / "notes.adi").write_text("hello\n")
    assert main(["remember", str(tmp_path / "notes.adi")]) == 1
    assert "Not taken in: notes.adi" in capsys.readouterr().err and ask("logs") == []


def test_found_qsos_are_written_whole_and_replace_no_file(june, tmp_path, capsys):
    command = ["find", "w2zz", "--format", "adif", "-o", str(tmp_path / "out.adi")]
    assert main(command) == 0 and main(command) == 1 and main([*command[:-1], str(june), "--force"]) == 1
    qsos = adif_io.read_from_file(tmp_path / "out.adi")[0]
    assert [(qso["TIME_ON"], qso["NAME"]) for qso in qsos] == [("140130", "Joe"), ("140245", "Joe")]
    capsys.readouterr()
    assert main(["find", "n2yy", "--format", "csv"]) == 0
    assert capsys.readouterr().out.splitlines()[1] == f"2027-07-04,00:00:10,N2YY/R,2m,SSB,FN31,FN30,,,{june},,"


def test_a_card_keeps_places_apart_and_puts_the_call_history_first(tmp_path, ask, own_folders):
    (tmp_path / "history").write_text("!!Order!!,Call,Name,Loc1,UserText\nW2ZZ,Joe,FN32JP,ABD9\nG4XX/P,,IO93FB,\n")
    (own_folders / "settings.toml").write_text(f"[files]\ncall_history = ['{tmp_path / 'history'}']")
    summit = {"GRIDSQUARE": "IO84LM", "SOTA_REF": "G/LD-001"}
    qsos = ("W2ZZ", "20250101 1200", "23cm", {"GRIDSQUARE": "FN33"}), ("G4XX", "20250101 1201", "2m", summit)
    assert main(["remember", str(adif(tmp_path / "old.adi", *qsos))]) == 0
    joe, home, portable, rover = ask("lookup", "W2ZZ", "G4XX", "G4XX/P", "W2ZZ/R")
    assert (joe["name"], joe["locator"], joe["other_locators"], joe["qsos"]) == ("Joe", "FN32JP", ["FN33"], 1)
    assert joe["bands"] == ["6m", "2m", "70cm", "33cm", "23cm"]
    assert (home["locator"], portable["locator"], rover["locator"]) == (None, "IO93FB", None)


def test_a_lifetime_file_is_taken_whole_and_searched_as_people_type(tmp_path, ask):
    qsos = [("G4XX", f"20250101 12{n:02}", "2m", {"STATION_CALLSIGN": f"K{n}AB"}) for n in range(12)]
    qsos += [("EA1XX", "20250102 1200", "2m", {"NAME": "José", "SOTA_REF": "G/LD-001", "PROP_MODE": "SAT"})]
    assert main(["remember", str(adif(tmp_path / "all.adi", *qsos))]) == 0
    counts = {"g4xx": 12, "jose": 1, "g/ld001": 1, "G/LD-002": 0, "\udcff": 0}
    assert {word: len(ask("find", word)) for word in counts} == counts
    assert ask("lookup", "EA1XX")[0]["bands"] == []


def test_a_remark_is_bands_only_if_it_is_nothing_else():
    assert bands_in_remark("abcd9e") == ("6m", "2m", "1.25m", "70cm", "33cm", "23cm")
    assert bands_in_remark("50 144, 1296") == ("6m", "2m", "23cm")
    assert [bands_in_remark(text) for text in ("DEAD", "BAD", "a big signal", "ABC club")] == [()] * 4


@pytest.mark.parametrize("name", ["n3fjp-aclog", "wsjtx-matir", "ki2d-n1mm", "va2iw-2023-jan-vhf", "fle-sota"])
def test_real_logs_give_the_cards_that_another_reader_finds_in_them(name, ask):
    path = real_data(f"adif/{name}.adi")
    records = re.split("(?i)<eor>", re.split("(?i)<eoh>", path.read_text("latin-1"))[-1])[:-1]
    qsos = [
        {
            found[1].upper(): record[found.end() :][: int(found[2])]
            for found in re.finditer(r"<(\w+):(\d+)[^>]*>", record)
        }
        for record in records
    ]
    assert main(["remember", str(path)]) == 0 and len(ask("find")) == len(qsos)
    calls = {qso["CALL"] for qso in qsos}
    for card in ask("lookup", *calls - {part for call in calls if "/" in call for part in (call, *call.split("/"))}):
        own = [qso for qso in qsos if qso["CALL"] == card["call"]]
        assert (card["qsos"], set(card["bands"])) == (len(own), {qso["BAND"].lower() for qso in own})
        at_home = [qso for qso in own if not qso.keys() & {"SOTA_REF", "POTA_REF", "SIG_INFO"}]
        assert card["locator"] in ({qso["GRIDSQUARE"].upper() for qso in at_home if qso.get("GRIDSQUARE")} or {None})
        assert card["name"] in ({qso["NAME"] for qso in own if qso.get("NAME")} or {None})


def cabrillo(path, *qsos):
    lines = (f"QSO: 50 {mode} 2023-01-22 {time} K1ABC/R FN31 {call} EM80" for mode, time, call in qsos)
    path.write_text(
        "\n".join(["START-OF-LOG: 3.0", "CONTEST: ARRL-VHF-JAN", "CALLSIGN: K1ABC/R", *lines, "END-OF-LOG:"])
    )
    return path


def test_files_complete_each_other_until_one_is_forgotten(tmp_path, ask, capsys):
    cabrillo(tmp_path / "a.cbr", ("DG", "0256", "W2TTT"), ("PH", "0300", "W1XX"))
    exact = adif(tmp_path / "a.adi", ("W2TTT", "20230122 0256", "6m", {"MODE": "FT8"}))
    assert main(["remember", str(tmp_path)]) == 0
    assert [(qso["mode"], qso["grid"]) for qso in ask("find", "ft8")] == [("FT8", "EM80")]
    assert [len(ask("find", *words.split())) for words in ("50 ssb w1xx", "dg", "ph", "cw")] == [1, 1, 1, 0]
    assert main(["find", "w2ttt", "--format", "adif"]) == 0
    [qso] = adif_io.read_from_string(capsys.readouterr().out)[0]
    assert (qso["MODE"], qso["GRIDSQUARE"]) == ("FT8", "EM80")
    assert main(["remember", "--forget", str(exact)]) == 0 and ask("find", "w2ttt")[0]["mode"] == "DG"


def test_a_band_needs_no_unit(tmp_path, ask):
    bands = "80m", "40m", "20m", "10m", "6m", "2m", "23cm", "13cm", "6cm", "3cm"
    assert main(["remember", str(adif(tmp_path / "a.adi", *(("G4XX", "20250101 1200", each) for each in bands)))]) == 0
    wanted = {"20": "20m", "40": "40m", "14": "20m", "3.5": "80m", "6": "6m", "2": "2m", "23": "23cm", "1.2": "23cm"}
    wanted["10"] = "10m 3cm"
    assert {word: " ".join(sorted(qso["band"] for qso in ask("find", word))) for word in wanted} == wanted


def test_operators_are_shown_and_found(tmp_path, ask, capsys):
    qsos = (("G4XX", "20250101 1200", "2m", {"OPERATOR": each}) for each in ("M0ABC", "M0DEF"))
    assert main(["remember", str(adif(tmp_path / "a.adi", *qsos, ("M0ABC", "20250102 1200", "2m")))]) == 0
    assert [len(ask("find", word)) for word in ("m0abc", "m0def", "g4xx")] == [2, 1, 2]
    assert main(["find", "m0def"]) == 0 and "by M0DEF" in capsys.readouterr().out
    assert main(["find", "m0def", "--format", "csv"]) == 0 and capsys.readouterr().out.strip().endswith(",M0DEF,")


def test_csv_ends_with_the_own_references_from_all_files(tmp_path, capsys):
    for name, own in (("s.adi", {"MY_SOTA_REF": "G/LD-003"}), ("p.adi", {"MY_POTA_REF": "GB-0001"})):
        first = [("G4YY", "20250101 1100", "2m")] * (name == "p.adi")  # or one is taken for a copy of the other
        assert main(["remember", str(adif(tmp_path / name, *first, ("G4XX", "20250101 1200", "2m", own)))]) == 0
    capsys.readouterr()
    assert main(["find", "g/ld-3", "--format", "csv"]) == 0
    titles, row = (line.split(",")[-1] for line in capsys.readouterr().out.splitlines())
    assert (titles, sorted(row.split())) == ("My references", ["G/LD-003", "GB-0001"])


def test_a_spoilt_serial_is_no_qso(ask):
    assert main(["remember", str(real_data("edi/spec-example-OZ1FDJ.edi"))]) == 0
    assert ask("find", "error") == [] != ask("find")


def test_a_folder_gives_its_log_texts_and_names_the_rest(tmp_path, ask, capsys):
    (folder := tmp_path / "hills").mkdir()
    (folder / "fle.txt").write_text("mycall M0ABC\ndate 2025-01-01\n40m cw\n1200 g4xx\n")
    (folder / "sota.csv").write_text("V2,M0ABC/P,G/LD-001,02/01/25,1200,144MHz,FM,G4YY\n")
    (folder / "notes.txt").write_text("Take gloves\n")
    assert main(["remember", str(folder)]) == 0 and f"Passed over in {folder}: notes.txt." in capsys.readouterr().err
    assert [qso["call"] for qso in ask("find")] == ["G4YY", "G4XX"]


@pytest.mark.parametrize("is_corrected_first", [False, True])
def test_another_programs_file_is_followed_when_it_moves(tmp_path, ask, is_corrected_first):
    old = cabrillo(tmp_path / "a.cbr", ("PH", "0256", "W2TTT"), ("PH", "0300", "W1XX"))
    assert main(["remember", str(old)]) == 0
    moved = old.rename(tmp_path / "moved.log")
    assert is_corrected_first or main(["remember", str(moved)]) == 0
    moved.write_text(moved.read_text().replace("W2TTT", "W2TT"))
    assert main(["remember", str(moved)]) == 0
    for _ in ("as kept", "as rebuilt"):
        assert [file["path"] for file in ask("logs")] == [str(moved)]
        assert [qso["call"] for qso in ask("find")] == ["W1XX", "W2TT"]
        index_path().unlink()


def test_logs_shows_both_days_and_marks_an_export(june, tmp_path, capsys):
    assert main(["export", str(june), "--format", "adif", "-o", str(tmp_path / "a.adi")]) == 0
    assert main(["remember", str(tmp_path / "a.adi")]) == 0 and capsys.readouterr() and main(["logs"]) == 0
    export, log = capsys.readouterr().out.splitlines()
    assert export.endswith("a.adi  export  (all also in another file)")
    assert log.startswith("2027-07-03 to 2027-07-04") and log.endswith(str(june))


def test_an_emptied_copy_takes_no_qso_from_its_original(june, ask, tmp_path):
    with LogFile.open(template := shutil.copy(june, tmp_path / "next.gridhop")) as file:
        file.amend(Amendment("a delete", list(file.qsos.values()), lambda _: None))
    assert main(["remember", str(template)]) == 0 and len(ask("find")) == 3
    june.unlink()
    assert len(ask("find")) == 3
