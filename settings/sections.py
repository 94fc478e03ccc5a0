"""Every setting that has a name of its own. The file's reader, the flags and the Set-up screen are made from this."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..contests.amateur.calls import parse_call
from ..contests.amateur.frequencies import read_tuning
from ..errors import GridhopError
from ..folders import config_folder
from ..gps.sources import check_spec
from ..radio import aprs_setup
from ..radio.link import Address, parse_address
from ..radio.sender import MAX_WPM, MIN_WPM
from ..radio.spot_setup import POTA_ADDRESS, WWFF_ADDRESS, SpotSetup, parse_login, parse_password
from ..radio.transverters import Transverters
from ..radio.winkeyer_setup import LONGEST_DELAY_MS, PADDLES, KeyerSetup
from .setting import Section, Setting, TomlLayout

_KEYER, _APRS = KeyerSetup(), aprs_setup.AprsSetup()
_SPOTS = SpotSetup()
_WEB_ADDRESS = re.compile(r"https?://(?:[a-z0-9.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?(?:[/?][!-~]*)?", re.IGNORECASE)


def settings_path() -> Path:
    return config_folder() / "settings.toml"


def parse_band(word: str) -> str:
    tuned = read_tuning(word, ())
    if not tuned or tuned[1] is not None:
        raise GridhopError(f"{word!r:.20} is not a band")
    return tuned[0]


def web_address(text: str) -> str:
    """Empty for none."""
    if _is_off(text):
        return ""
    if not _WEB_ADDRESS.fullmatch(text.strip()):
        raise GridhopError("it must start with https:// or http://, and have no blanks")
    return text.strip()


def _is_off(text: str) -> bool:
    return text.strip().lower() in ("", "none")


def _call(text: str) -> str:
    return text and parse_call(text)


def _gps(spec: str) -> str:
    check_spec(spec)
    return spec


def _address(usual_port: int) -> Callable[[str], Address | None]:
    return lambda text: None if _is_off(text) else parse_address(text, usual_port)


def _rigctld(text: str) -> Address:
    return parse_address(text, 4532)


def _argument(text: str) -> str:
    """No shell reads it, so nothing else would expand ~/."""
    if "\0" in text:
        raise GridhopError("it has a zero byte")
    return os.path.expanduser(text) if text.startswith("~/") else text


def _serial_port(text: str) -> str:
    return "" if _is_off(text) else text


def _folder(text: str) -> Path | None:
    return Path(os.path.expanduser(text)) if text else None


def _file(text: str) -> Path | None:
    """A relative one starts at the settings file."""
    return config_folder() / os.path.expanduser(text) if text else None


def _check_transverter(row: dict[str, Any]) -> None:
    if not 0 < row["offset_mhz"] < 1e6:
        raise GridhopError("it must be above 0, and below the band")
    Transverters({row["band"]: round(row["offset_mhz"] * 1e6)})


def _server(key: str, label: str, program: str, usual_port: int, finding: str = "") -> Setting:
    expected = f"HOST:PORT of {program}, usually 127.0.0.1:{usual_port}"
    return Setting("devices", key, label, "", expected, _address(usual_port), finding=finding or key, flag="HOST:PORT")


def _spot_service(name: str, address: str) -> Setting:
    expected = "the service's address"
    return Setting(
        "spots", name.lower(), f"{name} spots", False, expected, web_address, finding=f"{name} spots", when_true=address
    )


_GPS_SOURCES = "gpsd://HOST:PORT, serial:DEVICE, replay:FILE or none"
GPS = Setting("devices", "gps", "GPS", "gpsd", _GPS_SOURCES, _gps, finding="GPS", flag="SOURCE")

SECTIONS = (
    Section(
        "Station",
        (
            Setting(
                "station", "call", "Call", "", "a call", _call, hint="your own, such as K1ABC. New logs begin with it"
            ),
            Setting("station", "bands", "Bands on board", (), 'bands such as "6m", "144" or "1.2G"', parse_band),
            Setting("station", "name", "Name", (), hint="yours, for the headers of a log that you send in"),
            Setting("station", "email", "Email", (), hint="where a contest's sponsor can reach you"),
            Setting("station", "location", "Location", (), "a state, a section or DX"),
            Setting("station", "club", "Club", (), hint="its full name, if your score counts for one"),
            Setting("station", "address", "Address", (), is_prose=True),
        ),
    ),
    Section(
        "Devices",
        (
            GPS,
            _server("rig", "Rig", "rigctld", 4532),
            Setting(
                "devices",
                "on_band_change",
                "At a band change",
                (),
                "a program and its arguments, in which {band} is the band",
                _argument,
                finding="relays",
                is_command=True,
                is_prose=True,
            ),
            _server("rotator", "Rotator", "rotctld", 4533),
            _server("wsjtx", "WSJT-X", "WSJT-X's UDP server", 2237, "WSJT-X"),
            _server("fldigi", "fldigi", "fldigi", 7362),
        ),
    ),
    Section(
        "Rigs",
        (
            Setting(
                "rigs", "address", "Address", "", "HOST:PORT of its rigctld", _rigctld, finding="rig", required=True
            ),
            Setting(
                "rigs",
                "bands",
                "Bands",
                (),
                'its bands and its transverters\', such as "144" and "1.2G"',
                parse_band,
                required=True,
            ),
        ),
        TomlLayout.TABLES,
        noun="rig",
    ),
    Section(
        "Transverters",
        (
            Setting("transverters", "band", "Band", "", 'a band such as "23cm" or "10G"', parse_band, required=True),
            Setting("transverters", "offset_mhz", "Offset, MHz", 0.0, "MHz on the air, less the rig's", required=True),
        ),
        TomlLayout.PAIRS,
        noun="transverter",
        expected='a band and its offset in MHz, as in "23cm" = 1152',
        check=_check_transverter,
    ),
    Section(
        "CW",
        (
            Setting("devices", "wpm", "Speed, wpm", 24, limits=(MIN_WPM, MAX_WPM), hint="how fast the keyer sends"),
            Setting(
                "messages",
                "enter_sends",
                "Enter sends",
                False,
                hint="whether Enter sends the next CW message as well as logging",
            ),
            Setting(
                "devices",
                "winkeyer",
                "WinKeyer",
                "",
                "a WinKeyer's serial port",
                _serial_port,
                finding="keyer",
                flag="DEVICE",
            ),
            Setting("winkeyer", "ptt", "PTT", _KEYER.ptt, hint="whether the WinKeyer switches the rig to transmit"),
            Setting(
                "winkeyer",
                "lead_in_ms",
                "Lead-in, ms",
                _KEYER.lead_in_ms,
                limits=(0, LONGEST_DELAY_MS),
                hint="the wait between PTT and the first dot",
            ),
            Setting(
                "winkeyer",
                "tail_ms",
                "Tail, ms",
                _KEYER.tail_ms,
                limits=(0, LONGEST_DELAY_MS),
                hint="how long PTT stays on after the last dot",
            ),
            Setting("winkeyer", "paddles", "Paddles", _KEYER.paddles, choices=tuple(PADDLES)),
            Setting(
                "winkeyer",
                "swap_paddles",
                "Swap paddles",
                _KEYER.swap_paddles,
                hint="whether dots and dashes change sides",
            ),
            Setting(
                "winkeyer",
                "key_port",
                "Key port",
                _KEYER.key_port,
                limits=(1, 2),
                hint="which of the WinKeyer's outputs keys the rig",
            ),
            Setting(
                "winkeyer", "sidetone", "Sidetone", _KEYER.sidetone, hint="whether the WinKeyer sounds its own tone"
            ),
        ),
    ),
    Section(
        "Spots",
        (
            Setting(
                "devices",
                "cluster",
                "DX cluster",
                "",
                "HOST:PORT of a DX cluster's node",
                _address(7300),
                finding="cluster",
                flag="HOST:PORT",
            ),
            Setting(
                "spots", "cluster_login", "Cluster login", "", "a call with no slash, such as K1ABC-2", parse_login
            ),
            Setting("spots", "cluster_password", "Password", "", "one line of text", parse_password, secret=True),
            _spot_service("POTA", POTA_ADDRESS),
            _spot_service("WWFF", WWFF_ADDRESS),
            Setting(
                "spots",
                "minutes",
                "Keep, minutes",
                _SPOTS.minutes,
                limits=(1, 240),
                hint="how long a spot stays in the list",
            ),
            Setting(
                "spots",
                "within_km",
                "Spotter, km",
                _SPOTS.within_km,
                limits=(0, 20_000),
                hint="how near to you a spotter must be, or 0 for any",
            ),
            Setting("spots", "ring", "Ring for a mult", _SPOTS.ring, hint="whether the spot of a new multiplier rings"),
        ),
    ),
    Section(
        "APRS",
        (
            Setting(
                "devices",
                "kiss",
                "KISS TNC",
                "",
                f"HOST:PORT of a KISS TNC, usually 127.0.0.1:{aprs_setup.KISS_PORT}, or serial:DEVICE@BAUD",
                aprs_setup.parse_tnc,
                finding="TNC",
                flag="HOST:PORT",
            ),
            Setting(
                "devices",
                "aprs_is",
                "APRS-IS",
                "",
                f"HOST:PORT of an APRS-IS server, usually on port {aprs_setup.APRS_IS_PORT}",
                _address(aprs_setup.APRS_IS_PORT),
                finding="APRS-IS",
                flag="HOST:PORT",
            ),
            Setting("aprs", "passcode", "Passcode", "", "up to five digits", aprs_setup.parse_passcode, secret=True),
            Setting("aprs", "call", "APRS call", "", "a call and SSID, such as K1ABC-9", aprs_setup.parse_aprs_call),
            Setting("aprs", "path", "Path", ",".join(_APRS.path), "digipeaters, or none", aprs_setup.parse_path),
            Setting("aprs", "symbol", "Symbol", _APRS.symbol, choices=("auto", *aprs_setup.SYMBOLS)),
            Setting(
                "aprs",
                "radius_km",
                "Radius, km",
                _APRS.radius_km,
                limits=(0, 1000),
                hint="how far around APRS-IS tells you of others",
            ),
        ),
    ),
    Section(
        "Screen",
        (
            Setting("screen", "theme", "Theme", "dark", choices=("dark", "sunlight", "night")),
            Setting("screen", "units", "Units", "km", choices=("km", "miles")),
            Setting("screen", "bell", "Bell", True, hint="whether warnings and new grids ring"),
        ),
    ),
    Section(
        "Files",
        (
            Setting("files", "log_folder", "Log folder", "", "a folder for new logs", _folder, finding="logs"),
            Setting(
                "files",
                "backup_folder",
                "Backups",
                "",
                "a second place for backups, such as a USB stick",
                lambda text: None if text == "none" else _folder(text),
                finding="backups",
                flag="FOLDER",
            ),
            Setting("files", "call_history", "Call history", (), "files in N1MM's format", _file, finding="history"),
            Setting("files", "call_list", "Call list", (), "files in place of MASTER.SCP", _file, finding="calls"),
        ),
    ),
)
SETTINGS = tuple(setting for section in SECTIONS if section.layout is TomlLayout.ONCE for setting in section.settings)
