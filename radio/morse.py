"""Which characters can be keyed, and how long they take."""

import re

from .sender import plain_words

_LETTERS = ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --.."
_DIGITS = "----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----."
_SIGNS = "-..-. ..--.. .-.-.- --..-- -...- .-.-. -....-"
_CODE = dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/?.,=+-", f"{_LETTERS} {_DIGITS} {_SIGNS}".split(), strict=True))

# Among others this keeps out ";", which ends a command on Kenwood, Elecraft and Yaesu rigs.
_NOT_MORSE = re.compile(f"[^ {re.escape(''.join(_CODE))}]")
_DIT_AT_ONE_WPM_S = 1.2


def keyable(text: str) -> str:
    """The text in capitals, less whatever has no Morse code."""
    return plain_words(text.upper(), _NOT_MORSE)


def duration_s(text: str, wpm: int) -> float:
    """How long keyable text takes, with the gap that follows it."""
    dits = sum(2 * len(code) + 2 * code.count("-") + 2 if (code := _CODE.get(letter)) else 4 for letter in text)
    return dits * _DIT_AT_ONE_WPM_S / wpm
