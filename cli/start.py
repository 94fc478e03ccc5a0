"""gridhop with no command: the start screen."""

from ..tui.screens.start import Beginnings, Start
from ..tui.terminal.app import run_app
from .screen import need_terminal, open_demo, open_log
from .settings import load_settings


def run() -> int:
    need_terminal()
    settings = load_settings()
    beginnings = Beginnings(
        lambda path: open_log(path, settings),
        lambda: open_demo(settings),
        settings.log_folder,
        settings.call,
        settings.headers,
    )
    return run_app(Start(beginnings), settings.look)
