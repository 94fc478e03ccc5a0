"""Whether this entry may see spots, spot itself or beacon: by the rules, or by the operator where they are silent."""

from dataclasses import replace

from ..contests.assistance import options_with_spots, rulings
from ..contests.rulebook.spotting import Aid
from ..errors import GridhopError
from ..storage.actions import Amendment
from ..storage.records import Permission
from .live_log import LiveLog


class UnansweredError(GridhopError):
    """Its text is a question for the operator, to be answered with yes or no."""


class Permissions:
    def __init__(self, live_log: LiveLog) -> None:
        self._live_log = live_log
        self._answers: dict[str, Permission] | None = None

    def require(self, aid: Aid) -> None:
        """Refuses with the rule, or with the question that has yet to be asked."""
        log = self._live_log.without_qsos
        ruling, answer = rulings(log).get(aid), self._answer(aid)
        if ruling is not None and ruling is not True:
            raise GridhopError(f"{log.rules.name} bars {aid.doing}{f': {ruling}' if ruling else ''}")
        cost = self._cost(aid)
        if answer is False:
            raise GridhopError(f"you said no to {aid.doing} in this log. :allow {aid.value} changes that")
        if cost:
            raise UnansweredError(f"Seeing spots makes this entry {' and '.join(cost.values())}. Go on?")
        if answer is None and ruling is None:
            raise UnansweredError(f"Do the rules of {log.rules.name} allow {aid.doing}?")

    def allows(self, aid: Aid) -> bool:
        """For what goes on by itself. The category can change at any time, so ask before each use."""
        return self.verdict(aid) is True

    def verdict(self, aid: Aid) -> bool | None:
        """None while it has yet to be asked."""
        try:
            self.require(aid)
        except GridhopError as refusal:
            return None if isinstance(refusal, UnansweredError) else False
        return True

    def answer(self, aid: Aid, is_given: bool) -> None:
        """A yes also puts the entry in the class that goes with it. No answer overrules the rules."""
        if rulings(self._live_log.without_qsos).get(aid, True) is not True:
            return
        if is_given and (cost := self._cost(aid)):
            label = f"the change to {' and '.join(cost.values())}"
            self._live_log.amend(Amendment(label, entry=lambda old: replace(old, choices={**old.choices, **cost})))
        self._live_log.file.notes.put(Permission(is_given), aid.value, durable=True)
        self.refresh()

    def refresh(self) -> None:
        self._answers = None

    def _cost(self, aid: Aid) -> dict[str, str]:
        return options_with_spots(self._live_log.without_qsos) if aid is Aid.SEE else {}

    def _answer(self, aid: Aid) -> bool | None:
        if self._answers is None:
            self._answers = self._live_log.file.notes.all(Permission)
        return self._answers[aid.value].is_given if aid.value in self._answers else None
