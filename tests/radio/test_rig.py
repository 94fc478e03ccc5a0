import contextlib
import threading

import pytest

from gridhop.errors import GridhopError
from gridhop.radio import hamlib
from gridhop.radio.dial import Dial
from gridhop.radio.rig import Rig
from support.hamlib import Rigctld, Tap
from support.machine import wait_for

TRANSVERTERS = {"23cm": 1_152_000_000, "3cm": 10_224_000_000}  # both on a 144 MHz IF


@pytest.fixture
def daemon():
    with Rigctld() as daemon:
        daemon.ask("M CW 0")  # from 4.6, Hamlib sends CW text in no other mode
        yield daemon


@pytest.fixture
def tap(daemon):
    with Tap(daemon) as tap:
        yield tap


@pytest.fixture
def rig(tap):
    with contextlib.closing(Rig(tap.address, TRANSVERTERS)) as rig:
        wait_for(lambda: rig.state.ok)
        yield rig


def test_the_dial_follows_the_rig(daemon, rig):
    assert rig.dial == Dial(145_000_000, "CW")
    daemon.ask("F 21049990")
    daemon.ask("M FM 0")
    wait_for(lambda: rig.dial.mode == "FM")
    daemon.ask("M CWR 0")
    wait_for(lambda: rig.dial == Dial(21_049_990, "CW"))  # not rounded here, and CW-R is CW


@pytest.mark.parametrize(
    ("frequency_hz", "mode", "rig_mode"),
    [(3_700_000, "SSB", "LSB"), (144_200_000, "PH", "USB"), (50_313_000, "FT8", "PKTUSB"), (14_084_000, "RY", "RTTY")],
)
def test_typing_a_frequency_and_a_mode_tunes_the_rig(daemon, rig, frequency_hz, mode, rig_mode):
    rig.tune(frequency_hz)
    rig.set_mode(mode)
    wait_for(lambda: (daemon.frequency_hz, daemon.mode) == (frequency_hz, rig_mode))


def test_the_sideband_follows_the_band(daemon, rig):
    daemon.ask("F 14285000")
    daemon.ask("M USB 0")
    for frequency_hz, sideband in (7_200_000, "LSB"), (3_850_000, "LSB"), (14_250_000, "USB"):
        rig.tune(frequency_hz)
        wait_for(lambda hz=frequency_hz: rig.dial and rig.dial.frequency_hz == hz and not rig.dial.is_moving)
        assert sideband in str(daemon.ask("m"))


def test_asking_for_cw_leaves_cw_reverse_alone(daemon, tap, rig):
    daemon.ask("M CWR 0")
    rig.set_mode("CW")
    tap.wait_for_polls()
    assert daemon.mode == "CWR"


@pytest.mark.parametrize("answer", ["get_mode:\nRPRT -5\n", "get_mode:\nMode: \nRPRT 0\n"])
def test_the_last_good_mode_stays_when_the_mode_query_fails(daemon, tap, rig, answer):
    tap.answers["m"] = answer
    daemon.ask("F 50125000")
    tap.wait_for_polls()
    assert (rig.dial, rig.state.ok) == (Dial(50_125_000, "CW"), True)


def test_a_reading_from_before_a_tune_is_never_believed(daemon, tap, rig):
    believed = set()
    with daemon.frozen():
        wait_for(lambda: tap.unanswered)
        rig.tune(50_125_000)
    polls = tap.commands.count("f")
    while tap.commands.count("f") < polls + 3:
        believed.add(None if (dial := rig.dial).is_moving else dial.frequency_hz)
    wait_for(lambda: not rig.dial.is_moving)
    assert believed - {None} | {rig.dial.frequency_hz} == {50_125_000}


def test_a_tune_that_the_rig_refuses_is_told_and_nothing_is_sent_on_the_old_band(tap, rig):
    tap.answers["F"] = "RPRT -9\n"
    rig.tune(432_100_000)
    wait_for(lambda: rig.is_astray)
    assert (rig.warning, rig.dial.band) == ("the rig will not tune to 432100 kHz (Hamlib error 9)", "70cm")
    rig.tune(432_100_000)
    rig.send("TU")
    wait_for(lambda: not rig.sending)
    assert (rig.warning, tap.morse) == ("not sent: the rig is not on 432", [])


def test_three_bands_share_one_if(daemon, tap, rig):
    rig.tune(144_200_000)
    rig.tune(1_296_100_000)
    wait_for(lambda: daemon.frequency_hz == 144_100_000)
    daemon.ask("F 144110000")
    wait_for(lambda: rig.dial.frequency_hz == 1_296_110_000)
    for band, on_air_hz, rig_hz in [
        ("3cm", 10_368_110_000, 144_110_000),
        ("2m", 144_200_000, 144_200_000),
        ("23cm", 1_296_110_000, 144_110_000),
    ]:
        rig.select_band(band)
        wait_for(lambda: not rig.dial.is_moving)
        assert (rig.dial.frequency_hz, daemon.frequency_hz) == (on_air_hz, rig_hz)


def test_a_band_chosen_before_the_first_reading_is_tuned(daemon):
    with daemon.frozen():
        rig = Rig(daemon.address, {})
        rig.select_band("6m")
    with contextlib.closing(rig):
        assert wait_for(lambda: rig.dial).frequency_hz == daemon.frequency_hz == 50_125_000


def test_rigctld_is_killed_and_restarted(daemon):
    with contextlib.closing(Rig(daemon.address, TRANSVERTERS)) as rig:
        wait_for(lambda: rig.dial)
        daemon.kill()
        wait_for(lambda: not rig.state.ok and rig.dial is None)
        rig.tune(50_125_000)
        rig.select_band("23cm")
        assert rig.warning == "no link to the rig"
        daemon.start()
        assert wait_for(lambda: rig.dial) == Dial(1_297_000_000, "FM", "23cm")
        assert daemon.frequency_hz == 145_000_000


def test_a_rig_that_is_switched_off_is_not_read_as_zero(daemon, rig):
    daemon.ask("\\set_powerstat 0")
    wait_for(lambda: not rig.state.ok and rig.dial is None)
    assert "check its power" in rig.state.detail


def test_a_rig_that_hamlib_keeps_trying_is_named_and_not_asked_again_meanwhile(daemon, tap, rig, monkeypatch):
    asked, is_on = [], threading.Event()
    monkeypatch.setattr(hamlib, "ANSWER_S", 0.1)
    tap.answers["f"] = lambda command: asked.append(command) or (is_on.wait() and None)
    wait_for(lambda: not rig.state.ok and asked)
    assert rig.state.detail == "no answer: switch the rig on, check its cable, or restart rigctld"
    assert not is_on.wait(0.4) and len(asked) == 1
    monkeypatch.setattr(hamlib, "ANSWER_S", 30)
    is_on.set()
    wait_for(lambda: rig.state.ok)


def test_cw_goes_out_at_the_speed_asked_for(tap, rig):
    rig.set_speed(99)
    rig.send("tu")
    assert rig.sending
    wait_for(lambda: not rig.sending)
    assert [command for command in tap.commands if command[0] in "Lb"] == ["L KEYSPD 60", "b TU "]


def test_a_long_message_goes_in_pieces_that_an_icom_can_take(tap, rig):
    rig.set_speed(60)
    rig.send("EEEEEEEEEE EEEEEEEEEE EEEEEEEEEE TU")
    wait_for(lambda: len(tap.morse) == 2)
    assert tap.morse == ["EEEEEEEEEE EEEEEEEEEE", "EEEEEEEEEE TU"]


def test_no_command_can_ride_in_a_message(daemon, tap, rig):
    rig.send("TU\nT 1\r\\q ;TX;\x00é")
    tap.wait_for_polls()
    assert tap.morse == ["TU T 1 Q TXE"]
    assert not daemon.ptt


@pytest.mark.parametrize("end", [Rig.stop, Rig.close])
def test_stopping_or_quitting_unkeys_and_drops_the_rest(daemon, tap, rig, end):
    rig.send("CQ TEST K1ABC/R K1ABC/R " * 4)
    wait_for(lambda: tap.morse)
    daemon.ask("T 1")
    end(rig)
    assert not rig.sending
    wait_for(lambda: not daemon.ptt)
    rig.close()
    assert "\\stop_morse" in tap.commands and len(tap.morse) == 1
    assert "cannot be stopped" in rig.warning  # true of the dummy rig


def test_another_programs_transmission_is_left_alone(daemon, tap, rig):
    daemon.ask("T 1")
    rig.stop()
    tap.wait_for_polls()
    rig.close()
    assert daemon.ptt


def test_a_link_lost_while_sending_is_stopped_first_and_nothing_is_replayed(daemon, tap, rig):
    rig.send("CQ TEST K1ABC/R K1ABC/R " * 4)
    wait_for(lambda: tap.morse)
    daemon.kill()
    wait_for(lambda: not rig.state.ok)
    rig.send("TU")
    assert not rig.sending
    tap.commands.clear()
    daemon.start()
    tap.wait_for_polls()
    assert tap.commands[:2] == ["\\stop_morse", "T 0"] and tap.morse == []


def test_a_daemon_that_hangs_while_keyed_is_unkeyed_when_it_wakes(daemon, tap, rig, monkeypatch):
    rig.send("CQ TEST K1ABC/R K1ABC/R")
    wait_for(lambda: tap.morse)
    daemon.ask("T 1")
    monkeypatch.setattr(hamlib, "ANSWER_S", 0.3)
    with daemon.frozen():
        wait_for(lambda: "no answer" in rig.state.detail)
        monkeypatch.setattr(hamlib, "ANSWER_S", 30)
    wait_for(lambda: rig.state.ok and not daemon.ptt)


def test_a_rig_that_cannot_send_cw_says_so(tap, rig):
    tap.answers["b"] = "RPRT -11\n"
    rig.send("CQ TEST K1ABC/R K1ABC/R " * 4)
    wait_for(lambda: not rig.sending)
    assert (rig.warning, len(tap.morse)) == ("the rig will not send CW (Hamlib error 11)", 1)


def test_a_voice_memory_plays_until_ptt_drops_or_it_is_stopped(daemon, tap, rig):
    daemon.ask("T 1")
    rig.send_voice(2)
    tap.wait_for_polls("t")
    assert rig.sending
    daemon.ask("T 0")
    wait_for(lambda: not rig.sending)
    rig.send_voice(3)
    tap.wait_for_polls()
    rig.close()
    assert [command[-1] for command in tap.commands if "send_voice_mem" in command] == ["2", "3", "0"]


def test_impossible_orders_are_refused(rig):
    for order, value in ((rig.send_voice, 0), (rig.set_mode, "CW\nT 1"), (rig.select_band, "11m"), (rig.tune, 0)):
        with pytest.raises(GridhopError):
            order(value)
    rig.send("E" * 501)
    assert not rig.sending and "at most 500" in rig.warning
