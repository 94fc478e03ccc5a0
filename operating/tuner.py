"""A terminal's band, frequency and mode: as typed, and as the rig reports them."""

from abc import ABC, abstractmethod

from ..contests.bands import band_at
from ..contests.modes import allowed_mode, mode_class, parse_mode
from ..contests.rules import Rules
from ..station.station import Station
from .draft import read_tuning
from .radios import Radios

_USUAL_BANDS = 5  # of a contest with more, the lowest four and those in the log are taken to be on board


class Tuner(ABC):
    def __init__(self, station: Station, band: str, mode: str, frequency_hz: int | None) -> None:
        self.station, self.live_log = station, station.live_log
        self.radios = Radios(station.equipment, station.locks)
        self.band = band or self.bands[0]
        self.mode = mode or self.live_log.scorer.terms.modes[0]
        self.frequency_hz = frequency_hz
        self._fldigi_mode = ""

    @property
    @abstractmethod
    def _is_on_the_air(self) -> bool:
        """If not, the radios are neither tuned nor followed."""

    @abstractmethod
    def _settle(self) -> None:
        """Bring up to date whatever depends on the band and mode."""

    @property
    def rules(self) -> Rules:
        return self.live_log.rules

    @property
    def bands(self) -> tuple[str, ...]:
        """The bands on board, lowest first."""
        stated = tuple(band for band in self.rules.bands if band in self.station.equipment.bands)
        allowed = self.live_log.scorer.terms.bands
        used = {band for _, band in self.live_log.scorer.tallies}
        usual = allowed if len(allowed) <= _USUAL_BANDS else allowed[: _USUAL_BANDS - 1]
        return stated or tuple(band for band in allowed if band in usual or band in used)

    def tune(self, word: str) -> bool:
        """Obey a band, frequency or mode. False if the word is none of them."""
        if mode := parse_mode(word):
            self.set_mode(mode)
        elif tuned := read_tuning(word, self.rules.bands):
            self.set_band(*tuned)
        else:
            return False
        return True

    def step_band(self, step: int) -> None:
        bands = self.bands if self.station.equipment.bands else self.rules.bands
        at = bands.index(self.band) if self.band in bands else -1 if step > 0 else 0
        self.set_band(bands[(at + step) % len(bands)])

    def set_band(self, band: str, frequency_hz: int | None = None) -> None:
        self.band, self.frequency_hz = band, frequency_hz
        if (rig := self.radios.rig) and self._is_on_the_air:
            rig.tune(frequency_hz) if frequency_hz else rig.select_band(band)
        self._settle()

    def set_mode(self, mode: str) -> None:
        self.mode = self._contest_mode(mode)
        if self.radios.rig and self._is_on_the_air:
            self.radios.rig.set_mode(self.mode)
        self._settle()

    def _contest_mode(self, mode: str) -> str:
        """A rig's data mode is the contest's own digital mode."""
        if mode not in ("PH", "DG"):
            return mode
        family = ("RY", "DG") if mode == "DG" else (mode,)
        if mode_class(self.mode) in family:
            return self.mode
        modes = self.rules.modes
        return allowed_mode(mode, modes) or next((own for own in modes if mode_class(own) in family), mode)

    def _follow_radios(self) -> None:
        had_rig = self.radios.rig is not None
        self.radios.connect()
        rig, fldigi = self.radios.rig, self.radios.fldigi
        if not self._is_on_the_air:
            return
        if rig and not had_rig and self.band in self.station.equipment.transverters:
            rig.select_band(self.band)  # the rig knows only its IF; the transverter is still the one of last time
        if dial := rig and rig.dial:
            band = band_at(dial.frequency_hz)
            self.band, self.frequency_hz = band or self.band, dial.frequency_hz if band else None
            # fldigi sends RTTY and PSK31 through a rig that is set to sideband.
            by_audio = fldigi and mode_class(self.mode) in ("RY", "DG") and dial.mode in ("SSB", "DG")
            if dial.mode and not by_audio:
                self.mode = self._contest_mode(dial.mode)
        modem = self.mode if fldigi and fldigi.state.ok and self.mode in ("RTTY", "PSK31") else ""
        if fldigi and modem and modem != self._fldigi_mode:
            fldigi.set_mode(modem)
        self._fldigi_mode = modem
