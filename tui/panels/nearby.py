"""The nearest summits and parks. It offers them, and never assumes one."""

from ...operating.session import OperatorSession
from ...places.place import Nearby
from ..drawing.line import Ink, Line, span
from ..drawing.look import Look
from .panel import Panel


class NearbyPanel(Panel):
    """The rows keep the order that they were opened in, so that none moves under the finger."""

    title = "Nearby"
    can_take = True
    closes_with_a_qso = True

    def __init__(self, session: OperatorSession) -> None:
        super().__init__(session)
        self._rows = session.own_places.nearby()

    def take(self) -> str:
        place = self._chosen(self._rows, "the lists have nothing that is in force").place
        self.session.own_places.take(place.reference)
        return f"You are at {place.reference} {place.name}, from the next QSO on"

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        return [self._marked(at, self._row(self._rows[at], look), width) for at in self._page(self._rows, height)]

    def _row(self, near: Nearby, look: Look) -> Line:
        place, near = near.place, self.session.own_places.find(near.place.reference) or near
        is_ours = place.reference in self.session.own_places.references
        line = span(f"{'*' * is_ours:1}{place.reference:11}", Ink.ACCENT if is_ours else Ink.STRONG)
        path = look.path(near.distance_m, near.bearing_deg, is_rough=self.session.is_place_rough)
        line += span(f"{path:>13}  {place.name}")
        return line + span(f", {place.height_m} m, {place.points} pts" if place.points else "", Ink.DIM)
