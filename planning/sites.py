"""Where a stop is: a locator, a position, a summit or a park, and what follows from each."""

import re
from collections.abc import Callable
from dataclasses import replace

from ..contests.amateur.references import plain_reference, programme_of
from ..errors import GridhopError
from ..gps.locator import Position, centre_of, checked_position, is_grid, locator_at
from ..places.place import Place
from ..storage.records import PlannedStop

FindPlace = Callable[[str], Place | None]

_DEGREES = r"[0-9]{1,3}\.[0-9]{1,15}"
POSITION = re.compile(
    rf"\(?(?:({_DEGREES})°? ?([NS])[,; ]+({_DEGREES})°? ?([EW])|([NS]) ?({_DEGREES})°?[,; ]+([EW]) ?({_DEGREES})°?"
    rf"|([-+]?{_DEGREES})°?[,; ]+([-+]?{_DEGREES})°?)\)?(?=[,;| ]|$)",
    re.I,
)
_WORD = re.compile(r"[^,;| ]+")
_BETWEEN = ",;| "


def with_site(stop: PlannedStop, text: str, find: FindPlace) -> tuple[PlannedStop, int]:
    """The stop at the place that the text begins with, and where in the text its name starts."""
    locator, reference, position, at = "", "", None, 0
    while found := POSITION.match(text, at) or _WORD.match(text, at):
        word = found[0].upper().strip("():")
        if found.re is POSITION and not position:
            position = _position(found, text[found.end() :])
        elif is_grid(word) and not locator:
            locator = word
        elif grids := grids_in(word):
            locator, word = [*filter(None, [locator]), *grids][:2]
            raise GridhopError(
                f"a stop is in one grid: give {locator} and {word} a line each, or put a dash before the stop's name"
            )
        elif not reference and (programme_of(word) or not at) and plain_reference(word):  # US-20 is also a road
            reference = plain_reference(word)
        else:
            break
        at = len(text) - len(text[found.end() :].lstrip(_BETWEEN))
    if not at:
        what = f'"{found[0][:30]}" is not' if found else "after the times comes"
        raise GridhopError(f"{what} a place such as FN32JP, 42.4890,-71.8868, W1/HA-001 or US-0001")
    if position and not locator_at(position).startswith(locator[:6]):
        raise GridhopError(f"{position} is in {locator_at(position)}, not in {locator}")
    stop = replace(stop, locator=locator, position=position, reference=reference)
    stop = _listed(stop, find(reference)) if reference else stop
    return replace(stop, locator=max(locator, locator_at(stop.position), key=len)) if stop.position else stop, at


def grids_in(word: str) -> list[str]:
    """Of a word that is one locator, or several joined, as in FN42/FN41."""
    parts = re.split("[-/+&]", word.upper())
    return parts if all(map(is_grid, parts)) else []


def starts_with_place(text: str) -> bool:
    word = found[0].upper().strip("():") if (found := _WORD.match(text)) else ""
    return bool(POSITION.match(text) or grids_in(word) or programme_of(word))


def site_text(stop: PlannedStop) -> str:
    """What `with_site` reads, also where there is no list of summits."""
    given = None if stop.is_listed else stop.position
    position = f"{_degrees(given.lat)},{_degrees(given.lon)}" if given else ""
    return " ".join(filter(None, [stop.locator, stop.reference, position]))


def exact_point(stop: PlannedStop) -> Position | None:
    """None for a locator, and for a park, whose one listed point may be far from where anyone parks."""
    programme = programme_of(stop.reference) if stop.is_listed else None
    return None if programme and programme.place == "park" else stop.position


def rough_point(stop: PlannedStop) -> Position | None:
    """Good to a few kilometres. A square has none."""
    return stop.position or (centre_of(stop.locator) if len(stop.locator) > 4 else None)


def label(stop: PlannedStop) -> str:
    """Words typed after a summit or a park may be only a note, so they don't take the place of its name."""
    if stop.name and stop.name == stop.listed_name:
        return stop.name
    names = [stop.listed_name] * (stop.listed_name.lower() not in stop.name.lower()) + [stop.name]
    return f"{stop.reference} {', '.join(filter(None, names))}".strip()


def title(stop: PlannedStop) -> str:
    """`FN42 Wachusett`."""
    name = label(stop)
    return f"{stop.locator[:4]} {name}" if name else stop.locator


def _listed(stop: PlannedStop, place: Place | None) -> PlannedStop:
    stop = replace(stop, name=place.name, listed_name=place.name) if place else stop
    if not stop.position and place and place.position and locator_at(place.position).startswith(stop.locator[:6]):
        return replace(stop, position=place.position, is_listed=True)
    if stop.position or stop.locator:
        return stop
    why = "has no position in its list" if place else "is in no list here (gridhop update fetches them)"
    raise GridhopError(f"{stop.reference} {why}; put its locator or position after it")


def _position(found: re.Match[str], rest: str) -> Position:
    parts = [part.upper() for part in found.groups() if part]
    lat, lon = (round(float(part), 6) for part in parts if not part.isalpha())
    position = checked_position(-lat if "S" in parts else lat, -lon if "W" in parts else lon)
    if position is None or (position.lon > 0 and re.match(r" ?W\b(?![0-9])", rest, re.I)):
        raise GridhopError(f'"{found[0]}" is not a position: write latitude and longitude as 42.4890,-71.8868')
    return position


def _degrees(value: float) -> str:
    return re.sub("0{1,2}$", "", f"{value:.6f}")
