"""Sets a map's lettering so that none of it overlaps. The first comers get the best places, and some get none."""

import math

from .markup import Markup, tag
from .view import MapBox, MapView, Point

_LETTER_WIDTH, _BROAD_LETTER_WIDTH = 0.71, 1.1  # of the size of a wide, bold font
_MILE_KM = 1.609344
_SIDES = ((1, 0), (0, -1), (0, 1), (-1, 0), (0.9, -0.9), (0.9, 0.9), (-0.9, -0.9), (-0.9, 0.9))


class Labels:
    """`zoom` enlarges everything, for a map that a phone shows small."""

    def __init__(self, view: MapView, zoom: float) -> None:
        self.view, self.zoom = view, zoom
        self.drawn: list[Markup] = []
        self._taken: list[MapBox] = []

    def keep_clear(self, point: Point, radius: float) -> None:
        self._taken.append(_box_at(point, radius, radius))

    def pin(self, point: Point, text: str, title: str, *, towards: Point, crowded: bool) -> None:
        """A badge on the point. In a crowd it stands on a stalk, which leans `towards` its own grid if it can."""
        half_height = 10 * self.zoom
        half_width = max(half_height, (sum(4.4 if letter.isalnum() else 2.6 for letter in text) + 5) * self.zoom)
        lean = math.atan2(towards[1] - point[1], towards[0] - point[0])
        sides = sorted(_SIDES, key=lambda side: -math.cos(math.atan2(side[1], side[0]) - lean))
        places = [(far * east, far * south) for far in (1.7, 3.2) for east, south in sides]
        for east, south in places if crowded else [(0, 0), *places]:
            x, y = point[0] + east * half_width, point[1] + south * half_height
            if self._take(box := _box_at((x, y), half_width, half_height)):
                stalk = tag("path.stalk", d=f"M{point[0]:.1f} {point[1]:.1f} {x:.1f} {y:.1f}")
                self.drawn += [stalk] if east or south else []
                badge = tag("rect", x=box.left, y=box.top, width=2 * half_width, height=2 * half_height, rx=half_height)
                self.drawn.append(tag("g.pin", tag("title", title), badge, self._text("", (x, y), text, 11.5)))
                return

    def beside(self, point: Point, text: str, style: str, size: float, gap: float, away_from: Point) -> bool:
        """On the first free side, starting with the one that the line from `away_from` doesn't cross."""
        half_width, half_height = self._half_size(text, size)
        outward = 1 if point[0] >= away_from[0] else -1
        for east, south in ((outward * east, south) for east, south in _SIDES):
            middle = (
                point[0] + east * (half_width + gap * self.zoom),
                point[1] + south * (half_height + gap * self.zoom),
            )
            if self._take(_box_at(middle, half_width, half_height)):
                self.drawn.append(self._text(style, middle, text, size))
                return True
        return False

    def in_corner(self, area: MapBox, text: str, style: str) -> None:
        """In the first free corner of what the map shows of the area."""
        size = 12 if min(area.right - area.left, area.bottom - area.top) > 90 * self.zoom else 9.5
        half_width, half_height = self._half_size(text, size)
        inset = size / 4 * self.zoom
        left, right = max(area.left, 0) + half_width + inset, min(area.right, self.view.width) - half_width - inset
        top, bottom = max(area.top, 0) + half_height + inset, min(area.bottom, self.view.height) - half_height - inset
        if left <= right and top <= bottom:
            for middle in ((left, top), (right, top), (left, bottom), (right, bottom)):
                if self._take(_box_at(middle, half_width, half_height)):
                    self.drawn.append(self._text(style, middle, text, size))
                    return

    def scale_bar(self, *, miles: bool) -> None:
        """Left off a map so large that its scale differs much from top to bottom."""
        view, bounds = self.view, self.view.bounds
        if bounds.north - bounds.south > 30:
            return
        per_unit = view.km_per_unit / (_MILE_KM if miles else 1)
        most = per_unit * view.width / 5
        power = 10 ** math.floor(math.log10(most))
        size = max(step * power for step in (1, 2, 5) if step * power <= most)
        text = f"{size:,g} mi" if miles else f"{size:,g} km" if size >= 1 else f"{size * 1000:.0f} m"
        length = size / per_unit
        left, y = 12 * self.zoom, view.height - 10 * self.zoom
        self._taken.append(MapBox(0, y - 18 * self.zoom, left + length, view.height))
        self.drawn.append(tag("path.scale", d=f"M{left:.1f} {y - 4:.1f}v4h{length:.1f}v-4"))
        self.drawn.append(self._text("call", (left + length / 2, y - 9 * self.zoom), text, 10))

    def _half_size(self, text: str, size: float) -> Point:
        width = sum(_BROAD_LETTER_WIDTH if letter in "MW" else _LETTER_WIDTH for letter in text)
        return width * size * self.zoom / 2, size * 0.66 * self.zoom

    def _take(self, box: MapBox) -> bool:
        inside = self.view.shows((box.left, box.top)) and self.view.shows((box.right, box.bottom))
        if not inside or any(map(box.overlaps, self._taken)):
            return False
        self._taken.append(box)
        return True

    def _text(self, style: str, middle: Point, text: str, size: float) -> Markup:
        size *= self.zoom
        return tag(f"text.{style}", text, x=middle[0], y=middle[1] + size * 0.36, font_size=size)


def _box_at(middle: Point, half_width: float, half_height: float) -> MapBox:
    return MapBox(middle[0] - half_width, middle[1] - half_height, middle[0] + half_width, middle[1] + half_height)
