"""The middle of the logging screen: the log, with the score and panels beside it or in its place."""

import time
from typing import TYPE_CHECKING

from ..drawing.line import Ink, Line, filled, span
from ..drawing.look import Look
from ..panels.log_rows import latest_rows, row_count
from ..panels.map import MapPanel
from ..panels.panel import Panel
from ..panels.score import band_strip, score_summary

if TYPE_CHECKING:
    from .logger import Logger

WIDTH_FOR_SIDE = 72
_SIDE_WIDTH = 26
_WIDTH_FOR_PANELS = 110
_HEIGHT_PER_PANEL = 8
_JUMP_SHARE = 4  # a full log makes room by this share of its rows
_SCROLL_AFTER_S = 1.0


class Body:
    def __init__(self, logger: "Logger") -> None:
        self.side_panels: list[Panel] = []
        self.divider = 0  # the column of the line beside the log, if there is one
        self.strip_rows = 0  # under the log, and no part of its scrolling
        self._logger = logger
        self._drawn_for: object = None
        self._lines: list[Line] = []
        self._scrolled_off = 0
        self._full_since_s = 0.0

    def draw(self, width: int, height: int, look: Look) -> list[Line]:
        """Most keys change nothing in it."""
        logger, session = self._logger, self._logger.session
        has_map = isinstance(logger.panel, MapPanel) or any(isinstance(each, MapPanel) for each in self.side_panels)
        inputs = (
            *(width, height, logger.changes, logger.panel, logger.editor, session.live_log.revision, session.band),
            *(len(session.station.navigator.events), has_map and session.draft["grid"][:4]),
            session.radios.fldigi and bool(session.draft["call"]),
        )
        if logger.browser or inputs != self._drawn_for:
            self._drawn_for = None if logger.browser else inputs
            self._lines = filled(self._draw(width, height, look), width, height) if height > 0 else []
        return self._lines

    def make_room(self) -> bool:
        """Scroll a full log that has a panel beside it, if the time has come.

        The panel has to be drawn again after a scroll. So the log goes several rows at once, and a moment after the
        QSO that filled it, which on a thin link has bytes enough of its own.
        """
        if not (self._full_since_s and time.monotonic() > self._full_since_s + _SCROLL_AFTER_S):
            return False
        self._scrolled_off, self._full_since_s, self._drawn_for = row_count(self._logger.session.station), 0.0, None
        return True

    def _draw(self, width: int, height: int, look: Look) -> list[Line]:
        logger = self._logger
        self.divider, self.strip_rows, self.side_panels = 0, 0, []
        if logger.browser and not logger.editor:
            return logger.browser.draw(width, height, look)
        panel = None if logger.editor else logger.panel
        if panel and width < _WIDTH_FOR_PANELS:
            return panel.draw(width, height, look)
        is_wide, is_rover = width >= _WIDTH_FOR_PANELS, logger.session.live_log.scorer.terms.rover
        side_width = width // 2 - 2 if is_wide else _SIDE_WIDTH if is_rover and width >= WIDTH_FOR_SIDE else 0
        strip = band_strip(logger.session, width) if not side_width and width >= WIDTH_FOR_SIDE else []
        self.strip_rows = len(strip)
        height -= len(strip)
        self.divider = side_width and width - side_width - 1
        log_width = self.divider or width
        room = self._rows_to_show(height - 1) if side_width and not logger.editor else height - 1
        log = latest_rows(logger.session.station, log_width, room, logger.editor and logger.editor.qso)
        if not side_width:
            return [*filled(log, width, height), *strip]
        side = panel.draw(side_width, height, look) if panel else self._side(side_width, height, look)
        columns = zip(filled(log, log_width, height), filled(side, side_width, height), strict=True)
        return [left + span("├" if right.text[0] == "─" else "│", Ink.RULE) + right for left, right in columns]

    def _rows_to_show(self, room: int) -> int:
        count = row_count(self._logger.session.station)
        self._scrolled_off = max(count - room, min(self._scrolled_off, count - room + room // _JUMP_SHARE), 0)
        self._full_since_s = (
            (self._full_since_s or time.monotonic()) if count - self._scrolled_off == room >= _JUMP_SHARE else 0.0
        )
        return count - self._scrolled_off

    def _side(self, width: int, height: int, look: Look) -> list[Line]:
        """The score, and under it as many panels as there is room for."""
        logger, session = self._logger, self._logger.session
        if width == _SIDE_WIDTH:
            return score_summary(session, width, height)
        lines = score_summary(session, width, max(_HEIGHT_PER_PANEL, height // 3))
        names = ["text" if session.radios.fldigi else "decodes" if session.station.digital_state else ""]
        names += ["needed", "map", "road"] if session.rules.has_grids else ["road", "map"]
        self.side_panels = [logger.panels[name] for name in names if name][: (height - len(lines)) // _HEIGHT_PER_PANEL]
        for done, panel in enumerate(self.side_panels):
            share = (height - len(lines)) // (len(self.side_panels) - done)
            lines += filled(panel.draw(width, share, look), width, share)
        return lines
