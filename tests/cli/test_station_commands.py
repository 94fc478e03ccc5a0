"""new, contests, lookup, doctor and the settings."""

import json
import sys
from argparse import Namespace
from datetime import UTC, datetime

import pytest

from gridhop.cli.main import main
from gridhop.cli.settings import load_settings
from gridhop.contests.catalogue import find_contest
from gridhop.radio.link import Address
from gridhop.storage.creating import current_year
from support import terminal
from support.hamlib import Rigctld
from support.log_files import gridhop, stored_log
from support.machine import ROOT, free_port, wait_for
from support.winkeyer import WinKeyerStandIn


@pytest.fixture
def new(tmp_path, capsys):
    return lambda *flags: gridhop(capsys, "new", tmp_path / "log", *flags)


@pytest.mark.parametrize(
    ("flags", "contest", "said"), [((), "cq-vhf-ssbcw", True), (("--edition", "2024"), "cq-vhf", False)]
)
def test_a_new_cq_vhf_log_is_for_todays_contest_unless_an_edition_is_given(new, tmp_path, flags, contest, said):
    result = new("--contest", "cq-vhf", "--call", "k1abc/r", *flags)
    log = stored_log(tmp_path / "log")
    assert (log.rules.id, log.entry.call, log.entry.category) == (contest, "K1ABC/R", "rover")
    assert ("cq-vhf is now cq-vhf-ssbcw" in result.err) == said


@pytest.mark.parametrize(("day", "year"), [((2027, 1, 1), 2027), ((2027, 6, 20), 2027), ((2027, 7, 20), 2028)])
def test_a_new_log_is_for_the_running_that_is_next_or_just_over(day, year):
    assert current_year(find_contest("arrl-vhf-jun"), datetime(*day, tzinfo=UTC)) == year


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--contest nope --call K1ABC", 'no contest "nope"'),
        ("--contest cq-vhf --call K1ABC --grid ZZ00", "not a grid"),
        ("--contest cq-vhf --call K1ABC --category swl", 'no category "swl"'),
        ("--contest cq-vhf --call K1ABC --start soon", "not a time"),
        ("--contest cq-vhf --call K1ABC --edition 5", "not a year"),
        ("--contest cq-vhf --call K1ABC --choose power=huge", "choose from HIGH, LOW, QRP"),
        ("--contest bucuresti --call YO8AA --code RO", "not a code that YO8AA can send"),
        ("--contest cq-vhf --call K", "not a call"),
        ("--contest cq-vhf", "--call"),
    ],
)
def test_a_refusal_is_one_line_and_makes_no_file(new, tmp_path, flags, cause):
    result = new(*flags.split())
    assert result.status == 1 and cause in result.err and result.err.count("\n") == 1
    assert not (tmp_path / "log").exists()


TWO_RIGS = '[[rigs]]\naddress = "{}"\nbands = ["50"]\n[[rigs]]\naddress = "{}"\nbands = ["144", "{}"]\n'


def test_new_never_writes_over_a_file(new, tmp_path):
    (tmp_path / "log").write_text("mine")
    assert "already exists" in new("--contest", "cq-vhf", "--call", "K1ABC").err
    assert (tmp_path / "log").read_text() == "mine"


def test_run_without_a_terminal_says_so(new, tmp_path, capsys):
    new("--contest", "cq-vhf", "--call", "K1ABC")
    assert "needs a terminal" in gridhop(capsys, "run", tmp_path / "log", "--gps", "none").err


def test_an_unknown_command_is_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["frob"])
    assert capsys.readouterr().err.count("\n") == 1


def test_contests_lists_each_with_its_editions_and_categories(capsys):
    out = gridhop(capsys, "contests").out
    assert "cq-wpx-rtty    CQ WPX RTTY, rules of 2009, 2010, 2023, 2026" in out and "limited-rover" in out


def test_lookup(capsys):
    unknown = {"name": None, "locator": None, "bands": [], "qsos": 0}
    assert json.loads(gridhop(capsys, "lookup", "pa/n8bjq", "G4XX/MM", "--json").out) == [
        {"call": "PA/N8BJQ", "prefix": "PA0", "country": "Netherlands", "continent": "EU", **unknown},
        {"call": "G4XX/MM", "prefix": "G4", "country": None, "continent": None, **unknown},
    ]


@pytest.mark.parametrize(("release", "country"), [("20990101", "Newland"), ("19990101", "Netherlands")])
def test_the_users_country_file_wins_if_it_is_newer(own_folders, release, country):
    (own_folders / "cty.dat").write_text(f"Newland: 14: 27: EU: 52: -5: -1: PA:\r\n PA,=VER{release};\r\n")
    assert country in terminal.gridhop("lookup", "PA1AA").stdout


def test_doctor_says_what_works_and_what_to_fix(capsys, tmp_path):
    with Rigctld() as rig:
        result = gridhop(
            capsys,
            *("doctor", "--rig", rig.address, "--rotator", free_port(), "--gps", f"gpsd://127.0.0.1:{free_port()}"),
            *("--backup-folder", tmp_path / "stick"),
        )
    lines = {line.split()[1]: line for line in result.out.splitlines()[1:]}
    assert {name for name, line in lines.items() if line.startswith("FIX")} == {"rotator", "GPS", "backups"}
    assert {"logs", "clock", "rig"} <= set(lines) and "start rotctld" in lines["rotator"] and result.status == 1


def test_doctor_has_a_verdict_for_each_rig_and_runs_no_relay_program(own_folders, capsys):
    program = [sys.executable, "-c", "import sys; open(sys.argv[1], 'w')", str(own_folders / "ran")]
    with Rigctld() as rig:
        rigs = TWO_RIGS.format(rig.address, free_port(), "432")
        (own_folders / "settings.toml").write_text(f"[devices]\non_band_change = {json.dumps(program)}\n{rigs}")
        result = gridhop(capsys, "doctor", "--gps", "none")
        assert "ok   rig 50   connected" in result.out and "FIX  rig 144  start rigctld" in result.out
        assert "ok   relays" in result.out and not (own_folders / "ran").exists()
        result = gridhop(capsys, "doctor", "--gps", "none", "--rig", rig.address)
        assert result.status == 0 and "ok   rig      connected" in result.out


def test_doctor_is_content_with_a_good_fix(capsys):
    result = gridhop(capsys, "doctor", "--gps", f"replay:{ROOT / 'examples' / 'drive.nmea'}@20")
    assert result.status == 0 and "3D fix in FN31" in result.out


def test_the_example_settings_are_valid_and_flags_override_them(own_folders):
    text = (ROOT / "examples" / "settings.toml").read_text().replace("\n#: ", "\n")
    (own_folders / "settings.toml").write_text(text, "utf-8-sig")
    settings = load_settings(Namespace(rig="none", rotator="4999"))
    equipment = settings.equipment
    assert (equipment.rig, equipment.rotator) == (None, Address("127.0.0.1", 4999))
    assert equipment.transverters["23cm"] == 1_152_000_000 and equipment.messages["run"][0] == "CQ {MYCALL} {GRID}"
    assert (settings.call, settings.headers["LOCATION"], settings.look.keys["f9"]) == ("K1ABC/R", "CT", "needed")


@pytest.mark.parametrize(
    ("more", "pins", "delays"), [("", 0b0101, (0, 0)), ("[winkeyer]\nkey_port = 2\nlead_in_ms = 50", 0b1001, (5, 0))]
)
def test_settings_with_or_without_a_winkeyer_table_reach_the_keyer(own_folders, tmp_path, capsys, more, pins, delays):
    with WinKeyerStandIn(tmp_path) as keyer:
        (own_folders / "settings.toml").write_text(f'[devices]\nwinkeyer = "{keyer.device}"\nwpm = 30\n{more}')
        assert "ok   keyer" in gridhop(capsys, "doctor", "--gps", "none").out
        wait_for(lambda: keyer.wpm == 30)
    assert (keyer.settings[0x09], keyer.settings[0x04]) == ((pins,), delays)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[devices]\nrigg = 1", "devices.rigg: unknown key"),
        ('[devices]\ngps = "usb"', "devices.gps: expected gpsd://"),
        ('[messages.run]\nf1 = "{ME}"', "messages.run.f1: expected a message"),
        ('[keys]\nw = "wipe"', "keys.w: expected a key that isn't needed for typing"),
        ('[keys]\nf9 = "frob"', "keys.f9: expected a command"),
        ('[transverters]\n"23cm" = 5000', "transverters.23cm: expected a band and its offset"),
        ("[winkeyer]\nlead_in_ms = 300", "winkeyer.lead_in_ms: expected a whole number from 0 to 250"),
        ('[[rigs]]\naddress = "1"', "rigs[1].bands: expected its bands"),
        ('[[rigs]]\naddress = "1"\nbands = ["144.2"]', "rigs[1].bands: expected its bands"),
        (TWO_RIGS.format(1, 1, "432"), "rigs[2].address: expected one that no other rig has"),
        (TWO_RIGS.format(1, 2, "6m"), "rigs[2].bands: expected bands that no other rig has, but 50 is also at"),
        ('[devices]\nrig = "3"\n' + TWO_RIGS.format(1, 2, "432"), "devices.rig: expected nothing beside [[rigs]]"),
        ('[screen]\ntheme = "pink"', "screen.theme: expected one of dark, sunlight, night"),
    ],
)
def test_a_mistake_in_the_settings_is_named(own_folders, capsys, text, message):
    (own_folders / "settings.toml").write_text(text)
    assert f"settings.toml: {message}" in gridhop(capsys, "doctor", "--gps", "none").err
