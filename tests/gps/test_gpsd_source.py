import json
import socket
import time
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.gps import gpsd_source
from gridhop.gps.clock import Clock
from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.epochs import EpochMerger
from gridhop.gps.fix import Fix, GpsState
from gridhop.gps.locator import Position, distance_m, square_at
from gridhop.gps.tracker import GridTracker
from support.gpsd import RealGpsd
from support.machine import real_data, wait_for
from support.places import NOON, place
from support.scripted_gpsd import ScriptedGpsd

GOOD = {"class": "TPV", "mode": 3, "lat": 41.5, "lon": -72.75, "time": "2027-07-17T12:00:00.000Z"}


def parked(position):
    return map(to_nmea, generated_drive([Waypoint(position, 0, 100_000)], NOON))


def line(message):
    return json.dumps(message).encode() + b"\r\n"


def poll(*reports, active=1):
    return line({"class": "POLL", "active": active, "tpv": reports, "sky": []})


@pytest.fixture
def scripted(listen):
    """A source, and our end of its connection: for what a healthy gpsd can't be made to say."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(30)
        listener = listen(f"gpsd://127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as link:
            yield listener, link


def test_the_real_gpsd_absent_silent_killed_and_back(listen, soon_stale):
    sentences = parked(place(-900))
    with RealGpsd() as gpsd:
        gpsd.kill()
        listener = listen(gpsd.spec)
        assert "not running" in listener.wait(GpsState.NO_LINK).detail
        gpsd.start()
        listener.wait(GpsState.NO_RECEIVER)
        fix = listener.wait(GpsState.FIX, lambda: gpsd.write(next(sentences))).fix
        assert distance_m(fix.position, place(-900)) < 3
        assert timedelta(0) <= fix.time - NOON < timedelta(hours=1)

        stale = listener.wait(GpsState.STALE)
        assert (stale.fix, stale.at_s) == (listener.readings[-2].fix, listener.readings[-2].at_s)
        latecomer = listen(gpsd.spec)
        assert "old fix" in latecomer.wait(GpsState.NO_FIX).detail
        assert latecomer.fixes == []

        gpsd.kill()
        listener.wait(GpsState.NO_LINK)
        gpsd.start()
        listener.wait(GpsState.FIX, lambda: gpsd.write(next(sentences)))
    assert listener.source.live


@pytest.mark.parametrize(
    ("name", "grid"),
    [
        ("beidou-bd", "PM01"),
        ("bu303-nofix", None),
        ("bu353s4", "RF72"),
        ("garmin-10x", "EN81"),
        ("garmin-geko201", None),  # its positions are simulated
        ("gp-320fw-2019-04-07-coldboot", "JN58"),  # 48.15 N, 11.58 E
        ("haicom-305N", "QG62"),
        ("neo-m8n", "CN94"),  # 44.07 N, 121.31 W
        ("quectel-eg25-g", "KM56"),  # 36.76 N, 31.41 E
    ],
)
def test_a_real_receiver_through_the_real_gpsd_gives_its_grid_and_no_wrong_date(listen, name, grid):
    recording = real_data(f"gps/{name}.log").read_bytes().splitlines(keepends=True)
    ending = parked(Position(-60.5, 101))  # in OC09: once that comes out, everything before it has
    with RealGpsd() as gpsd:
        listener = listen(gpsd.spec)
        listener.wait(GpsState.NO_RECEIVER)
        gpsd.write(b"".join(part for part in recording if not part.startswith(b"#")) + b"\r\n")
        wait_for(lambda: gpsd.write(next(ending)) or any(square_at(fix.position) == "OC09" for fix in listener.fixes))
    heard = [each for each in listener.readings if each.state is GpsState.FIX and each.fix.position.lat > -60]

    # The readings are spread out again as the receiver sent them, so that the clock could be persuaded.
    today = datetime(2026, 12, 21, tzinfo=UTC)
    tracker, second = GridTracker(), 0
    clock = Clock(lambda: today + timedelta(seconds=second), lambda: second, lambda: False)
    changes = []
    for second, reading in enumerate(heard):
        changes.append(tracker.feed(reading.fix, second))
        clock.observe(replace(reading, at_s=second))
        assert clock.now() == today + timedelta(seconds=second)
    assert [change.grid for change in changes if change] == ([grid] if grid else [])
    if name == "haicom-305N":  # its track is in the RMC, which comes after the GGA of the same second
        assert len(heard) > 60 and len({each.fix.time for each in heard}) == len(heard)
        assert sum(each.fix.heading_deg is None or each.fix.speed_ms is None for each in heard) <= 2


@pytest.mark.parametrize(
    "reply",
    [
        poll(),
        poll({"class": "TPV", "mode": 3}),
        line({"class": "TPV", "mode": 3, "lat": 41.5}),
        line(GOOD | {"lat": 0, "lon": 0}),
        line(GOOD | {"lat": float("nan")}),
        line(GOOD | {"lon": 280}),
        line(GOOD | {"mode": 1}),
        line(GOOD | {"status": 5}),
        line(GOOD | {"status": 7}),
    ],
    ids=["empty tpv", "no coordinates", "no longitude", "0 0", "NaN", "280", "mode 1", "dead reckoning", "surveyed"],
)
def test_what_is_no_fix(scripted, reply):
    listener, link = scripted
    link.sendall(reply)
    listener.wait(GpsState.NO_FIX)
    assert listener.fixes == []


def test_what_gpsd_leaves_out_is_unknown_not_zero(scripted):
    listener, link = scripted
    link.sendall(line({"class": "TPV", "mode": 2, "lat": 41.5, "lon": 0}))
    link.sendall(line(GOOD | {"epx": 3, "epy": 4.5, "speed": 0, "track": 0}))
    wait_for(lambda: len(listener.fixes) == 2)
    assert listener.fixes == [Fix(Position(41.5, 0), None, 2), Fix(Position(41.5, -72.75), NOON, 3, 4.5, 0, 0)]


def test_the_reports_of_one_second_become_one_fix(scripted):
    listener, link = scripted
    for second in range(3):
        report = GOOD | {"time": f"2027-07-17T12:00:0{second}.000Z"}
        link.sendall(line(report | {"epx": 4, "epy": 5}) + line(report | {"mode": 2, "speed": second}))
    wait_for(lambda: len(listener.fixes) == 3)
    assert [(fix.mode, fix.error_m, fix.speed_ms) for fix in listener.fixes] == [(3, 5, 0), (3, 5, 1), (3, 5, 2)]


def test_a_receiver_with_one_report_a_second_is_delayed_only_once():
    merger, fixes = EpochMerger(), [Fix(place(0), NOON + timedelta(seconds=second)) for second in range(3)]
    assert [merger.add(fix, at_s) for at_s, fix in enumerate(fixes)] == [[], fixes[:2], fixes[2:]]


@pytest.mark.plants_a_bug
def test_a_bug_in_the_reader_shows_as_a_lost_link_and_it_starts_again(listen, monkeypatch):
    decode = gpsd_source._decode
    with ScriptedGpsd(place(-900)) as gpsd:
        listener = listen(gpsd.spec)
        listener.wait(GpsState.FIX)
        monkeypatch.setattr(gpsd_source, "_decode", lambda report: 1 / 0)
        assert "met a bug" in listener.wait(GpsState.NO_LINK).detail
        monkeypatch.setattr(gpsd_source, "_decode", decode)
        listener.wait(GpsState.FIX)


def test_a_polled_fix_counts_once_its_time_has_moved(scripted):
    listener, link = scripted
    for second in (0, 0, 1, 1, 2):
        link.sendall(poll({"class": "TPV", "mode": 1}, GOOD | {"time": f"2027-07-17T12:00:0{second}.000Z"}))
    wait_for(lambda: len(listener.fixes) >= 2)
    assert [fix.time.second for fix in listener.fixes] == [1, 2]


def test_cut_endless_and_garbled_lines_are_passed_over(scripted):
    listener, link = scripted
    wrong = GOOD | {"lat": 11.5}
    link.sendall(line(wrong)[:45] + b"\n" + b'\xff\xfe"TPV"\n["TPV"]\n"TPV"\n' + b"[" * 50_000 + b'"TPV"\n')
    link.sendall(b"x" * 3_000_000 + b"\n" + poll(7) + poll(None) + line({"class": "POLL"}) + line({"class": "TPV"}))
    link.sendall(line(wrong | {"lat": [1]}) + line(wrong | {"mode": "3"}) + line(wrong | {"lon": 10**400}))
    link.sendall(line(GOOD | {"time": 7, "epx": "wide", "speed": None}))
    assert wait_for(lambda: listener.fixes) == [Fix(Position(41.5, -72.75))]


@pytest.mark.parametrize("babble", [b"", b"x" * 10_000], ids=["mute", "endless line"])
def test_a_server_that_never_answers_is_given_up_on(scripted, monkeypatch, babble):
    monkeypatch.setattr(gpsd_source, "_ANSWER_S", 0.3)
    listener, link = scripted

    def say():
        with suppress(OSError):
            link.sendall(babble)

    assert "does not answer" in listener.wait(GpsState.NO_LINK, say).detail


def test_closing_hangs_up_and_delivers_no_more(scripted):
    listener, link = scripted
    link.settimeout(30)
    listener.source.close()
    closed_s = time.monotonic()
    with suppress(ConnectionError):
        link.sendall(line(GOOD))
        while link.recv(1024):
            pass
    assert [reading for reading in listener.readings if reading.at_s > closed_s] == []
