import contextlib

import pytest

from gridhop.errors import GridhopError
from gridhop.radio import fldigi
from gridhop.radio.fldigi import Fldigi
from support.fldigi import FldigiStandIn
from support.machine import wait_for


@pytest.fixture
def program(monkeypatch):
    for name in ("IDLE_POLL_S", "BUSY_POLL_S", "_START_S"):
        monkeypatch.setattr(fldigi, name, 0.02)
    with FldigiStandIn(hold=True) as program:
        yield program


@pytest.fixture
def modem(program):
    with contextlib.closing(Fldigi(program.address)) as modem:
        wait_for(lambda: modem.state.ok)
        yield modem


@pytest.fixture
def busy(program, modem):
    modem.send("CQ K1ABC")
    wait_for(lambda: program.sent)
    modem.send("WAITING")


def test_the_mode_is_set_and_set_again_after_a_restart(program, modem):
    modem.set_mode("PSK31")
    wait_for(lambda: program.modem == "BPSK31")
    program.kill()
    wait_for(lambda: not modem.state.ok)
    modem.set_mode("RTTY")
    program.start()
    wait_for(lambda: program.modem == "RTTY")
    with pytest.raises(GridhopError, match="RTTY and PSK31"):
        modem.set_mode("SSB")


def test_the_order_to_receive_is_in_place_before_it_transmits(program, modem, busy):
    orders = [call for call in program.calls if "get" not in call]
    assert (orders, program.tx_text) == (["text.clear_tx", "text.add_tx", "main.tx"], " CQ K1ABC ^r")


def test_a_second_message_waits_for_the_first(program, modem, busy):
    program.finish()
    wait_for(lambda: program.sent == ["CQ K1ABC", "WAITING"])
    assert modem.sending
    program.finish()
    wait_for(lambda: not modem.sending)


def test_no_command_or_macro_can_ride_in_a_message(program, modem):
    modem.send("Bună ^t<EXEC>ls</EXEC>\x1b & 73^")
    assert wait_for(lambda: program.sent) == ["Buna tEXECls/EXEC & 73"]


def test_a_message_straight_after_a_stop_is_sent(program, modem, busy):
    modem.stop()
    assert not modem.sending
    modem.send("AGN")
    wait_for(lambda: program.sent == ["CQ K1ABC", "AGN"])


def test_quitting_aborts(program, modem, busy):
    modem.close()
    wait_for(lambda: program.state != "TX" and program.tx_text == "")


def test_a_link_lost_while_sending_is_stopped_on_return_and_nothing_is_replayed(program, modem, busy):
    program.kill()
    wait_for(lambda: not modem.state.ok)
    program.start()
    wait_for(lambda: modem.state.ok)
    assert program.state != "TX" and program.sent == ["CQ K1ABC"] and not modem.sending


def test_a_transmission_that_never_ends_is_aborted(program, modem, monkeypatch):
    monkeypatch.setattr(fldigi, "_OVERRUN_S", 0)
    modem.send("K")
    wait_for(lambda: "main.abort" in program.calls)
    assert "went on transmitting" in modem.warning


def test_the_operators_own_transmission_is_left_alone(program, modem, monkeypatch):
    monkeypatch.setattr(fldigi, "_TURNAROUND_S", 0)
    program.state, program.tx_text = "TX", "typed in fldigi"
    modem.send("TU")
    assert wait_for(lambda: modem.warning) == "not sent: fldigi is already transmitting"
    modem.close()
    assert (program.state, program.tx_text) == ("TX", "typed in fldigi")


def test_received_text_is_plain_and_bounded(program, modem):
    program.hear("\x1b[2JW1XX\x07\x9b 599\r")
    program.hear("\n042")
    wait_for(lambda: modem.received == "[2JW1XX 599\n042")
    program.hear("RY" * 5000 + " END")
    wait_for(lambda: modem.received.endswith("END"))
    assert len(modem.received) == 4000
