"""The grid tracker: fixes in, grid changes out, with no clock or socket of its own."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from statistics import median_low

from .evidence import RecentFixes, are_far_outside, commonest_grid, margin_m, middle_of
from .fix import Fix, seconds_between
from .lines import distance_outside_m, nearest_line
from .locator import Position, distance_m, grid_at, parse_grid, square_at
from .outliers import OutlierFilter, TimedFix

MOVE_M = 100.0  # a rover moves at least this far before giving out another grid
CIRCLE_RADIUS_M = 250.0  # everyone else stays within a circle 500 m across
LEFT_TYPED_M = 500.0  # this far outside a typed grid, the station has driven on
_WANDER_M = 15.0
_UNTIMED_STEP_S = 60.0  # points with no time may be far apart, and must not look wild for it


@dataclass(frozen=True, slots=True)
class GridChange:
    grid: str
    fix: Fix


class NoticeKind(Enum):
    ON_LINE = "on line"  # grid: the other side
    MOVE_FURTHER = "move further"  # grid: the one that waits; distance_m: how much further
    DISAGREES = "disagrees"  # grid: what the GPS says
    LEFT_CIRCLE = "left circle"  # distance_m: from the middle of the circle


@dataclass(frozen=True, slots=True)
class Notice:
    kind: NoticeKind
    grid: str
    distance_m: float = 0


class GridTracker:
    """Decides the station's own grid. To resume a log, give last_qso only if that QSO was made in `grid`.

    With a `length` of 6 it decides the subsquare, in the same way. A station that is no rover and `settles` takes its
    grid wherever it parks, until it makes a QSO.
    """

    def __init__(
        self,
        grid: str | None = None,
        *,
        rover: bool = True,
        held: bool = False,
        last_qso: Position | None = None,
        home: Position | None = None,
        length: int = 4,
        settles: bool = False,
    ) -> None:
        self.grid = grid
        self.held = held
        self.home = home
        self.is_typed = False  # the grid is the operator's word, until the station has been there and left
        self.has_reached = False  # the typed grid
        self.fix: Fix | None = None
        self._rover = rover
        self._length, self._is_settling = length, settles and not rover
        self._filter = OutlierFilter(length)
        self._recent = RecentFixes()
        self._proved_elsewhere: str | None = None
        self._choose_again = False
        self._typed_in = ""
        self.note_qso(last_qso)

    def feed(self, fix: Fix, at_s: float) -> GridChange | None:
        """Take one fix. at_s is any count of seconds that does not jump."""
        believed = self._filter.feed(fix, at_s)
        if not believed:
            return None
        is_first, self.fix = self.fix is None, fix
        for sighting in believed:
            self._recent.add(sighting)
        if self._is_settling:
            return self._settle(believed[-1])
        if not self._rover and (self.home is None or self._choose_again):
            self.home = middle_of(believed)
        is_coarse = len(self.grid or "") < self._length and not (self.held or self.is_typed)
        if self.grid is None or is_coarse or self._choose_again:
            self._choose_again = False
            grid = commonest_grid(believed)
            return self._enter(next(each for each in believed if each.grid == grid))
        grid = self.grid[: self._length]
        proof = self._weigh(grid)
        if is_first and are_far_outside(grid, believed):  # switched on elsewhere: the first QSO must already be right
            proof = [each for each in believed if each.grid == commonest_grid(believed)]
            self._proved_elsewhere = proof[-1].grid
            # It may have been through the typed grid with the power off.
            self.has_reached |= self.is_typed and are_far_outside(self._typed_in, believed)
        if self.is_typed and not self._has_left(grid, fix):
            return None
        if proof and self._rover and not self.held and self._moved_enough(proof):
            return self._enter(proof[-1])
        return None

    def note_qso(self, position: Position | None) -> None:
        """The last QSO was made here, giving out the present grid. None: there is none, or nobody knows where."""
        # A QSO made well outside the grid it gave out was a mistake, and must not keep the wrong grid in force.
        if position and self.grid and self._outside_m(self.grid, position) <= MOVE_M:
            self._last_qso: tuple[str, Position] | None = (self.grid[: self._length], position)
        else:
            self._last_qso = None

    def stay(self) -> None:
        """A station that was still settling is where it will stay."""
        self._is_settling = False

    def hold(self, grid: str | None = None) -> None:
        """Keep this grid, or the present one, whatever the GPS says."""
        if grid is not None:
            self.grid, self._proved_elsewhere = parse_grid(grid), None
            if self.fix:
                self._weigh(self.grid[: self._length])
        self.held, self.is_typed, self._choose_again, self._is_settling = True, False, False, False

    def take_typed(self, grid: str, typed_at: Position, *, has_reached: bool) -> None:
        """Keep this grid until the station has been in it or beside it, and has then left it well behind."""
        self.hold(grid)
        self.held, self.is_typed, self.has_reached = False, True, has_reached
        self._typed_in = self._grid_at(typed_at)

    def auto(self) -> None:
        """Follow the GPS again. A station that is no rover takes its grid and its circle from the next fix."""
        self.held, self.is_typed, self._choose_again = False, False, not self._rover

    @property
    def notice(self) -> Notice | None:
        """What the operator should know about the grid just now."""
        if self.fix is None or self.grid is None or (self._is_settling and not self._recent.parked):
            return None
        if self._proved_elsewhere and (self.held or self.is_typed or not self._rover):
            return Notice(NoticeKind.DISAGREES, self._proved_elsewhere)
        if not self._rover and self.home and (away_m := distance_m(self.home, self.fix.position)) > CIRCLE_RADIUS_M:
            return Notice(NoticeKind.LEFT_CIRCLE, self._grid_at(self.fix.position), away_m)
        return None if self.held or self.is_typed else self._line_notice(self.grid[: self._length], self.fix)

    def _line_notice(self, grid: str, fix: Fix) -> Notice | None:
        middle = self._recent.middle
        outside_m = self._outside_m(grid, middle)
        beyond = self._proved_elsewhere or (self._grid_at(middle) if outside_m > _WANDER_M else None)
        is_outside = self._grid_at(fix.position) != grid  # just after a change, the middle still lags in the old grid
        if self._rover and beyond and is_outside and (further_m := self._still_to_move_m(beyond, fix.position)) > 0:
            return Notice(NoticeKind.MOVE_FURTHER, beyond, further_m)
        line = nearest_line(middle, self._length)
        if self._recent.driving or max(outside_m, line.distance_m) > margin_m(fix):
            return None
        return Notice(NoticeKind.ON_LINE, line.grid if self._grid_at(middle) == grid else self._grid_at(middle))

    def _weigh(self, grid: str) -> list[TimedFix]:
        """Any proof of another grid. It is remembered until a fix is back inside, so that a warning stays steady."""
        proof = self._recent.proof_of_leaving(grid)
        if proof and (self._proved_elsewhere is None or self._recent.proof_of_leaving(self._proved_elsewhere)):
            self._proved_elsewhere = proof[-1].grid
        elif self._proved_elsewhere and self.fix and self._grid_at(self.fix.position).startswith(grid):
            self._proved_elsewhere = None
        return proof

    def _grid_at(self, position: Position) -> str:
        return grid_at(position, self._length)

    def _outside_m(self, grid: str, position: Position) -> float:
        return distance_outside_m(grid, position, self._length)

    def _settle(self, last: TimedFix) -> GridChange | None:
        if not self._recent.parked or (self.grid and self.home and distance_m(self.home, self._recent.middle) < MOVE_M):
            return None
        self.home = self._recent.middle
        return self._enter(replace(last, grid=self._grid_at(self.home)))

    def _has_left(self, grid: str, fix: Fix) -> bool:
        outside_m = self._outside_m(grid, fix.position)
        self.has_reached = self.has_reached or outside_m <= MOVE_M
        return self.has_reached and outside_m >= LEFT_TYPED_M

    def _moved_enough(self, proof: list[TimedFix]) -> bool:
        shortfalls_m = [self._still_to_move_m(proof[-1].grid, each.position) for each in proof]
        return max(median_low(shortfalls_m), shortfalls_m[-1]) <= 0

    def _still_to_move_m(self, grid: str, position: Position) -> float:
        if self._last_qso is None or self._last_qso[0] == grid:
            return 0.0
        return MOVE_M - distance_m(self._last_qso[1], position)

    def _enter(self, sighting: TimedFix) -> GridChange | None:
        self._proved_elsewhere, self.is_typed = None, False
        if self.grid and self.grid[: self._length] == sighting.grid:
            return None
        self.grid = sighting.grid
        return GridChange(sighting.grid, sighting.fix)


def grid_changes(fixes: Iterable[Fix]) -> list[GridChange]:
    """The changes that a rover's tracker makes on a recording, the starting grid first."""
    recording = list(fixes)
    tracker, changes, at_s = GridTracker(), [], 0.0
    for previous, fix in zip(recording[:1] + recording, recording, strict=False):
        step_s = seconds_between(previous, fix)
        at_s += _UNTIMED_STEP_S if step_s is None else max(0.0, step_s)
        if change := tracker.feed(fix, at_s):
            changes.append(change)
    if not changes and len(grids := {square_at(fix.position) for fix in recording}) == 1:
        return [GridChange(grids.pop(), recording[0])]  # too short for the tracker, but in no doubt
    return changes
