"""Made-up QSOs with real calls, the same on every run, and the files that hold them."""

import random
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple

from needs import MASTER_SCP

_PLAIN_CALL = re.compile(r"([A-Z]{1,2}[0-9])[A-Z]{1,3}")  # its WPX prefix can't be in doubt
LOG_HOURS = 20  # so that the contest is still on, with operating time left

_WPX_KHZ = {"80": 3580, "40": 7045, "20": 14085, "15": 21085, "10": 28085}


class Contest(NamedTuple):
    id: str
    call: str
    category: str
    bands: tuple[str, ...]
    band: str  # the one that is typed on
    dial_hz: int
    rig_mode: str


WPX = Contest("cq-wpx-rtty", "K1ABC", "single-op", tuple(_WPX_KHZ), "40", 7_045_000, "RTTY")
ROVER = Contest("cq-vhf-ssbcw", "K1ABC/R", "rover", ("50", "144"), "50", 50_125_000, "USB")
DISTANCE = Contest("arrl-222", "K1ABC/R", "rover", ("222", "432"), "432", 432_100_000, "USB")


class Contact(NamedTuple):
    call: str
    exchange: str
    band: str


@cache
def known_calls() -> list[str]:
    """From MASTER.SCP, shuffled."""
    calls = [call for call in MASTER_SCP.read_text().split() if prefix_of(call) and call != WPX.call]
    random.Random(0).shuffle(calls)
    return calls


def worked(contest: Contest, count: int) -> list[Contact]:
    """A log with no dupes, in which a station is on half of the bands."""
    stations = known_calls()[: 2 * count // len(contest.bands)]
    pairs = random.Random(1).sample([(call, band) for call in stations for band in contest.bands], count)
    return [Contact(call, _exchange(contest, call), band) for call, band in pairs]


def callers(contest: Contest, log: Sequence[Contact], count: int) -> list[Contact]:
    """Stations to type: new to the log, except that in WPX every tenth is a dupe."""
    dupes = [contact.call for contact in log if contact.band == contest.band]
    # The grids are North American, and a call from elsewhere would draw a CHECK.
    calls = [call for call in known_calls() if contest == WPX or call[0] in "KNW"][-count:]
    if contest == WPX and dupes:
        calls[9::10] = dupes[: count // 10]
    return [Contact(call, _exchange(contest, call), contest.band) for call in calls]


def new_multipliers(log: Sequence[Contact]) -> Iterator[Contact]:
    """WPX stations, each with a prefix that neither the log nor an earlier one has."""
    prefixes = {prefix_of(contact.call) for contact in log}
    for call in known_calls():
        if prefix_of(call) not in prefixes:
            prefixes.add(prefix_of(call))
            yield Contact(call, _exchange(WPX, call), WPX.band)


def prefix_of(call: str) -> str | None:
    return found[1] if (found := _PLAIN_CALL.fullmatch(call)) else None


def log_start() -> datetime:
    return datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(hours=LOG_HOURS)


def cabrillo(contest: Contest, log: Sequence[Contact], start: datetime, first_number: int = 1) -> str:
    """A rover's QSOs are from four grids, and the last is FN31."""
    lines = ["START-OF-LOG: 3.0", f"CALLSIGN: {contest.call}"]
    for number, time, (call, exchange, band) in _numbered(log, start):
        if contest == WPX:
            sent = first_number + number - 1
            line = f"{_WPX_KHZ[band]} RY {time:%Y-%m-%d %H%M} {contest.call} 599 {sent:04} {call} 599 {exchange}"
        else:
            own = ("FN20", "FN21", "FN32", "FN31")[4 * (number - 1) // len(log)] + "SG" * (contest == DISTANCE)
            line = f"{band} PH {time:%Y-%m-%d %H%M} {contest.call} {own} {call} {exchange}"
        lines.append(f"QSO: {line}")
    return "\n".join([*lines, "END-OF-LOG:", ""])


def tlf_log(log: Sequence[Contact], start: datetime) -> str:
    """TLF's fixed columns. The number has room for four digits."""
    lines = (
        f"{band:>3}SSB {time:%d-%b-%y %H:%M} {min(number, 9999):04}  {call:<15}59   59   {exchange:<22} 1"
        for number, time, (call, exchange, band) in _numbered(log, start)
    )
    return "".join(f"{line:<87}\n" for line in lines)


def _numbered(log: Sequence[Contact], start: datetime) -> Iterator[tuple[int, datetime, Contact]]:
    for index, contact in enumerate(log):
        yield index + 1, start + timedelta(hours=LOG_HOURS) * index / len(log), contact


def _exchange(contest: Contest, call: str) -> str:
    chance = random.Random(call)
    if contest == WPX:
        return str(chance.randrange(100, 1000))
    square = f"{chance.choice('EF')}N{chance.randrange(100):02}"
    return square + "".join(chance.choices("ABCDEFGHIJKLMNOPQRSTUVWX", k=2 * (contest == DISTANCE)))
