"""An edit's reach: the rest of the station's run, its other references, and its state."""

import pytest

from gridhop.contests.qso import STATE


@pytest.fixture
def june(operate):
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31")


@pytest.fixture
def day(operate):
    return operate("portable", "K1ABC")


def heard(operator):
    return [f"{qso.call} {qso.received['grid']}" for qso in operator.qsos]


@pytest.mark.parametrize(("typed", "right"), [("fn43", "W1XX FN43"), ("w1xy", "W1XY FN42"), ("w1xy fn43", "W1XY FN43")])
def test_a_run_from_this_grid_is_mended_when_asked_and_as_one_step(june, typed, right):
    june.type("w1xx fn42\n:grid fn32\nw1xx\nn2yy fn42\n144\nw1xx\n+\n+\n")
    before = heard(june)
    assert june.type(f"<up>{typed}\n").shows(":mend does the same for QSOs 2,4,5 on 50 144 222")
    assert heard(june) == [*before[:5], right]
    assert june.type(":mend\n").shows(f"Mended QSOs 2,4,5 on 50 144 222 to {right[:4]}")
    assert heard(june) == ["W1XX FN42", right, "N2YY FN42", right, right, right]
    assert june.type(":mend\n").shows("is left to mend")
    assert heard(june.type(":undo\n")) == [*before[:5], right]
    assert june.type(":undo\n:mend\n").shows("has been undone") and heard(june) == before


@pytest.mark.parametrize(
    ("edits", "right"),
    [
        (["3\nfn43", "2\nw1xy"], "W1XY FN43"),
        (["3\nw1xy", "2\nfn43"], "W1XY FN43"),
        (["3\nw1xy", "3\nfn43"], "W1XY FN43"),
        (["3\nfn43", "2\nfn44"], "W1XX FN44"),
        (["3\nfn43", "2\ncw"], "W1XX FN43"),
        (["3\nfn43", "2\nw1xy\n:undo"], "W1XX FN43"),
    ],
)
def test_the_edits_of_one_run_add_up(june, edits, right):
    june.type("w1xx fn42\n+\n+\n" + "".join(f":edit {each}\n" for each in edits))
    assert "lapsed" not in june.text and heard(june.type(":mend\n")) == [right] * 3


@pytest.mark.parametrize(("first", "second"), [("w1xx", "w2yy"), ("k2xx/r", "k2xx/r")])
def test_an_offer_for_another_run_says_that_the_last_has_lapsed(june, first, second):
    june.type(f"{first} fn42\n+\n50\n{second} fn20\n+\n:edit 1\nfn43\n:edit 3\nfn21\n")
    assert june.shows("The offer to mend QSO 2 on 144 has lapsed")
    assert [qso.grid for qso in june.type(":mend\n").qsos] == ["FN43", "FN42", "FN21", "FN21"]


def test_an_edit_of_the_band_names_its_units(june):
    assert june.type("2304100\nw1xx fn42\n<up>").shows("Band 2304.100")
    assert june.type("3400\n").shows("Band 3.4G, was 2.3G at 2304.100 MHz")
    assert june.type("<up>24192100\n").shows("Band 24G at 24192.100 MHz, was 3.4G")


def test_a_rovers_other_grid_and_another_terminals_edit_are_left_alone(june, sit_at):
    june.type("k2xx/r fn22\nk2xx/r fn32\n+\n+\n<up>fn33\n")
    sit_at(june.path).type(":edit 3\nfn34\n")
    assert [qso.grid for qso in june.type(":mend\n").qsos] == ["FN22", "FN33", "FN34", "FN33"]


def test_a_square_does_not_replace_a_locator_inside_it_and_a_confirmed_guess_is_offered(june):
    june.type("w1xx fn42ab\n+fn42cd\n<up>fn42\n")
    assert ":mend" not in june.text
    june.type("k2xx/r fn32\n").wait(hours=1).type("+\n+\n<up>fn32\n")
    assert [qso.guessed for qso in june.qsos[2:]] == [False, True, False]
    assert not any(qso.guessed for qso in june.type(":mend\n").qsos)


def test_another_station_typed_over_a_qso_offers_nothing(june):
    assert june.type("w1xx fn42\n+\n<up>n3qrs fn20\n:mend\n").shows("There is nothing to mend")


@pytest.mark.parametrize(
    ("keys", "references"),
    [
        ("us-0003", ("W1/HH-001", "US-0003")),
        ("w1/hh-002", ("US-0002", "W1/HH-002")),
        ("kff-0002", ("W1/HH-001", "US-0002", "KFF-0002")),
        ("us-0002 us-0003", ("W1/HH-001", "US-0002", "US-0003")),
        ("us-0003 <backspace>x", ("W1/HH-001", "US-0003")),
        ("\t" * 9 + "<backspace>" * 8, ("W1/HH-001",)),
    ],
)
def test_a_typed_reference_replaces_only_those_of_its_programme(day, keys, references):
    [qso] = day.type(f"w1xx w1/hh-001 us-0002\n<up>{keys}\n").qsos
    assert qso.references == references


@pytest.mark.parametrize(
    ("typed", "state", "said"),
    [
        ("w1xy", "CT", ""),
        ("ve1xx", None, "State CT is removed, as VE1XX is a call of Canada"),
        ("ve1xx ns", "NS", ""),
        ("kl1xx", "CT", "State CT is kept, though KL1XX is a call of Alaska"),
    ],
)
def test_a_call_mended_to_another_country_says_what_became_of_its_state(day, typed, state, said):
    [qso] = day.type(f"w1xx ct bob\n<up>{typed}\n").qsos
    assert (qso.received.get(STATE), qso.received["name"]) == (state, "Bob")
    assert day.shows(said) if said else "is a call of" not in day.text
