"""A station's card: what the operator typed, what the call history says, and what earlier QSOs show."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from ..contests.amateur.bands import BANDS
from ..contests.amateur.calls import home_call, is_on_the_move
from ..contests.amateur.origin import relay_of
from ..contests.qso import GRID, NAME, Qso
from ..formats.history import KnownStation
from ..gps.locator import is_grid

GRID_BANDS = ", ".join(f"'{band.name}'" for band in BANDS.values() if not band.is_hf)  # as SQL
_LATEST_APART = 30
_DAYS_BELIEVED = 2  # the last so many days on which it was worked: a move shows at once, and a miscopy dies out


@dataclass(frozen=True, slots=True)
class EarlierQso:
    time: datetime
    call: str
    band: str  # "" if it was by repeater or satellite, which says nothing of the station's bands
    locator: str  # "" if it was a guess, or that of a summit or a park
    name: str
    codes: Mapping[str, str] = field(default_factory=dict)  # only from the contest that was asked about
    count: int = 1  # it is the latest of so many that are alike

    @classmethod
    def of(cls, qso: Qso) -> "EarlierQso":
        locator = "" if qso.guessed or qso.references else qso.received.get(GRID, "")
        band = "" if relay_of(qso.propagation) else qso.band
        return cls(qso.time, qso.call, band, locator if is_grid(locator) else "", qso.received.get(NAME, ""))


@dataclass(frozen=True, slots=True)
class Card:
    """Where sources disagree there are several names or locators, the best source's first."""

    call: str
    names: tuple[str, ...] = ()
    locators: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    are_bands_listed: bool = False  # by the operator or the call history, so the station has no others
    former_bands: tuple[str, ...] = ()  # that the other sources have, and the operator's word has not
    last: datetime | None = None
    qsos: int = 0

    @property
    def sure_locator(self) -> str:
        return self.locators[0] if len(self.locators) == 1 else ""

    def may_have(self, band: str) -> bool:
        return band in self.bands or not self.are_bands_listed


def card_of(call: str, told: Sequence[str], history: Mapping[str, KnownStation], qsos: Sequence[EarlierQso]) -> Card:
    """`history` and `qsos` are the station's under any of its calls, the QSOs newest first."""
    here = place_call(call)
    listed = sorted(history.items(), key=lambda each: each[0] != here)
    locators = [row.grid for other, row in listed if place_call(other) == here]
    locators += last_days((qso.time, qso.locator) for qso in qsos if place_call(qso.call) == here)
    names = [next((row.name for _, row in listed if row.name), ""), next((qso.name for qso in qsos if qso.name), "")]
    bands = {*next((row.bands for _, row in listed if row.bands), ()), *(qso.band for qso in qsos)}
    return Card(
        call=call,
        names=_differing(names),
        locators=() if is_on_the_move(call) else _differing(locators),
        bands=in_band_order(told or bands),
        are_bands_listed=bool(told) or any(row.bands for _, row in listed),
        former_bands=in_band_order(bands.difference(told)) if told else (),
        last=qsos[0].time if qsos else None,
        qsos=sum(qso.count for qso in qsos),
    )


def place_call(call: str) -> str:
    """Only the same call is in the same place: W2ZZ/P and W2ZZ/4 are not at W2ZZ's home. Low power is."""
    return call.removesuffix("/QRP")


def last_days(values: Iterable[tuple[datetime, str]]) -> list[str]:
    """Of values that are newest first, those that are still believed."""
    dated = [(time.date(), value) for time, value in values if value]
    days = list(dict.fromkeys(day for day, _ in dated))[:_DAYS_BELIEVED]
    return [value for day, value in dated if day in days]


def in_band_order(bands: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(BANDS.keys() & set(bands), key=lambda band: BANDS[band].low_hz))


def earlier_qsos(index: sqlite3.Connection, call: str, but_log: str = "-", contest: str = "") -> list[EarlierQso]:
    """Newest first. Old ones that are alike come as one, so that a regular's card is as quick as a stranger's."""
    query = """
        SELECT max(time), qsos.call, CASE WHEN is_relayed THEN '' ELSE band END,
            CASE WHEN is_guess OR places != '' THEN '' ELSE grid END, name,
            CASE WHEN contest = :contest AND NOT is_guess THEN codes END, count(*)
        FROM qsos JOIN files ON files.id = file WHERE station = :station AND shown AND log_id != :but_log
        GROUP BY 2, 3, 4, 5, 6, max(minute, coalesce((
            SELECT minute FROM qsos JOIN files ON files.id = file
            WHERE station = :station AND shown AND log_id != :but_log ORDER BY minute DESC LIMIT 1 OFFSET :apart
        ), 0))
        ORDER BY 1 DESC, 2, 3, 4, 5, 6
    """
    rows = index.execute(
        query, {"contest": contest, "station": home_call(call), "but_log": but_log, "apart": _LATEST_APART}
    )
    return [
        EarlierQso(datetime.fromtimestamp(time_s, UTC), other, band, grid, name, json.loads(codes) if codes else {}, n)
        for time_s, other, band, grid, name, codes, n in rows
    ]


def told_bands(index: sqlite3.Connection, call: str, but_log: str = "-") -> tuple[str, ...]:
    """What the operator last typed for the station."""
    row = index.execute(
        "SELECT bands FROM bands JOIN files ON files.id = file WHERE station = ? AND log_id != ? "
        "ORDER BY time DESC, actions DESC, path",
        (home_call(call), but_log),
    ).fetchone()
    return tuple(row[0].split()) if row else ()


def _differing(values: Iterable[str]) -> tuple[str, ...]:
    """FN32 and FN32JP agree, and so do Joe and JOE SMITH. The longer stands for both."""
    kept: list[str] = []
    for value in filter(None, values):
        for at, other in enumerate(kept):
            if value.upper().startswith(other.upper()) or other.upper().startswith(value.upper()):
                kept[at] = max(other, value, key=len)
                break
        else:
            kept.append(value)
    return tuple(kept)
