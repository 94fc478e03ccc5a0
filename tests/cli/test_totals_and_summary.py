"""Totals by band, the summary for 3830, and what the commands make of two weekends."""

import json
from dataclasses import replace

import pytest

from gridhop.check.log import check
from gridhop.cli.main import main
from gridhop.contests.catalogue import all_contests
from gridhop.formats.headers import entry_headers
from support.log_files import read

ROVE = """CONTEST: ARRL-VHF-JUN
CALLSIGN: K1ABC/R
CATEGORY-STATION: ROVER
CLUB: Hilltop Club
EMAIL: k1abc@example.org
QSO: 144 PH 2026-06-13 1800 K1ABC/R FN31 W1XX FN31
QSO: 432 CW 2026-06-13 1805 K1ABC/R FN31 W1XX FN31
QSO: 144 PH 2026-06-13 2000 K1ABC/R FN32 W1XX FN31
QSO: 144 PH 2026-06-13 2010 K1ABC/R FN32 W2XX FN20
QSO: 144 PH 2026-06-13 2011 K1ABC/R FN32 W2XX FN20
"""
TEN = """START-OF-LOG: 3.0
CONTEST: ARRL-10-GHZ
CALLSIGN: {me}
LOCATION: CT
CATEGORY-OPERATOR: SINGLE-OP
CATEGORY-BAND: ALL
QSO: 10G CW 2026-08-15 1005 {me} {0} {you} {1}
QSO: 10G CW 2026-08-15 1200 {me} {2} {you} {3}
QSO: 10G CW 2026-09-19 1400 {me} {4} {you} {5}
QSO: 24G CW 2026-09-19 1410 {me} {4} {you} {5}
END-OF-LOG:
"""
MOVER = TEN.format("FN31AA", "FN32AA", "FN31AD", "FN32AA", "FN31AE", "FN32AA", me="K1ABC", you="W1XX")
STAYER = TEN.format("FN32AA", "FN31AA", "FN32AA", "FN31AD", "FN32AA", "FN31AE", me="W1XX", you="K1ABC")


@pytest.fixture
def printed(tmp_path, capsys):
    def printed(text, command, *flags):
        (path := tmp_path / "in.cbr").write_text(text)
        assert main([command, str(path), *flags]) == 0
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]

    return printed


def test_a_rovers_bands_add_up_with_its_grids_activated_apart(printed):
    assert {"All 144 3 3 2", "432 1 2 1", "Grid activated 2", "Total 4 5 5"} <= set(printed(ROVE, "score"))
    result = json.loads(printed(ROVE, "score", "--json")[0])
    assert [tuple(each.values()) for each in result["bands"]] == [("2m", 3, 3, 2), ("70cm", 1, 2, 1)]
    assert result["own_multipliers"] == {"grid activated": 2}


def test_a_rovers_summary(printed):
    lines = printed(ROVE, "export", "--format", "summary", "-o", "-")
    assert {"Call: K1ABC/R", "Club: Hilltop Club", "Grids activated: 2 (FN31 FN32)"} <= set(lines)
    assert {"Band CW PH QSOs Points Mults", "144 0 3 3 3 2", "Total 1 3 4 5 5"} <= set(lines)
    assert lines[-1] == "5 points x 5 multipliers = 25" and "example.org" not in str(lines)
    assert any(line.startswith("Operating time: 0:16") for line in lines)


@pytest.mark.parametrize(
    ("category", "operators", "disagree"),
    [("SINGLE-OP", "K1ABC W1OP", True), ("MULTI-OP", "K1ABC W1OP", False), ("SINGLE-OP", "K1ABC @W1OP", False)],
)
def test_the_summary_says_when_its_operators_and_its_category_disagree(printed, category, operators, disagree):
    text = f"CATEGORY-OPERATOR: {category}\nOPERATORS: {operators}\n{ROVE}"
    lines = printed(text, "export", "--format", "summary", "-o", "-")
    assert ("2 operators are listed, but the entry is single-op" in str(lines)) == disagree


def test_the_summary_of_10_ghz_has_each_bands_calls_and_best_dx(printed):
    lines = printed(MOVER, "export", "--format", "summary", "-o", "-")
    assert {"Band QSOs km Points Calls Best km", "10G 2 204 304 1 111", "24G 1 93 286 1 93", "Score: 590"} <= set(lines)


@pytest.mark.parametrize("contest", all_contests()[0], ids=lambda contest: contest.id)
def test_every_contests_summary_has_the_score_of_its_example(contest, printed):
    examples = contest.values.get("examples") or [{"cabrillo": ROVE}]
    flags = "--contest", contest.id
    lines = printed(examples[0]["cabrillo"], "export", *flags, "--format", "summary", "-o", "-")
    score = json.loads(printed(examples[0]["cabrillo"], "score", *flags, "--json")[0])["score"]
    wanted = (f"Score: {score:,}", f"= {score:,}") if contest.rules().is_contest else "144: 4; 432: 1"
    assert any(line.endswith(wanted) for line in lines)


def test_one_who_moves_needs_no_r_and_check_says_why_a_dupe_is_one(printed):
    assert "neither end has moved 16 km" in " ".join(printed(MOVER, "check"))
    assert "/R" not in " ".join(printed(MOVER, "check") + printed(STAYER, "check"))


def test_the_page_draws_each_weekend_apart(printed):
    page = " ".join(printed(MOVER, "export", "--format", "html", "-o", "-"))
    assert page.count('<svg class="chart"') == 2 and "15 August 2026 and 19 September 2026" in page
    assert "Sat 19 Sep 1400" in page


def test_the_judge_takes_both_weekends_and_a_lost_qso_frees_its_site(tmp_path, capsys):
    (tmp_path / "K1ABC.cbr").write_text(MOVER.replace("1005 K1ABC FN31AA W1XX FN32AA", "1005 K1ABC FN31AA W1XX FN32AB"))
    (tmp_path / "W1XX.cbr").write_text(STAYER)
    assert main(["judge", str(tmp_path), "--contest", "arrl-10g", "--json"]) == 0
    results = json.loads(capsys.readouterr().out)
    # From FN31AD it is 97 km, and FN31AE is then no move on 10G.
    assert {each["call"]: each["score"] for each in results["entries"]} == {"W1XX": 590, "K1ABC": 197 + 286}
    assert not results["problems"]


@pytest.mark.parametrize(
    ("by", "listed"),
    [
        (("", "", "", "W1PAR"), "K1ABC W1PAR"),
        (("W1PAR", "W1PAR", "W1PAR", ""), "W1PAR K1ABC"),
        (("", *["W1PAR"] * 3), "W1PAR"),
    ],
)
def test_a_guest_who_made_only_some_of_the_qsos_does_not_hide_the_owner(by, listed):
    log = read("CATEGORY-OPERATOR: SINGLE-OP\n" + ROVE).log
    log = log.with_qsos([replace(qso, operator=call) for qso, call in zip(log.qsos[:4], by, strict=True)])
    assert entry_headers(log)["OPERATORS"] == listed
    assert any("no operator is named" in each.text for each in check(log)) == (listed == "W1PAR")
