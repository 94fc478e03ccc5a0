"""Finding and giving the commands that are typed after a colon, and the help that lists them."""

import os
from typing import TYPE_CHECKING

from ...errors import GridhopError
from ..drawing.line import BLANK, Ink, Line, packed, span, wrapped
from ..drawing.look import Look
from ..drawing.view import Host
from ..panels.panel import Panel
from . import log, qso, radio, view
from .command import Command, Context

if TYPE_CHECKING:
    from ..logger.logger import Logger

_TYPING = (
    "W1XX Space FN42 Enter logs a QSO. Tab also stops at the reports.",
    "144, 144200, 2m, cw or ssb in the call field, then Enter, sets the band, frequency or mode.",
    "A colon starts a command, even in the middle of a QSO. Its first letters are enough.",
)


class HelpPanel(Panel):
    title = "Help"

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        lines = [row for text in _TYPING for row in wrapped(span(text), width)]
        for title, group in _GROUPS.items():
            lines += [BLANK, span(f" {title}", Ink.ACCENT)]
            for command in (command for command in group if command.summary):
                keys = "/".join(
                    look.key_for(given)
                    for given in dict.fromkeys(look.keys.values())
                    if given.split()[:1] == [command.name]
                )
                typed, meaning = (
                    span(f" {command.usage}", Ink.STRONG),
                    span(command.summary) + span(keys and f" ({keys})", Ink.ACCENT),
                )
                indent = 24 if width >= 60 else 2
                rows = [span(" " * indent) + row for row in wrapped(meaning, width - indent)]
                lines += [typed + rows[0][len(typed) :], *rows[1:]] if len(typed) <= indent else [typed, *rows]
        return lines


def _help(context: Context) -> None:
    context.logger.show(None if isinstance(context.logger.panel, HelpPanel) else HelpPanel(context.session))


_GROUPS = {
    "The QSO and the grid": qso.COMMANDS,
    "Panels": (*view.COMMANDS, Command("help", "", "this page", _help)),
    "The log": log.COMMANDS,
    "The radio": radio.COMMANDS,
}
COMMANDS = {command.name: command for group in _GROUPS.values() for command in group}


def fitting(word: str) -> list[Command]:
    word = word.lower()
    return (
        [COMMANDS[word]]
        if word in COMMANDS
        else [each for name, each in sorted(COMMANDS.items()) if name.startswith(word)]
    )


def find(text: str) -> Command:
    word = text.split()[0]
    found = fitting({"q": "quit", "?": "help"}.get(word.lower(), word))
    if len(found) == 1:
        return found[0]
    if found:
        raise GridhopError(f":{word} could be {' '.join(f':{command.name}' for command in found)}")
    raise GridhopError(f"there is no command :{word}; :help lists them")


def give(logger: "Logger", host: Host, text: str) -> None:
    command = find(text)
    logger.changes += 1
    command.run(Context(logger, host, command, text.partition(" ")[2].strip()))


def completed(text: str) -> str:
    names = [command.name for command in fitting(text)]
    return f"{names[0]} " if len(names) == 1 else os.path.commonprefix(names) or text  # noqa: RUF071


def prompt_help(text: str, width: int) -> list[Line]:
    """The commands that the typing could be; once that is one, how to use it."""
    found = fitting(text.strip().partition(" ")[0])
    if len(found) == 1:
        return wrapped(span(found[0].usage, Ink.STRONG) + span(f"  {found[0].summary}", Ink.DIM), width)
    return (
        packed((span(command.name) for command in found), width, gap=1)[:1]
        if text.strip()
        else [span(" Tab completes; :help lists the commands", Ink.DIM)]
    )
