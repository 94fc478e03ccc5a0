"""Asks once what the rules leave open about spots and beacons."""

from collections.abc import Callable

from ...contests.rulebook.spotting import Aid
from ...station.permissions import UnansweredError
from ..drawing.view import Host
from ..logger.command import Command, Context
from ..logger.prompts import YesOrNo


def if_permitted(context: Context, aid: Aid, act: Callable[[], None]) -> None:
    """Do it now, refuse it with the rule, or do it once the operator has said that the rules allow it."""
    permissions = context.session.permissions

    def answered(is_given: bool, host: Host) -> None:
        permissions.answer(aid, is_given)
        permissions.require(aid)
        act()

    try:
        permissions.require(aid)
    except UnansweredError as question:
        context.state.modes.append(YesOrNo(context.state, str(question), answered))
    else:
        act()


def _allow(context: Context) -> None:
    word, answer = (each.lower() for each in context.words(1, 2))
    if word not in tuple(Aid) or answer not in ("", "no"):
        context.refuse()
    aid, permissions = Aid(word), context.session.permissions
    permissions.answer(aid, not answer)
    if not answer:
        permissions.require(aid)
    context.say(f"This log now {'does without' if answer else 'allows'} {aid.doing}")


ALLOW = Command("allow", "see|self_spot|beacon [no]", "change your answer about spots or a beacon", _allow)
