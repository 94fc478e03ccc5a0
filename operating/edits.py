"""Typing over a logged QSO. What is mended about the other station is mended in all that one Enter logged with it."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from ..contests.amateur.calls import home_call
from ..contests.amateur.countries import country_of
from ..contests.boxes import BAND, DATE, MODE, OPERATOR, TIME, TRANSMITTER, Box
from ..contests.details import Side, details_of, with_details
from ..contests.qso import REPORT, STATE, Qso
from ..errors import GridhopError
from ..station.repairs import Repairs
from ..storage.actions import Amendment
from ..text import counted
from .acts import BandsTold, Desk
from .draft.draft import Draft
from .draft.editing import draft_of, edited
from .draft.overtyping import is_another_qso
from .draft.slots import DraftForm, editing_slots
from .draft.words import are_alike
from .drafting import Drafting
from .history import History
from .run_mending import Mending, RunMending, is_another_country, with_a_likely_state

_EACH_QSOS_OWN = (REPORT, "serial", OPERATOR.name, TRANSMITTER.name)
_EACH_BANDS_OWN = (BAND, MODE, TIME, DATE)
_THEIR_STATE = Box(Side.RECEIVED, STATE)


@dataclass(frozen=True, slots=True)
class RunOffer:
    """The same mending, for the station's other QSOs from that grid."""

    mending: RunMending
    qsos: list[Qso]


@dataclass(frozen=True, slots=True)
class SavedEdit:
    changed: list[Qso]
    left: list[Qso]  # of those logged with it
    remark: str = ""  # on what the edit did beyond what was typed
    offer: RunOffer | None = None
    lapsed: RunOffer | None = None  # an earlier one, which this edit has ended


class Edits:
    def __init__(self, desk: Desk, drafting: Drafting, history: History) -> None:
        self._station, self._current, self._drafting = desk.station, desk.current, drafting
        self._live_log, self._repairs = desk.station.live_log, Repairs(desk.station.live_log)
        self._history = history
        self._offer: RunOffer | None = None

    def draft_of(self, qso: Qso) -> Draft:
        rules, has_operators = self._live_log.rules, bool(qso.operator or self._live_log.operators)
        slots = editing_slots(rules, self._live_log.scorer.terms, qso, has_operators=has_operators)
        return draft_of(qso, DraftForm(rules, slots, qso.mode, qso, has_roved=self._current.has_roved))

    def save(self, qso: Qso, draft: Draft) -> SavedEdit:
        """Only what was typed is written, in case another terminal changed the rest."""
        self._station.tick()
        draft.end_word()
        present = self._repairs.as_it_stands(qso)
        if edited(draft, present, draft.typed) == present:
            return SavedEdit([], [])
        is_overwritten, others = is_another_qso(draft.typed, present.call, draft.form), self._repairs.logged_with(qso)
        boxes = {other.id: () if is_overwritten else self._shared(draft, present, other) for other in others}
        changed = [*(other for other in others if edited(draft, other, boxes[other.id]) != other), present]

        def mended(each: Qso) -> Qso:
            typed, each = (
                boxes.get(each.id, draft.typed),
                self._without_the_old_station(each) if is_overwritten else each,
            )
            new = edited(draft, each, typed)
            return new if _THEIR_STATE in typed else with_a_likely_state(each.call, new, self._live_log.rules)

        mending, earlier = Mending(present, mended(present)), self._open_offer()
        self._repairs.edit(changed, mended)
        is_a_slip = not is_overwritten or are_alike(present.call, mending.new.call)
        offer, lapsed = self._make_offer(mending if is_a_slip else None, earlier)
        if is_overwritten:
            self._drafting.keep_overwritten(present)
        remark = "" if is_overwritten or _THEIR_STATE in draft.typed else _on_the_state(mending)
        moved = self._move_bands(present.call, mending.new.call) if is_a_slip else ""
        remark = ". ".join(filter(None, [remark, moved]))
        return SavedEdit(changed, [other for other in others if other not in changed], remark, offer, lapsed)

    def mend_run(self) -> tuple[RunOffer, str]:
        """Take up the offer, as one step. Gives what was mended, and any remark on that."""
        self._station.tick()
        self._live_log.refuse_while_busy()
        if self._offer is None:
            raise GridhopError("there is nothing to mend: first edit the call or grid of one QSO with the station")
        call = self._offer.mending.edits[0].old.call
        if not self._offer.mending.as_it_stands(self._live_log.file.qsos):
            raise GridhopError(f"the edit of {call} has been undone or changed since, so nothing is mended")
        if (offer := self._open_offer()) is None:
            raise GridhopError(f"no other QSO with {call} is left to mend")
        mending, run, rules = offer.mending, offer.qsos, self._live_log.rules
        remarks = [_on_the_state(Mending(each, mending.applied_to(each, rules))) for each in run]
        label = f"the mending of {counted(len(run), 'more QSO')} with {mending.call}"
        self._live_log.amend(Amendment(label, run, lambda each: mending.applied_to(each, rules)))
        moved = [self._move_bands(old, mending.call) for old in sorted(mending.calls)]
        return offer, ". ".join(filter(None, [next(filter(None, remarks), ""), *moved]))

    def drop(self, qso: Qso, draft: Draft) -> None:
        if is_another_qso(draft.typed, qso.call, draft.form):
            self._drafting.keep_dropped_edit(draft.typed)

    def _move_bands(self, old_call: str, call: str) -> str:
        """What was told of a station that was never worked is about the one that was. Gives a remark, if it moved."""
        told, old, new = self._station.memory.told, home_call(old_call), home_call(call)
        if old == new or not ((stray := told.get(old)) and stray.bands):
            return ""
        if any(home_call(each.call) == old for each in self._live_log.file.qsos.values()):
            return ""
        own = told.get(new)
        kept = own if own and own.time > stray.time else replace(stray, call=call)
        self._history.do(BandsTold((stray, own) if own else (stray,), (kept,)), f"the move of {old_call}'s bands")
        if kept is own:
            return f"The :bands of {old_call} are dropped, as {call} has later ones"
        return f"The :bands of {old_call} go to {call}" + ", in place of its own" * bool(own and own.bands)

    def _make_offer(self, edit: Mending | None, earlier: RunOffer | None) -> tuple[RunOffer | None, RunOffer | None]:
        """The offer that the edit makes or adds to, and the one that it ends."""
        if edit and (edit.call or edit.grid):
            goes_on = earlier and earlier.mending.goes_on_with(edit, self._live_log.rules)
            mending = RunMending((*earlier.mending.edits, edit) if earlier and goes_on else (edit,))
            if (run := self._run_of(mending)) or goes_on:
                self._offer = RunOffer(mending, run) if run else None
                return self._offer, None if goes_on else earlier
        if self._open_offer():
            return None, None
        self._offer = None
        return None, earlier

    def _open_offer(self) -> RunOffer | None:
        """What `:mend` would now do. It never reaches a QSO that was not named."""
        if not (self._offer and (mending := self._offer.mending.as_it_stands(self._live_log.file.qsos))):
            return None
        named = {each.id for each in self._offer.qsos} | {each.old.id for each in self._offer.mending.edits}
        run = [each for each in self._run_of(mending) if each.id in named]
        return RunOffer(mending, run) if run else None

    def _run_of(self, mending: RunMending) -> list[Qso]:
        rules, stored = self._live_log.rules, self._live_log.file.qsos
        ids = {each.id for call in mending.calls for each in self._live_log.qsos_with(call)}
        qsos = sorted((stored[each] for each in ids if each in stored), key=lambda each: (each.time, each.id))
        return [each for each in qsos if mending.applied_to(each, rules) != each]

    def _without_the_old_station(self, qso: Qso) -> Qso:
        """Its name, summit and so on are not the new one's. They go with it to `:restore`."""
        theirs = (each for each in details_of(self._live_log.rules) if each.side is Side.RECEIVED and not each.is_held)
        return with_details(qso, dict.fromkeys(theirs, ""))

    def _shared(self, draft: Draft, qso: Qso, other: Qso) -> Collection[Box]:
        """The typed boxes that hold for the other QSO too. One that was already mended there alone does not."""
        theirs, own = self.draft_of(other), () if other.band == qso.band else _EACH_BANDS_OWN
        alike = (box for box in draft.typed if theirs.offered(box) == draft.offered(box))
        return [box for box in alike if box.name not in _EACH_QSOS_OWN and box not in own]


def _on_the_state(mending: Mending) -> str:
    old, new = mending.old, mending.new
    if not ((state := old.received.get(STATE)) and (country := country_of(new.call))):
        return ""
    fate = "is kept, though" if STATE in new.received else "is removed, as"
    return f"State {state} {fate} {new.call} is a call of {country.name}" * is_another_country(old.call, new.call)
