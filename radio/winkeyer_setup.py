"""How a WinKeyer is wired and played, and the commands that tell it so."""

from dataclasses import dataclass

LONGEST_DELAY_MS = 250
PADDLES = {"iambic-b": 0x00, "iambic-a": 0x10, "ultimatic": 0x20, "bug": 0x30}

_WEIGHT, _PTT_DELAYS, _KNOB_RANGE, _PINS, _FARNSWORTH, _MODE = 0x03, 0x04, 0x05, 0x09, 0x0D, 0x0E
_FIRST_EXTENSION, _COMPENSATION, _DAH_RATIO = 0x10, 0x11, 0x17
_SWAPPED = 0x08
_PTT, _SIDETONE = 0x01, 0x02
_KEY_PORTS = {1: 0x04, 2: 0x08}  # as the keyers behave; the table in K1EL's datasheet labels them the other way round
_STANDARD = 50  # of weight and ratio
_STEP_MS = 10


@dataclass(frozen=True, slots=True)
class KeyerSetup:
    ptt: bool = True
    lead_in_ms: int = 0
    tail_ms: int = 0
    paddles: str = "iambic-b"
    swap_paddles: bool = False
    key_port: int = 1
    sidetone: bool = False

    def commands(self) -> bytes:
        """Everything that shapes the keying, so that nothing stays as another program left it.

        Not the single Load Defaults command: its fifteen bytes mean different things to different models.
        """
        # Rounded up: a relay that gets too little time is switched under power.
        lead_in, tail = (-(-delay_ms // _STEP_MS) for delay_ms in (self.lead_in_ms, self.tail_ms))
        commands = (
            (_MODE, PADDLES[self.paddles] | _SWAPPED * self.swap_paddles),
            (_PINS, _KEY_PORTS[self.key_port] | _PTT * self.ptt | _SIDETONE * self.sidetone),
            (_PTT_DELAYS, lead_in, tail),
            (_KNOB_RANGE, 5, 55, 255),  # some models refuse a speed outside it
            (_WEIGHT, _STANDARD),
            (_DAH_RATIO, _STANDARD),
            (_FARNSWORTH, 0),
            (_FIRST_EXTENSION, 0),
            (_COMPENSATION, 0),
        )
        return b"".join(map(bytes, commands))
