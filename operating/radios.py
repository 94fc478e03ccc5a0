"""The devices at one terminal: the rigs, the relays, the rotator, the keyer and fldigi."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ..contests.amateur.bands import band_at, band_label
from ..contests.amateur.modes import is_voice, mode_class
from ..errors import GridhopError
from ..radio.link import Link
from ..radio.sender import SendingLink, sendable_speed
from ..station.equipment import Equipment, RigSetup
from ..station.station import Station
from ..storage.records import Seat

if TYPE_CHECKING:
    from ..radio.band_program import BandProgram
    from ..radio.fldigi import Fldigi
    from ..radio.rig import Rig
    from ..radio.winkeyer import WinKeyer
    from ..station.beam import Beam


class Radios:
    """Terminals that share a log share its settings too.

    So the keyer and fldigi belong to the first that asks. All watch every rig, but a rig obeys only the first
    terminal to come to one of its bands, and only until that goes to another rig's. One that was refused
    a rig takes it only when its operator asks again.
    """

    def __init__(self, station: Station, seat: Seat) -> None:
        equipment = self._equipment = station.equipment
        self._station = station
        self._locks, self.wpm, self.rotator = station.locks, equipment.wpm, _open_beam(station)
        self.keyer: WinKeyer | None = None
        self.fldigi: Fldigi | None = None
        self._rigs = {setup: _open_rig(equipment, setup) for setup in equipment.all_rigs}
        self._band, self._held = "", None
        self.got_its_rig, self.refusals = seat.got_its_rig, 0
        # A passenger's terminal that only happens to open on a band must not take its rig from the operator.
        self._opens_with_a_rig = bool(seat.tuning.frequency_hz) or station.live_log.seat == 1 or not equipment.rigs
        self._is_anothers: dict[RigSetup, bool] = {}  # since a look at a lock is too slow for each of many spots
        for frequency_hz in seat.left_at_hz:
            if rig := self.rig_for(band_at(frequency_hz) or ""):
                rig.recall(frequency_hz)
        self._wanted = _unshared_openers(equipment)
        self.relays = _open_relays(equipment, station.live_log.seat) if equipment.on_band_change else None
        self.links: dict[str, Link | Beam] = {setup.name: rig for setup, rig in self._rigs.items()}  # all, by name
        self.links |= {name: link for name, link in (("relays", self.relays), ("rotator", self.rotator)) if link}
        if station.live_log.seat != 1:
            self.find_rotator()

    @property
    def rig(self) -> "Rig | None":
        """That of the band, unless there is none or another terminal has it."""
        return self._rigs[self._held] if self._held else None

    @property
    def taken_rig(self) -> str:
        """The name of the band's rig, if it is left to other terminals."""
        setup = None if self._held else self._equipment.rig_for(self._band)
        return setup.name if setup else ""

    @property
    def idle_rigs(self) -> list[str]:
        """The names of those that this terminal is not using."""
        return [setup.name for setup in self._rigs if setup != self._held]

    def rig_for(self, band: str) -> "Rig | None":
        """Whoever has it."""
        setup = self._equipment.rig_for(band)
        return self._rigs[setup] if setup else None

    def is_anothers(self, band: str) -> bool:
        """Whether another terminal has the band's rig."""
        if (setup := self._equipment.rig_for(band)) is None or setup == self._held:
            return False
        if setup not in self._is_anothers:
            self._is_anothers[setup] = self._locks.is_held_elsewhere(f"rig {setup.address}")
        return self._is_anothers[setup]

    def look_again(self) -> None:
        """At which rigs the other terminals have."""
        self._is_anothers.clear()

    def use_band(self, band: str, *, is_asked: bool = False) -> bool:
        """Take its rig, if that is free, and let go of any other. True if the rig is newly ours."""
        was_refused = self.got_its_rig is False and band == self._band
        self._band, setup = band, self._equipment.rig_for(band)
        if setup == self._held:
            return False
        if self._held:
            self._rigs[self._held].expect("")
            self._locks.release(f"rig {self._held.address}")
        may_take = is_asked or (self._opens_with_a_rig if self.got_its_rig is None else self.got_its_rig)
        self._held = setup if setup and may_take and self._locks.take(f"rig {setup.address}") else None
        self._opens_with_a_rig = False
        if setup and (is_asked or self._held or self.got_its_rig):
            self.got_its_rig = self._held is not None
            self.refusals += not (self._held or was_refused)
        self.look_again()
        return self._held is not None

    def find_rotator(self) -> "Beam | None":
        """Our own, or else one that another terminal holds."""
        for seat in () if self.rotator else self._station.file.notes.all(Seat).values():
            if seat.rotator and self._locks.is_held_elsewhere(f"rotator at {seat.rotator}"):
                from ..station.beam import Beam

                self.rotator = self.links["rotator"] = Beam(seat.rotator, self._station)
                break
        return self.rotator

    def connect(self) -> None:
        """Take the keyer and fldigi, if they are free."""
        self.look_again()
        for name, (where, opener) in list(self._wanted.items()):
            if self._locks.take(f"{name} {where}"):
                del self._wanted[name]
                self.links[name] = opener()
                setattr(self, name, self.links[name])

    @property
    def sending(self) -> bool:
        return any(sender.sending for sender in self._senders)

    def send(self, key: int, text: str, mode: str) -> str:
        """Send by whatever serves the mode, and say what went out. On phone, a key plays that voice memory."""
        if is_voice(mode):
            if not key:
                raise GridhopError(f"text can't be sent in {mode}")
            self._rig_to_send("voice memories need the rig").send_voice(key)
            return f"voice memory {key}"
        if mode_class(mode) != "CW":
            if self.fldigi is None:
                raise GridhopError(f"{mode} needs fldigi: set it in :setup, and open the log again")
            _ready(self.fldigi).send(text)
        elif self.keyer:
            _ready(self.keyer).send(text)
        else:
            rig = self._rig_to_send("CW needs a keyer or the rig")
            rig.set_speed(self.wpm)
            rig.send(text)
        return text

    def stop(self) -> None:
        for sender in self._senders:
            sender.stop()

    def set_speed(self, wpm: int) -> None:
        self.wpm = sendable_speed(wpm)
        if sender := self.keyer or self.rig:
            sender.set_speed(self.wpm)

    def close(self) -> None:
        for sender in self._senders:
            if sender.sending:
                sender.stop()
        for link in self.links.values():
            if isinstance(link, Link):
                link.close()

    @property
    def _senders(self) -> list[SendingLink]:
        """A rig that we have left may still be sending our message. If not, it may be sending another terminal's."""
        rigs = (rig for rig in self._rigs.values() if rig is self.rig or rig.sending)
        return [sender for sender in (self.keyer, *rigs, self.fldigi) if sender]

    def _rig_to_send(self, need: str) -> "Rig":
        if self.taken_rig:
            raise GridhopError(f"not sent: {self.taken_rig} is not ours. Type the band to take it, once it is free")
        if (rig := self.rig) is None:
            why = f"{band_label(self._band)} has none" if self._rigs else "set it in :setup, and open the log again"
            raise GridhopError(f"{need}: {why}")
        _ready(rig)
        if rig.is_astray:
            raise GridhopError(f"not sent: the rig is not on {band_label(self._band)}")
        return rig


def device_openers(equipment: Equipment) -> dict[str, tuple[object, Callable[[], Link]]]:
    """Each configured device's address, and how to open it. A client is imported only if it is used."""
    openers: dict[str, tuple[object, Callable[[], Link]]] = {
        setup.name: (setup.address, partial(_open_rig, equipment, setup)) for setup in equipment.all_rigs
    }
    if equipment.on_band_change:
        openers["relays"] = equipment.on_band_change, partial(_open_relays, equipment, 1)
    if equipment.rotator:
        from ..radio.rotator import Rotator

        openers["rotator"] = equipment.rotator, partial(Rotator, equipment.rotator)
    return openers | _unshared_openers(equipment)


def _open_beam(station: Station) -> "Beam | None":
    if not station.equipment.rotator:
        return None
    from ..station.beam import Beam

    return Beam(station.equipment.rotator, station)


def _open_rig(equipment: Equipment, setup: RigSetup) -> "Rig":
    from ..radio.rig import Rig

    return Rig(setup.address, equipment.transverters, setup.bands, rtty_by_audio=equipment.fldigi is not None)


def _open_relays(equipment: Equipment, terminal: int) -> "BandProgram":
    from ..radio.band_program import BandProgram

    return BandProgram(equipment.on_band_change, terminal)


def _unshared_openers(equipment: Equipment) -> dict[str, tuple[object, Callable[[], Link]]]:
    openers: dict[str, tuple[object, Callable[[], Link]]] = {}
    if port := equipment.winkeyer:
        from ..radio.winkeyer import WinKeyer

        openers["keyer"] = port, partial(WinKeyer, port, equipment.wpm, equipment.keyer_setup)
    if equipment.fldigi:
        from ..radio.fldigi import Fldigi

        openers["fldigi"] = equipment.fldigi, partial(Fldigi, equipment.fldigi)
    return openers


def _ready(sender: SendingLink) -> SendingLink:
    if not sender.state.ok:
        raise GridhopError(f"not sent: {sender.state.detail}")
    return sender
