"""The points of a GPX file's tracks, or of its routes."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ..errors import GridhopError
from .fix import Fix, parse_measure, parse_time
from .locator import checked_position
from .nmea import error_from_hdop

DEEPEST_NESTING = 100
LONGEST_ELEMENT = 1_000_000  # characters; the XML parser rereads an unfinished tag with every chunk


def gpx_fixes(chunks: Iterable[str], *, of_routes: bool = False) -> Iterator[Fix]:
    """Routes and waypoints are plans, not proof of having been there, so routes are read only when asked for."""
    points = _TrackPoints("rtept" if of_routes else "trkpt")
    parser = DefusedXMLParser(target=points)
    try:
        for chunk in chunks:
            points.since_element += len(chunk)
            parser.feed(chunk)
            if points.since_element > LONGEST_ELEMENT:
                raise GridhopError(f"an element is longer than the limit of {LONGEST_ELEMENT:,} characters")
            yield from points.fixes
            points.fixes.clear()
        parser.close()
    except ParseError as error:
        raise GridhopError(f"the GPX is damaged or cut short ({error})") from None
    except DefusedXmlException:
        raise GridhopError("it declares XML entities, which no GPX track needs") from None
    yield from points.fixes


class _TrackPoints:
    """A target for the XML parser that builds no tree, so a long track costs only its fixes."""

    def __init__(self, element: str) -> None:
        self._element, self._kind = element, "track" if element == "trkpt" else "route"
        self._shaping: list[dict[str, str]] = []  # Garmin keeps the road to the next route point inside this one
        self.fixes: list[Fix] = []
        self.since_element = 0
        self._count = 0
        self._depth = 0
        self._point: dict[str, str] | None = None
        self._text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise GridhopError(f"elements are nested deeper than the limit of {DEEPEST_NESTING}")
        self.since_element, self._text = 0, ""
        if (name := _local_name(tag)) == self._element:
            self._point = dict(attributes)
            self._count += 1
        elif name == "rpt" and self._point is not None:
            self._shaping.append(attributes)

    def data(self, text: str) -> None:
        if self._point is not None:
            self._text += text

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._point is None:
            return
        if (name := _local_name(tag)) == self._element:
            for point in (self._point, *self._shaping):
                self._add(point)
            self._point, self._shaping = None, []
        else:
            self._point.setdefault(name, self._text.strip())
        self._text = ""

    def close(self) -> None:
        """The parser asks for a result here; the fixes have been taken as they came."""

    def _add(self, point: dict[str, str]) -> None:
        try:
            position = checked_position(float(point["lat"]), float(point["lon"]))
        except (KeyError, ValueError):
            raise GridhopError(
                f"{self._kind} point {self._count} needs lat and lon in decimal degrees, as 41.5"
            ) from None
        time = parse_time(point.get("time", ""))
        if time is None and point.get("time"):
            raise GridhopError(f"{self._kind} point {self._count}: {point['time'][:40]!r} is not an ISO 8601 time")
        if position and point.get("fix") != "none":
            mode = 2 if point.get("fix") == "2d" else 3
            motion = parse_measure(point.get("speed")), parse_measure(point.get("course"))
            self.fixes.append(Fix(position, time, mode, error_from_hdop(point.get("hdop", "")), *motion))


def _local_name(tag: str) -> str:
    return tag.rpartition("}")[2]
