"""Commands about the own grid and the clock."""

from ..logger.command import Command, Context


def _grid(context: Context) -> None:
    context.session.grid_orders.give(context.words(1, 1)[0])
    context.say(f"Giving out {context.session.grid[:4]} until :auto")


def _hold(context: Context) -> None:
    context.session.grid_orders.hold()
    context.say(f"Holding {context.session.grid[:4]} until :auto")


def _auto(context: Context) -> None:
    context.session.grid_orders.auto()
    context.say("The grid follows the GPS")


def _here(context: Context) -> None:
    context.session.current.adopt_present_grid()


def _time(context: Context) -> None:
    context.session.grid_orders.accept_gps_time()
    context.say("QSOs now take their time from the GPS")


COMMANDS = (
    Command("grid", "GRID", "give out this grid, whatever the GPS says", _grid),
    Command("hold", "", "keep the present grid, whatever the GPS says", _hold),
    Command("auto", "", "let the grid follow the GPS again", _auto),
    Command("here", "", "give a half-typed QSO the new grid", _here),
    Command("time", "", "accept a GPS time that is over a year from the system's", _time),
)
