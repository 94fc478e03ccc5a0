"""The plan: each stop with its skeds, what is wrong with it, and other rovers' plans."""

from bisect import bisect_right
from collections.abc import Iterator

from ...operating.session import OperatorSession
from ...planning.sites import label, title
from ...storage.records import PlannedStop, Sked
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look, tuning
from .panel import Panel

_ORDERS = ":plan +30, add, edit N, drop N, skip, at N, again N"
_NONE = "None yet. Type :plan add Sat 1800-2030 FN32JP and a name, or give a file to gridhop plan."


class PlanPanel(Panel):
    title = "Plan"

    def __init__(self, session: OperatorSession) -> None:
        super().__init__(session)
        self._is_new = True

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        lines, here = [], None
        for line, is_here in self._rows(look):
            here = len(lines) if is_here and here is None else here
            lines += wrapped(line, width) or [BLANK]
        if self._is_new:  # it opens at the page that matters now
            self.at, self._is_new = (here or 0) // height, False
        return lines

    def _rows(self, look: Look) -> Iterator[tuple[Line, bool]]:
        session, orders = self.session, self.session.plan_orders
        plans, calendar, progress = session.plans, orders.lines.calendar, session.plans.progress()
        pending = progress.pending(session.now())
        starts = [stop.start for stop in plans.ours.stops[1:]]
        skeds = [(sked, bisect_right(starts, sked.time)) for sked in session.skeds.all]
        for n, stop in enumerate(plans.ours.stops):
            state = "here" if n == progress.present else "next" if [n] == pending[:1] else ""
            past = "skipped" if stop.is_skipped else "done" if n in progress.visits else "missed" * (n not in pending)
            ink = Ink.STRONG if state else Ink.DIM if past else Ink.TEXT
            text = f"{n + 1:>2} {calendar.hours(stop.start, stop.end)} {stop.locator:6} {label(stop)}"
            remark = "  ".join(filter(None, [state or past, _slip(stop)]))
            yield span(f"{text.rstrip()}  ", ink) + span(remark, Ink.ACCENT if state else Ink.DIM), bool(state)
            yield from ((self._sked(sked, stop), False) for sked, under in skeds if under == n)
        yield span(_ORDERS if plans.ours.stops else _NONE, Ink.DIM), False
        yield from ((span(warning, Ink.BAD), False) for warning in orders.warnings(look.length))
        for plan in plans.theirs.values():
            coming = (stop for stop in plan.stops if session.now() < stop.end)
            stops = ", ".join(f"{calendar.hours(stop.start, stop.end)} {title(stop)}" for stop in coming)
            yield span(f"{plan.call}  ", Ink.ACCENT) + span(stops or "has no more stops"), False

    def _sked(self, sked: Sked, stop: PlannedStop) -> Line:
        skeds, calendar = self.session.skeds, self.session.plan_orders.lines.calendar
        when = f"{sked.time:%H%M}" if stop.start <= sked.time < stop.end else calendar.moment(sked.time)
        indent = "      " if stop.start <= sked.time < stop.end else "   between stops:"
        text = f"{indent} {when} {sked.call} {tuning(sked.band, sked.frequency_hz)}  {sked.note}".rstrip()
        if not skeds.is_over(sked, self.session.now()):
            return span(text)
        return span(f"{text}  {skeds.how_kept(sked) or 'missed'}", Ink.DIM)


def _slip(stop: PlannedStop) -> str:
    return f"{(stop.end - stop.before_slip[1]).total_seconds() / 60:+.0f} min" if stop.before_slip else ""
