"""What each panel and the call help show."""

import pytest

from gridhop.contests.boxes import THEIR_GRID
from gridhop.gps.locator import Position
from support.machine import real_data


@pytest.fixture
def moved(rover):
    """W1XX worked on both bands and N2YY on one, all from FN31. Now in FN32, with 4 x 3 = 12."""
    return rover.type("w1xx fn42\nn2yy fn30\n144210\nw1xx\n:grid fn32\n")


def test_in_a_new_grid_everyone_is_needed_in_order_of_gain(moved):
    moved.type("!")
    # W1XX: (4 + 3) x (3 + 2) - 12. N2YY on 50: (4 + 1) x (3 + 1) - 12. FN30 lies 2 degrees due south.
    assert moved.lines[3].split()[:3] == ["▸W1XX", "FN42", "+23"] and moved.lines[3].endswith("50 144")
    assert moved.row("N2YY") == "N2YY FN30 +8 222 km ~180° 50 144?"


def test_one_key_takes_a_needed_station_and_the_list_follows(moved):
    moved.type("!].\n").tick().type(":redraw\n")
    assert (moved.qsos[-1].call, moved.qsos[-1].band, moved.qsos[-1].my_grid) == ("N2YY", "6m", "FN32")
    assert moved.row("N2YY  ").endswith("180° 144?")


def test_a_needed_station_comes_with_its_last_frequency(moved):
    moved.type("50\nw1xx\n!")
    assert "144.210" in moved.row("W1XX  ")
    assert moved.type(".").session.tuner.frequency_hz == 144_210_000


def test_a_panel_leaves_the_keyboard_with_the_qso(moved):
    assert moved.type("k3zz#@ fn20\n").qsos[-1].call == "K3ZZ"
    assert moved.shows("Road and rate") and not moved.type("\n").shows("Road and rate")


def test_the_map_tells_here_elsewhere_never_route_and_typed(moved):
    moved.type("50\nw1xx\n#k3zz fn20")
    assert "FN22 [FN32 ] FN42* FN52" in moved.row("[FN32")
    assert "FN21 (FN31 ) FN41" in moved.row("FN31")
    assert "FN10 >FN20 < FN30+ FN40" in moved.row(">FN20")
    assert "FN42+" in moved.type(":map 144\n").row("[FN32") and "FN30+" not in moved.text


def test_contests_without_grids_have_a_multiplier_sheet(operate):
    operator = operate("bucuresti", "YO3AAA", "--code", "XA").type("yo8bbb 4 is\npy2cc 1 br\n#")
    assert operator.shows("Sector or county: 1 worked of 47") and operator.shows("Country: 1 worked BR")
    assert "IS*" in operator.text and "BR*" not in operator.text
    assert operate("cq-wpx-rtty", "K1ABC").type("w8xx 1\ndl1aa 1\n#").shows("Prefix: 2 worked DL1 W8")


def test_the_road_ahead(operate):
    rover = operate().be_at(Position(41.9, -72.1), seconds=8, speed_ms=25.0, heading_deg=0.0).type("@")
    # 0.1 degrees is 11.1 km north, or 8.3 km east; 11.1 km at 25 m/s is 7.4 minutes.
    assert rover.shows("90 km/h N") and rover.shows("Ahead FN32 in 11 km, 7 min")
    assert rover.shows("Line FN41 8.3 km E") and rover.shows("Corner 14 km NE: FN31 FN41 FN32 FN42")
    assert rover.type(":units miles\n").shows("Ahead FN32 in 6.9 mi")


def test_rates_and_stays(rover):
    rover.type("w1xx fn42\nw1yy fn42\n").wait(minutes=30).type(":grid fn32\nw1xx\n").wait(minutes=5).type("@")
    assert rover.shows("Rate 6/h in 10 min, 3/h in 60") and rover.shows("▁▁█▁▁▅ 10 min a bar")
    assert rover.shows("worth 1.5 QSOs")  # 3 QSOs, 2 multipliers
    assert rover.shows("FN32 0:05 1 1 FN31 0:30 2 1")


def test_the_score_per_own_grid_and_band(moved):
    assert moved.type("w1xx\n:score\n").shows(
        "6 x 4 = 24 QSOS MULT PTS All 4 4 6 50 2 2 2 144 2 2 4 FN31 3 3 4 50 2 2 2 144 1 1 2 FN32 1 1 2"
    )


@pytest.mark.parametrize(
    ("search", "count"),
    [("", 5), ("w1", 4), ("144", 3), ("from fn32", 2), ("w1 from fn31 50", 1), ("dupe", 1), ("fn30", 1)],
)
def test_the_browser_searches_and_filters(moved, search, count):
    assert moved.type(f"w1xx\nw1xx\n*{search}").shows(f"{count} of 5 QSOs")


def test_the_browser_says_why_and_edits(moved):
    moved.type("w1xx\nw1xx\n*")
    assert moved.shows("No points: worked at 1400 on 144 from FN32")
    assert moved.type("[").shows("2 pts for band 2m; grid FN42 is new (144 FN32)")
    assert moved.type("n2\nn2yz\n").qsos[1].call == "N2YZ"


def test_a_sked_reminds_until_it_is_kept(rover, sit_at):
    rover.type(":sked w1xx 144 1430\n").close()
    rover = sit_at(rover.path)
    assert not rover.wait(minutes=24).shows("SKED")
    assert rover.wait(minutes=2).shows("SKED 1430: W1XX on 144") and rover.tick().bells == 1
    assert rover.type(":skeds\n").shows("1430 W1XX 144 in 4 min")
    rover.type(". fn42\n")
    assert rover.qsos[0].band == "2m" and not rover.shows("SKED")
    assert rover.type(":unsked w1xx\n").shows("None yet")


def test_partial_and_one_off_calls_are_offered_and_taken(rover):
    rover.type("wa1xyz fn42\nkb1xyq fn43\n144\n1xy")
    assert rover.shows(", KB1XYQ WA1XYZ")
    assert rover.type("<escape>wa1xzy").shows(", WA1XYZ")
    assert rover.type(",\n").qsos[-1].received == {"grid": "FN42"}


def test_call_files_and_earlier_logs_give_guesses(operate, tmp_path):
    operate("cq-vhf-ssbcw", "K1ABC", "--grid", "FN31").type("n2yy fn30\nk3zz/r fn20\n")
    (tmp_path / "history").write_text("W1XX,,FN32LX\n")
    (tmp_path / "list").write_text("# a comment\nAA1ZZZ\n")
    files = {"call_histories": (tmp_path / "history",), "call_lists": (tmp_path / "list", tmp_path / "gone")}
    rover = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31", **files)
    assert rover.type("1zz").shows("AA1ZZZ") and rover.tick().shows("No call help from gone")
    assert rover.type("<escape>n2yy").shows("Grid FN30?")
    assert rover.type("<escape>k3zz").shows("Has been seen as K3ZZ/R") and rover.session.draft[THEIR_GRID] == ""
    # Only FN32 is typed, but FN32LX lies 1.48 degrees north of the middle of FN31, not 1.
    assert rover.type("<escape>w1xx fn32").shows("165 km ~359°")


def test_the_real_call_history_loads(operate):
    rover = operate(call_histories=(real_data("call-history/n1mm-vhf-region1.txt"),))
    assert rover.type("2e0aer").shows("Grid IO91OW?")


def test_help_lists_every_command_with_its_key(rover):
    rover.size = (80, 200)
    assert rover.type("?]").shows(":needed [BAND] stations still to be worked from here (!)")
    rover.look.keys = {"f9": "needed"}
    assert rover.type(":redraw\n").shows("from here (F9)")


def test_a_large_terminal_shows_panels_unasked(moved):
    moved.size = (132, 43)
    moved.text  # noqa: B018
    moved.tick().type(":redraw\n")
    assert all(moved.shows(text) for text in ("Needed from here", "▸W1XX", "Grids on 144", "Road and rate", "4 x 3"))
