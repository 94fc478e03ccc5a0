"""Commands for sending and for the rotator."""

import re

from ...errors import GridhopError
from ...gps.locator import parse_grid
from ..drawing.line import Ink, span
from ..drawing.look import bearing
from ..logger.command import Command, Context
from ..panels.panel import TextPanel


def _message(context: Context) -> None:
    context.say(f"Sent {context.state.transmitting.send(int(context.command.name[1]))}")


def _send(context: Context) -> None:
    context.words(1, len(context.text))
    context.say(f"Sent {context.state.transmitting.send_text(context.text)}")


def _stop(context: Context) -> None:
    radios = context.session.radios
    radios.stop()
    if radios.rotator:
        radios.rotator.stop()
    context.say("Stopped")


def _list_messages(context: Context) -> None:
    transmitting = context.state.transmitting
    lines = [span(f"F{key} ", Ink.STRONG) + span(text) for key, text in enumerate(transmitting.templates, 1)]
    title = "Messages for running" if transmitting.running else "Messages for search and pounce"
    context.state.show(TextPanel(context.session, title, lines))


def _style(context: Context) -> None:
    context.state.transmitting.running = context.command.name == "run"
    context.say("Running" if context.state.transmitting.running else "Search and pounce")


def _enter_sends(context: Context) -> None:
    transmitting = context.state.transmitting
    transmitting.enter_sends = not transmitting.enter_sends
    context.say("Enter sends messages" if transmitting.enter_sends else "Enter only logs")


def _speed(context: Context) -> None:
    radios = context.session.radios
    if not re.fullmatch(r"[-+]?[0-9]{1,3}", context.text):
        context.refuse()
    radios.set_speed(int(context.text) + (radios.wpm if context.text[0] in "+-" else 0))
    context.say(f"{radios.wpm} wpm")


def _turn(context: Context) -> None:
    transmitting = context.state.transmitting
    if context.text[:1].isdigit():
        bearing_deg, is_rough = transmitting.turn(context.number(0, 360))
    else:
        bearing_deg, is_rough = transmitting.turn(grid=context.text and parse_grid(context.text))
    text = f"Turning to {bearing(bearing_deg, is_rough=is_rough)}"
    if transmitting.is_on_a_car and transmitting.heading_deg is None:
        text += ", but the car's heading is not known: north is assumed. :heading sets it"
    context.say(text)


def _heading(context: Context) -> None:
    transmitting = context.state.transmitting
    if context.text.lower() == "off":
        context.session.seat_orders.set_heading(None)
        context.say("The car's heading is forgotten")
        return
    if context.text:
        context.session.seat_orders.set_heading(context.number(0, 360))
    if transmitting.heading_deg is None:
        raise GridhopError("the GPS has not seen the car park here; type :heading and the way it points")
    context.say(f"The car points to {bearing(transmitting.heading_deg)}")


COMMANDS = (
    Command("f1", "", "send a message; :f2 to :f8 and F2 to F8 send the others", _message),
    *(Command(f"f{key}", "", "", _message) for key in range(2, 9)),
    Command("messages", "", "list the messages", _list_messages),
    Command("send", "TEXT", "send free text", _send),
    Command("stop", "", "stop sending, and stop the rotator", _stop),
    Command("run", "", "use the messages for running", _style),
    Command("pounce", "", "use the messages for search and pounce", _style),
    Command("esm", "", "turn Enter-sends-message on or off", _enter_sends),
    Command("wpm", "N|+N|-N", "set the CW speed", _speed),
    Command("turn", "[DEG|GRID]", "turn the beam to the station being worked", _turn),
    Command("heading", "[DEG|off]", "say which way the car is parked", _heading),
)
