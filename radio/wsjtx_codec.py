"""WSJT-X's datagrams, which are written with Qt's QDataStream."""

import contextlib
import struct
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from ..contests.bands import BANDS
from ..formats.adif.syntax import records

MAGIC = 0xADBCCBDA
_STATUS, _DECODE, _QSO_LOGGED, _CLOSE, _REPLAY, _LOCATION, _LOGGED_ADIF, _HIGHLIGHT = 1, 2, 5, 6, 7, 11, 12, 13
_SCHEMA = 2  # every version reads it
_NULL = 0xFFFFFFFF
_JULIAN_DAY_OF_1970 = 2_440_588
_OFFSET_FROM_UTC = 2

Colour = tuple[int, int, int]


@dataclass(frozen=True, slots=True)
class Status:
    frequency_hz: int
    mode: str
    dx_call: str
    tx_enabled: bool
    transmitting: bool
    my_call: str
    my_grid: str
    tx_message: str


@dataclass(frozen=True, slots=True)
class DecodedLine:
    new: bool
    snr_db: int
    text: str
    doubtful: bool


@dataclass(frozen=True, slots=True)
class LoggedQso:
    """`time` is when the QSO began. `mode` is WSJT-X's name, such as FT8. Either grid may be ""."""

    time: datetime
    frequency_hz: int
    mode: str
    call: str
    grid: str
    my_call: str
    my_grid: str
    report_sent: str
    report_received: str
    exchange_sent: str
    exchange_received: str


@dataclass(frozen=True, slots=True)
class QsoNotice:
    """`whole` is false if fields may be missing: in a cut-off datagram, from an old version, or in ADIF."""

    qso: LoggedQso
    ended: datetime | None
    whole: bool


@dataclass(frozen=True, slots=True)
class Goodbye:
    pass


@dataclass(frozen=True, slots=True)
class Datagram:
    """`body` is None for a heartbeat, and for any type that only tells us that the sender is there."""

    sender: str
    body: Status | DecodedLine | QsoNotice | Goodbye | None


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._at = 0
        self.ran_out = False

    def _bytes(self, count: int) -> bytes:
        self._at += count
        if self._at > len(self._data):
            raise ValueError("the datagram is cut off")
        return self._data[self._at - count : self._at]

    def number(self, code: str) -> Any:
        return struct.unpack(f">{code}", self._bytes(struct.calcsize(f">{code}")))[0]

    def raw_text(self) -> str:
        count = self.number("I")
        return "" if count == _NULL else self._bytes(count).decode("utf-8", "replace")

    def text(self) -> str:
        return _printable(self.raw_text())

    def time(self) -> datetime:
        day, milliseconds, zone = self.number("q"), self.number("I"), self.number("B")
        offset_s = self.number("i") if zone == _OFFSET_FROM_UTC else 0
        since_1970 = timedelta(days=day - _JULIAN_DAY_OF_1970, seconds=milliseconds // 1000 - offset_s)
        return datetime(1970, 1, 1, tzinfo=UTC) + since_1970

    def optional(self, read: Callable[[], Any], missing: Any) -> Any:
        """A field that older versions do not send."""
        try:
            return read()
        except (ValueError, OverflowError):
            self.ran_out = True
            return missing

    def skip(self, layout: str) -> None:
        """Pass over fields: struct's codes, and s for a string."""
        for code in layout:
            self.raw_text() if code == "s" else self.number(code)


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text)).strip()


def read_datagram(data: bytes) -> Datagram | None:
    """None for anything that is not WSJT-X's, or is too short to use."""
    reader = _Reader(data)
    with contextlib.suppress(ValueError, OverflowError):
        magic, _, kind = reader.number("I"), reader.number("I"), reader.number("I")
        if magic == MAGIC:
            sender = reader.raw_text()
            return Datagram(sender, _BODIES[kind](reader) if kind in _BODIES else None)
    return None


def _status(reader: _Reader) -> Status:
    frequency_hz, mode, dx_call = reader.number("Q"), reader.text(), reader.text().upper()
    reader.skip("ss")
    tx_enabled, transmitting = reader.number("?"), reader.number("?")
    reader.skip("?II")
    my_call, my_grid = reader.text().upper(), reader.text().upper()
    reader.optional(lambda: reader.skip("s?s?BIIs"), None)
    tx_message = reader.optional(reader.text, "").upper()
    return Status(frequency_hz, mode, dx_call, tx_enabled, transmitting, my_call, my_grid, tx_message)


def _decoded_line(reader: _Reader) -> DecodedLine:
    new, _, snr_db = reader.number("?"), reader.number("I"), reader.number("i")
    reader.skip("dIs")
    return DecodedLine(new, snr_db, reader.text().upper(), reader.optional(lambda: reader.number("?"), False))


def _qso_notice(reader: _Reader) -> QsoNotice:
    ended, call, grid = reader.time(), reader.text().upper(), reader.text()
    frequency_hz, mode = reader.number("Q"), reader.text()
    sent, received, _power, _comments, _name = (reader.optional(reader.text, "") for _ in range(5))
    began = reader.optional(reader.time, ended)
    _operator, my_call, my_grid, *exchanges = (reader.optional(reader.text, "") for _ in range(5))
    qso = LoggedQso(began, frequency_hz, mode, call, grid, my_call.upper(), my_grid, sent, received, *exchanges)
    return QsoNotice(qso, ended, whole=not reader.ran_out)


def _adif_notice(reader: _Reader) -> QsoNotice | None:
    if (record := next(records(reader.raw_text()), None)) is None:
        return None

    def value(name: str) -> str:
        return _printable(record.fields.get(name, ""))

    def moment(day: str, clock: str) -> datetime | None:
        if not (day and clock):
            return None
        return datetime.strptime(day + clock.ljust(6, "0"), "%Y%m%d%H%M%S").replace(tzinfo=UTC)

    ended = moment(value("QSO_DATE_OFF"), value("TIME_OFF"))
    if (began := moment(value("QSO_DATE"), value("TIME_ON")) or ended) is None:
        return None
    band = BANDS.get(value("BAND").lower())
    qso = LoggedQso(
        time=began,
        frequency_hz=round(float(value("FREQ") or 0) * 1e6) or (band.low_hz if band else 0),
        mode=value("SUBMODE") or value("MODE"),
        call=value("CALL").upper(),
        grid=value("GRIDSQUARE"),
        my_call=value("STATION_CALLSIGN").upper(),
        my_grid=value("MY_GRIDSQUARE"),
        report_sent=value("RST_SENT"),
        report_received=value("RST_RCVD"),
        exchange_sent=value("STX_STRING"),
        exchange_received=value("SRX_STRING"),
    )
    return QsoNotice(qso, ended, whole=False)  # WSJT-X leaves the contest exchange out of its ADIF


_BODIES: dict[int, Callable[[_Reader], Any]] = {
    _STATUS: _status,
    _DECODE: _decoded_line,
    _QSO_LOGGED: _qso_notice,
    _CLOSE: lambda _: Goodbye(),
    _LOGGED_ADIF: _adif_notice,
}


def _text(text: str) -> bytes:
    data = text.encode("utf-8", "replace")
    return struct.pack(">I", len(data)) + data


def _header(kind: int, instance: str) -> bytes:
    return struct.pack(">III", MAGIC, _SCHEMA, kind) + _text(instance)


def _colour(colour: Colour | None) -> bytes:
    return struct.pack(">B5H", colour is not None, 0xFFFF, *(part * 0x101 for part in colour or (0, 0, 0)), 0)


def replay(instance: str) -> bytes:
    """Ask for the decodes on screen, which are followed by a status."""
    return _header(_REPLAY, instance)


def location(instance: str, grid: str) -> bytes:
    return _header(_LOCATION, instance) + _text(grid)


def highlight(instance: str, call: str, background: Colour | None, foreground: Colour | None) -> bytes:
    """Colour a call wherever it appears. No colours take the colouring off."""
    return _header(_HIGHLIGHT, instance) + _text(call) + _colour(background) + _colour(foreground) + b"\x00"
