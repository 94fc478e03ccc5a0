"""The echo in hurried typing, the verdict, bytes and memory, beside TLF."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import mean, median

from figures import BenchmarkError, Figure
from loggers import open_gridhop, open_tlf
from made_up import ROVER, WPX, Contact, callers, prefix_of
from needs import CALL_HISTORY
from shack import make_shack
from typist import Typist, take_turns

_QSOS = 40  # over 300 echoes


def measure(scratch: Path) -> Iterator[Figure]:
    wpx, second = (make_shack(scratch, WPX, 10_000) for _ in range(2))
    rove = make_shack(scratch, ROVER, 1000)
    wpx_callers = callers(WPX, wpx.contacts, _QSOS)
    with ExitStack() as stack:
        tlf = Typist(stack.enter_context(open_tlf(wpx)), wpx_callers)
        plain = Typist(stack.enter_context(open_gridhop(wpx)), wpx_callers)
        informed = Typist(stack.enter_context(open_gridhop(second, history=CALL_HISTORY)), wpx_callers)
        rover = Typist(stack.enter_context(open_gridhop(rove)), callers(ROVER, rove.contacts, _QSOS))
        take_turns([tlf, plain, informed, rover])
        for case, typist in (("WPX", plain), ("WPX with call history", informed)):
            name = f"Hurried echo, median: {case}"
            yield Figure(name, "ms", typist.median_echo_ms, tlf.median_echo_ms, "TLF", most_ratio=0.8)
            name = f"Hurried echo, 99th percentile: {case}"
            yield Figure(name, "ms", typist.slow_echo_ms, tlf.slow_echo_ms, "TLF", most_ratio=1.5)
            ours_mb, tlf_mb = (each.logger.terminal.resident_mb for each in (typist, tlf))
            yield Figure(f"Memory: {case}", "MB", ours_mb, tlf_mb, "TLF", most_ratio=3)
    yield Figure("Hurried echo, median: rover", "ms", rover.median_echo_ms)
    yield _late_verdicts(plain, wpx.contacts)
    yield Figure("Bytes per key, median: WPX", "B", median(plain.key_bytes), median(tlf.key_bytes), "TLF", most=150)
    yield Figure("Bytes per key, median: rover", "B", median(rover.key_bytes), most=150)
    yield Figure("Bytes per QSO, mean: WPX", "B", mean(plain.qso_bytes), mean(tlf.qso_bytes), "TLF", most=2500)
    yield Figure("Bytes per QSO, mean: rover", "B", mean(rover.qso_bytes), most=2500)


def _late_verdicts(typist: Typist, log: list[Contact]) -> Figure:
    """The keys whose echo came without the right verdict, which is worked out here from the calls alone."""
    prefixes = {prefix_of(contact.call) for contact in log}
    on_band = {contact.call for contact in log if contact.band == WPX.band}
    due: list[tuple[bool, bool]] = []
    late = 0
    for contact, echoes in zip(typist.callers, typist.echoes_by_qso, strict=True):
        for (call, exchange), _, rows in echoes:
            if prefix_of(call) and not exchange:
                entry_rows = "".join(rows[-4:])
                due.append((call in on_band, prefix_of(call) not in prefixes))
                late += due[-1] != ("DUPE" in entry_rows, "NEW MULT" in entry_rows)
        prefixes.add(prefix_of(contact.call))
        on_band.add(contact.call)
    dupes, multipliers = map(sum, zip(*due, strict=True))
    if not (dupes and multipliers):
        raise BenchmarkError("the calls typed must include a dupe and a new multiplier")
    return Figure(f"Verdict later than the echo, of {len(due)} keys", "keys", late, most=0)
