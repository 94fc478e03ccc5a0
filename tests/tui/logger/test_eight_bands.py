"""Running the bands by the station's card, and room on the screen for all of them."""

import pytest

from gridhop.contests.amateur.bands import band_label
from gridhop.gps.locator import Position

EIGHT = "6m", "2m", "1.25m", "70cm", "33cm", "23cm", "13cm", "3cm"
LABELS = "50 144 222 432 902 1.2G 2.3G 10G"


@pytest.fixture
def june(operate, tmp_path):
    rows = "!!Order!!,Call,Name,Loc1,UserText", "W2ZZ,Joe,FN32JP,AB", "WB2XYZ,Bartholomew,FN20AB,ABCD9EFI"
    (tmp_path / "history").write_text("\n".join(rows))
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", bands=EIGHT, call_histories=(tmp_path / "history",))


def bands_after(operator, *keys):
    return " ".join(band_label(operator.type(each).session.tuner.band) for each in keys)


def test_a_station_with_6_and_2_is_not_offered_222_until_it_is_worked_there(june):
    assert june.type("w2zz fn32\n+\n+").shows("its card has only 50 144") and june.session.tuner.band == "2m"
    assert "222" not in june.type("!:grid fn32\n").tick().row("W2ZZ  ")
    assert june.type("222\nw2zz\n:grid fn33\n").tick().row("W2ZZ  ").endswith("50 144 222")


def test_known_bands_come_first_and_an_untried_one_is_named(june):
    june.type("k3aa fn20 50,432,1.2g\n:grid fn32\n432\nk3aa\n")
    assert bands_after(june, "+", "\n+", "\n+") == "1.2G 50 144" and june.shows("K3AA is not known to have 144")


def test_a_skipped_band_comes_last_and_left_goes_back_to_it(june):
    june.type("k3aa fn20\n:bands abcd\n")
    assert bands_after(june, "+", "+", "<right>", "<left>", "\n+", "\n+") == "144 222 432 222 432 144"


def test_the_needed_list_takes_a_band(june):
    june.type("k3aa fn20 50,432\nk3bb fn21 50\n:needed 432\n")
    assert june.shows("Needed from here on 432") and "K3AA" not in june.text and "W2ZZ" not in june.text
    assert june.row("K3BB").endswith("° 432?") and bands_after(june, ".") == "432"
    assert june.type("<escape>:needed 20\n").shows("20 is not a band of this log")


@pytest.mark.parametrize("size", [(80, 24), (50, 24), (40, 24), (110, 40)])
def test_no_band_is_cut_off(june, size):
    def shows(text):
        return text in " ".join(" ".join(line.rpartition("│")[2] for line in june.lines).split())

    june.size = size
    june.type("10368100\nve3abc/r fn03\n:grid fn32\n!").tick()
    assert shows("10368.100 50? 144? 222? 432? 902? 1.2G? 2.3G?") and shows(LABELS)
    assert june.type(":rovers\n") and shows("left: 10368.100 50? 144? 222? 432? 902? 1.2G? 2.3G?")
    june.type(f"\nwb2xyz fn20 {LABELS.replace(' ', ',')}\n:grid fn33\nwb2xyz")
    assert june.shows(f"{LABELS} needed") and (june.shows("ABCD9EFI") or LABELS in june.lines[-1])
    assert all(len(line) <= size[0] for line in june.lines)


def test_the_entry_stays_in_its_row_while_eight_bands_are_run(june):
    rows = set()
    for key in "wb2xyz fn20\n" + "+\n" * 7:
        rows |= {at for at, line in enumerate(june.type(key).lines) if line.startswith(" Call")}
    assert len(june.qsos) == 8 and len(rows) == 1


@pytest.mark.parametrize("width", [40, 50, 80])
def test_the_top_bar_keeps_every_part(june, width):
    june.size = width, 24
    june.be_at(Position(41.729, -72.708)).type("10368100\n").lose_gps().wait(minutes=15)
    top = " ".join(june.lines[:3])
    assert all(part in top for part in ("K1ABC/R", "FN31? 15 min", "~FN31PR", "10368.100 SSB", "15:15Z", "GPS no fix"))


@pytest.mark.parametrize(
    ("width", "end"), [(80, "IO84JK S2S G/LD-001 Peter"), (50, "59 S2S G/LD-001…"), (40, "59 S2S G/LD-001…")]
)
def test_a_summit_to_summit_shows_its_whole_reference(operate, width, end):
    day = operate("portable", "G4ABC/P", size=(width, 24)).type(":summit g/ld-003\ng4xx/p io84jk g/ld-001 peter\n")
    assert day.row("G4XX/P ").endswith(end)
