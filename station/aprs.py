"""APRS as any one process has it, whether it holds the links or another process does."""

from collections.abc import Callable, Iterator, Sequence
from types import UnionType
from typing import NamedTuple, Protocol

from ..contests.amateur.bands import band_at
from ..contests.amateur.references import programmes, stored_references
from ..contests.qso import REFERENCES
from ..diagnostics import traced
from ..errors import GridhopError
from ..folders import is_demo
from ..radio.aprs_links import KissTnc
from ..radio.aprs_messages import spot_message
from ..radio.spot import Posting, Spot, SpotSource
from ..storage.codec import to_time
from ..storage.records import BeaconOn
from .aprs_job import AprsJob, AprsStation
from .aprs_state import AprsOrder, AprsState, DropSpots, Retune, SpotByMessage, SwitchBeacon
from .beacon_rules import why_no_source
from .notifications import Level, Message
from .shared_job import HeldJob, SharedJob, State
from .spot_links import SpotLinks

_ASK_AGAIN_S = 2.0
_SAME_PLACE_HZ = 1000


class _Spotted(NamedTuple):
    posting: Posting
    dial_hz: int | None  # where this terminal was then


class _Station(AprsStation, Protocol):
    spot_links: SpotLinks

    def share(
        self, name: str, kind: type[State], start: Callable[[], HeldJob[State]] | None, orders: type | UnionType | None
    ) -> SharedJob[State]: ...


class Aprs:
    def __init__(self, station: _Station) -> None:
        self._station = station
        self._is_demo = is_demo(str(station.file.path))
        is_able = (station.equipment.kiss or station.equipment.aprs_is) and not self._is_demo
        self._shared = station.share("aprs", AprsState, (lambda: AprsJob(station)) if is_able else None, AprsOrder)
        self._told_s = self._asked_s = station.clock.uptime_s()
        self._told: Sequence[object] = ()
        self._dial_hz: int | None = None
        self._spotted: _Spotted | None = None
        self._spots: tuple[object, Sequence[Spot]] = None, ()
        station.spot_links.sources.append(self.spots)
        station.spot_links.outlets.append(self._post)

    @property
    def state(self) -> AprsState | None:
        return self._shared.state

    def tick(self) -> None:
        if self.state and (news := self.state.news) != self._told:
            for each in news:
                if each.at_s >= self._told_s and each not in self._told:
                    self._station.notifications.tell(each.text, Level[each.level])
            self._told = news

    def follow(self, frequency_hz: int | None) -> None:
        """Keep the beacon told of this terminal's frequency, and stop trying a spot that is no longer true."""
        self._dial_hz = frequency_hz
        if self.state is None or (self._station.file.trouble and not self._shared.job):
            return
        beacon, seat, now_s = self.state.beacon, self._station.live_log.seat, self._station.clock.uptime_s()
        wanted_hz = _in_whole_khz(frequency_hz)
        with traced("telling APRS the frequency", GridhopError), self._station.file.without_waiting():
            is_free = self._shared.job or now_s > self._asked_s + _ASK_AGAIN_S
            if beacon and beacon.seat == seat and beacon.frequency_hz != wanted_hz and is_free:
                self._asked_s = now_s
                self._shared.ask(Retune(seat, wanted_hz))
            if self._spotted and (why := self._why_untrue(self._spotted)):
                self._shared.ask(DropSpots(why))
                self._spotted = None

    def check_beacon(self) -> None:
        """Refuses one that could never be sent as things are set up."""
        self._check_links()
        if why := why_no_source(self._station.gps.status):
            raise GridhopError(why)

    def start_beacon(self, frequency_hz: int | None) -> str:
        name = self._check_links().name
        self._shared.ask(SwitchBeacon(self._station.live_log.seat, _in_whole_khz(frequency_hz)))
        return name

    def stop_beacon(self) -> None:
        if self.state:
            self._shared.ask(SwitchBeacon(None))
        if not self._shared.job:  # its holder may be suspended, or start later
            self._station.file.notes.change(BeaconOn, [("", None)], durable=True)

    def spots(self) -> Sequence[Spot]:
        rovers, origin_s = self.state.rovers if self.state else (), self._station.clock.origin_s
        if (rovers, origin_s) != self._spots[0]:
            spots = (
                Spot(
                    rover.call,
                    to_time(origin_s + int(rover.at_s)),
                    SpotSource.APRS,
                    band=(band_at(rover.frequency_hz) or "") if rover.frequency_hz else "",
                    frequency_hz=rover.frequency_hz,
                    locator=rover.locator,
                    comment=f"{'moving ' * rover.is_moving}{rover.comment}".strip(),
                )
                for rover in rovers
            )
            self._spots = (rovers, origin_s), tuple(spots)
        return self._spots[1]

    def alerts(self) -> Iterator[Message]:
        """A server that is out of reach is none: a rover has no coverage half the day, and the status row says so."""
        if state := self.state:
            for link in (link for link in state.links if link.label == KissTnc.label and link.settled and not link.ok):
                yield Message(f"{link.label}: {link.detail}", Level.WARNING, key=link.label)
            if state.beacon and state.beacon.is_stuck:
                yield Message(f"No beacon is going out: {state.beacon.why_held}", Level.WARNING)

    def _why_untrue(self, spotted: _Spotted) -> str:
        here = stored_references(self._station.live_log.entry.sent.get(REFERENCES, ""))
        if not set(spotted.posting.references) <= set(here):
            return "you have moved"
        there_hz = (spotted.dial_hz or 0, spotted.posting.frequency_hz)
        is_there = any(abs((self._dial_hz or 0) - hz) <= _SAME_PLACE_HZ for hz in there_hz)
        return "" if is_there else "you have changed frequency"

    def _check_links(self) -> AprsState:
        if self._is_demo:
            raise GridhopError("the demo sends nothing")
        if self.state is None:
            raise GridhopError("there is no APRS link: set it in :setup, and open the log again")
        if why := self.state.why_mute:
            raise GridhopError(why)
        return self.state

    def _post(self, posting: Posting, *, has_internet: bool) -> str:
        """The gateways take only one's own spot from a summit or a park. We post to neither SOTA nor WWFF otherwise."""
        places = {id_: programme.among(posting.references) for id_, programme in programmes().items()}
        places = {id_: places[id_] for id_ in ("sota", "wwff", *["pota"] * (not has_internet)) if places[id_]}
        if not (self.state and posting.is_own and places):
            return ""
        state = self._check_links()
        messages = {id_: spot_message(posting, id_, references, state.name) for id_, references in places.items()}
        for id_, message in messages.items():
            self._shared.ask(SpotByMessage(message.addressee, message.text, places[id_][0], id_))
        self._spotted = _Spotted(posting, self._dial_hz)
        gateways = " and ".join(dict.fromkeys(message.addressee for message in messages.values()))
        is_up = any(link.ok and not link.why_mute for link in state.links)
        return f"{gateways} by APRS{'' if is_up else ' when a link is up'}"


def _in_whole_khz(frequency_hz: int | None) -> int | None:
    return round(frequency_hz, -3) if frequency_hz else None
