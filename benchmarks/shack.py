"""A gridhop log in a home of its own, and the devices around it."""

import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import mkdtemp

from figures import BenchmarkError
from made_up import DISTANCE, ROVER, Contact, Contest, cabrillo, log_start, worked
from needs import MASTER_SCP

from gridhop.gps.drive import Waypoint, generated_drive, to_nmea
from gridhop.gps.fix import Fix
from gridhop.gps.locator import Position
from gridhop.radio.link import Address
from support.gpsd import RealGpsd
from support.hamlib import Rigctld, Rotctld
from support.wsjtx import WsjtxStandIn, free_udp_address

GRIDHOP = (sys.executable, "-m", "gridhop")
HILLTOP, HILLTOP_GRID = Position(41.27, -72.46), "FN31SG"

_HEARTBEAT_S = 15  # as WSJT-X's own
_LONGEST_STAY_S = 900
_OTHER_RIGS = (["144", "1.2G", "10G"], ["432", "222"])


@dataclass(frozen=True, slots=True)
class Shack:
    home: Path
    contest: Contest
    contacts: list[Contact]
    start: datetime
    has_three_rigs: bool = False
    cluster: Address | None = None

    @property
    def log(self) -> Path:
        return self.home / "contest.gridhop"

    @property
    def cabrillo(self) -> Path:
        return self.home / "worked.cbr"

    def command(self, *words: str | Path) -> list[str | Path]:
        return ["env", f"GRIDHOP_HOME={self.home}", *GRIDHOP, *words]

    def new_log(self, path: Path) -> None:
        contest = self.contest
        entry = ("--contest", contest.id, "--call", contest.call, "--category", contest.category)
        grid = {ROVER: ("--grid", HILLTOP_GRID[:4]), DISTANCE: ("--grid", HILLTOP_GRID)}.get(contest, ())
        finish(self.command("new", path, *entry, *grid, "--start", f"{self.start:%Y-%m-%dT%H:%M}"))


def finish(command: Sequence[str | Path]) -> str:
    """Run a command to its end, and give its output."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    if done.returncode:
        raise BenchmarkError(f"{' '.join(map(str, command))} failed: {done.stderr}")
    return done.stdout


def seconds_of(command: Sequence[str | Path]) -> float:
    started_s = time.perf_counter()
    finish(command)
    return time.perf_counter() - started_s


def make_shack(scratch: Path, contest: Contest, qsos: int) -> Shack:
    shack = Shack(Path(mkdtemp(dir=scratch)), contest, worked(contest, qsos), log_start())
    shack.new_log(shack.log)
    if qsos:
        shack.cabrillo.write_text(cabrillo(contest, shack.contacts, shack.start))
        finish(shack.command("import", shack.log, shack.cabrillo))
    return shack


@contextmanager
def devices(shack: Shack, *, history: Path | None = None, parked: bool = True) -> Iterator[RealGpsd]:
    """gpsd, rigctld, rotctld and a stand-in for WSJT-X, named in the settings. Unless parked, the caller feeds gpsd."""
    with ExitStack() as stack:
        gpsd = stack.enter_context(RealGpsd())
        rig, rotator = stack.enter_context(Rigctld()), stack.enter_context(Rotctld())
        rig.ask(f"F {shack.contest.dial_hz}")
        rig.ask(f"M {shack.contest.rig_mode} 0")
        address = free_udp_address()
        wsjtx = stack.enter_context(WsjtxStandIn(address, call=shack.contest.call, grid=HILLTOP_GRID))
        addresses = {"rig": rig.address, "rotator": rotator.address, "wsjtx": address}
        addresses |= {"cluster": shack.cluster} if shack.cluster else {}
        rigs = {}
        if shack.has_three_rigs:
            rigs[addresses.pop("rig")] = [shack.contest.band]
            rigs |= {stack.enter_context(Rigctld()).address: bands for bands in _OTHER_RIGS}
        settings = [
            f'[devices]\ngps = "{gpsd.spec}"',
            *(f'{name} = "{each.host}:{each.port}"' for name, each in addresses.items()),
            f'[files]\ncall_list = ["{MASTER_SCP}"]',
            f'call_history = ["{history}"]' if history else "",
            *(f'[[rigs]]\naddress = "{address}"\nbands = {bands}' for address, bands in rigs.items()),
            '[transverters]\n"1.2G" = 1152\n"10G" = 10224' if rigs else "",
        ]
        (shack.home / "settings.toml").write_text("\n".join(settings))
        fixes = generated_drive([Waypoint(HILLTOP, stay_s=_LONGEST_STAY_S)], datetime.now(UTC))
        done = threading.Event()
        feeder = threading.Thread(target=_feed, args=(fixes, gpsd if parked else None, wsjtx, done), daemon=True)
        feeder.start()
        stack.callback(feeder.join)
        stack.callback(done.set)
        yield gpsd


def _feed(fixes: Iterable[Fix], gpsd: RealGpsd | None, wsjtx: WsjtxStandIn, done: threading.Event) -> None:
    started_s = time.monotonic()
    for second, fix in enumerate(fixes):
        if done.wait(started_s + second - time.monotonic()):
            return
        if gpsd:
            gpsd.write(to_nmea(fix))
        if second < _HEARTBEAT_S or second % _HEARTBEAT_S == 0:  # often at first, when gridhop may not be listening
            wsjtx.heartbeat()
            wsjtx.status()
