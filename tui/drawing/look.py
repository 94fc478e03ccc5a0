"""How the screen is shown and which keys do what: the operator's preferences, and what the terminal can do."""

import os
import sys
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from ...contests.amateur.bands import BANDS, band_label
from .themes import BASIC_THEMES, NO_COLOUR, THEMES, Theme

# A key -> the command it gives. Every command can also be typed after a colon.
DEFAULT_KEYS = {
    "?": "help",
    "+": "again",
    "=": "here",
    ".": "take",
    ",": "match",
    ">": "turn",
    "!": "needed",
    "#": "map",
    "@": "road",
    "*": "log",
    ";": "panel",
    "[": "previous",
    "]": "next",
    "escape": "wipe",
    "ctrl+w": "wipe",
    "ctrl+z": "undo",
    "ctrl+l": "redraw",
    "ctrl+c": "quit",
    "up": "edit",
    "left": "band down",
    "right": "band up",
    "pageup": "wpm +2",
    "pagedown": "wpm -2",
    **{f"f{number}": f"f{number}" for number in range(1, 9)},
}

_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn"}
_MILE_M, _FOOT_M = 1609.344, 0.3048
_IN_ASCII = str.maketrans("┌┐└┘▼▲─│┼┴├·±°×▸▁▂▃▄▅▆▇█“”’…", '++++v^-|+++-~ x>_.,:-=+#""\'.')


def _is_plain_terminal() -> bool:
    """The Linux console lacks some of our signs, and a locale that isn't UTF-8 would garble them all."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG", "")
    if locale == "C.UTF-8" and sys.flags.utf8_mode and "PYTHONUTF8" not in os.environ:
        locale = os.environ.get("LANG", "")  # Python set it, in place of the C locale
    is_utf8 = "utf8" in locale.lower().replace("-", "") or os.name != "posix"
    return not is_utf8 or os.environ.get("TERM", "").startswith(("linux", "vt", "dumb"))


@dataclass(slots=True)
class Look:
    theme: str = "dark"
    miles: bool = False
    ascii: bool = field(default_factory=_is_plain_terminal)
    bell: bool = True
    keys: dict[str, str] = field(default_factory=lambda: dict(DEFAULT_KEYS))

    @property
    def has_no_colour(self) -> bool:
        return bool(os.environ.get("NO_COLOR"))

    def pens(self, *, basic_colours: bool) -> Theme:
        if self.has_no_colour:
            return NO_COLOUR
        return (BASIC_THEMES if basic_colours else THEMES)[self.theme]

    def key_for(self, command: str) -> str:
        """The key that gives a command, as the operator would name it; else the command as it is typed."""
        for key, given in self.keys.items():
            if given == command:
                return key_title(key)
        return f":{command}"

    def length(self, metres: float) -> str:
        """Coarser as it grows, so that a wandering fix doesn't keep redrawing it."""
        small, small_name, large, large_name = (_FOOT_M, "ft", _MILE_M, "mi") if self.miles else (1, "m", 1000, "km")
        if metres < 995 * small:
            return f"{round(metres / small, 0 if metres < 25 * small else -1):.0f} {small_name}"
        return f"{metres / large:,.{1 if metres < 9.95 * large else 0}f} {large_name}"

    def path(self, metres: float, bearing_deg: float, *, is_rough: bool = False) -> str:
        return f"{self.length(metres)} {bearing(bearing_deg, is_rough=is_rough)}"

    def speed(self, metres_a_second: float) -> str:
        return f"{metres_a_second * 3600 / (_MILE_M if self.miles else 1000):.0f} {'mph' if self.miles else 'km/h'}"


def key_title(key: str) -> str:
    return _KEY_NAMES.get(key) or key.title()


def tuning(band: str, frequency_hz: int | None) -> str:
    """In kHz on HF and in MHz above, as operators say it."""
    if not frequency_hz:
        return band_label(band)
    return f"{frequency_hz / 1e3:.1f}" if band in BANDS and BANDS[band].is_hf else f"{frequency_hz / 1e6:.3f}"


def bearing(degrees: float, *, is_rough: bool = False) -> str:
    return f"{'~' * is_rough}{round(degrees) % 360:03}°"


def duration(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"


@lru_cache(maxsize=256)
def in_ascii(text: str) -> str:
    """Character for character, so that nothing moves."""
    bare = (unicodedata.normalize("NFD", letter)[0] for letter in text.translate(_IN_ASCII))
    return "".join(letter if letter.isascii() else "?" for letter in bare)
