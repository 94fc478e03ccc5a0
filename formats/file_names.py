"""Sponsors want a file named after the call."""

import re
from pathlib import Path

SUFFIXES = {
    "cabrillo": ".cbr",
    "adif": ".adi",
    "xlsx": ".xlsx",
    "csv": ".csv",
    "gpx": ".gpx",
    "edi": ".edi",
    "html": ".html",
    "summary": "-summary.txt",
    "plan": "-plan.txt",
    "plan-gpx": "-plan.gpx",
    "plan-html": "-plan.html",
}
PLAN_FORMATS = ("plan", "plan-gpx", "plan-html")

_CALL = re.compile(r"(?:[A-Z0-9]{1,3}[-_])?[A-Z0-9]?[A-Z][0-9]{1,4}[A-Z]{1,4}(?:[-_](?:[A-Z0-9]|MM|QRP))?")


def file_name(call: str, format: str) -> str:
    return (re.sub("[^A-Z0-9]+", "-", call.upper()).strip("-") or "log") + SUFFIXES[format]


def call_in_name(name: str) -> str:
    """The call, if the file's name is nothing else."""
    stem = Path(name).stem.upper()
    return re.sub("[-_]", "/", stem) if _CALL.fullmatch(stem) else ""
