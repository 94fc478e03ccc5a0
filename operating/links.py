"""The state of the log, the GPS, the clock and each device, in words."""

from .session import OperatorSession


def link_facts(session: OperatorSession) -> dict[str, str]:
    station, gps = session.station, session.gps
    worked, listed = session.known.books
    source = "through another terminal" if station.gps.is_anothers else station.equipment.gps
    return {
        "Log": f"{station.file.path}, terminal {station.live_log.seat}",
        **({"Period": str(session.scorer.period)} if session.rules.is_contest else {}),
        "GPS": f"{source}: {gps.detail or gps.state.value}",
        "Clock": _clock(session),
        **{name.capitalize(): link.state.detail for name, link in session.radios.links.items()},
        **({"WSJT-X": session.wsjtx.detail} if session.wsjtx else {}),
        **(session.spots.facts if session.spots else {}),
        **session.beaconing.links(),
        "Calls": f"{len(worked):,} from the logbook, {len(listed):,} from call lists",
    }


def _clock(session: OperatorSession) -> str:
    clock = session.station.clock
    if clock.offset_s:
        return f"GPS time, {clock.offset_s:+.0f} s from the system's"
    if clock.disbelieved:
        return f"the system's, since the GPS's date of {clock.disbelieved:%Y-%m-%d} can't be right"
    return "the system's" if clock.is_checked else "the system's, which nothing has checked"
