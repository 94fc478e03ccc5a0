"""The commands on distance logs. From JO65FR, JO65ER is 6 points and JO42LT is 396."""

import subprocess
import sys

import pytest

from support.log_files import edi, gridhop, saved, stored_log
from support.machine import ROOT

NEAR, FAR = "260502;1400;OZ2XX;1;59;001;59;006;;JO65ER;6;;N;N;", "260503;1300;DL1XX;2;599;002;559;010;;JO42LT;396;;N;N;"


def may(*records, **keys):
    return edi(*records, **{"TName": "IARU Region 1 Subregional", "TDate": "20260502;20260503"} | keys)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: gridhop(capsys, *words)


@pytest.fixture
def two_bands(run, tmp_path):
    headers = ("--header", "RHBBS=op@example.org", "--header", "SPowe=100", "--header", "SAnte=144: 9 el")
    run("new", "may.gridhop", "--contest", "iaru-r1-subregional", "--call", "OZ1ABC", *headers)
    run("import", "may.gridhop", saved(tmp_path / "in-2.txt", may(NEAR, FAR)))
    run("import", "may.gridhop", saved(tmp_path / "in-70.txt", may(NEAR, PBand="432 MHz")))
    return "may.gridhop"


def test_an_empty_log_takes_the_running_of_its_first_import_and_a_second_adds_nothing(run, two_bands, tmp_path):
    assert str(stored_log(tmp_path / two_bands).period) == "2026-05-02 1400 to 2026-05-03 1359 UTC"
    assert "0 QSOs added, 2 already in the log" in run("import", two_bands, "in-2.txt").out


def test_import_names_a_locator_that_differs_in_its_last_letter(run, two_bands, tmp_path):
    other = saved(tmp_path / "other.edi", may(NEAR.replace("JO65ER", "JO65ES")))
    assert "received JO65ES, not JO65ER" in run("import", two_bands, other).err


def test_score_gives_kilometres_each_bands_entry_and_the_best_dx(run, two_bands):
    text = " ".join(run("score", two_bands).out.split())
    assert "144 2 402 402 432 1 6 6" in text and "144: 402; 432: 6" in text and "multiplier" not in text
    assert "Score: 408" in text and "Best DX: DL1XX in JO42LT, 396 km on 144" in text
    result = run("score", two_bands, "--json").json
    assert (result["points"], result["multipliers"], result["score"], result["km"]) == (408, 1, 408, 408)
    assert result["best_dx"] == {"call": "DL1XX", "grid": "JO42LT", "km": 396}
    assert [(band["band"], band["points"]) for band in result["bands"]] == [("2m", 402), ("70cm", 6)]
    assert [result["qsos"][-1][key] for key in ("my_grid", "grid", "km")] == ["JO65FR", "JO42LT", 396]


@pytest.mark.parametrize(
    ("flags", "start"),
    [((), "OZ1ABC"), (("-o", "new/"), "new/OZ1ABC"), (("-o", "new"), "new/OZ1ABC"), (("-o", "may.edi"), "may")],
)
def test_export_writes_a_file_for_each_band(run, two_bands, tmp_path, flags, start):
    assert run("export", two_bands, *flags).status == 0
    names = [f"{start}-145MHz.edi", f"{start}-435MHz.edi"]
    assert sorted(path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.edi")) == names
    assert [run("score", name, "--json").json["score"] for name in names] == [402, 6]


def test_one_band_takes_the_name_given_and_never_that_of_the_file_being_read(run, two_bands, tmp_path):
    assert run("export", "in-2.txt", "--format", "edi", "-o", "mine.edi").out == "Wrote mine.edi\n"
    source = saved(tmp_path / "OZ1ABC-145MHz.edi", may(NEAR))
    assert "is the file being read" in run("export", source).err and source.read_text() == may(NEAR)
    assert "makes 2 EDI files, one for each band; give -o a folder" in run("export", two_bands, "-o", "-").err


def test_check_knows_the_headers_of_each_band_and_the_deadline(run, two_bands):
    result = run("check", two_bands)
    assert result.status == 1 and result.out.count("FAULT") == 1 and "SAnte (antenna) is missing for 432" in result.out
    assert "Deadline: 2026-05-06 2359 UTC" in result.out and "OZ1ABC-145MHz.edi, OZ1ABC-435MHz.edi" in result.out


@pytest.mark.parametrize(("claim", "is_named"), [(394, True), (395, False), (396, False), (397, False), (398, True)])
def test_check_names_a_claim_that_is_more_than_a_kilometre_off(run, tmp_path, claim, is_named):
    result = run("check", saved(tmp_path / "a.edi", may(NEAR, FAR.replace(";396;", f";{claim};"))))
    assert (f"DL1XX in JO42LT claims {claim}, and is worth 396" in result.out) is is_named
    assert (result.status, "note" in result.out) == (0, is_named)


@pytest.mark.parametrize(
    ("keys", "finding"),
    [
        ({"RHBBS": ""}, "FAULT  RHBBS (the mail address) is missing"),
        ({"SPowe": ""}, "FAULT  SPowe (power in watts) is missing"),
        ({"PSect": "MO"}, "FAULT  MOpe1 (the operators) is missing"),
        ({"PSect": ""}, "FAULT  PSect is missing"),
        ({"PCall": ""}, "FAULT  the log has no call of its own"),
        ({"PWWLo": "JO65"}, 'FAULT  PWWLo is "JO65"; it must be the own locator, in 6 characters'),
        ({"PSect": "Open"}, 'note   PSect is "Open"; the log is scored as Single-op'),
        ({"TDate": "20260307;20260308"}, "note   TDate should be 20260502;20260503"),
        ({"CQSOP": "405"}, "note   CQSOP claims 405 points, and the QSOs are worth 402"),
        ({"CToSc": "804"}, "note   CToSc claims 804, and the QSOs score 402"),
    ],
)
def test_check_reads_the_headers_of_a_file(run, tmp_path, keys, finding):
    assert finding in run("check", saved(tmp_path / "a.edi", may(NEAR, FAR, **keys))).out


def test_check_names_an_unmarked_dupe_a_short_locator_and_a_second_site(run, two_bands, tmp_path):
    again = NEAR.replace("1400", "1500").replace(";001;", ";003;")
    out = run("check", saved(tmp_path / "a.edi", may(NEAR, again, FAR.replace("JO42LT", "JO42")))).out
    assert "a dupe should be marked D and claim 0" in out and '"JO42", where six characters are needed' in out
    run("import", two_bands, saved(tmp_path / "b.edi", may(FAR, PBand="432 MHz", PWWLo="JO65FS")))
    assert "a station keeps one locator: most QSOs were made from JO65FR" in run("check", two_bands).out


def test_scoring_another_format_loads_nothing_of_edi():
    command = [sys.executable, "-X", "importtime", "-m", "gridhop", "score", "examples/K1ABC-R.cbr"]
    imported = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True).stderr
    assert "gridhop.formats.cabrillo" in imported and "gridhop.formats.edi" not in imported


def test_a_listeners_number_is_taken_for_a_stored_log(run):
    run("new", "swl.gridhop", "--contest", "bucuresti", "--call", "YO9-123", "--category", "listener")
    assert run("score", "swl.gridhop", "--call", "yo9-124", "--json").json["call"] == "YO9-124"
    assert "is not a call" in run("score", "swl.gridhop", "--call", "YO9-124", "--category", "checklog").err
