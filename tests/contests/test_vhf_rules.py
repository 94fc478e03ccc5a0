"""CQ VHF and the ARRL VHF contests."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridhop.contests.scorer import Scorer

CQ = [("cq-vhf", 2005, "SSB"), ("cq-vhf-ssbcw", 2026, "SSB"), ("cq-vhf-digi", 2026, "FT8")]
every_cq_edition = pytest.mark.parametrize(("contest", "year", "mode"), CQ)


@every_cq_edition
def test_six_metres_is_one_point_two_metres_two_and_grids_count_per_band(scored, contest, year, mode):
    lines = [
        f"0 {band} {mode} FN42 > {station}" for band in ("6m", "2m", "70cm") for station in ("N2YY FN30", "N2ZZ FN30")
    ]
    log = scored(contest, year, "W1XX", "single-op", *lines)
    assert log.points == [1, 1, 2, 2, 0, 0] and log.statuses[-1] == "wrong-band"
    assert log.multipliers == [["FN30"], [], ["FN30"], [], [], []] and log.scorer.score == 12


@every_cq_edition
def test_a_rover_starts_afresh_in_each_grid_resumes_an_old_one_and_gets_one_product(scored, contest, year, mode):
    log = scored(
        contest, year, "K1ABC/R", "rover", *(f"0 2m {mode} {own} > W1XX FN42" for own in ("FN31", "FN32", "FN31PR"))
    )
    assert log.statuses == ["ok", "ok", "dupe"] and log.scorer.score == (2 + 2) * (1 + 1)


@every_cq_edition
def test_a_hilltoppers_six_hours_run_from_its_first_qso(scored, contest, year, mode):
    lines = (f"{minute} 6m {mode} FN42 > N{number}YY FN30" for number, minute in enumerate((60, 420, 421)))
    assert scored(contest, year, "W1XX", "hilltopper", *lines).statuses == ["ok", "ok", "over-time"]


def test_a_station_counts_once_per_band_whatever_the_mode(scored):
    log = scored(
        "cq-vhf", 2005, "W1XX", "single-op", *(f"0 6m {mode} FN42 > N2YY FN30" for mode in ("SSB", "CW", "FT8"))
    )
    assert log.statuses == ["ok", "dupe", "dupe"]


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("K1ABC/R FN31", "K1ABC/R FN32", "ok"),
        ("K1ABC FN31", "K1ABC/R FN32", "ok"),
        ("K1ABC/R FN31", "K1ABC FN32", "ok"),
        ("K1ABC FN31", "K1ABC FN32", "dupe"),
        ("K1ABC/R FN31", "K1ABC FN31", "dupe"),
        ("K1ABC/R FN31AA", "K1ABC/R FN31XX", "dupe"),
    ],
)
@pytest.mark.parametrize("contest", ["cq-vhf", "arrl-vhf-jun"])
def test_another_grid_is_a_new_qso_only_if_one_of_the_two_carries_r(scored, contest, first, second, status):
    log = scored(contest, 2020, "W1XX", "single-op", f"0 2m SSB FN42 > {first}", f"9 2m SSB FN42 > {second}")
    assert log.statuses == ["ok", status]


def test_a_fixed_station_does_not_start_afresh_in_a_second_grid(scored):
    log = scored("cq-vhf", 2005, "W1XX", "single-op", "0 2m SSB FN42 > N2YY FN30", "1 2m SSB FN43 > N2YY FN30")
    assert log.statuses == ["ok", "dupe"]


@pytest.mark.parametrize(
    ("contest", "counts"),
    [("cq-vhf", "SSB CW FM RTTY FT8"), ("cq-vhf-ssbcw", "SSB CW FM"), ("cq-vhf-digi", "RTTY FT8")],
)
def test_the_modes_of_each_event(scored, contest, counts):
    modes = ["SSB", "CW", "FM", "RTTY", "FT8"]
    log = scored(contest, 2026, "W1XX", "single-op", *(f"0 6m {mode} FN42 > N2{mode} FN30" for mode in modes))
    assert [mode for mode, status in zip(modes, log.statuses, strict=True) if status == "ok"] == counts.split()


@every_cq_edition
def test_a_single_band_entry_scores_its_band(scored, contest, year, mode):
    lines = (f"0 {band} {mode} FN42 > N2YY FN30" for band in ("6m", "2m"))
    assert scored(contest, year, "W1XX", "single-op", *lines, band="2M").statuses == ["other-band", "ok"]


@pytest.mark.parametrize(
    ("contest", "call", "khz", "barred"),
    [
        ("cq-vhf", "W1XX", 146520, "calling"),
        ("cq-vhf", "EA1XX", 145500, "calling"),
        ("cq-vhf", "W1XX", 145500, ""),
        ("cq-vhf", "W1XX", 146940, "repeater"),
        ("cq-vhf-ssbcw", "W1XX", 146520, ""),
        ("cq-vhf-ssbcw", "EA1XX", 145500, ""),
        ("cq-vhf-ssbcw", "W1XX", 146940, "repeater"),
    ],
)
def test_the_calling_channel_was_barred_and_repeaters_still_are(scored, contest, call, khz, barred):
    log = scored(contest, 2026, call, "single-op", f"0 {khz} FM FN42 > N2YY FN30")
    name = log.log.rules.barred_channel(log.log.qsos[0])
    assert barred in name and bool(name) == bool(barred) and log.statuses == ["ok"]


@pytest.mark.parametrize(
    ("received", "status"), [("", "no-exchange"), ("RR73", "bad-exchange"), ("ZZ00", "bad-exchange")]
)
def test_a_qso_without_a_grid_scores_nothing_and_makes_no_dupe(scored, received, status):
    log = scored("cq-vhf", 2005, "W1XX", "single-op", f"0 2m SSB FN42 > N2YY {received}", "1 2m SSB FN42 > N2YY FN30")
    assert log.statuses == [status, "ok"]


@pytest.mark.parametrize(
    ("contest", "points"),
    [
        ("arrl-vhf-jan", [1, 1, 2, 2, 4, 4, 8, 8, 8]),
        ("arrl-vhf-jun", [1, 1, 2, 2, 3, 3, 4, 4, 4]),
        ("arrl-vhf-sep", [1, 1, 2, 2, 3, 3, 4, 4, 4]),
    ],
)
def test_arrl_points_by_band(scored, contest, points):
    bands = ("6m", "2m", "1.25m", "70cm", "33cm", "23cm", "13cm", "3cm", "submm")
    log = scored(contest, 2027, "W1XX", "single-op", *(f"0 {band} CW FN42 > N2YY FN30" for band in bands))
    assert log.points == points and log.scorer.multipliers == 9


@pytest.mark.parametrize("category", ["rover", "limited-rover", "unlimited-rover"])
def test_an_arrl_rovers_multipliers_do_not_restart_and_each_own_grid_adds_one(scored, category):
    lines = [
        "0 2m SSB FN31 > W1XX FN42",
        "1 2m SSB FN32 > W1XX FN42",
        "2 2m SSB FN31 > W1XX FN42",
        "3 2m SSB FN33 > W1XX",
    ]
    log = scored("arrl-vhf-jun", 2027, "K1ABC/R", category, *lines)
    assert log.multipliers == [["FN42", "FN31"], ["FN32"], [], []] and log.scorer.score == 2 * 3


@pytest.mark.parametrize(
    ("category", "counts"),
    [
        ("limited-rover", [1, 1, 1, 1, 0]),
        ("rover", [1, 1, 1, 1, 1]),
        ("three-band", [1, 1, 0, 1, 0]),
        ("fm-only", [0, 1, 1, 1, 0]),
        ("limited-multi-op", [1, 1, 1, 1, 0]),
        *((category, [1] * 5) for category in ("portable", "multi-op", "unlimited-rover")),
    ],
)
def test_what_each_arrl_category_scores(scored, category, counts):
    lines = (f"0 {where} FN31 > W1XX FN42" for where in ("6m SSB", "2m FM", "1.25m FM", "70cm FM", "33cm CW"))
    assert [status == "ok" for status in scored("arrl-vhf-sep", 2027, "K1ABC", category, *lines).statuses] == counts


@pytest.mark.parametrize(
    ("own", "worked", "status"),
    [
        ("EA8XX", "G4ABC", "not-eligible"),
        ("XE1XX", "C6AXX", "not-eligible"),
        ("EA8XX", "W1XX/VP9", "not-eligible"),
        ("K1ABC", "W1XX/AM", "not-eligible"),
        ("K1ABC", "G4ABC", "ok"),
        ("KP4XX", "G4ABC", "ok"),
        *(("EA8XX", call, "ok") for call in ["W1XX", "VE3XX", "KL7XX", "CY9XX", "CY0XX", "KH7K/W1XX", "G4ABC/W1"]),
        *(("EA8XX", f"KH{digit}XX", "ok") for digit in range(10)),
        *(("EA8XX", f"KP{digit}XX", "ok") for digit in range(1, 6)),
    ],
)
def test_who_may_work_whom_in_arrl_vhf(scored, own, worked, status):
    assert scored("arrl-vhf-jan", 2027, own, "single-op", f"0 6m SSB IL18 > {worked} IO91").statuses == [status]


@pytest.mark.parametrize(("contest", "year", "points"), [("cq-vhf", 2005, 1), ("cq-vhf-ssbcw", 2026, 0)])
def test_cq_bars_aeronautical_mobile_from_2026(scored, contest, year, points):
    assert scored(contest, year, "K1ABC", "single-op", "0 6m SSB FN31 > W1XX/AM FN42").points == [points]


def test_fm_only_ends_at_1296(scored):
    lines = (f"0 {band} FM FN31 > W1XX FN42" for band in ("23cm", "13cm", "3cm"))
    assert scored("arrl-vhf-jun", 2027, "K1ABC", "fm-only", *lines).points == [3, 0, 0]


@pytest.mark.parametrize("category", ["single-op", "portable", "three-band"])
def test_analog_only_scores_no_digital_qso_and_it_makes_no_dupe(scored, category):
    lines = ["0 2m FT8 FN31 > W1XX FN42", "1 6m RTTY FN31 > W1XX FN42", "2 2m CW FN31 > W1XX FN42"]
    log = scored("arrl-vhf-jun", 2027, "K1ABC", category, *lines, modes="ANALOG")
    assert log.statuses == ["other-mode", "other-mode", "ok"]


@pytest.mark.parametrize(("bands", "points"), [("FIRST", [3, 1, 1, 2, 0, 3]), ("LOWEST", [0, 1, 1, 2, 2, 0])])
def test_a_limited_multi_op_scores_four_bands(scored, bands, points):
    lines = (
        f"{n} {band} CW FN31 > W{n}XX FN42" for n, band in enumerate(("33cm", "6m", "2m", "1.25m", "70cm", "33cm"))
    )
    assert scored("arrl-vhf-jun", 2027, "K1ABC", "limited-multi-op", *lines, **{"four-bands": bands}).points == points


roves = st.lists(
    st.tuples(st.sampled_from(["6m", "2m"]), st.sampled_from(["FN31", "FN32"]), st.integers(0, 3), st.integers(0, 2)),
    max_size=30,
)


def rove_lines(rove):
    """Stations 2 and 3 are rovers, in any of three grids."""
    return [
        f"{minute} {band} SSB {own} > " + (f"N{station}YY/R FN4{grid}" if station > 1 else f"N{station}YY FN4{station}")
        for minute, (band, own, station, grid) in enumerate(rove)
    ]


@given(roves)
def test_rover_scores_equal_plain_set_arithmetic(scored, rove):
    contacts = {(band, own, station, grid if station > 1 else station) for band, own, station, grid in rove}
    cq = scored("cq-vhf", 2005, "K1ABC/R", "rover", *rove_lines(rove)).scorer
    assert cq.points == sum(1 if band == "6m" else 2 for band, *_ in contacts)
    assert cq.multipliers == len({(band, own, grid) for band, own, _, grid in contacts})
    arrl = scored("arrl-vhf-jun", 2027, "K1ABC/R", "rover", *rove_lines(rove)).scorer
    assert arrl.points == len(contacts)
    assert arrl.multipliers == len({(band, grid) for band, _, _, grid in contacts}) + len(
        {each[1] for each in contacts}
    )


@given(roves)
def test_a_preview_tells_what_adding_gives_and_changes_nothing(scored, rove):
    whole = scored("cq-vhf", 2005, "K1ABC/R", "hilltopper", *rove_lines(rove))
    scorer = Scorer(whole.log, whole.log.period)
    for qso, verdict in zip(whole.log.qsos, whole.verdicts, strict=True):
        scorer.preview(replace(qso, call="W9ZZ", received={"grid": "EN50"}))
        assert scorer.preview(qso) == verdict == scorer.add(qso)
