"""The logging screen, put together with its commands and the screens that it can open."""

from ...operating.session import OperatorSession
from ..commands.table import command_table
from ..logger.command import Command, Context
from ..logger.logger import Logger


def _headers(context: Context) -> None:
    from .log_forms import HeadersForm

    context.host.cover(HeadersForm(context.state))


def _setup(context: Context) -> None:
    from .setup import SetupPage

    context.host.cover(SetupPage())


def _logbook(context: Context) -> None:
    from .logbook import LogbookPage

    context.host.cover(LogbookPage())


COMMANDS = command_table(
    Command("headers", "", "change your call, category and Cabrillo headers", _headers),
    Command("setup", "", "change the settings, and try the devices", _setup, gives_way=True),
    Command("logbook", "", "browse all your logs, and their grids on a map", _logbook, gives_way=True),
)


def logging_screen(session: OperatorSession, *, is_demo: bool = False) -> Logger:
    return Logger(session, COMMANDS, is_demo=is_demo)
