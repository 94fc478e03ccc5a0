"""A plan's text is read as it was meant, or refused by its line."""

import textwrap
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridhop.contests.amateur.bands import BANDS
from gridhop.contests.rulebook.period import Period
from gridhop.errors import GridhopError
from gridhop.gps.locator import Position, locator_at
from gridhop.places.place import Place
from gridhop.planning.days import Calendar
from gridhop.planning.entries import PlanLines
from gridhop.planning.sites import title
from gridhop.planning.text import read_plan, read_plan_file, write_plan
from gridhop.storage.records import Plan, PlannedStop, Sked, Tuning


def june(day, hour, minute=0):
    return datetime(2027, 6, day, hour, minute, tzinfo=UTC)


WASHINGTON = Place("sota", "W1/HA-001", "Mount Washington", Position(44.2705, -71.3033))
JUNE = PlanLines(
    Calendar(Period(june(12, 18), june(14, 3)), date(2027, 5, 1)),  # Saturday to Monday
    ("6m", "2m", "70cm", "23cm", "3cm"),
    {"W1/HA-001": WASHINGTON}.get,
)
NO_CONTEST = replace(JUNE, calendar=Calendar(None, date(2027, 5, 1)))
LONG = replace(JUNE, calendar=Calendar(Period(june(12, 6), june(20, 23)), date(2027, 5, 1)))
SAMPLE = """\
Sat 1800-2030  FN32JP  Mount Greylock
Sat 2200-0100  42.4890,-71.8868  Wachusett
Sun 1200-1500  W1/HA-001
sked Sat 1830 K3ZZ 432.110 he calls first
"""
STOPS = (
    PlannedStop(june(12, 18), june(12, 20, 30), "FN32JP", name="Mount Greylock"),
    PlannedStop(june(12, 22), june(13, 1), "FN42BL", Position(42.489, -71.8868), name="Wachusett"),
    PlannedStop(
        june(13, 12),
        june(13, 15),
        "FN44IG",
        WASHINGTON.position,
        "W1/HA-001",
        True,
        WASHINGTON.name,
        listed_name=WASHINGTON.name,
    ),
)
SKEDS = (Sked(june(12, 18, 30), "K3ZZ", "70cm", 432_110_000, "he calls first", is_planned=True),)


def read(text, lines=JUNE):
    return read_plan(text, "plan.txt", lines)


def each_line(change):
    return "".join(f"{change(line)}\n" for line in SAMPLE.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        SAMPLE,
        each_line(lambda line: f"> > {line}"),
        each_line(lambda line: f" • {line}  \n"),
        SAMPLE.replace(" ", "\xa0"),
        SAMPLE.replace("  ", "\t"),
        SAMPLE.replace("  ", ", "),
        SAMPLE.replace("-", "\u2013"),
        SAMPLE.replace("0-2", "0z - 2").replace("2030", "2030Z").replace("-0100", " to 01:00 UTC"),
        SAMPLE.replace("Sat", "SATURDAY").replace("Sun", "sun.").replace("FN32JP", "fn32jp").replace("K3ZZ", "k3zz"),
        SAMPLE.replace("Sat", "2027-06-12").replace("Sun", "Sunday, June 13th"),
        SAMPLE.replace("Sat", "12 Jun").replace("Sun", "13 June 2027"),
        SAMPLE.replace("42.4890,-71.8868", "42.489° N, 71.8868° W").replace("432.110", "432,110 MHz"),
        SAMPLE.replace("42.4890,-71.8868", "FN42 (42.4890, \u221271.8868)").replace("W1/HA-001", "w1/ha-1"),
        "Saturday:\n" + SAMPLE.replace("Sat 1800", "1800").replace("Sat 2200", "2200").replace("Sun ", ""),
        f"On Thu, Jun 3, 2027 at 6:22 PM Al wrote:\nHi all,\n\n{SAMPLE}\n73, Al\n-- \nFN31pr\n555-1234\n",
        SAMPLE.replace("Sat 2200", "2200").replace("Sun ", ""),
        SAMPLE.replace("Sat 1800-2030  FN32JP  Mount Greylock", "FN32jp Mount Greylock, Sat 1800-2030z"),
        SAMPLE.replace("Sat 2200-0100  42.4890,-71.8868", "42.4890, -71.8868 Sat 2200-0100"),
        SAMPLE.replace("sked Sat 1830 K3ZZ", "Skeds:\nK3ZZ Sat 1830"),
        SAMPLE.replace("sked Sat", "\nSKEDS\nSat"),
        f"# Sun 1600-1700 FN43\n{SAMPLE}{SAMPLE}",
    ],
)
def test_the_sample_reads_alike_however_it_is_typed_or_quoted(text):
    reading = read(text)
    assert (reading.plan.stops, reading.skeds) == (STOPS, SKEDS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_and_however_it_is_saved(tmp_path, encoding, end):
    (path := tmp_path / "plan.txt").write_bytes(SAMPLE.replace("0-", "0\u2013").replace("\n", end).encode(encoding))
    assert read_plan_file(path, JUNE).plan.stops == STOPS


@pytest.mark.parametrize("quote", ["", "> "])
@pytest.mark.parametrize("joins", [False, True])
def test_a_wrapped_plan_is_the_same_plan_or_is_refused_by_line(quote, joins):
    outcomes = set()
    for width in range(8, 170):
        rows = (row for line in ([SAMPLE] if joins else SAMPLE.splitlines()) for row in textwrap.wrap(line, width))
        try:
            reading = read("\n".join(quote + row for row in rows))
        except GridhopError as error:
            outcomes.add(str(error)[:14])
        else:
            assert (reading.plan.stops, reading.skeds) == (STOPS, SKEDS), width
    assert outcomes == {"plan.txt line "}


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("Sun 1600-1700 EDT FN43", "local time"),
        ("Sun 1600-1700 FN43 Agamenticus (local)", "local time"),
        ("Sun 4:00pm-5:00pm FN43", "local time"),
        ("Sun 1600-1700 UTC-4 FN43", "local time"),
        ("sked Sun 1600 K3ZZ 432 edt", "local time"),
        ("\nAll times are Eastern", "local time"),
        ("# times in CEST", "local time"),
        ("Sun 1600-1760 FN43", "not a time"),
        ("Sun 1600-1600 FN43", "end after"),
        ("Sun 1600 FN43", "write a stop as"),
        ("\nSnu 1600-1700 FN43", "write a stop as"),
        ("\nFN43 on Sunday afternoon", "write a stop as"),
        ("\n6/13 1600-1700 FN43", "2027-06-12"),
        ("1600-1700 FN43", "which day"),
        ("Sat 2027-06-13 1600-1700 FN43", "is a Sunday"),
        ("31 Jun 1600-1700 FN43", "no such day"),
        ("Sun 1600-1700 FN4 hill", "not a place"),
        ("Sun 1600-1700", "a place"),
        ("Sun 1600-1700 FN43 FN44", "one grid"),
        ("Sun 1600-1700 FN43/FN44", "one grid"),
        ("Sat 2230-2330 FN42BL/FN41CX on the line", "give FN42BL and FN41CX a line each"),
        ("Skeds:\nSat 2230-2330 FN42BL-FN41CX", "one grid"),
        ("Sun 1600-1700 FN42 42.4890,71.8868", "not in FN42"),
        ("Sun 1600-1700 42.4890,71.8868 W", "not a position"),
        ("Sun 1600-1700 142.4890,71.8868", "not a position"),
        ("Sun 1600-1700 W1/HA-002", "gridhop update"),
        ("sked Sun 1600 K3ZZ 999", "not a band"),
        ("sked 1600 K3ZZ 432", "needs a day"),
        ("Sun 1600-1700 FN43\nSkeds:\n0030 K1TEO 432", "needs a day"),
        ("Skeds:\n0030 K1TEO", "write a sked as"),
        ("sked Sat 1830 K3ZZ 432.120", "already"),
        ("> Sun 1600-1700 FN43", "another version"),
        ("K1QQ Sat 1930 432.110", "the word sked"),
        ("Sat 2000-2015 W2SZ 10G", "the word sked"),
        ("sked Sat 2000-2075 W2SZ 10G", "not a time"),
        ("sked Sat 2000 W2SZ FN32", "not a band"),
        ("FN43 might be Sun 1600-1700 if there is time", "write a stop as"),
        ("FN43 Sat or Sun 1600-1700", "write a stop as"),
        ("FN43 Sun 1000-1100 pm", "local time"),
        ("FN43 Sun 1600-1700 FN44", "write a stop as"),
        ("Sun 1600-1700 FN43\n# Monday\n1800-1900 FN44", "which day"),
        ("nonsense", "no stop or sked"),
        ("N2YY", "no stop or sked"),
        ("#2", "no stop or sked"),
        ("Sunday", "join them"),
    ],
)
def test_a_line_that_cannot_be_read_is_refused_by_its_number(line, why):
    with pytest.raises(GridhopError, match=f"^plan.txt line {5 + line.count(chr(10))}: .*{why}"):
        read(SAMPLE + line)


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("sked Sat 2000 W2SZ FN32 10G", "FN32"),
        ("sked Sat 2000-2015 W2SZ 10G", "until 2015"),
        ("sked W2SZ in fn32jp Sat 2000z to 20:15z on 10G CW first", "FN32JP, until 2015, CW first"),
    ],
)
def test_a_skeds_end_and_its_partners_grid_go_into_its_note(line, note):
    [sked] = read(line).skeds
    assert sked == Sked(june(12, 20), "W2SZ", "3cm", None, note, is_planned=True)
    assert read(JUNE.sked_text(sked)).skeds == (sked,)


@pytest.mark.parametrize("above", ["Sat 2300 W2SZ 144", "Sunday", "Sat 1000 W2SZ 144\nSunday:\n"])
def test_a_sked_takes_its_day_from_the_sked_or_the_heading_above(above):
    assert read(f"Skeds:\n{above}\n0030 K1TEO 432").skeds[-1] == Sked(june(13, 0, 30), "K1TEO", "70cm", is_planned=True)


def test_a_note_does_not_take_the_place_of_a_summits_name():
    [stop] = read("Sun 1200-1500 W1/HA-001 via the north trail").plan.stops
    assert title(stop) == "FN44 W1/HA-001 Mount Washington, via the north trail"
    assert read(JUNE.stop_text(stop)).plan.stops == (stop,)


def test_local_time_beside_utc_is_said_and_not_used():
    reading = read("Times are UTC, which is EDT + 4\n\nSat 1800-2030z FN32JP from 2 pm EDT")
    assert reading.plan.stops[0].start == june(12, 18) and "every time in the plan is read as UTC" in reading.notes[0]


def test_a_weekday_must_name_one_day():
    with pytest.raises(GridhopError, match=r"line 1: this log is no contest.*write the date"):
        read(SAMPLE, NO_CONTEST)
    with pytest.raises(GridhopError, match="line 1: Sat could be 2027-06-12 or 2027-06-19"):
        read(SAMPLE, LONG)
    assert read("Fri 2300-2400 FN31").plan.stops[0].end == june(12, 0)
    assert read("Jan 9 1000-1100 FN31", NO_CONTEST).plan.stops[0].start.date() == date(2028, 1, 9)
    assert read("12 Jun 900-1100 FN31", NO_CONTEST).plan.stops[0].start == june(12, 9)


def test_a_summit_needs_no_list_if_it_has_a_locator_and_a_road_is_no_park():
    summit, road = read("Sat 1800-1900 W1/HA-002 FN44IH Adams\nSat 2000-2100 FN32 US-20 overlook").plan.stops
    assert (summit.reference, summit.locator, summit.position, summit.name) == ("W1/HA-002", "FN44IH", None, "Adams")
    assert (road.reference, road.name) == ("", "US-20 overlook")


_WORDS = [
    "Mount",
    "Åre",
    "CR12",
    "US-0001",
    "W",
    "MHz",
    "local",
    "EDT",
    "#2",
    "<b>",
    "&",
    "42.1,7.5",
    "Sun",
    "sked",
    "a-b",
]
texts = st.lists(st.sampled_from(_WORDS), max_size=3).map(" ".join).filter(lambda text: "sked Sun" not in text)
times = st.integers(-3 * 1440, 12 * 1440).map(lambda minutes: june(12, 0) + timedelta(minutes=minutes))
positions = st.builds(
    Position, *(st.integers(-most * 10**6, most * 10**6).filter(bool).map(lambda n: n / 10**6) for most in (79, 179))
)
tunings = st.sampled_from([band for band in BANDS.values() if 1e6 < band.low_hz < 1e11]).flatmap(
    lambda band: st.builds(
        Tuning,
        st.just(band.name),
        st.none()
        | st.integers(band.low_hz + 1000, band.high_hz).flatmap(lambda hz: st.sampled_from([hz, hz // 1000 * 1000])),
    )
)


@st.composite
def stops(draw):
    start, position, kind = draw(times), draw(positions), draw(st.sampled_from([4, 6, "point", "summit"]))
    end = start + timedelta(minutes=draw(st.integers(1, 3000)))
    if kind == "summit":
        return replace(STOPS[2], start=start, end=end, name=draw(texts) or "Mount Washington")
    point, locator = (position, locator_at(position)) if kind == "point" else (None, locator_at(position)[:kind])
    return PlannedStop(start, end, locator, point, draw(st.sampled_from(["", "US-0001"])), name=draw(texts))


@settings(max_examples=100)
@given(
    st.lists(stops(), min_size=1, max_size=4, unique=True),
    st.lists(
        st.tuples(times, st.sampled_from(["K3ZZ", "VE2XQ/R"]), tunings, texts), max_size=3, unique_by=lambda e: e[0]
    ),
    st.lists(tunings, max_size=3, unique=True),
    st.lists(st.sampled_from(["Liaison on 146.55", "Text me if you hear nothing."]), max_size=2),
    st.sampled_from([JUNE, NO_CONTEST, LONG]),
)
def test_any_plan_exported_and_read_back_is_the_same_plan(stops, skeds, bands, remarks, lines):
    plan = Plan("K1ABC/R", tuple(sorted(stops, key=lambda stop: stop.start)), tuple(remarks), tuple(bands))
    skeds = [Sked(time, call, on.band, on.frequency_hz, note, True) for time, call, on, note in skeds]
    skeds.sort(key=lambda sked: sked.time)
    reading = read(write_plan(plan, skeds, lines, "ARRL June VHF"), lines)
    assert (reading.plan, list(reading.skeds)) == (plan, skeds)


@pytest.mark.parametrize(
    ("line", "is_told"),
    [
        ("sked Sat 1900 K1TEO 144, 1915 W1XX 222", True),
        ("sked Sat 1910 W1XX 144, k3zz 222", True),
        ("sked Sat 1900 K1TEO 144 and again Sun 1300", True),
        ("Sat 2200-2330 FN42BL Wach, sked W1XX 2230 on 432", True),
        ("Sat 2200-2330 FN42BL Wach, skeds welcome", True),
        ("sked Sat 1900-1915 K1TEO FN31JH 144 222 10GHz Q65B FT8, K1TEO calls first", False),
        ("Sat 2200-2330 FN42BL Sunset Hill, near W1/HA-001", False),
    ],
)
def test_a_sked_in_a_note_or_a_name_is_said_to_be_only_that(line, is_told):
    notes = read_plan(f"\n{line}", "plan", JUNE).notes
    assert ["line 2" in note and "kept only as" in note for note in notes] == [True] * is_told


@pytest.mark.parametrize("start", ["", "sked ", "Skeds:\n"])
@pytest.mark.parametrize("line", ["Sat 1830 K3ZZ and W3CCX 432", "Sat 1830 K3ZZ, W3CCX 432"])
def test_one_station_a_line(start, line):
    with pytest.raises(GridhopError, match="one station a line"):
        read_plan(start + line, "plan", JUNE)
