"""The demo: a generated drive around the corner where four grids meet, and made-up stations to work."""

import shutil
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from ..contests.amateur.bands import band_label
from ..contests.catalogue import find_contest
from ..contests.log import Entry
from ..contests.qso import Qso
from ..contests.scoring.verdict import Status
from ..gps.drive import Waypoint, generated_drive, to_nmea
from ..gps.locator import Position, locator_at
from ..station.equipment import Equipment
from ..storage.locks import Locks
from ..storage.records import Plan, PlannedStop, Sked, sked_key
from ..storage.store import LogFile
from .session import OperatorSession

# FN31, then FN32 after about a minute and a half, then FN42 after about three.
ROUTE = (
    Waypoint(Position(41.9955, -72.0090), stay_s=60),
    Waypoint(Position(42.0040, -72.0090), speed_ms=27, stay_s=50),
    Waypoint(Position(42.0040, -71.9940), speed_ms=27, stay_s=3600),
)
_STOPS = ((0, 2, "Church Hill"), (2, 4, "Fire Tower"), (4, 60, "Lookout"))  # from and to which minute
_STATIONS = (
    ("W1XX", "FN42"),
    ("N2YY", "FN30"),
    ("K1QQ", "FN43"),
    ("W3ZZ", "FN20"),
    ("KB1XYZ/R", "FN33"),
    ("VE2XQ", "FN35"),
    ("AA1QX", "FN41"),
)


@dataclass(frozen=True, slots=True)
class Caller:
    call: str
    grid: str
    band: str


def prepare_demo(folder: Path, equipment: Equipment) -> tuple[Path, Equipment]:
    """A fresh log and its drive, in a folder of their own. No real device is touched."""
    number = 1
    while Locks(path := folder / str(number) / "demo.gridhop").is_held_elsewhere("seat 1"):
        number += 1  # somebody is playing that one
    shutil.rmtree(path.parent, ignore_errors=True)
    now = datetime.now(UTC).replace(second=0, microsecond=0)
    contest = find_contest("cq-vhf-ssbcw")
    headers = {"EMAIL": "k1abc@example.org", "LOCATION": "CT"}
    entry = Entry("K1ABC/R", "rover", now.year, now, headers=headers)
    LogFile.create(path, contest, contest.rules().edition, entry)
    with LogFile.open(path) as file:
        _store_plan(file, now)
    drive = path.with_name("drive.nmea")
    drive.write_text("".join(map(to_nmea, generated_drive(ROUTE, now))), newline="")
    return path, Equipment(gps=f"replay:{drive}", messages=equipment.messages)


def _store_plan(file: LogFile, start: datetime) -> None:
    def at(minutes: int) -> datetime:
        return start + timedelta(minutes=minutes)

    stops = (
        PlannedStop(at(first), at(last), locator_at(waypoint.position), waypoint.position, name=name)
        for waypoint, (first, last, name) in zip(ROUTE, _STOPS, strict=True)
    )
    file.notes.put(Plan(file.entry.call, tuple(stops)))
    file.notes.put(sked := Sked(at(12), "VE2XQ", "2m", 144_210_000, "she calls first", True), sked_key(sked))


def caller(session: OperatorSession) -> Caller | None:
    """The first station that would count from here, on the present band if there is one."""
    grid = session.grid
    blank = Qso(session.now(), session.tuner.band, "SSB", "", {"grid": grid}, {})
    for band in sorted(session.rules.bands, key=lambda band: band != session.tuner.band):
        for call, their_grid in _STATIONS:
            qso = replace(blank, band=band, call=call, received={"grid": their_grid})
            if session.scorer.preview(qso).status is Status.OK:
                return Caller(call, their_grid, band)
    return None


def demo_prompt(session: OperatorSession) -> str:
    """Who is calling, and at first what to type."""
    if not session.grid:
        return "Demo: waiting for the GPS"
    if (calling := caller(session)) is None:
        return "Nobody new is on from here. Drive on, or type :export"
    text = f"{calling.call} in {calling.grid} is calling on {band_label(calling.band)}"
    if calling.band != session.tuner.band:
        return f"{text}. Type {band_label(calling.band)} Enter to go there"
    return text if session.last_logged else f"{text}. Type {calling.call} Space {calling.grid} Enter"
