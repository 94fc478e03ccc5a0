"""Places near the corner at 42 N, 72 W: FN31 lies south-west of it, FN32 north-west, FN41 and FN42 east."""

import math
from datetime import UTC, datetime

from gridhop.gps.locator import Position

DEGREE_M = 111_195  # 40,030 km round the globe, over 360
NOON = datetime(2027, 7, 17, 12, tzinfo=UTC)


def place(north_m, east_m=-40_000):
    """So many metres from the corner; unless told, well along the line between FN31 and FN32."""
    return Position(42 + north_m / DEGREE_M, -72 + east_m / (DEGREE_M * math.cos(math.radians(42))))
