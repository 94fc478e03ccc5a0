"""The operator's hand against a rig's late answers, reading by reading."""

import pytest

from gridhop.radio.dial import DialFollower
from gridhop.radio.transverters import Transverters

CALLING_KHZ = {"6m": 50_125, "2m": 144_200, "70cm": 432_100}


def bands_after(story, transverters=None):
    """On 144.200, then a second for each step: a band is typed, a number is read in kHz, and None is a lost link."""
    follower, bands = DialFollower(transverters or Transverters({})), []
    follower.choose("2m")
    last_khz = 144_200
    for second, step in enumerate([144_200, *story]):
        if isinstance(step, str):
            follower.choose(step)
            follower.ordered(CALLING_KHZ[step] * 1000, last_khz * 1000, second)
        else:
            last_khz = step or last_khz
            follower.read(step * 1000, second) if step else follower.lose()
        bands += [follower.band] * (follower.band not in bands[-1:])
    return " ".join(bands)


@pytest.mark.parametrize(
    ("story", "bands"),
    [
        pytest.param([50_125, 50_125], "2m 6m", id="the band switch"),
        pytest.param([162_550, 162_550, 432_100, 432_105], "2m 70cm", id="by way of the weather"),
        pytest.param([432_100, 144_200, 432_100, 144_200], "2m", id="glimpses of the other VFO"),
        pytest.param(["70cm", 144_200, 144_210, 144_220, 50_125, 50_125], "2m 70cm", id="it never went"),
        pytest.param(["70cm", 432_100, *[144_200] * 9, 144_230, 144_230], "2m 70cm", id="only the cache went"),
        pytest.param(["70cm", *[432_100] * 5, 144_200, 144_200], "2m 70cm 2m", id="it went, and was switched back"),
        pytest.param(["6m", "2m", *[144_200] * 60, 50_125, 50_125, 144_200], "2m 6m 2m", id="a minute late"),
        pytest.param([None, 50_125, 50_125], "2m", id="switched on elsewhere"),
        pytest.param([None, 50_125, 50_130, 50_130], "2m 6m", id="and then turned"),
    ],
)
def test_only_a_hand_on_the_dial_changes_the_band(story, bands):
    assert bands_after(story) == bands


def test_an_if_means_its_one_transverter_but_never_a_guess_between_two():
    offsets = {"1.25m": 194_000_000, "70cm": 404_000_000}
    assert bands_after([28_100, 28_100], Transverters(offsets, ["2m", "1.25m"])) == "2m 1.25m"
    assert bands_after([28_100, 28_100], Transverters(offsets, ["2m", "1.25m", "70cm"])) == "2m"
