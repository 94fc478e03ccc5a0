"""What the operator does to the QSO being typed: keys, tuning, wiping and logging. Undo is told of each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..contests.amateur.band_plan import fitting_mode
from ..contests.amateur.bands import band_label
from ..contests.amateur.calls import slips_between, station_of
from ..contests.amateur.modes import parse_mode
from ..contests.boxes import BAND, CALL, CALLS, MODE, Box
from ..contests.qso import Qso
from ..errors import GridhopError
from ..station.notifications import Level
from ..storage.records import Hold, Tuning, Unlogged, Word
from .acts import Desk, InTheEntry, Retuned, Swapped, Typed, name_of
from .band_run import BandRun
from .draft.draft import ERASING_KEYS, MOVING_KEYS, as_words
from .draft.fates import Placed, Replaced
from .draft.numbers import is_report
from .draft.placing import pinned, place
from .draft.prefill import Taken
from .draft.reading import SlotError
from .draft.report import account_of, odd_report
from .draft.tuning import listed_bands, names_a_band_of, names_a_mode_of, typed_tuning
from .draft.typed import Typing
from .draft.words import is_listed_code, is_near_locator, is_surely_a_call
from .history import History

_JUST_NOW_S = 1800


@dataclass(frozen=True, slots=True)
class Entered:
    qsos: list[Qso]
    is_saved: bool
    account: str  # for the operator: who was logged, and which words were not


class Drafting:
    def __init__(self, desk: Desk, history: History) -> None:
        self._station, self._tuner, self._current, self._history = desk.station, desk.tuner, desk.current, history
        self._live_log, self._rules = desk.station.live_log, desk.station.live_log.rules
        self._is_erasing = False
        self._left_call = ""  # of the last QSO that this one was typed over
        self._remark = self._remarked_on = ""  # and the token of the QSO whose mode was last remarked on
        self._has_tuned = False  # since a remark was last taken
        self._standing_remark = "", ""  # the last on a change of band or mode, and the mode then
        self._before_the_mode = Tuning()  # as the radio was when a mode was last typed
        self._run = BandRun(desk)
        self._left_spot = ""  # the token of the QSO that `leaves_the_spot` was last true of

    def press(self, key: str) -> None:
        current, draft = self._current, self._current.draft
        before, was_open = draft.typing, bool(draft.open_word)
        if key in MOVING_KEYS and not (key == " " and draft.is_in_free_text):
            if not self._end_word(is_enter=False):
                current.draft.move(key, after_word=was_open)
                current.settle()
            return
        draft.press(key)
        current.touch()
        if _texts(draft.typing) == _texts(before) or not (len(key) == 1 or key in ERASING_KEYS):
            return
        is_erasing = key in ERASING_KEYS
        label = "the erasing" if is_erasing else f"the typing of {draft.open_word}"
        if not (was_open and is_erasing == self._is_erasing and self._history.typed_on(label, draft.typing)):
            self._history.did(Typed(before, draft.typing), label)
        self._is_erasing = is_erasing

    def paste(self, text: str) -> None:
        if not self._current.draft.is_in_free_text:
            for key in as_words(text):
                self.press(key)
            return
        before = self._current.draft.typing
        self._current.draft.write(text)
        self._current.touch()
        self._history.did(Typed(before, self._current.draft.typing), "the paste")

    def put(self, box: Box, text: str) -> None:
        """Fill one box, as when a suggestion is taken."""
        before = self._current.draft.typing
        self._current.draft.put(box, text)
        self._current.touch()
        self._leave_behind()
        self._history.did(Typed(before, self._current.draft.typing), f"the taking of {text}")

    def take(
        self,
        call: str,
        grid: str = "",
        band: str = "",
        frequency_hz: int | None = None,
        *,
        mode: str = "",
        is_guess: bool = False,
    ) -> None:
        """Start a QSO with a station from a list. Its grid `is_guess` unless the station itself gave it."""
        self.wipe()
        tuner, mode_before, planned = self._tuner, self._tuner.mode, ""
        if band and frequency_hz and not mode:
            likely = tuner.likely_mode(band)[0]
            fitting = fitting_mode(likely, frequency_hz, self._tuner.continent, self._live_log.scorer.terms.modes)
            planned = fitting * (fitting != likely)
        if band and (band != tuner.band or frequency_hz):
            self.tune(band, frequency_hz, mode or planned)
        if planned and tuner.mode != mode_before:
            self._remark, self._remarked_on = f"The mode is now {tuner.mode}, by the band plan", self._current.token
        self._current.taken = Taken(call, grid, is_guess=is_guess)
        self.put(CALL, call)

    def again(self, last: Qso | None) -> None:
        """The last station, on the next band that it is needed on."""
        if last is None:
            raise GridhopError("no station has been logged yet")
        grid = last.received.get("grid", "")
        self.take(last.call, grid, band := self._run.next_band(last))
        self._remark = ". ".join(filter(None, [self._remark, self._run.caution(last, band)]))
        now = paper.last if (paper := self._current.paper) and paper.last else self._station.now()
        is_just_worked = abs((now - last.time).total_seconds()) < _JUST_NOW_S
        self._current.taken = Taken(last.call, grid, is_just_worked and not last.guessed)
        self._current.settle()

    def skip_band(self, step: int) -> None:
        """Take the station in the entry on to the next band that it is needed on, or back to the one before."""
        qso = self._current.so_far()
        self.tune(band := self._run.skip(qso) if step > 0 else self._run.go_back(qso))
        self._remark = ". ".join(filter(None, [self._remark, self._run.caution(qso, band)]))

    def tune(self, band: str = "", frequency_hz: int | None = None, mode: str = "", word: str = "") -> None:
        """A restored QSO is changed itself, and the radio stays where it is. `word` is the one that asked for it."""
        tuner, current = self._tuner, self._current
        had_mode = MODE in current.draft.orders
        current.draft.ordered(BAND if band else MODE, word)
        if origin := current.origin:
            origin = replace(origin, band=band, frequency_hz=frequency_hz) if band else origin
            current.origin = replace(origin, mode=tuner.contest_mode(mode)) if mode else origin
        else:
            before, self._has_tuned = tuner.tuning, True
            if band:
                tuner.radios.look_again()
                is_first_visit = band not in (before.band, *tuner.modes)
                likely, why = tuner.likely_mode(band, frequency_hz)
                is_mode_typed = MODE in current.draft.orders
                tuner.set_band(band, frequency_hz, mode or ("" if is_mode_typed else likely))
                if band == before.band and before.frequency_hz and not (frequency_hz or tuner.radios.rig):
                    self._remark = f"{word or band_label(band)} is only the band, so QSOs now have no frequency"
                if is_mode_typed and self._before_the_mode.band == before.band != band:
                    tuner.modes[before.band] = self._before_the_mode.mode  # that mode was meant for the new band
                if tuner.mode != before.mode and not mode:
                    self._remark = f"The mode is now {tuner.mode}, {why}"
                    self._remarked_on = current.token
                elif tuner.mode == "FM" and is_first_visit and not (mode or is_mode_typed):
                    self._remark, self._remarked_on = "The mode is still FM", current.token
            else:
                is_among_words = word and current.draft.is_begun and tuner.contest_mode(mode) != before.mode
                is_said = bool(is_among_words) or self._remarked_on == current.token
                self._remark = f"The mode is now {tuner.contest_mode(mode)}" * is_said
                self._before_the_mode = self._before_the_mode if had_mode else before
                if mode:
                    tuner.set_mode(mode)
            self._history.did(
                Retuned(before, tuner.tuning), f"the change to {band_label(band) if band else tuner.mode}"
            )
        if not (word or current.draft.is_begun):
            current.begin()
        current.settle()

    def take_remark(self) -> str:
        """What a key did that the operator had not asked for."""
        remark, self._remark = self._remark, ""
        if self._has_tuned:
            self._has_tuned, self._standing_remark = False, (remark, self._tuner.mode)
        return remark

    def outdated_remark(self) -> str:
        """One that a later change of band, frequency or mode has made untrue. Ask before taking the next."""
        remark, mode = self._standing_remark
        return remark * (self._has_tuned or mode != self._tuner.mode)

    def wipe(self) -> bool:
        """False if nothing was typed."""
        if not self._current.draft.is_begun:
            self._current.begin()
            return False
        was_restored, unlogged = bool(self._current.origin), self._current.set_aside("wiped")
        self._history.did(Swapped(InTheEntry(unlogged, was_restored), None), f"the wipe of {name_of(unlogged)}")
        return True

    def restore(self, unlogged: Unlogged) -> None:
        self.wipe()
        self._history.do(Swapped(None, InTheEntry(unlogged, True)), f"the return of {name_of(unlogged)}")

    def end_words(self) -> bool:
        """For Enter. True if all that was typed was a band, a frequency or a mode, which is now obeyed."""
        obeyed, current = self._end_word(is_enter=True), self._current
        current.settle() if current.draft.is_begun else current.begin()
        return obeyed and not current.draft.is_begun

    def refused(self, error: SlotError) -> None:
        self._current.draft.refused(error.box)
        self._current.note_break("refused")

    def log(self, *, force: bool = False) -> Entered:
        current = self._current
        self._station.tick()
        self.end_words()
        current.find_serial(may_wait=True)
        qsos = current.finished(force=force)
        if (word := current.draft[BAND]) and len(qsos) == len({(qso.call, qso.operator) for qso in qsos}):
            self._obey_waiting_band(word, qsos[0])
            qsos = current.finished(force=force)
        self._keep_replaced_calls(qsos)
        is_saved = (self._live_log.add if current.paper else self._station.unproven.log)(qsos, current.token)
        logged = Entered(qsos, is_saved, account_of(qsos, current.draft))
        if current.paper:
            current.settings = replace(current.settings, paper=replace(current.paper, last=qsos[0].time))
        if MODE in current.draft.orders and not current.origin and all(qso.band != self._tuner.band for qso in qsos):
            self._tuner.set_mode(self._before_the_mode.mode)  # that mode was meant for a list of other bands
            self._remark = ""
        self._tuner.modes |= {qso.band: qso.mode for qso in qsos if not current.origin}
        if odd := odd_report(qsos[0], current.draft):
            self.ask_to_check(qsos[0], odd)
        if uncopied := current.uncopied_references(qsos[0]):
            text = (
                f"{qsos[0].call} is logged at {' '.join(uncopied)} by the spot. Edit it if that is not what you heard"
            )
            self._station.notifications.tell(text, Level.WARNING)
        self._history.forget_typing()
        self._left_call = ""
        current.begin()
        return logged

    def ask_to_check(self, qso: Qso, doubt: str) -> None:
        """The warning goes once a QSO with the station is changed, since either of two may be the wrong one."""
        theirs = list(self._live_log.qsos_with(qso.call))

        def holds() -> bool:
            return all(each in self._live_log.qsos_with(qso.call) for each in theirs)

        self._station.notifications.tell(f"Logged {qso.call}, but CHECK it: {doubt}", Level.WARNING, holds=holds)

    def keep_overwritten(self, qso: Qso) -> None:
        """An edit has made another QSO of this one, perhaps typed by someone who had not seen the editor open."""
        self._station.set_aside.add("edited over", qso)
        text = f"The edit REPLACED the QSO with {qso.call}. :restore brings it back"
        self._station.notifications.tell(text, Level.WARNING)

    def keep_dropped_edit(self, typed: Mapping[Box, str]) -> None:
        """A whole QSO that was typed into the editor by mistake, and is not to be saved there."""
        qso = replace(self._current.so_far(), call=typed[CALL], received={})
        words = tuple(Word(text, box, Hold.PINNED) for box, text in typed.items())
        self._tell_of(self._station.set_aside.add("typed in the editor", qso, words), words)

    def has_a_call(self, line: str) -> bool:
        words = line.upper().split()
        return any(
            is_surely_a_call(word, self._rules) and (words[1:] or not is_near_locator(word, self._rules))
            for word in words
        )

    def leaves_the_spot(self) -> bool:
        """True once, if a frequency is all that has been typed since a spot was taken."""
        current = self._current
        words = [word.text for word in current.draft.typing.words if word.text]
        if len(words) != 2 or not current.taken.is_guess or not current.is_only_the_taken_call([Word(words[0])]):
            return False
        tuned = None if self._rules.field("serial") else typed_tuning(words[1], self._rules.bands)
        if (
            not (tuned and tuned[1] and names_a_band_of(words[1], self._rules.bands))
            or self._left_spot == current.token
        ):
            return False
        self._left_spot = current.token
        return True

    def only_tunes(self, line: str) -> bool:
        return all(typed_tuning(word, self._rules.bands) or parse_mode(word) for word in line.upper().split())

    def keep_line(self, line: str, earlier: Sequence[str] = ()) -> Unlogged:
        """One that was typed at a question. It has the band and mode that the `earlier` lines there named."""
        qso, words = self._current.so_far(), line.upper().split()
        for text in (*earlier, line):
            is_order = self.only_tunes(text)
            for word in text.upper().split():
                tuned, mode = typed_tuning(word, self._rules.bands), parse_mode(word)
                if mode and (is_order or names_a_mode_of(word, self._rules)):
                    qso = replace(qso, mode=self._tuner.contest_mode(mode))
                elif tuned and (is_order or (word == text.upper().split()[0] and self._tunes_alone(word, False))):
                    qso = replace(qso, band=tuned[0], frequency_hz=tuned[1])
        call = next((word for word in words if is_surely_a_call(word, self._rules)), "")
        sent = {name: value for name, value in qso.sent.items() if name == "grid"}
        qso = replace(qso, call=call, sent=sent, received={}, guessed=False)
        return self._station.set_aside.add("typed at a question", qso, tuple(map(Word, words)))

    def drop_kept_line(self, unlogged: Unlogged) -> None:
        self._station.set_aside.take(unlogged)

    def undo_all_typing(self) -> str:
        """For a QSO whose keys are no longer known one by one, as after a restart."""
        unlogged = self._current.set_aside("undone")
        self._history.undid(Swapped(None, InTheEntry(unlogged, False)), label := f"the typing of {name_of(unlogged)}")
        return label

    def _end_word(self, *, is_enter: bool) -> bool:
        """True if the word was an order to the radio, and so is no longer in the entry."""
        current, draft, bands = self._current, self._current.draft, self._rules.bands
        word, is_alone = draft.open_word, draft.has_one_word
        if not word or (word.endswith(",") and not is_enter):
            return False
        is_free = draft.shown.words[-1].hold is not Hold.AIMED and not draft.is_in_free_text
        draft.end_word()
        if self._leave_behind():
            self._history.forget_typing()
        draft = current.draft
        if listed_bands(word, bands):
            draft.overrule(BAND)
            return False
        if not (is_alone or self._rules.is_contest) and word.isdigit() and len(word) < 5:
            return False  # among talk, 10 may be watts, so it waits in its box until the QSO is logged
        if not (self._tunes_alone(word, is_enter) if is_alone and is_free else draft.last_box in (BAND, MODE)):
            if is_alone and is_enter and re.fullmatch(r"[0-9.]+", word):
                raise SlotError(CALL, f"{word} is not a band, or a frequency in one")
            return False
        tuned, mode = typed_tuning(word, bands), parse_mode(word)
        if not (tuned or mode):
            return False
        draft.take_last()
        self._history.forget_last_word() if draft.is_begun else self._history.forget_typing()
        self.tune(*tuned or ("", None), mode or "", word)
        return True

    def _obey_waiting_band(self, word: str, qso: Qso) -> None:
        if qso.band != (self._current.origin or self._tuner).band:
            self._station.notifications.tell(
                f"{word} was taken for the band, which is now {band_label(qso.band)}", Level.WARNING
            )
        self._current.draft.take_out(BAND)
        self.tune(qso.band, qso.frequency_hz, word=word)

    def _tunes_alone(self, word: str, is_enter: bool) -> bool:
        """Before a Space, a word that may be the start of a QSO is left to it: 59 is also 59 MHz, and PH a county."""
        rules = self._rules
        if is_enter:
            return bool(parse_mode(word) or typed_tuning(word, rules.bands))
        if names_a_mode_of(word, rules):
            return not any(is_listed_code(word, field) for field in rules.exchange)
        if self._current.paper and word.isdigit() and len(word) < 5:
            return False
        return names_a_band_of(word, rules.bands) and not (is_report(word, self._tuner.mode) and len(word) == 2)

    def _leave_behind(self) -> bool:
        words = self._current.draft.take_left_behind()
        if self._current.is_only_the_taken_call(words):
            self._left_call = self._current.taken.call
            self._current.go_on()
        elif words:
            self._left_call = (unlogged := self._current.leave_behind(words)).qso.call
            self._tell_of(unlogged, words)
        return bool(words)

    def _keep_replaced_calls(self, qsos: list[Qso]) -> None:
        """One that is more than a slip from the call that was logged may have been another station."""
        draft, logged = self._current.draft, [station_of(call) for qso in qsos for call in (qso.call, qso.my_call)]
        calls = [fate for fate in draft.placing.fates if isinstance(fate, Placed | Replaced) and fate.box in CALLS]
        for fate, following in pairwise(fate for fate in calls if fate.text[:1] != "/" and not fate.text.isalpha()):
            call, words = fate.text, draft.shown.words[: following.index]
            is_unlike = "," in call or all(slips_between(station_of(call), each) > 1 for each in logged)
            is_real = isinstance(fate, Replaced) and is_surely_a_call(call.partition(",")[0], self._rules)
            if is_real and is_unlike and call != self._left_call and not self._current.is_only_the_taken_call(words):
                as_it_was = (word for word in pinned(place(words, draft.form), words) if word.hold is Hold.PINNED)
                its_words = (*(word for word in as_it_was if word.box != fate.box), Word(call, fate.box, Hold.PINNED))
                self._station.set_aside.add("replaced", replace(qsos[0], call=call), its_words)
                self._remark = f"{call} is in :restore"

    def _tell_of(self, unlogged: Unlogged, words: tuple[Word, ...]) -> None:
        name, typed = (
            name_of(unlogged),
            " ".join(word.text for word in words if word.text and word.hold is not Hold.STRUCK),
        )
        typed += "".join(f" (not {word.text})" for word in words if word.hold is Hold.STRUCK)
        text = f"{name} was NOT logged. {'It' if typed == name else typed} is set aside: :restore brings it back"
        self._station.notifications.tell(text, Level.WARNING)


def _texts(typing: Typing) -> list[str]:
    return [word.text for word in typing.words if word.text]
