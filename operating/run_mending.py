"""A call or a grid that was miscopied once was miscopied on every band of that run."""

from dataclasses import dataclass, replace
from datetime import timedelta

from ..contests.amateur.countries import country_of
from ..contests.amateur.states import is_state_of
from ..contests.qso import GRID, STATE, Qso
from ..contests.rulebook.rules import Rules

_SAME_VISIT = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Mending:
    """One QSO, before and after an edit."""

    old: Qso
    new: Qso

    @property
    def grid(self) -> str:
        """The new one, if it has changed or is a guess no longer."""
        return _locator(self.new) * (_locator(self.new) != _locator(self.old) or self.old.guessed > self.new.guessed)

    def applied_to(self, other: Qso, rules: Rules) -> Qso:
        """Another QSO with the same mistake mended. Any other comes back as it is."""
        old = self.old
        if other.id == old.id or other.call != old.call or not _is_same_stop(old, other, rules):
            return other
        if self.grid and (not other.grid or self._has_the_old_grid(other)):
            is_finer = _locator(other).startswith(self.grid) and not other.guessed
            received = other.received if is_finer else {**other.received, GRID: self.grid}
            other = replace(other, received=received, guessed=other.guessed and self.new.guessed)
        return with_a_likely_state(old.call, replace(other, call=self.new.call), rules)

    def _has_the_old_grid(self, other: Qso) -> bool:
        was, has = _locator(self.old), _locator(other)
        if not was:
            return other.guessed
        return was.startswith(has) or has.startswith(was)


def with_a_likely_state(old_call: str, qso: Qso, rules: Rules) -> Qso:
    """Without its state, if the call has been mended to one of a country that has no such state."""
    state = qso.received.get(STATE)
    if not state or rules.field(STATE) or not is_another_country(old_call, qso.call):
        return qso
    if is_state_of(qso.call, state, at_home=True):
        return qso
    return replace(qso, received={name: value for name, value in qso.received.items() if name != STATE})


def is_another_country(old_call: str, call: str) -> bool:
    old, new = country_of(old_call), country_of(call)
    return bool(old and new and old.name != new.name)


def _is_same_stop(one: Qso, other: Qso, rules: Rules) -> bool:
    """Where no grids are given out, where anyone moves, or outside a contest, hours later is another run."""
    if len({qso.sent.get(GRID, "")[: rules.grid_length] for qso in (one, other)}) > 1:
        return False
    if rules.is_contest and rules.has_grids and not rules.anyone_moves:
        return True
    return abs(one.time - other.time) <= _SAME_VISIT and one.my_references == other.my_references


def _locator(qso: Qso) -> str:
    return qso.received.get(GRID, "")
