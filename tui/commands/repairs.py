"""Commands that mend a mistake."""

from collections.abc import Callable

from ...contests.qso import Qso
from ...errors import GridhopError
from ..logger.command import Command, Context
from ..logger.editor import as_mended, close_editor, edit, its_run
from ..panels.restore import NOTHING, RestorePanel


def _chosen(context: Context, which: str, *, or_anyones: bool = False) -> list[Qso]:
    """The QSOs with these numbers; with none, the one being edited or browsed, or else this terminal's last."""
    session = context.session
    if which or context.command.name != "delete":
        context.state.refuse_over_an_edit()  # which would close unsaved
    if which:
        return session.repairs.numbered(which)
    if qso := context.state.chosen_qso or (session.last_qso if or_anyones else session.last_logged):
        return [session.repairs.as_it_stands(qso)]
    if session.last_qso:
        raise GridhopError("no QSO was typed at this terminal, so give its number; :log shows them")
    raise GridhopError("there is no QSO yet")


def _repair(context: Context, which: str, do: Callable[[list[Qso]], str]) -> None:
    """Without numbers it is of one QSO, so any that were logged with that one are named."""
    repairs, qsos = context.session.repairs, _chosen(context, which)
    left = [] if which else repairs.logged_with(qsos[0])
    text = do(qsos) + repairs.as_they_were(left)
    close_editor(context.state)
    context.did(text)


def _edit(context: Context) -> None:
    qso, *others = _chosen(context, context.text, or_anyones=True)
    if others:
        raise GridhopError("the editor takes one QSO; Up and Down then lead to the others")
    edit(context.state, qso)


def _mend(context: Context) -> None:
    context.state.refuse_over_an_edit()
    run, remark = context.session.edits.mend_run()
    close_editor(context.state)
    now = as_mended(run)
    context.did(". ".join(filter(None, [f"Mended {its_run(run, context.session.repairs)} to {now}", remark])))


def _delete(context: Context) -> None:
    _repair(context, context.text, lambda qsos: f"Deleted {context.session.repairs.delete(qsos)}")


def _exclude(context: Context) -> None:
    _repair(context, context.text, context.session.repairs.exclude)


def _set_grid(context: Context) -> None:
    (grid, which), repairs = context.words(1, 2), context.session.repairs
    _repair(context, which, lambda qsos: f"Set {repairs.set_own_grid(qsos, grid)}; the others logged the grid you sent")


def _shift(context: Context) -> None:
    amount, which = context.words(1, 2)
    _repair(context, which, lambda qsos: f"Shifted {context.session.repairs.shift_time(qsos, amount)}")


def _undo(context: Context) -> None:
    state = context.state
    if state.mode.has_unsaved_typing:
        state.mode.drop_typing()
        context.say("Undid what you typed over this QSO", lasting=True)
        return
    label = context.session.undo()
    close_editor(state)
    context.say(f"Undid {label}. :redo brings it back" if label else "There is nothing to undo", lasting=bool(label))


def _redo(context: Context) -> None:
    context.state.refuse_over_an_edit()
    label = context.session.redo()
    close_editor(context.state)
    context.say(f"Brought back {label}" if label else "There is nothing to redo", lasting=bool(label))


def _restore(context: Context) -> None:
    state, shown = context.state, context.state.panel
    panel = shown if isinstance(shown, RestorePanel) else RestorePanel(context.session)
    if not context.text:
        state.show(None if panel is shown else panel)
        return
    if not panel.rows:
        raise GridhopError(NOTHING)
    panel.at = context.number(1, len(panel.rows)) - 1
    state.show(None if panel is shown else shown)
    context.say(panel.take())
    state.messages.drop_banners()  # such as the one that said it was not logged


COMMANDS = (
    Command("undo", "", "take back the last thing that you did", _undo),
    Command("redo", "", "do it again after all", _redo),
    Command("restore", "[N]", "list what was deleted, undone, wiped or set aside; bring back number N", _restore),
    Command("edit", "[N]", "edit your last QSO, or number N", _edit),
    Command("mend", "", "repeat an edit of a call or grid in the rest of that station's run", _mend, gives_way=True),
    Command("delete", "[N-M]", "delete your last QSO, the one being edited, or these", _delete),
    Command("exclude", "[N-M]", "keep QSOs in the log as X-QSO, or count them again", _exclude),
    Command("setgrid", "GRID [N-M]", "set the own grid of QSOs: 7, 12-20, 12- or all", _set_grid),
    Command("shift", "+MIN [N-M]", "shift the time of QSOs: +15, -1h, +1d", _shift),
)
