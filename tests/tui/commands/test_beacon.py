"""`:beacon`, against a stand-in TNC and server on loopback, and against the real Dire Wolf."""

import os
import subprocess
import sys
from datetime import timedelta
from unittest import mock

import pytest

from gridhop.cli import follow
from gridhop.cli.main import main
from gridhop.contests.rulebook.spotting import Aid
from gridhop.folders import demo_folder
from gridhop.gps.clock import Clock
from gridhop.gps.locator import Position
from gridhop.operating.demo import prepare_demo
from gridhop.radio import aprs_links
from gridhop.radio.aprs_setup import AprsSetup, SerialTnc
from gridhop.radio.spot_setup import SpotSetup
from gridhop.station.equipment import Equipment
from gridhop.station.notifications import Level, Message
from gridhop.station.station import Station
from gridhop.storage.records import RoversHeard
from support.aprs import AprsServer, DireWolf, Tnc
from support.machine import open_pty, wait_for
from support.operating import START, Operator, new_log
from support.places import place
from support.web_server import WebServer

HOME = Position(41.714667, -72.727167)
AT_HOME = "!4142.88N/07243.63W>FN31pr K1ABC/R"
VERIFIED = AprsSetup(passcode=AprsServer.PASSCODE)


@pytest.fixture(autouse=True)
def quick_links(monkeypatch):
    monkeypatch.setattr(aprs_links, "POLL_S", 0.01)
    monkeypatch.setattr(aprs_links, "FIRST_WAIT_S", 0.01)
    monkeypatch.setattr("gridhop.radio.link.RETRY_S", 0.02)


@pytest.fixture
def tnc():
    with Tnc() as tnc:
        yield tnc


@pytest.fixture
def server():
    with AprsServer() as server:
        yield server


@pytest.fixture
def parked(operate, tnc):
    return park(operate(kiss=tnc.address))


def park(operator, position=HOME, link="TNC ok"):
    operator.wait_for(link)
    return stay(operator, 40, position)


def stay(operator, seconds, position=HOME, others=(), every_s=1):
    for _ in range(seconds // every_s):
        operator.wait(seconds=every_s - 1).fix(position) if every_s > 1 else operator.fix(position)
        for other in others:
            other.wait(seconds=every_s)
    return operator


def wait_ticking(operator, text, position=HOME, others=()):
    wait_for(lambda: stay(operator, 1, position, others).shows(text))


def sent(tnc, count):
    wait_for(lambda: len(tnc.texts) >= count)
    return tnc.texts


def all_sent(operator, tnc):
    operator.close()
    tnc.wait_until_left()
    return tnc.texts


def test_nothing_is_sent_until_it_is_asked_for(operate, tnc, server):
    operator = park(operate(kiss=tnc.address, aprs_is=server.address, aprs=VERIFIED), link="TNC ok APRS-IS ok")
    tnc.hear("W1XX>APRS::K1ABC-9  :hello{1", "APSPOT>APRS::K1ABC-9  :Spotted{2", "W1XX>APRS:?APRS?")
    tnc.hear("K2XX-9>APRS:!4230.00N/07115.00W>K2XX/R")
    wait_ticking(operator.type(":rovers\n"), "K2XX/R")
    stay(operator, 3600, every_s=60)
    assert all_sent(operator, tnc) == []
    server.wait_until_left()
    assert [line.split(" vers ")[0] for line in server.lines] == [
        "user K1ABC-9 pass 31337",
        "#filter r/41.5/-73.0/200 -t/oistw",  # the middle of FN31
    ]


def test_with_default_settings_there_is_no_link_and_none_of_it_is_loaded(rover, tmp_path):
    assert rover.type(":beacon on\n").shows("There is no APRS link: set it in :setup")
    program = (
        "import sys, pathlib, gridhop.tui.screens.logging_screen\n"
        "import gridhop.cli.settings as s, gridhop.station.station as t\n"
        "t.Station(pathlib.Path(sys.argv[1]), s.Equipment()).close(); print(*(m for m in sys.modules if 'aprs' in m))"
    )
    assert subprocess.check_output([sys.executable, "-c", program, rover.path]).split() == [b"gridhop.radio.aprs_setup"]


def test_a_parked_rover_beacons_at_once_and_then_every_half_hour_until_it_is_off(parked, tnc):
    stay(parked.type("144200\n:beacon on\n"), 2)
    assert parked.shows("Beacon 1400Z FN31PR on 144.200, given to the TNC") and parked.shows("TNC ok Beacon on")
    stay(parked, 3700, every_s=20).type(":beacon off\n")
    stay(parked, 3700, every_s=60)
    assert all_sent(parked, tnc) == ["!4142.88N/07243.63W>144.200MHz FN31pr K1ABC/R"] * 3


def test_a_drive_gives_a_beacon_every_5_km_at_the_line_and_after_stopping(operate, tnc):
    operator = park(operate(kiss=tnc.address), place(-7000)).type(":beacon on\n")
    stay(operator, 2, place(-7000)).drive(place(1000), stay_s=200)
    texts = all_sent(operator, tnc)
    north_km = [((int(text[1:3]) - 42) * 60 + float(text[3:8])) * 1.8532 for text in texts]
    assert north_km == pytest.approx([-7, -2, 0.1, 1], abs=0.15)
    assert [text[20:-8] for text in texts] == ["FN31sw", "360/049FN31sx", "360/049FN32sa", "FN32sa"]


def test_a_frequency_goes_out_only_once_it_has_stood_and_never_after_the_band_is_left(parked, tnc):
    stay(parked.type("144200\n:beacon on\n"), 400, every_s=5)
    for khz in range(144210, 144260, 10):
        stay(parked.type(f"{khz}\n"), 10)
    stay(parked, 40).type("432\n")
    stay(parked, 400, every_s=5)
    assert [text[20:-15] for text in all_sent(parked, tnc)] == ["144.200MHz", "144.250MHz", ""]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda op: op.lose_gps().wait(hours=1), "the GPS has no fix"),
        (lambda op: op.lose_gps().type(":grid FN32\n").wait(hours=1), "the GPS has no fix"),
        (lambda op: op.type(":hold\n").be_at(place(900)), "the GPS is in FN32, and the log in FN31"),
        (lambda op: stay(op.type(":paper 2027-07-03\n"), 3600, every_s=60), "a paper log is being typed in"),
    ],
)
def test_what_is_not_sure_is_not_sent_and_the_screen_says_so(parked, tnc, spoil, reason):
    spoil(stay(parked.type(":beacon on\n"), 2))
    assert parked.shows(f"No beacon is going out: {reason}") and parked.shows("Beacon HELD")
    assert all_sent(parked, tnc) == [AT_HOME]


def test_a_typed_grid_and_a_paper_log_are_refused(operate, tnc, parked):
    assert parked.type(":paper 2027-07-03\n:beacon on\n").shows("No beacon is sent from a paper log")
    assert all_sent(parked, tnc) == []
    typed = operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31PR", kiss=tnc.address, gps="none")
    assert typed.type(":beacon on\n").shows("A beacon needs a GPS")


def test_a_replay_in_another_process_is_not_sent(parked, sit_at, tnc):
    stay(parked.type(":beacon on\n"), 2).close()
    with mock.patch.object(Operator, "_open_source", _replaying):
        replay = stay(sit_at(parked.path, now=parked.now), 1)
    other = sit_at(parked.path, now=replay.now, kiss=tnc.address, gps="none")
    other.wait_for("TNC ok")
    stay(replay, 60, others=[other])
    assert other.shows("No beacon is going out: a replayed position is never sent")
    assert other.type(":beacon on\n").shows("A replayed position is never sent")
    assert all_sent(other, tnc) == [AT_HOME]


def _replaying(operator, spec, deliver):
    operator.deliver = deliver
    return mock.Mock(live=False)


def test_the_demo_has_no_link_even_when_its_log_is_opened_with_one(sit_at, tnc):
    path, equipment = prepare_demo(demo_folder(), Equipment(kiss=tnc.address))
    assert equipment.kiss is None
    assert stay(sit_at(path, kiss=tnc.address), 40).type(":beacon on\n").shows("The demo sends nothing")
    assert tnc.connections == 0


def test_the_rules_bar_it_or_it_asks_once(operate, tnc):
    barred = park(operate("cq-wpx-rtty", "K1ABC", kiss=tnc.address))
    assert barred.type(":beacon on\n").shows("bars a beacon: rule")
    assert all_sent(stay(barred, 5), tnc) == []
    silent = park(operate("cq-vhf", "K1ABC/R", "--edition", "2005", kiss=tnc.address))
    assert silent.type(":beacon on\n").shows("allow a beacon?")
    stay(silent, 40).type("yes\n")
    stay(silent, 2).session.permissions.answer(Aid.BEACON, False)
    assert all_sent(stay(silent, 3600, every_s=60), tnc) == [AT_HOME]


def test_a_call_that_is_too_long_is_refused_and_a_prefix_goes_in_the_comment(operate, tnc):
    long = park(operate("portable", "GB100RSGB", kiss=tnc.address), link="TNC receive only")
    assert long.type(":beacon on\n").shows("GB100RSGB is too long for a TNC: set call under [aprs]")
    assert all_sent(long, tnc) == []
    abroad = stay(park(operate("portable", "W1/G4XX/P", kiss=tnc.address)).type(":beacon on\n"), 2)
    assert all_sent(abroad, tnc) == ["!4142.88N/07243.63W[FN31pr W1/G4XX/P"]


def test_nothing_is_saved_up_while_the_link_is_down(parked, tnc):
    stay(parked.type(":beacon on\n"), 60)
    assert sent(tnc, 1) == [AT_HOME]
    tnc.close()
    parked.wait_for("TNC DOWN")
    parked.be_at(place(5000)).be_at(place(9000))
    assert parked.shows("No beacon is going out: no link is up")
    with Tnc(tnc.address.port) as again:
        parked.wait_for("TNC ok")
        assert all_sent(stay(parked, 60, place(9000)), again) == ["!4204.86N/07229.04W>FN32sb K1ABC/R"]


def test_two_terminals_send_one_beacon_with_the_frequency_of_the_one_that_asked(parked, sit_at, tnc):
    second = sit_at(parked.path, now=parked.now, kiss=tnc.address)
    stay(parked.type("50125\n"), 3, others=[second])
    second.type("432100\n:beacon on\n")
    stay(parked, 400, others=[second], every_s=2)
    assert second.shows("Beacon on") and parked.shows("Beacon on") and tnc.connections == 1
    second.close()
    stay(parked, 60)
    assert all_sent(parked, tnc) == ["!4142.88N/07243.63W>432.100MHz FN31pr K1ABC/R", AT_HOME]


def test_off_holds_even_from_a_terminal_that_has_not_yet_heard_the_holder(parked, sit_at, tnc):
    stay(parked.type(":beacon on\n"), 2)
    assert sit_at(parked.path, now=parked.now, gps="none").type(":beacon off\n").shows("The beacon is off")
    assert all_sent(stay(parked, 3600, every_s=60), tnc) == [AT_HOME]


@pytest.mark.parametrize(("gap", "goes_on"), [(timedelta(minutes=90), True), (timedelta(days=30), False)])
def test_it_outlives_a_power_cut_but_not_a_month_on_a_pi_with_no_clock(parked, sit_at, tnc, gap, goes_on):
    stay(parked.type(":beacon on\n"), 2).close()
    again = sit_at(parked.path, now=parked.now, kiss=tnc.address, synchronised=False, boot="second")
    again.slow_by = gap
    assert park(again).type(":beacon\n").shows("The beacon is now off: it was last running on 2027-07-03") != goes_on
    assert all_sent(again, tnc) == [AT_HOME] * (1 + goes_on)


def test_it_ends_with_the_contest(operate, tnc):
    operator = operate(kiss=tnc.address)
    operator.wait(seconds=(operator.session.scorer.period.end - START).total_seconds() - 100)
    stay(park(operator).type(":beacon on\n"), 70)
    assert operator.shows("The beacon is now off: the contest is over")
    assert all_sent(stay(operator, 3600, every_s=60), tnc) == [AT_HOME]


def test_it_goes_on_under_follow_with_no_frequency_once_the_terminal_has_gone(tmp_path, sit_at, tnc):
    terminal = stay(sit_at(new_log(tmp_path)), 40)  # only to bring the fixes
    clock = Clock(lambda: terminal.now, terminal.session.uptime_s, lambda: True, lambda: 0.0, lambda: "first")
    with Station(terminal.path, Equipment(kiss=tnc.address), seated=False, clock=clock) as follower:
        others = [mock.Mock(wait=lambda seconds: follower.tick())]
        wait_ticking(terminal, "TNC ok", others=others)
        second = sit_at(terminal.path, now=terminal.now)
        stay(terminal, 3, others=[*others, second])
        second.type("144200\n:beacon on\n")
        stay(terminal, 400, others=[*others, second], every_s=2)
        second.close()
        stay(terminal, 60, others=others)
    assert [text[20:] for text in sent(tnc, 2)] == ["144.200MHz FN31pr K1ABC/R", "FN31pr K1ABC/R"]


def test_a_digipeaters_copy_is_the_only_proof_that_it_went_out(parked, tnc):
    assert stay(parked.type(":beacon on\n"), 2).type(":beacon\n").shows("FN31PR with no frequency, given to the TNC")
    tnc.hear(f"K1ABC-9>APZGHP,W1YY-1*,WIDE2-1:{AT_HOME}")
    wait_for(lambda: stay(parked, 1).type(":beacon\n").shows("W1YY-1 repeated it"))


def test_aprs_is_takes_a_beacon_only_from_a_verified_login(operate, server, own_folders):
    wrong = park(operate(aprs_is=server.address, aprs=AprsSetup(passcode="24680")), link="APRS-IS receive only")
    assert wrong.type(":beacon on\n").shows("APRS-IS only receives: the passcode is not K1ABC's")
    wrong.close()
    right = park(operate(aprs_is=server.address, aprs=VERIFIED), link="APRS-IS ok")
    stay(right.type(":beacon on\n"), 2).type(":beacon\n")
    assert "31337" not in right.text + right.type(":links\n").text
    right.close()
    server.wait_until_left()
    assert [line for line in server.lines if ">" in line] == [f"K1ABC-9>APZGHP,TCPIP*:{AT_HOME}"]
    files = [*own_folders.rglob("*"), right.path]
    assert [path for path in files if path.is_file() and b"31337" in path.read_bytes()] == []


def test_a_server_that_floods_hangs_up_or_goes_quiet(operate, server, monkeypatch):
    operator = park(operate(aprs_is=server.address), link="APRS-IS receive only").type(":rovers\n")
    server.write(b"x" * 300_000 + b"\r\nK2XX-9>APRS,TCPIP*,qAC,T2TEST:!4230.00N/07115.00W>K2XX/R \x1b[2J\r\n")
    wait_ticking(operator, "K2XX/R")
    assert "\x1b" not in operator.session.station.aprs.spots()[0].comment
    server.hang_up()
    wait_for(lambda: server.connections == 2)
    monkeypatch.setattr(aprs_links, "SILENT_S", 0.05)
    wait_for(lambda: server.connections >= 3)


def test_a_serial_tnc(operate):
    ours, theirs = open_pty()
    operator = park(operate(kiss=SerialTnc(os.ttyname(theirs))))
    stay(operator.type(":beacon on\n"), 2).close()
    assert os.read(ours, 200).endswith(f"\x03\xf0{AT_HOME}\xc0".encode("latin-1"))
    os.close(ours)
    os.close(theirs)


def test_only_rovers_are_listed_and_their_grid_is_only_a_guess(parked, tnc):
    parked.type("N2YY/R FN30\nW1XX FN42\n:rovers\n")
    tnc.hear(
        "W1XX-9>APRS:!4230.00N/07115.00W>",  # a car, but worked as a fixed station
        "K3ZZ-9>APRS:!4230.00N/07115.00W>my Land Rover, after K2XX/R",
        "K1ABC-7>APRS:!4230.00N/07115.00W[K1ABC/R",  # our own handheld
        "N2YY-9>APRS:!4130.00N/07115.00Wk",
        "N2YY-1>APRS:!4030.00N/07315.00W#",  # its digipeater at home
        "K2XX-9>APRS:!4230.00N/07115.00W>144.240MHz K2XX/R",
        "K2XX-9>APRS:!4301.00N/07115.00W>144.240MHz K2XX/R",
        "K2XX-9>APRS,W1YY*:!4230.00N/07115.00W>144.240MHz K2XX/R",  # a slow copy of the first
        "W1GW>APRS:}AA1QX-9>APRS,TCPIP,W1GW*:!4430.00N/07115.00W>VHF rover",
    )
    wait_ticking(parked, "AA1QX/R")
    heard = {spot.call: (spot.locator, spot.frequency_hz) for spot in parked.session.station.aprs.spots()}
    assert heard == {"N2YY/R": ("FN41JM", None), "K2XX/R": ("FN43JA", 144_240_000), "AA1QX/R": ("FN44JM", None)}
    assert "FN43JA? APRS 0 min ago" in parked.row("K2XX/R")
    assert "144.240" in stay(parked, 1).type(":spots\n").row("K2XX/R")
    parked.type("<escape>K2XX/R\n")
    assert [qso.grid for qso in parked.qsos if qso.call == "K2XX/R" and not qso.guessed] == []
    assert not stay(parked, 7300, every_s=100).session.station.aprs.spots()


def post(operator, reference, khz=144320):
    operator.type(f":{'summit' if '/' in reference else 'park'} {reference}\n{khz}\n:spot\n")
    return stay(operator, 2)


@pytest.fixture
def walker(operate, tnc):
    return park(operate("portable", "K1ABC/R", kiss=tnc.address))


def test_a_spot_is_tried_four_times_and_is_not_claimed(walker, tnc):
    assert post(walker, "W1/HA-001").shows("handed to APRS2SOTA by APRS")
    stay(walker, 305, every_s=5)
    assert walker.shows("No word from APRS2SOTA, tried 4 times: W1/HA-001 may not be spotted")
    texts = all_sent(walker, tnc)
    assert texts == texts[:1] * 4 and texts[0][:-5] == ":APRS2SOTA:W1/HA-001 144.320 SSB K1ABC/R{"


def test_an_acknowledgement_ends_the_tries_and_the_answer_is_quoted_and_acknowledged(walker, tnc):
    post(walker, "W1/HA-001")
    number, gate = sent(tnc, 1)[0][-5:], "W1GW>APRS:}APRS2SOTA>APRS,TCPIP,W1GW*:"
    tnc.hear(f"W1XX>APRS::K1ABC-9  :rej{number}", f"{gate}:K1ABC-7  :rej{number}", f"{gate}:K1ABC-9  :ack{number}")
    walker.wait_for("APRS2SOTA has the message for W1/HA-001; waiting")
    stay(walker, 60)
    tnc.hear(*[f"{gate}:K1ABC-9  :Error: not registered{{7A"] * 2)
    walker.wait_for("APRS2SOTA says: Error: not registered")
    assert all_sent(stay(walker, 300, every_s=5), tnc)[1:] == [":APRS2SOTA:ack7A"]


def test_a_spot_is_not_tried_again_once_its_frequency_or_park_is_left(walker, tnc):
    stay(post(walker, "US-0001").type("432100\n"), 2)
    assert walker.shows("The APRS spot for US-0001 is tried no more: you have changed frequency")
    stay(post(stay(walker, 60), "US-0001", 50125), 40).type(":park off\n")
    stay(walker, 300, every_s=5)
    assert [text.split()[4] for text in all_sent(walker, tnc)] == ["144.320", "50.125", "50.125"]


def test_a_spot_that_waited_five_minutes_is_dropped(walker, tnc):
    tnc.close()
    walker.wait_for("TNC DOWN")
    assert post(walker, "KFF-0001").shows("APSPOT by APRS when a link is up")
    assert stay(walker, 305, every_s=5).shows("The spot for KFF-0001 was dropped")


def test_doctor_tries_both_and_sends_no_packet(tnc, server, own_folders, capsys):
    (own_folders / "settings.toml").write_text('[station]\ncall = "K1ABC/R"\n[aprs]\npasscode = 24680\n')
    assert main(["doctor", "--gps", "none", "--kiss", str(tnc.address), "--aprs-is", str(server.address)]) == 1
    said = " ".join(capsys.readouterr().out.split())
    assert "ok TNC connected" in said and "FIX APRS-IS only receives: the passcode is not K1ABC's" in said
    assert "24680" not in said and tnc.received == b"" and len(server.lines) == 1


def test_dire_wolf_takes_our_beacon_and_message_and_gives_us_another_stations(operate, tmp_path):
    with DireWolf(tmp_path) as wolf:
        operator = park(operate("portable", "K1ABC/R", kiss=wolf.address))
        stay(operator.type("144200\n:beacon on\n"), 2)
        post(operator, "US-0001")
        wait_for(lambda: len(wolf.transmitted) == 2)
        beacon, message = wolf.transmitted
        assert beacon == "K1ABC-9>APZGHP,WIDE1-1,WIDE2-1:!4142.88N/07243.63W>144.200MHz FN31pr K1ABC/R"
        assert message[:-5] == "K1ABC-9>APZGHP,WIDE1-1,WIDE2-1::APSPOT   :! POTA US-0001 144.320 SSB K1ABC/R FN31PR{"
        wolf.hear(f"APSPOT>APRS::K1ABC-9  :ack{message[-5:]}", 'K2XX-9>T2SP0W:`c_Vm6hk/`"49}144.240MHz K2XX/R_%')
        operator.wait_for("APSPOT has the message for US-0001")
        wait_ticking(operator.type(":rovers\n"), "FN42KM? APRS")  # 42 30.07 N, 71 07.58 W


@pytest.mark.parametrize("end", ["kill", "close"])
def test_a_message_that_never_left_is_named_at_quit_and_at_the_next_start(walker, sit_at, tnc, end):
    tnc.close()
    walker.wait_for("TNC DOWN")
    fate = "The APRS spot for KFF-0001 was never sent"
    assert getattr(post(walker, "KFF-0001"), end)() == (fate if end == "close" else None)
    assert sit_at(walker.path, now=walker.now, **{"kiss": tnc.address} if end == "kill" else {}).tick().shows(fate)


def test_a_message_has_its_mode_once_and_a_long_comment_is_told_the_real_limit(walker, tnc):
    walker.type(":summit W1/HA-001\n10118\n")
    assert walker.type(f":spot {'x' * 61}\n").shows(f"can have {67 - len('W1/HA-001 10.118 CW K1ABC/R ')} characters")
    assert walker.type("<escape>:spot 5.3985\n").shows("needs its mode")
    assert walker.type("<escape>:spot 14.285 ssb\n").shows("Spot K1ABC/R 14285.0 SSB")
    assert [text[:-6] for text in all_sent(stay(walker, 2), tnc)] == [":APRS2SOTA:W1/HA-001 14.285 SSB K1ABC/R"]


def test_a_gateways_answer_outdates_the_wait_for_it_and_goes_with_the_next_spot(walker, tnc):
    post(walker, "W1/HA-001")
    tnc.hear(f"W1GW>APRS:}}APRS2SOTA>APRS,TCPIP,W1GW*::K1ABC-9  :ack{sent(tnc, 1)[0][-5:]}")
    walker.wait_for("waiting for its answer")
    tnc.hear("W1GW>APRS:}APRS2SOTA>APRS,TCPIP,W1GW*::K1ABC-9  :Error: not registered")
    walker.wait_for("not registered")
    assert not walker.shows("waiting for its answer")
    assert walker.session.spots.facts["Spot"].endswith("by APRS; APRS2SOTA says: Error: not registered")
    assert not walker.type(":spot 144.3\n:links\n").shows("not registered")


def test_on_says_why_nothing_has_gone(parked):
    assert stay(stay(parked.type(":beacon on\n"), 10).type(":beacon on\n"), 1).shows("the next goes in 20 s")
    assert parked.lose_gps().wait(seconds=20).type(":beacon on\n").tick().shows("on, but held: the GPS has no fix")


def test_undo_stops_the_beacon_but_never_starts_it_and_leaves_the_log_alone(parked):
    stay(parked.type("w1xx fn42\n:beacon on\n"), 2)
    assert stay(parked.type(":beacon off\n:undo\n"), 1).shows("The beacon stays off")
    assert not stay(parked.type(":beacon on\n:undo\n:redo\n"), 2).session.beaconing.state.beacon
    assert parked.calls == ["W1XX"]


def test_a_second_terminals_other_link_is_named(parked, sit_at, server, tnc):
    second = sit_at(parked.path, now=parked.now, kiss=tnc.address, aprs_is=server.address)
    assert stay(parked, 3, others=[second]) and second.shows(f"Not used: APRS-IS {server.address}. Another terminal")


@pytest.mark.parametrize("is_repeat", [True, False])
def test_an_answer_to_an_earlier_spot_does_not_end_the_tries_of_a_new_one(walker, tnc, is_repeat):
    post(walker, "W1/HA-001", 145500)
    gate = "W1GW>APRS:}APRS2SOTA>APRS,TCPIP,W1GW*::K1ABC-9  :"
    answer = f"{gate}Spotted: K1ABC/R W1/HA-001 145.500 FM{{8"
    tnc.hear(f"{gate}ack{sent(tnc, 1)[0][-5:]}", *[answer] * is_repeat)
    walker.wait_for("says: Spotted" if is_repeat else "waiting for its answer")
    stay(stay(walker, 30).type(":spot 7.032 cw\n"), 2)
    tnc.hear(answer)
    wait_for(lambda: walker.tick() and tnc.texts.count(":APRS2SOTA:ack8") == 1 + is_repeat)
    said = walker.tick().session.spots.facts["Spot"]
    assert "Spotted" not in said if is_repeat else "says of an earlier spot" in said
    assert sum("7.032" in text for text in all_sent(stay(walker, 305, every_s=5), tnc)) == 4


def test_a_spot_that_waited_for_the_tnc_says_when_it_has_gone(walker, tnc):
    tnc.close()
    walker.wait_for("TNC DOWN")
    assert post(walker, "KFF-0001").shows("when a link is up")
    with Tnc(tnc.address.port) as again:
        wait_ticking(walker, "the spot for KFF-0001 is on its way to APSPOT")
        assert "KFF-0001" in sent(again, 1)[0] and not walker.type(":links\n").shows("when a link is up")


@pytest.mark.parametrize("end", ["kill", "close"])
def test_heard_rovers_outlive_the_process_and_their_packets_are_not_each_written(parked, sit_at, tnc, end):
    assert parked.type(":spots\n").shows("APRS lists only rovers")
    tnc.hear("K2XX-9>APRS:!4230.00N/07115.00W>K2XX/R")
    wait_ticking(parked, "K2XX/R")
    noted = parked.session.station.file.notes.get(RoversHeard)
    tnc.hear("K2XX-9>APRS:!4230.10N/07115.00W>K2XX/R again")
    wait_ticking(parked, "again")
    assert stay(parked, 20).session.station.file.notes.get(RoversHeard) == noted
    getattr(parked, end)()
    again = sit_at(parked.path, now=parked.now + timedelta(minutes=30), kiss=tnc.address)
    assert "FN42JM? APRS 30 min ago" in stay(again, 10).type(":rovers\n").row("K2XX/R")
    assert not stay(again, 5500, every_s=100).session.station.aprs.spots()


def test_the_terminal_that_takes_over_has_the_rovers_and_is_offered_the_beacon(parked, sit_at, tnc):
    second = sit_at(parked.path, now=parked.now, kiss=tnc.address)
    tnc.hear("K2XX-9>APRS:!4230.00N/07115.00W>K2XX/R")
    wait_ticking(parked.type(":beacon on\n:spots\n"), "K2XX/R", others=[second])
    tnc.hear("K2XX-9>APRS:!4230.10N/07115.00W>K2XX/R again")
    wait_ticking(parked, "again", others=[second])
    stay(parked, 3, others=[second]).kill()
    assert stay(second.wait(seconds=1), 5).shows(":beacon on gives it this one's")
    assert [spot.comment for spot in second.session.station.aprs.spots()] == ["K2XX/R again"]
    assert stay(second.type("144200\n:beacon on\n"), 2).session.beaconing.state.beacon.frequency_hz == 144_200_000


def test_follow_tells_once_of_a_link_that_keeps_dropping(tmp_path, monkeypatch, capsys):
    dropped = [Message("TNC: the TNC hung up", Level.WARNING, key="TNC")]
    monkeypatch.setattr(follow, "station_alerts", mock.Mock(side_effect=[dropped, []] * 3))
    monkeypatch.setattr(follow, "signal", mock.Mock())
    monkeypatch.setattr(follow, "threading", mock.Mock())
    follow.threading.Event().wait.side_effect = [False] * 6 + [True]
    assert main(["follow", str(new_log(tmp_path)), "--gps", "none"]) == 0
    assert capsys.readouterr().out.count("hung up") == 1


def test_a_park_goes_by_aprs_when_the_internet_has_only_just_gone(operate, tnc):
    with WebServer() as web:
        web.pages["/spot/activator"] = b"[]"
        links = {"kiss": tnc.address, "spots": SpotSetup(pota=web.address)}
        walker = operate("portable", "K1ABC", "--park", "US-0001", start=None, gps="none", **links)
        wait_for(lambda: walker.tick().shows("POTA ok") and walker.shows("TNC ok"))
    walker.type("14300\n:spot\n")
    wait_for(lambda: walker.wait(seconds=1) and any("! POTA US-0001 14.3" in text for text in tnc.texts))


def test_a_qrt_by_the_internet_stops_the_tries_of_the_older_spot(operate, tnc):
    walker = operate("portable", "K1ABC", "--park", "US-0001", start=None, gps="none", kiss=tnc.address)
    wait_for(lambda: walker.tick().shows("TNC ok"))
    walker.type("14300\n:spot cq\n")
    wait_for(lambda: walker.wait(seconds=1) and len(tnc.texts) == 1)
    (outlet,) = walker.session.station.spot_links.outlets
    assert outlet(walker.session.spots.outbox.posting("", None, "QRT"), has_internet=True) == ""
    for _ in range(60):
        walker.wait(seconds=5)
    assert len(all_sent(walker, tnc)) == 1


@pytest.mark.plants_a_bug
def test_a_bug_in_following_aprs_is_told_and_costs_no_qso(parked, monkeypatch):
    monkeypatch.setattr("gridhop.station.aprs.Aprs.tick", lambda *_: 1 / 0)
    assert stay(parked, 1).shows("A bug (ZeroDivisionError) while following APRS")
    assert parked.type("W1XX FN42\n").calls == ["W1XX"]
