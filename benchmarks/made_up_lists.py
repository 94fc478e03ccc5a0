"""Summit and park lists of full size, in the programmes' own layouts, the same on every run."""

import random
from collections.abc import Iterator
from pathlib import Path

from shack import HILLTOP

from gridhop.gps.locator import Position
from support.lists import POTA_HEADING, SOTA_HEADING, WWFF_HEADING, pota_row, summit_row, wwff_row

SIZES = {"sota": 182_000, "pota": 90_000, "wwff": 70_000}

_CROWDS = 150  # as mountain ranges and countries are


def positions(count: int, seed: str) -> Iterator[Position]:
    """In crowds from 30 to 500 km across, with empty oceans between. One is at the hilltop, one on the date line."""
    chance = random.Random(0)
    crowds = [(HILLTOP.lat, HILLTOP.lon, 1.0), (-17, 180, 0.5)]
    while len(crowds) < _CROWDS:
        lon = chance.choice([chance.uniform(-125, -65), chance.uniform(-10, 150)])
        crowds.append((chance.uniform(-40, 68), lon, chance.uniform(0.15, 2.5)))
    chance.seed(seed)
    for lat, lon, spread_deg in chance.choices(crowds, k=count):
        east_deg = (chance.gauss(lon, spread_deg) + 180) % 360 - 180
        yield Position(round(chance.gauss(lat, spread_deg), 5), round(east_deg, 5))


def reference_of(programme: str, number: int) -> str:
    group, rest = divmod(number, 1000)
    return {"sota": f"X{group}/AA-{rest:03}", "pota": f"X{group}-{rest:04}", "wwff": f"X{group}FF-{rest:04}"}[programme]


def write_lists(folder: Path) -> list[Path]:
    """One place in twenty is no longer in force."""
    for programme, heading in (("sota", SOTA_HEADING), ("pota", POTA_HEADING), ("wwff", WWFF_HEADING)):
        with (folder / f"{programme}.csv").open("w", encoding="utf-8") as file:
            print(heading, file=file)
            for number, position in enumerate(positions(SIZES[programme], programme)):
                print(_row(programme, number, position), file=file)
    return [folder / f"{programme}.csv" for programme in SIZES]


def _row(programme: str, number: int, position: Position) -> str:
    place, is_gone = (
        (reference_of(programme, number), f"Črni vrh {number}", position.lat, position.lon),
        number % 20 == 0,
    )
    if programme == "sota":
        return summit_row(*place, last="31/12/2015" if is_gone else "31/12/2099")
    if programme == "pota":
        return pota_row(*place, active=int(not is_gone))
    return wwff_row(*place, status="deleted" if is_gone else "active", notes="Updated: position, locator. " * 9)
