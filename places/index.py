"""One programme's list as a SQLite file, which is written once and then only read or replaced.

Places that lie close together are stored together, as a group. Each group has a box around it, in three dimensions,
so that the date line and the poles are no special case. A search opens groups, the nearest box first, until no box
can hold anything nearer than what it has.
"""

import math
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import date
from pathlib import Path

from ..folders import data_folder
from ..gps.locator import EARTH_RADIUS_M, Position, distance_m
from .place import Place

_VERSION = 1
_LARGEST_GROUP = 128
_COLUMNS = "reference, name, lat, lon, points, height_m, areas, valid_from, valid_to, retired"
_SCHEMA = f"""
    PRAGMA user_version = {_VERSION};
    CREATE TABLE places (id INTEGER PRIMARY KEY, {_COLUMNS});
    CREATE TABLE about (day);
    CREATE TABLE groups (first_id, last_id, valid_from, valid_to, x0, x1, y0, y1, z0, z1);
"""
_GROUPS_NEAREST_FIRST = """
    SELECT first_id, last_id, x * x + y * y + z * z AS squared_chord FROM (
        SELECT first_id, last_id,
            max(x0 - :x, 0, :x - x1) AS x, max(y0 - :y, 0, :y - y1) AS y, max(z0 - :z, 0, :z - z1) AS z
        FROM groups WHERE :day BETWEEN valid_from AND valid_to
    ) ORDER BY squared_chord
"""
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
        for first_id, last_id, squared_chord in ask(_GROUPS_NEAREST_FIRST, {"x": x, "y": y, "z": z, "day": day_number}):
            if len(best) == count and _arc_m(math.sqrt(squared_chord)) >= best[-1][0]:
                break
            rows = ask(_ACTIVE_IN_GROUP, (first_id, last_id, day_number))
            best += ((distance_m(position, Position(lat, lon)), id_) for id_, lat, lon in rows)
            best = sorted(best)[:count]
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
    offered = [(place, place.position) for place in places if place.position and not place.retired]
    points = [_on_unit_sphere(position) for _, position in offered]
    axes = [[point[axis] for point in points] for axis in range(3)]
    del points
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(_SCHEMA)
        database.execute("INSERT INTO about VALUES (?)", (day and day.toordinal(),))
        add_place, count = f"INSERT INTO places ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", 0
        for group in _groups(list(range(len(offered))), axes):
            members = [offered[at][0] for at in group]
            database.executemany(add_place, map(_row, members))
            first_day = min(place.valid_from for place in members).toordinal()
            last_day = max(place.valid_to for place in members).toordinal()
            box = (end(map(axis.__getitem__, group)) for axis in axes for end in (min, max))
            row = (count + 1, count + len(group), first_day, last_day, *box)
            database.execute("INSERT INTO groups VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
            count += len(group)
        database.executemany(add_place, (_row(place) for place in places if place.retired or not place.position))
        database.execute("CREATE UNIQUE INDEX by_reference ON places (reference)")
        database.commit()
        return database.serialize()


def _groups(members: list[int], axes: list[list[float]]) -> Iterator[list[int]]:
    """Halves the members across their widest spread, again and again."""
    if len(members) > _LARGEST_GROUP:
        sample = members[:: len(members) // 32]
        widest = max(axes, key=lambda axis: max(axis[at] for at in sample) - min(axis[at] for at in sample))
        members.sort(key=widest.__getitem__)
        yield from _groups(members[: len(members) // 2], axes)
        yield from _groups(members[len(members) // 2 :], axes)
    elif members:
        yield members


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
