"""A doubt shows while the QSO is typed, when it is logged, in its row and in the browser, and `check` agrees."""

import pytest

from gridhop.check.log import check


def checked(operator):
    return "\n".join(map(str, check(operator.session.live_log.log)))


def test_a_fixed_station_in_two_grids(operate):
    rover = operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31")
    assert not rover.type("144\nn2yy fn30\n432\nn2yy fn30").shows("CHECK")
    assert rover.type(" fn20").shows("CHECK  FN20, but FN30 at 1400. Is /R missing?")
    assert rover.type("\n").shows("Logged N2YY, but CHECK it: FN20, but FN30 at 1400")
    assert "CHECK" in rover.row("FN31 N2YY       FN20") and "CHECK" not in rover.row("FN31 N2YY       FN30")
    assert "432 SSB N2YY (FN20, but FN30 at 1400" in checked(rover)
    assert rover.type(":log check\n").shows("1 of 2 QSOs") and rover.shows("Check it: FN20, but FN30")


def test_mending_the_earlier_qso_ends_the_doubt_about_the_later(rover):
    assert rover.type("k2xx fn20\n144\nk2xx/r fn20\n").shows("CHECK it: logged as K2XX at 1400")
    assert "with and without /R" in checked(rover)
    rover.type(":edit 1\nk2xx/r\n")
    assert rover.calls == ["K2XX/R", "K2XX/R"] and "/R;" not in checked(rover)
    assert [line for line in rover.lines if "FN31 K2XX/R" in line and "CHECK" not in line][1:]


@pytest.mark.parametrize("keys", [":edit 2\nk2xx\n", ":edit 1\nk2xx/r\n", ":delete 2\n", "<ctrl+z>"])
def test_the_warning_names_its_qso_and_goes_when_that_is_put_right(rover, keys):
    assert rover.type("k2xx fn20\n144\nk2xx/r fn20\n").tick().shows("Logged K2XX/R, but CHECK it")
    assert not rover.type(keys).shows("but CHECK it")


def test_the_warning_outlasts_another_qso_and_its_edit(rover):
    assert rover.type("k2xx fn20\n144\nk2xx/r fn20\nw1xx fn42\n<up>fn43\n").shows("Logged K2XX/R, but CHECK it")


def test_a_locator_outside_the_country_is_not_hailed_as_best_dx(operate):
    iaru = operate("iaru-r1-145", "OZ1ABC", "--grid", "JO65FR", gps="none")
    iaru.type("oz2xx 59 001 jo65er\ng4xx 59 001")
    for locator in ("JO91WM", "IO19WM"):
        assert iaru.type(f" {locator}").shows(f"{locator[:4]} is not in England. IO91?") and not iaru.shows("BEST DX")
    assert iaru.type(" io91wm").shows("BEST DX") and not iaru.shows("CHECK")


def test_six_characters_count_where_the_contest_asks_for_them(operate):
    iaru = operate("iaru-r1-uhf", "OZ1ABC", "--grid", "JO65FR", gps="none")
    iaru.type("oz2xx 59 001 jo65er\n1296\noz2xx 59 001 jo65es")
    assert iaru.shows("CHECK  JO65ES, but JO65ER at 1400") and not iaru.shows("/R")
