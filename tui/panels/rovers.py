"""The other rovers: where each was last, and what is left to work with it."""

from datetime import timedelta

from ...contests.amateur.calls import station_of
from ...operating.needed import Needed, needed_of_rover
from ...operating.rovers import Rover, RoverList
from ...operating.session import OperatorSession
from ...operating.sighting import Sighting
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look
from .needed import open_bands, path_text, take_needed
from .panel import Panel, hanging


class RoversPanel(Panel):
    title = "Rovers"
    can_take = True

    def __init__(self, session: OperatorSession) -> None:
        super().__init__(session)
        self._list = RoverList(session)

    def take(self) -> None:
        rover = self._chosen(self._list.rows, "no rover is known yet")
        if needed := needed_of_rover(self.session, rover):
            take_needed(self.session, needed)
        else:  # it may have moved on since
            self.session.drafting.take(rover.call)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        if not (rovers := self._list.rows):
            return wrapped(span("No rover is known yet.", Ink.DIM), width)
        titles = span(f" {'CALL':9}{'QSOS':>7} {'GRID':8}LAST WORD", Ink.DIM)
        return [titles, *self._tall_page(rovers, lambda rover: self._rows(rover, width - 1, look), width, height - 1)]

    def _rows(self, rover: Rover, width: int, look: Look) -> list[Line]:
        session, place, due = self.session, rover.place, rover.due
        locator = place.locator[:6] + "?" * (not place.is_copied) if place else ""
        site = rover.planned_site
        path = path_text(session, rover.call, site or place.locator, look, is_guess=True) if place else ""
        where = [
            span(f"{rover.call:8} ", Ink.STRONG) + self._count(rover) + span(f" {locator:8}") + self._when(place),
            span(f"{path} to {site}?" if path and site else path, Ink.DIM),
            span(f"due {due.locator[:6]} {self._clock(due)}" if due else "", Ink.ACCENT),
        ]
        return [*hanging(where, width), *hanging(_left(needed_of_rover(session, rover)) if place else [], width)]

    def _count(self, rover: Rover) -> Line:
        scorer = self.session.scorer
        if not (limit := scorer.terms.max_with_one_rover):
            return span(f"{len(rover.qsos):7}")
        count = scorer.rover_qsos[station_of(rover.call)]
        return span(f"{f'{count}/{limit}':>7}", Ink.BAD if count >= limit else Ink.TEXT)

    def _when(self, place: Sighting | None) -> Line:
        now = self.session.now()
        if place is None:
            return BLANK
        if place.until and now < place.until:
            return span(f"{place.source} until {place.until:%H%M}")
        return span(f"{place.source} {_age(now - (place.until or place.time))} ago")

    def _clock(self, stop: Sighting) -> str:
        return f"{stop.time:%H%M}" if stop.time.date() == self.session.now().date() else f"{stop.time:%a %H%M}"


def _left(needed: Needed | None) -> list[Line]:
    if needed is None:
        return [span("   none left until one of you moves", Ink.DIM)]
    return [span("   left:", Ink.DIM), *open_bands(needed)]


def _age(age: timedelta) -> str:
    minutes = max(0, int(age.total_seconds() // 60))
    return f"{minutes} min" if minutes < 120 else f"{minutes // 60} h"
