"""The client as a whole, over real sockets."""

import contextlib
import itertools
import socket
from dataclasses import replace
from datetime import UTC, datetime
from types import SimpleNamespace
from unittest import mock

import pytest

from gridhop.radio import wsjtx, wsjtx_instance, wsjtx_qsos
from gridhop.radio.link import Address
from gridhop.radio.wsjtx import LoggedQso, Mark, Wsjtx
from support.log_files import adif
from support.machine import wait_for
from support.wsjtx import WsjtxStandIn, captured, free_udp_address, texts

# What was in WSJT-X's Log QSO window when the datagrams were captured.
W1XX = LoggedQso(
    datetime(2026, 12, 21, 15, 9, 51, tzinfo=UTC),
    "6m",
    50_314_500,
    "FT8",
    "W1XX",
    "FN42",
    "K1ABC/R",
    "FN32",
    "",
    "",
    "FN32",
    "FN42",
)
RED, GREY = (200, 0, 0), (200, 200, 200)


@pytest.fixture
def address():
    return free_udp_address()


@pytest.fixture
def client(address):
    with contextlib.closing(Wsjtx(address)) as client:
        yield client


@pytest.fixture
def program(address, client):
    with WsjtxStandIn(address) as program:
        program.announce(lambda: client.state.ok)
        yield program


def catch_up(program, client):
    """Returns once the client has read, and answered, everything sent so far."""
    for _ in range(2):
        before = [decode.at_s for decode in client.decodes[:1]]
        program.decode("CQ AA0ZZ EN34")
        wait_for(
            lambda before=before: (
                [decode.at_s for decode in client.decodes[:1]] != before and client.decodes[0].call == "AA0ZZ"
            )
        )


def all_qsos(program, client):
    catch_up(program, client)
    client.close()
    return client.take_qsos()


@pytest.mark.parametrize("names", ["qso qso_adif", "qso_adif qso", "qso", "qso qso qso_adif qso_adif qso"])
def test_a_qso_arrives_exactly_once(program, client, names):
    program.send(*map(captured, names.split()))
    assert all_qsos(program, client) == [W1XX]


def test_adif_alone_is_enough_and_its_late_twin_is_not_a_second_qso(program, client, monkeypatch):
    monkeypatch.setattr(wsjtx_qsos, "TWIN_WAIT_S", 0.05)
    program.send(captured("qso_adif"))
    assert wait_for(client.take_qsos) == [replace(W1XX, exchange_sent="", exchange_received="")]
    program.send(captured("qso"), captured("qso_adif"))
    assert all_qsos(program, client) == []


def test_cut_off_and_unknown_datagrams_cost_no_qso(program, client, monkeypatch):
    monkeypatch.setattr(wsjtx_qsos, "TWIN_WAIT_S", 3600)
    for name in ("qso", "qso_adif", "idle_in_fn31", "decode_of_n2yy"):
        program.send(*(captured(name)[:length] for length in range(len(captured(name)))))
        catch_up(program, client)
    program.send(b"GET / HTTP/1.0", program.datagram(99, b"notifications"), program.datagram(5, b"\xff" * 90))
    program.send(program.datagram(12, texts("<call:4>W2ZZ <qso_date:8>20261340 <time_on:4>2500 <freq:3>inf <eor>")))
    program.send(captured("qso") + b"a field from a later version")
    first, *spoilt = all_qsos(program, client)
    assert (first, [(qso.call, qso.time, qso.frequency_hz) for qso in spoilt]) == (
        W1XX,
        [("", None, None), ("W2ZZ", None, None)],
    )


def test_a_qso_that_cannot_be_read_at_all_is_still_passed_on_once(program, client, monkeypatch):
    monkeypatch.setattr(wsjtx_qsos, "TWIN_WAIT_S", 3600)
    program.send(captured("qso")[:30], program.datagram(12, texts("no fields")))
    assert all_qsos(program, client) == [LoggedQso()]


def test_every_record_of_a_datagram_is_a_qso_with_a_decimal_comma_or_in_khz(program, client):
    frequencies = {"W1AA": "144,174", "W1BB": "144174.000", "W1CC": "432.174", "W1DD": ""}
    program.send(program.adif_datagram(*(adif(call=call, freq=freq, band="2m") for call, freq in frequencies.items())))
    assert [(qso.call, qso.band, qso.frequency_hz, qso.complaint) for qso in all_qsos(program, client)] == [
        ("W1AA", "2m", 144_174_000, ""),
        ("W1BB", "2m", 144_174_000, "the frequency should be in MHz, but is read as kHz"),
        ("W1CC", "2m", None, '"432.174" is not on 144; the band is kept'),
        ("W1DD", "2m", None, ""),
    ]


def test_a_twin_mends_a_frequency_that_is_missing(program, client, monkeypatch):
    monkeypatch.setattr(wsjtx_qsos, "TWIN_WAIT_S", 3600)
    good = program.qso_datagrams("W1XX", "FN42", W1XX.time)
    program.frequency_hz = 0
    program.send(program.qso_datagrams("W1XX", "FN42", W1XX.time)[0], good[1])
    assert [(qso.band, qso.exchange_received, qso.complaint) for qso in all_qsos(program, client)] == [
        ("6m", "FN42", "")
    ]


def test_an_old_version_that_sends_no_own_grid_has_it_taken_from_its_status(program, client):
    program.send(captured("qso")[: captured("qso").index(b"K1ABC/R") - 8])
    assert [(qso.my_call, qso.my_grid) for qso in all_qsos(program, client)] == [("K1ABC/R", "FN31")]


def test_the_same_station_again_is_another_qso(program, client):
    program.log("W1XX", "FN42", W1XX.time)
    program.log("W1XX", "FN42", W1XX.time.replace(second=52))
    program.status(frequency_hz=144_174_000, mode="FT4")
    program.send(program.qso_datagrams("W1XX", "FN42", W1XX.time)[1])
    qsos = [(qso.time.second, qso.frequency_hz, qso.mode) for qso in all_qsos(program, client)]
    assert qsos == [(51, 50_313_000, "FT8"), (52, 50_313_000, "FT8"), (51, 144_174_000, "FT4")]


def test_rr73_as_a_grid_is_passed_on_in_a_qso_and_never_in_a_decode(program, client):
    program.decode("K1ABC/R W1XX RR73")
    program.log("W1XX", "RR73")
    assert [qso.grid for qso in all_qsos(program, client)] == ["RR73"]
    assert [decode.grid for decode in client.decodes if decode.call == "W1XX"] == [""]


def test_a_qso_logged_after_the_grid_changed_keeps_the_grid_that_was_sent(program, client):
    program.send(*map(captured, ("sending_fn32_to_w1xx", "idle_in_fn33", "late_qso", "late_qso_adif")))
    assert [(qso.my_grid, qso.exchange_sent) for qso in all_qsos(program, client)] == [("FN32", "FN32")]


def test_control_characters_do_not_reach_the_log(program, client):
    program.log("w1xx\n\x1b", "FN\x0042")
    assert [(qso.call, qso.grid) for qso in all_qsos(program, client)] == [("W1XX", "FN42")]


def test_the_grid_is_pushed_at_each_change_and_only_then(program, client):
    for grid in ("FN31", "FN32", "FN33"):
        client.set_grid(grid)
        wait_for(lambda grid=grid: program.grid == grid)
        catch_up(program, client)
    assert (program.locations, client.warning) == (["FN32", "FN33"], "")


def test_the_grid_waits_for_the_end_of_a_qso(program, client):
    program.status(dx_call="W1XX", tx_enabled=True, tx_message="W1XX K1ABC/R FN31")
    catch_up(program, client)
    client.set_grid("FN32")
    catch_up(program, client)
    assert (program.locations, client.warning) == ([], "WSJT-X gets FN32 when its QSO ends")
    program.status(tx_enabled=False)
    wait_for(lambda: program.grid == "FN32" and not client.warning)


def test_a_grid_that_does_not_take_names_the_settings_until_they_are_ticked(program, client, monkeypatch):
    monkeypatch.setattr(wsjtx_instance, "CONFIRM_S", 0.1)
    monkeypatch.setattr(wsjtx_instance, "PUSH_AGAIN_S", 0.1)
    program.obeys = False
    client.highlight({("N2YY", "6m"): Mark.MULTIPLIER})
    client.set_grid("FN32")
    assert wait_for(lambda: client.warning) == 'WSJT-X sends FN31: tick "Accept UDP requests" and "AutoGrid"'
    program.obeys = True
    wait_for(lambda: program.grid == "FN32" and not client.warning and program.colours == {"N2YY": RED})


def test_an_idle_program_met_by_its_heartbeat_and_a_restarted_one_get_the_grid(address, client):
    client.set_grid("FN32")
    for _ in range(2):
        with WsjtxStandIn(address) as program:
            wait_for(lambda: program.heartbeat() or program.grid == "FN32")
    assert client.state.detail == "connected"


def test_colours_follow_the_band_and_only_differences_are_sent(program, client):
    marks = {("W1XX", "6m"): Mark.DUPE, ("N2YY", "6m"): Mark.MULTIPLIER, ("W1XX", "2m"): Mark.MULTIPLIER}
    client.highlight(marks)
    wait_for(lambda: program.colours == {"W1XX": GREY, "N2YY": RED})
    client.highlight(marks | {("N2YY", "6m"): Mark.DUPE})
    wait_for(lambda: program.colours == {"W1XX": GREY, "N2YY": GREY})
    assert program.highlights == ["W1XX", "N2YY", "N2YY"]
    program.status(frequency_hz=144_174_000)
    wait_for(lambda: program.colours == {"W1XX": RED})
    client.close()
    wait_for(lambda: program.colours == {})


def test_decodes_are_the_newest_for_each_call_and_band(program, client):
    program.send(captured("decode_of_n2yy"))
    program.decode("W1XX N2YY -07", snr_db=3)
    program.decode("CQ W2OLD FN20", new=False)
    program.decode("CQ W3BAD FN20", doubtful=True)
    program.decode("CQ K1ABC/R FN31")
    program.status(frequency_hz=144_174_000, mode="FT4")
    program.decode("W1XX N2YY 73", snr_db=-20)
    catch_up(program, client)
    heard = [(decode.call, decode.grid, decode.band, decode.mode, decode.snr_db) for decode in client.decodes[1:]]
    assert heard == [("N2YY", "FN30", "2m", "FT4", -20), ("N2YY", "FN30", "6m", "FT8", 3)]


def test_two_instances_and_two_listeners_share_a_multicast_group():
    group = free_udp_address("239.255.73.1")
    with (
        contextlib.closing(Wsjtx(group)) as client,
        contextlib.closing(Wsjtx(Address(f"{group.host}@127.0.0.1", group.port))) as other,
        WsjtxStandIn(group, "WSJT-X - six") as six,
        WsjtxStandIn(group, "WSJT-X - two", frequency_hz=144_174_000) as two,
    ):
        six.announce(lambda: client.state.ok and other.state.ok)
        two.announce(lambda: client.state.detail == "2 instances connected")
        client.set_grid("FN32")
        wait_for(lambda: six.grid == two.grid == "FN32")
        six.log("W1XX", "FN42", W1XX.time)
        two.log("W1XX", "FN42", W1XX.time)
        for listener in (client, other):
            assert [qso.frequency_hz for qso in all_qsos(two, listener)] == [50_313_000, 144_174_000]


def test_a_port_in_use_is_reported_and_taken_when_it_comes_free(address, client, program):
    with contextlib.closing(Wsjtx(address)) as second:
        wait_for(lambda: second.settled)
        assert second.state.detail == f"another program has port {address.port}: close it, or use multicast"
        client.close()
        program.announce(lambda: second.state.ok)


def test_a_program_that_quits_or_falls_silent_is_missed(address, program, client, monkeypatch):
    program.quit()
    wait_for(lambda: client.state.detail == f"start WSJT-X, with its UDP Server set to {address}")
    program.announce(lambda: client.state.ok)
    monkeypatch.setattr(wsjtx, "SILENCE_S", 0)
    wait_for(lambda: not client.state.ok)


def test_on_windows_a_group_is_joined_after_binding_to_any_address_and_only_this_computer_is_heard(monkeypatch):
    listener, idle = mock.Mock(), socket.socketpair()
    listener.fileno, listener.getsockname.return_value = idle[0].fileno, ("0.0.0.0", 2237)
    with WsjtxStandIn(Address("127.0.0.1", 0)) as program:
        waiting = [
            (datagram, (host, 50_000))
            for call, host in (("W1XX", "192.0.2.1"), ("N2YY", "127.0.0.1"))
            for datagram in program.qso_datagrams(call, "FN42")
        ]
    listener.recvfrom.side_effect = itertools.chain(waiting, itertools.repeat(BlockingIOError))
    monkeypatch.setattr(wsjtx, "sys", mock.Mock(platform="win32"))
    monkeypatch.setattr(wsjtx, "socket", SimpleNamespace(**vars(socket) | {"socket": lambda *_: listener}))
    with idle[0], idle[1], contextlib.closing(Wsjtx(Address("239.255.0.1", 2237))) as client:
        assert [qso.call for qso in wait_for(client.take_qsos)] == ["N2YY"]
    calls = listener.method_calls
    joining = mock.call.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, bytes([239, 255, 0, 1, 127, 0, 0, 1]))
    assert calls.index(mock.call.bind(("", 2237))) < calls.index(joining)
