"""What `doctor` and Set-up try of APRS. They listen and log in, and send no packet."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from ..contests.amateur.calls import is_on_the_move
from ..radio.aprs_links import AprsIs, AprsLink, KissTnc
from ..station.equipment import Equipment
from .findings import Diagnosis, Grade, Looks, Probe, found


def aprs_probes(equipment: Equipment) -> Iterator[Probe]:
    setup = equipment.aprs
    name = (
        setup.name(setup.usual_call, rover=is_on_the_move(setup.usual_call)) if setup.call or setup.usual_call else ""
    )
    if where := equipment.kiss:
        looks = partial(_looks, "TNC", partial(KissTnc, where), name)
        yield Probe("TNC", (where, name), looks, str(where), lock="aprs")
    if server := equipment.aprs_is:
        opener = partial(AprsIs, server, setup, name)
        looks = partial(_looks, "APRS-IS", opener, name if setup.passcode else "") if name else _nameless
        yield Probe("APRS-IS", (server, name, hash(setup.passcode)), looks, str(server), lock="aprs")


def _looks(label: str, opener: Callable[[], AprsLink], sender: str) -> Looks:
    with closing(opener()) as link:
        while True:
            state = link.state
            if state.ok and sender and (why := link.why_mute(sender)):
                yield (found(label, False, why.removeprefix(f"{label} ")),)
            else:
                yield (
                    found(label, state.ok, state.detail) if state.settled else Diagnosis(label, Grade.TRYING, "trying"),
                )


def _nameless() -> Looks:
    yield (Diagnosis("APRS-IS", Grade.UNTRIED, "not tried: it needs your call, under [station]"),)
