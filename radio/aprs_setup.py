"""What the settings say about APRS. The rest of it is imported only where a link is turned on."""

import re
from dataclasses import dataclass, field

from ..contests.amateur.calls import home_call
from ..errors import GridhopError
from .link import Address, parse_address

KISS_PORT, APRS_IS_PORT = 8001, 14580
AX25_ADDRESS = re.compile(r"[A-Z0-9]{1,6}(?:-(?:[1-9]|1[0-5]))?")
LONGEST_NAME = 9  # on APRS-IS, and as the addressee of a message
SYMBOLS = {"car": "/>", "truck": "/k", "van": "/v", "walker": "/[", "house": "/-"}

_MOST_DIGIPEATERS = 3


@dataclass(frozen=True, slots=True)
class SerialTnc:
    device: str
    baud: int = 9600

    def __str__(self) -> str:
        return self.device


@dataclass(frozen=True, slots=True)
class AprsSetup:
    call: str = ""
    passcode: str = field(default="", repr=False)
    path: tuple[str, ...] = ("WIDE1-1", "WIDE2-1")
    symbol: str = "auto"
    radius_km: int = 200
    usual_call: str = ""  # from [station], for trying a link with no log open

    def name(self, log_call: str, *, rover: bool) -> str:
        """Ours on APRS, where a call has no prefix or /R. By custom -9 is a car and -7 is on foot."""
        name = f"{home_call(log_call)}-{9 if rover else 7}"
        return self.call or (name if len(name) <= LONGEST_NAME else home_call(log_call))

    def symbol_for(self, *, rover: bool) -> str:
        return SYMBOLS.get(self.symbol) or SYMBOLS["car" if rover else "walker"]


def parse_tnc(text: str) -> Address | SerialTnc | None:
    text = text.strip()
    if text.lower() in ("", "none"):
        return None
    if not (found := re.fullmatch(r"(?i)(?:serial:|(?=/|COM[0-9]+(?:@|$)))([^@]*)(?:@(.*))?", text)):
        return parse_address(text, KISS_PORT)
    baud = "9600" if found[2] is None else found[2]
    if not (found[1] and re.fullmatch(r"[1-9][0-9]{2,6}", baud)):
        raise GridhopError(f"{text[:60]!r} is not a serial port: write it as serial:/dev/ttyUSB0@9600")
    return SerialTnc(found[1], int(baud))


def parse_aprs_call(text: str) -> str:
    name = text.strip().upper().removesuffix("-0")
    if name and not (len(name) <= LONGEST_NAME and re.fullmatch(r"[A-Z0-9]{3,}(?:-(?:[1-9]|1[0-5]))?", name)):
        raise GridhopError("it has at most 9 characters, no slash, and an SSID from 1 to 15")
    return name


def parse_passcode(text: str) -> str:
    text = text.strip()
    if not re.fullmatch(r"[0-9]{0,5}|-1", text):
        raise GridhopError("it is a number of up to five digits")
    return "" if text == "-1" else text


def parse_path(text: str) -> tuple[str, ...]:
    path = tuple(name.removesuffix("-0") for name in text.upper().replace(",", " ").split() if name != "NONE")
    if len(path) > _MOST_DIGIPEATERS or not all(map(AX25_ADDRESS.fullmatch, path)):
        raise GridhopError(f"it has at most {_MOST_DIGIPEATERS} names, each of up to 6 characters and an SSID")
    return path
