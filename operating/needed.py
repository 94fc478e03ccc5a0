"""The stations that can be worked from here, in the log or known to be in range, and what they would add."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ..contests.amateur.calls import home_call, is_on_the_move
from ..contests.qso import GRID, Qso
from ..contests.scoring.verdict import Status
from ..gps.locator import centre_of, distance_m, is_grid
from .rovers import Rover, reported_rovers
from .session import OperatorSession

MOST_STATIONS = 1000  # the latest ones; an HF log has many more, and they are gone from the band
MOST_KNOWN = 200  # of those not in the log
_RANGE_M = 500_000
_HALF_A_SQUARE_M = 125_000
_STATIONS_PER_STEP, _KNOWN_PER_STEP = 40, 10


@dataclass(frozen=True, slots=True)
class Needed:
    last: Qso  # the last QSO with it; for a station that is not in the log, what its card suggests
    proven: tuple[str, ...]  # needed bands that it is known to have
    untried: tuple[str, ...]
    frequency_hz: int | None  # where it was last worked on the first of its bands
    gain: int  # what the proven bands would add to the score; the untried ones, if there are none
    is_first: bool  # whether those bring a multiplier or a bonus
    is_in_log: bool
    is_reported: bool = False  # a rover whose grid is by another's word, such as its plan
    planned_site: str = ""  # of a rover, inside that square
    disputed: tuple[str, ...] = ()  # its grids, where the card's sources disagree

    @property
    def first_band(self) -> str:
        return (self.proven or self.untried)[0]


class NeededList:
    """Brought up to date a few stations at a time, latest first, so that it never holds up a key."""

    def __init__(self, session: OperatorSession, band: str = "") -> None:
        self._session, self.band = session, band
        self._reported: dict[str, Rover] = {}
        self._for: object = None
        self._found: dict[str, Needed] = {}
        self._waiting: list[str] = []
        self._around: tuple[object, list[str]] = None, []  # the known calls, and what they are for
        self._waiting_known: list[str] = []
        self.rows: list[Needed] = []  # this log's stations first; of each kind those with a proven band, then by gain

    def step(self, stations: int = _STATIONS_PER_STEP, known: int = _KNOWN_PER_STEP) -> None:
        session, live_log = self._session, self._session.live_log
        before, self._reported = self._reported, reported_rovers(session)
        moved = [each for each in before | self._reported if before.get(each) != self._reported.get(each)]
        if (inputs := (live_log.revision, session.grid, session.tuner.bands, session.known.sources)) != self._for:
            self._for = inputs
            latest = list(dict.fromkeys([*self._reported, *islice(reversed(live_log.by_station), MOST_STATIONS)]))
            around = [call for call in self._calls_around() if not live_log.qsos_with(call)]
            self._found = {each: self._found[each] for each in (*latest, *around) if each in self._found}
            self._waiting, self._waiting_known = latest, around
        elif not (self._waiting or self._waiting_known or moved):
            return
        self._waiting = list(dict.fromkeys([*moved, *self._waiting])) if moved else self._waiting
        now, self._waiting = self._waiting[:stations], self._waiting[stations:]
        for station in now:
            self._found.pop(station, None)
            if needed := self._judge_station(station):
                self._found[station] = needed
        now, self._waiting_known = self._waiting_known[:known], self._waiting_known[known:]
        for call in now:
            if session.rules.station_of(call) in self._reported:
                continue
            self._found.pop(call, None)
            if needed := self._judge_known(call):
                self._found[call] = needed
        self.rows = sorted(self._found.values(), key=self._rank)

    def _rank(self, row: Needed) -> tuple[bool, bool, int, str]:
        """Where kilometres count, the furthest comes first, since one long QSO is worth many short ones."""
        return not row.is_in_log, not (row.proven or self._session.rules.distance), -row.gain, row.last.call

    def _calls_around(self) -> list[str]:
        """One call for each station. A rover's old grids say nothing of where it is."""
        session, rules = self._session, self._session.rules
        if not (rules.is_contest and rules.has_grids and is_grid(session.grid)):
            return []
        if (inputs := (session.grid, session.known.sources)) != self._around[0]:
            calls, own = dict[str, str](), home_call(session.entry.call)
            for call in session.known.calls_around(centre_of(session.grid), _RANGE_M + _HALF_A_SQUARE_M):
                if not is_on_the_move(call) and home_call(call) != own:
                    calls.setdefault(rules.station_of(call), call)
                if len(calls) == MOST_KNOWN:
                    break
            self._around = inputs, list(calls.values())
        return self._around[1]

    def _judge_station(self, station: str) -> Needed | None:
        session, rover = self._session, self._reported.get(station)
        if not rover:
            qsos = session.live_log.by_station.get(station)
            return _judge(session, qsos, self.band) if qsos else None
        is_in_range = rover.qsos or (rover.place and self._is_in_range(rover.place.locator))
        return needed_of_rover(session, rover, self.band) if is_in_range else None

    def _is_in_range(self, locator: str) -> bool:
        here = self._session.grid
        return is_grid(here) and distance_m(centre_of(here), centre_of(locator)) <= _RANGE_M

    def _judge_known(self, call: str) -> Needed | None:
        session, card = self._session, self._session.known.card(call)
        if not (card and any(map(self._is_in_range, card.locators))):
            return None
        grids = tuple(dict.fromkeys(each[: session.rules.grid_length] for each in card.locators))
        needed = _judge(session, [], self.band, _likely_qso(session, call, card.sure_locator or grids[0]))
        return replace(needed, disputed=grids) if needed and grids[1:] else needed


def needed_of_rover(session: OperatorSession, rover: Rover, only_band: str = "") -> Needed | None:
    """In the grid where it most probably is."""
    if not (locator := rover.unlogged_locator):
        needed = _judge(session, rover.qsos, only_band) if rover.qsos else None
        return needed and replace(needed, planned_site=rover.planned_site)
    needed = _judge(session, rover.qsos, only_band, _likely_qso(session, rover.call, locator))
    return needed and replace(needed, is_reported=True)


def _likely_qso(session: OperatorSession, call: str, locator: str) -> Qso:
    return Qso(session.now(), "", session.tuner.mode, call, session.entry.sent, {GRID: locator})


def _judge(session: OperatorSession, qsos: Sequence[Qso], only_band: str, last: Qso | None = None) -> Needed | None:
    """By its QSOs in the log. `last` says where the station is, if those don't."""
    last = last or next((qso for qso in reversed(qsos) if qso.grid), qsos[-1])
    card = session.known.card(last.call)
    sent = {**last.sent, "grid": session.grid}
    afresh = replace(last, time=session.now(), sent=sent, frequency_hz=None, excluded=False)
    bands = (band for band in ([only_band] if only_band else session.tuner.bands) if not card or card.may_have(band))
    verdicts = {band: session.scorer.preview(replace(afresh, band=band), unfinished=True) for band in bands}
    open_bands = [band for band, verdict in verdicts.items() if verdict.status is Status.OK]
    if not open_bands:
        return None
    frequencies = dict.fromkeys(card.bands if card else ()) | {qso.band: qso.frequency_hz for qso in qsos}
    proven = tuple(band for band in open_bands if band in frequencies)
    counts_on_each = session.rules.entry_per_band or "band" in session.rules.dupes_per
    counted = {band: verdicts[band] for band in (proven or open_bands)[: None if counts_on_each else 1]}
    return Needed(
        last=last,
        proven=proven,
        untried=tuple(band for band in open_bands if band not in proven),
        frequency_hz=frequencies[proven[0]] if proven else None,
        gain=session.scorer.gain(counted),
        is_first=any(verdict.new_multipliers or verdict.new_bonuses for verdict in counted.values()),
        is_in_log=bool(qsos),
    )
