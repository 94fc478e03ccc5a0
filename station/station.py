"""The running station: one process's view of a log, with the GPS and WSJT-X unless another process has them.

Everything here runs in the caller's thread. Devices have threads of their own, and `tick` collects what they found.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from types import UnionType
from typing import TYPE_CHECKING, Any, Self

from ..contests.amateur.references import stored_references
from ..contests.qso import REFERENCES, Qso
from ..diagnostics import record, unexpected
from ..gps.clock import Clock
from ..gps.sources import check_spec
from ..storage.backups import Backups
from ..storage.locks import Locks
from ..storage.store import NO_SEAT, LogFile, NotSavedError
from ..text import counted, plain
from .announcer import Announcer
from .clock import StationClock
from .digital import Digital, DigitalState
from .equipment import Equipment
from .gps import Gps
from .grid_history import GridHistory
from .grid_keeper import GridKeeper
from .live_log import LiveLog
from .memory import StationMemory
from .notifications import Level, Notifications
from .own_grid import OwnGrid
from .permissions import Permissions
from .plans import Plans
from .set_aside import SetAside
from .shared_job import HeldJob, SharedJob, State
from .skeds import Skeds
from .spot_links import SpotLinks
from .unproven import Unproven

if TYPE_CHECKING:
    from .aprs import Aprs

TICK_S = 0.25


class Station:
    def __init__(self, path: Path, equipment: Equipment, *, seated: bool = True, clock: Clock | None = None) -> None:
        """One that is not `seated` has no operator, and takes no terminal number."""
        check_spec(equipment.gps)
        self.equipment = equipment
        self.file = LogFile.open(path)
        self.locks = Locks(self.file.path)
        self.notifications = Notifications()
        self.clock = StationClock(self.file, clock or Clock())
        self.live_log = LiveLog(
            self.file, self.locks.take_seat() if seated else NO_SEAT, self.clock.now, self.notifications
        )
        self.backups = Backups(self.file, equipment.backup_folder, self.locks)
        self.grid_history = GridHistory(self.file)
        self.plans = Plans(self.file)
        self.skeds, self.memory = Skeds(self.live_log, self.plans), StationMemory(self.live_log)
        self.set_aside = SetAside(self.live_log, self.clock)
        self.gps = Gps(equipment.gps, self.file, self.locks, self.clock, self.grid_history, self.notifications)
        self.grid_keeper = GridKeeper(self.file, self.clock, self.grid_history, self.gps, self.last_qso)
        self.unproven = Unproven(self.live_log, self.clock, self.gps, self.grid_keeper)
        self._announcer = Announcer(self.grid_history, self.live_log, self.notifications)
        self.permissions, self.spot_links = Permissions(self.live_log), SpotLinks()
        self._shared: list[SharedJob[Any]] = []
        self.wsjtx = self.share("wsjtx", DigitalState, equipment.wsjtx and partial(Digital, equipment.wsjtx, self))
        self.aprs: Aprs | None = None
        self._seen_revision = -1
        self._bugs_told: set[str] = set()
        self._failure = ""
        self.is_closed = False
        if self.file.rules_notice:
            self.notifications.tell(self.file.rules_notice, Level.WARNING)
        self.tick()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def own_grid(self) -> OwnGrid:
        return self.grid_keeper.own

    def now(self) -> datetime:
        return self.clock.now().replace(microsecond=0)

    def share(
        self,
        name: str,
        kind: type[State],
        start: Callable[[], HeldJob[State]] | None,
        orders: type | UnionType | None = None,
    ) -> SharedJob[State]:
        """A job that is ticked and closed with the station."""
        self._shared.append(SharedJob(name, kind, self, start, orders))
        return self._shared[-1]

    def join_aprs(self) -> "Aprs":
        """Its modules are loaded only once this process or another has a link."""
        from .aprs import Aprs

        self.aprs = self.aprs or Aprs(self)
        return self.aprs

    def tick(self) -> None:
        """Call every TICK_S."""
        others_wrote = False
        with self._carrying_on("reading the log"):
            others_wrote = self.file.written_by_others()
            self.live_log.tick(others_wrote=others_wrote)
            if others_wrote:
                self.skeds.refresh()
                self.plans.refresh()
                self.memory.refresh()
                self.permissions.refresh()
                self.grid_history.refresh()
                self.grid_keeper.parking.refresh()
            self._secure_seat()
        with self._carrying_on("following the GPS"):
            self._follow_log()
            self.gps.tick(others_wrote=others_wrote)
        with self._carrying_on("keeping the own grid"):
            self.grid_keeper.tick()
            self._announcer.tick(self.own_grid, has_fix=self.gps.fix is not None)
            self.unproven.tick(others_wrote=others_wrote)
        with self._carrying_on("following APRS"):
            equipment = self.equipment
            if not self.aprs and (equipment.kiss or equipment.aprs_is or self.locks.is_held_elsewhere("aprs")):
                self.join_aprs()
        with self._carrying_on("following the plan"):
            self.follow_plan()
        for shared in self._shared:
            with self._carrying_on(f"following the {shared.name}"):
                shared.tick(others_wrote=others_wrote)
        if self.aprs:
            with self._carrying_on("following APRS"):
                self.aprs.tick()
        with self._carrying_on("saving"):
            with self.file.without_waiting():
                self.grid_history.save()
            self.set_aside.tick()
            self.backups.tick()
            self.memory.other_logs.tick()

    def follow_plan(self) -> None:
        if self.plans.ours.stops:
            references = stored_references(self.live_log.entry.sent.get(REFERENCES, ""))
            last = next(reversed(self.live_log.scorer.scored), None)
            self.plans.follow(self.now(), self.gps.status, self.own_grid, references, last)

    def close(self) -> None:
        if self.is_closed:
            return
        self.is_closed = True
        for shared in self._shared:
            shared.close()
        self.gps.close()
        self.grid_history.save()
        self.grid_keeper.save()
        self._failure = self.live_log.close()
        self.set_aside.tick()
        self.backups.close()
        self.file.close()
        self.locks.release_all()
        self.memory.other_logs.close()

    def unsaved_notice(self) -> str:
        """For after `close`: what became of the QSOs that the log file never took."""
        live_log = self.live_log
        wal = f"Part of the log is still in {self.file.path}-wal: keep that file with it until you next open it."
        lines = [line for line in ("" if self.file.stands_alone else wal, self._failure) if line]
        if not live_log.unsaved:
            return "\n".join(map(plain, lines))
        if live_log.backlog.is_on_a_disk:
            fate = f"They are kept in {live_log.backlog.rescue.folder}, and go into the log when you next open it."
        else:
            fate = "No disk would take them, so write them down:"
        qsos = (
            f"{qso.time:%Y-%m-%d %H%M} {qso.band} {qso.mode} sent {' '.join(qso.sent.values())} "
            f"to {qso.call}, got {' '.join(qso.received.values())}"
            for qso in live_log.unsaved
        )
        lines += [f"{counted(len(live_log.unsaved), 'QSO')} not saved: {live_log.backlog.trouble}. {fate}", *qsos]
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
        self.grid_keeper.is_rover = self.live_log.scorer.terms.rover
        self.grid_keeper.note_qso(self.last_qso)
        self.gps.follow_log(self.last_qso, rover=self.grid_keeper.is_rover)
