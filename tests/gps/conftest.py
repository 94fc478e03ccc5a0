import pytest

from gridhop.gps import gpsd_source, reporter, serial_source
from gridhop.gps.fix import GpsState
from gridhop.gps.sources import open_source
from support.machine import wait_for


class Listener:
    """An open source, and everything it has delivered."""

    def __init__(self, spec):
        self.readings = []
        self.source = open_source(spec, self.readings.append)

    @property
    def fixes(self):
        return [reading.fix for reading in self.readings if reading.state is GpsState.FIX]

    def wait(self, state, meanwhile=lambda: None):
        """The latest reading, as soon as it is in this state."""

        def latest():
            meanwhile()
            return next((reading for reading in self.readings[-1:] if reading.state is state), None)

        return wait_for(latest)


@pytest.fixture
def listen(monkeypatch):
    """Opens sources that retry without delay, and closes them after the test."""
    monkeypatch.setattr(gpsd_source, "RETRY_S", 0.05)
    monkeypatch.setattr(serial_source, "RETRY_S", 0.05)
    listeners = []

    def listen(spec):
        listeners.append(Listener(spec))
        return listeners[-1]

    yield listen
    for listener in listeners:
        listener.source.close()
        assert all(0 < len(each.detail) < 70 for each in listener.readings if each.state is not GpsState.FIX)


@pytest.fixture
def soon_stale(monkeypatch):
    monkeypatch.setattr(reporter, "STALE_S", 1.0)
    monkeypatch.setattr(gpsd_source, "STALE_S", 1.0)
