"""Where a link joins the list of spots, and `:spot`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from ..radio.spot import Posting, Spot


class Outlet(Protocol):
    def __call__(self, posting: "Posting", *, has_internet: bool) -> str:
        """Send it on its way, and say where to, as in "APSPOT by APRS". The link itself tells what then came of it.

        "" if this link is not for such a spot, and a GridhopError if it is but can't take it. `has_internet` means
        that a cluster or POTA is up and has it already.
        """
        ...


@dataclass(frozen=True, slots=True)
class SpotLinks:
    """Each process adds its own, whether or not it holds the link.

    A source gives all that it now knows: a few hundred at most, and the same object for as long as nothing changes.
    """

    sources: list[Callable[[], Sequence["Spot"]]] = field(default_factory=list)
    outlets: list[Outlet] = field(default_factory=list)
