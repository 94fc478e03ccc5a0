"""gridhop with no command: Home."""

from functools import partial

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
    return run_app(Home(beginnings), load_settings().look)
