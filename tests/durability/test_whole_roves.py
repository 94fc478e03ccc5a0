"""Made-up roves with power cuts, cold starts, tunnels, drift and a wrong clock, compared with the truth."""

from collections import Counter

from support.roves import Rove
from support.stations import LONG


def test_no_qso_has_a_wrong_grid_or_time_that_was_neither_flagged_nor_named(tmp_path, capsys):
    """`make soak` plays 200, and prints the counts. Every fourth gives out six characters."""
    total, untold = Counter(), []
    for seed in range(200 if LONG else 4):
        counts = Rove(seed, tmp_path, "arrl-222" if seed % 4 == 3 else "cq-vhf-ssbcw").play().counts()
        total.update(counts)
        untold += [seed] * bool(counts["wrong grid, UNTOLD"] + counts["wrong time, UNTOLD"])
    if LONG:
        with capsys.disabled():
            print("", *(f"{count:9,} {name}" for name, count in total.items()), sep="\n")
    assert untold == []
    assert total["wrong grid"] and total["wrong time"], "these roves are too easy"
    assert total["right grid, flagged"] < total["QSOs"] / 3, "a warning that is always there warns of nothing"
