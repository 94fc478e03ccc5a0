"""The alerts about the own grid, the GPS and the clock. `gridhop follow` prints the same ones."""

from collections.abc import Callable, Iterator
from datetime import timedelta

from ..gps.fix import GpsState
from ..gps.tracker import NoticeKind
from ..station.gps_status import GpsStatus
from ..station.notifications import Level, Message
from ..station.own_grid import Doubt, GridSource, OwnGrid
from ..station.station import Station
from ..storage.suspects import Fault, Suspects

_MOST_CALLS = 5


def grid_alerts(station: Station, length: Callable[[float], str]) -> Iterator[Message]:
    """`length` words a distance in metres."""
    gps, own = station.gps.status, station.own_grid
    if gps.clock_question_s:
        gps_time = station.now() + timedelta(seconds=gps.clock_question_s)
        yield _warning(f"The GPS says it is {gps_time:%Y-%m-%d %H%M}. If that is right, type :time", "clock")
    if gps.notice and gps.notice.kind is NoticeKind.LEFT_CIRCLE:
        yield _warning(
            f"You have moved {length(gps.notice.distance_m)}: this category stays within a 500 m circle. "
            "If this is your site, type :auto",
            "circle",
        )
    if station.live_log.rules.has_grids:
        yield from _of_the_fix(own, gps, length)
        is_needed = station.live_log.rules.is_contest or own.grid or gps.fix
        if is_needed and (station.grid_keeper.may_move or not own.grid):
            yield from _without_a_fix(own, gps)
    for suspects in station.unproven.suspects:
        key = f"{suspects.fault} {suspects.remedy} {max(qso.id for qso in suspects.qsos)}"
        yield _warning(_of_suspects(suspects), key, rings=True)


def _of_the_fix(own: OwnGrid, gps: GpsStatus, length: Callable[[float], str]) -> Iterator[Message]:
    notice, grid = gps.notice, own.grid
    if own.gps_says:
        held = "holding" if own.source is GridSource.HELD else "giving out"
        yield _warning(f"The GPS says {own.gps_says}, but you are {held} {grid}. :auto follows the GPS")
    elif notice and notice.kind is NoticeKind.ON_LINE:
        yield _warning(f"On the line: giving out {grid}. For the other side, :grid {notice.grid}")
    elif notice and notice.kind is NoticeKind.MOVE_FURTHER:
        yield _warning(f"Still {grid}: move {length(notice.distance_m)} further to give out {notice.grid}", "further")


def _without_a_fix(own: OwnGrid, gps: GpsStatus) -> Iterator[Message]:
    grid = own.grid
    if gps.state not in (GpsState.FIX, GpsState.OFF) and gps.detail:
        is_lost = gps.fix is not None or gps.has_no_follower
        yield _warning(gps.detail, "GPS lost" if is_lost else gps.detail, rings=is_lost)
    elif not grid and not gps.is_in_use:
        yield _warning("No grid yet: type :grid and your grid")
    elif not grid and gps.fresh_fix:
        yield _warning("Your locator is taken once you have stood still for 15 s. Or type :grid and your locator")
    if own.doubt is Doubt.OLD or (own.doubt is Doubt.NO_FIX and gps.detail):
        since = f"was last confirmed {own.age} ago" if own.age else "is not confirmed"
        yield _warning(f"{grid} {since}. If you are still there, type :grid {grid}", f"unconfirmed {grid}")


def _of_suspects(suspects: Suspects) -> str:
    qsos, command = suspects.qsos, suspects.command
    calls = " ".join(qso.call for qso in qsos[:_MOST_CALLS])
    more = f" and {len(qsos) - _MOST_CALLS} more" * (len(qsos) > _MOST_CALLS)
    named = f"QSO{'s' * (len(qsos) > 1)} {suspects.numbers} ({calls}{more})"
    them = "them" if len(qsos) > 1 else "it"
    if suspects.fault is Fault.GRID:
        sent = " or ".join(dict.fromkeys(qso.sent["grid"][: len(suspects.remedy)] for qso in qsos))
        return (
            f"{named} went out as {sent} with no fix, and you are now in {suspects.remedy}. "
            f"{command} moves {them}. But what you sent is what counts: :keep leaves {them}"
        )
    if suspects.fault is Fault.NO_GRID:
        return f"No own grid was known for {named}. {command} gives {them} this one, and :keep leaves {them} with none"
    if suspects.fault is Fault.TIME:
        return f"The clock was corrected after {named}. {command} mends {them}, and :keep leaves {them}"
    doubt = f"The clock was wrong at this start, and nothing had checked it for {named}"
    return f"{doubt}. If it was as wrong then, type {command}; if not, :keep"


def _warning(text: str, key: str = "", *, rings: bool = False) -> Message:
    return Message(text, Level.WARNING, rings, key)
