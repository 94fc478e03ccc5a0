"""One process holds a link, and the other terminals see it and give it orders."""

from contextlib import ExitStack
from dataclasses import dataclass

import pytest

from gridhop.errors import GridhopError
from gridhop.gps.clock import Clock
from gridhop.station.equipment import Equipment
from gridhop.station.station import Station
from support.operating import new_log


@dataclass(frozen=True)
class Total:
    count: int


@dataclass(frozen=True)
class Add:
    count: int

    def carry_out(self, job):
        job.state = Total(job.state.count + self.count)


class Counter:
    state = Total(0)

    def tick(self):
        pass

    def close(self):
        pass


class Terminals(ExitStack):
    def __init__(self, path):
        super().__init__()
        self.path, self.now_s = path, 100.0

    def open(self, start):
        station = self.enter_context(Station(self.path, Equipment(), clock=Clock(monotonic=lambda: self.now_s)))
        return station, station.share("counter", Total, start, Add)

    def run(self, seconds, *stations):
        for _ in range(seconds * 4):
            self.now_s += 0.25
            for station in stations:
                station.tick()


@pytest.fixture
def terminals(tmp_path):
    with Terminals(new_log(tmp_path)) as terminals:
        yield terminals


def test_each_order_is_carried_out_once_and_every_terminal_sees_it(terminals):
    (first, held), (second, heard) = terminals.open(Counter), terminals.open(None)
    terminals.run(2, first, second)
    heard.ask(Add(2))
    heard.ask(Add(30))
    held.ask(Add(400))
    terminals.run(10, first, second)
    assert held.state == heard.state == Total(432)
    assert heard.job is None
    assert second.notifications.take() == []


def test_an_order_to_a_suspended_terminal_is_withdrawn_with_a_word(terminals):
    (first, held), (second, heard) = terminals.open(Counter), terminals.open(None)
    terminals.run(2, first, second)
    heard.ask(Add(1))
    terminals.run(8, second)
    assert [message.text for message in second.notifications.take()] == [
        "Not done: the terminal with the counter is silent"
    ]
    with pytest.raises(GridhopError, match="no terminal has the counter"):
        heard.ask(Add(1))
    terminals.run(2, first, second)
    assert held.state == heard.state == Total(0)


def test_another_terminal_takes_over_when_the_holder_ends(terminals):
    (first, _), (second, next_one) = terminals.open(Counter), terminals.open(Counter)
    terminals.run(2, first, second)
    assert next_one.job is None
    next_one.ask(Add(7))
    first.close()
    terminals.run(2, second)
    assert next_one.job.state == Total(7)
