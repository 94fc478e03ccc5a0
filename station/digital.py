"""WSJT-X as the log sees it: its QSOs are entered, and its decodes are judged from the grid we are in."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Protocol

from ..contests.amateur.calls import signs_rover
from ..contests.amateur.modes import logged_mode
from ..contests.qso import GRID, Qso
from ..contests.scoring.verdict import Status
from ..gps.locator import is_grid
from ..radio.link import Address
from ..radio.wsjtx import Decode, LoggedQso, Mark, Wsjtx
from ..radio.wsjtx_facts import with_facts
from ..storage.store import NO_SEAT
from .clock import StationClock
from .gps import Gps
from .live_log import LiveLog
from .memory import StationMemory
from .notifications import Level, Notifications
from .own_grid import OwnGrid
from .set_aside import SetAside
from .unproven import Unproven
from .unusable_qsos import UnusableQsos, why_unusable

_MOST_LISTED = 40
_OTHER_CLOCK = timedelta(minutes=10)  # no QSO takes so long, so a larger difference is one between clocks


@dataclass(frozen=True, slots=True)
class Wanted:
    """A decoded station that would count."""

    call: str
    grid: str
    band: str
    snr_db: int
    is_multiplier: bool
    is_new_grid: bool = False  # never worked on this band, in any log


@dataclass(frozen=True, slots=True)
class LastFromWsjtx:
    call: str
    band: str
    time: datetime


@dataclass(frozen=True, slots=True)
class DigitalState:
    ok: bool
    detail: str
    settled: bool
    warning: str
    wanted: tuple[Wanted, ...]
    not_logged: str = ""  # an alert about QSOs that were set aside
    bands: tuple[str, ...] = ()  # those that its instances are on
    last_logged: LastFromWsjtx | None = None


class Parts(Protocol):
    """What it needs of the station."""

    live_log: LiveLog
    memory: StationMemory
    notifications: Notifications
    set_aside: SetAside
    clock: StationClock
    gps: Gps
    unproven: Unproven

    @property
    def own_grid(self) -> OwnGrid: ...


class Digital:
    def __init__(self, address: Address, station: Parts) -> None:
        self._wsjtx = Wsjtx(address)
        self._station, self._live_log = station, station.live_log
        self._notifications = station.notifications
        self._unusable = UnusableQsos(station.set_aside)
        self._judged: object = None
        self._last_logged: LastFromWsjtx | None = None
        self._wanted: tuple[Wanted, ...] = ()

    @property
    def state(self) -> DigitalState:
        link = self._wsjtx.state
        news = self._wsjtx.warning, self._wanted, self._unusable.alert, self._wsjtx.bands, self._last_logged
        return DigitalState(link.ok, link.detail, link.settled, *news)

    def tick(self) -> None:
        self._wsjtx.set_grid(self._station.own_grid.locator)
        self._take_qsos()
        self._unusable.tick(self._station.clock.now())
        known = self._station.memory.other_logs.overview
        inputs = (self._wsjtx.decodes, self._live_log.revision, self._station.own_grid.grid, known)
        if inputs != self._judged:
            self._judged = inputs
            self._judge(inputs[0])

    def close(self) -> None:
        self._wsjtx.close()
        self._take_qsos()

    def _take_qsos(self) -> None:
        for logged in self._wsjtx.take_qsos():
            qso, changes = self._to_qso(logged)
            if why := why_unusable(logged, self._live_log.entry.call, is_contest=self._live_log.rules.is_contest):
                self._unusable.add(why, qso, self._station.clock.now())
                continue
            # The client forgets what it has passed on when we restart; the log does not.
            if any(
                (old.time, old.band) == (qso.time, qso.band) and qso.grid in ("", old.grid)
                for old in self._live_log.qsos_with(qso.call)
            ):
                continue
            qso = self._with_a_likely_grid(qso)
            is_our_time = abs(qso.time - self._station.clock.now()) < _OTHER_CLOCK
            saved = self._station.unproven.log([qso], seat=NO_SEAT, by_our_clock=is_our_time)
            self._last_logged = LastFromWsjtx(qso.call, qso.band, qso.time)
            here = self._station.own_grid.grid
            if here and (sent := qso.sent.get("grid", "")[: len(here)]) and sent != here:
                self._notifications.tell(f"WSJT-X sent {sent} to {qso.call}, but you are in {here}", Level.WARNING)
            elif qso.guessed:
                text = f"WSJT-X logged {qso.call} with no grid. {qso.received[GRID]} is marked as a guess"
                self._notifications.tell(text, Level.WARNING)
            elif self._live_log.rules.has_grids and self._live_log.rules.is_contest and not is_grid(qso.grid):
                self._notifications.tell(
                    f"WSJT-X logged {qso.call} with {qso.grid or 'nothing'} for a grid: edit it", Level.WARNING
                )
            elif logged.complaint or changes or not logged.time:
                remark = logged.complaint or "; ".join(changes) or "it has no time, so it is timed now"
                self._notifications.tell(f"Logged {qso.call} from WSJT-X: {remark}", Level.WARNING)
            elif saved and not self._station.own_grid.is_confirmed:
                self._notifications.tell(f"Logged {qso.call} from WSJT-X, but {here} is not confirmed", Level.WARNING)
            elif saved:
                self._notifications.tell(f"Logged {qso.call} from WSJT-X")

    def _to_qso(self, logged: LoggedQso) -> tuple[Qso, list[str]]:
        entry, fix = self._live_log.entry, self._station.gps.fix
        own = self._station.own_grid  # FT8 sends only the square, and a distance needs the whole locator
        is_part = len(logged.my_grid) < len(own.grid) and own.grid.startswith(logged.my_grid.upper())
        qso = Qso(
            time=self._by_our_clock(logged.time) if logged.time else self._station.clock.now().replace(microsecond=0),
            band=logged.band,
            mode=logged.mode or "DG",
            call=logged.call,
            sent=entry.sent,
            received={},
            my_call=entry.call,
            frequency_hz=logged.frequency_hz,
            position=fix and fix.position,
            error_m=fix and fix.error_m,
        )
        return with_facts(qso, logged, own.locator if is_part else logged.my_grid, self._live_log.rules)

    def _with_a_likely_grid(self, qso: Qso) -> Qso:
        """WSJT-X logs none if the operator answered a message that had none. Without one, the QSO scores nothing."""
        rules = self._live_log.rules
        if qso.grid or not (rules.is_contest and (field := rules.field(GRID))):
            return qso
        decoded = [each.grid for each in self._wsjtx.decodes if each.call == qso.call]
        for grid in (*decoded, self._logged_locator(qso.call)):
            if grid and field.accepts(grid, qso.call):
                return replace(qso, received={**qso.received, GRID: grid}, guessed=True)
        return qso

    def _logged_locator(self, call: str) -> str:
        """The last one in the log, for a station that does not rove."""
        earlier = self._live_log.qsos_with(call)
        if any(map(signs_rover, [call, *(qso.call for qso in earlier)])):
            return ""
        return next((qso.received[GRID] for qso in reversed(earlier) if is_grid(qso.grid)), "")

    def _by_our_clock(self, time: datetime) -> datetime:
        """WSJT-X stamps QSOs by its computer's clock. If that is the clock we are correcting, correct these too."""
        corrected = time + timedelta(seconds=round(self._station.clock.offset_s))
        now = self._station.clock.now()
        return corrected if abs(corrected - time) > _OTHER_CLOCK and abs(corrected - now) < abs(time - now) else time

    def _judge(self, decodes: tuple[Decode, ...]) -> None:
        live_log, marks, wanted = self._live_log, {}, []
        now, sent = self._station.clock.now(), {**live_log.entry.sent, "grid": self._station.own_grid.grid}
        for decode in decodes:
            grid = decode.grid or self._logged_locator(decode.call)[:4]
            qso = Qso(now, decode.band, logged_mode(decode.mode) or "DG", decode.call, sent, {"grid": grid})
            verdict = live_log.scorer.preview(qso, unfinished=True)
            if verdict.status is Status.DUPE:
                marks[decode.call, decode.band] = Mark.DUPE
            elif verdict.status is Status.OK:
                is_new, is_multiplier = self._station.memory.is_never_worked(grid, decode.band), verdict.new_multipliers
                mark = Mark.NEW_GRID if is_new else Mark.MULTIPLIER if is_multiplier else Mark.NEEDED
                marks[decode.call, decode.band] = mark
                wanted.append(Wanted(decode.call, grid, decode.band, decode.snr_db, bool(is_multiplier), is_new))
        self._wsjtx.highlight(marks)
        self._wanted = tuple(
            sorted(wanted, key=lambda each: (not each.is_multiplier, not each.is_new_grid))[:_MOST_LISTED]
        )
