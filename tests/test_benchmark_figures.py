import runpy
from pathlib import Path

import pytest

_FIGURES = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "figures.py"))
Figure, settled = _FIGURES["Figure"], _FIGURES["settled"]


@pytest.mark.parametrize(
    ("values", "counted", "is_missed"),
    [([1.9], 1.9, False), ([2.2, 1.7, 1.8], 1.8, False), ([2.2, 1.7, 2.1], 2.1, True)],
)
def test_a_ratio_that_misses_is_the_middle_one_of_three(values, counted, is_missed):
    tries = iter([Figure("start", "s", value, 1, most_ratio=2)] for value in values)
    (figure,) = settled(lambda: next(tries))
    assert (figure.value, figure.is_missed) == (counted, is_missed)


def test_any_other_aim_has_to_hold_the_first_time():
    tries = iter(
        [Figure("start", "s", start, 1, most_ratio=2), Figure("late", "keys", late, most=0)]
        for start, late in [(2.2, 1), (1.7, 0), (1.8, 0)]
    )
    assert [figure.is_missed for figure in settled(lambda: next(tries))] == [False, True]
