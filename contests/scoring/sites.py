"""The own locators from which QSOs count, where a move of so many kilometres lets a station count again."""

from dataclasses import dataclass, replace

from ...gps.locator import is_grid
from ..rulebook.kilometres import Distance


@dataclass(frozen=True, slots=True)
class Sites:
    distance: Distance
    used: frozenset[str] = frozenset()

    def including(self, locator: str) -> "Sites":
        return self if locator in self.used or not is_grid(locator) else replace(self, used=self.used | {locator})

    def near(self, locator: str) -> bool:
        """Whether a locator is no move from one of them, so that some station would be a dupe from it."""
        return is_grid(locator) and not all(self.distance.is_move(site, locator) for site in self.used)
