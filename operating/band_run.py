"""Running the bands: the order in which one station is taken through those that it is still needed on."""

from dataclasses import replace

from ..contests.amateur.bands import BANDS, band_label
from ..contests.qso import Qso
from ..contests.scoring.verdict import Status
from ..errors import GridhopError
from .acts import Desk


class BandRun:
    """First the bands that the station is known to have, then those that it may have, and last any that were skipped.

    Each kind goes upward from the present band, and then round from the lowest.
    """

    def __init__(self, desk: Desk) -> None:
        self._station, self._tuner, self._current = desk.station, desk.tuner, desk.current
        self._live_log, self._cards = desk.station.live_log, desk.current.known
        self._skipped: list[str] = []  # the latest last
        self._skipped_in: object = None  # the station and the two grids of that run

    def next_band(self, last: Qso) -> str:
        """After that QSO."""
        return self._best(last, self._needed(last, last.band, may_stay=True))

    def skip(self, qso: Qso) -> str:
        """For the QSO in the entry."""
        bands, skipped = self._needed(qso, self._tuner.band), self._skipped_for(qso)
        skipped[:] = [*(band for band in skipped if band != self._tuner.band), self._tuner.band]
        return self._best(qso, bands)

    def go_back(self, qso: Qso) -> str:
        """To the band that was skipped last; with none, to the one below."""
        bands, skipped = self._needed(qso, self._tuner.band), self._skipped_for(qso)
        skipped[:] = [band for band in skipped if band in bands]
        return skipped.pop() if skipped else bands[-1]

    def caution(self, qso: Qso, band: str) -> str:
        """If the run has gone past the station's known bands. With a stranger, every band is a question."""
        card, here = self._cards.card(qso.call), self._station.own_grid.grid[:4]
        is_known = (card and card.last) or any(each.my_grid != here for each in self._live_log.qsos_with(qso.call))
        is_untried = is_known and self._live_log.rules.has_grids and band not in self._known_bands(qso.call)
        return f"{qso.call} is not known to have {band_label(band)}" if is_untried else ""

    def _best(self, qso: Qso, bands: list[str]) -> str:
        skipped, known = self._skipped_for(qso), self._known_bands(qso.call)
        return min(bands, key=lambda band: (1, skipped.index(band)) if band in skipped else (0, band not in known))

    def _needed(self, qso: Qso, after: str, *, may_stay: bool = False) -> list[str]:
        """At least one, or a refusal."""
        edge_hz = BANDS[after].low_hz if after in BANDS else 0
        afresh = replace(qso, frequency_hz=None, time=self._station.now(), sent={**qso.sent, **self._current.sent()})
        needed = [
            band
            for band in sorted(self._tuner.bands, key=lambda band: BANDS[band].low_hz <= edge_hz)
            if (may_stay or band != after)
            and self._live_log.scorer.preview(replace(afresh, band=band), unfinished=True).status is Status.OK
        ]
        card = self._cards.card(qso.call)
        if its_own := [band for band in needed if not card or card.may_have(band)]:
            return its_own
        why = f": its card has only {' '.join(map(band_label, card.bands))}" if card and needed else ""
        raise GridhopError(f"{qso.call} is not needed on any other band from here{why}")

    def _known_bands(self, call: str) -> set[str]:
        card = self._cards.card(call)
        return {*(card.bands if card else ()), *(qso.band for qso in self._live_log.qsos_with(call))}

    def _skipped_for(self, qso: Qso) -> list[str]:
        run = self._live_log.rules.station_of(qso.call), qso.grid, self._station.own_grid.grid
        if run != self._skipped_in:
            self._skipped_in, self._skipped = run, []
        return self._skipped
