"""The logging screen's state, and what each key does. `layout` draws it; `commands` holds what can be typed."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass

from ...contests.exchange import Field, Kind
from ...contests.qso import Qso
from ...errors import GridhopError
from ...logbook.schema import Cause
from ...logbook.store import NotSavedError
from ...operating.draft import SlotError
from ...operating.needed import NeededList
from ...operating.preview import CallMatcher
from ...operating.session import NoOwnValueError, OperatorSession
from ...operating.transmitting import Transmitting
from ...station.notifications import Level, Message
from ...station.station import TICK_S
from ..commands import table as commands
from ..drawing.line import Frame
from ..drawing.look import Look
from ..drawing.typing_box import TypingBox
from ..drawing.view import Host, View
from ..panels.browser import Browser
from ..panels.map import MapPanel, SheetPanel
from ..panels.needed import DecodesPanel, NeededPanel
from ..panels.panel import Panel, TextPanel
from ..panels.road import RoadPanel
from ..panels.score import ScorePanel
from ..panels.station import LinksPanel, ReceivedPanel, SkedsPanel
from .editor import Editor
from .layout import Layout
from .slots import Cursor

BANNER_S = 20.0
_MOVES_IN_TEXT = ("left", "right", "up")  # these give their commands only while nothing is typed
_BROWSER_MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -(10**9), "end": 10**9}


@dataclass(frozen=True, slots=True)
class Prompt:
    """A line being typed at the foot of the screen: a command, or the answer to a question."""

    label: str
    box: TypingBox
    answer: Callable[[str, Host], None]


class Logger(View):
    def __init__(self, session: OperatorSession, *, is_demo: bool = False) -> None:
        self.session, self.is_demo = session, is_demo
        self.transmitting = Transmitting(session)
        self.cursor, self.matcher = Cursor(), CallMatcher(session)
        self.needed = NeededList(session)
        self.panels: dict[str, Panel] = {
            "needed": NeededPanel(session, self.needed),
            "map": MapPanel(session) if session.rules.has_grids else SheetPanel(session),
            "road": RoadPanel(session),
            "score": ScorePanel(session),
            "skeds": SkedsPanel(session),
            "decodes": DecodesPanel(session),
            "text": ReceivedPanel(session),
            "links": LinksPanel(session),
        }
        self.panel: Panel | None = None
        self.browser: Browser | None = None
        self.editor: Editor | None = None
        self.prompt: Prompt | None = None
        self.said = self.refusal = ""  # what the last key did, or why it did nothing
        self.banners: list[tuple[Message, float]] = []  # each with the time at which it goes
        self.wiped_in = ""  # the slot that the cursor was in
        self.changes = 0  # rises with each command, and with each tick that found something new
        self._layout = Layout(self)
        self._rung: set[str] = set()
        self._seen: object = None

    def draw(self, width: int, height: int, look: Look) -> Frame:
        return self._layout.draw(width, height, look)

    def press(self, key: str, host: Host) -> None:
        self.refusal, revision = "", self.session.live_log.revision
        if not self.prompt:
            self.said = ""
        try:
            self._press(key, host)
        except SlotError as error:
            self.refusal = str(error)
            (self.editor.cursor if self.editor else self.cursor).go_to(error.key)
        except NotSavedError as error:
            self.refusal = f"not saved: {error}"
        except GridhopError as error:
            self.refusal = str(error)
        if self.session.live_log.revision != revision:
            self.session.wiped = None  # undo now means that change

    def tick(self, host: Host) -> bool:
        self.session.station.tick()
        self.session.tick()
        for panel in {self.panel, *self._layout.body.side_panels}:
            if panel:
                panel.tick()
        while self.session.known.problems:
            self.session.station.notifications.tell(self.session.known.problems.pop(), Level.WARNING)
        self.banners = [banner for banner in self.banners if banner[1] > time.monotonic()]
        for message in self.session.station.notifications.take():
            if message.level is Level.NOTE:
                self.said = message.text
            else:
                self.banners = [banner for banner in self.banners if banner[0].level is not message.level]
                self.banners.append((message, time.monotonic() + BANNER_S))
                host.ring()
        urgent = {alert.text for alert in self._layout.alerts if alert.rings}
        if urgent - self._rung:
            host.ring()
        self._rung = urgent
        before, self._seen = self._seen, self._sights()
        has_changed = before != self._seen
        self.changes += has_changed
        self.tick_s = TICK_S if has_changed or self.session.draft.is_begun else 2 * TICK_S  # at rest, spare the battery
        return self._layout.body.make_room() or has_changed

    def close(self) -> str:
        self.session.close()
        return self.session.station.unsaved_notice()

    def say(self, text: str) -> None:
        self.said = text

    def show(self, panel: Panel | None) -> None:
        self.panel, self.browser = panel, None
        if panel:
            panel.open()
            self._drop_grid_banner()

    @property
    def listing(self) -> Panel | None:
        """The panel that keys for choosing and taking act on: the one brought up, else the first at the side."""
        return self.panel or next(iter(self._layout.body.side_panels), None)

    def edit(self, qso: Qso | None) -> None:
        self.editor = Editor(self.session.live_log, qso) if qso else None

    def enter(self, host: Host, *, force: bool = False) -> None:
        """Enter in the entry: tune, or send, or log."""
        session = self.session
        if self._tuned():
            return
        try:
            keys, logs = (), True
            if self.transmitting.enter_sends and not force and not session.paper_day:
                keys, logs = self.transmitting.enter()
            elif not session.draft.is_begun:
                self.show(None)
                return
            if logs:
                self._send_and_log(keys, force=force)
            else:
                self.say(f"Sent {self.transmitting.send(*keys)}")
                if session.draft["call"] and self.cursor.slot(session.slots).key == "call":
                    self._type(" ")
        except NoOwnValueError as error:
            self._ask_for(error.field)

    def _sights(self) -> tuple[object, ...]:
        """All that can change the screen with no key pressed. Comparing it costs a small part of drawing."""
        session, station, radios = self.session, self.session.station, self.session.radios
        return (
            *(station.now().replace(second=0), self.said, len(self.banners), self.banners[-1:], len(session.known)),
            *(
                session.live_log.revision,
                session.live_log.trouble,
                station.file.trouble,
                station.backups.trouble,
                station.skeds,
            ),
            *(station.navigator.gps_status, len(station.navigator.events), station.digital_state),
            *(
                session.band,
                session.mode,
                session.frequency_hz,
                session.serial,
                session.serial_is_reserved,
                radios.sending,
            ),
            [(link.state, link.warning) for link in radios.links.values()],
            radios.rotator and radios.rotator.azimuth_deg,
            radios.fldigi and radios.fldigi.received,
            self.needed.changes,
        )

    def _press(self, key: str, host: Host) -> None:
        command = host.look.keys.get(key, "")
        if command == "wipe" and self.session.radios.sending:
            self.session.radios.stop()
            self.say("Stopped sending")
        elif self.prompt and not (command == "quit" or re.fullmatch("f[1-8]", command)):
            self._press_in_prompt(self.prompt, key, host)
        elif key == ":":
            self.prompt = Prompt(":", TypingBox(), lambda text, host: commands.give(self, host, text))
        elif self.editor and command not in ("quit", "wipe"):
            self._press_in_editor(self.editor, key, command)
        elif self.browser and command not in ("quit", "help", "wipe", "log", "undo", "previous", "next"):
            self._press_in_browser(self.browser, key)
        elif command and not self._is_typing(key):
            commands.give(self, host, command)
        elif key == "enter":
            self.enter(host)
        elif not (key == " " and self._tuned()):
            self._type(key)

    def _is_typing(self, key: str) -> bool:
        """Whether a key that gives a command has a plainer meaning just now."""
        slot = self.cursor.slot(self.session.slots)
        if key == "+":
            return slot.field is not None and slot.field.kind is Kind.REPORT
        if key == ".":
            return slot.field is None and self.session.draft[slot.key].isdigit()
        return key in _MOVES_IN_TEXT and self.session.draft.is_begun

    def _type(self, key: str) -> None:
        self.cursor.press(key, self.session.slots, self.session.draft, self.session.type)

    def _tuned(self) -> bool:
        """Obey a band, frequency or mode that stands in the first slot."""
        session, first = self.session, self.session.slots[0].key
        word = session.draft[first]
        if self.cursor.slot(session.slots).key != first or not word:
            return False
        if session.tune(word):
            session.type(first, "")
            self.cursor.go_to()
            return True
        if re.fullmatch(r"[0-9.]+", word):
            raise GridhopError(f"{word} is not a band, or a frequency in one")
        return False

    def _send_and_log(self, keys: tuple[int, ...], *, force: bool) -> None:
        if keys:
            try:
                self.transmitting.send(*keys)
            except GridhopError as error:  # the QSO is made, whether or not the last message goes out
                self.refusal = str(error)
        qso, saved = self.session.log(force=force)
        self.cursor.go_to()
        self._drop_grid_banner()
        self.say(f"Logged {qso.call}" if saved else "")
        if isinstance(self.panel, TextPanel | commands.HelpPanel):
            self.show(None)

    def _drop_grid_banner(self) -> None:
        """The operator has seen it, and a small screen needs the row."""
        self.banners = [banner for banner in self.banners if banner[0].level is not Level.BANNER]

    def _ask_for(self, field: Field) -> None:
        def answer(text: str, host: Host) -> None:
            try:
                value = field.parse(text, self.session.live_log.entry.call)
            except GridhopError:
                self._ask_for(field)
                raise
            if field.kind is Kind.GRID:
                self.session.station.navigator.set_grid(value, Cause.GIVEN)
                self.session.adopt_present_grid()
            else:
                self.session.set_own_code(field, value)
            self.enter(host)

        self.prompt = Prompt(f"Your own {field.name}? ", TypingBox(), answer)

    def _press_in_prompt(self, prompt: Prompt, key: str, host: Host) -> None:
        if key == "enter":
            self.prompt = None
            if prompt.box.text.strip():
                prompt.answer(prompt.box.text.strip(), host)
        elif key in ("escape", "ctrl+w") or (key == "backspace" and not prompt.box.text):
            self.prompt = None
        elif key == "tab" and prompt.label == ":":
            prompt.box.set(commands.completed(prompt.box.text))
        else:
            prompt.box.press(key)

    def _press_in_editor(self, editor: Editor, key: str, command: str) -> None:
        step = {"up": -1, "down": 1}.get(key) or {"previous": -1, "next": 1}.get(command)
        if key == "enter":
            self.say(f"Saved the edit of QSO {editor.number}" if editor.save() else "Nothing was changed")
            self.editor = None
        elif step and editor.is_changed:
            raise GridhopError("Enter saves this edit; Esc or :wipe drops it")
        elif step:
            self.edit(editor.neighbour(step))
        else:
            editor.press(key)

    def _press_in_browser(self, browser: Browser, key: str) -> None:
        if key in _BROWSER_MOVES:
            browser.move(_BROWSER_MOVES[key])
        elif key == "enter":
            self.edit(browser.selected)
        elif key == "backspace" and not browser.search.text:
            self.browser = None
        else:
            browser.search.press(key.upper() if len(key) == 1 else key)
