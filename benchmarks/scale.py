"""Ten times the QSOs: whole commands on logs of 10,000 and 100,000."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from figures import BenchmarkError, Figure
from made_up import WPX
from shack import Shack, devices, make_shack, seconds_of
from start import scored_s

CASES = ("open", "score", "import", "export")


def measure(scratch: Path, cases: Sequence[str] = CASES) -> Iterator[Figure]:
    jobs = dict(zip(CASES, (_open_s, _score_s, _import_s, _export_s), strict=True))
    small, large = (make_shack(scratch, WPX, qsos) for qsos in (10_000, 100_000))
    for case in cases:
        before_s, large_s, after_s = map(jobs[case], (small, large, small))
        yield Figure(f"{case.title()} 100,000 QSOs", "s", large_s, (before_s + after_s) / 2, "10,000", most_ratio=12)


def _open_s(shack: Shack) -> float:
    with devices(shack):
        return scored_s(shack)


def _score_s(shack: Shack) -> float:
    return seconds_of(shack.command("score", shack.log))


def _import_s(shack: Shack) -> float:
    empty = shack.home / "empty.gridhop"
    shack.new_log(empty)
    seconds = seconds_of(shack.command("import", empty, shack.cabrillo))
    empty.unlink()
    return seconds


def _export_s(shack: Shack) -> float:
    exported = shack.home / "exported.cbr"
    seconds = seconds_of(shack.command("export", shack.log, "-o", exported))
    if exported.read_text().count("\nQSO:") != len(shack.contacts):
        raise BenchmarkError("the export lacks some of the QSOs that were imported")
    exported.unlink()
    return seconds
