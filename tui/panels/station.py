"""Panels about the station itself: its skeds, its links, and the text that fldigi receives."""

import re
from dataclasses import replace

from ...contests.scoring.verdict import Status
from ...operating.copied import CALL_IN_TEXT, take_from_text
from ...operating.links import link_facts
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look, tuning
from .panel import Panel


class SkedsPanel(Panel):
    title = "Skeds"
    can_take = True

    def open(self) -> None:
        skeds, now = self.session.skeds, self.session.now()
        self.at = next(map(skeds.all.index, skeds.due(now) or [each for each in skeds.all if each.time > now]), 0)

    def take(self) -> None:
        sked = self._chosen(self.session.skeds.all, "there are no skeds")
        self.session.drafting.take(sked.call, band=sked.band, frequency_hz=sked.frequency_hz)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        skeds = self.session.skeds
        if not skeds.all:
            return wrapped(span("None yet. To note one, type :sked W1XX 144 1930", Ink.DIM), width)
        lines, has_days = [], any(sked.time.date() != self.session.now().date() for sked in skeds.all)
        for number in self._page(skeds.all, height):
            sked = skeds.all[number]
            minutes = round((sked.time - self.session.now().replace(second=0)).total_seconds() / 60)
            span_of_time = f"{abs(minutes)} min" if abs(minutes) < 120 else f"{round(abs(minutes) / 60)} h"
            state = f"in {span_of_time}" if minutes > 0 else f"{span_of_time} ago"
            state = skeds.how_kept(sked) or ("missed" if minutes < -60 else state)
            line = (
                span(f"{sked.time:%a %H%M} " if has_days else f"{sked.time:%H%M} ")
                + span(f"{sked.call:11}", Ink.STRONG)
                + span(f"{tuning(sked.band, sked.frequency_hz):>9}  ")
            )
            lines.append(self._marked(number, line + span(f"{state:10}  ", Ink.DIM) + span(sked.note), width))
        return lines


class LinksPanel(Panel):
    title = "Links"

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        facts = link_facts(self.session)
        return [row for name, text in facts.items() for row in wrapped(span(f"{name:8}", Ink.DIM) + span(text), width)]


class ReceivedPanel(Panel):
    title = "Received"

    def take(self) -> None:
        take_from_text(self.session, self._text)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        if not self.session.radios.fldigi:
            return wrapped(span("fldigi is not linked: see :setup.", Ink.DIM), width)
        self.title = f"Received: {look.key_for('take')} takes the {'exchange' if self.session.draft.call else 'call'}"
        texts = [text for text in self._text[-width * height :].splitlines() if text.strip()][-height:]
        return [row for text in texts for row in wrapped(self._with_marks(text), width)][-height:]

    @property
    def _text(self) -> str:
        return self.session.radios.fldigi.received.upper() if self.session.radios.fldigi else ""

    def _with_marks(self, text: str) -> Line:
        line, blank = BLANK, replace(self.session.current.so_far(), received={})
        for number, part in enumerate(re.split(f"({CALL_IN_TEXT.pattern})", text)):
            if number % 2 == 0 or part == self.session.entry.call:
                line += span(part, Ink.ACCENT if number % 2 else Ink.TEXT)
                continue
            verdict = self.session.scorer.preview(replace(blank, call=part), unfinished=True)
            if verdict.status is Status.DUPE:
                line += span(f"{part}[dupe]", Ink.BAD)
            else:
                line += span(f"{part}[mult]", Ink.GOOD) if verdict.new_multipliers else span(part, Ink.STRONG)
        return line
