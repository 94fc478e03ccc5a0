"""Scoring, checking and exporting from Home. Each runs in a process of its own, so that no key waits for it."""

import asyncio
import json
import os
import re
import subprocess
import sys
import threading
from collections.abc import AsyncGenerator, Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Static

from ...contests.amateur.references import programmes
from ...formats.file_names import SUFFIXES
from ...logbook import outings
from ...logbook.outings import OutingSummary
from ...text import plain
from .form import Form, Question
from .page import Page

_PYTHON = (sys.executable, "-P", "-m")
_MOST_LINES = 400
_FORMAT_NAMES = {
    "cabrillo": "Cabrillo",
    "edi": "EDI, a file for each band",
    "adif": "ADIF, for another logbook",
    "lotw": "LoTW: ADIF for each own grid",
    "summary": "Summary of the score, as text",
    "html": "Web page with a map",
    "xlsx": "Excel workbook",
    "csv": "CSV table",
    "gpx": "GPX of the route and QSOs",
    "plan": "Plan, as text",
    "plan-gpx": "Plan, as GPX",
    "plan-html": "Plan, as a web page",
}
_OTHER_SUFFIXES = {".adif": ".adi", ".htm": ".html"}
_STYLES = {"FAULT": "bold $error", "note": "bold $accent", "Wrote": "bold $success", "gridhop:": "bold $error"}


async def read_outings(paths: Sequence[Path]) -> AsyncGenerator[tuple[Path, OutingSummary]]:
    """Read by a thread: asyncio's own subprocesses complain on the terminal if the app ends before they do."""
    loop, lines, pipe = asyncio.get_running_loop(), asyncio.Queue[bytes](), subprocess.PIPE
    command = [*_PYTHON, outings.__name__]
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, start_new_session=True)

    def read() -> None:
        assert process.stdin and process.stdout
        with suppress(OSError, RuntimeError), process:  # it was killed, or the app has ended
            with suppress(OSError), process.stdin:  # it has died, which the missing lines tell
                process.stdin.write(json.dumps(list(map(str, paths))).encode())
            for _ in paths:
                loop.call_soon_threadsafe(lines.put_nowait, process.stdout.readline())

    threading.Thread(target=read, name="scoring", daemon=True).start()
    try:
        for path in paths:
            line = await lines.get()
            failed = OutingSummary(trouble=f"{path} could not be scored")
            yield path, OutingSummary(**json.loads(line)) if line else failed
    finally:
        process.kill()


def run_command(words: Sequence[str]) -> tuple[bool, str]:
    """Whether one of gridhop's own commands succeeded, and all that it printed."""
    try:
        done = subprocess.run(
            [*_PYTHON, __name__.partition(".")[0], *words],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"},
            start_new_session=True,
            check=False,
        )
    except OSError as error:
        return False, f"gridhop: {error}"
    return done.returncode == 0, done.stdout.decode("utf-8", "replace")


class ReportPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,right_square_bracket", "turn(1)", "Next page", key_display="Space"),
        Binding("left_square_bracket,backspace", "turn(-1)", "Page before", key_display="["),
        Binding("enter", "back", show=False),
        Binding("escape", "back", "Back"),
    ]

    def __init__(self, title: str, text: str) -> None:
        super().__init__()
        self.title, self._text = title, Static()
        self._box = VerticalScroll(self._text, id="report")
        self._first_text = text

    def compose_body(self) -> ComposeResult:
        self.show(self._first_text)
        yield self._box

    def show(self, text: str) -> None:
        lines = [Content(plain(line)) for line in text.splitlines()]
        if (more := len(lines) - _MOST_LINES) > 0:
            lines[_MOST_LINES - 20 : -20] = [Content(f"({more:,} more lines, which the command line shows)")]
        for at, line in enumerate(lines):
            if style := _STYLES.get(word := line.plain.partition(" ")[0]):
                lines[at] = line.stylize(style, 0, len(word))
        self._first_text = text
        self._text.update(Content("\n").join(lines))

    def action_turn(self, pages: int) -> None:
        self._box.scroll_relative(y=pages * self._box.size.height, animate=False, immediate=True)


class ExportForm(Form):
    """`run` is given the command's words, and what makes the form anew from a refusal."""

    finish = "Export"

    def __init__(
        self, path: Path, formats: Sequence[str], run: Callable[[Sequence[str], Callable[[str], Page]], None]
    ) -> None:
        super().__init__()
        self.title, self._log_path, self._run_export = f"Export {path.name}", path, run
        names = {each: _FORMAT_NAMES.get(each) or f"{programmes()[each].name} upload" for each in formats}
        self._format = Question("format", "Format", formats[0], names, hint="Space lists them all")
        self._target = Question("target", "To", hint=f"A file, or a folder that ends in /. It starts in {path.parent}")
        self._refusal = ""

    def rows(self) -> list[Question]:
        return [self._format, self._target]

    def resume(self, format: str, target: str, queried: set[str], refusal: str) -> None:
        self._answers |= {"format": format, "target": target}
        self._queried, self._refusal = queried, refusal

    def on_mount(self) -> None:
        if self._refusal:
            self.go_to_refused("target")
            self.refuse(self._refusal)

    def submit(self) -> None:
        format, target = self.answer(self._format), self.answer(self._target).strip()
        flags = ["--format=adif", "--per-grid"] if format == "lotw" else [f"--format={format}"]
        output = os.path.join(self._log_path.absolute().parent, os.path.expanduser(target))
        if not os.path.isdir(output) and _is_misnamed(target, format):
            self.ask_once("target", f"the format is {self._format.options[format]}, but {target} is named like another")
        self.dismiss()
        self._run_export(["export", str(self._log_path), *flags, f"--output={output}"], self._again)

    def _again(self, printed: str) -> "ExportForm":
        form = ExportForm(self._log_path, list(self._format.options), self._run_export)
        target = self.answer(self._target)
        reason = export_refusal(printed)
        if taken := re.match("(.+) is there already", reason):
            target = f"{Path(taken[1]).parent / self._log_path.stem}/"
            reason += ". Enter writes it in the folder that To now has"
        form.resume(self.answer(self._format), target, self._queried, f"not exported: {reason}")
        return form


def export_refusal(printed: str) -> str:
    """The command's reason, without its advice on flags."""
    reason = re.split(r"; nothing was written|; give -o", printed.rpartition("gridhop: ")[2].strip())[0]
    unwritten = re.match("(.+) was not written", reason)
    if unwritten and not os.path.exists(folder := Path(unwritten[1]).parent):
        return f"there is no folder {folder}. To make one, end To with its name and a /"
    return reason


def _is_misnamed(name: str, format: str) -> bool:
    """Whether it ends as another format's file does. Sponsors take their text formats as .txt too."""
    usual = {each: os.path.splitext(f"x{ending}")[1] for each, ending in SUFFIXES.items()}
    own = {usual[format]} if format in usual else {".csv"} if format == "sota" else {".adi"}
    suffix = os.path.splitext(name)[1].lower()
    return _OTHER_SUFFIXES.get(suffix, suffix) in set(usual.values()) - own - {".txt"}
