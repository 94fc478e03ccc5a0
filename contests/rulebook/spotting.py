"""What the rules say of spots and beacons."""

from collections.abc import Mapping
from enum import StrEnum

from ..table import Table


class Aid(StrEnum):
    """By its key in a rules file."""

    SEE = "see"
    SELF_SPOT = "self_spot"
    BEACON = "beacon"

    @property
    def doing(self) -> str:
        return {Aid.SEE: "seeing spots", Aid.SELF_SPOT: "spotting yourself", Aid.BEACON: "a beacon"}[self]


# True allows it. False bars it, and so does a text, which names the rule. Where the rules are silent there is no key.
Rulings = Mapping[Aid, bool | str]


def read_rulings(table: Table) -> Rulings:
    rulings = {aid: table.peek(aid.value) for aid in Aid if aid.value in table}
    for aid, ruling in rulings.items():
        if not isinstance(ruling, bool | str) or ruling == "":
            table.refuse(aid.value, "true, false, or the rule that bars it in quotes")
    return rulings
