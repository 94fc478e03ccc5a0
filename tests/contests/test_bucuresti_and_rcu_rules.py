"""Bucuresti HF and the Radio Club Uruguayo AM contest."""

import pytest

from gridhop.contests.catalogue import find_contest


@pytest.fixture
def bucuresti(scored):
    return lambda *lines, call="YO8AAA", category="single-op", **choices: scored(
        "bucuresti", 2012, call, category, *lines, **choices
    )


@pytest.mark.parametrize(
    ("mode", "low", "high"),
    [
        *(("CW", 3510, 3560), ("CW", 7010, 7035), ("PSK31", 3580, 3590), ("PSK31", 7040, 7045)),
        *(("SSB", 3675, 3775), ("SSB", 7090, 7100), ("SSB", 7130, 7200)),
    ],
)
def test_a_qso_counts_only_inside_its_modes_segment(bucuresti, mode, low, high):
    log = bucuresti(*(f"0 {khz} {mode} 1 IS > YO9A{khz} 1 PH" for khz in (low - 1, low, high, high + 1)))
    assert log.statuses == ["outside-segment", "ok", "ok", "outside-segment"]


def test_a_frequency_that_only_names_the_band_passes(bucuresti):
    assert bucuresti("0 3500 SSB 1 IS > YO9AA 1 PH", "0 7000 CW 1 IS > YO9AA 1 PH").statuses == ["ok", "ok"]


@pytest.mark.parametrize(
    ("call", "own", "points"),
    [("YO3AAA", "XA", [2, 4, 4, 4]), ("YO3AAA", "IF", [4, 2, 2, 2]), ("HA1AA", "HU", [4, 2, 2, 2])],
)
def test_four_points_when_exactly_one_station_sends_a_sector(bucuresti, call, own, points):
    others = ("YO3BBB 1 XF", "YO3CCC 1 PH", "YO8DDD 1 IS", "LZ1EE 1 BG")
    assert bucuresti(*(f"0 3520 CW 1 {own} > {other}" for other in others), call=call).points == points


def test_the_call_decides_between_county_and_country(bucuresti):
    others = ("YO4AA 1 BR", "PY2AA 1 BR", "YO4BB 1 BR", "G4AA 1 GB", "G4BB 1 UK", "YO5AA 1 RO", "DL1AA 1 XA")
    log = bucuresti(*(f"0 3520 CW 1 IS > {other}" for other in others))
    assert log.multipliers == [["BR"], ["BR"], [], ["GB"], [], [], []] and log.statuses[-2:] == ["bad-exchange"] * 2


def test_the_lists_are_the_sponsors():
    romanian, foreign = (set(codes.codes) for codes in find_contest("bucuresti").rules().field("code").code_sets)
    assert (len(romanian), len(romanian & foreign)) == (6 + 41, 29)


def test_a_station_counts_once_in_each_mode_and_a_multiplier_once_in_all(bucuresti):
    places = ("3520 CW", "7020 CW", "7150 SSB", "3585 PSK31", "3585 FT8")
    log = bucuresti(*(f"0 {place} 1 IS > YO9AA 1 PH" for place in places))
    assert log.statuses == ["ok", "dupe", "ok", "ok", "wrong-mode"] and log.scorer.score == 6


def test_a_one_mode_entry_scores_that_mode(bucuresti):
    assert bucuresti("0 3520 CW 1 IS > YO9AA 1 PH", "0 3700 SSB 2 IS > YO9AA 2 PH", mode="SSB").points == [0, 2]


def test_a_listener_scores_as_the_first_station_and_at_most_five_in_a_row_of_one(bucuresti):
    run = [f"0 3520 CW YO3AAA 1 XA > YO8B{letter} 1 IS" for letter in "ABCDE"]
    more = ["YO9CC 1 PH > YO3AAA 6 XA", "YO9CC 2 PH > YO8BA 2 IS", "YO3AAA 7 XA > YO8BF 1 IS"]
    log = bucuresti(*run, *(f"1 3520 CW {line}" for line in more), category="listener")
    assert log.points == [4, 4, 4, 4, 4, 0, 2, 4] and log.statuses[5] == "too-many-in-a-row"


@pytest.fixture
def rcu(scored):
    return lambda call, own, *others: scored(
        "rcu-am", 2023, call, "single-op", *(f"0 7150 AM 1 {own} > {other}" for other in others)
    )


def test_one_point_two_for_cx1aa_and_each_station_once(rcu):
    assert rcu("CX2DA", "CA", "CX3BB 1 MO", "CX1AA 1 MO", "CX1AA 2 MO").points == [1, 2, 0]


def test_in_uruguay_the_own_department_does_not_count_and_the_own_country_does(rcu):
    log = rcu("CX2DA", "CA", "CX3DB 1 CA", "CX1AA 1 MO", "LU1XX 1 DX")
    assert log.multipliers == [["Uruguay"], ["MO"], ["Argentina"]]


def test_abroad_every_department_counts_and_the_own_country_does_not(rcu):
    log = rcu("LU2AA", "DX", "LU1XX 1 DX", "CX3DB 1 CA", "PY2AA 1 DX")
    assert log.multipliers == [[], ["CA", "Uruguay"], ["Brazil"]]


def test_a_missing_department_is_guessed_and_a_logged_one_wins(rcu):
    assert rcu("CX2DA", "", "CX1DD 1", "CX1VV 1", "CX1RR 1 RO").multipliers == [["Uruguay"], ["CL"], ["RO"]]


def test_only_am_from_7100_to_7300(scored):
    places = ("7099 AM", "7100 AM", "7300 PH", "7150 SSB", "3700 AM")
    log = scored(
        "rcu-am", 2023, "CX2DA", "single-op", *(f"0 {place} 1 CA > CX{n}BB 1 MO" for n, place in enumerate(places))
    )
    assert log.statuses == ["outside-segment", "ok", "ok", "wrong-mode", "wrong-band"]


@pytest.mark.parametrize("typed", ["rn", "Río Negro", "RIO NEGRO", "rionegro"])
def test_a_department_is_typed_as_its_code_or_its_name(typed):
    field = find_contest("rcu-am").rules().field("department")
    assert field.parse(typed, "CX1HH") == "RN" and len(field.codes_for("CX1HH").codes) == 19
