"""Commands for being found: the APRS beacon, and a line for a chat page."""

from ...contests.rulebook.spotting import Aid
from ..logger.command import Command, Context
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
        from ..panels.aprs import AprsPanel

        context.state.show(AprsPanel(context.session))


def _announce(context: Context) -> None:
    from ..panels.announce import AnnouncePanel

    def announce() -> None:
        panel = AnnouncePanel(context.session, context.text)
        context.host.copy(panel.first_line)
        context.state.show(panel)

    if_permitted(context, Aid.SELF_SPOT, announce)


COMMANDS = (
    Command("beacon", "[on|off]", "send your position by APRS, or see how that goes", _beacon, gives_way=True),
    Command("announce", "[TEXT]", "a line for a chat page, on the clipboard", _announce, gives_way=True),
)
