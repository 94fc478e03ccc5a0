"""The rows around the QSO being typed: what to send, and what it would be worth."""

from ...contests.countries import country_of
from ...contests.exchange import exchange_words
from ...contests.verdict import Status
from ...operating.preview import Outlook
from ...operating.session import Desk
from ..drawing.line import BLANK, Ink, Line, joined, span
from ..drawing.look import Look


def to_send(desk: Desk) -> list[Line]:
    """Our exchange, and the last serial sent, for a station that asks for it again."""
    if desk.ledger.scorer.terms.listener or desk.paper_day:
        return []
    words = [word or "?" for word in exchange_words(desk.rules.exchange, desk.sent())]
    is_sure = desk.serial_is_reserved or not (desk.serial and desk.draft.is_begun)
    parts = [
        span("Send ", Ink.DIM) + span(" ".join(words), Ink.ACCENT) + span("" if is_sure else " unreserved", Ink.BAD)
    ]
    if desk.last_logged and (serial := desk.last_logged.sent.get("serial")):
        parts.append(span(f"last {serial.zfill(3)}", Ink.DIM))
    return parts


def worth(outlook: Outlook, desk: Desk, look: Look) -> list[Line]:
    verdict, qso = outlook.verdict, outlook.qso
    if verdict.status is Status.OK:
        points = span(f"+{verdict.points} pt{'s' * (verdict.points != 1)}", Ink.GOOD)
        names = " ".join(multiplier.value for multiplier in verdict.new_multipliers)
        parts = [joined([points, span(" NEW MULT ", Ink.MULTIPLIER) if names else BLANK, span(names, Ink.GOOD)])]
    elif outlook.dupe_of:
        parts = [span(" DUPE ", Ink.DANGER) + span(f" worked at {outlook.dupe_of.time:%H%M}", Ink.BAD)]
    else:
        parts = [span(" 0 pts ", Ink.DANGER) + span(f" {verdict.status.reason}", Ink.BAD)]
    if outlook.path:
        parts.append(span(look.path(outlook.path.distance_m, outlook.path.bearing_deg), Ink.STRONG))
    elif not desk.rules.has_grids and (country := country_of(qso.call)):
        parts.append(span(f"{country.name} {country.continent}"))
    if desk.rules.has_grids or outlook.done:
        done = span(f"{' '.join(outlook.done)} done" if outlook.done else "", Ink.DIM)
        needed = span(f"{' '.join(outlook.needed)} needed" if outlook.needed else "")
        where = span("from here: " if desk.ledger.scorer.terms.rover else "", Ink.DIM)
        parts.append(where + joined([done, needed], span(", ", Ink.DIM)))
    return parts
