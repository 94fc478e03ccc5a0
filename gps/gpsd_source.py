"""Fixes from gpsd. gpsd-py3 decodes them; its own connection is global and has no timeout, so we keep ours."""

import json
import socket
import time
from typing import Any

from gpsd import GpsResponse

from .epochs import EpochMerger
from .fix import Fix, GpsState, parse_measure, parse_time
from .locator import checked_position
from .reporter import RETRY_S, STALE_S, LineSplitter, Reporter

_WATCH = b'?WATCH={"enable":true,"json":true}\n'
_POLL = b"?POLL;\n"
_QUIET_S = 1.5
_POLL_S = 0.5
_ANSWER_S = 4.0
_LONGEST_LINE = 65_536
_INVENTED = (5, 7, 8)  # the status of dead reckoning, of a position that was surveyed once, and of a simulator


def follow_gpsd(host: str, port: int, reporter: Reporter) -> None:
    while not reporter.closed.is_set():
        try:
            with socket.create_connection((host, port), timeout=_ANSWER_S) as link:
                _Connection(link, reporter).listen()
        except TimeoutError:
            reporter.trouble(GpsState.NO_LINK, "gpsd does not answer: check its address, or restart it")
        except (socket.gaierror, UnicodeError):
            reporter.trouble(GpsState.NO_LINK, "gpsd's host is unknown: check its name in :setup or --gps")
        except OSError:
            reporter.trouble(GpsState.NO_LINK, "gpsd is not running: start it, or type :grid and your grid")
        reporter.closed.wait(RETRY_S)


class _Connection:
    """Takes fixes as gpsd streams them, which is quick and cheap, and polls when it falls quiet, to learn why."""

    def __init__(self, link: socket.socket, reporter: Reporter) -> None:
        self._link = link
        self._reporter = reporter
        self._moment: object = None
        self._is_streamed = False  # whether that moment came unasked, and so may get further reports
        self._epochs = EpochMerger()
        self._opened_s = self._answered_s = time.monotonic()
        self._poll_due_s = self._opened_s

    def listen(self) -> None:
        lines = LineSplitter(_LONGEST_LINE)
        self._link.sendall(_WATCH)
        while not self._reporter.closed.is_set():
            now_s = time.monotonic()
            if now_s - self._answered_s > _ANSWER_S:
                raise TimeoutError
            if now_s >= self._poll_due_s:
                self._link.sendall(_POLL)
                self._poll_due_s = now_s + _POLL_S
            if now_s >= self._epochs.due_s:
                self._report(self._epochs.flush())
            for line in lines.feed(self._receive(min(self._poll_due_s, self._epochs.due_s) - now_s)):
                if b'"TPV"' in line or b'"POLL"' in line:  # the long lists of satellites aren't worth parsing
                    self._hear(line)
            self._reporter.check_age()

    def _receive(self, timeout_s: float) -> bytes:
        self._link.settimeout(timeout_s)
        try:
            data = self._link.recv(_LONGEST_LINE)
        except TimeoutError:
            return b""
        if not data:
            raise ConnectionResetError
        return data

    def _hear(self, line: bytes) -> None:
        try:
            message = json.loads(line)
            polled = {"POLL": True, "TPV": False}[message["class"]]
            active = message["active"] if polled else True
            reports = message.get("tpv", []) if polled else [message]
            fix = next(filter(None, map(_decode, reports)), None)
        except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
            return  # a cut or garbled line
        self._answered_s = time.monotonic()
        if not polled:
            self._poll_due_s = self._answered_s + _QUIET_S
        if not active:
            self._reporter.trouble(GpsState.NO_RECEIVER, "gpsd hears no receiver: plug one in, or type :grid")
        elif fix is None:
            self._reporter.no_fix()
        else:
            self._offer(fix, polled)

    def _report(self, fixes: list[Fix]) -> None:
        for fix in fixes:
            self._reporter.fix(fix)

    def _offer(self, fix: Fix, polled: bool) -> None:
        # A poll repeats the last fix of a silent receiver for ever, so a fix is fresh only once its time has moved.
        previous, self._moment = self._moment, fix.time or fix.position
        moved_on = self._moment != previous
        if not polled and (moved_on or fix.time is None or self._is_streamed):
            self._is_streamed = True
            self._report(self._epochs.add(fix, self._answered_s))
        elif polled and moved_on:
            self._is_streamed = False
            self._report([*self._epochs.flush(), fix] if previous is not None else [])
        if (
            not moved_on
            and self._reporter.state in (None, GpsState.NO_LINK)
            and self._answered_s - self._opened_s > STALE_S
        ):
            self._reporter.trouble(GpsState.NO_FIX, "gpsd has only an old fix: check the receiver's cable")


def _decode(report: dict[str, Any]) -> Fix | None:
    # from_json raises on an empty or odd list of satellites, which we don't need, and reads whatever is missing as 0.
    response = GpsResponse.from_json({"active": 1, "tpv": [report], "sky": [{}]})
    if response.mode not in (2, 3) or report.get("status") in _INVENTED or not report.keys() >= {"lat", "lon"}:
        return None
    position = checked_position(float(response.lat), float(response.lon))
    if position is None:
        return None
    errors_m = [parse_measure(error) or 0.0 for error in (response.error["x"], response.error["y"])]
    return Fix(
        position,
        parse_time(str(response.time)),
        int(response.mode),
        max(errors_m) or parse_measure(report.get("eph")) or None,
        parse_measure(response.hspeed) if "speed" in report else None,
        parse_measure(response.track) if "track" in report else None,
    )
