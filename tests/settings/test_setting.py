"""The kinds of setting."""

import tomllib
import traceback

import pytest

from gridhop.contests.table import Table
from gridhop.errors import GridhopError
from gridhop.settings.sections import parse_band, web_address
from gridhop.settings.setting import Section, Setting, TomlLayout


def table(text):
    return Table(tomllib.loads(text), "settings.toml")


def digits(text):
    if not text.isdigit():
        raise GridhopError(f"{text} is not a number")
    return text


PASSCODE = Setting("net", "passcode", "Passcode", "", "some digits", digits, secret=True)
FEED = Setting("net", "feed", "Feed", False, "an address", web_address, when_true="https://example.org/spots")
RADIOS = Section(
    "Radios",
    (
        Setting("radios", "address", "Address", "", "HOST:PORT", required=True),
        Setting("radios", "bands", "Bands", (), "bands", parse_band),
    ),
    TomlLayout.TABLES,
)


@pytest.mark.parametrize("written", ['"12345"', "12345"])
def test_a_secret_needs_no_quotes(written):
    assert PASSCODE.read(table(f"passcode = {written}")) == "12345"


@pytest.mark.parametrize(
    "text", ['net.passcode = "x9731"', "net.passcode = [9731]", "net.passcode = 9731.0", "[[net]]\npasscode = 9731"]
)
def test_no_refusal_quotes_a_secret(text):
    with pytest.raises(GridhopError, match="passcode") as refusal:
        PASSCODE.read(table(text).table("net"))
    assert "9731" not in "".join(traceback.format_exception(refusal.value))


@pytest.mark.parametrize(
    ("text", "address"),
    [("", ""), ("feed = false", ""), ("feed = true", FEED.when_true), ('feed = "http://a:81/b"', "http://a:81/b")],
)
def test_true_stands_for_the_usual_address(text, address):
    assert FEED.read(table(text)) == address


@pytest.mark.parametrize("text", ["feed = 1", 'feed = "yes"'])
def test_what_is_neither_a_switch_nor_an_address_is_refused(text):
    with pytest.raises(GridhopError, match=r"feed: expected .*an address"):
        FEED.read(table(text))


def test_a_repeated_section_gives_a_row_for_each_table():
    file = table('[[radios]]\naddress = "a"\nbands = ["50", "1.2G"]\n[[radios]]\naddress = "b"')
    assert RADIOS.read_rows(file) == ({"address": "a", "bands": ("6m", "23cm")}, {"address": "b", "bands": ()})
    with pytest.raises(GridhopError, match=r"radios\[2\].address: expected HOST:PORT; it is missing"):
        RADIOS.read_rows(table('[[radios]]\naddress = "a"\n[[radios]]'))
