"""Bytes from a terminal to key events, where Textual's own parser would lose or scramble keys."""

import codecs
import re

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

ESCAPE_WAIT_S = 0.05  # for the rest of a sequence, which a slow link may deliver in two parts

_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[(?!\[)[0-?]{0,40}[ -/]{0,2}[@-~]|O[A-DFHP-S])")
_UNFINISHED = re.compile(r"\x1b(?:\[\[|\[[0-?]{0,40}[ -/]{0,2}|O)?\Z")
_PASTE_MARKS = ("\x1b[200~", "\x1b[201~")


class Keyboard:
    """Bytes that aren't UTF-8 are dropped, Esc and a letter are two keys, and a paste is typing."""

    def __init__(self) -> None:
        self.is_waiting = False  # for the rest of a sequence; call `feed(b"")` if nothing comes
        self._decode = codecs.getincrementaldecoder("utf-8")("ignore").decode
        self._rest = ""
        self._parser = XTermParser()

    def feed(self, data: bytes) -> list[Message]:
        text, at = (self._rest + self._decode(data)).replace("\r\n", "\r"), 0
        found: list[Message] = []
        while at < len(text) and not (data and _UNFINISHED.match(text, at)):
            sequence = _SEQUENCE.match(text, at)
            token = sequence[0] if sequence else text[at]
            at += len(token)
            if token == "\x1b":
                found.append(events.Key("escape", token))
            elif token not in _PASTE_MARKS:
                # A sequence that the parser doesn't know would stay in it, and come out later as typing.
                found += (XTermParser() if sequence else self._parser).feed(token)
        self._rest = text[at:]
        self.is_waiting = bool(self._rest)
        return found


def key_name(event: events.Key) -> str:
    """The character for a key that types one, else a name such as `enter` or `ctrl+w`."""
    if event.is_printable and event.character and not event.key.startswith(("ctrl+", "alt+")):
        return event.character
    return {"ctrl+j": "enter", "ctrl+h": "backspace"}.get(event.key, event.key)
