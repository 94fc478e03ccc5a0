"""What the logging screen holds beside the session: its modes, its panels and its messages."""

from typing import TYPE_CHECKING

from ...contests.qso import Qso
from ...errors import GridhopError
from ...operating.needed import NeededList
from ...operating.preview import CallMatcher
from ...operating.session import OperatorSession
from ...operating.transmitting import Transmitting
from ...station.notifications import Level
from ..panels.map import MapPanel, SheetPanel
from ..panels.needed import DecodesPanel, NeededPanel
from ..panels.panel import Panel
from ..panels.road import RoadPanel
from ..panels.score import ScorePanel
from ..panels.station import LinksPanel, ReceivedPanel, SkedsPanel
from .messages import Messages
from .mode import Mode

if TYPE_CHECKING:
    from ..panels.spots import SpotsPanel


class LoggerState:
    def __init__(self, session: OperatorSession) -> None:
        self.session = session
        self.transmitting, self.matcher = Transmitting(session), CallMatcher(session)
        self.messages = Messages(session.uptime_s)
        self.modes: list[Mode] = []  # the first is typing, and is never closed
        self.panels: dict[str, Panel] = {
            "needed": NeededPanel(session, NeededList(session)),
            "map": MapPanel(session) if session.rules.has_grids else SheetPanel(session),
            "road": RoadPanel(session),
            "score": ScorePanel(session),
            "skeds": SkedsPanel(session),
            "decodes": DecodesPanel(session),
            "text": ReceivedPanel(session),
            "links": LinksPanel(session),
        }
        if session.spots:
            self.spots_panel()
        self.panel: Panel | None = None  # the one that was brought up
        self.side_panels: list[Panel] = []  # those that a wide screen has room for
        self.is_panel_hidden = False  # by a mode, when the screen was last drawn

    @property
    def mode(self) -> Mode:
        return self.modes[-1]

    @property
    def chosen_qso(self) -> Qso | None:
        """The one being edited or browsed."""
        return next((qso for mode in reversed(self.modes) if (qso := mode.qso)), None)

    @property
    def listing(self) -> Panel | None:
        """The panel that keys for choosing and taking act on: the one brought up, else the first at the side."""
        is_hidden = self.is_panel_hidden and len(self.modes) > 1
        return (None if is_hidden else self.panel) or next(iter(self.side_panels), None)

    def spots_panel(self) -> "SpotsPanel":
        """It joins the others when it is first wanted."""
        from ..panels.spots import SpotsPanel

        if not isinstance(panel := self.panels.get("spots"), SpotsPanel):
            panel = self.panels["spots"] = SpotsPanel(self.session)
        return panel

    def close_mode(self) -> bool:
        """False if there was only typing."""
        if len(self.modes) == 1:
            return False
        self.modes.pop()
        return True

    def back_to_typing(self) -> None:
        self.refuse_over_an_edit()
        del self.modes[1:]

    def refuse_over_an_edit(self) -> None:
        if self.mode.has_unsaved_typing:
            raise GridhopError("Enter saves this edit; Esc or :wipe drops it")

    def show(self, panel: Panel | None) -> None:
        self.back_to_typing()
        self.panel = panel
        if panel:
            panel.open()
            self.messages.drop_banners(Level.BANNER)
