import pytest

from gridhop.radio import link, rig, rotator, wsjtx


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    """Poll and retry more often than a station needs to."""
    monkeypatch.setattr(rig, "IDLE_POLL_S", 0.03)
    for module, name in ((link, "RETRY_S"), (rig, "POLL_S"), (rotator, "POLL_S"), (wsjtx, "POLL_S")):
        monkeypatch.setattr(module, name, 0.03)
