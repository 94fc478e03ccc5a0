"""The middle of the logging screen: the log, with the score and panels beside it or in its place."""

from ..drawing.line import Ink, Line, filled, span
from ..drawing.look import Look
from ..panels.log_rows import latest_rows, row_count
from ..panels.score import band_strip, score_summary
from .state import LoggerState

WIDTH_FOR_SIDE = 72
_SIDE_WIDTH = 26
_WIDTH_FOR_PANELS = 110
_HEIGHT_PER_PANEL = 8
_JUMP_SHARE = 4  # a full log makes room by this share of its rows
_SCROLL_AFTER_S = 1.0


class Body:
    def __init__(self, state: LoggerState) -> None:
        self.divider = 0  # the column of the line beside the log, if there is one
        self.strip_rows = 0  # under the log, and no part of its scrolling
        self._state, self._session = state, state.session
        self._scrolled_off = 0
        self._full_since_s: float | None = None

    def draw(self, width: int, height: int, look: Look) -> list[Line]:
        return filled(self._draw(width, height, look), width, height) if height > 0 else []

    def _draw(self, width: int, height: int, look: Look) -> list[Line]:
        state, session = self._state, self._session
        self.divider, self.strip_rows, state.side_panels = 0, 0, []
        editing, state.is_panel_hidden = None, True
        for mode in reversed(state.modes):
            if (lines := mode.body(width, height, look)) is not None:
                return lines
            if editing := mode.qso:
                break
        panel, state.is_panel_hidden = None if editing else state.panel, bool(editing)
        if panel and width < _WIDTH_FOR_PANELS:
            return panel.draw(width, height, look)
        is_wide, is_rover = width >= _WIDTH_FOR_PANELS, session.scorer.terms.rover and session.rules.is_contest
        is_wide = is_wide and (session.rules.is_contest or panel is not None or self._has_spots)
        side_width = width // 2 - 2 if is_wide else _SIDE_WIDTH if is_rover and width >= WIDTH_FOR_SIDE else 0
        strip = band_strip(session, width) if not side_width and width >= WIDTH_FOR_SIDE else []
        self.strip_rows = len(strip)
        height -= len(strip)
        self.divider = side_width and width - side_width - 1
        log_width = self.divider or width
        room = self._rows_to_show(height - 1) if side_width and not editing else height - 1
        on_paper = session.last_logged if session.current.paper and session.current.paper.last else None
        log = latest_rows(session, log_width, room, editing or on_paper)
        if not side_width:
            return [*filled(log, width, height), *strip]
        side = panel.draw(side_width, height, look) if panel else self._side(side_width, height, look)
        columns = zip(filled(log, log_width, height), filled(side, side_width, height), strict=True)
        return [left + span("├" if right.text[0] == "─" else "│", Ink.RULE) + right for left, right in columns]

    @property
    def _has_spots(self) -> bool:
        spots = self._session.spots
        return bool(spots and spots.may_see and spots.has_others and "spots" in self._state.panels)

    def _rows_to_show(self, room: int) -> int:
        """A panel beside the log has to be sent again after each scroll. So a full log makes room for several rows at
        once, and a moment after the QSO that filled it, which on a thin link has bytes enough of its own."""
        count, now_s = row_count(self._session), self._session.uptime_s()
        if self._full_since_s is not None and now_s > self._full_since_s + _SCROLL_AFTER_S:
            self._scrolled_off = count
        self._scrolled_off = max(count - room, min(self._scrolled_off, count - room + room // _JUMP_SHARE), 0)
        if not count - self._scrolled_off == room >= _JUMP_SHARE:
            self._full_since_s = None
        elif self._full_since_s is None:
            self._full_since_s = now_s
        return count - self._scrolled_off

    def _side(self, width: int, height: int, look: Look) -> list[Line]:
        """The score, and under it as many panels as there is room for."""
        state, session = self._state, self._session
        if width == _SIDE_WIDTH:
            return score_summary(session, width, height)
        if not session.rules.is_contest:
            state.side_panels = [state.panels["spots"]]
            return state.side_panels[0].draw(width, height, look)
        lines = score_summary(session, width, max(_HEIGHT_PER_PANEL, height // 3))
        names = ["text" if session.radios.fldigi else "decodes" if session.wsjtx else ""]
        names.insert(bool(session.radios.fldigi), "spots" * self._has_spots)
        names += ["needed", "map", "road"] if session.rules.has_grids else ["road", "map"]
        state.side_panels = [state.panels[name] for name in names if name][: (height - len(lines)) // _HEIGHT_PER_PANEL]
        for done, panel in enumerate(state.side_panels):
            share = (height - len(lines)) // (len(state.side_panels) - done)
            lines += filled(panel.draw(width, share, look), width, share)
        return lines
