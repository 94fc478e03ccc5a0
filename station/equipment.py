"""What a station has: its devices, its messages, and where its files are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..contests.amateur.bands import band_label
from ..radio.aprs_setup import AprsSetup, SerialTnc
from ..radio.link import Address
from ..radio.messages import DEFAULT_MESSAGES
from ..radio.spot_setup import SpotSetup
from ..radio.winkeyer_setup import KeyerSetup


@dataclass(frozen=True, slots=True)
class RigSetup:
    address: Address
    bands: tuple[str, ...] = ()  # with those of its transverters; none means all

    @property
    def name(self) -> str:
        return f"rig {band_label(self.bands[0])}" if self.bands else "rig"


@dataclass(frozen=True, slots=True)
class Equipment:
    gps: str = "none"
    rig: Address | None = None  # one for all bands, in place of `rigs`
    rigs: tuple[RigSetup, ...] = ()
    on_band_change: tuple[str, ...] = ()  # a program and its arguments
    rotator: Address | None = None
    wsjtx: Address | None = None
    fldigi: Address | None = None
    cluster: Address | None = None
    spots: SpotSetup = field(default_factory=SpotSetup)
    kiss: Address | SerialTnc | None = None
    aprs_is: Address | None = None
    aprs: AprsSetup = field(default_factory=AprsSetup)
    winkeyer: str = ""
    keyer_setup: KeyerSetup = field(default_factory=KeyerSetup)
    wpm: int = 24
    transverters: Mapping[str, int] = field(default_factory=dict)  # band -> offset in Hz
    bands: tuple[str, ...] = ()  # those on board; none means not stated
    messages: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: DEFAULT_MESSAGES)
    enter_sends: bool = False
    call_histories: tuple[Path, ...] = ()
    call_lists: tuple[Path, ...] = ()
    backup_folder: Path | None = None

    @property
    def all_rigs(self) -> tuple[RigSetup, ...]:
        return (RigSetup(self.rig),) if self.rig else self.rigs

    def rig_for(self, band: str) -> RigSetup | None:
        return next((rig for rig in self.all_rigs if band in rig.bands or not rig.bands), None)
