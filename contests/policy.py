"""How a sponsor checks and ranks logs: the [judging] table of a rules file."""

from collections.abc import Mapping
from dataclasses import dataclass

from .category import Choice, Option
from .exchange import Field, Lists
from .facts import Fact
from .table import Table


@dataclass(frozen=True, slots=True)
class Policy:
    tolerance_minutes: int


def read_policy(
    table: Table,
    fields: tuple[Field, ...],
    facts: Mapping[str, Fact],
    lists: Lists,
    categories: Mapping[str, Option],
    choices: Mapping[str, Choice],
) -> Policy:
    return Policy(table.number("tolerance_minutes", 0, 1440, 10))
