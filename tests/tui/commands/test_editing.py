"""Editing, deleting and repairing, and taking each back."""

from datetime import UTC, datetime

import pytest


@pytest.fixture
def rover(rover):
    for keys in ("w1xx fn42\n", "n2yy fn30\n", "k3zz fn20\n"):
        rover.type(keys).wait(minutes=10)
    return rover


def calls(rover):
    return [qso.call for qso in rover.qsos]


def test_a_saved_edit_ends_edit_mode(rover):
    assert rover.type("<up><up>").shows("EDITING QSO 2")
    rover.type("n2yz\n")
    assert not rover.shows("EDITING")
    assert calls(rover.type("w4aa fm18\n")) == ["W1XX", "N2YZ", "K3ZZ", "W4AA"]


def test_every_fact_can_be_edited(rover):
    qso = rover.type(":edit 1\n fn43pr fn32 144210 cw 1505 2027-07-04\n").qsos[-1]
    assert (qso.call, qso.received["grid"], qso.my_grid) == ("W1XX", "FN43PR", "FN32")
    assert (qso.band, qso.frequency_hz, qso.mode) == ("2m", 144_210_000, "CW")
    assert qso.time == datetime(2027, 7, 4, 15, 5, tzinfo=UTC)


def test_an_edit_rescores_the_qsos_after_it(rover):
    rover.type(":edit 1\nk3zz fn20\n")
    assert rover.statuses == ["ok", "ok", "dupe"] and rover.score == (2, 2)


def test_a_bad_edit_stays_open_and_a_cancelled_one_changes_nothing(rover):
    assert rover.type("<up> xx\n").shows("is not a grid")
    assert rover.type("<up>").shows("Enter saves this edit")
    assert rover.type("<escape>").qsos[-1].grid == "FN20"


def test_a_half_typed_qso_survives_an_edit(rover):
    rover.type("w4aa fm:edit\nk3zy\n18\n")
    assert calls(rover)[-2:] == ["K3ZY", "W4AA"]


@pytest.mark.parametrize(
    "change", ["<up>k3zy\n", ":delete\n", ":delete 1-2\n", ":setgrid fn32 2-\n", ":shift -5 all\n", ":exclude 1\n"]
)
def test_each_change_can_be_undone_and_redone(rover, change):
    before = rover.qsos
    after = rover.type(change).qsos
    assert after != before
    assert rover.type(":undo\n").qsos == before
    assert rover.type(":redo\n").qsos == after


def test_delete_takes_the_qso_being_edited(rover):
    assert calls(rover.type("<up><up>:delete\n")) == ["W1XX", "K3ZZ"]


def test_the_own_grid_is_set_for_a_range(rover):
    rover.type(":setgrid fn32 2-3\n")
    assert [qso.my_grid for qso in rover.qsos] == ["FN31", "FN32", "FN32"]
    assert rover.type(":setgrid fn32 2-9\n").shows("There is no QSO 2-9: the log has 3 QSOs")


@pytest.mark.parametrize(("amount", "times"), [("+15", ["03 1425", "03 1435"]), ("+1d", ["04 1410", "04 1420"])])
def test_the_time_is_shifted_for_a_range(rover, amount, times):
    rover.type(f":shift {amount} 2-\n")
    assert [f"{qso.time:%d %H%M}" for qso in rover.qsos] == ["03 1400", *times]


def test_a_paper_log_brings_its_own_times_and_grids(rover):
    rover.type(":paper\nw4aa fm18 fn41 2358\nw5bb em12  0003\n")
    paper = [(f"{qso.time:%d %H%M}", qso.my_grid, qso.call, qso.position) for qso in rover.qsos[3:]]
    assert paper == [("03 2358", "FN41", "W4AA", None), ("04 0003", "FN41", "W5BB", None)]
    assert rover.type("w6cc cm87\n").shows("Type the time")
    rover.type("<escape>:paper\nw7dd cn87\n")
    assert next(qso.my_grid for qso in rover.qsos if qso.call == "W7DD") == "FN31"


def test_export_writes_beside_the_log_and_says_what_is_missing(rover):
    rover.type(":export\n")
    assert (rover.path.parent / "K1ABC-R.cbr").read_text().count("QSO:") == 3
    assert rover.shows("EMAIL") and rover.shows("Deadline: 2027-07-09 2359 UTC")


def test_four_digits_that_are_a_band_too_move_no_qso_by_hours(operate):
    june = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", gps="none").type("1296100\nW3ZX FN21\n")
    before = june.qsos[0]
    assert june.type("<up>2304\n").shows("2304 could be a band or a time") and june.qsos == [before]
    assert june.type("<escape><up>1.2G\n").qsos[0].frequency_hz == 1_296_100_000
    assert (june.type("<escape><up>2304MHz\n").qsos[0].band, june.qsos[0].time) == ("13cm", before.time)
    assert june.type("<up>\t\t\t\t\t2304\n").qsos[0].time.hour == 23
