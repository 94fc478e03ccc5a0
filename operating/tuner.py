"""A terminal's band, frequency and mode.

The band is the operator's word: a key changes it, or the dial of that band's rig, and nothing else that a rig says.
The frequency is the rig's while the rig is on the band. Otherwise it is the one that was typed, or none.
"""

from typing import TYPE_CHECKING

from ..contests.amateur.band_plan import usual_modes
from ..contests.amateur.bands import BANDS, band_at, band_label
from ..contests.amateur.countries import country_of
from ..contests.amateur.modes import allowed_mode, mode_class
from ..station.digital import LastFromWsjtx
from ..station.notifications import Level
from ..station.station import Station
from ..storage.records import Seat, Tuning
from .radios import Radios

if TYPE_CHECKING:
    from ..radio.dial import Dial
    from ..radio.rig import Rig

_USUAL_BANDS = 5  # of a contest with more, the lowest four and those in the log are taken to be on board
_EVERYDAY_BANDS = ("40m", "20m", "2m")
_FM_BANDS = ("2m", "1.25m", "70cm")  # those of a handheld


class Tuner:
    def __init__(self, station: Station, seat: Seat) -> None:
        self._station, self._live_log, self._rules = station, station.live_log, station.live_log.rules
        self.radios = Radios(station, seat)
        with_a_rig = (band for band in self.bands if station.equipment.rig_for(band) and not self._rules.is_contest)
        self.band = seat.tuning.band if seat.tuning.band in BANDS else next(with_a_rig, self.bands[0])
        self.mode = seat.tuning.mode or self._live_log.scorer.terms.modes[0]
        self.frequency_hz = seat.tuning.frequency_hz
        self.modes = dict(seat.modes)  # the one in which each band was left
        self.left_at_hz = seat.left_at_hz
        self._is_on_the_air = False
        self._fldigi_mode = ""
        self._is_new = not seat.tuning.band  # so the first rig to answer may say where we begin
        self._is_typed = True  # the frequency, which then stands without the rig's word
        # A terminal that joins the others must not throw their relays.
        self._switched_to = "" if self._live_log.seat == 1 else self.band
        self._wsjtx_qso: LastFromWsjtx | None = None
        self.is_on_the_air = not seat.settings.paper
        self._is_new = self._is_new and self.radios.rig is not None

    @property
    def is_on_the_air(self) -> bool:
        """If not, the radios are neither tuned nor followed. Going back on the air tunes nothing."""
        return self._is_on_the_air

    @is_on_the_air.setter
    def is_on_the_air(self, is_on: bool) -> None:
        was_on, self._is_on_the_air = self._is_on_the_air, is_on
        if is_on == was_on:
            return
        was_typed = self.radios.got_its_rig is False
        if is_on:
            self.radios.use_band(self.band)
        if rig := self.radios.rig:
            # With a frequency, the rig was on the band when we last looked.
            rig.expect(self.band if is_on else "", leads=bool(self.frequency_hz))
        if is_on and self.radios.rig_for(self.band) and not was_typed:
            self.frequency_hz, self._is_typed = None, False

    @property
    def bands(self) -> tuple[str, ...]:
        """The bands on board, lowest first."""
        stated = tuple(band for band in self._live_log.without_qsos.bands if band in self._station.equipment.bands)
        allowed = self._live_log.scorer.terms.bands
        used = {band for _, band in self._live_log.scorer.tallies}
        used |= {band for rig in self._station.equipment.rigs for band in rig.bands}
        usual = allowed if len(allowed) <= _USUAL_BANDS else allowed[: _USUAL_BANDS - 1]
        usual = usual if self._rules.is_contest else _EVERYDAY_BANDS
        return stated or tuple(band for band in allowed if band in usual or band in used)

    @property
    def awaits_the_rig(self) -> bool:
        """So that the mode is only the last or the usual one."""
        rig = self.radios.rig
        return bool(rig and self.is_on_the_air and (self._is_new or not rig.settled))

    @property
    def tuning(self) -> Tuning:
        return Tuning(self.band, self.frequency_hz, self.mode)

    @property
    def continent(self) -> str:
        """Ours, for the band plan."""
        return home.continent if (home := country_of(self._live_log.entry.call)) else ""

    def likely_mode(self, band: str, frequency_hz: int | None = None) -> tuple[str, str]:
        """The mode for going there, and the reason for it. Within a rig's band, its mode is left to the operator."""
        modes = self._live_log.scorer.terms.modes
        mode, why = (
            self.mode if band == self.band else self.modes.get(band, self.mode),
            f"as last on {band_label(band)}",
        )
        if mode == "FM" and band not in (self.band, *self.modes, *_FM_BANDS):
            mode, why = modes[0], f"as is usual on {band_label(band)}"
        rig = self.radios.rig_for(band) if self.is_on_the_air and not self.radios.is_anothers(band) else None
        if (
            rig
            and rig is not self.radios.rig
            and not (band == self.band and self.frequency_hz)
            and (dial := rig.dial)
            and dial.mode
            and band_at(dial.frequency_hz) == band
        ):
            mode, why = self.contest_mode(dial.mode), "as the rig is"
        if frequency_hz and not (rig and rig.dial and band == self.band):
            usual = usual_modes(frequency_hz, self.continent)
            allowed = [each for each in usual if allowed_mode(each, modes)]
            if allowed and not allowed_mode(mode, usual):
                return allowed[0], "by the band plan"
        return mode, why

    def band_beside(self, step: int) -> str:
        bands = self.bands if self._station.equipment.bands else self._rules.bands
        at = bands.index(self.band) if self.band in bands else -1 if step > 0 else 0
        return bands[(at + step) % len(bands)]

    def set_band(self, band: str, frequency_hz: int | None = None, mode: str = "", *, is_typed: bool = True) -> None:
        """A frequency that was not typed, such as undo's, is logged only once the band's rig is there."""
        mode_before, self._is_new = self.mode, False
        if self.is_on_the_air and self.radios.use_band(band, is_asked=True) and band == self.band:
            frequency_hz = frequency_hz or self.frequency_hz  # typed while the rig was another terminal's
        rig = self.radios.rig if self.is_on_the_air else None
        if rig:
            rig.tune(frequency_hz) if frequency_hz else rig.select_band(band)
        self._is_typed = is_typed or not rig
        stays = rig and band == self.band and not frequency_hz
        self._go_to(band, self.frequency_hz if stays else frequency_hz if self._is_typed else None)
        self._is_typed = self._is_typed and not stays
        self.mode = self.contest_mode(mode or self.mode)
        dial = rig and rig.dial
        if rig and self.mode != (self.contest_mode(dial.mode) if dial and dial.mode else mode_before):
            rig.set_mode(self.mode)
        self._switch_relays()

    def set_mode(self, mode: str) -> None:
        self.mode = self.contest_mode(mode)
        if self.radios.rig and self.is_on_the_air:
            self.radios.rig.set_mode(self.mode)

    def contest_mode(self, mode: str) -> str:
        """A rig's data mode is the contest's own digital mode."""
        if mode not in ("PH", "DG"):
            return mode
        family = ("RY", "DG") if mode == "DG" else (mode,)
        if mode_class(self.mode) in family:
            return self.mode
        modes = self._rules.modes
        return allowed_mode(mode, modes) or next((own for own in modes if mode_class(own) in family), mode)

    def shares_the_dial_with(self, band: str) -> bool:
        """Whether our rig would look the same on that other band, so that a program that reads it can be wrong."""
        rig = self.radios.rig
        return bool(rig and band != self.band and rig is self.radios.rig_for(band) and rig.share_an_if(band, self.band))

    def follow_radios(self, half_typed: str = "") -> None:
        """`half_typed` names the QSO in the entry, if there is one."""
        self.radios.connect()
        if not self.is_on_the_air:
            return
        if self.radios.rig:
            self._follow_rig(self.radios.rig, half_typed)
        if self.band != self._switched_to and not self._is_new:
            self._switch_relays()
        self._check_wsjtx_qso()
        fldigi = self.radios.fldigi
        modem = self.mode if fldigi and fldigi.state.ok and self.mode in ("RTTY", "PSK31") else ""
        if fldigi and modem and modem != self._fldigi_mode:
            fldigi.set_mode(modem)
        self._fldigi_mode = modem

    def _follow_rig(self, rig: "Rig", half_typed: str) -> None:
        dial = rig.dial
        if self._is_new and (rig.settled or half_typed):
            self._is_new, band = False, dial and band_at(dial.frequency_hz)
            if band and not half_typed and not self._live_log.last_logged and rig is self.radios.rig_for(band):
                rig.expect(band, leads=True)
                dial, self.band = rig.dial, band
        if dial and dial.band and dial.band != self.band:
            self._tell_of_turn(dial, half_typed)
            self._go_to(dial.band, None)
            self.radios.use_band(dial.band)
        if dial and dial.is_moving and (dial.is_on_the_band or self._is_typed):
            return
        if not (dial and dial.is_on_the_band):
            self.frequency_hz = self.frequency_hz if self._is_typed else None
            return
        self.frequency_hz, self._is_typed = dial.frequency_hz, False
        # fldigi sends RTTY and PSK31 through a rig that is set to sideband.
        by_audio = self.radios.fldigi and mode_class(self.mode) in ("RY", "DG") and dial.mode in ("SSB", "DG")
        if dial.mode and not by_audio:
            self.mode = self.contest_mode(dial.mode)

    def _tell_of_turn(self, dial: "Dial", half_typed: str) -> None:
        def warn(text: str) -> None:
            self._station.notifications.tell(text, Level.WARNING, holds=lambda: self.band == dial.band)

        was, now = band_label(self.band), band_label(dial.band)
        if half_typed:
            warn(f"The rig went to {now}, and {half_typed} with it. Type {was} if that QSO was on {was}")
        if (own := band_at(dial.rig_hz)) and own != dial.band:
            warn(f"The rig went to {band_label(own)}, taken as the IF for {now}. If not, type the band")

    def _switch_relays(self) -> None:
        if self.is_on_the_air and self.radios.taken_rig:
            self._switched_to = ""  # until the rig is ours
        elif self.is_on_the_air:
            self._switched_to = self.band
            if self.radios.relays:
                self.radios.relays.switch_to(self.band)

    def _check_wsjtx_qso(self) -> None:
        """Either may be the one that is wrong, so the QSO keeps WSJT-X's band, as WSJT-X's own log does."""
        state = self._station.wsjtx.state
        if state and (qso := state.last_logged) and qso != self._wsjtx_qso:
            self._wsjtx_qso = qso
            if self.shares_the_dial_with(qso.band):
                theirs, ours = band_label(qso.band), band_label(self.band)
                text = f"WSJT-X logged {qso.call} on {theirs}, but you are on {ours}. Edit it if it was on {ours}"
                self._station.notifications.tell(text, Level.WARNING)

    def _go_to(self, band: str, frequency_hz: int | None) -> None:
        if band != self.band:
            self.modes[self.band] = self.mode
            if self.frequency_hz and self.is_on_the_air and self.radios.rig_for(self.band):
                others = (hz for hz in self.left_at_hz if band_at(hz) != self.band)
                self.left_at_hz = (*others, self.frequency_hz)
        self.band, self.frequency_hz = band, frequency_hz
