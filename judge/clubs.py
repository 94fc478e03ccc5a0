"""The club competition: the sum of the members' scores."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..contests.exchange import fold
from ..contests.policy import Clubs
from .committee import Standing
from .ranking import places
from .regions import region_of, region_order
from .rescoring import Checked

_SHARE = re.compile(r"(?<![\w/.])(?:([0-9]{1,3}(?:\.[0-9]{1,4})?) ?%|([0-9]{1,3})/([1-9][0-9]{0,2})(?![\w/]))")
_NO_CLUB = {"", "NONE", "NO", "NA", "NOCLUB"}


@dataclass(frozen=True, slots=True)
class ClubTotal:
    name: str
    logs: int
    score: int
    rank: int


@dataclass(frozen=True, slots=True)
class ClubRanking:
    name: str
    totals: Sequence[ClubTotal]


class _Contribution(NamedTuple):
    spelling: str
    region: str
    score: Fraction


def rank_clubs(entries: Iterable[Checked], terms: Clubs) -> list[ClubRanking]:
    by_region: defaultdict[str, list[tuple[int, str, int]]] = defaultdict(list)
    for members in _contributions(entries, terms):
        if len(members) >= terms.min_logs:
            total = int(sum(member.score for member in members))
            name = _commonest(member.spelling for member in members)
            by_region[_commonest(member.region for member in members)].append((total, name, len(members)))
    rankings = []
    for region in sorted(by_region, key=lambda name: region_order(name, terms.regions)):
        clubs = sorted(by_region[region], key=lambda club: (-club[0], club[1]))
        ranks = places([total for total, _, _ in clubs])
        totals = [ClubTotal(name, logs, total, rank) for (total, name, logs), rank in zip(clubs, ranks, strict=True)]
        rankings.append(ClubRanking(f"Clubs / {region}" if region else "Clubs", totals))
    return rankings


def club_shares(header: str) -> list[tuple[str, Fraction]]:
    """The clubs of a CLUB header, with their shares: `A 60%, B 40%`, `SPLIT 1/3 A, 2/3 B`, or a club to a line."""
    stated: list[tuple[str, Fraction | None]] = []
    for line in header.splitlines():
        # A comma parts two clubs only where each has a share; elsewhere it belongs to the name.
        several = sum(_fraction(share) <= 1 for share in _SHARE.finditer(line)) > 1
        if several:
            line = re.sub(r"(?i)^\s*split\b\W*", "", line)
        parts = map(_name_and_share, re.split(r"[,;]", line) if several else [line])
        stated += [(name, share) for name, share in parts if fold(name) not in _NO_CLUB]
    given = sum((share for _, share in stated if share is not None), Fraction())
    rest = max(Fraction(), 1 - given) / max(1, sum(share is None for _, share in stated))
    return [(name, rest if share is None else share / max(given, 1)) for name, share in stated]


def _name_and_share(text: str) -> tuple[str, Fraction | None]:
    share = next((share for share in _SHARE.finditer(text) if _fraction(share) <= 1), None)  # 24/7 is no share
    if share:
        text = (text[: share.start()] + text[share.end() :]).replace("()", "").strip(" ,;:=-")
    return " ".join(text.split()), share and _fraction(share)


def _fraction(share: re.Match[str]) -> Fraction:
    return Fraction(share[1]) / 100 if share[1] else Fraction(int(share[2]), int(share[3]))


def _contributions(entries: Iterable[Checked], terms: Clubs) -> list[list[_Contribution]]:
    """For each club, one from each of its logs."""
    barred = set(map(fold, terms.barred))
    clubs: defaultdict[str, dict[Checked, _Contribution]] = defaultdict(dict)
    for checked in entries:
        log = checked.entrant.log
        shares = club_shares(log.entry.headers.get("CLUB", "")) if checked.entrant.standing is Standing.ENTRY else []
        if not terms.split or log.terms.max_operators == 1:
            shares = [(name, Fraction(1)) for name, _ in shares[:1]]
        for name, share in shares:
            if share and fold(name) not in barred:
                region = region_of(checked.entrant, terms.regions)
                clubs[fold(name)][checked] = _Contribution(name, region, share * checked.score.total)
    return [list(members.values()) for members in clubs.values()]


def _commonest(values: Iterable[str]) -> str:
    return Counter(sorted(values)).most_common(1)[0][0]
