"""What other programs put in their files: other units, other stations' QSOs, and their own spellings."""

import adif_io
import pytest

from gridhop.contests.scorer import score
from gridhop.formats.adif.writer import write_adif
from gridhop.formats.cabrillo.writer import write_cabrillo
from support.log_files import ROVER, adif, cabrillo, gridhop, log_of, read, saved, store, stored_log

JUNE = {"qso_date": "20260613", "time_on": "1900", "contest_id": "ARRL-VHF-JUN"}
JUNE_ROVER = "CONTEST: ARRL-VHF-JUN\nCALLSIGN: K1ABC/R\nCATEGORY-STATION: ROVER"


def record(**changes):
    return adif(**JUNE | {"gridsquare": "FN42", "my_gridsquare": "FN31", "station_callsign": "K1ABC/R"} | changes)


def test_a_frequency_in_khz_is_read_as_that_with_one_warning():
    reading = read("".join(record(band="", freq=freq) for freq in ("144200.000", "432100", "1296100", "50313")))
    tuned = [(qso.band, qso.frequency_hz) for qso in reading.log.qsos]
    assert tuned == [("2m", 144_200_000), ("70cm", 432_100_000), ("23cm", 1_296_100_000), ("6m", 50_313_000)]
    assert score(reading.log).points == 1 + 2 + 3 + 1
    assert reading.problems == ("log.txt line 1: the frequency should be in MHz, but is read as kHz (4 QSOs in all)",)


@pytest.mark.parametrize(
    ("band", "freq", "expected"),
    [
        ("2m", "144200", ("2m", 144_200_000)),
        ("2mm", "144200", ("2mm", 144_200_000_000)),
        ("", "134928.1", ("2mm", 134_928_100_000)),
        ("23cm", "144.1", ("23cm", None)),  # a transverter's IF
        ("", "10.136", ("30m", 10_136_000)),
        ("", "10368,1", ("3cm", 10_368_100_000)),
    ],
)
def test_the_band_wins_and_a_true_microwave_frequency_stands(band, freq, expected):
    [qso] = read(record(band=band, freq=freq)).log.qsos
    assert (qso.band, qso.frequency_hz) == expected


SHARED = (
    record(call="W1AA")
    + record(call="W1BB", station_callsign="k1abc")
    + record(call="W1CC", station_callsign="N1OTH", my_gridsquare="EM73")
    + record(call="W1DD", station_callsign="", operator="W9OP")
)


def test_another_stations_qso_is_left_out_counted_and_named():
    reading = read(SHARED)
    assert [(qso.call, qso.my_grid) for qso in reading.log.qsos] == [
        (call, "FN31") for call in ("W1AA", "W1BB", "W1DD")
    ]
    assert (reading.log.entry.call, reading.problems) == (
        "K1ABC/R",
        ("log.txt line 3: 1 QSO left out (made by N1OTH): W1CC",),
    )


def test_the_call_given_chooses_among_a_files_stations_or_renames_its_only_one():
    assert [qso.call for qso in read(SHARED, call="n1oth").log.qsos] == ["W1CC", "W1DD"]
    log = read(record(), call="W9ZZ/R").log
    assert (log.entry.call, len(log.qsos)) == ("W9ZZ/R", 1)


def test_a_file_is_of_the_station_that_was_in_the_contest_not_the_one_with_most_old_qsos():
    old = record(station_callsign="N1OTH", qso_date="20260101") * 3
    assert read(old + record()).log.entry.call == "K1ABC/R"


def test_many_other_stations_get_one_line():
    reading = read(record() * 2 + "".join(record(station_callsign=f"N{number}AA") for number in range(12)))
    assert (len(reading.problems), reading.left_out) == (1, {"of 12 other stations": 12})


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"prop_mode": "SAT"}, "by satellite"),
        ({"sat_name": "SO-50"}, "by satellite"),
        ({"prop_mode": "rpt"}, "through a repeater"),
        ({"prop_mode": "ECH"}, "over the internet"),
        ({"swl": "Y"}, "only heard"),
        ({"station_callsign": "N1OTH"}, "made by N1OTH"),
    ],
)
def test_score_and_import_leave_out_what_is_no_contest_qso_of_ours(tmp_path, capsys, fields, why):
    file = saved(tmp_path / "wsjtx.adi", record(prop_mode="EME", swl="N") + record(call="N2YY", **fields))
    scored = gridhop(capsys, "score", file, "--json")
    assert ([qso["call"] for qso in scored.json["qsos"]], f"1 QSO left out ({why}): N2YY" in scored.err) == (
        ["W1XX"],
        True,
    )
    log = store(tmp_path / "rove.db", log_of(JUNE_ROVER, "50 PH 2026-06-13 1830 K1ABC/R FN31 K3ZZ FN20"))
    assert f"1 QSO added, 0 already in the log, 1 left out ({why})" in gridhop(capsys, "import", log, file).out
    assert [qso.call for qso in stored_log(log).qsos] == ["K3ZZ", "W1XX"]


def test_a_hashed_call_and_a_slashed_zero_score_and_are_exported_plain():
    log = read(record(call="<W1XX/R>") + record(call="WØXX")).log
    assert score(log).points == 2
    assert [line.split()[7] for line in write_cabrillo(log).splitlines() if line[:4] == "QSO:"] == ["W1XX/R", "W0XX"]


@pytest.mark.parametrize(
    ("mode", "submode", "written"),
    [
        ("MFSK", "FT2", ("MFSK", "FT2")),
        ("FT2", "", ("MFSK", "FT2")),
        ("DIGITALVOICE", "C4FM", ("DIGITALVOICE", "C4FM")),
        ("C4FM", "", ("DIGITALVOICE", "C4FM")),
        ("JT65", "JT65B", ("JT65", "JT65B")),
        ("MFSK", "FT99", ("MFSK", "FT99")),
        ("FT8", "USB", ("FT8", None)),
    ],
)
def test_a_submode_scores_is_kept_and_is_written_as_adif_has_it(mode, submode, written):
    log = read(record(mode=mode, submode=submode)).log
    [qso], _ = adif_io.read_from_string(text := write_adif(log, log.qsos))
    assert (score(log).points, qso["MODE"], qso.get("SUBMODE")) == (1, *written)
    assert read(text).log.qsos[0].mode == log.qsos[0].mode


def test_a_station_on_a_line_has_both_its_grids_named():
    theirs, ours = record(gridsquare="", vucc_grids="FN44,FN45"), record(my_gridsquare="", my_vucc_grids="fn31,fn32")
    first, second = read(theirs + ours).problems
    assert "W1XX was between FN44 and FN45" in first and "this station was between FN31 and FN32" in second


@pytest.mark.parametrize(("word", "meant"), [("2.4G", "2.3G"), ("5.6G", "5.7G"), ("1.3G", "1.2G"), ("903", "902")])
def test_a_band_under_another_name_scores_and_the_right_name_is_given(word, meant):
    reading = read(cabrillo(JUNE_ROVER, f"{word} PH 2026-06-13 1900 K1ABC/R FN31 W1XA FN42"))
    assert score(reading.log).points == (4 if meant in ("2.3G", "5.7G") else 3)
    assert f"Did you mean {meant}?" in reading.problems[0]


def test_the_own_call_may_have_a_slashed_zero_too():
    reading = read(cabrillo(ROVER.replace("K1ABC", "KØABC"), "144 PH 2026-07-04 1826 KØABC/R FN31 W1XX FN42"))
    assert (reading.log.entry.call, reading.log.qsos[0].my_call, reading.problems) == ("K0ABC/R", "K0ABC/R", ())
