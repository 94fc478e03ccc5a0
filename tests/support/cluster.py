"""A stand-in for a DX cluster's node, on a loopback port of its own. It speaks as one of four kinds of server."""

import socket
import threading
import time
from contextlib import suppress
from datetime import UTC, datetime

from gridhop.radio.link import Address

# What each says before the call, and its prompt.
KINDS = {
    "DXSpider": (["login: "], "{call} de N0SYS-2 {now} dxspider >\r\n"),
    "AR-Cluster": (["Welcome to AR-Cluster 6\r\nPlease enter your call: \r\n"], "{call} de N0SYS {now} arc6>"),
    "CC Cluster": (
        ["At login: give your call.\r\nNo password: none is needed\r\nPlease enter your call:\r\n", "login: "],
        "{call} de N0SYS-1 {now} CCC >\r\n",
    ),
    "RBN": (["Please enter your call: "], "\r\n{call} de RELAY {now} >\r\n"),
}


def spot_line(call, khz, comment="", time=None, spotter="W1AW"):
    return f"DX de {spotter + ':':9}{khz:>10.1f}  {call:12} {comment:30} {time or datetime.now(UTC):%H%M}Z\r\n"


class Node:
    """`heard` holds every line that a client has sent. As DXSpider, it drops a self-spot below 1240 MHz."""

    def __init__(self, kind="DXSpider", password="", now=lambda: datetime.now(UTC), answer=None):
        self.heard, self.logins, self.connections = [], [], 0
        self.is_stalled = self.is_shut = False
        self._kind, self._password, self._now, self._answer = kind, password, now, answer or self._usual_answer
        self._taken, self._clients, self._lock = [], [], threading.Lock()
        self._server = socket.create_server(("127.0.0.1", 0))
        self.address = Address(*self._server.getsockname())
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.is_shut = True
        self.cut()
        with suppress(OSError):
            self._server.shutdown(socket.SHUT_RDWR)
        self._server.close()

    @property
    def posted(self):
        return [line for line in self.heard if line.upper().startswith("DX ")]

    def send(self, text):
        with self._lock:
            for client in self._clients:
                with suppress(OSError):
                    client.sendall(text if isinstance(text, bytes) else text.encode())

    def spot(self, call, khz, comment="", spotter="W1AW"):
        self.send(spot_line(call, khz, comment, self._now(), spotter))

    def cut(self):
        clients, self._clients = self._clients, []
        for client in clients:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._server.accept()[0]
                self.connections += 1
                threading.Thread(target=self._serve, args=(client,), daemon=True).start()

    def _serve(self, client):
        with client, client.makefile("rb") as file, suppress(OSError, StopIteration):
            if self.is_shut:
                return
            lines = (self._hear(line) for line in file)
            for question in KINDS[self._kind][0]:
                client.sendall(question.encode())
                time.sleep(0.05)
            call = next(lines)
            if "/" in call:
                client.sendall(f"Sorry {call} is an invalid callsign\r\n".encode())
                return
            if self._password:
                client.sendall(b"\xff\xfb\x01password: ")
                if (given := next(lines)) != self._password:
                    client.sendall(f"Sorry, {given} is wrong\r\n".encode())
                    return
            self._clients.append(client)
            self.logins.append(call)
            self.send(self._answer(call, None))
            for line in lines:
                if not self.is_stalled:
                    self.send(self._answer(call, line))

    def _hear(self, line):
        self.heard.append(line.removeprefix(b"\xff\xfe\x01").decode().removesuffix("\r\n"))
        return self.heard[-1]

    def _usual_answer(self, call, line):
        now, text = self._now(), ""
        stamp = f"{now:%d-%b-%Y %H%M}Z"
        if line and line.startswith("DX "):
            _, khz, dx, *words = line.split()
            text = spot_line(dx, float(khz), " ".join(words), now, call)
            if not (self._kind == "DXSpider" and dx.partition("/")[0] == call and float(khz) < 1_240_000):
                self._taken.append(f"{khz:>9} {dx:11} {stamp} {' '.join(words):29}<{call}>\r\n")
        elif line and line.startswith("sh/dx"):
            text = "".join(reversed(self._taken))
        return text + KINDS[self._kind][1].format(call=call, now=stamp)
