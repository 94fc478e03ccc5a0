"""Measures gridhop beside TLF and other references, and prints one table. It needs Linux.

With no argument it runs every part. Name a part to run that alone, or PART:CASE for one of its rows.
The exit status is 1 if a figure is missed or a part can't be measured.
"""

import argparse
import compileall
import gc
import os
import platform
import sys
import time
from functools import partial
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from figures import BenchmarkError, Figure, settled, table
from needs import CALL_HISTORY, LARGE_LOG, MASTER_SCP, RAM_DISK, ROOT, lacking

_STATION = (MASTER_SCP, "gpsd", "rigctld", "rotctld")
# Each part is the module of that name, and needs these programs and files. One with CASES can run any of them alone.
_PARTS: dict[str, tuple[str | Path, ...]] = {
    "echo": (*_STATION, "tlf"),
    "changes": (*_STATION, RAM_DISK),
    "large": _STATION,
    "keys": (*_STATION, "tlf", CALL_HISTORY),
    "spots": _STATION,
    "enter": (*_STATION, RAM_DISK),
    "idle": (*_STATION, "tlf"),
    "start": _STATION,
    "lists": _STATION,
    "logbook": _STATION,
    "browsing": (MASTER_SCP,),
    "rove": _STATION,
    "score": (LARGE_LOG,),
    "scale": _STATION,
    "route": (),
    "link": (*_STATION, "ssh", "sshd"),
    "screens": ("ssh", "sshd"),
}


def main() -> int:
    sys.path.append(str(ROOT / "tests"))
    modules = {part: import_module(part) for part in _PARTS}
    choices = {part: [part, *(f"{part}:{case}" for case in getattr(modules[part], "CASES", ()))] for part in _PARTS}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="parts:\n" + "\n".join(f"  {'  '.join(names)}" for names in choices.values()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", metavar="PART[:CASE]", nargs="*")
    parts = parser.parse_args().parts or list(_PARTS)
    if unknown := [part for part in parts if part not in choices.get(part.partition(":")[0], ())]:
        parser.error(f"there is no {unknown[0]!r}; --help lists the parts")
    print(_machine(), flush=True)
    _compile_gridhop()
    gc.disable()  # a collection here would count against the program being timed
    figures: list[Figure] = []
    failed = []
    for part in parts:
        started_s = time.monotonic()
        try:
            name, _, case = part.partition(":")
            figures += settled(partial(_measure, modules[name], case))
            print(f"{part}: done in {time.monotonic() - started_s:.0f} s", file=sys.stderr)
        except (BenchmarkError, AssertionError) as error:  # the tests' helpers assert
            print(f"{part}: {error}", file=sys.stderr)
            failed.append(part)
        gc.collect()
    print(table(figures))
    if failed:
        print(f"Not measured: {', '.join(failed)}")
    return int(bool(failed) or any(figure.is_missed for figure in figures))


def _machine() -> str:
    python = f"Python {platform.python_version()} from {Path(sys.executable).resolve()}, Textual {version('textual')}"
    return f"{python}; {os.cpu_count()} cores of {platform.machine()}, with a load of {os.getloadavg()[0]:.1f}"


def _measure(part: ModuleType, case: str) -> list[Figure]:
    if missing := lacking(_PARTS[part.__name__]):
        raise BenchmarkError(f"needs {'; '.join(missing)}")
    with TemporaryDirectory() as scratch:
        os.environ["GRIDHOP_HOME"] = scratch
        return list(part.measure(Path(scratch), [case]) if case else part.measure(Path(scratch)))


def _compile_gridhop() -> None:
    """As installing it would: the references are compiled, and Python may have been told to keep no bytecode."""
    compileall.compile_dir(ROOT, maxlevels=0, quiet=1)
    for package in ROOT.glob("*/__init__.py"):
        compileall.compile_dir(package.parent, quiet=1)


if __name__ == "__main__":
    sys.exit(main())
