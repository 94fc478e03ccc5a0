"""The settings for spots. It is apart from the clients, which are loaded only when they are turned on."""

import re
from dataclasses import dataclass, field

from ..errors import GridhopError

POTA_ADDRESS = "https://api.pota.app"
WWFF_ADDRESS = "https://spots.wwff.co"


@dataclass(frozen=True, slots=True)
class SpotSetup:
    cluster_login: str = ""  # with none, the log's home call
    cluster_password: str = field(default="", repr=False)
    pota: str = ""
    wwff: str = ""
    minutes: int = 30
    within_km: int = 0  # of the spotter; zero for any distance
    ring: bool = True


def parse_login(text: str) -> str:
    login = text.strip().upper()
    if login and not re.fullmatch("[A-Z0-9]{3,12}(-[0-9]{1,2})?", login):
        raise GridhopError("nodes take only letters and digits, and perhaps a dash and a number")
    return login


def parse_password(text: str) -> str:
    if not text.isprintable() or len(text) > 100:
        raise GridhopError("it is too long, or has a control character")
    return text
