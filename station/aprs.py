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
from ..radio.aprs_messages import room_for_comment, spot_message
from ..radio.spot import Posting, Spot, SpotSource
from ..storage.codec import to_time
from ..storage.records import BeaconOn
from .aprs_job import AprsJob, AprsStation, wanted_links
from .aprs_state import AprsNews, AprsOrder, AprsState, DropSpots, Retune, SpotByMessage, SwitchBeacon
from .beacon_rules import why_no_source
from .notifications import OF_A_SPOT, Level, Message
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
        self._last_state: AprsState | None = None
        self._was_down = self._was_orphaned = False
        self._shared = station.share("aprs", AprsState, self._start if is_able else None, AprsOrder)
        self._told_s = self._asked_s = station.clock.uptime_s()
        self._told: Sequence[object] = ()
        self._dial_hz: int | None = None
        self._of_the_spot: list[AprsNews] = []
        self._wanted = {} if self._is_demo else wanted_links(station.equipment)  # until they have been compared
        self._spotted: _Spotted | None = None
        self._has_spotted_a_park = False  # at POTA, in the last spot
        self._spots: tuple[object, Sequence[Spot]] = None, ()
        station.spot_links.sources.append(self.spots)
        station.spot_links.outlets.append(self._post)

    @property
    def state(self) -> AprsState | None:
        return self._shared.state

    @property
    def unsent(self) -> list[str]:
        """Of the spots that end with this process."""
        return job.unsent if isinstance(job := self._shared.job, AprsJob) else []

    @property
    def word_of_the_spot(self) -> list[str]:
        """What has come of our last. That a gateway has it is no news once more is known."""
        news = self._of_the_spot
        return [each.text for each in news if each.level != Level.NOTE.name or each is news[-1]]

    @property
    def spot_waits(self) -> bool:
        """Whether our last has yet to find a link."""
        return self._was_down and not self._of_the_spot

    def tick(self) -> None:
        self._last_state = self.state or self._last_state
        if self.state and self._wanted:
            held, wanted, self._wanted = {link.label: link.where for link in self.state.links}, self._wanted, {}
            if unused := [f"{label} {where}" for label, where in wanted.items() if held.get(label) != where]:
                theirs = " and ".join(f"{label} {where}" for label, where in held.items())
                text = f"Not used: {' and '.join(unused)}. Another terminal has APRS, by {theirs}"
                self._station.notifications.tell(text, Level.WARNING)
        if self.state and (news := self.state.news) != self._told:
            for each in news:
                if each.at_s >= self._told_s and each not in self._told:
                    self._station.notifications.tell(each.text, Level[each.level], each.key)
                    self._of_the_spot += [each] * (each.key == OF_A_SPOT)
            self._told = news

    def follow(self, frequency_hz: int | None) -> None:
        """Keep the beacon told of this terminal's frequency, and stop trying a spot that is no longer true."""
        self._dial_hz = frequency_hz
        if self.state is None or (self._station.file.trouble and not self._shared.job):
            return
        beacon, seat, now_s = self.state.beacon, self._station.live_log.seat, self._station.clock.uptime_s()
        wanted_hz = _in_whole_khz(frequency_hz)
        is_orphaned = bool(beacon and beacon.is_orphaned and beacon.seat != seat)
        if is_orphaned and not self._was_orphaned:
            text = "The beacon has no frequency, since its terminal is closed. :beacon on gives it this one's"
            self._station.notifications.tell(text, Level.WARNING)
        self._was_orphaned = is_orphaned
        with traced("telling APRS the frequency", GridhopError), self._station.file.without_waiting():
            is_free = self._shared.job or now_s > self._asked_s + _ASK_AGAIN_S
            if beacon and beacon.seat == seat and beacon.frequency_hz != wanted_hz and is_free:
                self._asked_s = now_s
                self._shared.ask(Retune(seat, wanted_hz))
            if self._spotted and abs((frequency_hz or 0) - self._spotted.posting.frequency_hz) <= _SAME_PLACE_HZ:
                self._spotted = self._spotted._replace(dial_hz=frequency_hz)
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

    def comment_limits(self, posting: Posting, *, has_internet: bool) -> list[int]:
        """One for each message that it would make."""
        places = self._places(posting, has_internet) if self.state and not self.state.why_mute else {}
        return [room_for_comment(posting, id_, references[0]) for id_, references in places.items()]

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

    def _start(self) -> AprsJob:
        return AprsJob(self._station, self._last_state)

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

    def _places(self, posting: Posting, has_internet: bool) -> dict[str, tuple[str, ...]]:
        """The gateways take only one's own spot from a summit or a park. We post to neither SOTA nor WWFF otherwise."""
        places = {id_: programme.among(posting.references) for id_, programme in programmes().items()}
        places = {id_: places[id_] for id_ in ("sota", "wwff", *["pota"] * (not has_internet)) if places[id_]}
        return places if self.state and posting.is_own else {}

    def _post(self, posting: Posting, *, has_internet: bool) -> str:
        places = self._places(posting, has_internet)
        if posting.is_own and self._has_spotted_a_park and has_internet and self.state:
            self._shared.ask(DropSpots("there is a newer one"))  # or it might arrive after a QRT
        if posting.is_own:
            self._has_spotted_a_park = "pota" in places
        if not places:
            return ""
        state = self._check_links()
        messages = {id_: spot_message(posting, id_, references, state.name) for id_, references in places.items()}
        self._was_down = not any(link.ok and not link.why_mute for link in state.links)
        for id_, message in messages.items():
            self._shared.ask(SpotByMessage(message.addressee, message.text, places[id_][0], id_, self._was_down))
        self._spotted, self._of_the_spot = _Spotted(posting, self._dial_hz), []
        gateways = " and ".join(dict.fromkeys(message.addressee for message in messages.values()))
        return f"{gateways} by APRS"


def _in_whole_khz(frequency_hz: int | None) -> int | None:
    return round(frequency_hz, -3) if frequency_hz else None
