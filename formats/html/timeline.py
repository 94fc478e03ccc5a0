"""The chart of QSOs over time. Its widths are percentages, so that its lettering is one size on every screen."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime, timedelta

from ...contests.amateur.bands import band_label
from ...text import counted
from .markup import Markup, card, tag
from .outing import Contact, Outing, Stop

_DAY = 1440
_STEPS_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, _DAY)
_MOST_BARS, _MOST_TICKS, _MOST_STOPS = 72, 7, 200
_TOP, _BASE = 8, 148  # pixels from the upper edge

Share = Callable[[float], float]  # of the chart's width, in percent, for a minute


def timeline(outing: Outing) -> Markup:
    """A chart for each weekend, since the weeks between would leave no room for the bars."""
    charts, notes = zip(*(_chart(outing, contacts) for contacts in outing.weekends), strict=True)
    key = (tag(f"span.band.{outing.band_class(band)}", band_label(band)) for band in outing.bands)
    return card("timeline", "QSOs over time", charts, tag("p.key", key), note=" ".join(notes))


def _chart(outing: Outing, contacts: Sequence[Contact]) -> tuple[Markup, str]:
    """With its note."""
    first, last = contacts[0].qso.minute, contacts[-1].qso.minute
    step = _step((last - first + 1) / _MOST_BARS)
    start = first // step * step
    end = max(last // step * step + step, start + 9 * step)
    bars: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for contact in contacts:
        bars[contact.qso.minute // step * step][contact.qso.band] += 1
    busiest = max(bars, key=lambda minute: bars[minute].total())
    rung = _rung(bars[busiest].total())
    most = max(2, math.ceil(bars[busiest].total() / rung)) * rung

    def share(minute: float) -> float:
        return 100 * (minute - start) / (end - start)

    drawn: list[Markup] = []
    for count in range(0, most + 1, rung):
        y = _BASE - (_BASE - _TOP) * count / most
        drawn += tag("line", x2="100%", y1=y, y2=y), tag("text.count", f"{count:,}", x=-6, y=y + 4)
    for minute, bands in bars.items():
        place = {"x": f"{share(minute + step * 0.08):.2f}%", "width": f"{share(start + step * 0.84):.2f}%"}
        y, parts = float(_BASE), []
        for band in filter(bands.get, outing.bands):
            height = (_BASE - _TOP) * bands[band] / most
            y -= height
            parts.append(tag(f"rect.{outing.band_class(band)}", y=y, height=height, **place))
        words = ", ".join(f"{bands[band]} on {band_label(band)}" for band in filter(bands.get, outing.bands))
        drawn.append(tag("g.bar", tag("title", f"{_time(minute):%a %H%M}: {words}"), parts))
    axis = _BASE + (42 if outing.has_moved else 18)
    drawn += _ticks(start, end, share, axis, names_month=bool(outing.scorer.period.gaps))
    stops = [stop for stop in outing.stops if first <= stop.contacts[0].qso.minute <= last]
    drawn += _stops(stops, share) if outing.has_moved else ()
    length = f"{step} minutes" if step < 60 else "hour" if step == 60 else f"{step // 60} hours"
    peak = f"{counted(bars[busiest].total(), 'QSO')} from {_time(busiest):{outing.day_form} %H%M}"
    note = f"A bar for each {length}, in UTC. The busiest has {peak}."
    return tag("svg.chart", drawn, height=axis + 18, role="img", aria_label=f"QSOs over time. {note}"), note


def _step(least_minutes: float) -> int:
    return next((step for step in _STEPS_MINUTES if step >= least_minutes), math.ceil(least_minutes / _DAY) * _DAY)


def _rung(most: int) -> int:
    """A round number of QSOs between two of the chart's lines."""
    return next(rung for power in range(9) for digit in (1, 2, 5) if (rung := digit * 10**power) * 4 >= most)


def _time(minute: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(minutes=minute)  # fromtimestamp ends in 2038 on a 32-bit Pi


def _ticks(start: int, end: int, share: Share, y: int, *, names_month: bool) -> Iterator[Markup]:
    step, day = _step((end - start) / _MOST_TICKS), None
    for minute in range(math.ceil(start / step) * step, end, step):
        if share(minute) < 96:
            time, x = _time(minute), f"{share(minute):.2f}%"
            yield tag("line", x1=x, x2=x, y1=_BASE, y2=_BASE + 5)
            yield tag("text", f"{time:%H%M}", x=x, y=y)
            if time.date() != day:
                yield tag("text.day", f"{time:%a} {time.day}" + f" {time:%b}" * names_month, x=x, y=y + 14)
            day = time.date()


def _stops(stops: Sequence[Stop], share: Share) -> Iterator[Markup]:
    """A strip under the bars. A stop is numbered if it is long enough, and a wide screen has room for more."""
    for stop in stops[:_MOST_STOPS]:
        left, right = share(stop.contacts[0].qso.minute), share(stop.contacts[-1].qso.minute + 1)
        width, title = max(right - left - 0.15, 0.2), tag("title", f"{stop.number} {stop.locator}")
        yield tag("rect.stay", title, x=f"{left:.2f}%", width=f"{width:.2f}%", y=_BASE + 8, height=18, rx=4)
        for style, letter_share in (("wide", 1.05), ("narrow", 2.6)):
            texts = (f"{stop.number} · {stop.locator}", str(stop.number))
            if text := next((text for text in texts if len(text) * letter_share <= width), ""):
                yield tag(f"text.stay.{style}", text, x=f"{left + width / 2:.2f}%", y=_BASE + 21)
