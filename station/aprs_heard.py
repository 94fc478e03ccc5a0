"""The stations heard by APRS, and which of them are rovers."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from ..contests.amateur.calls import is_call
from ..gps.locator import locator_at
from ..radio.aprs_packets import Packet
from ..radio.aprs_positions import PositionReport, read_position
from ..text import plain
from .aprs_state import HeardRover
from .gps_status import MOVING_MS

LASTS_S = 7200.0
MOST_HEARD, MOST_ROVERS = 1000, 50

_ECHO_S = 300.0  # a digipeater or a gateway may be so slow with its copy
_ON_THE_ROAD = re.compile(r"/[>jkuvpRU<b\[]|[^/][>kuv]")  # cars, vans, cycles and walkers, and `p`, the dog Rover
_SAYS_ROVER = re.compile(r"(?<!LAND )(?<!LAND-)(?<!RANGE )(?<!RANGE-)\bROVER\b")
_LONGEST_COMMENT = 60


@dataclass(frozen=True, slots=True)
class _Heard:
    rover: HeardRover
    texts: tuple[tuple[str, float], ...]  # its last few packets, and when each first came


class HeardStations:
    """A rover's home station and digipeater have its call too, so only what is on the road counts."""

    def __init__(self) -> None:
        self._heard: dict[str, _Heard] = {}  # by APRS name, the latest last

    def recall(self, rovers: Iterable[HeardRover]) -> None:
        """Those that another process heard."""
        for rover in rovers:
            if not (held := self._heard.get(rover.name)) or held.rover.at_s < rover.at_s:
                self._heard[rover.name] = _Heard(rover, ())

    def hear(self, packet: Packet, now: datetime, now_s: float) -> None:
        home, report = packet.source.partition("-")[0], read_position(packet)
        if report is None or not is_call(home):
            return
        words = report.comment.upper()
        signs = (
            re.search(rf"(?<![A-Z0-9/])(?:[A-Z0-9]{{1,4}}/)?{home}/R(?=(?:OVER)?(?![A-Z0-9]))", words)
            if "/R" in words
            else None
        )
        if not (signs or _ON_THE_ROAD.fullmatch(report.symbol)):
            return
        old, text = self._heard.get(packet.source), packet.destination + packet.text
        texts = tuple(each for each in (old.texts if old else ()) if now_s < each[1] + _ECHO_S)
        at_s = now_s - report.age(now).total_seconds()
        if old and (at_s < old.rover.at_s or any(text == earlier for earlier, _ in texts[:-1])):
            return  # an older one that came the long way
        if not texts or texts[-1][0] != text:
            texts = (*texts[-4:], (text, now_s))
        # A radio sends its comment with only every so-manieth position.
        says_so = bool(signs or _SAYS_ROVER.search(words)) or bool(old and old.rover.says_so and not words.strip())
        call = signs[0] if signs else old.rover.call if old and says_so else f"{home}/R"
        self._heard.pop(packet.source, None)
        self._heard[packet.source] = _Heard(_rover(call, report, at_s, packet.source, says_so=says_so), texts)
        if len(self._heard) > MOST_HEARD:
            del self._heard[
                next((name for name, each in self._heard.items() if not each.rover.says_so), next(iter(self._heard)))
            ]

    def rovers(self, is_rover: Callable[[str], bool], now_s: float) -> tuple[HeardRover, ...]:
        """One for each call, the latest first. Of two cars with one call, the one that says it is the rover wins."""
        self._heard = {name: each for name, each in self._heard.items() if now_s < each.rover.at_s + LASTS_S}
        ranked = sorted(self._heard.items(), key=lambda pair: (pair[1].rover.says_so, pair[1].rover.at_s))
        by_home = {name.partition("-")[0]: each for name, each in ranked}
        rovers = [each.rover for home, each in by_home.items() if each.rover.says_so or is_rover(home)]
        return tuple(sorted(rovers, key=lambda rover: -rover.at_s)[:MOST_ROVERS])


def _rover(call: str, report: PositionReport, at_s: float, name: str, *, says_so: bool) -> HeardRover:
    locator = locator_at(report.position)[: 4 if report.is_rough else 6]
    comment = plain(report.comment.encode("latin-1").decode(errors="replace")).strip()[:_LONGEST_COMMENT]
    is_moving = (report.speed_ms or 0) >= MOVING_MS
    return HeardRover(call, locator, report.position, at_s, report.frequency_hz, is_moving, comment, name, says_so)
