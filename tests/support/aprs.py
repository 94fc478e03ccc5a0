"""Stand-ins for a TNC and an APRS-IS server, and Debian's Dire Wolf in a network namespace of its own."""

import re
import socket
import subprocess
import sys
import threading
from contextlib import suppress

import pytest

from gridhop.radio.link import Address

from .machine import program, wait_for

_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


def offline():
    """The start of a command that has no network but its own loopback."""
    command = [program("unshare", "util-linux"), "-rn"]
    if subprocess.run([*command, "true"], capture_output=True).returncode:
        pytest.skip("needs `unshare -rn`, to keep Dire Wolf off the network")
    return command


def decode_aprs(inputs, folder):
    """Dire Wolf's lines about each: a line of text, or the bytes of a KISS frame."""
    lines = [each.hex(" ") if isinstance(each, bytes) else each for each in inputs]
    (folder / "packets").write_bytes("".join(f"{line}\n" for line in lines).encode("latin-1"))
    done = subprocess.run([*offline(), program("decode_aprs", "direwolf"), "packets"], cwd=folder, capture_output=True)
    said, blocks = _COLOURS.sub("", done.stdout.decode("latin-1")), []
    for line in reversed(lines):
        said, _, block = said.rpartition(f"\n{line}\n")
        blocks.append(block.strip("\n").split("\n"))
    return blocks[::-1]


def kiss_frame(line):
    """Of a packet in the monitor's form. Written apart from gridhop's encoder."""
    header, text = line.split(":", 1)
    source, rest = header.split(">")
    destination, *path = rest.split(",")
    frame = []
    for name in (destination, source, *path):
        call, ssid = [*name.rstrip("*").split("-"), "0"][:2]
        frame += [2 * ord(letter) for letter in f"{call:6}"] + [0x60 + 2 * int(ssid) + 0x80 * name.endswith("*")]
    frame[-1] += 1
    escapes = {0xC0: b"\xdb\xdc", 0xDB: b"\xdb\xdd"}
    body = b"".join(escapes.get(byte, bytes([byte])) for byte in [*frame, 3, 0xF0, *text.encode("latin-1")])
    return b"\xc0\x00" + body + b"\xc0"


class _Server:
    def __init__(self, port=0):
        self.received, self.connections, self._client = b"", 0, None
        self._listener = socket.create_server(("127.0.0.1", port))
        self.address = Address(*self._listener.getsockname())
        threading.Thread(target=self._serve, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def write(self, data):
        wait_for(lambda: self._client).sendall(data)

    def wait_until_left(self):
        """Then `received` is all that it will ever get."""
        wait_for(lambda: self.connections and self._client is None)

    def hang_up(self):
        client, self._client = self._client, None
        with suppress(OSError, AttributeError):
            client.shutdown(socket.SHUT_RDWR)

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.hang_up()

    def _serve(self):
        with suppress(OSError):
            while True:
                with self._listener.accept()[0] as client, suppress(OSError):
                    self._client, self.connections = client, self.connections + 1
                    while data := client.recv(4096):
                        self.received += data
                        self._answer(client, data)
                self._client = None

    def _answer(self, client, data):
        pass


class Tnc(_Server):
    @property
    def texts(self):
        """Of the frames that it was given."""
        frames = self.received.split(b"\xc0")[:-1]
        return [frame.partition(b"\x03\xf0")[2].decode() for frame in frames if frame]

    def hear(self, *lines):
        self.write(b"".join(map(kiss_frame, lines)))


class AprsServer(_Server):
    PASSCODE = "31337"

    @property
    def lines(self):
        return self.received.decode().split("\r\n")[:-1]

    def hear(self, *lines):
        self.write("".join(f"{line}\r\n" for line in lines).encode("latin-1"))

    def _answer(self, client, data):
        if login := re.match(rb"user (\S+) pass (\S+)", data):
            verdict = "verified" if login[2].decode() == self.PASSCODE else "unverified"
            client.sendall(f"# aprsc 2.1\r\n# logresp {login[1].decode()} {verdict}, server T2TEST\r\n".encode())


# Runs beside Dire Wolf, and hands a connection to its KISS port out of the namespace.
_DOORMAN = """
import socket, sys, time
while (inside := socket.socket()).connect_ex(("127.0.0.1", 8001)):
    inside.close()
    time.sleep(0.05)
socket.send_fds(socket.socket(fileno=int(sys.argv[1])), [b"x"], [inside.fileno()])
"""


class DireWolf(_Server):
    """It listens on every interface, so it gets a network of its own, and our port is passed through to it."""

    def __init__(self, folder):
        self._folder, self._printed = folder, folder / "printed"
        config = "ADEVICE stdin null\nCHANNEL 0\nMYCALL N0CALL\nMODEM 1200\nFULLDUP ON\nAGWPORT 0\nKISSPORT 8001\n"
        (folder / "direwolf.conf").write_text(config)
        ours, theirs = socket.socketpair()
        script = (
            '"$1" link set lo up; "$2" -c "$3" "$4" </dev/null & exec stdbuf -o0 "$5" -t 0 -r 44100 -c direwolf.conf'
        )
        words = [program("ip", "iproute2"), sys.executable, _DOORMAN, str(theirs.fileno())]
        with ours, theirs, self._printed.open("wb") as printed:
            self._process = subprocess.Popen(
                [*offline(), "sh", "-c", script, "sh", *words, program("direwolf", "direwolf")],
                cwd=folder,
                stdin=subprocess.PIPE,
                stdout=printed,
                stderr=subprocess.STDOUT,
                pass_fds=[theirs.fileno()],
            )
            ours.settimeout(60)
            self._inside = socket.socket(fileno=socket.recv_fds(ours, 1, 1)[1][0])
        wait_for(lambda: "Attached to KISS" in self.printed)
        super().__init__()
        threading.Thread(target=self._pass_out, daemon=True).start()

    @property
    def printed(self):
        return self._printed.read_text("latin-1")

    @property
    def transmitted(self):
        return re.findall(r"^\[0[LH]\] (.*)\n", self.printed, re.MULTILINE)

    def hear(self, *lines):
        """As sound."""
        (self._folder / "air.txt").write_bytes("".join(f"{line}\n" for line in lines).encode("latin-1"))
        command = [*offline(), program("gen_packets", "direwolf"), "-o", "air.wav", "air.txt"]
        subprocess.run(command, cwd=self._folder, check=True, capture_output=True)
        self._process.stdin.write((self._folder / "air.wav").read_bytes()[44:] + bytes(20_000))
        self._process.stdin.flush()

    def close(self):
        super().close()
        self._process.kill()
        self._process.communicate()
        self._inside.close()

    def _answer(self, client, data):
        self._inside.sendall(data)

    def _pass_out(self):
        with suppress(OSError):
            while data := self._inside.recv(4096):
                self.write(data)
