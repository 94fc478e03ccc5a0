import compileall
import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

_RAM_DISK = "/dev/shm"
_ROOM_BYTES = 2**30


def pytest_configure(config):
    if hasattr(config, "workerinput"):  # a worker inherits what follows
        return
    if _can_use_ram():
        os.environ["TMPDIR"] = tempfile.tempdir = _RAM_DISK
    if sys.dont_write_bytecode:  # or each of the hundreds of programs that the tests start compiles the source again
        root = Path(__file__).parents[1]
        compileall.compile_dir(root, maxlevels=0, quiet=2)
        for package in root.glob("*/__init__.py"):
            compileall.compile_dir(package.parent, quiet=2)


def _can_use_ram():
    """Every QSO is synced, and waiting for a disk proves nothing. `make soak`, or a TMPDIR, keeps to the disk."""
    if os.environ.get("TMPDIR") or os.environ.get("GRIDHOP_LONG") or sys.platform != "linux":
        return False
    if not os.access(_RAM_DISK, os.W_OK):
        return False
    return shutil.disk_usage(_RAM_DISK).free > _ROOM_BYTES and not os.statvfs(_RAM_DISK).f_flag & os.ST_NOEXEC


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    """Apart from pytest's numbered folders, since it lists them all to make one more."""
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def own_folders(homes, monkeypatch, request):
    """Keep every test, and every program it starts, away from the user's settings and logs.

    The logger survives its own bugs, so one that it passed over fails the test here, unless the test planted it.
    """
    home = Path(tempfile.mkdtemp(dir=homes))
    monkeypatch.setenv("GRIDHOP_HOME", str(home))
    monkeypatch.delenv("NO_COLOR", raising=False)
    yield home
    if not request.node.get_closest_marker("plants_a_bug"):
        for traces in home.rglob("diagnostics.log"):
            assert "unexpected error" not in traces.read_text(), traces.read_text()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refusing_a_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refusing_a_skip((yield))


def _refusing_a_skip(report):
    if report.skipped and os.environ.get("GRIDHOP_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, and GRIDHOP_NO_SKIPS is set: {report.longrepr}"
    return report
