"""Draws the logging screen, for any size of terminal."""

import time
from typing import TYPE_CHECKING

from ..contests.bands import band_label
from ..logbook.alerts import desk_alerts
from ..logbook.demo import caller
from ..logbook.news import Level, Message
from ..logbook.outlook import outlook
from ..logbook.pace import hourly_rate
from ..text import counted
from . import commands
from .entry_rows import to_send, worth
from .header import header
from .line import BLANK, Frame, Ink, Line, filled, joined, packed, ruled, span, wrapped
from .log_rows import latest_rows, row_count
from .look import Look
from .map_panel import MapPanel
from .panel import Panel
from .score_panel import band_strip, overlay_score, product, score_summary

if TYPE_CHECKING:
    from .logger import Logger

_SIDE_WIDTH = 26
_WIDTH_FOR_SIDE = 72
_WIDTH_FOR_PANELS = 110
_HEIGHT_PER_PANEL = 8
_JUMP_SHARE = 4
_SCROLL_AFTER_S = 1.0
_LEAST_BODY = 4
_ALERT_INKS = {Level.BANNER: Ink.OWN_GRID, Level.WARNING: Ink.WARNING, Level.DANGER: Ink.DANGER}


class Layout:
    def __init__(self, logger: "Logger") -> None:
        self.side_panels: list[Panel] = []
        self.alerts: list[Message] = []
        self._logger = logger
        self._body_for: object = None
        self._body: list[Line] = []
        self._scrolled_off = 0
        self._full_since_s = 0.0
        self._strip_rows = 0
        self._divider = 0  # its column, if there is one

    def draw(self, width: int, height: int, look: Look) -> Frame:
        """From the top: header, log or panel, alerts, entry. On a tiny screen the entry is the last to go."""
        logger = self._logger
        top = header(logger.desk, logger.transmitting, width, look)
        entry = self._entry(width, look)
        room = height - len(top) - len(entry) - 1
        alerts = self._alerts(width, look, most=max(2, room - _LEAST_BODY))
        body = self._cached_body(width, room - len(alerts), look)
        lines = [*top, *body, *alerts, self._rule(width, joins=not alerts), *entry]
        if len(lines) > height:
            lines = lines[-height:] if height > len(entry) else entry[:height]
        scrolling = (
            range(len(top) + 1, len(top) + len(body) - self._strip_rows) if len(body) > 5 and room > 0 else range(0)
        )
        return Frame(tuple(lines), scrolling)

    def make_room(self) -> bool:
        """Scroll a full log that has a panel beside it, if the time has come.

        The panel has to be drawn again after a scroll. So the log goes several rows at once, and a moment after the
        QSO that filled it, which on a thin link has bytes enough of its own.
        """
        if not (self._full_since_s and time.monotonic() > self._full_since_s + _SCROLL_AFTER_S):
            return False
        self._scrolled_off, self._full_since_s, self._body_for = row_count(self._logger.desk.station), 0.0, None
        return True

    def _cached_body(self, width: int, height: int, look: Look) -> list[Line]:
        """Most keys change nothing in it."""
        logger, desk = self._logger, self._logger.desk
        has_map = isinstance(logger.panel, MapPanel) or any(isinstance(each, MapPanel) for each in self.side_panels)
        inputs = (
            *(width, height, logger.changes, logger.panel, logger.editor, desk.ledger.revision, desk.band),
            *(len(desk.station.navigator.events), has_map and desk.draft["grid"][:4]),
            desk.radios.fldigi and bool(desk.draft["call"]),
        )
        if logger.browser or inputs != self._body_for:
            self._body_for = None if logger.browser else inputs
            self._body = filled(self._draw_body(width, height, look), width, height) if height > 0 else []
        return self._body

    def _draw_body(self, width: int, height: int, look: Look) -> list[Line]:
        logger = self._logger
        self._divider, self._strip_rows, self.side_panels = 0, 0, []
        if logger.browser and not logger.editor:
            return logger.browser.draw(width, height, look)
        panel = None if logger.editor else logger.panel
        if panel and width < _WIDTH_FOR_PANELS:
            return panel.draw(width, height, look)
        is_wide, is_rover = width >= _WIDTH_FOR_PANELS, logger.desk.ledger.scorer.terms.rover
        side_width = width // 2 - 2 if is_wide else _SIDE_WIDTH if is_rover and width >= _WIDTH_FOR_SIDE else 0
        strip = band_strip(logger.desk, width) if not side_width and width >= _WIDTH_FOR_SIDE else []
        self._strip_rows = len(strip)
        height -= len(strip)
        self._divider = side_width and width - side_width - 1
        log_width = self._divider or width
        room = self._rows_to_show(height - 1) if side_width and not logger.editor else height - 1
        log = latest_rows(logger.desk.station, log_width, room, logger.editor and logger.editor.qso)
        if not side_width:
            return [*filled(log, width, height), *strip]
        side = panel.draw(side_width, height, look) if panel else self._side(side_width, height, look)
        columns = zip(filled(log, log_width, height), filled(side, side_width, height), strict=True)
        return [left + span("├" if right.text[0] == "─" else "│", Ink.RULE) + right for left, right in columns]

    def _rows_to_show(self, room: int) -> int:
        count = row_count(self._logger.desk.station)
        self._scrolled_off = max(count - room, min(self._scrolled_off, count - room + room // _JUMP_SHARE), 0)
        self._full_since_s = (
            (self._full_since_s or time.monotonic()) if count - self._scrolled_off == room >= _JUMP_SHARE else 0.0
        )
        return count - self._scrolled_off

    def _side(self, width: int, height: int, look: Look) -> list[Line]:
        """The score, and under it as many panels as there is room for."""
        logger, desk = self._logger, self._logger.desk
        if width == _SIDE_WIDTH:
            return score_summary(desk, width, height)
        lines = score_summary(desk, width, max(_HEIGHT_PER_PANEL, height // 3))
        names = ["text" if desk.radios.fldigi else "decodes" if desk.station.digital_state else ""]
        names += ["needed", "map", "road"] if desk.rules.has_grids else ["road", "map"]
        self.side_panels = [logger.panels[name] for name in names if name][: (height - len(lines)) // _HEIGHT_PER_PANEL]
        for done, panel in enumerate(self.side_panels):
            share = (height - len(lines)) // (len(self.side_panels) - done)
            lines += filled(panel.draw(width, share, look), width, share)
        return lines

    def _rule(self, width: int, *, joins: bool) -> Line:
        logger = self._logger
        if logger.editor:
            return span(f" EDITING QSO {logger.editor.number}", Ink.OWN_GRID).fit(width, Ink.OWN_GRID)
        scorer = logger.desk.ledger.scorer
        rate = span(f"{counted(hourly_rate(scorer, logger.desk.station.now(), 60), 'QSO')} in the last hour", Ink.DIM)
        total = joined([overlay_score(logger.desk), product(scorer)], span("  "))
        total = total if len(total) + 4 <= width else product(scorer)
        rule = ruled(rate if scorer.scored and len(rate) + len(total) + 8 <= width else BLANK, width, total)
        if joins and self._divider and rule.text[self._divider : self._divider + 1] == "─":
            return rule[: self._divider] + span("┴", Ink.RULE) + rule[self._divider + 1 :]
        return rule

    def _alerts(self, width: int, look: Look, most: int) -> list[Line]:
        logger = self._logger
        self.alerts = desk_alerts(logger.desk, look.length)
        messages = sorted(
            [*(message for message, _ in logger.banners), *self.alerts], key=lambda each: each.level is not Level.DANGER
        )
        texts = [span(message.text, _ALERT_INKS[message.level]) for message in messages]
        if logger.is_demo and not (logger.browser or logger.editor or logger.panel):
            texts.append(span(self._demo_text(), Ink.BAR_GOOD))
        lines: list[Line] = []
        for text in texts:
            ink = Ink(text.inks[0])
            lines += (row.fit(width, ink) for row in wrapped(text, width, ink))
        return lines[:most]

    def _demo_text(self) -> str:
        desk = self._logger.desk
        calling = caller(desk)
        if calling is None:
            return (
                "Nobody new is on from here. Drive on, or type :export"
                if desk.station.navigator.grid
                else "Demo: waiting for the GPS"
            )
        text = f"{calling.call} in {calling.grid} is calling on {band_label(calling.band)}"
        if calling.band != desk.band:
            return f"{text}. Type {band_label(calling.band)} Enter to go there"
        return text if desk.last_logged else f"{text}. Type {calling.call} Space {calling.grid} Enter"

    def _entry(self, width: int, look: Look) -> list[Line]:
        """The slots, the verdict, a note, and the keys. Rows are kept even when empty, so that nothing jumps."""
        logger, desk = self._logger, self._logger.desk
        verdict, hint, matches = [], "", []
        if logger.editor:
            editor = logger.editor
            slots = packed(editor.cursor.draw(editor.slots, editor.draft, active=not logger.prompt), width)
            keys = ["Enter save", "Space next", f"{look.key_for('wipe')} cancel", "Up/Down other QSO", ":delete"]
        elif logger.browser:
            slots = [span(" Find ", Ink.DIM) + logger.browser.search.draw(max(1, min(40, width - 7)))]
            verdict = wrapped(span("a call, band, mode, FROM FN31, DUPE, MULT or ZERO", Ink.DIM), width)
            keys = [
                "Enter edit",
                f"{look.key_for('previous')} {look.key_for('next')} move",
                f"{look.key_for('log')} close",
            ]
        else:
            boxes = logger.cursor.draw(desk.slots, desk.draft, active=not logger.prompt)
            slots = packed([*boxes, *to_send(desk)], width)
            if seen := outlook(desk):
                verdict, hint = packed(worth(seen, desk, look), width), seen.hint
            if (focus := logger.cursor.slot(desk.slots)).key in ("call", "my_call"):
                matches = logger.matcher.matches(desk.draft[focus.key])
            keys = self._entry_keys(look)
        notes = self._note(width, look, hint, matches)
        spare = (2 if width >= _WIDTH_FOR_SIDE else 3) - len(verdict) - len(notes)
        return [*slots, *verdict, *[BLANK] * spare, *notes, self._foot(keys, width, look)]

    def _entry_keys(self, look: Look) -> list[str]:
        key = look.key_for
        if self._logger.panel and not self._logger.desk.draft.is_begun:
            return ["Enter close", f"{key('panel')} next panel", "Typing still logs"]
        keys = ["Enter log", "Space next", f"{key('wipe')} wipe", f"{key('edit')} edit"]
        return [*keys, f"{key('needed')} needed", f"{key('map')} map", f"{key('panel')} more"]

    def _note(self, width: int, look: Look, hint: str, matches: list[str]) -> list[Line]:
        logger = self._logger
        if logger.refusal:
            text = logger.refusal
            return wrapped(span(text[0].upper() + text[1:], Ink.BAD), width)
        if logger.prompt:
            return commands.prompt_help(logger.prompt.box.text, width) if logger.prompt.label == ":" else []
        if hint and not logger.said:
            return wrapped(span(hint, Ink.ACCENT), width)
        if matches and not logger.said:
            return packed([span(f"{look.key_for('match')} {matches[0]}"), *map(span, matches[1:])], width)[:1]
        return wrapped(span(logger.said, Ink.DIM), width) if logger.said else []

    def _foot(self, keys: list[str], width: int, look: Look) -> Line:
        if prompt := self._logger.prompt:
            return span(f" {prompt.label}", Ink.BAR_STRONG) + prompt.box.draw(max(1, width - 1 - len(prompt.label)))
        help_key = _key_hint(f"{look.key_for('help')} help ")
        shown = packed(map(_key_hint, keys), max(1, width - len(help_key) - 2), ink=Ink.BAR)[0]
        return shown.fit(width - len(help_key), Ink.BAR) + help_key


def _key_hint(text: str) -> Line:
    key, _, meaning = text.partition(" ")
    return span(key, Ink.BAR_STRONG) + span(f" {meaning}", Ink.BAR)
