"""The demo's spots, which come from no network."""

from datetime import datetime, timedelta
from functools import lru_cache

from ..radio.spot import Spot, SpotSource

_HEARD = (
    ("W1XX", "6m", 50_135, "FN42", "cq contest"),
    ("K1QQ", "6m", 50_160, "FN43", "loud"),
    ("W3ZZ", "6m", 50_313, "FN20", "FT8"),
    ("N2YY", "2m", 144_205, "FN30", "beaming north"),
    ("KB1XYZ/R", "2m", 144_240, "FN33", "for an hour"),
)


def demo_spots(now: datetime) -> tuple[Spot, ...]:
    return _as_of(now.replace(minute=now.minute // 10 * 10, second=0, microsecond=0))


@lru_cache(maxsize=1)
def _as_of(time: datetime) -> tuple[Spot, ...]:
    """Too old to ring, which would draw a newcomer's eye from the demo's own prompt."""
    return tuple(
        Spot(
            call, time - timedelta(minutes=6 + number), SpotSource.CLUSTER, band, khz * 1000, locator=grid, comment=say
        )
        for number, (call, band, khz, grid, say) in enumerate(_HEARD)
    )
