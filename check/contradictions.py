"""Whether a QSO contradicts the earlier ones with its station. One slip doesn't put the QSOs after it in doubt."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from datetime import timedelta
from operator import attrgetter

from ..contests.amateur.calls import is_on_the_move, signs_rover
from ..contests.amateur.countries import country_of
from ..contests.amateur.extents import is_far_outside
from ..contests.qso import GRID, Qso
from ..contests.rulebook.rules import Rules
from ..gps.locator import is_grid

_MOST_WITNESSES = 24  # so that the time for one key doesn't grow with the log
_SAME_VISIT = timedelta(hours=1)
_TOO_SOON_TO_MOVE = timedelta(minutes=5)


def qsos_before(qso: Qso, with_station: Sequence[Qso]) -> list[Qso]:
    """The last few. The QSO may be in the list, or a stored copy of it, or neither."""
    end = bisect_right(with_station, qso.time, key=attrgetter("time"))
    earlier = []
    for other in with_station[max(0, end - _MOST_WITNESSES) : end]:
        if other.time == qso.time and (other.call, other.band, other.received) == (qso.call, qso.band, qso.received):
            break
        if not other.excluded:
            earlier.append(other)
    return earlier


def signed_otherwise(qso: Qso, earlier: list[Qso], rules: Rules) -> Qso | None:
    """An earlier QSO that has /R where this one has none, or the other way round."""
    other = _outvoting(earlier, lambda other: signs_rover(other.call) == signs_rover(qso.call))
    return other if other and has_rovers(rules) and not rules.anyone_moves else None


def placed_elsewhere(qso: Qso, earlier: list[Qso], rules: Rules) -> Qso | None:
    """An earlier QSO that has a fixed station in another grid."""
    grid = qso.received.get(GRID, "")[: rules.grid_length]
    if not (earlier and is_grid(grid)) or is_on_the_move(qso.call):
        return None
    if rules.anyone_moves:  # but not between two bands of one run
        earlier = [other for other in earlier if qso.time - other.time <= _TOO_SOON_TO_MOVE]
    if not rules.is_contest:
        earlier = [other for other in earlier if _is_same_visit(qso, other)]
        if qso.references or "/" in qso.call:  # within the hour it may walk to the next subsquare
            grid = grid[:4]

    def agrees(other: Qso) -> bool:
        return grid.startswith(other.received[GRID][: len(grid)])

    if all(agrees(other) for other in earlier if GRID in other.received):  # the usual case, and the quick one
        return None
    return _outvoting([other for other in earlier if _shows_its_place(other)], agrees)


def has_rovers(rules: Rules) -> bool:
    return rules.is_contest and any(category.terms.get("rover") for category in rules.categories.values())


def is_abroad(qso: Qso) -> bool:
    """Whether the grid is far outside the call's country. A ship has no country, and an aircraft may be anywhere."""
    country = country_of(qso.call) if is_grid(qso.grid) and not qso.call.endswith("/AM") else None
    return country is not None and is_far_outside(qso.grid, country.name)


def _outvoting(earlier: list[Qso], agrees: Callable[[Qso], bool]) -> Qso | None:
    """The last that disagrees, if most do."""
    against = [other for other in earlier if not agrees(other)]
    return against[-1] if 2 * len(against) > len(earlier) else None


def _is_same_visit(qso: Qso, other: Qso) -> bool:
    """Outside a contest, a station may be anywhere on another day, from another summit or with another suffix."""
    return qso.time - other.time <= _SAME_VISIT and (other.call, other.references) == (qso.call, qso.references)


def _shows_its_place(qso: Qso) -> bool:
    return is_grid(qso.received.get(GRID, "")) and not (qso.guessed or is_on_the_move(qso.call) or is_abroad(qso))
