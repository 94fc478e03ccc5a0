"""gridhop update: fetch the summit and park lists, cty.dat and MASTER.SCP, or take them from files."""

import argparse
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from ..errors import GridhopError
from ..formats.decoding import read_file
from ..places.download import download
from ..places.sources import SOURCES, Downloads
from ..places.updating import Update, day_saved, install, kept_path, read_update
from ..settings.sections import settings_path
from ..text import plain
from .settings import load_settings

_UNWATCHED_PROGRESS_S = 10.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="*", type=Path, help="take these files, and leave the internet alone"
    )
    parser.add_argument(
        "--only", action="append", type=str.lower, choices=list(SOURCES), help="fetch only this; may be repeated"
    )
    parser.add_argument("--force", action="store_true", help="take a file that is older or much shorter than yours")


def run(args: argparse.Namespace) -> int:
    settings, progress = load_settings(), _Progress()
    jobs: list[tuple[str, Callable[[], Update]]]
    if args.files and args.only:
        raise GridhopError("give files or --only, not both: a file is known by its content")
    if args.files:
        jobs = [(str(path), partial(_from_file, path)) for path in args.files]
    else:
        names = _wanted(args.only, settings.downloads)
        jobs = [(SOURCES[name].title, partial(_fetched, name, settings.downloads, progress)) for name in names]
    failures = 0
    for label, get in jobs:
        try:
            said = _installed(get(), force=args.force)
        except GridhopError as error:
            progress.clear()
            cause = str(error).removeprefix(f"{label}: ")
            print(plain(f"gridhop: {label} was not taken: {cause}"), file=sys.stderr)
            failures += 1
        else:
            progress.clear()
            print("\n".join(map(plain, said)), flush=True)
    return 1 if failures else 0


def _wanted(only: list[str] | None, downloads: Downloads) -> list[str]:
    names = [name for name in SOURCES if (name in only if only else downloads.addresses[name])]
    if not (names and all(downloads.addresses[name] for name in names)):
        off = [name for name in only or SOURCES if not downloads.addresses[name]]
        raise GridhopError(f"[update] in {settings_path()} turns off {', '.join(off)}")
    return names


def _from_file(path: Path) -> Update:
    return read_update(read_file(path), day_saved(path))


def _fetched(name: str, downloads: Downloads, progress: "_Progress") -> Update:
    address, title = downloads.addresses[name], SOURCES[name].title
    doing = f"{title}: fetching from {urlsplit(address).hostname}"

    def show(received_bytes: int, stated_bytes: int | None) -> None:
        whole = f" of {stated_bytes / 1e6:.1f}" if stated_bytes else ""
        progress.show(f"{doing}, {received_bytes / 1e6:.1f}{whole} MB")

    progress.show(doing)
    data = download(address, show, silence_s=downloads.silence_s, time_limit_s=downloads.time_limit_s)
    progress.show(f"{title}: reading {len(data) / 1e6:.1f} MB")
    update = read_update(data, datetime.now(UTC).date())
    if update.edition.source != name:
        raise GridhopError(f"{address} holds {SOURCES[update.edition.source].title}")
    return update


def _installed(update: Update, *, force: bool) -> list[str]:
    """Installs it, and gives the lines that say so."""
    edition, aside = update.edition, install(update, force=force)
    remarks = [update.remark, f"Yours was no published release, so it is kept as {aside}" if aside else ""]
    if edition.source == "scp":
        path, named = kept_path("scp"), load_settings().equipment.call_lists
        if path.resolve() not in (other.resolve() for other in named):
            remarks.append(f"It is not in use: in {settings_path()}, remove call_list or add {path} to it")
    dated = f", of {edition.day}" if edition.day else ""
    return [f"{SOURCES[edition.source].title}: {edition.contents}{dated}", *(f"  {line}" for line in remarks if line)]


class _Progress:
    """On a terminal, one line that is written over. Elsewhere, a line now and then."""

    def __init__(self) -> None:
        self._is_watched = sys.stderr.isatty()
        self._shown, self._due_s = "", 0.0

    def show(self, text: str) -> None:
        text = plain(text)[:79]
        if self._is_watched and text != self._shown:
            print(f"\r{text:{len(self._shown) or 1}}", end="", file=sys.stderr, flush=True)
            self._shown = text
        elif not self._is_watched and time.monotonic() >= self._due_s:
            print(text, file=sys.stderr, flush=True)
            self._due_s = time.monotonic() + _UNWATCHED_PROGRESS_S

    def clear(self) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)
        self._shown, self._due_s = "", 0.0
