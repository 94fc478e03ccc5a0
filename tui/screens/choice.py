"""A question that must be answered before something is lost."""

from collections.abc import Callable, Mapping

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import OptionList, Static

from ...text import plain
from .page import Page


class ChoicePage(Page):
    """The chosen answer's action is run on the screen beneath. Esc chooses none.

    `y` and `n` choose the answers that begin with Yes and No.
    """

    AUTO_FOCUS = "OptionList"

    def __init__(self, title: str, question: str, answers: Mapping[str, str], act: Callable[[str], object]) -> None:
        super().__init__()
        self.title, self._question, self._answers, self._act = title, question, answers, act

    def compose_body(self) -> ComposeResult:
        yield Static(Content(plain(self._question)), id="choice")
        yield OptionList(*(Content(plain(f" {answer} ")) for answer in self._answers), compact=True)

    def on_mount(self) -> None:
        self.say("Press y or n. Or Up and Down choose, and Enter does it")

    def on_key(self, event: events.Key) -> None:
        word = {"y": "Yes", "n": "No"}.get((event.character or "").lower())
        if word and (answer := next((each for each in self._answers if each.startswith(word)), None)):
            event.stop()
            self._choose(answer)

    def on_option_list_option_selected(self, message: OptionList.OptionSelected) -> None:
        self._choose(list(self._answers)[message.option_index])

    def _choose(self, answer: str) -> None:
        self.dismiss()
        self._act(self._answers[answer])
