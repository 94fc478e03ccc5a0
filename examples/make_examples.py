"""Makes drive.nmea, K1ABC-R.cbr and the README's pictures, by playing a rove on the real logger: `make examples`."""

import asyncio
import os
import re
import shutil
import subprocess
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest import mock

from gridhop.cli.start import beginnings
from gridhop.contests.catalogue import find_contest
from gridhop.contests.log import Entry
from gridhop.gps.clock import Clock
from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.fix import GpsState, Reading
from gridhop.operating.demo import ROUTE
from gridhop.operating.session import OperatorSession
from gridhop.station.equipment import Equipment
from gridhop.station.station import Station
from gridhop.storage.creating import new_entry, remember_log
from gridhop.storage.export import export
from gridhop.storage.store import LogFile
from gridhop.tui.drawing.look import Look
from gridhop.tui.logger.logger import Logger
from gridhop.tui.screens.home import Home
from gridhop.tui.screens.logging_screen import logging_screen
from gridhop.tui.terminal.app import Gridhop

HERE = Path(__file__).parent
START = datetime(2026, 7, 4, 18, 0, tzinfo=UTC)
STAY_S = 900
# What is typed at each stop, a QSO every 100 s.
STOPS = (
    ("50135\nw1xx fn42\n", "n2yy fn30\n", "k1qq fn43\n", "144200\nw1xx\n", "n2yy\n", "kb1xyz/r fn33\n"),
    ("50135\nw1xx\n", "w3zz fn20\n", "cw\nve2xq fn35\n", "144200\nssb\nw1xx\n", "w1xx\n"),
    ("50135\nn2yy\n", "aa1qx fn41\n", "w1xx\n", "144200\nw1xx"),
)


def main() -> None:
    short = [*ROUTE[:-1], Waypoint(ROUTE[-1].position, ROUTE[-1].speed_ms, 60)]
    (HERE / "drive.nmea").write_text("".join(map(to_nmea, generated_drive(short, START))), newline="")
    with tempfile.TemporaryDirectory() as folder:
        logger = play(Path(folder) / "rove.gridhop")
        asyncio.run(save_picture(logger, HERE.parent / "docs" / "screen.svg"))
        export(logger.session.live_log.log, "cabrillo", None, folder=HERE)
        logger.close()
        with mock.patch.dict(os.environ, GRIDHOP_HOME=folder):
            asyncio.run(save_picture(home(Path(folder)), HERE.parent / "docs" / "home.svg", rows=16))
        save_page_picture(Path(folder) / "rove.gridhop", HERE.parent / "docs" / "outing-page.png")


def play(path: Path) -> Logger:
    headers = {"EMAIL": "k1abc@example.org", "LOCATION": "CT", "SOAPBOX": "A made-up rove, as an example."}
    LogFile.create(path, find_contest("cq-vhf-ssbcw"), 2026, Entry("K1ABC/R", "rover", 2026, headers=headers))
    now, host = [START], _host()
    clock = Clock(lambda: now[0], lambda: (now[0] - START).total_seconds(), lambda: True, lambda: 0.0)
    with mock.patch("gridhop.station.receiver.open_source") as open_source:
        logger = logging_screen(OperatorSession(Station(path, Equipment(gps="gpsd"), clock=clock)))
    deliver = open_source.call_args.args[1]
    typing = {
        stop * (STAY_S + 40) + 100 * (at + 1): keys for stop, qsos in enumerate(STOPS) for at, keys in enumerate(qsos)
    }
    drive = generated_drive([Waypoint(each.position, each.speed_ms, STAY_S) for each in ROUTE], START)
    for second, fix in zip(range(max(typing) + 1), drive, strict=False):
        now[0] = START + timedelta(seconds=second)
        deliver(Reading(GpsState.FIX, fix, "", second))
        logger.tick(host)
        for key in typing.get(second, ""):
            logger.press("enter" if key == "\n" else key, host)
    logger.state.messages.drop_banners()
    return logger


def home(folder: Path) -> Home:
    """With the rove, and two more made-up outings."""
    outings = {
        "portable": ("K1ABC/P", "2026-05-16T15:00", "20\nw1xx\nn2yy\nw3zz\nk1qq\nve2xq\n"),
        "arrl-vhf-jun": ("K1ABC/R", "2026-06-13T18:00", "50\nw1xx fn42\nn2yy fn30\n432\nw1xx\nn2yy\nk1qq fn43\n"),
    }
    for contest, (call, start, keys) in outings.items():
        rules, now = find_contest(contest).rules(2026), datetime.fromisoformat(f"{start}Z")
        entry = new_entry(rules, call, 2026, choices={}, sent={"grid": "FN31"} if rules.is_contest else {}, headers={})
        LogFile.create(path := folder / f"{contest}.gridhop", find_contest(contest), rules.edition, entry)
        clock = Clock(lambda now=now: now, lambda: 0.0, lambda: True, lambda: 0.0)
        logger, host = logging_screen(OperatorSession(Station(path, Equipment(gps="none"), clock=clock))), _host()
        for key in keys:
            logger.press("enter" if key == "\n" else key, host)
        logger.close()
        remember_log(path)
    remember_log(folder / "rove.gridhop")
    return Home(beginnings)


def _host() -> mock.Mock:
    return mock.Mock(look=Look(), is_covered=False)


async def save_picture(first: Logger | Home, path: Path, rows: int = 24) -> None:
    app = Gridhop(first, Look(ascii=False))
    async with app.run_test(size=(80, rows)) as pilot:
        await app.settled()
        await app.workers.wait_for_complete()
        if isinstance(first, Home):
            first.say("~/.local/share/gridhop/logs/rove.gridhop")  # and not the temporary folder
        await pilot.pause()
        picture = app.export_screenshot(title="gridhop")
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.S)  # it fetches a font
    path.write_text(picture.replace("Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,"), "utf-8")


def save_page_picture(log_path: Path, path: Path) -> None:
    chromium = shutil.which("chromium")
    if chromium is None:
        raise SystemExit(f"{path.name} is left as it was: making it needs chromium")
    with LogFile.open(log_path, read_only=True) as stored:
        track, changes = stored.track(), stored.grid_changes()
        [page] = export(stored.log, "html", None, folder=log_path.parent, track=track, grid_changes=changes)
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--hide-scrollbars"]
    flags += [
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--no-proxy-server",
        f"--user-data-dir={page.parent / 'profile'}",
    ]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    flags += ["--window-size=1120,1308", "--force-device-scale-factor=0.8", f"--screenshot={path}"]
    subprocess.run([chromium, *flags, page.as_uri()], check=True, capture_output=True, timeout=120)


if __name__ == "__main__":
    main()
