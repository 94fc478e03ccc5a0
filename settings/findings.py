"""A verdict on something that a setting names, and how to get one without disturbing a logger."""

import os
import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from pathlib import Path

from ..diagnostics import unexpected
from ..errors import GridhopError
from ..logbook.listing import listed_files
from ..radio.link import CLOSE_S, Link
from ..storage.locks import Locks

_LOOK_EVERY_S = 0.05
_ASK_LOGGERS_EVERY_S = 1.0


class Grade(Enum):
    OK = "ok"
    FIX = "FIX"
    TRYING = "..."
    UNTRIED = "--"


@dataclass(frozen=True, slots=True)
class Diagnosis:
    name: str  # a setting whose `finding` is this has it beside it in Set-up
    grade: Grade
    text: str


def found(name: str, is_sound: bool, text: str) -> Diagnosis:
    return Diagnosis(name, Grade.OK if is_sound else Grade.FIX, text)


Looks = Generator[tuple[Diagnosis, ...], None, None]


@dataclass(frozen=True, slots=True)
class Probe:
    """Equal probes would find the same, so a change to one setting leaves the other devices alone."""

    name: str
    subject: object  # all that the verdict depends on
    looks: Callable[[], Looks] = field(compare=False)  # each is how things stand now. Closing it lets go of the device
    where: str = ""  # its address, which tells the rows of a repeated section apart
    lock: str = ""  # for a device that can't serve two: the lock that a logger holds while it has the device


def link_probe(name: str, where: object, opener: Callable[[], Link], *, lock: str) -> Probe:
    """The link is given no orders, so it transmits nothing. With a `partial`, any new argument is a reason to retry."""

    def looks() -> Looks:
        with closing(opener()) as link:
            while True:
                state = link.state
                yield (
                    found(name, state.ok, state.detail)
                    if state.settled
                    else Diagnosis(name, Grade.TRYING, state.detail),
                )

    subject = (opener.args, opener.keywords) if isinstance(opener, partial) else where
    return Probe(name, subject, looks, str(where), lock)


class Trial:
    """Runs a probe in a thread of its own, and keeps `findings` up to date until it is stopped."""

    def __init__(self, probe: Probe, after: "Trial | None" = None) -> None:
        """`after` is a stopped trial that may not have let go of the same device yet."""
        self.probe = probe
        self.findings: tuple[Diagnosis, ...] = (Diagnosis(probe.name, Grade.TRYING, "trying"),)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(after,), name=f"trying {probe.name}", daemon=True)
        self._thread.start()

    @property
    def is_settled(self) -> bool:
        return all(finding.grade is not Grade.TRYING for finding in self.findings)

    def stop(self) -> None:
        self._stopping.set()

    def join(self) -> None:
        """Until it has let go of its device, unless it hangs, as on a dead network disk."""
        self._thread.join(2 * CLOSE_S)

    def _run(self, after: "Trial | None") -> None:
        name = self.probe.name
        if after:
            after.join()
        try:
            while not self._stopping.is_set():
                if log := _log_holding(self.probe.lock):
                    self.findings = (Diagnosis(name, Grade.UNTRIED, f"not tried while {log.name} is open"),)
                    self._stopping.wait(_ASK_LOGGERS_EVERY_S)
                elif self._follow():
                    return
        except GridhopError as error:
            self.findings = (Diagnosis(name, Grade.FIX, str(error)),)
        except Exception as error:  # a dead thread would say "trying" for ever
            self.findings = (Diagnosis(name, Grade.FIX, unexpected(f"trying {name}", error)),)

    def _follow(self) -> bool:
        """False if a logger wants the device. One that can't serve two is let go as soon as it is seen to work."""
        lock, asked_s = self.probe.lock, time.monotonic()
        with closing(self.probe.looks()) as looks:
            for findings in looks:
                self.findings = findings
                if (lock and findings[0].grade is Grade.OK) or self._stopping.wait(_LOOK_EVERY_S):
                    break
                if time.monotonic() > asked_s + _ASK_LOGGERS_EVERY_S:
                    if _log_holding(lock):
                        return False
                    asked_s = time.monotonic()
        return True


class Trials:
    """One for each probe. When the probes change, those that are the same go on undisturbed."""

    def __init__(self) -> None:
        self.running: list[Trial] = []
        self._latest: dict[str, Trial] = {}  # by name, stopped or not

    def follow(self, probes: Iterable[Probe]) -> None:
        before, wanted = self.running, list(probes)
        for trial in before:
            if trial.probe not in wanted:
                trial.stop()
        self.running = []
        for probe in wanted:
            same = next((trial for trial in before if trial.probe == probe), None)
            self.running.append(same or Trial(probe, self._latest.get(probe.name) if probe.lock else None))
            self._latest[probe.name] = self.running[-1]


def _log_holding(lock: str) -> Path | None:
    """Every log that is opened is in the logbook's list, and has a write-ahead file for as long as it is open."""
    in_use = (Path(path) for path in (listed_files() if lock else ()) if os.path.exists(f"{path}-wal"))
    return next((path for path in in_use if Locks(path).is_held_elsewhere(lock)), None)
