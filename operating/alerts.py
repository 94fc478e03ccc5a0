"""What is wrong or worth knowing just now. Each stays on screen for as long as it holds."""

from collections.abc import Callable, Iterator

from ..contests.amateur.bands import band_label
from ..contests.scoring.verdict import Status
from ..station.notifications import Level, Message
from ..station.station import Station
from ..text import counted
from .grid_alerts import grid_alerts
from .paper import paper_day
from .rig_alerts import band_alerts, device_alerts
from .session import OperatorSession

WARN_MINUTES = 30
_SETTING_FAULTS = (Status.WRONG_BAND, Status.WRONG_MODE, Status.OUTSIDE_SEGMENT, Status.OUTSIDE_PERIOD)


def station_alerts(station: Station, length: Callable[[float], str]) -> Iterator[Message]:
    """Those that need no operator. `length` words a distance in metres."""
    if (unsaved := station.live_log.unsaved) and not station.live_log.backlog.is_safe:
        yield Message(
            f"{counted(len(unsaved), 'QSO')} NOT SAVED: {station.live_log.backlog.trouble}. Kept; trying again",
            Level.DANGER,
            rings=True,
        )
    elif trouble := station.file.trouble:
        yield Message(f"The log can't be written: {trouble}. QSOs will be kept until it can", Level.DANGER, rings=True)
    yield from grid_alerts(station, length)
    if digital := station.wsjtx.state:
        if digital.not_logged:
            yield Message(digital.not_logged, Level.WARNING, rings=True)
        if digital.warning:
            yield Message(digital.warning, Level.WARNING)
        elif digital.settled and not digital.ok:
            yield Message(f"WSJT-X: {digital.detail}", Level.WARNING)
    if station.aprs:
        yield from station.aprs.alerts()
    if station.backups.trouble:
        yield Message(station.backups.trouble, Level.WARNING)


def session_alerts(session: OperatorSession, length: Callable[[float], str]) -> list[Message]:
    """The most urgent first."""
    alerts = [*(Message(text, Level.WARNING) for text in _operating(session)), *station_alerts(session.station, length)]
    alerts = [*band_alerts(session), *alerts, *device_alerts(session)]
    for sked in session.skeds.due(session.now()):
        text = f"SKED {sked.time:%H%M}: {sked.call} on {band_label(sked.band)}"
        details = [f" at {sked.frequency_hz / 1e6:.3f}" if sked.frequency_hz else "", sked.note and f", {sked.note}"]
        alerts.append(Message("".join([text, *details]), Level.BANNER, rings=True))
    if session.plans.state.present or session.plans.state.asks_about:
        from .plan_status import arrival_alerts

        alerts += arrival_alerts(session)
    if not session.current.paper:
        alerts += session.own_places.alerts(length)
    if session.spots:
        alerts += session.spots.alerts()
    if origin := session.current.origin:
        where = f" from {origin.my_grid}" if origin.my_grid and session.scorer.terms.rover else ""
        then = f"{origin.time:%H%M} on {band_label(origin.band)} {origin.mode}{where}"
        serial = f", sent {number:0>3}" if (number := session.current.sent().get("serial")) else ""
        serial += f", since another QSO has {lost:0>3}" if (lost := session.current.lost_serial) else ""
        alerts.append(Message(f"Restored: Enter logs it as of {then}{serial}", Level.BANNER))
    if paper := session.current.paper:
        alerts.append(Message(f"Paper log of {paper_day(paper)}: type each QSO's time. :paper ends it", Level.BANNER))
    return sorted(alerts, key=lambda alert: (alert.level is not Level.DANGER, alert.level is not Level.BANNER))


def minutes_left(session: OperatorSession) -> int | None:
    """Of the category's time limit, if it has one; negative once that is passed."""
    return session.scorer.minutes_left(int(session.now().timestamp() // 60), session.tuner.band)


def _operating(session: OperatorSession) -> Iterator[str]:
    """Limits about to be broken, and settings on which a QSO would score nothing."""
    scorer, qso = session.scorer, session.current.so_far()
    if session.current.keeps_old_grid:
        now_in = session.grid
        yield f"This QSO keeps {session.current.own_grid[: len(now_in)]}, where it began. = or :here gives it {now_in}"
    verdict = scorer.preview(qso, unfinished=True)
    if verdict.status in _SETTING_FAULTS:
        advice = ". :start moves the period" if verdict.status is Status.OUTSIDE_PERIOD else ""
        if advice and any(qso.time in gap for gap in scorer.period.gaps):
            advice = f". It goes on at {scorer.period.part_at(qso.time).start:%Y-%m-%d %H%M}"
        yield f"A QSO now scores nothing: {verdict.status.reason}{advice}"
    if channel := session.rules.barred_channel(qso):
        yield f"This is {channel}, which the rules bar"
    if session.current.paper:
        return
    if (other := session.seat_keeper.other_transmitter_on_this_band()) is not None:
        yield f"Transmitter {other} is on {band_label(qso.band)} too, and a band may have only one signal at a time"
    if (left := minutes_left(session)) is not None and left <= WARN_MINUTES:
        yield (
            f"{counted(left, 'minute')} of your time left"
            if left >= 0
            else "Your time is used up: QSOs now score nothing"
        )
    elif (overlay := scorer.overlay) and overlay.terms.operating_hours != scorer.terms.operating_hours:
        left = overlay.terms.operating_hours * 60 - overlay.operating.used_at(qso.minute)
        if 0 <= left <= WARN_MINUTES:
            yield f"{counted(left, 'minute')} left that count for the overlay"
    if verdict.too_many_band_changes:
        yield "One band change too many for this hour: go back, or wait for the next hour"
    elif scorer.terms.band_changes and scorer.band_changes.left(qso.transmitter, qso.minute) == 0:
        yield "No band changes are left in this hour: stay on this band"
