"""Tells a file's format from its content."""

import re

from ..errors import GridhopError
from .decoding import decode, refuse_if_large
from .raw_log import Problems, RawLog

_CABRILLO = re.compile(
    r"""(?:^|[\r\n])[ \t\xa0>"]{0,40}(?:START-OF-LOG|(?:X-)?QSO ?:[\s,;"]{0,40}(?:[0-9]|LIGHT))""", re.I
)
_ADIF = re.compile(r"<(?:EOH|EOR|\w{1,80}:[0-9]{1,9}(?::\w)?)>", re.I)
_LOOK_AHEAD = 200_000  # characters: room for any mail above a log
_NOT_LOGS = {
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file, or one with a password; save it as .xlsx or CSV",
    b"SQLite format 3": "a database; export it as Cabrillo or ADIF with the program that made it",
    b"%PDF": "a PDF; gridhop reads Cabrillo, ADIF, Excel and CSV",
    b"{\\rtf": "rich text; save it as plain text",
    b"\x1f\x8b": "compressed; unpack it first",
}


def take_apart(data: bytes, problems: Problems) -> RawLog:
    """Each reader is imported only when its format turns up, for a quick start."""
    refuse_if_large(len(data), problems.name)
    for magic, what in _NOT_LOGS.items():
        if data.startswith(magic):
            raise GridhopError(f"{problems.name} is {what}")
    if data.startswith(b"PK\x03\x04"):
        from .sheets.reader import take_workbook_apart

        return take_workbook_apart(data, problems)
    text, code_page = decode(data)
    if not text.strip():
        raise GridhopError(f"{problems.name} is empty")
    raw = _take_text_apart(text, problems)
    if code_page:
        problems.note(0, f"it is not UTF-8, so accented letters are read as {code_page}")
    return raw


def _take_text_apart(text: str, problems: Problems) -> RawLog:
    cabrillo = _CABRILLO.search(text, 0, _LOOK_AHEAD)
    if _ADIF.search(text, 0, cabrillo.start() if cabrillo else _LOOK_AHEAD):
        from .adif.reader import RawAdif

        return RawAdif(text, problems)
    if cabrillo:
        from .cabrillo.reader import RawCabrillo

        return RawCabrillo(text, problems)
    from .sheets.reader import take_csv_apart

    return take_csv_apart(text, problems)
