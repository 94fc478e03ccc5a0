"""Text as Cabrillo and ADIF carry it: one line of printable ASCII."""

import re
import unicodedata

# Letters and signs that Unicode doesn't decompose.
_PLAIN = str.maketrans(
    dict(zip("ØøŁłĐđÐðı‘’“”„–—", 'OoLlDdDdi\'\'"""--', strict=True))
    | {"ß": "ss", "Æ": "AE", "æ": "ae", "Œ": "OE", "œ": "oe", "Þ": "Th", "þ": "th"}
)


def to_ascii(text: str) -> str:
    """Åke Öberg becomes Ake Oberg. What has no Latin form becomes a question mark."""
    if text.isascii() and text.isprintable():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_PLAIN))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[^ -~]", "?", re.sub(r"[\s\x00-\x1f\x7f]", " ", bare))
