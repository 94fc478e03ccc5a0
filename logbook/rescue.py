"""QSOs that the log could not take, kept on some other disk until it can."""

import json
import os
import tempfile
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..contests.qso import Qso
from ..folders import data_folder
from .connection import sync_folder
from .schema import qso_row, to_qso


class Rescue:
    """One terminal's unsaved QSOs for one log. The next start of that terminal takes them up again."""

    def __init__(self, log_path: Path, seat: int) -> None:
        self._name = f"gridhop-unsaved-{zlib.crc32(os.fsencode(log_path)):08x}-{seat}.json"
        self.path: Path | None = None  # where they are now, if anywhere

    def load(self) -> list[Qso]:
        for path in self._places():
            with suppress(OSError, ValueError, TypeError):
                if os.name != "posix" or path.stat().st_uid == os.getuid():  # the temporary folder is everyone's
                    qsos = [to_qso(0, row) for row in json.loads(path.read_bytes())]
                    self.path = path
                    return qsos
        return []

    def keep(self, qsos: Sequence[Qso]) -> None:
        """Replace what is kept. With no QSOs, the file goes."""
        before, self.path = self.path, None
        if qsos:
            data = json.dumps([qso_row(qso) for qso in qsos]).encode()
            self.path = next((path for path in self._places() if _written(path, data)), None)
        if before and before != self.path and (self.path or not qsos):
            with suppress(OSError):
                before.unlink()

    def _places(self) -> list[Path]:
        places = [data_folder() / self._name]
        with suppress(OSError):
            places.append(Path(tempfile.gettempdir()) / self._name)
        return places


def _written(path: Path, data: bytes) -> bool:
    draft = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor, draft = tempfile.mkstemp(dir=path.parent)
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        os.replace(draft, path)
        sync_folder(path.parent)
    except OSError:
        if draft:
            with suppress(OSError):
                os.unlink(draft)
        return False
    return True
