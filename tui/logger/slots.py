"""The cursor in a QSO's slots. One object owns them all, so no key can land in the wrong one."""

from collections.abc import Callable, Sequence

from ...contests.exchange import fold
from ...operating.draft import Draft, Offer, Slot
from ..drawing.line import Ink, Line, span
from ..drawing.typing_box import box, typed

_SIGNS = "/.-+"


class Cursor:
    def __init__(self) -> None:
        self._key = ""
        self._at: int | None = None  # None: at the end, and typing replaces an offered value

    def slot(self, slots: Sequence[Slot]) -> Slot:
        return next((slot for slot in slots if slot.key == self._key), slots[0])

    def go_to(self, key: str = "") -> None:
        """With no key, to the first slot."""
        self._key, self._at = key, None

    def press(self, key: str, slots: Sequence[Slot], draft: Draft, change: Callable[[str, str], None]) -> None:
        slot = self.slot(slots)
        text = draft[slot.key]
        if key == " " and _name_goes_on(slot, text):
            return
        if key in (" ", "tab", "shift+tab"):
            step, at = -1 if key == "shift+tab" else 1, slots.index(slot)
            onward = (slots[(at + step * count) % len(slots)] for count in range(1, len(slots) + 1))
            self.go_to(next(other.key for other in onward if key != " " or not other.skipped))
            return
        if len(key) == 1:
            key = key.upper() if key in _SIGNS else "0" if key in "Øø" else fold(key)
            if len(key) != 1 or not key.isascii():
                return
            text = "" if slot.key in draft.offers and self._at is None else text
        at = len(text) if self._at is None else min(self._at, len(text))
        if result := typed(text, at, key, slot.longest):
            new, self._at = result
            if new != draft[slot.key] or len(key) == 1:
                change(slot.key, new)
            if not new:
                self._at = None

    def draw(self, slots: Sequence[Slot], draft: Draft, *, active: bool = True) -> list[Line]:
        """A labelled box for each slot. A guess ends in a question mark."""
        boxes, focus = [], self.slot(slots)
        for slot in slots:
            text, offer = draft[slot.key], draft.offers.get(slot.key)
            cursor = None
            if active and slot is focus:
                cursor = self._at if self._at is not None else 0 if offer else len(text)
            shown = f"{text}?" if offer == Offer.GUESS else text
            width = max(slot.width, len(shown) + (len(shown) > slot.width))
            boxes.append(span(f"{slot.label} ", Ink.DIM) + box(shown, width, cursor, Ink.OFFER if offer else Ink.FIELD))
        return boxes


def _name_goes_on(slot: Slot, text: str) -> bool:
    """Whether a blank is part of a name, as in San José."""
    field = slot.field
    if field is None or len(text) < 3 or text in field.spellings:
        return False
    return any(name.startswith(text) for name in field.spellings)
