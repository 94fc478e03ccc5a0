from contextlib import suppress
from datetime import timedelta

import pytest

from gridhop.errors import GridhopError
from gridhop.gps import serial_source
from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.fix import GpsState
from gridhop.gps.locator import square_at
from gridhop.gps.sources import check_spec
from support.gpsd import Receiver
from support.machine import wait_for
from support.places import NOON, place

with suppress(ImportError):  # on Windows, where open_pty skips the test
    import termios


@pytest.fixture
def receiver():
    receiver = Receiver()
    yield receiver
    receiver.close()


def sentences(seconds=100_000):
    return map(to_nmea, generated_drive([Waypoint(place(900), 0, seconds)], NOON))


def baud_of(receiver):
    return termios.tcgetattr(receiver.port_fd)[4]


@pytest.mark.parametrize(
    "spec", ["gpsd", "gpsd://pi.local", "gpsd://[::1]:2948", "serial:COM3", "serial:/dev/ttyUSB0@4800", "none"]
)
def test_good_specs_pass_with_no_device_present(spec):
    assert check_spec(spec) is None


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("", "not a GPS source"),
        ("/dev/ttyUSB0", "serial:DEVICE"),
        ("gpsd://pi:port", "gpsd://HOST:PORT"),
        ("gpsd://pi:70000", "1 to 65535"),
        ("serial:", "not a GPS source"),
        ("serial:COM3@fast", "baud rate"),
        ("serial:COM3@0", "baud rate"),
        ("replay:absent.nmea", "no such file"),
        ("replay:drive.nmea@0", "speed"),
        ("replay:drive.nmea@1.2.3", "speed"),
    ],
)
def test_a_bad_spec_is_refused_with_the_cause(spec, cause):
    with pytest.raises(GridhopError, match=cause):
        check_spec(spec)


def test_none_says_it_is_off(listen):
    assert ":grid" in listen("none").wait(GpsState.OFF).detail


def test_a_replay_gives_every_fix_and_then_says_it_has_ended(listen, tmp_path):
    (tmp_path / "me@hill.nmea").write_text("".join(sentences(20)))
    listener = listen(f"replay:{tmp_path}/me@hill.nmea@500")
    assert "ended" in listener.wait(GpsState.STALE).detail
    assert [fix.time for fix in listener.fixes] == [NOON + timedelta(seconds=second) for second in range(21)]
    assert not listener.source.live


def test_a_slow_replay_waits_for_its_next_fix(listen, tmp_path, soon_stale):
    (tmp_path / "drive.nmea").write_text("".join(sentences(20)))
    listener = listen(f"replay:{tmp_path}/drive.nmea@0.01")
    assert "gap" in listener.wait(GpsState.STALE).detail
    assert len(listener.fixes) == 1


def test_a_replay_of_something_else_says_so(listen, tmp_path):
    (tmp_path / "notes.txt").write_text("bring the 2 m beam")
    assert "neither an NMEA" in listen(f"replay:{tmp_path}/notes.txt").wait(GpsState.NO_RECEIVER).detail


def test_a_serial_receiver_gives_fixes_falls_silent_and_loses_the_sky(listen, receiver, soon_stale):
    listener, speech = listen(f"serial:{receiver.device}@4800"), sentences()
    reading = listener.wait(GpsState.FIX, lambda: receiver.write(b"\xff\x00noise\n" + next(speech).encode()))
    assert (square_at(reading.fix.position), baud_of(receiver)) == ("FN32", termios.B4800)
    assert listener.wait(GpsState.STALE).fix == listener.fixes[-1]
    assert len({fix.time for fix in listener.fixes}) == len(listener.fixes)
    lost = listener.wait(GpsState.NO_FIX, lambda: receiver.write("$GPRMC,,V,,,,,,,,,,N*53\r\n"))
    assert lost.detail.startswith("The fix is lost")


def test_the_baud_rate_is_found(listen, receiver, monkeypatch):
    monkeypatch.setattr(serial_source, "_TRIAL_S", 0.6)
    modes = termios.tcgetattr(receiver.port_fd)
    modes[4] = modes[5] = termios.B1200  # a new pty is at 38,400, so the receiver could speak before the first trial
    termios.tcsetattr(receiver.port_fd, termios.TCSANOW, modes)
    listener, speech = listen(f"serial:{receiver.device}"), sentences()
    # A pty has no real baud rate, so the noise of a wrong one is supplied here.
    listener.wait(
        GpsState.FIX, lambda: receiver.write(next(speech) if baud_of(receiver) == termios.B38400 else b"\xf8\x80\x1e")
    )
    assert "baud rate" in listener.readings[0].detail


def test_a_serial_receiver_is_plugged_in_late_pulled_out_and_plugged_in_again(listen, tmp_path):
    port, speech = tmp_path / "gps0", sentences()
    listener = listen(f"serial:{port}@9600")
    for _ in range(2):
        assert "plug it in" in listener.wait(GpsState.NO_RECEIVER).detail
        receiver = Receiver()
        port.symlink_to(receiver.device)
        listener.wait(GpsState.FIX, lambda receiver=receiver: receiver.write(next(speech)))
        port.unlink()
        receiver.close()


def test_a_port_in_use_is_taken_over_once_it_is_free(listen, receiver):
    spec, speech = f"serial:{receiver.device}@9600", sentences()
    first = listen(spec)
    first.wait(GpsState.FIX, lambda: receiver.write(next(speech)))
    second = listen(spec)
    assert "in use" in second.wait(GpsState.NO_RECEIVER).detail
    first.source.close()
    wait_for(lambda: receiver.write(next(speech)) or second.fixes)
