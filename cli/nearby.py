"""gridhop nearby: the nearest summits and parks, from the downloaded lists."""

import argparse
import json
import queue
import re
import sys
import time
from datetime import UTC, datetime

from ..errors import GridhopError
from ..gps.clock import RELEASE_DATE
from ..gps.fix import GpsState, Reading
from ..gps.locator import Position, centre_of, locator_at, parse_grid
from ..gps.sources import open_source
from ..places.directory import PROGRAMMES, Directory, Nearby
from ..places.index import index_path
from ..text import counted, plain
from ..tui.drawing.look import Look
from .settings import add_gps_argument, load_settings

_GPS_WAIT_S = 10.0
_MOST = 1000
_FOOT_M = 0.3048
_DEGREES = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))°? ?"
_LAT_LON = re.compile(rf"{_DEGREES}([NS]?) ?[,; ] ?{_DEGREES}([EW]?)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")  # or argparse takes -33.9,18.4 for a flag
    parser.add_argument("where", metavar="GRID | LAT,LON", nargs="*", help="by default, where the GPS is")
    parser.add_argument("--count", metavar="N", type=int, default=5, help="how many from each list; 5 by default")
    parser.add_argument(
        "--only", action="append", type=str.lower, choices=PROGRAMMES, help="only this list; may be repeated"
    )
    parser.add_argument("--json", action="store_true")
    add_gps_argument(parser)


def run(args: argparse.Namespace) -> int:
    settings, directory = load_settings(args), Directory()
    if not 1 <= args.count <= _MOST:
        raise GridhopError(f"--count must be from 1 to {_MOST:,}")
    typed = _typed_position(" ".join(args.where)) if args.where else None
    programmes = _usable(directory, args.only)
    here, origin = typed or _gps_position(settings.equipment.gps)
    day = max(datetime.now(UTC), RELEASE_DATE).date()  # a Pi with no network may think that it is 1970
    found = [near for programme in programmes for near in directory.nearby(here, day, args.count, programme)]
    found.sort(key=lambda near: near.distance_m)
    if args.json:
        print(json.dumps([_as_json(near) for near in found], indent=2))
        return 0
    print(f"From {origin}, {here}" if found else f"Nothing in the lists is in force on {day}")
    for near in found:
        print(plain(_line(near, settings.look)))
    return 0


def _usable(directory: Directory, only: list[str] | None) -> list[str]:
    wanted = [name for name in PROGRAMMES if not only or name in only]
    usable = [name for name in wanted if directory.has(name)]
    faults = [
        f"the {name.upper()} list is {'damaged' if index_path(name).exists() else 'not downloaded'}"
        for name in wanted
        if name not in usable and (only or index_path(name).exists())
    ]
    advice = f"{', and '.join(faults) or 'there are no summit or park lists yet'}: run gridhop update"
    if not usable:
        raise GridhopError(advice)
    if faults:
        print(f"gridhop: {advice}", file=sys.stderr)
    return usable


def _typed_position(text: str) -> tuple[Position, str]:
    text = " ".join(text.upper().replace("\u2212", "-").split())
    if text[:1].isalpha():
        grid = parse_grid(text)[:6]
        return centre_of(grid), f"the middle of {grid}"
    found = _LAT_LON.fullmatch(text)
    if not found or (found[2] and "-" in found[1]) or (found[4] and "-" in found[3]):
        raise GridhopError(f'"{text[:40]}" is not a grid such as FN31PR, or degrees such as 41.71,-72.73')
    lat, lon = float(found[1]) * (-1 if found[2] == "S" else 1), float(found[3]) * (-1 if found[4] == "W" else 1)
    if abs(lat) > 90 or abs(lon) > 180:
        raise GridhopError(f'"{text[:40]}" is not on the globe: latitude comes first, up to 90; longitude is up to 180')
    return Position(lat, lon), locator_at(Position(lat, lon))


def _gps_position(spec: str) -> tuple[Position, str]:
    readings: queue.SimpleQueue[Reading] = queue.SimpleQueue()
    source, deadline_s = open_source(spec, readings.put), time.monotonic() + _GPS_WAIT_S
    reading = None
    try:
        while not (reading and reading.state in (GpsState.OFF, GpsState.NO_LINK)):
            reading = readings.get(timeout=max(0.0, deadline_s - time.monotonic()))
            if reading.state is GpsState.FIX and reading.fix:
                return reading.fix.position, f"the GPS in {locator_at(reading.fix.position)}"
        cause = "No GPS is in use" if reading.state is GpsState.OFF else reading.detail
    except queue.Empty:
        cause = reading.detail if reading else f"{spec} says nothing"
    finally:
        source.close()
    raise GridhopError(f"{cause}. You can say where you are, as in: gridhop nearby FN31PR")


def _line(near: Nearby, look: Look) -> str:
    place, facts = near.place, []
    if place.height_m is not None:
        facts.append(f"{place.height_m / _FOOT_M:,.0f} ft" if look.miles else f"{place.height_m:,} m")
    if place.points is not None:
        facts.append(counted(place.points, "point"))
    facts += place.areas if len(place.areas) < 4 else [*place.areas[:2], f"{len(place.areas) - 2} more"]
    name = f"{place.name} ({', '.join(facts)})" if facts else place.name
    path = look.path(near.distance_m, near.bearing_deg)
    return f"{path:>14}  {place.programme.upper()}  {place.reference:11} {name}"


def _as_json(near: Nearby) -> dict[str, object]:
    place = near.place
    return {
        "programme": place.programme,
        "reference": place.reference,
        "name": place.name,
        "distance_m": round(near.distance_m),
        "bearing_deg": round(near.bearing_deg) % 360,
        "lat": place.position and place.position.lat,
        "lon": place.position and place.position.lon,
        "points": place.points,
        "height_m": place.height_m,
        "areas": place.areas,
    }
