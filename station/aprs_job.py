"""APRS in the process that holds its links."""

from collections import deque
from functools import partial
from typing import Protocol

from ..contests.amateur.calls import home_call, signs_rover
from ..contests.rulebook.spotting import Aid
from ..gps.locator import centre_of, square_at
from ..radio.aprs_links import AprsIs, AprsLink, KissTnc
from ..radio.aprs_messages import AprsMessage, read_message
from ..storage.records import Plan
from .aprs_heard import HeardStations
from .aprs_state import AprsLinkState, AprsNews, AprsState, HeardRover
from .beacon import Beacon, Beaconer, is_driven
from .equipment import Equipment
from .gateway_mail import GatewayMail
from .kept_rovers import KeptRovers
from .memory import StationMemory
from .notifications import OF_A_SPOT, Level
from .unsent_spots import APRS_KEY, UnsentSpots

_THINK_EVERY_S = 1.0
_SORT_EVERY_S = 3.0
_MOST_NEWS = 6


class AprsStation(Beaconer, Protocol):
    memory: StationMemory


class AprsJob:
    def __init__(self, station: AprsStation, last: AprsState | None) -> None:
        """`last` is what the process that had the links last reported to this one."""
        self._station, equipment = station, station.equipment
        self._name = self._our_name()
        self._server = equipment.aprs_is and AprsIs(equipment.aprs_is, equipment.aprs, self._name)
        tnc = equipment.kiss and KissTnc(equipment.kiss, equipment.aprs.path)
        self._links: list[AprsLink] = [link for link in (tnc, self._server) if link]
        self._beacon = Beacon(station, self._links, self._tell)
        self._mail = GatewayMail(self._links, partial(self._tell, key=OF_A_SPOT))
        self._heard, self._kept_rovers = HeardStations(), KeptRovers(station.file, station.clock)
        self._heard.recall(last.rovers if last else ())
        self._rovers: tuple[HeardRover, ...] = ()
        self._news: deque[AprsNews] = deque(maxlen=_MOST_NEWS)
        self._thought_s = self._sorted_s = float("-inf")
        self._unsent = UnsentSpots(station.file, APRS_KEY)
        if left := self._unsent.take_left():
            self._tell(left, Level.WARNING, OF_A_SPOT)

    @property
    def unsent(self) -> list[str]:
        return self._mail.unsent

    @property
    def state(self) -> AprsState:
        places = wanted_links(self._station.equipment)
        links = tuple(
            AprsLinkState(
                link.label,
                link.state.ok,
                link.state.detail,
                link.settled,
                link.why_mute(self._name),
                places[link.label],
            )
            for link in self._links
        )
        return AprsState(self._name, links, self._beacon.state, self._rovers, tuple(self._news))

    def switch_beacon(self, seat: int | None, frequency_hz: int | None) -> None:
        self._beacon.switch(seat, frequency_hz)
        self._thought_s = float("-inf")

    def retune(self, seat: int, frequency_hz: int | None) -> None:
        self._beacon.retune(seat, frequency_hz)

    def post(self, gateway: str, text: str, reference: str, programme: str, *, waits: bool) -> None:
        self._mail.post(AprsMessage(gateway, text), reference, programme, self._station.clock.uptime_s(), waits=waits)
        self._unsent.keep(self.unsent)
        self._thought_s = float("-inf")

    def drop_spots(self, why: str) -> None:
        self._mail.drop_all(why)

    def tick(self) -> None:
        station, now_s = self._station, self._station.clock.uptime_s()
        self._listen(now_s)
        if now_s < self._thought_s + _THINK_EVERY_S:
            return
        self._thought_s, self._name = now_s, self._our_name()
        may_see = station.permissions.allows(Aid.SEE)
        if self._server:
            fix = station.gps.fix
            square = station.own_grid.grid[:4] or (fix and square_at(fix.position))
            # The square's middle, so that the server learns no more than the grid while the beacon is off.
            self._server.name = self._name
            self._server.around = (centre_of(square) if square else self._server.around) if may_see else None
        if not may_see:
            self._rovers = ()
        elif now_s >= self._sorted_s + _SORT_EVERY_S:
            self._sorted_s = now_s
            self._sort_rovers(now_s)
        if not station.permissions.allows(Aid.SELF_SPOT):
            self._mail.drop_all("this log may not spot itself")
        self._mail.tick(self._name, now_s)
        self._unsent.keep(self.unsent)
        self._beacon.tick(self._name)

    def close(self) -> None:
        self._unsent.keep(self.unsent)
        self._kept_rovers.keep(self._rovers, at_once=True)
        for link in self._links:
            link.close()

    def _our_name(self) -> str:
        live_log = self._station.live_log
        return self._station.equipment.aprs.name(live_log.entry.call, rover=is_driven(live_log))

    def _listen(self, now_s: float) -> None:
        for packet in filter(None, (each.innermost for link in self._links for each in link.take())):
            if packet.source == self._name:
                self._beacon.hear_own(packet)
            elif message := read_message(packet):
                if message.addressee == self._name:
                    self._mail.hear(self._name, packet.source, message, now_s)
            elif packet.source.partition("-")[0] != home_call(self._station.live_log.entry.call):
                self._heard.hear(packet, self._station.clock.now(), now_s)

    def _sort_rovers(self, now_s: float) -> None:
        station = self._station
        planned, roved = station.file.notes.all(Plan), station.memory.other_logs.overview.rovers

        def is_rover(home: str) -> bool:
            """This log's word stands above an earlier one's: last year's rover may be at home this time."""
            if qsos := [qso for call in (home, f"{home}/R") for qso in station.live_log.qsos_with(call)]:
                return any(signs_rover(qso.call) for qso in qsos)
            return home in planned or (station.live_log.rules.is_contest and home in roved)

        self._heard.recall(self._kept_rovers.take_left())
        self._rovers = self._heard.rovers(is_rover, now_s)
        self._kept_rovers.keep(self._rovers)

    def _tell(self, text: str, level: Level, key: str = "") -> None:
        self._news.append(AprsNews(self._station.clock.uptime_s(), text, level.name, key))


def wanted_links(equipment: Equipment) -> dict[str, str]:
    """Where each is, by its label."""
    places = {KissTnc.label: equipment.kiss, AprsIs.label: equipment.aprs_is}
    return {label: str(place) for label, place in places.items() if place}
