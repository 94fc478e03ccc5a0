"""The plan in the logger. The contest starts on Saturday at 1400, which is when each test does."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.cli.main import main
from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.locator import Position
from support.gpsd import RealGpsd
from support.operating import START, new_log
from support.places import place
from support.terminal import Terminal

# Half a degree apart on one meridian, which is 56 km.
SOUTH, MIDDLE, NORTH, FAR = (Position(lat, -72.5) for lat in (41.7, 42.2, 42.7, 43.2))
PLAN = """
Sat 1400-1600 41.7,-72.5 South
Sat 1700-1900 42.2,-72.5 Middle
Sat 2000-2200 42.7,-72.5 North
Sat 2300-0100 43.2,-72.5 Far
sked Sat 1730 K3ZZ 144.210 he calls first
"""


@pytest.fixture
def store(tmp_path, capsys):
    def store(log, text, *flags):
        (file := tmp_path / "plan.txt").write_text(text)
        capsys.readouterr()
        assert main(["plan", str(log), *flags, str(file)]) == 0
        return capsys.readouterr().out

    return store


@pytest.fixture
def rove(tmp_path, sit_at, store):
    def rove(text=PLAN, *flags, **keywords):
        store(log := new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", *flags), text)
        return sit_at(log, **keywords)

    return rove


def at(rover, clock, position=None, speed_ms=0.0):
    """At that time, with the fixes that lead up to it."""
    hours, minutes = divmod(int(clock), 100)
    time = START.replace(hour=0) + timedelta(hours=hours, minutes=minutes)
    rover.wait(seconds=(time - rover.now).total_seconds())
    for _ in range(20 if position else 0):
        rover.fix(position, speed_ms)
    return rover


def status(rover):
    return next((row.strip() for row in rover.lines[1:3] if "next " in row or "last stop" in row), "")


def test_when_to_leave_what_is_next_and_how_late(rove):
    rover = rove()
    assert status(at(rover, 1535, SOUTH)) == "leave in 25 min, next FN32 Middle 56 km"
    assert status(at(rover, 1612, SOUTH)) == "12 min late, next FN32 Middle 56 km"
    assert status(at(rover, 1640, Position(42.1, -72.5), 25)) == "due in 20 min, next FN32 Middle 11 km"
    assert status(at(rover, 1705, Position(42.15, -72.5), 25)) == "5 min late, next FN32 Middle 5.6 km"
    assert status(at(rover, 1710, MIDDLE)) == "leave in 110 min, next FN32 North 56 km"
    assert rover.shows("Skeds at FN32 Middle: 1730 K3ZZ 144")
    assert at(rover, 1726, MIDDLE).shows("SKED 1730: K3ZZ on 144 at 144.210, he calls first")
    assert rover.type(":skeds\n.FM19\n").qsos[0].frequency_hz == 144_210_000
    assert status(at(rover, 1800).lose_gps()) == "leave in 60 min, next FN32 North"


def test_stops_out_of_order_and_a_restart(rove, sit_at):
    rover = at(rove(), 1500, SOUTH)
    assert status(at(rover, 1730, NORTH)) == "FN32 North 2 h 30 min early, next FN32 Middle 56 km"
    at(rover, 1930, MIDDLE).kill()
    again = at(sit_at(rover.path, now=rover.now), 1935, Position(42.3, -72.5), 25)
    assert status(again) == "due in 3 h 25 min, next FN33 Far 100 km"
    assert status(at(again, 2330, FAR)) == "leave in 90 min, last stop"


def test_a_red_light_in_the_square_of_a_later_stop_does_not_use_it_up(rove):
    rover = rove("Sat 1400-1500 FN31\nSat 1700-1800 FN33\nSat 2200-2300 FN32")
    assert status(at(rover, 1430, SOUTH)) == "leave in 30 min, next FN33"
    assert status(at(rover, 1600, MIDDLE)) == "due in 60 min, next FN33"
    at(rover, 1630, NORTH, 25).type("W1XX FN42\n")
    assert status(at(rover, 1700, FAR)) == "leave in 60 min, next FN32"


@pytest.mark.parametrize("first", ["42.7,-72.5", "FN32"])
def test_a_motel_and_a_qso_on_the_road_are_no_stops_now_afterwards_or_next_year(rove, first, tmp_path, capsys):
    stops = f"Sat 1400-1500 {first} Hill\nSat 2100-2200 FN33 Missed\nSat 2300-2330 FN32 Mall\nSun 0100-0200 FN43 Off"
    rover = at(rove(stops), 1405, NORTH).type("W1XX FN42\n:plan skip 4\n:plan +5\n")
    at(rover, 1510, Position(42.5, -72.5), 25)
    at(rover, 1730, MIDDLE).type("K1QQ FN43\n").tick()
    assert status(at(rover, 1800, MIDDLE)) == "due in 3 h 5 min, next FN33 Missed"
    at(rover, 1900, SOUTH).type("N2YY FN30\nK3ZZ FM19\nW2SZ FN32\n")
    at(rover, 2104, FAR, 25).drive(Position(43.23, -72.5)).type("W1AW FN31\n").drive(Position(43.26, -72.5))
    assert status(at(rover, 2310, Position(42.3, -72.5))) == "leave in 25 min, last stop"
    rover.close()
    capsys.readouterr()
    assert main(["export", str(rover.path), "--format", "html", "-o", "-"]) == 0
    card = capsys.readouterr().out.partition('id="plan"')[2].partition("</section>")[0]
    assert re.findall(r"(\w+)(?:</small>)?</th><td>.*?(\d+)</td></tr>", card) == [
        *zip(["Hill", "Missed", "Mall", "Off", "Elsewhere", "Driving"], "100041", strict=True)
    ]
    (folder := tmp_path / "next").mkdir()
    new = new_log(folder, "cq-vhf-ssbcw", "K1ABC/R", start=START + timedelta(days=364))
    capsys.readouterr()
    assert main(["plan", str(new), str(rover.path), "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert [(stop["name"], stop["start"][11:16], stop["end"][11:16]) for stop in plan["stops"]] == [
        ("Hill", "14:00", "15:00"),
        ("", "19:00", "19:01"),
        ("Missed", "21:00", "22:00"),
        ("Mall", "23:00", "23:30"),
    ]
    for said in ("no QSO there: FN33 Missed", "skipped them: FN43 Off", "3 QSOs: FN32SE", "1 QSO made while driving"):
        assert said in " ".join(plan["notes"])


@pytest.fixture
def outing_rows(capsys):
    def outing_rows(rover):
        rover.close()
        capsys.readouterr()
        assert main(["export", str(rover.path), "--format", "html", "-o", "-"]) == 0
        card = capsys.readouterr().out.partition('id="plan"')[2].partition("</section>")[0].replace("\u2013", "-")
        return [" ".join(re.sub("<.*?>", " ", row).split()) for row in re.findall("<tr>.*?</tr>", card)[1:]]

    return outing_rows


@pytest.mark.parametrize("grid", ["", ":grid FN32\n", ":grid FN32KN\n"])
def test_with_no_gps_naming_a_summit_is_arriving_and_naming_another_is_leaving(operate, store, outing_rows, grid):
    hiker = operate("portable", "K1ABC", start=None, gps="none")
    store(hiker.path, "2027-07-03 1445-1515 W1/MB-001 FN32JP\n1800-1900 W1/MB-002 FN32KN\n2000-2100 FN33")
    at(hiker, 1448).type(f"{grid}:summit W1/MB-001\n").tick().type("14.062 cw\nW1XX\n")
    assert status(hiker.tick()).startswith("leave in 27 min, next FN32 W1/MB-002")
    assert status(at(hiker, 1810)).startswith("2 h 55 min late if still here, next FN32 W1/MB-002")
    assert status(hiker.type(":summit W1/MB-009\n").tick()).startswith("10 min late, next FN32 W1/MB-002")
    assert status(hiker.type(":summit W1/MB-002\n").tick()).startswith("leave in 50 min, next FN33")
    assert [row[-1] for row in outing_rows(hiker.type("N2YY\nK3ZZ\n"))] == ["1", "2", "0"]


def test_a_qso_at_a_stop_of_six_characters_is_that_stop_at_any_hour(rove, outing_rows):
    rover = at(rove("Sat 1400-1500 FN31\nSat 1800-1900 FN33\nSun 0200-0330 FN32SE Buck"), 1630, MIDDLE)
    assert status(rover) == "2 h 30 min late, next FN31"
    assert status(rover.type("W1XX FN42\n").tick()).startswith("FN32 Buck 9 h 30 min early")
    assert status(at(rover, 1910, SOUTH)) == "70 min late, next FN33"
    assert status(at(rover, 2800, SOUTH)) == ""
    assert outing_rows(rover)[2] == "FN32SE Buck Sun 0200-0330 Sat 1630 1"


def test_a_qso_before_the_contest_or_on_coming_back_does_not_use_up_a_later_stop(rove):
    rover = rove("Sat 1400-1500 FN32SE\nSat 1600-1630 FN31\nSun 1000-1100 FN32SE Back", now=START - timedelta(hours=9))
    assert not at(rover, 600, MIDDLE).type("W1XX FN42\n").tick().session.plans.visits
    at(at(rover, 1410, MIDDLE), 1610, SOUTH)
    assert "next FN32 Back" in status(at(rover, 1800, MIDDLE).type("N2YY FN30\n").tick())


@pytest.mark.parametrize("has_gps", [True, False])
def test_hours_early_in_a_square_the_screen_asks_once(rove, outing_rows, has_gps):
    text, question = "Sat 1400-1500 FN31\nSat 1800-1900 FN32\nSun 0200-0330 FN33", "Is this stop 3? :plan at 3 says so"
    if has_gps:
        assert not (rover := at(rove(text), 1630, FAR)).shows(question)
    else:
        assert (rover := at(rove(text, "--grid", "FN31", gps="none"), 1630).type(":grid FN33\n")).tick().shows(question)
    assert rover.type("W1XX FN42\n").tick().shows(question)
    assert not at(rover, 1640, has_gps and FAR).type("N2YY FN30\n").tick().shows(question)
    assert outing_rows(rover.type(":plan at 3\n"))[2:] == ["FN33 Sun 0200-0330 Sat 1630-1640 2"]


def test_storing_an_edited_export_keeps_what_is_known(rove, store, outing_rows, capsys):
    rover = at(rove(PLAN.replace("41.7,-72.5", "FN31")), 1500, SOUTH).type(":plan skip 3\n:plan +30\n")
    assert main(["export", str(rover.path), "--format", "plan", "-o", "-"]) == 0
    text = capsys.readouterr().out.replace("FN31 ", "FN31SQ ").replace("1730 K3ZZ", "1800 K3ZZ")
    said = store(rover.path, text.replace("2330-0130", "2330-0200"))
    assert "Changed: the stops FN31 South Sat 1400-1630, FN33 Far" in said.replace(" and", ",")
    assert "Changed: the skeds with K3ZZ Sat 1800" in said and "Dropped" not in said
    assert not any(name in line for line in said.splitlines() if "No longer" in line for name in ("South", "North"))
    assert at(rover, 1510, Position(41.9, -72.5), 25).type(":plan edit 2\n Hill\n:plan\n").shows("South done +30 min")
    assert outing_rows(rover)[:3] == [
        "FN31SQ South Sat 1400-1600 none 0",
        "FN32SE Middle Hill Sat 1700-1900 none 0",
        "FN32SQ North Sat 2000-2200 skipped 0",
    ]


def test_a_sked_is_kept_early_unless_it_was_meant_for_the_next_grid(rove, outing_rows):
    text = "Sat 1400-1500 FN31\nSat 1505-1600 FN32\nsked Sat 1455 K3ZZ 50\nsked Sat 1510 W1XX 50"
    rover = at(rove(text, "--grid", "FN31", gps="none"), 1448).type("50\nK3ZZ FM19\nW1XX FN42\n:grid FN32\n")
    assert not at(rover, 1455).shows("SKED")
    assert at(rover, 1506).type(":plan\n").shows("SKED 1510")
    assert at(rover, 1530).shows("W1XX 50 missed") and rover.shows("K3ZZ 50 worked")
    assert outing_rows(rover)[2:] == ["Sked K3ZZ on 50 Sat 1455 worked 1448", "Sked W1XX on 50 Sat 1510 not worked"]


def test_the_logger_exports_the_outing_page_with_the_plan_and_its_skeds(rove, tmp_path):
    rover = rove("Sat 1400-1500 FN31\nsked Sat 1455 K3ZZ 50", "--grid", "FN31", gps="none")
    rover.type(f"W1XX FN42\n:export html {tmp_path / 'page.html'}\n").wait_for("Wrote")
    assert "K3ZZ on 50" in (tmp_path / "page.html").read_text("utf-8")


def test_a_sked_outside_every_stop_is_not_shown_as_one_of_the_stop_above(rove):
    rover = rove("Sat 1400-1500 FN31\nsked Sat 1455 K3ZZ 50\nsked Sat 1700 W1XX 50", "--grid", "FN31", gps="none")
    assert rover.type(":plan\n").shows("between stops: Sat 1700 W1XX") and "between" not in rover.row("K3ZZ")


def test_a_station_that_has_a_sked_as_a_rover_is_doubted_without_its_r(rove):
    rover = rove("Sat 1400-1500 FN31\nsked Sat 1455 N2YY/R 50", "--grid", "FN31", gps="none")
    assert rover.type("N2YY FN30").shows("the plan has N2YY/R. Is /R missing?")
    assert not rover.type("<escape>N2YY/R FN30").shows("CHECK")


def test_a_qso_before_setting_out_does_not_use_up_the_next_stop(rove):
    rover = at(rove("Sat 1700-1800 FN32\nSat 2000-2100 FN33"), 1430, MIDDLE).type("W1XX FN42\n").tick()
    assert status(at(rover, 1500, SOUTH)) == "due in 2 h, next FN32"


@pytest.mark.parametrize("site", ["42.2,-72.5", "FN32"])
def test_the_skeds_show_on_parking_late_whatever_came_before(rove, site):
    rover = at(rove(PLAN.replace("42.2,-72.5", site)), 1500, SOUTH)
    assert at(rover, 1750, MIDDLE).shows("Skeds at FN32 Middle: 1730 K3ZZ 144") and rover.shows("NEW GRID")
    assert not rover.type("W1XX FN42\n").tick().shows("Skeds at")
    at(rover, 1800, Position(42.3, -72.5), 25)
    assert at(rover, 1820, MIDDLE).shows("Skeds at FN32 Middle")


def test_a_sked_is_not_kept_hours_later_and_is_dropped_by_its_station(rove):
    rover = rove(PLAN, "--grid", "FN31", gps="none").type(":sked N2YY/R FN20 50 1500-1515\n")
    assert at(rover, 1800).type("50\nN2YY/R FN20\n:skeds\n").shows("missed FN20, until 1515")
    assert rover.type(":unsked N2YY 1600\n").shows("no sked with N2YY at 1600")
    assert rover.type(":unsked N2YY\n").shows("Dropped 1 sked")
    assert rover.type(":unsked N2YY\n").shows("no sked with N2YY")


def test_storing_again_names_each_stop_that_goes(rove, store):
    rover = rove(PLAN + "Sun 0900-1000 FN31").type(":plan add Sun 0800-0830 FN31 Mall\n:plan +30\n")
    said = store(rover.path, PLAN + "Sun 0900-1000 FN31")
    assert (
        "has them: the stops FN31 Mall Sun 0830-0900\n" in said and "No longer slipped or skipped: FN31 South" in said
    )


def test_the_way_to_a_worked_rover_is_to_its_planned_site_in_that_square(rove, store):
    rover = rove(PLAN, "--grid", "FN31AA", gps="none")
    store(rover.path, "N2YY/R\nSat 1400-1500 FN32AA\nSat 2000-2100 FN33AA", "--theirs")
    assert at(rover, 1430).type("N2YY/R FN32\n:rovers\n").shows("to FN32AA?") and rover.shows("111 km")
    assert "111 km" in rover.type("!").row("▸N2YY/R") and rover.type(":rovers\n")
    assert not at(rover, 1700).type("N2YY/R FN33\n").shows("to FN33AA?") and rover.shows("FN33 worked")


def test_round_a_corner_the_nearest_stop_is_the_one(rove):
    spots = place(-150, -150), place(150, -150), place(600, -150)
    rover = rove("".join(f"Sat {14 + n}00-{15 + n}00 {p.lat:.5f},{p.lon:.5f} No{n}\n" for n, p in enumerate(spots)))
    assert status(at(rover, 1410, spots[0])) == "leave in 50 min, next FN32 No1 300 m"
    assert status(at(rover, 1520, spots[0])) == "20 min late, next FN32 No1 300 m"
    assert status(at(rover, 1530, spots[1])) == "leave in 30 min, next FN32 No2 450 m"
    assert status(at(rover, 1610, spots[1])) == "10 min late, next FN32 No2 450 m"
    assert status(at(rover, 1620, spots[2])) == "leave in 40 min, last stop"


def test_working_from_a_little_way_off_is_being_at_the_stop(rove):
    rover = at(rove(), 1410, Position(41.73, -72.5))
    assert status(rover) == "10 min late, next FN31 South 3.3 km"
    assert status(rover.type("W1XX FN42\n").tick()).startswith("leave in 110 min")
    assert status(at(rover, 1500, Position(41.73, -72.5))).startswith("leave in 60 min")


def test_with_no_gps_the_typed_grid_and_the_clock_say_where_we_are(rove):
    text = "Sat 1400-1500 FN31 One\nSat 1600-1700 FN32JP Two\nSat 1730-1830 FN32 Three\nSat 2000-2100 FN31 Back"
    rover = rove(text, "--grid", "FN31", gps="none")
    assert status(at(rover, 1430)) == "leave in 30 min, next FN32 Two"
    assert status(at(rover, 1610)) == "70 min late if still here, next FN32 Two" and rover.session.grid == "FN31"
    assert status(rover.type(":grid FN32\n").tick()) == "leave in 50 min, next FN32 Three"
    assert status(at(rover, 1735)) == "leave in 55 min, next FN31 Back"
    assert status(rover.type(":plan at 2\n").wait(minutes=1)) == "36 min late if still here, next FN31 Back"
    assert status(rover.type(":undo\n")) == "leave in 54 min, next FN31 Back"
    assert status(at(rover, 2010).type(":grid FN31\n").tick()) == "leave in 50 min, last stop"


def test_the_plan_never_sets_the_own_grid(rove):
    rover = at(rove(gps="none"), 1730).type(":plan at 2\n").tick()
    assert status(rover).startswith("leave in 90 min") and rover.session.grid == "" and not rover.session.grid_changes


def test_a_slip_moves_the_rest_but_no_sked_and_is_undone_after_a_restart(rove, sit_at):
    rover = at(rove(), 1612, SOUTH).type(":plan +45\n")
    assert status(rover) == "leave in 33 min, next FN32 Middle 56 km"
    assert rover.shows("K3ZZ at Sat 1730 comes when you are not parked")
    rover.type(":plan\n")
    assert rover.shows("1 Sat 1400-1645 FN31SQ South here +45 min") and rover.shows("4 Sat 2345-0145")
    rover.close()
    again = sit_at(rover.path, now=rover.now).type(":undo\n")
    assert status(again) == "12 min late if still here, next FN32 Middle"


def test_the_plan_is_changed_in_the_logger_and_each_change_undone(rove):
    rover = at(rove(), 1500, SOUTH)
    first = rover.session.plans.ours
    assert status(rover.type(":plan skip\n")).endswith("next FN32 North 111 km")
    assert status(rover.type(":plan again 2\n")).endswith("next FN32 Middle 56 km")
    assert status(rover.type(":plan edit 2\n Hill\n")).endswith("next FN32 Middle Hill 56 km")
    assert status(rover.type(":plan add sat 1615-1630 fn31 Mall\n")).endswith("next FN31 Mall")
    assert rover.type(":plan drop 9\n").shows("There is no stop 9")
    assert rover.type(":plan drop 1\n:plan drop all\n").session.plans.ours.stops == () and status(rover) == ""
    assert rover.type(":undo\n" * 6).session.plans.ours == first
    assert rover.type(":export plan-html\n").shows("Wrote") and not rover.shows("sponsor")
    assert "Middle" in rover.path.with_name("K1ABC-R-plan.html").read_text("utf-8")


def test_a_running_logger_sees_a_new_plan_and_undo_does_not_overwrite_it(rove, store):
    rover = at(rove(), 1500, SOUTH).type(":plan +30\n")
    assert "No longer slipped" in store(rover.path, PLAN.replace("Middle", "Other"))
    assert status(rover.tick()) == "leave in 60 min, next FN32 Other 56 km"
    assert rover.type(":undo\n").shows("changed elsewhere") and "Other" in status(rover)


def test_storing_again_neither_drops_nor_doubles_skeds_typed_in_the_logger(rove, store):
    rover = rove().type(":sked W1XX 50.150 Sun 0030 beam east\n:sked sat 2030 n2yy 144\n")
    said = store(rover.path, PLAN.replace("K3ZZ", "K1QQ") + "sked Sun 0030 W1XX 50")
    assert "no longer has them: the skeds with K3ZZ" in said and "drops them: the skeds with N2YY Sat 2030" in said
    skeds = [
        (f"{each.time:%d %H%M}", each.call, each.frequency_hz, each.note) for each in rover.tick().session.skeds.all
    ]
    assert skeds[1:] == [("03 2030", "N2YY", None, ""), ("04 0030", "W1XX", 50_150_000, "beam east")]
    assert rover.type(":skeds\n").shows("Sun 0030 W1XX 50.150 in 10 h beam east")
    rover.type(":sked W1XX 144 2100\n:unsked W1XX 2100\n")
    assert len(rover.session.skeds.all) == 3


@pytest.mark.parametrize("words", ["1930 EDT", "1930 Sun", "7:30 pm", "Sun", "2560"])
def test_a_sked_whose_time_could_be_misread_is_refused(rover, words):
    assert rover.type(f":sked W1XX 144 {words}\n").view.state.messages.refusal and not rover.session.skeds.all


def test_a_summit_day_goes_by_dates(operate, store):
    hiker = operate("portable", "K1ABC", start=None)
    store(hiker.path, "2027-07-03 1500-1600 41.7,-72.5 Top\nJul 4 2027 1500-1600 FN32")
    assert status(at(hiker, 1530, SOUTH)) == "leave in 30 min, next FN32"


def test_another_rovers_plan_says_where_it_is_due(rove, store):
    rover = rove(PLAN, "--grid", "FN31", gps="none")
    store(rover.path, "N2YY/R\nSat 1400-1500 FN20\nSat 1700-1800 FN21", "--theirs")
    assert at(rover, 1430).type(":rovers\n").shows("FN20? planned until 1500") and rover.shows("due FN21 1700")
    assert rover.type("!").tick().shows("N2YY/R FN20?")
    assert rover.type(":plan drop n2yy\n:rovers\n").shows("No rover")


def test_through_the_real_gpsd_late_with_a_skipped_stop_and_a_power_cut(tmp_path, store):
    """The receiver sets the clock, so each leg is a few seconds of fixes from the time at which it takes place."""
    day = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0) + timedelta(days=2)
    log = new_log(tmp_path, start=day + timedelta(hours=14))
    store(log, PLAN.replace("Sat", f"{day:%Y-%m-%d}"))

    def leg(terminal, clock, route, *shown):
        time = day + timedelta(hours=clock // 100, minutes=clock % 100)
        fixes = generated_drive(route, time)

        def is_shown():
            gpsd.write(to_nmea(next(fixes)))
            second = datetime.now(UTC) + timedelta(seconds=1)
            terminal.wait_until(lambda: datetime.now(UTC) >= second)
            return all(text in terminal.screen for text in shown)

        terminal.wait_until(is_shown, timeout_s=55)

    def parked(position):
        return [Waypoint(position, stay_s=100)]

    with RealGpsd() as gpsd:
        with Terminal("run", log, "--gps", gpsd.spec) as terminal:
            terminal.wait_for("next FN31 South")
            leg(terminal, 1612, parked(SOUTH), "12 min late, next FN32 Middle 56 km")
            on_the_way = [Waypoint(Position(42.0, -72.5)), Waypoint(MIDDLE, 5)]
            leg(terminal, 1720, on_the_way, "20 min late, next FN32 Middle 22 km")
            leg(terminal, 2010, parked(NORTH), "leave in 110 min, next FN33 Far 56 km")
            terminal.kill()
        gpsd.kill()
        gpsd.start()
        with Terminal("run", log, "--gps", gpsd.spec) as terminal:
            terminal.wait_for("next FN33 Far")
            on_the_way = [Waypoint(Position(43.0, -72.5)), Waypoint(FAR, 5)]
            leg(terminal, 2240, on_the_way, "due in 20 min, next FN33 Far 22 km")
            terminal.type(":plan\r")
            terminal.wait_for("South  done", "Middle  missed", "North  done", "Far  next")


def test_a_second_sked_typed_in_the_logger_is_not_silently_a_note(rove):
    rover = rove(PLAN, "--grid", "FN31", gps="none")
    assert rover.type(":sked W1XX 144 1910 K3ZZ 222\n").shows("kept only as a note")
    assert rover.type(":plan add Sun 0800-0900 FN42 sked W1XX\n").shows("kept only as")
    assert rover.type(":sked K3ZZ and W3CCX 432 1830\n").shows("station a line")


@pytest.mark.parametrize(
    ("words", "is_kept"),
    [("50 144", True), ("FN31 50, 222 and 144.210 CW", True), ("50 he has no 144", False), ("50 144 km away", False)],
)
def test_a_sked_is_kept_on_any_band_that_its_note_begins_with(rove, outing_rows, words, is_kept):
    rover = rove(f"Sat 1400-1500 FN31\nsked Sat 1410 K1TEO {words}", "--grid", "FN31", gps="none")
    assert at(rover, 1412).type("144\nK1TEO FN31\n:skeds\n").shows("worked") == is_kept
    assert outing_rows(rover)[1].endswith("worked 1412" if is_kept else "not worked")


@pytest.mark.parametrize("change", ["", ":plan skip 2\n", ":plan +60\n"])
def test_a_sked_worked_from_another_grid_says_so(rove, outing_rows, change):
    rover = rove("Sat 1400-1500 FN32\nSat 1505-1600 FN42\nsked Sat 1510 W1XX 50", "--grid", "FN32", gps="none")
    at(rover, 1450).type(change)
    assert at(rover, 1520).type("50\nW1XX FN43\n:skeds\n").shows("worked from FN32")
    assert rover.type(":plan\n").shows("W1XX 50 worked from FN32")
    assert outing_rows(rover)[2].endswith("worked 1520 from FN32")


def test_staying_on_is_late_only_when_the_next_stop_is_at_risk(rove):
    rover = at(rove(), 1500, SOUTH).type(":plan skip 2\n:plan skip 3\n")
    assert status(at(rover, 1607, SOUTH)) == "planned until 1600, next FN33 Far 167 km"
    # 167 km at 36 km/h and an hour more are 5 h 38 min, and Far is due at 2300.
    assert status(at(rover, 1730, SOUTH)) == "90 min late, next FN33 Far 167 km"
