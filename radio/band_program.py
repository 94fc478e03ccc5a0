"""The user's own program for a change of band, which may switch relays."""

import shutil
import subprocess
import tempfile
from collections.abc import Sequence

from ..contests.amateur.bands import band_label
from .link import Link

LONGEST_RUN_S = 10.0
_RESTING_S = 3600.0  # an order ends the wait at once
_TAIL_BYTES = 1000


class BandProgram(Link):
    """One run at a time, and of the bands chosen meanwhile only the last. A failure stands until a run succeeds."""

    def __init__(self, arguments: Sequence[str], terminal: int) -> None:
        has_band = any("{band}" in each for each in arguments)
        self._arguments = [each.replace("{terminal}", str(terminal)) for each in arguments] + ["{band}"] * (
            not has_band
        )
        super().__init__("the relays")

    def switch_to(self, band: str) -> None:
        with self._lock:
            self._orders.clear()
            self._orders.append(lambda: self._switch(band_label(band)))
            self._wake.set()

    def _switch(self, band: str) -> None:
        trouble = self._trouble_running([each.replace("{band}", band) for each in self._arguments])
        self._report(not trouble, f"not switched to {band}: {trouble}" if trouble else f"switched to {band}")

    def _trouble_running(self, arguments: list[str]) -> str:
        try:
            # Not a pipe, which a child that it leaves running would hold open; and never our terminal.
            with tempfile.TemporaryFile() as output:
                status = subprocess.run(
                    arguments,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    timeout=LONGEST_RUN_S,
                    start_new_session=True,
                ).returncode
                output.seek(max(0, output.seek(0, 2) - _TAIL_BYTES))
                last_line = output.read().decode("utf-8", "replace").strip().rpartition("\n")[2]
        except subprocess.TimeoutExpired:
            return f"the program was stopped after {LONGEST_RUN_S:.0f} s"
        except (OSError, ValueError) as error:
            return f"{getattr(error, 'strerror', error)}: {arguments[0]}"
        return (last_line or f"the program ended with status {status}") if status else ""

    def _connect(self) -> None:
        pass

    def _poll(self) -> float:
        if not self.state.settled:
            program = self._arguments[0]
            is_there = "{band}" in program or shutil.which(program) is not None
            trouble = "list the program and each argument apart" if " " in program else "no program that can be run"
            self._report(is_there, f"will run {program}" if is_there else f"{trouble}: {program}")
        return _RESTING_S

    def _disconnect(self) -> None:
        pass
