"""Parked with a live GPS and nobody typing: bytes and CPU, beside TLF."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from figures import Figure
from loggers import ALL_DEVICES_UP, LARGE, open_gridhop, open_tlf
from made_up import DISTANCE, ROVER, WPX
from shack import make_shack

_IDLE_S = 40


def measure(scratch: Path) -> Iterator[Figure]:
    wpx = make_shack(scratch, WPX, 10_000)
    cases = {
        "WPX, 80x24": open_gridhop(wpx),
        "rover, 80x24": open_gridhop(make_shack(scratch, ROVER, 1000)),
        "distance, 80x24": open_gridhop(make_shack(scratch, DISTANCE, 1000)),
        "rover, 132x43": open_gridhop(make_shack(scratch, ROVER, 1000), LARGE),
    }
    with ExitStack() as stack:
        terminals = [stack.enter_context(opening).terminal for opening in (open_tlf(wpx), *cases.values())]
        for terminal in terminals:
            terminal.catch_up(1)
        before = [(terminal.received_bytes, terminal.cpu_s) for terminal in terminals]
        started_s = time.perf_counter()
        for _ in range(_IDLE_S):
            time.sleep(1)
            for terminal in terminals:
                terminal.catch_up()
        seconds = time.perf_counter() - started_s
        (tlf_rate, tlf_share), *ours = (
            ((terminal.received_bytes - received) / seconds, 100 * (terminal.cpu_s - cpu_s) / seconds)
            for terminal, (received, cpu_s) in zip(terminals, before, strict=True)
        )
        for terminal in terminals[1:]:
            terminal.expect(*ALL_DEVICES_UP)
    for case, (rate, share) in zip(cases, ours, strict=True):
        yield Figure(f"Idle output: {case}", "B/s", rate, tlf_rate, "TLF", most=20)
        yield Figure(f"Idle CPU: {case}", "%", share, tlf_share, "TLF", most_ratio=1)
