"""Trying devices, beside a logger and without one."""

import socket
from contextlib import contextmanager

from gridhop.logbook.updating import take_in
from gridhop.radio.link import Address
from gridhop.settings.findings import Grade, Trial
from gridhop.settings.probes import probes
from gridhop.station.equipment import Equipment
from support.hamlib import Rigctld
from support.log_files import gridhop
from support.machine import free_port, wait_for
from support.stations import new_log, open_session, tick_until
from support.winkeyer import WinKeyerStandIn


@contextmanager
def trying(name, folder, **equipment):
    trial = Trial(next(probe for probe in probes(Equipment(**equipment), folder) if probe.name == name))
    try:
        yield trial
    finally:
        trial.stop()
        trial.join()


def comes_to(trial, grade):
    wait_for(lambda: trial.findings[0].grade is grade)
    return trial.findings[0].text


def test_doctor_leaves_a_loggers_keyer_and_port_alone_and_says_so(capsys, tmp_path):
    new_log(path := tmp_path / "june.gridhop")
    take_in(path)
    port = free_port()
    with (
        WinKeyerStandIn(tmp_path) as keyer,
        open_session(path, winkeyer=keyer.device, wsjtx=Address("127.0.0.1", int(port))) as session,
    ):
        tick_until(lambda: keyer.wpm == 24, session)
        result = gridhop(capsys, "doctor", "--gps", "none", "--winkeyer", keyer.device, "--wsjtx", port)
    assert result.status == 0
    assert "--   keyer    not tried while june.gridhop is open" in result.out and "--   WSJT-X " in result.out


def test_a_trial_gives_the_port_to_a_logger_that_starts_and_tries_again_after_it(tmp_path):
    new_log(path := tmp_path / "june.gridhop")
    take_in(path)
    address = Address("127.0.0.1", int(free_port()))
    with trying("WSJT-X", tmp_path, wsjtx=address) as trial:
        wait_for(lambda: trial.findings[0].text == "listening for WSJT-X")
        with open_session(path, wsjtx=address) as session:
            tick_until(lambda: trial.findings[0].grade is Grade.UNTRIED, session)
        comes_to(trial, Grade.TRYING)
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind((address.host, address.port))


def test_a_verdict_follows_the_device(tmp_path):
    rig = Rigctld()
    with trying("rig", tmp_path, rig=rig.address) as trial:
        with rig:
            comes_to(trial, Grade.OK)
        assert "rigctld" in comes_to(trial, Grade.FIX)


def test_trying_the_log_folder_does_not_make_it(tmp_path):
    with trying("logs", tmp_path / "typed" / "wrongly") as trial:
        assert "MB free" in comes_to(trial, Grade.OK)
    assert list(tmp_path.iterdir()) == []
    (tmp_path / "file").touch()
    with trying("logs", tmp_path / "file" / "logs") as trial:
        assert "can't be written" in comes_to(trial, Grade.FIX)
