"""A stand-in cluster that sends 100 spots a second, each of a station that it has not named before."""

import random
import string
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice

from gridhop.radio.spot_feed import MOST_SPOTS
from support.cluster import Node, spot_line

PER_S = 100
_AT_ONCE = 5


def spot_lines(seed: int) -> Iterator[str]:
    """On 50 and 144 MHz. Their grids are all over the Americas, so new multipliers keep coming."""
    chance = random.Random(seed)
    for _ in count():
        call = f"KZ{chance.randrange(10)}{''.join(chance.choices(string.ascii_uppercase, k=4))}"
        grid = f"{chance.choice('CDEF')}{chance.choice('LMN')}{chance.randrange(100):02}"
        yield spot_line(call, chance.choice((50_100, 144_100)) + chance.randrange(2000) / 10, f"FN32<>{grid}")


@contextmanager
def flooding_node() -> Iterator[Node]:
    """A client that logs in is first given as many spots as it can hold."""
    done = threading.Event()

    def flood() -> None:
        lines = spot_lines(0)
        while not (node.logins or done.wait(0.05)):
            pass
        node.send("".join(islice(lines, MOST_SPOTS)))
        started_s = time.monotonic()
        for turn in count():
            if done.wait(started_s + turn * _AT_ONCE / PER_S - time.monotonic()):
                return
            node.send("".join(islice(lines, _AT_ONCE)))

    with Node() as node:
        threading.Thread(target=flood, daemon=True).start()
        try:
            yield node
        finally:
            done.set()
