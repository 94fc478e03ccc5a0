"""`gridhop score` on a large real log, beside a process that only parses it."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from figures import BenchmarkError, Figure, fastest
from needs import LARGE_LOG
from shack import GRIDHOP, finish, seconds_of

_ROUNDS = 15
_QSOS, _PREFIXES = 7940, 1618  # the log's own claim
# The log is of WPX CW. Under the RTTY rules as they are, every QSO would be turned away at once.
_RULES = """\
extends = "cq-wpx-rtty"
name = "WPX CW, with RTTY's points"
bands = ["160m", "80m", "40m", "20m", "15m", "10m"]
modes = ["CW"]
"""
_PARSE = """\
import sys
from cabrillo.parser import parse_log_file
print(len(parse_log_file(sys.argv[1], ignore_unknown_key=True, check_categories=False).qso))
"""


def measure(scratch: Path) -> Iterator[Figure]:
    rules = scratch / "wpx-cw.toml"
    rules.write_text(_RULES)
    ours = [*GRIDHOP, "score", LARGE_LOG, "--contest", rules, "--start", "2025-05-24T00:00"]
    parser = [sys.executable, "-c", _PARSE, LARGE_LOG]
    result = json.loads(finish([*ours, "--json"]))
    scored = sum(qso["status"] in ("ok", "dupe") for qso in result["qsos"])
    if (found := (scored, result["multipliers"], int(finish(parser)))) != (_QSOS, _PREFIXES, _QSOS):
        raise BenchmarkError(f"QSOs scored, prefixes and QSOs parsed are {found}, not {_QSOS, _PREFIXES, _QSOS}")
    rounds = [(seconds_of(ours), seconds_of(parser)) for _ in range(_ROUNDS)]
    ours_s, parser_s = fastest(rounds)
    yield Figure(f"Score {_QSOS:,} real QSOs", "s", ours_s, parser_s, "cabrillo parse", most_ratio=3)
