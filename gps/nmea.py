"""NMEA 0183 sentences, from a receiver or a recording, to fixes."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import reduce
from operator import xor

from .fix import Fix, GpsState, parse_measure
from .locator import KNOT_MS, Position, checked_position

ERROR_PER_HDOP_M = 5.0
LONGEST_LINE = 4096  # the standard allows 82; anything near this is noise

# Any talker but P, which marks a maker's own sentences. Loggers put their own text before and after.
_SENTENCE = re.compile(r"\$([A-OQ-Z][A-Z](RMC|GGA|GLL|GNS|GSA|ZDA),[ -#%-)+-~]*)(?:\*([0-9A-Fa-f]{2})|\s*$)")
_FIELDS = {"RMC": 12, "GGA": 15, "GLL": 7, "GNS": 13, "GSA": 18, "ZDA": 7}  # in the oldest form of each
_CLOCK = re.compile(r"([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)")
_ANGLE = re.compile(r"(\d{1,3})([0-5]\d(?:\.\d*)?)")
_MEASURED_MODES = frozenset("ADFPR")  # not N (none), E (dead reckoning), M (typed in) or S (simulated)
_MEASURED_QUALITIES = frozenset("123459")
_INVENTED_QUALITIES = frozenset("678")


def checksum(sentence: str) -> int:
    """Of the text between $ and *."""
    return reduce(xor, sentence.encode("ascii"), 0)


class NmeaDecoder:
    """Gives one fix for each moment, as soon as it can: at RMC, or at GGA, GNS or GLL if RMC isn't being sent."""

    def __init__(self) -> None:
        self.sentences = 0
        self._mode = 3
        self._error_m: float | None = None
        self._invented = False
        self._dated: datetime | None = None
        self._moment: timedelta | None = None
        self._moment_told = False
        self._moment_has_rmc = True
        self._expect_rmc = True

    def feed(self, line: str) -> Fix | GpsState | None:
        """A fix, GpsState.NO_FIX if the receiver says it has none, or None if the line tells nothing new."""
        match = _SENTENCE.search(line)
        if match is None:
            return None
        sentence, kind, stated = match.groups()
        fields = sentence.strip().split(",")
        # The checksum is optional, and then only the count of fields shows that the line is whole.
        if checksum(sentence) != int(stated, 16) if stated else len(fields) < _FIELDS[kind]:
            return None
        self.sentences += 1
        return self._decode(kind, fields + [""] * _FIELDS["GSA"])

    def _decode(self, kind: str, fields: list[str]) -> Fix | GpsState | None:
        match kind:
            case "RMC":
                day, month, year = fields[9][:2], fields[9][2:4], fields[9][4:]
                self._note_date(fields[1], ("19" if year >= "80" else "20") + year, month, day)
                measured = fields[2] == "A" and (fields[12] or "A") in _MEASURED_MODES
                return self._report(fields[1], fields[3:7], measured, motion=fields[7:9])
            case "GGA":
                self._invented = fields[6] in _INVENTED_QUALITIES
                self._error_m = error_from_hdop(fields[8])
                return self._report(fields[1], fields[2:6], fields[6] in _MEASURED_QUALITIES)
            case "GNS":
                self._error_m = error_from_hdop(fields[8])
                return self._report(fields[1], fields[2:6], not _MEASURED_MODES.isdisjoint(fields[6]))
            case "GLL":
                return self._report(fields[5], fields[1:5], fields[6] == "A" and (fields[7] or "A") in _MEASURED_MODES)
            case "ZDA":
                self._note_date(fields[1], fields[4], fields[3], fields[2])
            case "GSA" if fields[2] in ("2", "3"):
                self._mode = int(fields[2])
        return None

    def _report(
        self, clock: str, place: list[str], measured: bool, motion: list[str] | None = None
    ) -> Fix | GpsState | None:
        moment = _time_of_day(clock)
        if moment is not None and moment != self._moment:
            self._expect_rmc = self._moment_has_rmc
            self._moment, self._moment_told, self._moment_has_rmc = moment, False, False
        self._moment_has_rmc |= motion is not None
        position = _position(*place)
        if position is None or not measured or self._invented:
            return GpsState.NO_FIX
        if (self._moment_told and moment is not None) or (motion is None and self._expect_rmc):
            return None
        self._moment_told = True
        knots, heading_deg = map(parse_measure, motion or ["", ""])
        return Fix(position, self._time_at(moment), self._mode, self._error_m, knots and knots * KNOT_MS, heading_deg)

    def _note_date(self, clock: str, year: str, month: str, day: str) -> None:
        moment, self._dated = _time_of_day(clock), None
        with suppress(ValueError, OverflowError):  # a receiver with no date yet sends blanks
            if moment is not None and 1980 <= int(year) < 9000:
                self._dated = datetime(int(year), int(month), int(day), tzinfo=UTC) + moment

    def _time_at(self, moment: timedelta | None) -> datetime | None:
        if self._dated is None or moment is None:
            return None
        time = self._dated.replace(hour=0, minute=0, second=0, microsecond=0) + moment
        if self._dated - time > timedelta(hours=12):
            time += timedelta(days=1)  # midnight has passed since the last sentence with a date
        self._dated = time
        return time


def error_from_hdop(text: str) -> float | None:
    hdop = parse_measure(text)
    return hdop * ERROR_PER_HDOP_M if hdop else None


def _time_of_day(text: str) -> timedelta | None:
    match = _CLOCK.fullmatch(text)
    return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3])) if match else None


def _position(lat: str, north_south: str, lon: str, east_west: str) -> Position | None:
    lat_match, lon_match = _ANGLE.fullmatch(lat), _ANGLE.fullmatch(lon)
    if not (lat_match and lon_match and north_south in ("N", "S") and east_west in ("E", "W")):
        return None
    north, east = (int(match[1]) + float(match[2]) / 60 for match in (lat_match, lon_match))
    return checked_position(north if north_south == "N" else -north, east if east_west == "E" else -east)
