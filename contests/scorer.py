"""The one scorer, for the screen, the exports and the judge."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache, partial
from typing import NamedTuple

from ..gps.locator import is_grid
from .amateur.calls import is_call, signs_rover, station_of
from .amateur.modes import allowed_mode
from .log import Log
from .qso import Qso, in_time_order
from .rulebook.category import Terms
from .rulebook.facts import Fact
from .rulebook.period import Period
from .rulebook.rules import BonusRule, MultiplierRule
from .scoring.limits import BandChanges, OperatingTime, Runs
from .scoring.points import PointsTable
from .scoring.sites import Sites
from .scoring.tally import Tally, total
from .scoring.verdict import Bonus, Multiplier, Status, Verdict


class BestDx(NamedTuple):
    qso: Qso
    km: int


class Scorer:
    """Takes QSOs in time order, each in constant time. It starts empty, whatever QSOs the log holds.

    Where the longest QSO counts, a later one can turn an earlier pair in `scored` into a dupe's.
    """

    def __init__(self, log: Log, period: Period, terms: Terms | None = None) -> None:
        self.rules, self.period = log.rules, period
        self.terms = terms or log.terms
        self.scored: list[tuple[Qso, Verdict]] = []
        self.times: list[datetime] = []  # of the QSOs that count
        self.points = 0
        self.worked: set[Multiplier] = set()
        self.bonuses: set[Bonus] = set()
        self.tallies: defaultdict[tuple[str, str], Tally] = defaultdict(Tally)  # by own grid and band
        self.rover_qsos: Counter[str] = Counter()  # by the other station
        self.best_dx: BestDx | None = None  # of the QSOs that count; the first of equals
        new_operating_time = partial(OperatingTime, self.rules.break_minutes, self.terms.max_breaks)
        self.operating = new_operating_time()  # of the whole log; see `operating_on`
        self.band_changes = BandChanges(self.terms.band_changes, self.terms.transmitters > 1)
        self.overlay = None if terms else self._overlay_scorer(log)
        self.points_table = PointsTable(self.rules)
        self.station_of = self.rules.station_of if self.rules.by_home_call else station_of
        self._call, self._bands = log.entry.call, log.bands
        self._runs = Runs()
        self._needed = [field for field in self.rules.exchange if not field.optional]
        self._counted: dict[Hashable, list[Qso]] = {}
        self._grid = self.rules.field("grid")
        self._distance = self.rules.distance
        self.sites = Sites(self._distance) if self._distance and self._distance.again_km else None
        self._needs_own_grid = self.terms.rover or self._distance or any(rule.per_ring for rule in self.rules.points)
        self._longest_counts = bool(self._distance and self._distance.longest_counts)
        self._places: dict[int, int] = {}  # where in `scored` a counted QSO is, by its id(), if it can be displaced
        self._operating_by_band: defaultdict[str, OperatingTime] = defaultdict(new_operating_time)
        self._rovers_move = self.rules.has_grids and not self.rules.by_home_call
        # Their square is kept out of the key, so that a station is known as worked before its locator is typed.
        self._all_move = bool(self._distance) and "their_grid" in self.rules.dupes_per
        self._bands_worked: set[str] = set()  # kept only where the category limits their number
        self._dupe_scope = self._scope(
            tuple(name for name in self.rules.dupes_per if not (self._all_move and name == "their_grid"))
        )
        counted = dict(self.rules.facts)
        if self.rules.by_home_call and not self.rules.field("call"):
            counted["their_call"] = lambda qso: log.rules.station_of(qso.call)
        self._multipliers = [
            (rule.name, _counted_by(rule, counted[rule.count]), self._scope(rule.per))
            for rule in self.rules.multipliers
            if self.terms.rover or not rule.rovers_only
        ]
        # Those for where one is, such as a rover's for each grid activated, belong to no band.
        banded = {
            rule.name for rule in self.rules.multipliers if not rule.count.startswith("my_") or "band" in rule.per
        }
        names = () if self.rules.entry_per_band else (name for name, _, _ in self._multipliers if name not in banded)
        self._own_firsts = {name: Counter[str]() for name in names}  # by the band of the QSO that brought each
        self._bonuses = [
            (rule, _counted_by(rule, counted[rule.count]), self._scope(rule.per)) for rule in self.rules.bonuses
        ]

    @property
    def multipliers(self) -> int:
        return len(self.worked) if self.rules.multipliers else 1

    @property
    def score(self) -> int:
        return sum(map(self.score_of, self.entries().values()))

    def score_of(self, entry: Tally) -> int:
        """The formula, for the sums of one entry."""
        return entry.points * (entry.multipliers if self.rules.multipliers else 1)

    @property
    def is_product(self) -> bool:
        """Whether the score can be shown as the points times the multipliers."""
        return bool(self.rules.multipliers) and len(self.entries()) <= 1

    def entries(self) -> dict[str, Tally]:
        """The sums of each entry that the log makes: by band, or all under ""."""
        return self.band_tallies() if self.rules.entry_per_band else {"": total(self.tallies.values())}

    def entry_on(self, band: str) -> Tally:
        """The sums of the entry that a QSO on this band adds to."""
        if self.rules.entry_per_band:
            return total(tally for (_, its_band), tally in self.tallies.items() if its_band == band)
        return Tally(len(self.times), self.points, len(self.worked))

    def gain(self, previews: Mapping[str, Verdict]) -> int:
        """What QSOs on several bands would add to the score together, from the preview of each."""
        entries: defaultdict[str, list[Verdict]] = defaultdict(list)
        for band, verdict in previews.items():
            entries[band if self.rules.entry_per_band else ""].append(verdict)
        gain = 0
        for band, verdicts in entries.items():
            # Each preview knows nothing of the others, so they may all bring the same multiplier or bonus.
            multipliers = {each for verdict in verdicts for each in verdict.new_multipliers}
            bonuses = {each for verdict in verdicts for each in verdict.new_bonuses}
            points = sum(verdict.own_points for verdict in verdicts) + sum(each.points for each in bonuses)
            now = self.entry_on(band)
            then = Tally(points=now.points + points, multipliers=now.multipliers + len(multipliers))
            gain += self.score_of(then) - self.score_of(now)
        return gain

    def band_tallies(self) -> dict[str, Tally]:
        """For each band with a QSO that counts, lowest first."""
        bands: dict[str, list[Tally]] = {band: [] for band in self.rules.bands}
        for (_, band), tally in self.tallies.items():
            if tally.qsos:
                bands[band].append(tally)
        return {band: total(tallies) for band, tallies in bands.items() if tallies}

    def band_totals(self) -> dict[str, Tally]:
        """As `band_tallies`, but without the `own_multipliers`."""
        totals = self.band_tallies()
        for band, tally in totals.items():
            tally.multipliers -= sum(firsts[band] for firsts in self._own_firsts.values())
        return totals

    def own_multipliers(self) -> dict[str, int]:
        """Those that belong to no band, by their rule's name."""
        return {name: firsts.total() for name, firsts in self._own_firsts.items() if firsts.total()}

    def is_own(self, multiplier: Multiplier, qso: Qso) -> bool:
        """Whether the QSO carries it only for what was sent."""
        rules = (rule for rule in self.rules.multipliers if rule.name == multiplier.name)
        bringing = (rule.count for rule in rules if str(self.rules.facts[rule.count](qso)) == multiplier.value)
        return {count.partition("_")[0] for count in bringing} == {"my"}

    def operating_on(self, band: str) -> OperatingTime:
        """The time that limits a QSO on this band: the band's own, where each band is an entry."""
        return self._operating_by_band[band] if self.rules.entry_per_band else self.operating

    def minutes_left(self, minute: int, band: str) -> int | None:
        """Of the category's time limit, if it has one, for a QSO made then; negative once that is passed."""
        if self.terms.continuous_hours:
            return self.terms.continuous_hours * 60 - self.operating_on(band).since_first(minute)
        if self.terms.operating_hours:
            return self.terms.operating_hours * 60 - self.operating_on(band).used_at(minute)
        return None

    def new_grid_brings_qsos(self, old_locator: str, new_locator: str) -> bool:
        """Whether this move of the own locator lets stations count again."""
        if self.sites is not None:
            return self.sites.near(old_locator) and not self.sites.near(new_locator)
        lengths = (length for name, length in _OWN_PLACES.items() if name in self.rules.dupes_per)
        return self.terms.rover and any(old_locator[:length] != new_locator[:length] for length in lengths)

    def preview(self, qso: Qso, *, unfinished: bool = False) -> Verdict:
        """What the QSO would add as the next one. An `unfinished` one is forgiven its missing exchange.

        If it would displace a shorter QSO, `points` is only the gain. `km` is always its whole length.
        """
        qso = self._signed(qso)
        verdict, displaced = self._judge(qso, qso.minute, self.counted_like(qso), unfinished)
        if displaced is None:
            return verdict
        return verdict._replace(points=verdict.points - self._verdict_of(displaced).own_points)

    def _judge(self, qso: Qso, minute: int, alike: Sequence[Qso], unfinished: bool) -> tuple[Verdict, Qso | None]:
        """The QSO's own worth, and the QSO whose place it would take. `alike` is its `counted_like`."""
        status = self._off_the_air(qso) or self._not_allowed(qso, minute)
        if not (status or unfinished):
            status = self._miscopied(qso)
        over = bool(self.terms.band_changes) and status not in _OFF_THE_AIR and self.band_changes.breaks_limit(qso)
        if status:
            return Verdict(status, too_many_band_changes=over), None
        km = (self.rules.km_of(qso) or 0) if self._distance else 0
        earlier = self._dupe_among(alike, qso) if alike else None
        if earlier and not (self._longest_counts and km > self._verdict_of(earlier).km):
            return Verdict(Status.DUPE, too_many_band_changes=over), None
        rule = self.points_table.rule_for(qso)
        points = rule.worth(qso, km) if rule else 0
        verdict = _verdict(Status.OK, points, self.multipliers_of(qso, self.worked), over, km)
        return verdict.with_firsts((), self._new_bonuses(qso)) if self._bonuses else verdict, earlier

    def add(self, qso: Qso, *, removed: bool = False) -> Verdict:
        """Score one more QSO. A `removed` one uses up time and band changes, earns nothing and makes no dupe."""
        signed, minute = self._signed(qso), qso.minute
        alike = self._counted.setdefault(self._dupe_key(signed), [])
        verdict, displaced = self._judge(signed, minute, alike, False)
        if removed and verdict.status is Status.OK:
            verdict = Verdict(Status.REMOVED, too_many_band_changes=verdict.too_many_band_changes)
        if verdict.status not in _OFF_THE_AIR:
            self.operating.add(minute)
            if self.rules.entry_per_band:
                self._operating_by_band[qso.band].add(minute)
            if self.terms.band_changes:
                self.band_changes.add(qso)
            if self.terms.max_in_a_row:
                self._runs.add(signed)
            if self.terms.max_bands and verdict.status is not Status.OTHER_BAND:
                self._bands_worked.add(qso.band)
        if verdict.status is Status.OK:
            if displaced:
                old = self._displace(displaced)
                verdict = verdict.with_firsts(old.new_multipliers, old.new_bonuses)
            alike.append(signed)
            self._count(signed, verdict)
            if self._distance and (self.best_dx is None or verdict.km > self.best_dx.km):
                self.best_dx = BestDx(qso, verdict.km)
        self.scored.append((qso, verdict))
        if self.overlay:
            self.overlay.add(qso, removed=removed)
        return verdict

    def dupe_of(self, qso: Qso) -> Qso | None:
        """The QSO that already counts in this one's place. A rover in another grid is another station."""
        return self._dupe_among(self.counted_like(qso), qso)

    def _dupe_among(self, alike: Sequence[Qso], qso: Qso) -> Qso | None:
        if not self.rules.is_contest:
            return None
        if self.sites is not None:
            return next((earlier for earlier in alike if not self._has_either_moved(earlier, qso)), None)
        for earlier in alike:
            if not (self._rovers_move or self._all_move) or qso.grid == earlier.grid:
                return earlier
            if not ((self._all_move and qso.grid) or signs_rover(qso.call) or signs_rover(earlier.call)):
                return earlier
        return None

    def _has_either_moved(self, earlier: Qso, qso: Qso) -> bool:
        """An end whose locator is not yet typed in full is taken to have stayed."""
        for before, now in ((earlier.sent, qso.sent), (earlier.received, qso.received)):
            old, new = before.get("grid", "")[:6], now.get("grid", "")[:6]
            if self._distance and len(new) == 6 and is_grid(new) and is_grid(old) and self._distance.is_move(old, new):
                return True
        return False

    def counted_like(self, qso: Qso) -> list[Qso]:
        """The QSOs that count with this station in the same scope, whatever grid it was in."""
        return self._counted.get(self._dupe_key(qso), [])

    def multipliers_of(self, qso: Qso, but: Container[Hashable] = ()) -> tuple[Multiplier, ...]:
        """Every multiplier that the QSO carries, new or not, other than those in `but`."""
        found: tuple[Multiplier, ...] = ()
        for name, fact, scope in self._multipliers:
            if value := fact(qso):
                parts = name, str(value), scope(qso)  # equal to its Multiplier, and quicker to make
                if parts not in but and parts not in found:
                    found += (Multiplier(*parts),)
        return found

    def worked_for(self, rule: MultiplierRule, qso: Qso) -> frozenset[str]:
        """The rule's multipliers that would be nothing new to a QSO like this one."""
        scope = self._scope(rule.per)(qso)
        return frozenset(each.value for each in self.worked if (each.name, each.scope) == (rule.name, scope))

    def _new_bonuses(self, qso: Qso) -> tuple[Bonus, ...]:
        carried = (
            Bonus(rule.count, str(value), scope(qso), rule.points)
            for rule, fact, scope in self._bonuses
            if (value := fact(qso))
        )
        return tuple(each for each in dict.fromkeys(carried) if each not in self.bonuses)

    def _dupe_key(self, qso: Qso) -> Hashable:
        station = self.station_of(qso.call)
        # A listener has heard one QSO, whichever of its two stations is named first.
        who = frozenset([station, self.station_of(qso.my_call)]) if self.terms.listener else station
        return who, self._dupe_scope(qso)

    def _count(self, qso: Qso, verdict: Verdict) -> None:
        if self._longest_counts:
            self._places[id(qso)] = len(self.scored)
        if self.sites is not None:
            self.sites = self.sites.including(qso.sent.get("grid", "")[:6])
        self.times.append(qso.time)
        if verdict.new_multipliers:
            self.worked.update(verdict.new_multipliers)
        if verdict.new_bonuses:
            self.bonuses.update(verdict.new_bonuses)
        self._tally(qso, verdict, 1)

    def _displace(self, qso: Qso) -> Verdict:
        """Make a counted QSO a dupe. Its old verdict is returned, for the QSO that takes its place."""
        place = self._places.pop(id(qso))
        logged, verdict = self.scored[place]
        self.scored[place] = logged, Verdict(Status.DUPE, too_many_band_changes=verdict.too_many_band_changes)
        self._counted[self._dupe_key(qso)].remove(qso)
        del self.times[min(bisect_left(self.times, qso.time), len(self.times) - 1)]
        self._tally(qso, verdict, -1)
        return verdict

    def _verdict_of(self, counted: Qso) -> Verdict:
        return self.scored[self._places[id(counted)]][1]

    def _tally(self, qso: Qso, verdict: Verdict, sign: int) -> None:
        self.points += sign * verdict.points
        self.tallies[qso.my_grid if self.terms.rover else "", qso.band].count(verdict, sign)
        for each in verdict.new_multipliers if self._own_firsts else ():
            if each.name in self._own_firsts:
                self._own_firsts[each.name][qso.band] += sign
        if self.terms.max_with_one_rover and signs_rover(qso.call):
            self.rover_qsos[station_of(qso.call)] += sign

    def _off_the_air(self, qso: Qso) -> Status | None:
        """Why the QSO is no part of this contest at all."""
        if qso.excluded:
            return Status.EXCLUDED
        if qso.time not in self.period:
            return Status.OUTSIDE_PERIOD
        if qso.band not in self._bands:
            return Status.WRONG_BAND
        return None if allowed_mode(qso.mode, self.rules.modes) else Status.WRONG_MODE

    def _not_allowed(self, qso: Qso, minute: int) -> Status | None:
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
        if terms.continuous_hours and self.operating_on(qso.band).since_first(minute) > terms.continuous_hours * 60:
            return Status.OVER_TIME
        if terms.operating_hours and self.operating_on(qso.band).used_at(minute) > terms.operating_hours * 60:
            return Status.OVER_TIME
        if terms.max_in_a_row and self._runs.length_with(qso) > terms.max_in_a_row:
            return Status.TOO_MANY_IN_A_ROW
        return None

    def _miscopied(self, qso: Qso) -> Status | None:
        if not is_call(qso.call):
            return Status.BAD_CALL
        for field in self._needed:
            value = qso.received.get(field.name) or field.implied(qso.call) or field.guess(qso.call)
            if not value:
                return Status.NO_EXCHANGE
            if not field.accepts(value, qso.call):
                return Status.BAD_EXCHANGE
        if self._grid and self.rules.is_contest and self._needs_own_grid:
            own = qso.sent.get("grid", "")[: self._grid.length]
            return None if self._grid.accepts(own, qso.my_call) else Status.NO_OWN_GRID
        return None

    def _signed(self, qso: Qso) -> Qso:
        """An entrant's country and prefix go by the entry's call, however a line spells it."""
        return qso if self.terms.listener or qso.my_call == self._call else replace(qso, my_call=self._call)

    def _scope(self, names: tuple[str, ...]) -> Callable[[Qso], tuple[str | bool | None, ...]]:
        # Only a rover starts afresh in a new grid. A fixed station logged in two grids has made a mistake.
        if self.rules.entry_per_band and "band" not in names:
            names = (*names, "band")
        facts = [self.rules.facts[name] if name not in _OWN_PLACES or self.terms.rover else _nowhere for name in names]
        if len(facts) < 2:  # the usual case, and much the quicker
            return (lambda qso, fact=facts[0]: (fact(qso),)) if facts else lambda _: ()
        return lambda qso: tuple([fact(qso) for fact in facts])

    def _overlay_scorer(self, log: Log) -> "Scorer | None":
        if log.overlay is None:
            return None
        return Scorer(
            log, self.period, replace(self.terms, **{"bands": log.rules.bands, **(log.overlay.overlay or {})})
        )


_OWN_PLACES = {"my_grid": 4, "my_locator": 6}  # facts, and their lengths
_verdict = lru_cache(maxsize=256)(Verdict)  # most QSOs are worth the same as one before, and share its verdict
_OFF_THE_AIR = frozenset([Status.EXCLUDED, Status.OUTSIDE_PERIOD, Status.WRONG_BAND, Status.WRONG_MODE])


def _counted_by(rule: MultiplierRule | BonusRule, fact: Fact) -> Fact:
    """The fact, of those QSOs alone that the rule is for."""
    condition = rule.condition
    return (lambda qso: condition.holds(qso) and fact(qso)) if condition.when or condition.unless else fact


def _nowhere(_: Qso) -> str:
    return ""


def score(log: Log, period: Period | None = None) -> Scorer:
    """A scorer that has taken every QSO of the log."""
    scorer = Scorer(log, period or log.period)
    for qso in in_time_order(log.qsos):
        scorer.add(qso)
    return scorer
