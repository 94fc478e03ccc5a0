"""The running station: one process's view of a log, with the GPS and WSJT-X unless another process has them.

Everything here runs in the caller's thread. Devices have threads of their own, and `tick` collects what they found.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Self

from ..contests.qso import Qso
from ..diagnostics import record, unexpected
from ..gps.clock import Clock
from ..gps.fix import GpsState
from ..gps.sources import check_spec
from ..logbook.backups import Backups
from ..logbook.locks import Locks
from ..logbook.schema import Cause
from ..logbook.store import NO_SEAT, LogFile, NotSavedError
from ..text import counted, plain
from .device_owner import DeviceOwner
from .digital import Digital, DigitalState
from .equipment import Equipment
from .gps_status import GpsStatus
from .live_log import LiveLog
from .navigator import Navigator
from .notifications import Level, Notifications
from .set_aside import SetAside
from .skeds import Skeds

TICK_S = 0.25

_NO_GPS = GpsStatus(GpsState.OFF, "No GPS in use")


class Station:
    def __init__(self, path: Path, equipment: Equipment, *, seated: bool = True, clock: Clock | None = None) -> None:
        """One that is not `seated` has no operator, and takes no terminal number."""
        check_spec(equipment.gps)
        self.equipment = equipment
        self.file = LogFile.open(path)
        self.locks = Locks(self.file.path)
        self.notifications = Notifications()
        self.uptime_s = (clock := clock or Clock()).uptime_s
        self.navigator = Navigator(self.file, clock)
        self.live_log = LiveLog(self.file, self.locks.take_seat() if seated else NO_SEAT, self.navigator.now)
        self.backups = Backups(self.file, equipment.backup_folder, self.locks)
        self.skeds = Skeds(self.live_log)
        self.set_aside = SetAside(self.file)
        self.gps_owner = DeviceOwner("gps", self.file, self.locks, able=equipment.gps.strip().lower() != "none")
        self.digital_state: DigitalState | None = None
        self._wsjtx_owner = DeviceOwner("wsjtx", self.file, self.locks, able=equipment.wsjtx is not None)
        self._digital: Digital | None = None
        self._announced_events, self._announced_grid = len(self.navigator.events), self.navigator.grid[:4]
        self._seen_revision = self.live_log.revision
        self._is_rover = self.live_log.scorer.terms.rover
        self._bugs_told: set[str] = set()
        self.is_closed = False
        if self.file.rules_notice:
            self.notifications.tell(self.file.rules_notice, Level.WARNING)
        self.tick()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def now(self) -> datetime:
        return self.navigator.now().replace(microsecond=0)

    def tick(self) -> None:
        """Call every TICK_S."""
        others_wrote = False
        with self._carrying_on("reading the log"):
            others_wrote = self.file.written_by_others()
            self.live_log.tick(others_wrote=others_wrote)
            if others_wrote:
                self.skeds.refresh()
            self._secure_seat()
        with self._carrying_on("following the GPS"):
            self._follow_log()
            self._tick_gps(others_wrote)
            self._announce_grid()
        with self._carrying_on("following WSJT-X"):
            self._tick_wsjtx(others_wrote)
        with self._carrying_on("saving"):
            self.set_aside.tick()
            self.backups.tick()

    def close(self) -> None:
        if self.is_closed:
            return
        self.is_closed = True
        if self._digital:
            self._digital.close()
        self.navigator.close()
        if self.live_log.unsaved:
            self.live_log.save_unsaved()
        self.set_aside.tick()
        self.backups.close()
        self.file.close()
        self.locks.release_all()

    def unsaved_notice(self) -> str:
        """For after `close`: what became of the QSOs that the log file never took."""
        live_log = self.live_log
        wal = f"Part of the log is still in {self.file.path}-wal: keep that file with it until you next open it."
        lines = [] if self.file.stands_alone else [wal]
        if not live_log.unsaved:
            return "".join(map(plain, lines))
        if live_log.rescue.path:
            fate = f"They are kept in {live_log.rescue.path}, and go into the log when you next open it."
        else:
            fate = "No disk would take them, so write them down:"
        qsos = (
            f"{qso.time:%Y-%m-%d %H%M} {qso.band} {qso.mode} sent {' '.join(qso.sent.values())} "
            f"to {qso.call}, got {' '.join(qso.received.values())}"
            for qso in live_log.unsaved
        )
        lines += [f"{counted(len(live_log.unsaved), 'QSO')} not saved: {live_log.trouble}. {fate}", *qsos]
        return "\n".join(map(plain, lines))

    @property
    def last_qso(self) -> Qso | None:
        scored = self.live_log.scorer.scored
        return scored[-1][0] if scored else None

    @contextmanager
    def _carrying_on(self, doing: str) -> Iterator[None]:
        """One part's trouble must not stop the others, nor the Enter that waits for a tick."""
        try:
            yield
        except NotSavedError as error:
            record(doing, error)
        except Exception as error:
            if (line := unexpected(doing, error)) not in self._bugs_told:
                self._bugs_told.add(line)
                self.notifications.tell(line, Level.DANGER)

    def _secure_seat(self) -> None:
        """Terminals that began on a read-only card all took seat 1, and would share its serials once it is not."""
        seat = self.live_log.seat
        if seat != NO_SEAT and not self.locks.holds_seat(seat):
            self.live_log.seat = self.locks.take_seat()

    def _follow_log(self) -> None:
        if self.live_log.revision == self._seen_revision:
            return
        self._seen_revision = self.live_log.revision
        if self._is_rover != self.live_log.scorer.terms.rover:
            self._is_rover = not self._is_rover
            self.navigator.restart(rover=self._is_rover, last_qso=self.last_qso)
        if self.last_qso:
            self.navigator.note_qso(self.last_qso)

    def _tick_gps(self, others_wrote: bool) -> None:
        owner, navigator = self.gps_owner, self.navigator
        if owner.take_if_free():
            navigator.follow(self.equipment.gps, rover=self._is_rover, last_qso=self.last_qso)
        navigator.tick(others_wrote=others_wrote)
        if owner.is_mine:
            owner.report(navigator.gps_status, GpsStatus.to_note)
        elif not owner.is_anothers:
            navigator.told(_NO_GPS)
        elif others_wrote and (note := owner.hear()):
            navigator.told(GpsStatus.from_note(note))
        elif owner.is_silent:
            navigator.told_nothing()

    def _tick_wsjtx(self, others_wrote: bool) -> None:
        owner = self._wsjtx_owner
        if owner.take_if_free() and self.equipment.wsjtx:
            self._digital = Digital(
                self.equipment.wsjtx, self.live_log, self.navigator, self.notifications, self.set_aside
            )
        if self._digital:
            self._digital.tick()
            self.digital_state = self._digital.state
            owner.report(self.digital_state, asdict)
        elif not owner.is_anothers:
            self.digital_state = None
        elif others_wrote and (note := owner.hear()):
            self.digital_state = DigitalState.from_note(note)

    def _announce_grid(self) -> None:
        events = self.navigator.events
        for event in events[self._announced_events :]:
            grid, before = event.grid[:4], self._announced_grid
            self._announced_grid = grid
            if grid == before or event.cause is not Cause.GPS or not self.live_log.rules.has_grids:
                continue
            if not self._is_rover:
                self.notifications.tell(
                    f"The GPS puts you in {grid}. It stays your grid; :grid changes it", Level.BANNER
                )
            elif not before:
                self.notifications.tell(f"You are in {grid}", Level.BANNER)
            elif any(grid == worked_from for worked_from, _ in self.live_log.scorer.tallies):
                self.notifications.tell(f"BACK IN {grid}: its dupes count again", Level.BANNER)
            else:
                self.notifications.tell(f"NEW GRID {grid}: everyone is new again", Level.BANNER)
        self._announced_events = len(events)
