"""Rigs and Hamlib versions that the installed dummy is not: a tap in front of it answers as they do."""

import contextlib
import re

import pytest

from gridhop.radio import hamlib
from gridhop.radio.rig import Rig
from support.hamlib import Rigctld, Tap, capabilities
from support.machine import wait_for

FT_991, FT_817, IC_7300 = 1035, 1020, 3073
OLD_DRIVER, NEW_DRIVER = "20230109.15", "20241118.18"


@contextlib.contextmanager
def station(answers):
    with Rigctld() as daemon, Tap(daemon) as tap:
        tap.answers = answers
        with contextlib.closing(Rig(tap.address, {})) as rig:
            wait_for(lambda: rig.state.ok)
            yield daemon, tap, rig


def model(number, driver):
    return {"\\dump_caps": re.sub("(?<=Backend version:\t).*", driver, capabilities(number))}


def memory_0_gives(error):
    return {"\\send_voice_mem": lambda command: f"RPRT {-error if command.endswith(' 0') else 0}\n"}


def play_and_stop(daemon, tap, rig):
    daemon.ask("T 1")
    rig.send_voice(1)
    wait_for(lambda: "\\send_voice_mem 1" in tap.commands)
    rig.stop()
    wait_for(lambda: not daemon.ptt)
    daemon.ask("F 50125000")
    wait_for(lambda: rig.dial and rig.dial.frequency_hz == 50_125_000)
    return tap.commands.count("\\stop_voice_mem")


def test_a_kenwoods_voice_memory_is_stopped_by_the_command_of_4_6():
    with station(memory_0_gives(1) | {"\\stop_voice_mem": "stop_voice_mem:\nRPRT 0\n"}) as (daemon, tap, rig):
        assert (play_and_stop(daemon, tap, rig), rig.warning) == (1, "")


def test_the_silence_of_4_5_to_that_command_costs_no_link(monkeypatch):
    monkeypatch.setattr(hamlib, "ANSWER_S", 60)
    with station(memory_0_gives(1) | {"\\stop_voice_mem": ""}) as (daemon, tap, rig):
        assert play_and_stop(daemon, tap, rig) == 1
        assert "cannot be stopped" in rig.warning and tap.commands.count("\\dump_caps") == 1


@pytest.mark.parametrize("error", [0, 11])
def test_that_command_is_sent_only_after_error_1(error):
    with station(memory_0_gives(error)) as (daemon, tap, rig):
        assert play_and_stop(daemon, tap, rig) == 0


def test_the_real_rigctld_stays_in_step_after_a_command_that_it_does_not_know():
    with Rigctld() as real:
        daemon = hamlib.Daemon("rigctld", real.address)
        daemon.connect()
        assert daemon.ask_if_known("\\no_such_command") is None
        assert daemon.ask_if_known("m").fields["Mode"] == "FM"
        assert daemon.ask("t").fields["PTT"] == "0"
        daemon.disconnect()


def test_on_4_6_a_yaesu_sends_one_character_and_keeps_words_apart():
    keyed = []

    def yaesu(command):
        if len(text := command.removeprefix("b ")) == 1:
            return "RPRT -1\n"
        keyed.append(text)
        return "RPRT 0\n"

    with station(model(FT_991, NEW_DRIVER) | {"b": yaesu}) as (_, _, rig):
        assert rig.state.detail == "connected; CW text overwrites the rig's keyer memory 1"
        rig.set_speed(60)
        for count, text in enumerate(["?", "5", "E" * 28 + " TU"], 1):
            rig.send(text)
            wait_for(lambda count=count: len(keyed) >= count)
        wait_for(lambda: len(keyed) == 4)
        assert "".join(keyed).split() == ["?", "5", "E" * 28, "TU"]
        assert max(len(f" {text}") for text in keyed) <= 30  # an Icom's most, with the blank that 4.5 adds
        assert rig.warning == "CW text overwrites the rig's keyer memory 1"


def test_on_4_6_a_rig_in_another_mode_sends_no_text_and_the_mode_is_named():
    with station({"b": "RPRT -1\n"}) as (_, _, rig):
        rig.send("TU")
        assert wait_for(lambda: rig.warning) == "not sent: the rig is in FM. Put it in CW"


def test_on_4_5_a_yaesu_is_said_to_send_no_text():
    with station(model(FT_991, OLD_DRIVER)) as (_, tap, rig):
        rig.send("TU")
        wait_for(lambda: not rig.sending)
        assert (rig.warning, tap.morse) == ("not sent: CW on a Yaesu needs Hamlib 4.6 or a WinKeyer", [])


@pytest.mark.parametrize("number", [FT_817, IC_7300])
def test_other_rigs_draw_no_such_remark(number):
    with station(model(number, OLD_DRIVER)) as (_, _, rig):
        assert rig.state.detail == "connected"


def test_an_imitation_of_rigctld_that_lists_no_capabilities_still_links(monkeypatch):
    monkeypatch.setattr(hamlib, "ANSWER_S", 1)
    with station({"\\dump_caps": ""}) as (_, tap, rig):
        assert (rig.dial.frequency_hz, tap.commands.count("\\dump_caps")) == (145_000_000, 1)


def test_hamlibs_data_and_digital_voice_modes_are_followed_and_set():
    with station({}) as (daemon, _, rig):
        for name, mode in (("C4FM", "C4FM"), ("D-STAR", "DSTAR"), ("FM-D", "DG")):
            daemon.ask(f"M {name} 0")
            wait_for(lambda mode=mode: rig.dial.mode == mode)
        for mode, name in (("FT8", "PKTUSB"), ("dstar", "D-STAR")):
            rig.set_mode(mode)
            wait_for(lambda name=name: daemon.mode == name)
        rig.set_mode("DMR")
        assert (rig.warning, rig.dial.mode) == ("choose DMR on the rig itself", "DSTAR")
