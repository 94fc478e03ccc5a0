"""References, and how each programme counts. The counts are worked out by hand from the programmes' rules."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridhop.contests.amateur import references
from gridhop.contests.amateur.bands import BANDS
from gridhop.contests.amateur.references import parse_references, plain_reference, programme_of
from gridhop.contests.catalogue import find_contest
from gridhop.contests.log import Entry, Log
from gridhop.contests.qso import Qso
from gridhop.contests.scorer import score
from gridhop.contests.scoring.activations import Activations
from gridhop.errors import GridhopError

NOON = datetime(2026, 7, 4, 12, tzinfo=UTC)
SUMMIT, PARK, RESERVE = "W1/HA-001", "US-0001", "KFF-0001"
ALL = (SUMMIT, PARK, RESERVE)


def qso(call="W1XX", band="20m", mode="CW", hours=0, theirs="", mine=ALL, **received):
    received |= {"references": theirs} if theirs else {}
    return Qso(NOON + timedelta(hours=hours), band, mode, call, {"references": " ".join(mine)}, received, "K1ABC")


@pytest.mark.parametrize(
    ("text", "programme"),
    [
        *((text, "sota") for text in ("G/LD-001", "w7a/mn-001", "3Y/BV-001")),
        *((text, "pota") for text in ("US-0001", "K-0001", "US-10001", "9A-0001")),
        *((text, "wwff") for text in ("KFF-0001", "DLFF-0002", "9AFF-0001")),
        *((text, None) for text in ("", "W1XX", "599-0001", "US-001", "G/LD-1", "US-0001X", "US-٠٠٠١", "US-0001\n")),
    ],
)
def test_a_reference_is_told_by_its_shape(text, programme):
    assert getattr(programme_of(text), "id", None) == programme


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        *(
            ("HB/BE-1", "HB/BE-001"),
            ("hb/be-12", "HB/BE-012"),
            ("g/ld001", "G/LD-001"),
            ("W7A/MN\u20131", "W7A/MN-001"),
        ),
        *(("US1234", "US-1234"), ("us10001", "US-10001"), ("kff0001", "KFF-0001"), ("9AFF0001", "9AFF-0001")),
        *(("K-0001", "US-0001"), ("G-0597", "GB-0597"), ("VE-0001", "VE-0001"), ("KFF-0001", "KFF-0001")),
    ],
)
def test_a_reference_has_one_stored_form(text, stored):
    assert plain_reference(text) == plain_reference(stored) == stored
    assert parse_references([text, stored]) == (stored,)


NO_REFERENCES = """
    599-1234 5NN-1234 5NN1234 5NN/TU001 FN42 FN42-0001 JO22001 FR12001 W1XX W1XX-0001 W1FF5991 DL2025 K1234 OE/DL1XX
    OE/DL1 OE/DL25 G/LD-0 G/LD-00 G/LD000 G/LD-0001 US-00 US-123 US123 KFF-1 1234 -10 US-\u0661234
"""


@pytest.mark.parametrize("text", NO_REFERENCES.split())
def test_other_words_and_unfinished_ones_are_no_references(text):
    assert plain_reference(text) == ""


@given(st.from_regex(r"([A-Z0-9]{1,3}/)?[A-Z0-9]?[A-Z][0-9]{1,4}[A-Z]{1,4}(/[A-Z0-9]{1,3})?", fullmatch=True))
def test_no_call_is_a_reference(call):
    assert plain_reference(call) == ""


def test_a_park_that_was_stored_in_its_old_form_is_the_same_park():
    qsos = [qso(mine=["K-0001"], theirs="K-0002"), qso(mine=[PARK], theirs="US-0002"), qso("N2YY", mine=["K-0001"])]
    assert [(each.reference, each.qsos) for each in Activations(qsos).all] == [(PARK, 2)]


def test_references_are_tidied_and_kept_once():
    assert parse_references(["us-0001,US\u20130002", "g/ld-001", "US-0001"]) == ("US-0001", "US-0002", "G/LD-001")
    assert parse_references([]) == ()


@pytest.mark.parametrize(
    ("words", "place", "message"),
    [
        (["US-1"], "", '"US-1" is not a summit or park: write it as G/LD-001'),
        (["G/LD-001", "G/LD-002"], "", "only one SOTA summit counts at a time: choose G/LD-001 or G/LD-002"),
        (["KFF-0001", "US-0001", "KFF-0002"], "", "only one WWFF park"),
        (["US-0001"], "summit", "US-0001 is a park, not a summit"),
        ([f"US-{number:04}" for number in range(21)], "", "limit of 20"),
    ],
)
def test_impossible_references_are_refused(words, place, message):
    with pytest.raises(GridhopError, match=message):
        parse_references(words, place)


@pytest.mark.parametrize(
    ("second", "raised"),
    [
        (qso(), ()),
        *((qso(call), ()) for call in ("W1XX/P", "W1XX/A", "W1XX/4", "VE3/W1XX", "W1XX/VP2V")),
        (qso(hours=1.99), ()),
        (qso(hours=2), (SUMMIT,)),
        (replace(qso(), operator="N1XYZ"), ALL),
        (replace(qso(), operator="K1ABC/P"), ()),
        (replace(qso(), operator="BOB"), ()),
        (replace(qso("N1XYZ/P"), operator="N1XYZ"), ()),
        (replace(qso(), sent={**qso().sent, "my_state": "TN"}), (PARK,)),
        (qso("N2YY"), ALL),
        (qso(band="40m"), (PARK, RESERVE)),
        (qso(mode="SSB"), (PARK, RESERVE)),
        (qso(theirs="US-0002"), (PARK,)),
        (qso(theirs="KFF-0002 W2/GC-001"), (RESERVE,)),
        (qso(hours=12), ALL),
        (qso(mine=["US-0002", PARK]), ("US-0002",)),
        (qso("N2YY", prop_mode="SAT"), ALL),
        (qso("N2YY", prop_mode="RPT"), ()),
        (qso("N2YY", prop_mode="ES"), ALL),
        (qso("K1ABC/P"), ()),
        (qso(""), ()),
    ],
)
def test_what_counts_again(second, raised):
    assert Activations([qso()]).adds_to(second) == raised


def test_a_station_in_two_parks_is_two_qsos_for_pota_and_one_for_the_others():
    activations = Activations([qso(theirs="US-0002 US-0003")])
    assert [activations.counts(reference, NOON, "K1ABC").qsos for reference in ALL] == [1, 2, 1]


def test_midnight_ends_the_day_for_pota_alone():
    activations = Activations(qso(f"W1X{chr(65 + number)}", hours=11 + (number >= 9)) for number in range(13))
    assert [(each.reference, each.date.day, each.qsos, each.needed, each.valid) for each in activations.all] == [
        (SUMMIT, 4, 13, 4, True),
        (PARK, 4, 9, 10, False),
        (RESERVE, 4, 13, 44, False),
        (PARK, 5, 4, 10, False),
    ]
    assert [activations.counts(reference, NOON + timedelta(days=2), "K1ABC").qsos for reference in ALL] == [0, 0, 13]


@given(st.lists(st.integers(0, 900), min_size=1, max_size=12))
def test_a_stay_ends_at_each_gap_of_two_hours(minutes):
    qsos = [qso(f"W1X{chr(65 + at)}", hours=minute / 60, mine=[SUMMIT]) for at, minute in enumerate(minutes)]
    sizes = [1]
    for earlier, later in pairwise(sorted(minutes)):
        sizes = [*sizes, 1] if later - earlier >= 120 else [*sizes[:-1], sizes[-1] + 1]
    assert [each.qsos for each in Activations(qsos).all] == sizes


def test_a_club_gets_all_its_operators_qsos_in_pota_but_a_host_not_a_guests():
    worked = [("N1XYZ", "W1XX"), ("N2YY", "W1XX"), ("N2YY", "W2XX"), ("N1XYZ", "W3XX")]
    qsos = [replace(qso(call, mine=[SUMMIT, PARK]), operator=operator) for operator, call in worked]
    each_one = [(place, operator, 2) for place in (SUMMIT, PARK) for operator in ("N1XYZ", "N2YY")]
    assert [(each.reference, each.operator, each.qsos) for each in Activations(qsos).all] == [
        *each_one,
        (PARK, "K1ABC", 3),
    ]
    with_host = Activations([*qsos, qso("W4XX", mine=[PARK])])
    assert [(each.reference, each.operator, each.qsos) for each in with_host.all] == [*each_one, (PARK, "K1ABC", 1)]


QSOS = st.builds(
    qso,
    st.sampled_from(["W1XX", "W1XX/P", "N2YY"]),
    st.sampled_from(["20m", "2m"]),
    st.sampled_from(["CW", "SSB"]),
    st.sampled_from([0, 1.5, 3, 4.5, 11.5, 13]),
    st.sampled_from(["", "US-0002", "US-0002 US-0003 KFF-0002"]),
    st.lists(st.sampled_from(ALL), unique=True),
)


@given(st.lists(QSOS, max_size=12))
def test_the_preview_is_what_happens_and_order_does_not_matter(qsos):
    activations = Activations()
    for each in qsos:
        before = {reference: activations.counts(reference, each.time, "K1ABC").qsos for reference in ALL}
        promised = activations.adds_to(each)
        activations.add(each)
        assert set(promised) == {ref for ref in ALL if activations.counts(ref, each.time, "K1ABC").qsos > before[ref]}
    assert set(activations.all) == set(Activations(reversed(qsos)).all)


def test_the_portable_log_takes_any_qso_with_a_call_at_any_time_and_again():
    rules = find_contest("portable").rules()
    qsos = [qso(band=band) for band in BANDS]
    qsos += [qso(mode=mode, hours=hours) for mode in ("FT8", "OLIVIA", "C4FM", "AM", "PH") for hours in (-99_999, 9)]
    scorer = score(Log(rules, Entry("K1ABC", rules.default_category, 2026), [*qsos, qso()]))
    assert {verdict.status for _, verdict in scorer.scored} == {"ok"} and scorer.score == 0
    assert not rules.is_contest and scorer.terms.rover
    assert [rules.field("grid").parse(grid, "W1XX") for grid in ("fn42", "fn42ab")] == ["FN42", "FN42AB"]


def test_threads_that_meet_their_first_reference_together_agree_on_the_programmes(monkeypatch):
    """The logbook's thread and the screen's do so as a log opens."""
    read, inside = references.read_toml, threading.Barrier(2)

    def read_together(path):
        with suppress(threading.BrokenBarrierError):  # as it should be: the other is kept out
            inside.wait(0.2)
        return read(path)

    monkeypatch.setattr(references, "read_toml", read_together)
    monkeypatch.setattr(references, "_read_programmes", cache(references._read_programmes.__wrapped__))
    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(lambda _: references.programmes()["pota"], range(2))
    assert one is other
