"""One terminal's part in APRS: the beacon's switch, the frequency that it gives, and the rovers heard."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..contests.rulebook.spotting import Aid
from ..errors import GridhopError
from ..station.notifications import Level
from ..station.station import Station
from ..storage.records import BeaconOn
from ..text import counted
from .acts import BeaconSwitched
from .history import History
from .sighting import Sighting
from .tuner import Tuner

if TYPE_CHECKING:
    from ..station.aprs_state import AprsState


class Beaconing:
    def __init__(self, station: Station, tuner: Tuner, history: History) -> None:
        self._station, self._tuner, self._history = station, tuner, history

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

    def start(self) -> str:
        """Gives the name under which it is sent."""
        self.check()
        was_on, name = self._is_on, self._station.join_aprs().start_beacon(self._tuner.frequency_hz)
        if not was_on:
            self._history.did(BeaconSwitched(False, True), "the start of the beacon")
        return name

    def stop(self) -> None:
        was_on = self._is_on
        self._station.join_aprs().stop_beacon()
        if was_on:
            self._history.did(BeaconSwitched(True, False), "the stop of the beacon")

    @property
    def _is_on(self) -> bool:
        return self._station.file.notes.get(BeaconOn) is not None

    def links(self) -> dict[str, str]:
        return {link.label: link.detail for link in self.state.links} if self.state else {}

    def status(self) -> Iterator[tuple[str, str, bool | None]]:
        """For the status row: a name, a word, and whether that is good, bad or neither."""
        if (state := self.state) is None:
            return
        for link in state.links:
            if link.ok:
                yield (link.label, "receive only", None) if link.why_mute else (link.label, "ok", True)
            else:
                yield (link.label, "DOWN", False) if link.settled else (link.label, "waiting", None)
        if beacon := state.beacon:
            yield ("Beacon", "HELD", False) if beacon.is_stuck else ("Beacon", "on", True)

    def facts(self) -> Iterator[tuple[str, str]]:
        if (state := self.state) is None:
            yield "Beacon", "off: there is no APRS link. Set it in :setup, and open the log again"
            return
        if beacon := state.beacon:
            yield "Beacon", f"on, as {state.name}{f', but held: {beacon.why_held}' * bool(beacon.why_held)}"
            yield "Last", beacon.last or "none yet"
            if beacon.is_orphaned:
                yield "Freq", "none, since its terminal is closed. :beacon on gives it this one's"
        else:
            yield "Beacon", f"off. :beacon on starts it, as {state.name}"
        yield from ((link.label, link.why_mute if link.ok and link.why_mute else link.detail) for link in state.links)
        if self._station.permissions.allows(Aid.SEE):
            yield "Heard", f"{counted(len(state.rovers), 'rover')}{': :rovers lists them' * bool(state.rovers)}"
        yield from (("Earlier", news.text) for news in reversed(state.news) if news.level != Level.NOTE.name)

    def sightings(self) -> Iterator[Sighting]:
        for spot in self._station.aprs.spots() if self._station.aprs else ():
            yield Sighting(spot.call, spot.locator, spot.time, spot.source.value)
