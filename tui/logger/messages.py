"""What the logging screen has to say, and for how long."""

from collections.abc import Callable, Iterable

from ...station.notifications import Level, Message

BANNER_S = 20.0
LASTING_S = 10.0
_QUIET_S = 120.0
_MOST_WARNINGS = 2


class Messages:
    def __init__(self, uptime_s: Callable[[], float]) -> None:
        self.said = ""  # what the last key did
        self.refusal = ""  # or why it did nothing
        self._uptime_s = uptime_s
        self._lasting = ("", 0.0)
        self._noted = ("", "")  # the last note's key, and what was then said
        self._banners: list[tuple[Message, float]] = []  # each with the time at which it goes
        self._last_keys: set[str] = set()
        self._standing_s: dict[str, float] = {}  # when each alert that rings was last seen

    @property
    def lasting(self) -> str:
        """What was said a moment ago, and must be read even if the operator has typed on."""
        text, until_s = self._lasting
        return text if self._uptime_s() < until_s else ""

    @property
    def banners(self) -> list[Message]:
        return [message for message, until_s in self._banners if self._uptime_s() < until_s]

    def say(self, text: str, *, lasting: bool = False) -> None:
        self.said, self._lasting = text, (text, self._uptime_s() + LASTING_S * lasting)

    def unsay(self, text: str) -> None:
        if text and self._lasting[0].endswith(text):
            self.say("" if self.said.endswith(text) else self.said)

    def take_in(self, notifications: Iterable[Message], *, after: str = "") -> bool:
        """True if the bell should ring. A note follows `after`, which is what the key itself did."""
        rings = False
        for message in notifications:
            if message.level is Level.NOTE:
                self.said = ". ".join(filter(None, [after, message.text]))
                self._noted = message.key, self.said
                continue
            if message.key and self._noted == (message.key, self.said):
                self.said = ""
            alike = [each for each in self._banners if each[0].level is message.level and each[0] != message]
            kept = alike[1 - _MOST_WARNINGS :] if message.level is Level.WARNING else []
            self.drop_banners(message.level)
            self._banners += [*kept, (message, self._uptime_s() + BANNER_S)]
            rings = True
        return rings

    def drop_outdated(self) -> bool:
        """True if any banner went."""
        before, now_s = self._banners, self._uptime_s()
        self._banners = [
            (each, until_s) for each, until_s in before if now_s < until_s and (not each.holds or each.holds())
        ]
        return len(self._banners) < len(before)

    def has_new_alarm(self, alerts: Iterable[Message]) -> bool:
        """Whether an alert that rings has appeared. One that comes and goes, like a fix in a forest, rings once."""
        now_s, keys = self._uptime_s(), {alert.key or alert.text for alert in alerts if alert.rings}
        recent = {
            key: at_s
            for key, at_s in self._standing_s.items()
            if key in self._last_keys & keys or now_s - at_s < _QUIET_S
        }
        self._standing_s, self._last_keys = recent | dict.fromkeys(keys, now_s), keys
        return bool(keys - recent.keys())

    def prolong_banners(self) -> None:
        """While another screen hides them."""
        self._banners = [(message, self._uptime_s() + BANNER_S) for message in self.banners]

    def drop_news_of(self, key: str) -> None:
        self._banners = [each for each in self._banners if each[0].key != key]

    def drop_banners(self, level: Level | None = None) -> None:
        """The operator has seen them, and a small screen needs the rows."""
        self._banners = [each for each in self._banners if level and each[0].level is not level]
