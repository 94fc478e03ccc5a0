import tempfile

import pytest

from support.stations import LONG, new_log


@pytest.fixture(autouse=True)
def own_temporary_folder(tmp_path_factory, monkeypatch):
    """Unsaved QSOs go there when the data folder takes none."""
    folder = str(tmp_path_factory.mktemp("temporary"))
    monkeypatch.setenv("TMPDIR", folder)
    monkeypatch.setattr(tempfile, "tempdir", folder)


@pytest.fixture
def log(tmp_path):
    return new_log(tmp_path / "rove.gridhop")


@pytest.fixture
def tell(capsys):
    """Prints a long run's counts."""

    def print_counts(title, counts):
        if LONG:
            with capsys.disabled():
                print(f"\n{title}: {', '.join(f'{count:,} {what}' for what, count in sorted(counts.items()))}")

    return print_counts
