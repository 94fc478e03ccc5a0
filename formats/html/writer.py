"""Puts the outing page together: one file, with no script, that may fetch nothing."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from ... import __version__
from ...contests.amateur.bands import band_label
from ...contests.log import Log
from ...errors import GridhopError
from ...gps.fix import Fix
from ...text import counted
from . import tables
from .framing import views_of
from .heading import heading, title_of
from .maps import route_map, stations_map
from .markup import Content, Markup, card, tag
from .outing import Outing, outing_of
from .timeline import timeline
from .view import MapView
from .whereabouts import Listed
from .wording import shortened

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
_STYLE = Path(__file__).parent / "data" / "page.css"
_COLOURS = 10  # --c0 and so on, in the style sheet
_LONGEST_SOAPBOX = 4000

PlanCard = Callable[[Outing], Markup]  # sets the plan beside what happened


def write_html(
    log: Log,
    track: Sequence[Fix] = (),
    crossings: Sequence[Fix] = (),
    listed: Mapping[str, Listed] | None = None,
    planned: PlanCard | None = None,
) -> str:
    """`crossings` are where and when the own grid changed."""
    if not log.rules.has_grids:
        raise GridhopError(f"{log.rules.name} has no grids in its exchange, so there is no map to draw")
    outing = outing_of(log, track, crossings, listed)
    main = tag("main", _parts(outing, planned and planned(outing)), _soapbox(log))
    return whole_page(title_of(outing), "".join(_band_styles(outing)), heading(outing), main, _footer(outing))


def whole_page(title: str, own_style: str, *body: Content) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Markup(_STYLE.read_text("utf-8") + own_style)),
    )
    return f"<!doctype html>\n{tag('html', head, tag('body', body), lang='en')}\n"


def _band_styles(outing: Outing) -> Iterator[str]:
    """Each band's colour, and what choosing it under the map hides."""
    for index, name in enumerate(map(outing.band_class, outing.bands)):
        yield f".{name} {{ --band: var(--c{index % _COLOURS}) }}\n"
        others = f".ray:not(.{name}), .station:not(.on-{name}), .call.station-call"
        if len(outing.bands) > 1:
            yield f"#stations:has(#only-{name}:checked) :is({others}) {{ display: none }}\n"


def _parts(outing: Outing, planned: Content) -> Iterator[Content]:
    views = views_of(outing)
    route = views.route and card("route", "The route", route_map(outing, views.route), _route_key(outing))
    if not outing.contacts:
        words = "None of this log's QSOs counts." if outing.log.qsos else "This log has no QSOs yet."
        yield _row(card("empty", "Nothing worked", note=words), route)
        yield planned
        return
    far = views.far and card(
        "far", "Farther afield", stations_map(outing, views.far, "Map with the farthest stations", overview=True)
    )
    stations = views.stations and _stations(outing, views.stations)
    yield _row(stations, [route or far, tables.best_dx(outing, 5 if route or far else 12)])  # fills the column
    yield tables.activations(outing)
    yield timeline(outing)
    yield tables.stops(outing)
    yield planned
    yield _row(far, tables.by_band(outing)) if route and far else tables.by_band(outing)
    yield tables.by_grid(outing)


def _row(main: Content, side: Content) -> Markup:
    return tag("div.row", tag("div", main), tag("div", side))


def _stations(outing: Outing, view: MapView) -> Markup:
    def choice(name: str, text: str, style: str, *, checked: bool) -> Markup:
        button = tag("input", type="radio", name="band", id=f"only-{name}", checked="" if checked else None)
        return tag("label", button, tag(f"span.{style}", text))

    bands = [(name := outing.band_class(band), band_label(band), f"band.{name}") for band in outing.bands]
    offered = [("all", "All", ""), *bands] if len(bands) > 1 else bands
    choices = (choice(*each, checked=each is offered[0]) for each in offered)
    is_rough = any(contact.landmark and contact.landmark.is_rough for contact in outing.contacts)
    key = tag(
        "p.key",
        tag("span.swatch.own", "Own grid"),
        tag("span.swatch.worked", "Worked; stronger with more QSOs"),
        tag("span.swatch.rough", "Placed roughly, by its park or its country") if is_rough else None,
    )
    drawn = stations_map(outing, view, "Map with a line to each station worked")
    return card(
        "stations", "Stations worked", drawn, tag("div.choices", choices, role="radiogroup", aria_label="Band"), key
    )


def _route_key(outing: Outing) -> Markup:
    keys = []
    for recorded, style, words in ((True, "", "by GPS"), (False, "assumed", "in straight lines")):
        if length_m := sum(leg.length_m for leg in outing.route if leg.recorded == recorded):
            km = f"{length_m / 1000:,.{1 if length_m < 10_000 else 0}f} km"
            keys.append(tag(f"span.swatch.road.{style}", f"{km} {words}"))
    guessed = any(not stop.by_gps for stop in outing.stops)
    return tag("p.key", keys, tag("span", "A stop with no fix is drawn mid-locator.") if guessed else None)


def _soapbox(log: Log) -> Markup | None:
    text = shortened(log.entry.headers.get("SOAPBOX", "").strip(), _LONGEST_SOAPBOX)
    return card("soapbox", "Soapbox", tag("blockquote", text)) if text else None


def _placing_notes(outing: Outing) -> Iterator[str]:
    """What the maps can't show as it was."""
    kinds = Counter(contact.landmark.kind for contact in outing.contacts if contact.landmark)
    if kinds:
        ways = "; ".join(f"{count:,} by the {kind}" for kind, count in kinds.most_common())
        yield f"With no locator, and so placed otherwise: {counted(kinds.total(), 'QSO')} ({ways})."
    if any(contact.is_rough and contact.km for contact in outing.contacts):
        yield "A distance marked ~ is rough: it goes by the middle of a country, or by one point of a park."
    if nowhere := sum(not contact.locator for contact in outing.contacts):
        yield f"Not on the map, since nothing says where the station was: {counted(nowhere, 'QSO')}."
    if unlocated := sum(not contact.my_locator for contact in outing.contacts):
        yield f"With no line or distance, since the log has no own locator: {counted(unlocated, 'QSO')}."


def _footer(outing: Outing) -> Markup:
    notes = ["The score is as claimed. " * outing.log.rules.is_contest]
    notes[0] += "Times are UTC, and distances are between the middles of locators."
    notes += _placing_notes(outing)
    if left_out := outing.not_counted:
        reasons = "; ".join(f"{counted(count, 'QSO')}, {status.reason}" for status, count in left_out.most_common())
        notes.append(f"Not counted and not shown: {reasons}.")
    notes.append(f"Made with gridhop {__version__}. Coasts and borders are from Natural Earth.")
    return tag("footer", (tag("p", note) for note in notes))
