"""gridhop contests: what can be logged."""

import argparse
import sys
import textwrap
from calendar import month_name
from datetime import UTC, datetime

from ..contests.catalogue import all_contests, any_distance
from ..text import plain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    contests, problems = all_contests()
    now = datetime.now(UTC)
    for contest in contests:
        year, running = contest.current_running(now)
        rules = contest.rules(year)
        if not rules.is_contest:
            print(plain(f"{contest.id:14} {rules.name}: no contest, but an everyday log"))
            print(" " * 15 + "also for a file of no known contest")
            continue
        print(plain(f"{contest.id:14} {rules.name}, rules of {', '.join(map(str, contest.editions))}"))
        when = f"{running}{' (a guess)' * rules.schedule.is_guess(year)}"
        facts = [f"replaced by {contest.successor}" if contest.successor else when]
        if len(months := rules.schedule.months) == 12:
            facts.append("runs every month" + ", each band on its own day" * bool(running.bands))
        elif len(months) > 1 and rules.schedule.runs_several_times:
            facts.append(f"runs in {', '.join(month_name[month] for month in months)}")
        facts.append(f"categories: {', '.join(reversed(list(rules.categories)))}")
        facts += (f"{choice.id}: {', '.join(choice.options)}" for choice in rules.choices.values())
        for fact in facts:
            print(
                textwrap.fill(
                    plain(fact), 79, initial_indent=" " * 15, subsequent_indent=" " * 17, break_on_hyphens=False
                )
            )
    print(f"{any_distance().id:14} {any_distance().rules().name}")
    print(" " * 15 + "for a file of no known contest that exchanges locators")
    for problem in problems:
        print(plain(problem), file=sys.stderr)
    return 0
