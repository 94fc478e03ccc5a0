"""One edition of one contest's rules, read from the tables of its file."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

from ...errors import GridhopError
from ...gps.locator import is_grid, parse_grid
from ..amateur.bands import BANDS, band_at, whole_khz
from ..amateur.calls import home_call, station_of
from ..amateur.modes import allowed_mode, parse_mode
from ..qso import Qso
from ..table import Table
from .category import Choice, Option, read_categories, read_choices, read_modes
from .exchange import Field, Lists, listed, read_exchange, read_lists
from .facts import Condition, Fact, facts_for, read_condition
from .kilometres import Distance, read_distance, rings_between
from .period import Endless, Schedule, read_schedule, read_time_zone
from .policy import CATEGORY, REGION, Policy, read_policy
from .soapbox import Vocabulary
from .spotting import Rulings, read_rulings
from .submission import Submission, read_submission


@dataclass(frozen=True, slots=True)
class PointsRule:
    condition: Condition
    points: int
    per_km: int = 0
    per_ring: int = 0  # of squares around one's own

    def worth(self, qso: Qso, km: int) -> int:
        points = self.points + self.per_km * km
        if self.per_ring and is_grid(qso.my_grid) and is_grid(qso.grid):
            points += self.per_ring * rings_between(qso.my_grid, qso.grid)
        return points


@dataclass(frozen=True, slots=True)
class BonusRule:
    """Points for the first QSO with each value of a fact."""

    count: str
    per: tuple[str, ...]
    condition: Condition
    points: int


@dataclass(frozen=True, slots=True)
class MultiplierRule:
    name: str  # rules of one name share their multipliers
    count: str  # a fact
    per: tuple[str, ...]  # facts; the count starts afresh for each of their values
    condition: Condition
    rovers_only: bool
    values: Mapping[str, str]  # all that there are to work, where the file lists them


@dataclass(frozen=True, slots=True)
class Requirement:
    """A QSO counts only if one of the conditions holds."""

    name: str  # the rule, in words for the entrant
    conditions: tuple[Condition, ...]


@dataclass(frozen=True, slots=True)
class BarredChannel:
    low_khz: int
    high_khz: int
    name: str
    condition: Condition


@dataclass(frozen=True, eq=False)
class Rules:
    id: str
    name: str
    edition: int
    schedule: Schedule
    bands: tuple[str, ...]  # lowest first
    modes: tuple[str, ...]  # a new log starts in the first
    segments: Mapping[str, tuple[tuple[int, int], ...]]  # by mode, in kHz, both edges inside
    barred: tuple[BarredChannel, ...]
    requirements: tuple[Requirement, ...]
    exchange: tuple[Field, ...]
    facts: Mapping[str, Fact]
    dupes_per: tuple[str, ...]
    points: tuple[PointsRule, ...]
    multipliers: tuple[MultiplierRule, ...]
    break_minutes: int
    site_m: int  # how far across the site of a station that doesn't move may be; zero for no limit
    categories: Mapping[str, Option]
    default_category: str
    choices: Mapping[str, Choice]
    submission: Submission
    judging: Policy
    spotting: Rulings
    distance: Distance | None = None
    entry_per_band: bool = False  # each band has its own serials, time limit, score and file
    by_home_call: bool = False  # DL/S50AAA and S50AAA are one station, wherever it is
    is_contest: bool = True  # an everyday log has no period, score, dupes, Cabrillo or sponsor
    bonuses: tuple[BonusRule, ...] = ()
    time_zone: tzinfo | None = None  # the sponsor's

    def field(self, name: str) -> Field | None:
        return next((field for field in self.exchange if field.name == name), None)

    @property
    def has_grids(self) -> bool:
        return self.field("grid") is not None

    @property
    def grid_length(self) -> int:
        """How many characters of a locator the exchange needs: 4 or 6."""
        return field.length if (field := self.field("grid")) else 4

    @property
    def anyone_moves(self) -> bool:
        """Whether a station may be in another locator at each QSO, with no /R to say so."""
        return bool(self.distance and self.distance.again_km)

    def parse_own_grid(self, text: str) -> str:
        """A typed locator, or a refusal if it is none or is too short for this contest."""
        return field.parse(text, "") if (field := self.field("grid")) else parse_grid(text)

    def station_of(self, call: str) -> str:
        """The one name for all the calls that these rules take as one station."""
        return home_call(call) if self.by_home_call else station_of(call)

    def km_of(self, qso: Qso) -> int | None:
        """None if the contest measures nothing, or one of the two locators is missing or too short."""
        if not (self.distance and (field := self.field("grid"))):
            return None
        mine, theirs = qso.sent.get("grid", ""), qso.received.get("grid", "")
        if not (field.accepts(mine, qso.my_call) and field.accepts(theirs, qso.call)):
            return None
        return self.distance.km(mine[: field.length], theirs[: field.length])

    @property
    def soapbox_words(self) -> Vocabulary:
        groups = {CATEGORY: self.categories, **{name: choice.options for name, choice in self.choices.items()}}
        words = {name: {id_: option.soapbox for id_, option in group.items()} for name, group in groups.items()}
        return {REGION: {region.name: region.soapbox for region in self.judging.regions if region.soapbox}, **words}

    def category(self, name: str) -> Option:
        if name.lower() not in self.categories:
            raise GridhopError(
                f'{self.id} {self.edition} has no category "{name}"; it has {", ".join(self.categories)}'
            )
        return self.categories[name.lower()]

    def names_band_only(self, qso: Qso) -> bool:
        """Whether the frequency is missing, or is just the band's lower edge standing for the band."""
        return qso.frequency_hz is None or (qso.band in BANDS and qso.frequency_hz == BANDS[qso.band].low_hz)

    def in_segment(self, qso: Qso) -> bool:
        segments = self.segments.get(allowed_mode(qso.mode, self.modes) or "") if self.segments else None
        if segments is None or self.names_band_only(qso):
            return True
        return any(low <= whole_khz(qso.frequency_hz or 0) <= high for low, high in segments)

    def frequency_inside_segment(self, qso: Qso) -> int | None:
        """The lowest that the QSO's mode may use on its band, in kHz; None where the rules name no segment."""
        segments = self.segments.get(allowed_mode(qso.mode, self.modes) or "", ())
        return min((low for low, _ in segments if band_at(low * 1000) == qso.band), default=None)

    def unmet_requirement(self, qso: Qso) -> str:
        for requirement in self.requirements:
            for condition in requirement.conditions:
                if condition.holds(qso):
                    break
            else:
                return requirement.name
        return ""

    def barred_channel(self, qso: Qso) -> str:
        """The name of the barred frequency that the QSO is on, if it is on one."""
        khz = whole_khz(qso.frequency_hz or 0)
        on_it = (channel for channel in self.barred if channel.low_khz <= khz <= channel.high_khz)
        return next((channel.name for channel in on_it if channel.condition.holds(qso)), "")


def read_rules(values: Mapping[str, Any], file: str) -> Rules:
    table = Table(values, file)
    id_ = table.get("id", str)
    lists = read_lists(table.table("lists"))
    exchange = read_exchange(table, lists)
    facts = facts_for(exchange)
    choices = read_choices(table.table("choices"))
    categories = read_categories(table.table("categories"), choices)
    bands, modes = table.words("bands", BANDS), read_modes(table, "modes")
    if not bands:
        table.refuse("bands", "at least one band")
    distance = read_distance(table.table("distance")) if "distance" in table else None
    has_grids = any(field.name == "grid" for field in exchange)
    if distance and not has_grids:
        table.refuse("exchange", "a grid, since [distance] measures between locators")
    if distance and distance.again_km and not any(each.name == "grid" and each.length == 6 for each in exchange):
        table.refuse("exchange", "a grid of length 6, since again_km measures between locators")
    points = tuple(_read_points(rule, facts, lists, distance) for rule in table.tables("points"))
    if not has_grids and any(rule.per_ring for rule in points):
        table.refuse("exchange", "a grid, since per_ring counts the squares between two")
    time_zone = read_time_zone(table)
    is_contest = table.get("is_contest", bool, True)
    if is_contest and not points:
        table.refuse("points", "at least one [[points]] rule")
    rules = Rules(
        id=id_,
        name=table.get("name", str),
        edition=table.number("edition", 1900, 2999),
        schedule=read_schedule(table.table("period"), bands, time_zone) if is_contest else Endless(),
        bands=tuple(band for band in BANDS if band in bands),
        modes=modes,
        segments=_read_segments(table.table("segments"), modes),
        barred=tuple(
            BarredChannel(
                *_read_range(rule, "khz", rule.peek("khz")), rule.get("name", str), read_condition(rule, facts, lists)
            )
            for rule in table.tables("barred")
        ),
        requirements=tuple(_read_requirement(rule, facts, lists) for rule in table.tables("requires")),
        exchange=exchange,
        facts=facts,
        dupes_per=table.words("once_per", facts) if is_contest else (),
        points=points,
        multipliers=tuple(_read_multiplier(rule, facts, lists) for rule in table.tables("multipliers")),
        break_minutes=table.number("break_minutes", 1, 1440, 60),
        site_m=table.number("site_m", 0, 1_000_000, 0),
        categories=categories,
        default_category=table.one_of("default_category", categories, list(categories)[-1]),
        choices=choices,
        submission=read_submission(table.table("submission"), id_.upper(), lists),
        judging=read_policy(table.table("judging"), exchange, facts, lists, categories, choices),
        spotting=read_rulings(table.table("spotting")),
        distance=distance,
        entry_per_band=table.get("entry_per_band", bool, False),
        by_home_call=table.get("by_home_call", bool, False),
        is_contest=is_contest,
        bonuses=tuple(_read_bonus(rule, facts, lists) for rule in table.tables("bonuses")),
        time_zone=time_zone,
    )
    table.get("successor", str, "")
    for example in table.tables("examples"):
        for key, kind in (("cabrillo", str), ("points", int), ("multipliers", int)):
            example.get(key, kind)
    table.finish()
    return rules


def _read_points(table: Table, facts: Mapping[str, Fact], lists: Lists, distance: Distance | None) -> PointsRule:
    condition = read_condition(table, facts, lists)
    if "per_km" not in table and "per_ring" not in table:
        return PointsRule(condition, table.number("points", 0, 1_000_000))
    if "per_km" in table and not distance:
        table.refuse("per_km", "a [distance] table as well, which says how to measure")
    return PointsRule(condition, *(table.number(key, 0, 1_000_000, 0) for key in ("points", "per_km", "per_ring")))


def _read_bonus(table: Table, facts: Mapping[str, Fact], lists: Lists) -> BonusRule:
    count, per = table.one_of("count", facts), table.words("per", facts, ())
    return BonusRule(count, per, read_condition(table, facts, lists), table.number("points", 1, 1_000_000))


def _read_requirement(table: Table, facts: Mapping[str, Fact], lists: Lists) -> Requirement:
    conditions = tuple(read_condition(each, facts, lists) for each in table.tables("any"))
    if not conditions:
        table.refuse("any", "at least one condition")
    return Requirement(table.get("name", str), conditions)


def _read_multiplier(table: Table, facts: Mapping[str, Fact], lists: Lists) -> MultiplierRule:
    count = table.one_of("count", facts)
    return MultiplierRule(
        name=table.get("name", str, count.partition("_")[2] or count),
        count=count,
        per=table.words("per", facts, ()),
        condition=read_condition(table, facts, lists),
        rovers_only=table.get("rovers_only", bool, False),
        values=listed(table, "sheet", lists, of_countries=count.endswith("_country")) if "sheet" in table else {},
    )


def _read_segments(table: Table, modes: tuple[str, ...]) -> dict[str, tuple[tuple[int, int], ...]]:
    segments = {}
    for word in table:
        mode, ranges = parse_mode(word), table.peek(word)
        if mode is None or mode not in modes or not isinstance(ranges, list):
            table.refuse(word, "one of the contest's modes, with ranges in kHz such as [[3510, 3560]]")
        segments[mode] = tuple(_read_range(table, word, edges) for edges in ranges)
    return segments


def _read_range(table: Table, key: str, edges: Any) -> tuple[int, int]:
    match edges:
        case [int(low), int(high)] if low <= high and band_at(low * 1000):
            return low, high
        case _:
            table.refuse(key, "a range in kHz inside a band, such as [3510, 3560]")
