"""The one scorer, for the screen, the exports and the judge."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from datetime import datetime

from ..gps.locator import is_grid
from .calls import is_call, signs_rover, station_of
from .category import Terms
from .limits import BandChanges, OperatingTime, Runs
from .log import Log
from .modes import allowed_mode
from .period import Period
from .qso import Qso, in_time_order
from .verdict import Multiplier, Status, Verdict


@dataclass(slots=True)
class Tally:
    qsos: int = 0
    points: int = 0
    multipliers: int = 0


class Scorer:
    """Takes QSOs in time order, each in constant time. It starts empty, whatever QSOs the log holds."""

    def __init__(self, log: Log, period: Period, terms: Terms | None = None) -> None:
        self.rules, self.period = log.rules, period
        self.terms = terms or log.terms
        self.scored: list[tuple[Qso, Verdict]] = []
        self.times: list[datetime] = []  # of the QSOs that count
        self.points = 0
        self.worked: set[Multiplier] = set()
        self.tallies: defaultdict[tuple[str, str], Tally] = defaultdict(Tally)  # by own grid and band
        self.rover_qsos: Counter[str] = Counter()  # by the other station
        self.operating = OperatingTime(self.rules.break_minutes)
        self.band_changes = BandChanges(self.terms.band_changes, self.terms.transmitters > 1)
        self.overlay = None if terms else self._overlay_scorer(log)
        self._call = log.entry.call
        self._runs = Runs()
        self._counted: dict[Hashable, list[Qso]] = {}
        self._has_grids = self.rules.has_grids
        self._bands_worked: set[str] = set()  # kept only where the category limits their number
        self._dupe_scope = self._scope(self.rules.dupes_per)
        self._multipliers = [
            (rule, self.rules.facts[rule.count], self._scope(rule.per))
            for rule in self.rules.multipliers
            if self.terms.rover or not rule.rovers_only
        ]

    @property
    def multipliers(self) -> int:
        return len(self.worked) if self.rules.multipliers else 1

    @property
    def score(self) -> int:
        return self.points * self.multipliers

    def preview(self, qso: Qso, *, unfinished: bool = False) -> Verdict:
        """What the QSO would be worth as the next one. An `unfinished` one is forgiven its missing exchange."""
        qso = self._signed(qso)
        status = self._off_the_air(qso) or self._not_allowed(qso) or (None if unfinished else self._miscopied(qso))
        over = bool(self.terms.band_changes) and status not in _OFF_THE_AIR and self.band_changes.breaks_limit(qso)
        if status is None and self.dupe_of(qso):
            status = Status.DUPE
        if status:
            return Verdict(status, too_many_band_changes=over)
        points = 0
        for rule in self.rules.points:
            if rule.condition.holds(qso):
                points = rule.points
                break
        new = [multiplier for multiplier in self.multipliers_of(qso) if multiplier not in self.worked]
        return Verdict(Status.OK, points, tuple(new), over)

    def add(self, qso: Qso, *, removed: bool = False) -> Verdict:
        """Score one more QSO. A `removed` one uses up time and band changes, earns nothing and makes no dupe."""
        signed = self._signed(qso)
        verdict = self.preview(signed)
        if removed and verdict.status is Status.OK:
            verdict = Verdict(Status.REMOVED, too_many_band_changes=verdict.too_many_band_changes)
        if verdict.status not in _OFF_THE_AIR:
            self.operating.add(qso.minute)
            if self.terms.band_changes:
                self.band_changes.add(qso)
            if self.terms.max_in_a_row:
                self._runs.add(signed)
            if self.terms.max_bands and verdict.status is not Status.OTHER_BAND:
                self._bands_worked.add(qso.band)
        if verdict.status is Status.OK:
            self._count(signed, verdict)
        self.scored.append((qso, verdict))
        if self.overlay:
            self.overlay.add(qso, removed=removed)
        return verdict

    def dupe_of(self, qso: Qso) -> Qso | None:
        """The QSO that already counts in this one's place. A rover in another grid is another station."""
        for earlier in self.counted_like(qso):
            if not (
                self._has_grids and qso.grid != earlier.grid and (signs_rover(qso.call) or signs_rover(earlier.call))
            ):
                return earlier
        return None

    def counted_like(self, qso: Qso) -> list[Qso]:
        """The QSOs that count with this station in the same scope, whatever grid it was in."""
        return self._counted.get(self._dupe_key(qso), [])

    def multipliers_of(self, qso: Qso) -> list[Multiplier]:
        """Every multiplier that the QSO carries, new or not."""
        found: list[Multiplier] = []
        for rule, fact, scope in self._multipliers:
            if rule.condition.holds(qso) and (value := fact(qso)):
                multiplier = Multiplier(rule.name, str(value), scope(qso))
                if multiplier not in found:
                    found.append(multiplier)
        return found

    def _dupe_key(self, qso: Qso) -> Hashable:
        station = station_of(qso.call)
        # A listener has heard one QSO, whichever of its two stations is named first.
        who = frozenset([station, station_of(qso.my_call)]) if self.terms.listener else station
        return who, self._dupe_scope(qso)

    def _count(self, qso: Qso, verdict: Verdict) -> None:
        self._counted.setdefault(self._dupe_key(qso), []).append(qso)
        self.times.append(qso.time)
        self.points += verdict.points
        self.worked.update(verdict.new_multipliers)
        tally = self.tallies[qso.my_grid if self.terms.rover else "", qso.band]
        tally.qsos += 1
        tally.points += verdict.points
        tally.multipliers += len(verdict.new_multipliers)
        if self.terms.max_with_one_rover and signs_rover(qso.call):
            self.rover_qsos[station_of(qso.call)] += 1

    def _off_the_air(self, qso: Qso) -> Status | None:
        """Why the QSO is no part of this contest at all."""
        if qso.excluded:
            return Status.EXCLUDED
        if qso.time not in self.period:
            return Status.OUTSIDE_PERIOD
        if qso.band not in self.rules.bands:
            return Status.WRONG_BAND
        return None if allowed_mode(qso.mode, self.rules.modes) else Status.WRONG_MODE

    def _not_allowed(self, qso: Qso) -> Status | None:
        terms = self.terms
        if qso.band not in terms.bands:
            return Status.OTHER_BAND
        if terms.max_bands and len(self._bands_worked | {qso.band}) > terms.max_bands:
            return Status.OTHER_BAND
        if terms.modes is not self.rules.modes and not allowed_mode(qso.mode, terms.modes):
            return Status.OTHER_MODE
        if self.rules.segments and not self.rules.in_segment(qso):
            return Status.OUTSIDE_SEGMENT
        if self.rules.requirements and qso.call and self.rules.unmet_requirement(qso):
            return Status.NOT_ELIGIBLE
        if terms.continuous_hours and self.operating.since_first(qso.minute) > terms.continuous_hours * 60:
            return Status.OVER_TIME
        if terms.operating_hours and self.operating.used_at(qso.minute) > terms.operating_hours * 60:
            return Status.OVER_TIME
        if terms.max_in_a_row and self._runs.length_with(qso) > terms.max_in_a_row:
            return Status.TOO_MANY_IN_A_ROW
        return None

    def _miscopied(self, qso: Qso) -> Status | None:
        if not is_call(qso.call):
            return Status.BAD_CALL
        for field in self.rules.exchange:
            if field.optional:
                continue
            value = qso.received.get(field.name) or field.implied(qso.call) or field.guess(qso.call)
            if not value:
                return Status.NO_EXCHANGE
            if not field.accepts(value, qso.call):
                return Status.BAD_EXCHANGE
        if self.terms.rover and self._has_grids and not is_grid(qso.my_grid):
            return Status.NO_OWN_GRID
        return None

    def _signed(self, qso: Qso) -> Qso:
        """An entrant's country and prefix go by the entry's call, however a line spells it."""
        return qso if self.terms.listener or qso.my_call == self._call else replace(qso, my_call=self._call)

    def _scope(self, names: tuple[str, ...]) -> Callable[[Qso], tuple[str | bool | None, ...]]:
        # Only a rover starts afresh in a new grid. A fixed station logged in two grids has made a mistake.
        facts = [self.rules.facts[name] if name != "my_grid" or self.terms.rover else _nowhere for name in names]
        return lambda qso: tuple([fact(qso) for fact in facts])

    def _overlay_scorer(self, log: Log) -> "Scorer | None":
        if log.overlay is None:
            return None
        return Scorer(
            log, self.period, replace(self.terms, **{"bands": log.rules.bands, **(log.overlay.overlay or {})})
        )


_OFF_THE_AIR = frozenset([Status.EXCLUDED, Status.OUTSIDE_PERIOD, Status.WRONG_BAND, Status.WRONG_MODE])


def _nowhere(_: Qso) -> str:
    return ""


def score(log: Log, period: Period | None = None) -> Scorer:
    """A scorer that has taken every QSO of the log."""
    scorer = Scorer(log, period or log.period)
    for qso in in_time_order(log.qsos):
        scorer.add(qso)
    return scorer
