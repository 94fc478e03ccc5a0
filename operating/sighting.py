"""Word of where a rover is. Each source of such word gives these, and `rovers.py` weighs them."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Sighting:
    call: str  # as it would be logged: K2XX/R
    locator: str  # of four or six characters
    time: datetime  # when it was there; for a planned stop, when that begins
    source: str  # one word for the screen, such as APRS
    until: datetime | None = None  # only a planned stop has an end
    is_copied: bool = False  # on the air, in a QSO of ours
