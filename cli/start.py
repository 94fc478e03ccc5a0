"""gridhop with no command: Home."""

from functools import partial

from ..errors import GridhopError
from ..tui.drawing.look import Look
from ..tui.screens.beginnings import Beginnings
from ..tui.screens.home import Home
from ..tui.terminal.app import run_app
from .screen import need_terminal, open_demo, open_log
from .settings import load_settings


def beginnings() -> Beginnings:
    settings = load_settings()
    openers = partial(open_log, settings=settings), partial(open_demo, settings)
    return Beginnings(*openers, settings.log_folder, settings.call, settings.headers)


def run() -> int:
    need_terminal()
    try:
        settings = load_settings()
    except GridhopError:  # Set-up shows the mistake. If it is left unmended, it is refused below
        from ..tui.screens.setup import SetupPage

        run_app(SetupPage(load_settings, ends_app=True), Look())
        settings = load_settings()
    return run_app(Home(beginnings), settings.look)
