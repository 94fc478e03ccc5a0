"""The lists of stations to work next: from the log and the logbook, and from WSJT-X's decodes."""

from ...contests.amateur.bands import band_label
from ...operating.needed import MOST_KNOWN, MOST_STATIONS, Needed, NeededList
from ...operating.preview import path_to
from ...operating.session import OperatorSession
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look, tuning
from .panel import Panel, hanging


class NeededPanel(Panel):
    can_take = True

    def __init__(self, session: OperatorSession, needed: NeededList) -> None:
        super().__init__(session)
        self._list, self._on = needed, f" on {band_label(needed.band)}" if needed.band else ""
        self.title = f"Needed from here{self._on}"

    def open(self) -> None:
        super().open()
        self._list.step(MOST_STATIONS, MOST_KNOWN)

    def tick(self) -> None:
        self._list.step()

    def take(self) -> None:
        self._list.step()
        refusal = f"no station in the log is needed from here{self._on}"
        take_needed(self.session, self._chosen(self._list.rows, refusal))

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        if not (rows := self._list.rows):
            return wrapped(span(f"No station in the log is needed from here{self._on}.", Ink.DIM), width)
        is_wide, length = width >= 60, self.session.rules.grid_length
        titles = span(f" {'CALL':9}{'GRID':{length + 1}}{'ADDS':>6} {'PATH '.rjust(15) * is_wide}BANDS", Ink.DIM)

        def drawn(needed: Needed) -> list[Line]:
            (start, path), bands = self._parts(needed, look), open_bands(needed)
            if is_wide:
                return hanging([start, path, *bands], width - 1)
            return [*hanging([start, *bands], width - 1), *[path] * bool(path.text.strip())]

        return [titles, *self._tall_page(rows, drawn, width, height - 1)]

    def _parts(self, needed: Needed, look: Look) -> tuple[Line, Line]:
        """A question mark is on a grid that is not from the log."""
        last, gain, length = needed.last, f"+{needed.gain}", self.session.rules.grid_length
        locator = "" if needed.disputed else last.received.get("grid", "")
        is_guess = needed.is_reported or last.guessed or not needed.is_in_log or self.session.rules.anyone_moves
        grid = locator[:length] + "?" * is_guess
        start = span(f"{last.call:8} ", Ink.STRONG if needed.is_in_log else Ink.TEXT) + span(grid.ljust(length + 1))
        start += span(f"{gain:>6}", Ink.GOOD if needed.is_first else Ink.TEXT)
        site, is_guess = needed.planned_site or locator, is_guess or bool(needed.planned_site)
        path = " or ".join(needed.disputed) or path_text(self.session, last.call, site, look, is_guess=is_guess)
        return start, span(f"{path:>14}", Ink.DIM)


class DecodesPanel(Panel):
    title = "Needed in WSJT-X"
    can_take = True

    def take(self) -> None:
        state = self.session.wsjtx
        wanted = self._chosen(state.wanted if state else (), "no needed station has been decoded")
        self.session.drafting.take(wanted.call, wanted.grid, wanted.band)

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        state = self.session.wsjtx
        if not (state and state.wanted):
            text = "No needed station has been decoded." if state else "WSJT-X is not linked: see :setup."
            return wrapped(span(text, Ink.DIM), width)
        lines = [span(f" {'CALL':11}{'GRID':5}{'BAND':>4}{'dB':>4}", Ink.DIM)]
        has_new = any(each.is_new_grid for each in state.wanted)
        for number in self._page(state.wanted, height - 1):
            wanted = state.wanted[number]
            line = span(f"{wanted.call:10} ", Ink.STRONG) + span(
                f"{wanted.grid:5}{band_label(wanted.band):>4}{wanted.snr_db:+4} "
            )
            line += span("MULT " if wanted.is_multiplier else "     ", Ink.GOOD)
            line += span("NEW " if wanted.is_new_grid else "    " * has_new, Ink.GOOD)
            line += span(path_text(self.session, wanted.call, wanted.grid, look), Ink.DIM) if width >= 48 else BLANK
            lines.append(self._marked(number, line, width))
        return lines


def take_needed(session: OperatorSession, needed: Needed) -> None:
    band = session.tuner.band if session.tuner.band in needed.proven else needed.first_band
    frequency_hz = needed.frequency_hz if band == needed.first_band else None
    is_by_card = not (needed.is_in_log or needed.is_reported)  # which offers its own grid, as a guess
    grid = "" if is_by_card else needed.last.received.get("grid", "")
    session.drafting.take(needed.last.call, grid, band, frequency_hz, is_guess=needed.is_reported)


def open_bands(needed: Needed) -> list[Line]:
    """The first as the frequency of last time. A question mark is on one that the station is not known to have."""
    proven = (span(tuning(band, None if at else needed.frequency_hz)) for at, band in enumerate(needed.proven))
    return [*proven, *(span(f"{band_label(band)}?", Ink.DIM) for band in needed.untried)]


def path_text(session: OperatorSession, call: str, grid: str, look: Look, *, is_guess: bool = False) -> str:
    path = path_to(session, call, grid, is_guess=is_guess)
    return look.path(path.distance_m, path.bearing_deg, is_rough=path.is_rough) if path else ""
