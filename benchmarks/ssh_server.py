"""A real sshd on loopback, with keys and settings that last as long as it does."""

import getpass
import os
import shlex
import socket
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from needs import path_of
from shack import finish

from support.machine import free_port, wait_for

# For root, sshd insists on /run/sshd and records logins in /var/log. Private ones leave the machine as it is.
_PRIVATE_FOLDERS = 'mount -t tmpfs none /run && mount -t tmpfs none /var/log && mkdir /run/sshd && exec "$@"'


@contextmanager
def ssh_server(folder: Path) -> Iterator[int]:
    """Its port."""
    for name in ("host_key", "client_key"):
        finish(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name])
    (folder / "known_hosts").write_text(f"bench {(folder / 'host_key.pub').read_text()}")
    port = free_port()
    settings = {
        "ListenAddress": f"127.0.0.1:{port}",
        "HostKey": folder / "host_key",
        "AuthorizedKeysFile": folder / "client_key.pub",
        "AuthenticationMethods": "publickey",
        "StrictModes": "no",  # the folder is under /tmp
        "DisableForwarding": "yes",
        "PermitUserRC": "no",
        "PidFile": "none",
        "SetEnv": f"HOME={folder} LC_ALL=C.UTF-8",
    }
    (folder / "sshd_config").write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
    private = ["unshare", "--mount", "sh", "-c", _PRIVATE_FOLDERS, "sh"] if os.geteuid() == 0 else []
    command = [*private, str(path_of("sshd")), "-D", "-e", "-o", "LogLevel=FATAL", "-f", folder / "sshd_config"]
    with subprocess.Popen(command) as server:
        try:
            wait_for(lambda: _answers(port))
            yield port
        finally:
            server.terminate()


def ssh_command(folder: Path, port: int, remote: Sequence[str | Path]) -> list[str | Path]:
    """It reads none of the user's settings or keys, and does not compress."""
    options = {
        "BatchMode": "yes",
        "IdentitiesOnly": "yes",
        "IdentityAgent": "none",
        "HostKeyAlias": "bench",
        "UserKnownHostsFile": folder / "known_hosts",
        "GlobalKnownHostsFile": "none",
    }
    flags = [f"-o{name}={value}" for name, value in options.items()]
    login = ["-i", folder / "client_key", "-p", str(port), "-l", getpass.getuser(), "127.0.0.1"]
    return ["ssh", "-t", "-F", "none", *flags, *login, shlex.join(map(str, remote))]


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
