"""The score by band and by grid, the stops, the summits and parks, and the best DX."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ...contests.amateur.bands import band_label
from ...contests.scoring.activations import Activation, activations_of
from ...contests.scoring.tally import Tally, total
from ...text import counted
from .markup import Content, Markup, card, tag
from .outing import Contact, Outing, Stop, longest_first, references_of
from .whereabouts import named
from .wording import call_of, hours, km_of, shortened, where_of

_MOST_STOPS, _LONGEST_LIST = 60, 1000


def best_dx(outing: Outing, most: int) -> Markup | None:
    """Each station once, by its longest QSO."""
    stations: dict[str, Contact] = {}
    for contact in longest_first(outing.contacts):
        stations.setdefault(contact.qso.call, contact)
    rows = [
        tag(
            "li",
            tag("b", call_of(contact)),
            _band(outing, contact.qso.band),
            tag("strong", km_of(contact)),
            tag(
                "small",
                f"{contact.my_locator} to {where_of(contact)} · {contact.qso.mode} · "
                f"{contact.qso.time:{outing.day_form} %H%M}",
            ),
        )
        for contact in list(stations.values())[:most]
    ]
    return card("dx", "Best DX", tag("ol", rows)) if rows else None


def by_band(outing: Outing) -> Markup:
    tallies, figures = outing.scorer.band_totals(), _figures(outing)
    is_contest = outing.log.rules.is_contest
    size = figures["Points" if is_contest else "QSOs"]
    most = max(map(size, tallies.values())) or 1
    rows = (
        tag(
            "tr",
            tag("th", _band(outing, band), scope="row"),
            tag("td.share", tag(f"i.{outing.band_class(band)}", style=f"width:{100 * size(tally) / most:.1f}%")),
            _cells(figures, tally),
        )
        for band, tally in tallies.items()
    )
    foot = tag("tr", tag("th", "Total", scope="row"), tag("td"), _cells(figures, total(outing.scorer.tallies.values())))
    note = "Each band is an entry of its own." if outing.log.rules.entry_per_band and len(tallies) > 1 else ""
    for name, count in outing.scorer.own_multipliers().items():
        note += f" The total also has a multiplier for each {name}: {count:,}."
    return card(
        "bands",
        f"{'Score' if is_contest else 'QSOs'} by band",
        _table(["Band", "", *figures], rows, foot),
        note=note.strip(),
    )


def by_grid(outing: Outing) -> Markup | None:
    """Only a rover's score is kept by grid."""
    if not (outing.scorer.terms.rover and outing.log.rules.is_contest):
        return None
    grids: defaultdict[str, dict[str, Tally]] = defaultdict(dict)
    for (grid, band), tally in outing.scorer.tallies.items():
        if tally.qsos:
            grids[grid][band] = tally
    figures = _figures(outing)
    most = max(tally.points for bands in grids.values() for tally in bands.values()) or 1

    def cell(band: str, tally: Tally | None) -> Markup:
        if tally is None:
            return tag("td.heat")
        shade = f"--heat:{0.1 + 0.4 * tally.points / most:.2f}"
        points = tag("b", f"{tally.points:,}", data_name=band_label(band))
        qsos = tag("small", counted(tally.qsos, "QSO"))
        return tag(f"td.heat.{outing.band_class(band)}", points, qsos, style=shade)

    rows = (
        tag(
            "tr",
            tag("th", grid, scope="row"),
            (cell(band, bands.get(band)) for band in outing.bands),
            _cells(figures, total(bands.values())),
        )
        for grid, bands in grids.items()
    )
    tallies = outing.scorer.band_tallies()
    sums = (tag("td.heat", f"{tallies[band].points:,}") for band in outing.bands)
    foot = tag("tr", tag("th", "Total", scope="row"), sums, _cells(figures, total(tallies.values())))
    table = _table(["Grid", *(_band(outing, band) for band in outing.bands), *figures], rows, foot)
    return card("grids", "Score by grid and band", table, note="The points from each own grid on each band.")


def stops(outing: Outing) -> Markup | None:
    if not (outing.has_moved and outing.stops):
        return None
    more = len(outing.stops) - _MOST_STOPS
    rest = tag("p.note", f"And {counted(more, 'more stop')}.") if more > 0 else None
    return card("stops", "Stops", tag("ol", (_stop(outing, stop) for stop in outing.stops[:_MOST_STOPS])), rest)


def activations(outing: Outing) -> Markup | None:
    """Each summit and park, with those that were worked from it."""

    def row(each: Activation) -> Markup:
        worked = dict.fromkeys(named(reference, outing.listed) for qso in each.made for reference in qso.references)
        details = [outing.listed[each.reference].name] if each.reference in outing.listed else []
        details += [each.programme.name, f"{each.date.day} {each.date:%B %Y}", "activated" if each.valid else "short"]
        details += [f"worked {shortened(', '.join(worked), _LONGEST_LIST)}"] * bool(worked)
        count = tag("strong", f"{each.qsos:,} of {each.needed}")
        return tag("li", tag("b", each.title), tag("span"), count, tag("small", " · ".join(details)))

    found = activations_of(outing.log)[:_MOST_STOPS]
    return card("activations", "Summits and parks", tag("ol", map(row, found))) if found else None


def _stop(outing: Outing, stop: Stop) -> Markup:
    best = longest_first(stop.contacts)[:1]
    details = [
        hours(stop.start, stop.end, outing.day_form),
        *references_of(outing, stop.contacts),
        *(f"{call_of(contact)} {km_of(contact)}" for contact in best),
    ]
    return tag(
        "li",
        tag("span.number", str(stop.number)),
        tag("b", stop.locator),
        tag("strong", counted(len(stop.contacts), "QSO")),
        tag("small", " · ".join(details)),
    )


def _band(outing: Outing, band: str) -> Markup:
    return tag(f"span.band.{outing.band_class(band)}", band_label(band))


def _figures(outing: Outing) -> dict[str, Callable[[Tally], int]]:
    """The columns that this contest has, by their headings."""
    figures: dict[str, Callable[[Tally], int]] = {"QSOs": lambda tally: tally.qsos}
    if outing.log.rules.distance:
        figures["km"] = lambda tally: tally.km
    if outing.log.rules.is_contest:
        figures["Points"] = lambda tally: tally.points
    if outing.log.rules.multipliers:
        figures["Mults"] = lambda tally: tally.multipliers
    return figures


def _cells(figures: dict[str, Callable[[Tally], int]], tally: Tally) -> list[Markup]:
    return [tag("td", f"{figure(tally):,}", data_name=name) for name, figure in figures.items()]


def _table(headings: Iterable[Content], rows: Content, foot: Markup) -> Markup:
    head = tag("thead", tag("tr", (tag("th", heading, scope="col") for heading in headings)))
    return tag("div.scrolls", tag("table", head, tag("tbody", rows), tag("tfoot", foot)), tabindex=0)
