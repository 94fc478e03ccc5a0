"""What `doctor` and Set-up try: the folders, the lists, the GPS, the clock and each link."""

import os
import shutil
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from ..contests.amateur.countries import country_file_in_use
from ..errors import GridhopError
from ..gps.clock import RELEASE_DATE, Clock
from ..gps.fix import GpsState, Reading
from ..gps.locator import square_at
from ..gps.sources import open_source
from ..operating.radios import device_openers
from ..places.place import PROGRAMMES
from ..places.updating import day_saved, edition_at, kept_path
from ..radio.wsjtx import Wsjtx
from ..station.equipment import Equipment
from ..text import counted
from .findings import Diagnosis, Grade, Looks, Probe, found, link_probe

_GPS_WAIT_S = 8.0
_FIXES_TO_JUDGE_THE_CLOCK = 7
_OLD_AFTER_DAYS = 90
_LEAST_FREE_BYTES = 50_000_000


def probes(equipment: Equipment, log_folder: Path) -> Iterator[Probe]:
    """A new device is one more of these, with the name that its setting has as `finding`."""
    yield _once("logs", _log_folder, log_folder)
    if equipment.backup_folder:
        yield _once("backups", _backup_folder, equipment.backup_folder)
    yield _once("lists", _lists)
    yield _once("history", _call_histories, equipment.call_histories)
    yield _once("calls", _call_lists, equipment.call_lists)
    is_serial = equipment.gps.strip().lower().startswith("serial")
    yield Probe("GPS", equipment.gps, partial(_gps_and_clock, equipment.gps), lock="gps" if is_serial else "")
    for name, (where, opener) in device_openers(equipment).items():
        is_shared = name.startswith(("rig", "rotator", "relays"))  # Hamlib's daemons serve any number
        yield link_probe(name, where, opener, lock="" if is_shared else f"{name} {where}")
    if equipment.wsjtx:
        yield link_probe("WSJT-X", equipment.wsjtx, partial(Wsjtx, equipment.wsjtx), lock="wsjtx")
    if equipment.cluster or equipment.spots.pota or equipment.spots.wwff:
        from .spot_probes import spot_probes

        yield from spot_probes(equipment)
    if equipment.kiss or equipment.aprs_is:
        from .aprs_probes import aprs_probes

        yield from aprs_probes(equipment)


def _once(name: str, look: Callable[..., Iterable[tuple[bool, str] | Diagnosis]], *subject: object) -> Probe:
    def looks() -> Looks:
        yield tuple(each if isinstance(each, Diagnosis) else found(name, *each) for each in look(*subject))

    return Probe(name, subject, looks)


def _log_folder(folder: Path) -> Iterator[tuple[bool, str]]:
    """It is made with the first log. Until then its parent is tried, so that a slip in its name leaves nothing."""
    yield _room(folder, next((each for each in (folder, *folder.parents) if os.path.lexists(each)), folder))


def _backup_folder(folder: Path) -> Iterator[tuple[bool, str]]:
    yield (
        _room(folder, folder) if os.path.isdir(folder) else (False, f"{folder} is not there: plug in or mount the disk")
    )


def _room(folder: Path, tried: Path) -> tuple[bool, str]:
    try:
        with tempfile.TemporaryFile(dir=tried, buffering=0) as probe:
            probe.write(b"gridhop")
        free = shutil.disk_usage(tried).free
    except OSError as error:
        return False, f"{folder} can't be written ({error.strerror}): choose another folder, or make room"
    enough = free >= _LEAST_FREE_BYTES
    return enough, f"{folder} has {free / 1e6:,.0f} MB free{'' if enough else ': make room'}"


def _lists() -> Iterator[Diagnosis]:
    """Neither age nor absence is a fault: not everyone needs them."""
    for programme in PROGRAMMES:
        yield found(programme.upper(), *_age(programme, kept_path(programme)))
    try:
        yield found("cty.dat", *_age("cty", country_file_in_use()))
    except GridhopError as error:
        yield found("cty.dat", False, str(error))


def _call_histories(paths: tuple[Path, ...]) -> Iterator[tuple[bool, str]]:
    return ((True, str(path)) if os.path.isfile(path) else _missing(path) for path in paths)


def _call_lists(paths: tuple[Path, ...]) -> Iterator[tuple[bool, str]]:
    for path in paths:
        is_sound, text = _age("scp", path) if os.path.isfile(path) else _missing(path)
        yield is_sound, f"{path}: {text}" if is_sound else text
    if not paths:
        yield True, "no MASTER.SCP in use"


def _missing(path: Path) -> tuple[bool, str]:
    return False, f"{path} is missing: correct the settings"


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


def _gps_and_clock(spec: str) -> Looks:
    waiting: deque[Reading] = deque(maxlen=1000)
    clock, last, fixes, due_s = Clock(), None, 0, time.monotonic() + _GPS_WAIT_S
    with closing(open_source(spec, waiting.append)) as source:
        while True:
            while waiting:
                last = waiting.popleft()
                fixes += last.state is GpsState.FIX
                if source.live:
                    clock.observe(last)
            is_hopeless = last and last.state in (GpsState.OFF, GpsState.NO_LINK)
            if is_hopeless or fixes >= _FIXES_TO_JUDGE_THE_CLOCK or time.monotonic() > due_s:
                yield found("GPS", *_gps(spec, last)), found("clock", *_clock(clock))
            else:
                yield (Diagnosis("GPS", Grade.TRYING, _gps(spec, last)[1] if last else "listening"),)


def _gps(spec: str, last: Reading | None) -> tuple[bool, str]:
    if last and last.state is GpsState.FIX and last.fix:
        return True, f"{last.fix.mode}D fix in {square_at(last.fix.position)}, at {last.fix.position}"
    if last and last.state is GpsState.OFF:
        return True, "none in use"
    return False, last.detail if last else f"{spec} says nothing: check the receiver and its cable"


def _clock(clock: Clock) -> tuple[bool, str]:
    now = f"{clock.now():%Y-%m-%d %H:%M} UTC"
    if clock.question:
        return False, f"{now} is {abs(clock.question.days):,} days from the GPS: set it, or type :time in the logger"
    if clock.offset_s:
        return False, f"{abs(clock.offset_s):,.0f} s off: gridhop will use GPS time, but set the clock for WSJT-X"
    if clock.now() < RELEASE_DATE:
        return False, f"{now} is before this gridhop was released: set the clock, or connect a GPS"
    if clock.disbelieved:
        return True, f"{now}; compare it with your watch, since the GPS's {clock.disbelieved:%Y-%m-%d} can't be right"
    return True, f"{now}; compare it with your watch"
