"""Spots on their way to a gateway by APRS message: the retries, the acknowledgement, and the gateway's answer."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..radio.aprs_links import AprsLink
from ..radio.aprs_messages import LONGEST_MESSAGE, AprsMessage
from ..text import counted, plain
from .notifications import Level

GAPS_S = (35.0, 70.0, 105.0)  # each is more than the 30 s in which the network drops a repeat
GIVE_UP_S = 300.0
ANSWER_S = 120.0

_LISTEN_S = 900.0  # for a late answer
_MOST_ANSWERS = 20
_ACK_GAP_S = 20.0
_MHZ = re.compile(r"[0-9]{1,6}\.[0-9]+")
_GOOD_ANSWER = re.compile(r"spotted|successfully spotted|dupe", re.IGNORECASE)


@dataclass(slots=True)
class _Letter:
    message: AprsMessage
    reference: str
    programme: str
    written_s: float
    due_s: float
    has_waited: bool  # for a link, so that its going is news
    tries: int = 0
    acked_s: float | None = None
    is_open: bool = True


class GatewayMail:
    def __init__(self, links: Sequence[AprsLink], tell: Callable[[str, Level], None]) -> None:
        self._links, self._tell = links, tell
        self._letters: list[_Letter] = []
        self._answered_s: dict[tuple[str, AprsMessage], float] = {}  # by its sender: when we last took it
        self._answers = 0  # since the last spot

    @property
    def unsent(self) -> list[str]:
        """What to say of each that no gateway is known to have, if it is tried no more."""
        return [
            f"No word from {each.message.addressee}, so {each.reference} may not be spotted"
            if each.tries
            else f"The APRS spot for {each.reference} was never sent"
            for each in self._letters
            if each.is_open and each.acked_s is None
        ]

    def post(self, message: AprsMessage, reference: str, programme: str, now_s: float, *, waits: bool) -> None:
        """It takes the place of one that is still being tried, which may give an old frequency."""
        for letter in self._letters:
            letter.is_open = letter.is_open and letter.programme != programme
        number = f"{int.from_bytes(os.urandom(4)) % 90_000 + 10_000}"  # a gateway ignores one that it has had
        self._letters.append(_Letter(replace(message, number=number), reference, programme, now_s, now_s, waits))
        self._answers = 0

    def drop_all(self, why: str) -> None:
        for letter in self._letters:
            if letter.is_open and letter.acked_s is None:
                fate = "is tried no more" if letter.tries else "was not sent"
                self._close(letter, f"The APRS spot for {letter.reference} {fate}: {why}")

    def hear(self, name: str, sender: str, message: AprsMessage, now_s: float) -> None:
        """Only a gateway that we have just written to gets an acknowledgement: nothing else may make us transmit."""
        letters = [each for each in self._letters if each.message.addressee == sender and each.tries]
        if receipt := message.receipt:
            for letter in (each for each in letters if each.message.number == receipt[0] and each.acked_s is None):
                letter.acked_s = now_s
                # With no number, only this receipt tells a new answer in the same words from a repeat.
                self._answered_s = {key: at_s for key, at_s in self._answered_s.items() if key[1].number}
                if not receipt[1]:
                    self._close(letter, f"{sender} refused the message: {letter.reference} is not spotted")
                elif letter.is_open:
                    self._tell(f"{sender} has the message for {letter.reference}; waiting for its answer", Level.NOTE)
        elif letters and ((key := (sender, message)) in self._answered_s or self._answers < _MOST_ANSWERS):
            if key not in self._answered_s:
                self._answers += 1
                self._take_answer(sender, message.text, letters)
            elif now_s < self._answered_s[key] + _ACK_GAP_S:
                return
            self._answered_s[key] = now_s
            if message.number:
                self._send(name, AprsMessage(sender, f"ack{message.number}"))

    def tick(self, name: str, now_s: float) -> None:
        self._letters = [each for each in self._letters if each.is_open or now_s < each.written_s + _LISTEN_S]
        self._answered_s = {key: at_s for key, at_s in self._answered_s.items() if now_s < at_s + _LISTEN_S}
        for letter in (each for each in self._letters if each.is_open):
            gateway, reference = letter.message.addressee, letter.reference
            if letter.acked_s is not None:
                if now_s > letter.acked_s + ANSWER_S:
                    self._close(letter, f"{gateway} has the message for {reference}, but has not said it is spotted")
            elif now_s > letter.written_s + GIVE_UP_S:
                tries = counted(letter.tries, "time")
                unheard = f"No word from {gateway}, tried {tries}: {reference} may not be spotted"
                unsent = f"The spot for {reference} was dropped: no APRS link came up in 5 minutes"
                self._close(letter, unheard if letter.tries else unsent)
            elif now_s >= letter.due_s and self._send(name, letter.message):
                letter.due_s = now_s + (*GAPS_S, GIVE_UP_S)[letter.tries]
                letter.tries += 1
                if letter.has_waited and letter.tries == 1:
                    self._tell(f"A link is up, and the spot for {reference} is on its way to {gateway}", Level.NOTE)
            elif not letter.tries:
                letter.has_waited = True

    def _take_answer(self, sender: str, text: str, letters: list[_Letter]) -> None:
        """It has no number to say which message it answers. A message is closed only where that is beyond doubt."""
        named = [each for each in letters if each.reference in text.upper()] or letters
        tuned = [each for each in named if _shares_a_frequency(each.message.text, text)]
        meant, newest = tuned or named, {each.programme: each for each in self._letters}
        waiting = [each for each in meant if each.is_open]
        is_old = all(each is not newest[each.programme] for each in meant)
        is_sure = len(waiting) == 1
        if is_sure and waiting[0].acked_s is None:
            is_sure = len(meant) == 1 and bool(tuned or not _MHZ.search(text))
        if is_sure:
            waiting[0].is_open, waiting[0].acked_s = False, waiting[0].acked_s or waiting[0].written_s
        of = " of an earlier spot" if is_old else ", perhaps of another spot" if waiting and not is_sure else ""
        level = Level.BANNER if _GOOD_ANSWER.match(text) else Level.WARNING
        self._tell(f"{sender} says{of}: {plain(text[: 2 * LONGEST_MESSAGE])}", level)

    def _send(self, name: str, message: AprsMessage) -> bool:
        links = [link for link in self._links if link.can_send(name)]
        for link in links:
            link.send(name, message.written)
        return bool(links)

    def _close(self, letter: _Letter, word: str) -> None:
        letter.is_open = False
        self._tell(word, Level.WARNING)


def _shares_a_frequency(ours: str, answer: str) -> bool:
    """A gateway may round it to the kHz."""
    return any(
        abs(float(mhz) - float(said)) < 0.0009 for mhz in _MHZ.findall(ours)[:1] for said in _MHZ.findall(answer)
    )
