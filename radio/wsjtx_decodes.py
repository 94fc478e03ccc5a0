"""Who WSJT-X has heard lately."""

import re
from dataclasses import dataclass

from ..contests.amateur.calls import signs_rover
from ..gps.locator import is_grid

RECENT_S = 300.0
MAX_DECODES = 500
MAX_GRIDS = 5000
ROVER_STAYS_S = 900.0  # after that, the grid that a rover sent says nothing of where it is

_CALL = re.compile(r"(?:[A-Z0-9]{1,4}/)?[A-Z0-9]{0,2}[A-Z][0-9]{1,4}[A-Z][A-Z0-9]{0,5}(?:/[A-Z0-9]{1,4})?")
_DECODER_NOTES = re.compile(r"(?:\s+(?:\?|[AQ][0-9*]{1,2}))+$")


@dataclass(frozen=True, slots=True)
class Decode:
    """`at_s` is on the clock of time.monotonic. `grid` is "" until the station has sent one."""

    call: str
    grid: str
    band: str
    mode: str
    snr_db: int
    at_s: float


def sender_of(message: str) -> tuple[str, str] | None:
    """The call that sent a standard message, and its grid or "". None for free text."""
    words = [word.strip("<>") for word in _DECODER_NOTES.sub("", message[:80]).split()]
    if len(words) > 2 and words[0] == "CQ" and not _CALL.fullmatch(words[1]):
        del words[1]  # CQ TEST, CQ DX, CQ 290
    if len(words) < 2 or not _CALL.fullmatch(words[1]):
        return None
    if words[0] not in ("CQ", "QRZ", "DE", "...") and not _CALL.fullmatch(words[0]):
        return None
    return words[1], words[-1] if len(words) > 2 and is_grid(words[-1]) else ""


class Heard:
    def __init__(self) -> None:
        self._decodes: dict[tuple[str, str], Decode] = {}  # both are kept oldest first
        self._grids: dict[str, tuple[str, float]] = {}  # each with when it was sent

    def add(self, call: str, grid: str, band: str, mode: str, snr_db: int, now_s: float) -> None:
        remembered, sent_s = self._grids.pop(call, ("", now_s))
        remembered = "" if signs_rover(call) and now_s - sent_s > ROVER_STAYS_S else remembered
        self._grids[call] = (grid, now_s) if grid else (remembered, sent_s)
        self._decodes.pop((call, band), None)
        self._decodes[call, band] = Decode(call, grid or remembered, band, mode, snr_db, now_s)
        if len(self._grids) > MAX_GRIDS:
            del self._grids[next(iter(self._grids))]
        if len(self._decodes) > MAX_DECODES:
            del self._decodes[next(iter(self._decodes))]

    def recent(self, now_s: float) -> tuple[Decode, ...]:
        """The newest first."""
        return tuple(decode for decode in reversed(self._decodes.values()) if now_s - decode.at_s < RECENT_S)
