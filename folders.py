"""Where the user's own files live. GRIDHOP_HOME puts them all in one folder instead of the platform's."""

import os
from pathlib import Path


def config_folder() -> Path:
    """Settings and the user's own rules files."""
    return _folder("user_config_path")


def data_folder() -> Path:
    """Logs made at Home, a newer cty.dat, call lists."""
    return _folder("user_data_path")


def demo_folder() -> Path:
    return data_folder() / "demo"


def demo_prefix() -> str:
    """What the real path of every demo's log begins with."""
    return os.path.realpath(demo_folder()) + os.sep


def is_demo(real_path: str) -> bool:
    return real_path.startswith(demo_prefix())


def _folder(kind: str) -> Path:
    if home := os.environ.get("GRIDHOP_HOME"):
        return Path(home)
    import platformdirs

    return getattr(platformdirs, kind)("gridhop", appauthor=False)
