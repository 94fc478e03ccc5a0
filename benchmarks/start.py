"""From starting the process to the echo of the first key and to the scored log, beside a bare Textual app."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from figures import Figure, fastest
from loggers import SMALL, multipliers_shown
from made_up import WPX
from shack import Shack, devices, make_shack
from timed_terminal import PATIENCE_S, TimedTerminal

_ROUNDS = 15
_LOOK_S = 0.002


def measure(scratch: Path) -> Iterator[Figure]:
    for folder in "small", "large":
        (scratch / folder).mkdir()
    small, shack = make_shack(scratch / "small", WPX, 1_000), make_shack(scratch / "large", WPX, 10_000)
    commands = (shack.command("run", shack.log), [sys.executable, Path(__file__).with_name("bare_app.py")])
    with devices(shack), devices(small):
        rounds = [[*map(first_key_s, commands), scored_s(shack), scored_s(small)] for _ in range(_ROUNDS)]
    ours_s, bare_s, ready_s, small_s = fastest(rounds)
    yield Figure("Start to first key, 10,000 QSOs", "s", ours_s, bare_s, "bare Textual", most_ratio=2)
    yield Figure("Start to the scored log, 1,000 QSOs", "s", small_s, bare_s, "bare Textual", most_ratio=2)
    yield Figure("Start to the scored log, 10,000 QSOs", "s", ready_s, bare_s, "bare Textual", most_ratio=3.2)


def scored_s(shack: Shack) -> float:
    """Until the right score shows. Before that, keys are echoed and kept, but get no verdict."""
    score = multipliers_shown(shack.contacts)
    with TimedTerminal(shack.command("run", shack.log), SMALL) as terminal:
        try:
            return terminal.first(lambda rows: any(score in row for row in rows))[0] - terminal.started_s
        finally:
            terminal.process.terminate()


def first_key_s(command: Sequence[str | Path]) -> float:
    """The key goes as soon as the call field's label is among the bytes, so the emulator holds nothing up."""
    with TimedTerminal(command, SMALL) as terminal:
        try:
            pieces = []
            for _ in range(round(PATIENCE_S / _LOOK_S)):
                pieces += terminal.listen(_LOOK_S)
                if any(b"Call" in piece.data for piece in pieces):
                    break
            terminal.type("K")
            later = terminal.listen(0.3)
            for piece in (*pieces, *later):
                terminal.show(piece)
                if _has_key(terminal.rows):
                    return piece.at_s - terminal.started_s
            return terminal.first(_has_key)[0] - terminal.started_s
        finally:
            terminal.type("\x7f")  # or gridhop would keep the key, and show it at the next start
            terminal.catch_up(0.3)
            terminal.process.terminate()


def _has_key(rows: list[str]) -> bool:
    return any(row.startswith(" Call K ") for row in rows)
