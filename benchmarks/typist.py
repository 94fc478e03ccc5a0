"""Types QSOs into loggers a key at a time, and notes what each key took."""

import random
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from statistics import median, quantiles
from typing import NamedTuple

from loggers import Entry, Logger
from made_up import Contact

# The time between keys. It is uneven, or the keys would fall in step with a program that polls.
HURRIED_S = (0.025, 0.05)
HUMAN_S = (0.135, 0.165)
_AT_ONCE = 3  # more would keep the processor awake, which flatters an echo by a fifth


class Echo(NamedTuple):
    entry: Entry
    ms: float
    rows: list[str]  # the screen, as soon as it held the key


def keys_of(contact: Contact) -> Iterator[tuple[str, Entry]]:
    """Each key before Enter, and the entry as it should then be."""
    call, exchange, _ = contact
    yield from ((key, Entry(call[:at])) for at, key in enumerate(call, 1))
    yield " ", Entry(call)
    yield from ((key, Entry(call, exchange[:at])) for at, key in enumerate(exchange, 1))


@dataclass(slots=True)
class Typist:
    logger: Logger
    callers: Sequence[Contact]
    gap_s: tuple[float, float] = HURRIED_S
    echoes_by_qso: list[list[Echo]] = field(default_factory=list)
    enters_ms: list[float] = field(default_factory=list)
    key_bytes: list[int] = field(default_factory=list)
    qso_bytes: list[int] = field(default_factory=list)
    _chance: random.Random = field(default_factory=lambda: random.Random(0))

    @property
    def echoes_ms(self) -> list[float]:
        return [echo.ms for echoes in self.echoes_by_qso for echo in echoes]

    @property
    def median_echo_ms(self) -> float:
        return median(self.echoes_ms)

    @property
    def slow_echo_ms(self) -> float:
        """The 99th percentile."""
        return quantiles(self.echoes_ms, n=100)[-1]

    def work(self, contact: Contact) -> None:
        for _ in self.key_by_key(contact):
            pass

    def key_by_key(self, contact: Contact) -> Iterator[None]:
        logger, terminal = self.logger, self.logger.terminal
        terminal.catch_up()
        self.echoes_by_qso.append([])
        at_start = terminal.received_bytes
        for key, entry in keys_of(contact):
            before = terminal.received_bytes
            ms, rows = self.press(key, lambda rows, entry=entry: _holds(logger.entry(rows), entry))
            self.key_bytes.append(terminal.received_bytes - before)
            if key != " ":  # it has no echo
                self.echoes_by_qso[-1].append(Echo(entry, ms, rows))
            yield
        self.enters_ms.append(self.press(logger.log_key, lambda rows: logger.has_logged(rows, contact))[0])
        self.qso_bytes.append(terminal.received_bytes - at_start)

    def press(self, key: str, wanted: Callable[[list[str]], bool]) -> tuple[float, list[str]]:
        """The milliseconds until the screen was as wanted, and that screen."""
        terminal = self.logger.terminal
        terminal.catch_up()
        pressed_s = time.perf_counter()
        terminal.type(key)
        shown_s, rows = terminal.first(wanted, self._chance.uniform(*self.gap_s))
        return (shown_s - pressed_s) * 1000, rows


def take_turns(typists: Sequence[Typist]) -> None:
    """A QSO each, so that a busy spell slows them all."""
    for contacts in zip(*(typist.callers for typist in typists), strict=True):
        for typist, contact in zip(typists, contacts, strict=True):
            typist.work(contact)


def take_turns_by_key(typists: Sequence[Typist]) -> None:
    """Each types in the gaps of a few others, so that all keep their pace."""
    groups = [typists[at : at + _AT_ONCE] for at in range(0, len(typists), _AT_ONCE)]
    for group in groups:
        for typist in group:
            typist.gap_s = typist.gap_s[0] / len(group), typist.gap_s[1] / len(group)
    for number in range(len(typists[0].callers)):
        for group in groups:
            for _ in zip_longest(*(typist.key_by_key(typist.callers[number]) for typist in group)):
                pass


def _holds(shown: Entry | None, typed: Entry) -> bool:
    """Until the exchange is typed, a logger may offer one."""
    return shown is not None and shown.call == typed.call and typed.exchange in ("", shown.exchange)
