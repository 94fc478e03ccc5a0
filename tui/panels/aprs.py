"""How the beacon, the APRS links and the last spots by message are doing."""

from ..drawing.line import Ink, Line, span, wrapped
from ..drawing.look import Look
from .panel import Panel


class AprsPanel(Panel):
    title = "APRS"
    closes_with_a_qso = True

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        facts = self.session.beaconing.facts()
        return [row for name, text in facts for row in wrapped(span(f"{name:8}", Ink.DIM) + span(text), width)]
