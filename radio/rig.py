"""The rig, through rigctld: frequency, mode, CW and voice memories."""

import textwrap
import time
from collections.abc import Callable, Collection, Mapping

from ..contests.amateur.bands import band_at, band_label
from ..contests.amateur.modes import DIGITAL_VOICE, mode_class, parse_mode
from ..errors import GridhopError
from . import morse
from .dial import Dial, DialFollower
from .hamlib import INVALID_VALUE, MISSES_FORGIVEN, Daemon
from .link import Address, LinkError
from .rig_limits import CwLimit, cw_limit
from .sender import SendingLink, sendable_speed
from .transverters import Transverters, check_band

POLL_S = 0.25
RESTING_POLL_S = 0.5  # with the dial still and nothing being sent
IDLE_POLL_S = 2.0  # while the operator is on another rig's band
VOICE_MEMORIES = range(1, 9)

_PIECE = 28  # an Icom takes 30 characters at once; we put a blank behind, and rigctld 4.5 one in front
_ASSUMED_WPM = 20
_KEYING_DELAY_S = 1.5  # PTT may read as off for this long after a voice memory is started
_LONGEST_VOICE_S = 15.0
_DOUBT_S = 10.0  # the end of a message is an estimate, so a stop this much later is still carried out in full
_LOWER_SIDEBAND = ("160m", "80m", "40m")
_RIG_MODES = {"CW": "CW", "SSB": "USB", "FM": "FM", "AM": "AM", "RTTY": "RTTY", "DG": "PKTUSB"}
_RIG_MODES |= {"C4FM": "C4FM", "DSTAR": "D-STAR"}
_NOT_SIDEBAND_DATA = ("FM-D", "AM-D", "PKTFM", "PKTFMN", "PKTAM")


class Rig(SendingLink):
    """The rig is told the operator's band, and `dial` says whether it is there.

    With `rtty_by_audio`, RTTY comes from a sound card. The rig's own RTTY mode is FSK, and would not transmit it.
    """

    def __init__(
        self,
        address: Address,
        transverters: Mapping[str, int],
        bands: Collection[str] = (),
        *,
        rtty_by_audio: bool = False,
    ) -> None:
        self._daemon = Daemon("rigctld", address, "rig")
        self._transverters = Transverters(transverters, bands)
        self._follower = DialFollower(self._transverters)
        self._is_reading_old = False  # from an order to tune until the next reading
        self._rtty_by_audio = rtty_by_audio
        self._cw_limit = CwLimit()
        self._tells_capabilities = True
        self._limit_told = False
        self._rig_hz: int | None = None
        self._mode = ""
        self._misses = 0
        self._wpm: int | None = None
        self._voice_wanted: int | None = None
        self._voice_since_s: float | None = None
        self._busy_until_s = 0.0
        super().__init__("the rig")

    @property
    def sending(self) -> bool:
        with self._lock:
            playing = time.monotonic() < self._busy_until_s and not self._stop_wanted
            return playing or bool(self._outbox) or self._voice_wanted is not None

    @property
    def dial(self) -> Dial | None:
        """None with no link."""
        with self._lock:
            if self._rig_hz is None:
                return None
            is_moving = self._is_reading_old or self._follower.is_moving
            return Dial(
                self._transverters.on_air_hz(self._rig_hz), self._mode, self._follower.band, self._rig_hz, is_moving
            )

    @property
    def is_astray(self) -> bool:
        """Whether it is known not to be on the operator's band."""
        return bool((dial := self.dial) and dial.band and not (dial.is_moving or dial.is_on_the_band))

    def share_an_if(self, one: str, other: str) -> bool:
        return self._transverters.share_an_if(one, other)

    def expect(self, band: str, *, leads: bool = False) -> None:
        """Say which band the operator is on, and tune nothing. If it `leads`, a turn of the dial may change that."""
        with self._lock:
            self._follower.choose(band, leads=leads)
            self._wake.set()

    def recall(self, frequency_hz: int) -> None:
        with self._lock:
            self._transverters.recall(frequency_hz)

    def select_band(self, band: str) -> None:
        """Say that this band's transverter, or none, is in line, and go to where the band was left."""
        check_band(band)

        def find_band() -> None:
            now_hz = self._read_hz()
            with self._lock:
                is_sure = not self._follower.may_yet_move
                rig_hz = self._transverters.rig_hz_for(band, now_hz or 0, may_stay=was_in_line and is_sure)
            if rig_hz != now_hz or not is_sure:
                self._move(rig_hz, now_hz, band)

        with self._lock:
            was_in_line = self._transverters.is_in_line(band)
            self._ask_to_tune(band, find_band)

    def tune(self, frequency_hz: int) -> None:
        rig_hz, band = self._transverters.rig_hz_at(frequency_hz), band_at(frequency_hz) or ""
        with self._lock:
            self._ask_to_tune(band, lambda: self._move(rig_hz, self._read_hz(), band))

    def set_mode(self, mode: str) -> None:
        if (known := parse_mode(mode)) is None:
            raise GridhopError(f"{mode!r} is not a mode")
        if known in DIGITAL_VOICE and known not in _RIG_MODES:
            self._warn(f"choose {known} on the rig itself")
            return
        family = known if known in _RIG_MODES else "SSB" if mode_class(known) == "PH" else "DG"
        if family == "RTTY" and self._rtty_by_audio:
            family = "DG"
        with self._lock:
            self._ask(lambda: self._set_mode(family))
            if self._rig_hz is not None:
                self._mode = family

    def set_speed(self, wpm: int) -> None:
        self._wpm = sendable_speed(wpm)
        if self.state.ok:
            self._ask(self._set_speed)

    def send_voice(self, memory: int) -> None:
        if memory not in VOICE_MEMORIES:
            raise GridhopError(f"there is no voice memory {memory}: they go from 1 to {VOICE_MEMORIES[-1]}")
        with self._lock:
            if self._takes_orders():
                self._voice_wanted = memory
                self._wake.set()

    def stop(self) -> None:
        with self._lock:
            self._voice_wanted = None
            super().stop()

    def _ask_to_tune(self, band: str, order: Callable[[], None]) -> None:
        self._follower.choose(band)
        self._is_reading_old = True
        self._ask(order)

    def _move(self, rig_hz: int, from_hz: int | None, band: str) -> None:
        with self._lock:
            self._follower.ordered(rig_hz, from_hz, time.monotonic())
            self._transverters.note(rig_hz, band)
        if self._command(f"F {rig_hz}", f"tune to {rig_hz / 1000:.0f} kHz"):
            self._warning = ("", 0.0)
            self._follow_the_sideband(from_hz, band)
        else:
            self._follower.refused()

    def _follow_the_sideband(self, from_hz: int | None, band: str) -> None:
        """Only between a lower-sideband band and another, so that the operator's own choice on a band stays."""
        wanted = "LSB" if band in _LOWER_SIDEBAND else "USB"
        has_crossed = (band_at(from_hz or 0) in _LOWER_SIDEBAND) != (band in _LOWER_SIDEBAND)
        if has_crossed and self._read_mode_name() in {"LSB", "USB"} - {wanted}:
            self._command(f"M {wanted} 0", f"change to {wanted}")

    def _command(self, command: str, what: str, extra_s: float = 0.0) -> bool:
        if error := self._daemon.ask(command, extra_s).error:
            self._warn(f"the rig will not {what} (Hamlib error {error})")
        return not error

    def _read_hz(self) -> int | None:
        reading = self._daemon.ask("f").number("Frequency")
        return round(reading) if reading is not None and reading >= 1 else None

    def _read_mode_name(self) -> str:
        return self._daemon.ask("m").fields.get("Mode", "")

    def _read_cw_limit(self) -> None:
        """At each connection, since rigctld may have been restarted for another rig."""
        if self._tells_capabilities:
            self._tells_capabilities = False  # a program that imitates rigctld may never answer, and is asked only once
            self._cw_limit = cw_limit(self._daemon.capabilities())
            self._tells_capabilities = True

    def _set_mode(self, mode: str) -> None:
        if mode != "SSB" and parse_mode(now := self._read_mode_name()) == mode and now not in _NOT_SIDEBAND_DATA:
            return  # setting it again would undo the operator's CW-R and filter
        name = _RIG_MODES[mode]
        if mode == "SSB":
            rig_hz = self._read_hz() or 0
            with self._lock:
                name = "LSB" if band_at(self._transverters.on_air_hz(rig_hz)) in _LOWER_SIDEBAND else "USB"
        self._command(f"M {name} 0", f"change to {name}")

    def _set_speed(self) -> None:
        if self._wpm is not None:
            self._command(f"L KEYSPD {self._wpm}", "change its keyer's speed")

    def _speed_wpm(self) -> int:
        """The rig's own setting, since its knob may have been turned."""
        reply = self._daemon.ask("l KEYSPD")
        last_word = " ".join(reply.lines).rpartition(" ")[2]
        reading = int(last_word) if not reply.error and last_word.isdigit() else 0
        return sendable_speed(reading or self._wpm or _ASSUMED_WPM)

    def _sendable(self, text: str) -> str:
        return morse.keyable(text)

    def _feed(self) -> None:
        with self._lock:
            if self.is_astray and (self._outbox or self._voice_wanted is not None):
                self._warn(f"not sent: the rig is not on {band_label(self._follower.band)}")
                self._outbox, self._voice_wanted = "", None
            if self._is_reading_old or self._follower.is_moving:
                return  # or it could go out on the band before
        if self._voice_wanted is not None:
            self._feed_voice()
        # One piece at a time: a rig that cannot be stopped then falls silent at the end of that piece.
        if self._outbox and self.state.ok and time.monotonic() >= self._busy_until_s - POLL_S:
            self._feed_morse()

    def _feed_morse(self) -> None:
        if not self._cw_limit.sends:
            self._warn(f"not sent: {self._cw_limit.text}")
            with self._lock:
                self._outbox = ""
            return
        if self._cw_limit.text and not self._limit_told:
            self._limit_told = True
            self._warn(self._cw_limit.text)
        wpm = self._speed_wpm()
        with self._lock:
            self._outbox = self._outbox.lstrip()
            pieces = textwrap.wrap(self._outbox, _PIECE, break_on_hyphens=False)
            if not pieces or not (piece := self._take(len(pieces[0]))):
                return
            length_s = morse.duration_s(f" {piece}", wpm)
            self._busy_until_s = max(self._busy_until_s, time.monotonic()) + length_s
        # Some of Hamlib's drivers answer only when the rig has taken the last character.
        # The blank keeps the next piece apart, and keeps a Yaesu from taking one character for a memory's number.
        if error := self._daemon.ask(f"b {piece} ", length_s).error:
            # From Hamlib 4.6, that is the answer of a rig in any mode but CW.
            mode = self._read_mode_name() if error == INVALID_VALUE else ""
            is_the_mode = mode and parse_mode(mode) != "CW"
            self._warn(
                f"not sent: the rig is in {mode}. Put it in CW"
                if is_the_mode
                else f"the rig will not send CW (Hamlib error {error})"
            )
            with self._lock:
                self._outbox, self._busy_until_s = "", time.monotonic()

    def _feed_voice(self) -> None:
        with self._lock:
            if self._stop_wanted or (memory := self._voice_wanted) is None:
                return
            self._voice_wanted, self._on_air = None, True
            self._voice_since_s = time.monotonic()
            self._busy_until_s = self._voice_since_s + _LONGEST_VOICE_S
        if not self._command(f"\\send_voice_mem {memory}", f"play voice memory {memory}"):
            self._voice_since_s, self._busy_until_s = None, time.monotonic()

    def _follow_message(self) -> None:
        now_s = time.monotonic()
        if self._voice_since_s is not None and now_s > self._voice_since_s + _KEYING_DELAY_S:
            ptt = self._daemon.ask("t").number("PTT")
            if ptt == 0:
                self._voice_since_s, self._busy_until_s = None, now_s
            elif ptt is not None:
                self._busy_until_s = now_s + _KEYING_DELAY_S
        with self._lock:
            if now_s > self._busy_until_s + _DOUBT_S:
                self._on_air, self._voice_since_s = False, None

    def _halt(self) -> None:
        refused = self._daemon.ask("\\stop_morse").error
        if self._voice_since_s is not None:
            refused = self._stop_voice()
        if self._on_air:  # otherwise PTT belongs to the microphone, or to WSJT-X on the same rigctld
            self._daemon.ask("T 0")
        if refused and time.monotonic() < self._busy_until_s:
            self._warn("this rig cannot be stopped part way: it will finish by itself")
        self._voice_since_s, self._busy_until_s = None, 0.0

    def _stop_voice(self) -> int:
        """Hamlib's error. Memory 0 means "stop" to an Icom or a Yaesu; Kenwood and Elecraft refuse it."""
        error = self._daemon.ask("\\send_voice_mem 0").error
        if error == INVALID_VALUE and (reply := self._daemon.ask_if_known("\\stop_voice_mem")):
            return reply.error
        return error

    def _connect(self) -> None:
        self._daemon.connect()

    def _poll(self) -> float:
        rig_hz = self._read_hz()
        if rig_hz is None:
            self._misses += 1
            if self._misses > MISSES_FORGIVEN:
                raise LinkError("rigctld cannot read the rig: check its power and cable")
            return POLL_S
        self._misses = 0
        if self._stop_wanted:
            return 0
        mode = parse_mode(self._read_mode_name())
        if not self.state.ok:
            self._read_cw_limit()
        with self._lock:
            if self._orders:  # asked for while we were reading, so the reading is out of date
                return 0
            was_moving = self._is_reading_old or self._follower.is_moving
            is_resting = rig_hz == self._rig_hz and not (self._on_air or self.sending)
            self._mode = mode or self._mode
            self._rig_hz, self._is_reading_old = rig_hz, False
            self._follower.read(rig_hz, time.monotonic())
            is_resting = is_resting and not self._follower.is_moving
            if not self.state.ok:
                self._report(True, "; ".join(filter(None, ["connected", self._cw_limit.text])))
                self._ask(self._set_speed)
        self._follow_message()
        if was_moving and self.sending and not self._follower.is_moving:
            return 0  # a message has waited for this
        if not is_resting:
            return POLL_S
        return RESTING_POLL_S if self._follower.band else IDLE_POLL_S

    def _forget(self) -> None:
        super()._forget()
        self._rig_hz = self._voice_wanted = None
        self._follower.lose()

    def _disconnect(self) -> None:
        self._daemon.disconnect(self._closing)
