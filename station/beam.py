"""The rotator, which one terminal holds and any of them can turn."""

from dataclasses import dataclass
from functools import partial

from ..radio.link import Address, LinkState
from ..radio.rotator import Rotator
from .station import Station


@dataclass(frozen=True, slots=True)
class BeamState:
    link: LinkState
    azimuth_deg: float | None = None
    warning: str = ""


class _BeamJob:
    def __init__(self, address: Address) -> None:
        self.rotator = Rotator(address)

    @property
    def state(self) -> BeamState:
        return BeamState(self.rotator.state, self.rotator.azimuth_deg, self.rotator.warning)

    def tick(self) -> None:
        pass

    def close(self) -> None:
        self.rotator.close()


@dataclass(frozen=True, slots=True)
class BeamOrder:
    bearing_deg: float | None = None  # none stops it
    heading_deg: float = 0.0

    def carry_out(self, job: _BeamJob) -> None:
        job.rotator.stop() if self.bearing_deg is None else job.rotator.turn(self.bearing_deg, self.heading_deg)


class Beam:
    """Used as a `Rotator` is. The job is named for the address, since two terminals may each have their own."""

    def __init__(self, address: Address | str, station: Station) -> None:
        """With only the text of an address, it is another terminal's, and this one never connects to it."""
        start = None if isinstance(address, str) else partial(_BeamJob, address)
        self._shared = station.share(f"rotator at {address}", BeamState, start, BeamOrder)
        self._waiting = "connecting" if start else "waiting for the terminal that has the rotator"

    @property
    def state(self) -> LinkState:
        return self._shown.link

    @property
    def azimuth_deg(self) -> float | None:
        return self._shown.azimuth_deg

    @property
    def warning(self) -> str:
        return self._shown.warning

    def turn(self, bearing_deg: float, heading_deg: float = 0.0) -> None:
        self._shared.ask(BeamOrder(bearing_deg, heading_deg))

    def stop(self) -> None:
        if self.state.ok:
            self._shared.ask(BeamOrder())

    @property
    def _shown(self) -> BeamState:
        return self._shared.state or BeamState(LinkState(False, self._waiting, settled=False))
