import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridhop.errors import GridhopError
from gridhop.radio import morse
from gridhop.radio.messages import DEFAULT_MESSAGES, EnterAction, check_template, enter_sends, expand

VALUES = {"MYCALL": "K1ABC/R", "CALL": "W1XX", "EXCH": "FN31"}


def test_the_default_messages():
    run, pounce = ([expand(text, VALUES) for text in DEFAULT_MESSAGES[style]] for style in ("run", "pounce"))
    assert run == ["CQ TEST K1ABC/R K1ABC/R", "FN31", "TU K1ABC/R", "K1ABC/R", "W1XX", "FN31 FN31", "AGN", "?"]
    assert pounce == [run[0], "TU FN31", "TU", *run[3:]]


def test_a_value_is_not_expanded_again_and_a_missing_one_leaves_nothing():
    assert expand("{call} {LASTCALL} {SERIAL}", {"CALL": r"{SERIAL}\1", "SERIAL": "007"}) == r"{SERIAL}\1 007"


@pytest.mark.parametrize(
    ("template", "cause"),
    [("TU {NAME}", "'{NAME}' is not a macro"), ("TU {CALL", "brace"), ("{{CALL}}", "brace"), ("E" * 201, "has 201")],
)
def test_a_bad_template_is_refused(template, cause):
    with pytest.raises(GridhopError, match=re.escape(cause)):
        check_template(template)


@pytest.mark.parametrize(
    ("running", "has_call", "has_exchange", "exchange_sent", "keys", "logs"),
    [
        (True, False, False, False, (1,), False),
        (True, False, True, True, (1,), False),
        (True, True, False, False, (5, 2), False),
        (True, True, True, False, (5, 2), False),  # a prefilled exchange must not skip sending ours
        (True, True, False, True, (7,), False),
        (True, True, True, True, (3,), True),
        (False, False, False, False, (4,), False),
        (False, True, False, False, (4,), False),
        (False, True, False, True, (7,), False),
        (False, True, True, False, (2,), True),
        (False, True, True, True, (), True),
    ],
)
def test_enter_sends_the_next_message(running, has_call, has_exchange, exchange_sent, keys, logs):
    assert enter_sends(running, has_call, has_exchange, exchange_sent) == EnterAction(keys, logs)


def test_paris_is_the_standard_word():
    assert morse.duration_s("PARIS " * 20, wpm=20) == pytest.approx(60)


@given(st.text())
def test_only_morse_characters_are_ever_keyed(text):
    assert re.fullmatch(r"[A-Z0-9/?.,=+ -]*", morse.keyable(text))
