"""Says so when the rig, a transverter or WSJT-X is not on the band that QSOs are logged on."""

from collections.abc import Iterator

from ..contests.amateur.bands import band_at, band_label
from ..station.notifications import Level, Message
from .session import OperatorSession


def device_alerts(session: OperatorSession) -> Iterator[Message]:
    """A rig that is not in use may be off to spare the battery, so its trouble is left to the status row."""
    idle = session.radios.idle_rigs
    for name, link in session.radios.links.items():
        is_down = link.state.settled and not link.state.ok and name not in idle
        if trouble := link.warning or link.state.detail * is_down:
            yield Message(f"{name.capitalize()}: {trouble}", Level.WARNING, rings=name == "relays")


def band_alerts(session: OperatorSession) -> Iterator[Message]:
    if not session.tuner.is_on_the_air:
        return
    if not session.radios.rig:
        yield from _without_the_rig(session)
        return
    rig, ours = session.radios.rig, band_label(session.tuner.band)
    if rig.is_astray and (dial := rig.dial):
        band = band_at(dial.rig_hz)  # not a transverter's, which would be a guess
        where = band_label(band) if band else f"{dial.rig_hz / 1e6:.3f} MHz"
        text = f"The rig is on {where}, but QSOs are logged on {ours}. Type the band that you mean"
        yield Message(text, Level.WARNING, rings=True, key=f"the rig is not on {ours}")
    for band in session.wsjtx.bands if session.wsjtx else ():
        if session.tuner.shares_the_dial_with(band):
            theirs = band_label(band)
            text = f"WSJT-X is on {theirs}, but you are on {ours} with that rig. Change WSJT-X, or type {theirs}"
            yield Message(text, Level.WARNING)


def _without_the_rig(session: OperatorSession) -> Iterator[Message]:
    """A passenger who has asked for no rig is not troubled. A lone `--rig` is everybody's, so all hear it is free."""
    radios, band = session.radios, band_label(session.tuner.band)
    name, was_refused = radios.taken_rig if radios.taken_rig != "rig" else "the rig", radios.got_its_rig is False
    if not name or not (was_refused or name == "the rig"):
        return
    if not radios.is_anothers(session.tuner.band):
        yield Message(f"{name.capitalize()} is free. Type {band} to take it", Level.WARNING, rings=True)
    elif was_refused:
        relays = f", and the relays were not switched to {band}" if radios.relays else f" to {band}"
        text = f"Another terminal has {name}: it was not tuned{relays}"
        yield Message(text, Level.WARNING, rings=True, key=f"refusal {radios.refusals} of a rig")
