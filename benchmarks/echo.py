"""From a key to its echo at a human pace, beside TLF with a log of the same size."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from pathlib import Path

from figures import Figure
from loggers import Logger, open_gridhop, open_tlf
from made_up import DISTANCE, ROVER, WPX, callers
from shack import Shack, make_shack
from typist import HUMAN_S, Typist, take_turns_by_key

CASES = {"0": (WPX, 0), "300": (WPX, 300), "10000": (WPX, 10_000), "rover": (ROVER, 300), "distance": (DISTANCE, 1000)}
CASES["rigs"] = CASES["rover"]

_NAMES = {WPX: "WPX", ROVER: "rover", DISTANCE: "distance"}
_QSOS = 15  # some 120 echoes, since TLF polls and its delay varies widely


def measure(scratch: Path, cases: Sequence[str] = tuple(CASES)) -> Iterator[Figure]:
    """The other logs, too, are set against TLF's WPX log."""
    logs = [CASES[case] for case in cases]
    with ExitStack() as stack:

        def seat(shack: Shack, opening: AbstractContextManager[Logger]) -> Typist:
            return Typist(stack.enter_context(opening), callers(shack.contest, shack.contacts, _QSOS), HUMAN_S)

        shacks = {case: make_shack(scratch, *CASES[case]) for case in cases}
        shacks = {case: replace(shack, has_three_rigs=case == "rigs") for case, shack in shacks.items()}
        ours = {case: seat(shack, open_gridhop(shack)) for case, shack in shacks.items()}
        wpx = {qsos: shacks.get(str(qsos)) or make_shack(scratch, WPX, qsos) for qsos in {qsos for _, qsos in logs}}
        tlf = {qsos: seat(shack, open_tlf(shack)) for qsos, shack in wpx.items()}
        take_turns_by_key([*ours.values(), *tlf.values()])
    for (contest, qsos), (case, typist) in zip(logs, ours.items(), strict=True):
        name = f"Echo, median: {_NAMES[contest]}, {qsos:,} QSOs{', three rigs' * (case == 'rigs')}"
        yield Figure(name, "ms", typist.median_echo_ms, tlf[qsos].median_echo_ms, "TLF", most_ratio=0.6)
