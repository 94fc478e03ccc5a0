"""Home, and the way from it to a log and back."""

import gc
import os
import sys
import threading
from datetime import timedelta
from pathlib import Path

import pytest

from gridhop.cli.main import main
from gridhop.cli.screen import open_demo, open_log
from gridhop.cli.settings import load_settings
from gridhop.gps.drive import generated_drive
from gridhop.gps.tracker import grid_changes
from gridhop.logbook.outings import read_outing
from gridhop.operating.demo import ROUTE, caller
from gridhop.operating.session import OperatorSession
from gridhop.storage.creating import recent_logs, remember_log
from gridhop.tui.screens.opening import Opening
from gridhop.tui.screens.outing_jobs import _is_misnamed
from support.log_files import stored_log
from support.operating import START, Screen, new_log
from support.pages import at_home, piloted

pytestmark = pytest.mark.usefixtures("settings")


@pytest.fixture
def rove(rover):
    """One point on 50 and two on 144, times a grid on each band: 6."""
    rover.type("50\nw1xx fn42\n144\nw1xx fn42\n").close()
    remember_log(rover.path)
    return rover.path


@piloted
async def test_a_first_run_leads_to_a_qso_and_back():
    async with at_home() as user:
        assert user.shows("New log for a contest") and not user.shows("Check")
        await user.type("\n\nk1abc/r\n\n\nfn31\n\n\nnow\nw1xx fn42\nn2:quit\n")
        await user.wait_for("CQ VHF SSB/CW K1ABC/R 1 1")
        assert stored_log(recent_logs()[0]).entry.category == "rover"
        await (await user.type("\n")).wait_for("FN31 W1XX FN42", "Call N2")


@piloted
async def test_outings_are_listed_with_their_scores_the_last_opened_first(rove, tmp_path):
    odd, gone, damaged = (tmp_path / f"{name}.gridhop" for name in ("[b]odd", "gone", "damaged"))
    for path in (odd, gone, damaged):
        main(["new", str(path), "--contest", "portable", "--call", "G4ABC/P"])
    remember_log(rove)
    gone.unlink()
    damaged.write_text("no log")
    async with at_home(size=(132, 43)) as user:
        await user.wait_for("1 2027-07-03 CQ VHF SSB/CW K1ABC/R 2 6", "2 Damaged", "G4ABC/P 0 [b]odd", "4 Missing")
        assert user.shows(rove.name) and (await user.type("<backspace>")).shows("gone.gridhop is missing")
        assert (await user.type("7")).shows("There is no log 7")
        await user.pilot.resize_terminal(40, 20)
        await user.wait_for("27-07-03 CQ VHF SSB/CW 2 6", "Enter Open", "d Demo", "q Quit")
        await (await user.type("3m0xx\n")).wait_for("Logged M0XX")
    assert [qso.call for qso in stored_log(odd).qsos] == ["M0XX"]


@piloted
async def test_a_log_that_cannot_be_opened_leads_back_to_home(rove):
    rove.write_text("no log")
    async with at_home() as user:
        await (await user.type("1q1xx")).wait_for("damaged", "was not logged: Q1XX", "Demo")
        assert user.app.return_code is None  # what was typed for the log is no choice from the menu


@piloted
async def test_what_a_closing_log_has_to_say_is_shown_and_kept_for_the_shell(rove, monkeypatch):
    monkeypatch.setattr("gridhop.station.station.Station.unsaved_notice", lambda _: "NOT SAVED\n[b]W1XX FN42")
    async with at_home() as user:
        await (await user.type("\n:quit\nq")).wait_for("read this", "NOT SAVED [b]W1XX FN42")
        assert user.app.last_words == "NOT SAVED\n[b]W1XX FN42" and user.app.return_code is None


@piloted
async def test_an_outing_is_checked_and_exported(rove):
    async with at_home() as user:
        await (await user.type("c")).wait_for("2 QSOs", "FAULT", "EMAIL")
        await (await user.type("<escape>e\n\n")).wait_for("Wrote", "K1ABC-R.cbr")
        assert (rove.parent / "K1ABC-R.cbr").read_text().count("QSO:") == 2
        await (await user.type(f"\nea\n{rove}\n")).wait_for("Not exported", "Ctrl+S Finish")
    assert len(stored_log(rove).qsos) == 2


@piloted
async def test_changed_settings_hold_for_the_next_log(rove, settings):
    async with at_home() as user:
        settings('[station]\nbands = ["144"]')
        await (await user.type("\n")).wait_for("Enter log")
        assert next(each for each in all_objects() if is_open(each)).station.equipment.bands == ("2m",)
        settings("[nonsense")
        assert (await user.type(":quit\n\n")).shows("is not valid TOML") and user.shows("Enter Open")


def all_objects():
    gc.unfreeze()
    return gc.get_objects()


def is_open(thing):
    return type(thing) is OperatorSession and not thing.station.is_closed


@pytest.mark.skipif(sys.platform != "linux", reason="it counts open files in /proc")
@piloted
async def test_opening_again_and_again_leaves_nothing_behind(rove):
    def left():
        names = [os.path.realpath(each) for each in Path("/proc/self/fd").iterdir()]
        return [name for name in names if rove.name in name], {each.name for each in threading.enumerate()} - threads

    threads = {each.name for each in threading.enumerate()}
    before = sum(type(each) is OperatorSession for each in all_objects())
    async with at_home() as user:
        for _ in range(5):
            await (await user.type("\n")).wait_for("Enter log")
            await user.type(":headers\n<escape>:quit\n")
        await user.wait_until(lambda: left() == ([], set()), 20)
        assert sum(type(each) is OperatorSession for each in all_objects()) - before <= 2


def test_the_demo_drives_through_three_grids_in_a_few_minutes():
    changes = grid_changes(generated_drive(ROUTE, START))
    assert [change.grid for change in changes] == ["FN31", "FN32", "FN42"]
    assert (changes[-1].fix.time - START).total_seconds() < 240


def test_the_demos_stations_call_until_they_are_worked():
    screen = Screen(open_demo(load_settings()))
    screen.wait_for("W1XX in FN42 is calling on 50")
    screen.type(":hold\n")
    while calling := caller(screen.view.session):
        screen.type(f"{calling.band}\n{calling.call} {calling.grid}\n")
    assert screen.shows("21 x 14 = 294") and screen.shows("Nobody new")  # seven stations, each in its own grid
    screen.view.close()


@pytest.mark.parametrize("is_left_early", [False, True])
def test_a_qso_typed_while_the_log_opens_is_logged(tmp_path, is_left_early):
    path, may_open = new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31"), threading.Event()
    screen = Screen(Opening("log", lambda: may_open.wait() and open_log(path, load_settings()))).tick()
    assert screen.type("w1xx fn42\nn2").shows("Call W1XX FN42 N2")
    may_open.set()
    if not is_left_early:
        screen.wait_for("Call N2 Grid")
    screen.view.close()
    assert [qso.call for qso in stored_log(path).qsos] == ["W1XX"]


@piloted
async def test_the_cursor_comes_back_to_the_log_that_was_left(rove, tmp_path):
    async with at_home() as user:
        await (await user.type("\n")).wait_for("Enter log")
        main(["new", str(tmp_path / "other.gridhop"), "--contest", "portable", "--call", "G4ABC/P"])
        assert recent_logs()[0] != rove
        assert (await user.type(":quit\ne")).shows(f"Export {rove.name}")
        assert (await user.type("<escape>e")).shows(f"Export {rove.name}")


@piloted
async def test_a_doubtful_or_refused_export_comes_back_to_its_form(rove):
    (taken := rove.parent / "K1ABC-R.cbr").write_text("another log")
    async with at_home() as user:
        assert (await user.type(f"e\n{rove.parent}/no/sep.adi\n")).shows("is named like another")
        await (await user.type("<ctrl+s>")).wait_for("there is no folder", "Format Cabrillo", "sep.adi")
        await (await user.type("<end><ctrl+u>\n")).wait_for("is there already", "Format Cabrillo")
        assert not user.shows("-o NAME")
        await (await user.type("\n")).wait_for("Wrote")
    assert taken.read_text() == "another log" and "QSO:" in (rove.with_suffix("") / taken.name).read_text()


def test_a_practice_log_is_named_so_and_a_sota_upload_is_no_adif(operate):
    early = operate(start=None, now=START - timedelta(days=40), gps="none").type(":grid FN31\nW1XX FN42\n")
    assert read_outing(early.path).contest == "Practice: CQ VHF SSB/CW"
    assert _is_misnamed("summit.adi", "sota") and not _is_misnamed("park.adi", "pota")
