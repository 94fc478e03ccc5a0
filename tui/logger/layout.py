"""Puts the logging screen together, for any size of terminal."""

from typing import TYPE_CHECKING

from ...operating.alerts import session_alerts
from ...operating.demo import demo_prompt
from ...station.notifications import Level, Message
from ...station.pace import hourly_rate
from ...text import counted
from ..drawing.line import BLANK, Frame, Ink, Line, joined, ruled, span, wrapped
from ..drawing.look import Look
from ..panels.score import overlay_score, product
from .body import Body
from .footer import footer
from .header import header

if TYPE_CHECKING:
    from .logger import Logger

_LEAST_BODY = 4
_ALERT_INKS = {Level.BANNER: Ink.OWN_GRID, Level.WARNING: Ink.WARNING, Level.DANGER: Ink.DANGER}


class Layout:
    def __init__(self, logger: "Logger") -> None:
        self.body = Body(logger)
        self.alerts: list[Message] = []
        self._logger = logger

    def draw(self, width: int, height: int, look: Look) -> Frame:
        """From the top: header, log or panel, alerts, entry. On a tiny screen the entry is the last to go."""
        logger = self._logger
        top = header(logger.session, logger.transmitting, width, look)
        entry = footer(logger, width, look)
        room = height - len(top) - len(entry) - 1
        alerts = self._alerts(width, look, most=max(2, room - _LEAST_BODY))
        body = self.body.draw(width, room - len(alerts), look)
        lines = [*top, *body, *alerts, self._rule(width, joins=not alerts), *entry]
        if len(lines) > height:
            lines = lines[-height:] if height > len(entry) else entry[:height]
        log_rows = range(len(top) + 1, len(top) + len(body) - self.body.strip_rows)
        scrolling = log_rows if len(log_rows) > 3 else range(0)
        return Frame(tuple(lines), scrolling, can_wait=range(len(top), len(top) + len(body)))

    def _rule(self, width: int, *, joins: bool) -> Line:
        logger = self._logger
        if logger.editor:
            return span(f" EDITING QSO {logger.editor.number}", Ink.OWN_GRID).fit(width, Ink.OWN_GRID)
        scorer, divider = logger.session.live_log.scorer, self.body.divider
        rate = span(
            f"{counted(hourly_rate(scorer, logger.session.station.now(), 60), 'QSO')} in the last hour", Ink.DIM
        )
        total = joined([overlay_score(logger.session), product(scorer)], span("  "))
        total = total if len(total) + 4 <= width else product(scorer)
        rule = ruled(rate if scorer.scored and len(rate) + len(total) + 8 <= width else BLANK, width, total)
        if joins and divider and rule.text[divider : divider + 1] == "─":
            return rule[:divider] + span("┴", Ink.RULE) + rule[divider + 1 :]
        return rule

    def _alerts(self, width: int, look: Look, most: int) -> list[Line]:
        logger = self._logger
        self.alerts = session_alerts(logger.session, look.length)
        messages = sorted(
            [*(message for message, _ in logger.banners), *self.alerts], key=lambda each: each.level is not Level.DANGER
        )
        texts = [span(message.text, _ALERT_INKS[message.level]) for message in messages]
        if logger.is_demo and not (logger.browser or logger.editor or logger.panel):
            texts.append(span(demo_prompt(logger.session), Ink.BAR_GOOD))
        lines: list[Line] = []
        for text in texts:
            ink = Ink(text.inks[0])
            lines += (row.fit(width, ink) for row in wrapped(text, width, ink))
        return lines[:most]
