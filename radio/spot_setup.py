"""The settings for spots. It is apart from the clients, which are loaded only when they are turned on."""

from dataclasses import dataclass, field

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
