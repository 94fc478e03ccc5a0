"""The logging screen: it hands each key to the top mode or to a command, and draws the result."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import GridhopError
from ...operating.alerts import session_alerts
from ...operating.jobs import Job
from ...operating.session import OperatorSession
from ...station.notifications import Level, Message
from ...station.station import TICK_S
from ...storage.store import NotSavedError
from ..drawing.line import Frame
from ..drawing.look import Look
from ..drawing.view import Host, Paste, View
from ..panels.report import ReportPanel
from .command import CommandTable, Context
from .layout import Layout
from .prompts import CommandPrompt
from .state import LoggerState
from .typing_mode import TypingMode

_DRAW_AT_REST_S, _DRAW_SPOTS_S = 5.9, 1.4


class Logger(View):
    """The whole screen is drawn afresh at least every few seconds, so no part of it can stay out of date."""

    def __init__(self, session: OperatorSession, commands: CommandTable, *, is_demo: bool = False) -> None:
        self.session, self.state = session, LoggerState(session)
        self.state.modes.append(TypingMode(self.state))
        self._commands, self._layout = commands, Layout(self.state, is_demo=is_demo)
        self._footer_is_enough: bool | None = None  # None until a key or a tick has come since the last drawing
        self._drawn: list[Frame] = []  # the last two
        self._drawn_s = 0.0
        self._signs: object = None

    def draw(self, width: int, height: int, look: Look) -> Frame:
        frame = self._layout.with_new_footer(width, height, look) if self._footer_is_enough else None
        self._drawn_s = 0.0 if frame else self.session.uptime_s()
        frame = frame or self._layout.draw(width, height, look)
        self._footer_is_enough, self._drawn = None, [*self._drawn[-1:], frame]
        return frame

    def press(self, key: str, host: Host) -> None:
        mode, command = self.state.mode, host.look.keys.get(key, "")
        could_be_enough = self._footer_is_enough is not False
        with self._answering(host):
            if command == "wipe" and self.session.radios.sending:
                self.session.radios.stop()
                self.state.messages.say("Stopped sending")
            elif mode.takes(key, command):
                mode.press(key, command, host)
                self._footer_is_enough = could_be_enough and mode.changes_only_footer(key)
            elif key == ":":
                self.state.modes.append(CommandPrompt(self.state, self._commands, self._give))
            else:
                self._give(command, host)

    def paste(self, paste: Paste, host: Host) -> None:
        with self._answering(host):
            self.state.mode.paste(paste.on_one_line())
        if self.state.messages.refusal:
            host.ring()

    def tick(self, host: Host) -> bool:
        session, state = self.session, self.state
        self._footer_is_enough = False
        session.tick()
        state.messages.unsay(session.drafting.outdated_remark())
        for panel in {state.panel, *state.side_panels}:
            if panel:
                panel.tick()
        news = [*session.take_notifications(), *map(self._ended, session.jobs.take_ended())]
        alerts = session_alerts(session, host.look.length)
        if host.is_covered:
            state.messages.prolong_banners()
        if state.messages.take_in(news) | state.messages.has_new_alarm(alerts):
            ringing = [each for each in news if each.level is not Level.NOTE] or [each for each in alerts if each.rings]
            host.tell(". ".join(each.text for each in ringing)) if host.is_covered else host.ring()
        state.messages.drop_outdated()
        said = state.messages.banners, state.messages.lasting
        before, self._signs = self._signs, (session.signs_of_life(), alerts, news, said)
        is_busy = (
            session.draft.is_begun or session.jobs.running or session.is_busy or self._drawn[:1] != self._drawn[1:]
        )
        is_at_rest = not is_busy and before == self._signs
        self.tick_s = TICK_S * (1 if not is_at_rest else 2 if session.spots else 3)  # spare the battery
        return not is_at_rest or session.uptime_s() >= self._drawn_s + (
            _DRAW_SPOTS_S if session.spots else _DRAW_AT_REST_S
        )

    def work(self) -> bool:
        return self.session.work()

    def close(self) -> str:
        try:
            words = [mode.leave() for mode in self.state.modes]
        finally:
            last_words = self.session.close()
        return "\n".join(filter(None, [*words, last_words]))

    @contextmanager
    def _answering(self, host: Host) -> Iterator[None]:
        """Whatever the operator does, the screen then says what came of it."""
        messages, self._footer_is_enough = self.state.messages, False
        messages.said = messages.refusal = ""
        if not self._drawn:
            self.session.typed_unseen()
        try:
            yield
        except NotSavedError as error:
            messages.refusal = f"not saved: {error}"
        except GridhopError as error:
            messages.refusal = str(error)
        messages.unsay(self.session.drafting.outdated_remark())
        if remark := self.session.drafting.take_remark():
            messages.say(". ".join(filter(None, [messages.said, remark])), lasting=True)
            self._footer_is_enough = False
        if messages.take_in(self.session.take_notifications(), after=messages.said):
            self._footer_is_enough = False
            host.ring()
        if messages.drop_outdated():
            self._footer_is_enough = False

    def _give(self, text: str, host: Host) -> None:
        name, _, rest = text.partition(" ")
        command = self._commands.find(name)
        context = Context(self.state, self._commands, host, command, rest.strip())
        if context.text and not command.arguments:
            raise GridhopError(f'{command.usage} takes nothing after it, so "{context.text[:30]}" has no use')
        command.run(context)

    def _ended(self, job: Job) -> Message:
        if job.report is None:
            return Message(f"No {job.name}: {job.failure}", Level.WARNING)
        self.state.panel = ReportPanel(self.session, job.name.capitalize(), job.report)
        return Message(f"The {job.name} is done")
