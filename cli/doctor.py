"""gridhop doctor: try each link, the clock, the log folder and the lists, and say what to fix."""

import argparse
import time

from ..diagnostics import diagnostics_path
from ..settings.findings import Grade, Trial
from ..settings.probes import probes
from ..settings.sections import settings_path
from ..text import plain
from .settings import add_device_arguments, load_settings

_LINK_WAIT_S = 20.0  # WSJT-X, when idle, speaks only every 15 s


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings, is_sound = load_settings(args), True
    print(plain(f"Settings: {settings_path()}{'' if settings_path().exists() else ' (there are none yet)'}"))
    trials = [Trial(probe) for probe in probes(settings.equipment, settings.log_folder)]
    deadline_s = time.monotonic() + _LINK_WAIT_S
    try:
        for trial in trials:
            while not trial.is_settled and time.monotonic() < deadline_s:
                time.sleep(0.02)
            for finding in trial.findings:
                grade = Grade.FIX if finding.grade is Grade.TRYING else finding.grade
                print(plain(f"{grade.value:3}  {finding.name:8} {finding.text}"), flush=True)
                is_sound = is_sound and grade is not Grade.FIX
    finally:
        for trial in trials:
            trial.stop()
    for trial in trials:
        trial.join()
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
