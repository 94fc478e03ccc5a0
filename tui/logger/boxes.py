"""A QSO's boxes as they are drawn, with each word where the entry has placed it."""

from ...contests.boxes import THEIR_REFERENCES, Box
from ...operating.draft.draft import Draft, Offer
from ...operating.draft.fates import Fate, Filler, Refused, Replaced
from ..drawing.line import BLANK, Ink, Line, span
from ..drawing.typing_box import box

_LEAST_SPARE_WIDTH, _WIDEST = 7, 36


def boxes(draft: Draft, *, has_cursor: bool) -> list[Line]:
    """A guess ends in a question mark. After the form's boxes come values that it has none for, then other words."""
    form, focus = draft.form, draft.focus if has_cursor else None
    drawn = [_box(draft, slot.box, slot.label, slot.width, focus) for slot in form.slots]
    for unshown, text in draft.typed.items():
        if text and not form.slot(unshown):
            label = detail.label if (detail := form.detail(unshown)) else unshown.name.capitalize()
            drawn.append(_box(draft, unshown, label, len(text) + 1, focus))
    open_index = len(draft.shown.words) - 1 if draft.open_word is not None and not draft.last_box else None
    drawn += (_unplaced(fate) for fate in draft.placing.fates if fate.index != open_index)
    if draft.open_word and draft.focus is None:
        width = max(_LEAST_SPARE_WIDTH, len(draft.open_word) + 1)
        drawn.append(box(draft.open_word, width, draft.shown.at if has_cursor else None))
    return drawn


def _unplaced(fate: Fate) -> Line:
    match fate:
        case Replaced():  # with a word too, since not every terminal can strike text out
            return span("not ", Ink.DIM) + span(fate.text[:_WIDEST], Ink.STRUCK)
        case Filler():
            return span(fate.text, Ink.DIM)
        case Refused():
            return span(fate.text, Ink.DANGER)
    return BLANK


def _box(draft: Draft, which: Box, label: str, width: int, focus: Box | None) -> Line:
    text, offer, word = draft[which], draft.offer_in(which), draft.open_word
    cursor = 0 if offer else len(text)
    if word and draft.focus == which:
        if not draft.last_box:  # it has no shape yet, so it shows where it is being typed
            text, offer = word, None
        cursor = max(0, len(text) - (len(word) - (draft.shown.at or 0)))
    guesses = text.split() if which == THEIR_REFERENCES else [text]
    shown = " ".join(f"{each}?" for each in guesses) if offer is Offer.GUESS else text
    width = min(_WIDEST, max(width, len(shown) + (len(shown) > width)))
    field = box(shown, width, cursor if which == focus else None, Ink.OFFER if offer else Ink.FIELD)
    return span(f"{label} ", Ink.DIM) + field
