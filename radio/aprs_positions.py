"""Positions in APRS: ours in the plain form, and other people's in the plain, compressed and Mic-E forms."""

import math
import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ..contests.amateur.bands import band_at
from ..gps.locator import KNOT_MS, Position, checked_position, distance_m, locator_at
from .aprs_packets import Packet

_STEPS = 6000  # hundredths of a minute in a degree
_LONGEST_COMMENT = 43
# Above 999 MHz a letter stands for the hundreds of MHz, so that 1296.100 is A96.100.
_HUNDREDS = dict(
    zip("ABCDEFGHIJKLMNO", (12, 23, 24, 34, 56, 57, 58, 101, 102, 103, 104, 105, 240, 241, 242), strict=True)
)
_LETTERS = {hundreds: letter for letter, hundreds in _HUNDREDS.items()}
_FREQUENCY = re.compile(r"(?<![0-9A-Z.])(?:([A-O])([0-9]{2})|([0-9]{1,6}))\.([0-9]{2,3}) ?MHZ")
_LIKE_A_TONE = re.compile(r"(?<![0-9.])(?:67|77|100|123)(?![0-9.])")

_PLAIN = re.compile(r"([0-9]{2})([0-9 ]{2}\.[0-9 ]{2})([NSns])(.)([0-9]{3})([0-9 ]{2}\.[0-9 ]{2})([EWew])(.)")
_COMPRESSED = re.compile(r"([/\\A-Za-j])([!-{]{4})([!-{]{4})(.)(.)(.)(.)")
_COURSE_AND_SPEED = re.compile(r"[0-9. ]{3}/([0-9]{3}|[. ]{3})")
_OTHER_EXTENSION = re.compile(r"(?:PHG|RNG|DFS)[0-9]{4}")
_MIC_E_DESTINATION = re.compile(r"[0-9A-LP-Z]{3}[0-9LP-Z]{3}")
_MIC_E_DIGITS = str.maketrans("ABCDEFGHIJPQRSTUVWXYKLZ", "01234567890123456789   ")
_MIC_E_START = re.compile(r"[]>`' ]?(?:[!-{]{3}\})?")  # the kind of radio, and the altitude
_MIC_E_END = re.compile(r"(?:_.|[|(][0-9]|[=^&])$")  # its model
_CLOCKS_DIFFER = timedelta(minutes=10)


@dataclass(frozen=True, slots=True)
class PositionReport:
    position: Position
    symbol: str  # its table, and its place in that
    comment: str = ""
    speed_ms: float | None = None
    is_rough: bool = False  # the sender has blanked the minutes, so only the square is known
    stamp: str = ""

    @property
    def frequency_hz(self) -> int | None:
        """The one that the comment gives, if it is in a band."""
        if not (found := _FREQUENCY.search(self.comment.upper())):
            return None
        whole_mhz = _HUNDREDS[found[1]] * 100 + int(found[2]) if found[1] else int(found[3])
        frequency_hz = (whole_mhz * 1000 + int(found[4].ljust(3, "0"))) * 1000
        return frequency_hz if band_at(frequency_hz) else None

    def age(self, now: datetime) -> timedelta:
        """A tracker that has lost its fix goes on sending the last one, with its time. Local times are no use."""
        if not (found := re.fullmatch(r"([0-9]{2})([0-9]{2})([0-9]{2})([zh])", self.stamp)):
            return timedelta()
        first, second, third = map(int, found.groups()[:3])
        latest = now + _CLOCKS_DIFFER
        days = (latest.replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(back) for back in range(63))
        if found[4] == "h":
            times = (day + timedelta(hours=first, minutes=second, seconds=third) for day in days)
        else:
            times = (day + timedelta(hours=second, minutes=third) for day in days if day.day == first)
        return max(timedelta(), now - next((time for time in times if time <= latest), now))


def position_text(
    position: Position,
    symbol: str,
    *,
    course_deg: float | None = None,
    speed_ms: float | None = None,
    frequency_hz: int | None = None,
    call: str = "",
) -> str:
    """With the position's own locator in the comment."""
    lat, lon = _nearest_in_locator(position)
    place = f"!{_angle(lat, 2, 'NS')}{symbol[0]}{_angle(lon, 3, 'EW')}{symbol[1]}"
    motion = ""
    if speed_ms is not None:
        course = 0 if course_deg is None else round(course_deg) % 360 or 360  # 000 means unknown
        motion = f"{course:03}/{min(999, round(speed_ms / KNOT_MS)):03}"
    locator = locator_at(position)
    words = [locator[:4] + locator[4:].lower()]
    opening = _opening_frequency(frequency_hz) if frequency_hz else ""
    if frequency_hz and not opening:
        words.append(f"{frequency_hz / 1e6:.3f}MHz")
    # Unless told that there is no tone, receivers take the 77 of FN77 for one.
    no_tone = "Toff" * bool(_LIKE_A_TONE.search(f"{locator} {call}"))
    comment = motion + " ".join(filter(None, [opening, no_tone, *words]))
    return place + (f"{comment} {call}" if call and len(comment) + len(call) < _LONGEST_COMMENT else comment)


def read_position(packet: Packet) -> PositionReport | None:
    """The sender's own. An object or an item is somebody else's."""
    kind, rest = packet.text[:1], packet.text[1:]
    if kind in ("`", "'", "\x1c", "\x1d"):
        return _mic_e(packet.destination.partition("-")[0], rest)
    if kind in ("!", "="):
        return _plain(rest) or _compressed(rest)
    if kind in ("/", "@") and (report := _plain(rest[7:]) or _compressed(rest[7:])):
        return replace(report, stamp=rest[:7])
    return None


def _nearest_in_locator(position: Position) -> tuple[int, int]:
    """In hundredths of a minute. Plain rounding would put a rover who is parked by a line on its other side."""
    locator = locator_at(position)
    south, west = math.floor(position.lat * _STEPS), math.floor(position.lon * _STEPS)
    corners = {
        (lat, lon): Position(lat / _STEPS, lon / _STEPS)
        for lat in (south, south + 1)
        for lon in (west, west + 1)
        if abs(lat) <= 90 * _STEPS and abs(lon) <= 180 * _STEPS and (lat, lon) != (0, 0)  # that means "no fix"
    }
    return min(corners, key=lambda at: (locator_at(corners[at]) != locator, distance_m(position, corners[at])))


def _angle(steps: int, width: int, sides: str) -> str:
    degrees, hundredths = divmod(abs(steps), _STEPS)
    return f"{degrees:0{width}}{hundredths // 100:02}.{hundredths % 100:02}{sides[steps < 0]}"


def _opening_frequency(frequency_hz: int) -> str:
    """The ten characters by which a radio can tune to it; "" if it has no such form."""
    hundreds, khz = divmod(round(frequency_hz / 1000), 100_000)
    first = str(hundreds) if hundreds < 10 else _LETTERS.get(hundreds)
    return f"{first}{khz // 1000:02}.{khz % 1000:03}MHz" if first else ""


def _place(lat: tuple[int, str, bool], lon: tuple[int, str, bool]) -> Position | None:
    """Each is degrees, four digits of minutes, and whether it is negative. Blanked digits give the box's middle."""
    blanks = len(lat[1]) - len(lat[1].rstrip())
    angles = []
    for degrees, digits, is_negative in (lat, lon):
        known = digits[: 4 - blanks]
        if " " in known or known >= "6":
            return None
        hundredths = int(known + ("", "5", "50", "500", "3000")[blanks])
        angles.append((degrees * _STEPS + hundredths) / _STEPS * (-1 if is_negative else 1))
    return checked_position(*angles)


def _plain(text: str) -> PositionReport | None:
    if not (found := _PLAIN.match(text)):
        return None
    lat_digits, lon_digits = found[2].replace(".", ""), found[6].replace(".", "")
    position = _place((int(found[1]), lat_digits, found[3] in "Ss"), (int(found[5]), lon_digits, found[7] in "Ww"))
    comment, speed_ms = text[found.end() :], None
    if motion := _COURSE_AND_SPEED.match(comment):
        speed_ms = int(motion[1]) * KNOT_MS if motion[1].isdigit() else None
    if motion or _OTHER_EXTENSION.match(comment):
        comment = comment[7:]
    return position and PositionReport(position, found[4] + found[8], comment, speed_ms, lat_digits.endswith("  "))


def _compressed(text: str) -> PositionReport | None:
    if not (found := _COMPRESSED.match(text)):
        return None
    south, east = (sum((ord(digit) - 33) * 91**place for place, digit in enumerate(found[n][::-1])) for n in (2, 3))
    position = checked_position(90 - south / 380_926, east / 190_463 - 180)
    is_altitude = (ord(found[7]) - 33) >> 3 & 3 == 2
    has_speed = "!" <= found[5] <= "z" and "!" <= found[6] <= "{" and not is_altitude
    speed_ms = (1.08 ** (ord(found[6]) - 33) - 1) * KNOT_MS if has_speed else None
    return position and PositionReport(position, found[1] + found[4], text[found.end() :], speed_ms)


def _mic_e(destination: str, text: str) -> PositionReport | None:
    """The destination address holds the latitude, and three flags. The text's bytes are numbers, with 28 added."""
    numbers = [ord(each) - 28 for each in text[:6]]
    if not (_MIC_E_DESTINATION.fullmatch(destination) and len(text) >= 8 and all(0 <= n < 100 for n in numbers)):
        return None
    digits = destination.translate(_MIC_E_DIGITS)
    if not digits[:2].isdigit() or numbers[0] < 10 or numbers[1] >= 70:
        return None
    is_north, is_past_100, is_west = (flag >= "P" for flag in destination[3:])
    degrees = numbers[0] + 100 * is_past_100
    degrees -= 190 if degrees >= 190 else 80 if degrees >= 180 else 0
    minutes = f"{numbers[1] % 60:02}{numbers[2]:02}"
    position = _place((int(digits[:2]), digits[2:], not is_north), (degrees, minutes, is_west))
    speed_ms = (numbers[3] * 10 + numbers[4] // 10) % 800 * KNOT_MS
    comment = _MIC_E_END.sub("", _MIC_E_START.sub("", text[8:], count=1))
    return position and PositionReport(position, text[7] + text[6], comment, speed_ms, digits.endswith("  "))
