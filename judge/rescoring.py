"""Scores a log again without the QSOs that failed."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..contests.period import Period
from ..contests.scorer import Scorer
from ..contests.verdict import Status, Verdict
from .admission import names_no_transmitter
from .entrant import Entrant, Side
from .findings import KEPT, PENALISED, Finding, Outcome

# The entrant logs these for the others' sake and never claimed them, so they are no removals.
_UNCLAIMED = (Status.EXCLUDED, Status.OTHER_BAND, Status.OTHER_MODE)


@dataclass(frozen=True, slots=True)
class Score:
    qsos: int
    points: int  # after the penalty
    multipliers: int
    penalty: int

    @property
    def total(self) -> int:
        return self.points * self.multipliers


@dataclass(frozen=True, slots=True)
class Removal:
    side: Side
    finding: Finding
    penalty: int


@dataclass(frozen=True, slots=True, eq=False)
class Checked:
    entrant: Entrant
    score: Score
    overlay_score: Score | None
    removals: Sequence[Removal]
    kept: Counter[Outcome | Status]
    uniques: Sequence[Side]
    operating_minutes: int
    last_minute: int  # of the last QSO that counts


def rescore(entrant: Entrant, period: Period, examine: Callable[[Side], Finding]) -> Checked:
    log = entrant.log
    policy = log.rules.judging
    scorer = Scorer(log, period)
    limit_applies = not names_no_transmitter(log)
    removals: list[Removal] = []
    kept: Counter[Outcome | Status] = Counter()
    uniques: list[Side] = []
    overlay_penalty = last_minute = 0
    for number, side in enumerate(entrant.sides):
        finding, claimed = examine(side), side.claimed
        if finding.reason in KEPT and claimed.too_many_band_changes and limit_applies:
            finding = Finding(Outcome.BAND_CHANGES, f"past {scorer.terms.band_changes} band changes in the clock hour")
        elif claimed.status is Status.DUPE and policy.cancel_repeats:
            finding = _own_fault(claimed, side)
        verdict = scorer.add(side.qso, removed=finding.reason not in KEPT)
        # A dupe claimed no points, so it never draws a penalty.
        times = policy.penalty if finding.reason in PENALISED else 0
        if times and entrant.overlay_claims:
            overlay_penalty += times * entrant.overlay_claims[number].points
        if verdict.status is Status.OK:
            kept[finding.reason] += 1
            last_minute = side.minute
            if finding.reason is Outcome.UNIQUE:
                uniques.append(side)
        elif verdict.status is Status.REMOVED and claimed.status is Status.OK:
            removals.append(Removal(side, finding, times * claimed.points))
        elif verdict.status not in _UNCLAIMED:
            removals.append(
                Removal(side, _own_fault(claimed if verdict.status is Status.REMOVED else verdict, side), 0)
            )
    return Checked(
        entrant,
        _score_of(scorer, sum(removal.penalty for removal in removals)),
        scorer.overlay and _score_of(scorer.overlay, overlay_penalty),
        removals,
        kept,
        uniques,
        scorer.operating.minutes,
        last_minute,
    )


def _own_fault(verdict: Verdict, side: Side) -> Finding:
    return Finding(verdict.status, verdict.status.reason, side.partner)


def _score_of(scorer: Scorer, penalty: int) -> Score:
    qsos = sum(tally.qsos for tally in scorer.tallies.values())
    return Score(qsos, max(0, scorer.points - penalty), scorer.multipliers, penalty)
