"""The work of the one process that follows the GPS: fixes become grid changes, a track, the time and a status."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..contests.qso import Qso
from ..diagnostics import traced
from ..gps.fix import Fix, GpsState, Reading
from ..gps.lines import distance_outside_m
from ..gps.reporter import STALE_S
from ..gps.tracker import MOVE_M, GridTracker
from ..storage.records import TrackerMemory
from ..storage.schema import Cause, GridEvent
from ..storage.store import LogFile, NotSavedError
from .clock import StationClock
from .gps_status import MOVING_MS, GpsStatus
from .grid_history import GridHistory
from .receiver import Receiver
from .track_recorder import TrackRecorder

_CLOSE, _BELIEVED = timedelta(minutes=1), timedelta(days=365)


class Tracking:
    def __init__(
        self, file: LogFile, clock: StationClock, history: GridHistory, before: GpsStatus, *, rover: bool
    ) -> None:
        """It carries on from where the log stands, and from what was known `before` this process had the GPS."""
        self._file, self._clock, self._history = file, clock, history
        self._track = TrackRecorder(file)
        self._fix, self._fix_at_s, self._heading_deg = before.fix, before.fix_at_s, before.heading_deg
        self._was_lost = False  # since the last fix that was believed, which then says nothing of the present
        self._kept = TrackerMemory()
        with traced("reading where the station began", NotSavedError):
            self._kept = file.notes.get(TrackerMemory) or self._kept
        self._tracker = GridTracker(
            history.grid or None,
            rover=rover,
            home=self._kept.home,
            length=history.length,
            settles=history.is_settling,
        )
        self._obeyed = (0, None)
        self._obey(is_new=False)

    def note_qso(self, qso: Qso) -> None:
        if not self._history.is_settling:
            self._tracker.stay()
        if self._history.is_sent_in(qso):
            self._tracker.note_qso(qso.position)

    def follow(self, receiver: Receiver) -> None:
        self._obey(is_new=True)
        for reading in receiver.take():
            self._read(reading, is_live=receiver.is_live)
        self._clock.tick()

    def status(self, receiver: Receiver) -> GpsStatus:
        """A fix shows only once the tracker believes it, and so has had its say on the grid."""
        reading, is_believed = receiver.reading, self._clock.uptime_s() - self._fix_at_s <= STALE_S + 1
        state, detail = (reading.state, reading.detail) if reading else (GpsState.NO_FIX, "")
        if state is GpsState.FIX and not receiver.is_working:
            state, detail = GpsState.STALE, "The GPS has gone quiet"
        elif state is GpsState.FIX and (self._was_lost or not (is_believed and self._tracker.fix)):
            state = GpsState.NO_FIX
        return GpsStatus(
            state=state,
            detail=detail,
            fix=self._fix,
            fix_at_s=self._fix_at_s,
            notice=self._tracker.notice if state is GpsState.FIX else None,
            heading_deg=self._heading_deg,
            clock_origin_s=self._clock.gps_origin_s,
            clock_question_s=self._clock.question_s,
            is_replay=not receiver.is_live,
        )

    def save(self) -> None:
        self._track.save()
        tracker = self._tracker
        has_reached = tracker.is_typed and tracker.has_reached
        memory = TrackerMemory(
            tracker.home, len(self._history.events) if has_reached else self._kept.typed_grid_reached
        )
        if memory != self._kept and (memory.home or has_reached):
            with traced("keeping where the station began", NotSavedError):
                self._file.notes.put(memory)
                self._kept = memory

    def _read(self, reading: Reading, *, is_live: bool) -> None:
        if is_live:
            self._clock.observe(reading)
        if reading.state is not GpsState.FIX or (fix := reading.fix) is None:
            self._was_lost = True
            return
        at_s = self._clock.uptime_of(reading)
        change = self._tracker.feed(fix, at_s if is_live or fix.time is None else fix.time.timestamp())
        if self._tracker.fix is fix:
            self._believe(fix, at_s)
        if change:
            event = GridEvent(
                self._time_of(fix, is_live), change.grid, change.fix.position, change.fix.error_m, Cause.GPS
            )
            self._history.events.append(event)

    def _time_of(self, fix: Fix, is_live: bool) -> datetime:
        """The first grid comes a few fixes before the clock takes up the GPS's time."""
        clock, now = self._clock, self._clock.now()
        if is_live and fix.time and not (clock.is_checked or clock.disbelieved):
            return fix.time if _CLOSE < abs(fix.time - now) < _BELIEVED else now
        return now

    def _believe(self, fix: Fix, at_s: float) -> None:
        self._fix, self._fix_at_s, self._was_lost = replace(fix, time=None), at_s, False
        self._track.add(fix, self._clock.now())
        if (fix.speed_ms or 0) >= MOVING_MS and fix.heading_deg is not None:
            self._heading_deg = fix.heading_deg

    def _obey(self, *, is_new: bool) -> None:
        """Tell the tracker of the last grid change, whichever process made it."""
        event, tracker, count = self._history.last, self._tracker, len(self._history.events)
        if event is None or self._obeyed == (count, event.cause):
            return
        self._obeyed = count, event.cause
        if event.cause is Cause.HELD:
            tracker.hold(event.grid)
        elif event.cause is Cause.GIVEN and event.position:
            is_there = distance_outside_m(event.grid, event.position, self._file.rules.grid_length) <= MOVE_M
            tracker.take_typed(
                event.grid, event.position, has_reached=is_there or self._kept.typed_grid_reached == count
            )
        elif is_new and (event.cause is Cause.GIVEN or tracker.grid != event.grid or tracker.held or tracker.is_typed):
            tracker.hold(event.grid)
            tracker.auto()
