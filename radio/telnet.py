"""Lines of text from a telnet server's bytes, however they are split."""

import re

from ..text import plain

LONGEST_LINE = 400

_WILL, _DO = 251, 253
_COMMAND = re.compile(rb"\xff(?:[\xfb-\xfe].|\xfa.{0,100}?\xff\xf0|[^\xfa-\xfe])", re.DOTALL)
_BEGUN_COMMAND = re.compile(rb"\xff(?:[\xfb-\xfe]|\xfa.{0,101})?", re.DOTALL)
_LINE_END = re.compile(rb"[\r\n]+")
_NO_TEXT = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|[\x00\x07]")


class TelnetText:
    """It declines every option. A line past the limit is dropped whole."""

    def __init__(self) -> None:
        self._command = b""  # the start of one
        self._line = b""

    @property
    def unended(self) -> str:
        """A prompt has no line end."""
        return _text(self._line)

    def take(self, data: bytes) -> tuple[list[str], bytes]:
        """The lines that these bytes complete, and what to answer."""
        data, self._command, answer = self._command + data, b"", b""
        kept, at = [self._line], 0
        while (found := data.find(b"\xff", at)) >= 0:
            kept.append(data[at:found])
            if command := _COMMAND.match(data, found):
                at = command.end()
                if data[found + 1] in (_WILL, _DO):
                    answer += (b"\xff\xfe" if data[found + 1] == _WILL else b"\xff\xfc") + data[found + 2 : at]
            elif _BEGUN_COMMAND.fullmatch(data, found):
                self._command, at = data[found:], len(data)
            else:
                at = found + 2
        *lines, rest = _LINE_END.split(b"".join([*kept, data[at:]]))
        self._line = rest[: LONGEST_LINE + 1]
        return [text for text in map(_text, lines) if text], answer


def _text(line: bytes) -> str:
    if len(line) > LONGEST_LINE:
        return ""
    try:
        text = line.decode()
    except UnicodeDecodeError:
        text = line.decode("latin-1")
    return plain(_NO_TEXT.sub("", text)).strip()
