"""The GPS as one process has it: it follows its own source, or it hears the process that follows one."""

from ..contests.qso import Qso
from ..gps.fix import Fix, GpsState
from ..storage.locks import Locks
from ..storage.store import LogFile
from .clock import StationClock
from .device_owner import DeviceOwner
from .gps_status import GpsStatus
from .grid_history import GridHistory
from .notifications import Level, Notifications
from .receiver import Receiver
from .tracking import Tracking

_PARKED_REFRESH_S = 4.0  # a parked receiver's figures only wander, and each change costs bytes on the link
_DEAD_AFTER_S = 3.0
_NO_GPS = GpsStatus(GpsState.OFF, "No GPS in use")
_SILENT = "No word from the terminal with the GPS: check it, or type :grid and your grid"
_ENDED = "The process that followed the GPS has ended: start it again, or type :grid"


class Gps:
    def __init__(
        self,
        spec: str,
        file: LogFile,
        locks: Locks,
        clock: StationClock,
        history: GridHistory,
        notifications: Notifications,
    ) -> None:
        self.status = GpsStatus()  # it stands still for some seconds while parked
        self._spec, self._file, self._clock, self._history = spec, file, clock, history
        self._notifications = notifications
        self._owner = DeviceOwner("gps", GpsStatus, file, locks, clock.uptime_s, able=spec.strip().lower() != "none")
        self._receiver: Receiver | None = None  # open while we follow it, or try it in place of a dead one
        self._tracking: Tracking | None = None
        self._latest = self.status
        self._shown_s = self._working_s = clock.uptime_s()
        self._was_anothers = self._was_in_use = False
        self._is_rover = False
        self._last_qso: Qso | None = None

    @property
    def is_anothers(self) -> bool:
        return self._owner.is_anothers

    @property
    def fix(self) -> Fix | None:
        """The fix of this moment, if there is one."""
        return self._latest.fresh_fix

    def follow_log(self, last_qso: Qso | None, *, rover: bool) -> None:
        is_changed, self._is_rover, self._last_qso = rover != self._is_rover, rover, last_qso
        if self._tracking and is_changed:
            self._start_tracking()
        elif self._tracking and last_qso:
            self._tracking.note_qso(last_qso)

    def do_without(self) -> None:
        """The operator has typed the grid, so a follower that has ended is missed no longer."""
        self._was_anothers = self._owner.is_anothers

    def tick(self, *, others_wrote: bool) -> None:
        owner = self._owner
        if owner.take_if_free():
            self._take_over()
        if not self._was_in_use and (owner.is_mine or owner.is_anothers):
            self._was_in_use = True
            self._clock.recall()
        if self._tracking and not owner.is_mine and others_wrote and owner.hear():
            self._tracking = None  # its holder is back
        if self._tracking and self._receiver:
            self._follow(self._tracking, self._receiver)
        else:
            self._listen(others_wrote)

    def close(self) -> None:
        if self._tracking:
            self._tracking.save()
        self._close_receiver()
        self._tracking = None

    def _take_over(self) -> None:
        self._receiver = self._receiver or Receiver(self._spec, self._clock)
        self._working_s = self._clock.uptime_s()
        self._start_tracking()
        if self._was_anothers:
            self._notifications.tell("This terminal follows the GPS now", Level.BANNER)

    def _start_tracking(self) -> None:
        self._tracking = Tracking(self._file, self._clock, self._history, self._latest, rover=self._is_rover)
        if self._last_qso:
            self._tracking.note_qso(self._last_qso)

    def _follow(self, tracking: Tracking, receiver: Receiver) -> None:
        events, now_s = len(self._history.events), self._clock.uptime_s()
        tracking.follow(receiver)
        with self._file.without_waiting():
            self._history.save()  # before the status, so that no terminal shows the new fix beside the old grid
            tracking.save()
        self._latest = latest = tracking.status(receiver)
        is_due = now_s >= self._shown_s + _PARKED_REFRESH_S or len(self._history.events) != events
        if is_due or latest.is_moving or latest.gist != self.status.gist:
            self.status, self._shown_s = latest, now_s
        self._owner.report(self.status)
        if receiver.is_working:
            self._working_s = now_s
        elif now_s > self._working_s + _DEAD_AFTER_S and self._owner.has_offer and self._owner.is_mine:
            self.close()
            self._owner.give_up()

    def _listen(self, others_wrote: bool) -> None:
        owner, status = self._owner, self.status
        self._was_anothers = self._was_anothers or owner.is_anothers
        if not owner.is_anothers:
            status = status.lost(_ENDED) if self._was_anothers else _NO_GPS
        elif others_wrote and (heard := owner.hear()):
            status = heard
            self._history.refresh()
            self._clock.borrow(status.clock_origin_s)
        elif owner.is_silent:
            status = status.lost(_SILENT)
        self.status = self._latest = status
        if owner.is_able:
            self._stand_by()

    def _stand_by(self) -> None:
        """While the other process has no fix, try our own source. If that works, offer to take over."""
        if self.status.fresh_fix:
            self._working_s = self._clock.uptime_s()
            self._close_receiver()
        elif self._clock.uptime_s() > self._working_s + _DEAD_AFTER_S:
            self._receiver = self._receiver or Receiver(self._spec, self._clock)
            for _ in self._receiver.take():
                pass
        is_working = self._receiver is not None and self._receiver.is_working
        self._owner.offer(is_working)
        if is_working and self._owner.is_silent:  # a suspended process can't hand over, so stand in for it
            self._start_tracking()

    def _close_receiver(self) -> None:
        if self._receiver:
            self._receiver.close()
        self._receiver = None
