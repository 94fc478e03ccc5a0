"""Commands about the plan and the skeds. What they need is loaded when the first is given."""

import re
from dataclasses import replace

from ...contests.amateur.calls import parse_call
from ...errors import GridhopError
from ...storage.records import PlannedStop, Sked
from ...text import counted
from ..drawing.look import tuning
from ..logger.command import Command, Context
from ..logger.prompts import Prompt

_ORDER = re.compile(r"(?:(edit|drop|skip|at|again) +([0-9]{1,3})(?: +|$))(.*)", re.IGNORECASE)
_FORMS = ":plan +30, :plan add LINE, :plan skip, or :plan edit, drop, skip, at or again and a stop's number"


def _plan(context: Context) -> None:
    from ..panels.plan import PlanPanel

    if not context.text:
        context.state.show(None if isinstance(context.state.panel, PlanPanel) else PlanPanel(context.session))
        return
    orders, length = context.session.plan_orders, context.host.look.length
    known = {_gist(each) for each in orders.warnings(length)}
    if said := _order(context):
        new = [each for each in orders.warnings(length) if _gist(each) not in known]
        more = [f":plan has {counted(len(new) - 1, 'more warning')}"] * (len(new) > 1)
        context.say(". ".join([said, *new[:1], *more]), lasting=bool(new))


def _order(context: Context) -> str:
    from ...planning.sites import title

    orders, (word, _, rest) = context.session.plan_orders, context.text.partition(" ")
    word, rest = word.lower(), rest.strip()
    if re.fullmatch(r"[-+][0-9]{1,4}", context.text) and (minutes := int(word)):
        orders.slip(minutes)
        stay = "; skeds keep their times" * bool(context.session.skeds.all)
        return f"The rest of the plan is {abs(minutes)} min {'later' if minutes > 0 else 'earlier'}{stay}"
    if word == "add" or orders.lines.is_stop(context.text):
        stop = orders.add(rest if word == "add" else context.text)
        return f"Added {orders.lines.stop_text(stop)}{_only_text(stop)}"
    if (word, rest) == ("skip", ""):
        return f"Skipped {title(orders.skip(None))}"
    if (word, rest.lower()) == ("drop", "all"):
        orders.drop_all()
        return "Dropped every stop. :undo takes it back"
    if word == "drop" and rest and not rest.partition(" ")[0].isdigit():
        orders.drop_theirs(call := parse_call(rest))
        return f"Dropped the plan of {call}"
    if not (found := _ORDER.fullmatch(context.text)) or (found[3] and word != "edit"):
        raise GridhopError(f"type {_FORMS}")
    stop = orders.stop(number := int(found[2]))
    if found[3]:
        stop = orders.edit(number, found[3])
        return f"Stop {number} is now {orders.lines.stop_text(stop)}{_only_text(stop)}"
    if word == "edit":
        text = orders.lines.stop_text(stop)
        prompt = Prompt(context.state, f"stop {number}: ", lambda line, _: _edit(context, stop, line), text)
        context.state.modes.append(prompt)
        return ""
    order, said = {
        "drop": (orders.drop, "Dropped {}"),
        "skip": (orders.skip, "Skipped {}"),
        "at": (orders.arrive, "You are at {}. Your grid is not changed"),
        "again": (orders.reopen, "{} is in the plan again"),
    }[word]
    order(number)
    return said.format(title(stop))


def _edit(context: Context, stop: PlannedStop, line: str) -> None:
    if stop not in (stops := context.session.plans.ours.stops):
        raise GridhopError("that stop has been changed elsewhere meanwhile, so it stays")
    _plan(replace(context, text=f"edit {stops.index(stop) + 1} {line}"))


def _only_text(entry: Sked | PlannedStop) -> str:
    from ...planning.entries import only_text

    return f". {said}" if (said := only_text(entry)) else ""


def _gist(warning: str) -> str:
    """A stop's number changes when another is added or dropped."""
    return re.sub("^Stop [0-9]+", "", warning)


def _sked(context: Context) -> None:
    orders = context.session.plan_orders
    sked = orders.add_sked(context.text) or context.refuse()
    is_today = sked.time.date() == context.session.now().date()
    when = f"{sked.time:%H%M}" if is_today else orders.lines.calendar.moment(sked.time)
    doubt = _only_text(sked)
    context.say(
        f"Sked with {sked.call} on {tuning(sked.band, sked.frequency_hz)} at {when}{doubt}", lasting=bool(doubt)
    )


def _unsked(context: Context) -> None:
    call, *when = context.text.split() or context.refuse()
    dropped = context.session.plan_orders.drop_skeds(parse_call(call), " ".join(when))
    context.say(f"Dropped {counted(dropped, 'sked')} with {parse_call(call)}")


COMMANDS = (
    Command(
        "plan",
        "[CHANGE]",
        "the plan. +30 slips the rest; also add LINE, edit N, drop N, skip, at N, again N",
        _plan,
        gives_way=True,
    ),
    Command("sked", "CALL BAND UTC [NOTE]", "note a sked on a band or a frequency, at 1930, Sun 1930 or +20", _sked),
    Command("unsked", "CALL [UTC]", "drop a station's skeds, or the one at that time", _unsked),
)
