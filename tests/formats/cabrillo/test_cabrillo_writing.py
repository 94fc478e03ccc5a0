from dataclasses import replace
from datetime import UTC, datetime

import pytest
from cabrillo.parser import parse_log_text

from gridhop.contests.scorer import score
from gridhop.formats.cabrillo.writer import write_cabrillo
from support.log_files import AM, BUCURESTI, ROVER, VHF, WPX, log_of, read, with_entry, with_qso

VHF_QSO = "144 PH 2026-07-04 1826 K1ABC/R FN31 W1XX FN42"
WPX_QSO = "14084 RY 2023-02-11 0711 K1ABC 599 1 DL1XX 599 123"
BUCURESTI_QSO = "3525 CW 2012-03-19 1601 YO3AAA 599 1 XA YO8BBB 599 4 IS"
AM_QSO = "7150 PH 2023-11-18 1701 CX2DA 59001 CA CX1AA 59004 MO"


def qso_lines(log):
    return [line for line in write_cabrillo(log).splitlines() if line.startswith(("QSO:", "X-QSO:"))]


@pytest.mark.parametrize(
    ("headers", "line"),
    [
        (ROVER, "QSO:   144 PH 2026-07-04 1826 K1ABC/R       FN31   W1XX          FN42"),
        (BUCURESTI, "QSO:  3525 CW 2012-03-19 1601 YO3AAA        599 001 XA YO8BBB        599 004 IS"),
        (AM, "QSO:  7150 PH 2023-11-18 1701 CX2DA         59001 CA CX1AA         59004 MO"),
        (
            "CONTEST: CQ-WPX-RTTY\nCATEGORY: MULTI-TWO",
            "QSO: 14084 RY 2023-02-11 0711 K1ABC         599 0001   DL1XX         599 0123   0",
        ),
    ],
)
def test_a_line_is_laid_out_as_the_sponsor_shows_it(headers, line):
    assert qso_lines(log_of(headers, " ".join(line.split()[1:]))) == [line]


def test_an_independent_parser_takes_the_2005_edition():
    log = log_of(
        "CONTEST: CQ-VHF\nCALLSIGN: K1ABC/R\nLOCATION: CT",
        "144 PH 2005-07-16 1826 K1ABC/R FN31 W1XX FN42",
        "50 CW 2005-07-16 1926 K1ABC/R FN32 W1XX FN42",
    )
    parsed = parse_log_text(write_cabrillo(log))
    assert (parsed.contest, parsed.category_station, parsed.claimed_score) == ("CQ-VHF", "ROVER", (2 + 1) * 2)
    assert [(q.freq, q.de_exch, q.dx_call) for q in parsed.qso] == [("144", ["FN31"], "W1XX"), ("50", ["FN32"], "W1XX")]


def test_2026_has_its_own_header_values():
    log = log_of("CONTEST: CQ-VHF-DIGI\nCATEGORY-OPERATOR: HILLTOPPER", "50 RY 2026-07-18 1500 G4XX IO91 F5YY JN18")
    lines = write_cabrillo(log).splitlines()
    assert {"CATEGORY-OPERATOR: HILLTOPPER", "CATEGORY-MODE: DG", "LOCATION: DX"} <= set(lines)
    assert not [line for line in lines if line.startswith(("CATEGORY-TIME", "X-"))]
    assert qso_lines(log)[0].split()[2] == "DG"


def test_vhf_has_the_band_and_four_characters():
    log = with_qso(log_of(ROVER, VHF_QSO), 0, frequency_hz=144_200_000, sent={"grid": "FN31PR", "report": "59"})
    assert qso_lines(log)[0].split()[1:] == VHF_QSO.split()


def test_hf_has_rounded_khz_and_rtty_is_ry():
    log = with_qso(log_of(WPX, WPX_QSO), 0, band="15m", frequency_hz=21_049_990, mode="RTTY")
    assert qso_lines(log)[0].split()[1:3] == ["21050", "RY"]


def test_a_long_call_keeps_a_blank_beside_it():
    log = with_qso(log_of(WPX, WPX_QSO), 0, call="VP2E/DL1ABCD/QRP")
    assert qso_lines(log)[0].split()[7:] == ["0001", "VP2E/DL1ABCD/QRP", "599", "0123"]


def test_half_an_exchange_shifts_no_column():
    log = with_qso(log_of(BUCURESTI, BUCURESTI_QSO), 0, sent={"report": "599", "code": "XA"}, received={"code": "IS"})
    assert qso_lines(log)[0].split()[5:] == ["YO3AAA", "599", "-", "XA", "YO8BBB", "-", "-", "IS"]


def test_a_repeat_is_marked_where_the_sponsor_asks():
    first, second = qso_lines(log_of(AM, AM_QSO, AM_QSO.replace("1701", "1730")))
    assert (first.split()[-1], second.split()[-1]) == ("MO", "DUPLICADO")


@pytest.mark.parametrize(
    ("headers", "qso", "changes"),
    [
        (AM, AM_QSO, {"mode": "SSB"}),
        (BUCURESTI, BUCURESTI_QSO, {"mode": "FT8", "frequency_hz": 3_580_000}),
        (BUCURESTI, BUCURESTI_QSO, {"frequency_hz": 3_500_200}),
        (ROVER, VHF_QSO, {"sent": {}}),
        (ROVER, VHF_QSO, {"received": {"grid": "FN42ZZ"}}),
        (ROVER, VHF_QSO, {"excluded": True}),
    ],
)
def test_a_qso_whose_line_would_hide_why_it_scores_nothing_is_an_x_qso(headers, qso, changes):
    log = with_qso(log_of(headers, qso), 0, **changes)
    assert qso_lines(log)[0].startswith("X-QSO: ")
    assert score(read(write_cabrillo(log)).log).points == score(log).points == 0


def test_a_moved_period_and_a_chosen_edition_read_back():
    start = datetime(2024, 5, 5, 7, tzinfo=UTC)
    qsos = (
        f"7044 RY 2024-05-05 {time} K1ABC 599 1 {call} 599 1" for time, call in [("0659", "W7XX"), ("0701", "W8XX")]
    )
    log = log_of(WPX, *qsos, start=start, edition=2009)
    back = read(write_cabrillo(log)).log
    assert (back.period.start, back.rules.edition, score(back).score) == (start, 2009, 1)
    assert "\nX-" not in write_cabrillo(log_of(WPX, WPX_QSO))


def test_headers_are_ascii_wrapped_and_cannot_forge_a_line():
    headers = {
        "NAME": "Åke Öberg\r\nEND-OF-LOG:",
        "SOAPBOX": "word " * 20 + "\nQSO: 50 PH\x1b[2J",
        "CALLSIGN": "W9ZZ",
        "QSO": "144 PH",
    }
    lines = write_cabrillo(with_entry(log_of(VHF), headers=headers)).encode("ascii").decode().splitlines()
    assert "NAME: Ake Oberg END-OF-LOG:" in lines
    soapbox = [line.removeprefix("SOAPBOX: ") for line in lines if line.startswith("SOAPBOX")]
    assert soapbox == [" ".join(["word"] * 15), " ".join(["word"] * 5), "QSO: 50 PH [2J"]
    assert [line for line in lines if line.startswith(("QSO", "END", "CALLSIGN"))] == ["CALLSIGN: W1XX", "END-OF-LOG:"]


def test_soapbox_adds_up_and_does_not_grow_on_the_way_back():
    log = log_of(BUCURESTI, BUCURESTI_QSO)
    log = replace(log, entry=replace(log.entry, category="qrp", choices={"mode": "CW"}, headers={"SOAPBOX": "73"}))
    text = write_cabrillo(log)
    assert "SOAPBOX: CATEGORY A QRP\nSOAPBOX: RANKING G CW\nSOAPBOX: 73\n" in text
    assert write_cabrillo(read(text).log) == text


def test_a_log_with_one_band_is_declared_single_band():
    assert "CATEGORY-BAND: 20M\n" in write_cabrillo(log_of(WPX, WPX_QSO))
