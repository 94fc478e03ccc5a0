"""Whatever a rig answers, and however late, only a key or the dial changes the band, and Enter logs the one shown.

The rigs' client is the real one, but the test takes its thread's turns and keeps its clock, so a seed repeats.
"""

import random
import re
from collections import Counter
from types import SimpleNamespace

import pytest

from gridhop.contests.amateur.bands import band_at, band_label
from gridhop.radio import link, rig
from gridhop.radio.hamlib import Reply
from gridhop.radio.link import Address, LinkError
from gridhop.station.equipment import RigSetup
from support.operating import Operator, new_log
from support.stations import nth_call

RIGS = (RigSetup(Address("a", 1), ("6m", "1.25m")), RigSetup(Address("b", 2), ("2m", "70cm", "23cm", "3cm")))
OFFSETS = {"23cm": 1_152_000_000, "3cm": 10_224_000_000}
WORDS = ("50", "144", "222", "432", "902", "1.2G", "10G")
KNOBS = {"a": (50_100_000, 222_100_000), "b": (144_100_000, 432_100_000)}


class FickleRig:
    """In place of the connection to rigctld. It obeys in order, but late, or not at all, or only in its cache."""

    def __init__(self, chance, clock, hz):
        self.chance, self.clock, self.hz = chance, clock, hz
        self.is_on, self.due, self.cached, self.told = True, [], (0, 0.0), set()

    def ask(self, command, extra_s=0.0):
        if not self.is_on:
            raise LinkError("no answer")
        while self.due and self.due[0][0] <= self.clock.now_s:
            self.hz = self.due.pop(0)[1]
        if command.startswith("F "):
            return self.tune(int(command[2:]))
        if command != "f":
            return Reply(0, ("Mode: USB",))
        if self.chance.random() < 0.05:
            return self.chance.choice([Reply(5, ()), Reply(0, ("Frequency: 0",)), Reply(0, ("Frequency: nan",))])
        hz = self.cached[0] if self.clock.now_s < self.cached[1] else self.hz
        self.told.add(hz)
        return Reply(0, (f"Frequency: {hz}",))

    def tune(self, hz):
        way, now_s = (
            self.chance.choice(["obeys", "obeys", "late", "refuses", "ignores", "cache", "lost"]),
            self.clock.now_s,
        )
        if way in ("obeys", "late", "lost"):
            self.due.append((now_s + (way != "obeys") * self.chance.choice([0.3, 3, 20]), hz))
        if way == "cache":
            self.cached = hz, now_s + 1
        if way == "lost":
            raise LinkError("no answer")
        return Reply(9 if way == "refuses" else 0, ())

    def capabilities(self):
        return {}

    def disconnect(self, closing):
        pass


class Shack:
    def __init__(self, seed, folder, monkeypatch):
        self.chance, self.now_s = random.Random(seed), 0.0
        self.rigs = {host: FickleRig(self.chance, self, knobs[0]) for host, knobs in KNOBS.items()}
        monkeypatch.setattr(rig, "time", SimpleNamespace(monotonic=lambda: self.now_s))
        monkeypatch.setattr(rig, "Daemon", lambda _, address, __: self.rigs[address.host])
        monkeypatch.setattr(link.Link, "_run", lambda client: None)
        self.rover = Operator(
            new_log(folder, "arrl-vhf-jun", "K1ABC/R", "--grid", "FN31"), rigs=RIGS, transverters=OFFSETS
        )

    @property
    def shown(self):
        dial = re.search(r"([0-9.]+G?) SSB", self.rover.lines[0])[1]
        return dial if dial in WORDS else band_label(band_at(round(float(dial) * 1e6)))

    def poll(self):
        self.now_s += self.chance.choice([0.25, 0.25, 0.5, 2])
        for client in self.rover.session.radios.links.values():
            try:
                client._obey()
                client._poll()
            except LinkError as error:
                client._report(False, str(error))
                client._forget()
        self.rover.tick()


@pytest.mark.parametrize("seed", [0, 5, 9, 11, 18, 47])
def test_the_logged_band_is_the_one_shown_and_only_a_key_or_the_dial_changes_that(seed, tmp_path, monkeypatch):
    shack, seen = Shack(seed, tmp_path, monkeypatch), Counter()
    chance, rover = shack.chance, shack.rover
    rover.type("50\n")
    band, turned_to = "50", set()  # where a hand has put a dial since the last key
    for number in range(400):
        act = chance.choices(["poll", "band", "dial", "power", "qso"], [14, 2, 1.5, 0.5, 1])[0]
        host = chance.choice("ab")
        radio = shack.rigs[host]
        if act == "band":
            rover.type(f"{(band := chance.choice(WORDS))}\n")
            turned_to = set()
        elif act == "dial" and radio.is_on:
            radio.hz = chance.choice(KNOBS[host]) + 2000 * (number + 1)
        elif act == "power":
            radio.is_on = not radio.is_on or chance.random() < 0.5
        elif act == "qso":
            qso = rover.type(f"{nth_call(number)} FN42\n").session.last_logged
            assert (qso.call, band_label(qso.band)) == (nth_call(number), band)
            if qso.frequency_hz:
                its_rig = next(shack.rigs[each.address.host] for each in RIGS if qso.band in each.bands)
                assert band_at(qso.frequency_hz) == qso.band
                assert qso.frequency_hz - OFFSETS.get(qso.band, 0) in its_rig.told
            seen["frequency" if qso.frequency_hz else "none"] += 1
        else:
            shack.poll()
        if act == "dial" and radio.is_on:
            turned_to.add(radio.hz)
        if (shown := shack.shown) != band:
            setup = next(each for each in RIGS if band in map(band_label, each.bands))
            radio, now = shack.rigs[setup.address.host], rover.session.tuner
            assert act not in ("band", "qso") and now.band in setup.bands
            assert now.frequency_hz - OFFSETS.get(now.band, 0) in turned_to
            band, seen["followed"] = shown, seen["followed"] + 1
    rover.close()
    assert seen["frequency"] and seen["none"]
