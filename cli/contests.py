"""gridhop contests: what can be logged."""

import argparse
import sys
import textwrap
from datetime import UTC, datetime

from ..contests.catalogue import all_contests
from ..logbook.creating import current_year
from ..text import plain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    contests, problems = all_contests()
    for contest in contests:
        year = current_year(contest, datetime.now(UTC))
        rules = contest.rules(year)
        print(plain(f"{contest.id:14} {rules.name}, rules of {', '.join(map(str, contest.editions))}"))
        when = f"{rules.schedule.in_year(year)}{' (a guess)' * rules.schedule.is_guess(year)}"
        facts = [f"replaced by {contest.successor}" if contest.successor else when]
        facts.append(f"categories: {', '.join(reversed(list(rules.categories)))}")
        facts += (f"{choice.id}: {', '.join(choice.options)}" for choice in rules.choices.values())
        for fact in facts:
            print(
                textwrap.fill(
                    plain(fact), 79, initial_indent=" " * 15, subsequent_indent=" " * 17, break_on_hyphens=False
                )
            )
    for problem in problems:
        print(plain(problem), file=sys.stderr)
    return 0
