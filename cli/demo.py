"""gridhop demo: a simulated rove."""

import argparse

from ..tui.screens.opening import Opening
from .screen import need_terminal, open_demo
from .settings import load_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    from ..tui.terminal.app import run_app

    need_terminal()
    settings = load_settings()
    return run_app(Opening("the demo", lambda: open_demo(settings)), settings.look)
