"""`:spots` and `:spot`, against a stand-in node and stand-ins for POTA and WWFF."""

import json
import os
import random
import re
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import pytest

from gridhop.cli.main import main
from gridhop.folders import demo_folder
from gridhop.gps.locator import centre_of
from gridhop.operating.band_map import BandMap, place_of
from gridhop.operating.demo import prepare_demo
from gridhop.radio import cluster, link
from gridhop.radio.spot import Spot, SpotSource
from gridhop.radio.spot_setup import SpotSetup
from gridhop.station import park_spots
from gridhop.station.equipment import Equipment
from gridhop.storage.records import DeviceReport
from support.cluster import Node, spot_line
from support.hamlib import Rigctld
from support.machine import wait_for
from support.operating import START
from support.web_server import WebServer, moved, whole

ROVER = ("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31")
IN_A_PARK = ("portable", "K1ABC", "--grid", "FN31PR", "--park", "US-0001")


@pytest.fixture(autouse=True)
def hurried(monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.01)
    for name, seconds in {"POLL_S": 0.02, "FIRST_PAUSE_S": 0.02}.items():
        monkeypatch.setattr(cluster, name, seconds)


@pytest.fixture
def node():
    with Node(now=lambda: node.now()) as node:
        node.now = lambda: START
        yield node


@pytest.fixture
def web():
    with WebServer() as server:
        server.pages = {"/spot/activator": b"[]", "/static/spots.json": b"[]", "/spot": b"[]"}
        yield server


@pytest.fixture
def connect(operate, node):
    def connect(*arguments, waits=True, gps="none", **keywords):
        start = None if arguments[0] == "portable" else START
        operator = operate(*arguments, start=start, gps=gps, cluster=node.address, **keywords)
        node.now = lambda: operator.now
        if waits:
            operator.wait_for("cluster ok")
        return operator

    return connect


def until(operator, condition):
    """Its clock runs meanwhile."""
    wait_for(lambda: operator.wait(seconds=0.3) and condition())


def hear(operator, node, *spots):
    for spot in spots:
        node.spot(*spot)
    until(operator, lambda: spots[-1][0] in [spot.call for spot in operator.session.spots.map.in_order])
    return operator.wait(seconds=6)


def pota_spot(call="W1XX", **changes):
    spot = {"activator": call, "frequency": "14062", "mode": "CW", "reference": "US-0002", "name": "Alagnak"}
    return spot | {"spotTime": f"{START:%Y-%m-%dT%H:%M:%S}", "comments": None, "grid6": "FN42hn"} | changes


def test_a_spots_worth_follows_the_log_and_the_own_grid(connect, node):
    rover = connect(*ROVER).type("144\nn2yy fn30\n:spots\n")
    hear(rover, node, ("W1XX", 144205, "FN31<>FN42"), ("N2YY", 144210), ("W3ZZ", 50313, "FN20"), ("K1QQ", 50140))
    # 2 points x 1 grid now; with W1XX, 4 x 2.
    assert rover.row("144.205").startswith("▸ 144.205 W1XX FN42? MULT +6 0m")
    assert "FN30 worked" in rover.row("144.210") and "wrong mode" in rover.row("W3ZZ") and "new" in rover.row("K1QQ")
    assert "worked" in rover.type("w1xx fn42\n").row("144.205")
    assert "MULT +6" in rover.type(":undo\n").row("144.205")
    assert "FN30 MULT +6" in rover.type(":grid fn32\n:spots\n" + ":spots\n").row("144.210")


def test_a_taken_spot_tunes_and_its_grid_is_logged_as_a_guess(connect, node):
    rover = hear(connect(*ROVER).type(":spots\n"), node, ("W1XX", 144205, "FN42 cw"))
    assert rover.type(".").shows("From the spot, so check on the air: FN42 CW") and rover.shows("Grid FN42?")
    [qso] = rover.type("\n").qsos
    assert (qso.call, qso.frequency_hz, qso.mode, qso.grid, qso.guessed) == ("W1XX", 144_205_000, "CW", "FN42", True)


def test_only_a_spot_that_states_a_mode_that_cannot_count_is_left_out(connect, node):
    operator = connect("cq-wpx-rtty", "W1XX", "--category", "multi-two").type(":spots\n")
    others = ("DL1DD", 14085, "CW 20 dB"), ("DL1DD", 14086, "CW"), ("DL1EE", 14250, "SSB"), ("F5AA", 14055, "CW")
    hear(operator, node, *others, ("F5AA", 14055, "RTTY"), ("S50A", 14115), ("VE3AA", 28080, "NO CW"))
    assert [spot.call for spot in operator.session.spots.shown()] == ["F5AA", "S50A", "VE3AA"]
    assert operator.shows("Spots, 2 in other modes") and "MULT" in operator.row("14115.0") + operator.row("28080.0")
    assert not operator.shows("wrong mode")


def test_a_comment_stays_whole_and_our_own_park_is_not_offered(connect, node):
    walker = connect(*IN_A_PARK).type(":spots\n")
    spots = ("W1AA", 14060, "QSY from US-9999 to US-9998"), ("W1BB", 14061, "tnx P2P US-0001")
    hear(walker, node, *spots, ("W1CC", 14062, "US-0001", "W1CC"), ("W1DD", 14063, "KFF-1111 US-1111"))
    offered = [" ".join(spot.references) for spot in walker.session.spots.shown()]
    assert offered == ["US-9998", "", "US-0001", "KFF-1111 US-1111"]
    assert "QSY from US-9999 to US-9998" in walker.row("W1AA")
    assert walker.type(":spots w1dd\n.:spots\n").shows("KFF-1111? US-1111?")
    assert walker.type("<escape>:park US-9998\n").tick().session.spots.shown()[0].references == ()


def test_it_asks_before_spotting_a_station_away_from_where_the_map_has_it(connect, node):
    rover = hear(connect(*ROVER).type("144.2\n"), node, ("W1XX", 144200), ("N1FM", 146520))
    assert rover.type(":spot n1fm\n").shows("The band map has N1FM on 146.520. Spot N1FM on 144.200?")
    rover.type("n\n:spot w1xx\n").wait_for("the cluster has it")
    assert node.posted == ["DX 144200.0 W1XX"]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("call", "locator"), [("W1XX", "FN42"), ("W1XX/R", "")])
def test_a_later_spot_with_no_grid_keeps_that_of_a_station_that_stays(call, locator, order):
    band_map, first = BandMap(), Spot(call, START, SpotSource.CLUSTER, "6m", 50_130_000, locator="FN42")
    later = replace(first, time=START + timedelta(minutes=1), frequency_hz=50_140_000, locator="")
    for spot in [first, later][::order]:
        band_map.add(spot)
    assert band_map.in_order == [replace(later, locator=locator)]


@pytest.mark.parametrize("keys", [":spots\n:spots\n", "!\n", ":spots\n*", "!:edit\n"])
def test_nothing_is_taken_from_a_list_that_is_not_on_the_screen(connect, node, keys):
    rover = hear(connect(*ROVER).type("144.21\nn2yy fn30\n50.2\n"), node, ("W1XX", 144205)).type(keys).tick()
    assert not rover.shows("take") and rover.type(":take\n").shows("No list is on the screen")
    assert (rover.session.tuner.frequency_hz, rover.session.draft.call) == (50_200_000, "")


def test_what_was_copied_is_believed_before_a_spot_but_a_rover_moves(connect, node):
    rover = connect(*ROVER).type("w1xx fn42\nn2yy/r fn30\n:spots\n")
    hear(rover, node, ("W1XX", 144205, "FN43"), ("N2YY/R", 50140, "FN20"))
    assert "FN42 MULT" in rover.row("144.205") and "FN20? MULT" in rover.row("50.140")


def test_the_list_never_moves_under_the_mark(connect, node):
    rover = connect(*ROVER).type("144.200\n:spots\n")
    hear(rover, node, ("W1AA", 144200), ("W1BB", 144210), ("W1CC", 144220)).type("]")
    before = [line[:20] for line in rover.lines].index(next(line[:20] for line in rover.lines if "▸" in line))
    hear(rover, node, *((f"K{number}XX", 144100 + number * 15) for number in range(9)))
    assert "▸" in rover.lines[before] and "W1BB" in rover.lines[before] and rover.shows("K7XX")
    rover.wait(minutes=40).wait(seconds=3)
    assert not rover.shows("W1CC") and rover.type(".").session.draft.call == "W1BB"


def test_a_new_multiplier_rings_once_and_an_old_one_never(connect, node):
    rover = connect(*ROVER).type("w1xx fn42\n")
    bells = rover.bells
    assert hear(rover, node, ("W1YY", 50130, "FN42"), ("W1ZZ", 50131, "FN44 QRT")).bells == bells
    assert hear(rover, node, ("K1QQ", 50140, "FN43")).shows("New multiplier spotted: FN43. Type :spots K1QQ")
    assert hear(rover.wait(minutes=3), node, ("K1RR", 50150, "FN43")).bells == bells + 1
    assert "▸" in rover.type(":spots k1qq\n").row("50.140")


def test_on_a_wide_screen_it_stands_beside_the_log(connect, node):
    rover = hear(connect(*ROVER, size=(132, 43)).type("n2yy fn30\n"), node, ("W1XX", 50140))
    assert rover.shows("N2YY") and "│" in rover.row("50.140 W1XX")


def test_far_spotters_and_other_bands_are_left_out(connect, node):
    rover = connect(*ROVER, spots=SpotSetup(within_km=500))
    spots = ("W5AA", 50130, "EM12<>EM73"), ("G4AA", 50131, "", "DL1XX"), ("G4BB", 14025), ("W1XX", 50132, "FN32<>FN42")
    assert [spot.call for spot in hear(rover, node, *spots).session.spots.shown()] == ["W1XX"]


def test_a_call_that_was_tuned_past_is_listed_and_is_no_assistance(operate):
    operator = operate("cq-wpx-rtty", "W1XX", "--choose", "overlay=classic", gps="none").type(":spots\n14085\ndl1aa")
    operator.tick().type("<escape>14090\nf5bb 1").tick().type("\n").wait(seconds=3).wait(seconds=3)
    assert "MULT" in operator.row("14085.0 DL1AA")
    assert [spot.call for spot in operator.session.spots.shown()] == ["DL1AA"]


def test_a_self_spot_says_what_the_node_did_with_it(connect, node, monkeypatch):
    rover = connect("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31").type("1296.1\n:spot beaming west\n")
    rover.wait_for("Spot K1ABC/R 1296.100 FN31: the cluster has it")
    assert rover.type(":spot beaming west\n").shows("less than a minute ago")
    monkeypatch.setattr(cluster, "RECEIPT_S", 1.0)
    rover.type(":spot 144.240\n").wait_for("echoed it but does not list it")
    assert node.posted == ["DX 1296100.0 K1ABC/R FN31 beaming west", "DX 144240.0 K1ABC/R FN31"]


def test_another_station_is_spotted_where_it_was_worked(connect, node):
    connect(*ROVER).type("144.205\nw1xx fn42\n144.250\n:spot w1xx tnx\n").wait_for("the cluster has it")
    assert node.posted == ["DX 144205.0 W1XX FN42 tnx"]


@pytest.mark.parametrize(
    ("arguments", "keys", "refusal"),
    [
        (ROVER, ":spot\n", "band is known"),
        (ROVER, "144.2\n:paper\n:spot 144.2\n", "paper log"),
        (ROVER, "144.2\n:spot w1\n", "no call or frequency"),
        (ROVER, "144.2\n:spot w1xx 432\n", "432 is a band"),
        (ROVER, "144.2\n:spot hi\\nbye\n", "can't hold"),
        (ROVER, "144.2\n:spot " + "x" * 61 + "\n", "60 characters"),
        (("cq-vhf-ssbcw", "K1ABC/R"), "144.2\n:spot\n", "grid is not known"),
        (("cq-wpx-rtty", "W1XX", "--category", "multi-two"), "14085\n:spot\n", "rule X.D"),
        (("cq-wpx-rtty", "W1XX", "--category", "multi-two"), "14085\n:spot w1xx/p\n", "rule X.D"),
    ],
)
def test_what_is_barred_or_in_doubt_is_not_sent(connect, node, arguments, keys, refusal):
    operator = connect(*arguments).type(keys)
    assert operator.shows(refusal)
    operator.type(
        "<escape>" + ":paper\n" * ("paper" in keys) + f":spot k9zz {50125 if 'K1ABC/R' in arguments else 14080}\n"
    )
    operator.wait_for("the cluster has it")
    assert [line.split()[2] for line in node.posted] == ["K9ZZ"]


def test_an_old_grid_summit_or_frequency_is_not_sent_unasked(connect, node):
    walker = connect(*IN_A_PARK).type("14062\nw1xx\n").tick().wait(hours=20)
    assert walker.type(":spot\n").shows("FN31PR is not confirmed")
    assert walker.type(":grid fn31pr\n:spot\n").shows("still at US-0001?")
    assert walker.type(":park\n:spot\n").shows("not typed lately. Spot yourself on 14062.0?")
    assert walker.type("n\n").shows("Not spotted") and not node.posted
    until(walker.type(":spot\ny\n"), lambda: node.posted)
    assert node.posted == ["DX 14062.0 K1ABC US-0001 FN31PR"]


def test_it_asks_before_spotting_us_on_the_frequency_of_a_station_that_we_hunted(connect, node):
    walker = hear(connect(*IN_A_PARK).type(":spots\n"), node, ("W1XX", 14062, "US-0002")).type(".\n:spot\n")
    assert walker.shows("You tuned here for the spot of W1XX") and not node.posted


def test_a_lost_gps_or_a_replay_sends_nothing(connect, node):
    rover = connect(*ROVER, gps="gpsd://127.0.0.1:1").be_at(centre_of("FN31")).lose_gps()
    for _ in range(130):
        rover.wait(seconds=1)
    assert rover.type("144.2\n:spot\n").shows("FN31 is not confirmed")
    gps = rover.session.station.gps
    gps.status = replace(gps.status, is_replay=True)
    assert rover.type(":spot w1xx\n").shows("replay") and not node.posted


def test_the_demo_has_spots_and_connects_to_nothing(sit_at, node):
    path, _ = prepare_demo(demo_folder(), Equipment())
    demo = sit_at(path, cluster=node.address).type(":spots\n")
    assert demo.shows("144.205 N2YY") and demo.type("144.2\n:spot\n").shows("The demo sends no spots")
    assert node.connections == 0


def test_with_default_settings_nothing_is_sent_or_even_loaded(operate, tmp_path):
    rover = operate(*ROVER, gps="none")
    program = (
        "import sys, pathlib, gridhop.cli.screen as s, gridhop.cli.settings as t, argparse;"
        "s.open_log(pathlib.Path(sys.argv[1]), t.load_settings(argparse.Namespace(gps='none'))).close();"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program, rover.path], text=True).split()
    assert "gridhop.operating.session" in loaded
    assert not {"gridhop.radio.cluster", "gridhop.operating.spotting", "urllib.request"} & set(loaded)
    assert rover.type("144.2\n:spot\n").shows("Nowhere to send it")


@pytest.mark.parametrize(
    ("keys", "minutes", "fate"),
    [
        ("", 1, "the cluster has it"),
        ("", 6, "five minutes"),
        ("144.25\n", 1, "changed frequency"),
        (":grid fn32\n", 1, "moved"),
    ],
)
def test_a_spot_waits_for_the_network_only_while_it_is_true(connect, node, keys, minutes, fate):
    node.is_shut = True
    rover = connect("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", waits=False).type("1296.1\n:spot\n")
    assert rover.shows("waits up to five minutes for the cluster")
    rover.type(keys).wait(minutes=minutes)
    node.is_shut = False
    rover.wait_for("cluster ok")
    rover.wait_for(fate)
    assert len(node.posted) == ("has it" in fate)


def test_where_the_rules_are_silent_it_asks_once_and_connects_only_then(connect, node, sit_at):
    operator = connect("iaru-r1-145", "OK1XX", "--grid", "JO70AA", waits=False).tick()
    assert operator.shows("cluster off") and operator.type(":spots\n").shows("allow seeing spots?")
    assert operator.type("no\n").shows("You said no") and operator.type(":spots\n").shows(":allow see")
    assert node.connections == 0
    operator.type(":allow see\n").wait_for("cluster ok")
    operator.close()
    assert sit_at(operator.path, cluster=node.address).type(":spots\n").shows("No spots yet")


def test_spots_make_a_log_assisted_and_check_knows_if_that_is_undone(connect, node, capsys, tmp_path):
    operator = connect("cq-wpx-rtty", "W1XX", waits=False).type("14085\nf5bb 1\n:spots\n")
    assert operator.shows("makes this entry ASSISTED")
    operator.type("y\n").wait_for("cluster ok")
    assert hear(operator, node, ("DL1AA", 14090)).shows("14090.0 DL1AA MULT")
    main(["export", str(operator.path), "-o", str(tmp_path / "out.cbr")])
    assert "CATEGORY-ASSISTED: ASSISTED" in (tmp_path / "out.cbr").read_text()
    assert not operator.type(":undo\n").wait(seconds=1).shows("DL1AA")
    assert operator.type(":check\n").shows("must be entered as ASSISTED")
    assert main(["check", str(operator.path)]) == 1 and "showed spots" in capsys.readouterr().out


def test_the_classic_overlay_sees_nothing_and_never_logs_in(connect, node):
    operator = connect("cq-wpx-rtty", "W1XX", "--choose", "overlay=classic", waits=False).type(":spots\n")
    assert operator.shows("Classic overlay") and operator.type(":allow see\n").shows("Classic overlay")
    assert operator.wait(seconds=5).shows("cluster off") and node.connections == 0


def test_two_terminals_share_one_login_and_spots_never_go_through_the_log(connect, node, sit_at):
    first = hear(connect(*ROVER), node, ("W1XX", 50140))
    second = sit_at(first.path, now=first.now, gps="none")

    def both(condition):
        wait_for(lambda: first.wait(seconds=0.1) and second.wait(seconds=0.1) and condition())

    both(lambda: second.session.spots.shown())
    node.send(
        "".join(
            spot_line(f"W{n % 10}A{chr(65 + n // 260)}{chr(65 + n // 10 % 26)}", 144100 + n % 70, time=first.now)
            for n in range(1000)
        )
    )
    both(lambda: len(second.session.spots.shown()) == 1001)
    assert second.session.spots.shown() == first.session.spots.shown()
    assert len(json.dumps(first.session.station.file.notes.get(DeviceReport, "cluster").state)) < 400
    journal = first.session.station.file.notes.get(DeviceReport, "cluster").state["journal"]
    second.type(":spot n2yy 144.205\n")
    both(lambda: second.shows("the cluster has it"))
    assert (node.logins, node.posted) == (["K1ABC"], ["DX 144205.0 N2YY"]) and not first.shows("has it")
    first.close()
    assert not os.path.exists(journal)


def test_doctor_never_logs_in(node, capsys):
    main(["doctor", "--gps", "none", "--cluster", str(node.address)])
    assert "asks for a call" in capsys.readouterr().out and node.heard == []


def test_a_parks_spot_offers_its_reference_only_to_its_call_and_never_its_grid(operate, web):
    wwff = {"activator": "W1XX", "frequency_khz": 14062.0, "reference": "KFF-0002", "spot_time": START.timestamp()}
    odd = [
        pota_spot("K2BAD", invalid=True),
        pota_spot(frequency="x"),
        7,
        pota_spot("K3\x1b[2J"),
        pota_spot(frequency="inf"),
    ]
    web.pages |= {
        "/spot/activator": json.dumps([*odd, pota_spot()]).encode(),
        "/static/spots.json": json.dumps([wwff]).encode(),
    }
    walker = operate(*IN_A_PARK, start=None, gps="none", spots=SpotSetup(pota=web.address, wwff=web.address)).type(
        ":spots\n"
    )
    until(walker, lambda: walker.shows("KFF-0002") and walker.shows("US-0002"))
    assert "P2P" in walker.row("14062.0 W1XX") and len(walker.session.spots.shown()) == 1
    assert walker.type(".\n").shows("by the spot")
    walker.type(".")
    walker.session.drafting.put(walker.session.draft.form.slots[0].box, "W1XY")
    first, second = walker.type("\n").qsos
    assert (sorted(first.references), first.grid, second.references) == (["KFF-0002", "US-0002"], "", ())
    assert "worked" in walker.row("0m")


@pytest.mark.parametrize(
    ("answer", "said"),
    [(b"[]", "POTA has it"), (whole(b"", "500 Oops"), "did not confirm"), (moved("/"), "did not confirm")],
)
def test_a_spot_goes_to_pota_once(operate, web, answer, said):
    web.pages["/spot"] = answer
    walker = operate(*IN_A_PARK, "--park", "US-0002", start=None, gps="none", spots=SpotSetup(pota=web.address))
    walker.type("14062\n:spot qrp\n").wait_for(said)
    assert [json.loads(body) for body in web.posted] == [
        {"activator": "K1ABC", "spotter": "K1ABC", "frequency": "14062", "reference": "US-0001", "mode": "CW"}
        | {"source": "gridhop", "comments": "qrp US-0001 US-0002"}
    ]


@pytest.mark.parametrize(
    ("page", "detail"),
    [
        (b"<html>Wi-Fi login", "no list"),
        (b"{}", "no list"),
        (b"[" * 99_999, "no list"),
        (b" " * 1_000_001, "limit of 1 MB"),
    ],
    ids=range(4),
)
def test_a_bad_list_is_named(web, page, detail):
    web.pages["/spot/activator"] = page
    with closing(park_spots.ParkSpots(SpotSource.POTA, web.address, lambda: START)) as feed:
        assert detail in wait_for(lambda: feed.state.settled and feed.state).detail


def test_the_map_holds_each_stations_newest_spot_in_order():
    chance, band_map, newest = random.Random(0), BandMap(), {}
    for _ in range(2000):
        call, source = f"K{chance.randrange(40)}A", chance.choice([SpotSource.CLUSTER, SpotSource.POTA])
        spot = Spot(
            call, START + timedelta(seconds=chance.random() * 999), source, "6m", 50_100_000 + chance.randrange(9)
        )
        band_map.add(spot)
        newest[call] = max(spot, newest.get(call, spot), key=lambda each: each.time)
    assert band_map.in_order == sorted(newest.values(), key=place_of)


@pytest.mark.parametrize("end", ["kill", "close"])
def test_a_spot_that_was_still_waiting_is_named_once_at_the_next_start(connect, node, sit_at, end):
    node.is_shut = True
    rover = connect(*ROVER, waits=False).type("144.2\n:spot\n")
    fate = "Spot K1ABC/R 144.200 FN31: never sent to the cluster"
    beside = sit_at(rover.path, gps="none").tick()
    assert not beside.shows("never sent") and not beside.close()
    assert getattr(rover, end)() == (fate if end == "close" else None)
    again = sit_at(rover.path, gps="none").tick()
    assert again.shows(fate) and not again.close()
    assert not sit_at(rover.path, gps="none").tick().shows("never sent")


def test_with_no_rig_a_self_spot_goes_there_and_undo_comes_back(connect, node):
    walker = connect(*IN_A_PARK).type("10118\n:spot 7185\n")
    assert walker.shows("Now on 7185.0 SSB")
    [qso] = walker.type("n2yy\n").qsos
    assert (qso.band, qso.frequency_hz, qso.mode) == ("40m", 7_185_000, "SSB")
    tuner = walker.type(":undo\n:undo\n").session.tuner
    assert (tuner.frequency_hz, tuner.mode) == (10_118_000, "CW")
    assert walker.type("w1xx :spot 7032\n").shows("Your spot says 7032.0 CW, but QSOs are logged on 10118.0 CW")


@pytest.mark.parametrize(
    ("typed", "title", "mode", "comment"),
    [
        ("5.3985", "5398.5 (no mode)", "", ""),
        ("14.285", "14285.0 SSB", "SSB", ""),
        ("14.285 ssb", "14285.0 SSB", "SSB", ""),
        ("5.3985 usb qrp", "5398.5 SSB", "SSB", "qrp"),
        ("qsy to ssb soon", "10118.0 CW", "CW", "qsy to ssb soon"),
    ],
)
def test_the_mode_is_named_and_is_sent_once_or_not_at_all(operate, web, typed, title, mode, comment):
    walker = operate(*IN_A_PARK, start=None, gps="none", spots=SpotSetup(pota=web.address))
    assert walker.type(f"10118\n:spot {typed}\n").shows(f"Spot K1ABC {title}")
    walker.wait_for("POTA has it")
    [posted] = map(json.loads, web.posted)
    assert (posted["mode"], posted["comments"]) == (mode, comment)


@pytest.mark.parametrize(
    ("typed", "logged", "uncopied"),
    [
        ("", "US-6667", True),
        (" kff-0777", "US-6667 KFF-0777", True),
        (" us-6668", "US-6668", False),
        (" us-6667", "US-6667", False),
    ],
)
def test_a_typed_reference_replaces_only_the_spotted_one_of_its_programme(connect, node, typed, logged, uncopied):
    walker = hear(connect(*IN_A_PARK).type(":spots\n"), node, ("W7GG", 14062, "US-6667"))
    assert [" ".join(qso.references) for qso in walker.type(f".{typed}\n").qsos] == [logged]
    assert walker.shows("W7GG is logged at US-6667 by the spot") == uncopied


def test_the_newer_spots_parks_win_within_a_programme():
    band_map = BandMap()
    band_map.add(Spot("VE3EE", START, SpotSource.POTA, "20m", references=("CA-0055", "VEFF-0001")))
    band_map.add(Spot("VE3EE", START + timedelta(minutes=1), SpotSource.CLUSTER, "20m", references=("CA-0056",)))
    assert band_map.in_order[0].references == ("CA-0056", "VEFF-0001")


@pytest.mark.parametrize(
    ("comment", "others"),
    [
        ("2-fer US-1111 US-1112", ["US-1112"]),
        ("US-1111/US-1112", ["US-1112"]),
        ("twofer with US-1112, next US-1113", ["US-1112"]),
        ("tnx US-2222", []),
        ("SOTA W6/CT-001", ["W6/CT-001"]),
        ("S2S W6/CT-001", []),
        ("US-1111 P2P from US-2222", []),
    ],
)
def test_a_comment_adds_only_the_activators_parks(comment, others):
    spot = park_spots.read_park_spot(SpotSource.POTA, pota_spot(reference="US-1111", comments=comment))
    assert spot.references == ("US-1111", *others)


def test_a_spotters_grid_is_not_given_to_the_station_and_a_toss_up_does_not_ring(connect, node):
    rover = connect(*ROVER).type("k1qq fn42\n:spots\n")
    bells = rover.bells
    hear(rover, node, ("N2YY", 50130, "FN30<>FN32"), ("W2QQ", 50131, "heard in FN33"), ("W2RR", 144200, "FN42", "K1QQ"))
    assert rover.bells == bells and "?" not in rover.row("W2QQ") + rover.row("W2RR")
    assert hear(rover, node, ("W3ZZ", 50132, "FN20<>FN42", "K1QQ")).shows("New multiplier spotted: FN20")


def test_a_taken_call_that_is_typed_over_is_no_lost_qso(connect, node):
    rover = hear(connect(*ROVER).type(":spots\n"), node, ("K0FF", 50130)).type(".w1xx fn42\n")
    assert rover.calls == ["W1XX"] and not rover.shows("NOT logged") and not rover.session.restorables()
    assert rover.type(". en34 n2yy fn30\n").shows("K0FF was NOT logged")


def test_a_second_terminals_other_cluster_is_named(connect, sit_at):
    first = connect(*IN_A_PARK)
    assert not first.type(":links\n").shows("Period")
    with Node() as other:
        second = sit_at(first.path, now=first.now, gps="none", cluster=other.address)
        wait_for(
            lambda: first.wait(seconds=0.3) and second.wait(seconds=0.3).shows(f"Not used: cluster {other.address}")
        )


def test_with_a_rig_ft8_does_not_follow_us_and_a_self_spot_elsewhere_is_warned_of(connect, node):
    with Rigctld() as rig:
        rover = connect("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", rig=rig.address)
        hear(rover, node, ("W4ZZZ", 50313, "FT8"), ("W1XX", 432100)).wait_for("rig ok")
        rover.type(":sked n2yy 146.520 1930\n")
        for keys, hz, mode, rigs in [
            (":spots w1xx\n", 432_100_000, "SSB", "USB"),
            (":skeds\n", 146_520_000, "FM", "FM"),
        ]:
            until(rover.type(":spots w4zzz\n."), lambda: (rig.frequency_hz, rig.mode) == (50_313_000, "PKTUSB"))
            assert rover.type(f"{keys}.").shows(f"The mode is now {mode}, ")
            until(rover, lambda wanted=(hz, rigs): (rig.frequency_hz, rig.mode) == wanted)
            assert rover.type(" fn42\n").qsos[-1].mode == mode
        assert rover.type(":spot 144.2\n").shows("Your spot says 144.200 SSB, but the rig is on 146.520 FM")
        assert rover.session.tuner.frequency_hz == 146_520_000


def test_a_spot_gives_one_own_grid_and_the_call_that_was_logged(connect, node):
    rover = connect(*ROVER)
    assert rover.type(":spot 144240 FN33\n").shows("Not spotted: you are in FN31, not FN33")
    assert rover.type("<escape>:spot 432 beaming west\n").shows("432 is a band")
    assert rover.type("<escape>144200\nK2RR/R FN22\n:spot K2RR\n").shows("Spot K2RR/R 144.200 FN22")


def test_a_frequency_typed_to_leave_a_spot_tunes_and_logs_nobody(connect, node):
    walker = hear(connect(*IN_A_PARK).type(":spots\n"), node, ("W7EE", 14290, "US-0007"))
    assert walker.type(":spots w7ee\n.14250\n").shows("W7EE is NOT logged") and walker.qsos == []
    assert walker.session.tuner.frequency_hz == 14_250_000
    assert [(qso.call, qso.frequency_hz) for qso in walker.type("\n").qsos] == [("W7EE", 14_250_000)]


def test_a_station_keeps_its_spotted_park_when_it_signs_portable(connect, node):
    walker = hear(connect(*IN_A_PARK).type(":spots\n"), node, ("K4EE", 14290, "US-5555"))
    assert [(qso.call, qso.references) for qso in walker.type(":spots k4ee\n.K4EE/P\n").qsos] == [
        ("K4EE/P", ("US-5555",))
    ]
    assert walker.type(":spot on 14250 qrt\n").shows("Spot K1ABC 14250.0") and walker.shows("QRT")


def test_a_grid_where_the_station_is_said_not_to_be_is_not_offered(connect, node):
    spots = ("K3RR/R", 50130, "heading to FN35"), ("W1ZZ", 50131, "heard from FN43"), ("W1NO", 50132, "not in FN46")
    rover = hear(connect(*ROVER).type(":spots\n"), node, *spots, ("W1OK", 50133, "FN44 next FN45"))
    assert [spot.locator for spot in rover.session.spots.shown()] == ["", "", "", "FN44"]


def test_a_grid_typed_in_anothers_spot_is_its_only_one(connect, node):
    rover = connect(*ROVER).type("144200\nW1XX FN42\n")
    assert rover.type(":spot W1XX FN43\n").shows("the log has W1XX in FN42, not FN43")
    assert rover.type("<escape>:spot N2YY 144.220 FN20 loud\n").shows("Spot N2YY 144.220 FN20")


def test_an_activator_that_was_only_heard_is_spotted_at_pota_with_its_park(operate, web):
    walker = operate(*IN_A_PARK, start=None, gps="none", spots=SpotSetup(pota=web.address))
    walker.type(":spot K9ZZ 14290 US-7777 loud\n").wait_for("POTA has it")
    [posted] = map(json.loads, web.posted)
    assert (posted["activator"], posted["reference"], posted["comments"]) == ("K9ZZ", "US-7777", "loud")


def test_qrt_soon_is_not_called_a_qrt(connect, node):
    assert "FN31 QRT" not in connect(*ROVER).type(":spot 144.200 QRT soon\n").text
    assert "FN31 QRT" in connect(*ROVER).type(":spot 144.200 QRT\n").text


def test_a_rover_that_was_just_worked_is_not_new_for_a_spot_with_no_grid(connect, node):
    rover = hear(connect(*ROVER).type("144200\nK9RR/R FN33\n:spots\n"), node, ("K9RR/R", 144200, "loud"))
    assert rover.shows("K9RR/R FN33? worked")


def test_the_bearing_to_a_spots_square_is_marked_as_rough(connect, node):
    rover = connect("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31PR").type(":spots\n")
    hear(rover, node, ("W1XX", 144205, "FN42"))
    assert re.search(r"~0[0-9]{2}°", rover.row("144.205"))
