"""From Enter to the QSO shown as logged. The logs are on a RAM disk, where the sync is made but takes no time."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from figures import Figure
from loggers import LARGE, SMALL, open_gridhop
from made_up import DISTANCE, ROVER, WPX, Contest, callers
from needs import RAM_DISK
from shack import make_shack
from timed_terminal import Size
from typist import Typist, take_turns

_QSOS = 11
_ALLOWED_MS = 20
_THE_SAME = 1.25  # what noise can do to a median of so few


def measure(scratch: Path) -> Iterator[Figure]:
    with TemporaryDirectory(dir=RAM_DISK) as ram, ExitStack() as stack:

        def seat(contest: Contest, qsos: int, size: Size, folder: Path = Path(ram)) -> Typist:
            shack = make_shack(folder, contest, qsos)
            return Typist(stack.enter_context(open_gridhop(shack, size)), callers(contest, shack.contacts, _QSOS))

        short, long = seat(WPX, 100, SMALL), seat(WPX, 10_000, SMALL)
        cases = {
            "100 QSOs, 80x24": short,
            "10,000 QSOs, 80x24": long,
            "10,000 QSOs, 132x43": seat(WPX, 10_000, LARGE),
            "rover, 80x24": seat(ROVER, 1000, SMALL),
            "distance, 132x43": seat(DISTANCE, 1000, LARGE),
            "rover, 132x43": seat(ROVER, 1000, LARGE),
        }
        on_disk = seat(WPX, 10_000, SMALL, scratch)
        take_turns([*cases.values(), on_disk])
    for case, typist in cases.items():
        echo_ms = typist.median_echo_ms
        yield Figure(f"Enter: {case}", "ms", median(typist.enters_ms), echo_ms, "echo", most=echo_ms + _ALLOWED_MS)
    short_ms, long_ms = median(short.enters_ms), median(long.enters_ms)
    yield Figure("Enter: 10,000 QSOs against 100", "ms", long_ms, short_ms, "100 QSOs", most_ratio=_THE_SAME)
    yield Figure("Enter with the disk's sync", "ms", median(on_disk.enters_ms), long_ms, "without")
