"""What Enter says that it has done with the words, in the entry and in the editor."""

from collections.abc import Iterable, Sequence

from ...contests.amateur.bands import band_label
from ...contests.amateur.modes import usual_report
from ...contests.boxes import BAND, CALLS, THEIR_REPORT, TIME, Box
from ...contests.details import Shape
from ...contests.qso import Qso
from .draft import Draft, Offer
from .fates import Placed
from .prefill import guessable_boxes
from .tuning import frequency_text, typed_tuning

_ALSO_TALK = ("AL", "AR", "DE", "GA", "HI", "IN", "ME", "OH", "OK", "ON", "OR", "SK")


def account_of(qsos: Sequence[Qso], draft: Draft) -> str:
    """Such as `W1XX FN43, not FN42`."""
    has_other_mode = any(qso.mode != draft.form.mode for qso in qsos)
    bands = _each_once(band_label(qso.band) + f" {qso.mode}" * has_other_mode for qso in qsos)
    operators = _each_once(qso.operator for qso in qsos)
    states, replaced = draft.form.boxes_shaped(Shape.STATE), draft.placing.replaced
    guesses = [draft[box] for box in guessable_boxes(draft.form.rules) if draft.offer_in(box) is Offer.GUESS]
    return "".join(
        [
            " and ".join(_each_once(qso.call for qso in qsos)),
            f" at {qsos[0].time:%H%M}" * draft.form.is_paper,
            _replacements(draft),
            *(f", named {draft[box]}" for box in draft.form.boxes_shaped(Shape.NAME) if draft[box] and not replaced),
            "".join(f", in the state {draft[box]}" for box in states if draft[box] in _ALSO_TALK),
            *(f", with {text} as one report" for text in _spelt_out(draft)),
            f", on {' '.join(bands)}" * (len(bands) > 1),
            f", for {' and '.join(operators)}" * (len(operators) > 1),
            f". {' '.join(guesses)} is marked as a guess" * bool(guesses),
        ]
    )


def odd_report(qso: Qso, draft: Draft) -> str:
    """Outside a contest, where the mode changes often, the report's length shows that it was not changed."""
    report = draft.typed.get(THEIR_REPORT, "")
    if draft.form.rules.is_contest or not report[:1].isdigit() or len(report) == len(usual_report(qso.mode)):
        return ""
    return f"{qso.call}'s {report} is a {'CW' if report[2:] else 'phone'} report, and the mode is {qso.mode}"


def changes_by(draft: Draft) -> str:
    """What an edit has done, box by box, since a word may have gone in another than was meant."""
    changed = ((slot.label, *_new_and_old(draft, slot.box)) for slot in draft.form.slots if slot.box in draft.typed)
    said = [f"{label} {new or 'emptied'}{f', was {old}' * bool(old)}" for label, new, old in changed if new != old]
    lost = draft.placing.replaced
    return "; ".join([*said, *[f"not {' '.join(_each_once(each.text for each in lost))}"] * bool(lost)])


def _new_and_old(draft: Draft, box: Box) -> tuple[str, str]:
    qso = draft.form.editing
    if box == BAND and qso and (tuned := typed_tuning(draft[box], draft.form.rules.bands)):
        return _band_in_words(*tuned), _band_in_words(qso.band, qso.frequency_hz)
    return draft[box], draft.offered(box)


def _band_in_words(band: str, frequency_hz: int | None) -> str:
    return band_label(band) + (f" at {' '.join(frequency_text(band, frequency_hz))}" if frequency_hz else "")


def _spelt_out(draft: Draft) -> list[str]:
    """Reports that were typed digit by digit. In FLE text, 5 7 would be two reports."""
    placed = (fate for fate in draft.placing.fates if isinstance(fate, Placed) and fate.text.isdigit())
    return [fate.text for fate in placed if len(draft.shown.words[fate.index].text) == 1 < len(fate.text)]


def _replacements(draft: Draft) -> str:
    """To follow the call: the words that won, and those that lost. "" if none did."""
    replaced, refused = draft.placing.replaced, draft.placing.refused
    new = (
        draft.typed.get(each.box) or draft.orders.get(each.box, "")
        for each in replaced
        if each.box and each.box not in (*CALLS, *[TIME] * draft.form.is_paper)
    )
    return "".join(
        [
            *(f" {text}" for text in _each_once(new) if text),
            f", not {' '.join(_each_once(each.text for each in replaced))}" * bool(replaced),
            f", without {' '.join(each.text for each in refused)}" * bool(refused),
        ]
    )


def _each_once(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))
