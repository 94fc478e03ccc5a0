"""What the outing page is made from: stops, the route, distances and the maps' frames."""

from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridhop.formats.html.framing import views_of
from gridhop.formats.html.maps import stations_map
from gridhop.formats.html.markup import tag
from gridhop.formats.html.outing import outing_of
from gridhop.formats.html.view import great_circle
from gridhop.formats.html.wording import days
from gridhop.formats.html.writer import write_html
from gridhop.gps.fix import Fix
from gridhop.gps.locator import Position, centre_of
from support.log_files import ROVER, VHF, WPX, cabrillo, gridhop, log_of, saved, with_qso

START = datetime(2026, 7, 4, 18, tzinfo=UTC)
LOCATORS = st.from_regex(r"[A-Q][A-R][0-9]{2}([A-X]{2})?", fullmatch=True)


def rove(*grids, headers=ROVER):
    """A QSO every ten minutes, each given as "own theirs"."""
    pairs = enumerate(each.split() for each in grids)
    times = (START + timedelta(minutes=10 * at) for at in range(len(grids)))
    lines = (f"50 PH {next(times):%F %H%M} K1ABC/R {own} W{at}XX {theirs}" for at, (own, theirs) in pairs)
    return log_of(headers, *lines)


def northward(minutes):
    """0.01 degrees, or 1.112 km, a minute from 41.9 N in FN31; FN32 begins at minute 10."""
    return [Fix(Position(41.9 + minute / 100, -72.5), START + timedelta(minutes=minute)) for minute in minutes]


def test_with_no_track_the_route_joins_the_middles_of_the_own_grids():
    outing = outing_of(rove("FN31 FN42", "FN31 FN43", "FN32 FN42", "FN31 FN20"))
    assert [(stop.locator, len(stop.contacts)) for stop in outing.stops] == [("FN31", 2), ("FN32", 1), ("FN31", 1)]
    [leg] = outing.route
    assert not leg.recorded and leg.positions == [Position(41.5, -73), Position(42.5, -73), Position(41.5, -73)]


def test_the_track_places_the_stops_and_a_gap_in_it_is_not_drawn_as_road():
    outing = outing_of(rove("FN31 FN42", "FN31 FN43", "FN32 FN42"), northward([*range(-3, 6), *range(18, 23)]))
    assert [stop.position.lat for stop in outing.stops] == pytest.approx([41.9, 42.1])
    assert [leg.recorded for leg in outing.route] == [True, False, True]
    assert [leg.length_m for leg in outing.route] == pytest.approx([8 * 1112, 13 * 1112, 4 * 1112], rel=0.001)


def test_a_second_hilltop_in_a_grid_is_a_stop_and_a_qso_on_the_way_is_not():
    log = rove(*["FN31 FN42"] * 8)
    for index, lat in enumerate([41.2, 41.2, 41.2, 41.3, 41.4, 41.5, 41.5, 41.5]):
        log = with_qso(log, index, position=Position(lat, -72.5))
    track = [
        Fix(Position(qso.position.lat + step / 100, -72.5), qso.time + timedelta(minutes=step))
        for qso in log.qsos[3:5]
        for step in (-1, 0, 1)
    ]
    stops = outing_of(log, track).stops
    assert [(stop.position.lat, len(stop.contacts), len(stop.parked)) for stop in stops] == [(41.2, 5, 3), (41.5, 3, 3)]


def test_the_last_qso_before_driving_off_was_made_parked():
    seconds_and_lats = (-130, 41.2), (-10, 41.2), (30, 41.2045), (50, 41.209)
    track = [Fix(Position(lat, -72.5), START + timedelta(seconds=seconds)) for seconds, lat in seconds_and_lats]
    assert len(outing_of(with_qso(rove("FN31 FN42"), 0, time=START), track).stops[0].parked) == 1


def test_one_qso_from_a_halt_far_away_is_a_stop():
    log = rove(*["FN31 FN42"] * 3)
    for index, lat in enumerate([41.2, 41.25, 41.8]):
        log = with_qso(log, index, position=Position(lat, -72.5))
    assert [len(stop.contacts) for stop in outing_of(log).stops] == [2, 1]


def test_a_grid_change_marks_the_way_where_there_is_no_track():
    [leg] = outing_of(
        rove("FN31 FN42", "FN32 FN42"), crossings=[Fix(Position(42, -72.1), START + timedelta(minutes=5))]
    ).route
    assert [position.lon for position in leg.positions] == [-73, -72.1, -73]


def test_the_track_before_the_contest_is_not_shown():
    at_home = Fix(Position(40.7, -74.2), START - timedelta(days=1))
    [leg] = outing_of(rove("FN31 FN42"), [at_home, *northward(range(3))]).route
    assert leg.positions[0] == Position(41.9, -72.5)


def test_a_fix_in_another_grid_does_not_move_the_stop_out_of_the_grid_that_was_sent():
    [stop] = outing_of(with_qso(rove("FN31 FN42"), 0, position=Position(44.2, -70.1))).stops
    assert stop.position == Position(41.5, -73) and not stop.by_gps


def test_a_parked_receivers_wandering_is_no_route():
    track = [Fix(Position(41.9 + at % 2 / 10_000, -72.5), START + timedelta(minutes=at)) for at in range(60)]
    assert not outing_of(rove("FN31 FN42"), track).has_moved


def test_distances_are_between_middles():
    # Along a meridian, at 111.195 km a degree: two degrees, and 23/24 of one.
    assert [each.km for each in outing_of(rove("FN31 FN33", "FN31AA FN31AX")).contacts] == [222, 107]


def test_one_far_station_gets_a_second_map_and_leaves_the_first_as_it_was():
    near = views_of(outing_of(rove("FN31 FN42", "FN32 FN20")))
    views = views_of(outing_of(rove("FN31 FN42", "FN32 FN20", "FN32 JN58")))
    assert near.far is None and views.stations == near.stations and views.far.shows(views.far.point(centre_of("JN58")))


def test_a_station_that_costs_the_map_little_stays_on_it():
    # 556 km north and south, and 778 km north: beyond 600 km, and beyond 2.5 times the median of 111 km.
    views = views_of(outing_of(rove("FN31 FN32", "FN31 FN30", "FN31 FN31", "FN31 FN36", "FN31 FM36", "FN31 FN38")))
    assert views.far is None and views.stations.shows(views.stations.point(centre_of("FN38")))


def test_a_rove_over_the_date_line_is_one_small_map():
    view = views_of(outing_of(rove("RH93 AH04", "AH03 RH82"))).stations
    assert view.bounds.east - view.bounds.west < 10
    assert view.point(centre_of("AH03"))[0] - view.point(centre_of("RH93"))[0] == pytest.approx(2 * view.scale)


def test_a_long_path_bends_towards_the_pole():
    # Between 45 N 45 W and 45 N 45 E, the top of the great circle is at atan(tan 45 / cos 45).
    path = great_circle(Position(45, -45), Position(45, 45))
    assert max(position.lat for position in path) == pytest.approx(54.74, abs=0.05)


@settings(max_examples=20)
@given(st.lists(st.tuples(LOCATORS, LOCATORS), min_size=1, max_size=4))
def test_anywhere_on_earth_every_stop_and_station_is_on_a_map(pairs):
    outing = outing_of(rove(*map(" ".join, pairs)))
    views = views_of(outing)
    widest = views.far or views.stations
    assert all(views.stations.shows(views.stations.point(stop.position)) for stop in outing.stops)
    drawn = ElementTree.fromstring(stations_map(outing, widest, ""))
    dots = [each for each in drawn.iter("circle") if "station" in each.get("class")]
    assert len(dots) == len({theirs for _, theirs in pairs})


@given(st.text(st.characters(categories="LNPS")))
def test_text_and_attributes_come_back_as_they_went_in(text):
    element = ElementTree.fromstring(tag("p", [text], title=text))
    assert (element.text or "", element.attrib, len(element)) == (text, {"title": text}, 0)


def test_dates_name_their_month_and_year_once():
    ends = [START, START + timedelta(days=1), START + timedelta(days=28)]
    expected = ["4 July 2026", "4–5 July 2026", "4 July – 1 August 2026"]
    assert [days(START, end) for end in ends] == expected


def test_a_fixed_station_has_no_route_and_its_address_stays_private():
    page = write_html(rove("FN31 FN42", headers=VHF), northward(range(9)))
    assert 'id="stations"' in page and 'id="route"' not in page and 'id="grids"' not in page and "@example" not in page


def test_a_contest_with_no_grids_is_refused_and_no_file_is_left(tmp_path, capsys):
    path = saved(tmp_path / "wpx.cbr", cabrillo(WPX, "14080 RY 2026-02-14 0100 K1ABC 599 1 DL1AA 599 1"))
    result = gridhop(capsys, "export", path, "--format", "html", "-o", tmp_path)
    assert result.status and "has no grids" in result.err and list(tmp_path.iterdir()) == [path]
