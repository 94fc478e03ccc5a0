"""The rows around the QSO being typed: what to send, and what it would be worth."""

from ...contests.amateur.bands import band_label
from ...contests.amateur.countries import country_of
from ...contests.boxes import THEIR_REFERENCES
from ...contests.qso import NAME, Qso
from ...contests.rulebook.exchange import exchange_words
from ...contests.scoring.verdict import Status
from ...operating.own_places import both_ends
from ...operating.preview import BeamPath, QsoPreview
from ...operating.session import OperatorSession
from ...station.own_grid import Doubt, OwnGrid
from ..drawing.line import BLANK, Ink, Line, joined, packed, span
from ..drawing.look import Look, bearing
from ..panels.browser import worked_at


def to_send(session: OperatorSession) -> list[Line]:
    """Our exchange, and the last serial sent, for a station that asks for it again."""
    if session.scorer.terms.listener or session.current.paper:
        return []
    current, own = session.current, session.own_grid
    words = [word or "?" for word in exchange_words(session.rules.exchange, current.sent())]
    if not session.rules.is_contest:  # the report has its box, and the top bar has the grid
        return []
    send = span("Send ", Ink.DIM) + span(" ".join(words), Ink.ACCENT)
    if session.rules.has_grids and not (own.is_confirmed or current.origin):
        send = span("Send ", Ink.DIM) + span(f"{' '.join(words)}?{shown_age(own)}", Ink.WARNING)
    is_sure = current.serial.is_reserved or not (current.serial.number and session.draft.is_begun)
    parts = [send + span("" if is_sure else " unreserved", Ink.BAD)]
    if session.last_logged and (serial := session.last_logged.sent.get("serial")):
        parts.append(span(f"last {serial.zfill(3)}", Ink.DIM))
    return parts


def shown_age(own: OwnGrid) -> str:
    """To go after the question mark of a grid that is not confirmed."""
    return f" {own.age}" if own.age and own.doubt is not Doubt.OUTSIDE else ""


def beam_path(path: BeamPath, look: Look) -> Line:
    length = f"{path.distance_m / 1000:,.0f} km" if path.is_counted else look.length(path.distance_m)
    back = span(f" back {bearing(path.back_deg)}", Ink.DIM)
    return span(f"{length} {bearing(path.bearing_deg, is_rough=path.is_rough)}", Ink.STRONG) + back


def worth(preview: QsoPreview, session: OperatorSession, look: Look) -> list[Line]:
    verdict, qso = preview.verdict, preview.qso
    if not session.rules.is_contest and verdict.status is Status.OK:
        parts = [_worked_before(preview.worked_before, qso)]
    elif verdict.status is Status.OK:
        points = span(f"+{verdict.points} pt{'s' * (verdict.points != 1)}", Ink.GOOD)
        names = _new_multipliers(preview, session)
        parts = [joined([points, span(" NEW MULT ", Ink.MULTIPLIER) if names else BLANK, span(names, Ink.GOOD)])]
        parts += (span(" NEW ", Ink.MULTIPLIER) + span(each.value, Ink.GOOD) for each in verdict.new_bonuses)
        if (best := session.scorer.best_dx) and verdict.km > best.km and not preview.doubt:
            parts.append(span(" BEST DX ", Ink.MULTIPLIER))
    elif preview.dupe_of:
        parts = [span(" DUPE ", Ink.DANGER) + span(f" worked at {worked_at(preview.dupe_of, qso)}", Ink.BAD)]
    else:
        parts = [span(" 0 pts ", Ink.DANGER) + span(f" {verdict.status.reason}", Ink.BAD)]
    parts += _for_the_activation(preview)
    if preview.doubt:
        way = [beam_path(preview.path, look)] if preview.path and preview.path.is_counted else []
        return [*parts, *way, span(" CHECK ", Ink.DANGER) + span(f" {preview.doubt}", Ink.BAD)]
    if preview.path:
        parts.append(beam_path(preview.path, look))
    elif not (session.rules.has_grids and (session.rules.is_contest or preview.worked_before)) and (
        country := country_of(qso.call)
    ):
        parts.append(span(f"{country.name} {country.continent}"))
    if preview.done or (session.rules.has_grids and preview.needed):
        done = span(f"{' '.join(preview.done)} done" if preview.done else "", Ink.DIM)
        needed = span(f"{' '.join(preview.needed)} needed" if preview.needed else "")
        where = span("from here: " if session.scorer.terms.rover else "", Ink.DIM)
        parts.append(where + joined([done, needed], span(", ", Ink.DIM)))
    return parts


def _new_multipliers(preview: QsoPreview, session: OperatorSession) -> str:
    """`FN42 + FN31 (your grid activated)`"""
    theirs, own = [], []
    for each in preview.verdict.new_multipliers:
        if session.scorer.is_own(each, preview.qso):
            own.append(f"{each.value} (your {each.name})")
        else:
            theirs.append(each.value)
    return " + ".join(filter(None, [" ".join(theirs), *own]))


def their_places(session: OperatorSession, width: int, look: Look) -> list[Line]:
    """The name of each summit or park that is typed, and the way to it."""
    parts = []
    for reference in session.draft[THEIR_REFERENCES].split():
        if near := session.own_places.find(reference):
            path = look.path(near.distance_m, near.bearing_deg, is_rough=session.is_place_rough) * bool(near.distance_m)
            parts.append(span(f"{reference} {near.place.name} ", Ink.ACCENT) + span(path))
        elif session.own_places.has_list_for(reference):
            parts.append(span(f"{reference} is not in the list", Ink.BAD))
    return packed(parts, width)[:1]


def _worked_before(last: Qso | None, qso: Qso) -> Line:
    if last is None:
        return BLANK
    day = "" if last.time.date() == qso.time.date() else f"{last.time:%Y-%m-%d} "
    name = f", {name}" if (name := last.received.get(NAME)) else ""
    return span(f"Worked before: {day}{last.time:%H%M} {band_label(last.band)} {last.mode}{name}", Ink.ACCENT)


def _for_the_activation(preview: QsoPreview) -> list[Line]:
    parts = [span(f" {word} ", Ink.MULTIPLIER) for word in both_ends(preview.qso)]
    if idle := [each for each in preview.qso.my_references if each not in preview.counts_for]:
        parts.append(span(f"adds nothing to {' '.join(idle)}", Ink.DIM))
    return parts
