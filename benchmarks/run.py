"""Measures gridhop beside TLF and other references, and prints one table. It needs Linux.

python benchmarks/run.py [PART...]

The exit status is 1 if a figure is missed or a part can't be measured.
"""

import argparse
import compileall
import gc
import os
import sys
import time
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from figures import BenchmarkError, Figure, table
from needs import CALL_HISTORY, LARGE_LOG, MASTER_SCP, RAM_DISK, ROOT, lacking

_STATION = (MASTER_SCP, "gpsd", "rigctld", "rotctld")
# Each part is the module of that name, and needs these programs and files.
_PARTS: dict[str, tuple[str | Path, ...]] = {
    "keys": (*_STATION, "tlf", CALL_HISTORY),
    "enter": (*_STATION, RAM_DISK),
    "idle": (*_STATION, "tlf"),
    "start": _STATION,
    "rove": _STATION,
    "score": (LARGE_LOG,),
    "scale": _STATION,
    "link": (*_STATION, "ssh", "sshd"),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", metavar="PART", nargs="*", help=f"{', '.join(_PARTS)}; default: all")
    parts = parser.parse_args().parts or list(_PARTS)
    if unknown := [part for part in parts if part not in _PARTS]:
        parser.error(f"there is no part {unknown[0]!r}; choose from {', '.join(_PARTS)}")
    sys.path.append(str(ROOT / "tests"))
    _compile_gridhop()
    gc.disable()  # a collection here would count against the program being timed
    figures: list[Figure] = []
    failed = []
    for part in parts:
        started_s = time.monotonic()
        try:
            figures += _measure(part)
            print(f"{part}: done in {time.monotonic() - started_s:.0f} s", file=sys.stderr)
        except (BenchmarkError, AssertionError) as error:  # the tests' helpers assert
            print(f"{part}: {error}", file=sys.stderr)
            failed.append(part)
        gc.collect()
    print(table(figures))
    if failed:
        print(f"Not measured: {', '.join(failed)}")
    return int(bool(failed) or any(figure.is_missed for figure in figures))


def _measure(part: str) -> list[Figure]:
    if missing := lacking(_PARTS[part]):
        raise BenchmarkError(f"needs {'; '.join(missing)}")
    with TemporaryDirectory() as scratch:
        os.environ["GRIDHOP_HOME"] = scratch
        return list(import_module(part).measure(Path(scratch)))


def _compile_gridhop() -> None:
    """As installing it would: the references are compiled, and Python may have been told to keep no bytecode."""
    for package in (ROOT / "__init__.py", *ROOT.glob("*/__init__.py")):
        compileall.compile_dir(package.parent, maxlevels=0, quiet=1)


if __name__ == "__main__":
    sys.exit(main())
