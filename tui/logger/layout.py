"""Puts the logging screen together, for any size of terminal."""

from dataclasses import replace

from ...operating.alerts import session_alerts
from ...station.notifications import Level
from ...station.pace import hourly_rate
from ...text import counted
from ..drawing.line import BLANK, Frame, Ink, Line, joined, ruled, span, wrapped
from ..drawing.look import Look
from ..panels.score import best_dx, overlay_score, product
from .body import Body
from .footer import footer
from .header import header
from .state import LoggerState

_LEAST_BODY = 4
_ALERT_INKS = {Level.BANNER: Ink.OWN_GRID, Level.WARNING: Ink.WARNING, Level.DANGER: Ink.DANGER}


class Layout:
    def __init__(self, state: LoggerState, *, is_demo: bool) -> None:
        self._state, self._session, self._is_demo = state, state.session, is_demo
        self._body = Body(state)
        self._last = Frame(())
        self._last_shape = (0, 0, 0)  # its width and height, and the rows of its footer

    def with_new_footer(self, width: int, height: int, look: Look) -> Frame | None:
        """The last frame, with only the footer drawn again. None if that does not fit in the same rows."""
        entry = footer(self._state, width, look)
        if (width, height, len(entry)) != self._last_shape or len(entry) >= height:
            return None
        return replace(self._last, lines=(*self._last.lines[: -len(entry)], *entry))

    def draw(self, width: int, height: int, look: Look) -> Frame:
        """From the top: header, log or panel, alerts, entry. On a tiny screen the entry is the last to go."""
        top = header(self._session, self._state.transmitting, width, look)
        entry = footer(self._state, width, look)
        room = height - len(top) - len(entry) - 1
        alerts = self._alerts(width, look, most=max(2, room - _LEAST_BODY))
        body = self._body.draw(width, room - len(alerts), look)
        lines = [*top, *body, *alerts, self._rule(width, joins=not alerts), *entry]
        if len(lines) > height:
            lines = lines[-height:] if height > len(entry) else entry[:height]
        log_rows = range(len(top) + 1, len(top) + len(body) - self._body.strip_rows)
        scrolling = log_rows if len(log_rows) > 3 else range(0)
        self._last = Frame(tuple(lines), scrolling, can_wait=range(len(top), len(top) + len(body)))
        self._last_shape = width, height, len(entry)
        return self._last

    def _rule(self, width: int, *, joins: bool) -> Line:
        if title := "".join(mode.title for mode in self._state.modes):
            return span(f" {title}", Ink.OWN_GRID).fit(width, Ink.OWN_GRID)
        scorer, divider = self._session.scorer, self._body.divider
        rate = span(f"{counted(hourly_rate(scorer, self._session.now(), 60), 'QSO')} in the last hour", Ink.DIM)
        total = joined([overlay_score(self._session), best_dx(scorer), product(scorer)], span("  "))
        total = total if len(total) + 4 <= width else product(scorer)
        rule = ruled(rate if scorer.scored and len(rate) + len(total) + 8 <= width else BLANK, width, total)
        if joins and divider and rule.text[divider : divider + 1] == "─":
            return rule[:divider] + span("┴", Ink.RULE) + rule[divider + 1 :]
        return rule

    def _alerts(self, width: int, look: Look, most: int) -> list[Line]:
        state = self._state
        messages = [*state.messages.banners, *session_alerts(self._session, look.length)]
        messages.sort(key=lambda each: each.level is not Level.DANGER)
        texts = [span(message.text, _ALERT_INKS[message.level]) for message in messages]
        if self._is_demo and not (state.chosen_qso or state.panel):
            from ...operating.demo import demo_prompt

            texts.append(span(demo_prompt(self._session), Ink.BAR_GOOD))
        lines: list[Line] = []
        for text in texts:
            ink = Ink(text.inks[0])
            lines += (row.fit(width, ink) for row in wrapped(text, width, ink))
        return lines[:most]
