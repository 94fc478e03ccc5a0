"""Changing a QSO that is already in the log."""

from ...contests.qso import Qso
from ...errors import GridhopError
from ...operating.draft import draft_of, edited, editing_slots
from ...station.live_log import LiveLog
from .slots import Cursor


class Editor:
    def __init__(self, live_log: LiveLog, qso: Qso) -> None:
        if not qso.id:
            raise GridhopError("that QSO is not saved yet, so it can't be changed yet")
        self.qso, self.draft, self.cursor = qso, draft_of(qso), Cursor()
        self.slots = editing_slots(live_log.rules, live_log.scorer.terms)
        self.number = next(at for at, (each, _) in enumerate(live_log.scorer.scored, 1) if each.id == qso.id)
        self._live_log = live_log

    @property
    def is_changed(self) -> bool:
        return any(key not in self.draft.offers for key in self.draft.values)

    def press(self, key: str) -> None:
        self.cursor.press(key, self.slots, self.draft, self.draft.type)

    def neighbour(self, step: int) -> Qso | None:
        scored = self._live_log.scorer.scored
        return scored[max(0, self.number - 1 + step)][0] if self.number + step <= len(scored) else None

    def save(self) -> bool:
        """False if nothing was changed. Only what was typed is written, in case another terminal changed the rest."""
        present = self._live_log.file.qsos.get(self.qso.id)
        if present is None:
            raise GridhopError("another terminal has deleted this QSO")
        changed = edited(present, self.draft, self._live_log.rules)
        if changed != present:
            self._live_log.amend(f"the edit of {present.call}", change=[changed])
        return changed != present
