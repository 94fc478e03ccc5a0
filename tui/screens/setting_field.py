"""One setting in Set-up: its label, the widget that changes it, and the verdict beside it."""

import textwrap
from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Grid
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input, Select, Static

from ...settings.editing import SettingsRow, SettingText
from ...settings.findings import Diagnosis, Grade
from ...settings.form_text import OFF, ON, choices_of, separator_of
from ...settings.sections import parse_band
from ...text import plain
from .form import ChosenAnswer, Question, TextAnswer

_MARGIN = 4
_STYLES = {Grade.OK: "bold $success", Grade.FIX: "bold $error", Grade.TRYING: "$dim", Grade.UNTRIED: "$dim"}


class Verdicts(Widget):
    """Each has its grade in a margin of its own."""

    def __init__(self) -> None:
        super().__init__()
        self._verdicts: list[tuple[Grade, str]] = []
        self.display = False

    def show(self, findings: Sequence[Diagnosis], own_name: str | None = None) -> None:
        """A finding under another name than `own_name` gives that too."""
        verdicts = [
            (each.grade, plain(each.text if each.name == own_name else f"{each.name}: {each.text}"))
            for each in findings
        ]
        if verdicts != self._verdicts:
            self._verdicts, self.display = verdicts, bool(verdicts)
            self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(width))

    def render(self) -> Content:
        return Content("\n").join(self._lines(self.size.width))

    def _lines(self, width: int) -> list[Content]:
        return [
            Content.assemble((f"{'' if at else grade.value:{_MARGIN}}", _STYLES[grade]), line)
            for grade, text in self._verdicts
            for at, line in enumerate(textwrap.wrap(text, max(1, width - _MARGIN), break_on_hyphens=False))
        ]


class SettingField(Grid):
    class Edited(Message):
        def __init__(self, field: "SettingField", *, is_entered: bool) -> None:
            super().__init__()
            self.field, self.is_entered = field, is_entered

    def __init__(self, row: SettingsRow, text: SettingText) -> None:
        super().__init__()
        self.row, self.text = row, text
        setting = text.setting
        options, line_break = (
            {each: each for each in choices_of(setting)},
            separator_of(setting) if isinstance(setting.default, tuple) else " ",
        )
        question = Question(
            setting.key, setting.label, options=options, line_break=line_break, is_prose=setting.is_prose
        )
        self.editor = ChosenAnswer(question, text.text) if options else TextAnswer(question, text.text)
        if isinstance(self.editor, TextAnswer):
            self.editor.password = setting.secret
        self.verdicts = Verdicts()

    @property
    def hint(self) -> str:
        setting = self.text.setting
        if isinstance(self.editor, ChosenAnswer):
            what = f"{', '.join(choices_of(setting))}. Left and Right change it"
        elif setting.when_true:
            what = f"Space turns it on or off. Or type {setting.expected}"
        elif setting.is_command:
            what = f"{setting.expected}. Put quotes around one with blanks"
        elif setting.limits != (0, 0):
            what = "from {} to {}".format(*setting.limits)
        elif setting.parse is parse_band:
            what = setting.expected.replace('"', "") + ", with blanks between" * isinstance(setting.default, tuple)
        elif setting.is_prose:
            what = "your postal address. A | starts a new line"
        elif isinstance(setting.default, tuple) and setting.parse is not str:
            what = f"{setting.expected}, with ; between them"
        else:
            what = "" if setting.hint else setting.expected
        return f"{setting.label}: {'; '.join(filter(None, [setting.hint, what]))}"

    def compose(self) -> ComposeResult:
        yield Static(Content(self.text.setting.label), classes="label")
        yield self.editor
        yield self.verdicts

    def on_input_changed(self, message: Input.Changed) -> None:
        if (
            self.text.setting.when_true
            and " " in message.value
            and (word := message.value.replace(" ", "")) in (ON, OFF)
        ):
            message.input.replace(OFF if word == ON else ON, 0, len(message.value))
        else:
            self._take(message.value)

    def on_select_changed(self, message: Select.Changed) -> None:
        self._take(str(message.value))

    def on_input_submitted(self) -> None:
        self.post_message(self.Edited(self, is_entered=True))

    def _take(self, text: str) -> None:
        if text != self.text.text:
            self.text.text = text
            self.post_message(self.Edited(self, is_entered=False))
