"""A score in plain text, for `score` and the summary."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ..contests.amateur.bands import band_label
from ..contests.log import Log
from ..contests.scorer import Scorer
from ..contests.scoring.activations import activations_of
from ..contests.scoring.tally import Tally, total
from ..contests.scoring.verdict import bonus_sum
from ..text import counted


def tally_columns(scorer: Scorer) -> dict[str, Callable[[Tally], int]]:
    rules = scorer.rules
    return {
        "QSOs": lambda tally: tally.qsos,
        **({"km": lambda tally: tally.km} if rules.distance else {}),
        "Points": lambda tally: tally.points,
        **({"Mults": lambda tally: tally.multipliers} if rules.multipliers or not rules.distance else {}),
    }


def score_table(scorer: Scorer) -> Iterator[str]:
    """By band; a rover's by own grid first."""
    columns = tally_columns(scorer)

    def figures(tally: Tally) -> list[str]:
        return [f"{figure(tally):,}" for figure in columns.values()]

    by_grid = []
    for grid in dict.fromkeys(grid for grid, _ in scorer.tallies if grid):  # in the order they were visited
        bands = [band for band in scorer.rules.bands if (grid, band) in scorer.tallies]
        by_grid += (
            [grid * (band == bands[0]), band_label(band), *figures(scorer.tallies[grid, band])] for band in bands
        )
    by_band = [[band_label(band), *figures(tally)] for band, tally in scorer.band_totals().items()]
    own = own_multiplier_rows(scorer, list(columns))
    sums = figures(total(scorer.tallies.values()))
    if not by_grid:
        return table([["Band", *columns]], [*by_band, *own], [["Total", *sums]])
    by_band = [["All" * (at == 0), *row] for at, row in enumerate(by_band)]
    by_band += ([name, "", *row] for name, *row in own)
    return table([["From", "Band", *columns]], by_grid, by_band, [["Total", "", *sums]])


def own_multiplier_rows(scorer: Scorer, titles: Sequence[str]) -> list[list[str]]:
    """Those that belong to no band, so that the column adds up."""
    return [
        [name.capitalize(), *(f"{count:,}" * (title == "Mults") for title in titles)]
        for name, count in scorer.own_multipliers().items()
    ]


def table(*blocks: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows of cells, with a rule between the blocks."""
    widths = [max(map(len, column)) for column in zip(*(row for block in blocks for row in block), strict=True)]
    for at, block in enumerate(filter(None, blocks)):
        if at:
            yield "  " + "-" * (sum(widths) + 3 * (len(widths) - 1))
        for first, *rest in block:
            yield "  " + "   ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()


def score_lines(log: Log, scorer: Scorer) -> Iterator[str]:
    """What goes under the table."""
    yield _product(scorer)
    if scorer.bonuses:
        yield f"The points include a bonus: {bonus_sum(scorer.bonuses)}"
    if len(bands := scorer.entries()) > 1:
        scores = (f"{band_label(band)}: {scorer.score_of(tally):,}" for band, tally in bands.items())
        yield f"Each band is an entry of its own. {'; '.join(scores)}"
    if best := scorer.best_dx:
        qso, locator = best.qso, best.qso.received.get("grid", "")[: log.rules.grid_length]
        yield f"Best DX: {qso.call} in {locator}, {best.km:,} km on {band_label(qso.band)}"
    if scorer.overlay and log.overlay:
        yield f"{log.overlay.name} overlay: {_product(scorer.overlay)}"


def _product(scorer: Scorer) -> str:
    rules = scorer.rules
    if (rules.distance and not rules.multipliers) or len(scorer.entries()) > 1:
        return f"Score: {scorer.score:,}"
    return f"{counted(scorer.points, 'point')} x {counted(scorer.multipliers, 'multiplier')} = {scorer.score:,}"


def activation_lines(log: Log) -> Iterator[str]:
    activations = activations_of(log)
    width = max((len(each.title) for each in activations), default=0)
    if activations:
        yield ""
    for each in activations:
        state = "activated" if each.valid else f"{each.needed - each.qsos} more needed"
        yield f"{each.programme.name}  {each.title:{width}}  {each.date}  {each.qsos:>4,}/{each.needed:<2}  {state}"


def everyday_lines(log: Log) -> Iterator[str]:
    """In place of a score."""
    if not log.qsos:
        yield "The log has no QSOs."
        return
    first, last = (f"{pick(qso.time for qso in log.qsos):%Y-%m-%d %H%M}" for pick in (min, max))
    yield f"{counted(len(log.qsos), 'QSO')}, {first} to {last} UTC"
    bands = Counter(qso.band for qso in log.qsos)
    worked = (band for band in dict.fromkeys([*log.rules.bands, *bands]) if band and band in bands)
    yield "; ".join(f"{band_label(band)}: {bands[band]:,}" for band in worked)
    if not any(qso.my_references for qso in log.qsos):
        yield from ("", "No QSO was made from a summit or a park.")
