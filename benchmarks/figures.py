"""A measured figure, its target, and the table of them all."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace


class BenchmarkError(Exception):
    """A figure can't be measured, or would not mean what its name says."""


@dataclass(frozen=True, slots=True)
class Figure:
    """With neither `most` nor `most_ratio`, it is only for information."""

    name: str
    unit: str
    value: float
    reference: float | None = None
    reference_name: str = ""
    most: float | None = None
    most_ratio: float | None = None
    is_of_three: bool = False  # the middle one of three measurements

    @property
    def is_missed(self) -> bool:
        if self.most_ratio is not None and self.reference is not None:
            return self.value > self.most_ratio * self.reference
        return self.most is not None and self.value > self.most

    @property
    def cells(self) -> tuple[str, ...]:
        reference = "" if self.reference is None else f"{self._amount(self.reference)} ({self.reference_name})"
        ratio = f"{self.value / self.reference:.2f}" if self.reference else ""
        target = f"{self.most_ratio:g} x" if self.most_ratio else "" if self.most is None else self._amount(self.most)
        result = "" if not target else "MISSED" if self.is_missed else "met"
        result += ", of three" if self.is_of_three else ""
        return self.name, self._amount(self.value), reference, ratio, target, result

    def _amount(self, value: float) -> str:
        decimals = {"s": 2, "%": 2, "ms": 1, "MB": 1, "B/s": 1}.get(self.unit, 0)
        return f"{value:,.{decimals}f} {self.unit}"


def settled(measure: Callable[[], list[Figure]]) -> list[Figure]:
    """A ratio that misses is measured twice more, and the middle one counts.

    A ratio of two timings wanders by more than some aims allow. Any other aim has to hold the first time.
    """
    first = measure()
    if not any(figure.most_ratio and figure.is_missed for figure in first):
        return first
    return [
        replace(sorted(tries, key=lambda each: each.value / (each.reference or 1))[1], is_of_three=True)
        if tries[0].most_ratio and tries[0].is_missed
        else tries[0]
        for tries in zip(first, measure(), measure(), strict=True)
    ]


def table(figures: Sequence[Figure]) -> str:
    """It reads in a terminal, and pastes into Markdown."""
    rows = [("Figure", "gridhop", "Reference", "Ratio", "At most", "Result"), *(figure.cells for figure in figures)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, tuple("-" * width for width in widths))
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def fastest(rounds: Iterable[Sequence[float]]) -> list[float]:
    """Of each of the programs that took turns. Other work on the machine only ever adds to a whole process's time."""
    return [min(times) for times in zip(*rounds, strict=True)]
