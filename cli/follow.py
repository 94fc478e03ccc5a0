"""gridhop follow: the station with no screen."""

import argparse
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path

from ..operating.alerts import station_alerts
from ..station.notifications import Level
from ..station.station import TICK_S, Station
from ..text import plain
from .settings import add_device_arguments, load_settings

_QUIET_S = 120.0  # an alert that comes back sooner, as a link that keeps dropping does, is no news


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", type=Path)
    add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings, stop = load_settings(args), threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # carrying on when SSH drops is the whole point
    with Station(args.log, settings.equipment, seated=False) as station:

        def tell(text: str, *, rings: bool = False) -> None:
            with suppress(OSError):  # the SSH link has dropped, and following goes on
                bell = "\a" * (rings and settings.look.bell and sys.stdout.isatty())
                print(plain(f"{station.now():%H:%M:%S}Z {text}") + bell, flush=True)

        station.memory.other_logs.load()
        tell(f"Following {args.log}; Ctrl+C stops")
        seen_s: dict[str, float] = {}
        while not stop.wait(TICK_S):
            station.tick()
            alerts = {alert.key or alert.text: alert for alert in station_alerts(station, settings.look.length)}
            for message in station.notifications.take():
                tell(message.text, rings=message.level is not Level.NOTE)
            for alert in (alert for key, alert in alerts.items() if key not in seen_s):
                tell(alert.text, rings=alert.rings)
            now_s = station.clock.uptime_s()
            seen_s = {key: at_s for key, at_s in seen_s.items() if now_s < at_s + _QUIET_S} | dict.fromkeys(
                alerts, now_s
            )
    if notice := station.unsaved_notice():
        print(notice, file=sys.stderr)
    return 1 if notice else 0
