"""Writes files whole or not at all."""

import os
import stat
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from .errors import GridhopError


def write_whole(files: Mapping[Path, bytes], *, private: bool = False) -> None:
    """Each goes to a file beside its target, and takes the target's place only when all are on disk.

    A file keeps its mode. A `private` one loses what others than its owner could do with it.
    """
    temporary: dict[Path, Path] = {}
    path = next(iter(files))
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file():  # a device or a pipe, which must not be replaced
                path.write_bytes(data)
                continue
            target = Path(os.path.realpath(path))
            temporary[target] = target.with_name(f".gridhop-{os.urandom(6).hex()}.tmp")
            with open(temporary[target], "xb", opener=partial(os.open, mode=0o600 if private else 0o666)) as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for target, unfinished in temporary.items():
            with suppress(OSError):  # a new file has no mode to keep, and a FAT stick has no modes
                unfinished.chmod(stat.S_IMODE(target.stat().st_mode) & (0o700 if private else 0o7777))
            unfinished.replace(target)
    except OSError as error:
        raise GridhopError(f"{path} was not written: {error.strerror}") from None
    finally:
        for unfinished in temporary.values():
            with suppress(OSError):  # once it is in place, it is gone
                unfinished.unlink()
