"""Panels about the station itself: its skeds, its links, and the text that fldigi receives."""

import re
from dataclasses import replace

from ...contests.bands import band_label
from ...contests.verdict import Status
from ...operating.alerts import due_skeds, is_kept
from ...operating.copied import CALL_IN_TEXT, take_from_text
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look
from .panel import Panel


class SkedsPanel(Panel):
    title = "Skeds"
    can_take = True

    def open(self) -> None:
        station = self.session.station
        self.at = next((station.skeds.index(sked) for sked in due_skeds(station)), 0)

    def take(self) -> None:
        sked = self._chosen(self.session.station.skeds, "there are no skeds")
        self.session.take(sked.call, band=sked.band)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        station = self.session.station
        if not station.skeds:
            return wrapped(span("None yet. To note one, type :sked W1XX 144 1930", Ink.DIM), width)
        lines = []
        for number in self._page(station.skeds, height):
            sked = station.skeds[number]
            minutes = round((sked.time - station.now()).total_seconds() / 60)
            state = (
                "worked" if is_kept(station, sked) else f"in {minutes} min" if minutes > 0 else f"{-minutes} min ago"
            )
            line = (
                span(f"{sked.time:%H%M} ") + span(f"{sked.call:11}", Ink.STRONG) + span(f"{band_label(sked.band):>5}  ")
            )
            lines.append(self._marked(number, line + span(state, Ink.DIM), width))
        return lines


class LinksPanel(Panel):
    title = "Links"

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        station = self.session.station
        seen, digital = station.navigator.gps_status, station.digital_state
        source = "through another terminal" if station.gps_owner.is_anothers else station.equipment.gps
        facts = {
            "Log": f"{station.file.path}, terminal {station.live_log.seat}",
            "Period": str(station.live_log.scorer.period),
            "GPS": f"{source}: {seen.detail or seen.state.value}",
            "Clock": f"GPS time, {seen.clock_offset_s:+.0f} s from the system's"
            if seen.clock_offset_s
            else "the system's",
            **{name.capitalize(): link.state.detail for name, link in self.session.radios.links.items()},
            **({"WSJT-X": digital.detail} if digital else {}),
            "Calls": f"{len(self.session.known):,} known from earlier logs and call lists",
        }
        return [row for name, text in facts.items() for row in wrapped(span(f"{name:8}", Ink.DIM) + span(text), width)]


class ReceivedPanel(Panel):
    title = "Received"

    def take(self) -> None:
        take_from_text(self.session, self._text)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        if not self.session.radios.fldigi:
            return wrapped(span("fldigi is not linked: start with --fldigi.", Ink.DIM), width)
        self.title = (
            f"Received: {look.key_for('take')} takes the {'exchange' if self.session.draft['call'] else 'call'}"
        )
        texts = [text for text in self._text[-width * height :].splitlines() if text.strip()][-height:]
        return [row for text in texts for row in wrapped(self._with_marks(text), width)][-height:]

    @property
    def _text(self) -> str:
        return self.session.radios.fldigi.received.upper() if self.session.radios.fldigi else ""

    def _with_marks(self, text: str) -> Line:
        line, blank = BLANK, replace(self.session.so_far(), received={})
        for number, part in enumerate(re.split(f"({CALL_IN_TEXT.pattern})", text)):
            if number % 2 == 0 or part == self.session.live_log.entry.call:
                line += span(part, Ink.ACCENT if number % 2 else Ink.TEXT)
                continue
            verdict = self.session.live_log.scorer.preview(replace(blank, call=part), unfinished=True)
            if verdict.status is Status.DUPE:
                line += span(f"{part}[dupe]", Ink.BAD)
            else:
                line += span(f"{part}[mult]", Ink.GOOD) if verdict.new_multipliers else span(part, Ink.STRONG)
        return line
