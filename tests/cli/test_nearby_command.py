"""gridhop nearby."""

from datetime import date

import pytest

from gridhop.gps.locator import Position
from gridhop.places.index import index_path
from gridhop.places.place import Place
from support.lists import install_places
from support.log_files import gridhop
from support.machine import ROOT

# The middle of FN31 is 41.5 N, 73 W, and a tenth of a degree of latitude is 11,119 m.
PLACES = (
    Place("sota", "W1/AA-001", "North Hill", Position(41.7, -73), 2, 610),
    Place("sota", "W1/AA-002", "Former Hill", Position(41.5, -73), 1, 300, valid_to=date(2020, 1, 1)),
    Place("sota", "VK2/AA-001", "South Hill", Position(-33.5, 151), 1, 100),
    Place("pota", "US-0001", "Long Trail", Position(41.4, -73), areas=("US-CT", "US-MA", "US-NH", "US-VT")),
)


@pytest.fixture
def nearby(capsys, own_folders):
    (own_folders / "settings.toml").write_text('[devices]\ngps = "none"\n')
    install_places(*PLACES)
    return lambda *words: gridhop(capsys, "nearby", *words)


def test_the_nearest_of_each_list_in_order_of_distance(nearby):
    assert nearby("fn31", "--count", "1").out.splitlines() == [
        "From the middle of FN31, 41.5000 N 73.0000 W",
        "    11 km 180°  POTA  US-0001     Long Trail (US-CT, US-MA, 2 more)",
        "    22 km 000°  SOTA  W1/AA-001   North Hill (610 m, 2 points)",
    ]


def test_miles_and_feet_follow_the_settings(nearby, own_folders):
    (own_folders / "settings.toml").write_text('[screen]\nunits = "miles"\n')
    assert "14 mi 000°  SOTA  W1/AA-001   North Hill (2,001 ft, 2 points)" in nearby("FN31").out


def test_json(nearby):
    assert nearby("41.5,-73", "--json", "--only", "sota", "--count", "1").json == [
        {
            "programme": "sota",
            "reference": "W1/AA-001",
            "name": "North Hill",
            "distance_m": 22_239,
            "bearing_deg": 0,
            "lat": 41.7,
            "lon": -73,
            "points": 2,
            "height_m": 610,
            "areas": [],
        }
    ]


@pytest.mark.parametrize("where", ["-33.6,151", "-33.6, 151", "-33.6 151", "33.6000 S 151.0000 E", "33.6°s,151°e"])
def test_a_position_may_be_typed_in_several_ways(nearby, where):
    first = nearby(*where.split(), "--json").json[0]
    assert (first["reference"], first["distance_m"]) == ("VK2/AA-001", 11_119)


def test_by_default_it_asks_the_gps_of_the_flag_or_the_settings(nearby, own_folders):
    replay = f"replay:{ROOT / 'examples' / 'drive.nmea'}"
    assert nearby("--gps", replay).out.startswith("From the GPS in FN31")
    (own_folders / "settings.toml").write_text(f"[devices]\ngps = '{replay}'\n")
    assert nearby().out.startswith("From the GPS in FN31")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "No GPS is in use"),
        ("ZZ99", "not a grid"),
        ("151,-33.6", "latitude comes first"),
        ("41,5,-73,2", "degrees such as"),
        ("41.5", "degrees such as"),
        ("-33S,151E", "degrees such as"),
        ("FN31 --count 0", "from 1 to 1,000"),
        ("FN31 --only wwff", "WWFF list is not downloaded"),
    ],
)
def test_a_refusal_is_one_line(nearby, words, cause):
    result = nearby(*words.split())
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1) and cause in result.err


def test_a_gps_that_gives_no_fix_is_not_waited_for_for_ever(nearby, tmp_path, monkeypatch):
    monkeypatch.setattr("gridhop.cli.nearby._GPS_WAIT_S", 0.2)
    assert "gridhop nearby FN31PR" in nearby("--gps", f"serial:{tmp_path / 'unplugged'}").err


def test_a_damaged_list_is_named_and_without_lists_it_says_what_to_do(nearby):
    index_path("sota").write_text("?")
    result = nearby("FN31")
    assert "SOTA list is damaged" in result.err and "US-0001" in result.out and result.status == 0
    index_path("sota").unlink()
    index_path("pota").unlink()
    assert "no summit or park lists yet: run gridhop update" in nearby("FN31").err
