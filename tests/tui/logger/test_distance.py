"""Distance contests on screen. The kilometres from JO65FR are those of the EDI standard's own example."""

import re
from datetime import timedelta

import pytest

from gridhop.gps.locator import Position
from support.operating import START
from support.places import place

IARU = ("iaru-r1-145", "OZ1ABC", "--grid", "JO65FR")
ROW_M = 4633  # the height of a subsquare


@pytest.fixture
def iaru(operate):
    return operate(*IARU, gps="none")


@pytest.mark.parametrize(
    ("typed", "report"),
    [
        ("G4XX 59 001 IO91WM", "59"),
        ("IO91WM 59001 G4XX", "59"),
        ("001 G4XX IO91WM 52", "52"),
        ("G4XX IO91WM 53A 001", "53A"),
        ("G4XX 53A001 IO91WM", "53A"),
        ("G4XX 001 IO91WL IO91WM", "59"),
    ],
)
def test_the_exchange_in_any_order(iaru, typed, report):
    [qso] = iaru.type(f"{typed}\n").qsos
    assert (qso.call, qso.received) == ("G4XX", {"report": report, "serial": "1", "grid": "IO91WM"})
    assert qso.sent == {"report": "59", "serial": "1", "grid": "JO65FR"}


@pytest.mark.parametrize("slip", ["I091WM", "IO1WM", "IO911WM"])
def test_a_mistyped_locator_does_not_replace_the_call(iaru, slip):
    assert iaru.type(f"G4XX 59 001 {slip}\n").shows(f'"{slip}" is not a locator')
    assert iaru.type(f"IO91WM\n<up>{slip}\n").shows("is not a locator") and iaru.calls == ["G4XX"]


def test_a_square_alone_is_refused(iaru):
    assert iaru.type("G4XX 001 IO91\n").shows("needs all six characters") and iaru.qsos == []
    assert iaru.type("WM\n").qsos[0].received["grid"] == "IO91WM"


def test_kilometres_and_bearing_show_as_the_locator_is_typed_even_before_the_call(iaru):
    assert re.search(r"42\d km ~21[34]°", iaru.type("JO42").text)  # 213.5° to the middle of the square
    assert iaru.type("LT").shows("396 km 216°")
    assert iaru.type(" DL1XX 007").shows("+396 pts 396 km 216°")


def test_the_best_dx_and_the_kilometres_take_the_place_of_multipliers(iaru):
    iaru.type("OZ2XX 001 JO65ER\nDL1XX 007 JO42LT")
    assert iaru.shows("BEST DX") and iaru.shows("Best DX OZ2XX 6 km")
    iaru.type("\n")
    assert iaru.shows("Best DX DL1XX 396 km 402 points") and iaru.shows("144 2/402 km") and not iaru.shows("MULT")
    assert iaru.row("JO42LT").endswith("007 JO42LT 396")


def test_a_call_history_offers_the_locator(operate, tmp_path):
    history = tmp_path / "history.txt"
    history.write_text("!!Order!!,Call,Loc1\nDL1XX,JO42LT\n")
    assert operate(*IARU, call_histories=(history,)).type("DL1XX").shows("JO42LT?")


def test_the_needed_list_goes_by_kilometres(operate):
    uhf = operate("iaru-r1-uhf", "OZ1ABC", "--grid", "JO65FR", gps="none", bands=("70cm", "23cm"))
    uhf.type("OZ2XX 001 JO65ER\nOY1XX 002 IP62OA\nDL1XX 003 JO42LT\n!")
    rows = [line[1:].split()[:3] for line in uhf.lines if "XX" in line and "+" in line]
    assert rows == [["OY1XX", "IP62OA", "+1302"], ["DL1XX", "JO42LT", "+396"], ["OZ2XX", "JO65ER", "+6"]]


def test_a_station_is_known_under_any_prefix_where_the_rules_say_so(iaru):
    assert iaru.type("S50AAA 001 JN76AA\nDL/S50AAA").shows("DUPE") and iaru.shows("Locator JN76AA")


def test_six_hours_have_one_pause(operate):
    six = operate(*IARU, "--category", "six-hours", gps="none").type("OZ2XX 001 JO65ER\n").wait(minutes=30)
    assert six.shows("Break counts in 91 min")
    assert six.wait(minutes=100).type("DL1XX 002 JO42LT\n").wait(minutes=30).shows(
        "Used 0:30 left 5:30"
    ) and not six.shows("Break")


def test_a_log_for_one_of_several_runnings_is_practice_until_it_begins(operate):
    early = operate("iaru-r1-subregional", *IARU[1:], start=None, now=START.replace(year=2026, month=1))
    assert early.type("OZ2XX 001 JO65ER\n").shows("PRACTICE") and early.shows("6 points")


def test_a_longer_qso_shows_only_what_it_gains_and_displaces_the_shorter(operate):
    rover = operate("arrl-222", "K1ABC/R", "--grid", "FN31AM", gps="none").type("432\nW1XX FN32AA\n:grid FN31AA\nW1XX")
    assert rover.shows("+55 pts")  # half a degree is 55.6 km, and a whole one 111.2
    assert rover.type("\n").statuses == ["dupe", "ok"] and rover.shows("111 points")


@pytest.fixture
def rover(operate):
    return operate("arrl-222", "K1ABC/R").be_at(place(-ROW_M - 500, -500))


def test_a_new_subsquare_rings_only_if_it_brings_new_qsos(rover):
    assert rover.shows("Send FN31XW")
    bells = rover.bells
    assert rover.drive(place(-ROW_M + 200, -500)).shows("Send FN31XX") and rover.bells == bells
    assert rover.drive(place(200, -500)).shows("NEW GRID FN32XA") and rover.bells == bells + 1


def test_the_line_of_a_subsquare_does_not_flap(rover):
    rover.drive(place(-ROW_M - 5, -500))
    for second in range(600):
        rover.fix(place(-ROW_M + 20 * (second // 30 % 3 - 1), -500))
    assert [event.grid for event in rover.session.grid_changes] == ["FN31XW"]
    assert rover.shows("On the line: giving out FN31XW. For the other side, :grid FN31XX")


def test_qsos_made_with_no_fix_are_named_when_it_returns_in_another_subsquare(rover):
    rover.lose_gps().wait(minutes=5).type("W1XX FN42AV\n")
    assert rover.shows("Send FN31XW? 5 min") and rover.be_at(place(-2000, -500)).shows(":setgrid FN31XX 1")


def test_check_lists_a_fix_outside_the_subsquare_that_was_sent(rover):
    rover.type(":hold\n").drive(place(-ROW_M + 1000, -500)).type("W1XX FN42AV\n:check\n")
    assert rover.shows("sent FN31XW from FN31XX, 1.0 km outside it")


def test_a_fixed_station_takes_its_locator_where_it_settles_and_keeps_it_after_the_first_qso(operate):
    fixed = operate("iaru-r1-145", "W1XX").fix(place(-ROW_M - 900, -500)).drive(place(-ROW_M - 300, -500))
    assert fixed.shows("no grid") and fixed.shows("once you have stood still")
    assert fixed.drive(place(-ROW_M - 200, -500), stay_s=20).session.grid == "FN31XW"  # a halt on the way
    assert fixed.drive(place(-ROW_M + 600, -500), stay_s=20).session.grid == "FN31XX"
    assert not fixed.type("W2XX 001 FN20XX\n").shows("500 m circle")
    assert fixed.drive(place(600, -500), stay_s=20).shows("The GPS says FN32XA, but you are giving out FN31XX")


def test_a_fixed_station_that_logs_on_the_hill_before_its_fix_is_warned_and_the_qso_named(operate, sit_at):
    home = operate("iaru-r1-145", "W1XX").be_at(place(-ROW_M - 900, -500))
    bells = home.bells
    assert home.drive(place(-ROW_M + 600, -500), stay_s=20).session.grid == "FN31XX" and home.bells == bells
    home.close()
    hill = sit_at(home.path, now=home.now + timedelta(hours=2)).type("W2XX 001 FN20XX\n")
    assert hill.shows("FN31XX? 2 h") and hill.be_at(place(600, -500)).shows(":setgrid FN32XA 1")


def test_a_fixed_station_is_told_that_it_sits_on_a_line(operate):
    fixed = operate("iaru-r1-145", "W1XX").be_at(Position(41.9583, -72.01))  # 41 57.5 N is the line
    assert fixed.shows("On the line: giving out FN31XW. For the other side, :grid FN31XX")


def test_a_typed_square_is_refused_where_six_characters_are_sent(rover):
    assert rover.type(":grid FN31\n").shows("needs all six characters") and rover.session.grid == "FN31XW"
    assert rover.type("W1XX FN42AV\n:setgrid FN31\n").shows("needs all six characters")
