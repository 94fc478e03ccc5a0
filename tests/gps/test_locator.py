import math
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gridhop.errors import GridhopError
from gridhop.gps.lines import distance_outside_m, line_ahead, nearest_corner, nearest_line
from gridhop.gps.locator import Position, checked_position, parse_grid, square_at
from support.places import place


def floor_square(lat, lon):
    column, row = math.floor((Fraction(lon) + 180) / 2), math.floor(Fraction(lat) + 90)
    return f"{chr(65 + column // 10)}{chr(65 + row // 10)}{column % 10}{row % 10}"


beside_a_line = st.floats(0.00001, 0.01) | st.floats(-0.01, -0.00001) | st.floats(0.01, 0.99)  # from 1 m away


@settings(max_examples=1000)
@given(st.integers(-89, 89), st.integers(-89, 89), beside_a_line, beside_a_line)
@example(42, -36, 0, 0)
def test_the_square_is_plain_floor_arithmetic(row, column, north, east):
    lat, lon = row + north, 2 * column + east
    assert square_at(Position(lat, lon)) == floor_square(lat, lon)


def test_220_m_short_of_the_line_is_still_this_side():
    assert square_at(Position(41.998, -72.5)) == "FN31"


@pytest.mark.parametrize(("lat", "lon", "grid"), [(90, 1, "JR09"), (-90, 1, "JA00"), (10.5, 180, "AK00")])
def test_the_edges_of_the_map_have_grids(lat, lon, grid):
    assert square_at(checked_position(lat, lon)) == grid


@pytest.mark.parametrize(("lat", "lon"), [(10, 280), (91, 0), (math.nan, 1), (1, math.nan), (math.inf, 1), (0, 0)])
def test_impossible_numbers_are_no_position(lat, lon):
    assert checked_position(lat, lon) is None


@pytest.mark.parametrize(("typed", "reason"), [("1234", "A to R"), ("FN31zz", "A to X"), ("ZZ00", "A to R")])
def test_a_bad_grid_is_refused_with_the_reason(typed, reason):
    with pytest.raises(GridhopError, match=reason):
        parse_grid(typed)


@pytest.mark.parametrize(
    ("position", "grid", "distance_m", "bearing_deg"),
    [
        (place(-200), "FN32", 200, 0),
        (place(200), "FN31", 200, 180),
        (place(-900, -300), "FN41", 300, 90),
        (Position(0.5, -179.99), "RJ90", 1112, 270),
    ],
)
def test_the_nearest_line(position, grid, distance_m, bearing_deg):
    line = nearest_line(position)
    assert (line.grid, line.distance_m, line.bearing_deg) == (grid, pytest.approx(distance_m, abs=1), bearing_deg)


@pytest.mark.parametrize(
    ("heading_deg", "grid", "distance_m"),
    [(0, "FN32", 1000), (60, "FN32", 2000), (300, "FN32", 2000), (90, "FN41", 3000), (180, "FN30", 110_195)],
)
def test_the_line_ahead(heading_deg, grid, distance_m):
    line = line_ahead(place(-1000, -3000), heading_deg)
    assert (line.grid, line.distance_m) == (grid, pytest.approx(distance_m, abs=1))


def test_nothing_lies_beyond_a_pole():
    assert line_ahead(Position(89.9, 1), 0) is None
    assert nearest_corner(Position(89.9, 0.5)).grids == ("JR09", "IR99", "JR08", "IR98")


def test_the_nearest_corner():
    corner = nearest_corner(place(-400, -300))
    assert corner.grids == ("FN31", "FN41", "FN32", "FN42")
    assert (corner.distance_m, corner.bearing_deg) == pytest.approx((500, 36.9), abs=0.1)


def test_distance_outside_a_grid():
    assert distance_outside_m("FN31", place(-1)) == 0
    assert distance_outside_m("FN31", place(400, 300)) == pytest.approx(500, abs=0.1)


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_everywhere_is_within_half_a_degree_of_another_grid(lat, lon):
    line = nearest_line(Position(lat, lon))
    assert line.grid != square_at(Position(lat, lon))
    assert 0 <= line.distance_m <= 55_598
