"""The QSO being typed, with all that the operator does not type: its time, band, own exchange and prefills."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from functools import partial

from ..contests.amateur.calls import signs_rover, station_of
from ..contests.amateur.modes import parse_mode, usual_report
from ..contests.amateur.references import plain_reference
from ..contests.boxes import (
    BAND,
    CALL,
    FIRST_CALL,
    MODE,
    SENT_GRID,
    SENT_SERIAL,
    THEIR_REFERENCES,
    TIME,
    Box,
)
from ..contests.details import Shape, Side, details_of, with_details
from ..contests.qso import Qso
from ..contests.rulebook.exchange import Field, Kind
from ..diagnostics import traced
from ..errors import GridhopError
from ..gps.fix import Fix
from ..station.notifications import Level
from ..station.station import Station
from ..storage.records import HalfTyped, Hold, PaperLog, SeatSettings, Tuning, Unlogged, Word, new_token
from ..storage.store import NotSavedError
from .draft.draft import Draft, Offer
from .draft.placing import pinned, place
from .draft.prefill import Taken, guessable_boxes, likely_value
from .draft.reading import SlotError, read_call, read_clock, read_exchange, usable_exchange
from .draft.slots import DraftForm, logging_slots
from .draft.tuning import listed_bands, typed_tuning
from .draft.typed import Resume, Typing
from .known import KnownCalls
from .paper import paper_moment
from .serials import NextSerial
from .tuner import Tuner

_KEEPS_GRID_FOR = timedelta(minutes=5)


class NoOwnValueError(GridhopError):
    """The QSO can't be logged until the operator says what this station sends."""

    def __init__(self, field: Field) -> None:
        super().__init__(f"your own {field.name} is needed")
        self.field = field


class CurrentQso:
    def __init__(
        self, station: Station, tuner: Tuner, known: KnownCalls, settings: SeatSettings, left: HalfTyped | None
    ) -> None:
        self._station, self._live_log, self._tuner, self.known = station, station.live_log, tuner, known
        self._rules, self.settings = station.live_log.rules, settings
        self.serial = NextSerial(self._live_log)
        if left is None:
            self.begin()
            return
        resume = Resume.IF_IT_FITS if left.is_in_word else Resume.NEVER
        typing = Typing(left.words, left.box, None, left.by_tab, len(left.words), resume)
        self.begin(typing, left.grid, left.origin, left.token, is_resumed=True)
        self.touched = left.touched or station.now()
        self.note_break("interrupted")

    @property
    def operators(self) -> tuple[str, ...]:
        """A restored QSO has the one that it had, unless the microphone is being passed."""
        operators = self.settings.operators
        return (self.origin.operator,) if self.origin and self.origin.operator not in operators else operators

    @property
    def operator(self) -> str:
        return next(iter(self.operators), "")

    @property
    def paper(self) -> PaperLog | None:
        return self.settings.paper

    @property
    def held(self) -> Mapping[str, str]:
        """The details that it takes untyped, such as the summit."""
        return {**self._live_log.entry.sent, **(self.paper.held if self.paper else {})}

    @property
    def transmitter(self) -> int:
        usual = (self._live_log.seat - 1) % max(1, self._live_log.scorer.terms.transmitters)
        return usual if self.settings.transmitter is None else self.settings.transmitter

    @property
    def half_typed(self) -> HalfTyped | None:
        """For a restart."""
        if not self.draft.is_begun:
            return None
        typing = self.draft.typing_to_keep
        cursor = typing.box, typing.at is not None, typing.by_tab
        return HalfTyped(self.token, typing.words, *cursor, self.grid, self.touched, self.origin)

    @property
    def own_grid(self) -> str:
        """The grid that it will be logged with."""
        if self.paper:
            return self.draft[SENT_GRID]
        if self.origin:
            return self.origin.sent.get("grid", "")
        return self.grid if self._is_grid_given_out else self._station.own_grid.locator

    @property
    def keeps_old_grid(self) -> bool:
        return not (self.paper or self.origin) and not self.own_grid.startswith(self._station.own_grid.grid)

    @property
    def is_only_taken(self) -> bool:
        """Whether it is a station from a list, with nothing typed since."""
        return self.draft.typing.words == (Word(self.taken.call, CALL, Hold.PINNED),) and self.draft.open_word is None

    def is_only_the_taken_call(self, words: Sequence[Word]) -> bool:
        """If so, the operator has typed nothing of that QSO, and nothing is lost with it."""
        return bool(self.taken.call) and [word.text for word in words if word.text] == [self.taken.call]

    def uncopied_references(self, qso: Qso) -> list[str]:
        """Those that it has only by a spot's word."""
        return [each for each in self.taken.references.split() if each in qso.references and each not in self._copied]

    def begin(
        self,
        typing: Typing | None = None,
        grid: str = "",
        origin: Qso | None = None,
        token: str = "",
        *,
        is_resumed: bool = False,
    ) -> None:
        """Start on another QSO."""
        self.token = token or new_token()
        self.origin = origin  # of one that was set aside: its time, band and own exchange are those of that moment
        self.lost_serial = ""  # the one that it had then, if another QSO has that now
        self.grid = grid  # the own grid that it has had so far
        self._is_grid_given_out = bool(grid) and not is_resumed  # if so, it keeps that grid when the station moves on
        self._fix_in_grid: Fix | None = None  # the last while it was given out
        self.taken = Taken()
        self._spotted = ""  # its references, while its call stands
        self._copied: set[str] = set()  # those of them that were typed too
        self.touched = self._station.now()
        self._at_break: tuple[str, Qso] | None = None
        self._before_undoing: tuple[Typing, Typing] | None = None  # the entry before a run of undos, and after it
        self.draft = Draft(self._form(), typing)
        self.settle()

    def touch(self) -> None:
        """A QSO that is being typed is being made, so the grid on the screen is going out, unless that is in doubt."""
        self.settle()
        own, self.touched = self._station.own_grid, self._station.now()
        is_sure = bool(own.grid) and own.is_confirmed and not self._station.grid_keeper.is_waking
        if is_sure and self.draft.is_begun and not self._is_grid_given_out:
            self._is_grid_given_out, self._fix_in_grid = True, self._station.gps.fix

    def grid_was_sent(self) -> None:
        """A keyer has put it on the air, confirmed or not."""
        self.grid, self.touched = self.own_grid, self._station.now()
        self._is_grid_given_out = self.draft.is_begun

    def note_break(self, why: str) -> None:
        """Remember the QSO as it is now, in case the operator goes on to another."""
        self._at_break = why, replace(self.so_far(), time=self._time(self.touched))

    def leave_behind(self, words: Sequence[Word]) -> Unlogged:
        """Set aside a QSO that was not logged, once another has been begun over it."""
        why, qso = (not self.draft.is_overtyped and self._at_break) or ("typed over", self.so_far())
        placing = place(words, self.draft.form)
        unlogged = self._put_aside(why, replace(qso, call=placing.values.get(CALL, qso.call)), pinned(placing, words))
        self.go_on()
        return unlogged

    def go_on(self) -> None:
        """The words that are left in the entry are another QSO's."""
        orders = self.draft.orders
        self.begin(self.draft.typing)
        self.draft.orders = orders

    def set_aside(self, why: str) -> Unlogged:
        self.draft.end_word()
        if (words := self.draft.take_left_behind()) and not self.is_only_the_taken_call(words):
            self.leave_behind(words)
        qso = replace(self.so_far(), time=self._time(self.touched))
        unlogged = self._put_aside(why, qso, self.draft.one_word_a_box())
        self.begin()
        return unlogged

    def bring_back(self, unlogged: Unlogged, *, as_it_was: bool) -> None:
        """`as_it_was` gives it its old time, band and own exchange. Without, it goes on as a QSO of the present."""
        self._station.set_aside.take(unlogged)
        origin = unlogged.qso if as_it_was else None
        self.begin(Typing(unlogged.words), unlogged.qso.sent.get("grid", ""), origin, unlogged.token)
        self.strike_hidden_values()
        if self.draft.is_begun:
            self.draft.refused(self.draft.last_box)
            self.note_break(unlogged.why)

    def retype(self, wanted: Typing) -> None:
        """For undo. Typing that is undone to the last word is set aside whole, like a wipe."""
        run = self._before_undoing
        fullest = run[0] if run and run[1] is self.draft.typing else self.draft.typing
        if fullest.is_begun and not wanted.is_begun:
            self.draft.set(fullest)
            self.set_aside("undone")
        self.draft.set(wanted)
        self.settle()
        self._before_undoing = fullest, wanted

    def strike_hidden_values(self) -> None:
        """What was typed in a box that is gone, such as From on paper, must not count unseen."""
        self.draft.end_word()
        form = self._form()

        def shown(word: Word) -> Word:
            is_hidden = (
                word.hold is Hold.PINNED and word.box in (TIME, SENT_GRID, SENT_SERIAL) and not form.slot(word.box)
            )
            return replace(word, hold=Hold.STRUCK) if is_hidden else word

        self.draft = Draft(form, Typing(tuple(map(shown, self.draft.one_word_a_box())), self.draft.typing.box))
        self.settle()

    def adopt_present_grid(self) -> None:
        present = self._station.own_grid.locator
        self.grid, self._fix_in_grid = present if self.draft.is_begun else "", self._station.gps.fix
        if self.origin:
            self.origin = replace(self.origin, sent={**self.origin.sent, "grid": present})

    def settle(self) -> None:
        """Bring the boxes, the prefills, the own grid and the serial up to date."""
        draft, terms = self.draft, self._live_log.scorer.terms
        if self.taken.references:
            self._spotted = self.taken.references * (station_of(draft[CALL]) == station_of(self.taken.call))
            self._copied |= {plain_reference(word.text) for word in draft.shown.words if word.hold < Hold.PINNED}
            draft.offer(THEIR_REFERENCES, self._spotted, Offer.GUESS)
        if (form := self._form()) != draft.form:
            draft.set(draft.typing, form)
        known = {"live_log": self._live_log, "known": self.known, "taken": self.taken}
        likely = partial(likely_value, mode=self._tunings()[0].mode, is_away=bool(draft[THEIR_REFERENCES]), **known)
        for field in self._rules.exchange:
            draft.offer(Box(Side.RECEIVED, field.name), *likely(field, draft[CALL]))
            if terms.listener or field.kind is Kind.REPORT:
                draft.offer(Box(Side.SENT, field.name), *likely(field, draft[FIRST_CALL]))
        if draft.is_begun:
            self._follow_own_grid()
        else:
            self.origin, self.grid, self._is_grid_given_out = None, "", False
        self.find_serial(may_wait=False)
        if self.paper and not terms.listener:
            draft.offer(SENT_GRID, self._paper_grid(self.paper))
            draft.offer(SENT_SERIAL, str(self.serial.number or ""))

    def find_serial(self, *, may_wait: bool) -> None:
        """A begun QSO reserves its serial. Before that goes on the air or in the log, it is worth waiting for."""
        with traced("reading the serials", NotSavedError):
            if self.origin and self._live_log.is_serial_used(self.origin):
                self.lost_serial = (sent := dict(self.origin.sent)).pop("serial")
                self.origin = replace(self.origin, sent=sent)
        reserve = self.draft.is_begun and not (self.paper or (self.origin and "serial" in self.origin.sent))
        self.serial.find((self.origin or self._tuner).band, self.transmitter, reserve=reserve, may_wait=may_wait)

    def sent(self) -> dict[str, str]:
        """What to send."""
        if self._live_log.scorer.terms.listener:
            return usable_exchange(self.draft, self._rules, Side.SENT, self.draft[FIRST_CALL])
        return self._sent_now() | usable_exchange(self.draft, self._rules, Side.SENT, self._live_log.entry.call)

    def so_far(self) -> Qso:
        """The QSO as far as it is typed, for asking what it would be worth."""
        call, moment = self.draft.call, self._time(self._station.now())
        received = usable_exchange(self.draft, self._rules, Side.RECEIVED, call)
        return self._qso(moment, call, self.draft[FIRST_CALL], self.sent(), received)

    def finished(self, *, force: bool = False) -> list[Qso]:
        """One for each call, band and operator; or a refusal. `force` lets half an exchange through."""
        draft, rules = self.draft, self._rules
        if not force:
            draft.refuse_strays()
        if self._live_log.scorer.terms.listener:
            first = read_call(draft[FIRST_CALL], FIRST_CALL)
            sent = read_exchange(draft, rules, Side.SENT, first, needed=not force)
        else:
            first, own_call = "", self._live_log.entry.call
            sent = self._sent_now() | read_exchange(draft, rules, Side.SENT, own_call, needed=False)
        calls = self._calls()
        received = read_exchange(draft, rules, Side.RECEIVED, calls[0], needed=not force)
        for field in rules.exchange:
            if field.name not in sent and not first and not force and not field.optional:
                if self.paper and field.kind is not Kind.CODE:
                    raise SlotError(Box(Side.SENT, field.name), f"type the {field.name} that you sent")
                raise NoOwnValueError(field)
        moment = self._paper_time(self.paper) if self.paper else self._time(self._station.now())
        qso = self._qso(moment, calls[0], first, sent, received)
        return [
            replace(
                qso, call=call, operator=operator, band=tuned.band, frequency_hz=tuned.frequency_hz, mode=tuned.mode
            )
            for tuned in self._tunings()
            for call in calls
            for operator in self.operators or ("",)
        ]

    def _calls(self) -> list[str]:
        draft = self.draft
        listed = [draft[CALL]] if self._rules.is_contest else list(dict.fromkeys(filter(None, draft[CALL].split(","))))
        for box in draft.form.boxes_shaped(Shape.NAME) if listed[1:] else ():
            if draft[box]:
                raise SlotError(box, f"whose name is {draft[box]}? Log them one at a time, or Backspace the name")
        return [read_call(text, CALL) for text in listed or [""]]

    def _put_aside(self, why: str, qso: Qso, words: Sequence[Word]) -> Unlogged:
        kept = tuple(word for word in words if word.text and word.hold is not Hold.STRUCK)
        return self._station.set_aside.add(why, qso, kept or self.draft.typing.words, self.token)

    def _follow_own_grid(self) -> None:
        if abs(self._station.now() - self.touched) >= _KEEPS_GRID_FOR:
            self._is_grid_given_out = False
        present = self._station.own_grid.locator
        if self._is_grid_given_out or self.grid == present:
            return
        length = self._rules.grid_length
        if self.grid and self.grid[:length] != present[:length] and not (self.paper or self.origin):
            text = f"The half-typed QSO now takes {present[:length]}, not {self.grid[:length]}"
            self._station.notifications.tell(text, Level.WARNING)
        self.grid = present

    def _form(self) -> DraftForm:
        slots = logging_slots(self._rules, self._live_log.scorer.terms, on_paper=bool(self.paper))
        after = self.paper.last.time() if self.paper and self.paper.last else None
        mode = (self.origin or self._tuner).mode
        return DraftForm(self._rules, slots, mode, None, after, self.has_roved, spotted=self._spotted)

    def has_roved(self, call: str) -> bool:
        is_known = self.known.has_roved(station_of(call))
        return is_known or any(signs_rover(qso.call) for qso in self._live_log.qsos_with(call))

    def bands_of(self, call: str) -> tuple[str, ...]:
        """Those on board, but only the station's own where its card lists them."""
        card = self.known.card(call)
        return tuple(band for band in self._tuner.bands if not card or card.may_have(band))

    def _time(self, now: datetime) -> datetime:
        if not self.paper:
            return self.origin.time if self.origin else now
        with suppress(SlotError):  # it is not typed yet
            return self._paper_time(self.paper)
        start = datetime.combine(self.paper.day, time(), UTC)
        return self.paper.last or (
            max(self._live_log.scorer.period.part_at(start).start, start) if self._rules.is_contest else start
        )

    def _paper_grid(self, paper: PaperLog) -> str:
        last = self._live_log.last_logged if paper.last else None
        if last and not (paper.grid and last.id <= paper.grid_after):
            return last.sent.get("grid", "")
        return paper.grid or self._station.own_grid.locator

    def _paper_time(self, paper: PaperLog) -> datetime:
        return paper_moment(paper, read_clock(self.draft[TIME]), self._live_log.without_qsos.expected_period)

    def _tunings(self) -> list[Tuning]:
        """One, or one for each band of a list. A word that names one counts while it is still being typed."""
        tuner, typed, bands = self._tuner, self.draft.typed, self._rules.bands
        source, mode = self.origin or tuner, parse_mode(typed.get(MODE) or "")
        mode = tuner.contest_mode(mode) if mode else source.mode
        if BAND not in typed:
            return [Tuning(source.band, source.frequency_hz, mode)]
        if listed := listed_bands(typed[BAND], bands):
            is_said = self.origin or MODE in typed or MODE in self.draft.orders
            hz = {source.band: source.frequency_hz} | {band: own for band, own in listed.items() if own}
            return [Tuning(band, hz.get(band), mode if is_said else tuner.likely_mode(band)[0]) for band in listed]
        return [Tuning(*typed_tuning(typed[BAND], bands) or (source.band, source.frequency_hz), mode)]

    def _sent_now(self) -> dict[str, str]:
        entry = self._live_log.entry
        live = {
            "grid": "" if self.paper else self.own_grid,
            "serial": str(self.serial.number or ""),
            "report": usual_report(self._tunings()[0].mode),
        }
        values = {
            field.name: live.get(
                field.name, entry.sent.get(field.name) or field.implied(entry.call) or field.guess(entry.call)
            )
            for field in self._rules.exchange
        }
        return {name: value for name, value in values.items() if value} | dict(self.origin.sent if self.origin else {})

    def _qso(self, moment: datetime, call: str, first: str, sent: dict[str, str], received: dict[str, str]) -> Qso:
        """One that keeps its old grid keeps the fix that it had there."""
        entry, origin, tuned = self._live_log.entry, self.origin, self._tunings()[0]
        fix = None if self.paper else origin or (self.keeps_old_grid and self._fix_in_grid) or self._station.gps.fix
        qso = Qso(
            time=moment,
            band=tuned.band,
            mode=tuned.mode,
            call=call,
            sent=sent,
            received=received,
            my_call=first or entry.call,
            frequency_hz=tuned.frequency_hz,
            transmitter=self.transmitter if self._live_log.scorer.terms.transmitters > 1 else None,
            operator=self.operator,
            position=fix and fix.position,
            error_m=fix and fix.error_m,
            guessed=any(self.draft.offer_in(box) is Offer.GUESS for box in guessable_boxes(self._rules)),
            unused=origin.unused if origin else (),
        )
        held = (each for each in details_of(self._rules) if each.is_held and not (first or each.of(qso)))
        values = ((each, each.of(origin) if origin else self.held.get(each.name, "")) for each in held)
        return with_details(qso, {each: value for each, value in values if value})
