"""What is known of stations from elsewhere: the logbook, call history files and MASTER.SCP."""

import re
import string
import threading
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import attrgetter

from ..contests.amateur.calls import home_call, signs_rover, station_of
from ..contests.rulebook.exchange import Field
from ..errors import GridhopError
from ..gps.locator import Position, centre_of, distance_m
from ..logbook.call_book import CallBook
from ..logbook.cards import Card, EarlierQso, card_of, last_days
from ..logbook.histories import CallHistories
from ..station.equipment import Equipment
from ..station.station import Station

_CHARACTERS = string.ascii_uppercase + string.digits
_MOST_REMEMBERED = 250  # more than the needed list asks about


@dataclass(frozen=True, slots=True, eq=False)
class CallFiles:
    histories: CallHistories = field(default_factory=CallHistories)
    stations: CallBook = field(default_factory=CallBook)
    rovers: CallBook = field(default_factory=CallBook)
    calls_in: dict[str, str] = field(default_factory=dict)  # each square's, with commas


def read_call_files(equipment: Equipment, problems: list[str]) -> CallFiles:
    from ..formats.history import read_call_list

    histories, rovers, calls_in = CallHistories(equipment.call_histories), list[str](), dict[str, str]()
    problems += histories.problems

    def calls() -> Iterator[str]:
        for call, grid in histories.calls_and_grids():
            if grid:
                calls_in[grid[:4]] = f"{calls_in.get(grid[:4], '')},{call}"
            yield call
        for path in equipment.call_lists:
            try:
                yield from read_call_list(path)
            except (GridhopError, OSError) as error:
                problems.append(f"No call help from {path.name}: {error}")

    def noted(call: str) -> str:
        if signs_rover(call):
            rovers.append(station_of(call))
        return station_of(call)

    # Through one string, so that all that was needed to make it can be given back to the system.
    text = "\n".join(map(noted, calls()))
    stations = CallBook(found[0] for found in re.finditer(".+", text))
    return CallFiles(histories, stations, CallBook(rovers), calls_in)


class KnownCalls:
    """Empty at first, and filled by threads, so that the logger opens at once."""

    def __init__(self, station: Station) -> None:
        self.problems: list[str] = []
        self._live_log, self._memory, self._other_logs = station.live_log, station.memory, station.memory.other_logs
        self._files = CallFiles()
        self._loader = threading.Thread(target=self._load, args=[station.equipment], name="calls", daemon=True)
        self._answers: dict[str, tuple[tuple[str, ...], list[EarlierQso]]] = {}
        self._answers_for: object = None
        self._last_card: tuple[object, Card | None] = None, None

    def load(self, *, wait: bool = False) -> None:
        """Call it once the screen is up, which the threads would otherwise slow. Further calls start nothing."""
        if self._loader.ident is None:
            self._loader.start()
            self._other_logs.load()
        if wait:
            self._loader.join()
            self._other_logs.load(wait=True)

    @property
    def sources(self) -> object:
        """Changes when what is known from outside the log's QSOs does."""
        return self._other_logs.overview, self._files, self._memory.told

    @property
    def books(self) -> tuple[CallBook, CallBook]:
        """Stations that have been worked come first."""
        return self._other_logs.overview.stations, self._files.stations

    def has_roved(self, station: str) -> bool:
        return station in self._other_logs.overview.rovers or station in self._files.rovers

    def containing(self, fragment: str) -> Iterator[str]:
        return chain.from_iterable(book.containing(fragment) for book in self.books)

    def card(self, call: str) -> Card | None:
        """None if nothing is known but this log's QSOs. Its `last` is that of the other logs."""
        if (inputs := (call, self._live_log.revision, self.sources)) == self._last_card[0]:
            return self._last_card[1]
        if (about := self._about(call)) is None:
            return None  # half of what is known might hide a disagreement; the next key asks again
        (told, earlier), rows, card = about, self._files.histories.rows_of(call), None
        typed = self._memory.told.get(home_call(call))
        if told or typed or earlier or any(row.grid or row.name or row.bands for row in rows.values()):
            here = [EarlierQso.of(qso) for qso in reversed(self._live_log.qsos_with(call))]
            qsos = sorted(chain(here, earlier), key=attrgetter("time"), reverse=True)
            if told := typed.bands if typed else told:  # a band on which it has been worked since is one more
                told = (*told, *(qso.band for qso in here if not typed or qso.time > typed.time))
            card = card_of(call, told, rows, qsos)
            card = replace(card, last=earlier[0].time if earlier else None)
        self._last_card = inputs, card
        return card

    def codes(self, call: str, wanted: Field) -> list[str]:
        """Those that it can have sent in this field, the call history's first. A rover's change as it goes."""
        if signs_rover(call) or (about := self._about(call)) is None:
            return []
        listed = (row.code for other, row in self._files.histories.rows_of(call).items() if other == call)
        heard = last_days((qso.time, qso.codes.get(wanted.name, "")) for qso in about[1] if qso.call == call)
        codes = map(wanted.clean, (*listed, *heard))
        return list(dict.fromkeys(code for code in codes if code and wanted.accepts(code, call)))

    def calls_around(self, here: Position, range_m: float) -> Iterator[str]:
        """Those that have been in a square so near, the nearest first. All that have been worked come before others."""
        for calls_in in (self._other_logs.overview.calls_in, self._files.calls_in):
            distances = {square: distance_m(here, centre_of(square)) for square in calls_in}
            for square in sorted((each for each in distances if distances[each] <= range_m), key=distances.__getitem__):
                yield from filter(None, calls_in[square].split(","))

    def _about(self, call: str) -> tuple[tuple[str, ...], list[EarlierQso]] | None:
        if self._answers_for is not self._other_logs.overview or len(self._answers) > _MOST_REMEMBERED:
            self._answers_for, self._answers = self._other_logs.overview, {}
        station = home_call(call)
        if (about := self._answers.get(station) or self._other_logs.about(call)) and any(about):
            self._answers[station] = about
        return about

    def _load(self, equipment: Equipment) -> None:
        self._files = read_call_files(equipment, self.problems)


def one_off(call: str, *books: Container[str]) -> Iterable[str]:
    """Known calls that differ by one character changed, added or dropped, or by two swapped."""
    near: list[str] = []
    for at in range(len(call) + 1):
        head, tail, rest = call[:at], call[at:], call[at + 1 :]
        near += [head + rest, head + rest[:1] + tail[:1] + rest[1:]]
        near += [head + character + end for end in (rest, tail) for character in _CHARACTERS]
    return (other for book in books for other in near if other in book and other != call)
