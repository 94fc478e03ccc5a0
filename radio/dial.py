"""Tells the operator's hand on a rig's dial from the rig's answers to our orders. No clock or socket of its own."""

from dataclasses import dataclass, field

from ..contests.amateur.bands import band_at
from .transverters import Transverters

SETTLE_S = 2.0  # Hamlib answers from its cache for up to a second, and only then with what the rig did

_NEAR_HZ = 1000  # a rig rounds to its own step, and some add their CW pitch
_MOST_UNSEEN = 64


@dataclass(frozen=True, slots=True)
class Dial:
    frequency_hz: int  # on the air
    mode: str  # "" until the rig has named one that we know
    band: str = ""  # the operator's, wherever the rig is; "" while the rig is not in use
    rig_hz: int = field(default=0, compare=False)  # on its own display
    is_moving: bool = False  # so that the frequency may be out of date

    @property
    def is_on_the_band(self) -> bool:
        return band_at(self.frequency_hz) == self.band


class DialFollower:
    """`band` changes only by `choose`, or when the rig was on that band and the operator turns it to another."""

    def __init__(self, transverters: Transverters) -> None:
        self.band = ""
        self.is_moving = False
        self._transverters = transverters
        self._leads = False  # whether the rig has been on the band, so that the band may go where it goes
        self._rig_hz: int | None = None
        self._wanted_hz: int | None = None  # by the last order, until the rig is there or has had its time
        self._ordered_s = float("-inf")
        self._unseen: list[int] = []  # orders that it has not yet been seen to obey, the oldest first
        self._left: list[int] = []  # where our orders took it from, which a late answer may still name
        self._left_unknown = False  # so that any other band may be a late answer
        self._steady_since_s: float | None = None
        self._turned_to = ""  # by the last reading. One alone may be a glimpse of the other VFO

    @property
    def may_yet_move(self) -> bool:
        return bool(self._unseen)

    def choose(self, band: str, *, leads: bool = False) -> None:
        self.band, self._leads, self._turned_to = band, leads, ""
        if band:
            self._transverters.choose(band)

    def ordered(self, rig_hz: int, from_hz: int | None, now_s: float) -> None:
        """Call it before the order goes out: one that gets no answer may still be obeyed."""
        self._left_unknown |= from_hz is None or now_s < self._ordered_s + SETTLE_S
        self._wanted_hz, self._ordered_s, self._steady_since_s = rig_hz, now_s, None
        self._rig_hz = from_hz or self._rig_hz
        if self._unseen or from_hz is None or not _near(rig_hz, from_hz):
            self._unseen = [*self._unseen[1 - _MOST_UNSEEN :], rig_hz]

    def refused(self) -> None:
        self._wanted_hz = None

    def lose(self) -> None:
        """Wherever the rig is when the link comes back, nobody was seen to turn it there."""
        self._rig_hz, self._turned_to, self._steady_since_s = None, "", None

    def read(self, rig_hz: int, now_s: float) -> None:
        before_hz, self._rig_hz = self._rig_hz, rig_hz
        band = self._transverters.band_of(rig_hz)
        is_ours = self._account_for(rig_hz, before_hz, band, now_s)
        if self._wanted_hz is not None and (_near(rig_hz, self._wanted_hz) or now_s > self._ordered_s + SETTLE_S):
            self._wanted_hz = None
        turned_to, self._turned_to = self._turned_to, ""
        if band == self.band:
            self._leads = bool(band)
        elif is_ours:
            self._leads = False
        elif band and band == turned_to:
            self.choose(band, leads=True)
            self._wanted_hz = None
        elif self._leads and before_hz is not None and rig_hz != before_hz:
            self._turned_to = band
        is_late = self._wanted_hz is not None and (band != self.band or rig_hz == before_hz or is_ours)
        self.is_moving = is_late or bool(self._turned_to)
        if not (self.is_moving or (self._unseen and band != self.band)):
            self._transverters.note(rig_hz)

    def _account_for(self, rig_hz: int, before_hz: int | None, band: str, now_s: float) -> bool:
        """Whether an order of ours explains the reading."""
        has_moved = before_hz is None or not _near(rig_hz, before_hz)
        obeyed = next((at for at, hz in enumerate(self._unseen, 1) if has_moved and _near(rig_hz, hz)), 0)
        if obeyed:
            passed = [*([] if before_hz is None else [before_hz]), *self._unseen[: obeyed - 1]]
            self._left = [hz for hz in {*self._left, *passed} if not _near(rig_hz, hz)]
            del self._unseen[:obeyed]
        is_old = any(_near(rig_hz, hz) for hz in self._left) or (self._left_unknown and band != self.band)
        if obeyed or is_old or self._steady_since_s is None:
            self._steady_since_s = now_s
        elif now_s > self._steady_since_s + SETTLE_S:
            self._left, self._left_unknown = [], False
        return bool(obeyed) or is_old


def _near(one_hz: int, other_hz: int) -> bool:
    return abs(one_hz - other_hz) < _NEAR_HZ
