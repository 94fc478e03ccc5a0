"""Draws the maps: of the stations worked, and of the route."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise, takewhile

from ...contests.amateur.bands import band_label
from ...gps.lines import between
from ...gps.locator import Position, distance_m
from ...text import counted, some_of
from .atlas import backdrop
from .framing import LARGE
from .labels import Labels
from .lattice import grid_lines, name_own_squares, name_squares, shaded
from .markup import Content, Markup, tag
from .outing import Contact, Outing, Stop, centre, longest_first
from .view import MapView, Point, great_circle, path_data
from .wording import call_of, km_of, where_of

_PHONE_ZOOM = 1.8
_MOST_CALLS, _MOST_PINS, _MOST_OFF_MAP = 40, 60, 4
_MOST_KEPT_CLEAR = 300  # with more dots than this, only three are named, over their neighbours
_SAME_SITE_M = 300.0


def stations_map(outing: Outing, view: MapView, description: str, *, overview: bool = False) -> Markup:
    """An overview has no pins, and names only the farthest stations."""
    stations: defaultdict[str, list[Contact]] = defaultdict(list)
    for contact in outing.contacts:
        if contact.locator:
            stations[contact.locator].append(contact)
    qsos = Counter(contact.grid for contact in outing.contacts if contact.grid)
    most = math.log(max(qsos.values(), default=1) + 1)
    own = _own_grids(outing)
    strengths = {grid: 0.12 + 0.22 * math.log(count) / most for grid, count in qsos.items() if grid not in own}
    points = {locator: view.point(centre(locator)) for locator in stations}
    points = {locator: point for locator, point in points.items() if view.shows(point)}
    radius = (2.2 if overview else 3.4) * (1 if len(points) < 150 else 0.6)

    def letter(labels: Labels) -> None:
        if not overview:
            _pin_stops(outing, labels)
        for stop in outing.stops[:_MOST_PINS]:
            labels.keep_clear(view.point(stop.position), 4)
        _name_stations(outing, labels, points, radius, overview)
        name_own_squares(view, labels, own)
        name_squares(view, labels, own, set(qsos))

    # A route from middle to middle lies exactly on the lines to stations in those grids, so it goes under them.
    lines = [_rays(outing, view), _route(outing, view)]
    layers = [
        backdrop(view),
        shaded(view, "worked", strengths),
        shaded(view, "own", dict.fromkeys(sorted(own), 0.2)),
        grid_lines(view, subsquares=outing.log.rules.grid_length == 6),
        lines if any(leg.recorded for leg in outing.route) else reversed(lines),
        (_station(outing, point, radius, stations[locator]) for locator, point in points.items()),
    ]
    return lettered_map(view, (stop.position for stop in outing.stops), description, layers, letter)


def route_map(outing: Outing, view: MapView) -> Markup:
    own = _own_grids(outing)
    subsquares = dict.fromkeys((stop.locator for stop in outing.stops if len(stop.locator) == 6), 0.3)

    middle = view.width / 2, view.height / 2

    def letter(labels: Labels) -> None:
        _pin_stops(outing, labels)
        for stops in _sites(outing.stops):
            if stops[0].locator in subsquares:
                labels.beside(view.point(stops[0].position), stops[0].locator, "call", 10, 14, middle)
        name_own_squares(view, labels, own)
        name_squares(view, labels, own, set())

    layers = [
        backdrop(view),
        shaded(view, "own", dict.fromkeys(sorted(own), 0.14) | subsquares),
        grid_lines(view, subsquares=bool(subsquares)),
        _route(outing, view),
    ]
    return lettered_map(
        view, (stop.position for stop in outing.stops), "Map of the route and its stops", layers, letter
    )


def lettered_map(
    view: MapView,
    sites: Iterable[Position],
    description: str,
    layers: Content,
    letter: Callable[[Labels], None],
    *,
    miles: bool = False,
) -> Markup:
    """A large map is lettered twice, and the style sheet shows the lettering that suits the screen."""
    lettering = []
    for style, zoom in ({"wide": 1.0, "narrow": _PHONE_ZOOM} if view.width == LARGE else {"": 1.0}).items():
        labels = Labels(view, zoom)
        labels.scale_bar(miles=miles)
        letter(labels)
        lettering.append(tag(f"g.lettering.{style}", labels.drawn))
    points = dict.fromkeys(map(view.point, sites))
    stops = (tag("circle.stop", cx=x, cy=y, r=3.5) for x, y in points)
    size = f"0 0 {view.width} {view.height}"
    return tag("svg.map", layers, stops, lettering, viewBox=size, role="img", aria_label=description)


def _own_grids(outing: Outing) -> set[str]:
    return {stop.locator[:4] for stop in outing.stops}


def _rays(outing: Outing, view: MapView) -> Markup:
    """A line for each stop, station and band. The higher bands have fewer, so they lie on top."""
    ends: dict[str, dict[tuple[Position, str], None]] = {band: {} for band in outing.bands}
    for stop in outing.stops:
        for contact in stop.contacts:
            if contact.locator:
                ends[contact.qso.band][stop.position, contact.locator] = None
    count = sum(map(len, ends.values()))
    arcs = {
        (start, end): path_data(view.line(great_circle(start, centre(end))), 25)
        for start, end in {*chain(*ends.values())}
    }
    paths = (
        tag(
            f"path.ray.{outing.band_class(band)}",
            d="".join(arcs[pair] for pair in pairs),
        )
        for band, pairs in ends.items()
    )
    return tag("g", paths, stroke_width=1.4 if count < 150 else 0.9 if count < 1000 else 0.25)


def _route(outing: Outing, view: MapView) -> Iterator[Markup]:
    recorded = "".join(path_data(view.line(leg.positions)) for leg in outing.route if leg.recorded)
    # A way that is taken twice is drawn once, or its dots would run together.
    steps = {frozenset(step): step for leg in outing.route if not leg.recorded for step in pairwise(leg.positions)}
    assumed = "".join(path_data(view.line(step)) for step in steps.values())
    paths = {"verge": recorded + assumed, "road.assumed": assumed, "road": recorded}
    return (tag(f"path.{style}", d=data) for style, data in paths.items() if data)


def _station(outing: Outing, point: Point, radius: float, contacts: Sequence[Contact]) -> Markup:
    worked = {contact.qso.band for contact in contacts}
    bands = [band for band in outing.bands if band in worked]
    calls = some_of(list(dict.fromkeys(map(call_of, contacts))), 8)
    title = f"{where_of(contacts[0])}: {calls}. {counted(len(contacts), 'QSO')} on {', '.join(map(band_label, bands))}"
    styles = ".".join(f"on-{outing.band_class(band)}" for band in bands)
    styles += ".rough" * all(contact.landmark is not None and contact.landmark.is_rough for contact in contacts)
    return tag(f"circle.station.{styles}", tag("title", title), cx=point[0], cy=point[1], r=radius)


def _sites(stops: Sequence[Stop]) -> list[list[Stop]]:
    """A return to the same place shares its pin."""
    sites: list[list[Stop]] = []
    for stop in stops[:_MOST_PINS]:
        for site in sites:
            if site[0].locator == stop.locator and distance_m(site[0].position, stop.position) < _SAME_SITE_M:
                site.append(stop)
                break
        else:
            sites.append([stop])
    return sites


def _pin_stops(outing: Outing, labels: Labels) -> None:
    sites = _sites(outing.stops)
    points = [labels.view.point(stops[0].position) for stops in sites]
    for stops, point in zip(sites, points, strict=True):
        numbers = [str(stop.number) for stop in stops]
        text = "·".join(numbers) if len(numbers) <= 3 else f"{numbers[0]}·{numbers[1]}…"
        title = f"{stops[0].locator}: {counted(sum(len(stop.contacts) for stop in stops), 'QSO')}"
        crowded = sum(math.dist(point, other) < 14 * labels.zoom for other in points) > 1
        towards = labels.view.point(centre(stops[0].locator[:4]))
        labels.pin(point, text if outing.has_moved else stops[0].locator, title, towards=towards, crowded=crowded)


def _name_stations(outing: Outing, labels: Labels, points: dict[str, Point], radius: float, overview: bool) -> None:
    """The farthest first, each locator by its farthest station. One that is off the map is named at the edge."""
    view, farthest = labels.view, dict[str, Contact]()
    for contact in longest_first(outing.contacts):
        farthest.setdefault(contact.locator, contact)
    if not farthest:
        return
    best, origins = next(iter(farthest.values())), {stop.locator: stop.position for stop in outing.stops}
    for contact in [each for each in farthest.values() if each.locator not in points][:_MOST_OFF_MAP]:
        origin, text = origins[contact.my_locator], f"{call_of(contact)} {km_of(contact)}"
        for place in _way_out(view, origin, centre(contact.locator)):
            if labels.beside(place, text, "call.station-call.best", 10.5, 2, view.point(origin)):
                break
    if len(points) <= _MOST_KEPT_CLEAR:
        for point in points.values():
            labels.keep_clear(point, radius)
    least_km = (best.km or 0) / 4 if overview else 0
    named = [each for each in farthest.values() if each.locator in points and (each.km or 0) >= least_km]
    most = (
        round((_MOST_CALLS / 4 if overview else _MOST_CALLS) / labels.zoom**2) if len(points) <= _MOST_KEPT_CLEAR else 3
    )
    for contact in named[:most]:
        point, origin = points[contact.locator], view.point(origins[contact.my_locator])
        if contact is best and best.km:
            labels.beside(point, f"{call_of(best)} {km_of(best)}", "call.station-call.best", 11.5, 6, origin)
        else:
            labels.beside(point, call_of(contact), "call.station-call", 10.5, 6, origin)


def _way_out(view: MapView, start: Position, end: Position) -> list[Point]:
    """Places on the line between them, from where it leaves the map a short way inward."""
    steps = (between(*step, share / 200) for step in pairwise(great_circle(start, end)) for share in range(200))
    inside = list(takewhile(lambda point: view.shows(point, inset=10), map(view.point, steps)))
    return [point for point in reversed(inside) if math.dist(point, inside[-1]) < 70]
