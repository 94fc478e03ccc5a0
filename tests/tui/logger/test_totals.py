import pytest


@pytest.fixture
def june(operate):
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", gps="none").type("144\n")


def test_the_own_grids_multiplier_is_named_as_such(june):
    assert june.type("W1XX FN31").shows("NEW MULT FN31 + FN31 (your grid activated)")
    assert not june.type("\nW2XX FN20").shows("activated")


def test_the_score_panel_has_a_rovers_totals_by_band(june):
    june.type("W1XX FN31\n:grid FN32\nW1XX FN31\nW2XX FN20\n:score\n")
    assert june.shows("All 3 4 3 144 3 2 3 2 grid activated FN31 1 2 1")


def test_the_summary_is_written_beside_the_log_and_replaced_by_the_next(june):
    june.type("W1XX FN31\n:export summary\n<escape>W2XX FN20\n:export summary\n")
    (written,) = june.path.parent.glob("*.txt")
    assert written.name == "K1ABC-R-summary.txt" and "2 points x 3 multipliers = 6" in written.read_text()
