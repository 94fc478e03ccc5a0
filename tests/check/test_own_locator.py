import pytest

from gridhop.check.own_grid import own_grid_findings
from gridhop.gps.locator import Position
from support.log_files import log_of, with_qso

NORTH_EDGE = 41 + 1 / 24  # of FN31AA


@pytest.mark.parametrize(
    ("contest", "north_m", "remarks"),
    [
        ("ARRL-222", 50, []),
        ("ARRL-222", 2000, ["sent FN31AA from FN31AB, 2.0 km outside it"]),
        ("ARRL-VHF-JUN", 2000, []),
    ],
)
def test_a_fix_is_held_against_as_much_of_the_locator_as_is_exchanged(contest, north_m, remarks):
    log = log_of(f"CONTEST: {contest}\nCALLSIGN: K1ABC/R", "432 PH 2026-08-01 1800 K1ABC/R FN31AA W1XX FN32AA")
    log = with_qso(log, 0, position=Position(NORTH_EDGE + north_m / 111_195, -73.96))
    assert [line.partition("W1XX ")[2] for finding in own_grid_findings(log) for line in finding.qsos] == remarks
