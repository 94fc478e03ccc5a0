"""Set-up: a page for each section of the settings, made from their one description, with doctor's verdicts."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, OptionList, Static

from ...errors import GridhopError
from ...settings.editing import SettingsDraft, SettingText
from ...settings.file import UnreadableSettingsError, change_settings, check_settings, spare_path
from ...settings.findings import Grade, Trials
from ...settings.sections import SECTIONS, settings_path
from ...settings.setting import Section, TomlLayout
from ...settings.verdicts import verdicts_on
from ...text import plain
from .choice import ChoicePage
from .form import ChosenAnswer
from .page import Page
from .setting_field import SettingField, Verdicts

_TITLES = (*(section.title for section in SECTIONS), "Doctor")
_LOOK_EVERY_S = 0.25
_KEPT = "A log that you have made keeps its own call, name and address: :headers changes those"


class SetupPage(Page):
    TITLE = "Set-up"
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", "Save"),
        Binding("pagedown", "turn(1)", "Section", key_display="PgDn", priority=True),
        Binding("pageup", "turn(-1)", show=False, priority=True),
        Binding("ctrl+n", "add", "Add"),
        Binding("ctrl+x", "remove", "Remove", priority=True),
        Binding("ctrl+r", "retry", "Retry"),
        Binding("tab,down,enter", "move(1)", show=False),
        Binding("shift+tab,up", "move(-1)", show=False),
    ]

    def __init__(self, load_settings: Callable[[], object] = check_settings, *, ends_app: bool = False) -> None:
        """`load_settings` is called at the start and after each save. Its refusal is shown as the file's mistake."""
        super().__init__()
        self._load_settings, self._ends_app = load_settings, ends_app
        self._draft, self._trials = SettingsDraft(), Trials()
        self._at, self._file_mistake = 0, ""
        self._fields: list[SettingField] = []
        self._seen: object = None
        self._mistake = Static(id="mistake", classes="bad")
        self._contents = OptionList(*(Content(f" {title}") for title in _TITLES), id="sections", compact=True)
        self._contents.can_focus = False
        self._form = SetupForm(id="settings")
        self._all_verdicts = Verdicts()

    def compose_body(self) -> ComposeResult:
        yield self._mistake
        yield Horizontal(self._contents, self._form)

    async def on_mount(self) -> None:
        self._check_file()
        self._try()
        faulty = (text for row in self._draft.all_rows for text in row.texts if text.mends or text.fault)
        await self._go_to(next(faulty, None))
        self.set_interval(_LOOK_EVERY_S, self._follow_trials)

    def on_unmount(self) -> None:
        self._trials.follow(())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "add":
            return bool(self._section and self._section.layout is not TomlLayout.ONCE)
        return self.check_action("add", ()) and bool(self._fields) if action == "remove" else True

    async def action_turn(self, by: int) -> None:
        await self._show((self._at + by) % len(_TITLES))

    async def action_move(self, by: int) -> None:
        """Past a section's end lies the next, so that the arrows alone reach everything."""
        field = self._field
        if field and 0 <= (to := self._fields.index(field) + by) < len(self._fields):
            self._focus(self._fields[to])
        elif not field and 0 <= self._form.scroll_y + by <= self._form.max_scroll_y:
            self._form.scroll_relative(y=by, animate=False)
        else:
            await self._show((self._at + by) % len(_TITLES), -1 if by < 0 else 0)

    async def action_add(self) -> None:
        if self._section:
            await self._go_to(self._draft.add_row(self._section).texts[0])

    async def action_remove(self) -> None:
        if field := self._field:
            self._draft.remove_row(field.row)
            self._try()
            await self._show(self._at)
            self.say(f"Removed the {field.row.section.noun} {field.row.texts[0].text}".strip())

    def action_retry(self) -> None:
        self._trials.follow(())
        self._check_file()
        self._try()

    async def action_save(self, leaves: bool = False, spare: str = "") -> None:
        if faulty := self._draft.first_fault():
            self._draft.finish(faulty)
            self._try()
            await self._go_to(faulty)
            raise GridhopError(f"nothing was saved: mend {faulty.setting.label} first")
        if not self._draft.is_changed:
            self.say("Nothing has been changed")
            return
        try:
            change_settings(self._draft.apply, Path(spare) if spare else None)
        except UnreadableSettingsError as error:
            copy = spare_path()
            question = f"{error}. Only an editor can mend that. A new file would have only what you have set here."
            answers = {"No, leave it as it is": "", f"Yes, and keep {copy.name}": f"save({leaves}, {str(copy)!r})"}
            self._ask(f"{question} Replace it?", answers)
            return
        except GridhopError as error:
            raise GridhopError(f"nothing was saved: {error}") from error
        self._wear_changes()
        at = self._fields.index(self._field) if self._field else 0
        self._draft = SettingsDraft()
        self._check_file()
        if leaves:
            self.action_leave()
            return
        self._try()
        await self._show(self._at, at)
        self.say(f"Saved in {settings_path()}. Devices follow when a log is next opened. {_KEPT}")

    def action_back(self) -> None:
        if self._draft.is_changed:
            answers = {"Yes, save them": "save(True)", "No, drop them": "leave", "Go on with Set-up": ""}
            self._ask("Your changes are not saved. Save them?", answers)
        else:
            self.action_leave()

    def action_leave(self) -> None:
        if self._ends_app:
            self.app.exit()
        else:
            self.dismiss()

    async def on_setting_field_edited(self, message: SettingField.Edited) -> None:
        field = message.field
        if message.is_entered or isinstance(field.editor, ChosenAnswer):
            self._draft.finish(field.text)
            self._try()
        else:
            self._show_verdicts()
        if not message.is_entered:
            return
        if self._draft.fault(field.row, field.text):
            self.app.bell()
        elif field is not self._fields[-1]:  # or its verdict would be out of sight
            await self.action_move(1)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self._show_verdicts()

    @property
    def _section(self) -> Section | None:
        return SECTIONS[self._at] if self._at < len(SECTIONS) else None

    @property
    def _field(self) -> SettingField | None:
        holders = self.focused.ancestors if self.focused else ()
        return next((field for field in self._fields if field in holders), None)

    def _ask(self, question: str, answers: dict[str, str]) -> None:
        def act(action: str) -> None:
            if action:
                self.call_later(self.app.run_action, action, self)

        self.gridhop.cover(ChoicePage("Set-up", question, answers, act))

    async def _go_to(self, text: SettingText | None) -> None:
        for at, section in enumerate(SECTIONS):
            if text in (texts := [each for row in self._draft.rows[section] for each in row.texts]):
                return await self._show(at, texts.index(text))
        await self._show(0)

    async def _show(self, at: int, field_at: int = 0) -> None:
        self._at = self._contents.highlighted = at
        self.set_focus(None)
        async with self._form.batch():
            await self._form.remove_children()
            widgets = list(self._widgets())
            self._fields = [widget for widget in widgets if isinstance(widget, SettingField)]
            await self._form.mount_all(widgets)
            self._form.scroll_home(animate=False, immediate=True)
            if self._fields:
                self._focus(self._fields[min(field_at, len(self._fields) - 1)])
            else:
                self.say("" if self._section else "All that gridhop doctor would say")
            self._show_verdicts()
        self.refresh_bindings()

    def _widgets(self) -> Iterator[Widget]:
        section = self._section
        yield Static(
            Content.assemble(_TITLES[self._at], (f"  {self._at + 1}/{len(_TITLES)}", "not bold $dim")),
            classes="heading",
        )
        if not section:
            self._all_verdicts = Verdicts()
            yield self._all_verdicts
            return
        for number, row in enumerate(rows := self._draft.rows[section], 1):
            if section.layout is not TomlLayout.ONCE:
                yield Static(Content(f"{section.noun.capitalize()} {number}"), classes="row-name")
            yield from (SettingField(row, text) for text in row.texts)
        if not rows:
            yield Static(Content(f"There is none. Ctrl+N adds a {section.noun}."), classes="dim")

    def _focus(self, field: SettingField) -> None:
        self.set_focus(field.editor, scroll_visible=False)
        self.say(field.hint)
        self.call_after_refresh(self._reveal)

    def _reveal(self) -> None:
        """A field that got the focus before it had a size has yet to scroll to its cursor."""
        if isinstance(self.focused, Input):
            self.focused.mutate_reactive(Input.selection)
        if (field := self._field) and field is self._fields[0]:
            self._form.scroll_home(animate=False, immediate=True)
        elif field:
            self._form.scroll_to_widget(field, animate=False, immediate=True)

    def _check_file(self) -> None:
        try:
            self._load_settings()
            self._file_mistake = ""
        except GridhopError as error:
            self._file_mistake = str(error).replace(str(settings_path()), settings_path().name)

    def _wear_changes(self) -> None:
        texts = (text for row in self._draft.all_rows for text in row.texts if text.setting.table == "screen")
        changed = {text.setting.key: text.parsed for text in texts if text.is_changed}
        look = self.look
        look.theme, look.bell = changed.get("theme", look.theme), changed.get("bell", look.bell)
        look.miles = changed["units"] == "miles" if "units" in changed else look.miles
        self.gridhop.follow_look()

    def _try(self) -> None:
        mistake = self._file_mistake
        try:
            self._trials.follow(self._draft.probes())
        except GridhopError as error:
            self._trials.follow(())
            clashes = (f"{text.setting.label}: {fault}" for text, fault in self._draft.clashes().items())
            mistake = f"Nothing is tried until this is mended. {next(clashes, error)}"
        if (content := Content(plain(mistake))) != self._mistake.content:
            self._mistake.update(content)
        self._mistake.display = bool(mistake)
        self._show_verdicts()

    def _follow_trials(self) -> None:
        if (findings := [trial.findings for trial in self._trials.running]) != self._seen:
            self._seen = findings
            self._show_verdicts()

    def _show_verdicts(self) -> None:
        typed = field.text if (field := self._field) else None
        verdicts = {
            text: verdicts_on(self._draft, row, text, self._trials, is_typing=text is typed)
            for row in self._draft.all_rows
            for text in row.texts
        }
        for field in self._fields:
            field.verdicts.show(verdicts.get(field.text, ()), field.text.setting.finding)
        everything = [finding for trial in self._trials.running for finding in trial.findings]
        self._all_verdicts.show(everything)
        pages = [
            [each for row in rows for text in row.texts for each in verdicts[text]]
            for rows in self._draft.rows.values()
        ]
        for at, (title, findings) in enumerate(zip(_TITLES, [*pages, everything], strict=True)):
            mark = " FIX" * any(finding.grade is Grade.FIX for finding in findings)
            if (prompt := Content.assemble(f" {title}", (mark, "bold $error"))) != self._contents.get_option_at_index(
                at
            ).prompt:
                self._contents.replace_option_prompt_at_index(at, prompt)
        title = self.query_one("#title", Static)
        if (content := Content(f"Set-up{' (not saved)' * self._draft.is_changed}")) != title.content:
            title.update(content, layout=False)


class SetupForm(VerticalScroll, inherit_bindings=False, can_focus=False):
    """It follows the focus, and leaves the keys to the page."""
