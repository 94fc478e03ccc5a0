"""A call or a grid that was miscopied once was miscopied on every band of that run."""

from collections.abc import Mapping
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

    @property
    def call(self) -> str:
        """The new one, if it has changed."""
        return self.new.call * (self.new.call != self.old.call)

    def stands_in(self, qso: Qso) -> bool:
        """Whether the edited QSO still has what was mended."""
        has_the_grid = _locator(qso) == self.grid and qso.guessed <= self.new.guessed
        return (not self.call or qso.call == self.call) and (not self.grid or has_the_grid)

    def is_about_the_grid_of(self, other: Qso) -> bool:
        was, has = _locator(self.old), _locator(other)
        if not has or has == self.grid:
            return True
        return was.startswith(has) or has.startswith(was) if was else other.guessed


@dataclass(frozen=True, slots=True)
class RunMending:
    """What the edits of one run add up to. Where two disagree, the later holds."""

    edits: tuple[Mending, ...]

    @property
    def call(self) -> str:
        return next((each.call for each in reversed(self.edits) if each.call), self.edits[-1].new.call)

    @property
    def calls(self) -> set[str]:
        """Right and wrong."""
        return {qso.call for each in self.edits for qso in (each.old, each.new)}

    @property
    def grid(self) -> str:
        return self._of_grids[-1].grid if self._of_grids else ""

    def goes_on_with(self, edit: Mending, rules: Rules) -> bool:
        """A rover in another grid is another run."""
        is_elsewhere = edit.grid and self.grid and not self._is_about_the_grid_of(edit.old)
        return self._has(edit.old, rules) and not is_elsewhere

    def as_it_stands(self, qsos: Mapping[int, Qso]) -> "RunMending | None":
        """Without the edits that have been undone or changed since."""
        standing, before_later_edits = [], {}
        for edit in reversed(self.edits):
            if (qso := before_later_edits.get(edit.new.id) or qsos.get(edit.new.id)) and edit.stands_in(qso):
                standing.insert(0, edit)
                before_later_edits[qso.id] = edit.old
        return RunMending(tuple(standing)) if standing else None

    def applied_to(self, other: Qso, rules: Rules) -> Qso:
        """A QSO with the same mistakes mended. Any other comes back as it is."""
        if not self._has(other, rules):
            return other
        if self._is_about_the_grid_of(other):
            is_finer = _locator(other).startswith(self.grid) and not other.guessed
            received = other.received if is_finer else {**other.received, GRID: self.grid}
            other = replace(other, received=received, guessed=other.guessed and self._of_grids[-1].new.guessed)
        return with_a_likely_state(other.call, replace(other, call=self.call), rules)

    @property
    def _of_grids(self) -> list[Mending]:
        return [each for each in self.edits if each.grid]

    def _has(self, qso: Qso, rules: Rules) -> bool:
        """A QSO that always had the right call is no part of it."""
        is_theirs = any(qso.call == each.old.call or qso.id == each.old.id for each in self.edits)
        return is_theirs and qso.call in self.calls and _is_same_stop(self.edits[-1].old, qso, rules)

    def _is_about_the_grid_of(self, qso: Qso) -> bool:
        return any(each.is_about_the_grid_of(qso) for each in self._of_grids)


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
