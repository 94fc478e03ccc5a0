"""What `doctor` and Set-up try of the links for spots. Neither logs in or posts."""

from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial

from ..radio.cluster import Cluster
from ..radio.spot import SpotSource
from ..station.equipment import Equipment
from ..station.park_spots import ParkSpots
from .findings import Probe, link_probe


def spot_probes(equipment: Equipment) -> Iterator[Probe]:
    """A second login would throw off the first, and that may be on another computer, where no lock shows it."""
    if node := equipment.cluster:
        yield link_probe("cluster", node, partial(Cluster, node, "", "", _now), lock="cluster")
    for source, site in ((SpotSource.POTA, equipment.spots.pota), (SpotSource.WWFF, equipment.spots.wwff)):
        if site:
            yield link_probe(f"{source} spots", site, partial(ParkSpots, source, site, _now), lock=source.value)


def _now() -> datetime:
    return datetime.now(UTC)
