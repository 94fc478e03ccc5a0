"""Changing a QSO that is already in the log."""

import re

from ...contests.amateur.bands import band_label
from ...contests.qso import Qso
from ...operating.draft.draft import Draft, as_words
from ...operating.draft.reading import SlotError
from ...operating.draft.report import changes_by
from ...operating.edits import RunOffer
from ...station.repairs import Repairs
from ..drawing.line import packed
from ..drawing.look import Look
from ..drawing.view import Host
from .boxes import boxes
from .mode import Footer, Mode
from .state import LoggerState

_STILL_COMMANDS = re.compile("quit|wipe|undo|redraw|f[1-8]")


class Editor(Mode):
    def __init__(self, state: LoggerState, qso: Qso) -> None:
        self._state, self._session = state, state.session
        self._open(qso)

    @property
    def title(self) -> str:
        return f"EDITING QSO {self._number}"

    @property
    def qso(self) -> Qso:
        return self._qso

    @property
    def has_unsaved_typing(self) -> bool:
        return bool(self._draft.typed or self._draft.is_begun)

    def drop_typing(self) -> None:
        self._session.edits.drop(self._qso, self._draft)
        self._draft = self._fresh_draft()

    def takes(self, key: str, command: str) -> bool:
        if len(key) == 1 and self._draft.is_in_free_text:
            return True
        return key != ":" and not _STILL_COMMANDS.fullmatch(command)

    def changes_only_footer(self, key: str) -> bool:
        return key.isalnum() and len(key) == 1

    def press(self, key: str, command: str, host: Host) -> None:
        if key == "enter":
            self._save(host)
        elif len(key) == 1 and self._draft.is_in_free_text:
            self._draft.press(key)
        elif step := {"up": -1, "down": 1}.get(key) or {"previous": -1, "next": 1}.get(command):
            self.move(step)
        else:
            self._draft.press(key)

    def paste(self, text: str) -> None:
        for piece in [text] if self._draft.is_in_free_text else as_words(text):
            self._draft.write(piece) if self._draft.is_in_free_text else self._draft.press(piece)

    def move(self, rows: int) -> bool:
        """Past the last QSO lies the entry. If this one has been deleted, its neighbours are those of its old place."""
        self._state.refuse_over_an_edit()
        qsos = self._session.qsos
        at = next((at for at, qso in enumerate(qsos) if qso.id == self._qso.id), None)
        if at is None:
            at = self._number - 1 - (rows > 0)
            self._state.messages.say(f"The QSO with {self._qso.call} has been deleted; :restore brings it back")
        if qsos and at + rows < len(qsos):
            self._open(qsos[max(0, at + rows)])
        else:
            self._state.close_mode()
        return True

    def footer(self, width: int, look: Look, *, has_cursor: bool) -> Footer:
        keys = ["Enter save", "Space next", f"{look.key_for('wipe')} cancel", "Up/Down other QSO", ":delete"]
        return Footer(packed(boxes(self._draft, has_cursor=has_cursor), width), keys)

    def _open(self, qso: Qso) -> None:
        self._qso = self._session.repairs.as_it_stands(qso)
        self._number, self._draft = self._session.repairs.number_of(qso), self._fresh_draft()

    def _fresh_draft(self) -> Draft:
        return self._session.edits.draft_of(self._qso)

    def _save(self, host: Host) -> None:
        try:
            saved = self._session.edits.save(self._qso, self._draft)
        except SlotError as error:
            host.ring()
            self._draft.refused(error.box)
            raise
        self._state.close_mode()
        repairs, changes = self._session.repairs, changes_by(self._draft)
        text = f"Saved the edit of {repairs.named(saved.changed)}" if saved.changed else "Nothing was changed"
        text = ": ".join(filter(None, [text, changes])) + repairs.as_they_were(saved.left)
        more = [saved.remark]
        if offer := saved.offer:
            run, is_a_sum = its_run(offer, repairs), len(offer.mending.edits) > 1
            more.append(f":mend makes {run} {as_mended(offer)}" if is_a_sum else f":mend does the same for {run}")
        if lapsed := saved.lapsed:
            more.append(f"The offer to mend {its_run(lapsed, repairs)} has lapsed")
        self._state.messages.say(". ".join(filter(None, [text, *more])), lasting=bool(saved.left or any(more)))


def its_run(offer: RunOffer, repairs: Repairs) -> str:
    """Such as `QSOs 3,4 on 50 144`."""
    bands = dict.fromkeys(band_label(qso.band) for qso in offer.qsos)
    return f"{repairs.named(offer.qsos)} on {' '.join(bands)}"


def as_mended(offer: RunOffer) -> str:
    return f"{offer.mending.call} {offer.mending.grid}".rstrip()


def edit(state: LoggerState, qso: Qso) -> None:
    state.refuse_over_an_edit()
    editor = Editor(state, qso)
    close_editor(state)
    state.modes.append(editor)


def close_editor(state: LoggerState) -> None:
    if isinstance(state.mode, Editor):
        state.close_mode()
