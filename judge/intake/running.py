"""Which running of the contest a folder is of. Each station has one vote, however long its log."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta

from ...contests.log import Log
from ...contests.rulebook.period import Period
from ...contests.rulebook.rules import Rules
from ...text import counted

_Times = Mapping[str, Sequence[datetime]]  # of each station's QSOs, in order


def running_of(logs: Sequence[Log], rules_in: Callable[[int], Rules], problems: list[str]) -> Period:
    """The scheduled one that most stations were in, unless more were on the air together at some other time."""
    times = _times_of(logs)
    years = sorted({time.year for its_times in times.values() for time in its_times}, reverse=True)
    turnouts = {period: _turnout(times, period) for year in years for period in rules_in(year).schedule.runnings(year)}
    expected, *others = sorted(turnouts, key=turnouts.__getitem__, reverse=True)
    stations, inside = turnouts[expected]

    absent = _times_of(log for log in logs if not any(qso.time in expected for qso in log.qsos))
    if len(absent) > stations:
        start = _busiest_start(absent, rules_in(expected.start.year).schedule.length)
        period = rules_in(start.year).schedule.starting(start)
        if _turnout(absent, period)[0] > stations:
            problems.append(f"most logs have no QSO in {expected}, so the period is taken as {period}; --start sets it")
            return period
    if others and turnouts[others[0]][0] == stations:
        problems.append(f"as many logs are of {others[0]} as of {expected}, which is judged; --start chooses")
    qsos = sum(map(len, times.values())) - sum(map(len, absent.values()))
    if 5 * (qsos - inside) > qsos:
        problems.append(f"{qsos - inside:,} of {counted(qsos, 'QSO')} fall outside {expected}; --start moves it")
    return expected


def _times_of(logs: Iterable[Log]) -> _Times:
    times: defaultdict[str, list[datetime]] = defaultdict(list)
    for log in logs:
        times[log.rules.station_of(log.entry.call)] += (qso.time for qso in log.qsos)
    return {station: sorted(its_times) for station, its_times in times.items()}


def _held(times: Sequence[datetime], period: Period) -> int:
    return sum(bisect_left(times, part.end) - bisect_left(times, part.start) for part in period.parts)


def _turnout(times: _Times, period: Period) -> tuple[int, int]:
    """The stations with a QSO in the period, and their QSOs."""
    held = [_held(its_times, period) for its_times in times.values()]
    return sum(map(bool, held)), sum(held)


def _busiest_start(times: _Times, length: timedelta) -> datetime:
    """The first QSO of the stretch that has the most stations, and then the most QSOs."""
    qsos = sorted((time, station) for station, its_times in times.items() for time in its_times)
    turnouts: dict[datetime, tuple[int, int]] = {}
    on_air: Counter[str] = Counter()
    end = 0
    for at, (start, station) in enumerate(qsos):
        while end < len(qsos) and qsos[end][0] - start < length:
            on_air[qsos[end][1]] += 1
            end += 1
        turnouts.setdefault(start, (len(on_air), end - at))
        on_air[station] -= 1
        if not on_air[station]:
            del on_air[station]
    return max(turnouts, key=turnouts.__getitem__)
