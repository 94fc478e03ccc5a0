"""Between the frequency on the rig's display and the frequency on the air."""

from collections.abc import Collection, Mapping

from ..contests.amateur.bands import BANDS, band_at
from ..errors import GridhopError

# Where weak-signal work is found. Where regions differ, a transverter's offset tells which one it was built for.
_CALLING_KHZ = {
    "6m": (50_125,),
    "4m": (70_200,),
    "2m": (144_200,),
    "1.25m": (222_100,),
    "70cm": (432_100,),
    "33cm": (902_100, 903_100),
    "23cm": (1_296_100,),
    "13cm": (2_304_100, 2_320_200, 2_400_100),
    "9cm": (3_400_100, 3_456_100),
    "6cm": (5_760_100,),
    "3cm": (10_368_100, 10_450_100),
    "1.25cm": (24_192_100, 24_048_200),
    "6mm": (47_088_100,),
}
_USUAL_IFS = ("10m", "6m", "2m", "70cm", "23cm")
_ABOVE_BAND_EDGE_HZ = 25_000


class Transverters:
    """Those of one rig. Remembers which is in line on each IF, and where each band was left."""

    def __init__(self, offsets_hz: Mapping[str, int], bands: Collection[str] = ()) -> None:
        """`bands` are the rig's, with or without a transverter. None means all."""
        self._bands = bands
        self._offsets_hz = {band: hz for band, hz in offsets_hz.items() if band in bands or not bands}
        self._chosen: list[str] = []  # the latest first
        self._last_hz: dict[str, int] = {}
        for band, offset_hz in offsets_hz.items():
            check_band(band)
            if self._home_hz(band) <= offset_hz:
                raise GridhopError(f"the {band} transverter's offset of {offset_hz} Hz leaves no IF: it is too large")

    def band_of(self, rig_hz: int) -> str:
        """The band that a reading of the rig means; "" if it is none of the rig's, or if only the operator can say."""
        if band := next((band for band in self._chosen if self._serves(band, rig_hz)), ""):
            return band
        if (own := band_at(rig_hz)) and (own in self._bands or not self._bands):
            return own
        fed = [band for band in self._offsets_hz if self._bands and self._serves(band, rig_hz)]
        return fed[0] if len(fed) == 1 else ""

    def on_air_hz(self, rig_hz: int) -> int:
        band = self.band_of(rig_hz)
        return rig_hz + (self._offsets_hz.get(band, 0) if band and self._serves(band, rig_hz) else 0)

    def note(self, rig_hz: int, band: str = "") -> None:
        """The frequency to return to on that band, or else on the one that the reading means."""
        if (band := band or self.band_of(rig_hz)) and self._serves(band, rig_hz):
            self._last_hz[band] = rig_hz + self._offsets_hz.get(band, 0)

    def recall(self, frequency_hz: int) -> None:
        """Where a band was left before a restart. The last to be recalled on an IF is taken to be in line."""
        if (band := band_at(frequency_hz)) and (rig_hz := frequency_hz - self._offsets_hz.get(band, 0)) > 0:
            self.choose(band)
            self.note(rig_hz, band)

    def share_an_if(self, one: str, other: str) -> bool:
        """Whether the rig's dial looks alike on both bands."""
        ifs = {band_at(self._home_hz(band) - self._offsets_hz.get(band, 0)) or band for band in (one, other)}
        return len(ifs) == 1

    def rig_hz_at(self, frequency_hz: int) -> int:
        rig_hz = frequency_hz - self._offsets_hz.get(band_at(frequency_hz) or "", 0)
        if rig_hz <= 0:
            raise GridhopError(f"{frequency_hz / 1000:.0f} kHz is out of reach: the rig would be at or below 0 Hz")
        return rig_hz

    def choose(self, band: str) -> None:
        self._chosen = [band, *(other for other in self._chosen if other != band)]

    def is_in_line(self, band: str) -> bool:
        """False if another band has had its IF since."""
        return next((each for each in self._chosen if self.share_an_if(each, band)), band) == band

    def rig_hz_for(self, band: str, rig_hz: int, *, may_stay: bool = False) -> int:
        """Where the rig, now at `rig_hz`, should be to work the band."""
        if (may_stay or band not in self._last_hz) and self._serves(band, rig_hz):
            return rig_hz
        return self._last_hz.get(band, self._home_hz(band)) - self._offsets_hz.get(band, 0)

    def _serves(self, band: str, rig_hz: int) -> bool:
        offset_hz = self._offsets_hz.get(band, 0)
        # 3 cm is 500 MHz wide: with a 144 MHz IF, the sum alone would take a rig on 6 m for the transverter's.
        on_its_if = band_at(rig_hz) in (None, band_at(self._home_hz(band) - offset_hz))
        return on_its_if and band_at(rig_hz + offset_hz) == band

    def _home_hz(self, band: str) -> int:
        offset_hz = self._offsets_hz.get(band, 0)
        if band not in _CALLING_KHZ:
            low_hz, high_hz = BANDS[band].low_hz, BANDS[band].high_hz
            return min(low_hz + _ABOVE_BAND_EDGE_HZ, (low_hz + high_hz) // 2)
        choices = (khz * 1000 for khz in _CALLING_KHZ[band])
        return min(choices, key=lambda hz: (hz <= offset_hz, band_at(hz - offset_hz) not in _USUAL_IFS))


def check_band(band: str) -> None:
    if band not in BANDS:
        raise GridhopError(f"{band!r} is not a band: use a name such as 2m, 70cm or 23cm")
