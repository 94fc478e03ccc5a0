"""Ten times the points: `gridhop plan --route` on routes of 10,000 and 100,000."""

import json
import math
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from figures import BenchmarkError, Figure

_GRIDHOP = (sys.executable, "-m", "gridhop")
_POINTS_A_DEGREE = 2500  # one every 44 m, as map programs give them


def measure(scratch: Path) -> Iterator[Figure]:
    log = scratch / "rove.gridhop"
    subprocess.run([*_GRIDHOP, "new", log, "--contest", "cq-vhf-ssbcw", "--call", "K1ABC/R"], capture_output=True)
    before_s, large_s, after_s = (_route_s(log, points) for points in (10_000, 100_000, 10_000))
    yield Figure("A route of 100,000 points", "s", large_s, (before_s + after_s) / 2, "10,000", most_ratio=12)


def _route_s(log: Path, points: int) -> float:
    """A winding road north, which enters a new square at each degree."""
    positions = ((20.5 + n / _POINTS_A_DEGREE, -99 + math.sin(n / 50) / 100) for n in range(points))
    rows = "\n".join(f'<rtept lat="{lat:.6f}" lon="{lon:.6f}"><ele>100</ele></rtept>' for lat, lon in positions)
    (route := log.with_name("route.gpx")).write_text(f"<gpx><rte>{rows}</rte></gpx>")
    started_s = time.perf_counter()
    done = subprocess.run([*_GRIDHOP, "plan", log, "--route", route, "--json"], capture_output=True, text=True)
    seconds = time.perf_counter() - started_s
    if done.returncode or len(json.loads(done.stdout)["crossings"]) != points // _POINTS_A_DEGREE + 1:
        raise BenchmarkError(f"the route's grids were not all listed: {done.stderr}")
    return seconds
