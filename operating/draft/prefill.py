"""What a station will probably send."""

from dataclasses import dataclass

from ...contests.amateur.calls import is_call, signs_rover, station_of
from ...contests.amateur.modes import usual_report
from ...contests.boxes import Box
from ...contests.details import Side
from ...contests.rulebook.exchange import Field, Kind
from ...contests.rulebook.rules import Rules
from ...station.live_log import LiveLog
from ..known import KnownCalls
from .draft import Offer


@dataclass(frozen=True, slots=True)
class Taken:
    """A station that was taken from a list. Its grid is offered while its call stands."""

    call: str = ""
    grid: str = ""
    is_just_worked: bool = False  # so even a rover is still there
    is_guess: bool = False
    references: str = ""  # as a spot gave them


def guessable_boxes(rules: Rules) -> list[Box]:
    return [Box(Side.RECEIVED, each.name) for each in rules.exchange if each.kind in (Kind.GRID, Kind.CODE)]


def likely_value(
    field: Field, call: str, *, mode: str, live_log: LiveLog, known: KnownCalls, taken: Taken, is_away: bool
) -> tuple[str, Offer]:
    """A serial is never likely, and nor is a rover's grid. One that `is_away` is on a summit or in a park."""
    if field.kind is Kind.REPORT:
        return usual_report(mode), Offer.KNOWN
    if field.kind is Kind.SERIAL or not is_call(call):
        return "", Offer.KNOWN
    station, earlier, is_contest = station_of(call), live_log.qsos_with(call), live_log.rules.is_contest
    may_have_moved = field.kind is Kind.GRID and live_log.rules.anyone_moves
    if field.kind is Kind.GRID:
        if not is_contest:  # only a station at home is where it was before
            is_home = station == call and not is_away
            earlier = [qso for qso in earlier if is_home and qso.call == call and not qso.references]
        roves = signs_rover(call) or any(signs_rover(qso.call) for qso in earlier)
        roves = roves or (may_have_moved and len({qso.received.get(field.name) for qso in earlier} - {None}) > 1)
        if taken.call == call and taken.grid:
            same = [qso.guessed for qso in earlier if qso.received.get(field.name) == taken.grid]
            is_guess = (
                taken.is_guess or ((roves or may_have_moved) and not taken.is_just_worked) or (same and all(same))
            )
            return taken.grid, Offer.GUESS if is_guess else Offer.KNOWN
        if roves:
            return "", Offer.KNOWN
    for qso in reversed([qso for qso in earlier if not qso.guessed] or earlier):
        if field.accepts(value := qso.received.get(field.name, ""), call):
            return value, Offer.GUESS if qso.guessed or may_have_moved else Offer.KNOWN
    if implied := field.implied(call):
        return implied, Offer.KNOWN
    if not is_contest:  # a guess would be logged unheard, since nothing has to be typed
        return "", Offer.KNOWN
    if field.kind is Kind.GRID:
        card = None if is_away else known.card(call)
        heard = card.sure_locator if card else ""
    elif len(codes := known.codes(call, field)) > 1:
        return "", Offer.KNOWN
    else:
        heard = "".join(codes)
    return heard if field.accepts(heard, call) else field.guess(call), Offer.GUESS
