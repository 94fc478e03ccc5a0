"""Debian's tqsl with no network, a home of its own, and a certificate that nobody but the test has signed."""

import gzip
import os
import re
import shlex
import subprocess

import pytest

from .machine import program

_ARRL = "1.3.6.1.4.1.12348.1"  # .1 is the call, .2 and .3 the first and last day of its QSOs, .4 its DXCC entity
_UNITED_STATES = 291


def put_on_path(folder, monkeypatch, script):
    """Makes this script the `tqsl` that gridhop finds."""
    if os.name != "posix":
        pytest.skip("a script can't stand for a program on Windows")
    (folder / "bin").mkdir(parents=True, exist_ok=True)
    (folder / "bin" / "tqsl").write_text(script)
    (folder / "bin" / "tqsl").chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("TQSLDIR", str(folder / "tqsl"))
    monkeypatch.setenv("NO_AT_BRIDGE", "1")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR"):
        monkeypatch.delenv(name, raising=False)
    (folder / "tqsl").mkdir(exist_ok=True)


def write_locations(folder, locations):
    """By name, each with TQSL's own names for its fields."""
    stations = (
        f'<StationData name="{name}">{"".join(f"<{tag}>{value}</{tag}>" for tag, value in fields.items())}'
        f"<DXCC>{_UNITED_STATES}</DXCC></StationData>"
        for name, fields in locations.items()
    )
    (folder / "tqsl" / "station_data").write_text(f"<StationDataFile>{''.join(stations)}</StationDataFile>")


def use_real_tqsl(folder, monkeypatch, call):
    # tqsl asks ARRL's server for updates, and about the certificate, even when it only signs.
    offline = [program("unshare", "util-linux"), "-rn"]
    if subprocess.run([*offline, "true"], capture_output=True).returncode:
        pytest.skip("needs `unshare -rn`, to keep tqsl off the network")
    # It opens no window here, yet will not start without a display. This one is seen only inside the namespace.
    display = [program("xvfb-run", "xvfb"), "-s", "-screen 0 640x480x24 -nolisten unix -nolock"]
    command = shlex.join([*offline, *display, program("tqsl", "trustedqsl")])
    put_on_path(folder, monkeypatch, f'#!/bin/sh\nexec {command} "$@"\n')
    _make_certificate(folder / "tqsl", call)


def signed_qsos(path):
    """The fields of each QSO in a .tq8 file, with those of the station that it was signed for under `station`."""
    records = [
        {found[1]: text[found.end() : found.end() + int(found[2])] for found in re.finditer(r"<(\S+?):(\d+).*?>", text)}
        for text in gzip.decompress(path.read_bytes()).decode().split("<eor>")
    ]
    stations = {each["STATION_UID"]: each for each in records if each.get("Rec_Type") == "tSTATION"}
    return [each | {"station": stations[each["STATION_UID"]]} for each in records if each.get("Rec_Type") == "tCONTACT"]


def _make_certificate(folder, call):
    def openssl(*words):
        command = [program("openssl", "openssl"), *words]
        return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout

    (folder / "certs").mkdir()
    (folder / "keys").mkdir()
    facts = {2: "2000-01-01", 3: "2099-12-31", 4: str(_UNITED_STATES)}
    (folder / "openssl.cnf").write_text(
        "[req]\nprompt = no\ndistinguished_name = name\nx509_extensions = facts\n"
        f"[name]\n0.{_ARRL}.1 = {call}\nCN = Test\nO = Test\nOU = Test\n[facts]\n"
        + "".join(f"{_ARRL}.{number} = DER:{text.encode().hex()}\n" for number, text in facts.items())
    )
    key = openssl("genrsa", "1024")
    (folder / "key.pem").write_text(key)
    openssl("req", "-x509", "-config", "openssl.cnf", "-key", "key.pem", "-set_serial", "7", "-out", "certs/user")
    fields = {"CALLSIGN": call, "PUBLIC_KEY": openssl("rsa", "-in", "key.pem", "-pubout"), "PRIVATE_KEY": key}
    record = "".join(f"<{tag}:{len(value)}>{value}\n" for tag, value in fields.items())
    (folder / "keys" / call.replace("/", "_")).write_text(f"{record}<eor>\n")
