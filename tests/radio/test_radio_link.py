import contextlib
import socket
import threading

import pytest

from gridhop.errors import GridhopError
from gridhop.radio import fldigi, hamlib, link
from gridhop.radio.fldigi import Fldigi
from gridhop.radio.link import Address, parse_address
from gridhop.radio.rig import Rig
from gridhop.radio.rotator import Rotator
from support.hamlib import silent_server
from support.machine import free_port, wait_for

CLIENTS = {"rigctld": lambda address: Rig(address, {}), "rotctld": Rotator, "fldigi": Fldigi}


@pytest.mark.parametrize(
    ("text", "host", "port"),
    [
        ("shack.local:4600", "shack.local", 4600),
        (" 192.168.1.5 ", "192.168.1.5", 4532),
        ("4600", "127.0.0.1", 4600),
        (":4600", "127.0.0.1", 4600),
        ("[::1]:4600", "::1", 4600),
        ("239.255.0.1@192.168.1.5:2237", "239.255.0.1@192.168.1.5", 2237),
    ],
)
def test_addresses_are_read_and_written_back(text, host, port):
    assert parse_address(text, 4532) == Address(host, port) == parse_address(str(Address(host, port)), 1)


@pytest.mark.parametrize("text", ["", "pi:", "pi:0", "pi:65536", "pi:rig", "a b:1", "pi\nx:1", "::1", "²", "9" * 5000])
def test_a_bad_address_is_refused_in_one_short_line(text):
    with pytest.raises(GridhopError, match="is not an address") as refusal:
        parse_address(text, 4532)
    assert "\n" not in str(refusal.value) and len(str(refusal.value)) < 160


@pytest.mark.parametrize("name", CLIENTS)
def test_a_program_that_is_not_running_is_named(name):
    address = Address("127.0.0.1", free_port())
    with contextlib.closing(CLIENTS[name](address)) as client:
        wait_for(lambda: client.settled)
        assert client.state == link.LinkState(False, f"start {name}: nothing listens at {address}")


@pytest.mark.parametrize("name", CLIENTS)
def test_a_server_that_never_answers_is_reported(name, monkeypatch):
    monkeypatch.setattr(hamlib, "ANSWER_S", 0.1)
    monkeypatch.setattr(fldigi, "ANSWER_S", 0.1)
    with silent_server() as address, contextlib.closing(CLIENTS[name](address)) as client:
        wait_for(lambda: client.settled)
        device = {"rigctld": "rig", "rotctld": "rotator"}.get(name)
        advice = f"no answer: switch the {device} on, check its cable, or restart {name}"
        assert client.state == link.LinkState(False, advice if device else f"restart {name}: no answer from {address}")


def test_no_call_waits_for_a_server_that_never_answers(monkeypatch):
    monkeypatch.setattr(hamlib, "ANSWER_S", 3600)
    monkeypatch.setattr(fldigi, "ANSWER_S", 3600)
    monkeypatch.setattr(link, "CLOSE_S", 0.05)
    with silent_server() as address:
        rig, rotator, modem = clients = [make(address) for make in CLIENTS.values()]
        for _ in range(200):
            rig.tune(144_200_000), rig.select_band("6m"), rig.set_mode("CW"), rig.send_voice(1)
            rotator.turn(90), rotator.stop(), modem.set_mode("RTTY")
            for sender in (rig, modem):
                sender.set_speed(30), sender.send("CQ"), sender.stop()
        # Each is an hour from giving up on its first question, and yet every call has returned.
        assert [client.settled for client in clients] == [False] * 3
        for client in clients:
            client.close()
        assert not rig.sending and not modem.sending


@pytest.mark.parametrize("name", CLIENTS)
def test_some_other_program_on_the_port_is_reported(name):
    def babble():
        with contextlib.suppress(OSError), server.accept()[0] as line:
            line.sendall(b"\xff\x1b[2J not for you\n" * 1000)
            while line.recv(4096):
                pass

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=babble, daemon=True).start()
        with contextlib.closing(CLIENTS[name](Address(*server.getsockname()))) as client:
            wait_for(lambda: client.settled)
            assert client.state.detail.startswith(f"check the port: that is not {name}")
