"""APRS messages, and the wording that two gateways turn into spots."""

import re
from dataclasses import dataclass

from ..contests.amateur.calls import home_call
from ..contests.amateur.modes import mode_class
from ..errors import GridhopError
from .aprs_packets import Packet
from .aprs_setup import LONGEST_NAME
from .spot import Posting

LONGEST_MESSAGE = 67
SOTA_GATEWAY, PARK_GATEWAY = "APRS2SOTA", "APSPOT"

_MESSAGE = re.compile(r":(.{9}):([^{]*)(?:\{([A-Za-z0-9]{1,5}(?:\}[A-Za-z0-9]{0,5})?))?")
_RECEIPT = re.compile(r"(ack|rej)([A-Za-z0-9]{1,5})(?:\}[A-Za-z0-9]{0,5})?")


@dataclass(frozen=True, slots=True)
class AprsMessage:
    addressee: str
    text: str
    number: str = ""  # the sender wants it back in an acknowledgement

    @property
    def written(self) -> str:
        return f":{self.addressee:{LONGEST_NAME}}:{self.text}{f'{{{self.number}' if self.number else ''}"

    @property
    def receipt(self) -> tuple[str, bool] | None:
        """If it is one: the number of the message that it answers, and whether that was accepted."""
        found = _RECEIPT.fullmatch(self.text)
        return found and (found[2], found[1] == "ack")


def read_message(packet: Packet) -> AprsMessage | None:
    found = _MESSAGE.match(packet.text)
    return found and AprsMessage(found[1].strip().upper(), found[2].strip(), found[3] or "")


def room_for_comment(posting: Posting, programme: str, reference: str) -> int:
    """In characters, as it was typed."""
    start, comment = _spot_words(posting, programme, reference)
    return LONGEST_MESSAGE - len(start) - 1 + len(posting.comment) - len(comment)


def spot_message(posting: Posting, programme: str, references: tuple[str, ...], sender: str) -> AprsMessage:
    """For the first of one programme's references. The others go in the comment, if there is room."""
    if not posting.mode:
        raise GridhopError(f"a spot by APRS needs its mode, as in :spot {posting.frequency_hz / 1e3:.1f} ssb")
    start, comment = _spot_words(posting, programme, references[0])
    if programme == "sota":
        gateway, extras = SOTA_GATEWAY, []  # with no locator, which it might take for a call
    else:
        if sender.partition("-")[0] != home_call(posting.call):
            raise GridhopError(f"{PARK_GATEWAY} would spot {sender}, not {posting.call}: change call under [aprs]")
        gateway = PARK_GATEWAY
        extras = [*([posting.call] if "/" in posting.call else []), *references[1:], posting.locator]
    if barred := re.search(r"[^ -z}]", posting.comment):
        raise GridhopError(f"an APRS message can't hold {barred[0]!r}")
    text = f"{start} {comment}".strip()
    if (over := len(text) - LONGEST_MESSAGE) > 0:
        raise GridhopError(f"the comment is too long for APRS: shorten it to {len(posting.comment) - over} characters")
    for extra in filter(None, extras):
        if len(text) + len(extra) < LONGEST_MESSAGE:
            text += f" {extra}"
    return AprsMessage(gateway, f"{text} QRV" if text == start and gateway == PARK_GATEWAY else text)  # it needs one


def _spot_words(posting: Posting, programme: str, reference: str) -> tuple[str, str]:
    """What the gateway reads, and the comment."""
    mhz = re.sub("0$", "", f"{posting.frequency_hz / 1e6:.4f}")
    mode = "AM" if posting.mode == "AM" else {"PH": "SSB", "CW": "CW", "FM": "FM"}.get(mode_class(posting.mode), "DATA")
    unit = "MHz" * (posting.frequency_hz >= 1e9)  # or APRS2SOTA might take 10368.100 for kHz
    summit, park = f"{reference} {mhz}{unit} {mode} {posting.call}", f"! {programme.upper()} {reference} {mhz} {mode}"
    return summit if programme == "sota" else park, posting.comment_beside(mode)
