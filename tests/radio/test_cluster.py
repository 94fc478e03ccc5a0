"""The cluster's client, against stand-in nodes and the recorded bytes of a real DXSpider."""

import ast
import random
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.diagnostics import diagnostics_path
from gridhop.radio import cluster, link
from gridhop.radio.cluster import Cluster
from gridhop.radio.cluster_lines import comment_for, read_spot
from gridhop.radio.spot import Posting
from gridhop.radio.spot_feed import MOST_SPOTS, Arrival
from gridhop.radio.telnet import TelnetText
from support.cluster import KINDS, Node, spot_line
from support.machine import real_data, wait_for

NOW = datetime(2026, 12, 24, 19, 16, 30, tzinfo=UTC)
OURS = Posting("K1ABC/R", "K1ABC/R", 144_200_000, "SSB", "FN32")
THEIRS = Posting("W1XX", "K1ABC/R", 144_205_000, "SSB", comment="tnx", is_own=False)


@pytest.fixture(autouse=True)
def hurried(monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.01)
    for name, seconds in {"POLL_S": 0.02, "FIRST_PAUSE_S": 0.02}.items():
        monkeypatch.setattr(cluster, name, seconds)


def client(node, login="K1ABC", password="", now=lambda: datetime.now(UTC)):
    return closing(Cluster(node.address, login, password, now))


def posted(link, posting):
    wait_for(lambda: link.state.ok)
    link.post("token", posting)
    wait_for(lambda: link.receipts)
    return link.receipts.pop()


def recorded(connection):
    """Each piece of one connection, and whether the node sent it."""
    rows = (line.split(" ", 2) for line in real_data("cluster/dxspider-bytes.txt").read_text().splitlines())
    return [(way == "<", ast.literal_eval(data)) for name, way, data in rows if name == connection and data != "EOF"]


@pytest.mark.parametrize("kind", KINDS)
def test_it_logs_in_once_reads_and_posts_on_each_kind_of_node(kind):
    with Node(kind) as node, client(node) as link:
        receipt = posted(link, THEIRS)
        node.spot("W4ZZZ", 50125, "FN31<ES>EM73")
        spot = wait_for(lambda: [spot for spot in list(link.spots) if spot.call == "W4ZZZ"])[0]
    assert (spot.frequency_hz, spot.band, spot.locator, spot.spotter_locator) == (50_125_000, "6m", "EM73", "FN31")
    assert node.heard == ["K1ABC", "sh/dx 30", "DX 144205.0 W1XX tnx"] and receipt.arrival is Arrival.TAKEN


@pytest.mark.parametrize(
    ("recorded_command", "posting", "arrival", "words"),
    [
        ("dx 144205.0", THEIRS, Arrival.TAKEN, "has it"),
        ("dx 144200.0", OURS, Arrival.FAILED, "echoed it but does not list it"),
        ("dx 1296100.0", Posting("K1ABC/R", "K1ABC/R", 1_296_100_000, "SSB"), Arrival.TAKEN, "has it"),
        ("dx 902100", Posting("N2YY/R", "K1ABC", 902_100_000, "SSB", is_own=False), Arrival.FAILED, "not in band"),
    ],
)
def test_what_a_real_dxspider_answered_is_understood(monkeypatch, recorded_command, posting, arrival, words):
    monkeypatch.setattr(cluster, "RECEIPT_S", 1.0 if posting is OURS else 30.0)
    pieces = recorded("A")
    at = next(number for number, (_, data) in enumerate(pieces) if data.startswith(recorded_command.encode()))
    answers = {
        "": b"".join(data for _, data in pieces[2:11]),
        "DX": pieces[at + 1][1] + pieces[at + 2][1],
        "sh/dx 20": b"".join(data for _, data in recorded("B") if data.endswith(b"<K1ABC>\r\n")),
    }

    def answer(call, line):
        return answers.get(line or "") or answers.get(line[:2], b"")

    with Node(answer=answer) as node, client(node) as link:  # our clock is not the recording's
        receipt = posted(link, posting)
    assert receipt.arrival is arrival and words in receipt.text


def test_any_split_of_the_recorded_bytes_gives_the_same_lines():
    lines = [data for is_nodes, data in recorded("B")[2:] if is_nodes]
    stream = b"\xff\xfb\x01\xff\xfa\x18\x01\xff\xf0\x1b[1;33m".join([b"", *lines])
    wanted = [line.decode().strip(" \x07\r\n") for line in lines]
    for seed in range(40):
        chance, text, got, answers, at = random.Random(seed), TelnetText(), [], b"", 0
        while at < len(stream):
            taken, answer = text.take(stream[at : (at := at + chance.randint(1, 1 + seed * 3))])
            got, answers = got + taken, answers + answer
        assert (got, answers) == (wanted, b"\xff\xfe\x01" * len(lines))


def test_the_odd_lines_of_real_nodes_give_only_real_spots():
    found = (read_spot(line, NOW) for line in real_data("cluster/odd-lines.txt").read_text().splitlines())
    assert [each and each[0].call for each in found] == [
        *("HC2AO", "HC2AO", "DL7VTX/B", None, "C0NTEST", "EA5/ON4CAU", "UR8EW/QRP", "DK0HY"),
        *(None, None, None, None, "ZD6DYA"),
    ]


@pytest.mark.parametrize(
    ("line", "locator", "mode", "references"),
    [
        ("DX de K1ABC:    144205.0  W1XX/R       tnx                       FN42 1916Z FN31", "", "", ()),
        ("DX de K1ABC:    144205.0  W1XX/R                                 FN42 1916Z", "", "", ()),
        ("DX de K1ABC:    144205.0  W1XX/R       now in FN32               FN42 1916Z FN31", "FN32", "", ()),
        ("DX de K1ABC:    144205.0  W1XX         FN42<>FN31 cw                  1916Z FN31", "FN42", "CW", ()),
        ("DX de K1ABC:    144205.0  W1XX         FN31<TR> RR73 I am here        1916Z", "", "", ()),
        ("DX de W1XX:     144205.0  W1XX/R       FN32 next FN42                 1916Z", "FN32", "", ()),
        ("DX de W3LPL-#:14025.0 G4AAA CW 30 dB 23 WPM CQ 1916Z", "", "CW", ()),
        ("DX de K1ABC:     14062.0  G4AAA/P      G/LD-001 with IC-7300          1916Z", "", "", ("G/LD-001",)),
        ("DX de K1ABC:     14062.0  W1XX         KFF-0001 and also in a US-1234 1916Z", "", "", ("KFF-0001",)),
        ("DX de K1ABC:     14062.0  W1XX         tnx P2P from US-0001 US-0002   1916Z", "", "", ()),
        ("DX de K1ABC:     14062.0  DL1XX        DE-0001 de K1ABC US-0001       1916Z", "", "", ("DE-0001",)),
        ("DX de K1ABC:     14080.0  W1XX         RTTY, not CW or SSB            1916Z", "", "RTTY", ()),
        ("DX de K1ABC:     14080.0  W1XX         FT8 QRM, pse CW                1916Z", "", "", ()),
        ("DX de K1ABC:     14080.0  W1XX         CW and RTTY                    1916Z", "", "", ()),
    ],
)
def test_a_comment_gives_only_what_it_says_of_the_station(line, locator, mode, references):
    spot, _ = read_spot(line, NOW)
    assert (spot.locator, spot.mode, spot.references) == (locator, mode, references)


def test_a_spot_from_before_midnight_is_minutes_old():
    now = datetime(2027, 1, 1, 0, 1, tzinfo=UTC)
    assert read_spot("DX de K1ABC: 50125.0 W4ZZZ 2359Z", now)[0].time == now - timedelta(minutes=2)


def test_talk_that_quotes_a_spot_is_none():
    assert read_spot("To ALL de K1ABC: DX de W1AW: 50125.0 W4ZZZ 1916Z", NOW) is None


def test_noise_never_raises():
    chance, line = (
        random.Random(1),
        b"DX de K1ABC: 144205.0 W1XX FN42 1916Z\r\n 50125.0 W4ZZZ 24-Dec-2026 1916Z <K1ABC>\n",
    )
    text, count = TelnetText(), 0
    for _ in range(1500):
        data = bytearray(line)
        for _ in range(2):
            data[chance.randrange(len(data))] = chance.choice([*b"09 .\xff\xfa\x1b", chance.randrange(256)])
        for spot, _ in filter(None, (read_spot(each, NOW) for each in text.take(bytes(data))[0])):
            count += 1
            assert (spot.comment + spot.spotter).isprintable() and spot.time <= NOW
    assert count > 500


def test_a_long_comment_is_cut_between_words_and_the_rest_is_named():
    posting = Posting("K1ABC", "K1ABC", 14_062_000, "CW", "FN31PR", ("US-0001", "US-0002"), "until about 2000")
    assert comment_for(posting) == ("US-0001 FN31PR US-0002 until", "about 2000")


@pytest.mark.parametrize(
    ("comment", "sent"),
    [
        ("QRT", "QRT US-0001 US-0002 US-0003"),
        ("qsy 40m", "qsy 40m US-0001 US-0002"),
        ("thanks to all who called me, now QRT", "QRT US-0001 US-0002 US-0003"),
    ],
)
def test_qrt_and_qsy_are_never_left_off(comment, sent):
    parks = ("US-0001", "US-0002", "US-0003", "US-0004")
    assert comment_for(Posting("K1ABC", "K1ABC", 14_271_000, "SSB", "", parks, comment))[0] == sent


def test_a_station_that_is_still_there_is_not_qrt():
    comments = "QRT", "now qrt, tnx", "no takers QRT", "not QRT yet", "QRT in 10 min", "last call before QRT", "QRT?"
    spots = [read_spot(spot_line("W1XX", 14062, each, NOW).strip(), NOW)[0] for each in comments]
    assert [spot.is_qrt for spot in spots] == [True] * 3 + [False] * 4


def test_after_a_cut_it_logs_in_again_and_never_repeats_a_spot():
    with Node() as node, client(node) as link:
        wait_for(lambda: link.state.ok)
        node.is_stalled = True
        link.post("token", OURS)
        wait_for(lambda: node.posted)
        node.is_stalled = False
        node.cut()
        wait_for(lambda: node.heard.count("sh/dx 30") == 2)
        [receipt] = link.receipts
    assert receipt.arrival is Arrival.FAILED and "may not have" in receipt.text and len(node.posted) == 1


def test_a_stalled_node_is_nudged_and_then_left(monkeypatch):
    with Node() as node, client(node) as link:
        wait_for(lambda: link.state.ok)
        node.is_stalled = True
        monkeypatch.setattr(cluster, "SILENCE_S", 0.1)
        wait_for(lambda: "" in node.heard)
        monkeypatch.setattr(cluster, "LOGIN_S", 0.5)
        wait_for(lambda: node.connections > 1)


def test_a_flood_and_an_endless_line_are_held_within_limits():
    with Node() as node, client(node) as link:
        wait_for(lambda: link.state.ok)
        node.send("x" * 100_000 + "\r\n" + spot_line("W4ZZZ", 50125) * (MOST_SPOTS + 100) + spot_line("K5QQ", 50130))
        wait_for(lambda: link.spots and link.spots[-1].call == "K5QQ")
        assert len(link.spots) == MOST_SPOTS and link.state.ok


def test_each_failure_doubles_the_pause(monkeypatch):
    pauses, began = [], Cluster._open
    monkeypatch.setattr(Cluster, "_open", lambda self: (pauses.append(self._pause_s), began(self)))
    with Node() as node:
        node.is_shut = True
        with client(node):
            wait_for(lambda: node.connections > 3)
    assert pauses[:4] == [0.02, 0.04, 0.08, 0.16]


def test_thrown_off_by_another_login_it_does_not_fight_back():
    with Node() as node, client(node) as link:
        wait_for(lambda: link.state.ok)
        node.send("Reconnected as K1ABC at 127.0.0.1, this instance is disconnected\r\n")
        wait_for(lambda: "logged in elsewhere" in link.state.detail)
        time.sleep(0.2)
        assert node.connections == 1


@pytest.mark.parametrize(
    ("login", "password", "detail"),
    [
        ("K1ABC", "sesame", "logged in"),
        ("K1ABC", "sesame2", "check cluster_password"),
        ("K1ABC", "", "check cluster_password"),
        ("K1ABC/R", "sesame", "invalid callsign"),
        ("", "sesame", "asks for a call"),
    ],
)
def test_a_login_says_how_it_went_and_never_shows_the_password(login, password, detail):
    with Node(password="sesame") as node, client(node, login, password) as link:
        state = wait_for(lambda: link.state.settled and link.state)
    assert detail in state.detail and "sesame" not in state.detail and not diagnostics_path().exists()
    assert login or node.heard == []
