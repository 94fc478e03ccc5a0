import re

import pytest

from gridhop.formats.reading import Hints, read_log
from gridhop.logbook.merge import plan_import
from support.machine import real_data


@pytest.mark.parametrize(
    ("folder", "contest", "files"),
    [
        ("cabrillo/vhf", None, 5),
        ("cabrillo/wpx-rtty", None, 2),
        ("cabrillo/wpx-large", "cq-wpx-rtty", 2),
        ("cabrillo/romania-2024", "bucuresti", 57),
        ("adif", "arrl-vhf-jan", 7),
    ],
)
def test_every_real_file_is_read_with_all_its_qsos(folder, contest, files):
    paths = sorted(real_data(folder).iterdir())
    marks = {path.name: len(re.findall(rb"(?im)^ *(?:X-)?QSO:|<eor>", path.read_bytes())) for path in paths}
    assert len(paths) == files
    readings = [read_log(path, Hints(contest)) for path in paths]
    assert {each.name: len(each.log.qsos) + sum(each.left_out.values()) for each in readings} == marks


def test_the_adif_and_cabrillo_twins_agree():
    cabrillo = read_log(real_data("cabrillo/vhf/2023-jan-VA2IW.cbr")).log
    adif = read_log(real_data("adif/va2iw-2023-jan-vhf.adi")).log
    assert adif.rules is cabrillo.rules
    assert [(q.time, q.band, q.call) for q in adif.qsos] == [(q.time, q.band, q.call) for q in cabrillo.qsos]
    plan = plan_import(cabrillo, adif.qsos)
    assert (plan.add, plan.known) == ((), 73)
