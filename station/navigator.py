"""The station's own grid and time: from the GPS, from the operator, or from the terminal that has the GPS."""

import time
from collections import deque
from dataclasses import replace
from datetime import datetime, timedelta

from ..contests.qso import Qso
from ..diagnostics import traced
from ..errors import GridhopError
from ..gps.clock import Clock
from ..gps.fix import Fix, GpsState, Reading
from ..gps.locator import Position, centre_of, parse_grid, square_at
from ..gps.sources import Source, open_source
from ..gps.track import Thinner
from ..gps.tracker import GridTracker
from ..logbook.rescue import Rescue
from ..logbook.schema import Cause, GridEvent, position_columns, to_position
from ..logbook.store import LogFile, NotSavedError
from .gps_status import GpsStatus

MOVING_MS = 2.0
_PARKED_REFRESH_S = 5.0  # a parked receiver's figures only wander, and each change costs bytes on the link
_FIXES_TO_SET_CLOCK = 100
_MOST_WAITING = 100_000
_CLOCK_STEP_S = 2.0


class Navigator:
    """Until `follow` is called it has no GPS of its own, and shows what it is `told`."""

    def __init__(self, file: LogFile, clock: Clock) -> None:
        self.gps_status = GpsStatus()
        self.events = file.grid_changes()
        self._file, self._clock = file, clock
        self._stored = len(self.events)  # the events past this many are waiting for the disk
        self._rescue = Rescue(file)
        self.events += self._rescue.grid_changes(after=self._stored)
        self._rescued = self.events[self._stored :]
        self._track: deque[Fix] = deque(maxlen=_MOST_WAITING)
        self._readings: deque[Reading] = deque(maxlen=_MOST_WAITING)
        self._reading: Reading | None = None
        self._source: Source | None = None
        self._tracker = GridTracker()
        self._thinner = Thinner()
        self._home: Position | None = None
        self._heading_deg: float | None = None
        self._shown_s = 0.0
        self._told_offset_s = self._told_origin_s = 0.0
        self._live_fixes = 0

    @property
    def grid(self) -> str:
        """The grid to give out, as long as it was typed; "" while there is none."""
        return self.events[-1].grid if self.events else self._file.entry.sent.get("grid", "")

    @property
    def is_held(self) -> bool:
        return bool(self.events) and self.events[-1].cause is Cause.HELD

    @property
    def fix(self) -> Fix | None:
        """The fix of this moment, if there is one."""
        fresh = self._reading and self._reading.state is GpsState.FIX
        return (self._tracker.fix if fresh else None) if self._source else self.gps_status.fresh_fix

    @property
    def position(self) -> Position | None:
        """The best place to measure from: the last fix, unless that is outside the own grid."""
        fix = self.gps_status.fix
        if fix and (self.gps_status.fresh_fix or not self.grid or square_at(fix.position) == self.grid[:4]):
            return fix.position
        return centre_of(self.grid) if self.grid else None

    @property
    def _borrowed_offset_s(self) -> float:
        """Another terminal's correction of the clock, which serves until we have had the fixes to find our own."""
        if not self._told_offset_s or self._live_fixes > _FIXES_TO_SET_CLOCK or self._clock.offset_s:
            return 0.0
        # Once the system clock has been set, the correction is for a clock that no longer exists.
        return self._told_offset_s if abs(self._origin_s() - self._told_origin_s) < _CLOCK_STEP_S else 0.0

    def now(self) -> datetime:
        return self._clock.now() + timedelta(seconds=self._borrowed_offset_s)

    def follow(self, spec: str, *, rover: bool, last_qso: Qso | None) -> None:
        """Take the GPS, and carry on from where the log stands."""
        self._heading_deg = self.gps_status.heading_deg
        self.restart(rover=rover, last_qso=last_qso)
        self._source = open_source(spec, self._readings.append)

    def restart(self, *, rover: bool, last_qso: Qso | None) -> None:
        with traced("keeping the own grid", NotSavedError):
            self._home = to_position(*(self._file.note("home") or (None, None)))
        self._tracker = GridTracker(self.grid or None, rover=rover, held=self.is_held, home=self._home)
        if last_qso:
            self.note_qso(last_qso)

    def told(self, gps_status: GpsStatus) -> None:
        self.gps_status = gps_status
        if gps_status.state is not GpsState.OFF:
            self._told_offset_s, self._told_origin_s = gps_status.clock_offset_s, self._origin_s()

    def told_nothing(self) -> None:
        """The terminal with the GPS has fallen silent, so its last fix is no longer where we are."""
        detail = "No word from the terminal with the GPS: check it, or type :grid and your grid"
        self.gps_status = replace(self.gps_status, state=GpsState.NO_LINK, detail=detail, notice=None)

    def note_qso(self, qso: Qso) -> None:
        if qso.my_grid == self.grid[:4]:
            self._tracker.note_qso(qso.position)

    def set_grid(self, grid: str, cause: Cause) -> None:
        """The operator's word. HELD stands until `auto`; GIVEN only until the GPS knows better."""
        fix = self.fix
        event = GridEvent(self.now(), parse_grid(grid), fix and fix.position, fix and fix.error_m, cause)
        self.events.append(event)
        self._obey(event)
        self._save()
        self._look(at_once=True)

    def hold(self) -> None:
        if not self.grid:
            raise GridhopError("there is no grid to hold yet; type :grid and your grid")
        self.set_grid(self.grid, Cause.HELD)

    def auto(self) -> None:
        if self.grid:
            self.set_grid(self.grid, Cause.GIVEN)

    def accept_gps_time(self) -> None:
        """The yes goes in the log, so that it reaches the terminal with the GPS and is not asked for again."""
        if not self.gps_status.clock_question_s:
            raise GridhopError("the clock has no question waiting")
        self._clock.accept()
        self._file.keep_note("accepted clock difference", self.gps_status.clock_question_s)

    def tick(self, *, others_wrote: bool) -> None:
        if others_wrote:
            with traced("keeping the own grid", NotSavedError):
                self._take_stored_events()
        grid = self.grid
        while self._readings:
            self._read(self._readings.popleft())
        if question := self._clock.question:
            with traced("keeping the own grid", NotSavedError):
                if abs((self._file.note("accepted clock difference") or 0) - question.total_seconds()) < 60:
                    self._clock.accept()
        with self._file.without_waiting():
            self._save()
        self._look(at_once=self.grid != grid)

    def close(self) -> None:
        if self._source:
            self._source.close()
        self._save()

    def _origin_s(self) -> float:
        """This changes only when the clock is set."""
        return self._clock.now().timestamp() - time.monotonic()

    def _read(self, reading: Reading) -> None:
        self._reading, fix = reading, reading.fix
        live = bool(self._source and self._source.live)
        if live:
            self._clock.observe(reading)
        if reading.state is not GpsState.FIX or fix is None:
            return
        self._live_fixes += live
        change = self._tracker.feed(fix, reading.at_s if live or fix.time is None else fix.time.timestamp())
        if self._tracker.fix is not fix:  # wild
            return
        now = self.now()
        if change:
            self.events.append(GridEvent(now, change.grid, change.fix.position, change.fix.error_m, Cause.GPS))
        if self._thinner.keep(fix, now):
            self._track.append(replace(fix, time=now))
        if (fix.speed_ms or 0) >= MOVING_MS and fix.heading_deg is not None:
            self._heading_deg = fix.heading_deg

    def _look(self, *, at_once: bool) -> None:
        if self._reading is None:
            return
        reading, fix, question = self._reading, self._tracker.fix, self._clock.question
        seen = GpsStatus(
            state=GpsState.NO_FIX if reading.state is GpsState.FIX and fix is None else reading.state,
            detail=reading.detail,
            fix=fix and replace(fix, time=None),
            age_s=round(time.monotonic() - reading.at_s) if reading.state is GpsState.STALE else 0,
            notice=self._tracker.notice,
            heading_deg=self._heading_deg,
            clock_offset_s=round(self._clock.offset_s + self._borrowed_offset_s, 1),
            clock_question_s=round(question.total_seconds()) if question else 0.0,
        )
        moving = bool(seen.fresh_fix and (seen.fresh_fix.speed_ms or 0) >= MOVING_MS)
        due = time.monotonic() >= self._shown_s + _PARKED_REFRESH_S
        stepped = abs(seen.clock_offset_s - self.gps_status.clock_offset_s) > _CLOCK_STEP_S
        if at_once or moving or due or stepped or seen.gist != self.gps_status.gist:
            self.gps_status, self._shown_s = seen, time.monotonic()

    def _obey(self, event: GridEvent) -> None:
        self._tracker.hold(event.grid)
        if event.cause is not Cause.HELD:
            self._tracker.auto()

    def _take_stored_events(self) -> None:
        for event in self._file.grid_changes(skip=self._stored):
            self.events.insert(self._stored, event)
            self._stored += 1
            if self._stored == len(self.events):
                self._obey(event)

    def _save(self) -> None:
        """Whatever the disk refuses is tried again at the next tick; the grid itself never waits for it."""
        with traced("keeping the own grid", NotSavedError):
            while self._stored < len(self.events):
                event = self.events[self._stored]
                self._file.add_grid_change(event)
                # Another terminal may have written one just before, so read back rather than count.
                stored = self._file.grid_changes(skip=self._stored)
                self.events[self._stored : self._stored + 1] = stored
                self._stored += len(stored)
                if self._stored == len(self.events) and (stored[-1].grid, stored[-1].cause) != (
                    event.grid,
                    event.cause,
                ):
                    self._obey(stored[-1])
            if self._track:
                self._file.add_track(list(self._track))
                self._track.clear()
            if self._source and self._tracker.home != self._home:
                self._file.keep_note("home", position_columns(self._tracker.home))
                self._home = self._tracker.home
        if (unsaved := self.events[self._stored :]) != self._rescued:
            self._rescue.keep_grid_changes(unsaved, after=self._stored)
            self._rescued = unsaved
