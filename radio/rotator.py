"""The rotator, through rotctld."""

import math

from ..errors import GridhopError
from .hamlib import MISSES_FORGIVEN, OUT_OF_RANGE, Daemon
from .link import Address, Link, LinkError

POLL_S = 0.5
RESTING_POLL_S = 2.0


class Rotator(Link):
    """`azimuth_deg` is the rotator's own reading, so in a car it is measured from the bonnet. None with no link."""

    def __init__(self, address: Address) -> None:
        self.azimuth_deg: float | None = None
        self._daemon = Daemon("rotctld", address, "rotator")
        self._elevation_deg = 0.0
        self._misses = 0
        super().__init__("the rotator")

    def turn(self, bearing_deg: float, heading_deg: float = 0.0) -> None:
        """Point at a true bearing, the rotator's zero facing `heading_deg`."""
        if not math.isfinite(bearing_deg - heading_deg):
            raise GridhopError("a bearing or a heading must be a number of degrees")
        azimuth_deg = round(bearing_deg - heading_deg, 1) % 360
        with self._lock:
            self._orders.clear()
            self._ask(lambda: self._turn(azimuth_deg))

    def stop(self) -> None:
        with self._lock:
            self._orders.clear()
            self._ask(self._stop)

    def _turn(self, azimuth_deg: float) -> None:
        if not self.state.ok:
            self._poll()  # for the elevation, which every turn must state
        # Some rotators count from -180 and some from 180, and refuse the same direction under another number.
        for turns in (0, -1, 1):
            error = self._daemon.ask(f"P {azimuth_deg + 360 * turns:.1f} {self._elevation_deg:.1f}").error
            if error not in OUT_OF_RANGE:
                break
        if error:
            self._warn(f"the rotator will not turn to {azimuth_deg:.0f} degrees (Hamlib error {error})")

    def _stop(self) -> None:
        if error := self._daemon.ask("S").error:
            self._warn(f"the rotator will not stop (Hamlib error {error})")

    def _connect(self) -> None:
        self._daemon.connect()

    def _poll(self) -> float:
        reply = self._daemon.ask("p")
        if (azimuth_deg := reply.number("Azimuth")) is None:
            self._misses += 1
            if self._misses > MISSES_FORGIVEN:
                raise LinkError("rotctld cannot read the rotator: check its power and cable")
            return POLL_S
        self._misses = 0
        is_resting, self.azimuth_deg = self.azimuth_deg == azimuth_deg % 360, azimuth_deg % 360
        self._elevation_deg = max(0.0, reply.number("Elevation") or 0.0)
        self._report(True, "connected")
        return RESTING_POLL_S if is_resting else POLL_S

    def _forget(self) -> None:
        super()._forget()
        self.azimuth_deg = None

    def _disconnect(self) -> None:
        self._daemon.disconnect(self._closing)
