"""Home: the outings in a table, and the way to everything else."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import aclosing
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import DataTable, OptionList, Static
from textual.widgets.option_list import Option

from ... import __version__, diagnostics
from ...errors import GridhopError
from ...logbook.outings import OutingSummary, own_logs, read_outing
from ...logbook.updating import stamp_of
from ...text import plain
from ..drawing.view import View
from .beginnings import Beginnings
from .opening import Opening
from .outing_jobs import ExportForm, ReportPage, export_refusal, read_outings, run_command
from .page import Page

_MASTHEAD = f"""\
[$dim]FN32[/] [$rule]│[/] [$on-chip on $accent] FN42 [/]   [b $accent]gridhop[/] [$dim]{__version__}[/]
[$rule]─────┼───────[/]   The contest logger
[$dim]FN31[/] [$rule]│[/] [$dim] FN41 [/]   that knows your grid"""
_FIRST_STEPS = (
    ("n", "new", "New log for a contest"),
    ("p", "everyday", "Portable log: SOTA, POTA, any day"),
    ("d", "demo", "Demo: a rove with no hardware"),
    ("s", "setup", "Set-up: call, GPS and rig"),
    ("q", "app.quit", "Quit"),
)
_ON_AN_OUTING = ("open", "check", "export")
# The columns that there is room for, from so many cells of width. None shares what the others leave.
_LAYOUTS: dict[int, dict[str, int | None]] = {
    110: {"": 1, "Date": 10, "Contest": None, "Call": 12, "QSOs": 7, "Score": 13, "File": None},
    64: {"": 1, "Date": 10, "Contest": None, "Call": 10, "QSOs": 7, "Score": 11},
    0: {"Date": 8, "Contest": None, "QSOs": 5, "Score": 6},
}


class Home(Page):
    TITLE = "Home"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "Open", priority=True),
        Binding("n,N", "new", "New", key_display="n"),
        Binding("p,P", "everyday", "Portable", key_display="p"),
        Binding("c,C", "check", "Check", key_display="c"),
        Binding("e,E", "export", "Export", key_display="e"),
        Binding("l,L", "logbook", "Logbook", key_display="l"),
        Binding("s,S", "setup", "Set-up", key_display="s"),
        Binding("d,D", "demo", "Demo", key_display="d"),
        Binding("q,Q", "app.quit", "Quit", key_display="q"),
        Binding("ctrl+c", "app.quit", show=False),
        Binding("escape", "step(0)", show=False),
        Binding("space,tab,right_square_bracket", "step(1)", show=False),
        Binding("backspace,shift+tab,left_square_bracket", "step(-1)", show=False),
        *(Binding(str(number), f"open({number})", show=False) for number in range(1, 10)),
    ]
    AUTO_FOCUS = ""

    def __init__(self, begin: Callable[[], Beginnings]) -> None:
        """`begin` reads the settings afresh."""
        super().__init__()
        self._begin, self._folder = begin, begin().log_folder
        self._paths: list[Path] = []
        self._outings: dict[Path, tuple[str, OutingSummary]] = {}  # each with its file's stamp
        self._columns: dict[str, int] = {}
        self._table = DataTable[Text](cursor_type="row", cell_padding=0, cursor_foreground_priority="css")
        steps = (Option(Content.assemble((f" {key}  ", "bold"), text), id=action) for key, action, text in _FIRST_STEPS)
        self._steps = OptionList(*steps)
        self._opened: Path | None = None  # the log that is open, to which the cursor comes back
        self._news = ""  # a refusal, which stays until the operator moves on

    def compose_body(self) -> ComposeResult:
        yield Vertical(Static(_MASTHEAD, id="masthead"), self._table, self._steps, id="home")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self._paths) or action not in _ON_AN_OUTING

    def on_screen_resume(self) -> None:
        with diagnostics.traced("listing the logs", GridhopError, OSError):
            self._folder = self._begin().log_folder
        chosen = self._opened or self._chosen
        with diagnostics.traced("listing the logs", OSError):
            self._paths = own_logs(self._folder)
        self.set_class(not self._paths, "-first-run")
        self._fill(chosen)
        self.set_focus(self._table if self._paths else self._steps)
        self.refresh_bindings()
        self.run_worker(self._score, group="scoring", exclusive=True)

    def on_screen_suspend(self) -> None:
        self.workers.cancel_group(self, "scoring")

    def on_resize(self) -> None:
        if self._columns != self._fitting_columns():
            self._fill(self._chosen)

    def on_data_table_row_highlighted(self) -> None:
        self._describe()

    def on_key(self) -> None:
        self._news, self._opened = "", None

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        await self.run_action(event.option_id or "")

    def refuse(self, text: str) -> None:
        self._news = text
        super().refuse(text)

    def action_step(self, step: int) -> None:
        if self._paths:
            self._table.move_cursor(row=(self._table.cursor_row + step) % len(self._paths))
        else:
            self._steps.highlighted = ((self._steps.highlighted or 0) + step) % len(_FIRST_STEPS)

    def action_open(self, number: int = 0) -> None:
        if number > len(self._paths):
            raise GridhopError(f"there is no log {number}")
        self._open_log(self._paths[number - 1 if number else self._table.cursor_row])

    def action_new(self) -> None:
        from .log_forms import NewLogForm

        self.gridhop.cover(NewLogForm(self._begin(), self._open_log))

    def action_everyday(self) -> None:
        from .log_forms import PortableForm

        self.gridhop.cover(PortableForm(self._begin(), self._open_log))

    def action_setup(self) -> None:
        from .setup import SetupPage

        self.gridhop.cover(SetupPage(self._begin))

    def action_logbook(self) -> None:
        from .logbook import LogbookPage

        self.gridhop.cover(LogbookPage())

    def action_demo(self) -> None:
        self._open("the demo", self._begin().open_demo)

    def action_check(self) -> None:
        self._report(["check", str(self._chosen)])

    def action_export(self) -> None:
        path = self._paths[self._table.cursor_row]
        stamp, outing = self._outings.get(path, ("", OutingSummary()))
        if outing.trouble or not stamp or stamp != stamp_of(str(path)):  # the key came before the scoring's answer
            outing = read_outing(path)
        if outing.trouble:
            raise GridhopError(outing.trouble)
        self.gridhop.cover(ExportForm(path, outing.formats, self._report))

    @property
    def _chosen(self) -> Path | None:
        return self._paths[self._table.cursor_row] if self._table.cursor_row < len(self._paths) else None

    def _open_log(self, path: Path) -> None:
        self._open(path.name, partial(self._begin().open_log, path))
        self._opened = path if path in self._paths else path.resolve()

    def _open(self, name: str, open_view: Callable[[], View]) -> None:
        self._news = ""
        self.gridhop.open_view(Opening(name, open_view), self._come_back)

    def _come_back(self, refusal: str, last_words: str) -> None:
        self.gridhop.follow_look()
        if refusal:
            self.refuse(refusal)
        if last_words:
            self.gridhop.cover(ReportPage("The log is closed, but read this", last_words))

    def _report(self, words: Sequence[str], ask_again: Callable[[str], Page] | None = None) -> None:
        """It goes on if its page is left, and gridhop waits for it before it ends."""
        page = ReportPage(f"{words[0].capitalize()} {Path(words[1]).name}", "Working on it")

        async def report() -> None:
            has_worked, text = await asyncio.to_thread(run_command, words)
            if ask_again and not has_worked and page is self.app.screen:
                page.dismiss()
                self.gridhop.cover(ask_again(text))
            elif page in self.app.screen_stack:
                page.show(text)
            elif words[0] == "export" and has_worked:
                self.say(text.partition("\n")[0])
            elif words[0] == "export":
                self.refuse(f"not exported: {export_refusal(text)}")

        self.gridhop.cover(page)
        self.run_worker(report)

    async def _score(self) -> None:
        stamps = {path: stamp_of(str(path)) for path in self._paths}
        stale = [path for path, stamp in stamps.items() if not stamp or self._outings.get(path, ("",))[0] != stamp]
        if not stale:
            return
        with diagnostics.traced("scoring the outings", OSError, ValueError):
            async with aclosing(read_outings(stale)) as read:
                async for path, outing in read:
                    self._outings[path] = stamps[path], outing
                    for name, cell in self._cells(path, self._paths.index(path)).items():
                        self._table.update_cell(str(path), name, cell)
                    self._describe()

    def _fitting_columns(self) -> dict[str, int]:
        width = self.app.size.width
        layout = next(layout for least, layout in _LAYOUTS.items() if width >= least)
        gap, shares = 2 if width >= 64 else 1, list(layout.values()).count(None)
        left = width - 3 - sum((each or 0) + gap for each in layout.values()) + gap  # margins, and a scroll bar
        widths = {name: (each or max(4, left // shares)) + gap for name, each in layout.items()}
        widths[list(widths)[-1]] -= gap
        return widths

    def _fill(self, chosen: Path | None) -> None:
        self._columns = self._fitting_columns()
        self._table.clear(columns=True)
        for name, width in self._columns.items():
            self._table.add_column(self._cell(name, name), width=width, key=name)
        for at, path in enumerate(self._paths):
            self._table.add_row(*self._cells(path, at).values(), key=str(path))
        self._table.move_cursor(row=self._paths.index(chosen) if chosen in self._paths else 0)
        self._describe()

    def _cells(self, path: Path, at: int) -> dict[str, Text]:
        texts = {"": str(at + 1) * (at < 9), "Contest": path.name, "File": path.name}
        _, outing = self._outings.get(path, ("", None))
        if outing and outing.trouble:
            texts["Date"] = "Damaged" if path.exists() else "Missing"
        elif outing:
            texts |= {"Contest": outing.contest, "Call": outing.call, "QSOs": self._figure(outing.qsos, "QSOs")}
            texts["Date"] = outing.day if "Call" in self._columns else outing.day[2:]
            texts["Score"] = "" if outing.score is None else self._figure(outing.score, "Score")
        return {name: self._cell(name, texts.get(name, "")) for name in self._columns}

    def _room(self, name: str) -> int:
        gap = 0 if name == list(self._columns)[-1] else 2 if "Call" in self._columns else 1
        return self._columns[name] - gap

    def _figure(self, number: int, name: str) -> str:
        """Never cut short, which would show another number."""
        ways = (f"{number:,}", str(number), f"{number // 1000}k", f"{number // 1_000_000}M")
        return next((text for text in ways if len(text) <= self._room(name)), "")

    def _cell(self, name: str, text: str) -> Text:
        cell = Text(plain(text).rjust(self._room(name) if name in ("QSOs", "Score") else 0))
        cell.truncate(self._room(name), overflow="ellipsis")
        return cell

    def _describe(self) -> None:
        if self._news:
            return
        if (path := self._chosen) is None:
            self.say("Press a letter, or Space and Enter")
            return
        _, outing = self._outings.get(path, ("", OutingSummary()))
        self.say(outing.trouble or str(path), is_refusal=bool(outing.trouble))
