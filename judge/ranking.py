"""Sorts checked logs into rankings, and gives out places and awards."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ..contests.category import Option
from ..contests.policy import CATEGORY, TieBreak
from ..contests.rules import Rules
from .committee import Standing
from .regions import region_of, region_order, typical_qso
from .rescoring import Checked, Score

_UNRANKED = {Standing.LATE: "Late logs", Standing.CHECKLOG: "Checklogs", Standing.DISQUALIFIED: "Disqualified"}


@dataclass(frozen=True, slots=True)
class Placing:
    checked: Checked
    score: Score
    rank: int | None
    award: str = ""
    no_award: str = ""  # why the entry can have none


@dataclass(frozen=True, slots=True)
class Ranking:
    name: str
    placings: Sequence[Placing]
    is_overlay: bool = False  # its entrants also stand in a ranking of their category


class _Heading(NamedTuple):
    """Sorts as the rankings are printed."""

    is_overlay: bool
    region: int
    category: str
    options: tuple[int, ...]
    name: str


def rank(entries: Iterable[Checked], rules: Rules) -> list[Ranking]:
    """Every entry stands in exactly one ranking that is no overlay. Those without a rank come last."""
    ranked: defaultdict[_Heading, list[tuple[Checked, Score]]] = defaultdict(list)
    unranked: defaultdict[Standing, list[Placing]] = defaultdict(list)
    for checked in sorted(entries, key=lambda checked: checked.entrant.call):
        standing = checked.entrant.standing
        if standing is Standing.ENTRY or (standing is Standing.LATE and rules.judging.rank_late):
            ranked[_heading(checked, None)].append((checked, checked.score))
            if checked.overlay_score:
                ranked[_heading(checked, checked.entrant.log.overlay)].append((checked, checked.overlay_score))
        else:
            unranked[standing].append(Placing(checked, checked.score, None))
    return [
        *(Ranking(heading.name, _place(ranked[heading], rules), heading.is_overlay) for heading in sorted(ranked)),
        *(Ranking(name, unranked[standing]) for standing, name in _UNRANKED.items() if standing in unranked),
    ]


def places(merits: Sequence[object]) -> Iterator[int]:
    """The ranks of merits that are sorted best first. Equals share a place and the next is skipped: 1, 2, 2, 4."""
    place = 1
    for _, equals in groupby(merits):
        count = len(list(equals))
        yield from [place] * count
        place += count


def _heading(checked: Checked, overlay: Option | None) -> _Heading:
    log = checked.entrant.log
    policy = log.rules.judging
    region = region_of(checked.entrant, policy.regions)
    if overlay:
        category = f"{overlay.name} overlay"
        joined = policy.rank_overlays_by
        chosen = {
            name: joined[name].get(option.id, option.id) for name, option in log.options.items() if name in joined
        }
    else:
        category = log.category.name if CATEGORY in policy.rank_by else ""
        parting = {name.removeprefix(f"{log.category.id}.") for name in policy.rank_by}
        chosen = {name: option.id for name, option in log.declared_options.items() if name in parting}
    offered = {name: log.rules.choices[name].options for name in chosen}
    names = [region, category, *(offered[name][id_].name for name, id_ in chosen.items())]
    return _Heading(
        overlay is not None,
        region_order(region, policy.regions),
        category,
        tuple(list(offered[name]).index(id_) for name, id_ in chosen.items()),
        " / ".join(filter(None, names)) or "Overall",
    )


def _place(entries: list[tuple[Checked, Score]], rules: Rules) -> list[Placing]:
    def merit(checked: Checked, score: Score) -> tuple[int, ...]:
        breaks = {TieBreak.MORE_QSOS: -score.qsos, TieBreak.FINISHED_SOONER: checked.last_minute}
        return -score.total, *(breaks[name] for name in rules.judging.tie_break)

    entries = sorted(entries, key=lambda entry: merit(*entry))
    ranks = list(places([merit(*entry) for entry in entries]))
    awards = _awards(
        [(checked, place) for (checked, score), place in zip(entries, ranks, strict=True) if score.total], rules
    )
    if len(entries) < rules.judging.awards.min_entries:
        awards = {}
    return [
        Placing(checked, score, place, awards.get(checked, ""), _why_no_award(checked))
        for (checked, score), place in zip(entries, ranks, strict=True)
    ]


def _awards(ranked: list[tuple[Checked, int]], rules: Rules) -> dict[Checked, str]:
    """An award that an entry can't have passes to the next."""
    terms = rules.judging.awards
    areas: defaultdict[str, list[tuple[Checked, int]]] = defaultdict(list)
    for checked, place in ranked if terms.places else ():
        if not _why_no_award(checked):
            qso = typical_qso(checked.entrant)
            areas[", ".join(str(rules.facts[name](qso) or "elsewhere") for name in terms.per)].append((checked, place))
    return {
        checked: f"{terms.name} ({area})" if area else terms.name
        for area, rivals in areas.items()
        for (checked, _), place in zip(rivals, places([place for _, place in rivals]), strict=True)
        if place <= terms.places
    }


def _why_no_award(checked: Checked) -> str:
    log = checked.entrant.log
    if checked.entrant.standing is Standing.LATE:
        return "late"
    hours = log.rules.judging.awards.min_hours.get(log.entry.category, 0)
    return f"under {hours} h" if checked.operating_minutes < 60 * hours else ""
