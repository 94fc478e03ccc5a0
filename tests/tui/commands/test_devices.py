"""The logger with its devices: the real Hamlib daemons, and stand-ins for the rest."""

import pytest

from gridhop.gps.locator import Position
from gridhop.station.equipment import RigSetup
from support.fldigi import FldigiStandIn
from support.hamlib import Rigctld, Rotctld, Tap, silent_server
from support.machine import wait_for
from support.operating import START
from support.winkeyer import WinKeyerStandIn
from support.wsjtx import WsjtxStandIn, free_udp_address

ROVER = ("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31")
WPX = ("cq-wpx-rtty", "K1ABC")


def test_frequency_and_mode_follow_the_rig_and_typing_tunes_it(operate):
    with Rigctld() as rig:
        rover = operate(*ROVER, rig=rig.address)
        rig.ask("F 432100000")
        rig.ask("M CW 0")
        rover.wait_for("432.100 CW")
        rover.type("w1xx fn42\n144200\nssb\n")
        wait_for(lambda: (rig.frequency_hz, rig.mode) == (144_200_000, "USB"))
        assert (rover.qsos[0].frequency_hz, rover.qsos[0].mode) == (432_100_000, "CW")


def test_cw_and_cw_reverse_are_one_mode(operate):
    with Rigctld() as rig:
        operator = operate("bucuresti", "YO3AAA", "--code", "XA", rig=rig.address)
        for frequency, mode in (("3520", "CW"), ("3521", "CWR")):
            rig.ask(f"M {mode} 0")
            rig.ask(f"F {frequency}000")
            operator.wait_for(f"{frequency}.0 CW")
            operator.type("yo8bbb 1 is\n")
        assert operator.statuses == ["ok", "dupe"]


def test_a_transverter_on_a_shared_if_is_resumed(operate, sit_at):
    with Rigctld() as rig:
        equipment = {"rig": rig.address, "transverters": {"23cm": 1_152_000_000, "33cm": 758_000_000}}
        rover = operate(*ROVER, **equipment)
        rover.wait_for("rig ok")
        rover.type("1296100\n")
        wait_for(lambda: rig.frequency_hz == 144_100_000)
        rover.close()
        rig.ask("F 144120000")
        sit_at(rover.path, **equipment).wait_for("1296.120")


def test_a_killed_rigctld_is_named_and_logging_goes_on(operate):
    with Rigctld() as rig:
        rover = operate(*ROVER, rig=rig.address)
        rover.wait_for("rig ok")
        rig.kill()
        rover.wait_for("rig DOWN")
        assert rover.type("432\nw1xx fn42\n").qsos[0].band == "70cm"
        rig.start()
        rover.wait_for("rig ok")


def test_servers_that_never_answer_cost_no_key(operate):
    with silent_server() as address:
        rover = operate(*ROVER, rig=address, rotator=address, fldigi=address)
        rover.type("144200\ncw\n<f1>w1xx fn42>\n")
        assert [(qso.call, qso.grid, qso.band) for qso in rover.qsos] == [("W1XX", "FN42", "2m")]


def test_the_beam_allows_for_how_the_car_is_parked(operate):
    with Rotctld() as rotator, Tap(rotator) as tap:
        rover = operate(*ROVER, rotator=tap.address)
        rover.be_at(Position(41.5, -73.0), seconds=6, speed_ms=5.0, heading_deg=170.0).fix(Position(41.5, -73.0))
        rover.wait_for("rotator 000°")
        assert rover.type("n2yy fn30>").shows("Turning to ~180°")
        wait_for(lambda: any("P 10.0" in command for command in tap.commands))
        rover.type(":heading 150\n>")
        wait_for(lambda: any("P 30.0" in command for command in tap.commands))


def test_the_beam_says_so_when_it_does_not_know_how_the_car_is_parked(operate):
    with Rotctld() as rotator:
        rover = operate(*ROVER, rotator=rotator.address).be_at(Position(41.5, -73.0), seconds=6)
        rover.wait_for("rotator 000°")
        assert rover.type("n2yy fn30>").shows("the car's heading is not known: north is assumed")
        assert not rover.type(":heading 0\n>").shows("not known")


@pytest.fixture
def keyer(tmp_path):
    with WinKeyerStandIn(tmp_path) as keyer:
        yield keyer


def test_a_message_carries_the_grid_that_the_qso_will_be_logged_with(operate, keyer):
    rover = operate(*ROVER, winkeyer=keyer.device).be_at(Position(41.99, -72.5))
    rover.wait_for("keyer ok")
    rover.type("cw\nw1xx").drive(Position(42.01, -72.5)).type("<f2> fn42\n:run\n:f2\n")
    wait_for(lambda: keyer.keyed.replace(" ", "") == "TUFN31FN32")
    assert rover.qsos[0].my_grid == "FN31"


def test_a_message_with_a_grid_that_is_not_confirmed_says_so_and_the_qso_keeps_what_was_sent(operate, keyer):
    rover = operate(*ROVER, winkeyer=keyer.device)
    rover.wait_for("keyer ok")
    assert rover.type("cw\nw1xx<f2>").shows("That grid is NOT CONFIRMED")
    wait_for(lambda: keyer.keyed.replace(" ", "") == "TUFN31")
    for _ in range(5):
        rover.fix(Position(42.5, -72.5))
    assert rover.shows("This QSO keeps FN31")


def test_enter_sends_the_exchange_again_to_another_call_and_nothing_over_a_stray_word(operate, keyer):
    wpx = operate("cq-wpx-rtty", "K1ABC", winkeyer=keyer.device)
    wpx.wait_for("keyer ok")
    assert wpx.type("cw\n:esm\n:run\nDL1?\n").shows("Sent DL1? 599 001")
    assert wpx.type("DL1XX\n").shows("Sent DL1XX 599 001")
    assert wpx.type("599 012 HELLO\n").shows('"HELLO" is no call or serial') and wpx.qsos == []


@pytest.mark.parametrize("way_out", ["<escape>", ":stop\n", None])
def test_sending_is_stopped_by_esc_and_by_quitting(operate, tmp_path, way_out):
    with WinKeyerStandIn(tmp_path, hold=True) as keyer:
        rover = operate(*ROVER, winkeyer=keyer.device)
        rover.wait_for("keyer ok")
        rover.type("cw\nw1xx<f1>")
        wait_for(lambda: keyer.buffer)
        rover.type(way_out) if way_out else rover.close()
        wait_for(lambda: not keyer.buffer)
        assert rover.session.draft.call == "W1XX"


def test_without_a_device_a_message_says_what_is_missing(rover):
    assert rover.type("cw\n<f1>").shows("CW needs a keyer or the rig")


def test_phone_plays_the_rigs_voice_memory(operate):
    with Rigctld() as rig, Tap(rig) as tap:
        rover = operate(*ROVER, rig=tap.address)
        rover.wait_for("rig ok")
        rover.type("ssb\n<f3>")
        wait_for(lambda: any("send_voice_mem 3" in command for command in tap.commands))


def test_enter_sends_the_messages_of_a_run(operate):
    with FldigiStandIn() as fldigi:
        operator = operate(*WPX, fldigi=fldigi.address)
        operator.wait_for("fldigi ok")
        assert operator.type("\n").session.radios.sending is False  # it is off unless asked for
        operator.type(":esm\n:run\n")
        steps = {"\n": "CQ TEST K1ABC K1ABC", "dl1xx\n": "DL1XX 599 001", "12\n": "TU K1ABC", "<f6>": "599 001 599 001"}
        for keys, text in steps.items():
            assert operator.type(keys).shows("Logged DL1XX" if keys == "12\n" else f"Sent {text}")
            wait_for(lambda text=text: text in "".join(fldigi.sent))
        assert operator.qsos[0].received["serial"] == "12"
        wait_for(lambda: fldigi.modem == "RTTY")


def test_received_text_is_marked_and_one_key_takes_call_then_exchange(operate):
    with FldigiStandIn() as fldigi:
        operator = operate(*WPX, fldigi=fldigi.address).type("dl1aa 1\n:text\n")
        operator.wait_for("fldigi ok")
        fldigi.hear("DL1AA DL1BB\nOK1XX OK1XX K1ABC\n")
        operator.wait_for("DL1AA[dupe] DL1BB OK1XX[mult] OK1XX[mult] K1ABC")
        operator.type(".")
        fldigi.hear("K1ABC 579-023-023 K\n")
        operator.wait_for("023 K")
        qso = operator.type(".\n").qsos[-1]
        assert (qso.call, qso.received) == ("OK1XX", {"report": "579", "serial": "23"})


@pytest.fixture
def digital(operate):
    address = free_udp_address()
    rover = operate("cq-vhf-digi", "K1ABC/R", "--grid", "FN31", wsjtx=address)
    with WsjtxStandIn(address) as wsjtx:
        wsjtx.announce(lambda: rover.tick().shows("WSJT-X ok"))
        yield rover, wsjtx


def test_a_wsjtx_qso_enters_once_whatever_else_arrives(digital, sit_at):
    rover, wsjtx = digital
    datagrams = wsjtx.qso_datagrams("W1XX", "FN42", START)
    wsjtx.send(datagrams[0][:30], wsjtx.datagram(99), *datagrams, *datagrams)
    rover.type("n2").wait_for("FN31 W1XX FN42 1 MULT")
    rover.type("yy fn30\n").close()
    rover = sit_at(rover.path, wsjtx=rover.session.station.equipment.wsjtx)
    wsjtx.announce(lambda: rover.tick().shows("WSJT-X ok"))
    wsjtx.send(*datagrams)
    wsjtx.log("K3ZZ", "FN20", START)
    rover.wait_for("K3ZZ")
    assert [qso.call for qso in rover.qsos] == ["W1XX", "N2YY", "K3ZZ"]


def test_rr73_for_a_grid_is_logged_flagged_and_no_multiplier(digital):
    rover, wsjtx = digital
    wsjtx.log("W1XX", "RR73", START)
    rover.wait_for("WSJT-X logged W1XX with RR73 for a grid")
    assert "EXCH?" in rover.row("W1XX  ") and rover.score == (0, 0)


def test_a_wsjtx_that_keeps_its_old_grid_is_logged_as_it_sent_and_named(digital):
    rover, wsjtx = digital
    wsjtx.obeys = False
    rover.type(":grid fn32\n")
    wait_for(lambda: wsjtx.status() or rover.tick().shows("Accept UDP requests"))
    wsjtx.log("W1XX", "FN42", START)
    rover.wait_for("WSJT-X sent FN31 to W1XX, but you are in FN32")
    assert rover.qsos[0].my_grid == "FN31"


def test_decodes_are_judged_from_the_grid_we_are_in(digital):
    rover, wsjtx = digital
    rover.type("w1xx fn42\n:decodes\n")
    for message in ("CQ W1XX FN42", "CQ W1YY FN42", "CQ N2YY FN30"):
        wsjtx.decode(message)
    wait_for(lambda: rover.wait(seconds=1).shows("▸N2YY FN30 50 -10 MULT") and len(wsjtx.colours) >= 2)
    assert "MULT" not in rover.row("W1YY") and not rover.shows("W1XX")
    multiplier = wsjtx.colours["N2YY"]
    assert wsjtx.colours["W1XX"] != multiplier
    rover.type(":grid fn32\n")
    wait_for(lambda: rover.tick() and wsjtx.grid == "FN32" and wsjtx.colours["W1XX"] == multiplier)


def test_rtty_with_fldigi_puts_the_rig_where_it_sends_audio(operate):
    with Rigctld() as rig, FldigiStandIn() as fldigi:
        rig.ask("F 14084000")
        rig.ask("M CW 0")
        operator = operate(*WPX, rig=rig.address, fldigi=fldigi.address)
        operator.wait_for("14084.0 CW")
        operator.type("rtty\n")
        wait_for(lambda: rig.mode == "PKTUSB")
        rig.ask("F 14085000")
        operator.wait_for("14085.0 RTTY")


def test_digital_voice_on_the_rig_is_logged_as_that_and_plays_voice_memories(operate):
    with Rigctld() as rig, Tap(rig) as tap:
        rover = operate(*ROVER, rig=tap.address)
        rig.ask("M C4FM 0")
        rover.wait_for("145.000 C4FM")
        rover.type("<f3>w1xx fn42\n")
        wait_for(lambda: "\\send_voice_mem 3" in tap.commands)
        assert (rover.qsos[0].mode, rover.statuses) == ("C4FM", ["ok"])


def test_a_qso_that_is_typed_ahead_of_the_rigs_first_answer_is_doubted(operate):
    with silent_server() as address:
        rover = operate(*ROVER, rig=address)
        assert rover.type("w1xx fn42\n").shows("CHECK it: on 50 SSB, before the rig had answered")


def test_a_new_everyday_log_begins_where_its_vhf_rig_is(operate):
    with Rigctld() as rig:
        rig.ask("F 145500000")
        operate("portable", "K1ABC/P", start=None, rigs=(RigSetup(rig.address, ("6m", "2m")),)).wait_for("145.500")
