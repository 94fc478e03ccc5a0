"""The logbook in the logger: cards, prefills, the needed list, new grids and `:find`."""

import json
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.cli.main import main
from gridhop.contests.boxes import THEIR_GRID
from gridhop.logbook.index import index_path
from gridhop.operating.demo import prepare_demo
from gridhop.station.equipment import Equipment
from support.machine import real_data, wait_for
from support.operating import START
from support.wsjtx import WsjtxStandIn, free_udp_address

JUNE = START - timedelta(days=19)
ROVER = "arrl-vhf-jun", "K1ABC/R", "--grid", "FN31"
ON_BOARD = "6m", "2m", "1.25m", "70cm", "33cm", "23cm"


@pytest.fixture
def june(operate):
    earlier = operate(*ROVER, start=JUNE, now=JUNE)
    earlier.type("w2zz fn32jp 50,144,222,432,1.2g\n50\nn2yy/r fn30\nw3aa fn20\nw6far cm87\n").close()
    assert len(earlier.qsos) == 8
    return earlier


def history(tmp_path, *rows):
    (tmp_path / "history").write_text("\n".join(["!!Order!!,Call,Name,Loc1,UserText", *rows]))
    return {"call_histories": (tmp_path / "history",)}


@pytest.mark.parametrize(
    ("size", "card"),
    [((80, 24), " W2ZZ Joe FN32JP 50 144 222 432 1.2G, last 14 Jun"), ((40, 20), " Joe FN32JP ABCDE, last 14 Jun")],
)
def test_the_card_moves_no_row_and_hides_no_suggestion(june, operate, tmp_path, size, card):
    rover = operate(*ROVER, size=size, **history(tmp_path, "W2ZZ,Joe,FN32JP", "W2ZZA,,"))
    entry_row = next(at for at, line in enumerate(rover.lines) if line.startswith(" Call"))
    assert rover.type("w2zz").lines[-1] == card and rover.lines[entry_row].startswith(" Call W2ZZ")
    assert rover.shows(", W2ZZA") and rover.shows("Grid FN32JP?")
    assert rover.type("\n").qsos[-1].guessed


def test_sources_that_disagree_are_both_shown_and_neither_is_logged(june, operate, tmp_path):
    rover = operate(*ROVER, **history(tmp_path, "W3AA,,FN21AA"))
    assert rover.type("w3aa").shows("FN21AA or FN20") and rover.type("\n").qsos == []


@pytest.mark.parametrize("call", ["w2zz/p", "w2zz/m", "w2zz/r", "w2zz/4", "n2yy", "n2yy/r"])
def test_a_place_belongs_to_one_call_only(june, operate, call):
    assert operate(*ROVER).type(call).session.draft[THEIR_GRID] == ""


def test_a_guess_that_was_logged_is_not_known(operate, tmp_path):
    operate(*ROVER, **history(tmp_path, "W3AA,,FN21")).type("w3aa\n").close()
    assert operate(*ROVER).type("w3aa").session.draft[THEIR_GRID] == ""


def test_the_portable_log_shows_the_card_and_logs_none_of_it(operate):
    operate("portable", "M0ABC/P", "--grid", "IO84", start=None).type("g4xx 57 55 io91wm peter\n").close()
    hill = operate("portable", "M0ABC/P", "--grid", "IO84", start=None).type("g4xx")
    assert hill.shows("G4XX Peter IO91WM") and hill.type("\n").qsos[-1].received == {"report": "59"}


def test_practice_stays_out(operate, capsys):
    early = operate(*ROVER, start=None, now=START.replace(year=2020)).type("w2zz fn32\n")
    assert early.calls == ["W2ZZ"] and early.session.is_practice
    capsys.readouterr()
    assert main(["find", "--json"]) == 0 and json.loads(capsys.readouterr().out) == []


def test_typed_bands_overrule_are_undone_and_reach_the_next_log(june, operate, sit_at):
    rover = operate(*ROVER, bands=ON_BOARD).type("w2zz fn32\n:bands abd9\n")
    assert rover.type("w2zz").shows("50 144 432 902 (was also 222 1.2G)")
    assert rover.type("<escape>!").row("▸W2ZZ").endswith("144 432 902")
    rover.type("!:bands w2zz 50, 1296\n")
    assert rover.shows("W2ZZ has 50 1.2G") and rover.type(":bands 50 zz\n").shows("ZZ is not a band")
    rover.tick().close()
    again = sit_at(rover.path).type(":undo\n:bands\n")
    assert again.shows("W2ZZ has 50 144 432 902")
    again.close()
    later = operate(*ROVER).type(":bands w2zz\n")
    assert later.shows("W2ZZ has 50 144 432 902")
    assert later.type(":bands w2zz off\n:bands w2zz\n").shows("W2ZZ has 50 144 222 432 1.2G")
    assert later.type(":ba 144\n").session.tuner.band == "2m" and later.type(":ban 50\n").session.tuner.band == "6m"


def test_an_empty_log_lists_known_stations_in_range(june, operate, tmp_path):
    rover = operate(*ROVER, bands=ON_BOARD, **history(tmp_path, "K1NEW,,FN42,BD", "K1ABC,,FN31")).type("!")
    # A first QSO from a grid brings that grid too. 1+1+2+2+3 points x 6; 1+2 x 3; 1 x 2.
    rows = [line.replace("▸", " ").split()[:3] for line in rover.lines if "? " in line and "+" in line]
    assert rows == [["W2ZZ", "FN32?", "+54"], ["K1NEW", "FN42?", "+9"], ["W3AA", "FN20?", "+2"]]
    assert "° 50 144 222 432 1.2G" in rover.row("W2ZZ")
    assert rover.type(".\n").qsos[-1].guessed and rover.calls == ["W2ZZ"]


def test_a_grid_is_marked_until_it_is_worked_on_this_band_in_some_log(june, operate):
    rover = operate(*ROVER)
    assert not rover.type("k3qq fn20").shows("never worked")
    assert rover.type("<escape>144\nk3qq fn20").shows("FN20 never worked on 144")
    assert not rover.type("\nk3rr fn20").shows("never worked")
    assert rover.type("<escape>:map\n").shows("FN42!") and not rover.shows("FN32!") and rover.shows("FN20*")


def test_wsjtx_is_told_of_a_grid_that_was_never_worked(june, operate):
    address = free_udp_address()
    rover = operate(*ROVER, wsjtx=address).type(":decodes\n")
    with WsjtxStandIn(address) as wsjtx:
        wsjtx.announce(lambda: rover.tick().shows("WSJT-X ok"))
        wsjtx.decode("CQ W3QQ FN20")
        wsjtx.decode("CQ W1QQ FN42")
        wait_for(lambda: rover.wait(seconds=1).shows("W1QQ FN42 50 -10 MULT NEW") and len(wsjtx.colours) == 2)
        assert "NEW" not in rover.row("W3QQ") and wsjtx.colours["W1QQ"] != wsjtx.colours["W3QQ"]


def test_the_demo_and_a_listener_stay_out(operate, sit_at, own_folders, capsys):
    demo = sit_at(prepare_demo(own_folders / "demo", Equipment())[0], now=datetime.now(UTC))
    listener = operate("bucuresti", "YO9-123", "--category", "listener")
    assert demo.type(":grid fn31\nw1xx fn42\n").calls == ["W1XX"]
    assert listener.type("yo3aa 599 1 xa yo8bb 599 2 is\n").calls == ["YO8BB"]
    demo.close()
    assert main(["remember", str(listener.path), str(own_folders)]) == 0
    capsys.readouterr()
    assert main(["logs", "--json"]) == 0
    assert [(file["path"], file["qsos"]) for file in json.loads(capsys.readouterr().out)] == [(str(listener.path), 0)]


def test_find_looks_in_this_log_and_the_others(june, operate):
    rover = operate(*ROVER).type("w3aa fn20\n:find w3aa\n")
    rover.wait_for("2 QSOs with w3aa")
    assert rover.shows("2027-06-14 1400 W3AA 50 SSB FN20 from FN31") and rover.shows("2027-07-03 1400 W3AA")
    assert rover.type(":find\n").shows("Type it as :find WORD...")


def test_logging_goes_on_while_the_index_is_locked_or_damaged(june, operate, monkeypatch):
    monkeypatch.setattr("gridhop.logbook.other_logs._LOOK_EVERY_S", 0)
    rover = operate(*ROVER)
    with closing(sqlite3.connect(index_path())) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert rover.type("w2zz fn32\n").calls == ["W2ZZ"]
    index_path().write_bytes(b"junk" * 999)
    assert rover.type("w6far cm87\nw3aa").calls == ["W2ZZ", "W6FAR"]
    wait_for(lambda: rover.tick().shows("W3AA FN20 50, last 14 Jun"))


def test_a_large_backlog_is_read_by_another_process(june, operate, monkeypatch):
    monkeypatch.setattr("gridhop.logbook.updating._LITTLE_BYTES", -1)
    index_path().unlink()
    assert operate(*ROVER).type("w3aa").shows("W3AA FN20 50, last 14 Jun")


def test_the_real_call_history_gives_each_call_its_own_locator(operate):
    path = real_data("call-history/n1mm-vhf-region1.txt")
    known = operate(call_histories=(path,)).session.known
    rows = {cells[0]: cells for line in path.read_text("latin-1").splitlines() if len(cells := line.split(",")) > 2}
    for call, _, locator, *_ in list(rows.values())[::97]:
        if len(locator) == 6 and not call.endswith(("/M", "/R", "/MM")):
            assert known.card(call).locators[0] == locator.upper()


def test_a_disputed_grid_is_listed_with_no_bearing(june, operate, tmp_path):
    row = operate(*ROVER, **history(tmp_path, "W3AA,,FN21AA")).type("!").row("W3AA")
    assert "FN21 or FN20" in row and "FN21?" not in row and "°" not in row


def test_cards_follow_a_log_that_is_open_in_another_terminal(operate, monkeypatch):
    monkeypatch.setattr("gridhop.logbook.other_logs._LOOK_EVERY_S", 0)
    monkeypatch.setattr("gridhop.logbook.other_logs._UPDATE_EVERY_S", 0)
    earlier, rover = operate(*ROVER, start=JUNE, now=JUNE), operate(*ROVER)
    earlier.type("w3aa fn20\n")
    rover.type("w3aa")
    wait_for(lambda: rover.tick().shows("W3AA FN20 50, last 14 Jun"))


def test_forgetting_a_log_tells_of_its_bands_notes(operate, capsys):
    rover = operate(*ROVER).type(":bands w2zz abd\n")
    rover.close()
    assert main(["remember", "--forget", str(rover.path)]) == 0
    assert "and its :bands notes on 1 station" in capsys.readouterr().out


def told(operator):
    return {call: each.bands for call, each in operator.session.station.memory.told.items()}


def test_the_bands_follow_a_mended_call_and_undo_takes_them_back(operate):
    rover = operate(*ROVER, bands=ON_BOARD).type("k1rz fm19\n:bands 50 144\n<up>k1rx\n")
    assert rover.shows("The :bands of K1RZ go to K1RX") and told(rover) == {"K1RX": ("6m", "2m")}
    assert told(rover.type("<ctrl+z><ctrl+z>")) == {"K1RZ": ("6m", "2m")} and rover.calls == ["K1RZ"]
    assert told(rover.type(":redo\n:redo\n")) == {"K1RX": ("6m", "2m")} and rover.calls == ["K1RX"]


def test_the_bands_stay_until_the_last_qso_with_the_old_call_is_mended(operate):
    rover = operate(*ROVER, bands=ON_BOARD).type("k1rz fm19\n:bands 50 144\n+\n<up>k1rx\n")
    assert rover.calls == ["K1RZ", "K1RX"] and list(told(rover)) == ["K1RZ"]
    assert rover.type(":mend\n").shows("The :bands of K1RZ go to K1RX") and list(told(rover)) == ["K1RX"]


def test_later_bands_of_the_right_call_are_kept(operate):
    rover = operate(*ROVER, bands=ON_BOARD).type("k1rz fm19\n:bands 50 144\n").wait(minutes=1)
    assert rover.type(":bands k1rx abd\n<up>k1rx\n").shows("K1RX has later ones")
    assert told(rover) == {"K1RX": ("6m", "2m", "70cm")} and len(told(rover.type("<ctrl+z>"))) == 2


def test_the_next_band_is_one_that_the_station_was_said_to_have(operate):
    rover = operate(*ROVER, bands=ON_BOARD).type("k5aa fn23 144\n:bands abd\n+")
    assert rover.shows("50 432 needed") and rover.type("\n").qsos[-1].band == "70cm"
