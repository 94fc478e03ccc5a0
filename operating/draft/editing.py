"""A logged QSO in the entry's boxes, and the QSO that typing over it makes."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from ...contests.amateur.bands import band_label
from ...contests.amateur.modes import parse_mode
from ...contests.boxes import BAND, CALL, CALLS, DATE, FIRST_CALL, MODE, OPERATOR, TIME, TRANSMITTER, Box
from ...contests.details import Side
from ...contests.qso import Qso
from .draft import Draft, Offer
from .prefill import guessable_boxes
from .reading import SlotError, read_call, read_exchange, read_time
from .slots import DraftForm
from .tuning import frequency_text, typed_tuning


def draft_of(qso: Qso, form: DraftForm) -> Draft:
    """Every value is an offer, so that typing replaces it and only what was typed is read back."""
    values = {
        **{Box(side, name): value for side in Side for name, value in side.of(qso).items()},
        CALL: qso.call,
        FIRST_CALL: qso.my_call,
        BAND: frequency_text(qso.band, qso.frequency_hz)[0] if qso.frequency_hz else band_label(qso.band),
        MODE: qso.mode,
        TIME: f"{qso.time:%H%M}",
        DATE: f"{qso.time:%Y-%m-%d}",
        TRANSMITTER: str(qso.transmitter or 0),
        OPERATOR: qso.operator,
    }
    draft, guessed = Draft(form), guessable_boxes(form.rules) if qso.guessed else ()
    for box, text in values.items():
        draft.offer(box, text, Offer.GUESS if box in guessed else Offer.KNOWN)
    return draft


def edited(draft: Draft, qso: Qso, boxes: Collection[Box]) -> Qso:
    """The QSO with whatever was typed over it in these boxes."""
    draft.refuse_strays()
    form, typed = draft.form, {box: draft.typed[box] for box in boxes}
    for box in typed.keys() & {*CALLS, OPERATOR}:
        qso = replace(qso, **{box.name: "" if box == OPERATOR and not draft[box] else read_call(draft[box], box)})
    for side, call in ((Side.SENT, qso.my_call), (Side.RECEIVED, qso.call)):
        values = read_exchange(defaultdict(str, typed), form.rules, side, call, needed=False)
        for box in (box for box in typed if box.side is side):
            if detail := form.detail(box):
                qso = detail.on(qso, values.get(box.name, ""))
            else:
                mended = {**side.of(qso), box.name: values.get(box.name, "")}
                qso = replace(qso, **{side.value: {name: value for name, value in mended.items() if value}})
    if BAND in typed:
        if (tuned := typed_tuning(draft[BAND], form.rules.bands)) is None:
            raise SlotError(BAND, f'"{draft[BAND]}" is not a band or a frequency')
        qso = qso if tuned == (qso.band, None) else replace(qso, band=tuned[0], frequency_hz=tuned[1])
    if MODE in typed:
        if (mode := parse_mode(draft[MODE])) is None:
            raise SlotError(MODE, f'"{draft[MODE]}" is not a mode')
        qso = replace(qso, mode=mode)
    if typed.keys() & {TIME, DATE}:
        qso = replace(qso, time=read_time(draft))
    if TRANSMITTER in typed:
        if not re.fullmatch("[0-9]", draft[TRANSMITTER]):
            raise SlotError(TRANSMITTER, "the transmitter is a digit")
        qso = replace(qso, transmitter=int(draft[TRANSMITTER]))
    return replace(qso, guessed=qso.guessed and not typed.keys() >= set(guessable_boxes(form.rules)))
