"""gridhop run: open a log in the logger."""

import argparse
from pathlib import Path

from ..contests.calls import parse_call
from ..errors import GridhopError
from ..tui.themes import THEMES
from .screen import need_terminal, open_log
from .settings import add_device_arguments, load_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", type=Path)
    parser.add_argument("--operator", metavar="CALL", help="who operates this terminal")
    parser.add_argument("--transmitter", metavar="N", type=int, help="this terminal's transmitter, from 0")
    parser.add_argument("--theme", choices=THEMES)
    add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings = load_settings(args)
    settings.look.theme = args.theme or settings.look.theme
    operator = args.operator and parse_call(args.operator)
    logger = open_log(args.log, settings)
    try:
        need_terminal()
        logger.desk.operator = operator or logger.desk.operator
        if args.transmitter is not None:
            logger.desk.set_transmitter(args.transmitter)
    except GridhopError:
        logger.close()
        raise
    from ..tui.app import run_app

    return run_app(logger, settings.look)
