"""A question that must be answered before something is lost."""

from collections.abc import Callable, Mapping

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import OptionList, Static

from ...text import plain
from .page import Page


class ChoicePage(Page):
    """The chosen answer's action is run on the screen beneath. Esc chooses none."""

    AUTO_FOCUS = "OptionList"

    def __init__(self, title: str, question: str, answers: Mapping[str, str], act: Callable[[str], object]) -> None:
        super().__init__()
        self.title, self._question, self._answers, self._act = title, question, answers, act

    def compose_body(self) -> ComposeResult:
        yield Static(Content(plain(self._question)), id="choice")
        yield OptionList(*(Content(plain(f" {answer} ")) for answer in self._answers), compact=True)

    def on_mount(self) -> None:
        self.say("Up and Down choose, and Enter does it")

    def on_option_list_option_selected(self, message: OptionList.OptionSelected) -> None:
        self.dismiss()
        self._act(list(self._answers.values())[message.option_index])
