"""Typing beside a full band map that gets 100 spots a second, against the same logger with no cluster."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from figures import BenchmarkError, Figure
from flood import flooding_node, spot_lines
from loggers import LARGE, open_gridhop
from made_up import ROVER, callers
from shack import make_shack
from timed_terminal import TimedTerminal
from typist import HUMAN_S, Typist, take_turns_by_key

from gridhop.radio.spot_feed import MOST_SPOTS
from support.cluster import spot_line

_QSOS = 15
_MORE_SPOTS = 10_000  # twice all that it holds, sent at five times the pace
_LAST_KHZ = 50_400  # above all the others on its band


def measure(scratch: Path) -> Iterator[Figure]:
    with flooding_node() as node:
        quiet, busy = make_shack(scratch, ROVER, 300), replace(make_shack(scratch, ROVER, 300), cluster=node.address)
        with open_gridhop(quiet, LARGE) as without, open_gridhop(busy, LARGE) as flooded:
            terminal, stations = flooded.terminal, callers(ROVER, quiet.contacts, _QSOS)
            _wait_until_full(terminal)
            full_mb, typists = terminal.resident_mb, [Typist(each, stations, HUMAN_S) for each in (flooded, without)]
            take_turns_by_key(typists)
            lines = spot_lines(1)
            for _ in range(_MORE_SPOTS // 500):
                node.send("".join(islice(lines, 500)))
                terminal.catch_up(1)
            node.send(spot_line("W1LAST", _LAST_KHZ))
            _wait_for_the_last(terminal)
            later_mb = terminal.resident_mb
    echoes_ms = [typist.median_echo_ms for typist in typists]
    yield Figure("Echo, median: 100 spots a second, 5,000 held", "ms", *echoes_ms, "no spots", most_ratio=1.2)
    yield Figure("Memory after 10,000 more spots", "MB", later_mb, full_mb, "first full", most_ratio=1.05)


def _wait_until_full(terminal: TimedTerminal) -> None:
    """The panel's title counts the spots that are off its page."""
    for _ in range(60):
        terminal.catch_up(0.5)
        counts = re.findall(r"([0-9,]+) (?:above|below)", "".join(terminal.rows))
        if sum(int(count.replace(",", "")) for count in counts) > MOST_SPOTS - LARGE[1]:
            return
    raise BenchmarkError("the band map never filled")


def _wait_for_the_last(terminal: TimedTerminal) -> None:
    for _ in range(30):
        terminal.type(":spots W1LAST\r")
        terminal.catch_up(1)
        if any("50.400 W1LAST" in row for row in terminal.rows):
            return
    raise terminal.failure("the last spot never came")
