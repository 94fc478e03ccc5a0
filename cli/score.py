"""gridhop score: the claimed score of a log or a file."""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence

from ..check.findings import period_findings
from ..contests.bands import band_label
from ..contests.log import Log
from ..contests.qso import iso_time
from ..contests.scorer import Scorer, Tally, score
from ..contests.verdict import Status
from ..text import counted, plain
from .files import add_file_arguments, open_file, title, warn, without_garbage_collection


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the score and every QSO as JSON")


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    log, reading = open_file(args)
    scorer = score(log)
    warn([*(reading.problems if reading else ()), *period_findings(log)])
    if not args.json:
        print("\n".join(map(plain, _report(log, scorer))))
        return 0
    import json

    print(json.dumps(_as_json(log, scorer)))
    if not scorer.score:
        warn(_scoring_nothing(scorer))
    return 0


def _report(log: Log, scorer: Scorer) -> Iterator[str]:
    yield from (title(log), str(scorer.period), "")
    if scorer.tallies:
        yield from (*_table(log, scorer), "")
    yield _product(scorer)
    if scorer.overlay and log.overlay:
        yield f"{log.overlay.name} overlay: {_product(scorer.overlay)}"
    if reasons := list(_scoring_nothing(scorer)):
        yield from ("", *reasons)


def _product(scorer: Scorer) -> str:
    return f"{counted(scorer.points, 'point')} x {counted(scorer.multipliers, 'multiplier')} = {scorer.score:,}"


def _table(log: Log, scorer: Scorer) -> Iterator[str]:
    def figures(tallies: Sequence[Tally]) -> list[str]:
        sums = [sum(t.qsos for t in tallies), sum(t.points for t in tallies), sum(t.multipliers for t in tallies)]
        return [f"{number:,}" for number in sums]

    rows = [["From", "Band", "QSOs", "Points", "Mults"]]
    grids = dict.fromkeys(grid for grid, _ in scorer.tallies)  # in the order they were visited
    for grid in grids:
        bands = [band for band in log.rules.bands if (grid, band) in scorer.tallies]
        rows += (
            [grid * (band == bands[0]), band_label(band), *figures([scorer.tallies[grid, band]])] for band in bands
        )
    rows.append(["Total", "", *figures(list(scorer.tallies.values()))])
    if not any(grids):
        rows = [[row[1] or row[0], *row[2:]] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    head, *body, total = (
        "   ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]) for first, *rest in rows
    )
    rule = "-" * len(head)
    return (f"  {line}" for line in (head, rule, *body, rule, total))


def _scoring_nothing(scorer: Scorer) -> Iterator[str]:
    counts = Counter(verdict.status for _, verdict in scorer.scored)
    counting = counts.pop(Status.OK, 0)
    if not scorer.scored:
        yield "The log has no QSOs."
    elif counting and not scorer.score:
        yield f"No QSO brings a {'multiplier' if scorer.points else 'point'}."
    if counts:
        yield f"No points for {counted(counts.total(), 'QSO')} of {len(scorer.scored):,} (gridhop check lists them):"
        yield from (f"{count:>7,}  {status.reason}" for status, count in counts.most_common())


def _as_json(log: Log, scorer: Scorer) -> dict[str, object]:
    def totals(scorer: Scorer) -> dict[str, object]:
        return {"points": scorer.points, "multipliers": scorer.multipliers, "score": scorer.score}

    return {
        "contest": log.rules.id,
        "edition": log.rules.edition,
        "call": log.entry.call,
        "category": log.entry.category,
        **totals(scorer),
        "overlay": {"name": log.overlay.id, **totals(scorer.overlay)} if log.overlay and scorer.overlay else None,
        "qsos": [
            {
                "time": iso_time(qso.time),
                "band": qso.band,
                "mode": qso.mode,
                "call": qso.call,
                "my_grid": qso.my_grid or None,
                "points": verdict.points,
                "new_multipliers": [multiplier.value for multiplier in verdict.new_multipliers],
                "status": verdict.status,
            }
            for qso, verdict in scorer.scored
        ],
    }
