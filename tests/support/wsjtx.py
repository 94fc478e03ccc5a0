"""A stand-in for WSJT-X, and datagrams captured from the real one. It shares no code with gridhop's codec."""

import contextlib
import socket
import struct
import threading
from datetime import UTC, datetime, timedelta

from gridhop.radio.link import Address
from support.machine import ROOT, free_port, wait_for


def captured(name):
    lines = (ROOT / "tests" / "radio" / "wsjtx-2.6.1.txt").read_text().splitlines()
    return bytes.fromhex(dict(line.split() for line in lines if not line.startswith("#"))[name])


def free_udp_address(host="127.0.0.1"):
    return Address(host, free_port(socket.SOCK_DGRAM))


def texts(*values):
    return b"".join(struct.pack(">I", len(value.encode())) + value.encode() for value in values)


def _qt_time(time):
    seconds = time.hour * 3600 + time.minute * 60 + time.second
    return struct.pack(">qIB", time.toordinal() + 1_721_425, seconds * 1000 + time.microsecond // 1000, 1)


class WsjtxStandIn:
    """A context manager that sends to `address`. `obeys` stands for the two settings.

    `grid` is its own grid, `locations` every grid asked for, and `colours` each coloured call's background.
    Nothing is sent until a method is called; `announce()` is the easy way to begin.
    """

    def __init__(self, address, name="WSJT-X", call="K1ABC/R", grid="FN31", frequency_hz=50_313_000, obeys=True):
        self.name, self.call, self.grid, self.frequency_hz, self.obeys = name, call, grid, frequency_hz, obeys
        self.mode, self.propagation = "FT8", ""
        self.dx_call = self.tx_message = ""
        self.tx_enabled = self.transmitting = False
        self.locations = []
        self.highlights = []
        self.colours = {}
        self._to = (address.host, address.port)
        self._last_time = datetime.fromtimestamp(0, UTC)
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind(("127.0.0.1", 0))
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        self._socket.settimeout(0.02)
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._listen, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()
        self._socket.close()

    def send(self, *datagrams):
        for datagram in datagrams:
            self._socket.sendto(datagram, self._to)

    def datagram(self, kind, body=b""):
        return struct.pack(">III", 0xADBCCBDA, 2, kind) + texts(self.name) + body

    def heartbeat(self):
        self.send(self.datagram(0, struct.pack(">I", 3) + texts("2.6.1", "")))

    def quit(self):
        self.send(self.datagram(6))

    def announce(self, heard):
        """Send its status until heard() is true, since a datagram sent before the listener is ready is lost."""
        wait_for(lambda: self.status() or heard())

    def status(self, **changes):
        vars(self).update(changes)
        body = struct.pack(">Q", self.frequency_hz) + texts(self.mode, self.dx_call, "-15", self.mode)
        body += struct.pack(">???II", self.tx_enabled, self.transmitting, False, 1500, 1500)
        body += texts(self.call, self.grid, "") + b"\0" + texts("") + struct.pack(">?BII", False, 1, 0, 15)
        self.send(self.datagram(1, body + texts("Default", self.tx_message)))

    def decode(self, message, snr_db=-10, new=True, doubtful=False):
        body = struct.pack(">?IidI", new, 0, snr_db, 0.1, 1200) + texts("~", message) + bytes([doubtful, False])
        self.send(self.datagram(2, body))

    def qso_datagrams(self, call, grid, time=None):
        """Types 5 and 12 for one QSO. Without a time, each is now, or a second after the one before."""
        time = self._last_time = time or max(datetime.now(UTC), self._last_time + timedelta(seconds=1))
        body = _qt_time(time) + texts(call, grid) + struct.pack(">Q", self.frequency_hz)
        body += texts(self.mode, "-10", "-12", "", "", "") + _qt_time(time)
        body += texts("", self.call, self.grid, self.grid[:4], grid, self.propagation)
        fields = {"call": call, "gridsquare": grid, "rst_sent": "-10", "rst_rcvd": "-12"}
        fields |= {"mode": "MFSK", "submode": self.mode} if self.mode in ("FT4", "Q65") else {"mode": self.mode}
        fields |= {"qso_date": f"{time:%Y%m%d}", "time_on": f"{time:%H%M%S}"}
        fields |= {"qso_date_off": f"{time:%Y%m%d}", "time_off": f"{time:%H%M%S}"}
        fields |= {"freq": f"{self.frequency_hz / 1e6:.6f}", "station_callsign": self.call, "my_gridsquare": self.grid}
        record = " ".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items())
        return self.datagram(5, body), self.datagram(12, texts(f"\n<adif_ver:5>3.1.0\n<EOH>\n{record} <EOR>"))

    def adif_datagram(self, *records):
        return self.datagram(12, texts("\n<adif_ver:5>3.1.0\n<EOH>\n" + "".join(records)))

    def log(self, call, grid, time=None):
        self.send(*self.qso_datagrams(call, grid, time))

    def _listen(self):
        while not self._done.is_set():
            with contextlib.suppress(TimeoutError):
                data = self._socket.recv(2000)
                if data.startswith(self.datagram(kind := data[11])):
                    self._obey(kind, data[len(self.datagram(kind)) :])

    def _obey(self, kind, body):
        end = 4 + int.from_bytes(body[:4])
        text = body[4:end].decode()
        if kind == 11:
            self.locations.append(text)
        if not self.obeys:
            return
        if kind == 7:
            self.status()
        elif kind == 11:
            self.status(grid=text)
        elif kind == 13:
            valid, _, red, green, blue = struct.unpack_from(">B4H", body, end)
            self.highlights.append(text)
            others = {call: colour for call, colour in self.colours.items() if call != text}
            self.colours = others | ({text: (red >> 8, green >> 8, blue >> 8)} if valid else {})
