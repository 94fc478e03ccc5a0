"""Made-up logs of ARRL 10 GHz and Up, and a plain recount from its rules that uses none of the scorer's code."""

import math
from datetime import UTC, datetime, timedelta

from gridhop.contests.qso import Qso

AUGUST, SEPTEMBER = datetime(2026, 8, 15, 9, tzinfo=UTC), datetime(2026, 9, 19, 9, tzinfo=UTC)
FACTORS = {"3cm": 1, "1.25cm": 2, "6mm": 3, "4mm": 4, "2.5mm": 5, "submm": 5}


def km_between(one, other):
    """By the chord between the two centres."""

    def on_the_globe(locator):
        a, b, c, d, e, f = (int(each) if each.isdigit() else ord(each) - ord("A") for each in locator)
        lon, lat = math.radians(a * 20 + c * 2 + (e + 0.5) / 12 - 180), math.radians(b * 10 + d + (f + 0.5) / 24 - 90)
        return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)

    return 2 * 6371 * math.asin(math.dist(on_the_globe(one), on_the_globe(other)) / 2)


def recount(qsos, only_10g=False):
    counted, total = [], 0
    for qso in sorted(qsos, key=lambda qso: qso.time):
        who, mine, theirs = (qso.call.split("/")[0], qso.band), qso.sent["grid"], qso.received["grid"]
        is_on = any(start <= qso.time < start + timedelta(hours=47) for start in (AUGUST, SEPTEMBER))
        if qso.excluded or not is_on or len(theirs) != 6 or (only_10g and qso.band != "3cm"):
            continue
        before = [(here, there) for other, here, there in counted if other == who]
        if all(km_between(here, mine) >= 16 or km_between(there, theirs) >= 16 for here, there in before):
            total += max(1, int(km_between(mine, theirs) + 0.5)) * FACTORS[qso.band] + (0 if before else 100)
            counted.append((who, mine, theirs))
    return total


def made_up_locator(chance):
    """Around the corner of four squares, so close that many moves are just too short."""
    east, north = chance.choice(["3W", "3X", "4A", "4B"]), chance.choice(["1V", "1W", "1X", "2A", "2B", "2C"])
    return f"FN{east[0]}{north[0]}{east[1]}{north[1]}"


def made_up_qso(chance):
    time = chance.choice([AUGUST, SEPTEMBER]) + timedelta(minutes=chance.randrange(-300, 47 * 60 + 300))
    band = chance.choice(["3cm"] * 8 + list(FACTORS))
    call = chance.choice(["W1XX", "W1XX/R", "K2YY", "K2YY/1", "N1ZZ"])
    mine, theirs = made_up_locator(chance), made_up_locator(chance)[: chance.choice([6] * 15 + [4])]
    return Qso(time, band, chance.choice(["CW", "SSB"]), call, {"grid": mine}, {"grid": theirs}, "K1ABC")


def made_up_qsos(chance, count):
    return sorted((made_up_qso(chance) for _ in range(count)), key=lambda qso: qso.time)
