"""Whatever order a QSO's words come in, that QSO is logged. Whatever words come, no call is made up."""

import random
import string

import pytest

from gridhop.contests.catalogue import all_contests
from gridhop.contests.rulebook.exchange import Kind

# Written out here, from the sponsors' lists, and not asked of the rules files.
COUNTIES = {"YO2": "TM", "YO4": "CT", "YO5": "CJ", "YO6": "BV", "YO7": "DJ", "YO8": "IS", "YO9": "PH"}
DEPARTMENTS = ("MA", "RO", "SA", "CO", "FS")
STATIONS = {"bucuresti": ("YO3AAA", "--code", "XA"), "rcu-am": ("CX1AA",), "cq-wpx-rtty": ("K1ABC",)}
CONTESTS = [contest.id for contest in all_contests()[0] if contest.rules().is_contest]
BY_DISTANCE = [
    name for name in CONTESTS if name.startswith("iaru-r1") or name in ("arrl-222", "arrl-10g", "nac", "vkv-pa")
]
STATIONS |= dict.fromkeys(BY_DISTANCE, ("K1ABC/R", "--grid", "FN31PR"))


@pytest.fixture(params=CONTESTS)
def station(request, operate):
    return operate(request.param, *STATIONS.get(request.param, ("K1ABC/R", "--grid", "FN31"))), request.param


def letters(pick, count, among=string.ascii_uppercase):
    return "".join(pick.choices(among, k=count))


def a_call(pick, contest):
    starts = {"bucuresti": list(COUNTIES), "rcu-am": ["CX2", "CX5", "CX7"]}.get(contest)
    start = pick.choice(starts or ["W1", "K2", "N3", "AA4", "KB1", "VE3", "9A1", "DL1", "G4", "2E0", "4X6"])
    return start + letters(pick, pick.randint(2, 3))


def a_value(pick, kind, contest, call):
    """As typed, and as stored."""
    if kind is Kind.GRID:
        grid = letters(pick, 1, "EF") + letters(pick, 1, "MN") + letters(pick, 2, string.digits)
        grid += letters(pick, 2, string.ascii_uppercase[:24]) if contest in BY_DISTANCE else ""
        return grid, grid
    if kind is Kind.CODE:
        code = COUNTIES[call[:3]] if contest == "bucuresti" else pick.choice(DEPARTMENTS)
        return code, code
    serial = pick.choice([number for number in range(1, 300) if not 30 < number < 60])  # 59 alone could be either
    return pick.choice([f"{serial:03}", str(serial)]), str(serial)


def test_a_qso_is_logged_as_heard_in_any_order_that_is_not_ambiguous(station):
    (operator, contest), pick = station, random.Random(11)
    rules = operator.session.rules
    report = "59" if operator.session.tuner.mode in ("SSB", "AM", "FM") else "599"
    for _ in range(60):
        call, kinds = a_call(pick, contest), {each.name: each.kind for each in rules.exchange}
        values = {name: a_value(pick, kind, contest, call) for name, kind in kinds.items() if kind is not Kind.REPORT}
        words = [call, *(typed for typed, _ in values.values()), *[report] * pick.randint(0, 1)]
        pick.shuffle(words)
        if words[0].isdigit() and words[0] != report and "serial" in values:
            words[0] = words[0].zfill(4)  # first of all, 20 or 160 is an order to change band
        if words[0] in ("PH", "CW"):
            words.append(words.pop(0))
        if pick.random() < 0.4:
            name = pick.choice(["call", *(name for name in values if kinds[name] is not Kind.CODE)])
            right = call if name == "call" else values[name][0]
            wrong = call[:-1] + "Q" if name == "call" else a_value(pick, kinds[name], contest, call)[0].zfill(4)
            words.insert(pick.randint(0, [word.lstrip("0") for word in words].index(right.lstrip("0"))), wrong)
        typed = "".join(word + " " * pick.choice([1, 1, 1, 2, 3]) for word in words)
        typed = " " * pick.choice([0, 0, 1]) + (typed.rstrip() if pick.random() < 0.7 else typed)
        before = len(operator.qsos)
        operator.type(f"{typed.lower()}\n")
        assert len(operator.qsos) == before + 1, f"{typed}\n{operator.text}"
        qso = operator.qsos[-1]
        stored = {name: qso.received.get(name) for name in values}
        assert (qso.call, stored) == (call, {name: value for name, (_, value) in values.items()}), typed
        assert qso.received.get("report", report) == report, typed


def test_a_logged_call_is_always_one_of_the_words(station):
    (operator, contest), pick = station, random.Random(12)
    makers = [
        *[lambda: a_call(pick, contest)] * 3,
        *[lambda kind=kind: a_value(pick, kind, contest, "YO8")[0] for kind in (Kind.GRID, Kind.SERIAL, Kind.CODE)] * 2,
        lambda: pick.choice(
            ["59", "599", "5NN", "599001", "599-001", "144", "CW", "ROGER", "TU", "73", "GB75RD", "FN4"]
        ),
        lambda: pick.choice(["/R", "/P", "/7"]),
        lambda: letters(pick, pick.randint(1, 7), "AKNW0159"),
    ]
    logged = 0
    for _ in range(150):
        words = [pick.choice(makers)() for _ in range(pick.randint(1, 6))]
        before = len(operator.qsos)
        operator.type(" ".join(words) + pick.choice(["\n", "\n", ":force\n"]))
        if len(operator.qsos) > before:
            logged += 1
            call, slash, suffix = operator.qsos[-1].call.partition("/")
            assert call in words and (not slash or slash + suffix in words), (words, operator.qsos[-1].call)
        operator.type("<escape><escape>")
    assert logged > 20
