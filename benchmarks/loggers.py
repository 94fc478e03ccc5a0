"""gridhop and TLF, each open at its entry line and shown to have loaded what it was given."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from made_up import WPX, Contact, known_calls, prefix_of, tlf_log
from shack import Shack, devices
from timed_terminal import Size, TimedTerminal

SMALL: Size = (80, 24)
LARGE: Size = (132, 43)
ALL_DEVICES_UP = ("GPS 3D", "rig ok", "rotator 000°", "WSJT-X ok")

_THREE_RIGS_UP = ("rig 50 ok  rig 144 ok  rig 432 ok", *(each for each in ALL_DEVICES_UP if each != "rig ok"))
_TLF_SIZE: Size = (80, 25)  # its least
# With no cluster, keyer, rig or ADDNODE line, TLF opens no network socket.
_TLF_SETTINGS = f"RULES=wpx\nCALL={WPX.call}\nSSBMODE\nSCOREWINDOW\nCHECKWINDOW\nPARTIALS\n"
_TLF_ENTRY_ROW = 12
_ENTRY = re.compile(r" Call (\S*) .*?(?:Nr|Grid) (\S*)")
_BACKSPACE = "\x7f"


class Entry(NamedTuple):
    call: str = ""
    exchange: str = ""


@dataclass(frozen=True, slots=True)
class Logger:
    terminal: TimedTerminal
    log_key = "\r"

    def entry(self, rows: list[str]) -> Entry | None:
        return next((Entry(*found.groups()) for found in map(_ENTRY.match, reversed(rows)) if found), None)

    def has_logged(self, rows: list[str], contact: Contact) -> bool:
        """The QSO is a row of the log, and the entry is empty."""
        return self.entry(rows) == Entry() and self.lists(rows, contact)

    def lists(self, rows: list[str], contact: Contact) -> bool:
        row = re.compile(rf"\d\d:?\d\d .* {contact.call} .* {contact.exchange} ")
        return any(map(row.search, rows))

    def prove_known(self, call: str) -> None:
        """It must offer the whole call when all but the first character is typed."""
        self.terminal.type(call[1:])
        self.terminal.expect(call)
        self.rub_out(call[1:])

    def rub_out(self, typed: str) -> None:
        self.terminal.type(_BACKSPACE * len(typed))
        self.terminal.first(lambda rows: self.entry(rows) == Entry())


class Tlf(Logger):
    log_key = "\\"  # its Enter sends the exchange first

    def entry(self, rows: list[str]) -> Entry:
        row = rows[_TLF_ENTRY_ROW]
        return Entry(row[29:41].strip(), row[54:70].strip())


@contextmanager
def open_gridhop(shack: Shack, size: Size = SMALL, history: Path | None = None) -> Iterator[Logger]:
    with devices(shack, history=history), TimedTerminal(shack.command("run", shack.log), size) as terminal:
        logger = Logger(terminal)
        terminal.expect(*(_THREE_RIGS_UP if shack.has_three_rigs else ALL_DEVICES_UP))
        if shack.contest == WPX:
            terminal.expect(f"Send 599 {len(shack.contacts) + 1:03}", multipliers_shown(shack.contacts))
        logger.prove_known(_only_in_master_scp(shack))
        if history:
            logger.prove_known(_only_in(history))
        yield logger


@contextmanager
def open_tlf(shack: Shack) -> Iterator[Logger]:
    """With the same QSOs as the shack's log. TLF finds MASTER.SCP by itself."""
    folder = Path(mkdtemp(dir=shack.home))
    (folder / "logcfg.dat").write_text(_TLF_SETTINGS)
    (folder / "wpx.log").write_text(tlf_log(shack.contacts, shack.start))
    with TimedTerminal(["tlf", "-n", "-r"], _TLF_SIZE, cwd=folder, env={"HOME": str(folder)}) as terminal:
        try:
            terminal.expect("for more details")  # the licence, which waits for a key
            terminal.type("y")
            terminal.expect(f"Pts: {len(shack.contacts)}", f"Mul: {_prefixes(shack.contacts)}", f"{WPX.band}SSB")
            logger = Tlf(terminal)
            logger.prove_known(_only_in_master_scp(shack))
            yield logger
        finally:
            terminal.kill()


def multipliers_shown(log: Iterable[Contact]) -> str:
    """What gridhop's screen holds once it has scored this WPX log."""
    return f" x {_prefixes(log):,} = "


def _prefixes(log: Iterable[Contact]) -> int:
    return len({prefix_of(contact.call) for contact in log})


def _only_in_master_scp(shack: Shack) -> str:
    """An Australian call, which a European call history won't hold."""
    worked = {contact.call for contact in shack.contacts}
    return next(call for call in known_calls() if len(call) == 6 and call.startswith("VK") and call not in worked)


def _only_in(history: Path) -> str:
    calls = (line.partition(",")[0] for line in reversed(history.read_text("latin-1").splitlines()))
    known = set(known_calls())
    return next(call for call in calls if len(call) == 6 and prefix_of(call) and call not in known)
