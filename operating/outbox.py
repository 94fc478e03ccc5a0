"""`:spot`: what may be posted, its wait for the network, and what came of it.

A spot waits here, and not at the link, since only this terminal knows when its frequency or grid stops being true.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta

from ..contests.amateur.band_plan import fitting_mode, usual_modes
from ..contests.amateur.bands import band_at, band_label
from ..contests.amateur.calls import home_call
from ..contests.amateur.modes import allowed_mode, parse_mode
from ..contests.amateur.references import plain_reference, programmes
from ..contests.qso import GRID
from ..contests.rulebook.spotting import Aid
from ..errors import GridhopError
from ..gps.locator import is_grid
from ..radio.spot import Posting, Spot, SpotSource, mode_in, says_qrt
from ..radio.spot_feed import Arrival
from ..station.notifications import OF_A_SPOT, Level, Message
from ..station.spot_feeds import PostOrder, SharedFeed
from ..station.unsent_spots import UnsentSpots
from ..storage.records import new_token
from ..text import counted
from .acts import Desk
from .drafting import Drafting
from .own_places import OwnPlaces

LONGEST_COMMENT = 60
WAITS_S = 300.0
_ANSWERED_WITHIN_S = 75.0
_REPEATS_AFTER_S = 60.0
_TYPED_LASTS_S = 1800.0
_JUST_WORKED = timedelta(minutes=10)
_SAME_PLACE_HZ = 1000
_MOST_WAITING = 5
# A node gives others a meaning of its own: a backslash or a semicolon can begin a second command.
_NO_PLAIN_TEXT = re.compile(r"[^A-Za-z0-9 .,:/+?!()<>=@#'&*_-]")


class FrequencyDoubtError(GridhopError):
    """The operator must vouch for the frequency. The text says why."""

    def __init__(self, why: str, frequency_hz: int) -> None:
        super().__init__(why)
        self.frequency_hz = frequency_hz


@dataclass(slots=True)
class _Errand:
    """One posting, on its way by every link that takes it."""

    posting: Posting
    given_s: float
    dial_hz: int | None  # where the terminal was then
    waiting: list[SharedFeed]
    asked: dict[str, tuple[SharedFeed, float]] = field(default_factory=dict)  # by token, with when
    results: list[str] = field(default_factory=list)
    handed_to: list[str] = field(default_factory=list)  # links that tell their own news
    tells_mode: bool = False  # a cluster has no place for it
    counts_on_the_internet: bool = False  # so no other link has been given its POTA park

    @property
    def title(self) -> str:
        posting = self.posting
        tuning = [_written(posting.frequency_hz), (posting.mode or "(no mode)") * self.tells_mode]
        leaving = ["QRT"] if says_qrt(posting.comment) else re.findall(r"^QSY\b", posting.comment.upper())
        words = ["Spot", posting.call, *tuning, posting.locator, *posting.references[:3], *leaving]
        return " ".join(filter(None, words))


class Outbox:
    def __init__(
        self,
        desk: Desk,
        drafting: Drafting,
        own_places: OwnPlaces,
        feeds: Sequence[SharedFeed],
        shown: Callable[[], Sequence[Spot]],
        *,
        is_demo: bool,
    ) -> None:
        self._shown = shown
        self._station, self._tuner, self._current = desk.station, desk.tuner, desk.current
        self._live_log, self._own_places, self._feeds, self._is_demo = desk.station.live_log, own_places, feeds, is_demo
        self.taken: Spot | None = None  # the last that was taken from the list
        self._drafting, self._kept = drafting, UnsentSpots(desk.station.file, desk.station.live_log.seat)
        self._errands: list[_Errand] = []
        self._last: _Errand | None = None
        self._typed = desk.tuner.frequency_hz, float("-inf")  # and when

    @property
    def last(self) -> str:
        """The last spot, and what is known of it."""
        if self._last is None:
            return ""
        aprs = self._station.aprs
        return "; ".join([self._account(self._last), *(aprs.word_of_the_spot if aprs and self._last.handed_to else ())])

    def is_own(self, call: str) -> bool:
        return not call or home_call(call) == home_call(self._live_log.entry.call)

    def posting(self, call: str, frequency_hz: int | None, comment: str) -> Posting:
        """Or a refusal, if any of it is in doubt. With no call it is our own."""
        self._refuse_if_unreal()
        if sign := _NO_PLAIN_TEXT.search(comment):
            raise GridhopError(f"a spot's comment can't hold {sign[0]!r}: use plain letters, digits and punctuation")
        own_call, is_own, mode = self._live_log.entry.call, self.is_own(call), ""
        first = comment.upper().partition(" ")[0]
        if is_own:
            call, (locator, references) = own_call, self.own_place()
            if locator and is_grid(first) and first[:4] != locator[:4]:
                raise GridhopError(
                    f"not spotted: you are in {locator}, not {first}. For a later grid, type next {first}"
                )
        else:
            signed = (qso for qso in reversed(self._live_log.qsos_with(call)) if qso.call in (call, f"{call}/R"))
            last = next(signed, None)
            last = last if last and abs(self._station.now() - last.time) < _JUST_WORKED else None
            call = last.call if last else call
            locator = last.received.get(GRID, "") if last and not last.guessed else ""
            references = last.references if last else ()
            if reference := plain_reference(first):
                references, comment = (reference,), comment.partition(" ")[2]
            elif is_grid(first):
                if locator and first[:4] != locator[:4]:
                    raise GridhopError(
                        f"not spotted: the log has {call} in {locator}, not {first}. Edit one of the two"
                    )
                locator, comment = first, comment.partition(" ")[2]
            if last and not frequency_hz and self._current.draft.call != call:
                if not last.frequency_hz:
                    raise GridhopError(f"the QSO with {call} has no frequency: type it, as in :spot {call} 144.205")
                frequency_hz, mode = last.frequency_hz, last.mode
        frequency_hz = frequency_hz or self._frequency(call)
        named = "" if "QSY" in comment.upper() else parse_mode(comment) or mode_in(comment)
        mode = named or mode or self._mode_on(frequency_hz)
        return Posting(call, own_call, frequency_hz, mode, locator, references, comment, is_own)

    def post(self, posting: Posting) -> str:
        """Says where it is going. What comes of it is told later."""
        station, now_s = self._station, self._station.clock.uptime_s()
        if posting.is_own:
            station.permissions.require(Aid.SELF_SPOT)
        if self._last and self._last.posting == posting and now_s < self._last.given_s + _REPEATS_AFTER_S:
            raise GridhopError(f"that was spotted less than a minute ago. {self.last}")
        feeds = [feed for feed in self._feeds if feed.is_on and _takes(feed.source, posting)]
        to_pota = [feed for feed in feeds if feed.source is SpotSource.POTA]
        has_internet = any(feed.link.ok for feed in to_pota or feeds)
        limits = station.aprs.comment_limits(posting, has_internet=has_internet) if station.aprs else ()
        if len(posting.comment) > (limit := min([LONGEST_COMMENT, *limits])):
            raise GridhopError(f"this spot's comment can have {limit} characters, and it has {len(posting.comment)}")
        for errand in [each for each in self._errands if each.posting.call == posting.call]:
            errand.waiting.clear()  # the new one takes its place
        if sum(bool(errand.waiting) for errand in self._errands) >= _MOST_WAITING:
            raise GridhopError(f"{_MOST_WAITING} spots are waiting for the network already")
        held = [feed for feed in feeds if feed.shared.state and feed.shared.state.is_held_back]
        if held and not posting.is_own:  # for our own it is about to connect, the operator having just answered
            raise GridhopError(f"{_name(held[0])} is {held[0].link.detail}")
        errand, refusals = _Errand(posting, now_s, self._tuner.frequency_hz, feeds), []
        for outlet in station.spot_links.outlets:
            try:
                if where := outlet(posting, has_internet=has_internet):
                    errand.handed_to.append(where)
            except GridhopError as refusal:
                refusals.append(str(refusal))
        if not (feeds or errand.handed_to):
            has_pota = any(feed.is_on and feed.source is SpotSource.POTA for feed in self._feeds)
            why = "POTA takes only a spot with a park" if has_pota else "no cluster is set up"
            raise GridhopError("; ".join(refusals) or f"nowhere to send it: {why}")
        errand.results += refusals
        errand.counts_on_the_internet = has_internet
        errand.tells_mode = bool(errand.handed_to) or any(feed.source is SpotSource.POTA for feed in feeds)
        moved = self._go_there(posting) if posting.is_own else ""
        if posting.frequency_hz == self._tuner.frequency_hz and not self._is_from_the_rig:
            self._typed = posting.frequency_hz, now_s
        self._errands.append(errand)
        self._last = errand
        self._send(errand)
        self._kept.keep(self.unsent)
        return ". ".join(filter(None, [moved, self._account(errand)]))

    def tick(self) -> None:
        now_s = self._station.clock.uptime_s()
        if self._is_from_the_rig:
            self._typed = self._tuner.frequency_hz, float("-inf")  # if the rig is lost, its last word is no proof
        elif self._tuner.frequency_hz != self._typed[0] and not self._current.paper:
            self._typed = self._tuner.frequency_hz, now_s
        for errand in self._errands:
            self._collect(errand)
            if errand.waiting and (why := self._why_dropped(errand)):
                names, errand.waiting = " or ".join(map(_name, errand.waiting)), []
                self._tell(errand, f"not sent to {names}, since {why}", is_good=False)
            self._send(errand)
        self._errands = [errand for errand in self._errands if errand.waiting or errand.asked]
        self._kept.keep(self.unsent)

    def alerts(self) -> Iterator[Message]:
        if count := sum(bool(errand.waiting) for errand in self._errands):
            yield Message(f"{counted(count, 'spot')} waiting for the network", Level.WARNING)

    @property
    def unsent(self) -> list[str]:
        """What to say of each that is still on its way, if this terminal ends now."""
        unsent = [(errand, "never sent to", errand.waiting) for errand in self._errands]
        unsure = [
            (errand, "may not have reached", [feed for feed, _ in errand.asked.values()]) for errand in self._errands
        ]
        return [
            f"{errand.title}: {what} {' or '.join(map(_name, feeds))}"
            for errand, what, feeds in unsent + unsure
            if feeds
        ]

    def refuse_if_pointless(self) -> None:
        """Before the operator is asked anything."""
        self._refuse_if_unreal()
        if not (self._station.spot_links.outlets or any(feed.is_on for feed in self._feeds)):
            raise GridhopError("nowhere to send it: turn on a cluster, POTA or APRS in Set-up")

    def _refuse_if_unreal(self) -> None:
        if self._is_demo:
            raise GridhopError("the demo sends no spots")
        if self._station.gps.status.is_replay:
            raise GridhopError("no spot is sent while the GPS is a replay")
        if self._current.paper:
            raise GridhopError("no spot is sent from a paper log: :paper ends it")

    @property
    def _is_from_the_rig(self) -> bool:
        dial = self._tuner.radios.rig and self._tuner.radios.rig.dial
        return bool(dial and dial.frequency_hz == self._tuner.frequency_hz)

    def _mode_on(self, frequency_hz: int) -> str:
        """Away from the dial only the band plan can tell, and where it leaves the mode open there is none."""
        tuner = self._tuner
        if abs(frequency_hz - (tuner.frequency_hz or 0)) <= _SAME_PLACE_HZ:
            return tuner.mode
        continent = tuner.continent
        usual, likely = usual_modes(frequency_hz, continent), tuner.likely_mode(band_at(frequency_hz) or "")[0]
        mode = fitting_mode(likely, frequency_hz, continent, self._live_log.scorer.terms.modes)
        return mode if allowed_mode(mode, usual) else ""

    def _go_there(self, posting: Posting) -> str:
        """Callers will come there, and must be logged there. A rig is not turned unasked, nor a begun QSO moved."""
        tuner, hz, band = self._tuner, posting.frequency_hz, band_at(posting.frequency_hz) or ""
        is_allowed = allowed_mode(posting.mode, self._live_log.scorer.terms.modes)
        mode = tuner.contest_mode(posting.mode) if is_allowed else ""
        is_in_mode = mode in ("", tuner.mode)
        ours, its = tuner.radios.rig, None if tuner.radios.is_anothers(band) else tuner.radios.rig_for(band)
        has_rig = bool(ours and ours.dial)
        if has_rig or (its and its.dial) or self._current.draft.is_begun:
            if abs(hz - (tuner.frequency_hz or 0)) > _SAME_PLACE_HZ or not is_in_mode:
                here = _written(tuner.frequency_hz) if tuner.frequency_hz else band_label(tuner.band)
                there = f"{_written(hz)} {mode}".strip()
                what = "the rig is" if has_rig else "QSOs are logged"
                text = f"Your spot says {there}, but {what} on {here} {tuner.mode}"
                self._station.notifications.tell(f"{text}. Type {there} to go there", Level.WARNING, OF_A_SPOT)
            return ""
        if hz == tuner.frequency_hz and is_in_mode:
            return ""
        self._drafting.tune(band, hz, mode)
        self._drafting.take_remark()
        return f"Now on {_written(hz)} {tuner.mode}"

    def _frequency(self, call: str) -> int:
        if not (frequency_hz := self._tuner.frequency_hz):
            raise GridhopError("only the band is known: give the frequency, as in :spot 144.205 or :spot W1XX 14062")
        typed_hz, typed_s = self._typed
        is_fresh = frequency_hz != typed_hz or self._station.clock.uptime_s() < typed_s + _TYPED_LASTS_S
        if not (self._is_from_the_rig or is_fresh):
            raise FrequencyDoubtError("No rig gives the frequency, and it was not typed lately", frequency_hz)
        taken = self.taken
        if taken and taken.call != call and abs((taken.frequency_hz or 0) - frequency_hz) <= _SAME_PLACE_HZ:
            raise FrequencyDoubtError(f"You tuned here for the spot of {taken.call}", frequency_hz)
        spots = [] if self.is_own(call) else [spot for spot in self._shown() if spot.call == call and spot.frequency_hz]
        if spots and all(abs((spot.frequency_hz or 0) - frequency_hz) > _SAME_PLACE_HZ for spot in spots):
            there = _written(max(spots, key=lambda spot: spot.time).frequency_hz or 0)
            raise FrequencyDoubtError(f"The band map has {call} on {there}", frequency_hz)
        return frequency_hz

    def own_place(self) -> tuple[str, tuple[str, ...]]:
        """The grid and the references, or a refusal if either is in doubt."""
        own, rules = self._station.own_grid, self._live_log.rules
        if own.gps_says:
            raise GridhopError(f"not spotted: you give out {own.grid}, but the GPS says {own.gps_says}")
        if own.grid and (not own.is_confirmed or self._station.grid_keeper.is_waking):
            raise GridhopError(f"not spotted: {own.grid} is not confirmed. Wait for a fix, or type :grid and your grid")
        if not own.grid and rules.is_contest and rules.has_grids:
            raise GridhopError("not spotted: your grid is not known. Wait for a fix, or type :grid and your grid")
        if doubted := self._own_places.doubted:
            raise GridhopError(f"not spotted: are you still at {doubted[0]}? :summit or :park says yes")
        return own.grid if rules.has_grids else "", self._own_places.references

    def _why_dropped(self, errand: _Errand) -> str:
        posting = errand.posting
        if self._station.clock.uptime_s() > errand.given_s + WAITS_S:
            return "there was no network for five minutes"
        try:
            self._refuse_if_unreal()
            if not posting.is_own:
                return ""
            self._station.permissions.require(Aid.SELF_SPOT)
            if self.own_place() != (posting.locator, posting.references):
                return "you have moved"
        except GridhopError as refusal:
            return str(refusal).removeprefix("not spotted: ")
        dial_hz = self._tuner.frequency_hz or 0
        if abs(dial_hz - posting.frequency_hz) <= _SAME_PLACE_HZ:
            errand.dial_hz = posting.frequency_hz  # from now on, going back is leaving
        return "" if abs(dial_hz - (errand.dial_hz or 0)) <= _SAME_PLACE_HZ else "you have changed frequency"

    def _send(self, errand: _Errand) -> None:
        for feed in [feed for feed in errand.waiting if feed.link.ok]:
            errand.waiting.remove(feed)
            try:
                feed.shared.ask(PostOrder(token := new_token(), errand.posting))
                errand.asked[token] = feed, self._station.clock.uptime_s()
            except GridhopError as error:
                self._tell(errand, f"not sent, since {error}", is_good=False)

    def _collect(self, errand: _Errand) -> None:
        """Only a spot that is known never to have left is tried again."""
        for token, (feed, asked_s) in list(errand.asked.items()):
            receipts = feed.shared.state.receipts if feed.shared.state else ()
            if receipt := next((each for each in receipts if each.token == token), None):
                del errand.asked[token]
                if receipt.arrival is not Arrival.UNSENT:
                    self._tell(errand, receipt.text, is_good=receipt.arrival is Arrival.TAKEN)
                elif errand is next(
                    each for each in reversed(self._errands) if each.posting.call == errand.posting.call
                ):
                    errand.waiting.append(feed)
                    if feed.source is SpotSource.POTA:
                        self._hand_over_the_park(errand)
            elif self._station.clock.uptime_s() > asked_s + _ANSWERED_WITHIN_S:
                del errand.asked[token]
                self._tell(errand, f"no word from {_name(feed)}, so it may not have arrived", is_good=False)

    def _hand_over_the_park(self, errand: _Errand) -> None:
        """The internet has gone since POTA was last read."""
        counted_on_it, errand.counts_on_the_internet = errand.counts_on_the_internet, False
        posting = replace(errand.posting, references=programmes()["pota"].among(errand.posting.references))
        for outlet in self._station.spot_links.outlets if counted_on_it and not self._why_dropped(errand) else ():
            try:
                if (where := outlet(posting, has_internet=False)) and where not in errand.handed_to:
                    errand.handed_to.append(where)
            except GridhopError as refusal:
                self._tell(errand, str(refusal), is_good=False)

    def _tell(self, errand: _Errand, result: str, *, is_good: bool) -> None:
        errand.results.append(result)
        text = self._account(errand) if is_good else f"{errand.title}: {result}"
        self._station.notifications.tell(text, Level.NOTE if is_good else Level.WARNING, OF_A_SPOT)

    def _account(self, errand: _Errand) -> str:
        going = (f"going to {_name(feed)}" for feed, _ in errand.asked.values())
        waiting = (f"waits up to five minutes for {_name(feed)}" for feed in errand.waiting)
        is_held = errand is self._last and bool(self._station.aprs and self._station.aprs.spot_waits)
        handed = (f"handed to {where}{' when a link is up' * is_held}" for where in errand.handed_to)
        return f"{errand.title}: {'; '.join([*handed, *errand.results, *going, *waiting])}"


def _takes(source: SpotSource, posting: Posting) -> bool:
    """WWFF takes spots only from programs that it has given a key."""
    if source is SpotSource.POTA:
        return bool(posting.references and programmes()["pota"].among(posting.references))
    return source is SpotSource.CLUSTER


def _written(frequency_hz: int) -> str:
    return f"{frequency_hz / 1e3:.1f}" if frequency_hz < 30e6 else f"{frequency_hz / 1e6:.3f}"


def _name(feed: SharedFeed) -> str:
    return "the cluster" if feed.source is SpotSource.CLUSTER else feed.source.value
