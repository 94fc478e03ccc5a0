"""The `gridhop` command. Each subcommand is a module, loaded only when it is the one asked for."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from .. import __version__
from ..errors import GridhopError
from ..text import plain

_COMMANDS = {
    "demo": ("demo", "play a simulated rove, with no hardware"),
    "new": ("new", "make a log"),
    "plan": ("plan", "store the plan of a rove, check it and show it"),
    "run": ("run", "open a log in the logger"),
    "follow": ("follow", "keep the track, the grid and WSJT-X's QSOs going, with no screen"),
    "score": ("score", "score a log, or a Cabrillo, EDI, ADIF, spreadsheet or CSV file"),
    "check": ("check", "say what the sponsor would object to"),
    "export": ("export", "write a log for a sponsor, for SOTA, POTA or WWFF, for another program, or as a web page"),
    "lotw": ("lotw", "sign a log with your TQSL, and send it to Logbook of the World"),
    "import": ("import_log", "merge a file into a log"),
    "regrid": ("regrid", "compare each QSO's own grid with a track, and put it right"),
    "grids": ("grids", "list the grid changes in an NMEA or GPX recording"),
    "logs": ("logs", "list the logs that the logbook holds"),
    "find": ("find", "search the QSOs of all your logs"),
    "remember": ("remember", "add logs, or other programs' files, to the logbook"),
    "lookup": ("lookup", "give the country of calls, and what your logs and call histories know of them"),
    "nearby": ("nearby", "list the nearest summits and parks"),
    "update": ("update", "fetch the summit and park lists, cty.dat and MASTER.SCP"),
    "judge": ("judge", "cross-check a folder of logs and rank them"),
    "contests": ("contests", "list the contests, with their editions and categories"),
    "doctor": ("doctor", "try each link, the clock, the log folder and the lists"),
    "completion": ("completion", "write the script with which a shell completes commands, flags and contests"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {plain(message)} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = _run(words)
        sys.stdout.flush()
        return status
    except GridhopError as error:
        print(f"gridhop: {plain(str(error))}", file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on its way out
    except OSError as error:
        print(
            plain(f"gridhop: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}"),
            file=sys.stderr,
        )
    except KeyboardInterrupt:
        return 130
    return 1


def _run(words: list[str]) -> int:
    if not words:
        return import_module(".start", __package__).run()
    if words[0] not in _COMMANDS:
        _overview()[0].parse_args(words)
    module_name, summary = _COMMANDS[words[0]]
    module = import_module(f".{module_name}", __package__)
    parser = _Parser(prog=f"gridhop {words[0]}", description=f"{summary[0].upper()}{summary[1:]}.")
    module.add_arguments(parser)
    return module.run(parser.parse_args(words[1:]))


def parser_of_all_commands() -> tuple[argparse.ArgumentParser, list[argparse.ArgumentParser]]:
    """With each command's own parser. It loads every command, so it is too slow for running one."""
    parser, commands = _overview()
    for command, (module_name, _) in zip(commands, _COMMANDS.values(), strict=True):
        import_module(f".{module_name}", __package__).add_arguments(command)
    return parser, commands


def _overview() -> tuple[argparse.ArgumentParser, list[argparse.ArgumentParser]]:
    """The parser for what is not a command, which prints help, the version or a refusal; and an empty one for each."""
    parser = _Parser(prog="gridhop", description="A contest logger for rovers. With no command, it opens Home.")
    parser.add_argument("--version", action="version", version=f"gridhop {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    return parser, [commands.add_parser(name, help=summary) for name, (_, summary) in _COMMANDS.items()]
