"""What Home and its forms are given to begin with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..drawing.view import View


@dataclass(frozen=True, slots=True)
class Beginnings:
    """How to open things with the settings as they stand, which is the command line's business."""

    open_log: Callable[[Path], View]
    open_demo: Callable[[], View]
    log_folder: Path
    call: str
    headers: Mapping[str, str]
