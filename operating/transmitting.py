"""Sending the messages on F1 to F8 for the QSO being typed, and turning the beam to it."""

from ..contests.rulebook.exchange import exchange_words
from ..errors import GridhopError
from ..radio.messages import CQ, EXCHANGE, REPEAT, enter_sends, expand
from .draft.reading import SlotError
from .draft.words import are_alike
from .preview import path_to
from .session import OperatorSession


class Transmitting:
    def __init__(self, session: OperatorSession) -> None:
        self.running = False
        self.enter_sends = session.station.equipment.enter_sends
        self._session = session
        self._exchange_sent_to: tuple[object, str] = None, ""  # the draft, and the call that it then had

    @property
    def templates(self) -> tuple[str, ...]:
        return self._session.station.equipment.messages["run" if self.running else "pounce"]

    def send(self, *keys: int) -> str:
        """Send messages in one go, and say what went out. Calling CQ starts running, as in N1MM."""
        session, has_exchange = self._session, EXCHANGE in keys or REPEAT in keys
        self.running = self.running or CQ in keys
        session.current.find_serial(may_wait=True)
        text = " ".join(self._expanded(self.templates[key - 1]) for key in keys)
        sent = session.radios.send(keys[-1], text, session.tuner.mode)
        if has_exchange:
            self._exchange_sent_to = session.draft, session.draft.call
        return sent + self._went_out(" ".join(self.templates[key - 1] for key in keys))

    def send_text(self, template: str) -> str:
        return self._session.radios.send(0, self._expanded(template), self._session.tuner.mode) + self._went_out(
            template
        )

    def enter(self) -> tuple[tuple[int, ...], bool]:
        """With Enter-sends-message: which messages Enter sends now, and whether it then logs."""
        session, has_exchange = self._session, True
        session.draft.refuse_strays()
        try:
            session.current.finished()
        except SlotError:
            has_exchange = False
        (draft, sent_to), call = self._exchange_sent_to, session.draft.call
        # A station that has answered got our exchange, even if we had its call a little wrong.
        has_ours = draft is session.draft and (call == sent_to or (has_exchange and are_alike(call, sent_to)))
        action = enter_sends(self.running, bool(call), has_exchange, has_ours)
        return action.keys, action.logs

    @property
    def heading_deg(self) -> float | None:
        """The way the car points, if that is known."""
        heading = self._session.station.grid_keeper.parking.heading
        return heading.degrees if heading else None

    @property
    def is_heading_typed(self) -> bool:
        heading = self._session.station.grid_keeper.parking.heading
        return bool(heading and heading.is_typed)

    @property
    def is_on_a_car(self) -> bool:
        """A fixed station's rotator reads true, whichever way its receiver last moved."""
        return self._session.scorer.terms.rover or self.is_heading_typed

    def turn(self, bearing_deg: float | None = None, grid: str = "") -> tuple[float, bool]:
        """To a bearing, a grid, or the station typed or last logged. Gives the true bearing, and if it is rough."""
        session, is_rough = self._session, False
        if (rotator := session.radios.find_rotator()) is None:
            raise GridhopError("there is no rotator: set it in :setup, and open the log again")
        if not rotator.state.ok:
            raise GridhopError(f"not turned: {rotator.state.detail}")
        if bearing_deg is None:
            qso = session.current.so_far() if session.draft.is_begun or not session.last_qso else session.last_qso
            call, is_guess = ("", False) if grid else (qso.call, qso.guessed)
            path = path_to(session, call, grid or qso.received.get("grid", ""), is_guess=is_guess)
            if path is None:
                raise GridhopError("no bearing yet: both your grid and theirs are needed")
            bearing_deg, is_rough = path.bearing_deg, path.is_rough
        rotator.turn(bearing_deg, (self.heading_deg or 0.0) if self.is_on_a_car else 0.0)
        return bearing_deg, is_rough

    def _went_out(self, template: str) -> str:
        """What to add to the word of what was sent, if the own grid was in it."""
        if not (self._session.rules.has_grids and _has_grid(template)):
            return ""
        self._session.current.grid_was_sent()
        return "" if self._session.own_grid.is_confirmed else ". That grid is NOT CONFIRMED"

    def _expanded(self, template: str) -> str:
        session, last = self._session, self._session.last_qso
        sent = session.current.sent()
        if (
            last and not session.draft.is_begun and "serial" in last.sent
        ):  # asked for the number again, just after logging
            sent["serial"] = last.sent["serial"]
        if "grid" not in sent and session.rules.has_grids and _has_grid(template):
            raise GridhopError("not sent: there is no own grid yet. Type :grid and your grid")
        written = {field.name.upper(): field.written(sent.get(field.name, "")) for field in session.rules.exchange}
        values = written | {
            "MYCALL": session.entry.call,
            "CALL": session.draft.call or (last.call if last else ""),
            "LASTCALL": last.call if last else "",
            "EXCH": " ".join(exchange_words(session.rules.exchange, sent)),
            "RST": sent.get("report", ""),
        }
        return expand(template, values)


def _has_grid(template: str) -> bool:
    return "{GRID}" in template.upper() or "{EXCH}" in template.upper()
