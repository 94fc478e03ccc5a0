"""The text to post on 3830 or send to the club. It is for showing, so it has no address, e-mail address or soapbox."""

from collections import Counter
from collections.abc import Iterator

from ..contests.amateur.bands import band_label
from ..contests.amateur.modes import mode_class
from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.scorer import Scorer, score
from ..contests.scoring.tally import Tally, total
from ..contests.scoring.verdict import Status, Verdict
from ..text import plain
from .headers import entry_headers, listed_operators
from .score_text import activation_lines, everyday_lines, own_multiplier_rows, score_lines, table, tally_columns

_Counting = list[tuple[Qso, Verdict]]


def write_summary(log: Log) -> str:
    lines = (
        _of_a_contest(log) if log.rules.is_contest else (f"{log.entry.call}  {log.rules.name}", *everyday_lines(log))
    )
    return "".join(f"{plain(line)}\n" for line in (*lines, *activation_lines(log)))


def _of_a_contest(log: Log) -> Iterator[str]:
    scorer = score(log)
    counting = [(qso, verdict) for qso, verdict in scorer.scored if verdict.status is Status.OK]
    yield from (f"{log.rules.name} {log.entry.year}", str(scorer.period), "")
    yield from (f"{name}: {' '.join(value.split())}" for name, value in _facts(log, scorer, counting) if value)
    if counting:
        yield from ("", *_by_band(scorer, counting))
    yield from ("", *score_lines(log, scorer))


def _facts(log: Log, scorer: Scorer, counting: _Counting) -> Iterator[tuple[str, str]]:
    rules, headers = log.rules, entry_headers(log)
    yield "Call", log.entry.call
    yield "Operators", headers.get("OPERATORS", "")
    chosen = ((rules.choices[name].name, each.name) for name, each in log.declared_options.items() if each.id != "none")
    options = (name if what.lower().rstrip("s") in name.lower() else f"{what}: {name}" for what, name in chosen)
    yield "Category", "; ".join([log.category.name, *options])
    if (count := len(listed_operators(headers))) > 1 and headers.get("CATEGORY-OPERATOR", "").upper() == "SINGLE-OP":
        yield "CHECK", f"{count} operators are listed, but the entry is single-op. Correct one of the two with :headers"
    yield "Location", headers.get("LOCATION", "")
    yield "Club", headers.get("CLUB", "").replace("\n", "; ")
    places = [] if scorer.terms.listener else [qso.sent.get("grid", "")[: rules.grid_length] for qso, _ in counting]
    places = list(dict.fromkeys(filter(None, places)))
    grids = dict.fromkeys(place[:4] for place in places)
    if scorer.terms.rover and grids:
        yield "Grids activated", f"{len(grids)} ({' '.join(grids)})"
    if not scorer.terms.rover or rules.grid_length > 4:
        yield "From", " ".join(places)
    hours, minutes = divmod(scorer.operating.minutes, 60)
    yield "Operating time", f"{hours}:{minutes:02}, without breaks of {rules.break_minutes} minutes or more"
    kinds = Counter(each.name for each in scorer.worked)
    yield "Multipliers", "; ".join(f"{name} {count:,}" for name, count in sorted(kinds.items())) * (len(kinds) > 1)


def _by_band(scorer: Scorer, counting: _Counting) -> Iterator[str]:
    columns, modes = tally_columns(scorer), sorted({mode_class(qso.mode) for qso, _ in counting})
    modes = modes if len(modes) > 1 else []
    bonuses = sorted({each.fact for each in scorer.bonuses})

    def row(title: str, tally: Tally, made: _Counting) -> list[str]:
        by_mode = Counter(mode_class(qso.mode) for qso, _ in made)
        firsts = Counter(each.fact for _, verdict in made for each in verdict.new_bonuses)
        figures = [*(by_mode[mode] for mode in modes), *(figure(tally) for figure in columns.values())]
        figures += (firsts[fact] for fact in bonuses)
        figures += [max(verdict.km for _, verdict in made)] if scorer.rules.distance else []
        return [title, *(f"{figure:,}" for figure in figures)]

    titles = [*modes, *columns, *(f"{(fact.partition('_')[2] or fact).capitalize()}s" for fact in bonuses)]
    titles += ["Best km"] if scorer.rules.distance else []
    bands = [
        row(band_label(band), tally, [pair for pair in counting if pair[0].band == band])
        for band, tally in scorer.band_totals().items()
    ]
    sums = row("Total", total(scorer.tallies.values()), counting)
    return table([["Band", *titles]], [*bands, *own_multiplier_rows(scorer, titles)], [sums])
