"""How the page writes a call, a distance, a time and a list."""

from datetime import datetime

from .outing import Contact

_LONGEST_CALL, _LONGEST_NAME = 16, 60


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def call_of(contact: Contact) -> str:
    return shortened(contact.qso.call, _LONGEST_CALL)


def km_of(contact: Contact) -> str:
    if contact.km and contact.is_rough:
        return f"~{round(contact.km, 2 - len(str(contact.km))):,} km"
    return f"{contact.km:,} km" if contact.km else "same grid"


def where_of(contact: Contact) -> str:
    if landmark := contact.landmark:
        return shortened(landmark.name, _LONGEST_NAME) + " (roughly)" * landmark.is_rough
    return contact.locator


def days(start: datetime, end: datetime) -> str:
    """`4 July 2026`, or a range that names its month and year once where it can."""
    last = f"{end.day} {end:%B %Y}"
    if start.date() == end.date():
        return last
    if (start.year, start.month) == (end.year, end.month):
        return f"{start.day}\N{EN DASH}{last}"
    return f"{start.day} {start:%B}{f' {start.year}' * (start.year != end.year)} \N{EN DASH} {last}"


def hours(start: datetime, end: datetime, day_form: str) -> str:
    """A range such as `Sat 1801` to `1810`. The second day is named only if it is another."""
    first, last = f"{start:{day_form} %H%M}", f"{end:%H%M}" if start.date() == end.date() else f"{end:%a %H%M}"
    return first if first.endswith(last) else f"{first}\N{EN DASH}{last}"
