"""The line for a chat page, as it is true now."""

from ...errors import GridhopError
from ...operating.announcing import announcement
from ...operating.session import OperatorSession
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look, tuning
from .panel import Panel


class AnnouncePanel(Panel):
    title = "Announce"
    closes_with_a_qso = True

    def __init__(self, session: OperatorSession, remark: str) -> None:
        super().__init__(session)
        self._remark = remark
        self.first_line = self._line()

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        try:
            line = span(self._line(), Ink.STRONG)
        except GridhopError as refusal:
            line = span(str(refusal), Ink.DIM)
        if line.text == self.first_line:
            advice = span("Offered to the clipboard. If your terminal didn't take it, copy it from here", Ink.DIM)
        else:
            advice = span("The line on the clipboard is out of date: type :announce again", Ink.BAD)
        return [row for each in (line, BLANK, advice) for row in wrapped(each, width)]

    def _line(self) -> str:
        tuner = self.session.tuner
        return announcement(self.session, tuning(tuner.band, tuner.frequency_hz), self._remark)
