"""Whether a sked was kept."""

import re
from collections.abc import Iterable, Iterator
from datetime import timedelta

from ..contests.amateur.frequencies import typed_tuning
from ..contests.log import Log
from ..contests.qso import Qso
from ..storage.records import Plan, Sked

_BEFORE, _AFTER = timedelta(minutes=30), timedelta(hours=1)
_ON_TIME = timedelta(minutes=5)  # when it rings
_BEFORE_THE_NOTE = re.compile(r"(?:[A-R]{2}[0-9]{2}(?:[A-X]{2})?, )?(?:UNTIL [0-9]{4}, )?")  # as `sked_note` puts them
_NO_BAND = re.compile(r"[0-9.]+ (?:MIN|MINS|MINUTES|W|WATTS|EL|DEG|DEGREES|KM|MI|MILES)\b.*")


def keeping_qso(sked: Sked, qsos: Iterable[Qso], plan: Plan, bands: tuple[str, ...]) -> Qso | None:
    """Of the QSOs with that station. An early one from another grid than the plan's for that time is not the sked."""
    if not (timely := [qso for qso in qsos if -_BEFORE <= qso.time - sked.time <= _AFTER]):
        return None
    grids = [stop.locator[:4] for stop in plan.stops if stop.start <= sked.time < stop.end and not stop.is_skipped]
    agreed = {sked.band, *_bands_in(sked.note, bands)}
    keeping = (
        qso
        for qso in timely
        if qso.band in agreed
        and (qso.time >= sked.time - _ON_TIME or not (grids and qso.my_grid) or qso.my_grid[:4] in grids)
    )
    return min(keeping, key=lambda qso: qso.my_grid[:4] not in grids, default=None)


def keeping_qso_in(log: Log, sked: Sked, plan: Plan) -> Qso | None:
    station_of = log.rules.station_of
    near = (qso for qso in log.qsos if abs(qso.time - sked.time) <= _AFTER)
    return keeping_qso(
        sked, (qso for qso in near if station_of(qso.call) == station_of(sked.call)), plan, log.rules.bands
    )


def from_elsewhere(sked: Sked, qso: Qso, plan: Plan) -> str:
    """Such as " from FN32", unless that is the plan's one grid for the sked's time, before any slip or skip too."""
    grids = {
        stop.locator[:4]
        for stop in plan.stops
        for start, end in filter(None, [(stop.start, stop.end), stop.before_slip])
        if start <= sked.time < end
    }
    return f" from {qso.my_grid[:4]}" if plan.stops and qso.my_grid and grids != {qso.my_grid[:4]} else ""


def _bands_in(note: str, bands: tuple[str, ...]) -> Iterator[str]:
    """Those that it begins with."""
    text = _NO_BAND.sub("", _BEFORE_THE_NOTE.sub("", note.upper(), count=1))
    for word in re.findall(r"[^ ,;/&+()]+", re.sub(r" (?=[KMG]HZ\b)|\b(?:AND|OR|THEN|ALSO|ON)\b", "", text)):
        if not (tuned := typed_tuning(word.rstrip("."), bands)):
            return
        yield tuned[0]
