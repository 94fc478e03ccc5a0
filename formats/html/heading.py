"""The top of the page: whose outing it was, and its main figures."""

from collections.abc import Iterator

from ...text import counted
from .markup import Markup, tag
from .outing import Outing, longest_first, references_of
from .wording import call_of, days, km_of, shortened

_LONGEST = 120


def title_of(outing: Outing) -> str:
    return f"{shortened(outing.log.entry.call, _LONGEST)} · {_contest(outing)}"


def heading(outing: Outing) -> Markup:
    facts = (tag("li", shortened(fact, _LONGEST)) for fact in _facts(outing) if fact)
    figures = (
        tag("div", tag("dt", name), tag("dd", figure), tag("dd.detail", detail))
        for name, figure, detail in _figures(outing)
    )
    call = shortened(outing.log.entry.call, _LONGEST)
    who = tag("div", tag("p.contest", _contest(outing)), tag("h1", call), tag("ul.facts", facts))
    return tag("header", who, tag("dl.figures", figures))


def _contest(outing: Outing) -> str:
    """An EDI file may name a contest that has no rules file of its own."""
    entry = outing.log.entry
    name = shortened(entry.headers.get("X-TNAME", ""), _LONGEST) or outing.log.rules.name
    return name if str(entry.year) in name or not outing.log.rules.is_contest else f"{name} {entry.year}"


def _facts(outing: Outing) -> Iterator[str]:
    """The line under the call. The page is for showing, so it never has an address or an e-mail address."""
    log, contacts, period = outing.log, outing.contacts, outing.scorer.period
    if contacts:
        yield " and ".join(days(made[0].qso.time, made[-1].qso.time) for made in outing.weekends)
    if log.rules.is_contest:
        yield "" if contacts else " and ".join(days(part.start, part.last_minute) for part in period.parts)
        yield log.category.name
    yield " ".join(references_of(outing, contacts))
    if outing.stops and not outing.has_moved:
        yield outing.stops[0].locator
    yield log.entry.headers.get("CLUB", "")


def _figures(outing: Outing) -> Iterator[tuple[str, str, str]]:
    """Each one's name, its value and a few words more."""
    scorer, rules, contacts = outing.scorer, outing.log.rules, outing.contacts
    if rules.is_contest:
        yield (
            "Score",
            f"{scorer.score:,}",
            f"{scorer.points:,} × {scorer.multipliers:,} mults" if scorer.is_product else "claimed",
        )
    stations = {rules.station_of(contact.qso.call) for contact in contacts}
    yield "QSOs", f"{len(contacts):,}", counted(len(stations), "station")
    bands = f"on {counted(len(outing.bands), 'band')}"
    if rules.distance:
        yield "Kilometres", f"{sum(tally.km for tally in scorer.tallies.values()):,}", bands
    else:
        yield "Grids worked", f"{len({contact.grid for contact in contacts if contact.grid}):,}", bands
    if outing.has_moved:
        grids = {stop.locator[:4] for stop in outing.stops}
        yield "Stops", f"{len(outing.stops):,}", f"in {counted(len(grids), 'grid')}"
    if (longest := longest_first(contacts)) and longest[0].km:
        yield "Best DX", km_of(longest[0]), call_of(longest[0])
