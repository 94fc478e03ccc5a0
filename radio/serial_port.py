"""Why a serial port would not open, in the operator's words."""

import errno

from .link import LinkError


def serial_trouble(error: Exception, thing: str, device: str) -> LinkError:
    advice = {
        errno.ENOENT: f"plug in {thing}: there is no",
        errno.EACCES: "join the dialout group to be allowed to open",
        errno.EAGAIN: "close the other program that is using",
        errno.EBUSY: "close the other program that is using",
    }.get(getattr(error, "errno", 0), "check the device name: no serial port at")
    return LinkError(f"{advice} {device}")
