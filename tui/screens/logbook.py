"""The Logbook: search as you type over all QSOs, and the grids that they worked on each band."""

import gc
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal
from textual.content import Content
from textual.message import Message
from textual.widgets import Input, Static, Tab, Tabs

from ...contests.amateur.bands import BANDS, band_label
from ...logbook.browsing import Searcher, SearchOutcome
from ...text import counted, plain
from .found_list import FoundList, in_full
from .page import Page
from .square_map import SquareMap

_SELDOM = 1000
_PRACTICE = "QSOs typed before their contest began are practice, and stay out"
_PATIENCE_S = 0.15  # the rows of the last search are left so long, so that a quick one doesn't make the list flicker


class LogbookPage(Page):
    """The focus stays in the search, so that a letter always searches."""

    TITLE = "Logbook, without practice QSOs"
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "turn(1)", "Maps by band", priority=True),
        Binding("shift+tab", "turn(-1)", show=False, priority=True),
        Binding("down", "step(1)", show=False),
        Binding("up", "step(-1)", show=False),
        Binding("pagedown", "leaf(1)", "Page", key_display="PgUp/Dn", priority=True),
        Binding("pageup", "leaf(-1)", show=False, priority=True),
        Binding("home", "end(0)", show=False, priority=True),
        Binding("end", "end(1)", show=False, priority=True),
        Binding("left", "pan(-1)", "Move", key_display="Arrows", priority=True),
        Binding("right", "pan(1)", show=False, priority=True),
        Binding("enter", "visit", "Next grid", priority=True),
    ]

    class Searched(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self._search = Input(placeholder="call, grid, band, mode, name, reference", compact=True)
        self._tabs = Tabs(Tab("QSOs", id="qsos"))
        self._tabs.can_focus = False
        self._list, self._map, self._count = FoundList(), SquareMap(), Static(id="count")
        self._bands: list[str] = []  # that have a tab
        self._band = ""  # of the map that is shown, if one is
        self._shown: SearchOutcome | None = None

    def compose_body(self) -> ComposeResult:
        yield Horizontal(Static("Search", classes="heading"), self._search, id="search")
        yield self._tabs
        yield Container(self._list, self._map, id="found")
        yield self._count

    def on_mount(self) -> None:
        self._thresholds = gc.get_threshold()
        gc.set_threshold(*self._thresholds[:2], _SELDOM)  # a full collection holds up a key for twice its own time
        self._searcher = Searcher(lambda: self.post_message(self.Searched()))
        self._describe()

    def on_unmount(self) -> None:
        self._searcher.close()
        gc.set_threshold(*self._thresholds)

    def on_square_map_resized(self) -> None:
        self._describe()

    def on_input_changed(self) -> None:
        self._searcher.ask(self._search.value)
        self._describe()
        self.set_timer(_PATIENCE_S, self._clear_if_stale)

    async def on_logbook_page_searched(self) -> None:
        outcome = self._searcher.outcome
        if not outcome or outcome.text != self._search.value:
            return
        is_same = bool(self._shown and self._shown.text == outcome.text)
        self._shown = outcome
        self._list.show(outcome.matches, self._list.cursor if is_same else 0)
        for band in (band for band in BANDS if outcome.matches and band in outcome.matches.squares):
            if band not in self._bands:
                self._bands = [each for each in BANDS if each == band or each in self._bands]
                before = self._tabs.query(Tab)[self._bands.index(band)]
                await self._tabs.add_tab(Tab(Content(band_label(band)), id=_tab_id(band)), after=before)
        if self._band and self._band not in self._found_bands:
            self._turn_to(self._found_bands[0])
        self._show_map()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("pan", "visit"):
            return bool(self._band)
        return not self._band if action in ("leaf", "end") else True

    def action_turn(self, by: int) -> None:
        if not self._bands:
            self.refuse("there is no map yet: no QSO has a grid")
            return
        bands = [band for band in ("", *self._bands) if band in ("", self._band, *self._found_bands)]
        self._turn_to(bands[(bands.index(self._band) + by) % len(bands)])

    def _turn_to(self, band: str) -> None:
        self._band = band
        self._tabs.active = _tab_id(self._band) if self._band else "qsos"
        self._list.display, self._map.display = not self._band, bool(self._band)
        self.refresh_bindings()
        self._show_map()

    def action_step(self, by: int) -> None:
        if self._band:
            self._map.pan(0, -by)
        else:
            self._list.go_to(self._list.cursor + by)
        self._describe()

    def action_leaf(self, by: int) -> None:
        self.action_step(by * self._list.page)

    def action_end(self, which: int) -> None:
        self._list.go_to(which * self._shown.matches.count if self._shown and self._shown.matches else 0)
        self._describe()

    def action_pan(self, by: int) -> None:
        self._map.pan(by, 0)
        self._describe()

    def action_visit(self) -> None:
        self._map.visit_next()
        self._describe()

    @property
    def _outcome(self) -> SearchOutcome | None:
        """None until the search for what is typed has ended."""
        return self._shown if self._shown and self._shown.text == self._search.value else None

    @property
    def _found_bands(self) -> list[str]:
        """Those on which the search has grids; or all, if it has none."""
        matches = self._outcome and self._outcome.matches
        return [band for band in self._bands if matches and matches.squares.get(band)] or self._bands

    @property
    def _squares(self) -> frozenset[str]:
        matches = self._outcome and self._outcome.matches
        return matches.squares.get(self._band, frozenset()) if matches else frozenset()

    def _clear_if_stale(self) -> None:
        if not self._outcome:
            self._shown = None
            self._list.show(None)
            self._show_map()

    def _show_map(self) -> None:
        self._map.show(self._squares)
        self._describe()

    def _describe(self) -> None:
        outcome, chosen = self._outcome, None
        if not outcome or not outcome.matches:
            count = "" if outcome else "Searching..."
        elif self._band:
            hidden = len(self._map.hidden) if self._map.size else 0
            count = f"{counted(len(self._squares), 'grid')} on {band_label(self._band)}, marked *"
            count += f"; {hidden:,} out of sight" * bool(hidden)
        elif chosen := self._list.chosen:
            count = f"{self._list.cursor + 1:,} of {counted(outcome.matches.count, 'QSO')}"
        else:
            count = "No QSO fits" if outcome.text.strip() else "No QSOs yet. gridhop remember adds older logs"
        remark = outcome.remark if outcome else ""
        content = Content.assemble(count, "; " * bool(count and remark), (plain(remark), "bold $error"))
        if content != self._count.content:
            self._count.update(
                content, layout=max(len(content), len(str(self._count.content))) > self._count.size.width
            )
        self.say(in_full(chosen) if chosen else _PRACTICE if outcome and not self._band else "")


def _tab_id(band: str) -> str:
    return f"band-{band.replace('.', '_')}"
