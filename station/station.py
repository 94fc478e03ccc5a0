"""The running station: one process's view of a log, with the GPS and WSJT-X unless another process has them.

Everything here runs in the caller's thread. Devices have threads of their own, and `tick` collects what they found.
"""

from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Self

from ..contests.qso import Qso
from ..gps.clock import Clock
from ..gps.fix import GpsState
from ..gps.sources import check_spec
from ..logbook.backups import Backups
from ..logbook.locks import Locks
from ..logbook.schema import Cause
from ..logbook.store import NO_SEAT, LogFile, NotSavedError
from ..text import counted, plain
from .device_owner import Duty
from .digital import Digital, DigitalState
from .equipment import Equipment
from .gps_status import Whereabouts
from .live_log import Ledger
from .navigator import Navigator
from .notifications import Level, News

TICK_S = 0.25

_NO_GPS = Whereabouts(GpsState.OFF, "No GPS in use")


class Station:
    def __init__(self, path: Path, equipment: Equipment, *, seated: bool = True, clock: Clock | None = None) -> None:
        """One that is not `seated` has no operator, and takes no terminal number."""
        check_spec(equipment.gps)
        self.equipment = equipment
        self.file = LogFile.open(path)
        self.locks = Locks(self.file.path)
        self.news = News()
        self.navigator = Navigator(self.file, clock or Clock())
        self.ledger = Ledger(self.file, self.locks.take_seat() if seated else NO_SEAT, self.navigator.now)
        self.backups = Backups(self.file, equipment.backup_folder, self.locks)
        self.skeds = self.file.skeds()
        self.outside_writes = 0  # rises when another process has written to the log
        self.gps_duty = Duty("gps", self.file, self.locks, able=equipment.gps.strip().lower() != "none")
        self.digital_state: DigitalState | None = None
        self._wsjtx_duty = Duty("wsjtx", self.file, self.locks, able=equipment.wsjtx is not None)
        self._digital: Digital | None = None
        self._announced_events, self._announced_grid = len(self.navigator.events), self.navigator.grid[:4]
        self._seen_revision = self.ledger.revision
        self._is_rover = self.ledger.scorer.terms.rover
        self._closed = False
        if self.file.rules_notice:
            self.news.tell(self.file.rules_notice, Level.WARNING)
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
        with suppress(NotSavedError):  # a log that can't even be read just now must not stop the GPS
            others_wrote = self.file.written_by_others()
            self.ledger.tick(others_wrote=others_wrote)
            if others_wrote:
                self.outside_writes += 1
                self.skeds = self.file.skeds()
        self._secure_seat()
        self._follow_log()
        self._tick_gps(others_wrote)
        self._tick_wsjtx(others_wrote)
        self._announce_grid()
        self.backups.tick()

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        if self._digital:
            self._digital.close()
        self.navigator.close()
        if self.ledger.unsaved:
            self.ledger.save_unsaved()
        self.backups.close()
        self.file.close()
        self.locks.release_all()

    def unsaved_notice(self) -> str:
        """For after `close`: what became of the QSOs that the log file never took."""
        ledger = self.ledger
        wal = f"Part of the log is still in {self.file.path}-wal: keep that file with it until you next open it."
        lines = [] if self.file.stands_alone else [wal]
        if not ledger.unsaved:
            return "".join(map(plain, lines))
        if ledger.rescue.path:
            fate = f"They are kept in {ledger.rescue.path}, and go into the log when you next open it."
        else:
            fate = "No disk would take them, so write them down:"
        qsos = (
            f"{qso.time:%Y-%m-%d %H%M} {qso.band} {qso.mode} sent {' '.join(qso.sent.values())} "
            f"to {qso.call}, got {' '.join(qso.received.values())}"
            for qso in ledger.unsaved
        )
        lines += [f"{counted(len(ledger.unsaved), 'QSO')} not saved: {ledger.trouble}. {fate}", *qsos]
        return "\n".join(map(plain, lines))

    @property
    def last_qso(self) -> Qso | None:
        scored = self.ledger.scorer.scored
        return scored[-1][0] if scored else None

    def _secure_seat(self) -> None:
        """Terminals that began on a read-only card all took seat 1, and would share its serials once it is not."""
        seat = self.ledger.seat
        if seat != NO_SEAT and not self.locks.holds_seat(seat):
            self.ledger.seat = self.locks.take_seat()

    def _follow_log(self) -> None:
        if self.ledger.revision == self._seen_revision:
            return
        self._seen_revision = self.ledger.revision
        if self._is_rover != self.ledger.scorer.terms.rover:
            self._is_rover = not self._is_rover
            self.navigator.restart(rover=self._is_rover, last_qso=self.last_qso)
        if self.last_qso:
            self.navigator.note_qso(self.last_qso)

    def _tick_gps(self, others_wrote: bool) -> None:
        duty, navigator = self.gps_duty, self.navigator
        if duty.take_if_free():
            navigator.follow(self.equipment.gps, rover=self._is_rover, last_qso=self.last_qso)
        navigator.tick(others_wrote=others_wrote)
        if duty.is_mine:
            duty.report(navigator.whereabouts, Whereabouts.to_note)
        elif not duty.is_anothers:
            navigator.told(_NO_GPS)
        elif others_wrote and (note := duty.hear()):
            navigator.told(Whereabouts.from_note(note))
        elif duty.is_silent:
            navigator.told_nothing()

    def _tick_wsjtx(self, others_wrote: bool) -> None:
        duty = self._wsjtx_duty
        if duty.take_if_free() and self.equipment.wsjtx:
            self._digital = Digital(self.equipment.wsjtx, self.ledger, self.navigator, self.news)
        if self._digital:
            self._digital.tick()
            self.digital_state = self._digital.state
            duty.report(self.digital_state, asdict)
        elif not duty.is_anothers:
            self.digital_state = None
        elif others_wrote and (note := duty.hear()):
            self.digital_state = DigitalState.from_note(note)

    def _announce_grid(self) -> None:
        events = self.navigator.events
        for event in events[self._announced_events :]:
            grid, before = event.grid[:4], self._announced_grid
            self._announced_grid = grid
            if grid == before or event.cause is not Cause.GPS or not self.ledger.heading.rules.has_grids:
                continue
            if not self._is_rover:
                self.news.tell(f"The GPS puts you in {grid}. It stays your grid; :grid changes it", Level.BANNER)
            elif not before:
                self.news.tell(f"You are in {grid}", Level.BANNER)
            elif any(grid == worked_from for worked_from, _ in self.ledger.scorer.tallies):
                self.news.tell(f"BACK IN {grid}: its dupes count again", Level.BANNER)
            else:
                self.news.tell(f"NEW GRID {grid}: everyone is new again", Level.BANNER)
        self._announced_events = len(events)
