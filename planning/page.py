"""The plan as a page to print, and beside what happened on the outing page."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from .. import __version__
from ..contests.amateur.bands import band_label
from ..formats.html.atlas import backdrop
from ..formats.html.framing import LARGE
from ..formats.html.labels import Labels
from ..formats.html.lattice import grid_lines, name_own_squares, name_squares, shaded
from ..formats.html.maps import lettered_map
from ..formats.html.markup import Content, Markup, card, tag
from ..formats.html.outing import Contact, Outing, centre
from ..formats.html.squares import bounds_of
from ..formats.html.view import path_data, view_of
from ..formats.html.wording import days, hours, shortened
from ..formats.html.writer import whole_page
from ..gps.locator import Position, distance_m
from ..storage.records import Plan, PlannedStop, Sked, StopVisit, Tuning
from .briefing import MOST_STATIONS, RANGE_M, Briefing
from .outcome import outcome_of
from .report import PlanReport
from .sites import label, rough_point, site_text, title
from .skeds import from_elsewhere, keeping_qso_in

_SAME_SITE_M = 300.0
_LONGEST_LABEL = 22
_STYLE = """
.planned h2 { display: flex; gap: 4px 12px; align-items: center; flex-wrap: wrap; font-size: 19px }
.planned h2 time { margin-left: auto }
.planned, #warnings li, #skeds li, #remarks li { overflow-wrap: anywhere }
.planned ul { margin: 8px 0; font-size: 16px }
.planned .stations { margin-top: 8px; columns: 340px; column-gap: 32px; font-size: 14px }
.stations li { display: grid; grid-template-columns: 5.6em 3.5em 5em 5em 1fr; gap: 0 6px; padding: 2px 0;
  border-top: 1px solid var(--rule); break-inside: avoid }
.stations .figure { padding-right: 6px; text-align: right; white-space: nowrap }
.schedule { margin-top: 12px; columns: 340px; font-size: 16px; overflow-wrap: anywhere }
#warnings { border-color: var(--accent) }
#crossings ol { display: flex; flex-wrap: wrap; gap: 4px 22px }
@media print { body { zoom: .72 } }
"""


def plan_page(report: PlanReport) -> str:
    plan, route, rules = report.stored.plan, report.stored.route, report.log.rules
    stops = [stop for _, stop, _ in report.stops]
    facts = [days(stops[0].start, stops[-1].end), " ".join(map(report.lines.tuning_text, plan.bands)), "Times are UTC"]
    figures = {"Stops": str(len(stops)), "Grids": str(len({stop.locator[:4] for stop in stops}))}
    figures |= {"Route": report.length(route.length_m)} if route else {}
    heading = tag(
        "header",
        tag("div", tag("p.contest", f"The plan for {rules.name}"), tag("h1", plan.call), _list("ul.facts", facts)),
        tag("dl.figures", (tag("div", tag("dt", name), tag("dd", figure)) for name, figure in figures.items())),
    )
    notes = (
        f"Known stations are those of your logs and call histories within {report.length(RANGE_M)}, up to "
        f"{MOST_STATIONS} for each stop. Bearings are true, and ~ marks one to the middle of a square.",
        f"Made with gridhop {__version__}. Coasts and borders are from Natural Earth.",
    )
    footer = tag("footer", (tag("p", note) for note in notes))
    return whole_page(f"{plan.call} · plan", _STYLE, heading, tag("main", _parts(report)), footer)


def plan_beside(plan: Plan, visits: Sequence[StopVisit], skeds: Sequence[Sked], outing: Outing) -> Markup:
    outcome = outcome_of(plan.stops, visits, outing)

    def row(planned: str, where: Content, contacts: Sequence[Contact], otherwise: str) -> Markup:
        worked = hours(contacts[0].qso.time, contacts[-1].qso.time, outing.day_form) if contacts else otherwise
        return tag(
            "tr", tag("th", where, scope="row"), (tag("td", each) for each in (planned, worked, f"{len(contacts):,}"))
        )

    rows = [
        row(
            hours(*(stop.before_slip or (stop.start, stop.end)), outing.day_form),
            [f"{stop.locator} ", tag("small", shortened(label(stop), 60))],
            made,
            "skipped" if stop.is_skipped else "none",
        )
        for stop, made in zip(plan.stops, outcome.planned, strict=True)
    ]
    elsewhere = [contact for stop in outcome.unplanned for contact in stop.contacts]
    rows += [row("", name, made, "") for name, made in (("Elsewhere", elsewhere), ("Driving", outcome.driving)) if made]
    for sked in sorted(skeds, key=lambda sked: sked.time):
        kept = keeping_qso_in(outing.log, sked, plan)
        how = f"worked {kept.time:%H%M}{from_elsewhere(sked, kept, plan)}" if kept else "not worked"
        cells = hours(sked.time, sked.time, outing.day_form), how, ""
        who = tag("th", "Sked ", tag("small", f"{sked.call} on {band_label((kept or sked).band)}"), scope="row")
        rows.append(tag("tr", who, (tag("td", each) for each in cells)))
    head = tag("thead", tag("tr", (tag("th", each, scope="col") for each in ("Stop", "Planned", "On the air", "QSOs"))))
    return card(
        "plan", "The plan, and what happened", tag("div.scrolls", tag("table", head, tag("tbody", rows)), tabindex=0)
    )


def _parts(report: PlanReport) -> Iterator[Content]:
    route, calendar = report.stored.route, report.lines.calendar
    if warnings := report.warnings:
        yield card("warnings", "Look at these before you go", _list("ul", warnings))
    way = (
        tag("span.swatch.road", "The route") if route else tag("span.swatch.road.assumed", "Straight lines, not roads")
    )
    has_squares = any(not rough_point(stop) for _, stop, _ in report.stops)
    key = tag(
        "p.key", way, tag("span", "A stop that is only a square is drawn in its middle.") if has_squares else None
    )
    schedule = [f"{number}. {calendar.hours(stop.start, stop.end)} {title(stop)}" for number, stop, _ in report.stops]
    yield card("route", "The way", _map(report), key, _list("ul.schedule", schedule))
    if route:
        entered = ([tag("b", each.grid), f" {report.along(each)}"] for each in route.crossings)
        yield card("crossings", "Grids along the route", tag("ol", (tag("li", each) for each in entered)))
    for number, stop, briefing in report.stops:
        when = tag("time", calendar.hours(stop.start, stop.end))
        heading = tag("h2", tag("span.number", str(number)), tag("span", f"{stop.locator} {label(stop)}"), when)
        skeds = _list("ul", [_sked(report, sked) for sked in report.skeds_at(stop)])
        details = [site_text(stop).removeprefix(stop.locator).strip(), *map(str, briefing.before)]
        notes = (tag("p.note", each) for each in details if each)
        yield tag("section.card.planned", heading, notes, skeds, _stations(report, briefing))
    if loose := report.skeds_at(None):
        yield card("skeds", "Skeds between stops", _list("ul", [_sked(report, sked) for sked in loose]))
    for theirs in report.stored.theirs:
        yield tag(
            "section.card",
            tag("h2", f"{theirs.call} is due"),
            _list("ul", [*map(report.lines.stop_text, theirs.stops)]),
        )
    if report.stored.plan.remarks:
        yield card("remarks", "Remarks", _list("ul", [*report.stored.plan.remarks]))


def _list(element: str, items: list[str]) -> Markup | None:
    return tag(element, (tag("li", item) for item in items if item)) if items else None


def _sked(report: PlanReport, sked: Sked) -> str:
    tuned = report.lines.tuning_text(Tuning(sked.band, sked.frequency_hz))
    return f"Sked {report.lines.calendar.moment(sked.time)} {sked.call} on {tuned}{': ' * bool(sked.note)}{sked.note}"


def _stations(report: PlanReport, briefing: Briefing) -> Content:
    rows = [
        tag(
            "li",
            tag("b", each.card.call),
            (tag("span.figure", figure) for figure in each.way(report.length)),
            tag("span", each.locator),
            tag("small", each.bands),
        )
        for each in briefing.clockwise()
    ]
    more = tag("p.note", "More stations are in range than are listed.") if briefing.more_stations else None
    return [tag("ol.stations", rows), more] if rows else None


def _map(report: PlanReport) -> Markup:
    route, sites = report.stored.route, dict[Position, list[tuple[int, PlannedStop]]]()
    points = [stop.position or centre(stop.locator) for _, stop, _ in report.stops]
    for (number, stop, _), point in zip(report.stops, points, strict=True):
        site = next((each for each in sites if distance_m(each, point) < _SAME_SITE_M), point)
        sites.setdefault(site, []).append((number, stop))
    own = {stop.locator[:4] for _, stop, _ in report.stops}
    squares = [
        corner for _, stop, _ in report.stops if not rough_point(stop) for corner in bounds_of(stop.locator).corners
    ]
    view = view_of([*points, *squares, *(route.positions if route else ())], LARGE, (360, 520), least_km=150)
    steps = {frozenset(step): step for step in pairwise(points)}.values()  # dots that are drawn twice run together
    way = "".join(path_data(view.line(each)) for each in ([route.positions] if route else steps))

    def letter(labels: Labels) -> None:
        for site, stops in sites.items():
            numbers, first = "·".join(str(number) for number, _ in stops[:3]), stops[0][1]
            is_crowded = any(0 < abs(complex(*view.point(site)) - complex(*view.point(other))) < 20 for other in sites)
            towards = view.point(centre(first.locator[:4]))
            labels.pin(view.point(site), numbers, first.locator, towards=towards, crowded=is_crowded)
        for site, ((_, first), *_) in sites.items():
            name = shortened(first.listed_name or label(first) or first.locator, _LONGEST_LABEL)
            labels.beside(view.point(site), name, "call", 11, 22, (view.width / 2, view.height / 2))
        name_own_squares(view, labels, own)
        name_squares(view, labels, own, set())

    layers = [
        backdrop(view),
        shaded(view, "own", dict.fromkeys(sorted(own), 0.1)),
        grid_lines(view, subsquares=report.log.rules.grid_length == 6),
        [tag("path.verge", d=way), tag("path.road" if route else "path.road.assumed", d=way)] * bool(way),
    ]
    return lettered_map(view, points, "Map of the planned stops", layers, letter, miles=report.miles)
