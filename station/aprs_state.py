"""What the process that holds the APRS links tells the others, and what they ask of it. Times are uptimes."""

from dataclasses import dataclass
from typing import ClassVar, Protocol

from ..gps.locator import Position


@dataclass(frozen=True, slots=True)
class AprsLinkState:
    label: str
    ok: bool
    detail: str
    settled: bool
    why_mute: str  # what the user must change before it can send
    where: str = ""


@dataclass(frozen=True, slots=True)
class BeaconState:
    seat: int  # the terminal that turned it on, whose frequency it gives
    frequency_hz: int | None
    why_held: str  # "" while it can be sent
    is_stuck: bool  # it has been held for longer than crossing a line takes
    last: str  # the last one, and what is known of its fate
    is_orphaned: bool = False  # its terminal is closed


@dataclass(frozen=True, slots=True)
class HeardRover:
    call: str
    locator: str
    position: Position
    at_s: float
    frequency_hz: int | None
    is_moving: bool
    comment: str
    name: str = ""  # under which it beacons
    says_so: bool = False  # that it is a rover


@dataclass(frozen=True, slots=True)
class AprsNews:
    at_s: float
    text: str
    level: str  # the name of a `Level`
    key: str = ""  # that of a `Message`


@dataclass(frozen=True, slots=True)
class AprsState:
    name: str
    links: tuple[AprsLinkState, ...]
    beacon: BeaconState | None  # None while it is off
    rovers: tuple[HeardRover, ...]
    news: tuple[AprsNews, ...]

    @property
    def why_mute(self) -> str:
        """Empty if some link could send, once it is up."""
        return self.links[0].why_mute if all(link.why_mute for link in self.links) else ""


class _Holder(Protocol):
    def switch_beacon(self, seat: int | None, frequency_hz: int | None) -> None: ...

    def retune(self, seat: int, frequency_hz: int | None) -> None: ...

    def post(self, gateway: str, text: str, reference: str, programme: str, *, waits: bool) -> None: ...

    def drop_spots(self, why: str) -> None: ...


@dataclass(frozen=True, slots=True)
class SwitchBeacon:
    KIND: ClassVar = "beacon"
    seat: int | None  # None turns it off
    frequency_hz: int | None = None

    def carry_out(self, job: _Holder) -> None:
        job.switch_beacon(self.seat, self.frequency_hz)


@dataclass(frozen=True, slots=True)
class Retune:
    KIND: ClassVar = "frequency"
    seat: int
    frequency_hz: int | None

    def carry_out(self, job: _Holder) -> None:
        job.retune(self.seat, self.frequency_hz)


@dataclass(frozen=True, slots=True)
class SpotByMessage:
    KIND: ClassVar = "spot"
    gateway: str
    text: str
    reference: str
    programme: str
    waits: bool = False  # the operator was told that no link is up

    def carry_out(self, job: _Holder) -> None:
        job.post(self.gateway, self.text, self.reference, self.programme, waits=self.waits)


@dataclass(frozen=True, slots=True)
class DropSpots:
    KIND: ClassVar = "drop"
    why: str

    def carry_out(self, job: _Holder) -> None:
        job.drop_spots(self.why)


AprsOrder = SwitchBeacon | Retune | SpotByMessage | DropSpots
