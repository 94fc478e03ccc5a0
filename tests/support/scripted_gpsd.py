"""A stand-in for gpsd whose position, time and mischief a test sets as it goes."""

import json
import socketserver
import threading
from contextlib import suppress
from datetime import UTC, datetime


class ScriptedGpsd:
    """Sends ten fixes a second from `position`, or the bytes of `noise()` in their place while that is set."""

    def __init__(self, position, now=lambda: datetime.now(UTC)):
        self.position, self._now = position, now
        self.noise = None
        self.clients = 0
        self.noise_bytes = 0
        self._done = threading.Event()
        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), lambda link, *_: self._serve(link))
        self.spec = f"gpsd://127.0.0.1:{self._server.server_address[1]}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._done.set()
        self._server.shutdown()
        self._server.server_close()

    def report(self):
        time = self._now().isoformat(timespec="milliseconds").replace("+00:00", "Z")
        place = {"lat": self.position.lat, "lon": self.position.lon, "epx": 4, "epy": 4, "speed": 0}
        return json.dumps({"class": "TPV", "mode": 3, "time": time, **place}).encode() + b"\r\n"

    def _serve(self, link):
        self.clients += 1
        link.settimeout(5)
        with suppress(OSError):
            while not self._done.wait(0.01 if self.noise else 0.1):
                if noise := self.noise:
                    link.sendall(data := noise())
                    self.noise_bytes += len(data)
                else:
                    link.sendall(self.report())
        self.clients -= 1
