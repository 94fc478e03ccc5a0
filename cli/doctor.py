"""gridhop doctor: try each link, the clock, the log folder and the lists, and say what to fix."""

import argparse
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path

from ..contests.amateur.countries import country_file_in_use
from ..diagnostics import diagnostics_path
from ..errors import GridhopError
from ..gps.clock import RELEASE_DATE, Clock
from ..gps.fix import GpsState, Reading
from ..gps.locator import square_at
from ..gps.sources import open_source
from ..operating.radios import device_openers
from ..places.place import PROGRAMMES
from ..places.updating import day_saved, edition_at, kept_path
from ..radio.link import Link
from ..radio.wsjtx import Wsjtx
from ..settings.sections import settings_path
from ..station.equipment import Equipment
from ..text import counted, plain
from .settings import add_device_arguments, load_settings

_GPS_WAIT_S = 8.0
_LINK_WAIT_S = 20.0  # WSJT-X, when idle, speaks only every 15 s
_OLD_AFTER_DAYS = 90
_LEAST_FREE_BYTES = 50_000_000

_Finding = tuple[str, bool, str]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings, is_sound = load_settings(args), True
    print(plain(f"Settings: {settings_path()}{'' if settings_path().exists() else ' (there are none yet)'}"))
    for name, ok, text in _findings(settings.equipment, settings.log_folder):
        print(plain(f"{'ok ' if ok else 'FIX'}  {name:8} {text}"), flush=True)
        is_sound = is_sound and ok
    print(plain(f"Diagnostics: {_diagnostics()}"))
    return 0 if is_sound else 1


def _diagnostics() -> str:
    """Entries are no reason to fail: they may be old, or of a device that was only unplugged."""
    path = diagnostics_path()
    try:
        status = path.stat()
    except OSError:
        status = None
    if not (status and status.st_size):
        return f"{path} (no errors recorded)"
    latest = time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime(status.st_mtime))
    return f"{path} (has entries, the latest at {latest}; send it with a bug report)"


def _findings(equipment: Equipment, log_folder: Path) -> Iterator[_Finding]:
    links: dict[str, Link] = {name: opener() for name, (_, opener) in device_openers(equipment, equipment.wpm).items()}
    if equipment.wsjtx:
        links["WSJT-X"] = Wsjtx(equipment.wsjtx)
    try:
        yield "logs", *_folder(log_folder, may_be_made=True)
        if equipment.backup_folder:
            yield "backups", *_folder(equipment.backup_folder, may_be_made=False)
        yield from _lists(equipment)
        yield from _gps_and_clock(equipment.gps)
        _wait(lambda: all(link.settled for link in links.values()), _LINK_WAIT_S)
        for name, link in links.items():
            yield name, link.state.ok, link.state.detail
    finally:
        for link in links.values():
            link.close()


def _folder(folder: Path, *, may_be_made: bool) -> tuple[bool, str]:
    if not (may_be_made or folder.is_dir()):
        return False, f"{folder} is not there: plug in or mount the disk"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"gridhop")
        free = shutil.disk_usage(folder).free
    except OSError as error:
        return False, f"{folder} can't be written ({error.strerror}): choose another folder, or make room"
    enough = free >= _LEAST_FREE_BYTES
    return enough, f"{folder} has {free / 1e6:,.0f} MB free{'' if enough else ': make room'}"


def _lists(equipment: Equipment) -> Iterator[_Finding]:
    """Neither age nor absence is a fault: not everyone needs them."""
    for programme in PROGRAMMES:
        yield programme.upper(), *_age(programme, kept_path(programme))
    try:
        yield "cty.dat", *_age("cty", country_file_in_use())
    except GridhopError as error:
        yield "cty.dat", False, str(error)
    for path in (*equipment.call_histories, *equipment.call_lists):
        if not path.is_file():
            yield "calls", False, f"{path} is missing: correct the settings"
        elif path in equipment.call_histories:
            yield "calls", True, str(path)
        else:
            is_sound, text = _age("scp", path)
            yield "calls", is_sound, f"{path}: {text}" if is_sound else text
    if not equipment.call_lists:
        yield "calls", True, "no MASTER.SCP in use"


def _age(source: str, path: Path) -> tuple[bool, str]:
    try:
        edition = edition_at(path, source)
    except GridhopError as error:
        return False, f"{error}: {'run gridhop update' if path == kept_path(source) else 'correct the settings'}"
    if edition is None:
        return True, "no list yet: gridhop update fetches it"
    day = edition.day or day_saved(path)
    days = max(0, (datetime.now(UTC).date() - day).days)
    advice = "; gridhop update fetches a newer one" if days > _OLD_AFTER_DAYS else ""
    return True, f"{edition.contents}, of {day}, {counted(days, 'day')} old{advice}"


def _gps_and_clock(spec: str) -> Iterator[_Finding]:
    readings: list[Reading] = []
    source, clock = open_source(spec, readings.append), Clock()

    def has_answered() -> bool:
        is_hopeless = bool(readings) and readings[-1].state in (GpsState.OFF, GpsState.NO_LINK)
        return is_hopeless or sum(reading.state is GpsState.FIX for reading in readings) > 6

    _wait(has_answered, _GPS_WAIT_S)
    source.close()
    last = readings[-1] if readings else None
    if last and last.state is GpsState.FIX and last.fix:
        yield "GPS", True, f"{last.fix.mode}D fix in {square_at(last.fix.position)}, at {last.fix.position}"
    elif last and last.state is GpsState.OFF:
        yield "GPS", True, "none in use"
    else:
        yield "GPS", False, last.detail if last else f"{spec} says nothing: check the receiver and its cable"
    for reading in readings if source.live else ():
        clock.observe(reading)
    now = f"{clock.now():%Y-%m-%d %H:%M} UTC"
    if clock.question:
        yield (
            "clock",
            False,
            f"{now} is {abs(clock.question.days):,} days from the GPS: set it, or type :time in the logger",
        )
    elif clock.offset_s:
        yield (
            "clock",
            False,
            f"{abs(clock.offset_s):,.0f} s off: gridhop will use GPS time, but set the clock for WSJT-X",
        )
    elif clock.now() < RELEASE_DATE:
        yield "clock", False, f"{now} is before this gridhop was released: set the clock, or connect a GPS"
    else:
        yield "clock", True, f"{now}; compare it with your watch"


def _wait(condition: Callable[[], bool], seconds: float) -> None:
    deadline_s = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline_s:
        time.sleep(0.05)
