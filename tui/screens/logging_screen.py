"""The logging screen, put together with its commands and the form that it can open."""

from ...operating.session import OperatorSession
from ..commands.table import command_table
from ..logger.command import Command, Context
from ..logger.logger import Logger


def _headers(context: Context) -> None:
    from .log_forms import HeadersForm

    context.host.cover(HeadersForm(context.state))


COMMANDS = command_table(Command("headers", "", "change your call, category and Cabrillo headers", _headers))


def logging_screen(session: OperatorSession, *, is_demo: bool = False) -> Logger:
    return Logger(session, COMMANDS, is_demo=is_demo)
