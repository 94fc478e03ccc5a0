"""One programme's list as a SQLite file, which is written once and then only read or replaced.

The places are halved into groups, and those again, down to a few dozen that are stored together. Each group has a box
around it, in three dimensions, so that the date line and the poles are no special case. A search opens groups, the
nearest box first, until no box can hold anything nearer than what it has.
"""

import heapq
import math
import sqlite3
from array import array
from collections.abc import Sequence
from contextlib import closing
from datetime import date
from pathlib import Path

from ..folders import data_folder
from ..gps.locator import EARTH_RADIUS_M, Position, distance_m
from .place import Place

_VERSION = 1
_LARGEST_GROUP = 64
_COLUMNS = "reference, name, lat, lon, points, height_m, areas, valid_from, valid_to, retired"
_SCHEMA = f"""
    PRAGMA user_version = {_VERSION};
    CREATE TABLE places (id INTEGER PRIMARY KEY, {_COLUMNS});
    CREATE TABLE about (day);
    CREATE TABLE groups (id INTEGER PRIMARY KEY, first_id, last_id, valid_from, valid_to, x0, x1, y0, y1, z0, z1);
"""
# Group 1 is the whole world, and the halves of group n are 2n and 2n + 1. Only a group with no halves has a first_id.
_HALVES = """
    SELECT max(x0 - :x, 0, :x - x1), max(y0 - :y, 0, :y - y1), max(z0 - :z, 0, :z - z1), id, first_id, last_id
    FROM groups WHERE id BETWEEN 2 * :id AND 2 * :id + 1 AND :day BETWEEN valid_from AND valid_to
"""
_ADD_PLACE = f"INSERT INTO places ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
_ACTIVE_IN_GROUP = "SELECT id, lat, lon FROM places WHERE id BETWEEN ? AND ? AND ? BETWEEN valid_from AND valid_to"


def index_path(programme: str, folder: Path | None = None) -> Path:
    return (folder or data_folder()) / f"{programme}.index"


class Index:
    """An open index. A damaged one raises one of `Index.FAULTS`."""

    FAULTS = (sqlite3.Error, OSError, ValueError, TypeError, AttributeError, OverflowError)

    def __init__(self, path: Path, programme: str) -> None:
        self._programme = programme
        self._database = sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro&immutable=1", uri=True)
        try:
            if self._database.execute("PRAGMA user_version").fetchone() != (_VERSION,):
                raise ValueError(f"{path} is not an index that this gridhop can read")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._database.close()

    def size(self) -> int:
        return self._database.execute("SELECT max(id) FROM places").fetchone()[0] or 0

    def day(self) -> date | None:
        """When the list was made or fetched."""
        (number,) = self._database.execute("SELECT day FROM about").fetchone()
        return number and date.fromordinal(number)

    def check(self) -> None:
        """Reads the whole file."""
        if self._database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise ValueError("the index is damaged")

    def find(self, reference: str) -> Place | None:
        row = self._database.execute(f"SELECT {_COLUMNS} FROM places WHERE reference = ?", (reference,)).fetchone()
        return self._place(row) if row else None

    def nearest(self, position: Position, day: date, count: int) -> list[Place]:
        ask, day_number = self._database.execute, day.toordinal()
        x, y, z = _on_unit_sphere(position)
        best: list[tuple[float, int]] = []
        waiting: list[tuple[float, int, int, int]] = [(0.0, 0, 0, 0)]
        while waiting:
            least_m, group, first_id, last_id = heapq.heappop(waiting)
            if len(best) == count and least_m >= best[-1][0]:
                break
            if first_id:
                rows = ask(_ACTIVE_IN_GROUP, (first_id, last_id, day_number))
                best += ((distance_m(position, Position(lat, lon)), id_) for id_, lat, lon in rows)
                best = sorted(best)[:count]
            else:
                for dx, dy, dz, *half in ask(_HALVES, {"x": x, "y": y, "z": z, "day": day_number, "id": group}):
                    heapq.heappush(waiting, (_arc_m(math.hypot(dx, dy, dz)), *half))
        return [self._place(ask(f"SELECT {_COLUMNS} FROM places WHERE id = ?", (id_,)).fetchone()) for _, id_ in best]

    def _place(self, row: tuple) -> Place:
        reference, name, lat, lon, points, height_m, areas, valid_from, valid_to, retired = row
        position = None if lat is None else Position(float(lat), float(lon))
        days = date.fromordinal(valid_from), date.fromordinal(valid_to)
        return Place(
            self._programme, reference, name, position, points, height_m, tuple(areas.split()), *days, bool(retired)
        )


def build_index(places: Sequence[Place], day: date | None = None) -> bytes:
    """The whole file. No two places may have the same reference."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(_SCHEMA)
        database.execute("INSERT INTO about VALUES (?)", (day and day.toordinal(),))
        if offered := [place for place in places if place.position and not place.retired]:
            _Grouper(database, offered).add(1, list(range(len(offered))))
        database.executemany(_ADD_PLACE, (_row(place) for place in places if place.retired or not place.position))
        database.execute("CREATE UNIQUE INDEX by_reference ON places (reference)")
        database.commit()
        return database.serialize()


class _Grouper:
    def __init__(self, database: sqlite3.Connection, places: list[Place]) -> None:
        self._database, self._places, self._count = database, places, 0
        points = array("d", (each for place in places if place.position for each in _on_unit_sphere(place.position)))
        self._axes = [points[axis::3] for axis in range(3)]

    def add(self, group: int, members: list[int]) -> list[float]:
        """Stores the group and all within it. Gives its bounds: the least and the most of its days, x, y and z."""
        if len(members) > _LARGEST_GROUP:
            sample, middle = members[:: len(members) // 16], len(members) // 2
            widest = max(self._axes, key=lambda axis: max(axis[at] for at in sample) - min(axis[at] for at in sample))
            members.sort(key=widest.__getitem__)
            halves = self.add(2 * group, members[:middle]), self.add(2 * group + 1, members[middle:])
            ids, bounds = (0, 0), [end(one, other) for end, one, other in zip((min, max) * 4, *halves, strict=True)]
        else:
            places = [self._places[at] for at in members]
            self._database.executemany(_ADD_PLACE, map(_row, places))
            ids = self._count + 1, self._count + len(places)
            self._count += len(places)
            days = min(place.valid_from for place in places), max(place.valid_to for place in places)
            box = (end(map(axis.__getitem__, members)) for axis in self._axes for end in (min, max))
            bounds = [*map(date.toordinal, days), *box]
        self._database.execute("INSERT INTO groups VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", (group, *ids, *bounds))
        return bounds


def _row(place: Place) -> tuple:
    lat, lon = (place.position.lat, place.position.lon) if place.position else (None, None)
    days = place.valid_from.toordinal(), place.valid_to.toordinal()
    areas = " ".join(place.areas)
    return place.reference, place.name, lat, lon, place.points, place.height_m, areas, *days, int(place.retired)


def _on_unit_sphere(position: Position) -> tuple[float, float, float]:
    lat, lon = math.radians(position.lat), math.radians(position.lon)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def _arc_m(chord: float) -> float:
    return 2 * EARTH_RADIUS_M * math.asin(min(1.0, chord / 2))
