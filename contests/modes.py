"""Modes as operated (SSB, FT8), and the five classes that Cabrillo knows (CW, PH, FM, RY, DG)."""

CLASSES = ("CW", "PH", "FM", "RY", "DG")

_CLASS_OF = {"CW": "CW", "SSB": "PH", "AM": "PH", "PH": "PH", "DIGITALVOICE": "PH", "FM": "FM", "RTTY": "RY"}
_DIGITAL = {"DG", "FT8", "FT4", "MSK144", "Q65", "JT65", "JT9", "JT4", "FST4", "FSK441", "JS8", "PSK31", "PSK63"}
_SPELLINGS = {
    "CW": "CWR CW-R CW-L CW-U CWN",
    "SSB": "USB LSB",
    "PH": "PHONE FONE FONIA",
    "AM": "AMS SAM AMN",
    "FM": "WFM NFM FMN",
    "RTTY": "RY RTTYR RTTY-R FSK",
    "PSK31": "PSK BPSK31 BPSK PS",
    "DG": "DIG DIGI DIGITAL DATA PKTUSB PKTLSB PKTFM",
}
_BY_WORD = {mode: mode for mode in (*_CLASS_OF, *_DIGITAL)} | {
    word: mode for mode, words in _SPELLINGS.items() for word in words.split()
}


def parse_mode(text: str) -> str | None:
    """Our name for a mode as a person, a rig or a file spells it."""
    return _BY_WORD.get(text.strip().upper())


def mode_class(mode: str) -> str:
    """The mode's Cabrillo class. ADIF's many other modes are all digital."""
    return _CLASS_OF.get(mode, "DG")


def allowed_mode(mode: str, allowed: tuple[str, ...]) -> str | None:
    """Which of the allowed modes this one is. PH and DG name a whole class, on either side."""
    if mode in allowed:
        return mode
    family = mode_class(mode)
    if mode == family:
        return next((other for other in allowed if mode_class(other) == family), None)
    return family if mode and family in allowed else None


def usual_report(mode: str) -> str:
    return "59" if mode_class(mode) in ("PH", "FM") else "599"
