"""A setting's value as one line of a form, and back."""

import re
import shlex
from typing import Any

from ..errors import GridhopError
from ..text import plain
from .setting import Setting

ON, OFF = "on", "off"
_SWITCH = {ON: True, "true": True, "yes": True, OFF: False, "false": False, "no": False}
_PLAIN_WORD = re.compile(r"""[^\s'"]+""")


def choices_of(setting: Setting) -> tuple[str, ...]:
    """None for a setting that is typed."""
    return (ON, OFF) if isinstance(setting.default, bool) and not setting.when_true else setting.choices


def separator_of(setting: Setting) -> str:
    """What ends an item of a list, since an address has commas and a path has blanks. Doubled, it is only itself."""
    return " | " if setting.parse is str else "; "  # lines of text are parted as in :headers


def as_text(setting: Setting, value: Any) -> str:
    """Whatever the file holds there, right or wrong. None is a key that it lacks."""
    if value is None:
        value = "" if setting.required else setting.default
    if isinstance(value, bool):
        return ON if value else OFF
    if setting.is_command and isinstance(value, list):
        return plain(" ".join(word if _PLAIN_WORD.fullmatch(word) else shlex.quote(word) for word in map(str, value)))
    if isinstance(setting.default, tuple) and isinstance(value, str | list | tuple):
        items = [line for item in ([value] if isinstance(value, str) else value) for line in str(item).splitlines()]
        sign = separator_of(setting).strip()
        if _items(setting, words := plain(" ".join(items))) == items and sign not in words:
            return words
        return plain(separator_of(setting).join(item.replace(sign, 2 * sign) for item in items))
    return plain(str(value))


def as_value(setting: Setting, text: str) -> str | int | float | bool | list[str] | None:
    """What to write in the file; None to leave the key out. It is checked when it is read."""
    default, bare = setting.default, text.strip()
    if not bare:
        return None
    if isinstance(default, bool):
        return _SWITCH.get(bare.lower(), bare)
    if isinstance(default, int | float):
        return _number(bare)
    if setting.is_command:
        return _arguments(bare)
    if isinstance(default, tuple):
        items = _items(setting, bare)
        return items[0] if len(items) == 1 and setting.parse is str else items or None
    return text if setting.secret else bare


def _arguments(text: str) -> list[str]:
    """Quotes hold blanks together. A backslash is only itself, as in a path on Windows."""
    words = shlex.shlex(text, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", ""
    try:
        return list(words)
    except ValueError:  # a quote that is never closed is only itself, too
        return text.split()


def _items(setting: Setting, text: str) -> list[str]:
    """What is no item as a whole, such as `50 144, 432`, is taken word by word."""
    items, sign = [], separator_of(setting).strip()
    pieces = re.findall(f"(?:[{sign}]{{2}}|[^{sign}])+", text)
    for item in filter(None, (piece.replace(2 * sign, sign).strip() for piece in pieces)):
        items += [item] if _is_item(setting, item) else _words(setting, item)
    return items


def _words(setting: Setting, text: str) -> list[str]:
    words = (word.strip(",") for word in text.split())
    return [part for word in words for part in ([word] if _is_item(setting, word) else word.split(",")) if part]


def _is_item(setting: Setting, text: str) -> bool:
    try:
        setting.parse(text)
    except GridhopError:
        return False
    return True


def _number(text: str) -> int | float | str:
    """1,152 is left as text, to be refused: it may be a thousand or a fraction."""
    if not re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]*)?", text):
        return text
    return float(text) if "." in text else int(text)
