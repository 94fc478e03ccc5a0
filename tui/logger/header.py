"""The top of the logging screen: who, where and when, and the limits and links that apply."""

import re
from collections.abc import Iterator

from ...contests.details import Shape, details_of
from ...gps.fix import GpsState
from ...gps.lines import nearest_line
from ...gps.locator import compass_point
from ...operating.alerts import minutes_left
from ...operating.session import OperatorSession
from ...operating.transmitting import Transmitting
from ...operating.way_out import way_out
from ...radio.link import LinkState
from ...station.digital import DigitalState
from ...station.own_grid import GridSource, OwnGrid
from ...station.parking import OwnPlace
from ..drawing.line import BLANK, Ink, Line, joined, packed, span, spread
from ..drawing.look import Look, bearing, duration, tuning
from .draft_rows import shown_age

_BAR_GAP = span("  ", Ink.BAR)
_SHORT_NAME = re.compile(r"(\S+ \S+(?: [MG]Hz)?).*")  # "ARRL 10" would be another contest
_IDLE_BEFORE_BREAK_MINUTES = 5


def header(session: OperatorSession, transmitting: Transmitting, width: int, look: Look) -> list[Line]:
    rules = session.rules
    call = span(f" {session.entry.call}", Ink.BAR_STRONG)
    grid = _own_grid(session.own_grid, session.own_place) if rules.has_grids else BLANK
    dial = span(f"{tuning(session.tuner.band, session.tuner.frequency_hz)} {session.tuner.mode}", Ink.BAR_STRONG)
    name, clock = span(rules.name, Ink.BAR), span(f"{session.now():%H:%M}Z", Ink.BAR_STRONG)
    clock += span("?", Ink.BAR_BAD) if session.is_clock_doubtful else BLANK
    gps, line = _gps(session, look)
    end = span(" ", Ink.BAR)
    # The longest that fits on one row; on a narrow screen, two rows. The name comes and goes, so it follows the grid.
    for shown in (name, span(_SHORT_NAME.sub(r"\1", rules.name), Ink.BAR), BLANK):
        left, right = joined([call, grid, dial, shown], _BAR_GAP), joined([clock, gps, line], _BAR_GAP) + end
        if len(left) + len(right) < width:
            rows = [spread(left, right, width, Ink.BAR)]
            break
    else:
        first, *rest = packed([call[1:], grid, dial], width - len(clock) - 1, ink=Ink.BAR)
        below = packed([*(row[1:] for row in rest), gps], width, ink=Ink.BAR)
        below += [BLANK] * (bool(line.text) and len(below[-1]) + len(line) + 2 > width)
        rows = [spread(first, clock + end, width, Ink.BAR), *(row.fit(width, Ink.BAR) for row in below[:-1])]
        rows += [spread(row, line + end, width, Ink.BAR) for row in below[-1:]]
    return rows + packed(
        [*_plan(session, width, look), *_status(session, transmitting), _way_out(session, look)], width
    )


def _own_grid(own: OwnGrid, place: OwnPlace | None) -> Line:
    """With the own six characters: as the grid's own end if they are sure and lie in it, and otherwise beside it."""
    held, six = " held" * (own.source is GridSource.HELD), place.locator if place else ""
    is_sure = bool(place and place.is_sure)
    locator = six if is_sure and own.locator and six.startswith(own.locator) else own.locator
    beside = BLANK if locator.startswith(six) else span(f" {'at ' if is_sure else '~'}{six}", Ink.BAR_STRONG)
    if own.is_confirmed:
        return span(f" {locator or 'no grid'}{held} ", Ink.OWN_GRID) + beside
    return span(f" {locator}?{shown_age(own)}{held} ", Ink.WARNING) + beside


def _gps(session: OperatorSession, look: Look) -> tuple[Line, Line]:
    """Its state, and the nearest grid line."""
    seen, has_grids = session.gps, session.rules.has_grids
    fix = seen.fresh_fix
    if fix is None:
        if seen.state is GpsState.OFF or not has_grids:
            return span("GPS off", Ink.BAR) if has_grids else BLANK, BLANK
        age_s = round(session.uptime_s() - seen.fix_at_s) if seen.fix else 0
        age = (f" {age_s} s" if age_s < 120 else f" {age_s // 60} min") * bool(seen.fix)
        return span(f"GPS {seen.state.value}{age if seen.state is GpsState.STALE else ''}", Ink.BAR_BAD), BLANK
    error = f" ±{look.length(fix.error_m)}" if fix.error_m else ""
    state = span(f"GPS {fix.mode}D", Ink.BAR_GOOD) + span(error, Ink.BAR)
    if not (session.scorer.terms.rover and session.rules.is_contest):
        return state, BLANK
    line = nearest_line(fix.position, session.rules.grid_length)
    return state, span(f"{line.grid} {look.length(line.distance_m)} {compass_point(line.bearing_deg)}", Ink.BAR)


def _way_out(session: OperatorSession, look: Look) -> Line:
    sites, place = session.scorer.sites, session.own_place
    if not (sites and sites.used) or session.current.paper:
        return BLANK
    if len(session.grid) == 6 and not sites.near(session.grid):
        return span("Everyone counts from here", Ink.GOOD)
    if not (place and (way := way_out(sites, place.position))):
        return BLANK
    if not way.distance_m:  # the own grid is held, or is about to follow
        return span("Everyone counts once you send ", Ink.DIM) + span(way.grid, Ink.STRONG)
    rough = "" if session.gps.fresh_fix else "~"
    there = f"{rough}{look.length(way.distance_m)} {compass_point(way.bearing_deg)}"
    return span("Everyone counts again in ", Ink.DIM) + span(there, Ink.STRONG) + span(f", at {way.grid}", Ink.DIM)


def _plan(session: OperatorSession, width: int, look: Look) -> list[Line]:
    if not session.plans.ours.stops:
        return []
    from ...operating.plan_status import plan_status

    if (status := plan_status(session, look.length)) is None:
        return []
    time, then = span(status.time, Ink.BAD if status.is_urgent else Ink.STRONG), span(status.then)
    return [time + span(", ") + then] if len(time) + len(then) + 3 <= width else [time, then]


def _status(session: OperatorSession, transmitting: Transmitting) -> Iterator[Line]:
    def figure(label: str, value: str, ink: Ink = Ink.STRONG) -> Line:
        return span(f"{label} ", Ink.DIM) + span(value, ink)

    scorer, radios = session.scorer, session.radios
    terms, minute = scorer.terms, int(session.now().timestamp() // 60)
    if session.is_practice:
        guess = ", a guess" if session.rules.schedule.is_guess(session.entry.year) else ""
        start = session.without_qsos.expected_period.part_at(session.now()).start
        yield span("PRACTICE ", Ink.ACCENT) + span(f"contest {start:%Y-%m-%d %H%M}{guess}", Ink.DIM)
    for activation in session.own_places.progress():
        count = f"{activation.qsos}/{activation.needed}{' valid' * activation.valid}"
        yield span(f"{activation.title} ", Ink.ACCENT) + span(count, Ink.GOOD if activation.valid else Ink.STRONG)
    if (left := minutes_left(session)) is not None:
        limit = (terms.continuous_hours or terms.operating_hours) * 60
        yield figure("Used", duration(limit - left)) + figure(" left", duration(max(0, left)))
    operating = scorer.operating_on(session.tuner.band)
    if terms.operating_hours and operating.may_break and (last := operating.last_minute) is not None:
        # A minute more than the rules ask, for a sponsor who wants the minutes between two QSOs empty.
        to_go = operating.break_minutes + 1 - (minute - last)
        if minute - last >= _IDLE_BEFORE_BREAK_MINUTES:
            yield figure("Break", f"counts in {to_go} min" if to_go > 0 else f"counts: {duration(minute - last)}")
    if terms.band_changes:
        yield figure("Band changes left", str(scorer.band_changes.left(session.current.transmitter, minute)))
    for name in dict.fromkeys(job.name for job in session.jobs.running):
        yield figure(name.capitalize(), "running", Ink.ACCENT)
    if terms.transmitters > 1:
        yield figure("TX", str(session.current.transmitter))
    if operators := session.current.operators:
        yield figure("Op", " ".join(operators))
    for detail in details_of(session.rules):
        if detail.is_held and detail.shape is not Shape.REFERENCES and (value := session.current.held.get(detail.name)):
            yield figure(detail.label, value)
    if offset_s := session.clock_offset_s:
        yield figure("GPS time", _offset(offset_s))
    states: dict[str, LinkState | DigitalState] = {name: link.state for name, link in radios.links.items()}
    if session.wsjtx:
        states["WSJT-X"] = session.wsjtx
    states |= session.spots.links if session.spots else {}
    for name in session.spots.held_back if session.spots else ():
        del states[name]
        yield figure(name, "off", Ink.TEXT)
    for name, state in states.items():
        azimuth = radios.rotator.azimuth_deg if name == "rotator" and radios.rotator else None
        if state.ok and radios.taken_rig and name in (radios.taken_rig, "relays"):
            yield figure(name, "not ours", Ink.TEXT)
        elif state.ok:
            yield figure(name, "ok" if azimuth is None else f"{azimuth:03.0f}°", Ink.GOOD)
        else:
            yield figure(name, "DOWN", Ink.BAD) if state.settled else figure(name, "waiting", Ink.TEXT)
    for label, word, is_sound in session.beaconing.status():
        yield figure(label, word, Ink.TEXT if is_sound is None else Ink.GOOD if is_sound else Ink.BAD)
    is_parked = transmitting.is_on_a_car and not session.gps.is_moving
    if is_parked and (radios.rotator or transmitting.is_heading_typed):
        heading_deg = transmitting.heading_deg
        yield figure("Car", "?" if heading_deg is None else bearing(heading_deg))
    if radios.keyer or radios.rig or radios.fldigi:
        how = [
            "RUN" if transmitting.running else "S&P",
            "ESM" * transmitting.enter_sends,
            f"{radios.wpm} wpm" * (session.tuner.mode == "CW"),
        ]
        yield span(" ".join(filter(None, how)), Ink.STRONG)
        yield span(" SENDING ", Ink.DANGER) if radios.sending else BLANK


def _offset(seconds: float) -> str:
    size, unit = next(
        (size, unit)
        for size, unit in ((86400, "days"), (3600, "h"), (60, "min"), (1, "s"))
        if abs(seconds) >= 2 * size or size == 1
    )
    return f"{seconds / size:+.0f} {unit}"
