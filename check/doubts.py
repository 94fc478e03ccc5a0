"""Calls and grids that were probably miscopied or mistyped. The screen and `check` ask the same question."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from ..contests.amateur.bands import BANDS
from ..contests.amateur.calls import is_maritime, station_of
from ..contests.amateur.countries import country_of
from ..contests.amateur.extents import squares_of
from ..contests.log import Log
from ..contests.qso import GRID, Qso, in_time_order
from ..gps.locator import centre_of, distance_m, is_grid
from .contradictions import has_rovers, is_abroad, placed_elsewhere, qsos_before, signed_otherwise
from .findings import Finding, about

# A prefix, its digits and a suffix. K, N, W and AA to AL are the USA, which issues no long calls.
_HOME_CALL = (
    r"(?:(?:[KNW][A-Z]?|A[A-L])[0-9][A-Z]{1,3}"
    r"|(?![KNW]|A[A-L])(?:[A-Z]{1,2}|[2-9][A-Z]{1,2})[0-9]{1,5}[A-Z]{1,7}|RAEM)"
)
_REGULAR_CALL = re.compile(rf"(?:[A-Z0-9]{{1,4}}/)?{_HOME_CALL}(?:/[A-Z0-9]{{1,5}}){{0,2}}")
_DESIGNATOR = re.compile(r"[0-9]?[A-Z]{1,2}[0-9]")
# Up to each frequency, how far a QSO may go without the moon or a rare opening.
_USUAL_REACH_KM = ((71_000_000, 5_000), (148_000_000, 2_500), (450_000_000, 1_800), (float("inf"), 1_200))
_NEARBY_KM = 1_000
_TAKES_THE = re.compile(r"^United |^(?:Fed\. |Dem\. )?Rep|Republic$|Islands$|^Netherlands$|^Philippines$")
_MOST_SUGGESTIONS = 2


class DoubtKind(Enum):
    """The value is the heading under which `check` lists it."""

    CALL = "the call is doubtful; is it copied right?"
    ABROAD = "the grid is far outside the call's country; are both copied right?"
    ROVER_SUFFIX = "one station is logged with and without /R; which is right?"
    TWO_GRIDS = "a fixed station is in two grids; is the call or the grid miscopied?"
    TOO_FAR = "the grid is implausibly far for the band; is it copied right?"


@dataclass(frozen=True, slots=True)
class QsoDoubt:
    kind: DoubtKind
    text: str


def has_call_shape(text: str) -> bool:
    """Whether it is built as issued calls are. `is_call` asks less, since a special call may be anything."""
    return _REGULAR_CALL.fullmatch(text) is not None


def doubt_about(qso: Qso, log: Log, with_station: Sequence[Qso]) -> str:
    """What is probably wrong with the QSO; "" if nothing. `with_station` is that station's QSOs, in time order."""
    doubt = _first_doubt(qso, log, with_station)
    return doubt.text if doubt else ""


def doubt_findings(log: Log, qsos: Iterable[Qso]) -> Iterator[Finding]:
    """About these QSOs of the log."""
    by_station: defaultdict[str, list[Qso]] = defaultdict(list)
    for qso in in_time_order(log.qsos):
        by_station[log.rules.station_of(qso.call)].append(qso)
    remarks: dict[DoubtKind, list[tuple[Qso, str]]] = {kind: [] for kind in DoubtKind}
    guesses = []
    for qso in qsos:
        if doubt := _first_doubt(qso, log, by_station[log.rules.station_of(qso.call)]):
            remark = doubt.text.removeprefix(f"{qso.call} ")
            remarks[doubt.kind].append((qso, remark if doubt.kind is DoubtKind.CALL else f"({doubt.text})"))
        if qso.guessed and qso.grid and log.rules.has_grids:
            guesses.append((qso, f"taken as {qso.received[GRID]}"))
    for kind, doubted in remarks.items():
        yield from about(kind.value, doubted)
    yield from about("the grid is a guess, and was never confirmed", guesses)


def _first_doubt(qso: Qso, log: Log, with_station: Sequence[Qso]) -> QsoDoubt | None:
    rules, earlier = log.rules, qsos_before(qso, with_station)
    if text := call_doubt(qso, log.entry.call):
        return QsoDoubt(DoubtKind.CALL, text)
    if is_abroad(qso) and (country := country_of(qso.call)):
        return QsoDoubt(DoubtKind.ABROAD, _not_in(qso, country.name))
    if other := signed_otherwise(qso, earlier, rules):
        return QsoDoubt(DoubtKind.ROVER_SUFFIX, f"logged as {other.call} at {other.time:%H%M}")
    if other := placed_elsewhere(qso, earlier, rules):
        now, before = (each.received[GRID][: rules.grid_length] for each in (qso, other))
        why = ". Is /R missing?" if has_rovers(rules) and not rules.anyone_moves else ""
        return QsoDoubt(DoubtKind.TWO_GRIDS, f"{now}, but {before} at {other.time:%H%M}{why}")
    if km := _implausible_km(qso, log.entry.call):
        return QsoDoubt(DoubtKind.TOO_FAR, f"{qso.grid} is {km:,} km away")
    return None


def call_doubt(qso: Qso, own_call: str) -> str:
    call = qso.call
    if station_of(call) in (station_of(own_call), station_of(qso.my_call)):
        return f"{call} is your own call" if station_of(call) == station_of(own_call) else f"{call} is on both sides"
    # GB75RD is a real call and a valid locator, but one in the Antarctic.
    near = (grid for grid in (qso.my_grid, qso.grid) if is_grid(grid))
    if is_grid(call) and (len(call) == 4 or any(_km_between(grid, call[:4]) < _NEARBY_KM for grid in near)):
        return f"{call} looks like a grid"
    return why_not_issued(call)


@lru_cache(maxsize=65536)
def why_not_issued(call: str) -> str:
    """Why no authority is likely to have issued the call; "" if one may have."""
    if not has_call_shape(call):
        return f"{call} is not shaped like a call"
    if not (is_maritime(call) or country_of(call)):
        return f"{call} is a call of no country"
    unknown = (part for part in call.split("/")[1:] if _DESIGNATOR.fullmatch(part) and not country_of(part))
    return next((f"{call} signs /{part}, which is a prefix of no country" for part in unknown), "")


def _not_in(qso: Qso, country: str) -> str:
    """With the squares of that country that are one likely slip away, the nearest to us first."""
    meant = sorted(squares_of(country) & _slips(qso.grid), key=lambda grid: (_km_between(qso.my_grid, grid), grid))
    question = f". {' or '.join(meant[:_MOST_SUGGESTIONS])}?" if meant else ""
    return f"{qso.grid} is not in {'the ' if _TAKES_THE.search(country) else ''}{country}{question}"


def _slips(square: str) -> set[str]:
    """The letters or the digits the wrong way round, or a letter from the next field."""
    a, b, digits = square[0], square[1], square[2:]
    fields = (field for step in (-1, 1) for field in (chr(ord(a) + step) + b, a + chr(ord(b) + step)))
    return {b + a + digits, a + b + digits[::-1], *(field + digits for field in fields)}


def _implausible_km(qso: Qso, own_call: str) -> int:
    """The distance between the two grids, if that is too far for the band; else 0."""
    band = BANDS.get(qso.band)
    if band is None or band.is_hf or qso.propagation:  # by satellite or the moon, it goes any distance
        return 0
    reach_km = next(km for top_hz, km in _USUAL_REACH_KM if band.high_hz <= top_hz)
    if (km := _km_between(qso.my_grid, qso.grid)) <= reach_km:
        return 0
    mine, theirs = country_of(own_call), country_of(qso.call)
    is_dx_opening = band.high_hz <= _USUAL_REACH_KM[0][0] and mine and theirs and mine.name != theirs.name
    return 0 if is_dx_opening and (km < 8_000 or (mine and theirs and mine.continent != theirs.continent)) else km


@lru_cache(maxsize=4096)
def _km_between(one: str, other: str) -> int:
    return round(distance_m(centre_of(one), centre_of(other)) / 1000) if is_grid(one) and is_grid(other) else 0
