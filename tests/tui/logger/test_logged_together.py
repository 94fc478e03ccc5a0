"""One Enter logs several QSOs. No repair of one leaves the others wrong without a word."""

import pytest


@pytest.fixture
def june(operate):
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", gps="none")


@pytest.fixture
def pair(operate):
    return operate("portable", "K1ABC/P", start=None, gps="none").type(":ops K1ABC N1FR\n")


def test_an_edit_of_the_call_and_grid_mends_every_band_of_a_list_and_one_undo_takes_it_back(june):
    june.type("W6DD FN42 50\nW6DD FN42 144,222,432\n<up>FN43\n<up>W6DE\n")
    stations = [(qso.call, qso.received["grid"]) for qso in june.qsos]
    assert stations == [("W6DD", "FN42"), *[("W6DE", "FN43")] * 3] and june.shows("edit of QSOs 2,3,4")
    assert {qso.call for qso in june.type("<ctrl+z>").qsos} == {"W6DD"}


def test_an_edit_of_the_band_or_mode_is_of_one_band_and_names_the_others(june):
    june.type("W6DD FN42 144,222\n<up>432 CW\n")
    assert [(qso.band, qso.mode) for qso in june.qsos] == [("2m", "SSB"), ("70cm", "CW")]
    assert june.shows("NOT QSO 1, logged with it")


def test_each_operator_shares_the_call_band_and_note_but_has_a_report_of_their_own(pair):
    pair.type("W2AAE 55\n<up>W2AAF 20m 33\n:note loud\n")
    assert {(qso.call, qso.band, qso.received["note"]) for qso in pair.qsos} == {("W2AAF", "20m", "loud")}
    assert [(qso.operator, qso.received["report"]) for qso in pair.qsos] == [("K1ABC", "55"), ("N1FR", "33")]


def test_another_call_of_a_list_is_another_station(pair):
    assert [qso.call for qso in pair.type(":ops off\nW2AA,W2BB\n<up>W2BC\n").qsos] == ["W2AA", "W2BC"]


@pytest.mark.parametrize("repair", [":delete", ":exclude", ":shift +5"])
def test_a_repair_of_the_last_qso_names_those_logged_with_it(pair, repair):
    assert pair.type(f"W2AAG 55\n{repair}\n").shows("NOT QSO 1, logged with it")


@pytest.mark.parametrize("typed", ["W6AA FN42 CW 50,144", "W6AA FN42 50,144 CW", "W6AA FM FN42 50,144 CW"])
def test_a_mode_typed_with_a_list_of_other_bands_is_not_for_the_radios_own(june, typed):
    june.type(f"432\n{typed}\nW6BB FN42\n")
    assert [(qso.band, qso.mode) for qso in june.qsos] == [("6m", "CW"), ("2m", "CW"), ("70cm", "SSB")]


def test_a_band_remembers_the_mode_that_a_list_had_there(june):
    assert june.type("432 SSB\n144 FM\nW2AA FN42 144,432 FM\nW2BB FN42 432\n").qsos[-1].mode == "FM"


@pytest.mark.parametrize(
    ("listed", "tunings"),
    [
        ("144.200,432.100", [("2m", 144_200_000), ("70cm", 432_100_000)]),
        ("50,144.200", [("6m", None), ("2m", 144_200_000)]),
        ("144,200", [("2m", 144_200_000)]),
    ],
)
def test_a_list_may_have_frequencies(june, listed, tunings):
    assert [(qso.band, qso.frequency_hz) for qso in june.type(f"W4II FM19 {listed}\n").qsos] == tunings


def test_two_frequencies_on_one_band_are_not_read_as_one(june):
    [qso] = june.type("W4II FM19 144.200,144.210\n").qsos
    assert qso.frequency_hz == 144_210_000 and june.shows("not 144.200")


def test_where_a_lists_modes_differ_each_is_said(june):
    assert june.type("432 CW\n144 FM\nK5BB FN24 432,902\n").shows("on 432 CW 902 SSB")
