"""What an entry's rules, category and choices together say of spots and beacons."""

from .log import Log
from .rulebook.spotting import Rulings


def rulings(log: Log) -> Rulings:
    """A category's word stands above the contest's, and a choice's above both."""
    parts = (log.rules, log.category, *log.options.values())
    return {aid: ruling for part in parts for aid, ruling in part.spotting.items()}


def options_with_spots(log: Log) -> dict[str, str]:
    """By choice, the option that an entry which has seen spots must take in place of its own."""
    return {
        name: wanted
        for name, option in log.options.items()
        if (wanted := log.rules.choices[name].with_spots) not in ("", option.id)
    }
