"""One operator at one terminal. The screen asks it what to show, and tells it what the operator wants."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from ..check.doubts import doubt_about
from ..contests.amateur.bands import band_label
from ..contests.log import Entry, Log
from ..contests.qso import Qso
from ..contests.rulebook.rules import Rules
from ..contests.scorer import Scorer
from ..errors import GridhopError
from ..folders import is_demo
from ..logbook.searching import FoundQso
from ..station.digital import DigitalState
from ..station.gps_status import GpsStatus
from ..station.notifications import OF_A_SPOT, Level, Message
from ..station.own_grid import OwnGrid
from ..station.pace import Stay, stays
from ..station.parking import OwnPlace
from ..station.repairs import Repairs
from ..station.station import Station
from ..storage.records import SpotsUnderWay
from ..storage.schema import GridEvent
from .acts import Desk
from .beaconing import Beaconing
from .current import CurrentQso
from .draft.draft import Draft
from .draft.typed import Resume
from .drafting import Drafting, Entered
from .edits import Edits
from .grid_orders import GridOrders
from .history import History
from .jobs import Jobs
from .known import KnownCalls
from .own_places import OwnPlaces
from .restoring import Restorable, restorables
from .seat_keeper import SeatKeeper, seat_as_left
from .seat_orders import SeatOrders
from .tuner import Tuner

if TYPE_CHECKING:
    from .plan_orders import PlanOrders
    from .spotting import Spotting

_CLOCKS_DIFFER = timedelta(minutes=10)


class OperatorSession:
    """`station` and `live_log` are for the rest of this folder. The screen never reaches into them."""

    def __init__(self, station: Station) -> None:
        self.station, self.live_log = station, station.live_log
        seat = seat_as_left(station)
        self.known = KnownCalls(station)
        self.tuner = Tuner(station, seat)
        self.radios, self.skeds = self.tuner.radios, station.skeds
        self.permissions = station.permissions
        self.current = CurrentQso(station, self.tuner, self.known, seat.settings, seat.half_typed)
        self.plans = station.plans
        self._desk = desk = Desk(station, self.tuner, self.current)
        self._history, self.seat_keeper = History(desk), SeatKeeper(desk)
        self.drafting, self.beaconing = Drafting(desk, self._history), Beaconing(station, self.tuner, self._history)
        self.grid_orders, self.seat_orders = GridOrders(desk, self._history), SeatOrders(desk, self._history)
        self.repairs, self.jobs = Repairs(self.live_log), Jobs(station)
        self.edits = Edits(desk, self.drafting, self._history)
        self.own_places = OwnPlaces(station, self.current, self.seat_orders)
        self.spots: Spotting | None = None
        _tell_of_lost_spots(station)
        if _has_spot_links(station) or is_demo(str(station.file.path)):
            self.use_spots()
        self.tick()

    @property
    def plan_orders(self) -> "PlanOrders":
        from .plan_orders import PlanOrders  # most logs have no plan, and start sooner without

        return PlanOrders(self._desk, self._history)

    @property
    def rules(self) -> Rules:
        return self.live_log.rules

    @property
    def entry(self) -> Entry:
        return self.live_log.entry

    @property
    def without_qsos(self) -> Log:
        return self.live_log.without_qsos

    @property
    def scorer(self) -> Scorer:
        return self.live_log.scorer

    @property
    def is_practice(self) -> bool:
        return self.live_log.is_practice

    @property
    def draft(self) -> Draft:
        return self.current.draft

    @property
    def qsos(self) -> list[Qso]:
        return self.live_log.qsos

    @property
    def last_logged(self) -> Qso | None:
        """The last QSO typed at this terminal, as it now stands."""
        return self.live_log.last_logged

    @property
    def last_qso(self) -> Qso | None:
        """The same, but a terminal that has logged none gets the log's latest."""
        return self.last_logged or self.station.last_qso

    @property
    def operators(self) -> Collection[str]:
        """Of the QSOs in the log."""
        return self.live_log.operators

    @property
    def is_busy(self) -> bool:
        """With a large change to the log."""
        return self.live_log.is_busy

    @property
    def grid(self) -> str:
        return self.station.own_grid.grid

    @property
    def own_grid(self) -> OwnGrid:
        return self.station.own_grid

    @property
    def own_place(self) -> OwnPlace | None:
        return self.station.grid_keeper.parking.place(self.own_grid)

    @property
    def is_place_rough(self) -> bool:
        """Then so is every bearing from it."""
        return not ((place := self.own_place) and place.is_sure)

    @property
    def grid_changes(self) -> Sequence[GridEvent]:
        return self.station.grid_history.events

    @property
    def gps(self) -> GpsStatus:
        return self.station.gps.status

    @property
    def clock_offset_s(self) -> float:
        """How far GPS time is ahead of the system clock, while it is in use."""
        return self.station.clock.offset_s

    @property
    def is_clock_doubtful(self) -> bool:
        """For a rover, whose computer may have no clock chip, until the GPS that would check it has a fix."""
        is_waiting = self.scorer.terms.rover and self.gps.is_in_use and not self.gps.fresh_fix
        return is_waiting and not self.station.clock.is_checked

    @property
    def wsjtx(self) -> DigitalState | None:
        return self.station.wsjtx.state

    def now(self) -> datetime:
        return self.station.now()

    def uptime_s(self) -> float:
        """For how long something has been shown. Unlike `now`, it never steps."""
        return self.station.clock.uptime_s()

    def signs_of_life(self) -> object:
        """Changes when something happens that should show at once. Whatever it misses shows a moment later."""
        radios = self.radios
        devices = self.gps, self.wsjtx, radios.sending, radios.fldigi and radios.fldigi.received
        links = [link.state for link in radios.links.values()], radios.rotator and radios.rotator.azimuth_deg
        return self.live_log.revision, self.now().minute, self.own_grid.locator, self.tuner.tuning, devices, links

    def use_spots(self) -> "Spotting":
        """Nothing of them is loaded until a link is turned on, or a command needs them."""
        from .spotting import Spotting

        self.spots = self.spots or Spotting(self._desk, self.drafting, self.known, self.own_places)
        return self.spots

    def stays(self) -> list[Stay]:
        return stays(self.station)

    def doubt_about(self, qso: Qso) -> str:
        """What is probably miscopied in a QSO, logged or being typed; "" if nothing."""
        doubt = doubt_about(qso, self.without_qsos, self.live_log.qsos_with(qso.call))
        planned = (each.call for each in (*self.skeds.all, *self.plans.theirs.values()))
        if not doubt and self.rules.is_contest and f"{qso.call}/R" in planned:
            return f"the plan has {qso.call}/R. Is /R missing?"
        return doubt

    def marks_new_grids(self, band: str) -> bool:
        return self.station.memory.marks_new_grids(band)

    def is_never_worked(self, grid: str, band: str) -> bool:
        return self.station.memory.is_never_worked(grid, band)

    def find(self, words: Sequence[str], most: int) -> list[FoundQso]:
        """In all logs. It may take a while, so call it in a thread."""
        return self.station.memory.other_logs.search(words, most)

    def take_notifications(self) -> list[Message]:
        return self.station.notifications.take()

    def tick(self) -> None:
        """Call every TICK_S."""
        self.station.tick()
        self.tuner.follow_radios((self.draft.call or "the half-typed QSO") if self.draft.is_begun else "")
        while self.known.problems:
            self.station.notifications.tell(self.known.problems.pop(), Level.WARNING)
        self.own_places.tick()
        self.beaconing.tick()
        if self.spots:
            self.spots.tick()
        self.current.settle()
        self._save()

    def work(self) -> bool:
        """Score a little more of a large log that has changed. From the first call on, that is done only here."""
        self.known.load()
        self.live_log.works_in_slices = True
        return self.live_log.work()

    def typed_unseen(self) -> None:
        """Keys are coming from an operator who has not yet seen the half-typed QSO that a restart brought back."""
        typing = self.draft.typing
        self.draft.set(replace(typing, resume=min(typing.resume, Resume.IF_UNFINISHED)))

    def log(self, *, force: bool = False) -> Entered:
        logged = self.drafting.log(force=force)
        if doubted := next(filter(self.doubt_about, logged.qsos), None):
            self.drafting.ask_to_check(doubted, self.doubt_about(doubted))
        elif self.tuner.awaits_the_rig and logged.qsos:
            qso = logged.qsos[0]
            self.drafting.ask_to_check(qso, f"on {band_label(qso.band)} {qso.mode}, before the rig had answered")
        elif ahead := next((qso for qso in logged.qsos if self._is_ahead(qso)), None):
            self.drafting.ask_to_check(ahead, f"{ahead.time:%Y-%m-%d %H%M} is still to come. Times are UTC")
        self.own_places.tick()
        self._save()
        return logged

    def undo(self) -> str | None:
        """Gives the label of what it took back. While a QSO is being typed, it never touches the log."""
        is_typing = self.draft.is_begun
        label = self._history.undo(may_touch_log=not is_typing)
        self.current.settle()
        return self.drafting.undo_all_typing() if is_typing and label is None else label

    def redo(self) -> str | None:
        label = self._history.redo()
        self.current.settle()
        return label

    def restorables(self) -> list[Restorable]:
        return restorables(self.station)

    def restore(self, restorable: Restorable) -> None:
        """One that was in the log goes straight back. Any other goes in the entry, with its old time and band."""
        if restorable.unlogged is None:
            self.repairs.undelete(restorable.qso)
        elif any(each.token == restorable.unlogged.token for each in self.station.set_aside.all()):
            self.drafting.restore(restorable.unlogged)
        else:
            raise GridhopError(f"{restorable.text} has been brought back already")

    def can_quit(self) -> bool:
        """False if there are QSOs that no disk has taken."""
        self.live_log.save_unsaved()
        return self.live_log.backlog.is_on_a_disk

    def close(self) -> str:
        """Gives what the operator must still be told, if anything."""
        self.radios.close()
        if not self.station.is_closed and not self._save() and self.draft.is_begun:
            self.current.set_aside("interrupted")  # which can go in a rescue file
        self.station.close()
        unsent = [
            *(self.spots.outbox.unsent if self.spots else ()),
            *(self.station.aprs.unsent if self.station.aprs else ()),
        ]
        return "\n".join(filter(None, [*unsent, self.jobs.close(), self.station.unsaved_notice()]))

    def _is_ahead(self, qso: Qso) -> bool:
        """Before a contest, any time in it is only a trial."""
        has_begun = not self.rules.is_contest or self.without_qsos.expected_period.start <= self.now()
        return has_begun and qso.time > self.now() + _CLOCKS_DIFFER

    def _save(self) -> bool:
        """Put the position in the log, so that a restart resumes it."""
        self._history.save()
        return self.seat_keeper.save()


def _tell_of_lost_spots(station: Station) -> None:
    """Those that were still waiting when their process ended."""
    for key in station.file.notes.all(SpotsUnderWay):
        from ..station.unsent_spots import UnsentSpots

        is_anothers = key != str(station.live_log.seat) and (
            station.locks.is_seat_taken(int(key)) if key.isdecimal() else station.locks.is_held_elsewhere(key)
        )
        if not is_anothers and (left := UnsentSpots(station.file, key).take_left()):
            station.notifications.tell(left, Level.WARNING, OF_A_SPOT)


def _has_spot_links(station: Station) -> bool:
    """Here, or at a terminal that is already open."""
    equipment, held = station.equipment, map(station.locks.is_held_elsewhere, ("cluster", "POTA", "WWFF"))
    return bool(equipment.cluster or equipment.spots.pota or equipment.spots.wwff or station.aprs or any(held))
