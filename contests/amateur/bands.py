"""The amateur bands, under ADIF's names."""

import re
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True, slots=True)
class Band:
    name: str
    label: str  # what operators call it; above 30 MHz also its Cabrillo name, if it has one
    low_hz: int
    high_hz: int

    @property
    def is_hf(self) -> bool:
        return self.high_hz <= 30_000_000


# Edges are in kHz, and the widest that any country allows.
_EDGES = (
    ("2190m", "2190m", 135, 138),
    ("630m", "630m", 472, 479),
    ("560m", "560m", 501, 504),
    ("160m", "160m", 1_800, 2_000),
    ("80m", "80m", 3_500, 4_000),
    ("60m", "60m", 5_060, 5_450),
    ("40m", "40m", 7_000, 7_300),
    ("30m", "30m", 10_100, 10_150),
    ("20m", "20m", 14_000, 14_350),
    ("17m", "17m", 18_068, 18_168),
    ("15m", "15m", 21_000, 21_450),
    ("12m", "12m", 24_890, 24_990),
    ("10m", "10m", 28_000, 29_700),
    ("8m", "8m", 40_000, 45_000),
    ("6m", "50", 50_000, 54_000),
    ("5m", "5m", 54_001, 69_900),
    ("4m", "70", 70_000, 71_000),
    ("2m", "144", 144_000, 148_000),
    ("1.25m", "222", 222_000, 225_000),
    ("70cm", "432", 420_000, 450_000),
    ("33cm", "902", 902_000, 928_000),
    ("23cm", "1.2G", 1_240_000, 1_300_000),
    ("13cm", "2.3G", 2_300_000, 2_450_000),
    ("9cm", "3.4G", 3_300_000, 3_500_000),
    ("6cm", "5.7G", 5_650_000, 5_925_000),
    ("3cm", "10G", 10_000_000, 10_500_000),
    ("1.25cm", "24G", 24_000_000, 24_250_000),
    ("6mm", "47G", 47_000_000, 47_200_000),
    ("4mm", "75G", 75_500_000, 81_000_000),
    ("2.5mm", "122G", 119_980_000, 123_000_000),
    ("2mm", "134G", 134_000_000, 149_000_000),
    ("1mm", "241G", 241_000_000, 250_000_000),
    ("submm", "LIGHT", 300_000_000, 7_500_000_000_000),
)

BANDS = {name: Band(name, label, low * 1000, high * 1000) for name, label, low, high in _EDGES}

_BY_WORD = {word.upper(): band.name for band in BANDS.values() for word in (band.name, band.label)}
_BY_WORD |= {"123G": "2.5mm", "1.2CM": "1.25cm"}
_METRES = re.compile(r"(?<=[0-9])(MTS?|METROS|METERS?|METRES?)\.?$")
_GIGAHERTZ = re.compile(r"([0-9]{1,3}\.[0-9]|[0-9]{2,3})G(?:HZ)?")  # not 3G or 5G, with which calls begin


def is_band_name(word: str) -> bool:
    """Whether the upper-case word is a band's own name in ADIF or Cabrillo."""
    return word in _BY_WORD


@lru_cache(maxsize=4096)
def parse_band(text: str) -> str | None:
    """The band that a name stands for, in any letter case: `2m`, `144`, `1.2G`; also `40 metres` and `2.4G`."""
    word = _METRES.sub("M", "".join(text.upper().split()).replace(",", "."))
    if word in _BY_WORD or not (found := _GIGAHERTZ.fullmatch(word)):
        return _BY_WORD.get(word)
    # Such names are cut off, not rounded: 5.6G is anything from 5,600 up to 5,700 MHz.
    low_hz = round(float(found[1]) * 10) * 100_000_000
    high_hz = low_hz + (100_000_000 if "." in word else 1_000_000_000)
    bands = (band for band in BANDS.values() if band.label.endswith("G"))
    return next((band.name for band in bands if band.low_hz < high_hz and low_hz <= band.high_hz), None)


@lru_cache(maxsize=4096)
def band_at(frequency_hz: int) -> str | None:
    return next((band.name for band in BANDS.values() if band.low_hz <= frequency_hz <= band.high_hz), None)


def band_label(name: str) -> str:
    """What operators call the band. A band that we don't know keeps the name it was logged with."""
    return BANDS[name].label if name in BANDS else name


def whole_khz(frequency_hz: int) -> int:
    """Rounded as Cabrillo carries it, so that a log and its file fall on the same side of a segment's edge."""
    return (frequency_hz + 500) // 1000
