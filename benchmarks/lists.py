"""With summit and park lists of full size: taking them in, searching them, and what they cost the logger."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from datetime import date
from functools import partial
from pathlib import Path
from statistics import median

from figures import BenchmarkError, Figure, fastest
from loggers import open_gridhop
from made_up import ROVER, callers
from made_up_lists import SIZES, positions, reference_of, write_lists
from shack import GRIDHOP, HILLTOP, devices, make_shack
from start import first_key_s
from typist import Typist, take_turns_by_key

from gridhop.gps.locator import Position, distance_m
from gridhop.places.directory import Directory
from gridhop.places.index import index_path

CASES = ("search", "logger")

_DAY, _COUNT = date(2027, 6, 1), 20
_TRIES, _STARTS, _QSOS = 3, 15, 40


def measure(scratch: Path, cases: Sequence[str] = CASES) -> Iterator[Figure]:
    yield from _update(write_lists(scratch))
    if (sizes := {programme: Directory().size(programme) for programme in SIZES}) != SIZES:
        raise BenchmarkError(f"the lists hold {sizes}, not {SIZES}")
    if "search" in cases:
        yield from _search(Directory())
    if "logger" in cases:
        yield from _logger(scratch)


def _update(files: list[Path]) -> Iterator[Figure]:
    started_s = time.perf_counter()
    with subprocess.Popen([*GRIDHOP, "update", *files], stdout=subprocess.DEVNULL) as process:
        usage = os.wait4(process.pid, 0)[2]
    name = f"Update from {sum(path.stat().st_size for path in files) / 1e6:.0f} MB of lists"
    yield Figure(name, "s", time.perf_counter() - started_s)
    yield Figure(f"{name}: most memory", "MB", usage.ru_maxrss * 1024 / 1e6)
    yield Figure(f"{name}: on disk", "MB", sum(index_path(programme).stat().st_size for programme in SIZES) / 1e6)


def _search(directory: Directory) -> Iterator[Figure]:
    in_force = (at for name, size in SIZES.items() for number, at in enumerate(positions(size, name)) if number % 20)
    expected_m = sorted(distance_m(HILLTOP, at) for at in in_force)[:_COUNT]
    if [near.distance_m for near in directory.nearby(HILLTOP, _DAY, _COUNT)] != expected_m:
        raise BenchmarkError("nearby does not give the places that trying them all gives")
    world = (Position(lat, lon) for lat in range(-90, 91, 30) for lon in range(-180, 180, 30))
    times_ms = [_ms(partial(directory.nearby, here, _DAY, _COUNT)) for here in (*positions(60, "here"), *world)]
    yield Figure(f"The nearest {_COUNT} of {sum(SIZES.values()):,} places, median", "ms", median(times_ms), most=50)
    yield Figure("The same, from the worst position", "ms", max(times_ms), most=50)
    references = [reference_of(name, number) for name, size in SIZES.items() for number in range(0, size, 997)]
    if not all(map(directory.find, references)):
        raise BenchmarkError("a listed reference is not found")
    yield Figure("A place by its reference", "ms", median(_ms(partial(directory.find, r)) for r in references), most=1)


def _ms(work: Callable[[], object]) -> float:
    times_ms = []
    for _ in range(_TRIES):
        started_s = time.perf_counter()
        work()
        times_ms.append(1000 * (time.perf_counter() - started_s))
    return median(times_ms)


def _logger(scratch: Path) -> Iterator[Figure]:
    shacks = [make_shack(scratch, ROVER, 300) for _ in range(2)]
    for programme in SIZES:
        shutil.copy(index_path(programme), shacks[0].home)
    with devices(shacks[0]), devices(shacks[1]):
        rounds = [[first_key_s(shack.command("run", shack.log)) for shack in shacks] for _ in range(_STARTS)]
    with ExitStack() as stack:
        calling = callers(ROVER, shacks[0].contacts, _QSOS)
        typists = [Typist(stack.enter_context(open_gridhop(shack)), calling) for shack in shacks]
        for typist, shown in zip(typists, ("─ Nearby", "no lists"), strict=True):
            typist.logger.terminal.type(":summit G/LD-001\r:nearby\r")
            typist.logger.terminal.expect(shown)
        take_turns_by_key(typists)
        pairs = {
            ("Start to first key", "s"): fastest(rounds),
            ("Hurried echo, median", "ms"): [typist.median_echo_ms for typist in typists],
            ("Memory", "MB"): [typist.logger.terminal.resident_mb for typist in typists],
        }
    for (name, unit), (with_lists, without) in pairs.items():
        yield Figure(f"{name}: with the lists", unit, with_lists, without, "without", most_ratio=1.05)
