"""Times `gridhop judge` on a generated contest and on a tenth of it, and checks what it removes.

python benchmarks/judge.py [--logs 2000] [--runs 3]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from support.generated_contest import removals_in, write_contest

CONTEST = "cq-wpx-rtty"
QSOS_PER_LOG = 500


class Run(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float


def judge_once(folder: Path) -> Run:
    """The whole command, from starting Python to the last report."""
    command = [sys.executable, "-m", "gridhop", "judge", folder / "logs", "--contest", CONTEST, "--json"]
    with (folder / "results.json").open("w") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            [*command, "-o", folder / "out"],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "GRIDHOP_HOME": str(folder / "home")},
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("gridhop judge failed")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folders = {logs: Path(scratch, str(logs)) for logs in (args.logs // 10, args.logs)}
        planted = {}
        # In another process: a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            for logs, folder in folders.items():
                (folder / "logs").mkdir(parents=True)
                planted[logs] = pool.submit(write_contest, folder / "logs", CONTEST, logs, QSOS_PER_LOG).result()
        # The two sizes take turns, so that a busy spell slows both.
        rounds = [[judge_once(folder) for folder in folders.values()] for _ in range(args.runs)]
        small, large = (Run(*map(median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True))
        for (logs, folder), run in zip(folders.items(), (small, large), strict=True):
            expected = planted[logs].removals
            found = removals_in(json.loads((folder / "results.json").read_text()))
            print(f"{logs:,} logs, {planted[logs].qsos:,} QSOs: ", end="")
            print(f"{run.wall_s:.1f} s, {run.cpu_s:.1f} s of CPU, {run.peak_mb:,.0f} MB")
            print(f"  {(found & expected).total():,} of {expected.total():,} planted removals have the right reason")
            print(f"  other removals: {dict(Counter(key[-1] for key in (found - expected).elements())) or 'none'}")
    print(
        f"Ten times the work: {large.wall_s / small.wall_s:.1f} x the time, {large.cpu_s / small.cpu_s:.1f} x the CPU"
    )


if __name__ == "__main__":
    main()
