"""Hamlib's real daemons with their dummy devices, and ways to watch and upset them. All are context managers."""

import contextlib
import signal
import socket
import socketserver
import subprocess
import threading

from gridhop.radio.link import Address
from support.machine import free_port, program, wait_for


def _exchange(stream, line):
    stream.write(line)
    stream.flush()
    reply = b""
    while b"RPRT" not in reply:
        if not (more := stream.readline()):
            raise ConnectionResetError
        reply += more
    return reply


class _Daemon:
    name = ""
    options = ()

    def __init__(self):
        self.address = Address("127.0.0.1", free_port())

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        command = [program(self.name, "libhamlib-utils"), "-m", "1", "-T", "127.0.0.1", "-t", str(self.address.port)]
        self._process = subprocess.Popen([*command, *self.options], stderr=subprocess.DEVNULL)
        self._stream = wait_for(self._dial)

    def _dial(self):
        # One connection for the daemon's whole life: it closes the device when its last client leaves.
        where = ("127.0.0.1", self.address.port)
        with contextlib.suppress(ConnectionError), socket.create_connection(where, 30) as line:
            return line.makefile("rwb")

    def kill(self):
        self._process.kill()
        self._process.wait()
        self._stream.close()

    @contextlib.contextmanager
    def frozen(self):
        """It still accepts connections, and answers nothing."""
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def ask(self, command):
        """Act as a second client, or as the operator at the knobs: ask("F 50125000"), ask("f")["Frequency"]."""
        lines = _exchange(self._stream, f"+{command}\n".encode()).decode().splitlines()
        assert lines[-1] == "RPRT 0", lines
        return dict(line.split(": ", 1) for line in lines if ": " in line)


class Rigctld(_Daemon):
    """Starts on 145 MHz FM."""

    name = "rigctld"
    options = ("-P", "RIG")

    @property
    def frequency_hz(self):
        return int(self.ask("f")["Frequency"])

    @property
    def mode(self):
        return self.ask("m")["Mode"]

    @property
    def ptt(self):
        return self.ask("t")["PTT"] != "0"


def capabilities(model):
    """What the installed Hamlib answers to `\\dump_caps` for a model of rig."""
    command = [program("rigctl", "libhamlib-utils"), "-m", str(model), "--dump-caps"]
    return f"dump_caps:\n{subprocess.run(command, capture_output=True).stdout.decode('ascii', 'replace')}RPRT 0\n"


class Rotctld(_Daemon):
    """Starts at north, and turns 6 degrees a second."""

    name = "rotctld"

    def __init__(self, *options):
        super().__init__()
        self.options = options

    @property
    def azimuth_deg(self):
        return float(self.ask("p")["Azimuth"])


class Tap:
    """Sits in front of a daemon. `commands` is all that passed; `answers` replaces the reply to a command word.

    An answer may be a function of the command, which gives None to leave it to the daemon. "" is silence.
    """

    def __init__(self, daemon):
        self.commands = []
        self.answers = {}
        self.unanswered = False
        tap = self

        class Handler(socketserver.StreamRequestHandler):
            def handle(self):
                behind = ("127.0.0.1", daemon.address.port)
                with contextlib.suppress(OSError), socket.create_connection(behind) as line, line.makefile("rwb") as on:
                    for request in self.rfile:
                        command = request.decode().removeprefix("+").removesuffix("\n")
                        answer = tap.answers.get(command.partition(" ")[0])
                        answer = answer(command) if callable(answer) else answer
                        tap.unanswered = True
                        reply = _exchange(on, request) if answer is None else answer.encode()
                        tap.unanswered = False
                        tap.commands.append(command)
                        self.wfile.write(reply)

        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self._server.daemon_threads = True
        self.address = Address(*self._server.server_address)

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    @property
    def morse(self):
        return [command[2:].rstrip() for command in self.commands if command.startswith("b ")]

    def wait_for_polls(self, command="f", count=2):
        """After two more polls, the client has acted on everything that came before."""
        target = self.commands.count(command) + count
        wait_for(lambda: self.commands.count(command) >= target)


@contextlib.contextmanager
def silent_server():
    """The address of a server that accepts connections and never answers."""
    with socket.create_server(("127.0.0.1", 0), backlog=100) as server:
        yield Address(*server.getsockname())
