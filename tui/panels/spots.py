"""The band map. The mark stays on its station, and once the operator has moved it, on its row of the screen too."""

from bisect import bisect_left

from ...contests.amateur.bands import BANDS
from ...contests.scoring.verdict import Status
from ...errors import GridhopError
from ...operating.band_map import place_of
from ...operating.session import OperatorSession
from ...operating.spot_worth import SpotWorth
from ...radio.spot import Spot, SpotSource
from ..drawing.line import BLANK, Ink, Line, span, wrapped
from ..drawing.look import Look, tuning
from .needed import path_text
from .panel import Panel

_FRESH_EVERY_S = 2.0  # no eye follows more, and a thin link can't carry it
_STILL_AFTER_A_KEY_S = 5.0
_ROW_KEPT_S = 30.0
_WHY_NOT = {Status.DUPE: "worked", Status.WRONG_MODE: "mode", Status.OTHER_MODE: "mode"}


class SpotsPanel(Panel):
    """`at` holds only the steps that have yet to be made, since a spot's number changes with each that arrives."""

    title = "Spots"
    can_take = True

    def __init__(self, session: OperatorSession) -> None:
        super().__init__(session)
        self._spotting = session.use_spots()
        self._spots: list[Spot] = []  # as they are drawn
        self._index = self._row = 0  # of the mark: in that list, and on the screen
        self._dial: object = None
        self._left_out = 0
        self._is_chosen = False  # by the operator, and not just for being nearest to the dial
        self._fresh_s = self._touched_s = float("-inf")

    def open(self) -> None:
        super().open()
        self._dial, self._touched_s = None, float("-inf")
        self.tick()

    def go_to(self, frequency_hz: int, call: str = "") -> None:
        self._spots = self._spotting.shown()
        self._index = self._nearest(frequency_hz)
        if call:
            numbers = [number for number, spot in enumerate(self._spots) if call in (spot.call, *spot.call.split("/"))]
            if not numbers:
                raise GridhopError(f"{call} has not been spotted")
            worths = {number: self._spotting.worth(self._spots[number]) for number in numbers}
            self._index = max(numbers, key=lambda number: (bool(worths[number].multipliers), self._spots[number].time))
        self._is_chosen, self._touched_s = True, float("-inf")

    def tick(self) -> None:
        tuner, now_s = self.session.tuner, self.session.uptime_s()
        self._step()
        is_left_alone = now_s > self._touched_s + _STILL_AFTER_A_KEY_S
        if (dial := (tuner.band, tuner.frequency_hz, self._spotting.may_see)) != self._dial and is_left_alone:
            self._dial, self._is_chosen, self._spots = dial, False, []
            self._touched_s = float("-inf")
        if is_left_alone and (not self._spots or now_s > self._fresh_s + _FRESH_EVERY_S):
            self._fresh_s = now_s
            self._refresh()

    def take(self) -> str:
        self._step()
        if not self._spots:
            raise GridhopError("there is no spot to take")
        said, tuner = self._spotting.take(self._spots[self._index]), self.session.tuner
        self._dial = tuner.band, tuner.frequency_hz, self._spotting.may_see
        self._is_chosen, self._touched_s = True, self.session.uptime_s()
        return said

    def content(self, width: int, height: int, look: Look) -> list[Line]:
        if self._dial is None:
            self.tick()
        self._step()
        spots = self._spots
        if not spots:
            self.title = "Spots"
            return [row for text in self._why_empty() for row in wrapped(span(text, Ink.DIM), width)][:height]
        if self.session.uptime_s() > self._touched_s + _ROW_KEPT_S:
            self._row = self._index - max(0, min(self._index - height // 2, len(spots) - height))
        elif not 0 <= self._row < height:  # a page at a time, which costs a thin link less than a row at a time
            self._row = min(self._index, height - 1) if self._row < 0 else 0
        first = self._index - self._row
        page = spots[max(0, first) : first + height]
        self._spotting.were_seen(page)
        above, below = max(0, first), max(0, len(spots) - first - height)
        counts = {"above": above, "below": below, "in other modes": self._left_out}
        self.title = ", ".join(["Spots", *(f"{count:,} {where}" for where, count in counts.items() if count)])
        lines = [BLANK] * -first + [span(" ") + self._line(spot, width, look) for spot in page]
        lines[self._row] = (span("▸") + lines[self._row][1:]).fit(width).inked(Ink.SELECTED)
        return lines

    def _why_empty(self) -> list[str]:
        links, aprs = (
            {name: state.detail for name, state in self._spotting.links.items()},
            self.session.beaconing.links(),
        )
        texts = [f"No spots yet{f', but for {self._left_out:,} in other modes' * bool(self._left_out)}."]
        texts += (f"{name}: {detail}." for name, detail in (links | aprs).items())
        texts += ["APRS lists only rovers, and none has been heard."] * bool(aprs)
        return texts + [f"To get {'more' if aprs else 'some'}, turn on a cluster, POTA or WWFF in Set-up."] * (
            not links
        )

    def _step(self) -> None:
        if self.at and self._spots:
            index = min(max(self._index + self.at, 0), len(self._spots) - 1)
            self._row, self._index = self._row + index - self._index, index
            self._is_chosen, self._touched_s = True, self.session.uptime_s()
        self.at = 0

    def _refresh(self) -> None:
        """A chosen spot that has aged out stays until the mark leaves it."""
        marked = self._spots[self._index] if self._spots else None
        self._spots, self._left_out = self._spotting.shown(), self._spotting.count_left_out()
        marked = marked and (self._spotting.map.latest(marked) or (marked if self._is_chosen else None))
        if marked is None:
            tuner = self.session.tuner
            self._index = self._nearest(tuner.frequency_hz or BANDS[tuner.band].low_hz)
            return
        self._index = bisect_left(self._spots, place_of(marked), key=place_of)
        if self._spots[self._index : self._index + 1] != [marked]:
            if self._spotting.may_see or marked.source in (SpotSource.TUNED, SpotSource.WSJTX):
                self._spots.insert(self._index, marked)
            self._index = max(0, min(self._index, len(self._spots) - 1))

    def _nearest(self, frequency_hz: int) -> int:
        above = bisect_left(self._spots, (frequency_hz, ""), key=place_of)
        beside = (number for number in (above, above - 1) if 0 <= number < len(self._spots))
        return min(beside, key=lambda number: abs(place_of(self._spots[number])[0] - frequency_hz), default=0)

    def _line(self, spot: Spot, width: int, look: Look) -> Line:
        session, worth = self.session, self._spotting.worth(spot)
        minutes = max(0, int((session.now() - spot.time).total_seconds() // 60))
        is_wanted = worth.status is Status.OK and not spot.is_qrt
        ink = Ink.TEXT if is_wanted else Ink.DIM
        line = span(f"{tuning(spot.band, spot.frequency_hz):>9} ", ink)
        line += span(f"{spot.call:9} ", Ink.STRONG if is_wanted else ink)
        if session.rules.has_grids and session.rules.is_contest:
            length = session.rules.grid_length
            line += span(
                (worth.locator[:length] + "?" * bool(worth.locator and not worth.is_copied)).ljust(length + 2), ink
            )
        line += _worth(spot, worth, is_contest=session.rules.is_contest) + span(f"{minutes:3}m ", Ink.DIM)
        where = path_text(session, spot.call, worth.locator, look, is_guess=not worth.is_copied) if width >= 60 else ""
        words = spot.comment.upper().split()
        facts = (each for each in (spot.mode, where) if each and each not in words)
        said = "" if set(words) <= set(spot.references) else spot.comment
        source = spot.spotter and f"de {spot.spotter}" if spot.source is SpotSource.CLUSTER else spot.source.value
        line += span("".join(f"{each}? " for each in spot.references), Ink.ACCENT if is_wanted else ink)
        line += span(" ".join(filter(None, [*facts, said, source])), Ink.DIM)
        return line[: line.text.rfind(" ", 0, width)] if len(line) >= width else line  # half a reference would mislead


def _worth(spot: Spot, worth: SpotWorth, *, is_contest: bool) -> Line:
    size = 10 if is_contest else 7
    if worth.status is not Status.OK or spot.is_qrt:
        why = "QRT" if spot.is_qrt else _WHY_NOT.get(worth.status, "no score")
        return span(("wrong mode" if why == "mode" else why).ljust(size), Ink.DIM)
    gain = f"+{worth.gain}" if worth.gain else "" if not is_contest else "new"
    text = " ".join(filter(None, ["MULT" * bool(worth.multipliers), gain, *worth.ends]))
    return span(text.ljust(size), Ink.GOOD if worth.multipliers or worth.ends else Ink.TEXT)
