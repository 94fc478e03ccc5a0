"""The score, per own grid and band."""

from collections import defaultdict
from collections.abc import Sequence

from ...contests.amateur.bands import band_label
from ...contests.rulebook.rules import Rules
from ...contests.scorer import Scorer
from ...contests.scoring.tally import Tally, total
from ...contests.scoring.verdict import bonus_sum
from ...operating.session import OperatorSession
from ...text import counted
from ..drawing.line import BLANK, Ink, Line, packed, span
from ..drawing.look import Look
from .panel import Panel


def counts_km(rules: Rules) -> bool:
    """Whether kilometres take the place of multipliers."""
    return bool(rules.distance) and not rules.multipliers


def best_dx(scorer: Scorer) -> Line:
    best = scorer.best_dx
    return span("Best DX ", Ink.DIM) + span(f"{best.qso.call} {best.km:,} km") if best else BLANK


def product(scorer: Scorer) -> Line:
    if not scorer.rules.is_contest:
        return span(counted(len(scorer.scored), "QSO"), Ink.ACCENT)
    if not scorer.is_product:
        return span(f"{scorer.score:,}", Ink.ACCENT) + span(" points")
    return span(f"{scorer.points:,} x {scorer.multipliers:,} = ") + span(f"{scorer.score:,}", Ink.ACCENT)


def _parts(scorer: Scorer) -> list[Line]:
    """What the score is made of, where the table doesn't show it."""
    parts = []
    if scorer.rules.multipliers and len(entries := scorer.entries()) > 1:
        parts += (
            span(f"{band_label(band)} ", Ink.DIM)
            + span(f"{tally.points:,} x {tally.multipliers:,} = {scorer.score_of(tally):,}")
            for band, tally in entries.items()
        )
    if scorer.bonuses:
        parts.append(span("Bonus ", Ink.DIM) + span(bonus_sum(scorer.bonuses)))
    return parts


def score_summary(session: OperatorSession, width: int, height: int) -> list[Line]:
    """For the side of the log. With too many rows for the height, the latest grids show."""
    scorer, here = session.scorer, session.grid[:4]
    bands = [
        band
        for band in session.rules.bands
        if band in session.tuner.bands or any(band == used for _, used in scorer.tallies)
    ]
    if not scorer.terms.rover:
        rows = [_row(scorer, band_label(band), [scorer.tallies.get(("", band), Tally())]) for band in bands]
        return [_titles(scorer), *rows[: height - 1]]
    grids: list[str] = list(dict.fromkeys([grid for grid, _ in scorer.tallies] + [here] * bool(here)))
    if session.rules.multipliers and 10 + 7 * len(bands) <= width:
        titles = span(f" FROM{''.join(f'{band_label(band):>7}' for band in bands)}  PTS", Ink.DIM)
        rows = [_grid_row(scorer, grid, bands, is_here=grid == here) for grid in grids]
    else:
        titles = _titles(scorer)
        rows = [
            _row(scorer, grid, _of_grid(scorer, grid), Ink.ACCENT if grid == here else Ink.TEXT)
            for grid in grids
            if grid != here
        ]
        rows += [_row(scorer, here, _of_grid(scorer, here), Ink.ACCENT)] if here else []
        rows += [
            _row(scorer, f" {band_label(band)}", [scorer.tallies[here, band]], Ink.DIM)
            for band in bands
            if (here, band) in scorer.tallies
        ]
    return [titles, *rows[-max(1, height - 1) :]]


def band_strip(session: OperatorSession, width: int) -> list[Line]:
    """QSOs and multipliers, or kilometres, per band, side by side."""
    if not session.rules.is_contest:
        return []
    tallies, by_km = session.scorer.tallies, counts_km(session.rules)
    worked = [(band, tallies["", band]) for band in session.rules.bands if ("", band) in tallies]
    return packed(
        (
            span(f"{band_label(band)} ", Ink.DIM)
            + span(f"{tally.qsos}/{f'{tally.km:,} km' if by_km else tally.multipliers}")
            for band, tally in worked
        ),
        width,
        gap=3,
    )


class ScorePanel(Panel):
    title = "Score"

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        scorer = self.session.scorer
        by_grid: defaultdict[str, list[str]] = defaultdict(list)
        for grid, band in scorer.tallies:
            by_grid[grid].append(band)
        figures = [product(scorer), *_parts(scorer), overlay_score(self.session), best_dx(scorer)]
        lines = [*packed(figures, width), _titles(scorer)]
        if any(by_grid):  # a rover's totals come before its grids
            lines += _band_totals(scorer)
        for grid, bands in by_grid.items():
            lines.append(_row(scorer, grid or "All", _of_grid(scorer, grid), Ink.ACCENT))
            lines += (
                _row(scorer, f" {band_label(band)}", [scorer.tallies[grid, band]])
                for band in self.session.rules.bands
                if band in bands
            )
        for each in self.session.own_places.all():
            count = span(f"{each.qsos}/{each.needed}", Ink.GOOD if each.valid else Ink.TEXT)
            lines.append(span(f" {each.date} {each.programme.name} {each.title} ") + count)
        return lines


def _band_totals(scorer: Scorer) -> list[Line]:
    lines = [_row(scorer, "All", list(scorer.tallies.values()), Ink.ACCENT)]
    lines += (_row(scorer, f" {band_label(band)}", [tally]) for band, tally in scorer.band_totals().items())
    own = scorer.own_multipliers().items()
    return lines + [span(f"  {'':11}{count:5}") + span(f" {name}", Ink.DIM) for name, count in own]


def _titles(scorer: Scorer) -> Line:
    if not scorer.rules.is_contest:
        return span(f" {'':6}{'QSOS':>6}", Ink.DIM)
    figures = f"{'QSOS':>4}{'KM':>7}{'PTS':>8}" if counts_km(scorer.rules) else f"{'QSOS':>6}{'MULT':>5}{'PTS':>6}"
    return span(f" {'':6}{figures}", Ink.DIM)


def _of_grid(scorer: Scorer, grid: str) -> list[Tally]:
    return [tally for (own, _), tally in scorer.tallies.items() if own == grid]


def _row(scorer: Scorer, label: str, tallies: Sequence[Tally], ink: Ink = Ink.TEXT) -> Line:
    tally = total(tallies)
    qsos, multipliers, km, points = tally.qsos, tally.multipliers, tally.km, tally.points
    if not scorer.rules.is_contest:
        return span(f" {label:6}", ink) + span(f"{qsos:6}")
    figures = f"{qsos:4}{km:7}{points:8}" if counts_km(scorer.rules) else f"{qsos:6}{multipliers:5}{points:6}"
    return span(f" {label:6}", ink) + span(figures)


def _grid_row(scorer: Scorer, grid: str, bands: list[str], *, is_here: bool) -> Line:
    tallies = [scorer.tallies.get((grid, band), Tally()) for band in bands]
    cells = "".join(f"{f'{tally.qsos}/{tally.multipliers}':>7}" for tally in tallies)
    return span(f" {grid:4}", Ink.ACCENT if is_here else Ink.TEXT) + span(
        f"{cells}{sum(tally.points for tally in tallies):5}"
    )


def overlay_score(session: OperatorSession) -> Line:
    overlay, option = session.scorer.overlay, session.without_qsos.overlay
    return span(f"{option.id.title()} {overlay.score:,}", Ink.DIM) if overlay and option else BLANK
