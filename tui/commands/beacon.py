"""Commands for being found: the APRS beacon."""

from ...contests.rulebook.spotting import Aid
from ..logger.command import Command, Context
from ..panels.aprs import AprsPanel
from .permission import if_permitted


def _beacon(context: Context) -> None:
    beaconing, (word,) = context.session.beaconing, context.words(0, 1)

    def start() -> None:
        name = beaconing.start()
        context.say(f"The beacon is on, as {name}. :beacon off stops it")

    if word.lower() == "on":
        beaconing.check()
        if_permitted(context, Aid.BEACON, start)
    elif word.lower() == "off":
        beaconing.stop()
        context.say("The beacon is off")
    elif word:
        context.refuse()
    else:
        context.state.show(AprsPanel(context.session))


COMMANDS = (Command("beacon", "[on|off]", "send your position by APRS, or see how that goes", _beacon, gives_way=True),)
