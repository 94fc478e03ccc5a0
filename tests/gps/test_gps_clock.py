from datetime import UTC, datetime, timedelta

import pytest

from gridhop.gps.clock import Clock
from gridhop.gps.fix import Fix, GpsState, Reading
from support.places import NOON, place

DAY = timedelta(days=1)
ROLLOVER = timedelta(weeks=1024)


class Pi:
    """A machine whose system clock is `error` ahead of the truth."""

    def __init__(self, error=timedelta(0), synchronised=False):
        self.error, self.synchronised = error, synchronised
        self.uptime_s, self.asleep_s = 100.0, 0.0
        self.clock = Clock(
            lambda: self.truth + self.error, lambda: self.uptime_s, lambda: self.synchronised, lambda: self.asleep_s
        )

    @property
    def truth(self):
        return NOON + timedelta(seconds=self.uptime_s + self.asleep_s)

    def hear(self, count, gps_error=timedelta(0), step_s=1.0):
        for _ in range(count):
            self.uptime_s += step_s
            self.clock.observe(Reading(GpsState.FIX, Fix(place(0), self.truth + gps_error), "", self.uptime_s))


@pytest.mark.parametrize("error_s", [2.5, -2.5, -3 * 86_400, 300 * 86_400])
def test_a_wrong_system_clock_gives_way_once_five_fixes_agree(error_s):
    pi = Pi(timedelta(seconds=error_s))
    pi.hear(4)
    assert (pi.clock.now(), pi.clock.offset_s) == (pi.truth + pi.error, 0)
    pi.hear(1)
    assert (pi.clock.now(), pi.clock.offset_s, pi.clock.question) == (pi.truth, -error_s, None)


@pytest.mark.parametrize(("error", "synchronised"), [(timedelta(seconds=1.9), False), (DAY, True), (900 * DAY, True)])
def test_a_close_or_synchronised_system_clock_is_used(error, synchronised):
    pi = Pi(error, synchronised)
    pi.hear(20)
    assert (pi.clock.now(), pi.clock.offset_s, pi.clock.question) == (pi.truth + error, 0, None)


@pytest.mark.parametrize("error", [timedelta(0), -3 * DAY])
@pytest.mark.parametrize("jump", [DAY, -DAY])
def test_gps_time_holds_through_loss_of_fix_and_a_jump_of_the_system_clock(error, jump):
    pi = Pi(error)
    pi.hear(5)
    pi.clock.observe(Reading(GpsState.NO_FIX, None, "", pi.uptime_s))
    pi.uptime_s += 3600
    pi.error += jump
    assert pi.clock.now() == pi.truth


def test_gps_time_holds_while_a_laptop_sleeps():
    pi = Pi(-DAY)
    pi.hear(5)
    pi.asleep_s += 3600
    assert pi.clock.now() == pi.truth


def test_the_system_clock_is_used_again_once_it_is_put_right():
    pi = Pi(-DAY)
    pi.hear(5)
    assert pi.clock.offset_s == 86_400
    pi.error = timedelta(seconds=0.4)
    assert (pi.clock.now(), pi.clock.offset_s) == (pi.truth + pi.error, 0)


@pytest.mark.parametrize("error", [-400 * DAY, datetime(1970, 1, 1, tzinfo=UTC) - NOON])
def test_over_a_year_waits_for_the_operator_who_is_asked_once(error):
    pi = Pi(error)
    pi.hear(20)
    assert (pi.clock.now(), pi.clock.question) == (pi.truth + error, -error)
    pi.clock.accept()
    pi.hear(20)
    assert (pi.clock.now(), pi.clock.question) == (pi.truth, None)


@pytest.mark.parametrize("error", [-3 * DAY, 3 * DAY, -20_000 * DAY])
@pytest.mark.parametrize("gps_error", [ROLLOVER, -ROLLOVER, 2 * ROLLOVER, -230 * DAY])  # the last is 29 November 2026
def test_a_date_that_is_not_credible_is_not_even_offered(error, gps_error):
    pi = Pi(error)
    pi.hear(20, gps_error)
    pi.clock.accept()
    assert (pi.clock.now(), pi.clock.question) == (pi.truth + error, None)
    assert pi.clock.disbelieved == pi.truth + gps_error


def test_a_time_that_is_off_after_a_cold_start_is_put_right():
    pi = Pi(-DAY)
    pi.hear(10, timedelta(seconds=3))
    pi.hear(5)
    assert pi.clock.now() == pi.truth


def test_one_wild_time_moves_nothing():
    pi = Pi(-DAY)
    pi.hear(5)
    for gps_error in [DAY, *[timedelta(0)] * 6]:
        pi.hear(1, gps_error)
        assert pi.clock.now() == pi.truth


@pytest.mark.parametrize("step_s", [0.1, 1])
@pytest.mark.parametrize("rate", [0, 2, 50])
def test_a_frozen_or_racing_time_is_never_used(step_s, rate):
    pi = Pi()
    for count in range(100):
        pi.hear(1, DAY + timedelta(seconds=count * step_s * (rate - 1)), step_s)
        assert pi.clock.offset_s == 0


def test_with_no_fix_the_time_is_the_system_time_in_utc():
    before = datetime.now(UTC)
    now = Clock().now()
    assert before <= now <= datetime.now(UTC)
    assert now.tzinfo is UTC
