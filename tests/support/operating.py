"""The logging screen with no terminal: keys go straight in, and the clock and the GPS are the test's."""

import itertools
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from unittest import mock

from gridhop.cli.main import main
from gridhop.gps.clock import Clock
from gridhop.gps.drive import Waypoint, generated_drive
from gridhop.gps.fix import Fix, GpsState, Reading
from gridhop.operating.session import OperatorSession
from gridhop.station.equipment import Equipment
from gridhop.station.station import Station
from gridhop.tui.drawing.look import Look
from gridhop.tui.drawing.view import Paste
from gridhop.tui.screens.logging_screen import logging_screen
from support.machine import wait_for
from support.shown import Shown

START = datetime(2027, 7, 3, 14, 0, tzinfo=UTC)
_numbers = itertools.count()


def new_log(folder, contest="cq-vhf-ssbcw", call="K1ABC/R", *flags, start=START):
    path = folder / f"log-{next(_numbers)}.gridhop"
    when = ["--start", start.isoformat()] if start else []
    assert main(["new", str(path), "--contest", contest, "--call", call, *when, *flags]) == 0
    return path


class Screen(Shown):
    """Hosts a view, as the app does."""

    def __init__(self, view, size=(80, 24)):
        self.view, self.size, self.look = view, size, Look(ascii=False)
        self.bells, self.clipboard = 0, ""
        self.is_covered = False
        self.has_left = False

    def show(self, view):
        self.view = view

    def cover(self, screen):
        """Textual's screens need the real app, which support/pages.py runs."""

    def ring(self):
        self.bells += 1

    def copy(self, text):
        self.clipboard = text

    def redraw(self):
        pass

    def press(self, key):
        self.view.take(key, self)

    def paste(self, text):
        self.press(Paste(text))
        return self

    def wake(self):
        pass

    def leave(self, refusal=""):
        self.has_left = True

    def type(self, keys):
        """Characters, with a newline for Enter and <name> for any other key. A view hands back a list."""
        if isinstance(keys, list):
            for key in keys:
                self.press(key)
            return self
        for name, character in re.findall(r"<([a-z0-9+]{2,})>|(.)", keys, re.S):
            self.view.press(name or {"\n": "enter", "\t": "tab"}.get(character, character), self)
        return self

    def tick(self):
        self.view.tick(self)
        return self

    @property
    def lines(self):
        """As the screen settles: the echo of a key draws only the footer."""
        self.view.draw(*self.size, self.look)
        return [line.text.rstrip() for line in self.view.draw(*self.size, self.look).lines]

    def wait_for(self, text):
        wait_for(lambda: self.tick().shows(text))


class Operator(Screen):
    def __init__(self, path, size=(80, 24), now=START, unseen=False, synchronised=True, boot="first", **equipment):
        self.path, self.now, self._uptime_s = path, now, 1e6 + (now - START).total_seconds()
        self.slow_by = timedelta()  # of its system clock, as the GPS tells
        clock = Clock(
            system_now=lambda: self.now,
            monotonic=lambda: self._uptime_s,
            is_synchronised=lambda: synchronised,
            asleep_s=lambda: 0.0,
            boot_id=lambda: boot,
        )
        self._receiver = mock.patch("gridhop.station.receiver.open_source", self._open_source)
        with self._receiver:
            self.session = OperatorSession(
                Station(path, replace(Equipment(gps="gpsd://127.0.0.1:1"), **equipment), clock=clock)
            )
        self.session.known.load(wait=True)
        super().__init__(logging_screen(self.session), size)
        if not unseen:
            self.view.draw(*size, self.look)

    def _open_source(self, spec, deliver):
        self.deliver = deliver
        return mock.Mock(live=True)

    def tick(self):
        with self._receiver:
            return super().tick()

    def type(self, keys, *, waits=True):
        """Unless told, it then waits for any export or check that the keys began."""
        super().type(keys)
        while waits and self.session.jobs.running:
            self.session.jobs.running[0].thread.join()
            self.tick()
        return self

    def close(self):
        return "" if self.session.station.is_closed else self.view.close()

    def kill(self):
        """As SIGKILL does: nothing more is written, and its locks go."""
        station = self.session.station
        station.is_closed = True
        station.file._database.close()
        station.locks.release_all()

    @property
    def calls(self):
        return [qso.call for qso in self.session.qsos]

    @property
    def restorable(self):
        return [(each.text, each.why) for each in self.session.restorables()]

    def wait(self, **length):
        self.now += timedelta(**length)
        self._uptime_s += max(0.0, timedelta(**length).total_seconds())
        return self.tick()

    def be_at(self, position, seconds=40, speed_ms=0.0, heading_deg=None):
        """Arrive somewhere after an hour's drive, and get a fix a second there."""
        self.wait(hours=1)
        for _ in range(seconds):
            self.fix(position, speed_ms, heading_deg)
        return self

    def drive(self, *positions, speed_ms=25.0, stay_s=0):
        """With no break in the fixes."""
        route = [Waypoint(self._position), *(Waypoint(each, speed_ms, stay_s) for each in positions)]
        for fix in generated_drive(route, self.now):
            self.fix(fix.position, fix.speed_ms, fix.heading_deg)
        return self

    def lose_gps(self, state=GpsState.NO_FIX, detail="No fix"):
        self.deliver(Reading(state, None, detail, self._uptime_s))
        return self.tick()

    def fix(self, position, speed_ms=0.0, heading_deg=None):
        self._position = position
        self.deliver(
            Reading(
                GpsState.FIX, Fix(position, self.now + self.slow_by, 3, 4.0, speed_ms, heading_deg), "", self._uptime_s
            )
        )
        return self.wait(seconds=1)

    @property
    def qsos(self):
        return [qso for qso, _ in self.session.live_log.scorer.scored]

    @property
    def statuses(self):
        return [verdict.status for _, verdict in self.session.live_log.scorer.scored]

    @property
    def score(self):
        scorer = self.session.live_log.scorer
        return scorer.points, scorer.multipliers
