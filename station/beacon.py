"""Our APRS beacon, in the process that holds the links. Each is made as it goes out, so none is ever sent late."""

import math
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Protocol

from ..contests.amateur.calls import is_on_the_move
from ..contests.rulebook.spotting import Aid
from ..diagnostics import traced
from ..errors import GridhopError
from ..gps.fix import Fix
from ..gps.locator import locator_at
from ..radio.aprs_links import LATE_S, AprsLink
from ..radio.aprs_packets import Packet
from ..radio.aprs_positions import position_text
from ..storage.records import BeaconOn, Seat
from ..storage.store import NotSavedError
from .aprs_state import BeaconState
from .beacon_rules import LEAST_GAP_S, MOVING_GAP_S, Said, is_due, why_unsure
from .equipment import Equipment
from .gps import Gps
from .gps_status import MOVING_MS
from .live_log import LiveLog
from .notifications import Level
from .own_grid import OwnGrid
from .permissions import Permissions
from .shared_job import Sharers

OUTLIVES = timedelta(hours=2)

_NOTE_EVERY = timedelta(minutes=10)
_SETTLED_S = 30.0  # a frequency that was only tuned past is not ours
_STUCK_S = 30.0
_WARM_UP_S = 3.0  # after a restart, for the terminal to say where it is tuned
_NEVER = float("-inf")


class Beaconer(Sharers, Protocol):
    """What it needs of the station."""

    equipment: Equipment
    live_log: LiveLog
    gps: Gps
    permissions: Permissions

    @property
    def own_grid(self) -> OwnGrid: ...


def is_driven(live_log: LiveLog) -> bool:
    return is_on_the_move(live_log.entry.call) or (live_log.scorer.terms.rover and live_log.rules.is_contest)


class Beacon:
    def __init__(self, station: Beaconer, links: Sequence[AprsLink], tell: Callable[[str, Level], None]) -> None:
        self._station, self._links, self._tell = station, links, tell
        self._kept = station.file.notes.get(BeaconOn)
        self._seat = self._kept and self._kept.seat
        self._alive: datetime | None = self._kept and self._kept.time  # when it was last known to be on
        self._is_resuming = self._kept is not None
        self._frequency_hz: int | None = None
        self._tuned_s: float | None = None
        self._said: dict[str, Said] = {}  # by link
        self._not_before_s = dict.fromkeys((link.label for link in links), 0.0)
        self._started_s = self._able_s = station.clock.uptime_s()
        self._moving_s = _NEVER
        self._why_held = "it has just started"
        self._text = self._last = self._told_grid = ""
        self._is_just_asked = self._is_orphaned = False

    @property
    def state(self) -> BeaconState | None:
        if self._seat is None:
            return None
        is_stuck = bool(self._why_held) and self._station.clock.uptime_s() > self._able_s + _STUCK_S
        return BeaconState(self._seat, self._frequency_hz, self._why_held, is_stuck, self._last, self._is_orphaned)

    def switch(self, seat: int | None, frequency_hz: int | None) -> None:
        self._seat, self._frequency_hz, self._tuned_s = seat, frequency_hz, _NEVER
        self._alive, self._is_resuming, self._told_grid = None, False, ""
        self._is_orphaned = False
        self._started_s, self._able_s = _NEVER, self._station.clock.uptime_s()
        self._said.clear()
        self._is_just_asked = seat is not None
        self._keep()

    def retune(self, seat: int, frequency_hz: int | None) -> None:
        if seat == self._seat and frequency_hz != self._frequency_hz:
            self._tuned_s = _NEVER if self._tuned_s is None else self._station.clock.uptime_s()
            self._frequency_hz = frequency_hz

    def hear_own(self, packet: Packet) -> None:
        repeaters = [name.rstrip("*") for name in packet.path if name.endswith("*") and not name.startswith("TCP")]
        if repeaters and packet.text == self._text:
            self._text, self._last = "", f"{self._last}; {repeaters[0]} repeated it"

    def tick(self, name: str) -> None:
        if self._kept and not self._station.file.notes.get(BeaconOn):  # turned off, but the order never came
            self._kept = self._seat = None
        self._end_if_over()
        self._keep()
        if self._seat is None:
            return
        station, now_s = self._station, self._station.clock.uptime_s()
        self._is_orphaned = self._seat != station.live_log.seat and not station.locks.is_seat_taken(self._seat)
        if self._is_orphaned:
            self.retune(self._seat, None)
        for link in self._links:
            said = self._said.get(link.label)
            if said and not link.state.ok and now_s < said.at_s + LATE_S + LEAST_GAP_S:  # it may never have left
                del self._said[link.label]
                self._not_before_s[link.label] = said.at_s + MOVING_GAP_S
        self._why_held = self._why_not(name, now_s)
        if not self._why_held and (fix := station.gps.fix):
            self._able_s = now_s
            self._send_if_due(name, fix, now_s)
        if self._is_just_asked and not self._said:
            wait_s = min((self._not_before_s[link.label] for link in self._links if link.can_send(name)), default=now_s)
            soon = f"the next goes in {math.ceil(wait_s - now_s)} s, since one has just gone"
            self._tell(f"The beacon is on, but {f'held: {self._why_held}' if self._why_held else soon}", Level.NOTE)
        self._is_just_asked = False

    def _why_not(self, name: str, now_s: float) -> str:
        station = self._station
        try:
            station.permissions.require(Aid.BEACON)
        except GridhopError as refusal:
            return str(refusal)
        if (seat := station.file.notes.get(Seat, self._seat)) and seat.settings.paper:
            return "a paper log is being typed in"
        if why := why_unsure(station.gps.status, station.own_grid, now_s, needs_grid=station.live_log.rules.has_grids):
            return why
        if (fix := station.gps.fix) is None or not locator_at(fix.position).startswith(station.own_grid.grid):
            return "the grid is not confirmed yet"  # the status stands still for some seconds, and this is newer
        if self._is_resuming:
            return "the GPS has not given the time yet"
        if not any(link.can_send(name) for link in self._links):
            return next(filter(None, (link.why_mute(name) for link in self._links if link.state.ok)), "no link is up")
        return "it has just started" if now_s < self._started_s + _WARM_UP_S else ""

    def _send_if_due(self, name: str, fix: Fix, now_s: float) -> None:
        station, locator = self._station, locator_at(fix.position)
        is_moving = (fix.speed_ms or 0) >= MOVING_MS
        self._moving_s = now_s if is_moving else self._moving_s
        is_tuning = now_s < (self._tuned_s or _NEVER) + _SETTLED_S
        grid = station.own_grid.grid or locator[:4]
        now = Said(now_s, grid, fix.position, is_moving, None if is_tuning else self._frequency_hz)
        links = [
            link
            for link in self._links
            if link.can_send(name)
            and now_s >= self._not_before_s[link.label]
            and is_due(self._said.get(link.label), now, now_s - self._moving_s, is_tuning=is_tuning)
        ]
        if not links:
            return
        call = station.live_log.entry.call
        self._text = position_text(
            fix.position,
            station.equipment.aprs.symbol_for(rover=is_driven(station.live_log)),
            course_deg=fix.heading_deg,
            speed_ms=fix.speed_ms if is_moving else None,
            frequency_hz=now.frequency_hz,
            call="" if call == name.partition("-")[0] else call,
        )
        for link in links:
            link.send(name, self._text)
            self._said[link.label], self._not_before_s[link.label] = now, now_s + LEAST_GAP_S
        on = f"on {now.frequency_hz / 1e6:.3f}" if now.frequency_hz else "with no frequency"
        takers = " and ".join(link.taker for link in links)
        self._last = f"{station.clock.now():%H%M}Z {locator} {on}, given to {takers}"
        if grid != self._told_grid:
            self._told_grid = grid
            self._tell(f"Beacon {self._last}", Level.NOTE)

    def _end_if_over(self) -> None:
        """Only by a checked clock: a Pi that has lain in a drawer for a month wakes up on the day it was shut down."""
        station = self._station
        if self._seat is None or not station.clock.is_checked:
            return
        now, alive, live_log = station.clock.now(), self._alive, station.live_log
        if alive and abs(now - alive) > OUTLIVES:
            why = f"it was last running on {alive:%Y-%m-%d at %H%M}Z"
        elif alive and live_log.rules.is_contest and alive < live_log.without_qsos.expected_period.end <= now:
            why = "the contest is over"
        else:
            if self._is_resuming:
                self._tell("The beacon is still on. :beacon off stops it", Level.NOTE)
            self._alive, self._is_resuming = now, False
            return
        self.switch(None, None)
        self._tell(f"The beacon is now off: {why}. :beacon on starts it", Level.WARNING)

    def _keep(self) -> None:
        """A write that fails is tried again at the next tick."""
        kept, file = self._kept, self._station.file
        wanted = None if self._seat is None else BeaconOn(self._seat, self._station.clock.now())
        is_recent = kept and wanted and kept.seat == wanted.seat and abs(kept.time - wanted.time) < _NOTE_EVERY
        if not (self._is_resuming or is_recent or kept == wanted):
            with traced("keeping the beacon's switch", NotSavedError), file.without_waiting():
                file.notes.change(BeaconOn, [("", wanted)], durable=wanted is None or kept is None)
                self._kept = wanted
