"""All the spots that stand, in order of frequency: one for each station and band, put together from every source."""

from bisect import bisect_left, insort
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from operator import attrgetter

from ..contests.amateur.bands import BANDS
from ..contests.amateur.calls import is_on_the_move
from ..contests.amateur.references import programme_of
from ..radio.spot import Spot
from ..radio.spot_feed import MOST_SPOTS


def place_of(spot: Spot) -> tuple[int, str]:
    """One that names only its band heads that band, and one with no band heads the list."""
    return spot.frequency_hz or (BANDS[spot.band].low_hz if spot.band else 0), spot.call


class BandMap:
    def __init__(self, roves: Callable[[str], bool] = is_on_the_move) -> None:
        self._roves = roves
        self.in_order: list[Spot] = []
        self.revision = 0
        # By call and band, least lately heard first: what is shown, and each source's latest, newest first.
        self._held: dict[tuple[str, str], tuple[Spot, list[Spot]]] = {}

    def latest(self, spot: Spot) -> Spot | None:
        """What now stands for that station on that band."""
        held = self._held.get((spot.call, spot.band))
        return held[0] if held else None

    def add(self, spot: Spot) -> None:
        key = spot.call, spot.band
        others = self._held[key][1] if key in self._held else []
        if not spot.is_withdrawn and (same := next((each for each in others if each.source is spot.source), None)):
            spot = self._placed(same, spot) if same.time > spot.time else self._placed(spot, same)
            if spot is same:
                return
        others = [each for each in others if each.source is not spot.source]
        self._put(key, others if spot.is_withdrawn else sorted([spot, *others], key=attrgetter("time"), reverse=True))
        if len(self._held) > MOST_SPOTS:
            self._put(next(iter(self._held)), [])

    def keep_between(self, earliest: datetime, latest: datetime) -> None:
        """One from the future is left from before the clock was set back."""
        ended = [key for key, (_, each) in self._held.items() if each[-1].time < earliest or each[0].time > latest]
        for key in ended:
            self._put(key, [spot for spot in self._held[key][1] if earliest <= spot.time <= latest])

    def revise(self, revised: Callable[[Spot], Spot]) -> None:
        for key, (_, spots) in list(self._held.items()):
            if (new := list(map(revised, spots))) != spots:
                self._put(key, new)

    def _placed(self, spot: Spot, older: Spot) -> Spot:
        """A spot with no grid has the older one's, unless the station may have left it."""
        has_moved = spot.references and older.references and not set(spot.references) & set(older.references)
        if spot.locator or not older.locator or has_moved or self._roves(spot.call):
            return spot
        return replace(spot, locator=older.locator, may_be_swapped=older.may_be_swapped)

    def _put(self, key: tuple[str, str], spots: list[Spot]) -> None:
        if old := self._held.pop(key, None):
            del self.in_order[bisect_left(self.in_order, place_of(old[0]), key=place_of)]
        if spots:
            self._held[key] = shown, _ = self._merged(spots), spots
            insort(self.in_order, shown, key=place_of)
        self.revision += 1

    def _merged(self, spots: list[Spot]) -> Spot:
        """A skimmer's spot must not hide the park that POTA named.

        Of each programme, only the newest spot's references count: two spots that disagree are no two-fer.
        """
        spot, *older = spots
        for other in older:
            named = set(map(programme_of, spot.references))
            references = (*spot.references, *(each for each in other.references if programme_of(each) not in named))
            spot = replace(self._placed(spot, other), references=references)
        return spot
