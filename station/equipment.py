"""What a station has: its devices, its messages, and where its files are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..radio.aprs_setup import AprsSetup, SerialTnc
from ..radio.link import Address
from ..radio.messages import DEFAULT_MESSAGES
from ..radio.winkeyer_setup import KeyerSetup


@dataclass(frozen=True, slots=True)
class Equipment:
    gps: str = "none"
    rig: Address | None = None
    rotator: Address | None = None
    wsjtx: Address | None = None
    fldigi: Address | None = None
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
