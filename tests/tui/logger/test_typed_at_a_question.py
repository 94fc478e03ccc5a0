"""No line that is typed ahead of one of the logger's questions is lost."""

import pytest

from gridhop.tui.logger.prompts import Prompt, YesOrNo

BURST = "144 w1aaa fn42\nw2bbb\tfn31\n432\nw3ccc fn20\n"


def aside(rover):
    return [each.text for each in rover.session.restorables()]


def test_they_are_logged_in_order_once_the_grid_is_given(operate):
    rover = operate(gps="none").type(BURST)
    assert rover.shows("Your own grid?") and rover.shows("3 lines typed ahead") and not rover.qsos
    logged = [(qso.call, qso.band, qso.grid, qso.my_grid) for qso in rover.type("fn32\n").qsos]
    assert logged == [
        ("W1AAA", "2m", "FN42", "FN32"),
        ("W2BBB", "2m", "FN31", "FN32"),
        ("W3CCC", "70cm", "FN20", "FN32"),
    ]
    assert aside(rover) == []


@pytest.mark.parametrize("end", ["close", "kill"])
def test_they_outlast_the_logger_with_their_bands(operate, sit_at, end):
    rover = operate(gps="none").type(BURST).tick()
    getattr(rover, end)()
    rover = sit_at(rover.path, gps="none").type("\nfn32\n")
    assert rover.calls == ["W1AAA"] and aside(rover) == ["W3CCC FN20", "W2BBB FN31"]
    qso = rover.type(":restore 1\n\nfn33\n").qsos[-1]
    assert (qso.call, qso.band, qso.grid, qso.my_grid) == ("W3CCC", "70cm", "FN20", "FN33")
    assert rover.session.current.own_grid == "FN32"


def test_leaving_the_question_names_them(operate):
    assert "w2bbb fn31, w3ccc fn20, w4dd" in operate(gps="none").type(f"{BURST}w4dd").close()


def test_a_command_can_answer(operate):
    assert operate(gps="none").type(f"{BURST}:grid fn32\n\n").calls == ["W1AAA", "W2BBB", "W3CCC"]


def test_a_qso_in_place_of_yes_or_no_is_logged(rover):
    state, answers = rover.view.state, []
    state.modes.append(YesOrNo(state, "Really?", lambda *answer: answers.append(answer)))
    assert rover.type("w1aaa fn42\n").shows("neither yes nor no")
    assert rover.calls == ["W1AAA"] and answers == aside(rover) == []


def test_a_qso_typed_after_a_prompts_own_text_is_set_aside(rover):
    state = rover.view.state
    state.modes.append(Prompt(state, "stop 1: ", print, "FN31"))
    assert rover.type("w1aaa fn42<escape>").shows("NOT logged") and aside(rover) == ["W1AAA FN42"]
