"""One contact, as facts. Points, dupes and multipliers are always derived, never stored."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, make_dataclass
from datetime import datetime
from operator import attrgetter
from typing import cast

from ..gps.locator import Position

# Keys of `sent` and `received` that any log may hold beside its contest's exchange.
REFERENCES = "references"  # summits and parks, with blanks between them
NAME, NOTE = "name", "note"  # in `received`: free text
PROPAGATION, SATELLITE_NAME = "prop_mode", "sat_name"  # in `received`, as ADIF has them
MY_STATE = "my_state"  # in `sent`, for a park that crosses a border


@dataclass(frozen=True, slots=True)
class Qso:
    """In a listener's log, `my_call` and `sent` belong to the first-named station."""

    time: datetime  # aware, UTC
    band: str  # ADIF's name; if it is no band, whatever was logged
    mode: str  # as `parse_mode` names it, or another of ADIF's modes
    call: str
    sent: Mapping[str, str]  # by the names of the contest's exchange fields; a missing value has no key
    received: Mapping[str, str]
    my_call: str = ""
    frequency_hz: int | None = None  # None when only the band is known
    transmitter: int | None = None
    operator: str = ""
    position: Position | None = None  # the fix of that moment
    error_m: float | None = None
    excluded: bool = False  # Cabrillo's X-QSO: it earns nothing, and still confirms the other station's QSO
    guessed: bool = False  # a received value was guessed from the call, and never confirmed
    id: int = 0  # in a stored log
    line: int = 0  # in the file that it was read from

    @property
    def my_grid(self) -> str:
        """The four-character grid that was sent."""
        return self.sent.get("grid", "")[:4]

    @property
    def grid(self) -> str:
        """The four-character grid that was received."""
        return self.received.get("grid", "")[:4]

    @property
    def my_references(self) -> tuple[str, ...]:
        """The summit and the parks that it was made from."""
        return tuple(self.sent.get(REFERENCES, "").split())

    @property
    def references(self) -> tuple[str, ...]:
        """The summit and the parks that the other station was in."""
        return tuple(self.received.get(REFERENCES, "").split())

    @property
    def propagation(self) -> str:
        """ADIF's PROP_MODE, such as SAT or RPT, if one was logged."""
        return self.received.get(PROPAGATION, "")

    @property
    def minute(self) -> int:
        """Whole minutes since 1970. Rules go by minutes, because that is all that a Cabrillo file keeps."""
        return int(self.time.timestamp() // 60)


def _freeze(filled: object) -> None:
    filled.__class__ = Qso


# Takes what `Qso` takes and gives a `Qso`, in a quarter of the time, for those who read whole logs. A frozen class is
# slow to fill, so this fills a twin that is not frozen, and then changes its class.
new_qso = cast(
    type[Qso],
    make_dataclass(
        "new_qso",
        [(each.name, each.type, field(default=each.default)) for each in fields(Qso)],
        namespace={"__post_init__": _freeze},
        slots=True,
        eq=False,
        repr=False,
    ),
)


def in_time_order(qsos: Iterable[Qso]) -> list[Qso]:
    """QSOs with the same time keep the order they came in."""
    return sorted(qsos, key=attrgetter("time"))


def iso_time(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"
