"""A rover's rigs, transverters and relays, with the real rigctld."""

import sys
from contextlib import ExitStack

import pytest

from gridhop.radio import band_program, link, rig
from gridhop.station.equipment import RigSetup
from support.cluster import Node
from support.hamlib import Rigctld, Rotctld, Tap
from support.machine import wait_for
from support.operating import START
from support.wsjtx import WsjtxStandIn, free_udp_address

ROVER = ("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31")
TRANSVERTERS = {"23cm": 1_152_000_000, "3cm": 10_224_000_000}  # both on 144


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    for module, name in ((link, "RETRY_S"), (rig, "POLL_S"), (rig, "RESTING_POLL_S"), (rig, "IDLE_POLL_S")):
        monkeypatch.setattr(module, name, 0.03)


class Car:
    """One rig for 50, and one for 144 and 432 that is also the IF for 1.2G and 10G. 222 is a handheld."""

    def __init__(self, stack):
        self.six, self.two = stack.enter_context(Rigctld()), stack.enter_context(Rigctld())
        self.six.ask("F 50130000"), self.six.ask("M USB 0"), self.two.ask("F 144210000"), self.two.ask("M USB 0")
        self.six_tap, self.two_tap = stack.enter_context(Tap(self.six)), stack.enter_context(Tap(self.two))
        rigs = RigSetup(self.six_tap.address, ("6m",)), RigSetup(self.two_tap.address, ("2m", "70cm", *TRANSVERTERS))
        self.equipment = {"rigs": rigs, "transverters": TRANSVERTERS}

    def settle(self, operator):
        for _ in range(2):
            self.six_tap.wait_for_polls(), self.two_tap.wait_for_polls()
            operator.tick()
        return operator


@pytest.fixture
def car():
    with ExitStack() as stack:
        yield Car(stack)


@pytest.fixture
def rover(car, operate):
    rover = operate(*ROVER, **car.equipment)
    rover.wait_for("rig 50 ok rig 144 ok")
    rover.wait_for("50.130 SSB")
    return rover


def last(operator):
    qso = operator.session.last_logged
    return qso.band, qso.frequency_hz, qso.mode


def test_a_band_that_the_rig_refuses_is_still_the_one_logged_also_after_a_restart(operate, sit_at):
    with Rigctld() as daemon, Tap(daemon) as tap:
        tap.answers["F"] = "RPRT -9\n"
        rover = operate(*ROVER, rig=tap.address)
        rover.wait_for("145.000 FM")
        rover.type("222\n").wait_for("The rig is on 144, but QSOs are logged on 222")
        assert last(rover.type("K3ZZ FM19\n")) == ("1.25m", None, "FM")
        assert rover.type("<f1>").shows("Not sent: the rig is not on 222")
        rover.close()
        rover = sit_at(rover.path, rig=tap.address)
        rover.wait_for("but QSOs are logged on 222")
        daemon.ask("F 145500000")
        tap.wait_for_polls(count=3)
        assert last(rover.tick().type("W1XX FN42\n")) == ("1.25m", None, "FM")
        rover.type("144\n").wait_for("145.500 FM")
        assert not rover.shows("The rig is on")


def test_each_band_has_its_rigs_frequency_and_mode_and_one_with_no_rig_has_none(car, rover):
    car.two.ask("M CW 0")
    car.settle(rover).type("144\n").wait_for("144.210 CW")
    rover.type("432\nssb\n").wait_for("432.100 SSB")
    assert last(car.settle(rover.type("222\n")).type("W1XX FN42\n")) == ("1.25m", None, "SSB")
    assert last(car.settle(rover.type("223.5\n")).type("W1YY FN42\n")) == ("1.25m", 223_500_000, "FM")
    assert (car.six.frequency_hz, car.six.mode, car.two.frequency_hz, car.two.mode) == (
        *(50_130_000, "USB"),
        *(432_100_000, "USB"),
    )


def test_the_dial_of_another_bands_rig_changes_nothing_and_is_not_turned_back(car, rover):
    car.settle(rover.type("432\n")).type("50\n")
    car.two.ask("F 432150000")
    assert car.settle(rover).shows("50.130 SSB")
    rover.type("432\n").wait_for("432.150 SSB")


def test_one_rig_is_the_2_m_rig_and_the_if_of_two_transverters(car, rover):
    for keys, shown, rig_khz in [
        ("1296.1", "1296.100", 144_100),
        ("10368.3", "10368.300", 144_300),
        ("144.25", "144.250", 144_250),
        ("50\n1.2G", "1296.100", 144_100),
        ("10G", "10368.300", 144_300),
    ]:
        assert car.settle(rover.type(f"{keys}\n")).shows(f"{shown} SSB") and car.two.frequency_hz == rig_khz * 1000


def test_fm_on_2_m_is_not_taken_to_6_m(operate):
    with Rigctld() as daemon:
        rover = operate(*ROVER, rig=daemon.address)
        rover.wait_for("145.000 FM")
        rover.type("50\n").wait_for("50.125 SSB")
        wait_for(lambda: daemon.mode == "USB")


def test_a_transverter_gets_its_own_mode_though_its_if_was_left_in_fm(car, rover):
    car.two.ask("M FM 0")
    assert car.settle(car.settle(rover).type("1.2G\n")).shows("1296.210 SSB") and car.two.mode == "USB"


def test_a_band_switch_under_a_half_typed_qso_is_followed_and_told(car, rover):
    car.settle(rover.type("144\nW1XX FN42"))
    car.two.ask("F 432120000")
    rover.wait_for("The rig went to 432, and W1XX with it. Type 144 if that QSO was on 144")
    assert last(rover.type(" 144\n"))[0] == "2m"


def test_a_band_switch_to_an_if_says_which_transverter_it_is_taken_for(car, rover):
    car.settle(rover.type("1296.1\n"))
    car.two.ask("F 432120000")
    rover.wait_for("432.120")
    car.two.ask("F 144150000")
    rover.wait_for("The rig went to 144, taken as the IF for 1.2G")
    assert not rover.type("432\n").shows("taken as the IF")


def test_a_rig_that_is_off_gives_no_frequency_and_comes_back_without_changing_the_band(car, rover):
    rover.type("432\n").wait_for("432.100")
    car.two.kill()
    rover.wait_for("rig 144 DOWN")
    assert last(rover.tick().type("W1XX FN42\n")) == ("70cm", None, "SSB")
    car.two.start()
    rover.wait_for("The rig is on 144, but QSOs are logged on 432")
    assert last(car.settle(rover).type("W1YY FN42\n")) == ("70cm", None, "SSB")


def test_a_restart_logs_no_frequency_of_last_time(car, rover, sit_at):
    rover.close()
    car.six.kill()
    assert last(sit_at(rover.path, **car.equipment).type("W1XX FN42\n")) == ("6m", None, "SSB")


def test_undo_takes_the_band_and_its_rig_back(car, rover):
    car.settle(rover.type("144\n")).type("1296.1\n")
    assert car.settle(car.settle(rover).type(":undo\n")).shows("144.210 SSB") and car.two.frequency_hz == 144_210_000
    assert car.settle(rover.type(":undo\n")).shows("50.130 SSB")


def test_a_paper_log_tunes_nothing_and_ends_on_the_live_band(car, rover):
    car.settle(rover.type("1296.1\n")).type(f":paper {START:%Y-%m-%d}\n").tick().type("432\n1400 W1XX FN42\n")
    assert last(rover) == ("70cm", None, "SSB")
    car.two.ask("F 144120000")
    assert car.settle(rover.type(":paper\n")).shows("1296.120 SSB")


def test_cw_and_voice_go_to_the_rig_of_the_band(car, rover):
    rover.type("<f3>432\ncw\n:send tu\n")
    wait_for(lambda: car.two_tap.morse == ["TU"] and "\\send_voice_mem 3" in car.six_tap.commands)
    assert (car.six_tap.morse, car.six.mode, car.two.mode) == ([], "USB", "CW")
    assert rover.type("222\n:send tu\n").shows("CW needs a keyer or the rig: 222 has none")


def test_two_terminals_each_have_the_rig_of_their_band(car, rover, sit_at):
    second = sit_at(rover.path, **car.equipment)
    assert car.settle(second).shows("rig 50 not ours")
    car.settle(rover.type("222\n")), car.settle(second)
    rover.type("50\n").wait_for("50.130")  # which the idle terminal did not take meanwhile
    assert car.settle(second.type("50.2\n:stop\n")).type("<f1>").shows("rig 50 is not ours")
    assert car.six.frequency_hz == 50_130_000 and "\\stop_morse" not in car.six_tap.commands
    second.type("432\n").wait_for("432.100")
    assert last(car.settle(rover.type("144\n")).type("W1XX FN42\n")) == ("2m", None, "SSB")
    assert car.two.frequency_hz == 432_100_000
    second.type("50\n").wait_for("50.130")
    rover.wait_for("Rig 144 is free. Type 144 to take it")


def test_a_rig_that_is_let_go_is_taken_only_by_typing_a_band(car, operate, sit_at, tmp_path):
    runs = tmp_path / "runs"
    relays = program("print(*sys.argv[2:], file=open(sys.argv[1], 'a'))", runs, "{terminal}", "{band}")
    first = operate(*ROVER, on_band_change=relays, **car.equipment)
    second = sit_at(first.path, on_band_change=relays, **car.equipment)
    car.settle(car.settle(first).type("1296100\ncw\n"))
    bells = car.settle(second).bells
    assert car.settle(second.type("146520\n")).shows("146.520 FM") and second.bells == bells + 1
    assert second.shows("Another terminal has rig 144: it was not tuned, and the relays were not switched to 144")
    second.wait_for("relays not ours")
    second.type("W7FF FN41"), car.settle(first.type("50\n"))
    assert car.settle(second).shows("Rig 144 is free") and last(second.type("\n")) == ("2m", 146_520_000, "FM")
    second.close()
    second = car.settle(sit_at(first.path, on_band_change=relays, **car.equipment))
    assert second.shows("146.520 FM") and second.shows("Rig 144 is free")
    assert (car.two.frequency_hz, car.two.mode) == (144_100_000, "CW") and "2 144" not in runs.read_text()
    assert not car.settle(second.type("144\n")).shows("is free")
    assert (car.two.frequency_hz, car.two.mode) == (146_520_000, "FM")
    wait_for(lambda: "2 144" in runs.read_text())
    second.close()
    assert car.settle(sit_at(first.path, **car.equipment)).shows("rig 144 ok")


@pytest.mark.parametrize(("band", "said"), [("1296", "The mode is now SSB"), ("432", "The mode is still FM")])
def test_fm_never_goes_to_a_new_band_unsaid(operate, band, said):
    assert operate(*ROVER).type(f"146520\nW1XX FN42\n{band}\n").shows(said)


def test_what_was_said_of_the_mode_goes_when_the_mode_changes(car, rover):
    car.two.ask("M CW 0")
    assert car.settle(rover).type("144\n").shows("The mode is now CW")
    assert not rover.type("fm\n").shows("now CW")
    assert car.settle(rover).type("50\n").shows("The mode is now SSB")
    car.settle(rover), car.six.ask("M CW 0")
    assert not car.settle(rover).shows("now SSB")


def test_no_link_is_not_said_once_the_link_is_back(car, rover):
    car.two.kill()
    rover.wait_for("rig 144 DOWN")
    assert rover.type("144\n").shows("no link to the rig")
    car.two.start()
    rover.wait_for("rig 144 ok")
    assert not rover.shows("no link")


@pytest.mark.parametrize("then", ["", "50\n"])
def test_each_band_has_its_last_frequency_after_a_crash(car, rover, sit_at, then):
    car.settle(car.settle(car.settle(rover.type("1296.11\n")).type("145.0\n")).type(then))
    rover.session.radios.close(), rover.kill()
    again = car.settle(sit_at(rover.path, **car.equipment))
    assert car.settle(again.type("1296\n")).shows("1296.110") and car.two.frequency_hz == 144_110_000
    assert car.settle(again.type("144\n")).shows("145.000")


def test_wsjtx_on_the_if_is_named_and_so_is_its_qso(car, operate):
    address = free_udp_address()
    rover = operate(*ROVER, wsjtx=address, **car.equipment)
    with WsjtxStandIn(address) as wsjtx:
        wsjtx.announce(lambda: rover.tick().shows("WSJT-X ok"))
        assert not car.settle(rover.type("1296.1\n")).shows("WSJT-X is on")  # on 50, with the other rig
        car.two.ask("F 144174000")
        wsjtx.status(frequency_hz=144_174_000)
        rover.wait_for("WSJT-X is on 144, but you are on 1.2G with that rig")
        wsjtx.log("W1XX", "FN42", START)
        rover.wait_for("WSJT-X logged W1XX on 144, but you are on 1.2G")
        wsjtx.status(frequency_hz=1_296_174_000)
        wait_for(lambda: not rover.tick().shows("WSJT-X is on"))
        assert rover.type("144\n").shows("WSJT-X is on 1.2G, but you are on 144")


def test_a_second_terminal_turns_the_beam_and_keeps_it_when_the_first_quits(operate, sit_at):
    with Rotctld() as rotator, Tap(rotator) as tap:
        first = operate(*ROVER, rotator=tap.address)
        second = sit_at(first.path, rotator=tap.address)

        def both_until(condition):
            wait_for(lambda: first.wait(seconds=0.01) and second.wait(seconds=0.01) and condition())

        first.wait(seconds=1), second.wait(seconds=1)
        both_until(lambda: second.shows("rotator 000°"))
        assert second.type(":heading 20\n:turn 90\n").shows("Turning to 090°")
        both_until(lambda: "P 70.0 0.0" in tap.commands)
        first.close()
        second.wait(seconds=1)
        wait_for(lambda: second.tick().session.radios.rotator.state.ok)
        second.type(":stop\n")
        wait_for(lambda: "S" in tap.commands)


def test_a_terminal_with_no_rotator_turns_that_of_another(operate, sit_at):
    with Rotctld() as rotator, Tap(rotator) as tap:
        first = operate(*ROVER, rotator=tap.address)
        second = sit_at(first.path)
        wait_for(lambda: first.wait(seconds=0.1) and second.wait(seconds=0.1).shows("rotator 000°"))
        assert second.type(":heading 0\n:turn 90\n").shows("Turning to 090°")
        wait_for(lambda: first.tick() and "P 90.0 0.0" in tap.commands)


def program(code, *arguments):
    return (sys.executable, "-S", "-c", f"import sys, time; {code}", *map(str, arguments))


def test_the_users_program_gets_each_live_band_with_no_shell(car, operate, sit_at, tmp_path):
    runs = tmp_path / "runs"
    relays = program("print(*sys.argv[2:], file=open(sys.argv[1], 'a'))", runs, "$HOME;{terminal}", "to={band}")
    rover, expected = operate(*ROVER, on_band_change=relays, **car.equipment), []

    def then(band):
        expected.append(f"$HOME;1 to={band}")
        wait_for(lambda: rover.tick() and runs.exists() and runs.read_text().splitlines() == expected)

    then("50")
    sit_at(rover.path, on_band_change=relays, **car.equipment).close()
    rover.type("1296\n"), then("1.2G")
    car.settle(rover), car.two.ask("F 432100000"), then("432")
    rover.type(f":paper {START:%Y-%m-%d}\n50\n").tick().type(":paper\n").tick()
    rover.type("222\n"), then("222")
    rover.type(":undo\n"), then("432")


@pytest.mark.parametrize(
    ("relays", "told"),
    [
        (program("sys.exit(f'no relay for {sys.argv[1]}\\x1b')"), "not switched to 432: no relay for 432"),
        (program("sys.exit(3)"), "not switched to 432: the program ended with status 3"),
        (program("time.sleep(60)"), "not switched to 432: the program was stopped after"),
        (("./no-such",), "not switched to 432:"),
    ],
)
def test_its_failure_is_told_and_logging_goes_on(operate, monkeypatch, relays, told):
    if "stopped" in told:
        monkeypatch.setattr(band_program, "LONGEST_RUN_S", 0.2)
    rover = operate(*ROVER, on_band_change=relays)
    assert last(rover.type("432\nW1XX FN42\n"))[0] == "70cm"
    rover.wait_for(f"Relays: {told}")
    assert rover.bells


def test_a_self_spot_does_not_speak_for_a_rig_that_is_not_ours(car, rover, sit_at):
    with Node() as node:
        second = car.settle(sit_at(rover.path, cluster=node.address, gps="none", **car.equipment))
        assert second.shows("rig 50 not ours")
        assert second.type(":grid fn31\n:spot 432.110\n").shows("Your spot says 432.110 SSB, but QSOs are logged on 50")
        assert second.type(":spot 50.2\n").shows("Now on 50.200") and car.six.frequency_hz == 50_130_000
