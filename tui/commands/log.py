"""Commands about the log as a whole."""

from ...contests.rulebook.period import parse_when
from ...errors import GridhopError
from ...formats.file_names import PLAN_FORMATS
from ..logger.browsing import Browsing
from ..logger.command import Command, Context


def _browse(context: Context) -> None:
    state = context.state
    was_open = isinstance(state.mode, Browsing)
    state.back_to_typing()
    if context.text or not was_open:
        state.modes.append(Browsing(state, context.text))


def _serial(context: Context) -> None:
    if context.text.lower() != "reset":
        context.refuse()
    context.session.seat_orders.reset_serials()
    context.say("Serials go on from the highest in the log")


def _start(context: Context) -> None:
    session = context.session
    start = None if context.text.lower() == "official" else parse_when(context.text, session.now())
    session.repairs.move_period(start, session.now())
    context.say(f"The contest runs from {session.without_qsos.expected_period}")


def _export(context: Context) -> None:
    format, _, path = context.text.partition(" ")
    if flag := next((word for word in context.text.split() if word.startswith("-")), None):
        advice = "; :state WY all sets your state" if flag.startswith("--state") else ""
        raise GridhopError(f"{context.command.usage} takes no {flag}{advice}")
    if format.lower() in PLAN_FORMATS:
        look = context.host.look
        context.session.jobs.export_plan(format.lower(), path.strip(), look.length, miles=look.miles)
    else:
        context.session.jobs.export(format.lower(), path.strip())
    context.say("Exporting. You can go on logging")


def _check(context: Context) -> None:
    context.session.jobs.check()
    context.say("Checking. You can go on logging")


def _quit(context: Context) -> None:
    if context.text.lower() not in ("", "anyway"):
        context.refuse()
    if not context.session.can_quit() and context.text.lower() != "anyway":
        raise GridhopError("no disk has taken the unsaved QSOs. :export them elsewhere, then :quit anyway")
    context.host.leave()


COMMANDS = (
    Command("log", "[SEARCH]", "browse and search the log, with each QSO's number", _browse),
    Command("serial", "reset", "reuse the serials of deleted QSOs, as after practice", _serial),
    Command("start", "WHEN", "move the contest period: now, 2026-07-04T14:00 or official", _start),
    Command("check", "", "what the sponsor would object to", _check),
    Command(
        "export",
        "[FORMAT [PATH]]",
        "the sponsor's file; or summary, adif, lotw, html, sota, pota, wwff, edi, xlsx, csv, gpx, plan",
        _export,
    ),
    Command("quit", "[anyway]", "leave; everything is saved already", _quit),
)
