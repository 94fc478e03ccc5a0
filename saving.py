"""Writes files whole or not at all."""

import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .errors import GridhopError


def write_whole(files: Mapping[Path, bytes]) -> None:
    """Each goes to a file beside its target, and takes the target's place only when all are on disk."""
    temporary: dict[Path, Path] = {}
    path = next(iter(files))
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file():  # a device or a pipe, which must not be replaced
                path.write_bytes(data)
                continue
            target = Path(os.path.realpath(path))
            temporary[target] = target.with_name(f".gridhop-{os.urandom(6).hex()}.tmp")
            with temporary[target].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for target, unfinished in temporary.items():
            with suppress(OSError):  # a new file has no mode to keep, and a FAT stick has no modes
                shutil.copymode(target, unfinished)
            unfinished.replace(target)
    except OSError as error:
        raise GridhopError(f"{path} was not written: {error.strerror}") from None
    finally:
        for unfinished in temporary.values():
            with suppress(OSError):  # once it is in place, it is gone
                unfinished.unlink()
