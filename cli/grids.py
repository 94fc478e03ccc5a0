"""gridhop grids: the grid changes that the tracker makes on a recording."""

import argparse
import json
from pathlib import Path

from ..errors import GridhopError
from ..gps.recording import read_track
from ..gps.tracker import GridChange, grid_changes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("track", metavar="TRACK", type=Path, help="an NMEA or GPX recording")
    parser.add_argument("--json", action="store_true", help="print the changes as JSON")


def run(args: argparse.Namespace) -> int:
    changes = grid_changes(read_track(args.track))
    if not changes:
        raise GridhopError(f"{args.track}: too few of its fixes agree to tell a grid")
    if args.json:
        print(json.dumps([_as_json(change) for change in changes], indent=2))
        return 0
    for change in changes:
        time = f"{change.fix.time:%Y-%m-%d %H:%M:%S}Z" if change.fix.time else "no time"
        print(f"{time:20}  {change.grid}  {change.fix.position}")
    return 0


def _as_json(change: GridChange) -> dict[str, object]:
    fix = change.fix
    time = fix.time and f"{fix.time:%Y-%m-%dT%H:%M:%S}Z"
    return {"time": time, "grid": change.grid, "lat": round(fix.position.lat, 7), "lon": round(fix.position.lon, 7)}
