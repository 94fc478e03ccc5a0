"""Keeps where a terminal's operator has got to in the log, for a restart and for the other terminals."""

from dataclasses import replace

from ..diagnostics import traced
from ..station.station import Station
from ..storage.records import Seat
from ..storage.store import NotSavedError
from .acts import Desk


def seat_as_left(station: Station) -> Seat:
    """Without its half-typed QSO, if a crash came just after that was logged or set aside."""
    seat = station.file.notes.get(Seat, station.live_log.seat) or Seat()
    token = seat.half_typed.token if seat.half_typed else ""
    is_elsewhere = station.live_log.has_taken(token) or any(each.token == token for each in station.set_aside.all())
    return replace(seat, half_typed=None) if is_elsewhere else seat


class SeatKeeper:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._saved = desk, desk.station.file.notes.get(Seat, desk.station.live_log.seat)

    def save(self) -> bool:
        """False if the log would not take it."""
        station, tuner, current = self._desk.station, self._desk.tuner, self._desk.current
        rigs = tuner.left_at_hz, tuner.radios.got_its_rig, str(station.equipment.rotator or "")
        seat = Seat(tuner.tuning, dict(tuner.modes), current.settings, current.half_typed, *rigs)
        with traced("keeping the half-typed QSO", NotSavedError), station.file.without_waiting():
            if seat != self._saved:
                station.file.notes.put(seat, station.live_log.seat)
                self._saved = seat
            station.set_aside.drop_taken()
        return seat == self._saved

    def other_transmitter_on_this_band(self) -> int | None:
        """The number of one that a running terminal has there."""
        station, transmitters = self._desk.station, self._desk.station.live_log.scorer.terms.transmitters
        with traced("reading the other terminals", NotSavedError):
            for key, seat in station.file.notes.all(Seat).items() if transmitters > 1 else ():
                number = (
                    (int(key) - 1) % transmitters if seat.settings.transmitter is None else seat.settings.transmitter
                )
                is_here = seat.tuning.band == self._desk.tuner.band and not seat.settings.paper
                if is_here and number != self._desk.current.transmitter and station.locks.is_seat_taken(int(key)):
                    return number
        return None
