"""Keeps other people's text from steering a terminal."""


def plain(text: str) -> str:
    """One line of text, with a `?` for each control character: no escape code survives it."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "?" for letter in text)


def counted(number: int, noun: str) -> str:
    """`1 QSO`, `2,000 QSOs`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
