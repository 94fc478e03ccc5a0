"""One terminal's part in APRS: the beacon's switch, the frequency that it gives, and the rovers heard."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..errors import GridhopError
from ..station.station import Station
from .sighting import Sighting
from .tuner import Tuner

if TYPE_CHECKING:
    from ..station.aprs_state import AprsState


class Beaconing:
    def __init__(self, station: Station, tuner: Tuner) -> None:
        self._station, self._tuner = station, tuner

    @property
    def state(self) -> "AprsState | None":
        return self._station.aprs and self._station.aprs.state

    def tick(self) -> None:
        if aprs := self._station.aprs:
            aprs.follow(self._tuner.frequency_hz if self._tuner.is_on_the_air else None)

    def check(self) -> None:
        """Before the operator is asked about the rules, for nothing."""
        self._station.join_aprs().check_beacon()
        if not self._tuner.is_on_the_air:
            raise GridhopError("no beacon is sent from a paper log: :paper ends it")

    def start(self) -> None:
        self.check()
        self._station.join_aprs().start_beacon(self._tuner.frequency_hz)

    def stop(self) -> None:
        self._station.join_aprs().stop_beacon()

    def sightings(self) -> Iterator[Sighting]:
        for spot in self._station.aprs.spots() if self._station.aprs else ():
            yield Sighting(spot.call, spot.locator, spot.time, spot.source.value)
