"""What Hamlib can't do with a rig, or does at a price, though it reports no error."""

from collections.abc import Mapping
from dataclasses import dataclass

_YAESU_TEXT_SINCE = "20230819"  # a driver's version is its date; Hamlib 4.6 was the first release after this one


@dataclass(frozen=True, slots=True)
class CwLimit:
    text: str = ""  # for the operator
    sends: bool = True


def cw_limit(capabilities: Mapping[str, str]) -> CwLimit:
    """Takes the answer to `\\dump_caps`. A Yaesu can only play its keyer memories, so Hamlib must store the text."""
    if capabilities.get("Mfg name") != "Yaesu" or capabilities.get("Can send Morse") != "Y":
        return CwLimit()
    if capabilities.get("Backend version", "") < _YAESU_TEXT_SINCE:
        return CwLimit("CW on a Yaesu needs Hamlib 4.6 or a WinKeyer", sends=False)
    return CwLimit("CW text overwrites the rig's keyer memory 1")
