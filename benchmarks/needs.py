"""What the benchmarks need from the machine."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MASTER_SCP = Path("/usr/share/hamradio-files/MASTER.SCP")
RAM_DISK = Path("/dev/shm")
# Other people's files, so they are kept outside the project.
CALL_HISTORY = ROOT.parent / "shared/data/call-history/n1mm-vhf-region1.txt"
LARGE_LOG = ROOT.parent / "shared/data/cabrillo/wpx-large/2025-cw-k3lr.log"

_PACKAGES: dict[str | Path, str] = {
    MASTER_SCP: "hamradio-files",
    "gpsd": "gpsd",
    "rigctld": "libhamlib-utils",
    "rotctld": "libhamlib-utils",
    "ssh": "openssh-client",
    "sshd": "openssh-server",
    "tlf": "tlf",
}


def path_of(program: str) -> str | None:
    return shutil.which(program, path=os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"]))


def lacking(needs: Iterable[str | Path]) -> list[str]:
    """Those of these programs and files that are missing, each with its Debian package if it has one."""
    missing = (need for need in needs if not (need.exists() if isinstance(need, Path) else path_of(need)))
    return [f"{need}, from Debian's {_PACKAGES[need]}" if need in _PACKAGES else str(need) for need in missing]
