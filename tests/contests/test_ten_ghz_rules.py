"""ARRL 10 GHz and Up, against a recount that shares no code with the scorer."""

import math
import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.contests.catalogue import find_contest
from gridhop.contests.log import Entry, Log
from gridhop.contests.qso import Qso
from gridhop.contests.scorer import Scorer, score
from gridhop.formats.reading import Hints, read_log
from gridhop.gps.locator import Position
from gridhop.operating.way_out import way_out
from gridhop.storage.export import contents
from support.ten_ghz import AUGUST, SEPTEMBER, km_between, made_up_qso, made_up_qsos, recount

CONTEST = find_contest("arrl-10g")
RULES = CONTEST.rules(2026)
MINUTE, HOURS = timedelta(minutes=1), timedelta(hours=47)


def log_of(qsos, category="10g-and-up", **entry):
    return Log(RULES, Entry("K1ABC", category, 2026, **entry), qsos)


def qso(mine, theirs, call="W1XX", band="3cm", time=AUGUST):
    return Qso(time, band, "CW", call, {"grid": mine}, {"grid": theirs}, "K1ABC")


def points(*qsos):
    return [verdict.points for _, verdict in score(log_of(qsos)).scored]


def test_each_band_has_its_factor_and_its_100_for_a_call():
    assert points(*(qso("FN31AA", "FN32AA", band=band) for band in RULES.bands)) == [211, 322, 433, 544, *[655] * 4]


def test_there_were_no_factors_before_2023():
    old = qso("FN31AA", "FN32AA", band="6mm", time=datetime(2022, 8, 20, 12, tzinfo=UTC))
    assert score(Log(CONTEST.rules(2022), Entry("K1ABC", "10g-and-up", 2022), [old])).score == 211


def test_a_move_is_measured_from_every_qso_that_counted_and_from_no_dupe():
    # A row of locators is 4.63 km, so it takes four. FN31AF is a move from the first site, but not from the second.
    rows = [qso(f"FN31A{row}", "FN32AA") for row in "ADEFAI"]
    assert points(*rows) == [211, 0, 93, 0, 0, 74]


def test_the_two_ends_moves_do_not_add_up_and_a_new_square_is_no_move():
    assert points(qso("FN31AA", "FN32AX"), qso("FN31AD", "FN33AC"), qso("FN31AA", "FN33AD")) == [318, 0, 236]


def test_a_prefix_or_suffix_makes_no_new_call():
    calls = ("W1XX", "W1XX/R", "VE2/W1XX", "W1XX/2")
    assert points(*(qso("FN31AA", f"FN3{2 + at}AA", call) for at, call in enumerate(calls))) == [211, 222, 334, 445]


def test_only_the_two_weekends_count():
    edges = [start + shift for start in (AUGUST, SEPTEMBER) for shift in (-MINUTE, 0 * MINUTE, HOURS - MINUTE, HOURS)]
    qsos = (qso("FN31AA", "FN31AA", f"W{at}XX", time=time) for at, time in enumerate(edges))
    assert points(*qsos) == [0, 101, 101, 0] * 2


@pytest.mark.parametrize(
    "today, year", [("2026-01-05", 2026), ("2026-09-05", 2026), ("2026-10-01", 2026), ("2026-10-09", 2027)]
)
def test_a_new_log_is_of_this_year_until_september_is_long_over(today, year):
    assert CONTEST.current_running(datetime.fromisoformat(f"{today}T12:00Z"))[0] == year


@pytest.mark.parametrize(
    "start, starts",
    [
        ("08-15T09:00", ["08-15 09", "09-19 09"]),
        ("09-19T09:00", ["08-15 09", "09-19 09"]),
        ("08-22T10:00", ["08-22 10", "09-19 09"]),
        ("09-12T10:00", ["08-15 09", "09-12 10"]),
        ("12-01T10:00", ["12-01 10"]),
    ],
)
def test_a_start_moves_the_nearest_weekend_and_the_file_keeps_that(start, starts, tmp_path):
    start = datetime.fromisoformat(f"2026-{start}Z")
    log = log_of([qso("FN31AA", "FN32AA", time=start)], start=start)
    assert [f"{part.start:%m-%d %H}" for part in log.period.parts] == starts
    assert {part.end - part.start for part in log.period.parts} == {HOURS}
    (path := tmp_path / "log.cbr").write_bytes(contents(log, "cabrillo"))
    assert read_log(path, Hints()).log.period == log.period


@pytest.mark.parametrize("seed", range(20))
def test_the_score_is_the_recount_and_each_preview_is_the_real_gain(seed):
    chance = random.Random(seed)
    category = chance.choice(["10g-only", "10g-and-up"])
    log = log_of(made_up_qsos(chance, 60), category)
    scorer, before = Scorer(log, log.period), 0
    for count, each in enumerate(log.qsos, 1):
        after = recount(log.qsos[:count], only_10g=category == "10g-only")
        preview = scorer.preview(each)
        assert preview.points == scorer.gain({each.band: preview}) == after - before
        scorer.add(each)
        assert scorer.score == (before := after)
    assert {"ok", "dupe", "outside-period"} <= {verdict.status for _, verdict in scorer.scored}


@pytest.mark.parametrize("format", ["cabrillo", "adif", "csv"])
@pytest.mark.parametrize("seed", range(4))
def test_a_log_and_its_file_score_alike(seed, format, tmp_path):
    chance = random.Random(seed)
    category = ("10g-only", "10g-and-up")[seed % 2]
    qsos = [*made_up_qsos(chance, 50), replace(made_up_qso(chance), excluded=True)]
    (path := tmp_path / f"K1ABC.{format}").write_bytes(contents(log_of(qsos, category), format))
    read = read_log(path, Hints()).log
    assert (read.rules.id, read.entry.category) == ("arrl-10g", category)
    assert score(read).score == recount(qsos, only_10g=category == "10g-only")


@pytest.mark.parametrize("seed", range(6))
def test_the_way_out_leads_to_the_nearest_locator_that_is_16_km_from_every_site(seed):
    chance = random.Random(seed)
    used = [f"FN31{chance.choice('KLMN')}{chance.choice('JKLMNO')}" for _ in range(1 + seed)]
    sites = score(log_of([qso(site, "FN32AA", f"W{at}XX") for at, site in enumerate(used)])).sites
    letters = list(enumerate("ABCDEFGHIJKLMNOPQRSTUVWX"))
    corners = {f"FN31{a}{b}": (41 + row / 24, -74 + column / 12) for column, a in letters for row, b in letters}
    free = [each for each in corners if all(km_between(each, site) >= 16 for site in used)]
    for _ in range(4):
        lat, lon = (edge + chance.random() / size for edge, size in zip(corners[used[0]], (24, 12), strict=True))

        def km_to(locator, lat=lat, lon=lon):
            south, west = corners[locator]
            up, across = max(south - lat, lat - south - 1 / 24, 0), max(west - lon, lon - west - 1 / 12, 0)
            return 111.195 * math.hypot(up, across * math.cos(math.radians(lat)))

        way = way_out(sites, Position(lat, lon))
        assert way.grid == min(free, key=km_to)
        assert way.distance_m / 1000 == pytest.approx(km_to(way.grid), abs=0.01)
