"""Commands for being found: the APRS beacon, and a line for a chat page."""

from ...contests.rulebook.spotting import Aid
from ..drawing.line import BLANK, Ink, span
from ..drawing.look import tuning
from ..logger.command import Command, Context
from ..panels.panel import TextPanel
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
    from ...operating.announcing import announcement

    def announce() -> None:
        tuner = context.session.tuner
        line = announcement(context.session, tuning(tuner.band, tuner.frequency_hz), context.text)
        context.host.copy(line)
        advice = span("Offered to the clipboard. If your terminal didn't take it, copy it from here", Ink.DIM)
        context.state.show(TextPanel(context.session, "Announce", [span(line, Ink.STRONG), BLANK, advice]))

    if_permitted(context, Aid.SELF_SPOT, announce)


COMMANDS = (
    Command("beacon", "[on|off]", "send your position by APRS, or see how that goes", _beacon, gives_way=True),
    Command("announce", "[TEXT]", "a line for a chat page, on the clipboard", _announce, gives_way=True),
)
