"""Things to tell the operator."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto


class Level(Enum):
    NOTE = auto()  # in passing
    BANNER = auto()  # good to know at once: with a bell
    WARNING = auto()
    DANGER = auto()  # QSOs are at risk


@dataclass(frozen=True, slots=True)
class Message:
    text: str
    level: Level = Level.NOTE
    rings: bool = False  # of an alert: the bell sounds when it first appears
    key: str = ""  # of an alert whose words change while it stands, or of news that outdates news: what it is about
    holds: Callable[[], bool] | None = field(default=None, compare=False)  # of news that may soon be out of date


OF_A_SPOT = "our spot"


class Notifications:
    """What has just happened, until whoever shows it has taken it."""

    def __init__(self) -> None:
        self._waiting: deque[Message] = deque(maxlen=100)

    def tell(
        self, text: str, level: Level = Level.NOTE, key: str = "", *, holds: Callable[[], bool] | None = None
    ) -> None:
        self._waiting.append(Message(text, level, key=key, holds=holds))

    def take(self) -> list[Message]:
        messages = list(self._waiting)
        self._waiting.clear()
        return messages
