"""Fixes from a receiver that speaks NMEA on a serial port, for machines without gpsd."""

import errno
import time
from itertools import cycle

import serial

from .fix import Fix, GpsState
from .nmea import LONGEST_LINE, NmeaDecoder
from .reporter import RETRY_S, LineSplitter, Reporter

_BAUD_RATES = (9600, 4800, 38400, 115200, 57600, 19200)  # the commonest first
_TRIAL_S = 2.5  # the slowest receivers speak every 2 s
_READ_EVERY_S = 0.25  # waiting for each byte instead would wake us hundreds of times a second
_CAUSES: dict[int | None, str] = {
    errno.EACCES: "No permission for the GPS port: join the dialout group",
    errno.EBUSY: "The GPS port is in use: stop gpsd, or make the GPS gpsd in :setup",
    errno.EAGAIN: "The GPS port is in use: close the other program",
}


def follow_serial(device: str, baud: int | None, reporter: Reporter) -> None:
    rates = (baud,) if baud else _BAUD_RATES
    while not reporter.closed.is_set():
        try:
            with serial.Serial(device, rates[0], timeout=0, exclusive=True) as port:
                _listen(port, rates, reporter)
        except OSError as error:
            cause = _CAUSES.get(error.errno, "No receiver on the GPS port: plug it in, or type :grid")
            reporter.trouble(GpsState.NO_RECEIVER, cause)
        except ValueError:
            reporter.trouble(GpsState.NO_RECEIVER, "The GPS port refuses that baud rate: try without @BAUD")
        reporter.closed.wait(RETRY_S)


def _listen(port: serial.Serial, rates: tuple[int, ...], reporter: Reporter) -> None:
    lines, decoder, told = LineSplitter(LONGEST_LINE), NmeaDecoder(), None
    next_rates = cycle(rates[1:] + rates[:1])
    understood_s, noise = time.monotonic(), False
    while not reporter.closed.wait(_READ_EVERY_S):
        data, sentences = port.read(65_536), decoder.sentences
        for line in lines.feed(data):
            result = decoder.feed(line.decode("latin-1"))
            if result is GpsState.NO_FIX:
                reporter.no_fix()
            elif isinstance(result, Fix) and (result.time is None or result.time != told):
                told = result.time
                reporter.fix(result)
        reporter.check_age()
        if decoder.sentences > sentences:
            understood_s, noise = time.monotonic(), False
            continue
        noise |= bool(data)
        if time.monotonic() - understood_s > _TRIAL_S:
            if reporter.state not in (GpsState.FIX, GpsState.STALE):
                reporter.trouble(GpsState.NO_RECEIVER, "No NMEA on the GPS port yet: check the device and baud rate")
            if noise or not sentences:  # mere silence is no reason to leave a rate that has worked
                port.baudrate = next(next_rates)
            understood_s, noise = time.monotonic(), False
