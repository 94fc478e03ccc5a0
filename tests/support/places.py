"""Places near the corner at 42 N, 72 W: FN31 lies south-west of it, FN32 north-west, FN41 and FN42 east."""

import math
from datetime import UTC, datetime

from gridhop.gps.locator import Position

DEGREE_M = 111_195  # 40,030 km round the globe, over 360
NOON = datetime(2027, 7, 17, 12, tzinfo=UTC)


def place(north_m, east_m=-40_000):
    """So many metres from the corner; unless told, well along the line between FN31 and FN32."""
    return Position(42 + north_m / DEGREE_M, -72 + east_m / (DEGREE_M * math.cos(math.radians(42))))


class Drift:
    """A receiver's slow error in metres north and east: each is normal, and forgets its past in `tau_s`."""

    def __init__(self, chance, tau_s, sigma_m=15):
        self._chance, self._kept = chance, math.exp(-1 / tau_s)
        self._step_m = sigma_m * math.sqrt(1 - self._kept**2)
        self._now = (chance.gauss(0, sigma_m), chance.gauss(0, sigma_m))

    def step(self):
        """One second on."""
        self._now = tuple(self._kept * each + self._chance.gauss(0, self._step_m) for each in self._now)
        return self._now
