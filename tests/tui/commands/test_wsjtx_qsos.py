"""No QSO from WSJT-X is dropped without a word, and none of another station's becomes ours."""

from datetime import timedelta

import pytest

from gridhop.gps.locator import Position
from support.log_files import adif
from support.machine import wait_for
from support.operating import START
from support.wsjtx import WsjtxStandIn, free_udp_address


@pytest.fixture
def linked(operate):
    address = free_udp_address()
    rover = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", wsjtx=address)
    with WsjtxStandIn(address) as program:
        program.announce(lambda: rover.tick().shows("WSJT-X ok"))
        yield rover, program


def record(**changes):
    return adif(**{"qso_date": f"{START:%Y%m%d}", "time_on": "1401", "mode": "FT8", "gridsquare": "FN42"} | changes)


def logged(rover):
    return [(qso.call, qso.band, qso.mode, qso.my_grid, qso.grid, f"{qso.time:%H%M}") for qso in rover.qsos]


@pytest.mark.parametrize(
    ("freq", "message"), [("144,174", "Logged W1XX from WSJT-X"), ("144174.000", "but is read as kHz")]
)
def test_a_decimal_comma_or_khz_is_logged_on_its_band(linked, freq, message):
    rover, program = linked
    program.send(program.adif_datagram(record(freq=freq, station_callsign="K1ABC")))
    rover.wait_for(message)
    assert [(qso.band, qso.frequency_hz, qso.my_call) for qso in rover.qsos] == [("2m", 144_174_000, "K1ABC/R")]


def test_a_friends_qso_rings_is_shown_at_every_terminal_and_adds_no_grid(linked, sit_at):
    rover, program = linked
    other, bells = sit_at(rover.path), rover.bells
    program.call, program.grid = "N1OTH", "EM73"
    program.log("W1XX", "FN42", START)
    rover.wait_for("WSJT-X: W1XX is not logged (made by N1OTH). :restore lists it")
    assert (rover.qsos, rover.score, rover.bells) == ([], (0, 0), bells + 1)
    wait_for(lambda: rover.wait(seconds=0.5) and other.tick().shows("W1XX is not logged"))
    assert rover.wait(minutes=9).shows("W1XX is not logged") and not rover.wait(minutes=2).shows("is not logged")
    assert "made by N1OTH" in rover.type(":restore\n").row("W1XX")


def test_a_satellite_qso_can_be_restored_as_it_was_which_ends_the_alert(linked):
    rover, program = linked
    program.propagation = "SAT"
    program.log("W1XX", "FN42", START)
    rover.wait_for("W1XX is not logged (by satellite)")
    rover.wait(minutes=5).type(":restore 1\n\n")
    assert logged(rover) == [("W1XX", "6m", "FT8", "FN31", "FN42", "1400")]
    assert not rover.wait(seconds=2).shows("is not logged")


@pytest.mark.parametrize(
    ("fields", "alert", "mending"),
    [
        ({"call": ""}, "a QSO is not logged (no call)", "W1XX"),
        ({"call": "<...>"}, 'a QSO is not logged ("..." is no call)', "W1XX"),
        ({"band": "", "freq": "0"}, "W1XX is not logged (no band)", "144"),
        ({"swl": "Y"}, "W1XX is not logged (only heard)", ""),
    ],
)
def test_a_qso_that_lacks_something_is_restored_and_mended(linked, fields, alert, mending):
    rover, program = linked
    program.send(program.adif_datagram(record(**fields)))
    rover.wait_for(alert)
    rover.wait(minutes=5).type(f":restore 1\n{mending}\n")
    assert logged(rover) == [("W1XX", "2m", "FT8", "FN31", "FN42", "1401")]


def test_a_qso_with_no_time_is_timed_on_arrival_and_says_so(linked):
    rover, program = linked
    program.send(program.adif_datagram(record(time_on="")))
    rover.wait(minutes=7).wait_for("it has no time, so it is timed now")
    assert logged(rover) == [("W1XX", "2m", "FT8", "FN31", "FN42", "1407")]


def test_several_are_counted_and_outlast_a_restart(linked, sit_at):
    rover, program = linked
    program.send(program.adif_datagram(record(prop_mode="RPT"), record(call="N2YY", prop_mode="RPT")))
    rover.wait_for("N2YY is not logged (through a repeater), nor 1 more")
    rover.close()
    again = sit_at(rover.path).type(":restore\n")
    assert again.shows("W1XX FN42") and again.shows("N2YY FN42")


def test_an_everyday_log_keeps_a_satellite_qso_with_the_park_that_it_was_made_from(operate):
    address = free_udp_address()
    day = operate("portable", "K1ABC/R", "--park", "US-0001", start=None, wsjtx=address)
    with WsjtxStandIn(address) as program:
        program.announce(lambda: day.tick().shows("WSJT-X ok"))
        program.send(program.adif_datagram(record(prop_mode="SAT")))
        day.wait_for("US-0001 1/10")
    assert [(qso.propagation, qso.my_references) for qso in day.qsos] == [("SAT", ("US-0001",))]


def test_a_qso_timed_by_another_computer_is_not_named_when_our_clock_is_corrected(operate):
    address = free_udp_address()
    rover = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", wsjtx=address, synchronised=False)
    rover.slow_by = timedelta(hours=3)
    with WsjtxStandIn(address) as program:
        program.announce(lambda: rover.tick().shows("WSJT-X ok"))
        program.send(program.adif_datagram(record(time_on="1700")))
        rover.wait_for("Logged W1XX from WSJT-X, but FN31 is not confirmed")
    assert rover.type("N2YY FN30\n").be_at(Position(41.5, -73)).shows("corrected after QSO 1 (N2YY)")


def test_a_qso_with_no_grid_takes_the_decoded_one_as_a_guess(linked):
    rover, program = linked
    program.decode("CQ K9XX EN50")
    rover.type(":decodes\n").wait_for("K9XX EN50")
    program.log("K9XX", "", START)
    rover.wait_for("EN50 is marked as a guess")
    assert [(qso.grid, qso.guessed) for qso in rover.qsos] == [("EN50", True)] and rover.score == (1, 2)


def test_the_log_gives_a_fixed_stations_grid_but_not_a_rovers_and_neither_is_blanked(linked):
    rover, program = linked
    rover.type("144\nw1xx fn42\nn2yy/r fn30\n").wait(minutes=1)
    program.log("W1XX", "", rover.now)
    program.log("N2YY/R", "", rover.now)
    rover.wait_for("logged N2YY/R with nothing for a grid")
    assert [(qso.grid, qso.guessed) for qso in rover.qsos[2:]] == [("FN42", True), ("", False)]
    assert rover.type("!").shows("N2YY/R FN30 +") and rover.shows("W1XX FN42? +")
