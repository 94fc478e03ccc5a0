"""The cluster, POTA and WWFF, each held by one process for all the terminals of a log."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..contests.amateur.calls import home_call
from ..contests.rulebook.spotting import Aid
from ..radio.link import LinkState
from ..radio.spot import Posting, Spot, SpotSource
from ..radio.spot_feed import MOST_SPOTS, Arrival, Receipt, SpotFeed
from .notifications import Level
from .spot_journal import JournalReader, JournalWriter
from .station import Station

FEEDS = (SpotSource.CLUSTER, SpotSource.POTA, SpotSource.WWFF)
_MOST_A_TICK = 300
_MOST_RECEIPTS = 8


@dataclass(frozen=True, slots=True)
class FeedState:
    """It changes seldom, since each change is written to the log while another terminal listens."""

    link: LinkState
    is_held_back: bool  # by the rules, or until the operator has answered for them
    journal: str
    receipts: tuple[Receipt, ...]
    where: str = ""


@dataclass(frozen=True, slots=True)
class PostOrder:
    token: str
    posting: Posting

    def carry_out(self, job: "FeedJob") -> None:
        job.post(self.token, self.posting)


class FeedJob:
    def __init__(self, source: SpotSource, opener: Callable[[], SpotFeed], station: Station) -> None:
        self.new: deque[Spot] = deque(maxlen=MOST_SPOTS)  # until this process's terminal takes them
        self.has_listener = False
        self._opener, self._station, self._where = opener, station, _where(source, station)
        self._aids = (Aid.SEE,) if source is SpotSource.WWFF else (Aid.SEE, Aid.SELF_SPOT)
        self._link: SpotFeed | None = None
        self._journal = JournalWriter(f"{station.file.id}-{source.name}", station.file.path)
        self._standing: dict[tuple[str, str], Spot] = {}  # for a terminal that joins later
        self._receipts: deque[Receipt] = deque(maxlen=_MOST_RECEIPTS)

    @property
    def state(self) -> FeedState:
        if self._link:
            link = self._link.state
        elif self._station.permissions.verdict(Aid.SEE) is None:
            link = LinkState(False, "not connected until you type :spots", settled=False)
        else:
            link = LinkState(False, "not connected, since this log may not use spots", settled=False)
        return FeedState(link, not self._link, self._journal.path, tuple(self._receipts), self._where)

    def post(self, token: str, posting: Posting) -> None:
        if self._link:
            self._link.post(token, posting)
        else:
            self._receipts.append(Receipt(token, Arrival.UNSENT))

    def tick(self) -> None:
        if not any(map(self._station.permissions.allows, self._aids)):
            self.close()  # a sponsor may take a login for proof of help
            return
        link = self._link = self._link or self._opener()
        while link.receipts:
            self._receipts.append(link.receipts.popleft())
        arrived = (link.spots.popleft() for _ in range(min(len(link.spots), _MOST_A_TICK)))
        new = [spot for spot in arrived if spot.band in self._station.live_log.rules.bands]
        self.new += new
        for spot in new:
            old = self._standing.pop(key := (spot.call, spot.band), spot)
            self._standing[key] = old if old.time > spot.time else spot
            if len(self._standing) > MOST_SPOTS:
                del self._standing[next(iter(self._standing))]
        if self.has_listener:
            self._journal.add(new, self._standing.values())
        else:
            self._journal.close()

    def close(self) -> None:
        if self._link:
            self._link.close()
        self._link = None
        self._journal.close()


class SharedFeed:
    """One terminal's end of a link, whichever process holds it."""

    def __init__(self, source: SpotSource, station: Station, *, may_connect: bool) -> None:
        self.source, self._station, self._reader = source, station, JournalReader()
        opener = _opener(source, station) if may_connect else None
        self._is_ours = opener is not None
        self._wanted = _where(source, station) if opener else ""  # until it has been compared with the holder's
        self.shared = station.share(
            source.value, FeedState, opener and partial(FeedJob, source, opener, station), PostOrder
        )

    @property
    def is_on(self) -> bool:
        return self._is_ours or self.shared.state is not None or self.shared.is_anothers

    @property
    def link(self) -> LinkState:
        return self.shared.state.link if self.shared.state else LinkState(False, "waiting for another terminal", False)

    def take(self) -> list[Spot]:
        if self._wanted and (state := self.shared.state):
            if state.where != self._wanted:
                text = f"Not used: {self.source} {self._wanted}. Another terminal has {state.where} for this log"
                self._station.notifications.tell(text, Level.WARNING)
            self._wanted = ""
        if isinstance(job := self.shared.job, FeedJob):
            job.has_listener = self.shared.has_listener
            return [job.new.popleft() for _ in range(len(job.new))]
        return self._reader.read(self.shared.state.journal) if self.shared.state and self.shared.state.journal else []


def _where(source: SpotSource, station: Station) -> str:
    equipment = station.equipment
    sites = {SpotSource.POTA: equipment.spots.pota, SpotSource.WWFF: equipment.spots.wwff}
    return str(sites.get(source, equipment.cluster))


def _opener(source: SpotSource, station: Station) -> Callable[[], SpotFeed] | None:
    """A client's modules are loaded only when it is turned on."""
    equipment, now = station.equipment, station.clock.now
    if source is SpotSource.CLUSTER:
        if not (address := equipment.cluster):
            return None
        from ..radio.cluster import Cluster

        login, password = equipment.spots.cluster_login, equipment.spots.cluster_password
        return lambda: Cluster(address, login or home_call(station.live_log.entry.call), password, now)
    if not (site := equipment.spots.pota if source is SpotSource.POTA else equipment.spots.wwff):
        return None
    from .park_spots import ParkSpots

    return partial(ParkSpots, source, site, now)
