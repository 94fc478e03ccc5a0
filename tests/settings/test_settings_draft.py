"""Changing the settings file as Set-up does."""

import stat
import sys
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridhop.cli.settings import load_settings
from gridhop.errors import GridhopError
from gridhop.settings.editing import SettingsDraft
from gridhop.settings.file import UnreadableSettingsError, change_settings, spare_path
from gridhop.settings.form_text import as_text, as_value
from gridhop.settings.sections import SECTIONS, SETTINGS, settings_path
from support.machine import ROOT

BY_KEY = {setting.key: setting for setting in SETTINGS}
REPEATED = {section.table: section for section in SECTIONS if section.noun}
TWO_RIGS = """\
# The low bands
[[rigs]]
address = "127.0.0.1:4532"  # IC-705
bands = ["50", "144"]

# The high bands
[[rigs]]
address = "127.0.0.1:4534"
bands = ["432"]

# How it looks
[screen]
bell = false
"""
unix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")


def draft_of(text):
    settings_path().write_bytes(text if isinstance(text, bytes) else text.encode())
    return SettingsDraft()


def type_in(row, **texts):
    for each in row.texts:
        if each.setting.table != "aprs" or each.setting.secret:  # it has a call of its own
            each.text = texts.get(each.setting.key, each.text)


def saved(draft, **texts):
    for section, rows in draft.rows.items():
        if not section.noun:
            type_in(rows[0], **texts)
    assert draft.first_fault() is None
    change_settings(draft.apply)
    return settings_path().read_text("utf-8")


def test_only_the_changed_lines_of_the_example_change():
    example = (ROOT / "examples" / "settings.toml").read_text()
    draft = draft_of(example)
    assert not draft.is_changed
    expected = example.replace('"gpsd://127.0.0.1:2947"', '"none"').replace("[screen]\n", '[screen]\nunits = "miles"\n')
    assert saved(draft, gps="none", units="miles") == expected


def test_a_new_key_goes_above_the_next_tables_comment_and_an_emptied_one_leaves_its_own():
    draft = draft_of('[station]\nclub = "X"  # until May\nemail = "a@b"\n\n# In the car\n[devices]\nwpm = 20\n')
    assert saved(draft, call="K1ABC", club="") == (
        '[station]\n# until May\nemail = "a@b"\ncall = "K1ABC"\n\n# In the car\n[devices]\nwpm = 20\n'
    )


def test_what_an_editor_changed_meanwhile_stays():
    draft = draft_of('[station]\ncall = "K1ABC"\nclub = "Old"\n')
    settings_path().write_text('[keys]\nf9 = "needed"\n[station]\ncall = "K1ABC"\nclub = "New"\n')
    assert saved(draft, call="W1AW") == '[keys]\nf9 = "needed"\n[station]\ncall = "W1AW"\nclub = "New"\n'


@pytest.mark.parametrize(
    "text",
    [
        'station.call = "K1ABC"\nstation.club = "X"\n',
        'station = {call = "K1ABC", club = "X"}\n',
        'station.call = "K1ABC"\nscreen.bell = true\nstation.club = "X"\n',
        '[station]\ncall = "K1ABC"\nclub = """\nX"""',
    ],
)
def test_any_layout_of_toml_is_changed_rightly(text):
    tables = tomllib.loads(saved(draft_of(text), call="W1AW", club="", email="a@b", wpm="30"))
    assert (tables["station"], tables["devices"]) == ({"call": "W1AW", "email": "a@b"}, {"wpm": 30})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_keeps_its_letters_and_line_ends(encoding):
    saved(draft_of('[station]\r\nname = "José"  # yo\r\n'.encode(encoding)), call="CX1AA")
    assert settings_path().read_bytes() == '[station]\r\nname = "José"  # yo\r\ncall = "CX1AA"\r\n'.encode()


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("address", "1 Hill Road; rear | Town, CT 06000", ["1 Hill Road; rear", "Town, CT 06000"]),
        ("name", 'Ann "Red" Lee', 'Ann "Red" Lee'),
        ("bands", "50 144, 222,432; 1.2G", ["50", "144", "222", "432", "1.2G"]),
        (
            "on_band_change",
            r"'C:\My relays\set.exe' --band {band} ''",
            [r"C:\My relays\set.exe", "--band", "{band}", ""],
        ),
        ("bands", "50,144", ["50", "144"]),
        ("call_history", r"my files/vhf, 2026.txt; C:\a;;b.txt", ["my files/vhf, 2026.txt", r"C:\a;b.txt"]),
    ],
)
def test_lists_are_written_as_typed_and_come_back(key, typed, value):
    setting = BY_KEY[key]
    assert tomllib.loads(saved(SettingsDraft(), **{key: typed}))[setting.table][key] == value
    assert as_value(setting, as_text(setting, value)) == value


@given(st.lists(st.text('a;|, \\"é', min_size=1).map(str.strip).filter(bool), min_size=1, max_size=4))
def test_any_list_survives_the_form(items):
    assert as_value(BY_KEY["call_history"], as_text(BY_KEY["call_history"], items)) == items


def test_rigs_are_added_changed_and_removed_and_no_comment_goes():
    draft, rigs = draft_of(TWO_RIGS), REPEATED["rigs"]
    low, high = draft.rows[rigs]
    draft.remove_row(low)
    type_in(high, bands="432 1.2G")
    type_in(draft.add_row(rigs), address="4536", bands="50")
    draft.add_row(rigs)
    text = saved(draft)
    assert tomllib.loads(text)["rigs"] == [
        {"address": "127.0.0.1:4534", "bands": ["432", "1.2G"]},
        {"address": "4536", "bands": ["50"]},
    ]
    assert "# The high bands\n[[rigs]]\n" in text and "# How it looks\n[screen]\n" in text and "# IC-705" in text


def test_a_rig_is_found_where_an_editor_has_moved_it():
    draft = draft_of(TWO_RIGS)
    type_in(draft.rows[REPEATED["rigs"]][1], bands="902")
    settings_path().write_text(f'[[rigs]]\naddress = "4540"\nbands = ["222"]\n{TWO_RIGS}')
    assert [rig["bands"] for rig in tomllib.loads(saved(draft))["rigs"]] == [["222"], ["50", "144"], ["902"]]


def test_transverters_reach_the_equipment():
    draft, section = draft_of('[transverters]\n"33cm" = 758\n23cm = 1151  # DEMI\n'), REPEATED["transverters"]
    draft.remove_row(draft.rows[section][0])
    type_in(draft.rows[section][0], offset_mhz="1152")
    type_in(draft.add_row(section), band="2.3G", offset_mhz="2159.5")
    assert saved(draft) == '[transverters]\n23cm = 1152  # DEMI\n"2.3G" = 2159.5\n'
    assert load_settings().equipment.transverters == {"23cm": 1_152_000_000, "13cm": 2_159_500_000}


@pytest.mark.parametrize(
    ("band", "offset", "fault"),
    [
        ("1.2G", "1152", "already"),
        ("902", "1152", "too large"),
        ("902", "", "expected MHz"),
        ("10G", "10,224", "number"),
    ],
)
def test_a_wrong_transverter_is_a_fault(band, offset, fault):
    draft = draft_of("[transverters]\n23cm = 1152\n")
    type_in(row := draft.add_row(REPEATED["transverters"]), band=band, offset_mhz=offset)
    assert fault in draft.fault(row, draft.first_fault())


def test_mistakes_in_the_file_are_mended_or_left_but_stop_no_other_change():
    draft = draft_of('[devices]\nwpm = "22"\nrotator = "a b"\nrigg = 1\n')
    assert saved(draft, gps="none") == '[devices]\nwpm = 22\nrotator = "a b"\nrigg = 1\ngps = "none"\n'


def test_a_file_that_is_not_toml_is_replaced_only_with_a_copy_kept():
    draft = draft_of("[station\ncall = K1ABC")
    with pytest.raises(UnreadableSettingsError, match="line 1"):
        saved(draft, call="W1AW")
    change_settings(draft.apply, spare := spare_path())
    assert (spare.read_text(), load_settings().call) == ("[station\ncall = K1ABC", "W1AW") and spare_path() != spare


def test_a_value_where_a_table_belongs_is_not_overwritten():
    with pytest.raises(GridhopError, match=r"should be headed \[station\]"):
        saved(draft_of('station = "K1ABC"'), call="W1AW")
    assert settings_path().read_text() == 'station = "K1ABC"'


@unix
def test_a_link_and_the_mode_stay_until_there_is_a_secret(tmp_path):
    (real := tmp_path / "dotfile").write_text("")
    real.chmod(0o664)
    settings_path().symlink_to(real)
    saved(SettingsDraft(), call="K1ABC")
    assert settings_path().is_symlink() and "K1ABC" in real.read_text() and stat.S_IMODE(real.stat().st_mode) == 0o664
    saved(SettingsDraft(), passcode="12345")
    assert settings_path().is_symlink() and stat.S_IMODE(real.stat().st_mode) == 0o600
