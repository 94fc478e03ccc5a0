"""Which modes are usual on a frequency. It names only the segments that no operator would argue about."""

from .modes import allowed_mode

_CW, _VOICE, _NARROW, _FM = ("CW",), ("SSB", "AM"), ("SSB", "CW", "DG"), ("FM",)
_DATA = ("DG", "RTTY", "CW")
_FT8_KHZ = (1840, 3573, 7074, 10136, 14074, 18100, 21074, 24915, 28074, 50313, 70154, 144174)

# From and below, in kHz. The first segment that holds a frequency counts.
_EVERYWHERE = (
    *((khz, khz + 3, ("FT8",)) for khz in _FT8_KHZ),
    *((1800, 1838, _CW), (1843, 2000, _VOICE), (3500, 3570, _CW), (3570, 3600, _DATA), (3600, 4000, _VOICE)),
    *((7000, 7040, _CW), (7125, 7300, _VOICE), (10100, 10130, _CW), (10130, 10150, _DATA)),
    *((14000, 14070, _CW), (14070, 14099, _DATA), (14112, 14350, _VOICE), (18068, 18095, _CW), (18111, 18168, _VOICE)),
    *((21000, 21070, _CW), (21070, 21149, _DATA), (21151, 21450, _VOICE), (24890, 24915, _CW), (24931, 24990, _VOICE)),
    *((28000, 28070, _CW), (28070, 28190, _DATA), (28300, 29100, _VOICE), (29500, 29700, _FM)),
    *((50000, 50100, _CW), (50100, 50300, _NARROW), (51000, 54000, _FM)),
    *((70000, 70100, _CW), (70100, 70250, _NARROW), (70294, 70500, _FM)),
    *((144000, 144100, _CW), (144100, 144400, _NARROW), (145200, 145800, _FM), (146000, 148000, _FM)),
    *((222050, 222150, _NARROW), (223400, 225000, _FM)),
    *((432000, 432070, _CW), (432070, 432400, _NARROW), (433000, 435000, _FM), (438000, 450000, _FM)),
    *((902000, 902300, _NARROW), (1294000, 1295000, _FM), (1296000, 1296800, _NARROW), (1297000, 1298000, _FM)),
)
_IN_NORTH_AMERICA = ((7040, 7070, ("CW", "RTTY", "DG")), (7070, 7125, _DATA))
_ELSEWHERE = ((7040, 7053, _DATA), (7053, 7125, _VOICE))


def usual_modes(frequency_hz: int, continent: str) -> tuple[str, ...]:
    """The likeliest first; none where the plan leaves it open."""
    segments = (*_EVERYWHERE, *(_IN_NORTH_AMERICA if continent == "NA" else _ELSEWHERE))
    return next((modes for low, high, modes in segments if low * 1000 <= frequency_hz < high * 1000), ())


def fitting_mode(mode: str, frequency_hz: int, continent: str, allowed: tuple[str, ...]) -> str:
    """For a station that is there in a mode unknown: this one if it fits, or else the likeliest that is allowed."""
    usual = usual_modes(frequency_hz, continent)
    # Among the weak-signal modes above 50 MHz, FT8 keeps to its own channel.
    is_astray = usual == _NARROW and mode in ("FT8", "FT4", "DG") and not 170 <= frequency_hz // 1000 % 1000 < 177
    if allowed_mode(mode, usual) and not is_astray:
        return mode
    return next((each for each in usual if allowed_mode(each, allowed) and not (is_astray and each == "DG")), mode)
