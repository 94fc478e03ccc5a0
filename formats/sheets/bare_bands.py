"""A column of bands with no units, in which 70 may be centimetres or megahertz."""

from collections.abc import Iterable

from ...contests.amateur.bands import BANDS, parse_band
from ...contests.amateur.frequencies import frequencies, read_tuning, typed_tuning

_IN_EITHER_UNIT = ("70", "10", "5", "3")  # these say nothing of the column's unit
_GIGAHERTZ = 1_000_000_000
_MICROWAVES = ("13", "9", "3")


def _number(cell: str) -> str:
    number = cell.strip().replace(",", ".").removesuffix(".00").removesuffix(".0")
    return number if number.replace(".", "", 1).isdigit() else ""


class BareBands:
    """Reads each number by the company that it keeps."""

    def __init__(self, column: Iterable[str], bands: tuple[str, ...]) -> None:
        self._bands, self._numbers = bands, set(map(_number, set(column))) - {""}
        telling = self._numbers.difference(_IN_EITHER_UNIT)
        lengths = {each for each in telling if parse_band(f"{each}M") or parse_band(f"{each}CM")}
        self._is_microwave = bool(bands) and all(BANDS[band].low_hz > _GIGAHERTZ for band in bands)
        self._has_lengths = bool(lengths)
        self._has_megahertz = any(read_tuning(each, tuple(BANDS)) for each in telling - lengths)

    def read(self, cell: str, frequency: str, unit_hz: int) -> tuple[str, str]:
        """The cell, with its unit if it needs one; and how it was read, if that is in doubt."""
        if not (number := _number(cell)):
            return cell, ""
        if self._is_microwave and parse_band(f"{number}G") in self._bands:
            return (typed_tuning(number, self._bands) or (cell,))[0], ""
        metres, centimetres = parse_band(f"{number}M"), parse_band(f"{number}CM")
        usual = metres or parse_band(number)
        other = centimetres or {"10": "30m", "5": "60m"}.get(number)
        is_lengths = self._has_lengths and not self._has_megahertz
        if is_lengths and metres and metres in self._bands and not frequency:
            cell = metres  # or 2.0 would be the top of 160 m
        if other not in self._bands:
            return cell, ""
        tuned = {each.band for each in frequencies(frequency, unit_hz)}
        if usual in tuned:
            return cell, ""
        if other in tuned:
            return other, ""
        if not centimetres:
            return cell, _doubt(number, usual) if self._has_megahertz and usual in self._bands else ""
        if metres in self._bands:
            return cell, _doubt(number, metres) if self._numbers.intersection(_MICROWAVES) else ""
        if metres or (usual and self._has_megahertz and not self._has_lengths):
            return cell, ""
        if is_lengths:
            return centimetres, ""
        if usual in self._bands:
            return cell, _doubt(number, f"{number} MHz")
        return centimetres, _doubt(number, centimetres)


def _doubt(number: str, taken: str | None) -> str:
    return f'the band "{number}" is read as {taken}; if it is another, write its unit'
