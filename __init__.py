"""gridhop: a terminal contest logger that knows which grid you are in."""

__version__ = "0.1.0"
