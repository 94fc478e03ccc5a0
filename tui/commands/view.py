"""Commands about what is shown."""

from collections.abc import Callable

from ...contests.amateur.bands import band_label
from ...errors import GridhopError
from ...operating.draft.tuning import typed_tuning
from ...operating.needed import NeededList
from ..drawing.themes import THEMES
from ..logger.command import Command, Context
from ..panels.map import MapPanel
from ..panels.needed import NeededPanel


def _toggle(name: str) -> Callable[[Context], None]:
    def toggle(context: Context) -> None:
        panel = context.state.panels[name]
        context.state.show(None if context.state.panel is panel else panel)

    return toggle


def _map(context: Context) -> None:
    panel = context.state.panels["map"]
    if isinstance(panel, MapPanel):
        tuned = typed_tuning(context.text.upper(), context.session.rules.bands)
        panel.band = tuned[0] if tuned else context.refuse() if context.text else ""
    elif context.text:
        raise GridhopError("the multiplier sheet is always that of the present band")
    context.state.show(None if context.state.panel is panel and not context.text else panel)


def _needed(context: Context) -> None:
    session = context.session
    if not context.text:
        _toggle("needed")(context)
    elif (tuned := typed_tuning(context.text.upper(), session.rules.bands)) and tuned[0] in session.rules.bands:
        context.state.show(NeededPanel(session, NeededList(session, tuned[0])))
    else:
        bands = " ".join(map(band_label, session.rules.bands))
        raise GridhopError(f"{context.text[:20]} is not a band of this log, which has {bands}")


def _rovers(context: Context) -> None:
    from ..panels.rovers import RoversPanel

    if not context.session.rules.has_grids:
        raise GridhopError("this contest has no grids, and so no rovers")
    context.state.show(None if isinstance(context.state.panel, RoversPanel) else RoversPanel(context.session))


def _next_panel(context: Context) -> None:
    state, session = context.state, context.session
    has_use = {"skeds": session.skeds.all, "decodes": session.wsjtx, "text": session.radios.fldigi}
    ring = [panel for name, panel in state.panels.items() if has_use.get(name, True)]
    at = ring.index(state.panel) + 1 if state.panel in ring else 0
    state.show(ring[at] if at < len(ring) else None)


def _move(step: int) -> Callable[[Context], None]:
    def move(context: Context) -> None:
        if not context.state.mode.move(step) and (panel := context.state.listing):
            panel.at += step

    return move


def _theme(context: Context) -> None:
    if context.text.lower() not in THEMES:
        raise GridhopError(f"the themes are {', '.join(THEMES)}")
    context.host.look.theme = context.text.lower()
    context.host.redraw()


def _units(context: Context) -> None:
    if context.text.lower() not in ("km", "miles"):
        context.refuse()
    context.host.look.miles = context.text.lower() == "miles"


COMMANDS = (
    Command("needed", "[BAND]", "stations still to be worked from here", _needed),
    Command("rovers", "", "where each rover was last, and its bands left", _rovers, gives_way=True),
    Command("map", "[BAND]", "the grid map, or the multiplier sheet", _map),
    Command("road", "", "the next grid line, the rate, and each own grid", _toggle("road")),
    Command("score", "", "the score per own grid and band", _toggle("score")),
    Command("skeds", "", "the skeds", _toggle("skeds")),
    Command("decodes", "", "needed stations that WSJT-X hears", _toggle("decodes")),
    Command("text", "", "the text that fldigi receives", _toggle("text")),
    Command("links", "", "the state of the log, GPS, clock and devices", _toggle("links")),
    Command("panel", "", "the next panel", _next_panel),
    Command("previous", "", "up a list, or back a page", _move(-1)),
    Command("next", "", "down a list, or on a page", _move(1)),
    Command("theme", "NAME", "dark, sunlight or night", _theme),
    Command("units", "km|miles", "for distances and speeds", _units),
    Command("redraw", "", "draw the whole screen again", lambda context: context.host.redraw()),
)
