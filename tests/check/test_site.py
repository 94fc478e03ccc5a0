from dataclasses import replace

import pytest

from gridhop.check.site import site_findings
from support.log_files import AM, ROVER, VHF, WPX, log_of
from support.places import place

DISTRIBUTED = WPX.replace("SINGLE-OP", "MULTI-OP\nCATEGORY-TRANSMITTER: DISTRIBUTED")
ON_VHF = "144 PH 2026-07-04 1826 W1XX FN31 N2YY FN30"
ON_RTTY = "14084 RY 2023-02-11 0000 K1ABC 599 1 DL1XX 599 1"


def remarks(log, *norths_m, error_m=5):
    placed = zip(log.qsos, norths_m, strict=True)
    log = log.with_qsos([replace(qso, position=place(north_m), error_m=error_m) for qso, north_m in placed])
    return [line for finding in site_findings(log) for line in finding.qsos]


@pytest.mark.parametrize(
    ("headers", "qso", "is_held"),
    [
        (VHF, ON_VHF, True),
        (WPX, ON_RTTY, True),
        (AM, "7150 PH 2023-11-18 1701 CX2DA 59001 CA CX1AA 59004 MO", True),
        (ROVER, ON_VHF, False),
        (DISTRIBUTED, ON_RTTY, False),
    ],
)
def test_a_station_stays_within_500_m(headers, qso, is_held):
    log = log_of(headers, qso, qso, qso)
    assert remarks(log, -2000, -2000, -1550) == remarks(log, -2000, -2000, -1400, error_m=150) == []
    assert [line[-11:] for line in remarks(log, -2000, -2000, -1400)] == ["0.6 km away"] * is_held


@pytest.mark.parametrize(("north_m", "error_m", "is_listed"), [(30, 5, True), (30, 25, False), (70, 5, False)])
def test_a_rover_moves_100_m_to_give_out_a_new_grid(north_m, error_m, is_listed):
    log = log_of(ROVER, ON_VHF, ON_VHF.replace("FN31", "FN32"))
    found = remarks(log, -30, north_m, error_m=error_m)
    assert ["sent FN32, 60 m from where FN31 was sent" in line for line in found] == [True] * is_listed
