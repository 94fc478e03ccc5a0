"""The real WSJT-X and the real fldigi on a screen of their own, with scratch settings and no sound card."""

import contextlib
import os
import signal
import subprocess
import xmlrpc.client

from support.machine import free_port, wait_for

WSJTX_WINDOW = "by K1JT[^-]*$"
FLDIGI_WINDOW = "^fldigi ver"

WSJTX_SETTINGS = """\
[MultiSettings]
Splash_v1.7=false

[Configuration]
MyCall=K1ABC/R
MyGrid=FN31
UDPServer={host}
UDPServerPort={port}
UDPInterface=lo
AcceptUDPRequests={obeys}
AutoGrid={obeys}
PSKReporter=false
SpecialOpActivity=true
SelectedActivity=1

[Common]
Mode=FT8
DialFreq=50313000
"""

# Sound is "file I/O only". The rest keeps fldigi from calling any other program or host.
FLDIGI_SETTINGS = """\
<?xml version="1.0" encoding="UTF-8"?>
<FLDIGI_DEFS>
<MYCALL>K1ABC</MYCALL>
<AUDIOIO>3</AUDIOIO>
<CLIENT_TO_FLRIG>0</CLIENT_TO_FLRIG>
<FLRIG_IP_PORT>{unused_port}</FLRIG_IP_PORT>
<XMLLOG_PORT>{unused_port}</XMLLOG_PORT>
<CHECK_FOR_UPDATES>0</CHECK_FOR_UPDATES>
<PSKREP_AUTOSTART>0</PSKREP_AUTOSTART>
<CONFIRMEXIT>0</CONFIRMEXIT>
</FLDIGI_DEFS>
"""


@contextlib.contextmanager
def running(command, **options):
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True, **options
    )
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        try:
            process.wait(5)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


class WsjtxOperator:
    """Works WSJT-X by keyboard and mouse."""

    def __init__(self, session):
        self._session = session

    def _press(self, *keys):
        self._session.focus(WSJTX_WINDOW)
        self._session.xdotool("key", *keys)

    def enter(self, call, grid):
        for x, text in ((175, call), (260, grid)):
            self._session.click(self._session.focus(WSJTX_WINDOW), x, 507)
            self._session.xdotool("key", "ctrl+a", "type", text)
        self._session.click(self._session.focus(WSJTX_WINDOW), 642, 439)  # Generate Std Msgs

    def start_calling(self):
        """Returns in the first transmission, which with no sound card begins with a complaint."""
        search = ("search", "--onlyvisible", "--class", "wsjt")
        before = set(self._session.xdotool(*search))
        self._press("alt+2", "alt+n")
        complaint = wait_for(lambda: set(self._session.xdotool(*search)) - before, 60).pop()
        self._session.xdotool("windowfocus", complaint, "sleep", 0.5, "key", "Return")

    def halt(self):
        self._press("alt+h")

    def log(self):
        self._press("alt+q")
        self._session.focus("Log QSO")
        self._session.xdotool("key", "Return")
        wait_for(lambda: not self._session.windows("Log QSO"))

    def hear(self, message):
        simulate = ["ft8sim", message, "1200", "0", "0", "0", "1", "-5"]
        subprocess.run(simulate, cwd=self._session.folder, check=True, capture_output=True)
        self._press("ctrl+o")
        self._session.open_file("Open File", self._session.folder / "000000_000001.wav")

    def shows(self, colour):
        """Whether any pixel on the screen has this colour."""
        pixels = (self._session.folder / "Xvfb_screen0").read_bytes()
        return bytes((*reversed(colour), 0)) * 8 in pixels or bytes((*reversed(colour), 255)) * 8 in pixels

    def own_log(self):
        return (self._session.folder / ".local" / "share" / "WSJT-X" / "wsjtx_log.adi").read_text()


class FldigiOperator:
    """Works fldigi's menus, and asks it what it has done."""

    def __init__(self, session, port):
        self._session = session
        self._sent = ""
        self.remote = xmlrpc.client.ServerProxy(f"http://127.0.0.1:{port}", use_builtin_types=True)

    def sent(self):
        """All that its modem has transmitted."""
        self._sent += self.remote.tx.get_data().decode()
        return self._sent

    def receiving(self):
        return self.remote.main.get_trx_state() == "RX"

    def play(self, path):
        self.remote.main.set_squelch(False)
        window = self._session.focus(FLDIGI_WINDOW)
        self._session.click(window, 20, 10)  # File
        for x in (60, 190):  # Audio
            self._session.xdotool("mousemove", "--window", window, x, 112, "sleep", 0.5)
        self._session.click(window, 190, 152)  # Playback
        self._session.open_file("Audio file", path)
        self._session.xdotool("sleep", 2, "key", "Return")  # yes, play it in a loop


class Desktop:
    def __init__(self, folder, display):
        self.folder = folder
        self.env = {
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "DISPLAY": display,
            "HOME": str(folder),
            "TMPDIR": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "PULSE_SERVER": f"unix:{folder}/no-sound",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }

    def xdotool(self, *words):
        done = subprocess.run(["xdotool", *map(str, words)], env=self.env, capture_output=True, text=True, timeout=30)
        return done.stdout.split()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title)

    def focus(self, title):
        window = wait_for(lambda: self.windows(title), 90)[-1]
        self.xdotool("windowraise", window, "windowfocus", window, "sleep", 0.5)
        return window

    def click(self, window, x, y):
        self.xdotool("mousemove", "--window", window, x, y, "sleep", 0.3, "click", 1, "sleep", 0.3)

    def open_file(self, title, path):
        self.focus(title)
        self.xdotool("type", "--delay", 40, path)
        self.xdotool("sleep", 0.5, "key", "Return")
        wait_for(lambda: not self.windows(title))

    @contextlib.contextmanager
    def wsjtx(self, host, port, obeys=True):
        settings = self.folder / ".config" / "WSJT-X.ini"
        settings.parent.mkdir(exist_ok=True)
        settings.write_text(WSJTX_SETTINGS.format(host=host, port=port, obeys=str(obeys).lower()))
        with running(["wsjtx"], env=self.env, cwd=self.folder) as process:
            self.focus(WSJTX_WINDOW)
            try:
                yield WsjtxOperator(self)
            finally:  # File > Exit: a WSJT-X that is killed leaves 48 MB of shared memory behind
                self.click(self.focus(WSJTX_WINDOW), 20, 10)
                self.xdotool("key", "Up", "Return")
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(15)

    @contextlib.contextmanager
    def fldigi(self, port):
        settings = self.folder / "fldigi"
        settings.mkdir(exist_ok=True)
        (settings / "fldigi_def.xml").write_text(FLDIGI_SETTINGS.format(unused_port=free_port()))
        command = ["fldigi", "--home-dir", self.folder, "--config-dir", settings, "--xmlrpc-server-port", port]
        command += ["--arq-server-port", free_port(), "--rx-ipc-key", port, "--tx-ipc-key", port + 65536]
        # fldigi's XML-RPC server listens on every interface, so for this run it can do no more than we need.
        command += ["--xmlrpc-allow", r"^(main\.(tx|abort|get_trx_state|set_squelch)|(modem|text|rx|tx)\..*)$"]
        with running(list(map(str, command)), env=self.env, cwd=self.folder):
            self.focus(FLDIGI_WINDOW)
            yield FldigiOperator(self, port)


@contextlib.contextmanager
def desktop(folder):
    folder.mkdir(mode=0o700)
    ours, theirs = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(theirs),
        "-screen",
        "0",
        "1280x900x24",
        "-nolisten",
        "tcp",
        "-noreset",
        "-fbdir",
        folder,
    ]
    with running(command, pass_fds=[theirs]), open(ours) as answer:
        os.close(theirs)
        yield Desktop(folder, f":{answer.readline().strip()}")
