import tomllib

import pytest

from gridhop.contests.catalogue import BUILT_IN, find_contest
from gridhop.contests.scorer import score
from support.log_files import read
from support.machine import ROOT

CONTESTS = [path for path in sorted(BUILT_IN.glob("*.toml")) if find_contest(path.stem).rules().is_contest]
FILES = [*CONTESTS, ROOT / "examples" / "radioamator-ro.toml"]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_worked_example_scores_as_its_rules_file_says(path):
    examples = tomllib.loads(path.read_text("utf-8"))["examples"]
    scorers = [score(read(example["cabrillo"], contest=str(path)).log) for example in examples]
    assert examples
    assert [(s.points, s.multipliers) for s in scorers] == [(e["points"], e["multipliers"]) for e in examples]
