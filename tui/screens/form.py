"""A form of Textual's fields and lists. Letters, Space, Enter and `<` are all the keys that it needs."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalScroll
from textual.content import Content
from textual.widgets import Button, Input, Label, OptionList, Select

from ...errors import GridhopError
from ...text import plain
from ..drawing.view import LONGEST_PASTE, Paste
from ..terminal.settling import Objection
from .page import Page

T = TypeVar("T")
_ROWS_AROUND = 8  # the title, the buttons, the hint and the footer
_PAUSE_S = 2.0  # after which a letter on a list begins a new word


@dataclass(frozen=True, slots=True)
class Question:
    key: str
    label: str
    default: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # value -> name; with none, the row takes text
    hint: str = ""
    upper: bool = False
    line_break: str = " "  # what stands for one in a paste
    is_prose: bool = False  # then typing adds to the answer, since a stray key would wipe too much


class AnswerError(GridhopError):
    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


def checked(key: str, parse: Callable[[str], T], text: str) -> T:
    """What `parse` refuses is laid at that question's door."""
    try:
        return parse(text)
    except GridhopError as error:
        raise AnswerError(key, str(error)) from error


class TextAnswer(Input):
    """A short answer is selected on arrival, so that typing replaces it."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+z", "restore", show=False)]

    def __init__(self, question: Question, text: str) -> None:
        super().__init__(text, select_on_focus=False)
        self.line_break, self._question, self._text_at_focus = question.line_break, question, text
        self._is_untouched = True

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Once the row has been typed in, a `<` is text."""
        return not (character == "<" and self._is_untouched) and super().check_consume_key(key, character)

    def replace(self, text: str, start: int, end: int) -> None:
        if self._is_untouched and (text == " " or (text == "/" and self._question.key == "call")):
            start = end = len(self.value)  # no answer begins so
        elif self._is_untouched and self._question.is_prose and 0 < start == len(self.value) and text[:1].isalnum():
            text = self.line_break + text  # or it would be glued to the last word
        self._is_untouched = False
        if len(self.value) - abs(end - start) + len(text) > LONGEST_PASTE:
            self.screen.post_message(Objection(f"this line takes at most {LONGEST_PASTE:,} characters"))
        else:
            super().replace(text.upper() if self._question.upper else text, start, end)

    def on_focus(self, event: events.Focus) -> None:
        self.cursor_position = len(self.value)
        if not event.from_app_focus:  # which may come in the middle of a word
            self._text_at_focus, self._is_untouched = self.value, True
            if not self._question.is_prose:
                self.select_all()

    def on_key(self, event: events.Key) -> None:
        if not event.is_printable:
            self._is_untouched = False

    def on_blur(self) -> None:
        self.cursor_position = 0  # so that a long text shows its beginning

    def action_delete_left(self) -> None:
        if self.selected_text == self.value:
            self.cursor_position = len(self.value)
        super().action_delete_left()

    def action_restore(self) -> None:
        self.value = self._text_at_focus
        self.cursor_position = len(self.value)


class ChosenAnswer(Select[str], inherit_bindings=False):
    """Open or shut, a letter goes to the next option that starts with it. A word must spell one, or it chooses none."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "open_or_step", "List"),
        Binding("right", "step(1)", show=False),
        Binding("left", "step(-1)", show=False),
        Binding("backspace", "screen.move(-1)", show=False),
    ]

    def __init__(self, question: Question, value: str) -> None:
        self._titles = {each: plain(title) for each, title in question.options.items()}
        options = [(Content(title), each) for each, title in self._titles.items()]
        super().__init__(options, value=value, allow_blank=False, type_to_search=False)
        self._word, self._place_before, self._typed_s = "", 0, 0.0
        self.refusal = ""  # of the word so far
        self.is_meant = False  # the user has asked for a choice, though perhaps for the one that it had

    def on_key(self, event: events.Key) -> None:
        if not event.is_printable or time.monotonic() - self._typed_s > _PAUSE_S:
            self.end_word()
        letter = (event.character or "").lower() if event.is_printable else ""
        if letter == " " and not (self.refusal or (self._word and self._spelt(f"{self._word} ", 0) is not None)):
            self.end_word()
        elif letter.isalnum() or (letter and self._word):
            event.stop()
            self._spell(letter)

    def on_blur(self) -> None:
        self.end_word()

    def end_word(self) -> None:
        self._word = self.refusal = ""

    def _spell(self, letter: str) -> None:
        if not self._word:
            self._place_before = self._place()
        self._word, self._typed_s = self._word + letter, time.monotonic()
        at = self._spelt(self._word, self._place_before) if len(self._word) > 1 else None
        if at is None and set(self._word) == {letter}:
            at = self._spelt(letter, self._place() + 1)
        if at is None:
            at = self._place_before
            self.refusal = f'no choice begins "{self._word[-150:]}", so that was NOT taken'
            self.screen.post_message(Objection(self.refusal))
        self.is_meant |= not self.refusal
        self.action_step(at - self._place())

    def _spelt(self, word: str, first: int) -> int | None:
        """The place of an option whose title, id or second word begins so, looking from `first` round the list."""
        places = [(first + step) % len(self._titles) for step in range(len(self._titles))]
        titles = [title.lower() for title in self._titles.values()]
        namings = [titles, *[list(self._titles), [title.partition(" ")[2] for title in titles]] * (len(word) > 1)]
        return next((at for names in namings for at in places if names[at].lower().startswith(word)), None)

    def action_open_or_step(self) -> None:
        self.is_meant = True
        self.action_step(1) if self.expanded else self.action_show_overlay()

    def action_step(self, step: int) -> None:
        at = (self._place() + step) % len(self._titles)
        if self.expanded:
            self.query_one(OptionList).highlighted = at
        else:
            self.value = list(self._titles)[at]

    def _place(self) -> int:
        if self.expanded:
            return self.query_one(OptionList).highlighted or 0
        return list(self._titles).index(str(self.value))


class AnswerRow(HorizontalGroup):
    def __init__(self, question: Question, answer: str) -> None:
        self.question, self.answer = question, answer  # as the form last knew it
        self.control = ChosenAnswer(question, answer) if question.options else TextAnswer(question, plain(answer))
        super().__init__(Label(Content(plain(question.label))), self.control)

    def can_show(self, question: Question) -> bool:
        return (self.question.key, self.question.options) == (question.key, question.options)

    def show(self, question: Question, answer: str) -> None:
        self.question = question
        if answer != self.answer:
            self.answer, self.control.value = answer, answer if question.options else plain(answer)


class FormEnd(HorizontalGroup):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,left,right", "other", "Other", key_display="Space"),
        Binding("backspace", "screen.move(-1)", show=False),
    ]
    stray_text, is_in_text = "", False

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not (action == "other" and self.is_in_text)

    def on_key(self, event: events.Key) -> None:
        """Text that was typed ahead is named, and its blanks choose no button."""
        if not event.is_printable:
            self.is_in_text = False
        elif event.character and (self.is_in_text or event.character != " "):
            self.stray_text += " " * bool(self.stray_text and not self.is_in_text) + event.character
            self.is_in_text = True
            self.screen.set_focus(self.query(Button).first())
            self.screen.post_message(Objection(self.refusal))

    @property
    def refusal(self) -> str:
        return f'a button takes no text, so "{self.stray_text[-150:]}" was NOT taken. Enter alone finishes'

    def action_other(self) -> None:
        self.screen.set_focus(next(button for button in self.query(Button) if not button.has_focus))


class Form(Page):
    """The rows may depend on the answers so far. `submit` dismisses the form, or raises a refusal."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "move(1)", "Next", priority=True),
        Binding("enter", "end", "Do it", priority=True),
        Binding("enter", "choose", "Choose", priority=True),
        Binding("less_than_sign", "move(-1)", show=False, priority=True),
        Binding("tab,down", "step(1)", show=False, priority=True),
        Binding("up,shift+tab", "step(-1)", "Back", key_display="Up", priority=True),
        Binding("ctrl+s", "submit", "Finish", priority=True),
        Binding("escape", "back", "Cancel"),
    ]
    AUTO_FOCUS = "TextAnswer, ChosenAnswer"

    finish = ""

    def __init__(self) -> None:
        super().__init__()
        self._answers: dict[str, str] = {}
        self._rows: list[AnswerRow] = []
        self._finish, self._cancel = Button(self.finish), Button("Cancel")
        self._end = FormEnd(self._finish, self._cancel)
        self._refused_at: object = None  # the field that a refusal is about, until it is left or changed
        self._queried: set[str] = set()
        self._may_drop = False  # the question has been asked, and nothing has been done since

    def rows(self) -> list[Question]:
        raise NotImplementedError

    def submit(self) -> None:
        raise NotImplementedError

    def answer(self, row: Question) -> str:
        given = self._answers.get(row.key, row.default)
        return given if given in row.options or not row.options else row.default

    def ask_once(self, key: str, doubt: str) -> None:
        """For `submit`: an answer that is probably wrong is refused the first time only."""
        if doubt and doubt not in self._queried:
            self._queried.add(doubt)
            raise AnswerError(key, f"{doubt}. Mend it, or Ctrl+S goes on as it is")

    def compose_body(self) -> ComposeResult:
        self._rows = [AnswerRow(question, self.answer(question)) for question in self.rows()]
        self.on_resize()
        yield VerticalScroll(*self._rows, self._end, id="questions", can_focus=False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """An open list keeps Enter and the arrows for itself."""
        if isinstance(self.focused, OptionList):
            return action not in ("move", "step", "end", "submit")
        if action == "choose":
            return False
        is_last = self.focused in (self._finish, self._cancel, self._rows and self._rows[-1].control)
        return is_last if action == "end" else not (is_last and action == "move" and parameters == (1,))

    def action_move(self, step: int) -> None:
        if step > 0:
            self._refuse_stray_word()
        self.action_step(step)

    def action_step(self, step: int) -> None:
        self._end.is_in_text = False
        controls = [*(row.control for row in self._rows), self._finish]
        at = next((at for at, each in enumerate(controls) if each is self.focused), -1)
        self.set_focus(controls[(at + step) % len(controls)])

    def action_choose(self) -> None:
        if isinstance(self.focused, OptionList):
            self._refuse_stray_word()
            self.focused.action_select()
            self.gridhop.put_back(["tab"])  # as a key, it waits for the rows that the choice brings

    def action_end(self) -> None:
        self._refuse_stray_word()
        if self._end.is_in_text:
            self._end.is_in_text = False
            raise GridhopError(self._end.refusal)
        self.action_back() if self.focused is self._cancel else self.action_submit()

    def action_back(self) -> None:
        if not self._may_drop and any(self.answer(row) != row.default for row in self.rows()):
            self._may_drop = True
            raise GridhopError(f"drop your answers? {'Enter' if self.focused is self._cancel else 'Esc'} again does")
        self.dismiss()

    def action_submit(self) -> None:
        self._may_drop = False
        try:
            self.submit()
        except (GridhopError, OSError) as error:
            if isinstance(error, AnswerError):
                self.go_to_refused(error.key)
            raise self._without_waiting_keys(str(error)) from error

    def go_to_refused(self, key: str) -> None:
        control = next((row.control for row in self._rows if row.question.key == key), self.focused)
        self._refused_at = control
        self.set_focus(control)

    def _refuse_stray_word(self) -> None:
        """Enter would take the refusal out of sight, and the next line into the next row."""
        for each in self.focused.ancestors_with_self if self.focused else ():
            if isinstance(each, ChosenAnswer):
                refusal = each.refusal
                each.end_word()
                if refusal:
                    raise self._without_waiting_keys(refusal)

    def _without_waiting_keys(self, refusal: str) -> GridhopError:
        """They were typed for what should have come next, and would rewrite the answers."""
        if keys := self.gridhop.drop_waiting_keys():
            typed = "".join(key.text if isinstance(key, Paste) else key if len(key) == 1 else " " for key in keys)
            text = " ".join(typed.split())
            quoted = f', "{text[:150]}{"..." * (len(text) > 150)}",' * bool(text)
            refusal += f". What you typed ahead{quoted} was NOT taken"
        return GridhopError(refusal)

    def on_resize(self) -> None:
        """Blank rows part the fields, where all of them can still be seen."""
        is_roomy = 2 * len(self._rows) + _ROWS_AROUND <= self.app.size.height
        self.set_class(is_roomy, "-roomy").set_class(not is_roomy, "-tight")

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self._may_drop = False
        if self.focused is not self._refused_at and not self._end.is_in_text:
            self._hint()

    async def on_input_changed(self) -> None:
        await self._take_answers()

    async def on_select_changed(self) -> None:
        await self._take_answers()

    async def _take_answers(self) -> None:
        """A row that nobody has touched goes on following its default."""
        meant = (row for row in self._rows if isinstance(row.control, ChosenAnswer) and row.control.is_meant)
        self._answers |= {row.question.key: row.answer for row in meant}
        changed = [row for row in self._rows if row.control.value not in (row.answer, plain(row.answer))]
        for row in changed:
            row.answer = self._answers[row.question.key] = str(row.control.value)
        if changed:
            self._may_drop = False
            await self._show_rows(self.rows())
            if not any(isinstance(row.control, ChosenAnswer) and row.control.refusal for row in changed):
                self._hint()

    async def _show_rows(self, questions: Sequence[Question]) -> None:
        old, rows, box, following = self._rows, [], self.query_one("#questions"), self._end
        mounting = []
        for question in reversed(questions):
            if row := next((row for row in old if row.can_show(question)), None):
                row.show(question, self.answer(question))
                if box.children.index(row) > box.children.index(following):
                    box.move_child(row, before=following)
            else:
                mounting.append(box.mount(row := AnswerRow(question, self.answer(question)), before=following))
            rows.insert(0, following := row)
        self._rows = rows
        self.on_resize()
        if gone := [row for row in old if row not in rows]:
            await box.remove_children(gone)
        for each in mounting:
            await each

    def _hint(self) -> None:
        self._refused_at, around = None, self.focused.ancestors if self.focused else []
        self.say(next((row.question.hint for row in self._rows if row in around), ""))
