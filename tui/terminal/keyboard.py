"""Bytes from a terminal to keys, however the link splits them or runs them together."""

import codecs
import re
import unicodedata
from collections.abc import Callable

from textual.events import Key
from textual.keys import KEY_NAME_REPLACEMENTS

from ..drawing.view import LONGEST_PASTE, Paste
from .key_table import CONTROLS, keys_of

QUESTION, ANSWER = b"\x1b[5n", b"\x1b[0n"  # "are you well?", which a terminal answers once it has got that far

_PASTE_START, _PASTE_END = b"\x1b[200~", b"\x1b[201~"
_MOST_PASTED_BYTES = 4 * LONGEST_PASTE + 4  # enough to hold too many characters, however wide
_SEQUENCE = re.compile(
    rb"""\x1b(?:
        \[M[ -\xff\0]{3}                           # a mouse report of the old kind, whose bytes are not text
      | \[\[[A-E]                                  # the Linux console's F1 to F5
      | \[[0-9]{1,2}\$                             # rxvt's keys with Shift
      | \[(?![\[M])[0-?]{0,80}[ -/]{0,2}[@-~]
      | O(?:1;)?[0-9]?[A-FHMP-SXa-dj-y]
    )""",
    re.VERBOSE,
)
_UNFINISHED = re.compile(rb"\x1b(?:\[M[ -\xff\0]{0,2}|\[\[|\[[0-?]{0,80}[ -/]{0,2}|O(?:1;)?[0-9]?)?\Z")


class Keyboard:
    """Bytes that aren't UTF-8 are dropped, and Esc and a letter are two keys."""

    def __init__(self, on_answer: Callable[[], None] = lambda: None) -> None:
        self.unfinished = b""  # may be the start of a sequence; call `feed(b"")` if nothing follows
        self._on_answer = on_answer
        self._decode = codecs.getincrementaldecoder("utf-8")("ignore").decode
        self._pasted: bytes | None = None

    @property
    def is_in_paste(self) -> bool:
        """If no more of it comes, `feed(b"")` ends it."""
        return self._pasted is not None

    def feed(self, data: bytes) -> list[str | Paste]:
        rest, self.unfinished = self.unfinished + data, b""
        names: list[str | Paste] = []
        while rest or (self.is_in_paste and not data):
            if self.is_in_paste:
                rest = self._take_pasted(rest, names, is_cut_off=not data)
            elif rest[0] != 0x1B:
                text, escape, rest = rest.partition(b"\x1b")
                rest = escape + rest
                for letter in self._decode(text.replace(b"\r\n", b"\r")):
                    if name := letter if letter.isprintable() else CONTROLS.get(letter):
                        names.append(name)
            elif sequence := _SEQUENCE.match(rest):
                rest = rest[sequence.end() :]
                if sequence[0] == ANSWER:
                    self._on_answer()
                elif sequence[0] == _PASTE_START:
                    self._pasted = b""
                else:
                    names += keys_of(sequence[0].decode("latin-1"))
            elif data and _UNFINISHED.match(rest):
                self.unfinished, rest = rest, b""
            else:
                names.append("escape")
                rest = rest[1:]
        return names

    def _take_pasted(self, data: bytes, names: list[str | Paste], *, is_cut_off: bool) -> bytes:
        """Gives what follows the paste. The terminal's answers may come in the middle of it."""
        text, end, rest = data.partition(_PASTE_END)
        if not (end or is_cut_off) and (unfinished := _UNFINISHED.search(text)):
            text, self.unfinished = text[: unfinished.start()], unfinished[0]
        for _ in range(text.count(ANSWER)):
            self._on_answer()
        self._pasted = ((self._pasted or b"") + text.replace(ANSWER, b""))[:_MOST_PASTED_BYTES]
        if end or is_cut_off:
            names.append(Paste(self._pasted.decode("utf-8", "replace")))
            self._pasted = None
        return rest


def key_event(name: str) -> Key:
    """The reverse of `key_name`."""
    if len(name) > 1:
        return Key(name, None)
    spelt = name if name.isalnum() else re.sub("[- ]", "_", unicodedata.name(name, name).lower())
    return Key(KEY_NAME_REPLACEMENTS.get(spelt, spelt), name)


def key_name(event: Key) -> str:
    """The character for a key that types one, else a name such as `enter` or `ctrl+w`."""
    if event.is_printable and event.character and not event.key.startswith(("ctrl+", "alt+")):
        return event.character
    return {"ctrl+j": "enter", "ctrl+h": "backspace"}.get(event.key, event.key)
