"""An APRS packet in its two wrappings: an AX.25 frame inside KISS for a TNC, and a line of text for APRS-IS."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .aprs_setup import AX25_ADDRESS

LONGEST_PACKET = 512  # APRS-IS's own limit. A frame on the air is shorter

_FEND, _FESC, _TFEND, _TFESC = b"\xc0", b"\xdb", b"\xdc", b"\xdd"
_UNNUMBERED = b"\x03\xf0"
_LAST, _REPEATED_OR_COMMAND, _RESERVED = 0x01, 0x80, 0x60
_MOST_ADDRESSES = 10
_MOST_WRAPPINGS = 3
_LINE = re.compile(r"([A-Za-z0-9-]{1,9})>([A-Za-z0-9-]{1,9})((?:,[A-Za-z0-9*-]{1,40})*):(.+)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Packet:
    source: str
    destination: str
    path: tuple[str, ...]  # one that has repeated it ends in *
    text: str  # a character for each byte, since Mic-E uses some that are no text

    @property
    def line(self) -> str:
        return f"{self.source}>{','.join((self.destination, *self.path))}:{self.text}"

    @property
    def innermost(self) -> "Packet | None":
        """A gateway puts a packet from the internet on the air inside one of its own."""
        packet: Packet | None = self
        for _ in range(_MOST_WRAPPINGS):
            if packet is None or not packet.text.startswith("}"):
                return packet
            packet = read_line(packet.text[1:])
        return None


def read_line(line: str) -> Packet | None:
    found = _LINE.fullmatch(line)
    return found and Packet(found[1].upper(), found[2].upper(), tuple(found[3].split(",")[1:]), found[4])


def kiss_bytes(packet: Packet) -> bytes:
    """For the TNC's first port."""
    names = (packet.destination, packet.source, *packet.path)
    frame = bytearray()
    for place, name in enumerate(names):
        call, _, ssid = name.partition("-")
        frame += bytes(ord(letter) << 1 for letter in call.ljust(6))
        flags = _REPEATED_OR_COMMAND * (place == 0) | _LAST * (place == len(names) - 1)
        frame.append(_RESERVED | int(ssid or 0) << 1 | flags)
    frame += _UNNUMBERED + packet.text.encode("latin-1")
    return _FEND + b"\x00" + frame.replace(_FESC, _FESC + _TFESC).replace(_FEND, _FESC + _TFEND) + _FEND


class Splitter:
    """Cuts a stream into pieces, however it arrives. A piece that is too long is dropped whole."""

    def __init__(self, end: bytes, longest: int) -> None:
        self._end, self._longest, self._rest = end, longest, b""

    def feed(self, data: bytes) -> list[bytes]:
        *pieces, rest = (self._rest + data).split(self._end)
        self._rest = rest[: self._longest + 1]
        return [piece for piece in pieces if 0 < len(piece) <= self._longest]


class KissReader:
    def __init__(self) -> None:
        self._splitter = Splitter(_FEND, LONGEST_PACKET)

    def feed(self, data: bytes) -> Iterator[Packet]:
        for piece in self._splitter.feed(data):
            frame = piece.replace(_FESC + _TFEND, _FEND).replace(_FESC + _TFESC, _FESC)
            is_data = frame[0] & 0x0F == 0  # the other four bits are the TNC's port
            if is_data and (packet := _read_frame(frame[1:])):
                yield packet


def _read_frame(frame: bytes) -> Packet | None:
    names = []
    for start in range(0, min(len(frame) - 6, 7 * _MOST_ADDRESSES), 7):
        flags = frame[start + 6]
        call, ssid = bytes(byte >> 1 for byte in frame[start : start + 6]).decode().rstrip(), flags >> 1 & 15
        name = f"{call}-{ssid}" if ssid else call
        if not AX25_ADDRESS.fullmatch(name):
            return None
        names.append(name + "*" * bool(len(names) > 1 and flags & _REPEATED_OR_COMMAND))
        if flags & _LAST:
            rest = frame[start + 7 :]
            if len(names) < 2 or len(rest) < 3 or bytes([rest[0] & ~0x10, rest[1]]) != _UNNUMBERED:
                return None
            return Packet(names[1], names[0], tuple(names[2:]), rest[2:].decode("latin-1").rstrip("\r\n"))
    return None
