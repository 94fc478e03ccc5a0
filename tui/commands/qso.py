"""Commands about the QSO being typed."""

from ...contests.amateur.bands import band_label
from ...contests.amateur.calls import parse_call
from ...contests.amateur.modes import parse_mode
from ...contests.boxes import CALL, FIRST_CALL
from ...contests.rulebook.exchange import Kind
from ...errors import GridhopError
from ...operating.draft.reading import read_date
from ...operating.draft.tuning import typed_tuning
from ..logger.command import Command, Context
from ..logger.typing_mode import enter
from ..panels.restore import RestorePanel


def _wipe(context: Context) -> None:
    """Steps back from whatever is innermost."""
    state = context.state
    state.mode.drop_typing()
    if state.close_mode():
        return
    if context.session.drafting.wipe():
        context.say(f"Wiped. {context.host.look.key_for('undo')} or :undo brings it back")
    else:
        state.show(None)
        state.messages.drop_banners()
        context.session.radios.stop()


def _refuse_in_a_qso(context: Context) -> None:
    """A slip of the finger must not change the band under a QSO."""
    if context.session.draft.is_begun:
        raise GridhopError("log or wipe this QSO first")


def _again(context: Context) -> None:
    context.state.back_to_typing()
    if context.session.current.is_only_taken:
        context.session.drafting.skip_band(1)
        return
    _refuse_in_a_qso(context)
    context.session.drafting.again(context.session.last_qso)


def _take(context: Context) -> None:
    """With no list on the screen it takes only from fldigi's text, which its own window shows, and tunes nothing."""
    state = context.state
    state.refuse_over_an_edit()
    if not (panel := state.listing or (state.panels["text"] if context.session.radios.fldigi else None)):
        raise GridhopError(f"no list is on the screen to take from: {context.host.look.key_for('needed')} opens one")
    state.back_to_typing()
    if panel is not state.panel and panel is not state.panels["text"]:
        _refuse_in_a_qso(context)
    context.say(panel.take() or "")
    if isinstance(panel, RestorePanel):
        state.messages.drop_banners()
    if panel.closes_when_taken:
        state.show(None)


def _match(context: Context) -> None:
    context.state.back_to_typing()
    draft = context.session.draft
    box = FIRST_CALL if draft.focus == FIRST_CALL else CALL
    *listed, last = draft[box].split(",")
    matches = context.state.matcher.matches(draft.call_in_hand or last)
    if not matches:
        raise GridhopError("no known call is like this one")
    match = matches[context.number(1, len(matches)) - 1 if context.text else 0]
    context.session.drafting.put(box, ",".join([*listed, match]))


def _force(context: Context) -> None:
    context.state.back_to_typing()
    enter(context.state, context.host, force=True)


def _band(context: Context) -> None:
    session, (word,) = context.session, context.words(1, 1)
    step = {"up": 1, "down": -1}.get(word.lower())
    if step and session.current.is_only_taken:
        session.drafting.skip_band(step)
    elif step:
        session.drafting.tune(session.tuner.band_beside(step))
    elif tuned := typed_tuning(word.upper(), session.rules.bands):
        session.drafting.tune(*tuned)
    else:
        raise GridhopError(f"{word} is not a band; this contest has {' '.join(map(band_label, session.rules.bands))}")


def _mode(context: Context) -> None:
    if (mode := parse_mode(context.words(1, 1)[0])) is None:
        raise GridhopError(f"{context.text} is not a mode; this contest has {' '.join(context.session.rules.modes)}")
    context.session.drafting.tune(mode=mode)


def _code(context: Context) -> None:
    """Where the exchange has several, each is named: `:code class=2A`."""
    session = context.session
    codes = {field.name: field for field in session.rules.exchange if field.kind is Kind.CODE}
    if not codes:
        raise GridhopError("this contest's exchange has no code")
    name, _, text = context.text.rpartition("=")
    if (field := codes.get(name.strip().lower() or next(iter(codes)))) is None:
        raise GridhopError(f"the codes of this contest are {', '.join(codes)}")
    value = field.parse(text, session.entry.call)
    session.repairs.set_own_code(field.name, value)
    context.say(f"Sending {value}{f' as your {field.name}' * (len(codes) > 1)} from now on")


def _operators(context: Context) -> None:
    session, (words, which) = context.session, context.words_and_numbers()
    words = " ".join(words).replace(",", " ").split()
    calls = [] if [word.lower() for word in words] == ["off"] else [_operator_call(word) for word in words]
    if len(calls) > 1 and (which or context.command.name == "op"):
        raise GridhopError("a QSO has one operator. To log each QSO from now on for several, type :ops and their calls")
    if which:
        context.did(f"Set {session.repairs.set_operator(session.repairs.numbered(which), ''.join(calls))}")
        return
    session.seat_orders.set_operators(calls)
    each = f"Each QSO is logged once for each of {' '.join(calls)}"
    context.say(each if calls[1:] else f"The operator is {calls[0]}" if calls else "No operator is named now")


def _operator_call(word: str) -> str:
    if word.isalpha() and word.lower() in ("all", "off"):
        raise GridhopError("type it as :op CALL, :op CALL 12-20 or :op off")
    return parse_call(word)


def _transmitter(context: Context) -> None:
    context.session.seat_orders.set_transmitter(context.number(0, 9))


def _paper(context: Context) -> None:
    session = context.session
    if context.text:
        session.seat_orders.set_paper(read_date(context.text))
    else:
        starts = [part.start for part in session.without_qsos.expected_period.parts]
        if sum(each <= session.now() for each in starts) > 1 and not session.current.paper:
            days = " or ".join(f":paper {each:%Y-%m-%d}" for each in starts)
            raise GridhopError(f"which weekend is the paper from? Type {days}")
        start = starts[0] if session.rules.is_contest else session.now()
        session.seat_orders.set_paper(None if session.current.paper else start.date())
    current, references = session.current, " and ".join(session.own_places.references)
    facts = {"on": f"{band_label(session.tuner.band)} {session.tuner.mode}", "from": references}
    said = (f"{word} {fact}" for word, fact in (facts | {"by": " and ".join(current.operators)}).items() if fact)
    context.say(f"{'Paper' if current.paper else 'Live'} QSOs are {', '.join(said)}", lasting=True)


COMMANDS = (
    Command("wipe", "", "stop sending; else clear the entry, or close what is open", _wipe),
    Command("again", "", "the last station, on the next band it is needed on; again skips that band", _again),
    Command("take", "", "take the chosen station of a list into the entry", _take),
    Command("match", "[N]", "take the first, or Nth, of the suggested calls", _match),
    Command("force", "", "log with part of the exchange missing", _force),
    Command("band", "BAND|up|down", "set the band or frequency", _band),
    Command("mode", "MODE", "set the mode", _mode),
    Command("code", "[NAME=]CODE", "set the code or department that you send", _code),
    Command(
        "op", "CALL|off [N-M]", "say who is operating this terminal; with numbers, set it for those QSOs", _operators
    ),
    Command(
        "ops", "CALL...|off", "pass the microphone: each QSO is logged once for each call", _operators, gives_way=True
    ),
    Command("tx", "N", "set this terminal's transmitter number", _transmitter),
    Command("paper", "[DATE]", "start or stop typing in a paper log", _paper),
)
