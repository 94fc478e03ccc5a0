"""Every command that can be typed after a colon, in the groups that the help shows."""

from ..logger.command import Command, CommandTable
from . import beacon, details, log, logbook, outing, own_grid, plan, qso, radio, repairs, spots, view
from .help import HELP


def command_table(*opening_forms: Command) -> CommandTable:
    """Commands that open a form are passed in, because the forms lie above this folder."""
    return CommandTable(
        {
            "The QSO": qso.COMMANDS,
            "More about a QSO": details.COMMANDS,
            "Your grid and clock": own_grid.COMMANDS,
            "Summits and parks": outing.COMMANDS,
            "The plan and skeds": plan.COMMANDS,
            "Mistakes": repairs.COMMANDS,
            "Panels": (*view.COMMANDS, HELP),
            "The log": (*opening_forms, *log.COMMANDS),
            "Other stations and outings": logbook.COMMANDS,
            "Spots": spots.COMMANDS,
            "The radio": radio.COMMANDS,
            "Being found": beacon.COMMANDS,
        }
    )
