import os
import subprocess
import sys
from collections import Counter

import pytest

from support.generated_contest import CLOCK_MINUTES, FAULTS, removals_in, write_contest


@pytest.mark.parametrize(
    ("name", "qsos_per_log", "its_own_faults"),
    [
        ("cq-wpx-rtty", 100, {"band-changes"}),
        ("bucuresti", 80, {"cancelled"}),
        ("cq-vhf-ssbcw", 80, set()),
        ("iaru-r1-subregional", 120, set()),
        ("rcu-am", 45, {"too-few-logs"}),
    ],
)
def test_every_planted_fault_is_found_and_no_clean_qso_is_removed(contest, name, qsos_per_log, its_own_faults):
    judged = contest(name)
    planted = write_contest(judged.folder, name, 60, qsos_per_log)
    judged.judge()
    entries = judged.results["entries"]

    assert {key[-1] for key in planted.removals} == {*FAULTS, *its_own_faults}
    assert removals_in(judged.results) == planted.removals
    assert sum((Counter(entry["kept"]) for entry in entries), Counter()) == planted.kept
    assert {entry["call"]: entry["clock_minutes"] for entry in entries if entry["clock_minutes"]} == {
        planted.wrong_clock: CLOCK_MINUTES
    }
    assert planted.likely_calls == {
        (entry["call"], qso["time"], qso["call"]): qso["detail"].split()[-1]
        for entry in entries
        for qso in entry["removed"]
        if qso["reason"] == "wrong-call"
    }


def test_the_same_logs_give_the_same_files_whatever_the_hash_seed(wpx, tmp_path):
    write_contest(wpx.folder, wpx.id, 12, 30)

    def everything(seed):
        out = tmp_path / seed
        command = [sys.executable, "-m", "gridhop", "judge", wpx.folder, "--contest", wpx.id, "--json", "-o", out]
        run = subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": seed}, capture_output=True, check=True)
        return run.stdout, {path.relative_to(out): path.read_bytes() for path in out.rglob("*.*")}

    first = everything("1")
    assert len(first[1]) == 13 + 3
    assert everything("2") == first
