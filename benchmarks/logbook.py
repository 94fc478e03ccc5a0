"""With 200,000 QSOs in 500 logs: rebuilding the logbook, searching it, and what it costs the logger."""

import json
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

from figures import BenchmarkError, Figure, fastest
from loggers import open_gridhop
from made_up import ROVER, Contact, callers, known_calls
from shack import Shack, devices, finish, make_shack, seconds_of
from start import first_key_s
from typist import Typist, take_turns_by_key

from gridhop.contests.catalogue import find_contest
from gridhop.contests.log import Entry
from gridhop.contests.qso import Qso
from gridhop.storage.store import Change, LogFile

CASES = ("full", "tenth")

_LOGS = {"full": 500, "tenth": 50}
_QSOS_PER_LOG, _STATIONS = 400, 20_000
_STARTS, _FINDS, _TYPED = 15, 9, 40
_NAME = "Joe"  # only a card shows it
_SETTLING_S = 2.1  # a file that is fresher is read again at every question


def measure(scratch: Path, cases: Sequence[str] = CASES[:1]) -> Iterator[Figure]:
    count = _LOGS[cases[0]]
    shack, bare = (make_shack(scratch, ROVER, 300) for _ in range(2))
    calling = callers(ROVER, shack.contacts, _TYPED)
    logs = [make_log(scratch, number, calling) for number in range(count)]
    time.sleep(_SETTLING_S)
    size = f"{count * _QSOS_PER_LOG:,} QSOs"
    small_s = rebuild_s(replace(shack, home=scratch / "small"), logs[: count // 10])
    yield Figure(f"Rebuild the logbook, {size}", "s", rebuild_s(shack, logs), small_s, "a tenth", most_ratio=12)
    find = shack.command("find", calling[0].call)
    if len(json.loads(finish([*find, "--json"]))) != count:
        raise BenchmarkError("find does not give the one QSO of each log")
    rounds = [[1000 * seconds_of(each) for each in (find, shack.command("--version"))] for _ in range(_FINDS)]
    find_ms, version_ms = fastest(rounds)
    yield Figure(f"find CALL, {size}", "ms", find_ms, version_ms, "--version", most=1.5 * version_ms + 50)
    yield from _logger(shack, bare, calling)


def make_log(folder: Path, number: int, calling: Sequence[Contact]) -> Path:
    """A weekend of its own. The benchmark's callers are in every log, which is the most work for a card."""
    path, contest = folder / f"outing-{number}.gridhop", find_contest(ROVER.id)
    start, chance = datetime(2015, 1, 3, tzinfo=UTC) + timedelta(weeks=number), random.Random(number)
    others = chance.sample(known_calls()[:_STATIONS], _QSOS_PER_LOG - len(calling))
    contacts = [*calling, *(Contact(call, f"FN{sum(call.encode()) % 100:02}", "") for call in others)]
    qsos = [
        Qso(
            *(start + timedelta(minutes=at), chance.choice(("6m", "2m")), "SSB", call),
            *({"grid": "FN31"}, {"grid": grid, "name": _NAME}, ROVER.call),
        )
        for at, (call, grid, _) in enumerate(contacts)
    ]
    LogFile.create(path, contest, contest.rules().edition, Entry(ROVER.call, ROVER.category, start.year, start))
    with LogFile.open(path) as file:
        file.apply("made up", lambda: Change(qsos))
    return path


def rebuild_s(shack: Shack, logs: Sequence[Path]) -> float:
    """From the list of files alone, as after the index is deleted."""
    shack.home.mkdir(exist_ok=True)
    (shack.home / "logbook.sqlite").unlink(missing_ok=True)
    with (shack.home / "logbook-files.jsonl").open("a") as listing:
        listing.writelines("\n" + json.dumps([str(path.resolve()), ""]) for path in logs)
    started_s = time.perf_counter()
    done = subprocess.run(shack.command("logs", "--json"), capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - started_s
    if sum(file["qsos"] == _QSOS_PER_LOG for file in json.loads(done.stdout)) != len(logs):
        raise BenchmarkError("the logbook lacks some of the logs")
    if seconds > 2 and "Reading logs" not in done.stderr:
        raise BenchmarkError("a long rebuild showed no progress")
    return seconds


def _logger(shack: Shack, bare: Shack, calling: Sequence[Contact]) -> Iterator[Figure]:
    shacks = shack, bare
    with devices(shack), devices(bare):
        rounds = [[first_key_s(each.command("run", each.log)) for each in shacks] for _ in range(_STARTS)]
    with ExitStack() as stack:
        typists = [Typist(stack.enter_context(open_gridhop(each)), calling) for each in shacks]
        logger = typists[0].logger
        logger.terminal.type(calling[0].call)
        logger.terminal.expect(_NAME)
        logger.rub_out(calling[0].call)
        take_turns_by_key(typists)
        with_mb, without_mb = (typist.logger.terminal.resident_mb for typist in typists)
    # The echo of a call's last letter, in each logger.
    ours, theirs = (
        [echoes[len(contact.call) - 1] for echoes, contact in zip(typist.echoes_by_qso, calling, strict=True)]
        for typist in typists
    )
    yield Figure("Cards that came after the echo", "", sum(_NAME not in echo.rows[-1] for echo in ours), most=0)
    yield Figure("Echo with a card", "ms", median(e.ms for e in ours), median(e.ms for e in theirs), "no logbook")
    with_ms, without_ms = (typist.median_echo_ms for typist in typists)
    yield Figure("Hurried echo, median: with the logbook", "ms", with_ms, without_ms, "without", most_ratio=1.1)
    with_s, without_s = fastest(rounds)
    yield Figure("Start to first key: with the logbook", "s", with_s, without_s, "without", most_ratio=1.1)
    yield Figure("Memory: with the logbook", "MB", with_mb, without_mb, "without", most=without_mb + 10)
