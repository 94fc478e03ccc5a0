"""gridhop score: the claimed score of a log or a file."""

import argparse
from collections import Counter
from collections.abc import Iterator, Mapping

from ..check.findings import period_findings
from ..check.park_prefixes import prefix_findings
from ..contests.log import Log
from ..contests.qso import iso_time
from ..contests.scorer import Scorer, score
from ..contests.scoring.verdict import Status
from ..formats.score_text import activation_lines, everyday_lines, score_lines, score_table
from ..text import counted, plain
from .activations import activations_json, references_json
from .files import add_file_arguments, open_file, title, warn, without_garbage_collection


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the score and every QSO as JSON")


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    log, reading = open_file(args)
    scorer = score(log)
    warn([*(reading.problems if reading else ()), *period_findings(log), *prefix_findings(log)])
    if not args.json:
        lines = _report(log, scorer) if log.rules.is_contest else (title(log), *everyday_lines(log))
        print("\n".join(map(plain, (*lines, *activation_lines(log)))))
        return 0
    import json

    print(json.dumps(_as_json(log, scorer)))
    if log.rules.is_contest and not scorer.score:
        warn(_scoring_nothing(scorer))
    return 0


def _report(log: Log, scorer: Scorer) -> Iterator[str]:
    yield from (title(log), str(scorer.period), "")
    if scorer.tallies:
        yield from (*score_table(scorer), "")
    yield from score_lines(log, scorer)
    if reasons := list(_scoring_nothing(scorer)):
        yield from ("", *reasons)


def _locator(exchange: Mapping[str, str], log: Log) -> str | None:
    return exchange.get("grid", "")[: log.rules.grid_length] or None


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


def _of_distances(log: Log, scorer: Scorer) -> dict[str, object]:
    best = scorer.best_dx
    return {
        "km": sum(tally.km for tally in scorer.tallies.values()),
        "best_dx": best and {"call": best.qso.call, "grid": _locator(best.qso.received, log), "km": best.km},
    }


def _bands(scorer: Scorer) -> list[dict[str, object]]:
    rules = scorer.rules
    return [
        {
            "band": band,
            "qsos": tally.qsos,
            **({"km": tally.km} if rules.distance else {}),
            "points": tally.points,
            **({"multipliers": tally.multipliers} if rules.multipliers else {}),
        }
        for band, tally in scorer.band_totals().items()
    ]


def _entries(scorer: Scorer) -> list[dict[str, object]]:
    return [
        {"band": band, "points": tally.points, "multipliers": tally.multipliers, "score": scorer.score_of(tally)}
        for band, tally in scorer.entries().items()
    ]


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
        **({"bonus": sum(each.points for each in scorer.bonuses)} if log.rules.bonuses else {}),
        **({"entries": _entries(scorer)} if log.rules.entry_per_band and log.rules.multipliers else {}),
        **(_of_distances(log, scorer) if log.rules.distance else {}),
        "bands": _bands(scorer),
        **({"own_multipliers": own} if (own := scorer.own_multipliers()) else {}),
        "activations": activations_json(log),
        "qsos": [
            {
                "time": iso_time(qso.time),
                "band": qso.band,
                "mode": qso.mode,
                "call": qso.call,
                "my_grid": _locator(qso.sent, log),
                **({"grid": _locator(qso.received, log), "km": log.rules.km_of(qso)} if log.rules.distance else {}),
                "points": verdict.points,
                **({"bonus": verdict.points - verdict.own_points} if log.rules.bonuses else {}),
                "new_multipliers": [multiplier.value for multiplier in verdict.new_multipliers],
                "status": verdict.status,
                **references_json(qso),
            }
            for qso, verdict in scorer.scored
        ],
    }
