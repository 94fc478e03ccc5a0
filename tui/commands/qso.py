"""Commands about the QSO being typed, and about the own grid."""

from ...contests.bands import band_label
from ...contests.calls import parse_call
from ...contests.modes import parse_mode
from ...errors import GridhopError
from ...logbook.schema import Cause
from ...operating.draft import SENT, read_date, read_tuning
from .command import Command, Context


def _wipe(context: Context) -> None:
    """Steps back from whatever is innermost."""
    logger = context.logger
    if logger.editor:
        logger.editor = None
    elif logger.browser:
        logger.browser = None
    elif context.session.wipe():
        logger.wiped_in = logger.cursor.slot(context.session.slots).key
        logger.cursor.go_to()
        context.say(f"Wiped. {context.host.look.key_for('undo')} or :undo brings it back")
    else:
        logger.show(None)
        logger.banners.clear()
        context.session.radios.stop()
        logger.cursor.go_to()


def _refuse_in_a_qso(context: Context) -> None:
    """A slip of the finger must not change the band under a QSO."""
    if context.session.draft.is_begun:
        raise GridhopError("log or wipe this QSO first")


def _again(context: Context) -> None:
    _refuse_in_a_qso(context)
    context.session.again()
    context.logger.cursor.go_to()


def _take(context: Context) -> None:
    logger = context.logger
    panel = logger.listing or logger.panels["text" if context.session.radios.fldigi else "needed"]
    if panel is not logger.panel and panel is not logger.panels["text"]:
        _refuse_in_a_qso(context)
    panel.take()
    logger.cursor.go_to()


def _match(context: Context) -> None:
    logger, session = context.logger, context.session
    key = "my_call" if logger.cursor.slot(session.slots).key == "my_call" else "call"
    matches = logger.matcher.matches(session.draft[key])
    if not matches:
        raise GridhopError("no known call is like this one")
    session.type(key, matches[context.number(1, len(matches)) - 1 if context.text else 0])
    logger.cursor.go_to(key)


def _report(context: Context) -> None:
    if not context.session.rules.field("report"):
        raise GridhopError("this contest has no signal reports")
    for key, word in zip(("report", f"{SENT}report"), context.words(1, 2), strict=True):
        if word:
            context.session.type(key, word.upper())


def _band(context: Context) -> None:
    session, (word,) = context.session, context.words(1, 1)
    if word.lower() in ("up", "down"):
        session.step_band(1 if word.lower() == "up" else -1)
    elif tuned := read_tuning(word, session.rules.bands):
        session.set_band(*tuned)
    else:
        raise GridhopError(f"{word} is not a band; this contest has {' '.join(map(band_label, session.rules.bands))}")


def _mode(context: Context) -> None:
    if (mode := parse_mode(context.words(1, 1)[0])) is None:
        raise GridhopError(f"{context.text} is not a mode; this contest has {' '.join(context.session.rules.modes)}")
    context.session.set_mode(mode)


def _grid(context: Context) -> None:
    navigator = context.session.station.navigator
    navigator.set_grid(context.words(1, 1)[0], Cause.HELD)
    context.session.adopt_present_grid()
    context.say(f"Giving out {navigator.grid[:4]} until :auto")


def _hold(context: Context) -> None:
    navigator = context.session.station.navigator
    navigator.hold()
    context.say(f"Holding {navigator.grid[:4]} until :auto")


def _auto(context: Context) -> None:
    context.session.station.navigator.auto()
    context.say("The grid follows the GPS")


def _time(context: Context) -> None:
    context.session.station.navigator.accept_gps_time()
    context.say("QSOs now take their time from the GPS")


def _code(context: Context) -> None:
    field = next((field for field in context.session.rules.exchange if field.kind == "code"), None)
    if field is None:
        raise GridhopError("this contest's exchange has no code")
    value = field.parse(context.text, context.session.live_log.entry.call)
    context.session.set_own_code(field, value)
    context.say(f"Sending {value} from now on")


def _operator(context: Context) -> None:
    context.session.operator = parse_call(context.text) if context.text else ""


def _transmitter(context: Context) -> None:
    context.session.set_transmitter(context.number(0, 9))


def _paper(context: Context) -> None:
    session = context.session
    if context.text:
        session.set_paper(read_date(context.text))
    else:
        session.set_paper(None if session.paper_day else session.live_log.without_qsos.expected_period.start.date())


COMMANDS = (
    Command("wipe", "", "stop sending; else clear the entry, or close what is open", _wipe),
    Command("again", "", "the last station, on the next band it is needed on", _again),
    Command("take", "", "take the chosen station of a list into the entry", _take),
    Command("match", "[N]", "take the first, or Nth, of the suggested calls", _match),
    Command("report", "GOT [SENT]", "set the signal reports", _report),
    Command(
        "force",
        "",
        "log with part of the exchange missing",
        lambda context: context.logger.enter(context.host, force=True),
    ),
    Command("band", "BAND|up|down", "set the band or frequency", _band),
    Command("mode", "MODE", "set the mode", _mode),
    Command("grid", "GRID", "give out this grid, whatever the GPS says", _grid),
    Command("hold", "", "keep the present grid, whatever the GPS says", _hold),
    Command("auto", "", "let the grid follow the GPS again", _auto),
    Command("here", "", "give a half-typed QSO the new grid", lambda context: context.session.adopt_present_grid()),
    Command("time", "", "accept a GPS time that is over a year from the system's", _time),
    Command("code", "CODE", "set the code or department that you send", _code),
    Command("op", "CALL", "say who is operating this terminal", _operator),
    Command("tx", "N", "set this terminal's transmitter number", _transmitter),
    Command("paper", "[DATE]", "start or stop typing in a paper log", _paper),
)
