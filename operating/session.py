"""One operator's position: the QSO being typed, and logging it."""

from contextlib import nullcontext, suppress
from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial

from ..contests.exchange import Field, Kind
from ..contests.modes import usual_report
from ..contests.qso import Qso
from ..contests.verdict import Status
from ..errors import GridhopError
from ..logbook.store import NotSavedError
from ..station.station import Station
from .draft import (
    SENT,
    TIME,
    Draft,
    Offer,
    Slot,
    SlotError,
    read_call,
    read_exchange,
    read_time,
    sent_slots,
    station_slots,
    usable_exchange,
)
from .known import KnownCalls
from .prefill import likely_value
from .saved_session import SavedSession
from .tuner import Tuner


class NoOwnValueError(GridhopError):
    """The QSO can't be logged until the operator says what this station sends."""

    def __init__(self, field: Field) -> None:
        super().__init__(f"your own {field.name} is needed")
        self.field = field


class OperatorSession(Tuner):
    def __init__(self, station: Station) -> None:
        self._kept = kept = SavedSession.from_note(station.file.note(f"seat {station.live_log.seat}"))
        last, transmitters = station.last_qso, station.live_log.scorer.terms.transmitters
        super().__init__(station, kept.band, kept.mode, kept.frequency_hz)
        self.known = KnownCalls(station.equipment, station.file.path, self.rules.id)
        self.operator = kept.operator
        self.transmitter = (
            (self.live_log.seat - 1) % max(1, transmitters) if kept.transmitter is None else kept.transmitter
        )
        self.draft = deepcopy(kept.draft)
        self.paper_day = kept.paper_day
        self.wiped: Draft | None = None  # until the next QSO is logged
        self.last_logged: Qso | None = last
        self.serial = 0
        self.serial_is_reserved = False
        self._last_on_paper: datetime | None = None
        self._taken = ("", "")  # a call and its grid from a list: offered for as long as the call stands
        self._settled_for: object = None
        self._forget_logged_draft()
        self.tick()

    @property
    def slots(self) -> list[Slot]:
        terms = self.live_log.scorer.terms
        slots = station_slots(self.rules, terms)
        if not terms.listener:
            kinds = (Kind.REPORT, Kind.SERIAL, Kind.GRID) if self.paper_day else (Kind.REPORT,)
            slots += sent_slots(self.rules, kinds)
        return [*slots, TIME] if self.paper_day else slots

    @property
    def own_grid(self) -> str:
        """The grid that the QSO being typed will be logged with."""
        if self.paper_day:
            return self.draft[f"{SENT}grid"]
        return self.draft.grid or self.station.navigator.grid

    @property
    def keeps_old_grid(self) -> bool:
        return not self.paper_day and self.own_grid[:4] != self.station.navigator.grid[:4]

    def type(self, key: str, text: str) -> None:
        """Set a slot's text, and bring the prefilled values and the serial up to date."""
        self.draft.type(key, text)
        self._settle()

    def adopt_present_grid(self) -> None:
        self.draft.grid = self.station.navigator.grid if self.draft.is_begun else ""

    def wipe(self) -> bool:
        was_begun = self.draft.is_begun
        if was_begun:
            self.wiped = self.draft
        self._start_afresh()
        return was_begun

    def unwipe(self) -> bool:
        """Bring back the wiped QSO. One being typed takes its place, so this loses nothing either."""
        if self.wiped is None:
            return False
        self.draft, self.wiped = self.wiped, self.draft if self.draft.is_begun else None
        self._settle()
        return True

    def take(self, call: str, grid: str = "", band: str = "", frequency_hz: int | None = None) -> None:
        """Start a QSO with a station from a list."""
        self.wipe()
        if band and (band != self.band or frequency_hz):
            self.set_band(band, frequency_hz)
        self.draft.type("call", call)
        self._taken = (call, grid)
        self._settle()

    def again(self) -> None:
        """The last station, on the next band that it is needed on."""
        last = self.last_logged
        if last is None:
            raise GridhopError("no station has been logged yet")
        bands = self.bands
        after = bands.index(last.band) + 1 if last.band in bands else 0
        sent = {**last.sent, **self._sent_now()}
        for band in (*bands[after:], *bands[:after]):
            qso = replace(last, band=band, frequency_hz=None, time=self.station.now(), sent=sent)
            if self.live_log.scorer.preview(qso, unfinished=True).status is Status.OK:
                self.take(last.call, last.received.get("grid", ""), band)
                return
        raise GridhopError(f"{last.call} is not needed on any other band from here")

    def set_transmitter(self, number: int) -> None:
        transmitters = self.live_log.scorer.terms.transmitters
        if transmitters < 2:
            raise GridhopError("this category doesn't number its transmitters")
        if not 0 <= number < transmitters:
            raise GridhopError(f"the transmitters are numbered from 0 to {transmitters - 1}")
        self.transmitter = number
        self._settle()

    def set_own_code(self, field: Field, value: str) -> None:
        entry = self.live_log.entry
        self.live_log.amend(f"your {field.name}", entry=replace(entry, sent={**entry.sent, field.name: value}))

    def set_paper(self, day: date | None) -> None:
        """With a day, QSOs are typed from paper, with their own times and grids."""
        self.paper_day, self._last_on_paper = day, None
        self.draft.values = {key: value for key, value in self.draft.values.items() if key not in self.draft.offers}
        self.draft.offers.clear()
        self._settle()

    def sent(self) -> dict[str, str]:
        """What to send in the QSO being typed."""
        if self.live_log.scorer.terms.listener:
            return usable_exchange(self.draft, self.rules, SENT, self.draft["my_call"])
        typed = usable_exchange(self.draft, self.rules, SENT, self.live_log.entry.call)
        return self._sent_now() | typed

    def so_far(self) -> Qso:
        """The QSO as far as it is typed, for asking what it would be worth."""
        call, time = self.draft["call"], self.station.now()
        if self.paper_day:
            time = self._last_on_paper or self.live_log.scorer.period.start
            with suppress(SlotError):
                time = self._paper_time(self.paper_day)
        return self._qso(
            time, call, self.draft["my_call"], self.sent(), usable_exchange(self.draft, self.rules, "", call)
        )

    def finished(self, *, force: bool = False) -> Qso:
        """The QSO, or a refusal that names the slot at fault. `force` lets half an exchange through."""
        draft, rules, entry = self.draft, self.rules, self.live_log.entry
        if self.live_log.scorer.terms.listener:
            first = read_call(draft, "my_call")
            sent = read_exchange(draft, rules, SENT, first, needed=not force)
        else:
            first, sent = "", self._sent_now() | read_exchange(draft, rules, SENT, entry.call, needed=False)
        call = read_call(draft, "call")
        received = read_exchange(draft, rules, "", call, needed=not force)
        for field in rules.exchange:
            if field.name not in sent and not first and not force and not field.optional:
                if self.paper_day and field.kind is not Kind.CODE:
                    raise SlotError(SENT + field.name, f"type the {field.name} that you sent")
                raise NoOwnValueError(field)
        time = self._paper_time(self.paper_day) if self.paper_day else self.station.now()
        return self._qso(time, call, first, sent, received)

    def fix_serial(self) -> None:
        """Before the serial goes on the air or in the log, wait if need be until it is reserved."""
        self._find_serial(may_wait=True)

    def log(self, *, force: bool = False) -> tuple[Qso, bool]:
        """Log the QSO. Gives it back, and whether it is on disk."""
        self.station.tick()
        self.fix_serial()
        qso = self.finished(force=force)
        saved = self.live_log.add(qso)
        self.last_logged, self.wiped = qso, None
        if self.paper_day:
            self.paper_day, self._last_on_paper = qso.time.date(), qso.time
        self._start_afresh()
        self.keep()
        return qso, saved

    def tick(self) -> None:
        self._follow_radios()
        station = self.station
        inputs = (
            self.band,
            self.mode,
            self.live_log.revision,
            station.outside_writes,
            station.navigator.grid,
            len(self.known),
        )
        if inputs != self._settled_for or (self.serial and self.draft.is_begun and not self.serial_is_reserved):
            self._settled_for = inputs
            self._settle()
        self.keep()

    def keep(self) -> None:
        """Put the position in the log, so that a restart resumes it."""
        seat = SavedSession(
            band=self.band,
            mode=self.mode,
            frequency_hz=self.frequency_hz,
            operator=self.operator,
            transmitter=self.transmitter,
            paper_day=self.paper_day,
            draft=self.draft if self.draft.is_begun else Draft(),
            qsos_with_call=len(self.live_log.qsos_with(self.draft["call"])),
        )
        if seat != self._kept:
            with suppress(NotSavedError), self.station.file.without_waiting():
                self.station.file.keep_note(f"seat {self.live_log.seat}", seat.to_note())
                self._kept = deepcopy(seat)

    def close(self) -> None:
        self.radios.close()
        self.keep()
        self.station.close()

    def _forget_logged_draft(self) -> None:
        """A crash just after Enter leaves the QSO both logged and half typed."""
        if len(self.live_log.qsos_with(self.draft["call"])) > self._kept.qsos_with_call:
            self.wipe()

    @property
    def _is_on_the_air(self) -> bool:
        return not self.paper_day

    def _start_afresh(self) -> None:
        self.draft, self._taken = Draft(), ("", "")
        self._settle()

    def _settle(self) -> None:
        draft, listener = self.draft, self.live_log.scorer.terms.listener
        likely = partial(likely_value, mode=self.mode, live_log=self.live_log, known=self.known, taken=self._taken)
        for field in self.rules.exchange:
            draft.offer(field.name, *likely(field, draft["call"]))
            if listener or field.kind is Kind.REPORT:
                draft.offer(SENT + field.name, *likely(field, draft["my_call"]))
        draft.grid = (draft.grid or self.station.navigator.grid) if draft.is_begun else ""
        self._find_serial(may_wait=False)
        if self.paper_day and not listener:
            last = self.last_logged if self._last_on_paper else None
            draft.offer(f"{SENT}grid", last.sent.get("grid", "") if last else self.station.navigator.grid)
            draft.offer(f"{SENT}serial", str(self.serial or ""))

    def _find_serial(self, *, may_wait: bool) -> None:
        """A begun QSO reserves its serial. If the log is busy, the next key or tick tries again."""
        if not self.rules.field("serial") or self.live_log.scorer.terms.listener:
            return
        sequence, file = self.live_log.sequence(self.band, self.transmitter), self.station.file
        reserve = self.draft.is_begun and not self.paper_day
        self.serial_is_reserved = False
        try:
            with nullcontext() if may_wait and not self.live_log.unsaved else file.without_waiting():
                self.serial = self.live_log.next_serial(sequence, reserve=reserve)
            self.serial_is_reserved = reserve
        except NotSavedError:
            self.serial = self.live_log.serials[sequence].highest + 1
            with suppress(NotSavedError):
                self.serial = self.live_log.next_serial(sequence, reserve=False)

    def _sent_now(self) -> dict[str, str]:
        entry = self.live_log.entry
        live = {"grid": self.own_grid, "serial": str(self.serial or ""), "report": usual_report(self.mode)}
        if self.paper_day:
            live["grid"] = ""
        values = (
            (
                field.name,
                live.get(
                    field.name, entry.sent.get(field.name) or field.implied(entry.call) or field.guess(entry.call)
                ),
            )
            for field in self.rules.exchange
        )
        return {name: value for name, value in values if value}

    def _paper_time(self, day: date) -> datetime:
        """A paper log that goes from 2358 to 0003 has passed midnight."""
        time = read_time(self.draft, day)
        past_midnight = self._last_on_paper and self._last_on_paper - time > timedelta(hours=12)
        return time + timedelta(days=1) if past_midnight else time

    def _qso(self, time: datetime, call: str, first: str, sent: dict[str, str], received: dict[str, str]) -> Qso:
        fix = None if self.paper_day else self.station.navigator.fix
        codes = (field.name for field in self.rules.exchange if field.kind is Kind.CODE)
        return Qso(
            time=time,
            band=self.band,
            mode=self.mode,
            call=call,
            sent=sent,
            received=received,
            my_call=first or self.live_log.entry.call,
            frequency_hz=self.frequency_hz,
            transmitter=self.transmitter if self.live_log.scorer.terms.transmitters > 1 else None,
            operator=self.operator,
            position=fix and fix.position,
            error_m=fix and fix.error_m,
            guessed=any(self.draft.offers.get(name) == Offer.GUESS for name in codes),
        )
