"""A link that one process holds for all the terminals on a log: they see its state, and it takes their orders."""

from collections.abc import Callable
from types import UnionType
from typing import Any, Generic, Protocol, TypeVar

from ..diagnostics import traced
from ..errors import GridhopError
from ..storage.codec import UNREADABLE, decoded, encoded
from ..storage.locks import Locks
from ..storage.records import DeviceOrder, new_token
from ..storage.store import LogFile, NotSavedError
from .clock import StationClock
from .device_owner import DeviceOwner
from .notifications import Level, Notifications

_ORDER_LASTS_S = 5.0  # one that is carried out later would be a surprise
_TOLD_AFTER_S = _ORDER_LASTS_S + 1

State = TypeVar("State")
Shown = TypeVar("Shown", covariant=True)


class HeldJob(Protocol[Shown]):
    """Its state and its orders are dataclasses that `storage/codec.py` can write."""

    @property
    def state(self) -> Shown: ...

    def tick(self) -> None: ...

    def close(self) -> None: ...


class Sharers(Protocol):
    """What it needs of the station."""

    file: LogFile
    locks: Locks
    clock: StationClock
    notifications: Notifications


class SharedJob(Generic[State]):
    """`state` is None while no process has the job. An order has a `carry_out(job)`, which the holder calls."""

    def __init__(
        self,
        name: str,
        kind: type[State],
        station: Sharers,
        start: Callable[[], HeldJob[State]] | None,
        orders: type | UnionType | None = None,
    ) -> None:
        """Without `start`, this process can't hold the job, but still uses another's."""
        self.state: State | None = None
        self.job: HeldJob[State] | None = None
        self.name, self._station, self._start, self._orders = name, station, start, orders
        self._owner = DeviceOwner(name, kind, station.file, station.locks, station.clock.uptime_s, able=bool(start))
        self._asked_s: dict[str, float] = {}  # by the keys of our orders to another process

    @property
    def is_anothers(self) -> bool:
        return self._owner.is_anothers

    @property
    def has_listener(self) -> bool:
        """Whether another process follows the job that this one holds."""
        return self._owner.has_listener

    def tick(self, *, others_wrote: bool) -> None:
        owner = self._owner
        if owner.take_if_free() and self._start:
            self.job = self._start()
            others_wrote = True  # perhaps an order, to the holder that has just gone
        if self.job:
            for order in self._take_orders() if others_wrote else ():
                order.carry_out(self.job)
            self.job.tick()
            self.state = self.job.state
            owner.report(self.state)
        elif others_wrote and (heard := owner.hear()):
            self.state = heard
        elif not owner.is_anothers or owner.is_silent:
            self.state = None
        if self._asked_s:
            self._withdraw_late_orders()

    def ask(self, order: Any) -> None:
        if self.job:
            order.carry_out(self.job)
            return
        if self.state is None:
            raise GridhopError(f"no terminal has the {self.name}")
        key, now_s = f"{self.name} {new_token()}", self._station.clock.uptime_s()
        try:
            self._station.file.notes.put(DeviceOrder(self._station.clock.boot, now_s, encoded(order)), key)
        except NotSavedError as error:
            raise GridhopError(f"the terminal that has the {self.name} can't be told: {error}") from error
        self._asked_s[key] = now_s

    def close(self) -> None:
        if self.job:
            self.job.close()

    def _take_orders(self) -> list[Any]:
        """An order is removed before it is carried out, so that none is carried out twice."""
        if not self._orders:
            return []
        file, now_s = self._station.file, self._station.clock.uptime_s()
        with traced(f"taking orders for the {self.name}", NotSavedError, *UNREADABLE):
            fresh = {
                key: note
                for key, note in file.notes.all(DeviceOrder).items()
                if (key.rpartition(" ")[0], note.boot) == (self.name, self._station.clock.boot)
                and 0 <= now_s - note.uptime_s < _ORDER_LASTS_S
            }
            if fresh:
                file.notes.change(DeviceOrder, [(key, None) for key in fresh])
            return [decoded(self._orders, note.order) for note in fresh.values()]
        return []

    def _withdraw_late_orders(self) -> None:
        station = self._station
        for key in [key for key, at_s in self._asked_s.items() if station.clock.uptime_s() > at_s + _TOLD_AFTER_S]:
            del self._asked_s[key]
            if station.file.notes.get(DeviceOrder, key):
                station.notifications.tell(f"Not done: the terminal with the {self.name} is silent", Level.WARNING)
                station.file.notes.change(DeviceOrder, [(key, None)])
