from base64 import b64encode

import pytest

from gridhop.cli.main import main
from gridhop.gps.locator import Position
from support import stations
from support.machine import wait_for
from support.operating import new_log

CORNER = Position(42.02, -72.04)  # FN32XA


@pytest.fixture
def planned(tmp_path, sit_at):
    (tmp_path / "plan.txt").write_text("Sat 1400-2030 FN32XA\nSat 2200-0100 FN42BL Wachusett\n")
    log = new_log(tmp_path)
    assert main(["plan", str(log), str(tmp_path / "plan.txt")]) == 0
    return sit_at(log).be_at(CORNER, seconds=200).type("144240\n")


def test_the_line_has_the_stop_and_the_next_and_is_on_the_screen_and_the_clipboard(planned):
    assert planned.type(":announce\n").clipboard == "K1ABC/R FN32XA until 2030z 144.240, next FN42"
    assert planned.shows(planned.clipboard)


def test_a_time_that_has_passed_is_left_out_and_on_the_road_only_the_square_is_given(planned):
    planned.wait(hours=5).be_at(CORNER)
    assert planned.type(":announce beaming west\n").clipboard == "K1ABC/R FN32XA 144.240, next FN42, beaming west"
    planned.drive(Position(42.06, -72.04))
    assert planned.type(":announce\n").clipboard == "K1ABC/R FN32 144.240, next FN42 at 2200z"


def test_the_panel_follows_the_grid_and_says_that_the_clipboard_does_not(operate):
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", gps="none").type("144240\n:announce\n:grid fn32\n")
    assert rover.shows("K1ABC/R FN32 144.240") and rover.shows("out of date") and "FN31" in rover.clipboard


def test_a_summit(operate):
    walker = operate("portable", "G4XX/P", "--summit", "G/LD-008", "--grid", "IO84", gps="none")
    assert walker.type(":summit G/LD-008\n14062\n:announce\n").clipboard == "G4XX/P IO84 G/LD-008 14062.0"


def test_not_with_a_grid_in_doubt_from_paper_or_against_the_rules(planned, operate):
    assert planned.lose_gps().wait(hours=1).type(":announce\n").shows("Not announced: FN32 is not confirmed")
    assert planned.be_at(CORNER).type(":paper 2027-07-03\n:announce\n").shows("from a paper log")
    barred = operate("cq-wpx-rtty", "K1ABC").type(":announce\n")
    assert barred.shows("bars spotting yourself") and barred.clipboard == planned.clipboard == ""


def test_a_real_terminal_is_sent_osc_52(tmp_path):
    with stations.logger(stations.new_log(tmp_path / "log.gridhop")) as terminal:
        terminal.type(":grid FN31PR\r144240\r:announce\r")
        terminal.wait_for("K1ABC/R FN31PR 144.240")
        wait_for(lambda: b"\x1b]52;c;" + b64encode(b"K1ABC/R FN31PR 144.240") + b"\a" in terminal.output)
