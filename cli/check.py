"""gridhop check: what the sponsor would object to, and how to send the log."""

import argparse
import sys

from ..check.log import check, how_to_send
from ..text import counted, plain
from .files import add_file_arguments, open_with_doubts, print_findings, title, without_garbage_collection


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


@without_garbage_collection()
def run(args: argparse.Namespace) -> int:
    log, reading, doubts = open_with_doubts(args)
    findings = [*check(log, reading), *doubts]
    faults = sum(finding.is_fault for finding in findings)
    print(f"{title(log)}  {counted(len(log.qsos), 'QSO')}\n")
    print_findings(findings, sys.stdout, most_qsos=200)
    verdict = f"{counted(faults, 'fault')} to put right before you send it." if faults else "No faults: ready to send."
    print("\n" * bool(findings) + verdict, *map(plain, how_to_send(log)), sep="\n")
    return 1 if faults else 0
