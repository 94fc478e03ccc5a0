"""Set-up, as its user sees it."""

import socket
import tomllib

import pytest

from gridhop.cli.settings import load_settings
from gridhop.settings.sections import SECTIONS, SETTINGS, settings_path
from gridhop.tui.screens.logging_screen import logging_screen
from gridhop.tui.screens.setup import SetupPage
from support.hamlib import Rigctld
from support.machine import free_port
from support.pages import at_home, piloted, showing
from support.terminal import Terminal

NO_GPS = '[devices]\ngps = "none"  # at home\n'


def setting_up(text=NO_GPS, size=(80, 24)):
    settings_path().write_text(text, "utf-8")
    return showing(SetupPage(load_settings), size)


def to(title):
    return "<pagedown>" * [section.title for section in SECTIONS].index(title)


def keys_to(setting):
    section = next(section for section in SECTIONS if setting in section.settings)
    return to(section.title) + "\t" * section.settings.index(setting)


def stored():
    return tomllib.loads(settings_path().read_text("utf-8"))


@piloted
async def test_a_burst_of_keys_fills_in_the_station_and_the_screen():
    async with setting_up() as user:
        await user.type("K1ABC/R\n50 144 1.2G\n[b]Ann[/b]" + to("Screen") + "<right><down><right><down><right>")
        assert user.shows("Set-up (not saved)") and settings_path().read_text() == NO_GPS
        await user.type("<ctrl+s>")
        assert user.shows("Saved in") and not user.shows("not saved") and user.app.look.theme == "sunlight"
        await user.type("<pageup>" * to("Screen").count("<"))
        assert user.shows("Name [b]Ann[/b]")
    assert stored()["station"] == {"call": "K1ABC/R", "bands": ["50", "144", "1.2G"], "name": "[b]Ann[/b]"}
    assert stored()["screen"] == {"theme": "sunlight", "units": "miles", "bell": False}
    assert settings_path().read_text().startswith(NO_GPS)


@piloted
async def test_the_down_arrow_reaches_every_setting_on_the_smallest_screen():
    async with setting_up(size=(40, 20)) as user:
        for section in SECTIONS:
            if section.noun:
                assert user.shows(f"adds a {section.noun}")
                await user.type("<down>")
            for setting in () if section.noun else section.settings:
                assert user.shows(f"{setting.label}: ") and user.app.focused.is_on_screen
                await user.type("<down>")
        assert user.shows("Doctor") and not user.shows("not saved")


@piloted
async def test_an_address_is_tried_only_when_it_is_entered():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        async with setting_up() as user:
            await user.type(f"{to('Devices')}\t{server.getsockname()[1]}\t\t{free_port()}\n")
            await user.wait_for("Enter tries it", "FIX start rotctld", "Devices FIX")
            await user.type("<pageup><pageup><ctrl+r>")
            await user.wait_for("FIX rotator: start rotctld")
            with pytest.raises(BlockingIOError):
                server.accept()


@piloted
async def test_a_verdict_follows_the_device_and_never_outlasts_its_address():
    rig = Rigctld()
    async with setting_up(f'{NO_GPS}rig = "{rig.address}"\n', (132, 43)) as user:
        await user.type(f"{to('Devices')}\t")
        await user.wait_for(f"{rig.address} FIX start rigctld")
        with rig:
            await user.wait_for(f"{rig.address} ok connected")
            await user.type("<backspace>")
            assert not user.shows("connected") and user.shows("Enter tries it")


@piloted
async def test_a_rover_sets_up_two_rigs_and_a_transverter():
    with Rigctld() as rig:
        async with setting_up(size=(132, 43)) as user:
            dead = free_port()
            await user.type(f"{to('Rigs')}<ctrl+n>{rig.address}\n50 144\n<ctrl+n>{dead}\n432 1.2G\n<ctrl+n>9<ctrl+x>")
            await user.wait_for(f"{rig.address} ok connected", f"{dead} FIX start rigctld")
            await user.type("<pagedown><ctrl+n>1.2G\n1152\n<ctrl+s>")
            assert user.shows("Saved")
    assert stored()["rigs"] == [
        {"address": str(rig.address), "bands": ["50", "144"]},
        {"address": str(dead), "bands": ["432", "1.2G"]},
    ]
    assert load_settings().equipment.transverters == {"23cm": 1_152_000_000}


@piloted
async def test_one_rig_for_all_beside_several_is_said_until_it_is_taken_out():
    async with setting_up(f'{NO_GPS}rig = "{free_port()}"\n') as user:
        await user.type(f"{to('Rigs')}<ctrl+n>{free_port()}\n50\n<ctrl+s>")
        assert user.shows("Nothing is tried until this is mended") and "rigs" not in stored()
        await user.type("<ctrl+u><ctrl+s>")
        assert not user.shows("mended") and "rig" not in stored()["devices"] and len(stored()["rigs"]) == 1


@piloted
async def test_space_turns_a_service_on_and_off():
    async with setting_up() as user:
        await user.type(keys_to(next(setting for setting in SETTINGS if setting.when_true)) + " ")
        assert user.shows("POTA spots on") and user.shows("Enter tries it")
        assert (await user.type(" ")).shows("POTA spots off") and not user.shows("not saved")


@piloted
async def test_a_wrong_value_is_shown_and_nothing_is_saved():
    async with setting_up(size=(40, 20)) as user:
        await user.type(f"K1ABC\t50 4x2{to('Screen')}<ctrl+s>")
        assert user.shows("Nothing was saved: mend Bands on board first") and user.shows("'4x2' is not a band")
        await user.type("<backspace><backspace>32<ctrl+s>")
    assert stored()["station"] == {"call": "K1ABC", "bands": ["50", "432"]}


@pytest.mark.parametrize(
    ("answer", "call", "stays"), [("\n", "K1ABC", False), ("<down>\n", "", False), ("<escape>", "", True)]
)
@piloted
async def test_leaving_with_changes_asks(answer, call, stays):
    async with setting_up() as user:
        page = user.app.screen
        await user.type("K1ABC<escape>")
        assert user.shows("Your changes are not saved")
        await user.type(answer)
        assert (user.app.screen is page, load_settings().call) == (stays, call)


@piloted
async def test_a_secret_is_never_on_the_screen():
    secret = next(setting for setting in SETTINGS if setting.secret)
    async with setting_up() as user:
        await user.type(f"{keys_to(secret)}x9731\n<ctrl+s>")
        assert "9731" not in user.text and user.shows("•••••")


@piloted
async def test_it_opens_at_the_files_mistake_and_mends_it():
    async with setting_up(f"{NO_GPS}wpm = 240\n") as user:
        assert user.shows("settings.toml: devices.wpm: expected a whole number")
        await user.type("<backspace><ctrl+s>")
        assert not user.shows("expected") and load_settings().equipment.wpm == 24


@piloted
async def test_a_file_that_is_not_toml_is_replaced_only_when_asked(own_folders, monkeypatch):
    monkeypatch.setattr("gridhop.settings.editing.probes", lambda *_: ())  # or it would try this computer's gpsd
    async with setting_up("[station\n") as user:
        assert user.shows("is not valid TOML")
        await user.type("K1ABC<ctrl+s>\n")
        assert settings_path().read_text() == "[station\n" and user.shows("not saved")
        await user.type("<ctrl+s><down>\n")
    assert (own_folders / "settings-unreadable-1.toml").read_text() == "[station\n" and load_settings().call == "K1ABC"


@piloted
async def test_what_is_saved_at_home_is_used_by_the_next_log():
    settings_path().write_text(NO_GPS)
    async with at_home() as user:
        await user.type("sW1AW<ctrl+s><escape>n")
        assert user.shows("Call W1AW")


@piloted
async def test_the_logger_keeps_its_half_typed_qso_beneath_both_screens(rover):
    settings_path().write_text(NO_GPS)
    async with showing(logging_screen(rover.session)) as user:
        await user.type("w1xx:setup\n")
        assert user.shows("Bands on board")
        await user.type("<escape>:logbook\nk9<escape> fn42\n")
    assert rover.calls == ["W1XX"]


def test_a_mistake_in_the_file_opens_set_up_and_then_home():
    settings_path().write_text(f"{NO_GPS}wpm = 240\n")
    with Terminal() as terminal:
        terminal.wait_for("devices.wpm: expected")
        terminal.type("\x7f\x13")
        terminal.wait_for("Saved in")
        terminal.type("\x03")
        terminal.wait_for("Set-up: call, GPS and rig")


@piloted
async def test_typing_replaces_a_short_setting_and_adds_to_the_address():
    async with setting_up(f'{NO_GPS}[station]\nbands = ["50"]\naddress = "1 Hill"\n') as user:
        assert (await user.type("\t 144")).shows("with blanks between")
        await user.type("\t\t\t\t\t| Town\treplay:none.nmea")
        assert user.shows("GPS replay:none.nmea")
        await user.type("<ctrl+z><ctrl+s>")
    assert stored() == {"devices": {"gps": "none"}, "station": {"bands": ["50", "144"], "address": ["1 Hill", "Town"]}}


@pytest.mark.parametrize(("key", "call"), [("y", "K1ABC"), ("N", "")])
@piloted
async def test_y_and_n_answer_the_question_on_leaving(key, call):
    settings_path().write_text(NO_GPS)
    async with at_home() as user:
        await (await user.type(f"sK1ABC<escape>{key}")).wait_for("Demo")
    assert load_settings().call == call


@piloted
async def test_a_band_on_two_rigs_is_a_fault_at_its_field():
    async with setting_up() as user:
        await user.type(f"{to('Rigs')}<ctrl+n>{free_port()}\n144\n<ctrl+n>{free_port()}\n144<pagedown>")
        assert (await user.type("<ctrl+s>")).shows("Nothing was saved: mend Bands first")
        assert user.shows("FIX expected bands that no other rig") and user.shows("Rigs FIX") and not user.shows("[2]")
        await user.type("432<ctrl+s>")
    assert [rig["bands"] for rig in stored()["rigs"]] == [["144"], ["432"]]


@piloted
async def test_a_change_that_puts_another_row_at_fault_is_not_saved():
    async with setting_up(f'{NO_GPS}[transverters]\n"10G" = 1152\n"23cm" = 1150\n') as user:
        assert not (await user.type(to("Transverters"))).shows("blanks between")
        assert (await user.type("23cm<ctrl+s>")).shows("Nothing was saved") and user.shows("FIX there is a transverter")
