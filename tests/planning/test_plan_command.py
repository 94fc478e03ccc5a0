"""gridhop plan and its exports. The log's contest runs from Saturday 3 July 2027, 1400, for a day."""

import json
import re
from dataclasses import replace
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest

from gridhop.cli.main import main
from gridhop.cli.settings import load_settings
from gridhop.gps.locator import Position
from gridhop.planning.route import route_through
from gridhop.tui.drawing.look import Look
from support.machine import ROOT, real_data
from support.operating import START, Operator, new_log
from support.places import place

EXAMPLE = (ROOT / "examples/plan.txt").read_text()


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    class Clock(datetime):
        at = START - timedelta(days=30)

        @classmethod
        def now(cls, tz=None):
            return cls.at

    monkeypatch.setattr("gridhop.cli.plan.datetime", Clock)
    return Clock


@pytest.fixture
def log(tmp_path):
    return new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31")


@pytest.fixture
def plan(log, tmp_path, capsys):
    def plan(text=None, *flags):
        (file := tmp_path / "plan.txt").write_text(text or "", "utf-8")
        capsys.readouterr()
        assert main(["plan", str(log), *[str(file)] * bool(text), *map(str, flags), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return plan


@pytest.fixture
def exported(log, capsys):
    def exported(format):
        capsys.readouterr()
        assert main(["export", str(log), "--format", format, "-o", "-"]) == 0
        return capsys.readouterr()

    return exported


def test_the_example_is_stored_without_a_warning_and_its_export_reads_back(plan, exported):
    stored = plan(EXAMPLE)
    assert [[stop[key] for key in ("name", "locator", "start", "end")] for stop in stored["stops"][1:3]] == [
        ["Wachusett", "FN42BL", "2027-07-03T19:00:00Z", "2027-07-03T21:30:00Z"],
        ["", "FN41CX", "2027-07-03T23:00:00Z", "2027-07-04T01:00:00Z"],
    ]
    assert stored["skeds"][0]["frequency_hz"] == 144_210_000 and stored["warnings"] == []
    posted = exported("plan").out
    assert "K1ABC/R" in posted and "Bands: 50.145 144.240" in posted
    assert plan() == plan(posted) == stored


def test_a_refusal_leaves_the_stored_plan_and_route(plan, log, tmp_path, capsys):
    stored = plan(EXAMPLE)
    (good := tmp_path / "good.txt").write_text("Sat 1500-1600 FN33")
    (bad := tmp_path / "bad.txt").write_text("Sat 1500-1600 FN33\nSat 17-18 FN34")
    assert main(["plan", str(log), str(bad)]) == 1 and "bad.txt line 2" in capsys.readouterr().err
    assert main(["plan", str(log), str(good), "--route", str(bad)]) == 1
    assert plan() == stored


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Sat 1500-1600 42.0008,-72.5", "only 90 m from the line with FN31"),  # 0.0008 degrees is 89 m
        ("Sat 1500-1600 42.0010,-72.5\nSat 1600-1700 FN31XX", "Stop 2 (FN31XX) is too far for the 0 min"),
        ("Sat 1300-1500 FN32", "partly outside the contest period"),
        ("Sun 1400-1500 FN32", "is outside the contest period"),
        ("Sat 1500-1600 FN30\nSat 1630-1700 FN33", "at least 222 km"),  # two degrees lie between them
        ("Sat 1500-1700 FN32\nSat 1630-1800 FN33", "before the stop before it ends"),
        ("Sat 1500-1600 FN32\nsked Sat 1600 K3ZZ 144", "not parked"),
        ("Sat 1500-1600 FN32\nsked Sat 1530 K3ZZ 432", "does not count"),
        ("Sat 1400-1600 FN32\nSat 1600-1700 FN33\nSat 1700-1800 FN33AA\nSun 1300-1400 FN32", None),
    ],
)
def test_the_checks_at_home(plan, text, warning):
    assert [warning in each for each in plan(text)["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("name", "grids"),
    [
        ("nevada-california-drive.nmea", "DM09 CM99 DM09"),
        ("ontario-dg100.gpx", "FN15 FN05 FN04"),
        ("ohio-dusky.gpx", "EN81 EN71"),
    ],
)
def test_the_real_drives_as_routes(plan, name, grids):
    crossings = plan(None, "--route", real_data(f"gps/{name}"))["crossings"]
    assert [each["grid"] for each in crossings] == grids.split() and crossings[0]["km"] == 0


def test_a_route_of_two_far_points_has_every_grid_between(plan, tmp_path):
    points = '<rtept lat="40.5" lon="-73"/><rtept lat="43.5" lon="-73"/>'
    (route := tmp_path / "route.gpx").write_text(f'<gpx><wpt lat="1" lon="1"/><rte>{points}</rte></gpx>')
    crossings = plan("Sat 1500-1600 FN42", "--route", route)["crossings"]
    # A degree of latitude is 111.2 km.
    assert [(each["grid"], round(each["km"])) for each in crossings] == [
        ("FN30", 0),
        ("FN31", 56),
        ("FN32", 167),
        ("FN33", 278),
    ]
    again = plan("Sat 1500-1600 FN43")
    assert again["crossings"] == crossings and "route does not enter" in again["warnings"][0]


@pytest.mark.parametrize(
    ("positions", "grids"),
    [
        ([place(-50_000, -49_900), place(50_000, 50_100)], "FN31 FN41 FN42"),  # it clips a corner
        ([place(-900), place(9), place(-9), place(9), place(-9), place(900)], "FN31 FN32"),  # parked on the line
        ([place(-900), place(200), place(-900)], "FN31 FN32 FN31"),
        ([Position(-16.5, 179.5), Position(-16.5, -177.5)], "RH93 AH03 AH13"),
        ([Position(41.5, -73), Position(42, -73), Position(42.5, -73)], "FN31 FN32"),
    ],
)
def test_the_grids_along_a_route(positions, grids):
    assert [each.grid for each in route_through(positions).crossings] == grids.split()


@pytest.fixture
def last_year(tmp_path):
    start = START - timedelta(days=364)
    rover = Operator(new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", start=start), now=start)
    rover.be_at(Position(42.6374, -73.1662)).type("W1XX FN32KA\nN2YY/R FN30\n").wait(minutes=30)
    rover.type("144\nW1XX FN32KA\nK1QQ FN43\n").wait(hours=2)
    rover.be_at(Position(42.489, -71.8868)).type("K1QQ FN43\n").close()
    return rover.path


def test_each_stop_has_its_stations_and_what_was_made_there(plan, last_year):
    point, square = plan("Sat 1500-1600 42.6374,-73.125\nSat 1900-2000 FN42")["stops"]
    # FN32KA is centred on 42.0208 N, 73.125 W: due south, and 0.6166 degrees away. No rover is listed.
    assert point["stations"][1] == {
        "call": "W1XX",
        "locator": "FN32KA",
        "bearing": 180,
        "km": 69,
        "bands": ["6m", "2m"],
    }
    assert [each["call"] for each in point["stations"]] == ["K1QQ", "W1XX"]
    assert [(each["bearing"], each["km"]) for each in square["stations"]] == [(None, None)] * 2
    assert (point["before"], square["before"]) == (
        [{"date": "2026-07-04", "qsos": 4}],
        [{"date": "2026-07-04", "qsos": 1}],
    )


def test_a_plan_starts_from_the_stops_of_an_earlier_rove(plan, last_year):
    stops = plan(None, last_year)["stops"]
    assert [(stop["locator"], stop["start"][:16], stop["lat"]) for stop in stops] == [
        ("FN32KP", "2027-07-03T15:00", 42.6374),
        ("FN42BL", "2027-07-03T18:31", 42.489),
    ]


def test_the_scale_bar_is_in_the_operators_units(plan, exported, monkeypatch):
    def metres_a_unit(miles, name, metres):
        monkeypatch.setattr("gridhop.cli.plan.load_settings", lambda: replace(load_settings(), look=Look(miles=miles)))
        bar = re.search(rf'v4h([0-9.]+)v-4".*?>([0-9]+) {name}<', exported("plan-html").out)
        return int(bar[2]) * metres / float(bar[1])

    plan(EXAMPLE)
    assert metres_a_unit(True, "mi", 1609.344) == pytest.approx(metres_a_unit(False, "km", 1000), rel=0.01)


def test_names_stay_text_and_a_square_gets_no_waypoint(plan, exported):
    plan('Sat 1500-1600 42.5,-72.5 <script>&"Hill"\x1b]0;\nSat 1900-2000 FN42\nsked Sat 1530 K3ZZ 144 <img src=x>')
    gpx = exported("plan-gpx")
    [waypoint] = ElementTree.fromstring(gpx.out)
    assert (waypoint.get("lat"), waypoint.findtext("{*}name")) == ("42.500000", '1 FN32 <script>&"Hill"?]0')
    assert "No waypoint for FN42" in gpx.err
    for page in (exported("plan-html").out, exported("html").out):
        assert "&lt;script&gt;" in page and "<script" not in page and "<img" not in page


def test_the_outing_page_sets_the_plan_beside_what_happened(plan, log, exported):
    plan("Sat 1400-1500 FN31 Home\nSat 1600-1700 FN32 Hill\nSat 1800-1900 FN31 Back")
    rover = Operator(log, gps="none")
    rover.wait(minutes=10).type("W1XX FN42\nN2YY FN30\n").wait(hours=4).type("K1QQ FN43\n").close()
    card = exported("html").out.partition('id="plan"')[2].partition("</section>")[0].replace("\u2013", "-")
    for cells in ("1400-1500</td><td>Sat 1410</td><td>2", "1600-1700</td><td>none</td><td>0", "Sat 1810</td><td>1"):
        assert cells in card


def test_an_export_does_not_replace_the_file_that_the_plan_was_typed_in(plan, log, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan(EXAMPLE)
    (typed := tmp_path / "K1ABC-R-plan.txt").write_text(EXAMPLE)
    assert main(["export", str(log), "--format", "plan"]) == 1 and typed.read_text() == EXAMPLE
    typed.unlink()
    for text in (EXAMPLE, "Sat 1500-1600 FN33"):
        plan(text)
        assert main(["export", str(log), "--format", "plan"]) == 0
    assert "FN33" in typed.read_text()


def test_another_rovers_plan_needs_its_call_and_leaves_ours_alone(plan, log, tmp_path, capsys):
    ours, theirs = plan(EXAMPLE), tmp_path / "mail.txt"
    theirs.write_text("Sat 1500-1600 FN33\nsked Sat 1530 K1ABC 144")
    assert main(["plan", str(log), "--theirs", str(theirs)]) == 1 and "whose plan" in capsys.readouterr().err
    theirs.write_text("Here is N2YY/R's route:\n" + theirs.read_text())
    both = plan(None, "--theirs", theirs)
    assert (both["stops"], both["skeds"]) == (ours["stops"], ours["skeds"]) and "sked with you" in both["notes"][0]
    assert [(each["call"], each["stops"][0]["locator"]) for each in both["theirs"]] == [("N2YY/R", "FN33")]


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("> N2YY/R plan for June\n> Sat 1500-1600 FN33", "put K1ABC/R alone on its first line"),
        ("Plan of N2YY/R\nSat 1500-1600 FN33", "put K1ABC/R in place of N2YY/R"),
        ("Sat 1500-1600 FN33\nsked Sat 1530 K1ABC 144", "take out that sked"),
    ],
)
def test_a_friends_plan_does_not_replace_ours(plan, log, tmp_path, capsys, text, mend):
    ours = plan(EXAMPLE)
    (mail := tmp_path / "mail.txt").write_text(text)
    assert main(["plan", str(log), str(mail)]) == 1
    said = capsys.readouterr().err
    assert "--theirs" in said and mend in said and plan() == ours


@pytest.mark.parametrize("text", ["K1ABC/R\nN2YY/R plan\n{}", "K1ABC/R with N2YY/R\n{}", "{}\n\nLook for N2YY/R too"])
def test_our_plan_may_speak_of_another_rover(plan, text):
    assert plan(text.format("Sat 1500-1600 FN33"))["stops"]


def test_typed_and_worked_skeds_outlast_an_export_and_the_first_file(plan, log, exported):
    plan((first := "Sat 1400-1500 FN31") + "\nsked Sat 1410 K3ZZ 50\nsked Sat 1420 K1QQ 50")
    Operator(log, gps="none").type("50\nK3ZZ FM19\n:sked W1XX 144 1450\n").close()
    plan(exported("plan").out)
    again = plan(first)
    assert [each["call"] for each in again["skeds"]] == ["K3ZZ", "W1XX"]
    assert "Kept, since they were worked: the skeds with K3ZZ Sat 1410 on 50" in again["notes"]


def test_a_sked_that_is_worked_or_past_needs_no_stop(plan, log, exported, clock):
    Operator(log, gps="none").type("50\nK3ZZ FM19\n").close()
    [warning] = plan("Sat 1600-1700 FN31\nsked Sat 1410 K3ZZ 50\nsked Sat 1420 K1QQ 50")["warnings"]
    assert "K1QQ" in warning
    clock.at = START + timedelta(hours=1)
    assert "not parked" not in exported("plan").err
