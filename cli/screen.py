"""What the commands that draw share."""

import sys
from pathlib import Path

from ..errors import GridhopError
from ..folders import data_folder
from ..logbook.creating import remember_log
from ..logbook.demo import prepare_demo
from ..logbook.desk import Desk
from ..logbook.station import Station
from ..tui.logger import Logger
from .settings import Settings


def need_terminal() -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise GridhopError(
            "the logger needs a terminal; over SSH, use ssh -t. To run with no screen, use gridhop follow"
        )


def open_log(path: Path, settings: Settings) -> Logger:
    logger = Logger(Desk(Station(path, settings.equipment)))
    remember_log(path)
    return logger


def open_demo(settings: Settings) -> Logger:
    path, equipment = prepare_demo(data_folder() / "demo", settings.equipment)
    return Logger(Desk(Station(path, equipment)), is_demo=True)
