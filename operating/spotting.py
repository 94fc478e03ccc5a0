"""One terminal's spots: gathered from every link, aged out, watched for multipliers, and taken into the entry."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from ..contests.amateur.band_plan import usual_modes
from ..contests.amateur.calls import home_call, is_call, is_on_the_move
from ..contests.amateur.countries import country_of
from ..contests.amateur.modes import allowed_mode
from ..contests.amateur.spelling import is_whole_call
from ..contests.rulebook.spotting import Aid
from ..contests.scoring.verdict import Multiplier, Status
from ..diagnostics import traced
from ..folders import is_demo
from ..gps.locator import centre_of, distance_m
from ..radio.link import LinkState
from ..radio.spot import Spot, SpotSource
from ..station.notifications import Level, Message
from ..station.spot_feeds import FEEDS, SharedFeed
from ..storage.assisted import note_spots_seen
from ..storage.store import NotSavedError
from .acts import Desk
from .band_map import BandMap
from .demo_spots import demo_spots
from .draft.prefill import Taken
from .drafting import Drafting
from .known import KnownCalls
from .outbox import Outbox
from .own_places import OwnPlaces
from .spot_worth import SpotValuer

_OUR_OWN = (SpotSource.WSJTX, SpotSource.TUNED)  # from our own receiver, which is no help from others
_SWEEP_EVERY_S = 10.0
_NOTE_EVERY_S = 300.0
_ALERT_S = 15.0
_RINGS_WITHIN = timedelta(minutes=5)
_MOST_UNWEIGHED, _WEIGHED_A_TICK = 200, 10
_TUNED_AWAY_HZ = 1000


class Spotting:
    def __init__(self, desk: Desk, drafting: Drafting, known: KnownCalls, own_places: OwnPlaces) -> None:
        self._station = station = desk.station
        self._tuner, self._current, self._drafting = desk.tuner, desk.current, drafting
        self._setup, self._live_log = station.equipment.spots, station.live_log
        self._is_demo = is_demo(str(station.file.path.resolve()))
        self._feeds = [SharedFeed(source, station, may_connect=not self._is_demo) for source in FEEDS]
        for feed in self._feeds:
            feed.shared.tick(others_wrote=False)  # a command that needs it now can't wait for the station's tick
        self.map, self.worth = BandMap(self._roves), SpotValuer(station, desk.tuner, known).worth
        self._known, self._own_places, self._own_references = known, own_places, own_places.references
        self._in_other_modes = BandMap()
        self.outbox = Outbox(desk, drafting, own_places, self._feeds, self.shown, is_demo=self._is_demo)
        self._sources = [self._decodes, *[lambda: demo_spots(station.now())] * self._is_demo]
        self._given: dict[object, Sequence[Spot]] = {}  # by each source, when it was last asked
        self._wanted: tuple[object, list[Spot]] = None, []
        self._unweighed: deque[Spot] = deque(maxlen=_MOST_UNWEIGHED)
        self._rung: set[Multiplier] = set()
        self._news: tuple[Spot, float] | None = None  # and until when it shows
        self._in_hand: tuple[str, Spot] | None = None  # the entry's token, and its call where that was typed
        self._tuned_past: Spot | None = None
        self._swept_s = self._noted_s = float("-inf")
        self.tick()

    @property
    def links(self) -> dict[str, LinkState]:
        return {feed.source.value: feed.link for feed in self._feeds if feed.is_on}

    @property
    def held_back(self) -> list[str]:
        """The links that are turned on, and that the rules keep from connecting."""
        return [feed.source.value for feed in self._feeds if feed.shared.state and feed.shared.state.is_held_back]

    @property
    def facts(self) -> dict[str, str]:
        """For `:links`."""
        facts = {name[0].upper() + name[1:]: state.detail for name, state in self.links.items()}
        return facts | ({"Spot": self.outbox.last.removeprefix("Spot ")} if self.outbox.last else {})

    @property
    def has_others(self) -> bool:
        """Whether anything brings spots from other people."""
        return bool(self.links or self._station.spot_links.sources or self._is_demo)

    def shown(self) -> list[Spot]:
        """As they stand now, in order of frequency."""
        spots = self.map.in_order
        return spots.copy() if self.may_see else [spot for spot in spots if spot.source in _OUR_OWN]

    def count_left_out(self) -> int:
        """The stations that are not shown because their spot names a mode that can't count."""
        return sum(not self.map.latest(spot) for spot in self._in_other_modes.in_order) if self.may_see else 0

    def look_at_the_rules(self) -> None:
        self.may_see = self._station.permissions.allows(Aid.SEE)

    def tick(self) -> None:
        station = self._station
        self.look_at_the_rules()
        if (references := self._own_places.references) != self._own_references:
            self._own_references = references
            self.map.revise(self._without_our_places)
        for feed in self._feeds:
            self._add(feed.take())
        for source in (*self._sources, *station.spot_links.sources):
            spots, before = source(), self._given.get(source, ())
            if spots is not before:
                self._given[source] = spots
                self._add([replace(spot, is_withdrawn=True) for spot in set(before) - set(spots)])
                self._add(list(set(spots) - set(before)))
        self._follow_the_dial()
        if station.clock.uptime_s() > self._swept_s + _SWEEP_EVERY_S:
            self._swept_s, now = station.clock.uptime_s(), station.now()
            for band_map in (self.map, self._in_other_modes):
                band_map.keep_between(now - timedelta(minutes=self._setup.minutes), now + _RINGS_WITHIN)
        self._watch_for_multipliers()
        self.outbox.tick()

    def alerts(self) -> Iterator[Message]:
        """A link that is down is none: a rover is out of coverage half the day, and the status row says so."""
        if self._news:
            spot = self._news[0]
            values = " ".join(each.value for each in self.worth(spot).multipliers)
            text = f"New multiplier spotted: {values}. Type :spots {spot.call}"
            yield Message(text, Level.BANNER, rings=True, key=f"spot {values} {spot.band}")
        yield from self.outbox.alerts()

    def were_seen(self, spots: Sequence[Spot]) -> None:
        """The screen shows these, which a sponsor may call assistance."""
        now_s = self._station.clock.uptime_s()
        if now_s > self._noted_s + _NOTE_EVERY_S and any(spot.source not in _OUR_OWN for spot in spots):
            with traced("noting that spots were seen", NotSavedError), self._station.file.without_waiting():
                if self._live_log.rules.is_contest:
                    note_spots_seen(self._station.file, self._station.now())
                self._noted_s = now_s

    def take(self, spot: Spot) -> str:
        """Where no grid has to be typed, none is offered: it would be logged unheard."""
        worth, rules, tuner = self.worth(spot), self._live_log.rules, self._tuner
        mode_before, self.outbox.taken = tuner.mode, spot
        mode = tuner.contest_mode(spot.mode) if spot.frequency_hz else ""
        mode = mode if allowed_mode(mode, self._live_log.scorer.terms.modes) else ""
        self._drafting.take(spot.call, band=spot.band, frequency_hz=spot.frequency_hz, mode=mode)
        is_offered = rules.is_contest and len(worth.locator) >= rules.grid_length and not worth.is_copied
        references = "" if rules.is_contest else " ".join(spot.references)
        self._current.taken = Taken(spot.call, worth.locator * is_offered, is_guess=True, references=references)
        self._current.settle()
        if worth.status not in (Status.OK, Status.DUPE):
            return f"As it was spotted, {spot.call} scores nothing: {worth.status.reason}"
        unheard = [worth.locator * is_offered, references, mode * (mode_before != tuner.mode == mode)]
        return f"From the spot, so check on the air: {' '.join(filter(None, unheard))}" if any(unheard) else ""

    def _add(self, spots: Sequence[Spot]) -> None:
        if not spots:
            return
        own, now = home_call(self._live_log.entry.call), self._station.now()
        earliest, on_board = now - timedelta(minutes=self._setup.minutes), self._station.equipment.bands
        bands = {"", *(band for band in self._live_log.scorer.terms.bands if band in (on_board or [band]))}
        for spot in spots:
            is_of_use = spot.time >= earliest and spot.band in bands and home_call(spot.call) != own
            if spot.is_withdrawn:
                self.map.add(spot)
                self._in_other_modes.add(spot)
            elif is_of_use and self._is_near(spot := self._with_grids_sorted(spot)):
                if spot.mode and not self._may_count(spot):
                    self._in_other_modes.add(spot)
                    continue
                self.map.add(self._without_our_places(spot))
                if spot.source not in _OUR_OWN and spot.time > now - _RINGS_WITHIN and self._may_count(spot):
                    self._unweighed.append(spot)

    def _may_count(self, spot: Spot) -> bool:
        """For its mode: the one that it names, or else any that is usual there. A guess only keeps the bell quiet."""
        if not (self._live_log.rules.is_contest and spot.source in FEEDS):
            return True
        named = self._tuner.contest_mode(spot.mode)
        modes = (named,) if named else usual_modes(spot.frequency_hz or 0, self._tuner.continent)
        return not modes or any(allowed_mode(mode, self._live_log.scorer.terms.modes) for mode in modes)

    def _roves(self, call: str) -> bool:
        rules, calls = self._live_log.rules, [call, *(qso.call for qso in self._live_log.qsos_with(call))]
        return bool(rules.is_contest and rules.anyone_moves) or any(map(is_on_the_move, calls))

    def _without_our_places(self, spot: Spot) -> Spot:
        """A hunter's comment may name our park. The first reference of POTA's or WWFF's spot is not from a comment."""
        if not spot.references or home_call(spot.spotter.partition("-")[0]) == home_call(spot.call):
            return spot
        listed = int(spot.source is not SpotSource.CLUSTER)
        theirs = (each for each in spot.references[listed:] if each not in self._own_references)
        return replace(spot, references=(*spot.references[:listed], *theirs))

    def _with_grids_sorted(self, spot: Spot) -> Spot:
        """The log or a call history may know that a grid in the comment is the spotter's own."""
        spotter = spot.spotter.partition("-")[0]
        is_open = spot.locator and (spot.may_be_swapped or not spot.spotter_locator)
        if not (is_open and spot.source is SpotSource.CLUSTER and home_call(spotter) != home_call(spot.call)):
            return spot
        copied = [qso.grid for qso in self._live_log.qsos_with(spotter) if qso.grid and not qso.guessed]
        home = (copied[-1] if copied else card.sure_locator if (card := self._known.card(spotter)) else "")[:4]
        if home == spot.locator[:4]:
            return replace(spot, locator=spot.spotter_locator, spotter_locator=spot.locator, may_be_swapped=False)
        return replace(spot, may_be_swapped=False) if home == spot.spotter_locator[:4] else spot

    def _is_near(self, spot: Spot) -> bool:
        """Of a spotter whose place is not given, only the continent is known."""
        if not (self._setup.within_km and spot.source is SpotSource.CLUSTER):
            return True
        if spot.spotter_locator and (here := self._station.grid_keeper.position):
            return distance_m(here, centre_of(spot.spotter_locator)) <= self._setup.within_km * 1000
        theirs, ours = country_of(spot.spotter.partition("-")[0]), country_of(self._live_log.entry.call)
        return not (theirs and ours) or theirs.continent == ours.continent

    def _decodes(self) -> Sequence[Spot]:
        """Those that WSJT-X still hears are timed afresh each minute."""
        state, now = self._station.wsjtx.state, self._station.now().replace(second=0)
        wanted = state.wanted if state else ()
        if (wanted, now) != self._wanted[0]:
            heard = (Spot(each.call, now, SpotSource.WSJTX, each.band, None, "DG", each.grid) for each in wanted)
            self._wanted = (wanted, now), list(heard)
        return self._wanted[1]

    def _follow_the_dial(self) -> None:
        """A call that was typed, and then left behind by the dial or wiped, is remembered where it was heard."""
        current, tuner = self._current, self._tuner
        call, held = current.draft.call, self._in_hand
        if held:
            token, spot = held
            has_moved = abs((tuner.frequency_hz or 0) - (spot.frequency_hz or 0)) > _TUNED_AWAY_HZ
            if token == current.token and call == spot.call:
                if has_moved and spot is not self._tuned_past:
                    self._tuned_past = spot
                    self._add([spot])
                return
            if token != current.token and not self._live_log.has_taken(token):
                self._add([spot])
        self._in_hand = None
        is_live = tuner.frequency_hz and not (current.paper or current.origin) and call != current.taken.call
        if is_live and is_call(call) and is_whole_call(call):
            now = self._station.now()
            self._in_hand = current.token, Spot(call, now, SpotSource.TUNED, tuner.band, tuner.frequency_hz, tuner.mode)

    def _watch_for_multipliers(self) -> None:
        """One alert at a time, and each multiplier once."""
        now_s = self._station.clock.uptime_s()
        if not (self._setup.ring and self.may_see and self._live_log.rules.multipliers) or self._current.paper:
            self._news = None
            self._unweighed.clear()
        if self._news and (now_s > self._news[1] or not self.worth(self._news[0]).multipliers):
            self._news = None
        for _ in range(0 if self._news else min(len(self._unweighed), _WEIGHED_A_TICK)):
            spot = self.map.latest(self._unweighed.pop())
            worth = spot and not spot.is_qrt and self.worth(spot)
            if spot and worth and spot.may_be_swapped and not worth.is_copied:
                continue
            if spot and worth and worth.status is Status.OK and set(worth.multipliers) - self._rung:
                self._rung.update(worth.multipliers)
                self._news = spot, now_s + _ALERT_S
                self.were_seen([spot])
                return
