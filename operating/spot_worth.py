"""What a spotted station would be worth from here, by the scorer."""

from dataclasses import dataclass, replace
from datetime import timedelta

from ..contests.amateur.band_plan import fitting_mode, usual_modes
from ..contests.amateur.calls import is_on_the_move
from ..contests.amateur.modes import allowed_mode
from ..contests.qso import GRID, REFERENCES, Qso
from ..contests.scoring.verdict import Multiplier, Status
from ..radio.spot import Spot
from ..station.station import Station
from .known import KnownCalls
from .own_places import both_ends
from .tuner import Tuner

_STAYS_FOR = timedelta(minutes=30)  # a rover that was worked so lately is probably still there
_MOST_REMEMBERED = 500


@dataclass(frozen=True, slots=True)
class SpotWorth:
    status: Status
    locator: str  # the likeliest
    is_copied: bool  # that locator is in the log, as heard
    gain: int | None = None  # None if it hangs on a grid that is not known
    multipliers: tuple[Multiplier, ...] = ()  # that this station brings, and not just any
    ends: tuple[str, ...] = ()  # S2S and P2P


class SpotValuer:
    def __init__(self, station: Station, tuner: Tuner, known: KnownCalls) -> None:
        self._station, self._live_log, self._tuner = station, station.live_log, tuner
        self._known = known
        self._for: object = None
        self._worths: dict[Spot, SpotWorth] = {}

    def worth(self, spot: Spot) -> SpotWorth:
        station, tuner = self._station, self._tuner
        minute = int(station.clock.now().timestamp() // 60)
        inputs = self._live_log.revision, station.own_grid.locator, tuner.band, tuner.mode, minute, self._known.sources
        if inputs != self._for or len(self._worths) > _MOST_REMEMBERED:
            self._for, self._worths = inputs, {}
        if (worth := self._worths.get(spot)) is None:
            worth = self._worths[spot] = self._judge(spot)
        return worth

    def _judge(self, spot: Spot) -> SpotWorth:
        live_log, scorer, rules = self._live_log, self._live_log.scorer, self._live_log.rules
        earlier, band = live_log.qsos_with(spot.call), spot.band or self._tuner.band
        locator, is_copied = self._locator(spot, earlier)
        received = {GRID: locator if rules.has_grids else "", REFERENCES: " ".join(spot.references)}
        qso = Qso(
            time=self._station.now(),
            band=band,
            mode=self._mode(spot, band),
            call=spot.call,
            sent={**live_log.entry.sent, GRID: self._station.own_grid.locator},
            received={name: value for name, value in received.items() if value},
            frequency_hz=spot.frequency_hz,
        )
        if not rules.is_contest:
            same = (qso.time.date(), band, qso.my_references)
            today = (old for old in earlier if (old.time.date(), old.band, old.my_references) == same)
            is_worked = any(old.mode == qso.mode and set(qso.references) <= set(old.references) for old in today)
            return SpotWorth(Status.DUPE if is_worked else Status.OK, locator, is_copied, ends=tuple(both_ends(qso)))
        verdict = scorer.preview(qso, unfinished=True)
        anyones = scorer.multipliers_of(replace(qso, call="", received={})) if verdict.new_multipliers else ()
        is_known = not rules.has_grids or len(locator) >= rules.grid_length
        return SpotWorth(
            verdict.status,
            locator,
            is_copied,
            gain=scorer.gain({band: verdict}) if is_known and verdict.status is Status.OK else None,
            multipliers=tuple(each for each in verdict.new_multipliers if each not in anyones),
        )

    def _locator(self, spot: Spot, earlier: list[Qso]) -> tuple[str, bool]:
        """What we copied from a station that stays put is better than what a spotter says of it."""
        rules = self._live_log.rules
        is_at_home = rules.is_contest and rules.has_grids and not rules.anyone_moves
        if not is_at_home or any(map(is_on_the_move, [spot.call, *(qso.call for qso in earlier)])):
            since = self._station.now() - _STAYS_FOR
            lately = (qso.received[GRID] for qso in reversed(earlier) if qso.grid and qso.time > since)
            return spot.locator or (next(lately, "") if rules.is_contest else ""), False
        if copied := [qso.received[GRID] for qso in earlier if qso.grid and not qso.guessed]:
            return copied[-1], True
        card = None if spot.locator or spot.references else self._known.card(spot.call)
        return card.sure_locator if card else spot.locator, False

    def _mode(self, spot: Spot, band: str) -> str:
        """With none named, FT8's frequency means FT8. Elsewhere the band plan rules nothing out."""
        if spot.mode:
            return self._tuner.contest_mode(spot.mode)
        modes = self._live_log.scorer.terms.modes
        where = spot.frequency_hz or 0, self._tuner.continent
        usual, mode = usual_modes(*where), fitting_mode(self._tuner.likely_mode(band)[0], *where, modes)
        is_ruled_out = usual == ("FT8",) and not allowed_mode(mode, usual)
        return usual[0] if is_ruled_out else mode
