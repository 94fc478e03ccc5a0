"""Runs the real WSJT-X and the real fldigi against gridhop, on a virtual screen. Nothing goes on the air.

    .venv/bin/python tests/live/real_programs.py [CHECK ...]

It needs Debian's wsjtx, fldigi, xvfb and xdotool.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(1, str(Path(__file__).resolve().parents[1]))

from desktop import desktop
from rtty_audio import write_rtty

from gridhop.radio.fldigi import Fldigi
from gridhop.radio.link import Address
from gridhop.radio.wsjtx import Mark, Wsjtx
from support.machine import free_port, wait_for
from support.wsjtx import free_udp_address

SETTLE_S = 5


def passed(what):
    print(f"  ok  {what}", flush=True)


def gridhop(*words):
    command = [Path(sys.executable).with_name("gridhop"), *words]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def terminal(*words):
    from support.terminal import Terminal

    return closing(Terminal(*map(str, words)))


def wsjtx_client(session):
    address = free_udp_address("239.255.73.1")
    with session.wsjtx(address.host, address.port) as operator:
        time.sleep(SETTLE_S)
        with closing(Wsjtx(address)) as client:
            client.set_grid("FN32")
            wait_for(lambda: client.state.ok)
            time.sleep(SETTLE_S)
            assert client.warning == "", client.warning
            passed("an idle WSJT-X that was started first is found, by multicast")

            operator.hear("CQ TEST N2YY FN30")
            (decode,) = wait_for(lambda: client.decodes)
            assert (decode.call, decode.grid, decode.band, decode.mode) == ("N2YY", "FN30", "6m", "FT8"), decode
            red, _ = Mark.MULTIPLIER.value
            assert not operator.shows(red)
            client.highlight({("N2YY", "6m"): Mark.MULTIPLIER})
            wait_for(lambda: operator.shows(red))
            client.highlight({})
            wait_for(lambda: not operator.shows(red))
            passed("a decode arrives, and its call is coloured and cleared on WSJT-X's screen")

            operator.enter("W1XX", "FN42")
            operator.start_calling()
            client.set_grid("FN33")
            wait_for(lambda: client.warning == "WSJT-X gets FN33 when its QSO ends")
            operator.halt()
            time.sleep(SETTLE_S)
            operator.log()
            assert "<my_gridsquare:4>FN33" in operator.own_log()
            passed("a new grid waits for the end of the QSO, and is then taken")
            time.sleep(2)
            qsos = [(qso.call, qso.grid, qso.my_grid) for qso in client.take_qsos()]
            assert qsos == [("W1XX", "FN42", "FN32")], qsos
            passed("the QSO arrives once, with the grid that was transmitted and not the one that WSJT-X logged")


def wsjtx_unticked(session):
    address = free_udp_address()
    with closing(Wsjtx(address)) as client, session.wsjtx(address.host, address.port, obeys=False):
        client.set_grid("FN32")
        wait_for(lambda: client.warning == 'WSJT-X sends FN31: tick "Accept UDP requests" and "AutoGrid"')
        passed("with WSJT-X's default settings, the warning names the two to tick")


def fldigi_client(session):
    address = Address("127.0.0.1", free_port())
    with closing(Fldigi(address)) as client, session.fldigi(address.port) as operator:
        wait_for(lambda: client.state.ok)
        for mode, modem, text in (("PSK31", "BPSK31", "cq de K1ABC"), ("RTTY", "RTTY", "W1XX 599 001")):
            client.set_mode(mode)
            client.send(text)
            wait_for(lambda: not client.sending)
            assert text in operator.sent() and operator.receiving() and operator.remote.modem.get_name() == modem
            passed(f"fldigi sends in {mode} and returns to receive")

        client.send("RY" * 40 + " UNWANTED")
        wait_for(lambda: "RYRY" in operator.sent())
        client.stop()
        client.send("AGN")
        wait_for(lambda: "AGN" in operator.sent() and operator.receiving())
        assert "UNWANTED" not in operator.sent()
        passed("a stop cuts the message off, and the next one goes")

        script = f"from gridhop.radio.fldigi import *; Fldigi({address!r}).send('KILLED MID MESSAGE'); time.sleep(60)"
        with subprocess.Popen([sys.executable, "-c", script]) as doomed:
            wait_for(lambda: "KIL" in operator.sent())
            doomed.kill()
        wait_for(lambda: "KILLED MID MESSAGE" in operator.sent() and operator.receiving())
        passed("when the sender is killed, fldigi ends the message and returns to receive")

        write_rtty(session.folder / "rtty.wav", "\r\nCQ TEST W1XX 599 042 \r\n")
        operator.play(session.folder / "rtty.wav")
        wait_for(lambda: "\nCQ TEST W1XX 599 042 \n" in client.received, 60)
        passed("text that fldigi decodes from a recording arrives")


def wsjtx_logger(session):
    log, address = session.folder / "rove.gridhop", free_udp_address()
    gridhop("new", log, "--contest", "cq-vhf-digi", "--call", "K1ABC/R", "--grid", "FN31", "--start", "now")
    with terminal("run", log, "--gps", "none", "--wsjtx", address) as screen:
        screen.wait_for("FN31")
        with session.wsjtx(address.host, address.port) as operator:
            screen.type(":grid FN32\r")
            screen.wait_for("FN32")
            time.sleep(SETTLE_S)
            operator.enter("W1XX", "FN42")
            operator.log()
            assert "<my_gridsquare:4>FN32" in operator.own_log()
            passed("after :grid FN32, WSJT-X's own log says FN32")
            screen.wait_for("W1XX")
            time.sleep(2)
    qsos = json.loads(gridhop("score", log, "--json"))["qsos"]
    qsos = [(qso["call"], qso["band"], qso["my_grid"], qso["status"]) for qso in qsos]
    assert qsos == [("W1XX", "6m", "FN32", "ok")], qsos
    passed("its QSO is in gridhop's score, once, from FN32")


def fldigi_logger(session):
    log, address = session.folder / "rtty.gridhop", Address("127.0.0.1", free_port())
    gridhop("new", log, "--contest", "cq-wpx-rtty", "--call", "K1ABC", "--start", "now")
    with session.fldigi(address.port) as operator, terminal("run", log, "--gps", "none", "--fldigi", address) as screen:
        screen.wait_for("K1ABC")
        wait_for(lambda: operator.remote.modem.get_name() == "RTTY")
        screen.type(":f1\r")
        wait_for(lambda: "CQ TEST K1ABC K1ABC" in operator.sent() and operator.receiving())
        passed("after :f1, fldigi sends the CQ in RTTY and returns to receive")


def main(names):
    every = (wsjtx_client, wsjtx_unticked, fldigi_client, wsjtx_logger, fldigi_logger)
    checks = {check.__name__: check for check in every}
    if unknown := [name for name in names if name not in checks]:
        sys.exit(f"{unknown[0]} is not a check: choose from {', '.join(checks)}")
    if not all(map(shutil.which, ("wsjtx", "ft8sim", "fldigi", "Xvfb", "xdotool"))):
        sys.exit("install Debian's wsjtx, fldigi, xvfb and xdotool first")
    for name in names or checks:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as scratch, desktop(Path(scratch) / "home") as session:
            os.environ["GRIDHOP_HOME"] = str(session.folder / "gridhop")
            checks[name](session)


if __name__ == "__main__":
    main(sys.argv[1:])
